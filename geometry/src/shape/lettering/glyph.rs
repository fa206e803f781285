//! One letter as a sheet or a prism.

use std::hash::Hash;
use std::sync::Arc;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use rustc_hash::FxHasher;

use super::Font;
use crate::drawing::Tracer;
use crate::outline::Node;
use crate::shape::Builder;
use crate::shape::recipe::Recipe;
use crate::{EdgeStyle, Error, NodeStyle, Outline, Vector2, angle};

/// How far a chord may stray from its curve, in the font's units, of which a capital has about a thousand.
const FLATNESS: f64 = 2.0;
/// An outline that turns by less than this many degrees at a node is smooth there.
const SMOOTH_TURN: f64 = 35.0;

/// Capitals are 1 high on the x axis. Size and depth come from the placement, so all copies of a letter share a mesh.
#[derive(Clone, Debug)]
pub struct Glyph {
    pub font: Arc<Font>,
    pub id: u16,
    /// From z = 0 to z = 1. Otherwise it is a sheet.
    pub is_solid: bool,
}

impl PartialEq for Glyph {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.font, &other.font) && (self.id, self.is_solid) == (other.id, other.is_solid)
    }
}

fn ring(contour: &[[f64; 2]], scale: f64) -> Vec<Node> {
    let point = |index: usize| Vector2::from(contour[index % contour.len()]) * scale;
    let node = |index: usize| {
        let (arriving, leaving) = (point(index) - point(index + contour.len() - 1), point(index + 1) - point(index));
        let is_smooth = angle::atan2(arriving.perp_dot(leaving), arriving.dot(leaving)).abs() < SMOOTH_TURN;
        let upright = if is_smooth { EdgeStyle::SMOOTH } else { EdgeStyle::SHARP };
        Node { point: point(index), style: NodeStyle { upright, ..NodeStyle::default() } }
    };
    (0..contour.len()).map(node).collect()
}

impl Recipe for Glyph {
    fn build(&self, builder: &mut Builder) -> Result<(), Error> {
        let mut tracer = Tracer(Vec::new());
        let scale = self.font.typesetter().trace(self.id, &mut tracer);
        let contours: Vec<Vec<_>> =
            tracer.0.iter().map(|ring| ring.flattened(FLATNESS).map(|point| point.to_array()).collect()).collect();
        // Contours may overlap, as an accent does its letter. That is the font's affair and no fault of the caller's.
        let warnings = builder.warnings.len();
        for shape in contours.simplify_shape_as::<i64>(FillRule::NonZero) {
            let outline = Outline { rings: shape.iter().map(|contour| ring(contour, scale)).collect() };
            builder.prism(&outline, f64::from(u8::from(self.is_solid)), [None; 2])?;
        }
        builder.warnings.truncate(warnings);
        Ok(())
    }

    fn hash_into(&self, state: &mut FxHasher) {
        (self.id, self.is_solid, Arc::as_ptr(&self.font)).hash(state);
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}
