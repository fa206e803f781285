//! Tables of variants and placements.

mod parts;
mod row;

use std::path::Path;
use std::sync::Arc;

use transom_formats::table::{self, Cell, Record};

pub(crate) use self::parts::{Known, Parts};
pub(crate) use self::row::{Origin, Wanted};
pub use self::row::{Placement, Row};
use crate::part::shielded;
use crate::{Diagnostic, Library, Parameter, ParameterKind, Part, Value};

const OWN_COLUMNS: [&str; 7] = ["id", "part", "place.x", "place.y", "place.z", "place.angle", "place.mirror"];

/// What a table's file does not say of itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// `.` or `,`. Without one the table's own numbers decide, and one that is in doubt is an error.
    pub decimal_sign: Option<char>,
    /// Of a workbook. By default the first that is not hidden.
    pub sheet: Option<String>,
    /// Columns that are no parameters, such as a price.
    pub ignored: Vec<String>,
    /// Parameters and text for each row that has no value of its own.
    pub defaults: Vec<(String, String)>,
}

/// The rows of a CSV, .xlsx or JSON Lines file. They are read as they are taken, and a bad one fails when it runs.
pub struct Table {
    table: table::Table,
    origin: Arc<Origin>,
    options: TableOptions,
    warnings: Vec<Diagnostic>,
    taken: usize,
}

/// Which of the table's own columns a name is, or else the parameter that it means.
fn role(name: &str) -> Result<usize, &str> {
    let parameter = name.get(..6).filter(|start| start.eq_ignore_ascii_case("param.")).map_or(name, |_| &name[6..]);
    OWN_COLUMNS.iter().position(|own| own.eq_ignore_ascii_case(name)).ok_or(parameter)
}

/// A loose script has no parameters, so any word in it may be one.
fn names_of(part: &Part) -> Vec<&str> {
    let words = part.source.scripts.iter().filter(|_| part.is_loose()).flat_map(|(_, script)| {
        script
            .text
            .split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
            .filter(|word| !word.is_empty())
    });
    words.chain(part.parameters().iter().map(|parameter| &*parameter.name)).collect()
}

impl Table {
    /// `part` is the one for rows that name none. Its parameters help to find the header, and the columns are checked
    /// against them. `library` has the encoding, if one was named.
    pub fn open(
        path: impl AsRef<Path>,
        library: &Library,
        part: Option<&Part>,
        options: &TableOptions,
    ) -> Result<Self, Diagnostic> {
        let (path, known) = (path.as_ref(), part.map(names_of).unwrap_or_default());
        let is_known = |name: &str| {
            let is_parameter = |name: &str| known.iter().any(|known| known.eq_ignore_ascii_case(name));
            options.ignored.iter().any(|ignored| ignored.eq_ignore_ascii_case(name))
                || role(name).map_or_else(is_parameter, |_| true)
        };
        let (decimal_sign, sheet) = (options.decimal_sign, options.sheet.as_deref());
        let settings = table::Options { reader: library.reader(), decimal_sign, sheet, is_known: &is_known };
        let table = shielded(|| table::open(path, settings).map_err(Diagnostic::unreadable))?;
        let mut warnings = Vec::new();
        if let Some((line, names)) = &table.header {
            let has_parts = names.iter().any(|name| role(name) == Ok(1));
            if part.is_none() && !has_parts {
                return Err(Diagnostic::error("the table has no column `part`, and no part is named with --part")
                    .in_file(path, Some(*line)));
            }
            let describe = |name: &Arc<str>| {
                let meant = transom_frontend::nearest(name, known.iter().copied().chain(OWN_COLUMNS));
                format!("`{name}`{}", meant.map(|meant| format!(" (did you mean `{meant}`?)")).unwrap_or_default())
            };
            let is_judged = |name: &&Arc<str>| !has_parts || name.to_ascii_lowercase().starts_with("place.");
            let unknown: Vec<_> = names.iter().filter(is_judged).filter(|name| !is_known(name)).map(describe).collect();
            if !unknown.is_empty() {
                let message =
                    format!("no parameter matches the column {}; --ignore-column leaves one out", unknown.join(", "));
                // A loose script may pass all its presets on to a macro.
                if has_parts || !part.is_some_and(Part::is_loose) {
                    return Err(Diagnostic::error(message).in_file(path, Some(*line)));
                }
                warnings.push(Diagnostic::warning(message).in_file(path, Some(*line)));
            }
        }
        let origin = Arc::new(Origin { file: path.into(), decimals: table.decimals });
        Ok(Self { table, origin, options: options.clone(), warnings, taken: 0 })
    }

    /// About its columns.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn row(&self, Record { line, mut cells, fault }: Record) -> Row {
        let mut row = Row { origin: Some((self.origin.clone(), line)), fault, ..Row::default() };
        cells.retain_mut(|(name, cell)| match role(name) {
            _ if self.options.ignored.iter().any(|ignored| ignored.eq_ignore_ascii_case(name)) => false,
            Err(parameter) => {
                if parameter.len() < name.len() {
                    *name = parameter.into();
                }
                true
            }
            Ok(column) => {
                let fault = self.fill(&mut row, column, cell).err();
                row.fault = row.fault.take().or(fault.map(|fault| format!("column `{name}`: {fault}")));
                false
            }
        });
        let is_unset = |(name, _): &&(String, String)| !cells.iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
        let defaults: Vec<_> = self
            .options
            .defaults
            .iter()
            .filter(is_unset)
            .map(|(name, text)| (name.as_str().into(), Cell::Typed(text.clone())))
            .collect();
        cells.splice(..0, defaults);
        Row { id: if row.id.is_empty() { line.to_string() } else { row.id }, cells, ..row }
    }

    fn fill(&self, row: &mut Row, column: usize, cell: &Cell) -> Result<(), String> {
        let number = |kind| match cell
            .value(Some(&Parameter::new("", kind, Value::Number(0.0))), &self.origin.decimals)?
        {
            Value::Number(number) if kind == ParameterKind::Length || number == 0.0 || number == 1.0 => Ok(number),
            _ => Err(format!("{cell} is not {}", if kind == ParameterKind::Length { "a number" } else { "yes or no" })),
        };
        match column {
            0 => row.id = cell.text()?,
            1 => row.part = Wanted::Named(cell.text()?),
            2..=4 => row.placement.get_or_insert_default().position[column - 2] = number(ParameterKind::Length)?,
            5 => row.placement.get_or_insert_default().angle = number(ParameterKind::Length)?,
            _ => row.placement.get_or_insert_default().is_mirrored = number(ParameterKind::Boolean)? == 1.0,
        }
        Ok(())
    }
}

impl Iterator for Table {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        self.taken += 1;
        Some(match self.table.records.next()? {
            Ok(record) => self.row(record),
            Err(error) => {
                self.table.records = Box::new(std::iter::empty());
                Row { fault: Some(format!("the rest of the table is lost: {error}")), ..Row::default() }
            }
        })
    }

    /// The lower bound is right unless the file changes meanwhile.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.table.count.saturating_sub(self.taken), None)
    }
}
