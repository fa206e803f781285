//! Variables that are read, and that nothing sets.

use rustc_hash::{FxHashMap, FxHashSet};
use transom_part::{Part, ScriptKind};

use super::{Context, title, walk};
use crate::builtins::{Builtin, Global, Role};
use crate::diagnostic::hint;
use crate::report::Report;
use crate::syntax::{ExprKind, StatementKind};
use crate::unit::Unit;
use crate::{Code, Span, nearest};

/// Among shorter names, any is a letter away from another.
const SHORTEST_SUGGESTED: usize = 3;

/// The first read of a name in a script that does not set it.
struct Read {
    spelling: String,
    span: Span,
    script: ScriptKind,
    /// It stands where a bare word may be the name of an attribute, a group or a macro.
    may_be_name: bool,
}

pub(super) struct Variables {
    is_loose: bool,
    /// By name in capitals: its spelling, and the first script that sets it. The master stands for parameters too.
    set: FxHashMap<String, (String, ScriptKind)>,
    /// The attributes and groups that the part defines, in capitals.
    defined: FxHashSet<String>,
    reads: Vec<Read>,
}

impl Variables {
    pub fn new(part: &Part, context: &Context) -> Self {
        let given = context.inputs.iter().map(|input| &input.name).chain(context.presets);
        let set = given.map(|name| (name.to_ascii_uppercase(), (name.clone(), ScriptKind::Master))).collect();
        Self { is_loose: part.is_loose, set, defined: FxHashSet::default(), reads: Vec::new() }
    }

    /// Surveys the last script of a unit. The master script comes first.
    pub fn survey(&mut self, unit: &Unit, script: ScriptKind, is_master: bool, report: &Report) {
        let (words, script) = (&unit.words, if is_master { ScriptKind::Master } else { script });
        for entry in words.entries().filter(|entry| entry.is_assigned) {
            self.set.entry(entry.spelling.to_ascii_uppercase()).or_insert_with(|| (entry.spelling.to_string(), script));
        }
        let mut seen = FxHashSet::default();
        walk::statements(&unit.scripts[unit.scripts.len() - 1], &mut |statement| {
            if let StatementKind::Command(builtin, arguments) = &statement.kind
                && (*builtin == Builtin::Group || builtin.signature().starts_with_name)
            {
                self.defined.extend(arguments.first().and_then(|name| match &name.kind {
                    ExprKind::Text(text) => Some(words.content(*text).to_ascii_uppercase()),
                    ExprKind::Place(place) => Some(words.name(place.name).to_owned()),
                    _ => None,
                }));
            }
            walk::places(statement, &mut |place, role| {
                let (entry, name) = (&words[place.name], words.name(place.name));
                let may_be_name = role == Role::Name && place.steps.is_empty();
                if entry.is_assigned
                    || !matches!(role, Role::Value | Role::Name)
                    || !seen.insert((place.name, may_be_name))
                {
                    return;
                }
                let is_given = self.set.get(name).is_some_and(|(_, setter)| *setter == ScriptKind::Master);
                let is_global = Global::named(name).is_some() || Global::is_family_name(name);
                // Without a declaration these are errors in a part, and in a loose script they come from its caller.
                let is_compound = entry.indices > 0 || entry.has_keys;
                if !(is_given || is_global || is_compound || entry.builtin.is_some_and(Builtin::is_function)) {
                    let spelling = report.text(place.span).to_owned();
                    self.reads.push(Read { spelling, span: place.span, script, may_be_name });
                }
            });
        });
    }

    pub fn finish(self, report: &mut Report) {
        // Looking for a near name takes a pass over all names, so it is not done without end.
        let mut names_left = 100;
        for Read { spelling, span, script, may_be_name } in &self.reads {
            let name = spelling.to_ascii_uppercase();
            let setter = self.set.get(&name).map(|(_, setter)| *setter);
            // A subroutine of the master script may serve the one script that sets the variable.
            if setter.is_some() && *script == ScriptKind::Master {
                continue;
            }
            let meant = || {
                let known = self.set.values().map(|(spelling, _)| spelling.as_str());
                let known = known.chain(Global::every().map(|global| global.name()));
                nearest(&name, known).filter(|_| name.len() >= SHORTEST_SUGGESTED)
            };
            if *may_be_name && setter.is_none() {
                if self.defined.contains(&name) || names_left == 0 {
                    continue;
                }
                names_left -= 1;
                if meant().is_none() {
                    continue;
                }
            }
            report.add_with(Code::UnsetVariable, *span, || match setter {
                Some(setter) => {
                    format!("`{spelling}` is set only in the {} script, which this one does not see", title(setter))
                }
                None if self.is_loose => format!("`{spelling}` is never set{}", hint(meant(), "`")),
                None => format!("`{spelling}` is never set, and is not a parameter{}", hint(meant(), "`")),
            });
        }
    }
}
