//! PROJECT2 and the DRAWING commands: the model, or another part's symbol, in a drawing.

use transom_frontend::builtins::Builtin;
use transom_geometry::drawing::{Path, Role};
use transom_geometry::projection::{Face, Faces, Line, Projection, Slice, Viewpoint};
use transom_geometry::{Color, Material, MaterialId, Matrix, Vector2, angle};
use transom_part::Fill;

use super::drafting::{fill_index, line_type_index};
use super::{Arguments, guides};
use crate::fault::Outcome;
use crate::scene::{Filling, Level, Pens};
use crate::{Finished, Runtime};

const SKIPPED: i64 = 0;
const WIREFRAME: i64 = 1;
const HIDDEN_LINES: i64 = 2;
const SHADED: i64 = 3;
const COVERING: i64 = 4;

const HATCHED: i64 = 16;
const OWN_ATTRIBUTES: i64 = 32;
const LOCAL_FILL: i64 = 64;
/// The bits above count only for the viewed part, or only for the cut one.
const ONLY: [i64; 2] = [2048, 4096];
const SLANTED: i64 = 8192;
const TRANSPARENT: i64 = 16384;

/// The bits for the viewed and for the cut part.
const FACES: [i64; 2] = [4, 1];
const EDGES: [i64; 2] = [8, 2];

/// What the script gives to the viewed or the cut part of a slice.
#[derive(Clone, Copy)]
struct Dress {
    fill: i32,
    filling: Filling,
    pens: Pens,
}

struct Style {
    heights: [f64; 2],
    method: i64,
    parts: i64,
    dresses: [Dress; 2],
}

impl Style {
    fn base(&self) -> i64 {
        self.method & 15
    }

    fn has(&self, bit: i64, is_cut: bool) -> bool {
        self.method & bit != 0 && self.method & ONLY[usize::from(!is_cut)] == 0
    }

    fn shows(&self, bits: [i64; 2], is_cut: bool) -> bool {
        self.parts & bits[usize::from(is_cut)] != 0
    }

    fn is_filled(&self) -> bool {
        matches!(self.base(), SHADED | COVERING)
    }

    fn is_dressed(&self, is_cut: bool) -> bool {
        self.is_filled() && self.has(OWN_ATTRIBUTES, is_cut)
    }

    fn role(&self, is_cut: bool, roles: [(i64, Role); 2]) -> Role {
        let found = roles.into_iter().find(|(bit, _)| self.has(OWN_ATTRIBUTES, is_cut) && self.has(*bit, is_cut));
        found.map_or(Role::Generic, |(_, role)| role)
    }

    fn faces(&self) -> Faces {
        let shown = [false, true].into_iter().filter(|is_cut| self.shows(FACES, *is_cut));
        let need = |is_cut| match self.base() {
            _ if self.is_dressed(is_cut) => Faces::Plain,
            SHADED => Faces::Shaded,
            HIDDEN_LINES | COVERING if self.has(HATCHED, is_cut) => Faces::Shaded,
            COVERING => Faces::Plain,
            _ => Faces::None,
        };
        shown.map(need).max().unwrap_or(Faces::None)
    }

    /// A slice that is not filled hides only itself.
    fn hides(&self, other: &Self) -> bool {
        match std::ptr::eq(self, other) {
            true => self.base() != WIREFRAME,
            false => self.base() == SHADED || self.base() == COVERING && other.base() != SHADED,
        }
    }
}

fn view(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Matrix> {
    let code = arguments.integer(runtime, 0)?;
    let viewpoint = match code.unsigned_abs() {
        3 => Viewpoint::Top,
        4 | 5 => Viewpoint::Side,
        6 => Viewpoint::Frontal,
        7 => Viewpoint::Isometric,
        8 => Viewpoint::Monometric,
        9 => Viewpoint::Dimetric,
        _ => {
            runtime.warn(|| format!("there is no projection {code}, so the top view is drawn"));
            return Ok(Viewpoint::Top.matrix(arguments.number(1)?, false));
        }
    };
    Ok(viewpoint.matrix(arguments.number(1)?, code < 0))
}

/// One that is not among `known` is that with hidden lines.
fn method(
    runtime: &mut Runtime,
    arguments: &Arguments,
    at: usize,
    known: std::ops::RangeInclusive<i64>,
) -> Outcome<i64> {
    let method = arguments.integer(runtime, at)?.max(0);
    Ok(if known.contains(&(method & 15)) { method } else { method & !15 | HIDDEN_LINES })
}

/// From the arguments `back_pen, ox, oy, angle`.
fn filling(runtime: &mut Runtime, arguments: &Arguments, at: usize, pen: i64) -> Outcome<Filling> {
    let figure = |offset| if at + offset < arguments.len() { arguments.number(at + offset) } else { Ok(0.0) };
    let (origin, axes) = (Vector2::new(figure(1)?, figure(2)?), angle::turn(figure(3)?).matrix2);
    Ok(Filling { pen, back_pen: arguments.integer_or(runtime, at, 0)?, origin, axes, ..Filling::default() })
}

pub fn project(runtime: &mut Runtime, all: &Arguments) -> Outcome {
    let arguments = &all.before_clause(0);
    let (view, method) = (view(runtime, arguments)?, method(runtime, arguments, 2, WIREFRAME..=SHADED)?);
    let has_parts = matches!(arguments.builtin, Builtin::Project2D3 | Builtin::Drawing3D3);
    let parts = if has_parts { arguments.integer(runtime, 3)? } else { 15 };
    let filling = filling(runtime, arguments, 3 + usize::from(has_parts), runtime.scene.attributes.pen.into())?;
    let dress = Dress { fill: runtime.scene.attributes.fill, filling, pens: runtime.pens() };
    let style = Style { heights: [f64::NEG_INFINITY, f64::INFINITY], method, parts, dresses: [dress; 2] };
    draw(runtime, all, view, &[style], method & TRANSPARENT != 0, parts >> 4)
}

/// The slices follow their planes: upwards, or downwards if the heights are given so.
pub fn project_slices(runtime: &mut Runtime, all: &Arguments) -> Outcome {
    let arguments = &all.before_clause(0);
    let (view, count) = (view(runtime, arguments)?, arguments.count(runtime, 4, 0)?);
    arguments.expect(runtime, count.saturating_mul(19).saturating_add(5 + 18))?;
    let mut heights = (5..5 + count).map(|index| arguments.number(index)).collect::<Outcome<Vec<_>>>()?;
    let goes_down = heights.first() > heights.last();
    heights.extend([f64::NEG_INFINITY, f64::INFINITY]);
    heights.sort_by(f64::total_cmp);
    let mut styles = Vec::new();
    for (number, heights) in heights.array_windows().copied().enumerate() {
        let at = 5 + count + 18 * if goes_down { count - number } else { number };
        let (method, parts) =
            (method(runtime, arguments, at, SKIPPED..=COVERING)?, arguments.integer(runtime, at + 1)?);
        if method & 15 == SKIPPED {
            continue;
        }
        let mut dress = |at: usize| -> Outcome<Dress> {
            let (fill_pen, pen) = (arguments.integer(runtime, at + 1)?, arguments.integer(runtime, at + 6)?);
            let pen = runtime.scene.materials.pen(pen).unwrap_or(runtime.scene.attributes.pen);
            let pens = Pens { pen, line_type: line_type_index(runtime, arguments, at + 7)?, role: Role::Generic };
            Ok(Dress {
                fill: fill_index(runtime, arguments, at)?,
                filling: filling(runtime, arguments, at + 2, fill_pen)?,
                pens,
            })
        };
        styles.push(Style { heights, method, parts, dresses: [dress(at + 10)?, dress(at + 2)?] });
    }
    let (is_transparent, guides) = (arguments.number(2)? > 0.0, arguments.integer(runtime, 3)?);
    draw(runtime, all, view, &styles, is_transparent, guides)
}

fn draw(
    runtime: &mut Runtime,
    arguments: &Arguments,
    view: Matrix,
    styles: &[Style],
    is_transparent: bool,
    guides: i64,
) -> Outcome {
    let (changes, room) = (arguments.parameters(runtime)?, runtime.meter.available());
    let is_listed = matches!(arguments.builtin, Builtin::Drawing3D | Builtin::Drawing3D2 | Builtin::Drawing3D3);
    let Some(Finished { model: Some(model), guides: own_guides, hatchings, cut_heights, .. }) =
        runtime.model_for_drawing(is_listed, changes)?
    else {
        return Ok(());
    };
    runtime.meter.reserve(styles.len().saturating_mul(styles.len()))?;
    let slice = |style: &Style| Slice {
        heights: style.heights,
        hidden_by: styles.iter().map(|other| other.hides(style)).collect(),
        edges: [false, true].map(|is_cut| style.shows(EDGES, is_cut)),
        faces: style.faces(),
    };
    let is_hatched = styles.iter().any(|style| style.method & HATCHED != 0);
    let projection = Projection {
        view,
        slices: &styles.iter().map(slice).collect::<Vec<_>>(),
        cut_heights: &cut_heights,
        is_clear: &|MaterialId(id)| is_transparent && model.materials[id as usize].opacity < 0.5,
        is_patterned: &|MaterialId(id)| is_hatched && hatchings[id as usize].0 != Fill::Empty,
    };
    let mut seen: Vec<_> = styles.iter().zip(projection.of(&model, runtime.meter)?).collect();
    let materials = model.materials;
    drop((model.meshes, model.instances));
    runtime.meter.release(room.saturating_sub(runtime.meter.available()));
    if view.inverse().z_axis.z < 0.0 {
        seen.reverse();
    }
    for (style, seen) in seen {
        for face in seen.faces.into_iter().filter(|face| style.shows(FACES, face.is_cut)) {
            let id = face.material.0 as usize;
            draw_face(runtime, face, style, &materials[id], &hatchings[id])?;
        }
        let is_slice = arguments.builtin == Builtin::Project2D4;
        seen.lines.into_iter().try_for_each(|line| draw_line(runtime, line, style, is_slice))?;
    }
    guides::project(runtime, &own_guides, &view, [guides & 1 != 0, guides & 2 != 0])
}

/// A slice's own pens count with every method. The script's count only where it fills.
fn draw_line(runtime: &mut Runtime, Line { points, color, is_cut }: Line, style: &Style, is_slice: bool) -> Outcome {
    let mut pens = style.dresses[usize::from(is_cut)].pens;
    if !(style.is_dressed(is_cut) || is_slice && style.has(OWN_ATTRIBUTES, is_cut)) {
        (pens.pen, pens.line_type) = (color.0[0], 1);
    }
    pens.role = style.role(is_cut, [(128, Role::Inner), (256, Role::Contour)]);
    runtime.stroke(Path::polyline(points), pens, Level::Lines)
}

fn draw_face(runtime: &mut Runtime, face: Face, style: &Style, material: &Material, hatching: &(Fill, i64)) -> Outcome {
    let (rings, is_cut) = (face.rings.iter().map(|ring| Path::polygon(ring)).collect(), face.is_cut);
    let Dress { fill, mut filling, .. } = style.dresses[usize::from(is_cut)];
    if style.is_dressed(is_cut) {
        filling.is_local = style.has(LOCAL_FILL, is_cut) || is_cut && style.method & SLANTED != 0;
        filling.role = style.role(is_cut, [(512, Role::Cut), (1024, Role::Cover)]);
        return runtime.paint(rings, &runtime.fill(fill), &filling, None);
    }
    let fill = if style.has(HATCHED, is_cut) { &hatching.0 } else { &Fill::Empty };
    let tone = material.texture.as_ref().map_or(material.color, |texture| texture.image.mean_color());
    let ground = match style.base() {
        SHADED => Some(Color(tone.map(|part| (255.0 * part * (0.55 + 0.45 * face.light)).round() as u8))),
        COVERING => Some(Color([255; 3])),
        _ if *fill == Fill::Empty => return Ok(()),
        _ => None,
    };
    let filling = Filling { pen: hatching.1, axes: face.axes, is_local: true, has_vectors: true, ..Filling::default() };
    runtime.paint(rings, fill, &filling, ground)
}

/// DRAWING2.
pub fn listed_drawing(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    if arguments.integer_or(runtime, 0, 0)? != 0 {
        runtime.warn(|| "DRAWING2: a part has no label outside a project, so none is drawn".into());
        return Ok(());
    }
    let Some(drawing) = runtime.listed_drawing()? else {
        runtime.warn(|| "DRAWING2: no part is being listed, so nothing is drawn (--listed names one)".into());
        return Ok(());
    };
    let to_plan = runtime.to_plan();
    drawing.elements.into_iter().try_for_each(|mut element| {
        element.place(&to_plan);
        runtime.draw(element, Level::Lines)
    })
}
