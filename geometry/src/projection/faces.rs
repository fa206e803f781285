//! The visible parts of faces, united where they look the same.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::FloatOverlay;
use i_overlay::float::simplify::SimplifyShape;
use smallvec::SmallVec;
use transom_limits::Meter;

use super::seams::without_seams;
use super::sight::Sight;
use super::stage::Facet;
use super::{Face, Faces, Projection};
use crate::box_index::around;
use crate::memory::afford;
use crate::polygon::{pairs, signed_area};
use crate::{Error, MaterialId, Matrix, Matrix2, Vector, Vector2};

/// The light comes from over the viewer's left shoulder, in so many steps.
const SUN: Vector = Vector::new(-0.25, 0.4, 0.88);
const SHADES: f64 = 8.0;
/// A triangle that falls into more convex pieces goes to the general overlay.
const FEW_PIECES: usize = 24;

/// What faces are united by: whether they are cut, their material, their shade and, for a pattern, their normal.
type Look = (bool, MaterialId, u8, [i32; 3]);
type Convex = SmallVec<[Vector2; 8]>;
type Contour = Vec<[f64; 2]>;

/// The part where `height`, an affine function, is not negative.
fn clipped(polygon: &[Vector2], height: impl Fn(Vector2) -> f64) -> Convex {
    let mut kept = Convex::new();
    for (&a, &b) in pairs(polygon) {
        let (from, to) = (height(a), height(b));
        kept.extend((from >= 0.0).then_some(a));
        kept.extend((from * to < 0.0).then(|| a.lerp(b, from / (from - to))));
    }
    kept
}

fn is_sliver(polygon: &[Vector2], tolerance: f64) -> bool {
    let perimeter = || pairs(polygon).map(|(a, b)| (*b - *a).abs().element_sum()).sum::<f64>();
    polygon.len() < 3 || signed_area(polygon).abs() <= tolerance * perimeter()
}

/// Whether one side of `window` has all of `rest` beyond it. A side that is only rounding has no direction to go by.
fn is_outside(window: &[Vector2], rest: &[Vector2]) -> bool {
    let is_beyond = |(&a, &b): (&Vector2, &Vector2)| {
        a.distance_squared(b) > 1e-20 * a.length_squared()
            && rest.iter().all(|point| (b - a).perp_dot(*point - a) <= 0.0)
    };
    pairs(window).any(is_beyond)
}

fn within(polygon: &[Vector2], window: &[Vector2]) -> Convex {
    pairs(window).fold(polygon.into(), |kept: Convex, (&a, &b)| clipped(&kept, |point| (b - a).perp_dot(point - a)))
}

/// Adds the convex pieces of `polygon` that are outside `hole`.
fn subtract(polygon: Convex, hole: &[Vector2], tolerance: f64, pieces: &mut Vec<Convex>) {
    if is_outside(hole, &polygon) || is_outside(&polygon, hole) {
        return pieces.push(polygon);
    }
    let sides = || pairs(hole).filter(|(a, b)| a.distance_squared(**b) > tolerance * tolerance);
    let (first, mut rest) = (pieces.len(), polygon.clone());
    for (&a, &b) in sides() {
        pieces.extend(
            Some(clipped(&rest, |point| (a - b).perp_dot(point - a))).filter(|piece| !is_sliver(piece, tolerance)),
        );
        rest = clipped(&rest, |point| (b - a).perp_dot(point - a));
        if is_sliver(&rest, tolerance) {
            pieces.truncate(first);
            return pieces.push(polygon);
        }
    }
}

fn contour(polygon: &[Vector2]) -> Contour {
    polygon.iter().map(Vector2::to_array).collect()
}

fn rings_of(contours: Vec<Contour>) -> Vec<Vec<Vector2>> {
    contours.into_iter().map(|ring| ring.into_iter().map(Vector2::from).collect()).collect()
}

impl Facet {
    fn outline(&self) -> [Vector2; 3] {
        self.corners.map(Vector::truncate)
    }

    fn depth(&self) -> impl Fn(Vector2) -> f64 {
        let (normal, corner) = (self.normal(), self.corners[0]);
        let gradient = -normal.truncate() / normal.z;
        move |point| corner.z + gradient.dot(point - corner.truncate())
    }

    /// Where `other` covers it. Of two in one plane, the later is in front.
    fn covered_by(&self, other: &Facet, is_later: bool, tolerance: f64) -> Option<Convex> {
        // Most are only neighbours.
        if is_outside(&self.outline(), &other.outline()) || is_outside(&other.outline(), &self.outline()) {
            return None;
        }
        let (own, others) = (self.depth(), other.depth());
        let lead = |point| others(point) - own(point);
        let common = within(&other.outline(), &self.outline());
        let covered = match common.iter().all(|point| lead(*point).abs() <= tolerance) {
            true => is_later.then_some(common)?,
            false => clipped(&common, lead),
        };
        (!is_sliver(&covered, tolerance)).then_some(covered)
    }
}

/// In the model's space.
fn true_normal(facet: &Facet, view: &Matrix) -> Vector {
    (view.transpose() * facet.normal()).normalize_or_zero()
}

pub(super) fn visible(
    sight: &Sight,
    number: usize,
    projection: &Projection,
    meter: &Meter,
) -> Result<Vec<Face>, Error> {
    let (slice, facets, tolerance) = (&projection.slices[number], &sight.stage.facets, sight.stage.tolerance);
    let look = |facet: &Facet| -> Look {
        if slice.faces != Faces::Shaded {
            return (facet.is_cut, MaterialId(0), 0, [0; 3]);
        }
        let light = facet.normal().normalize_or_zero().dot(SUN / SUN.z).clamp(0.0, 1.0);
        let normal = true_normal(facet, &projection.view) * f64::from((projection.is_patterned)(facet.material));
        (
            facet.is_cut,
            facet.material,
            (light * SHADES).round() as u8,
            (normal * 1e4).round().to_array().map(|part| part as i32),
        )
    };
    if slice.faces == Faces::None {
        return Ok(Vec::new());
    }
    let looks: Vec<_> = facets.iter().map(look).collect();
    let (mut groups, mut count) = (BTreeMap::<Look, (&Facet, Vec<Vec<Vector2>>)>::new(), 0);
    let (mut pieces, mut earlier, mut holes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, facet) in facets.iter().enumerate().filter(|(_, facet)| facet.slice == number) {
        meter.check()?;
        let mut reach = around(facet.corners, 0.0);
        reach.maxs.z = f64::MAX;
        pieces.push(Convex::from_slice(&facet.outline()));
        sight.index.each_meeting(&reach, |other| {
            // What looks the same covers it only with itself.
            let differs = facets[other].slice != number || looks[other] != looks[index];
            if differs
                && slice.hidden_by[facets[other].slice]
                && let Some(hole) = facet.covered_by(&facets[other], other > index, tolerance)
            {
                if pieces.len() > FEW_PIECES {
                    holes.push(contour(&hole));
                } else {
                    std::mem::swap(&mut pieces, &mut earlier);
                    earlier.drain(..).for_each(|piece| subtract(piece, &hole, tolerance, &mut pieces));
                }
            }
            if pieces.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let mut shown: Vec<_> = pieces.drain(..).map(Convex::into_vec).collect();
        if !holes.is_empty() {
            let left: Vec<_> = shown.iter().map(|piece| contour(piece)).collect();
            let mut overlay = FloatOverlay::<_, i64>::from_subj_and_clip(&left, &std::mem::take(&mut holes));
            shown = rings_of(overlay.overlay(OverlayRule::Difference, FillRule::NonZero).concat());
        }
        count += shown.iter().map(Vec::len).sum::<usize>();
        afford(meter, count, 128)?;
        groups.entry(looks[index]).or_insert_with(|| (facet, Vec::new())).1.append(&mut shown);
    }
    let mut faces = Vec::new();
    for ((is_cut, material, shade, _), (facet, pieces)) in groups {
        meter.check()?;
        let normal = true_normal(facet, &projection.view);
        let level =
            Some(Vector::Z.cross(normal)).filter(|level| level.length() > 1e-6).map_or(Vector::X, Vector::normalize);
        let [x, y] = [level, normal.cross(level)].map(|axis| (projection.view * axis).truncate());
        for shape in without_seams(&pieces, 8.0 * tolerance).simplify_shape_as::<i64>(FillRule::NonZero) {
            let mut rings = rings_of(shape);
            rings.retain(|ring| !is_sliver(ring, 4.0 * tolerance));
            let (light, axes) = (f64::from(shade) / SHADES, Matrix2::from_cols(x, y));
            faces.extend((!rings.is_empty()).then_some(Face { rings, is_cut, material, light, axes }));
        }
    }
    Ok(faces)
}
