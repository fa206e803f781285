//! The result of a 3D run.

use std::path::Path;
use std::sync::Arc;

use transom_formats::{WriteOptions, write_model};

pub use transom_formats::preview::View;

use crate::allowance::Allowance;
use crate::{Diagnostic, Parameter};

/// Triangulated bodies, in metres with z up.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) geometry: transom_geometry::Model,
    pub(crate) guides: transom_runtime::Guides,
    pub(crate) allowance: Allowance,
    /// The part that made it, and the parameters with which it ran.
    pub(crate) name: String,
    pub(crate) parameters: Arc<[Parameter]>,
}

/// The figures of a [`Model`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    pub bodies: u64,
    pub triangles: u64,
    pub volume: f64,
    pub area: f64,
}

impl Model {
    pub fn measures(&self) -> Measures {
        Measures { bodies: self.bodies(), triangles: self.triangles(), volume: self.volume(), area: self.area() }
    }

    pub fn bodies(&self) -> u64 {
        self.geometry.instances.len() as u64
    }

    pub fn triangles(&self) -> u64 {
        self.geometry.triangle_count()
    }

    /// The sum over the closed bodies, whether or not they overlap.
    pub fn volume(&self) -> f64 {
        self.geometry.volume()
    }

    pub fn area(&self) -> f64 {
        self.geometry.area()
    }

    /// The least and then the greatest x, y and z, unless there is nothing.
    pub fn bounds(&self) -> Option<[f64; 6]> {
        self.geometry.bounds().map(|bounds| [bounds.mins, bounds.maxs]).map(|[a, b]| [a.x, a.y, a.z, b.x, b.y, b.z])
    }

    pub fn hotspots(&self) -> &[crate::Hotspot] {
        &self.guides.hotspots
    }

    pub fn hotlines(&self) -> &[crate::Hotline] {
        &self.guides.hotlines
    }

    pub fn hotarcs(&self) -> &[crate::Hotarc] {
        &self.guides.hotarcs
    }

    /// What the part asks to have cut from its wall.
    pub fn openings(&self) -> &[crate::Opening] {
        &self.guides.openings
    }

    /// Writes a file in the format that its extension names, whole or not at all, within the run's time limit.
    /// `view` is for pictures.
    pub fn write(&self, path: &Path, view: &View) -> Result<(), Diagnostic> {
        let options = WriteOptions { name: &self.name, parameters: &self.parameters, view: *view, labels: &[] };
        self.allowance.write(|watch| write_model(&self.geometry, path, &options, watch))
    }
}
