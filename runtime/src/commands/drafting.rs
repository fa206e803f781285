//! Choosing and defining fills and line types.

use transom_frontend::builtins::{Builtin, Keyword};
use transom_geometry::drawing::Role;
use transom_part::{Fill, HatchLine, LineType, SymbolCall, Table};

use super::{Arguments, pictures};
use crate::Runtime;
use crate::fault::Outcome;
use crate::scene::Scene;

/// The bytes of a bitmap for screens, which a drawing has no use for.
const BITMAP: usize = 8;
const MIRRORED: [i64; 2] = [1024, 2048];

type Defined<T> = fn(&mut Scene) -> &mut Table<T>;

fn define<T: PartialEq>(runtime: &mut Runtime, table: Defined<T>, name: &str, value: T, figures: usize) -> Outcome {
    if table(&mut runtime.scene).define(name, value) {
        runtime.meter.reserve(2 * name.len() + 4 * size_of::<T>() + 16 * figures)?;
    }
    Ok(())
}

/// Of an attribute that an argument gives by name or by index. An unknown name gets a stand-in of its own.
fn index_of<T: PartialEq>(
    runtime: &mut Runtime,
    arguments: &Arguments,
    at: usize,
    table: Defined<T>,
    listed: &Table<Option<T>>,
    stand_in: fn(&str) -> T,
) -> Outcome<i32> {
    if !arguments.is_string(at) {
        return Ok(arguments.integer(runtime, at)?.try_into().unwrap_or(0));
    }
    let name = arguments.text(runtime, at)?.to_owned();
    if let Some(index) = table(&mut runtime.scene).index(&name).or_else(|| listed.index(&name)) {
        return Ok(index);
    } else if name.is_empty() || runtime.options.project.is_complete {
        return Ok(0);
    }
    // No script can spell it, so IND still finds nothing.
    let name_of_stand_in = format!("\0{name}");
    define(runtime, table, &name_of_stand_in, stand_in(&name), 0)?;
    Ok(table(&mut runtime.scene).index(&name_of_stand_in).unwrap_or(0))
}

pub(super) fn fill_index(runtime: &mut Runtime, arguments: &Arguments, at: usize) -> Outcome<i32> {
    index_of(runtime, arguments, at, |scene| &mut scene.fills, runtime.listed_fills(), Runtime::fill_like)
}

pub(super) fn line_type_index(runtime: &mut Runtime, arguments: &Arguments, at: usize) -> Outcome<i32> {
    let listed = runtime.listed_line_types();
    index_of(runtime, arguments, at, |scene| &mut scene.line_types, listed, Runtime::line_type_like)
}

pub fn fill(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    fill_index(runtime, arguments, 0).map(|index| runtime.scene.attributes.fill = index)
}

pub fn line_type(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    line_type_index(runtime, arguments, 0).map(|index| runtime.scene.attributes.line_type = index)
}

pub fn line_property(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.scene.attributes.line_role = match arguments.integer(runtime, 0)? {
        1 => Role::Inner,
        2 => Role::Contour,
        _ => Role::Generic,
    };
    Ok(())
}

pub fn draw_index(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.scene.attributes.level = Some(10 * (arguments.number(0)? / 10.0).round().clamp(1.0, 5.0) as u8);
    Ok(())
}

fn symbol(runtime: &mut Runtime, arguments: &Arguments, at: usize) -> Outcome<SymbolCall> {
    Ok(SymbolCall { name: arguments.label(runtime, at)?, parameters: arguments.parameters(runtime)? })
}

/// A count at `at`, and then so many numbers. Returns where they end too.
fn counted(runtime: &mut Runtime, arguments: &Arguments, at: usize) -> Outcome<(Vec<f64>, usize)> {
    let end = arguments.count(runtime, at, 0)?.saturating_add(at + 1);
    Ok(((at + 1..end).map(|index| arguments.number(index)).collect::<Outcome<_>>()?, end))
}

/// The extended form has a second spacing, and a shift in each line.
fn hatch(runtime: &mut Runtime, arguments: &Arguments, first: usize, is_extended: bool) -> Outcome<Fill> {
    let extra = usize::from(is_extended);
    let (size, angle) =
        ([arguments.number(first)?, arguments.number(first + extra)?], arguments.number(first + extra + 1)?);
    let (mut lines, mut at) = (Vec::new(), first + extra + 3);
    for _ in 0..arguments.count(runtime, at - 1, 0)? {
        let (spacing, shift) = (arguments.number(at)?, if is_extended { arguments.number(at + 1)? } else { 0.0 });
        let [angle, x, y] = arguments.numbers(at + extra + 1)?;
        let (dashes, end) = counted(runtime, arguments, at + extra + 4)?;
        lines.push(HatchLine { angle, origin: [x, y], spacing, shift, dashes });
        at = end;
    }
    arguments.expect(runtime, at)?;
    Ok(if lines.is_empty() { Fill::Empty } else { Fill::Hatch { lines, size, angle, is_on_paper: false } })
}

pub fn define_fill(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let name = arguments.text(runtime, 0)?.to_owned();
    // The mask comes after an image's name in the reference, and before it in what Archicad writes.
    let is_mask = |at| usize::from(arguments.keyword(at) == Some(Keyword::FillTypesMask));
    let is_image = arguments.builtin == Builtin::DefineImageFill;
    let first = 1 + BITMAP + 2 * is_mask(1) + if is_image { 1 + 2 * is_mask(2) } else { 0 };
    let own = arguments.before_clause(first);
    let fill = match arguments.builtin {
        Builtin::DefineSolidFill => Fill::Solid,
        Builtin::DefineEmptyFill => Fill::Empty,
        Builtin::DefineLinearGradientFill => Fill::Linear,
        Builtin::DefineRadialGradientFill => Fill::Radial,
        Builtin::DefineTranslucentFill => Fill::Translucent((own.number(first)? / 100.0).clamp(0.0, 1.0)),
        Builtin::DefineSymbolFill => {
            let [x1, y1, x2, y2, angle, across, up] = own.numbers(first)?;
            own.text(runtime, first + 7)?;
            Fill::Symbol {
                symbol: symbol(runtime, arguments, first + 7)?,
                steps: [[x1, y1], [x2, y2]],
                size: [across, up],
                angle,
            }
        }
        Builtin::DefineImageFill => {
            let ([height, width, _, angle], mask) = (own.numbers(first)?, own.integer(runtime, first + 2)?);
            let (picture, size) = (
                pictures::source(runtime, arguments, 1 + 2 * is_mask(1))?,
                pictures::tile_size(runtime, [width, height]),
            );
            Fill::Image { picture, size, is_mirrored: MIRRORED.map(|bit| mask & bit != 0), angle }
        }
        builtin => hatch(runtime, &own, first, builtin == Builtin::DefineFillA)?,
    };
    define(runtime, |scene| &mut scene.fills, &name, fill, arguments.len())
}

pub fn define_line_type(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (name, size) = (arguments.text(runtime, 0)?.to_owned(), arguments.number(1)?);
    let line_type = if arguments.builtin == Builtin::DefineSymbolLine {
        arguments.text(runtime, 3)?;
        LineType::Symbol { gap: arguments.number(2)?, symbol: symbol(runtime, arguments, 3)?, size }
    } else {
        let own = arguments.before_clause(1);
        let lengths = own.rows(runtime, 2, 3, 1)?.map(|index| own.number(index).map(|length| length * size));
        LineType::Dashed(lengths.collect::<Outcome<_>>()?)
    };
    define(runtime, |scene| &mut scene.line_types, &name, line_type, arguments.len())
}
