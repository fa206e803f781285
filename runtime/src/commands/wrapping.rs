//! The frames in which textures are wrapped around bodies.

use transom_geometry::{Affine, Projection, TextureFrame, Vector};

use super::Arguments;
use super::primitives::signed_reference;
use crate::Runtime;
use crate::fault::Outcome;
use crate::scene::primitives::{Numbered, Wrapping};

/// The wrapping flags that ask for texture coordinates.
pub(super) const PROJECTIONS: i64 = 4 | 8 | 16;
/// The wrapping method that takes a NURBS surface's parameters.
const BY_PARAMETERS: i64 = 7;

/// The method and the flags that the older commands add up in one number.
pub(super) fn split_wrap(wrap: i64) -> [i64; 2] {
    [wrap & 7, if wrap >> 8 == 0 { 0 } else { PROJECTIONS }]
}

/// `None` for method 0, which leaves the texture as it is.
fn frame(runtime: &mut Runtime, [method, flags]: [i64; 2], [mut origin, x, y, z]: [Vector; 4]) -> Option<TextureFrame> {
    let projection = match method {
        0 => return None,
        3 | 5 => Projection::Cylinder,
        4 => Projection::Sphere,
        6 => Projection::Planar,
        _ => Projection::Box,
    };
    let axes = [x, y, z].map(|end| end - origin);
    for (bit, axis) in (5..).zip(axes.map(Vector::normalize_or_zero)) {
        if flags >> bit & 1 != 0 {
            origin -= axis * axis.dot(origin);
        }
    }
    let frame = Affine::from_cols(axes[0], axes[1], axes[2], origin);
    if !frame.is_finite() {
        runtime.warn(|| "this texture frame is out of range, and is not used".into());
        return None;
    }
    Some(TextureFrame { frame, projection })
}

/// The frame of four points, whose coordinates start at the argument `first`.
pub(super) fn given_frame(
    runtime: &mut Runtime,
    arguments: &Arguments,
    first: usize,
    wrap: [i64; 2],
) -> Outcome<Option<TextureFrame>> {
    let (numbers, current) = (arguments.numbers::<12>(first)?, runtime.scene.stack.current());
    let points = std::array::from_fn(|index| current.transform_point3(Vector::from_slice(&numbers[3 * index..])));
    Ok(frame(runtime, wrap, points))
}

pub(super) fn within_draft(runtime: &mut Runtime, outer: TextureFrame) -> TextureFrame {
    TextureFrame { frame: runtime.draft().inward(&outer.frame), ..outer }
}

/// Four vertex numbers start at `first`.
fn frame_of_vertices(runtime: &mut Runtime, arguments: &Arguments, first: usize, wrap: [i64; 2]) -> Outcome {
    if wrap[0] == 0 {
        return arguments.numbers::<4>(first).map(drop);
    }
    let mut points = [Vector::ZERO; 4];
    for (index, point) in (first..).zip(&mut points) {
        let (vertex, _) = signed_reference(runtime, arguments, index, Numbered::Vertex)?;
        let draft = runtime.draft();
        *point = draft.anchor.transform_point3(draft.polyhedron.vertices[vertex as usize]);
    }
    runtime.draft().wrapping = frame(runtime, wrap, points).map(Wrapping::Frame);
    Ok(())
}

pub fn texture_frame(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let wrap = split_wrap(arguments.integer(runtime, 0)?);
    frame_of_vertices(runtime, arguments, 1, wrap)
}

pub fn texture_frame_2(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let wrap = [arguments.integer(runtime, 0)? & 7, arguments.integer(runtime, 1)?];
    frame_of_vertices(runtime, arguments, 2, wrap)
}

pub fn texture_frame_3(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let wrap = [arguments.integer(runtime, 0)?, arguments.integer(runtime, 1)?];
    let frame = given_frame(runtime, arguments, 2, wrap)?.map(Wrapping::Frame);
    runtime.draft().wrapping = if wrap[0] == BY_PARAMETERS { Some(Wrapping::SurfaceParameters) } else { frame };
    Ok(())
}
