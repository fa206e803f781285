//! What statements name outside the script: macros, their parameters, the part's own, and other kinds of script.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use transom_part::{Part, ScriptKind};

use super::{Context, title, walk};
use crate::builtins::{Builtin, Global, Keyword};
use crate::diagnostic::hint;
use crate::ir::MacroForm;
use crate::lex::Words;
use crate::report::Report;
use crate::syntax::{Expr, ExprKind, MacroCall, StatementKind};
use crate::unit::Unit;
use crate::{Code, Span, nearest};

/// A part, with the names of its parameters in capitals.
struct Interface<P> {
    part: P,
    names: FxHashSet<String>,
}

impl<P: std::ops::Deref<Target = Part>> Interface<P> {
    fn of(part: P) -> Self {
        Self { names: part.parameters.iter().map(|parameter| parameter.name.to_ascii_uppercase()).collect(), part }
    }

    fn expect(&self, name: &str, code: Code, span: Span, owner: &str, report: &mut Report) {
        if !self.names.contains(&name.to_ascii_uppercase()) {
            report.add_with(code, span, || {
                let meant = nearest(name, self.part.parameters.iter().map(|parameter| parameter.name.as_str()));
                format!("{owner} has no parameter `{name}`{}", hint(meant, "`"))
            });
        }
    }
}

type Callee = Interface<Arc<Part>>;

pub(super) struct Calls<'a> {
    own: Interface<&'a Part>,
    context: &'a Context<'a>,
    macros: FxHashMap<String, Result<Option<Callee>, String>>,
    /// What has been said once in this script.
    reported: FxHashSet<(Code, String)>,
    presets: BTreeSet<(String, String)>,
    /// The loose scripts that are given all of this part's parameters.
    given_all: BTreeSet<String>,
}

impl<'a> Calls<'a> {
    pub fn new(part: &'a Part, context: &'a Context) -> Self {
        let (macros, reported, presets, given_all) = Default::default();
        Self { own: Interface::of(part), context, macros, reported, presets, given_all }
    }

    /// Surveys the last script of a unit, which has no kind if it serves all.
    pub fn survey(&mut self, unit: &Unit, script: Option<ScriptKind>, report: &mut Report) {
        self.reported.clear();
        walk::statements(&unit.scripts[unit.scripts.len() - 1], &mut |statement| match &statement.kind {
            StatementKind::Macro(call) => self.macro_call(call, statement.span, &unit.words, report),
            StatementKind::Command(builtin, _)
                if let Some(script) = script.filter(|script| !builtin.acts_in(*script)) =>
            {
                let is_first = self.reported.insert((Code::WrongScript, builtin.name().to_owned()));
                let message =
                    is_first.then(|| format!("{} does nothing in the {} script", builtin.name(), title(script)));
                message.into_iter().for_each(|message| report.add(Code::WrongScript, statement.span, message));
            }
            StatementKind::Command(builtin, arguments) if !self.own.part.is_loose => {
                self.own_parameters(*builtin, arguments, &unit.words, report);
            }
            _ => {}
        });
    }

    pub fn finish(mut self) -> Vec<(String, String)> {
        for callee in &self.given_all {
            self.presets
                .extend(self.context.inputs.iter().map(|input| (callee.clone(), input.name.to_ascii_uppercase())));
        }
        self.presets.into_iter().collect()
    }

    fn own_parameters(&mut self, builtin: Builtin, arguments: &[Expr], words: &Words, report: &mut Report) {
        let naming = match builtin {
            Builtin::Parameters | Builtin::Lock | Builtin::HideParameter => arguments,
            Builtin::Values | Builtin::Values2 => &arguments[..arguments.len().min(1)],
            _ => return,
        };
        for argument in naming {
            let (name, span) = match &argument.kind {
                ExprKind::Text(text) => (words.content(*text), argument.span),
                ExprKind::Named(place, _) => (&*words[place.name].spelling, place.span),
                _ => continue,
            };
            if self.reported.insert((Code::UnknownParameter, name.to_ascii_uppercase())) {
                self.own.expect(name, Code::UnknownParameter, span, "this part", report);
            }
        }
    }

    fn macro_call(&mut self, call: &MacroCall, statement: Span, words: &Words, report: &mut Report) {
        let span = call.name.span;
        let (name, is_bare) = match &call.name.kind {
            ExprKind::Text(text) => (words.content(*text), false),
            ExprKind::Place(place) => {
                let (entry, name) = (&words[place.name], words.name(place.name));
                let is_global = Global::named(name).is_some() || Global::is_family_name(name);
                if entry.is_assigned || is_global || self.own.names.contains(name) || !place.steps.is_empty() {
                    return;
                }
                (&*entry.spelling, true)
            }
            _ => return,
        };
        let macros = self.context.macros;
        let found = self.macros.entry(name.to_owned());
        let callee = match found.or_insert_with(|| Ok(macros.find(name)?.map(Interface::of))) {
            Ok(Some(callee)) => callee,
            Ok(None)
                if is_bare
                    && span.start == statement.start
                    && let Some(meant) = nearest_command(name) =>
            {
                let message = format!("there is no command or macro {name}{}", hint(Some(meant), ""));
                return report.add(Code::UnknownCommand, span, message);
            }
            absent => {
                if self.reported.insert((Code::MissingMacro, name.to_lowercase())) {
                    report.add_with(Code::MissingMacro, span, || match absent {
                        Err(cause) => format!("the macro {name:?} cannot be read: {cause}"),
                        Ok(_) => format!("there is no macro {name:?}{}", hint(macros.nearest(name).as_deref(), "\"")),
                    });
                }
                return;
            }
        };
        let named = call.arguments.iter().filter_map(|argument| match &argument.kind {
            ExprKind::Named(place, _) => Some(place),
            _ => None,
        });
        if callee.part.is_loose {
            let letters = ('A'..='Z').take(if call.form == MacroForm::Named { 0 } else { call.arguments.len() });
            let names = named.map(|place| words.name(place.name).to_owned()).chain(letters.map(String::from));
            self.presets.extend(names.map(|name| (callee.part.name.clone(), name)));
            self.given_all.extend(call.passes_all.then(|| callee.part.name.clone()));
        } else {
            let owner = format!("the macro {name:?}");
            for place in named {
                let written = report.text(place.span).to_owned();
                let name = if place.steps.is_empty() { &written } else { words.name(place.name) };
                callee.expect(name, Code::UnknownArgument, place.span, &owner, report);
            }
        }
    }
}

/// The command or keyword that a word at the start of a statement is a slip away from.
fn nearest_command(word: &str) -> Option<&'static str> {
    let commands = Builtin::EVERY.iter().filter(|builtin| !builtin.is_function()).map(|builtin| builtin.name());
    let keywords = Keyword::EVERY.iter().filter(|keyword| keyword.is_structural()).map(|keyword| keyword.name());
    nearest(word, commands.chain(keywords)).filter(|_| word.len() >= 3)
}
