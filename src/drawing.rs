//! The result of a 2D run.

use std::path::Path;

use transom_formats::{DrawingFormat, MeshFormat, Sheet, UnknownFormat};
use transom_geometry::drawing::{Bounds, Element, Segment};

use crate::allowance::Allowance;
use crate::{Diagnostic, Hotarc, Hotline, Hotspot, ScriptKind, View};

/// A plan symbol, in metres.
///
/// ```
/// use transom::{Library, Run, ScriptKind};
///
/// let table = Library::new().script("table", "MUL2 2, 1 : CIRCLE2 0, 0, 0.5");
/// let drawing = table.run(&Run::new().script(ScriptKind::TwoD)).into_drawing()?;
/// assert_eq!(drawing.bounds(), Some([-1.0, -0.5, 1.0, 0.5]));
/// assert!(drawing.to_svg().contains(r#"rx="10" ry="5""#));
/// # Ok::<(), transom::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub(crate) geometry: transom_geometry::drawing::Drawing,
    pub(crate) guides: transom_runtime::Guides,
    pub(crate) allowance: Allowance,
}

/// One line or curve of a [`Drawing`], as straight segments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polyline {
    /// A closed one ends with its first point.
    pub points: Vec<[f64; 2]>,
    pub pen: u8,
    /// In sRGB.
    pub color: [u8; 3],
    /// In millimetres on paper.
    pub width: f64,
}

pub(crate) fn corners(bounds: Bounds) -> Option<[f64; 4]> {
    (!bounds.is_empty()).then(|| [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(|side| side + 0.0))
}

/// The script whose result a file holds, by its extension. A picture can show either.
pub fn script_for(path: &Path) -> Result<Option<ScriptKind>, Diagnostic> {
    match (MeshFormat::from_path(path), DrawingFormat::from_path(path)) {
        (Ok(_), Ok(_)) => Ok(None),
        (Ok(_), _) => Ok(Some(ScriptKind::ThreeD)),
        (_, Ok(_)) => Ok(Some(ScriptKind::TwoD)),
        (Err(UnknownFormat(mut all)), Err(UnknownFormat(more))) => {
            all.retain(|name| !more.contains(name));
            Err(Diagnostic::error(UnknownFormat([all, more].concat()).to_string()))
        }
    }
}

/// The script for the files of a set that do not say: the 2D one if that is `given`, or if only drawings are named.
pub fn main_script<P: AsRef<Path>>(given: Option<ScriptKind>, paths: &[P]) -> ScriptKind {
    let names = |script| paths.iter().any(|path| script_for(path.as_ref()) == Ok(Some(script)));
    given.unwrap_or(if names(ScriptKind::TwoD) && !names(ScriptKind::ThreeD) {
        ScriptKind::TwoD
    } else {
        ScriptKind::ThreeD
    })
}

impl Drawing {
    /// Lines, fills, texts and pictures. A polygon's fill and each stretch of its outline count apart.
    pub fn elements(&self) -> u64 {
        self.geometry.elements.len() as u64
    }

    /// The least and then the greatest x and y, unless there is nothing. Hotspots and the widths of pens do not count.
    pub fn bounds(&self) -> Option<[f64; 4]> {
        corners(self.geometry.bounds())
    }

    /// `GLOB_SCALE`: the model is so many times as large as the paper.
    pub fn scale(&self) -> f64 {
        self.geometry.scale
    }

    /// From back to front, without their line types. No segment strays from its curve by more than `tolerance`, as
    /// far as 1,024 segments to a curve and the run's memory limit allow.
    pub fn lines(&self, tolerance: f64) -> impl Iterator<Item = Polyline> {
        let strokes = self.geometry.elements.iter().filter_map(|element| match element {
            Element::Stroke(stroke) => Some(stroke),
            _ => None,
        });
        let segments = strokes.clone().flat_map(|stroke| &stroke.path.segments);
        let curves = segments.filter(|(segment, _)| *segment != Segment::Line).count();
        let most = self.allowance.limits.memory / size_of::<[f64; 2]>() / curves.max(1);
        strokes.map(move |stroke| {
            let points = stroke.path.flattened_within(tolerance.max(1e-12), most).map(Into::into).collect();
            Polyline { points, pen: stroke.ink.pen, color: stroke.ink.color.0, width: stroke.ink.width }
        })
    }

    /// Their z is 0.
    pub fn hotspots(&self) -> &[Hotspot] {
        &self.guides.hotspots
    }

    pub fn hotlines(&self) -> &[Hotline] {
        &self.guides.hotlines
    }

    pub fn hotarcs(&self) -> &[Hotarc] {
        &self.guides.hotarcs
    }

    /// The rings of each `WALLHOLE2`: what a door or a window asks its host to leave out of the wall in plan.
    pub fn wall_holes(&self) -> &[Vec<Vec<[f64; 2]>>] {
        &self.guides.wall_holes
    }

    pub fn to_svg(&self) -> String {
        Sheet::of(&self.geometry).to_svg()
    }

    /// Writes an `.svg`, `.dxf` or `.png` file, whole or not at all. Of `view`, a picture takes the size.
    pub fn write(&self, path: &Path, view: &View) -> Result<(), Diagnostic> {
        self.allowance.write(|watch| Sheet::of(&self.geometry).write(path, view, watch))
    }
}
