//! Text styles, paragraphs, and text as bodies.

use std::sync::Arc;

use transom_geometry::drawing::{Element, Text};
use transom_geometry::{
    Affine, Affine2, Alignment, Glyph, Paragraph, Run, Shape, Site, TextBlock, Typeface, Vector, Vector2, angle,
};

use super::Arguments;
use crate::Runtime;
use crate::fault::{Outcome, fail};
use crate::scene::Level;
use crate::scene::lettering::{Block, Ink, OpenParagraph, Style};

const MILLIMETRE: f64 = 0.001;
const TAB_WIDTH: f64 = 0.0127;

const BOLD: i64 = 1;
const ITALIC: i64 = 2;
const UNDERLINE: i64 = 4;
const SUPERSCRIPT: i64 = 32;
const SUBSCRIPT: i64 = 64;
const STRIKETHROUGH: i64 = 128;

/// A string as it is, and a number with up to six decimals. The copy stays charged to the run.
fn text_of(runtime: &Runtime, arguments: &Arguments, index: usize) -> Outcome<String> {
    if !arguments.is_string(index) {
        let digits = format!("{:.6}", arguments.number(index)?);
        let digits = digits.trim_end_matches('0').trim_end_matches('.');
        return Ok(if digits == "-0" { "0" } else { digits }.to_owned());
    }
    runtime.heap.check_room(arguments.text(runtime, index)?.len() / 4)?;
    Ok(arguments.text(runtime, index)?.to_owned())
}

/// [`text_of`] for what is kept until the run ends.
fn kept_text(runtime: &Runtime, arguments: &Arguments, index: usize) -> Outcome<String> {
    let text = text_of(runtime, arguments, index)?;
    let family = runtime.scene.lettering.style(runtime.scene.attributes.style).family.len();
    runtime.meter.reserve(text.len() + family + 2 * size_of::<Run<Ink>>())?;
    Ok(text)
}

fn anchor(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<i64> {
    let anchor = arguments.integer(runtime, index)?;
    if !(1..=9).contains(&anchor) {
        runtime.warn(|| format!("anchors go from 1 to 9, so {anchor} is taken as 1"));
        return Ok(1);
    }
    Ok(anchor)
}

fn define(runtime: &mut Runtime, arguments: &Arguments, anchor: i64, face: usize) -> Outcome {
    let (name, family) = (text_of(runtime, arguments, 0)?, arguments.text(runtime, 1)?.to_owned());
    let bytes = 2 * (name.len() + size_of::<Style>()) + family.len();
    let style = Style { name, family, size: arguments.number(2)?, anchor, face: arguments.integer(runtime, face)? };
    if runtime.scene.lettering.define_style(style) {
        runtime.meter.reserve(bytes)?;
    }
    Ok(())
}

pub fn define_style(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let anchor = anchor(runtime, arguments, 3)?;
    define(runtime, arguments, anchor, 4)
}

pub fn define_style_2(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    define(runtime, arguments, 1, 3)
}

/// A style that an argument gives by name or by index. `None` for a name that is not defined.
pub(super) fn style_index(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<Option<i32>> {
    if !arguments.is_string(index) {
        return Ok(Some(arguments.integer(runtime, index)?.try_into().unwrap_or(0)));
    }
    Ok(Some(runtime.scene.lettering.style_index(arguments.text(runtime, index)?)).filter(|index| *index != 0))
}

pub fn style(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let index = style_index(runtime, arguments, 0)?;
    if index.is_none() {
        runtime.warn(|| "this style is not defined, so the default one is used".into());
    }
    runtime.scene.attributes.style = index.unwrap_or(0);
    Ok(())
}

pub(super) fn typeface(runtime: &Runtime, style: &Style) -> Typeface {
    let has = |bit: i64| style.face & bit != 0;
    Typeface {
        font: runtime.host.font(&style.family, has(BOLD), has(ITALIC)),
        family: style.family.clone(),
        is_bold: has(BOLD),
        is_italic: has(ITALIC),
        size: style.size.abs(),
        is_underlined: has(UNDERLINE),
        is_struck: has(STRIKETHROUGH),
        level: i8::from(has(SUPERSCRIPT)) - i8::from(has(SUBSCRIPT)),
    }
}

/// In the current style, pen and surface.
fn run(runtime: &Runtime, text: String) -> Run<Ink> {
    let attributes = &runtime.scene.attributes;
    let typeface = typeface(runtime, &runtime.scene.lettering.style(attributes.style));
    Run { text, typeface, tag: Ink { pen: attributes.pen, material: attributes.material } }
}

/// A string outside any text block, where the face's bits from 32 up have no effect.
fn plain_block(runtime: &Runtime, text: String) -> Block {
    let mut run = run(runtime, text);
    (run.typeface.level, run.typeface.is_struck) = (0, false);
    let paragraphs = vec![Arc::new(Paragraph { runs: vec![run], ..Paragraph::default() })];
    let text =
        TextBlock { paragraphs, width: 0.0, width_factor: 1.0, spacing_factor: 1.0, tab_width: TAB_WIDTH / MILLIMETRE };
    Block {
        text,
        anchor: runtime.scene.lettering.style(runtime.scene.attributes.style).anchor,
        angle: 0.0,
        unit: MILLIMETRE,
    }
}

/// STW, in millimetres.
pub fn width(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<f64> {
    let text = match arguments.text(runtime, 0) {
        Ok("") => String::new(),
        _ => text_of(runtime, arguments, 0)?,
    };
    Ok(plain_block(runtime, text).text.lay_out(runtime.meter)?.size.x)
}

fn place(runtime: &mut Runtime, block: &Block, at: Vector2, depth: f64) -> Outcome {
    let layout = block.text.lay_out(runtime.meter)?;
    if let Some(missing) = layout.missing {
        runtime.warn(|| format!("the font has no {missing:?}, which shows as a box"));
    }
    let corner = block.corner(layout.size);
    runtime.end_primitives()?;
    let site = runtime.site();
    let frame = site.transform * Affine::from_translation(at.extend(0.0)) * angle::rotation(Vector::Z, block.angle);
    let (outer, is_solid) = (runtime.scene.attributes, depth != 0.0);
    let letters = layout.marks.iter().filter(|mark| !mark.character.is_whitespace());
    let rules = layout.spans().flat_map(|span| {
        let rules = span[0].run.typeface.rules(span[0].position, span[span.len() - 1].end);
        rules.map(|(corner, size)| (span[0].run, None, corner, size))
    });
    let marks = letters.map(|mark| (mark.run, Some(mark.glyph), mark.position, mark.scale)).chain(rules);
    for (run, glyph, position, scale) in marks.filter(|(.., scale)| scale.x != 0.0 && scale.y != 0.0) {
        runtime.meter.check()?;
        let shape = match glyph {
            Some(id) => Glyph { font: run.typeface.font.clone(), id, is_solid }.into(),
            None => Shape::Block { size: Vector::new(1.0, 1.0, f64::from(u8::from(is_solid))) },
        };
        let scale = (scale * block.unit).extend(if is_solid { depth } else { block.unit });
        let own = Affine::from_translation(((corner + position) * block.unit).extend(0.0)) * Affine::from_scale(scale);
        (runtime.scene.attributes.pen, runtime.scene.attributes.material) = (run.tag.pen, run.tag.material);
        let finish = runtime.scene.finish();
        runtime.scene.attributes = outer;
        runtime.scene.graph.place(shape, finish, &Site { transform: frame * own, ..site }, runtime.meter)?;
    }
    Ok(())
}

pub fn text(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let ([depth, _], block) = (arguments.numbers(0)?, plain_block(runtime, text_of(runtime, arguments, 2)?));
    place(runtime, &block, Vector2::ZERO, depth)
}

fn named_block(runtime: &Runtime, arguments: &Arguments, index: usize) -> Outcome<Arc<Block>> {
    let name = text_of(runtime, arguments, index)?;
    let Some(block) = runtime.scene.lettering.blocks.get(&name) else { fail!("there is no text block {name:?}") };
    Ok(block.clone())
}

pub fn rich_text(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let ([x, y, depth, _], block) = (arguments.numbers(0)?, named_block(runtime, arguments, 4)?);
    place(runtime, &block, Vector2::new(x, y), depth)
}

/// A block in millimetres has that size on paper.
fn draw(runtime: &mut Runtime, block: &Block, at: Vector2) -> Outcome {
    let layout = block.text.lay_out(runtime.meter)?;
    if let Some(missing) = layout.missing {
        runtime.warn(|| format!("the font has no {missing:?}, so its width is a guess, and a PNG shows a box"));
    }
    let unit = if block.unit == MILLIMETRE { MILLIMETRE * runtime.scene.plan.scale } else { block.unit };
    let own = Affine2::from_scale(Vector2::splat(unit)) * Affine2::from_translation(block.corner(layout.size));
    let frame = runtime.to_plan() * Affine2::from_translation(at) * angle::turn(block.angle) * own;
    let text = Text::new(&layout, &frame, |ink| runtime.scene.materials.ink(ink.pen));
    let shows = !text.spans.is_empty() && frame.matrix2.determinant() != 0.0;
    if shows { runtime.draw(Element::Text(text.into()), Level::Text) } else { Ok(()) }
}

pub fn text_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (at, block) = (arguments.numbers(0)?, plain_block(runtime, text_of(runtime, arguments, 2)?));
    draw(runtime, &block, at.into())
}

pub fn rich_text_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (at, block) = (arguments.numbers(0)?, named_block(runtime, arguments, 2)?);
    draw(runtime, &block, at.into())
}

pub fn paragraph(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let alignment = match arguments.integer(runtime, 1)? {
        2 => Alignment::Centre,
        3 => Alignment::Right,
        4 => Alignment::Justified,
        _ => Alignment::Left,
    };
    let [first_indent, left, right, line_spacing] = arguments.numbers(2)?;
    runtime.meter.reserve(arguments.len() * size_of::<f64>())?;
    let tab_stops = (6..arguments.len()).map(|index| arguments.number(index)).collect::<Outcome<_>>()?;
    let paragraph =
        Paragraph { runs: Vec::new(), alignment, first_indent, indents: [left, right], line_spacing, tab_stops };
    let open =
        OpenParagraph { name: kept_text(runtime, arguments, 0)?, paragraph, attributes: runtime.scene.attributes };
    if let Some(earlier) = runtime.scene.lettering.open.replace(open) {
        fail!("the paragraph {:?} has no ENDPARAGRAPH", earlier.name);
    }
    Ok(())
}

pub fn paragraph_text(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let run = run(runtime, kept_text(runtime, arguments, 0)?);
    let Some(open) = &mut runtime.scene.lettering.open else { fail!("no PARAGRAPH is open") };
    open.paragraph.runs.push(run);
    Ok(())
}

pub fn end_paragraph(runtime: &mut Runtime, _: &Arguments) -> Outcome {
    let Some(open) = runtime.scene.lettering.open.take() else { fail!("no PARAGRAPH is open") };
    runtime.scene.attributes = open.attributes;
    runtime.scene.lettering.paragraphs.insert(open.name, Arc::new(open.paragraph));
    Ok(())
}

/// Each of `items` is a paragraph's name or else a text of its own.
fn define_block(runtime: &mut Runtime, arguments: &Arguments, items: impl Iterator<Item = usize>) -> Outcome {
    let paragraph = |index| {
        let text = kept_text(runtime, arguments, index)?;
        let defined = runtime.scene.lettering.paragraphs.get(&text).cloned();
        Ok(defined.unwrap_or_else(|| Arc::new(Paragraph { runs: vec![run(runtime, text)], ..Paragraph::default() })))
    };
    let paragraphs = items.map(paragraph).collect::<Outcome<_>>()?;
    let (width, [angle, width_factor, spacing_factor, is_fixed]) = (arguments.number(1)?, arguments.numbers(3)?);
    let unit = if is_fixed == 0.0 { 1.0 } else { MILLIMETRE };
    let text = TextBlock { paragraphs, width, width_factor, spacing_factor, tab_width: TAB_WIDTH / unit };
    let block = Block { text, anchor: anchor(runtime, arguments, 2)?, angle, unit };
    let name = kept_text(runtime, arguments, 0)?;
    runtime.scene.lettering.blocks.insert(name, Arc::new(block));
    Ok(())
}

pub fn text_block(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    define_block(runtime, arguments, 7..arguments.len())
}

pub fn counted_text_block(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let items = arguments.rows(runtime, 7, 8, 1)?;
    define_block(runtime, arguments, items)
}
