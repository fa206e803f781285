//! Bodies that are bounded by trimmed NURBS surfaces. Their tolerances are not needed, as faces meet by their numbers.

use transom_geometry::{
    Affine, ControlPoint, EdgeStyle, Fineness, Knots, NurbsCurve, NurbsEdge, NurbsFace, NurbsSurface, NurbsTrim,
    NurbsVertex, Oriented, TrimPath, Vector, Visibility,
};

use super::Arguments;
use super::primitives::{begin, note_site, reference, reference_lists};
use super::wrapping::{given_frame, within_draft};
use crate::Runtime;
use crate::fault::{Outcome, fail};
use crate::scene::primitives::{Family, Numbered};

/// The sides of a circle at the smoothness 0, and at the automatic one of a half.
const FEWEST_SIDES: f64 = 6.0;
const USUAL_SIDES: u32 = 36;

/// No primitive takes more memory than a face, and three times its arguments.
fn begin_nurbs(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Affine> {
    begin(runtime, Family::Nurbs, size_of::<NurbsFace>() + 3 * size_of_val(arguments.values))
}

/// Notes what the body takes from its latest edge or face.
fn note_attributes(runtime: &mut Runtime) {
    note_site(runtime);
    let resolution = runtime.scene.attributes.resolution;
    runtime.draft().nurbs.fineness = Fineness { resolution, sides: [USUAL_SIDES, u32::MAX] };
}

/// A degree or a number of points, which the length of the list bounds.
fn count(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<usize> {
    match arguments.integer(runtime, index)? {
        count @ ..=0 => Err(arguments.fault(index, format_args!("is {count}, but must be above zero"))),
        count if count as usize > arguments.len() => {
            Err(arguments.fault(index, format_args!("is {count}, but there are only {} arguments", arguments.len())))
        }
        count => Ok(count as usize),
    }
}

/// The knots of `N` directions, and then control points of so many coordinates and a weight.
fn spline<const N: usize>(
    runtime: &mut Runtime,
    arguments: &Arguments,
    coordinates: usize,
    inward: &Affine,
) -> Outcome<([Knots; N], Vec<ControlPoint>)> {
    let (mut next, mut total, mut directions) = (2 * N, 1, Vec::new());
    for axis in 0..N {
        let (degree, points) = (count(runtime, arguments, axis)?, count(runtime, arguments, N + axis)?);
        let knots = next..next + degree + points + 1;
        (next, total) = (knots.end, total * points);
        directions.push(Knots::new(degree, knots.map(|index| arguments.number(index)).collect::<Outcome<_>>()?)?);
    }
    let point = |row: usize| {
        let mut position = Vector::ZERO;
        for axis in 0..coordinates {
            position[axis] = arguments.number(row + axis)?;
        }
        Ok(ControlPoint { position: inward.transform_point3(position), weight: arguments.number(row + coordinates)? })
    };
    let end = next + total * (coordinates + 1);
    let points = (next..end).step_by(coordinates + 1).map(point).collect::<Outcome<_>>()?;
    if arguments.len() > end {
        runtime.warn(|| {
            format!("{} needs {end} of its {} arguments, and skips the rest", arguments.builtin.name(), arguments.len())
        });
    }
    Ok((std::array::from_fn(|_| directions.remove(0)), points))
}

pub fn curve_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    begin_nurbs(runtime, arguments)?;
    let ([knots], points) = spline(runtime, arguments, 2, &Affine::IDENTITY)?;
    runtime.draft().nurbs.trim_curves.push(NurbsCurve::new(knots, points)?);
    Ok(())
}

pub fn curve_3d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let inward = begin_nurbs(runtime, arguments)?;
    let ([knots], points) = spline(runtime, arguments, 3, &inward)?;
    runtime.draft().nurbs.curves.push(NurbsCurve::new(knots, points)?);
    Ok(())
}

pub fn surface(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let inward = begin_nurbs(runtime, arguments)?;
    let (knots, points) = spline(runtime, arguments, 3, &inward)?;
    runtime.draft().nurbs.surfaces.push(NurbsSurface::new(knots, points)?);
    Ok(())
}

pub fn vertex(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let [x, y, z, hard, _tolerance] = arguments.numbers(0)?;
    let position = begin_nurbs(runtime, arguments)?.transform_point3(Vector::new(x, y, z));
    runtime.draft().nurbs.vertices.push(NurbsVertex { position, is_hard: hard != 0.0 });
    Ok(())
}

/// A curve and a range of it, from three arguments.
fn stretch(runtime: &mut Runtime, arguments: &Arguments, first: usize, kind: Numbered) -> Outcome<(u32, [f64; 2])> {
    let (curve, range) = (reference(runtime, arguments, first, kind)?, arguments.numbers::<2>(first + 1)?);
    if range[1] <= range[0] {
        return Err(arguments.fault(first + 2, "is not above the start of the range"));
    }
    let nurbs = &runtime.draft().nurbs;
    let curves = if matches!(kind, Numbered::Curve2D) { &nurbs.trim_curves } else { &nurbs.curves };
    let [start, end] = curves[curve as usize].knots().domain();
    let inside = range.map(|t| t.clamp(start, end));
    if (range[1] - range[0]) - (inside[1] - inside[0]) > 1e-6 * (end - start) {
        runtime.warn(|| format!("this range leaves its curve's domain, {start} to {end}, and is cut short"));
    }
    Ok((curve, inside))
}

pub fn edge(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    begin_nurbs(runtime, arguments)?;
    let vertices = if arguments.numbers(0)? == [0.0; 2] {
        None
    } else {
        let [start, end] = [0, 1].map(|index| reference(runtime, arguments, index, Numbered::NurbsVertex));
        Some([start?, end?])
    };
    let (curve, range) = stretch(runtime, arguments, 2, Numbered::Curve3D)?;
    let (status, _tolerance) = (arguments.integer(runtime, 5)?.max(0), arguments.number(6)?);
    let visibility = match status & 3 {
        0 => Visibility::Visible,
        1 => Visibility::Hidden,
        2 => Visibility::Silhouette,
        _ => return Err(arguments.fault(5, "makes the edge both invisible (1) and visible as a contour (2)")),
    };
    let (style, color) = (
        EdgeStyle { visibility, smooth: status & 4 != 0 },
        runtime.scene.materials.edge_color(runtime.scene.attributes.pen),
    );
    note_attributes(runtime);
    runtime.draft().nurbs.edges.push(NurbsEdge { vertices, curve, range, style, color });
    Ok(())
}

fn add_trim(runtime: &mut Runtime, arguments: &Arguments, kind: Numbered, path: fn(u32) -> TrimPath) -> Outcome {
    begin_nurbs(runtime, arguments)?;
    let along = path(reference(runtime, arguments, 0, kind)?);
    let ((curve, range), _tolerance) = (stretch(runtime, arguments, 1, Numbered::Curve2D)?, arguments.number(4)?);
    runtime.draft().nurbs.trims.push(NurbsTrim { along, curve, range });
    Ok(())
}

pub fn trim(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    add_trim(runtime, arguments, Numbered::NurbsEdge, TrimPath::Edge)
}

pub fn singular_trim(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    add_trim(runtime, arguments, Numbered::NurbsVertex, TrimPath::Pole)
}

/// The list whose length is the first argument, and which starts at `first`.
fn oriented_lists(
    runtime: &mut Runtime,
    arguments: &Arguments,
    first: usize,
    kind: Numbered,
) -> Outcome<Vec<Vec<Oriented>>> {
    let rows = arguments.rows(runtime, 0, first, 1)?;
    let lists = reference_lists(runtime, arguments, rows, kind, |index, reversed| Oriented { index, reversed })?;
    if lists.is_empty() {
        fail!("needs at least one {}", kind.name());
    }
    Ok(lists)
}

fn add_face(runtime: &mut Runtime, arguments: &Arguments, has_frame: bool) -> Outcome {
    begin_nurbs(runtime, arguments)?;
    let (surface, _tolerance) = (reference(runtime, arguments, 1, Numbered::Surface)?, arguments.number(2)?);
    let mut texture = None;
    if has_frame {
        let wrap = [arguments.integer(runtime, 3)?, arguments.integer(runtime, 4)?];
        texture = given_frame(runtime, arguments, 5, wrap)?.map(|frame| within_draft(runtime, frame));
    }
    let loops = oriented_lists(runtime, arguments, if has_frame { 17 } else { 3 }, Numbered::Trim)?;
    let finish = runtime.scene.finish();
    note_attributes(runtime);
    let draft = runtime.draft();
    draft.material = Some(finish.material);
    draft.nurbs.faces.push(NurbsFace { surface, loops, material: finish.material, color: finish.color, texture });
    Ok(())
}

pub fn face(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    add_face(runtime, arguments, false)
}

pub fn face_2(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    add_face(runtime, arguments, true)
}

pub fn lump(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    begin_nurbs(runtime, arguments)?;
    let shells = oriented_lists(runtime, arguments, 1, Numbered::Face)?;
    runtime.draft().nurbs.shells.extend(shells.into_iter().flatten());
    Ok(())
}

pub fn body(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let [_shadow, least, most] = arguments.numbers(0)?;
    if least <= most {
        let growth = f64::from(USUAL_SIDES) / FEWEST_SIDES;
        let sides =
            |smoothness: f64| (FEWEST_SIDES * libm::pow(growth, 2.0 * smoothness.clamp(0.0, 1.0))).round() as u32;
        let most = if most >= 1.0 { u32::MAX } else { sides(most) };
        runtime.draft().nurbs.fineness.sides = [sides(least).max(USUAL_SIDES).min(most), most];
    }
    runtime.end_body(Family::Nurbs, false)
}
