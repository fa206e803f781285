//! One run, from its inputs to its results.

use std::sync::Arc;
use std::time::{Duration, Instant};

use fixedbitset::FixedBitSet;
use transom_addons::{Clock, Context};
use transom_frontend::builtins::Global;
use transom_frontend::{Diagnostic, Input, Severity, Target};
use transom_geometry::drawing::Drawing;
use transom_geometry::{Model, Vector, angle};
use transom_limits::{Limits, Meter};
use transom_part::{Fill, Parameter, Part, Project, ScriptKind, Value as Plain};

use crate::fault::{Outcome, fail};
use crate::frame::Frame;
use crate::heap::Heap;
use crate::macros::declared_inputs;
use crate::scene::Scene;
use crate::{Guides, Host, Interface, Quantities, Runtime, Settings, Value};

#[derive(Clone, Debug)]
pub struct Options {
    pub script: ScriptKind,
    pub limits: Limits,
    pub seed: u64,
    /// A CALL of a macro that is not there is a warning.
    pub allows_missing_macros: bool,
    /// Of several for one global, the last counts.
    pub globals: Vec<(Global, Plain)>,
    pub project: Arc<Project>,
    pub clock: Clock,
    /// The parameter script has already run for this edit.
    pub is_repeat: bool,
    /// Of the placed part that a migration script replaces.
    pub stored: Vec<(String, Plain)>,
    /// The scripts that wait for the outcome of this run.
    pub waiting: Vec<ScriptKind>,
    /// The model is to be projected.
    pub is_for_drawing: bool,
    /// The part that the DRAWING commands show.
    pub listed: Option<Arc<Part>>,
}

impl Options {
    pub fn new(script: ScriptKind) -> Self {
        Self {
            script,
            limits: Limits::default(),
            seed: 0,
            allows_missing_macros: false,
            globals: Vec::new(),
            project: Arc::default(),
            clock: Clock::now(),
            is_repeat: false,
            stored: Vec::new(),
            waiting: Vec::new(),
            is_for_drawing: false,
            listed: None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Finished {
    pub prints: Vec<Vec<Plain>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Of a 3D run that did not fail.
    pub model: Option<Model>,
    /// Of a 2D run that did not fail.
    pub drawing: Option<Drawing>,
    /// Of a model that is to be projected: each material's fill and its pen, and where planes have cut, ascending.
    pub hatchings: Vec<(Fill, i64)>,
    pub cut_heights: Vec<f64>,
    pub geometry_time: Duration,
    pub guides: Guides,
    pub settings: Settings,
    pub interface: Interface,
    pub quantities: Quantities,
    pub migration_guid: Option<String>,
    pub new_parameters: Vec<Parameter>,
    /// A macro was not there, and the script went on without its results.
    pub has_missed_macro: bool,
    /// No other global can have had an effect.
    pub globals: Vec<Global>,
}

/// What a part is compiled for when it is run with these parameters. For a loose script they are its presets.
pub fn target(part: &Part, parameters: &[Parameter], script: ScriptKind) -> Target {
    let declared = declared_inputs(parameters).map(|(_, input)| Input { is_declared: !part.is_loose, ..input });
    Target { script, is_macro: false, inputs: declared.collect() }
}

/// Runs one of a part's scripts. `parameters` take the place of the part's own list.
pub fn run(part: &Arc<Part>, parameters: &[Parameter], options: &Options, host: &dyn Host, meter: &Meter) -> Finished {
    let global_count = Global::every().len();
    let mut runtime = Runtime {
        options,
        host,
        meter,
        part,
        parameters,
        script: options.script,
        frame: Frame::default(),
        frames: Vec::new(),
        depth: 0,
        loaded: Default::default(),
        heap: Heap::new(meter, options.limits.nesting),
        buffer: Default::default(),
        globals: vec![Value::ZERO; global_count],
        known_globals: FixedBitSet::with_capacity(global_count),
        results: Default::default(),
        formatter: Default::default(),
        arguments: Vec::new(),
        random_state: options.seed,
        has_overflowed: false,
        refusal: None,
        scene: Scene::new(options.project.clone()),
        settings: Settings::default(),
        outcomes: Default::default(),
        channels: Default::default(),
        nested: Default::default(),
        prints: Vec::new(),
        diagnostics: Vec::new(),
        warned_at: Default::default(),
    };
    let ran = runtime.run_all().map_err(|fault| runtime.stop(fault));
    let start = Instant::now();
    let model = ran.ok().filter(|()| options.script == ScriptKind::ThreeD).and_then(|()| runtime.model().ok());
    let drawing = (ran.is_ok() && options.script == ScriptKind::TwoD).then(|| runtime.scene.plan.finish());
    let hatchings = runtime.scene.materials.hatchings().take(if options.is_for_drawing { usize::MAX } else { 0 });
    let hatchings = hatchings.map(|[fill, pen]| (runtime.fill(fill), pen.max(1).into())).collect();
    runtime.scene.plan.cut_heights.sort_by(f64::total_cmp);
    let geometry_time = start.elapsed();
    runtime.loaded.values().for_each(|loaded| loaded.links.borrow_mut().clear());
    let Runtime { prints, diagnostics, scene, settings, outcomes, known_globals, .. } = runtime;
    let mut globals = outcomes.consulted;
    globals.extend(known_globals.ones().map(Global::at).filter(|global| !global.is_of_placement()));
    Finished {
        prints,
        diagnostics,
        model,
        drawing,
        hatchings,
        cut_heights: scene.plan.cut_heights,
        geometry_time,
        guides: scene.guides,
        settings,
        interface: Interface { is_hierarchical: part.header.has_hierarchical_pages, ..outcomes.interface },
        quantities: outcomes.quantities,
        migration_guid: outcomes.migration_guid,
        new_parameters: outcomes.new_parameters,
        has_missed_macro: outcomes.has_missed_macro,
        globals,
    }
}

impl<'a> Runtime<'a> {
    pub(crate) fn context(&self) -> Context<'a> {
        Context { files: self.host.files(), meter: self.meter, clock: &self.options.clock }
    }

    fn run_all(&mut self) -> Outcome {
        let [pen, material] = ["SYMB_VIEW_PEN", "SYMB_MAT"].map(|name| self.given_number(name) as i64);
        self.scene.attributes.pen = self.scene.materials.pen(pen).unwrap_or(1);
        self.scene.attributes.material = self.scene.materials.checked(material);
        self.scene.materials.is_for_drawing = self.options.is_for_drawing;
        if self.options.script == ScriptKind::TwoD {
            self.scene.attributes.line_type = self.given_number("SYMB_LINETYPE") as i32;
            self.scene.plan.scale = self.given_number("GLOB_SCALE");
            if !(1e-6..=1e9).contains(&self.scene.plan.scale) {
                fail!("GLOB_SCALE is {}, and a drawing needs a scale from 1e-6 to 1e9", self.scene.plan.scale);
            }
        }
        self.run_master_scripts(true)?;
        // Doors and windows are modelled lying down.
        if self.options.script == ScriptKind::ThreeD && self.is_in_wall() {
            self.scene.stack.push(angle::rotation(Vector::X, 90.0), self.meter)?;
        }
        self.run_part(self.part, self.parameters)?;
        self.run_master_scripts(false)?;
        if self.channels.are_in_use() {
            self.channels.close_all(self.context())?;
        }
        Ok(())
    }

    fn run_part(&mut self, part: &Arc<Part>, parameters: &[Parameter]) -> Outcome {
        let loaded = self.load(part, &target(part, parameters, self.script))?;
        let mut frame = self.new_frame(loaded.clone())?;
        for ((parameter, _), input) in declared_inputs(parameters).zip(&loaded.script.program.inputs) {
            let set = self.heap.import(&parameter.value).and_then(|value| self.set_input(&mut frame, input, value));
            set.map_err(|fault| fault.about(format_args!("the parameter `{}`", parameter.name)))?;
        }
        self.frame = frame;
        self.run_frame(&loaded)
    }

    /// They define attributes, globals, value lists and databases, and make no shapes. A fault in one is only a
    /// warning, or it would stop every part of its library.
    fn run_master_scripts(&mut self, at_start: bool) -> Outcome {
        for script in self.host.master_scripts(at_start) {
            let (first, script_of_run) = (self.diagnostics.len(), self.script);
            if !matches!(self.script, ScriptKind::Parameters | ScriptKind::Properties) {
                self.script = ScriptKind::Master;
            }
            let attributes = self.scene.attributes;
            match script {
                Ok(part) => drop(self.run_part(&part, &part.parameters).map_err(|fault| self.stop(fault))),
                Err(unreadable) => self.diagnostics.push(unreadable),
            }
            self.diagnostics[first..].iter_mut().for_each(|found| found.severity = Severity::Warning);
            (self.script, self.frame, self.buffer) = (script_of_run, Frame::default(), Default::default());
            self.scene.attributes = attributes;
            self.meter.check()?;
        }
        Ok(())
    }
}
