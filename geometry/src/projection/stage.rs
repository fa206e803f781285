//! The model in the space of the view: the triangles that can hide, and the edges that can show.

use transom_limits::Meter;

use super::{Projection, slice};
use crate::box_index::around;
use crate::memory::afford;
use crate::{Affine, Color, EdgeKind, Error, MaterialId, Mesh, Model, Vector, tolerance};

/// A triangle is seen edge-on if its unit normal leans less than this towards the eye.
const EDGE_ON: f64 = 1e-9;

pub(super) struct Facet {
    /// Counter-clockwise as they are seen.
    pub corners: [Vector; 3],
    pub material: MaterialId,
    pub slice: usize,
    pub is_cut: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub ends: [Vector; 2],
    pub color: Color,
    pub slice: usize,
    pub is_cut: bool,
}

pub(super) struct Stage {
    pub facets: Vec<Facet>,
    pub edges: Vec<Edge>,
    pub tolerance: f64,
}

impl Facet {
    /// Towards the eye, and as long as twice its area.
    pub fn normal(&self) -> Vector {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a)
    }
}

impl Stage {
    pub fn new(model: &Model, projection: &Projection, meter: &Meter) -> Result<Self, Error> {
        let tolerance = model.bounds().map_or(0.0, |bounds| tolerance::within(&bounds)).max(1e-15);
        let mut stage = Self { facets: Vec::new(), edges: Vec::new(), tolerance };
        for instance in &model.instances {
            let (mesh, transform) = (&model.meshes[instance.mesh as usize], &instance.transform);
            let own = around(mesh.positions.iter().map(|point| transform.transform_point3(*point)), 0.0);
            for (number, heights @ [low, high]) in projection.slices.iter().map(|slice| slice.heights).enumerate() {
                meter.check()?;
                let is_flat = own.maxs.z - own.mins.z <= tolerance;
                if own.maxs.z <= low + tolerance || own.mins.z >= high + if is_flat { tolerance } else { -tolerance } {
                    continue;
                } else if own.mins.z >= low - tolerance && own.maxs.z <= high + tolerance {
                    stage.add(mesh, transform, projection, number, [f64::NAN; 2]);
                } else {
                    let kept = slice::between(mesh, transform, heights, tolerance, meter)?;
                    // Of its two cuts, one that faces away is only where the slice ends.
                    let rise = projection.view.inverse().z_axis.z;
                    let [below, above] = [(low, rise < EDGE_ON), (high, rise > -EDGE_ON)];
                    let cuts = [below, above].map(|(height, shows)| if shows { height } else { f64::NAN });
                    stage.add(&kept, &Affine::IDENTITY, projection, number, cuts);
                    afford(meter, stage.facets.len(), 2 * size_of::<Facet>())?;
                }
            }
        }
        stage.drop_repeats();
        Ok(stage)
    }

    /// Of edges that lie right behind each other only the nearest can be seen, and each would look at all the others' faces.
    fn drop_repeats(&mut self) {
        let seen = |end: Vector| end.truncate().to_array().map(|part| (part / self.tolerance).round() as i64);
        let key = |edge: &Edge| (edge.slice, edge.is_cut, edge.ends.map(seen));
        self.edges.iter_mut().for_each(|edge| edge.ends.sort_by_key(|end| seen(*end)));
        self.edges.sort_unstable_by(|a, b| key(a).cmp(&key(b)).then(b.ends[0].z.total_cmp(&a.ends[0].z)));
        self.edges.dedup_by(|far, near| key(far) == key(near) && far.ends[1].z <= near.ends[1].z);
    }

    fn add(&mut self, mesh: &Mesh, transform: &Affine, projection: &Projection, slice: usize, cuts: [f64; 2]) {
        let (placed, tolerance) =
            (|vertex: u32| transform.transform_point3(mesh.positions[vertex as usize]), self.tolerance);
        let points: Vec<_> = (0..mesh.positions.len() as u32).map(|vertex| projection.view * placed(vertex)).collect();
        let is_cut = |vertices: &[u32]| {
            let (height, earlier) = (placed(vertices[0]).z, projection.cut_heights);
            let nearest = earlier.get(earlier.partition_point(|cut| *cut < height - tolerance));
            let is_at = |cut: &f64| vertices.iter().all(|vertex| (placed(*vertex).z - cut).abs() <= tolerance);
            cuts.iter().chain(nearest).any(is_at)
        };
        let front = if transform.matrix3.determinant() < 0.0 { -1 } else { 1 };
        let mut senses = Vec::with_capacity(mesh.triangles.len());
        for triangle in &mesh.triangles {
            let (corners, material) = (triangle.vertices.map(|vertex| points[vertex as usize]), triangle.material);
            let mut facet = Facet { corners, material, slice, is_cut: is_cut(&triangle.vertices) };
            let lean = facet.normal().normalize_or_zero().z;
            let sense = i8::from(lean > EDGE_ON) - i8::from(lean < -EDGE_ON);
            senses.push(sense);
            if sense < 0 {
                facet.corners.reverse();
            }
            // The back of a solid lies behind its front.
            if (sense == front || sense != 0 && !mesh.is_closed) && !(projection.is_clear)(material) {
                self.facets.push(facet);
            }
        }
        for edge in &mesh.edges {
            let ends = edge.vertices.map(|vertex| points[vertex as usize]);
            let is_smooth = matches!(edge.kind, EdgeKind::Silhouette { triangles: [a, b] } if senses[a as usize] == senses[b as usize]);
            if !is_smooth && (ends[1] - ends[0]).truncate().length() > tolerance {
                self.edges.push(Edge { ends, color: edge.color, slice, is_cut: is_cut(&edge.vertices) });
            }
        }
    }
}
