//! Aids for editing, which have no geometry.

use transom_frontend::builtins::Builtin;
use transom_geometry::{Matrix, Vector};

use super::Arguments;
use crate::fault::{Outcome, fail};
use crate::{Guides, Hotarc, Hotline, Hotspot, Runtime};

pub(super) fn finite(vector: Vector) -> Outcome<Vector> {
    if !vector.is_finite() {
        fail!("the transformations take it out of range");
    }
    Ok(vector)
}

fn point(runtime: &Runtime, point: [f64; 3]) -> Outcome<[f64; 3]> {
    finite(runtime.scene.stack.current().transform_point3(point.into())).map(Into::into)
}

/// The arguments from `first` on are those after the position.
fn add_hotspot(runtime: &mut Runtime, arguments: &Arguments, at: [f64; 3], first: usize) -> Outcome {
    let position = point(runtime, at)?;
    let (id, flags) = (arguments.integer_or(runtime, first, 0)?, arguments.integer_or(runtime, first + 2, 0)?);
    let texts = [1, 3, 4].map(|index| arguments.text(runtime, first + index).ok().filter(|text| !text.is_empty()));
    runtime.meter.reserve(2 * size_of::<Hotspot>() + texts.iter().flatten().map(|text| text.len()).sum::<usize>())?;
    let [parameter, shown, description] = texts.map(|text| text.map(str::to_owned));
    runtime.scene.guides.hotspots.push(Hotspot { position, id, parameter, flags, shown, description });
    Ok(())
}

fn add_hotline(runtime: &mut Runtime, [from, to]: [[f64; 3]; 2], id: i64) -> Outcome {
    let ends = [point(runtime, from)?, point(runtime, to)?];
    runtime.meter.reserve(2 * size_of::<Hotline>())?;
    runtime.scene.guides.hotlines.push(Hotline { ends, id });
    Ok(())
}

fn add_hotarc(runtime: &mut Runtime, Hotarc { center, axes, angles, id }: Hotarc) -> Outcome {
    let [x, y] = axes.map(|axis| finite(runtime.scene.stack.current().transform_vector3(axis.into())));
    let arc = Hotarc { center: point(runtime, center)?, axes: [x?.into(), y?.into()], angles, id };
    runtime.meter.reserve(2 * size_of::<Hotarc>())?;
    runtime.scene.guides.hotarcs.push(arc);
    Ok(())
}

pub fn hotspot(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    add_hotspot(runtime, arguments, arguments.numbers(0)?, 3)
}

pub fn hotspot_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    add_hotspot(runtime, arguments, [arguments.number(0)?, arguments.number(1)?, 0.0], 2)
}

pub fn hotline(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (ends, id) = ([arguments.numbers(0)?, arguments.numbers(3)?], arguments.integer_or(runtime, 6, 0)?);
    add_hotline(runtime, ends, id)
}

pub fn hotline_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let ([x1, y1, x2, y2], id) = (arguments.numbers(0)?, arguments.integer_or(runtime, 4, 0)?);
    add_hotline(runtime, [[x1, y1, 0.0], [x2, y2, 0.0]], id)
}

/// The arguments from `first` on are the radius, the angles and the id.
fn round_hotarc(runtime: &mut Runtime, arguments: &Arguments, center: [f64; 3], first: usize) -> Outcome {
    let ([radius, start, end], id) = (arguments.numbers(first)?, arguments.integer_or(runtime, first + 3, 0)?);
    add_hotarc(runtime, Hotarc { center, axes: [[radius, 0.0, 0.0], [0.0, radius, 0.0]], angles: [start, end], id })
}

pub fn hotarc(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    round_hotarc(runtime, arguments, [0.0; 3], 0)
}

pub fn hotarc_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    round_hotarc(runtime, arguments, [arguments.number(0)?, arguments.number(1)?, 0.0], 2)
}

/// Those of a projected model. Its hotspots edit nothing in the drawing.
pub(super) fn project(runtime: &mut Runtime, guides: &Guides, view: &Matrix, [spots, curves]: [bool; 2]) -> Outcome {
    let flat = |point: [f64; 3]| (*view * Vector::from(point)).with_z(0.0).to_array();
    // The kinds that only guide the editing, and those that are marked so, are hidden.
    let shows = |spot: &&Hotspot| spots && spot.flags & 128 == 0 && !matches!(spot.flags & 7, 3 | 6 | 7);
    for spot in guides.hotspots.iter().filter(shows) {
        let values = [crate::Value::number(spot.id as f64)];
        add_hotspot(runtime, &Arguments::made(Builtin::Hotspot2D, &values), flat(spot.position), 0)?;
    }
    for line in guides.hotlines.iter().filter(|_| curves) {
        add_hotline(runtime, line.ends.map(flat), line.id)?;
    }
    let mut arcs = guides.hotarcs.iter().filter(|_| curves);
    arcs.try_for_each(|arc| add_hotarc(runtime, Hotarc { center: flat(arc.center), axes: arc.axes.map(flat), ..*arc }))
}
