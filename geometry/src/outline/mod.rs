//! Contours in the plane, from which flat and extruded shapes are made.

mod pen;
mod regions;

use std::hash::{Hash, Hasher};

pub use pen::{Pen, Ring};
pub(crate) use regions::Region;

use crate::tolerance::exact_bits;
use crate::{EdgeStyle, MaterialId, Vector2};

/// Rings as they were drawn: the contour first, then its holes, each in either direction. A [`Pen`] draws one.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Outline {
    pub(crate) rings: Vec<Vec<Node>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub point: Vector2,
    pub style: NodeStyle,
}

/// The look of a node and of the segment that starts there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeStyle {
    /// The segment has a side face.
    pub face: bool,
    /// Of that face. `None` takes the body's.
    pub material: Option<MaterialId>,
    /// Degrees by which that face leans into the body as z rises, or out of it in a hole drawn like its contour.
    pub tilt: f64,
    /// Of the node, in a shape whose outline is not level. It changes evenly along an arc.
    pub height: f64,
    /// The segment itself, in the outline's plane.
    pub lower: EdgeStyle,
    /// Its copy at the far end of an extrusion.
    pub upper: EdgeStyle,
    /// The edge that rises from the node.
    pub upright: EdgeStyle,
    /// Where the segment is an arc, the edges between its facets.
    pub facets: EdgeStyle,
}

impl Default for NodeStyle {
    fn default() -> Self {
        let edge = EdgeStyle::SHARP;
        Self {
            face: true,
            material: None,
            tilt: 0.0,
            height: 0.0,
            lower: edge,
            upper: edge,
            upright: edge,
            facets: edge,
        }
    }
}

impl Outline {
    /// One ring of straight segments, all of one style.
    pub fn polygon(points: impl IntoIterator<Item = Vector2>, style: NodeStyle) -> Self {
        Self { rings: vec![points.into_iter().map(|point| Node { point, style }).collect()] }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.node_count() * size_of::<Node>() + size_of_val(&self.rings[..])
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let NodeStyle { face, material, tilt, height, lower, upper, upright, facets: _ } = self.style;
        [self.point.x, self.point.y, tilt, height].map(exact_bits).hash(state);
        (face, material, lower, upper, upright).hash(state);
    }
}
