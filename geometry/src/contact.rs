//! Rays and clashes, through parry3d's trees of boxes.
//!
//! Building parts touch almost everywhere, and touching is no clash. So each body is drawn in a little before its
//! triangles are tested, and each of two models by a different amount, so that no faces coincide.

use parry3d_f64::bounding_volume::BoundingVolume;
use parry3d_f64::query::{Ray, RayCast};
use parry3d_f64::shape::Triangle;
use transom_limits::Watch;

use crate::box_index::{BoxIndex, around, moved};
use crate::{Aabb, Affine, Matrix, Mesh, Model, Vector};

/// In metres. What overlaps by less than about this only touches.
const DEPTH: f64 = 1e-5;

/// No face of a building lies along this.
const ASKEW: Vector = Vector::new(0.5377, 0.3188, 0.7805);

/// A model, ready for questions. It holds a tree for its bodies, and one for each distinct mesh.
pub struct Collider {
    bodies: BoxIndex,
    meshes: Vec<Prepared>,
    /// Of each body.
    inverses: Vec<Affine>,
    bounds: Vec<Aabb>,
}

struct Prepared {
    triangles: BoxIndex,
    /// The vertices' own triangles: where each list starts, and the lists.
    fans: (Vec<u32>, Vec<u32>),
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// In lengths of the ray's direction.
    pub distance: f64,
    pub body: usize,
    /// Of unit length, towards where the ray came from.
    pub normal: Vector,
}

fn corners(mesh: &Mesh, triangle: usize) -> [Vector; 3] {
    mesh.triangles[triangle].vertices.map(|vertex| mesh.positions[vertex as usize])
}

impl Prepared {
    fn of(mesh: &Mesh) -> Self {
        let mut uses: Vec<_> = mesh
            .triangles
            .iter()
            .zip(0..)
            .flat_map(|(own, index)| own.vertices.map(|vertex| (vertex, index)))
            .collect();
        uses.sort_unstable();
        let starts =
            (0..=mesh.positions.len() as u32).map(|vertex| uses.partition_point(|(own, _)| *own < vertex) as u32);
        Self {
            triangles: BoxIndex::new((0..mesh.triangles.len()).map(|triangle| around(corners(mesh, triangle), 0.0))),
            fans: (starts.collect(), uses.iter().map(|(_, triangle)| *triangle).collect()),
        }
    }
}

/// One body, in the space in which two are compared.
struct Placed<'a> {
    mesh: &'a Mesh,
    prepared: &'a Prepared,
    transform: Affine,
    inverse: Affine,
    inset: f64,
}

impl Placed<'_> {
    fn corners(&self, triangle: usize) -> [Vector; 3] {
        corners(self.mesh, triangle).map(|corner| self.transform.transform_point3(corner))
    }

    /// Moved so that each face around it moves inwards by the inset, as nearly as that can be.
    fn vertex(&self, vertex: u32) -> Vector {
        let (starts, triangles) = &self.prepared.fans;
        let (mut weights, mut pull) = (Matrix::IDENTITY * 1e-4, Vector::ZERO);
        for triangle in &triangles[starts[vertex as usize] as usize..starts[vertex as usize + 1] as usize] {
            let [a, b, c] = self.corners(*triangle as usize);
            let normal = (b - a).cross(c - a).normalize_or_zero();
            weights += Matrix::from_cols(normal * normal.x, normal * normal.y, normal * normal.z);
            pull += normal;
        }
        let inwards = -self.inset * self.transform.matrix3.determinant().signum();
        self.transform.transform_point3(self.mesh.positions[vertex as usize]) + weights.inverse() * pull * inwards
    }

    /// A sheet has no inside, so its triangles shrink in their planes.
    fn inner(&self, triangle: usize) -> [Vector; 3] {
        if self.mesh.is_closed {
            return self.mesh.triangles[triangle].vertices.map(|vertex| self.vertex(vertex));
        }
        let own = self.corners(triangle);
        let middle = own.iter().sum::<Vector>() / 3.0;
        own.map(|corner| corner.move_towards(middle, self.inset))
    }

    fn near(&self, bounds: &Aabb) -> Vec<usize> {
        self.prepared.triangles.meeting(&moved(&bounds.loosened(4.0 * DEPTH), &self.inverse))
    }

    /// Whether a point is inside what is left after the inset.
    fn contains(&self, point: Vector) -> bool {
        let ray = Ray::new(point, ASKEW);
        let near =
            self.prepared.triangles.along(self.inverse.transform_point3(point), self.inverse.transform_vector3(ASKEW));
        let is_hit = |triangle: &&usize| Triangle::from(self.inner(**triangle)).intersects_local_ray(&ray, f64::MAX);
        self.mesh.is_closed && near.iter().filter(is_hit).count() % 2 == 1
    }

    fn clashes(&self, other: &Self, common: &Aabb, watch: &Watch) -> bool {
        let near = self.near(common);
        let is_in = |inner: &Self, outer: &Self| {
            let corner = (!inner.mesh.triangles.is_empty()).then(|| inner.inner(0)[0]);
            corner.is_some_and(|corner| common.loosened(DEPTH).contains_local_point(corner) && outer.contains(corner))
        };
        let crosses = |triangle: &usize| {
            let own = self.inner(*triangle);
            other
                .near(&around(own, 0.0))
                .into_iter()
                .map(|theirs| other.inner(theirs))
                .any(|theirs| pierces(own, theirs) || pierces(theirs, own))
        };
        is_in(self, other)
            || is_in(other, self)
            || near.iter().any(|triangle| watch.check().is_err() || crosses(triangle))
    }
}

/// Whether a side of one triangle passes through another.
fn pierces([a, b, c]: [Vector; 3], other: [Vector; 3]) -> bool {
    let (normal, triangle) =
        ((other[1] - other[0]).cross(other[2] - other[0]).normalize_or_zero(), Triangle::from(other));
    [(a, b), (b, c), (c, a)].into_iter().any(|(from, to)| {
        let [start, end] = [from, to].map(|point| normal.dot(point - other[0]));
        start.min(end) < -DEPTH / 100.0
            && start.max(end) > DEPTH / 100.0
            && triangle.intersects_local_ray(&Ray::new(from, to - from), 1.0)
    })
}

impl Collider {
    pub fn of(model: &Model) -> Self {
        let own: Vec<_> = model.meshes.iter().map(|mesh| around(mesh.positions.iter().copied(), 0.0)).collect();
        let bounds: Vec<_> =
            model.instances.iter().map(|body| moved(&own[body.mesh as usize], &body.transform)).collect();
        Self {
            bodies: BoxIndex::new(bounds.iter().copied()),
            meshes: model.meshes.iter().map(|mesh| Prepared::of(mesh)).collect(),
            inverses: model.instances.iter().map(|body| body.transform.inverse()).collect(),
            bounds,
        }
    }

    /// The first face that a ray meets. `model` is the one that this was made of.
    pub fn cast(&self, model: &Model, origin: Vector, direction: Vector) -> Option<Hit> {
        let hits = self.bodies.along(origin, direction).into_iter().flat_map(|body| {
            let (index, inverse) = (model.instances[body].mesh as usize, self.inverses[body]);
            let ray = Ray::new(inverse.transform_point3(origin), inverse.transform_vector3(direction));
            self.meshes[index].triangles.along(ray.origin, ray.dir).into_iter().filter_map(move |triangle| {
                let hit = Triangle::from(corners(&model.meshes[index], triangle)).cast_local_ray_and_get_normal(
                    &ray,
                    f64::MAX,
                    false,
                )?;
                Some(Hit {
                    distance: hit.time_of_impact,
                    body,
                    normal: (inverse.matrix3.transpose() * hit.normal).normalize_or_zero(),
                })
            })
        });
        hits.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// Whether another model, placed in this one's space, reaches into it. Once the time is up, all do.
    pub fn clashes(&self, model: &Model, other: (&Self, &Model), placement: &Affine, watch: &Watch) -> bool {
        let (collider, theirs) = other;
        let back = placement.inverse();
        theirs.instances.iter().enumerate().any(|(index, body)| {
            let (mesh, bounds) = (body.mesh as usize, moved(&collider.bounds[index], placement));
            let transform = *placement * body.transform;
            let inverse = collider.inverses[index] * back;
            let guest = Placed {
                mesh: &theirs.meshes[mesh],
                prepared: &collider.meshes[mesh],
                transform,
                inverse,
                inset: 0.63 * DEPTH,
            };
            self.bodies.meeting(&bounds).into_iter().any(|index| {
                let (mesh, transform) = (model.instances[index].mesh as usize, model.instances[index].transform);
                let host = Placed {
                    mesh: &model.meshes[mesh],
                    prepared: &self.meshes[mesh],
                    transform,
                    inverse: self.inverses[index],
                    inset: 0.37 * DEPTH,
                };
                let is_deep = |common: &Aabb| {
                    common.extents().min_element() > DEPTH / 2.0 || !host.mesh.is_closed || !guest.mesh.is_closed
                };
                watch.check().is_err()
                    || bounds
                        .intersection(&self.bounds[index])
                        .filter(is_deep)
                        .is_some_and(|common| host.clashes(&guest, &common, watch))
            })
        })
    }
}
