//! Runs that another run waits for.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use transom_frontend::Severity;
use transom_frontend::builtins::Global;
use transom_geometry::drawing::Drawing;
use transom_part::{Parameter, Part, ScriptKind, SymbolCall, Value as Plain};

use crate::fault::{Outcome, fail};
use crate::{Finished, Options, Runtime, Settings, Stop, run};

/// How many drawings may wait for the symbols of their patterns.
const MAX_SYMBOL_DEPTH: usize = 4;

/// What other scripts of the part have been run for.
#[derive(Default)]
pub(crate) struct Nested {
    /// Volume and area.
    measures: Option<[f64; 2]>,
    /// By the address of the part.
    settings: FxHashMap<usize, Settings>,
}

impl Runtime<'_> {
    /// With these globals, unless the run was given others.
    fn options_for(&self, script: ScriptKind, globals: &[(&str, f64)]) -> Options {
        let mut options = Options { script, ..self.options.clone() };
        options
            .globals
            .splice(..0, globals.iter().filter_map(|(name, value)| Some((Global::named(name)?, (*value).into()))));
        options
    }

    /// Runs another script to its end. `None` if that one is waiting for this one.
    fn run_nested(
        &mut self,
        part: &Arc<Part>,
        parameters: &[Parameter],
        mut options: Options,
    ) -> Outcome<Option<Finished>> {
        options.waiting.push(self.options.script);
        if options.script == ScriptKind::TwoD && options.waiting.len() > MAX_SYMBOL_DEPTH {
            fail!("symbols lie within symbols more than {MAX_SYMBOL_DEPTH} deep; does {:?} show itself?", part.name);
        } else if options.script != ScriptKind::TwoD && options.waiting.contains(&options.script) {
            return Ok(None);
        }
        let finished =
            stacker::maybe_grow(256 << 10, 2 << 20, || run(part, parameters, &options, self.host, self.meter));
        self.outcomes.consulted.extend(&finished.globals);
        self.outcomes.consulted.sort_by_key(|global| global.index());
        self.outcomes.consulted.dedup();
        let has_failed = finished.diagnostics.iter().any(|found| found.severity == Severity::Error);
        let is_shown =
            has_failed || self.options.script == ScriptKind::TwoD && options.script != ScriptKind::Parameters;
        finished.diagnostics.iter().filter(|_| is_shown).for_each(|found| self.adopt(found.clone()));
        if has_failed { Err(Stop.into()) } else { Ok(Some(finished)) }
    }

    fn changed(
        &mut self,
        part: &Part,
        mut parameters: Vec<Parameter>,
        changes: Vec<(String, Plain)>,
    ) -> Vec<Parameter> {
        for (name, value) in changes {
            match parameters.iter_mut().find(|known| known.name.eq_ignore_ascii_case(&name)) {
                Some(known) if part.is_loose => *known = Parameter::preset(&name, value),
                Some(known) => known.value = value,
                None if part.is_loose => parameters.push(Parameter::preset(&name, value)),
                None => self.warn(|| format!("{:?} has no parameter {name}; it is skipped", part.name)),
            }
        }
        parameters
    }

    /// The 3D run of the running part, or of the one that is being listed.
    pub(crate) fn model_for_drawing(
        &mut self,
        is_listed: bool,
        changes: Vec<(String, Plain)>,
    ) -> Outcome<Option<Finished>> {
        let mut globals = vec![("GLOB_VIEW_TYPE", 2.0), ("GLOB_CONTEXT", 2.0)];
        let (part, parameters) = match (&self.options.listed, self.scene.plan.macro_parameters.last()) {
            (Some(listed), _) if is_listed => (listed.clone(), listed.stored_parameters().into_owned()),
            (_, Some(parameters)) => (self.frame.loaded.part.clone(), parameters.clone()),
            (_, None) => (self.part.clone(), self.parameters.to_vec()),
        };
        // A macro of a door lies as the door does.
        globals.extend((!is_listed).then(|| ("GLOB_ELEM_TYPE", self.given_number("GLOB_ELEM_TYPE"))));
        let (parameters, options) =
            (self.changed(&part, parameters, changes), self.options_for(ScriptKind::ThreeD, &globals));
        self.run_nested(&part, &parameters, Options { is_for_drawing: true, ..options })
    }

    fn drawing_of(&mut self, part: &Arc<Part>, changes: Vec<(String, Plain)>) -> Outcome<Option<Drawing>> {
        let parameters = self.changed(part, part.stored_parameters().into_owned(), changes);
        let options = Options { listed: None, ..self.options.clone() };
        Ok(self.run_nested(part, &parameters, options)?.and_then(|finished| finished.drawing))
    }

    /// `None` for a part that is missing where that is only a warning.
    pub(crate) fn symbol_drawing(&mut self, symbol: &SymbolCall) -> Outcome<Option<Drawing>> {
        self.find_macro(&symbol.name)?.map_or(Ok(None), |part| self.drawing_of(&part, symbol.parameters.clone()))
    }

    pub(crate) fn listed_drawing(&mut self) -> Outcome<Option<Drawing>> {
        self.options.listed.as_ref().map_or(Ok(None), |part| self.drawing_of(part, Vec::new()))
    }

    /// The volume and the area of the part's model, as it is for a list. The model itself has none yet.
    pub(crate) fn measures(&mut self) -> Outcome<[f64; 2]> {
        if self.nested.measures.is_none() {
            let for_list = [("GLOB_VIEW_TYPE", 9.0), ("GLOB_CONTEXT", 6.0), ("GLOB_PREVIEW_MODE", 2.0)];
            let options = self.options_for(ScriptKind::ThreeD, &for_list);
            let model = self.run_nested(self.part, self.parameters, options)?.and_then(|finished| finished.model);
            self.nested.measures = Some(model.map_or([0.0; 2], |model| [model.volume(), model.area()]));
        }
        Ok(self.nested.measures.unwrap_or_default())
    }

    /// What the parameter script of the running part says, or has said so far.
    pub(crate) fn own_settings(&mut self) -> Outcome<&Settings> {
        let part = self.frame.loaded.part.clone();
        let key = Arc::as_ptr(&part).addr();
        if !self.nested.settings.contains_key(&key) {
            let options =
                Options { script: ScriptKind::Parameters, allows_missing_macros: true, ..self.options.clone() };
            let parameters = if Arc::ptr_eq(&part, self.part) { self.parameters } else { &part.parameters };
            let Some(finished) = self.run_nested(&part, parameters, options)? else { return Ok(&self.settings) };
            self.nested.settings.insert(key, finished.settings);
        }
        Ok(&self.nested.settings[&key])
    }
}
