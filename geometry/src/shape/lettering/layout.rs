//! Setting paragraphs in lines. All lengths are in one unit of the caller's.

use std::sync::Arc;

use transom_limits::Meter;

use super::Font;
use crate::memory::afford;
use crate::{Error, Vector2};

/// Superscripts and subscripts have this share of the size, and stand this share of it off the baseline.
const SCRIPT_SIZE: f64 = 0.65;
const SCRIPT_RISE: f64 = 0.45;
/// In capital heights: the thickness of a rule, and the height of an underline and of a line through.
const RULE: f64 = 0.07;
const UNDERLINE: f64 = -0.2;
const STRIKE: f64 = 0.35;
/// From here on, a character that the font does not have is taken to be a square, as those of East Asia are.
const FIRST_WIDE: char = '\u{2e80}';

#[derive(Clone, Debug, PartialEq)]
pub struct Typeface {
    pub font: Arc<Font>,
    /// What was asked for, to which `font` is the nearest.
    pub family: String,
    pub is_bold: bool,
    pub is_italic: bool,
    /// Of a capital.
    pub size: f64,
    pub is_underlined: bool,
    pub is_struck: bool,
    /// 1 for superscript, -1 for subscript, else 0.
    pub level: i8,
}

/// Text in one typeface, with something of the caller's that its marks refer back to.
#[derive(Clone, Debug)]
pub struct Run<T> {
    pub text: String,
    pub typeface: Typeface,
    pub tag: T,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alignment {
    #[default]
    Left,
    Centre,
    Right,
    Justified,
}

#[derive(Clone, Debug)]
pub struct Paragraph<T> {
    /// A line break in one starts a new paragraph like this one.
    pub runs: Vec<Run<T>>,
    pub alignment: Alignment,
    /// Of the first line, beyond the left indent.
    pub first_indent: f64,
    pub indents: [f64; 2],
    pub line_spacing: f64,
    pub tab_stops: Vec<f64>,
}

impl<T> Default for Paragraph<T> {
    fn default() -> Self {
        Self {
            runs: Vec::new(),
            alignment: Alignment::Left,
            first_indent: 0.0,
            indents: [0.0; 2],
            line_spacing: 1.0,
            tab_stops: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct TextBlock<T> {
    pub paragraphs: Vec<Arc<Paragraph<T>>>,
    /// Lines wrap at this width. With 0 the block is as wide as its longest line.
    pub width: f64,
    /// Stretches the letters.
    pub width_factor: f64,
    /// Stretches the steps between them.
    pub spacing_factor: f64,
    /// Between the tab stops that follow a paragraph's own.
    pub tab_width: f64,
}

/// A letter or a space: its glyph, scaled and then moved.
#[derive(Debug)]
pub struct Mark<'a, T> {
    pub run: &'a Run<T>,
    pub character: char,
    pub glyph: u16,
    pub position: Vector2,
    /// Where its step ends.
    pub end: f64,
    /// A line, a run, a tab or a stretched space ends before it.
    starts_span: bool,
    pub scale: Vector2,
}

/// The block's upper left corner is the origin, and y points up.
#[derive(Debug)]
pub struct Layout<'a, T> {
    pub marks: Vec<Mark<'a, T>>,
    pub size: Vector2,
    pub spacing_factor: f64,
    /// The first character that a font does not have, which shows as its box.
    pub missing: Option<char>,
}

struct Letter<'a, T> {
    run: &'a Run<T>,
    character: char,
    glyph: u16,
    advance: f64,
}

impl<T> Clone for Letter<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Letter<'_, T> {}

impl<T> Letter<'_, T> {
    /// A line may break after it.
    fn is_blank(&self) -> bool {
        matches!(self.character, ' ' | '\t')
    }
}

struct Line<'a, T> {
    paragraph: &'a Paragraph<T>,
    /// Each with where it starts and ends.
    letters: Vec<(Letter<'a, T>, [f64; 2])>,
    /// For the height of a line with no letters.
    typeface: &'a Typeface,
    end: f64,
    has_wrapped: bool,
}

impl Typeface {
    fn letter_size(&self) -> f64 {
        if self.level == 0 { self.size } else { self.size * SCRIPT_SIZE }
    }

    /// The lower left corner and the size of each line under or through a span.
    pub fn rules(&self, start: Vector2, end: f64) -> impl Iterator<Item = (Vector2, Vector2)> + use<> {
        let size = self.letter_size();
        let heights = [(self.is_underlined, UNDERLINE), (self.is_struck, STRIKE)].into_iter().filter(|rule| rule.0);
        heights.map(move |(_, height)| (start + Vector2::Y * height * size, Vector2::new(end - start.x, RULE * size)))
    }
}

impl<'a, T> Layout<'a, T> {
    /// The stretches of marks that follow each other at their natural distance, in one run.
    pub fn spans(&self) -> impl Iterator<Item = &[Mark<'a, T>]> {
        self.marks.chunk_by(|_, next| !next.starts_span)
    }
}

impl<T> TextBlock<T> {
    pub fn lay_out(&self, meter: &Meter) -> Result<Layout<'_, T>, Error> {
        let runs = || self.paragraphs.iter().flat_map(|paragraph| &paragraph.runs);
        let count =
            runs().try_fold(0, |count: usize, run| meter.check().map(|()| count.saturating_add(run.text.len() + 1)))?;
        afford(meter, count, 3 * size_of::<Mark<T>>() + 2 * size_of::<Line<T>>())?;
        let mut layout =
            Layout { marks: Vec::new(), size: Vector2::ZERO, spacing_factor: self.spacing_factor, missing: None };
        let mut lines = Vec::new();
        for paragraph in &self.paragraphs {
            let Some(first) = paragraph.runs.first() else { continue };
            for piece in self.letters(paragraph, &mut layout.missing).split(|letter| letter.character == '\n') {
                meter.check()?;
                self.wrap(paragraph, piece, &first.typeface, &mut lines);
            }
        }
        let longest = lines.iter().map(|line| line.end + line.paragraph.indents[1]).fold(0.0, f64::max);
        layout.size.x = if self.width > 0.0 { self.width } else { longest };
        lines.iter().for_each(|line| self.set(line, &mut layout));
        Ok(layout)
    }

    fn letters<'a>(&self, paragraph: &'a Paragraph<T>, missing: &mut Option<char>) -> Vec<Letter<'a, T>> {
        let mut letters = Vec::new();
        for run in &paragraph.runs {
            let typesetter = run.typeface.font.typesetter();
            let stretch = run.typeface.letter_size() * self.width_factor * self.spacing_factor;
            letters.extend(run.text.chars().filter(|character| *character != '\r').map(|character| {
                let glyph = typesetter.glyph(character);
                *missing = missing.or(Some(character).filter(|_| glyph.is_none() && !character.is_whitespace()));
                let is_square = glyph.is_none() && character >= FIRST_WIDE;
                let glyph = glyph.unwrap_or(0);
                let advance = if is_square { run.typeface.font.em } else { typesetter.advance(glyph) };
                Letter { run, character, glyph, advance: advance * stretch }
            }));
        }
        letters
    }

    fn next_tab_stop(&self, paragraph: &Paragraph<T>, x: f64) -> f64 {
        let own = paragraph.tab_stops.iter().copied().filter(|stop| *stop > x).reduce(f64::min);
        own.unwrap_or_else(|| ((x / self.tab_width + 1e-9).floor() + 1.0) * self.tab_width)
    }

    /// Breaks after the last space that fits, or inside a word that is longer than a line.
    fn wrap<'a>(
        &self,
        paragraph: &'a Paragraph<T>,
        mut rest: &[Letter<'a, T>],
        typeface: &'a Typeface,
        lines: &mut Vec<Line<'a, T>>,
    ) {
        let limit = if self.width > 0.0 { self.width - paragraph.indents[1] } else { f64::INFINITY };
        let mut start = paragraph.indents[0] + paragraph.first_indent;
        loop {
            let (mut letters, mut x) = (Vec::new(), start);
            for letter in rest {
                let end = if letter.character == '\t' { self.next_tab_stop(paragraph, x) } else { x + letter.advance };
                if end > limit && !letters.is_empty() && !letter.is_blank() {
                    let after_space = rest[..letters.len()].iter().rposition(Letter::is_blank).map(|space| space + 1);
                    letters.truncate(after_space.unwrap_or(letters.len()));
                    break;
                }
                letters.push((*letter, [x, end]));
                x = end;
            }
            rest = &rest[letters.len()..];
            while !rest.is_empty() && letters.pop_if(|(letter, _)| letter.is_blank()).is_some() {}
            let end = letters.last().map_or(start, |(_, [_, end])| *end);
            lines.push(Line { paragraph, letters, typeface, end, has_wrapped: !rest.is_empty() });
            if rest.is_empty() {
                return;
            }
            start = paragraph.indents[0];
        }
    }

    /// Adds a line below those that the layout has.
    fn set<'a>(&self, line: &Line<'a, T>, layout: &mut Layout<'a, T>) {
        let tallest = |metric: fn(&Font) -> f64| {
            let height = |typeface: &Typeface| metric(&typeface.font) * typeface.size;
            line.letters
                .iter()
                .map(|(letter, _)| height(&letter.run.typeface))
                .reduce(f64::max)
                .unwrap_or(height(line.typeface))
        };
        let (ascent, depth) = (tallest(|font| font.ascent), tallest(|font| font.descent + font.leading));
        let baseline = -layout.size.y - ascent;
        layout.size.y += (ascent + depth) * line.paragraph.line_spacing;
        let slack = layout.size.x - line.paragraph.indents[1] - line.end;
        let spaces = line.letters.iter().filter(|(letter, _)| letter.character == ' ').count();
        let (mut shift, widening) = match line.paragraph.alignment {
            Alignment::Centre => (slack / 2.0, 0.0),
            Alignment::Right => (slack, 0.0),
            Alignment::Justified if line.has_wrapped && spaces > 0 => (0.0, slack / spaces as f64),
            _ => (0.0, 0.0),
        };
        for letters in line.letters.chunk_by(|(a, _), (b, _)| std::ptr::eq(a.run, b.run)) {
            let run = letters[0].0.run;
            let scale = Vector2::new(self.width_factor, 1.0) * run.typeface.letter_size();
            let y = baseline + f64::from(run.typeface.level) * SCRIPT_RISE * run.typeface.size;
            let mut starts_span = true;
            for &(Letter { character, glyph, .. }, [x, end]) in letters {
                let position = Vector2::new(x + shift, y);
                shift += if character == ' ' { widening } else { 0.0 };
                // Each is a span of its own, so that a rule runs on under it.
                let is_stretched = character == '\t' || character == ' ' && widening != 0.0;
                starts_span |= is_stretched;
                layout.marks.push(Mark { run, character, glyph, position, end: end + shift, scale, starts_span });
                starts_span = is_stretched;
            }
        }
    }
}
