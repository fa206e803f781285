//! Families of parallel lines.

use transom_limits::Meter;

use super::marks::MAX_POINTS;
use super::region::{Region, flatten};
use super::{Bounds, Marks, Path};
use crate::polygon::pairs;
use crate::{Affine2, Error, Vector2, angle};

/// A bent line gets a point for every so many degrees.
const BEND_STEP: f64 = 3.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hatch {
    pub lines: Vec<HatchLine>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct HatchLine {
    /// Where the dashes of one line begin.
    pub origin: Vector2,
    /// Of unit length.
    pub direction: Vector2,
    /// From one line's origin to the next one's.
    pub step: Vector2,
    /// Dashes and gaps in turn, of which there are as many. Empty for a whole line.
    pub dashes: Vec<f64>,
}

/// How a pattern lies on the drawing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub frame: Affine2,
    /// The pattern's x axis is bent round a circle of this radius, whose centre is that far below its origin.
    pub bend: Option<f64>,
}

impl Layout {
    /// The part of the pattern that can reach a box of the drawing.
    pub(super) fn needed(&self, bounds: &Bounds) -> Bounds {
        let own = bounds.moved(&self.frame.inverse());
        let Some(radius) = self.bend else { return own };
        let centre = Vector2::new(0.0, -radius);
        let near = centre.distance(centre.max(own.min).min(own.max));
        let far = own.corners().map(|corner| corner.distance(centre)).into_iter().fold(0.0, f64::max);
        let half = std::f64::consts::PI * radius;
        let seen = own.corners().map(|corner| {
            let spoke = (corner - centre) * radius.signum();
            angle::atan2(spoke.x, spoke.y).to_radians() * radius
        });
        let (least, most) = (seen.into_iter().fold(f64::MAX, f64::min), seen.into_iter().fold(f64::MIN, f64::max));
        let [left, right] = if near > 0.0 && most - least < half.abs() { [least, most] } else { [-half, half] };
        let [low, high] = [near, far].map(|distance| distance.copysign(radius) - radius);
        Bounds::of([Vector2::new(left, low), Vector2::new(right, high)])
    }

    /// A polyline of the pattern, on the drawing.
    pub(super) fn lay(&self, line: impl IntoIterator<Item = Vector2>) -> Vec<Vector2> {
        let place = |point| self.frame.transform_point2(point);
        let Some(radius) = self.bend else { return line.into_iter().map(place).collect() };
        let (mut laid, mut last) = (Vec::new(), None);
        for point in line {
            let from = last.replace(point).unwrap_or(point);
            let steps = (((point.x - from.x) / radius).to_degrees().abs() / BEND_STEP).ceil().clamp(1.0, 360.0);
            laid.extend((1..=steps as u32).map(|step| {
                let flat = from.lerp(point, f64::from(step) / steps);
                place(angle::heading(90.0 - (flat.x / radius).to_degrees()) * (radius + flat.y) - Vector2::Y * radius)
            }));
        }
        laid
    }
}

impl HatchLine {
    /// Between two lines, and negative where the next is on the right.
    fn spacing(&self) -> f64 {
        self.direction.perp_dot(self.step)
    }

    /// `None` where there would be too many points.
    fn trace(&self, rings: &[Vec<Vector2>], marks: &mut Marks) -> Option<()> {
        // In lines from the first, and along them.
        let own = |point: &Vector2| {
            let offset = *point - self.origin;
            (self.direction.perp_dot(offset) / self.spacing(), self.direction.dot(offset))
        };
        let mut crossings = Vec::new();
        for (a, b) in rings.iter().flat_map(|ring| pairs(ring)).map(|(a, b)| (own(a), own(b))) {
            let (first, end) = (a.0.min(b.0).ceil(), a.0.max(b.0).ceil());
            (end - first + (crossings.len() as f64) < MAX_POINTS as f64).then_some(())?;
            let along = |line: f64| a.1 + (b.1 - a.1) * (line - a.0) / (b.0 - a.0);
            crossings.extend(
                (0..(end - first) as u32).map(|line| first + f64::from(line)).map(|line| (line + 0.0, along(line))),
            );
        }
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let period: f64 = self.dashes.iter().sum();
        for &[(line, from), (_, to)] in crossings.as_chunks().0.iter().filter(|[a, b]| a.1 < b.1) {
            let (origin, shift) = (self.origin + self.step * line, self.direction.dot(self.step) * line);
            let (from, to, at) = (from - shift, to - shift, |t: f64| origin + self.direction * t);
            if self.dashes.is_empty() {
                marks.add_line([at(from), at(to)]);
                continue;
            }
            let (first, periods) = ((from / period).floor(), (to - from) / period + 2.0);
            (periods * self.dashes.len() as f64 + (marks.point_count() as f64) < MAX_POINTS as f64).then_some(())?;
            for mut start in (0..periods as u32).map(|count| (first + f64::from(count)) * period) {
                for &[dash, gap] in self.dashes.as_chunks().0 {
                    let ends = [start.max(from), (start + dash).min(to)];
                    if ends[0] < ends[1] || dash == 0.0 && ends[0] == ends[1] {
                        marks.add_line(ends.map(at));
                    }
                    start += dash + gap;
                }
            }
        }
        (marks.point_count() < MAX_POINTS).then_some(())
    }
}

impl Hatch {
    /// Without the families whose lines then all fall together.
    pub fn transformed(&self, transform: &Affine2) -> Self {
        let line = |line: &HatchLine| {
            let (direction, stretch) = transform.transform_vector2(line.direction).normalize_and_length();
            let (origin, step) = (transform.transform_point2(line.origin), transform.transform_vector2(line.step));
            let dashes: Vec<_> = line.dashes.iter().map(|length| length * stretch).collect();
            let is_sound = origin.is_finite() && stretch.is_normal() && dashes.iter().sum::<f64>().is_finite();
            Some(HatchLine { origin, direction, step, dashes }).filter(|line| is_sound && line.spacing().is_normal())
        };
        Self { lines: self.lines.iter().filter_map(line).collect() }
    }

    /// The share of the area that lines of this width cover, roughly.
    pub fn coverage(&self, width: f64) -> f64 {
        let share = |line: &HatchLine| {
            let dashes: f64 = line.dashes.iter().step_by(2).map(|dash| dash + width).sum();
            width / line.spacing().abs() * (dashes / line.dashes.iter().sum::<f64>()).min(1.0)
        };
        self.lines.iter().map(share).sum::<f64>().min(1.0)
    }

    fn traced(&self, rings: &[Vec<Vector2>], meter: &Meter) -> Result<Option<Marks>, Error> {
        let mut marks = Marks::default();
        for line in &self.lines {
            meter.check()?;
            if line.trace(rings, &mut marks).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(marks))
    }

    /// `None` if it is too fine to draw.
    pub fn within(&self, rings: &[Path], layout: &Layout, meter: &Meter) -> Result<Option<Marks>, Error> {
        if layout.bend.is_none() {
            let flatness = rings.iter().map(Path::bounds).collect::<Bounds>().flatness();
            return self.transformed(&layout.frame).traced(&flatten(rings, flatness, meter)?, meter);
        }
        let (region, mut kept) = (Region::new(rings, meter)?, Marks::default());
        let needed = [layout.needed(&region.bounds).corners().into()];
        let Some(flat) = self.transformed(&Affine2::IDENTITY).traced(&needed, meter)? else { return Ok(None) };
        for line in flat.lines() {
            meter.check()?;
            region.keep_line(&layout.lay(line.iter().copied()), &mut kept);
            if kept.point_count() > MAX_POINTS {
                return Ok(None);
            }
        }
        Ok(Some(kept))
    }

    pub fn bytes(&self) -> usize {
        self.lines.iter().map(|line| size_of::<HatchLine>() + size_of_val(&line.dashes[..])).sum()
    }
}
