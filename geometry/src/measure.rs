//! Quantities of meshes and models.

use transom_limits::{Exceeded, Meter};

use crate::box_index::around;
use crate::plane::cofactors;
use crate::{Aabb, Instance, MaterialId, Matrix, Mesh, Model, Orientation, Summary, Vector};

/// So many bytes of placed meshes take a tenth of a second or so.
const QUICKLY_MEASURED: usize = u32::MAX as usize;

impl Mesh {
    /// Zero unless the mesh is closed.
    pub fn volume(&self) -> f64 {
        if let Some(summary) = &self.summary {
            return summary.volume;
        }
        // Measuring from a point of the body keeps the precision far from the origin.
        let Some(&apex) = self.positions.first().filter(|_| self.is_closed) else { return 0.0 };
        sum(self.corners().map(|[a, b, c]| (a - apex).dot((b - a).cross(c - a)))) / 6.0
    }

    pub fn area(&self) -> f64 {
        self.summary.as_ref().map_or_else(|| self.area_under(&Matrix::IDENTITY), |summary| summary.area)
    }

    /// `will_stretch` is for a mesh that is placed under many uneven scales.
    pub(crate) fn summarised(self, will_stretch: bool) -> Self {
        let mut areas: Vec<Vector> = Vec::new();
        for [a, b, c] in self.corners().filter(|_| will_stretch && self.triangles.len() <= 512) {
            let area = (b - a).cross(c - a) / 2.0;
            let is_parallel =
                |known: &&mut Vector| known.cross(area).length_squared() <= 1e-24 * known.dot(area).powi(2);
            match areas.iter_mut().find(is_parallel) {
                Some(known) => *known += area * known.dot(area).signum(),
                None => areas.extend(Some(area).filter(|area| *area != Vector::ZERO)),
            }
        }
        Self { summary: Some(Summary { volume: self.volume(), area: self.area(), areas }), ..self }
    }

    /// The smallest box around all vertices, in the mesh's own frame.
    pub fn bounds(&self) -> Option<Aabb> {
        self.bounds_under(&Matrix::IDENTITY)
    }

    fn bounds_under(&self, matrix: &Matrix) -> Option<Aabb> {
        (!self.positions.is_empty()).then(|| around(self.positions.iter().map(|&point| *matrix * point), 0.0))
    }

    fn area_under(&self, matrix: &Matrix) -> f64 {
        let cofactors = cofactors(matrix);
        if let Some(Summary { areas, .. }) = self.summary.as_ref().filter(|summary| !summary.areas.is_empty()) {
            return areas.iter().map(|area| (cofactors * *area).length()).sum();
        }
        sum(self.corners().map(|[a, b, c]| (cofactors * (b - a).cross(c - a)).length())) / 2.0
    }

    fn corners(&self) -> impl Iterator<Item = [Vector; 3]> {
        self.triangles.iter().map(|triangle| triangle.vertices.map(|vertex| self.positions[vertex as usize]))
    }
}

impl Model {
    /// With all of each mesh, also if other models share it.
    pub fn heap_bytes(&self) -> usize {
        let pictures = self.materials.iter().filter_map(|material| material.texture.as_ref());
        size_of_val(&self.instances[..])
            + self.meshes.iter().map(|mesh| mesh.heap_bytes()).sum::<usize>()
            + pictures.map(|texture| texture.image.file.len() + size_of_val(&texture.image.pixels[..])).sum::<usize>()
    }

    pub fn triangle_count(&self) -> u64 {
        self.instances.iter().map(|instance| self.meshes[instance.mesh as usize].triangles.len() as u64).sum()
    }

    /// Of the closed bodies. Where they overlap, each counts.
    pub fn volume(&self) -> f64 {
        let volumes: Vec<_> = self.meshes.iter().map(|mesh| mesh.volume()).collect();
        sum(self.instances.iter().map(|i| volumes[i.mesh as usize] * i.transform.matrix3.determinant().abs()))
    }

    pub fn area(&self) -> f64 {
        let areas: Vec<_> = self.meshes.iter().map(|mesh| mesh.area()).collect();
        let measure = |mesh: usize, matrix: &Matrix| match uniform_scale_squared(matrix) {
            Some(factor) => areas[mesh] * factor,
            None => self.meshes[mesh].area_under(matrix),
        };
        sum(self.per_instance(measure).map(|(_, area)| area))
    }

    /// The smallest box around all vertices, those of wires included.
    pub fn bounds(&self) -> Option<Aabb> {
        self.per_instance(|mesh, matrix| self.meshes[mesh].bounds_under(matrix))
            .filter_map(|(instance, bounds)| Some(bounds?.translated(instance.transform.translation)))
            .reduce(|a, b| Aabb::new(a.mins.min(b.mins), a.maxs.max(b.maxs)))
    }

    /// Fails if measuring it would take longer than the run has, as it may where large meshes are placed very often.
    pub fn check_measurable(&self, meter: &Meter) -> Result<(), Exceeded> {
        if self.placed_bytes() < QUICKLY_MEASURED {
            return Ok(());
        }
        let measure = |mesh: usize, matrix: &Matrix| {
            std::hint::black_box((
                self.meshes[mesh].bounds_under(matrix),
                uniform_scale_squared(matrix).unwrap_or_else(|| self.meshes[mesh].area_under(matrix)),
            ));
            meter.check()
        };
        self.per_instance(measure).try_for_each(|(_, outcome)| outcome)
    }

    /// What it would take if no body shared its mesh.
    pub fn placed_bytes(&self) -> usize {
        self.instances
            .iter()
            .map(|instance| self.meshes[instance.mesh as usize].heap_bytes())
            .fold(0, usize::saturating_add)
    }

    /// An instance's triangles in world space, counter-clockwise from outside also where it is mirrored.
    pub fn triangles_of(&self, instance: &Instance) -> impl Iterator<Item = ([Vector; 3], MaterialId)> + use<'_> {
        let (mesh, transform) = (&self.meshes[instance.mesh as usize], instance.transform);
        let order = Orientation::of(transform.matrix3).wind([0, 1, 2]);
        mesh.corners().zip(&mesh.triangles).map(move |(corners, triangle)| {
            (order.map(|corner| transform.transform_point3(corners[corner])), triangle.material)
        })
    }

    /// Measures again only when a mesh is turned or scaled otherwise than the last time.
    fn per_instance<T: Copy>(&self, measure: impl Fn(usize, &Matrix) -> T) -> impl Iterator<Item = (&Instance, T)> {
        let mut latest: Vec<Option<(&Matrix, T)>> = vec![None; self.meshes.len()];
        self.instances.iter().map(move |instance| {
            let (mesh, matrix) = (instance.mesh as usize, &instance.transform.matrix3);
            let known = latest[mesh].filter(|(last, _)| *last == matrix);
            let value = known.map_or_else(|| measure(mesh, matrix), |(_, value)| value);
            latest[mesh] = Some((matrix, value));
            (instance, value)
        })
    }
}

fn uniform_scale_squared(matrix: &Matrix) -> Option<f64> {
    let metric = matrix.transpose() * *matrix;
    let factor = metric.x_axis.x;
    metric.abs_diff_eq(Matrix::IDENTITY * factor, factor * 1e-14).then_some(factor)
}

/// Kahan's sum, so that a million small bodies add up to a round number.
fn sum(values: impl Iterator<Item = f64>) -> f64 {
    let add = |(total, lost): (f64, f64), value: f64| {
        let next = total + (value - lost);
        (next, (next - total) - (value - lost))
    };
    values.fold((0.0, 0.0), add).0
}
