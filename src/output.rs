//! What comes out of a run.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use transom_frontend::Code;
use transom_runtime::Finished;

use crate::part::merge;
use crate::{
    Diagnostic, Drawing, Hotspot, Interface, Model, Opening, Parameter, Quantities, Run, ScriptKind, Value, View,
};

/// All that a run gave, also if it failed.
#[derive(Debug, Default)]
pub struct Output {
    pub(crate) script: Option<ScriptKind>,
    pub(crate) geometry_time: Duration,
    pub(crate) prints: Vec<Vec<Value>>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) model: Option<Model>,
    pub(crate) drawing: Option<Drawing>,
    pub(crate) parameters: Arc<[Parameter]>,
    pub(crate) interface: Option<Interface>,
    pub(crate) quantities: Option<Quantities>,
    pub(crate) migration_guid: Option<String>,
}

/// Adds what went wrong after the run, such as a file that could not be written.
impl Extend<Diagnostic> for Output {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        self.diagnostics.extend(diagnostics);
    }
}

impl Output {
    /// Of a run that could not start.
    pub fn failed(script: ScriptKind, error: Diagnostic) -> Self {
        Self { script: Some(script), diagnostics: vec![error], ..Self::default() }
    }

    /// The model, or else the first error.
    pub fn into_model(self) -> Result<Model, Diagnostic> {
        let error = self.error().cloned();
        self.model.ok_or_else(|| error.unwrap_or_else(|| Diagnostic::error("only the 3D script makes a model")))
    }

    /// The drawing, or else the first error.
    pub fn into_drawing(self) -> Result<Drawing, Diagnostic> {
        let error = self.error().cloned();
        self.drawing.ok_or_else(|| error.unwrap_or_else(|| Diagnostic::error("only the 2D script makes a drawing")))
    }

    pub(crate) fn take(&mut self, finished: Finished, run: &Run, name: &str, parameters: Arc<[Parameter]>) {
        let (script, allowance) = (run.script, run.allowance());
        merge(&mut self.diagnostics, finished.diagnostics);
        // The advice to write CALL is no help where there is no such macro.
        let missed = self.error().filter(|error| error.message().starts_with("there is no macro")).cloned();
        self.diagnostics.retain(|found| {
            let is_there = |missed: &Diagnostic| (missed.file(), missed.line()) == (found.file(), found.line());
            found.code() != Some(Code::ImplicitCall.name()) || !missed.as_ref().is_some_and(is_there)
        });
        (self.prints, self.parameters) = (finished.prints, parameters.clone());
        self.geometry_time = finished.geometry_time;
        if self.error().is_none() {
            let guides = finished.guides;
            match (finished.model, finished.drawing) {
                (Some(geometry), _) => {
                    self.model = Some(Model { geometry, guides, allowance, name: name.to_owned(), parameters })
                }
                (_, drawing) => self.drawing = drawing.map(|geometry| Drawing { geometry, guides, allowance }),
            }
            self.interface = (script == ScriptKind::Interface).then_some(finished.interface);
            self.quantities = (script == ScriptKind::Properties).then_some(finished.quantities);
            self.migration_guid = finished.migration_guid;
        }
    }

    /// The first error, if the run failed.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.is_error())
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// How much of the run went into making meshes of what the script had placed.
    pub fn geometry_time(&self) -> Duration {
        self.geometry_time
    }

    /// The values of each `PRINT`.
    pub fn prints(&self) -> &[Vec<Value>] {
        &self.prints
    }

    /// Of a 3D run that did not fail.
    pub fn model(&self) -> Option<&Model> {
        self.model.as_ref()
    }

    /// Of a 2D run that did not fail.
    pub fn drawing(&self) -> Option<&Drawing> {
        self.drawing.as_ref()
    }

    /// Writes the model or the drawing in the format that the extension names, whole or not at all.
    pub fn write(&self, path: &Path, view: &View) -> Result<(), Diagnostic> {
        match (&self.model, &self.drawing) {
            (Some(model), _) => model.write(path, view),
            (_, Some(drawing)) => drawing.write(path, view),
            _ => Err(self
                .error()
                .cloned()
                .unwrap_or_else(|| Diagnostic::error("only the 3D and the 2D script make something to write"))),
        }
    }

    /// With the values that the script ran with or, if it sets parameters, those that it leaves.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Of a run of the interface script that did not fail.
    pub fn interface(&self) -> Option<&Interface> {
        self.interface.as_ref()
    }

    /// Of a run of the properties script that did not fail.
    pub fn quantities(&self) -> Option<&Quantities> {
        self.quantities.as_ref()
    }

    /// What a migration script gave to `SETMIGRATIONGUID`.
    pub fn migration_guid(&self) -> Option<&str> {
        self.migration_guid.as_deref()
    }

    /// Those of the model or the drawing, if there is one.
    pub fn hotspots(&self) -> &[Hotspot] {
        self.model().map(Model::hotspots).or(self.drawing().map(Drawing::hotspots)).unwrap_or_default()
    }

    /// Those of the model, if there is one.
    pub fn openings(&self) -> &[Opening] {
        self.model().map_or(&[], Model::openings)
    }
}
