//! The `transom` command.

mod arguments;
mod batch;
mod check;
mod outcomes;
mod params;
mod report;
mod rows;
mod run;
mod scene;
mod settings;
mod values;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

fn main() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let has_succeeded = match Arguments::parse().command {
        Command::Run(arguments) => run::command(&arguments, &mut out),
        Command::Check(arguments) => check::command(&arguments, &mut out),
        Command::Params(arguments) => params::command(&arguments, &mut out),
        Command::Batch(arguments) => batch::command(&arguments, &mut out),
        Command::Scene(arguments) => scene::command(&arguments, &mut out),
    };
    match has_succeeded.and_then(|has_succeeded| out.flush().map(|()| has_succeeded)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            if error.kind() != ErrorKind::BrokenPipe {
                report::note(format_args!("error: cannot write the output: {error}"));
            }
            ExitCode::FAILURE
        }
    }
}
