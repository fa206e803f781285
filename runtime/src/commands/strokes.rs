//! The lines and curves of a drawing.

use transom_frontend::builtins::Builtin;
use transom_geometry::drawing::{Bounds, EllipticArc, Knot, Path, Role, smooth};
use transom_geometry::{Vector2, angle};

use super::Arguments;
use crate::Runtime;
use crate::fault::Outcome;
use crate::scene::{Level, Pens};

const CLOSED: i64 = 1;
const SMOOTHED: i64 = 2;

fn stroke(runtime: &mut Runtime, arguments: &Arguments, path: Path) -> Outcome {
    let is_wall = matches!(arguments.builtin, Builtin::WallLine2D | Builtin::WallArc2D);
    let pens = if is_wall { Pens { role: Role::Wall, ..runtime.pens() } } else { runtime.pens() };
    runtime.stroke(path, pens, Level::Lines)
}

pub fn line(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    stroke(runtime, arguments, Path::polyline([arguments.numbers(0)?, arguments.numbers(2)?].map(Vector2::from)))
}

pub fn rectangle(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let corners = Bounds { min: arguments.numbers(0)?.into(), max: arguments.numbers(2)?.into() }.corners();
    stroke(runtime, arguments, Path::polygon(&corners))
}

/// Counter-clockwise. Between angles that differ by whole turns it is a circle, and between equal ones a point.
pub fn arc(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let [x, y, radius, start, end] = arguments.numbers(0)?;
    let sweep = (end - start).rem_euclid(360.0);
    let is_whole = (end - start).abs() > 180.0 && sweep.min(360.0 - sweep) < 1e-9 || end - start > 360.0;
    let sweep = if is_whole {
        360.0
    } else if (end - start).abs() < 1e-9 {
        0.0
    } else {
        sweep
    };
    stroke(runtime, arguments, Path::arc(EllipticArc::circular(Vector2::new(x, y), radius.abs(), start % 360.0, sweep)))
}

pub fn circle(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let [x, y, radius] = arguments.numbers(0)?;
    stroke(runtime, arguments, Path::arc(EllipticArc::circular(Vector2::new(x, y), radius.abs(), 0.0, 360.0)))
}

pub fn spline(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (has_lengths, status) = (arguments.builtin == Builtin::Spline2DA, arguments.integer(runtime, 1)?);
    let knot = |row: usize| {
        let [x, y, degrees] = arguments.numbers(row)?;
        let lengths = has_lengths.then(|| arguments.numbers(row + 3)).transpose()?;
        Ok(Knot { point: Vector2::new(x, y), direction: angle::heading(degrees), lengths })
    };
    arguments.count(runtime, 0, 2)?;
    let mut knots =
        arguments.rows(runtime, 0, 2, if has_lengths { 5 } else { 3 })?.map(knot).collect::<Outcome<Vec<_>>>()?;
    // A closed spline may repeat its first point, with the handle by which it arrives.
    let (first, may_repeat) = (knots[0].point, status & CLOSED != 0 && knots.len() > 2);
    if let Some(Knot { lengths: Some([before, _]), .. }) = knots.pop_if(|last| may_repeat && last.point == first) {
        knots[0].lengths.iter_mut().filter(|own| own[0] == 0.0).for_each(|own| own[0] = before);
    }
    if status & SMOOTHED != 0 {
        smooth(&mut knots, status & CLOSED != 0);
    }
    stroke(runtime, arguments, Path::spline(&knots, status & CLOSED != 0))
}
