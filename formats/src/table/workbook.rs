//! One sheet of an .xlsx file, read cell by cell.

use std::cmp::Reverse;
use std::fmt::Display;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::sync::mpsc::sync_channel;

use calamine::{DataRef, Reader, SheetVisible, Xlsx, XlsxError, open_workbook};
use transom_limits::Limits;
use transom_part::Value;
use zip::ZipArchive;

use super::{Cell, Decimals, HEADER_SEARCH, Header, MAX_COLUMNS, Options, Table, fault, likeness};
use crate::{ReadCause, ReadError};

type Row = Vec<(usize, Cell)>;

/// In bytes. A row is held whole, and shared strings let a small file make it vast.
const MAX_ROW: usize = 1 << 20;

/// The reader trusts the archive, so it is unpacked once to nowhere first. Only sheets are read as a stream.
fn check_size(path: &Path, limits: &Limits) -> Result<(), ReadError> {
    let damaged = |error: &dyn Display| fault(path, format_args!("cannot read this workbook: {error}"));
    let file = File::open(path).map_err(|error| ReadError::new(path, error))?;
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(|error| damaged(&error))?;
    let (mut total, mut held) = (0, 0);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|error| damaged(&error))?;
        let name = entry.name().map_err(|error| damaged(&error))?.replace('\\', "/").to_ascii_lowercase();
        let is_sheet = name.starts_with("xl/worksheets/") && !name.contains("..");
        let (mut entry, mut chunk) = (BufReader::new(entry), Vec::new());
        // A sheet goes by in rows, so that one which never ends its row is found.
        let mut in_row = 0;
        while (&mut entry).take(MAX_ROW as u64).read_until(b'>', &mut chunk).map_err(|error| damaged(&error))? > 0 {
            in_row = if chunk.ends_with(b"row>") { 0 } else { in_row + chunk.len() as u64 };
            (total, held) = (total + chunk.len() as u64, held + if is_sheet { 0 } else { chunk.len() as u64 });
            if total > limits.container_size {
                return Err(ReadError::new(path, ReadCause::UnpacksTooLarge { limit: limits.container_size }));
            } else if held.max(in_row) > limits.source_size {
                return Err(ReadError::new(path, ReadCause::TooLarge { limit: limits.source_size }));
            }
            chunk.clear();
        }
    }
    Ok(())
}

fn cell(data: &DataRef) -> Option<Cell> {
    Some(match data {
        DataRef::Empty => return None,
        DataRef::String(text) => return Cell::of(text),
        DataRef::SharedString(text) => return Cell::of(text),
        DataRef::Int(number) => Cell::Value(Value::Number(*number as f64)),
        DataRef::Float(number) => Cell::Value(Value::Number(*number)),
        DataRef::Bool(truth) => Cell::Value(f64::from(*truth).into()),
        DataRef::Error(error) => Cell::Unusable(format!("the error {error}")),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Cell::Unusable("a date or a time".into())
        }
    })
}

/// Hands over each row that is not empty, with its number, for as long as `take` wants more.
fn scan(path: &Path, sheet: Option<&str>, mut take: impl FnMut(usize, Row) -> bool) -> Result<(), ReadError> {
    let damaged = |error: XlsxError| fault(path, format_args!("cannot read this workbook: {error}"));
    let mut workbook: Xlsx<_> = open_workbook(path).map_err(damaged)?;
    let is_meant = |found: &&calamine::Sheet| {
        sheet.map_or(found.visible == SheetVisible::Visible, |name| found.name.eq_ignore_ascii_case(name))
    };
    let Some(name) = workbook.sheets_metadata().iter().find(is_meant).map(|found| found.name.clone()) else {
        return Err(fault(path, format_args!("there is no such sheet; the workbook has {:?}", workbook.sheet_names())));
    };
    let (mut cells, mut number, mut row) = (workbook.worksheet_cells_reader(&name).map_err(damaged)?, 0, Row::new());
    let mut size = 0;
    loop {
        let next = cells.next_cell().map_err(damaged)?;
        let place = next.as_ref().map(|next| next.get_position());
        if place.is_none_or(|(own, _)| own != number)
            && !row.is_empty()
            && !take(number as usize + 1, std::mem::take(&mut row))
        {
            return Ok(());
        }
        let (Some(next), Some((own, column))) = (next, place) else { return Ok(()) };
        let cell = cell(next.get_value());
        let length = if let Some(Cell::Text(text)) = &cell { text.len() } else { 0 };
        (number, size) = (own, if row.is_empty() { 0 } else { size } + length + size_of::<Cell>());
        if size > MAX_ROW {
            return Err(fault(path, "this row holds more than 1 MiB").at_line(own.saturating_add(1)));
        }
        row.extend(cell.map(|cell| (column as usize, cell)));
    }
}

fn texts(row: &Row) -> impl Iterator<Item = &str> {
    row.iter().filter_map(|(_, cell)| if let Cell::Text(text) = cell { Some(&**text) } else { None })
}

pub(super) fn open(path: &Path, options: Options) -> Result<Table, ReadError> {
    check_size(path, &options.reader.limits)?;
    let (mut first_rows, mut count, mut decimals) = (Vec::new(), 0, Decimals::new(options.decimal_sign, false));
    scan(path, options.sheet, |line, row| {
        texts(&row).for_each(|text| decimals.learn(text));
        count += 1;
        first_rows.extend((count <= HEADER_SEARCH).then_some((line, row)));
        true
    })?;
    let best = first_rows.iter().enumerate().max_by_key(|(place, (_, row))| {
        let (known, all) = likeness(texts(row), options);
        (known, if known > 0 { all } else { all.min(2) }, Reverse(*place))
    });
    let (place, &(header_line, ref row)) = best.ok_or_else(|| fault(path, "the sheet is empty"))?;
    let mut names = vec![String::new(); row.iter().map(|(column, _)| column + 1).max().unwrap_or(0).min(MAX_COLUMNS)];
    for (column, cell) in row {
        names.get_mut(*column).into_iter().for_each(|name| *name = cell.text().unwrap_or_default());
    }
    let header = Header::new(names.iter().map(String::as_str), path, header_line)?;

    // The reader borrows its workbook, so it runs on a thread of its own, which ends when nobody listens.
    let (columns, (sender, records)) = (header.named(header_line), sync_channel(256));
    let (file, sheet) = (path.to_owned(), options.sheet.map(str::to_owned));
    let read = move || {
        let send = |line, row: Row| {
            line <= header_line
                || header.record(line, row.into_iter()).is_none_or(|record| sender.send(Ok(record)).is_ok())
        };
        scan(&file, sheet.as_deref(), send).or_else(|error| sender.send(Err(error)))
    };
    std::thread::Builder::new().spawn(read).map_err(|error| ReadError::new(path, error))?;
    Ok(Table { header: columns, decimals, count: count - place - 1, records: Box::new(records.into_iter()) })
}
