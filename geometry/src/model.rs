//! The finished model: what a run hands to the writers.

use std::sync::Arc;

use crate::{Affine, Vector, Vector2};

/// Meshes and their placements, in metres with z up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// Each distinct shape, once.
    pub meshes: Vec<Arc<Mesh>>,
    /// The bodies, in the order in which they were placed.
    pub instances: Vec<Instance>,
    /// Indexed by [`MaterialId`].
    pub materials: Vec<Material>,
    pub lights: Vec<Light>,
}

/// One placement of a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instance {
    /// An index into [`Model::meshes`].
    pub mesh: u32,
    /// Finite and invertible. It may shear, scale unevenly or mirror; a mirror reverses the triangles' winding.
    pub transform: Affine,
}

/// A triangulated body in its own frame. Triangles that meet share positions, also across a sharp edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// Each is used by a triangle or an edge.
    pub positions: Vec<Vector>,
    /// Of unit length.
    pub normals: Vec<Vector>,
    pub triangles: Vec<Triangle>,
    /// For each triangle, where its corners lie on its material's texture: the picture's lower left corner is (0, 0) and
    /// its upper right one (1, 1). Empty if no material here has a texture.
    pub uvs: Vec<[Vector2; 3]>,
    /// What a line drawing shows. Hidden edges and those of the triangulation are not here.
    pub edges: Vec<Edge>,
    /// The triangles enclose a volume and face outwards. Otherwise they are seen from both sides.
    pub is_closed: bool,
    /// Of a mesh that serves many runs.
    pub summary: Option<Summary>,
}

/// What measuring a mesh under any transform needs of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub(crate) volume: f64,
    pub(crate) area: f64,
    /// For each direction that faces have, its normal times their area. Empty for a mesh with many.
    pub(crate) areas: Vec<Vector>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Triangle {
    /// Indices into [`Mesh::positions`], counter-clockwise seen from the front.
    pub vertices: [u32; 3],
    /// Indices into [`Mesh::normals`], one for each corner.
    pub normals: [u32; 3],
    pub material: MaterialId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    /// Indices into [`Mesh::positions`].
    pub vertices: [u32; 2],
    pub kind: EdgeKind,
    pub color: Color,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    /// A side of a face that always shows.
    Crease,
    /// Shows only where one of these two triangles faces the eye and the other does not.
    Silhouette { triangles: [u32; 2] },
    /// A line that belongs to no face.
    Wire,
}

/// Red, green and blue in sRGB, from 0 to 255.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Color(pub [u8; 3]);

/// An index into [`Model::materials`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct MaterialId(pub u32);

/// How a surface looks. All figures run from 0 to 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Material {
    /// Any text, and not always unique.
    pub name: String,
    /// In sRGB.
    pub color: [f64; 3],
    /// In sRGB.
    pub emission: [f64; 3],
    pub opacity: f64,
    pub metallic: f64,
    pub roughness: f64,
    /// Its index in the project's table, if it is from there.
    pub index: Option<u32>,
    /// Multiplies `color`.
    pub texture: Option<Texture>,
}

/// A picture that repeats over a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    pub image: Arc<Image>,
    /// Across and up: every other copy is mirrored.
    pub is_mirrored: [bool; 2],
    /// The picture's alpha channel makes the surface transparent.
    pub has_cutouts: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// Any text.
    pub name: String,
    /// The bytes of a valid PNG or JPEG file.
    pub file: Vec<u8>,
    pub is_jpeg: bool,
    pub width: u32,
    pub height: u32,
    /// In sRGB with alpha, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
}

impl Image {
    /// In sRGB from 0 to 1, from a sample of its pixels.
    pub fn mean_color(&self) -> [f64; 3] {
        let sample = || self.pixels.iter().step_by((self.pixels.len() / 4096) | 1);
        let count = sample().count().max(1) as f64;
        [0, 1, 2].map(|part| sample().map(|pixel| f64::from(pixel[part])).sum::<f64>() / (255.0 * count))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub position: Vector,
    /// Of unit length.
    pub direction: Vector,
    /// In sRGB, from 0 to 1.
    pub color: [f64; 3],
    /// In candela.
    pub intensity: f64,
    /// In degrees from the axis, up to 90: where it starts to fade, and where it ends. `None` shines every way.
    pub cone: Option<[f64; 2]>,
    /// How far it reaches, if not without end.
    pub range: Option<f64>,
}
