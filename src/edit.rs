//! Imitating the settings dialog: a value is edited, the parameter script runs, and its outcome applies.

use std::borrow::Cow;

use transom_frontend::builtins::{Builtin, Form};
use transom_frontend::ir::{Instruction, Op};
use transom_limits::Meter;
use transom_runtime::{Finished, Host, Options, Settings};

use crate::linker::Linker;
use crate::part::{merge, shielded, unknown};
use crate::{Choice, Diagnostic, Parameter, Part, Run, ScriptKind, Storage, Value};

/// The parameter script runs again while it changes something, up to this many times in all.
const MAX_PASSES: usize = 10;

/// A part's parameters as its settings dialog would show them.
#[derive(Debug, Default)]
pub struct Dialog {
    parameters: Vec<Parameter>,
    settings: Settings,
    diagnostics: Vec<Diagnostic>,
}

impl Dialog {
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// What `VALUES` allows. Empty if it says nothing of this parameter.
    pub fn choices(&self, parameter: &Parameter) -> &[Choice] {
        self.settings.choices(&parameter.name)
    }

    pub fn is_locked(&self, parameter: &Parameter) -> bool {
        self.settings.is_locked(&parameter.name)
    }

    pub fn is_hidden(&self, parameter: &Parameter) -> bool {
        let position = self.parameters.iter().position(|found| found.name == parameter.name).unwrap_or(0);
        let parent =
            self.parameters.iter().take(position).rfind(|found| !found.is_child).filter(|_| parameter.is_child);
        parameter.is_hidden || parent.into_iter().chain([parameter]).any(|found| self.settings.is_hidden(&found.name))
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

/// Of a part that could not be loaded.
impl From<Diagnostic> for Dialog {
    fn from(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], ..Self::default() }
    }
}

/// A loose script's variable, as a parameter of the type that its value suggests.
/// Refuses what the dialog's field would not take.
fn check_edit(parameter: &Parameter, value: &Value) -> Result<(), Diagnostic> {
    fn misfit(value: &Value, storage: Storage) -> Option<&Value> {
        match (value, storage) {
            (Value::Array(items), _) => items.iter().find_map(|item| misfit(item, storage)),
            (Value::Number(number), Storage::Integer) if f64::from(*number as i32) == *number => None,
            (Value::Number(number), Storage::Real) if number.is_finite() => None,
            (Value::String(_), Storage::String) | (Value::Dictionary(_), Storage::Dictionary) => None,
            _ => Some(value),
        }
    }
    let storage = parameter.kind.storage();
    let (wanted, found) = match (&parameter.value, value) {
        _ if !parameter.has_value() => ("no value", Some(value)),
        (Value::Array(_), Value::Number(_) | Value::String(_) | Value::Dictionary(_)) => ("an array", Some(value)),
        (Value::Number(_) | Value::String(_) | Value::Dictionary(_), Value::Array(_)) => {
            ("a single value", Some(value))
        }
        _ => match storage {
            Storage::Integer => ("an integer", misfit(value, storage)),
            Storage::Real => ("a number", misfit(value, storage)),
            Storage::String => ("a string", misfit(value, storage)),
            Storage::Dictionary => ("a dictionary", misfit(value, storage)),
        },
    };
    let objection = |found| format!("the parameter `{}` takes {wanted}, not {found}", parameter.name);
    found.map_or(Ok(()), |found| Err(Diagnostic::error(objection(found))))
}

/// Makes the changes that a script has asked for.
pub(crate) fn apply(finished: &mut Finished, parameters: &mut [Parameter]) {
    let warning = |message| transom_frontend::Diagnostic::new(transom_frontend::Severity::Warning, message, None);
    finished.diagnostics.extend(finished.settings.apply(parameters).into_iter().map(warning));
}

/// A part that replaces another starts with that one's values, where they fit.
pub(crate) fn inherit(parameters: &mut [Parameter], stored: &[(String, Value)]) {
    for parameter in parameters {
        let old = stored.iter().rfind(|(name, _)| name.eq_ignore_ascii_case(&parameter.name));
        if let Some((_, value)) = old.filter(|(_, value)| check_edit(parameter, value).is_ok()) {
            parameter.value = value.clone();
        }
    }
}

/// Apart from rounding.
fn is_same(a: &Value, b: &Value) -> bool {
    a.as_number().zip(b.as_number()).map_or(a == b, |(a, b)| (a - b).abs() <= 1e-12 * a.abs())
}

impl Part {
    /// Opens the settings dialog after the edits of `run`.
    pub fn dialog(&self, run: &Run) -> Dialog {
        let mut dialog = Dialog::default();
        let open = |linker: Linker| {
            let meter = run.meter();
            let Some(parameters) = linker.edited(&meter, &mut dialog.diagnostics)? else { return Ok(()) };
            dialog.parameters = parameters.into_owned();
            if run.runs_parameter_script && !self.is_loose() {
                dialog.settings =
                    linker.settle(&mut dialog.parameters, None, &meter, &mut dialog.diagnostics)?.unwrap_or_default();
            }
            Ok(())
        };
        let opened = shielded(|| self.with_linker(run, open));
        dialog.diagnostics.extend(opened.err());
        dialog
    }
}

impl<'a> Linker<'a> {
    /// The parameters after a run's edits, unless the parameter script has added an error to `diagnostics`.
    pub fn edited(
        self,
        meter: &Meter,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Cow<'a, [Parameter]>>, Diagnostic> {
        let Self { part, run, .. } = self;
        let mut parameters = part.source.stored_parameters();
        let find = |parameters: &[Parameter], name: &str| {
            parameters.iter().position(|found| found.name.eq_ignore_ascii_case(name))
        };
        for (name, value) in &run.edits {
            meter.check().map_err(Diagnostic::exceeded)?;
            match (find(&parameters, name), parameters.to_mut()) {
                (None, list) if part.is_loose() => list.push(Parameter::preset(name, value.clone())),
                (Some(index), list) if part.is_loose() => list[index] = Parameter::preset(name, value.clone()),
                (None, list) => return Err(unknown("parameter", name, list.iter().map(|known| known.name.as_str()))),
                (Some(index), list) => {
                    check_edit(&list[index], value)?;
                    list[index].value = value.clone();
                    let name = Some(&*part.parameters()[index].name);
                    if run.runs_parameter_script && self.settle(list, name, meter, diagnostics)?.is_none() {
                        return Ok(None);
                    }
                }
            }
        }
        for (position, (name, given)) in run.edits.iter().enumerate() {
            let is_last = !run.edits[position + 1..].iter().any(|(later, _)| later.eq_ignore_ascii_case(name));
            let moved = find(&parameters, name)
                .map(|index| &parameters[index].value)
                .filter(|now| is_last && !is_same(now, given));
            diagnostics.extend(
                moved.map(|now| {
                    Diagnostic::warning(format!("the parameter script moves `{name}` from {given} to {now}"))
                }),
            );
        }
        Ok(Some(parameters))
    }

    /// Runs the parameter script until it changes nothing. `None` if it fails.
    fn settle(
        self,
        parameters: &mut [Parameter],
        edited: Option<&str>,
        meter: &Meter,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Settings>, Diagnostic> {
        if !self.has_settings(meter) {
            return Ok(Some(Settings::default()));
        }
        let (run, passes) = (self.run, if self.part.source.header.runs_parameter_script_once { 1 } else { MAX_PASSES });
        let mut settings = Settings::default();
        for pass in 0..passes {
            let options = Options { is_repeat: pass > 0, ..run.options(ScriptKind::Parameters, edited)? };
            let mut finished = self.run_script(&options, parameters, meter);
            let before = parameters.to_vec();
            if finished.has_missed_macro && meter.check().is_ok() {
                // The fault most likely comes of that, and what the script has said so far still holds.
                finished.diagnostics.iter_mut().for_each(|found| found.severity = transom_frontend::Severity::Warning);
            }
            apply(&mut finished, parameters);
            merge(diagnostics, finished.diagnostics);
            if diagnostics.iter().any(Diagnostic::is_error) {
                return Ok(None);
            }
            settings = finished.settings;
            if parameters.iter().zip(&before).all(|(now, before)| is_same(&now.value, &before.value)) {
                break;
            } else if pass + 1 == MAX_PASSES {
                let name = parameters.iter().zip(&before).find(|(now, before)| now != before).map(|(now, _)| &now.name);
                let message = format!(
                    "the parameter script still changes `{}` after {MAX_PASSES} runs",
                    name.map_or("", |name| name)
                );
                diagnostics.extend(Some(Diagnostic::warning(message)).filter(|warning| !diagnostics.contains(warning)));
            }
        }
        Ok(Some(settings))
    }

    /// Many parts have no parameter script, and a master script that only computes.
    fn has_settings(self, meter: &Meter) -> bool {
        let source = &self.part.source;
        let may_act = |instruction: &Instruction| match instruction.op {
            Op::Call(builtin) => builtin.form() == Form::Settings || builtin == Builtin::Output,
            op => matches!(op, Op::Macro(_)),
        };
        let own = || {
            let linked =
                self.link(source, &transom_runtime::target(source, &source.parameters, ScriptKind::Parameters), meter);
            linked.executable.is_none_or(|executable| executable.script().program.instructions.iter().any(may_act))
        };
        let has_script = || source.script(ScriptKind::Parameters).is_some_and(|script| !script.text.trim().is_empty());
        self.has_masters() || *self.part.shared.has_settings.get_or_init(|| has_script() || own())
    }
}
