//! A loaded part: running it and listing its code.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use transom_formats::table::parse_value;
use transom_jit::{HOT_CALLS, Jit};
use transom_limits::Meter;
use transom_runtime::{Finished, Options};

use crate::edit::{apply, inherit};
use crate::library::Resolved;
use crate::linker::{Executables, Linker};
use crate::workspace::Workspace;
use crate::{Diagnostic, Library, Output, Parameter, PartKind, Run, ScriptKind, Value};

/// A library part or a loose script. Clones share its compiled code, which is freed with the last of them.
#[derive(Clone)]
pub struct Part {
    pub(crate) source: Arc<transom_part::Part>,
    pub(crate) library: Library,
    pub(crate) shared: Arc<Shared>,
}

#[derive(Default)]
pub(crate) struct Shared {
    pub executables: Mutex<Executables>,
    pub resolved: Resolved,
    /// Those that no run is using.
    workspaces: Mutex<Vec<Workspace>>,
    /// Whether running the parameter script can do anything.
    pub has_settings: OnceLock<bool>,
}

/// A stage of compilation that can be shown as text. The text is for people, and may change in any release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listing {
    /// Transom's own, with inferred types.
    Ir,
    CraneliftIr,
    MachineCode,
}

/// The runtime's state is all the run's own, so a bug that panics need not take the host with it.
/// The stack is for other crates' code, which does not look how much is left.
pub(crate) fn shielded<T>(work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    let work = || stacker::maybe_grow(512 << 10, 2 << 20, work);
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Diagnostic::error(transom_runtime::INTERNAL_ERROR)))
}

/// Adds the diagnostics that are not there yet, as the master script has the same faults before every other.
pub(crate) fn merge(all: &mut Vec<Diagnostic>, more: impl IntoIterator<Item = transom_frontend::Diagnostic>) {
    let known = all.len();
    for diagnostic in more.into_iter().map(Diagnostic::from) {
        if !all[..known].contains(&diagnostic) {
            all.push(diagnostic);
        }
    }
}

impl Part {
    pub(crate) fn new(source: Arc<transom_part::Part>, library: Library) -> Self {
        Self { source, library, shared: Arc::default() }
    }

    /// What identifies the part through changes of its name.
    pub fn guid(&self) -> Option<String> {
        self.source.guid.map(|guid| guid.to_string())
    }

    /// By its subtype.
    pub fn kind(&self) -> PartKind {
        PartKind::of(&self.source.ancestry)
    }

    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// A loose script has no parameter list, and any of its variables can be preset.
    pub fn is_loose(&self) -> bool {
        self.source.is_loose
    }

    /// With their stored values.
    pub fn parameters(&self) -> &[Parameter] {
        &self.source.parameters
    }

    /// Text as `-p` takes it for one of the parameters: a number, a truth, JSON or a string, as its type suggests.
    pub fn parse_value(&self, name: &str, text: &str) -> Value {
        parse_value(text, self.parameter(name))
    }

    /// In any letter case.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters().iter().find(|parameter| parameter.name.eq_ignore_ascii_case(name))
    }

    pub fn run(&self, run: &Run) -> Output {
        self.with_linker(run, |linker| linker.output())
    }

    pub(crate) fn with_linker<T>(&self, run: &Run, work: impl FnOnce(Linker) -> T) -> T {
        let idle = || self.shared.workspaces.lock().unwrap_or_else(PoisonError::into_inner);
        let workspace = idle().pop().unwrap_or_default();
        let done = work(Linker { part: self, run, workspace: &workspace });
        idle().push(workspace);
        done
    }

    /// What the script that `run` names compiles to. Macros are not included.
    pub fn listing(&self, run: &Run, listing: Listing) -> Result<String, Vec<Diagnostic>> {
        let mut diagnostics = Vec::new();
        let listed = shielded(|| {
            let edited = self.with_linker(run, |linker| {
                Ok::<_, Diagnostic>(linker.edited(&run.meter(), &mut diagnostics)?.map(Cow::into_owned))
            });
            let Some(parameters) = edited? else { return Ok(None) };
            let target = transom_runtime::target(&self.source, &parameters, run.script);
            let compiled = self.library.compile(&self.source, &target, run.limits.nesting, &run.meter());
            merge(&mut diagnostics, compiled.diagnostics);
            let text = compiled.program.map(|program| match listing {
                Listing::Ir => Ok(program.to_string()),
                _ => Jit::new(self.library.prepare(program), HOT_CALLS).listing(listing == Listing::MachineCode),
            });
            text.transpose().map_err(Diagnostic::error)
        });
        listed.map_err(|error| diagnostics.push(error)).ok().flatten().ok_or(diagnostics)
    }
}

impl Linker<'_> {
    pub fn output(self) -> Output {
        let (run, mut output) = (self.run, Output { script: Some(self.run.script), ..Output::default() });
        if !run.reuses_meshes {
            self.workspace.meshes.take();
        }
        let finished = shielded(|| {
            let meter = run.meter();
            let Some(mut parameters) = self.edited(&meter, &mut output.diagnostics)? else { return Ok(()) };
            if run.script == ScriptKind::ForwardMigration {
                inherit(parameters.to_mut(), &run.stored);
            }
            let mut finished = self.run_script(&run.options(run.script, None)?, &parameters, &meter);
            if matches!(
                run.script,
                ScriptKind::Parameters | ScriptKind::ForwardMigration | ScriptKind::BackwardMigration
            ) {
                parameters.to_mut().append(&mut finished.new_parameters);
                apply(&mut finished, parameters.to_mut());
            }
            output.take(finished, run, self.part.name(), parameters.into_owned().into());
            Ok(())
        });
        output.diagnostics.extend(finished.err());
        output
    }

    pub fn run_script(self, options: &Options, parameters: &[Parameter], meter: &Meter) -> Finished {
        let finished = transom_runtime::run(&self.part.source, parameters, options, &self, meter);
        self.workspace.note_globals(&finished.globals);
        finished
    }
}

impl std::fmt::Debug for Part {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Part").field("name", &self.name()).finish_non_exhaustive()
    }
}

pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let hint = transom_frontend::nearest(name, known).map(|meant| format!("; did you mean `{meant}`?"));
    Diagnostic::error(format!("there is no {what} `{name}`{}", hint.unwrap_or_default()))
}
