//! Writers of drawings.

mod dxf;
mod png;
mod svg;

use std::borrow::Cow;
use std::path::Path;

use rustc_hash::FxHashMap;
use transom_geometry::drawing::{Bounds, Drawing, Element, Fill, Paint};
use transom_geometry::{Affine2, Image, Vector2};
use transom_limits::Watch;

use super::{StagedFile, UnknownFormat, WriteError};
use crate::preview::View;

/// The formats in which a drawing can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrawingFormat {
    /// At the drawing's scale, in millimetres.
    Svg,
    /// Of AutoCAD 2013, in metres, with its pictures beside it.
    Dxf,
    Png,
}

const EXTENSIONS: [(&str, DrawingFormat); 3] =
    [("svg", DrawingFormat::Svg), ("dxf", DrawingFormat::Dxf), ("png", DrawingFormat::Png)];

impl DrawingFormat {
    /// The format that a file's extension names, in any letter case.
    pub fn from_path(path: &Path) -> Result<Self, UnknownFormat> {
        super::format_of(path, &EXTENSIONS)
    }
}

/// One drawing, or the placed drawings of a floor plan.
pub struct Sheet<'a> {
    symbols: Vec<Cow<'a, Drawing>>,
    placements: Vec<Placed<'a>>,
    is_plan: bool,
}

struct Placed<'a> {
    id: &'a str,
    symbol: usize,
    /// It only turns and moves.
    transform: Affine2,
}

/// From a picture's pixels, counted from its upper left corner, to the unit square with y up.
fn from_pixels(image: &Image) -> Affine2 {
    Affine2::from_translation(Vector2::Y)
        * Affine2::from_scale(Vector2::new(image.width.into(), -f64::from(image.height)).recip())
}

impl<'a> Sheet<'a> {
    pub fn of(drawing: &'a Drawing) -> Self {
        Self { is_plan: false, ..Self::plan([("", drawing, Affine2::IDENTITY)]) }
    }

    /// Each with its id, and a placement that keeps lengths. Those that refer to the very same drawing share a symbol.
    pub fn plan(placed: impl IntoIterator<Item = (&'a str, &'a Drawing, Affine2)>) -> Self {
        let (mut symbols, mut known) = (Vec::new(), FxHashMap::default());
        let mirror = Affine2::from_scale(Vector2::new(-1.0, 1.0));
        let place = |(id, drawing, transform): (_, &'a Drawing, Affine2)| {
            // A mirror image is a symbol of its own, so that its text can be read.
            let is_mirrored = transform.matrix2.determinant() < 0.0;
            let symbol = *known.entry((std::ptr::from_ref(drawing), is_mirrored)).or_insert_with(|| {
                let own = symbols.push_mut(Cow::Borrowed(drawing));
                if is_mirrored {
                    own.to_mut().place(&mirror);
                }
                symbols.len() - 1
            });
            Placed { id, symbol, transform: if is_mirrored { transform * mirror } else { transform } }
        };
        let placements = placed.into_iter().map(place).collect();
        Self { symbols, placements, is_plan: true }
    }

    /// Of an empty sheet, its origin.
    fn bounds(&self) -> Bounds {
        let own: Vec<_> = self.symbols.iter().map(|symbol| symbol.bounds()).collect();
        let all: Bounds = self.placements.iter().map(|placed| own[placed.symbol].moved(&placed.transform)).collect();
        if all.is_empty() { Bounds::of([Vector2::ZERO]) } else { all }
    }

    /// Millimetres on paper to a metre of the model.
    fn millimetres(&self) -> f64 {
        1000.0 / self.symbols.first().map_or(Drawing::default().scale, |symbol| symbol.scale)
    }

    fn elements(&self) -> impl Iterator<Item = &Element> {
        self.symbols.iter().flat_map(|symbol| &symbol.elements)
    }

    /// How much of an area the ink of a hatch covers where it is too fine to draw.
    fn tint_of(&self, fill: &Fill) -> Option<f64> {
        match &fill.paint {
            Paint::Tint(share) => Some(*share),
            Paint::Hatch(hatch, None) => Some(hatch.coverage(fill.ink.width / self.millimetres())),
            _ => None,
        }
    }

    pub fn to_svg(&self) -> String {
        let mut text = Vec::new();
        svg::write(self, &mut text).expect("memory takes all");
        String::from_utf8(text).expect("it was written from strings")
    }

    /// In the format that the extension names, whole or not at all. Of `view` only the size counts.
    pub fn write(&self, path: &Path, view: &View, watch: &Watch) -> Result<(), WriteError> {
        match DrawingFormat::from_path(path).map_err(|error| WriteError::new(path, error))? {
            DrawingFormat::Svg => StagedFile::write(path, watch, |out| Ok(svg::write(self, out)?))?.commit(),
            DrawingFormat::Dxf => dxf::write(self, path, watch),
            DrawingFormat::Png => StagedFile::write(path, watch, |out| png::write(self, view, watch, out))?.commit(),
        }
    }
}
