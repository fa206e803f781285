//! What `batch` and `scene` share: the table's flags, progress, and the account of each row.

use std::collections::HashSet;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use transom::{Batch, Cancel, Diagnostic, Library, Outcome, Part, ScriptKind, Table, TableOptions};

use crate::arguments::conflict;
use crate::report;
use crate::settings::{PictureArguments, Settings};

/// Of different warnings. The report has them all.
const MOST_WARNINGS: usize = 20;

#[derive(Args)]
pub struct TableArguments {
    /// A .csv, .xlsx or .jsonl file with the columns id, part, place.x, place.y, place.z, place.angle, place.mirror,
    /// and names of parameters
    pub table: PathBuf,
    /// The part of the rows that name none
    #[arg(long, value_name = "PART")]
    part: Option<PathBuf>,
    /// The script for pictures and the report [default: 3d, or 2d if all other files are .svg or .dxf]
    #[arg(long, value_enum, value_name = "KIND")]
    script: Option<Shown>,
    /// Write a line for each row, as .csv or .jsonl
    #[arg(long, value_name = "FILE", value_parser = report_path)]
    pub report: Option<PathBuf>,
    /// How many rows to run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The decimal sign, for a table whose numbers leave it in doubt
    #[arg(long, value_enum, value_name = "SIGN", help_heading = "Tables")]
    decimal: Option<Decimal>,
    /// The sheet of a workbook [default: the first]
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    sheet: Option<String>,
    /// Leave out a column that is no parameter; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    ignore_column: Vec<String>,
    #[command(flatten)]
    pub settings: Settings,
    #[command(flatten)]
    pub picture: PictureArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shown {
    #[value(name = "3d")]
    Model,
    #[value(name = "2d")]
    Drawing,
}

fn report_path(text: &str) -> Result<PathBuf, Diagnostic> {
    Batch::new(&Library::new()).report(text).map(|_| text.into())
}

impl TableArguments {
    pub fn script(&self) -> Option<ScriptKind> {
        self.script.map(|shown| if matches!(shown, Shown::Drawing) { ScriptKind::TwoD } else { ScriptKind::ThreeD })
    }

    pub fn part(&self, library: &Library) -> Result<Option<Part>, Diagnostic> {
        self.part.as_ref().map(|path| library.load(path)).transpose()
    }

    pub fn open(&self, library: &Library, part: Option<&Part>) -> Result<Table, Diagnostic> {
        let mut options = TableOptions::default();
        options.decimal_sign = self.decimal.map(|sign| if sign == Decimal::Comma { ',' } else { '.' });
        (options.sheet, options.ignored) = (self.sheet.clone(), self.ignore_column.clone());
        options.defaults = self.settings.params.clone();
        Table::open(&self.table, library, part, &options).inspect(|table| report::show(table.warnings()))
    }

    /// Ends the program if the report would take the table's place.
    pub fn protect_table(&self, command: &str) {
        let real = |path: &PathBuf| path.canonicalize().ok();
        if self.report.as_ref().and_then(real).is_some_and(|report| Some(report) == real(&self.table)) {
            conflict(command, "the report would overwrite the table");
        }
    }
}

/// Ctrl-C and its kin stop the runs, so that the files which are being written are finished.
pub fn interruption() -> Cancel {
    let cancel = Cancel::new();
    let handle = cancel.clone();
    // Without a handler the signal ends the program, which leaves no half-written file either.
    let _ = ctrlc::set_handler(move || if handle.is_cancelled() { std::process::exit(1) } else { handle.cancel() });
    cancel
}

/// It draws only on a terminal.
pub fn progress_bar(length: u64, unit: &str) -> ProgressBar {
    let template = format!("{{wide_bar}} {{human_pos}}/{{human_len}} {unit}, {{per_sec:0}}, {{eta}} left");
    ProgressBar::new(length)
        .with_style(ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Shows each row's prints and its error, and each different warning once.
#[derive(Default)]
pub struct Account {
    warnings: HashSet<String>,
}

impl Account {
    pub fn add(&mut self, outcome: &Outcome, bar: &ProgressBar, out: &mut impl Write) -> io::Result<()> {
        if outcome.prints.is_empty() && outcome.diagnostics.is_empty() {
            return Ok(());
        }
        let mut notes =
            Vec::from_iter(outcome.error().map(|_| format!("error: {} (id {:?})", outcome.message(), outcome.id)));
        for warning in outcome.diagnostics.iter().filter(|found| !found.is_error()) {
            if self.warnings.len() < MOST_WARNINGS && self.warnings.insert(warning.to_string()) {
                notes.push(format!("warning: row {}: {warning}", outcome.line.unwrap_or(0)));
                notes.extend(
                    (self.warnings.len() == MOST_WARNINGS)
                        .then(|| "warning: further ones are only in the report".into()),
                );
            }
        }
        if !notes.is_empty() {
            bar.suspend(|| notes.iter().for_each(report::note));
        }
        outcome.prints.iter().try_for_each(|line| crate::run::print(line, out))
    }
}
