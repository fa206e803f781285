//! `transom check`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use transom::{Check, Diagnostic};

use crate::report::{self, counted};
use crate::settings::LibraryArguments;

#[derive(Args)]
#[command(after_help = "\
Examples:
  transom check Door.gsm
  transom check parts/ -L macros/ --deny-warnings")]
pub struct CheckArguments {
    /// Parts, or folders with parts below them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write one JSON object to standard output
    #[arg(long)]
    json: bool,
    /// Turn off the warnings with this code; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = code)]
    allow: Vec<String>,
    /// Fail if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    /// How many parts to check at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    library: LibraryArguments,
}

fn code(text: &str) -> Result<String, Diagnostic> {
    Check::new().allow(text).map(|_| text.to_owned())
}

pub fn command(arguments: &CheckArguments, out: &mut impl Write) -> io::Result<bool> {
    let findings = arguments.library.open().and_then(|library| {
        let check = arguments.jobs.into_iter().fold(Check::new().limits(arguments.library.limits()), Check::jobs);
        let check = arguments.allow.iter().try_fold(check, |check, code| check.allow(code))?;
        Ok(check.paths(&library, &arguments.paths))
    });
    let (parts, diagnostics) = match &findings {
        Ok(findings) => (findings.parts(), findings.diagnostics()),
        Err(error) => (&[][..], std::slice::from_ref(error)),
    };
    if arguments.json {
        let paths: Vec<_> = parts.iter().map(|path| path.to_string_lossy()).collect();
        writeln!(
            out,
            r#"{{"parts":{},"paths":{},"diagnostics":{}}}"#,
            parts.len(),
            json!(paths),
            transom::json::write_diagnostics(diagnostics)
        )?;
    } else {
        report::show(diagnostics);
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count() as u64;
        let (warnings, errors) =
            (counted(diagnostics.len() as u64 - errors, "warning", "warnings"), counted(errors, "error", "errors"));
        report::note(format_args!("{}: {errors}, {warnings}", counted(parts.len() as u64, "part", "parts")));
    }
    Ok(if arguments.deny_warnings { diagnostics.is_empty() } else { report::are_harmless(diagnostics) })
}
