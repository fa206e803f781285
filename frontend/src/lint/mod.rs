//! Looks for the faults that compiling lets pass. Only checking comes here, and running never does.
//!
//! A rule speaks only where the text leaves little doubt. Each takes about one pass over the syntax tree or the IR.

mod calls;
mod counts;
mod labels;
mod reach;
mod stacks;
mod values;
mod variables;
mod walk;

use std::sync::Arc;

use transom_limits::Meter;
use transom_part::{Part, ScriptKind};

use crate::lower::Layout;
use crate::report::Report;
use crate::unit::{self, Unit};
use crate::{Code, Diagnostic, Input, Native, Span, Target};

/// Where macros are found.
pub trait Macros {
    /// `Err` has the reason why a macro that is there cannot be read.
    fn find(&self, name: &str) -> Result<Option<Arc<Part>>, String>;

    /// The macro that a name is most likely a misspelling of.
    fn nearest(&self, name: &str) -> Option<String>;
}

/// What a check knows beyond the part.
pub struct Context<'a> {
    pub inputs: &'a [Input],
    /// The variables that callers give to a loose script, in capitals.
    pub presets: &'a [String],
    pub macros: &'a dyn Macros,
    pub natives: &'a Arc<[Native]>,
    pub allowed: &'a [Code],
    pub max_nesting: u32,
    pub meter: &'a Meter,
}

#[derive(Debug, Default)]
pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    /// Each loose script that the part calls, with a variable that it presets there, in capitals.
    pub presets: Vec<(String, String)>,
}

/// Compiles each of a part's scripts after its master script, and applies every rule.
pub fn check(part: &Part, context: &Context) -> Checked {
    let mut scripts: Vec<_> = part.scripts.iter().collect();
    scripts.sort_by_key(|(kind, _)| *kind != ScriptKind::Master);
    let (kinds, sources): (Vec<_>, _) = scripts.iter().map(|(kind, source)| (*kind, source.clone())).unzip();
    let mut report = Report::new(sources, context.allowed, None);
    let presets = survey(part, &kinds, context, &mut report);
    for source in 0..scripts.len() as u8 {
        for (range, message) in report.allowances(source).faults.clone() {
            report.add(Code::UnknownCode, Span { source, start: range.start as u32, end: range.end as u32 }, message);
        }
    }
    Checked { diagnostics: report.finish(), presets }
}

/// `kinds` go with the report's sources.
fn survey(part: &Part, kinds: &[ScriptKind], context: &Context, report: &mut Report) -> Vec<(String, String)> {
    let layout = Layout { is_loose: part.is_loose, has_master: part.script(ScriptKind::Master).is_some() };
    // A command's arguments are compiled only for a script in which it acts.
    let units: Vec<(ScriptKind, u8)> = match part.is_loose {
        true => vec![(ScriptKind::ThreeD, 0), (ScriptKind::TwoD, 0)],
        false => kinds.iter().copied().zip(0..).collect(),
    };
    let mut variables = variables::Variables::new(part, context);
    let mut labels = labels::Labels::default();
    let mut calls = calls::Calls::new(part, context);
    let mut has_parsed = true;
    for (script, source) in units {
        report.renew(context.meter);
        let errors = report.errors();
        let master = (layout.has_master && source > 0).then_some(0);
        let unit = Unit::parse(master.into_iter().chain([source]), context.natives, report, context.max_nesting);
        // A statement that did not parse may be the one that sets a variable or jumps to a label.
        let is_whole = report.errors() == errors && report.affords(Span::default(), 0);
        has_parsed &= is_whole;
        if is_whole {
            let is_master = layout.has_master && source == 0;
            variables.survey(&unit, script, is_master, report);
            labels.survey(&unit, is_master, report);
            calls.survey(&unit, (!is_master).then_some(script), report);
        }
        let errors = report.errors();
        // A loose script may be a macro, whose arrays and dictionaries come from its caller.
        let target = Target { script, is_macro: part.is_loose, inputs: context.inputs.to_vec() };
        let mut program = unit.lower(layout, &target, report);
        if is_whole && report.errors() == errors {
            values::open_up(&mut program, part.is_loose);
            if !unit::analyse(&mut program, context.meter, report) {
                return Vec::new();
            }
            let reach = reach::Reach::of(&program);
            reach.check_returns(&program, report);
            values::check(&program, &reach, report);
            stacks::check(&program, &reach, report);
        }
    }
    if has_parsed {
        variables.finish(report);
        labels.finish(part.is_loose, report);
    }
    calls.finish()
}

/// As a message names a script.
fn title(script: ScriptKind) -> &'static str {
    match script {
        ScriptKind::ThreeD => "3D",
        ScriptKind::TwoD => "2D",
        ScriptKind::Properties => "properties",
        ScriptKind::Interface => "interface",
        ScriptKind::Parameters => "parameter",
        ScriptKind::ForwardMigration => "forward migration",
        ScriptKind::BackwardMigration => "backward migration",
        _ => "master",
    }
}
