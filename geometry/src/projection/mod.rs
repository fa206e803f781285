//! Parallel projections of a model: its lines with or without the hidden ones, and the visible parts of its faces.
//!
//! All is worked out on the geometry, with no raster. In the space of the view, x and y are the drawing's and z grows
//! towards the eye. A tree of boxes finds the triangles that may lie in front of an edge or of another triangle.

mod faces;
mod join;
mod seams;
mod sight;
mod slice;
mod stage;

use transom_limits::Meter;

use self::sight::Sight;
use self::stage::Stage;
use crate::memory::Lease;
use crate::{Color, Error, MaterialId, Matrix, Matrix2, Model, Vector, Vector2, angle};

/// What a triangle and its edges take on the stage, in the tree and in the unions.
const BYTES_PER_TRIANGLE: usize = 768;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viewpoint {
    Top,
    Side,
    /// The front keeps its shape, and depth goes up at 45° at half its length.
    Frontal,
    Isometric,
    /// The plan keeps its shape, and heights their length.
    Monometric,
    Dimetric,
}

impl Viewpoint {
    /// From the model to the view. `azimuth` is where the eye is, counter-clockwise from x.
    pub fn matrix(self, azimuth: f64, is_from_below: bool) -> Matrix {
        let near = angle::heading(azimuth).extend(0.0);
        let (right, rise) = (Vector::Z.cross(near), if is_from_below { -1.0 } else { 1.0 });
        // The sine of the elevation, and the scale at which the upright axis keeps its length.
        let tilted = |sin: f64| {
            let cos = (1.0 - sin * sin).sqrt();
            [right, Vector::Z * cos - near * sin * rise, near * cos + Vector::Z * sin * rise].map(|axis| axis / cos)
        };
        let receding = -near * 0.125f64.sqrt();
        let [x, y, z] = match self {
            Self::Top => [right, -near * rise, Vector::Z * rise],
            Self::Side => [right, Vector::Z, near],
            Self::Frontal => [right + receding, Vector::Z + receding * rise, near],
            Self::Isometric => tilted(3f64.sqrt().recip()),
            Self::Monometric => [right, Vector::Z - near * rise, Vector::Z * rise],
            Self::Dimetric => tilted(1.0 / 3.0),
        };
        Matrix::from_cols(x, y, z).transpose()
    }
}

/// The part of the model between two heights.
#[derive(Clone, Debug)]
pub struct Slice {
    /// They may be infinite.
    pub heights: [f64; 2],
    /// The slices whose faces hide it. Without itself among them it is a wireframe.
    pub hidden_by: Vec<bool>,
    /// Whether the edges are wanted that are only seen, and those that are cut.
    pub edges: [bool; 2],
    pub faces: Faces,
}

/// What the faces of a slice are told apart by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Faces {
    /// None are wanted.
    None,
    /// Only by whether they are cut.
    Plain,
    /// Also by their material, and by how much light they get.
    Shaded,
}

pub struct Projection<'a> {
    pub view: Matrix,
    pub slices: &'a [Slice],
    /// Where the model has been cut already, in ascending order.
    pub cut_heights: &'a [f64],
    /// For each material: it hides nothing.
    pub is_clear: &'a dyn Fn(MaterialId) -> bool,
    /// For each material: each plane of it is a face of its own, with axes for its pattern.
    pub is_patterned: &'a dyn Fn(MaterialId) -> bool,
}

/// What shows of one slice.
#[derive(Debug, Default)]
pub struct Seen {
    /// They do not overlap, and nor do the faces.
    pub lines: Vec<Line>,
    pub faces: Vec<Face>,
}

#[derive(Debug)]
pub struct Line {
    pub points: Vec<Vector2>,
    pub color: Color,
    pub is_cut: bool,
}

#[derive(Debug)]
pub struct Face {
    /// A point is inside if an odd number of them go round it.
    pub rings: Vec<Vec<Vector2>>,
    pub is_cut: bool,
    /// Of a shaded one.
    pub material: MaterialId,
    /// From 0 to 1.
    pub light: f64,
    /// How a level and a rising unit vector in its plane are seen.
    pub axes: Matrix2,
}

impl Projection<'_> {
    /// One for each slice.
    pub fn of(&self, model: &Model, meter: &Meter) -> Result<Vec<Seen>, Error> {
        let count = |instance: &crate::Instance| {
            let mesh = &model.meshes[instance.mesh as usize];
            mesh.triangles.len().max(mesh.edges.len() / 2)
        };
        let _tables = Lease::new(meter, model.instances.iter().map(count).sum(), BYTES_PER_TRIANGLE)?;
        let stage = Stage::new(model, self, meter)?;
        let sight = Sight::new(&stage);
        let seen = |(number, slice): (usize, &Slice)| {
            let mut pieces = Vec::new();
            for edge in stage.edges.iter().filter(|edge| edge.slice == number && slice.edges[usize::from(edge.is_cut)])
            {
                meter.check()?;
                sight.visible(edge, &slice.hidden_by, &mut pieces);
                crate::memory::afford(meter, pieces.len(), 256)?;
            }
            let faces = faces::visible(&sight, number, self, meter)?;
            Ok(Seen { lines: join::joined(&pieces, stage.tolerance), faces })
        };
        self.slices.iter().enumerate().map(seen).collect()
    }
}
