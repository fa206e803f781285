//! Lines, arcs and Bézier curves, end to end. Each stays what it is under any affine map.

use super::Bounds;
use crate::{Affine2, Matrix2, Vector2, angle};

/// One curve is never flattened into more chords.
const MAX_CHORDS: f64 = 1024.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub start: Vector2,
    /// Each with the point where it ends.
    pub segments: Vec<(Segment, Vector2)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Segment {
    Line,
    Arc(Box<Arc>),
    /// By its two inner control points.
    Cubic(Box<[Vector2; 2]>),
}

/// The points `centre + axes * (cos t, sin t)`, for `t` from `start` on through `sweep` degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub centre: Vector2,
    pub axes: Matrix2,
    pub start: f64,
    pub sweep: f64,
}

impl Arc {
    pub fn circular(centre: Vector2, radius: f64, start: f64, sweep: f64) -> Self {
        Self { centre, axes: Matrix2::IDENTITY * radius, start, sweep }
    }

    pub fn at(&self, degrees: f64) -> Vector2 {
        self.centre + self.axes * angle::heading(degrees)
    }

    pub fn is_whole(&self) -> bool {
        self.sweep.abs() >= 360.0 - 1e-9
    }

    /// The same curve with its first axis the major one, and the second a quarter turn counter-clockwise from it.
    /// A circle's first axis is along x.
    pub fn principal(&self) -> Self {
        let sense = if self.axes.determinant() < 0.0 { -1.0 } else { 1.0 };
        let (a, b) = (self.axes.x_axis, self.axes.y_axis * sense);
        let turn = match (b - a.perp()).length() <= 1e-12 * a.length() {
            true => -angle::atan2(a.y, a.x),
            false => angle::atan2(2.0 * a.dot(b), a.length_squared() - b.length_squared()) / 2.0,
        };
        let [major, minor] = [turn, turn + 90.0].map(|turn| Matrix2::from_cols(a, b) * angle::heading(turn));
        let axes = Matrix2::from_cols(major, minor);
        Self { axes, start: self.start * sense - turn, sweep: self.sweep * sense, ..*self }
    }

    /// Of a [`principal`](Self::principal) arc.
    pub fn radii(&self) -> [f64; 2] {
        [self.axes.x_axis.length(), self.axes.y_axis.length()]
    }

    /// Of a [`principal`](Self::principal) arc.
    pub fn is_circular(&self) -> bool {
        let [major, minor] = self.radii();
        major - minor <= 1e-9 * major
    }

    /// It is a point or a straight line, or as good as one.
    pub fn is_flat(&self) -> bool {
        let [major, minor] = self.principal().radii();
        minor <= 1e-6 * major || self.sweep.abs() < 1e-9
    }

    /// Equal parts of it that turn through no more than so many degrees.
    pub fn parts(&self, most: f64) -> impl Iterator<Item = Self> + use<> {
        let (arc, count) = (*self, (self.sweep.abs() / most - 1e-9).ceil().clamp(1.0, MAX_CHORDS));
        let sweep = arc.sweep / count;
        (0..count as u32).map(move |part| Self { start: arc.start + sweep * f64::from(part), sweep, ..arc })
    }

    pub fn end(&self) -> Vector2 {
        self.at(self.start + self.sweep)
    }

    fn transformed(&self, transform: &Affine2) -> Self {
        Self { centre: transform.transform_point2(self.centre), axes: transform.matrix2 * self.axes, ..*self }
    }

    /// Where it turns back along x or y.
    pub fn extremes(&self) -> impl Iterator<Item = Vector2> + use<> {
        let arc = *self;
        let turns = [0, 1].map(|axis| angle::atan2(arc.axes.y_axis[axis], arc.axes.x_axis[axis]));
        let is_passed = move |t: &f64| ((t - arc.start) * arc.sweep.signum()).rem_euclid(360.0) <= arc.sweep.abs();
        turns.into_iter().flat_map(|t| [t, t + 180.0]).filter(is_passed).map(move |t| arc.at(t))
    }
}

fn bezier([a, b, c, d]: [Vector2; 4], t: f64) -> Vector2 {
    let s = 1.0 - t;
    (a * s + b * (3.0 * t)) * (s * s) + (c * (3.0 * s) + d * t) * (t * t)
}

/// Where a Bézier curve turns back along x or y.
fn bezier_extremes(points @ [a, b, c, d]: [Vector2; 4]) -> impl Iterator<Item = Vector2> {
    let (square, linear, constant) = (d - a + 3.0 * (b - c), a - 2.0 * b + c, b - a);
    let roots = move |axis: usize| {
        let root = (linear[axis] * linear[axis] - square[axis] * constant[axis]).sqrt();
        let stable = -(linear[axis] + root.copysign(linear[axis]));
        [stable / square[axis], constant[axis] / stable]
    };
    (0..2).flat_map(roots).filter(|t| (0.0..1.0).contains(t)).map(move |t| bezier(points, t))
}

/// No format takes an arc that is flat, so it becomes lines.
fn straightened((segment, end): (Segment, Vector2)) -> Vec<(Segment, Vector2)> {
    let Segment::Arc(arc) = &segment else { return vec![(segment, end)] };
    if !arc.is_flat() {
        return vec![(segment, end)];
    }
    let arc = arc.principal();
    let (sense, sweep) = (arc.sweep.signum(), arc.sweep.abs());
    let first = (-arc.start * sense).rem_euclid(180.0);
    let tips = [first, first + 180.0].into_iter().filter(|turned| *turned > 0.0 && *turned < sweep);
    tips.map(|turned| arc.at(arc.start + turned * sense)).chain([end]).map(|point| (Segment::Line, point)).collect()
}

impl Path {
    pub fn at(start: Vector2) -> Self {
        Self { start, segments: Vec::new() }
    }

    pub fn polyline(points: impl IntoIterator<Item = Vector2>) -> Self {
        let mut points = points.into_iter();
        Self { start: points.next().unwrap_or_default(), segments: points.map(|end| (Segment::Line, end)).collect() }
    }

    pub fn polygon(points: &[Vector2]) -> Self {
        Self::polyline(points.iter().chain(points.first()).copied())
    }

    pub fn arc(arc: Arc) -> Self {
        let start = arc.at(arc.start);
        let end = if arc.is_whole() { start } else { arc.end() };
        Self { start, segments: vec![(Segment::Arc(arc.into()), end)] }
    }

    pub fn end(&self) -> Vector2 {
        self.segments.last().map_or(self.start, |(_, end)| *end)
    }

    pub fn is_closed(&self) -> bool {
        self.end() == self.start && !matches!(self.segments[..], [] | [(Segment::Line, _)])
    }

    pub fn close(&mut self) {
        if self.end() != self.start {
            self.segments.push((Segment::Line, self.start));
        }
    }

    /// Each segment between its ends.
    pub fn pieces(&self) -> impl Iterator<Item = (Vector2, &Segment, Vector2)> {
        let starts = std::iter::once(self.start).chain(self.segments.iter().map(|(_, end)| *end));
        starts.zip(&self.segments).map(|(start, (segment, end))| (start, segment, *end))
    }

    pub fn transform(&mut self, transform: &Affine2) {
        self.start = transform.transform_point2(self.start);
        for (segment, end) in &mut self.segments {
            *end = transform.transform_point2(*end);
            match segment {
                Segment::Line => {}
                Segment::Arc(arc) => **arc = arc.transformed(transform),
                Segment::Cubic(controls) => **controls = controls.map(|point| transform.transform_point2(point)),
            }
        }
        if self.segments.iter().any(|(segment, _)| matches!(segment, Segment::Arc(arc) if arc.is_flat())) {
            self.segments = std::mem::take(&mut self.segments).into_iter().flat_map(straightened).collect();
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds_at(&Affine2::IDENTITY)
    }

    pub fn bounds_at(&self, placement: &Affine2) -> Bounds {
        let place = |point| placement.transform_point2(point);
        let of_piece = |(start, segment, end): (_, &Segment, _)| match segment {
            Segment::Line => Bounds::of([place(end)]),
            Segment::Arc(arc) => Bounds::of(arc.transformed(placement).extremes().chain([place(end)])),
            Segment::Cubic(inner) => {
                let points = [start, inner[0], inner[1], end].map(place);
                let unsound = points.into_iter().filter(|point| !point.is_finite());
                Bounds::of(bezier_extremes(points).chain([points[3]]).chain(unsound))
            }
        };
        self.pieces().map(of_piece).chain([Bounds::of([place(self.start)])]).collect()
    }

    /// Points along it, with chords that stray by no more than `flatness`.
    pub fn flattened(&self, flatness: f64) -> impl Iterator<Item = Vector2> {
        self.flattened_within(flatness, usize::MAX)
    }

    /// With at most so many chords to a curve.
    pub fn flattened_within(&self, flatness: f64, most: usize) -> impl Iterator<Item = Vector2> {
        let of_piece = move |(start, segment, end): (Vector2, &'_ Segment, Vector2)| {
            let segment = segment.clone();
            let bend = match &segment {
                Segment::Line => 0.0,
                Segment::Arc(arc) => arc.principal().radii()[0] * arc.sweep.to_radians().powi(2),
                Segment::Cubic(inner) => {
                    6.0 * (start - 2.0 * inner[0] + inner[1]).length().max((inner[0] - 2.0 * inner[1] + end).length())
                }
            };
            let chords = (bend / (8.0 * flatness)).sqrt().ceil().min(most as f64).clamp(1.0, MAX_CHORDS);
            let inner = (1..chords as u32).map(move |step| match (&segment, f64::from(step) / chords) {
                (Segment::Arc(arc), t) => arc.at(arc.start + arc.sweep * t),
                (Segment::Cubic(inner), t) => bezier([start, inner[0], inner[1], end], t),
                (Segment::Line, _) => end,
            });
            inner.chain([end])
        };
        std::iter::once(self.start).chain(self.pieces().flat_map(of_piece))
    }

    pub fn bytes(&self) -> usize {
        let curves = self.segments.iter().filter(|(segment, _)| *segment != Segment::Line).count();
        size_of::<Self>() + size_of_val(&self.segments[..]) + curves * size_of::<Arc>()
    }
}
