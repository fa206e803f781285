//! From `transom.Settings` to a run.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use transom::{Attributes, Clock, Engine, Limits, Run, ScriptKind, Value};

use crate::parts::Part;
use crate::values::{edits_of, objects_of, raised, value_of};
use crate::waiting::Interruption;

/// Stops the runs that have it, from any thread. It cannot be reset.
#[pyclass(frozen, module = "transom")]
pub struct Cancel(transom::Cancel);

#[pymethods]
impl Cancel {
    #[new]
    fn new() -> Self {
        Self(transom::Cancel::new())
    }

    fn cancel(&self) {
        self.0.cancel();
    }
}

/// An exception in one of its methods ends the call, which raises it.
struct Host(Py<PyAny>, Interruption);

impl Host {
    fn ask<T>(&self, question: impl FnOnce(&Bound<PyAny>) -> PyResult<Option<T>>) -> Option<T> {
        Python::attach(|py| question(self.0.bind(py)).map_err(|error| self.1.raise(error)).ok()?)
    }
}

fn given(answer: Bound<PyAny>) -> Option<Bound<PyAny>> {
    (!answer.is_none()).then_some(answer)
}

impl transom::Host for Host {
    fn global(&self, name: &str) -> Option<Value> {
        self.ask(|host| given(host.call_method1("global_value", (name,))?).as_ref().map(value_of).transpose())
    }

    fn request(&self, question: &str, arguments: &[Value]) -> Option<Vec<Value>> {
        self.ask(|host| {
            let answers = given(host.call_method1("request", (question, objects_of(host.py(), arguments)?))?);
            answers
                .map(|answers| {
                    value_of(&answers).map(|all| if let Value::Array(each) = all { each } else { vec![all] })
                })
                .transpose()
        })
    }

    fn find_macro(&self, name: &str) -> Option<transom::Part> {
        self.ask(|host| {
            let part = given(host.call_method1("find_macro", (name,))?);
            part.map(|part| Ok(part.getattr("_native")?.cast::<Part>()?.get().0.clone())).transpose()
        })
    }

    fn print(&self, line: &[Value]) {
        self.ask(|host| host.call_method1("print", (objects_of(host.py(), line)?,)).map(|_| None::<()>));
    }
}

fn choice<T: Copy>(settings: &Bound<PyAny>, field: &str, known: &[(&str, T)]) -> PyResult<T> {
    let name: String = settings.getattr(field)?.extract()?;
    let names = || known.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    let found = known.iter().find(|(known, _)| *known == name).map(|(_, meant)| *meant);
    found.ok_or_else(|| PyValueError::new_err(format!("{field} is one of {}, not {name:?}", names())))
}

const SCRIPTS: [(&str, ScriptKind); 7] = [
    ("3d", ScriptKind::ThreeD),
    ("2d", ScriptKind::TwoD),
    ("properties", ScriptKind::Properties),
    ("parameters", ScriptKind::Parameters),
    ("interface", ScriptKind::Interface),
    ("forward-migration", ScriptKind::ForwardMigration),
    ("backward-migration", ScriptKind::BackwardMigration),
];

/// The user's own, or else a new one.
pub fn cancel_of(settings: &Bound<PyAny>) -> PyResult<transom::Cancel> {
    given(settings.getattr("cancel")?)
        .map_or_else(|| Ok(transom::Cancel::new()), |own| Ok(own.cast::<Cancel>()?.get().0.clone()))
}

pub fn run_of(settings: &Bound<PyAny>) -> PyResult<(Run, Interruption)> {
    let (field, mut limits) = (|name: &str| settings.getattr(name), Limits::default());
    let seconds: f64 = field("timeout")?.extract()?;
    if seconds.is_nan() || seconds <= 0.0 {
        return Err(PyValueError::new_err("timeout is a number of seconds above 0"));
    }
    (limits.time, limits.memory) =
        (Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX), field("max_memory")?.extract()?);
    (limits.call_depth, limits.macro_depth) =
        (field("max_gosub_depth")?.extract()?, field("max_macro_depth")?.extract()?);
    limits.nesting = field("max_nesting")?.extract()?;
    let (cancel, interruption) = (cancel_of(settings)?, Interruption::default());
    interruption.arm(&cancel);
    let mut run = Run::new()
        .script(choice(settings, "script", &SCRIPTS)?)
        .engine(choice(settings, "engine", &[("jit", Engine::Jit), ("interpreter", Engine::Interpreter)])?)
        .allow_missing_macros(choice(settings, "missing_macros", &[("error", false), ("warn", true)])?)
        .parameter_script(field("parameter_script")?.is_truthy()?)
        .seed(field("seed")?.extract()?)
        .limits(limits)
        .cancel(&cancel);
    run = edits_of(field("globals")?.cast::<PyDict>()?)?
        .into_iter()
        .fold(run, |run, (name, value)| run.global(&name, value));
    run = field("allow_write")?.extract::<Option<PathBuf>>()?.into_iter().fold(run, Run::allow_write);
    if let Some(path) = field("attributes")?.extract::<Option<PathBuf>>()? {
        run = run.attributes(Attributes::read(path).map_err(raised)?);
    }
    if let Some(time) = given(field("clock")?) {
        let text: String = time.call_method1("strftime", ("%Y-%m-%dT%H:%M:%S",))?.extract()?;
        run = run.clock(text.parse::<Clock>().map_err(|error| PyValueError::new_err(error.to_string()))?);
    }
    if let Some(part) = given(field("listed")?) {
        run = run.listed(&part.getattr("_native")?.cast::<Part>()?.get().0);
    }
    let host = given(field("host")?).map(|host| Arc::new(Host(host.unbind(), interruption.clone())));
    Ok((host.into_iter().fold(run, |run, host| run.host(host)), interruption))
}
