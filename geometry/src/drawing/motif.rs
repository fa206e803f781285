//! A drawing that repeats over an area or along a line.

use transom_limits::Meter;

use super::marks::MAX_POINTS;
use super::region::{Region, flatten};
use super::{Bounds, Drawing, Element, Layout, LineStyle, Marks, Paint, Path};
use crate::memory::afford;
use crate::{Affine2, Error, Matrix2, Vector2};

/// A motif is small on paper, so its curves need fewer chords.
const COARSENESS: f64 = 100.0;

/// The lines, solid areas and letters of a drawing, without their inks.
#[derive(Clone, Debug)]
pub struct Motif {
    marks: Marks,
    bounds: Bounds,
}

impl Motif {
    pub fn of(drawing: &Drawing, meter: &Meter) -> Result<Self, Error> {
        let (mut marks, flatness) = (Marks::default(), drawing.bounds().flatness() * COARSENESS);
        for element in &drawing.elements {
            let mut pattern = None;
            match element {
                Element::Stroke(stroke) => match &stroke.style {
                    LineStyle::Symbols(own) => pattern = Some(&**own),
                    _ => marks.add_line(flatten(std::slice::from_ref(&stroke.path), flatness, meter)?.concat()),
                },
                Element::Fill(fill) => match &fill.paint {
                    Paint::Hatch(_, own) => pattern = own.as_ref(),
                    Paint::Marks(own) => pattern = Some(own),
                    Paint::Tint(0.0) => {}
                    _ => marks.add_area(flatten(&fill.rings, flatness, meter)?),
                },
                Element::Text(text) => {
                    text.outlines().try_for_each(|(_, rings)| {
                        flatten(&rings, flatness, meter).map(|rings| marks.add_area(rings))
                    })?;
                }
                Element::Picture(_) => return Err(Error::Impossible("a symbol cannot hold a picture")),
            }
            pattern.iter().flat_map(|own| own.lines()).for_each(|line| marks.add_line(line.iter().copied()));
            pattern.iter().flat_map(|own| &own.areas).for_each(|rings| marks.add_area(rings.clone()));
            afford(meter, 2, marks.bytes())?;
        }
        meter.reserve(marks.bytes())?;
        Ok(Self { bounds: marks.bounds_at(&Affine2::IDENTITY), marks })
    }

    /// Mapped by `shape`, at every whole combination of the two `steps`. `None` if that is too fine to draw.
    pub fn within(
        &self,
        rings: &[Path],
        shape: Matrix2,
        steps: Matrix2,
        layout: &Layout,
        meter: &Meter,
    ) -> Result<Option<Marks>, Error> {
        let (region, mut kept) = (Region::new(rings, meter)?, Marks::default());
        let (needed, own) = (layout.needed(&region.bounds), self.bounds.moved(&Affine2::from_mat2(shape)));
        if own.is_empty() || needed.is_empty() {
            return Ok(Some(kept));
        }
        let origins = Bounds { min: needed.min - own.max, max: needed.max - own.min };
        let cells = origins.moved(&Affine2::from_mat2(steps.inverse()));
        let (first, counts) = (cells.min.ceil(), cells.max.floor() - cells.min.ceil() + 1.0);
        if !(0.0..4.0 * MAX_POINTS as f64)
            .contains(&(counts.max(Vector2::ONE).element_product() * self.marks.point_count() as f64))
            || !counts.is_finite()
        {
            return Ok(None);
        }
        for cell in
            (0..counts.y as u32).flat_map(|y| (0..counts.x as u32).map(move |x| Vector2::new(x.into(), y.into())))
        {
            meter.check()?;
            let origin = steps * (first + cell);
            let lay = |line: &[Vector2]| layout.lay(line.iter().map(|point| origin + shape * *point));
            self.marks.lines().for_each(|line| region.keep_line(&lay(line), &mut kept));
            self.marks
                .areas
                .iter()
                .for_each(|rings| region.keep_area(rings.iter().map(|ring| lay(ring)).collect(), &mut kept));
            if kept.point_count() > MAX_POINTS {
                return Ok(None);
            }
        }
        Ok(Some(kept))
    }

    /// Scaled by `size` and bent to the path, as often as fits best with `gap` between. `None` if that is too fine.
    pub fn along(&self, path: &Path, size: f64, gap: f64, meter: &Meter) -> Result<Option<Marks>, Error> {
        let mut points = flatten(std::slice::from_ref(path), path.bounds().flatness(), meter)?.concat();
        points.dedup();
        let mut stations = vec![0.0];
        points.array_windows().for_each(|[a, b]| stations.push(stations[stations.len() - 1] + a.distance(*b)));
        let (length, width) = (stations[stations.len() - 1], self.bounds.size().x * size.abs());
        let mut marks = Marks::default();
        if self.bounds.is_empty() || points.len() < 2 {
            return Ok(Some(marks));
        }
        // An open path ends with a motif, and not with a gap.
        let room = if path.is_closed() || width == 0.0 { length } else { length + gap.abs() };
        let count = (room / (width + gap.abs())).round().max(1.0);
        if count * self.marks.point_count() as f64 > MAX_POINTS as f64 {
            return Ok(None);
        }
        let stretch = length / (count * (width + gap.abs()) - (room - length));
        let leg = |x: f64| stations.partition_point(|station| *station <= x).clamp(1, points.len() - 1) - 1;
        let bent = |flat: Vector2| {
            let at = leg(flat.x);
            points[at] + (points[at + 1] - points[at]).normalize_or_zero().rotate(flat - Vector2::X * stations[at])
        };
        for copy in 0..count as u32 {
            meter.check()?;
            let flat = |point: &Vector2| {
                let x = f64::from(copy) * (width + gap.abs()) + (point.x - self.bounds.min.x) * size.abs();
                Vector2::new(x * stretch, point.y * size)
            };
            let lay = |line: &[Vector2]| {
                let mut laid: Vec<_> = line.first().map(flat).map(bent).into_iter().collect();
                for [from, to] in line.array_windows().map(|ends| ends.each_ref().map(flat)) {
                    let (start, end) = (laid.len(), leg(from.x.max(to.x)));
                    let passed = &stations[leg(from.x.min(to.x)) + 1..=end];
                    laid.extend(passed.iter().map(|x| bent(from.lerp(to, (x - from.x) / (to.x - from.x)))));
                    if from.x > to.x {
                        laid[start..].reverse();
                    }
                    laid.push(bent(to));
                }
                laid
            };
            self.marks.lines().for_each(|line| marks.add_line(lay(line)));
            self.marks.areas.iter().for_each(|rings| marks.add_area(rings.iter().map(|ring| lay(ring)).collect()));
            if marks.point_count() > MAX_POINTS {
                return Ok(None);
            }
        }
        Ok(Some(marks))
    }
}
