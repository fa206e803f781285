//! Tables as spreadsheets save them, read row by row: delimited text, .xlsx and JSON Lines.

mod cell;
mod delimited;
mod json_lines;
mod number;
mod text;
mod workbook;

use std::path::Path;
use std::sync::Arc;

use transom_part::folded;

pub use self::cell::{Cell, from_json, parse_value};
pub use self::number::Decimals;
use crate::{ReadCause, ReadError, Reader};

/// The header is among the first so many rows.
const HEADER_SEARCH: usize = 100;
/// As in a spreadsheet.
const MAX_COLUMNS: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub reader: &'a Reader,
    /// A point or a comma. Without one the table's own numbers decide.
    pub decimal_sign: Option<char>,
    /// Of a workbook. The first that is not hidden by default.
    pub sheet: Option<&'a str>,
    /// Whether a column may have this name. The header is the row with the most such names.
    pub is_known: &'a dyn Fn(&str) -> bool,
}

/// A row that is not empty.
#[derive(Debug, Default)]
pub struct Record {
    /// Where it starts in the file, counted from 1.
    pub line: usize,
    /// Those that are not empty, each with the name of its column.
    pub cells: Vec<(Arc<str>, Cell)>,
    pub fault: Option<String>,
}

type Records = Box<dyn Iterator<Item = Result<Record, ReadError>> + Send>;

pub struct Table {
    /// With the line that has them. JSON Lines has no header.
    pub header: Option<(usize, Vec<Arc<str>>)>,
    pub decimals: Decimals,
    /// How many records there are.
    pub count: usize,
    pub records: Records,
}

/// Reads the file once to learn its form, and then again as the records are taken.
pub fn open(path: &Path, options: Options) -> Result<Table, ReadError> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str().unwrap_or_default() {
        "xlsx" | "xlsm" => workbook::open(path, options),
        "jsonl" | "ndjson" | "json" => json_lines::open(path, options),
        "xls" | "xlsb" | "ods" | "numbers" => {
            Err(fault(path, "this format is not read; save the table as .xlsx or CSV"))
        }
        _ => delimited::open(path, options),
    }
}

fn fault(path: &Path, message: impl ToString) -> ReadError {
    ReadError::new(path, ReadCause::Table(message.to_string()))
}

/// How much a row looks like the header. The first of equals is.
fn likeness<'a>(names: impl Iterator<Item = &'a str>, options: Options) -> (usize, usize) {
    let names = names.map(str::trim).filter(|name| name.contains(char::is_alphabetic));
    names.fold((0, 0), |(known, all), name| (known + usize::from((options.is_known)(name)), all + 1))
}

/// The names of the columns, of which some may be empty.
#[derive(Clone)]
struct Header(Vec<Arc<str>>);

impl Header {
    fn new<'a>(names: impl Iterator<Item = &'a str>, path: &Path, line: usize) -> Result<Self, ReadError> {
        let names: Vec<Arc<str>> = names.map(|name| name.trim().into()).collect();
        if names.len() > MAX_COLUMNS {
            return Err(fault(path, format_args!("there are more than {MAX_COLUMNS} columns")).at_line(line as u32));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        match names.iter().find(|name| !name.is_empty() && !seen.insert(folded(name))) {
            Some(name) => Err(fault(path, format_args!("there are two columns `{name}`")).at_line(line as u32)),
            None => Ok(Self(names)),
        }
    }

    /// `None` for an empty row. Each cell comes with its column, counted from 0.
    fn record(&self, line: usize, cells: impl Iterator<Item = (usize, Cell)>) -> Option<Record> {
        let mut record = Record { line, cells: Vec::with_capacity(self.0.len().min(64)), fault: None };
        for (column, cell) in cells {
            match self.0.get(column).filter(|name| !name.is_empty()) {
                Some(name) => record.cells.push((name.clone(), cell)),
                None => drop(
                    record.fault.get_or_insert_with(|| format!("column {} has no name, and holds {cell}", column + 1)),
                ),
            }
        }
        (!record.cells.is_empty() || record.fault.is_some()).then_some(record)
    }

    fn named(&self, line: usize) -> Option<(usize, Vec<Arc<str>>)> {
        Some((line, self.0.iter().filter(|name| !name.is_empty()).cloned().collect()))
    }
}
