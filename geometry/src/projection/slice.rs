//! Cutting a placed mesh at two heights.

use rustc_hash::FxHashMap;
use transom_limits::Meter;

use crate::body::{Body, Corner};
use crate::clip::{Clipped, clip};
use crate::style::Stroke;
use crate::{Affine, BodyKind, CutStyle, EdgeKind, EdgeStyle, Error, Finish, Mesh, Vector};

/// Each triangle is a face.
fn body_of(mesh: &Mesh, transform: &Affine) -> Body {
    let finish = Finish {
        material: mesh.triangles.first().map(|triangle| triangle.material).unwrap_or_default(),
        color: mesh.edges.first().map(|edge| edge.color).unwrap_or_default(),
        kind: if mesh.is_closed { BodyKind::Solid } else { BodyKind::Surface },
    };
    let mut body =
        Body::with_points(mesh.positions.iter().map(|point| transform.transform_point3(*point)).collect(), finish);
    let (mut strokes, key) = (FxHashMap::default(), |[a, b]: [u32; 2]| [a.min(b), a.max(b)]);
    for edge in &mesh.edges {
        let style = if edge.kind == EdgeKind::Crease { EdgeStyle::SHARP } else { EdgeStyle::SMOOTH };
        match edge.kind {
            EdgeKind::Wire => body.add_wire(edge.vertices, edge.color),
            _ => drop(strokes.insert(key(edge.vertices), Stroke { style, color: edge.color })),
        }
    }
    let (hidden, is_mirrored) = (body.corner(0, EdgeStyle::HIDDEN).stroke, transform.matrix3.determinant() < 0.0);
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.vertices;
        let sides = if is_mirrored { [[a, c], [c, b], [b, a]] } else { [[a, b], [b, c], [c, a]] };
        let corner = |side: [u32; 2]| Corner { vertex: side[0], stroke: *strokes.get(&key(side)).unwrap_or(&hidden) };
        body.add_face([sides.map(corner)], triangle.material.into());
    }
    body
}

/// What lies between the heights, in the model's space. A solid is closed again where it was cut.
pub(super) fn between(
    mesh: &Mesh,
    transform: &Affine,
    [low, high]: [f64; 2],
    tolerance: f64,
    meter: &Meter,
) -> Result<Mesh, Error> {
    let mut body = body_of(mesh, transform);
    for (height, sense) in [(low, -1.0), (high, 1.0)].into_iter().filter(|(height, _)| height.is_finite()) {
        match clip(
            &body,
            |point| (point.z - height) * sense,
            Vector::Z * sense,
            tolerance,
            &CutStyle::default(),
            meter,
        )? {
            Clipped::Unchanged => {}
            Clipped::Removed => return Ok(Mesh::default()),
            Clipped::Cut(kept) => body = kept,
        }
    }
    Ok(body.to_mesh(None, meter)?)
}
