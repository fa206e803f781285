//! The state of a run that makes shapes or draws, and what it has recorded.

mod drafting;
mod groups;
mod guides;
pub(crate) mod lettering;
mod materials;
mod palette;
mod pictures;
mod plan;
pub(crate) mod primitives;
mod stack;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use transom_frontend::ir::Op;
use transom_frontend::{Diagnostic, Severity, Span};
use transom_geometry::drawing::Role;
use transom_geometry::{BodyKind, Cuts, Error, Finish, Graph, Light, Model, Origin, Resolution, Shape, Site};
use transom_part::{Fill, LineType, Project, Table};

pub(crate) use drafting::{Filling, Pens};
pub(crate) use groups::{Definition, Groups};
pub use guides::{Guides, Hotarc, Hotline, Hotspot, Opening, OpeningEdge};
pub(crate) use materials::Materials;
pub(crate) use palette::{EMPTY_FILL, SOLID_FILL};
pub(crate) use pictures::Retouch;
pub(crate) use plan::Level;

use crate::fault::{Fault, MAX_WARNINGS, Outcome, fail};
use crate::{Runtime, Stop};

/// What macros inherit and cannot change for their callers.
#[derive(Clone, Copy)]
pub(crate) struct Attributes {
    pub pen: u8,
    /// 0 takes the pen's colour, and a negative index is defined in a script.
    pub material: i32,
    /// What `material` was before a BUILDING_MATERIAL that is still in force.
    pub covered: Option<i32>,
    pub resolution: Resolution,
    pub kind: BodyKind,
    /// Of text. 0 is the default one.
    pub style: i32,
    pub fill: i32,
    pub line_type: i32,
    pub line_role: Role,
    /// Of DRAWINDEX. Without one, each kind of element has its own.
    pub level: Option<u8>,
}

impl Default for Attributes {
    fn default() -> Self {
        Self {
            pen: 1,
            material: 0,
            covered: None,
            resolution: Resolution::default(),
            kind: BodyKind::Solid,
            style: 0,
            fill: 0,
            line_type: 1,
            line_role: Role::Generic,
            level: None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Scene {
    pub graph: Graph,
    pub stack: stack::TransformStack,
    pub attributes: Attributes,
    pub cuts: OpenCuts,
    pub groups: Groups,
    pub materials: Materials,
    pub primitives: primitives::Primitives,
    pub lettering: lettering::Lettering,
    pub pictures: pictures::Pictures,
    /// Those that scripts define.
    pub fills: Table<Fill>,
    pub line_types: Table<LineType>,
    pub plan: plan::Plan,
    pub guides: Guides,
    pub lights: Vec<Light>,
}

#[derive(Default)]
pub(crate) struct OpenCuts {
    pub current: Cuts,
    /// For each cut that CUTEND may end here, the chain before it and where it began.
    pub open: Vec<(Cuts, Span)>,
}

/// What a script hides from the macros and groups inside it.
pub(crate) struct Enclosing {
    floor: stack::Floor,
    cuts: OpenCuts,
    primitives: primitives::Primitives,
}

pub(crate) struct Caller {
    enclosing: Enclosing,
    attributes: Attributes,
    groups: groups::Scope,
    materials: usize,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        if let Error::Limit(limit) = error { limit.into() } else { Self::new(error.to_string()) }
    }
}

impl Scene {
    pub fn new(project: Arc<Project>) -> Self {
        Self { materials: Materials::new(project), ..Self::default() }
    }

    /// Puts the present transformations and cuts out of reach. Unless `inherit` is set they also cease to apply.
    #[inline]
    pub fn enclose(&mut self, inherit: bool) -> Enclosing {
        let current = if inherit { self.cuts.current } else { Cuts::default() };
        let cuts = std::mem::replace(&mut self.cuts, OpenCuts { current, open: Vec::new() });
        let primitives = self.primitives.set_aside(if inherit { self.graph.placed() } else { 0 });
        Enclosing { floor: self.stack.raise_floor(inherit), cuts, primitives }
    }

    #[inline]
    pub fn enter_script(&mut self) -> Caller {
        Caller {
            enclosing: self.enclose(true),
            attributes: self.attributes,
            groups: std::mem::take(&mut self.groups.scope),
            materials: self.materials.definitions_in_scope(),
        }
    }

    #[inline]
    pub fn finish(&mut self) -> Finish {
        let Attributes { pen, material, kind, .. } = self.attributes;
        Finish { material: self.materials.id(material, pen), color: self.materials.edge_color(pen), kind }
    }
}

impl Runtime<'_> {
    #[inline]
    pub(crate) fn disclose(&mut self, enclosing: Enclosing) {
        if let Some((_, span)) = self.scene.cuts.open.first() {
            let here = std::mem::replace(&mut self.frame.site, *span);
            self.warn(|| "this cut has no CUTEND, and lasts to the end of its script or group".into());
            self.frame.site = here;
        }
        self.scene.stack.lower_floor(enclosing.floor);
        self.scene.cuts = enclosing.cuts;
        self.scene.primitives = enclosing.primitives;
    }

    #[inline]
    pub(crate) fn leave_script(&mut self, caller: Caller) -> Outcome {
        if let Some(open) = &self.scene.groups.scope.open {
            self.frame.site = open.span;
            fail!("this GROUP has no ENDGROUP");
        }
        self.end_primitives()?;
        self.disclose(caller.enclosing);
        self.scene.attributes = caller.attributes;
        self.scene.groups.scope = caller.groups;
        self.scene.materials.leave_scope(caller.materials);
        Ok(())
    }

    /// The current instruction, by its script's number and its place in the text.
    pub(crate) fn origin(&self) -> Origin {
        let site = self.frame.site;
        Origin(u64::from(self.frame.loaded.number) << 33 | u64::from(site.source) << 32 | u64::from(site.start))
    }

    #[inline]
    pub(crate) fn site(&self) -> Site {
        Site { transform: *self.scene.stack.current(), cuts: self.scene.cuts.current, origin: self.origin() }
    }

    #[inline]
    pub(crate) fn place(&mut self, shape: Shape) -> Outcome {
        let finish = self.scene.finish();
        self.place_with(shape, finish)
    }

    #[inline]
    pub(crate) fn place_with(&mut self, shape: Shape, finish: Finish) -> Outcome {
        self.end_primitives()?;
        let site = self.site();
        Ok(self.scene.graph.place(shape, finish, &site, self.meter)?)
    }

    /// Computes the geometry that the run has recorded.
    pub(crate) fn model(&mut self) -> Result<Model, Stop> {
        let materials = self.materials().map_err(|(origin, limit)| {
            self.report_origin(Severity::Error, origin, &limit).is_limit = true;
            Stop
        })?;
        let mut warnings = Vec::new();
        let evaluated = match self.host.cache() {
            Some(cache) => self.scene.graph.evaluate_with(&mut cache.borrow_mut(), self.meter, &mut warnings),
            None => self.scene.graph.evaluate(self.meter, &mut warnings),
        };
        let mut seen = FxHashSet::default();
        for (origin, warning) in warnings.into_iter().filter(|warning| seen.insert(*warning)).take(MAX_WARNINGS) {
            self.report_origin(Severity::Warning, Some(origin), &warning);
        }
        let mut model = evaluated.map_err(|(origin, error)| {
            self.report_origin(Severity::Error, Some(origin), &error).is_limit = matches!(error, Error::Limit(_));
            Stop
        })?;
        model.check_measurable(self.meter).map_err(|limit| {
            self.report_origin(Severity::Error, None, &format_args!("while measuring the model, {limit}")).is_limit =
                true;
            Stop
        })?;
        (model.materials, model.lights) = (materials, std::mem::take(&mut self.scene.lights));
        Ok(model)
    }

    fn report_origin(
        &mut self,
        severity: Severity,
        origin: Option<Origin>,
        message: &dyn std::fmt::Display,
    ) -> &mut Diagnostic {
        let Some(Origin(origin)) = origin else {
            return self.diagnostics.push_mut(Diagnostic::new(severity, message.to_string(), None));
        };
        let loaded = self.loaded.values().find(|loaded| u64::from(loaded.number) == origin >> 33);
        let found = loaded.and_then(|loaded| {
            let program = &loaded.script.program;
            program.instructions.iter().find_map(|instruction| {
                let is_there =
                    (u64::from(instruction.span.source), instruction.span.start) == (origin >> 32 & 1, origin as u32);
                let Op::Call(builtin) = instruction.op else { return None };
                is_there.then(|| (format!("{}: {message}", builtin.name()), instruction.span.locate(&program.sources)))
            })
        });
        let (message, location) = found.unwrap_or_else(|| (message.to_string(), None));
        self.diagnostics.push_mut(Diagnostic::new(severity, message, location))
    }
}
