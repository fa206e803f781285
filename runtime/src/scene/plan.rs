//! The drawing that a 2D run records.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use transom_geometry::Affine2;
use transom_geometry::drawing::{Drawing, Element, LineStyle, Motif, in_plan};
use transom_part::{Fragment, Parameter, Picture, SymbolCall};

use crate::Runtime;
use crate::fault::Outcome;

/// Where each kind of element lies without a DRAWINDEX.
#[derive(Clone, Copy)]
pub(crate) enum Level {
    Pictures = 10,
    Fills = 20,
    Lines = 30,
    Text = 40,
}

#[derive(Default)]
pub(crate) struct Plan {
    elements: Vec<(u8, Element)>,
    /// The model is so many times as large as the paper.
    pub scale: f64,
    /// The dashes of the line types that have been used, by index.
    pub(super) dashes: FxHashMap<i32, LineStyle>,
    /// `None` for a symbol whose part is missing.
    pub(super) motifs: Vec<(SymbolCall, Option<Arc<Motif>>)>,
    /// The stored symbols that have been read, by the address of their part.
    pub fragments: FxHashMap<usize, Arc<[Fragment]>>,
    /// Of the stored element that is being drawn.
    pub fragment_picture: Option<Picture>,
    /// What each running macro that projects its model was called with, the innermost last.
    pub macro_parameters: Vec<Vec<Parameter>>,
    /// Of a 3D run: the heights at which level planes have cut the model for a plan.
    pub cut_heights: Vec<f64>,
}

impl Plan {
    pub fn finish(&mut self) -> Drawing {
        self.elements.sort_by_key(|(level, _)| *level);
        Drawing { elements: self.elements.drain(..).map(|(_, element)| element).collect(), scale: self.scale }
    }
}

impl Runtime<'_> {
    /// From the script's coordinates to the drawing's.
    pub(crate) fn to_plan(&self) -> Affine2 {
        in_plan(self.scene.stack.current())
    }

    pub(crate) fn draw(&mut self, element: Element, usual: Level) -> Outcome {
        element.bounds_at(&Affine2::IDENTITY).check_range()?;
        // The list doubles as it grows, and is copied once.
        self.meter.reserve(element.bytes() + 2 * size_of::<(u8, Element)>())?;
        let usual = if self.part.header.draws_in_order { Level::Lines } else { usual };
        self.scene.plan.elements.push((self.scene.attributes.level.unwrap_or(usual as u8), element));
        Ok(())
    }
}
