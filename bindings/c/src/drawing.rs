//! What a 2D run gave.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::sync::OnceLock;

use engine::{Drawing, Polyline};

use crate::output::{found, transom_output};
use crate::status::{Outcome, guarded, misuse, need, transom_status, yielding};
use crate::values::c_string;

/// How far a segment may stray from its curve, in metres.
const TOLERANCE: f64 = 1e-4;

/// What has been made of a drawing for C to point into.
#[derive(Default)]
pub(crate) struct Drawn {
    svg: OnceLock<CString>,
    lines: OnceLock<Vec<Polyline>>,
}

#[repr(C)]
pub struct transom_drawing {
    pub elements: u64,
    /// All NaN if there is nothing.
    pub least: [f64; 2],
    pub greatest: [f64; 2],
    /// GLOB_SCALE.
    pub scale: f64,
}

/// One line or curve, within 0.1 mm. It points into the output.
#[repr(C)]
pub struct transom_polyline {
    /// x and y for each. A closed one ends with its first point.
    pub points: *const f64,
    pub point_count: usize,
    /// In millimetres on paper.
    pub width: f64,
    pub color: [u8; 3],
    pub pen: u8,
}

fn drawing(output: Option<&transom_output>) -> Outcome<&Drawing> {
    need(output)?.output.drawing().ok_or_else(|| misuse("only a 2D run that did not fail has a drawing"))
}

fn lines(output: Option<&transom_output>) -> Outcome<&[Polyline]> {
    let drawing = drawing(output)?;
    Ok(need(output)?.drawn.lines.get_or_init(|| drawing.lines(TOLERANCE).collect()))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_drawing(
    output: Option<&transom_output>,
    out: Option<&mut MaybeUninit<transom_drawing>>,
) -> transom_status {
    yielding(out, || {
        let drawing = drawing(output)?;
        let [left, bottom, right, top] = drawing.bounds().unwrap_or([f64::NAN; 4]);
        Ok(transom_drawing {
            elements: drawing.elements(),
            least: [left, bottom],
            greatest: [right, top],
            scale: drawing.scale(),
        })
    })
}

/// The drawing as the text of an SVG file.
#[unsafe(no_mangle)]
pub extern "C" fn transom_output_svg(
    output: Option<&transom_output>,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> transom_status {
    yielding(out, || {
        let drawing = drawing(output)?;
        Ok(need(output)?.drawn.svg.get_or_init(|| c_string(&drawing.to_svg())).as_ptr())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_line_count(output: Option<&transom_output>) -> usize {
    let mut count = 0;
    guarded(|| lines(output).map(|lines| count = lines.len()));
    count
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_line(
    output: Option<&transom_output>,
    index: usize,
    out: Option<&mut MaybeUninit<transom_polyline>>,
) -> transom_status {
    yielding(out, || {
        let &Polyline { ref points, pen, color, width, .. } = found(lines(output)?.get(index))?;
        Ok(transom_polyline { points: points.as_ptr().cast(), point_count: points.len(), width, color, pen })
    })
}
