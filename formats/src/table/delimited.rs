//! CSV, with any of the usual separators.

use std::cmp::Reverse;
use std::io::Read;
use std::path::Path;

use csv::{Reader, ReaderBuilder, StringRecord};

use super::text::TextFile;
use super::{Cell, Decimals, HEADER_SEARCH, Header, Options, Table, fault, likeness};
use crate::ReadError;

/// Of equally good ones the first counts, so that a lone column may have decimal commas.
const SEPARATORS: [u8; 4] = *b"\t;|,";

/// Put after the file. It comes back as a row unless a quotation has swallowed it.
const END: &str = "\u{1}\u{4}\n";

struct Rows<R> {
    reader: Reader<R>,
    row: StringRecord,
}

impl<R: Read> Rows<R> {
    fn new(text: R, separator: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text);
        Self { reader, row: StringRecord::new() }
    }

    /// Reads a row, and tells the line on which it starts.
    fn advance(&mut self) -> csv::Result<Option<usize>> {
        let has_row = self.reader.read_record(&mut self.row)?;
        // The reader's own start of a row comes before any empty lines.
        let breaks = self.row.as_slice().bytes().filter(|byte| *byte == b'\n').count();
        Ok(has_row.then(|| (self.reader.position().line() as usize - 1).saturating_sub(breaks).max(1)))
    }

    fn is_empty(&self) -> bool {
        self.row.as_slice().trim().is_empty()
    }
}

pub(super) fn open(path: &Path, options: Options) -> Result<Table, ReadError> {
    let file = TextFile::open(path, options.reader.code_page)?;
    let mut best: Option<(_, u8, usize, StringRecord)> = None;
    for separator in SEPARATORS {
        let mut rows = Rows::new(file.stream()?.take(1 << 20), separator);
        for place in 0..HEADER_SEARCH {
            let Ok(Some(line)) = rows.advance() else { break };
            let (known, all) = likeness(rows.row.iter(), options);
            // Without a known name, a row of data may well have more words than the header.
            let score = (known, if known > 0 { all } else { all.min(2) }, Reverse(line));
            if all > 0 && best.as_ref().is_none_or(|(most, ..)| score > *most) {
                best = Some((score, separator, place, rows.row.clone()));
            }
        }
    }
    let ((.., Reverse(header_line)), separator, place, names) =
        best.ok_or_else(|| fault(path, "the table has no header"))?;
    let header = Header::new(names.iter(), path, header_line)?;
    let below_header = |end: &'static str| {
        let mut rows = Rows::new(file.stream()?.chain(end.as_bytes()), separator);
        (0..=place).try_for_each(|_| rows.advance().map(drop)).map_err(|error| file.error(error))?;
        Ok(rows)
    };

    let has_semicolons = separator == b';' && names.len() > 1;
    let (mut decimals, mut count, mut rows) =
        (Decimals::new(options.decimal_sign, has_semicolons), 0, below_header(END)?);
    let holds_text: Vec<_> =
        names.iter().map(|name| ["id", "part"].iter().any(|known| name.trim().eq_ignore_ascii_case(known))).collect();
    while let Some(line) = rows.advance().map_err(|error| file.error(error))? {
        if rows.row.as_slice() == END.trim_end() {
            break;
        } else if rows.row.as_slice().ends_with(END) {
            return Err(fault(path, "a quotation mark is opened here and never closed").at_line(line as u32 + 1));
        }
        count += usize::from(!rows.is_empty());
        rows.row.iter().zip(&holds_text).filter(|(_, is_text)| !**is_text).for_each(|(text, _)| decimals.learn(text));
    }

    let (mut rows, columns) = (below_header("")?, header.named(header_line));
    let records = std::iter::from_fn(move || {
        loop {
            let line = match rows.advance() {
                Ok(line) => line?,
                Err(error) => return Some(Err(file.error(error))),
            };
            let cells = rows.row.iter().enumerate().filter_map(|(column, text)| Some((column, Cell::of(text)?)));
            if let Some(mut record) = header.record(line, cells) {
                if rows.row.as_slice().contains(['\0', char::REPLACEMENT_CHARACTER]) {
                    record.fault = Some("the row has bytes that are not text; --encoding names a code page".into());
                }
                return Some(Ok(record));
            }
        }
    });
    Ok(Table { header: columns, decimals, count, records: Box::new(records) })
}
