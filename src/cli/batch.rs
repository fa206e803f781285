//! `transom batch`.

use std::io::{self, Write};
use std::time::Instant;

use clap::Args;
use transom::{Batch, Diagnostic, Library, Table};

use crate::arguments::assign;
use crate::report::{self, counted};
use crate::rows::{Account, TableArguments, interruption, progress_bar};

#[derive(Args)]
#[command(after_help = "\
Examples:
  transom batch sizes.csv --part Door.gsm -o 'doors/{id}.glb'
  transom batch order.xlsx -L library --report volumes.csv")]
pub struct BatchArguments {
    /// Write each row, with {id} for its id, as .glb, .gltf, .obj, .stl, .ifc, .svg, .dxf or .png; may be repeated
    #[arg(short, long = "output", value_name = "PATTERN", value_parser = pattern)]
    outputs: Vec<String>,
    /// Skip the rows that an earlier batch has done
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    table: TableArguments,
}

fn pattern(text: &str) -> Result<String, Diagnostic> {
    Batch::new(&Library::new()).output(text).map(|_| text.to_owned())
}

fn prepare(BatchArguments { outputs, resume, table }: &BatchArguments) -> Result<(Batch, Table), Diagnostic> {
    let script = assign("batch", table.script(), &outputs.iter().map(Into::into).collect::<Vec<_>>())[0].0;
    let library = table.settings.library.open()?;
    let (part, run) = (table.part(&library)?, table.settings.run()?.script(script).cancel(&interruption()));
    let batch = Batch::new(&library).settings(run).view(table.picture.view()).resume(*resume);
    let batch = part.iter().fold(table.jobs.into_iter().fold(batch, Batch::jobs), Batch::part);
    let batch = outputs.iter().try_fold(batch, |batch, pattern| batch.output(pattern))?;
    Ok((table.report.iter().try_fold(batch, Batch::report)?, table.open(&library, part.as_ref())?))
}

pub fn command(arguments: &BatchArguments, out: &mut impl Write) -> io::Result<bool> {
    arguments.table.protect_table("batch");
    let (start, mut account, mut printed) = (Instant::now(), Account::default(), Ok(()));
    let summary = prepare(arguments).and_then(|(batch, table)| {
        let bar = progress_bar(table.size_hint().0 as u64, "rows");
        let summary = batch.run(table, |outcome| {
            bar.inc(1);
            // The rows are worth finishing also when nobody reads what they print.
            if let Err(error) = account.add(outcome, &bar, out) {
                printed = Err(error);
            }
        });
        bar.finish_and_clear();
        summary
    });
    let summary = match summary {
        Ok(summary) => summary,
        Err(error) => {
            report::show(&[error]);
            return Ok(false);
        }
    };
    let (elapsed, made) = (start.elapsed(), summary.rows - summary.failed - summary.skipped);
    let skipped = if summary.skipped > 0 { format!(", {} skipped", summary.skipped) } else { String::new() };
    let (rows, rate) = (counted(summary.rows, "row", "rows"), summary.rows as f64 / elapsed.as_secs_f64());
    report::note(format_args!(
        "{rows}: {made} ok, {} failed{skipped} in {elapsed:.1?} ({rate:.0} a second)",
        summary.failed
    ));
    printed.map(|()| summary.failed == 0)
}
