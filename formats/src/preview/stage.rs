//! The model, moved and scaled to fill the unit sphere, so that nothing after this depends on its size or place.

use transom_geometry::{Aabb, Affine, Instance, Material, Mesh, Model, Triangle, Vector};
use transom_limits::Watch;

use super::texture::Mapping;

pub(super) struct Stage<'a> {
    model: &'a Model,
    watch: &'a Watch,
    instances: &'a [Instance],
    centre: Vector,
    radius: f64,
    /// The box around the model reaches this far from the origin.
    pub half_size: Vector,
}

/// A mesh and where it stands on the stage.
#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub mesh: &'a Mesh,
    pub transform: Affine,
}

impl Body<'_> {
    pub(super) fn points(&self) -> impl Iterator<Item = Vector> {
        self.mesh.positions.iter().map(|&position| self.transform.transform_point3(position))
    }
}

impl<'a> Stage<'a> {
    /// A model that has no extent, or no finite one, leaves the stage empty.
    pub(super) fn new(model: &'a Model, watch: &'a Watch) -> Self {
        let radius_of = |bounds: &Aabb| bounds.half_extents().length();
        let Some(bounds) = model.bounds().filter(|bounds| radius_of(bounds).is_normal()) else {
            return Self { model, watch, instances: &[], centre: Vector::ZERO, radius: 1.0, half_size: Vector::ONE };
        };
        let (centre, radius) = (bounds.center(), radius_of(&bounds));
        Self { model, watch, instances: &model.instances, centre, radius, half_size: bounds.half_extents() / radius }
    }

    pub(super) fn bodies(&self) -> impl Iterator<Item = Body<'a>> {
        self.while_in_time(0..self.instances.len()).map(|index| self.body(index))
    }

    /// Once the time is up the picture is thrown away, so the rest may be left out.
    pub(super) fn while_in_time<I: Iterator>(&self, items: I) -> impl Iterator<Item = I::Item> + use<'a, I> {
        let watch = self.watch;
        items.take_while(move |_| watch.check().is_ok())
    }

    pub(super) fn body(&self, index: usize) -> Body<'a> {
        let Instance { mesh, transform } = self.instances[index];
        let translation = (transform.translation - self.centre) / self.radius;
        let transform = Affine::from_mat3_translation(transform.matrix3 / self.radius, translation);
        Body { mesh: &self.model.meshes[mesh as usize], transform }
    }

    pub(super) fn material(&self, triangle: &Triangle) -> &'a Material {
        &self.model.materials[triangle.material.0 as usize]
    }

    /// Of a mesh's triangle, if it has a texture.
    pub(super) fn mapping(&self, mesh: &'a Mesh, triangle: usize) -> Option<Mapping<'a>> {
        Some(Mapping {
            uvs: mesh.uvs.get(triangle)?,
            texture: self.material(&mesh.triangles[triangle]).texture.as_ref()?,
        })
    }

    pub(super) fn has_glass(&self) -> bool {
        self.model.meshes.iter().flat_map(|mesh| &mesh.triangles).any(|triangle| self.material(triangle).opacity < 1.0)
    }
}
