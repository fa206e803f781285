//! The command line's grammar, and the conflicts that it cannot state.

use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};
use transom::ScriptKind;

use crate::batch::BatchArguments;
use crate::check::CheckArguments;
use crate::run::RunArguments;
use crate::scene::SceneArguments;
use crate::settings::PartArguments;

/// Compiles GDL library parts to native code, and turns them into meshes and drawings.
#[derive(Parser)]
#[command(
    name = "transom",
    version,
    max_term_width = 120,
    after_help = "\
Examples:
  transom run Door.gsm -p A=0.9 -o door.glb
  transom check library/
  transom batch sizes.csv --part Door.gsm -o 'doors/{id}.glb'

`transom help COMMAND` shows a command's flags."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run one of a part's scripts, and write its model or its drawing
    Run(RunArguments),
    /// Find the faults of parts or whole libraries, without running them
    Check(CheckArguments),
    /// Show a part's parameters as its settings dialog would
    #[command(after_help = "Examples:\n  transom params Door.gsm\n  transom params Door.gsm -p A=0.9 --json")]
    Params(PartArguments),
    /// Run a table of variants, and write a file for each or a report
    Batch(BatchArguments),
    /// Place the parts of a table, and write them as one file
    Scene(SceneArguments),
}

/// Each script that has to run, the main one first, with the files that it writes.
pub fn assign<'o>(
    command: &str,
    given: Option<ScriptKind>,
    outputs: &'o [PathBuf],
) -> Vec<(ScriptKind, Vec<&'o PathBuf>)> {
    let mut runs = vec![(transom::main_script(given, outputs), Vec::new())];
    for path in outputs {
        let script = transom::script_for(path).ok().flatten().unwrap_or(runs[0].0);
        if !matches!(runs[0].0, ScriptKind::ThreeD | ScriptKind::TwoD) {
            conflict(command, "only the 3D and the 2D script make something for -o to write");
        } else if given.is_some_and(|given| given != script) {
            conflict(command, &format!("{} needs the other script; without --script, both run", path.display()));
        }
        match runs.iter_mut().find(|(known, _)| *known == script) {
            Some((_, paths)) => paths.push(path),
            None => runs.push((script, vec![path])),
        }
    }
    runs
}

/// Ends the program, and shows how that command is used.
pub fn conflict(command: &str, message: &str) -> ! {
    let mut all = Arguments::command();
    all.build();
    let mut own = all.find_subcommand(command).cloned().unwrap_or(all);
    own.error(clap::error::ErrorKind::ArgumentConflict, message).exit()
}
