//! From GDL text to typed IR: `lex` → `parse` → `lower` → [`flow`] → [`types`].

mod allowance;
pub mod builtins;
mod code;
mod diagnostic;
pub mod flow;
pub mod ir;
mod lex;
pub mod lint;
mod lower;
mod parse;
mod report;
mod syntax;
pub mod types;
mod unit;

use std::sync::Arc;

use transom_limits::Meter;
use transom_part::{Part, ScriptKind, Storage};

pub use code::Code;
pub use diagnostic::{Diagnostic, Location, Severity, Span, nearest};
pub use ir::Program;

/// What a part is compiled for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    /// The script that follows the master script.
    pub script: ScriptKind,
    /// A macro finds its caller's values in the parameter buffer.
    pub is_macro: bool,
    /// The variables that have a value when the script starts.
    pub inputs: Vec<Input>,
}

/// A parameter, or a preset variable of a loose script.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub name: String,
    /// `None` for a value of any kind.
    pub storage: Option<Storage>,
    /// Without a declared type, a number may be an integer or a real.
    pub is_declared: bool,
    /// 0 for a single value.
    pub dimensions: u8,
}

/// A function that the host provides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Native {
    pub name: String,
    /// How many arguments it takes.
    pub arity: usize,
    /// It takes and gives only numbers.
    pub is_numeric: bool,
}

impl Native {
    /// Why scripts could not call it by its name.
    pub fn objection(&self) -> Option<&'static str> {
        let name = self.name.to_ascii_uppercase();
        let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        let is_taken = builtins::Builtin::named(&name).is_some()
            || builtins::Keyword::named(&name).is_some_and(builtins::Keyword::is_structural);
        if is_word {
            is_taken.then_some("GDL has that word")
        } else {
            Some("a name is a letter, and then letters, digits and `_`")
        }
    }
}

/// A program, unless there is an error among the diagnostics.
#[derive(Debug)]
pub struct Compiled {
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Compiles a part's master script and the script after it as one unit.
pub fn compile(part: &Part, target: &Target, natives: &Arc<[Native]>, max_nesting: u32, meter: &Meter) -> Compiled {
    let own = part.script(target.script).filter(|_| target.script != ScriptKind::Master);
    let master = part.script(ScriptKind::Master);
    let mut report = report::Report::new(master.into_iter().chain(own).cloned().collect(), &[], Some(meter));
    let unit = unit::Unit::parse(0..report.sources().len() as u8, natives, &mut report, max_nesting);
    let layout = lower::Layout { is_loose: part.is_loose, has_master: master.is_some() };
    let mut program = unit.lower(layout, target, &mut report);
    let is_sound = report.errors() == 0 && unit::analyse(&mut program, meter, &mut report);
    Compiled { program: is_sound.then_some(program), diagnostics: report.finish() }
}

/// Runs one level of a recursion over the syntax tree, on a new stack if this one is nearly full.
fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}
