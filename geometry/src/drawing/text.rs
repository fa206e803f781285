//! Text that has been set in lines, and is still text.

use super::{Bounds, Ink, Path, Segment};
use crate::{Affine2, Layout, Typeface, Vector2};

/// The block lies from the frame's origin to `size`.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// It never mirrors.
    pub frame: Affine2,
    pub size: Vector2,
    /// How much the steps between letters are stretched.
    pub spacing: f64,
    pub spans: Vec<Span>,
}

/// Letters in one typeface on one baseline, at their natural distance. A tab or a stretched space is one by itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    /// Each with its glyph, and where it starts.
    pub letters: Vec<(char, u16, f64)>,
    /// Where the last one ends.
    pub end: f64,
    pub baseline: f64,
    /// Across and up, where a capital is 1 high.
    pub scale: Vector2,
    pub typeface: Typeface,
    pub ink: Ink,
}

impl Span {
    pub fn start(&self) -> f64 {
        self.letters.first().map_or(self.end, |letter| letter.2)
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.letters.iter().map(|letter| letter.0)
    }

    pub fn is_blank(&self) -> bool {
        self.characters().all(char::is_whitespace)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.letters[..]) + self.typeface.family.len()
    }
}

impl Text {
    /// `frame` places the upper left corner of the layout.
    pub fn new<T>(layout: &Layout<T>, frame: &Affine2, ink: impl Fn(&T) -> Ink) -> Self {
        let span = |marks: &[crate::Mark<T>]| {
            let (first, last) = (&marks[0], &marks[marks.len() - 1]);
            Span {
                letters: marks.iter().map(|mark| (mark.character, mark.glyph, mark.position.x)).collect(),
                end: last.end,
                baseline: first.position.y + layout.size.y,
                scale: first.scale,
                typeface: first.run.typeface.clone(),
                ink: ink(&first.run.tag),
            }
        };
        let spans = layout.spans().map(span).filter(|span| span.scale.x != 0.0 && span.scale.y != 0.0).collect();
        let mut text = Self {
            frame: Affine2::from_translation(Vector2::NEG_Y * layout.size.y),
            size: layout.size,
            spacing: layout.spacing_factor,
            spans,
        };
        text.transform(frame);
        text
    }

    /// A mirror moves the block and leaves its letters readable.
    pub(super) fn transform(&mut self, transform: &Affine2) {
        self.frame = *transform * self.frame;
        if self.frame.matrix2.determinant() < 0.0 {
            let ahead = self.frame.matrix2.x_axis;
            let reads_forward = if ahead.x.abs() > 1e-9 * ahead.y.abs() { ahead.x > 0.0 } else { ahead.y > 0.0 };
            let flip = if reads_forward { Vector2::Y } else { Vector2::X };
            self.frame *= Affine2::from_translation(flip * self.size) * Affine2::from_scale(1.0 - 2.0 * flip);
        }
    }

    /// From a letter's own space, in which a capital is 1 high, to the drawing.
    pub fn letter_frame(&self, span: &Span, x: f64) -> Affine2 {
        self.frame * Affine2::from_translation(Vector2::new(x, span.baseline)) * Affine2::from_scale(span.scale)
    }

    /// Its underlines and lines through, in the drawing.
    pub fn rules(&self, span: &Span) -> impl Iterator<Item = Path> {
        span.typeface.rules(Vector2::new(span.start(), span.baseline), span.end).map(|(corner, size)| {
            let corners = Bounds { min: corner, max: corner + size }.corners();
            Path::polygon(&corners.map(|corner| self.frame.transform_point2(corner)))
        })
    }

    /// Each letter and rule as rings in the drawing.
    pub fn outlines(&self) -> impl Iterator<Item = (Ink, Vec<Path>)> {
        self.spans.iter().flat_map(move |span| {
            let typesetter = span.typeface.font.typesetter();
            let letters = span.letters.iter().filter(|letter| !letter.0.is_whitespace()).map(move |&(_, glyph, x)| {
                let mut rings = Tracer(Vec::new());
                let frame = self.letter_frame(span, x)
                    * Affine2::from_scale(Vector2::splat(typesetter.trace(glyph, &mut rings)));
                rings.0.iter_mut().for_each(|ring| ring.transform(&frame));
                rings.0
            });
            letters.chain(self.rules(span).map(|rule| vec![rule])).map(|rings| (span.ink, rings))
        })
    }
}

/// Gathers a glyph's rings, in the font's units.
pub(crate) struct Tracer(pub Vec<Path>);

impl Tracer {
    fn add(&mut self, segment: impl FnOnce(Vector2) -> Segment, end: Vector2) {
        if let Some(ring) = self.0.last_mut() {
            ring.segments.push((segment(ring.end()), end));
        }
    }
}

fn point(x: f32, y: f32) -> Vector2 {
    Vector2::new(x.into(), y.into())
}

impl ttf_parser::OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.push(Path::at(point(x, y)));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(|_| Segment::Line, point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let end = point(x, y);
        self.add(|start| Segment::Cubic([start, end].map(|own| own.lerp(point(x1, y1), 2.0 / 3.0)).into()), end);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add(|_| Segment::Cubic([point(x1, y1), point(x2, y2)].into()), point(x, y));
    }

    fn close(&mut self) {
        self.0.last_mut().into_iter().for_each(Path::close);
    }
}
