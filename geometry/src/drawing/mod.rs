//! Drawings in the plane: what a run hands to the writers of SVG, DXF and PNG.
//!
//! Lengths are the model's, in metres. Only the width of a pen is measured on paper.

mod hatch;
mod marks;
mod motif;
mod path;
mod region;
mod spline;
mod text;

use std::sync::Arc;

pub use self::hatch::{Hatch, HatchLine, Layout};
pub use self::marks::Marks;
pub use self::motif::Motif;
pub use self::path::{Arc as EllipticArc, Path, Segment};
pub use self::spline::{Knot, smooth};
pub(crate) use self::text::Tracer;
pub use self::text::{Span, Text};
use crate::{Affine, Affine2, Color, Error, Matrix2, Texture, Vector2, tolerance};

#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    /// From back to front.
    pub elements: Vec<Element>,
    /// The model is so many times as large as the paper.
    pub scale: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    Stroke(Stroke),
    Fill(Box<Fill>),
    Text(Box<Text>),
    Picture(Box<Picture>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ink {
    /// The caller's number for it.
    pub pen: u8,
    pub color: Color,
    /// Of a line, in millimetres on paper.
    pub width: f64,
}

/// What an element stands for. It does not change its look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    #[default]
    Generic,
    Inner,
    Contour,
    Cut,
    Cover,
    Wall,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub path: Path,
    pub ink: Ink,
    pub style: LineStyle,
    pub role: Role,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum LineStyle {
    #[default]
    Solid,
    /// Dashes and gaps in turn, of which there are as many. A dash of no length is a dot.
    Dashed(Arc<[f64]>),
    /// These show in place of the path.
    Symbols(Arc<Marks>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fill {
    /// A point is inside if an odd number of them go round it.
    pub rings: Vec<Path>,
    pub paint: Paint,
    pub ink: Ink,
    /// `None` is transparent.
    pub background: Option<Color>,
    pub role: Role,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Paint {
    /// The ink covers this share, from 0 to 1.
    Tint(f64),
    /// The lines, and the marks that they make within the rings: `None` if they are too many to draw.
    Hatch(Hatch, Option<Marks>),
    Marks(Marks),
    /// From the ink at x = 0 in this frame to the background at x = 1.
    Linear(Affine2),
    /// From the ink within a radius to the background at the frame's unit circle.
    Radial(Affine2, f64),
    /// One copy lies on the frame's unit square.
    Image(Affine2, Texture),
}

/// It lies on the frame's unit square.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub frame: Affine2,
    pub image: Arc<crate::Image>,
}

/// The least and the greatest corner. `min` lies beyond `max` while it holds nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Vector2,
    pub max: Vector2,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: Vector2::INFINITY, max: Vector2::NEG_INFINITY };

    pub fn of(points: impl IntoIterator<Item = Vector2>) -> Self {
        // A minimum would pass over a NaN, which the check of the range must see.
        let around = |point: Vector2| match point.is_nan() {
            true => Self { min: Vector2::NEG_INFINITY, max: Vector2::INFINITY },
            false => Self { min: point, max: point },
        };
        points.into_iter().map(around).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    pub fn size(&self) -> Vector2 {
        (self.max - self.min).max(Vector2::ZERO)
    }

    pub fn corners(&self) -> [Vector2; 4] {
        [self.min, Vector2::new(self.max.x, self.min.y), self.max, Vector2::new(self.min.x, self.max.y)]
    }

    /// The box around this one, transformed.
    pub fn moved(&self, transform: &Affine2) -> Self {
        if self.is_empty() { *self } else { Self::of(self.corners().map(|corner| transform.transform_point2(corner))) }
    }

    pub fn check_range(&self) -> Result<(), Error> {
        let corners = [self.min, self.max].into_iter().filter(|_| !self.is_empty());
        corners.map(|corner| corner.extend(0.0)).try_for_each(tolerance::check_point)
    }

    /// How far a chord may stray from a curve of this size.
    pub fn flatness(&self) -> f64 {
        (self.size().max_element() * 2e-5).max(1e-12)
    }
}

impl FromIterator<Bounds> for Bounds {
    fn from_iter<I: IntoIterator<Item = Self>>(boxes: I) -> Self {
        boxes.into_iter().fold(Self::EMPTY, |all, own| Self { min: all.min.min(own.min), max: all.max.max(own.max) })
    }
}

/// What a transformation does to the plan.
pub fn in_plan(transform: &Affine) -> Affine2 {
    let matrix = Matrix2::from_cols(transform.matrix3.x_axis.truncate(), transform.matrix3.y_axis.truncate());
    Affine2::from_mat2_translation(matrix, transform.translation.truncate())
}

impl Default for Drawing {
    fn default() -> Self {
        Self { elements: Vec::new(), scale: 100.0 }
    }
}

impl Drawing {
    /// Without the widths of the pens.
    pub fn bounds(&self) -> Bounds {
        self.bounds_at(&Affine2::IDENTITY)
    }

    pub fn bounds_at(&self, placement: &Affine2) -> Bounds {
        self.elements.iter().map(|element| element.bounds_at(placement)).collect()
    }

    /// `placement` keeps lengths, and may mirror.
    pub fn place(&mut self, placement: &Affine2) {
        self.elements.iter_mut().for_each(|element| element.place(placement));
    }

    pub fn heap_bytes(&self) -> usize {
        self.elements.iter().map(Element::bytes).sum()
    }
}

impl Element {
    pub fn bounds_at(&self, placement: &Affine2) -> Bounds {
        let unit = Bounds { min: Vector2::ZERO, max: Vector2::ONE };
        match self {
            Self::Stroke(Stroke { path, style: LineStyle::Symbols(marks), .. }) => {
                [path.bounds_at(placement), marks.bounds_at(placement)].into_iter().collect()
            }
            Self::Stroke(stroke) => stroke.path.bounds_at(placement),
            Self::Fill(fill) => fill.rings.iter().map(|ring| ring.bounds_at(placement)).collect(),
            Self::Text(text) => Bounds { max: text.size, ..unit }.moved(&(*placement * text.frame)),
            Self::Picture(picture) => unit.moved(&(*placement * picture.frame)),
        }
    }

    pub fn place(&mut self, placement: &Affine2) {
        match self {
            Self::Stroke(stroke) => {
                stroke.path.transform(placement);
                if let LineStyle::Symbols(marks) = &mut stroke.style {
                    Arc::make_mut(marks).transform(placement);
                }
            }
            Self::Fill(fill) => {
                fill.rings.iter_mut().for_each(|ring| ring.transform(placement));
                match &mut fill.paint {
                    Paint::Tint(_) => {}
                    Paint::Hatch(hatch, marks) => {
                        *hatch = hatch.transformed(placement);
                        marks.iter_mut().for_each(|marks| marks.transform(placement));
                    }
                    Paint::Marks(marks) => marks.transform(placement),
                    Paint::Linear(frame) | Paint::Radial(frame, _) | Paint::Image(frame, _) => {
                        *frame = *placement * *frame;
                    }
                }
            }
            Self::Text(text) => text.transform(placement),
            Self::Picture(picture) => picture.frame = *placement * picture.frame,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Stroke(Stroke { path, style: LineStyle::Symbols(marks), .. }) => path.bytes() + marks.bytes(),
                Self::Stroke(stroke) => stroke.path.bytes(),
                Self::Fill(fill) => {
                    let paint = match &fill.paint {
                        Paint::Hatch(hatch, marks) => hatch.bytes() + marks.as_ref().map_or(0, Marks::bytes),
                        Paint::Marks(marks) => marks.bytes(),
                        _ => 0,
                    };
                    size_of::<Fill>() + paint + fill.rings.iter().map(Path::bytes).sum::<usize>()
                }
                Self::Text(text) => size_of::<Text>() + text.spans.iter().map(Span::bytes).sum::<usize>(),
                Self::Picture(_) => size_of::<Picture>(),
            }
    }
}

impl Role {
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Generic => None,
            Self::Inner => Some("inner"),
            Self::Contour => Some("contour"),
            Self::Cut => Some("cut"),
            Self::Cover => Some("cover"),
            Self::Wall => Some("wall"),
        }
    }
}

impl LineStyle {
    /// Solid if there is no gap. An odd list ends with a dash, which runs on into the first.
    pub fn dashed(lengths: impl IntoIterator<Item = f64>) -> Self {
        let mut lengths: Vec<_> = lengths.into_iter().map(f64::abs).collect();
        lengths.resize(lengths.len().next_multiple_of(2), 0.0);
        let has_gap = lengths.iter().skip(1).step_by(2).any(|gap| *gap > 0.0);
        if has_gap && lengths.iter().sum::<f64>().is_normal() { Self::Dashed(lengths.into()) } else { Self::Solid }
    }
}
