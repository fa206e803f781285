//! Polylines with status codes.

use transom_geometry::{EdgeStyle, NodeStyle, Outline, Pen, Vector2};

use super::Arguments;
use crate::Runtime;
use crate::fault::Outcome;

/// A prism's status bits: 1 lower edge, 2 upright edge, 4 upper edge, 8 side, 64 the upright edge is on a curve.
pub(super) fn prism_style(status: i64) -> NodeStyle {
    let bit = |bit: i64| status & bit != 0;
    let upright = if bit(2) && bit(64) { EdgeStyle::SMOOTH } else { EdgeStyle::sharp_if(bit(2)) };
    let (lower, upper) = (EdgeStyle::sharp_if(bit(1)), EdgeStyle::sharp_if(bit(4)));
    NodeStyle { face: bit(8), lower, upper, upright, facets: upright, ..NodeStyle::default() }
}

/// Draws `rows`, which begin with x and y and have their status `status_column` further on.
///
/// `style` gets the start of a row and the bits below its arc code.
pub(super) fn outline(
    runtime: &mut Runtime,
    arguments: &Arguments,
    rows: impl Iterator<Item = usize>,
    status_column: usize,
    style: impl FnMut(&mut Runtime, usize, i64) -> Outcome<NodeStyle>,
) -> Outcome<Outline> {
    let mut pen = Pen::new(runtime.scene.attributes.resolution, runtime.meter);
    trace(&mut pen, runtime, arguments, rows, status_column, style).map(|()| pen.finish())
}

/// As [`outline`], with a pen of the caller's.
pub(super) fn trace(
    pen: &mut Pen,
    runtime: &mut Runtime,
    arguments: &Arguments,
    rows: impl Iterator<Item = usize>,
    status_column: usize,
    mut style: impl FnMut(&mut Runtime, usize, i64) -> Outcome<NodeStyle>,
) -> Outcome {
    for row in rows {
        let [x, y] = arguments.numbers(row)?;
        let (point, status) = (Vector2::new(x, y), arguments.integer(runtime, row + status_column)?);
        if status < 0 {
            pen.end_ring_at(point);
            continue;
        }
        let style = style(runtime, row, status % 100)?;
        match status / 100 {
            0 => pen.line_to(point, style),
            1 => pen.line_by(point, style),
            2 => pen.line_polar(x, y, style),
            3 => pen.line_tangent(x, style),
            6 => pen.start_at(point),
            7 => pen.close(),
            8 => pen.set_tangent(point),
            9 => pen.set_centre(point),
            10 => pen.tangent_arc_to(point, style)?,
            20 => pen.tangent_arc(x, y, style)?,
            30 => pen.centred_arc_to(point, style)?,
            40 if y.abs() == 360.0 && x != 0.0 => pen.circle(x, style)?,
            40 => pen.centred_arc(y, style)?,
            _ => return Err(arguments.fault(row + status_column, format_args!("is {status}, which is no status code"))),
        }
    }
    Ok(())
}

/// Rows of x and y, with every edge visible.
pub(super) fn plain_outline(arguments: &Arguments, rows: impl Iterator<Item = usize>) -> Outcome<Outline> {
    let points = rows.map(|row| arguments.numbers(row).map(Vector2::from)).collect::<Outcome<Vec<_>>>()?;
    Ok(Outline::polygon(points, NodeStyle::default()))
}
