//! A model's triangles, borrowed as they are stored.

use std::ops::Range;
use std::sync::Arc;

use transom_geometry::{Affine, Assembly};

use crate::Model;

/// A body in its own frame. Triangles that meet share positions, also across a sharp edge.
#[derive(Clone, Copy, Debug)]
pub struct Mesh<'m>(&'m transom_geometry::Mesh);

/// Indices into a [`Mesh`], counter-clockwise seen from the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Triangle {
    pub vertices: [u32; 3],
    pub normals: [u32; 3],
    /// Among [`Model::materials`].
    pub material: u32,
}

/// One body: a mesh in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// Among [`Model::meshes`].
    pub mesh: usize,
    /// The rows of a matrix whose last column is the translation. It may scale unevenly, shear and mirror.
    pub transform: [[f64; 4]; 3],
}

/// How a surface looks. All figures run from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material<'m> {
    pub name: &'m str,
    /// In sRGB.
    pub color: [f64; 3],
    pub opacity: f64,
    pub metallic: f64,
    pub roughness: f64,
    /// A PNG or JPEG file, which multiplies the colour.
    pub texture: Option<&'m [u8]>,
}

impl<'m> Mesh<'m> {
    pub fn positions(self) -> &'m [[f64; 3]] {
        bytemuck::cast_slice(&self.0.positions)
    }

    /// Of unit length.
    pub fn normals(self) -> &'m [[f64; 3]] {
        bytemuck::cast_slice(&self.0.normals)
    }

    pub fn triangles(self) -> &'m [Triangle] {
        bytemuck::cast_slice(&self.0.triangles)
    }

    /// For each triangle, where its corners lie on its texture, from the lower left. Empty if it has no texture.
    pub fn uvs(self) -> &'m [[[f64; 2]; 3]] {
        bytemuck::cast_slice(&self.0.uvs)
    }

    /// Whether the triangles enclose a volume.
    pub fn is_closed(self) -> bool {
        self.0.is_closed
    }
}

impl Model {
    /// Each distinct shape, once. Blocks of all sizes are one cube.
    pub fn meshes(&self) -> impl ExactSizeIterator<Item = Mesh<'_>> {
        indexed(&self.geometry.meshes, |mesh: &Arc<_>| Mesh(mesh))
    }

    /// The bodies, in the order in which the script placed them.
    pub fn instances(&self) -> impl ExactSizeIterator<Item = Instance> {
        indexed(&self.geometry.instances, |body| {
            let columns = body.transform.to_cols_array_2d();
            Instance { mesh: body.mesh as usize, transform: [0, 1, 2].map(|row| columns.map(|column| column[row])) }
        })
    }

    pub fn materials(&self) -> impl ExactSizeIterator<Item = Material<'_>> {
        indexed(&self.geometry.materials, |found| Material {
            name: &found.name,
            color: found.color,
            opacity: found.opacity,
            metallic: found.metallic,
            roughness: found.roughness,
            texture: found.texture.as_ref().map(|texture| &texture.image.file[..]),
        })
    }

    /// A copy whose bodies are one mesh in the model's own coordinates. It has none if there are no bodies.
    /// It fails if that would pass the run's memory limit.
    pub fn merged(&self) -> Result<Self, crate::Diagnostic> {
        self.allowance.check_merging(&self.geometry)?;
        let mut assembly = Assembly::default();
        let meshes = assembly.add(&self.geometry, false);
        assembly.place(&self.geometry, meshes, &Affine::IDENTITY);
        Ok(Self {
            allowance: self.allowance.clone(),
            geometry: assembly.model,
            guides: self.guides.clone(),
            name: self.name.clone(),
            parameters: self.parameters.clone(),
        })
    }
}

/// A mapped slice whose `nth` takes one step.
fn indexed<'m, T, V>(items: &'m [T], view: impl Fn(&'m T) -> V) -> impl ExactSizeIterator<Item = V> {
    struct Views<F>(Range<usize>, F);

    impl<V, F: Fn(usize) -> V> Iterator for Views<F> {
        type Item = V;

        fn next(&mut self) -> Option<V> {
            self.0.next().map(&self.1)
        }

        fn nth(&mut self, skipped: usize) -> Option<V> {
            self.0.nth(skipped).map(&self.1)
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            self.0.size_hint()
        }
    }

    impl<V, F: Fn(usize) -> V> ExactSizeIterator for Views<F> {}

    Views(0..items.len(), move |index: usize| view(&items[index]))
}
