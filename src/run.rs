//! What goes into a run.

use std::path::PathBuf;
use std::sync::Arc;

use transom_formats::table::parse_value;
use transom_frontend::builtins::{Global, Preset};
use transom_limits::Meter;
use transom_part::Project;
use transom_runtime::Options;

use crate::allowance::Allowance;
use crate::host::SharedHost;
use crate::part::unknown;
use crate::{Attributes, Cancel, Clock, Diagnostic, Host, Limits, ScriptKind, Value};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Native code.
    #[default]
    Jit,
    /// The reference, which gives the same results bit for bit.
    Interpreter,
}

/// The inputs of a run. The same inputs always give the same output.
#[derive(Clone, Debug)]
pub struct Run {
    pub(crate) script: ScriptKind,
    pub(crate) engine: Engine,
    pub(crate) edits: Vec<(String, Value)>,
    pub(crate) globals: Vec<(String, Value)>,
    pub(crate) runs_parameter_script: bool,
    pub(crate) allows_missing_macros: bool,
    pub(crate) reuses_meshes: bool,
    pub(crate) seed: u64,
    pub(crate) limits: Limits,
    pub(crate) attributes: Attributes,
    pub(crate) clock: Clock,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) host: Option<SharedHost>,
    pub(crate) writable: Option<PathBuf>,
    pub(crate) stored: Vec<(String, Value)>,
    listed: Option<Arc<transom_part::Part>>,
    /// A row's id, and perhaps the other globals of its placement.
    pub(crate) placed: Option<(String, Option<[f64; 6]>)>,
}

impl Default for Run {
    fn default() -> Self {
        Self::new()
    }
}

impl Run {
    /// The 3D script with the stored parameters, on the JIT.
    pub fn new() -> Self {
        Self {
            script: ScriptKind::ThreeD,
            engine: Engine::Jit,
            edits: Vec::new(),
            globals: Vec::new(),
            runs_parameter_script: true,
            allows_missing_macros: false,
            reuses_meshes: true,
            seed: 0,
            limits: Limits::default(),
            attributes: Attributes::default(),
            clock: Clock::now(),
            cancel: None,
            host: None,
            writable: None,
            stored: Vec::new(),
            listed: None,
            placed: None,
        }
    }

    /// Edits a parameter as the settings dialog would, or presets a variable of a loose script.
    pub fn set(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.edits.push((name.to_owned(), value.into()));
        self
    }

    /// Takes back the edits of a parameter.
    pub fn unset(mut self, name: &str) -> Self {
        self.edits.retain(|(known, _)| !known.eq_ignore_ascii_case(name));
        self
    }

    pub fn global(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.globals.retain(|(known, _)| !known.eq_ignore_ascii_case(name));
        self.globals.push((name.to_owned(), value.into()));
        self
    }

    /// As [`global`](Self::global), from text as `-g` takes it: a number, JSON, or a string.
    pub fn global_from_text(self, name: &str, text: &str) -> Self {
        let is_text =
            Global::named(&name.to_ascii_uppercase()).is_some_and(|global| matches!(global.preset(), Preset::Text));
        self.global(name, if is_text { text.into() } else { parse_value(text, None) })
    }

    pub fn script(self, script: ScriptKind) -> Self {
        Self { script, ..self }
    }

    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Whether the parameter script runs after each edit. Without it, values are used as they are.
    pub fn parameter_script(self, runs_parameter_script: bool) -> Self {
        Self { runs_parameter_script, ..self }
    }

    /// Whether a call of a macro that is not there is only a warning.
    pub fn allow_missing_macros(self, allows_missing_macros: bool) -> Self {
        Self { allows_missing_macros, ..self }
    }

    /// Whether shapes and booleans may come from earlier runs of the part. The model is the same either way.
    pub fn reuse_meshes(self, reuses_meshes: bool) -> Self {
        Self { reuses_meshes, ..self }
    }

    /// For `RND`.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The project's pens, surfaces and the like.
    pub fn attributes(self, attributes: Attributes) -> Self {
        Self { attributes, ..self }
    }

    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// What the DateTime add-on reads. By default it is the time at which this `Run` was made.
    pub fn clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// Lets scripts write files below a folder, where their relative paths then lead. They can read there too.
    pub fn allow_write(self, folder: impl Into<PathBuf>) -> Self {
        Self { writable: Some(folder.into()), ..self }
    }

    /// For a migration script: a parameter of the placed part that is being replaced.
    pub fn stored(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.stored.push((name.to_owned(), value.into()));
        self
    }

    /// For the 2D script of a property object: the part that `DRAWING2` and `DRAWING3` show, with its stored values.
    pub fn listed(self, part: &crate::Part) -> Self {
        Self { listed: Some(part.source.clone()), ..self }
    }

    /// Has a program answer globals and requests, find macros, and receive what is printed.
    pub fn host(self, host: Arc<dyn Host>) -> Self {
        Self { host: Some(SharedHost(host)), ..self }
    }

    /// Lets another thread stop the run.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: Some(cancel.clone()), ..self }
    }

    /// A copy whose runs count no references that other threads count too.
    pub(crate) fn for_thread(&self) -> Self {
        Self { attributes: Attributes(Arc::new(Project::clone(&self.attributes.0))), ..self.clone() }
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }

    pub(crate) fn allowance(&self) -> Allowance {
        Allowance { limits: self.limits.clone(), cancel: self.cancel.clone() }
    }

    pub(crate) fn meter(&self) -> Meter {
        Meter::cancellable(&self.limits, self.cancel.as_ref())
    }

    /// `edited` is the parameter whose change the script answers.
    pub(crate) fn options(&self, script: ScriptKind, edited: Option<&str>) -> Result<Options, Diagnostic> {
        let given = self.globals.iter().map(|(name, value)| (name.as_str(), value.clone()));
        let globals = edited.map(|name| ("GLOB_MODPAR_NAME", name.into())).into_iter().chain(given);
        let mut globals = globals.map(|(name, value)| checked_global(name, value)).collect::<Result<Vec<_>, _>>()?;
        if let Some((id, values)) = &self.placed {
            let [figures @ .., of_id] = Global::of_placement();
            globals.extend(figures.into_iter().zip(values.iter().flatten().map(|value| Value::Number(*value))));
            globals.insert(0, (of_id, id.as_str().into()));
        }
        Ok(Options {
            script,
            limits: self.limits.clone(),
            seed: self.seed,
            // A third of real parts call macros of Archicad's own library there.
            allows_missing_macros: self.allows_missing_macros
                || matches!(script, ScriptKind::Parameters | ScriptKind::Interface),
            globals,
            project: self.attributes.0.clone(),
            clock: self.clock,
            is_repeat: false,
            stored: self.stored.clone(),
            waiting: Vec::new(),
            is_for_drawing: false,
            listed: self.listed.clone(),
        })
    }
}

pub(crate) fn checked_global(name: &str, value: Value) -> Result<(Global, Value), Diagnostic> {
    let global = Global::named(name).or_else(|| Global::named(&name.to_ascii_uppercase()));
    let global = global.ok_or_else(|| unknown("global", name, Global::every().map(Global::name)))?;
    let (wanted, fits) = match global.preset() {
        Preset::Number(_) => ("a number", matches!(value, Value::Number(_))),
        Preset::Text => ("a string", matches!(value, Value::String(_))),
        Preset::Numbers(..) | Preset::Zeros(..) => ("an array", matches!(value, Value::Array(_))),
        Preset::Point | Preset::Dictionary => ("a dictionary", matches!(value, Value::Dictionary(_))),
    };
    if fits {
        Ok((global, value))
    } else {
        Err(Diagnostic::error(format!("the global `{name}` takes {wanted}, not {value}")))
    }
}
