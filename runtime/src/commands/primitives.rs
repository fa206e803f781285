//! Bodies that are given vertex by vertex.

use transom_geometry::{
    Affine, DirectedEdge, EdgeStyle, FaceTexture, MaterialId, Polyhedron, PolyhedronEdge, PolyhedronFace, TextureFrame,
    Vector, Vector2, Visibility,
};

use super::Arguments;
use super::pictures::picture_material;
use super::wrapping::{PROJECTIONS, given_frame, split_wrap, within_draft};
use crate::Runtime;
use crate::fault::Outcome;
use crate::scene::primitives::{Family, Numbered};

const INVISIBLE: i64 = 1;
const CURVED: i64 = 2;
const SHADED_SHARP: i64 = 1 << 18;
const SURFACE_MODEL: i64 = 4;

/// The index of what an argument refers to, and whether it does so with a minus sign.
pub(super) fn signed_reference(
    runtime: &mut Runtime,
    arguments: &Arguments,
    index: usize,
    kind: Numbered,
) -> Outcome<(u32, bool)> {
    let number = arguments.integer(runtime, index)?;
    match runtime.draft().find(kind, number.unsigned_abs()) {
        Some(found) => Ok((found, number < 0)),
        None => {
            Err(arguments
                .fault(index, format_args!("is {} {}, which is not defined", kind.name(), number.unsigned_abs())))
        }
    }
}

pub(super) fn reference(runtime: &mut Runtime, arguments: &Arguments, index: usize, kind: Numbered) -> Outcome<u32> {
    match signed_reference(runtime, arguments, index, kind)? {
        (found, false) => Ok(found),
        _ => Err(arguments.fault(index, "is negative")),
    }
}

/// Lists of references, with zeros between them.
pub(super) fn reference_lists<T>(
    runtime: &mut Runtime,
    arguments: &Arguments,
    rows: impl Iterator<Item = usize>,
    kind: Numbered,
    item: impl Fn(u32, bool) -> T,
) -> Outcome<Vec<Vec<T>>> {
    let (mut lists, mut list) = (Vec::with_capacity(1), Vec::new());
    for row in rows {
        if arguments.integer(runtime, row)? != 0 {
            let (index, reversed) = signed_reference(runtime, arguments, row, kind)?;
            list.push(item(index, reversed));
        } else if !list.is_empty() {
            lists.push(std::mem::take(&mut list));
        }
    }
    lists.extend(Some(list).filter(|list| !list.is_empty()));
    Ok(lists)
}

/// Begins a primitive that takes so much memory, and gives the way from its coordinates to the draft's.
pub(super) fn begin(runtime: &mut Runtime, family: Family, bytes: usize) -> Outcome<Affine> {
    runtime.begin_primitive(family)?;
    let (current, meter) = (*runtime.scene.stack.current(), runtime.meter);
    let draft = runtime.draft();
    draft.reserve(bytes, meter)?;
    Ok(draft.inward(&current))
}

/// Notes the cuts and the line of an edge or a face, for the body.
pub(super) fn note_site(runtime: &mut Runtime) {
    let (cuts, origin) = (runtime.scene.cuts.current, runtime.origin());
    let draft = runtime.draft();
    (draft.cuts, draft.origin) = (cuts, origin);
}

fn add_vertex(runtime: &mut Runtime, point: [f64; 3], coordinates: Option<Vector2>, is_hard: bool) -> Outcome {
    let bytes = 2 * size_of::<Vector>() + size_of_val(&coordinates);
    let point = begin(runtime, Family::Planar, bytes)?.transform_point3(point.into());
    let draft = runtime.draft();
    draft.polyhedron.vertices.push(point);
    draft.polyhedron.hard_points.extend(is_hard.then_some(point));
    draft.coordinates.push(coordinates);
    Ok(())
}

pub fn vertex(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let is_hard = arguments.integer_or(runtime, 3, 0)? != 0;
    add_vertex(runtime, arguments.numbers(0)?, None, is_hard)
}

pub fn textured_vertex(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    add_vertex(runtime, arguments.numbers(0)?, Some(arguments.numbers(3)?.into()), false)
}

pub fn vector(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let normal = Vector::from(arguments.numbers(0)?);
    let inward = begin(runtime, Family::Planar, size_of::<Vector>())?;
    let normal = if inward == Affine::IDENTITY { normal } else { inward.matrix3.inverse().transpose() * normal };
    runtime.draft().vectors.push(normal.normalize_or_zero());
    Ok(())
}

/// The neighbouring polygons are always found from the polygons' own lists.
pub fn edge(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    begin(runtime, Family::Planar, size_of::<PolyhedronEdge>() + 1)?;
    let vertices =
        [reference(runtime, arguments, 0, Numbered::Vertex)?, reference(runtime, arguments, 1, Numbered::Vertex)?];
    arguments.numbers::<2>(2)?;
    let status = arguments.integer(runtime, 4)?.max(0);
    if vertices[0] == vertices[1] {
        runtime.warn(|| "this EDGE ends at the vertex where it starts, and has no length".into());
    }
    let visibility = match (status & INVISIBLE, status & CURVED) {
        (0, 0) => Visibility::Visible,
        (0, _) => Visibility::Silhouette,
        _ => Visibility::Hidden,
    };
    let style = EdgeStyle { visibility, smooth: status & (CURVED | SHADED_SHARP) == CURVED };
    let color = runtime.scene.materials.edge_color(runtime.scene.attributes.pen);
    note_site(runtime);
    let draft = runtime.draft();
    draft.polyhedron.edges.push(PolyhedronEdge { vertices, style, color });
    draft.until_smooth.push(if status & (INVISIBLE | CURVED) == INVISIBLE { 2 } else { 0 });
    Ok(())
}

/// Turns the edges of a ring that are given the wrong way round. Tells whether each led to the next as it was.
fn chain(ring: &mut [DirectedEdge], polyhedron: &Polyhedron) -> bool {
    let ends = |side: DirectedEdge| {
        let [a, b] = polyhedron.edges[side.edge as usize].vertices.map(|vertex| polyhedron.vertices[vertex as usize]);
        if side.reversed { [b, a] } else { [a, b] }
    };
    let mut was_chained = true;
    for index in 0..ring.len() {
        let ([start, end], next) = (ends(ring[index]), ends(ring[(index + 1) % ring.len()]));
        was_chained &= end == next[0];
        ring[index].reversed ^= !next.contains(&end) && next.contains(&start);
    }
    was_chained
}

/// How a polygon's texture is given.
enum Mapping {
    Inherited,
    Frame(TextureFrame),
    /// Two coordinates follow each edge.
    Corners,
}

/// `n, vector, status` start at the argument `head`, and the edges at `first`.
fn add_polygon(
    runtime: &mut Runtime,
    arguments: &Arguments,
    [head, first]: [usize; 2],
    mapping: Mapping,
    material: MaterialId,
) -> Outcome {
    let bytes = size_of::<PolyhedronFace>() + size_of::<TextureFrame>() + arguments.len() * 4 * size_of::<Vector2>();
    begin(runtime, Family::Planar, bytes)?;
    let rows = arguments.rows(runtime, head, first, if matches!(mapping, Mapping::Corners) { 3 } else { 1 })?;
    let front = if arguments.integer(runtime, head + 1)? == 0 {
        Vector::ZERO
    } else {
        let (index, reversed) = signed_reference(runtime, arguments, head + 1, Numbered::Vector)?;
        runtime.draft().vectors[index as usize] * if reversed { -1.0 } else { 1.0 }
    };
    let status = arguments.integer(runtime, head + 2)?.max(0);
    let side = |edge, reversed| DirectedEdge { edge, reversed };
    let mut rings = reference_lists(runtime, arguments, rows.clone(), Numbered::Edge, side)?;
    if rings.is_empty() || status & INVISIBLE != 0 {
        return Ok(());
    }
    for ring in &mut rings {
        if ring.len() < 3 {
            runtime.warn(|| "a contour of fewer than 3 edges encloses nothing, and is left out".into());
        } else if !chain(ring, &runtime.draft().polyhedron) {
            runtime.warn(|| "the edges of this polygon do not each start where the last ends; they are joined".into());
        }
    }
    let texture = match mapping {
        Mapping::Inherited => FaceTexture::Inherited,
        Mapping::Frame(frame) => FaceTexture::Frame(Box::new(within_draft(runtime, frame))),
        Mapping::Corners => {
            let mut coordinates = Vec::new();
            for row in rows {
                if arguments.integer(runtime, row)? != 0 {
                    coordinates.push(arguments.numbers(row + 1)?.into());
                }
            }
            FaceTexture::Corners(coordinates)
        }
    };
    note_site(runtime);
    let draft = runtime.draft();
    for side in rings.iter().flatten().filter(|_| status & CURVED != 0) {
        let missing = &mut draft.until_smooth[side.edge as usize];
        draft.polyhedron.edges[side.edge as usize].style.smooth |= *missing == 1;
        *missing = missing.saturating_sub(1);
    }
    draft.material = Some(material);
    draft.polyhedron.faces.push(PolyhedronFace { rings, material, front, texture });
    Ok(())
}

pub fn polygon(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    wrapped_polygon(runtime, arguments, 3, [0, 0])
}

pub fn polygon_2(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let wrap = split_wrap(arguments.integer(runtime, 3)?);
    wrapped_polygon(runtime, arguments, 4, wrap)
}

pub fn polygon_3(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let wrap = [arguments.integer(runtime, 3)?, arguments.integer(runtime, 4)?];
    wrapped_polygon(runtime, arguments, 5, wrap)
}

fn wrapped_polygon(runtime: &mut Runtime, arguments: &Arguments, rest: usize, [method, flags]: [i64; 2]) -> Outcome {
    let (first, mapping) = match (method, flags) {
        (0, _) if flags & PROJECTIONS == 0 => (rest, Mapping::Inherited),
        (0, _) => (rest, Mapping::Corners),
        _ => (
            rest + 12,
            given_frame(runtime, arguments, rest, [method, flags])?.map_or(Mapping::Inherited, Mapping::Frame),
        ),
    };
    let material = runtime.scene.finish().material;
    add_polygon(runtime, arguments, [0, first], mapping, material)
}

pub fn picture_polygon(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (material, local) = picture_material(runtime, arguments)?;
    let frame = TextureFrame { frame: *runtime.scene.stack.current() * local.frame, ..local };
    add_polygon(runtime, arguments, [4, 7], Mapping::Frame(frame), material)
}

pub fn base(runtime: &mut Runtime, _: &Arguments) -> Outcome {
    runtime.draft().restart_numbering();
    Ok(())
}

/// Whether the body closes is always found from its polygons, and a mesh has no place for the bits about shadows.
pub fn body(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let status = arguments.integer(runtime, 0)?.max(0);
    runtime.end_body(Family::Planar, status & SURFACE_MODEL != 0)
}
