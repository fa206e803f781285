//! CUTPLANE and CUTEND.

use transom_geometry::{Blade, CutMaterial, CutStyle, Plane, Vector, angle};

use super::Arguments;
use crate::Runtime;
use crate::fault::{Outcome, fail};

pub(super) const BODY_ATTRIBUTES: i64 = 1;
const ORDINARY_FACES: i64 = 2;
const HIDDEN_EDGES: i64 = 4;
const TAKES_FLUSH: i64 = 256;
pub(super) const DEFAULT_STATUS: i64 = 3;

pub(super) fn turned(degrees: f64) -> Plane {
    let (sin, cos) = angle::sin_cos(degrees);
    Plane { point: Vector::ZERO, normal: Vector::new(0.0, -sin, cos) }
}

/// The plane that the first arguments describe, with its normal on the side that counts as above.
fn described(arguments: &Arguments) -> Outcome<Plane> {
    let intercepts = match arguments.len() {
        0 => return Ok(turned(0.0)),
        1 => return Ok(turned(arguments.number(0)?)),
        2 => arguments.numbers::<2>(0).map(|[x, y]| Vector::new(x, y, f64::INFINITY))?,
        _ => arguments.numbers(0)?.into(),
    };
    match intercepts.to_array().map(|intercept| intercept == 0.0) {
        [false, false, false] => {
            // Above is up, or for an upright plane, away from the origin.
            let normal = intercepts.recip() * intercepts.z.signum();
            Ok(Plane { point: Vector::X * intercepts.x, normal })
        }
        zeros if zeros.iter().filter(|is_zero| **is_zero).count() == 1 => {
            Ok(Plane { point: Vector::ZERO, normal: zeros.map(f64::from).into() })
        }
        _ => fail!("no plane has more than one intercept of zero"),
    }
}

pub(super) fn begin(runtime: &mut Runtime, mut plane: Plane, side: i64, status: i64) -> Outcome {
    plane.normal *= if side == 0 { 1.0 } else { -1.0 };
    let plane = plane.transformed(runtime.scene.stack.current());
    let is_level = plane.normal.truncate().length() < 1e-9 * plane.normal.z.abs();
    if runtime.scene.materials.is_for_drawing && status & ORDINARY_FACES == 0 && is_level {
        runtime.scene.plan.cut_heights.push(plane.point.z);
    }
    open(runtime, Blade::Plane { plane, takes_flush: status & TAKES_FLUSH != 0 }, status)
}

/// Begins a cut that lasts until its CUTEND.
pub(super) fn open(runtime: &mut Runtime, blade: Blade, status: i64) -> Outcome {
    let mut style = CutStyle { hide_edges: status & HIDDEN_EDGES != 0, ..CutStyle::default() };
    if status & BODY_ATTRIBUTES == 0 {
        let finish = runtime.scene.finish();
        (style.material, style.color) = (CutMaterial::Given(finish.material), Some(finish.color));
    }
    let scene = &mut runtime.scene;
    let outer = scene.cuts.current;
    scene.cuts.current = scene.graph.cut_with(outer, blade, style, runtime.meter)?;
    runtime.meter.reserve(2 * size_of_val(&(outer, runtime.frame.site)))?;
    scene.cuts.open.push((outer, runtime.frame.site));
    Ok(())
}

/// With five arguments Archicad ignores the side, and parts rely on that.
pub fn plane(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let side = if arguments.len() == 4 { arguments.integer(runtime, 3)? } else { 0 };
    let status = arguments.integer_or(runtime, 4, DEFAULT_STATUS)?;
    begin(runtime, described(arguments)?, side, status)
}

pub fn plane_2(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    if arguments.len() > 2 {
        return plane(runtime, arguments);
    }
    let status = arguments.integer_or(runtime, 1, DEFAULT_STATUS)?;
    begin(runtime, turned(arguments.number(0)?), 0, status)
}

pub fn plane_3(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (side, status) = (arguments.integer_or(runtime, 3, 0)?, arguments.integer_or(runtime, 4, DEFAULT_STATUS)?);
    begin(runtime, described(arguments)?, side, status)
}

pub fn end(runtime: &mut Runtime, _: &Arguments) -> Outcome {
    match runtime.scene.cuts.open.pop() {
        Some((outer, _)) => runtime.scene.cuts.current = outer,
        None => runtime.warn(|| "this CUTEND has no cut to end".into()),
    }
    Ok(())
}
