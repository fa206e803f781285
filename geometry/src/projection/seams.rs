//! Closing the seams between pieces of a face. A corner of one often lies on a side of the next only up to rounding,
//! where a union would leave a crack.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::box_index::around;
use crate::polygon::{distance_to_segment, pairs};
use crate::tolerance::exact_key;
use crate::{BoxIndex, Vector, Vector2};

/// In ascending order, without the pairs of sides that run against each other.
fn cancelled(mut sides: Vec<[usize; 2]>) -> Vec<[usize; 2]> {
    let key = |&[from, to]: &[usize; 2]| [from.min(to), from.max(to)];
    sides.retain(|[from, to]| from != to);
    sides.sort_unstable_by_key(key);
    let excess = |same: &[[usize; 2]]| {
        let ([low, high], rising) = (key(&same[0]), same.iter().filter(|[from, to]| from < to).count());
        std::iter::repeat_n(
            if 2 * rising > same.len() { [low, high] } else { [high, low] },
            (2 * rising).abs_diff(same.len()),
        )
    };
    let mut left: Vec<_> = sides.chunk_by(|a, b| key(a) == key(b)).flat_map(excess).collect();
    left.sort_unstable();
    left
}

/// Rings that go round each point as often as `pieces` do, but for what is thinner than `tolerance`.
pub(super) fn without_seams(pieces: &[Vec<Vector2>], tolerance: f64) -> Vec<Vec<[f64; 2]>> {
    let (mut points, mut numbers) = (Vec::<Vector>::new(), FxHashMap::default());
    let mut number = |point: &Vector2| {
        *numbers.entry(exact_key(point.extend(0.0))).or_insert_with(|| {
            points.push(point.extend(0.0));
            points.len() - 1
        })
    };
    let sides = cancelled(pieces.iter().flat_map(|piece| pairs(piece)).map(|(a, b)| [number(a), number(b)]).collect());
    let mut corners: Vec<_> = sides.iter().map(|side| side[0]).collect();
    corners.dedup();
    let index = BoxIndex::new(corners.iter().map(|corner| around([points[*corner]], tolerance)));
    let mut welded: Vec<_> = (0..points.len()).collect();
    for &corner in &corners {
        index.each_meeting(&around([points[corner]], 0.0), |near| {
            welded[corner] = welded[corner].min(welded[corners[near]]);
            ControlFlow::Continue(())
        });
    }
    let (mut split, mut passed) = (Vec::with_capacity(sides.len()), Vec::new());
    for [from, to] in sides.into_iter().map(|side| side.map(|corner| welded[corner])) {
        let (start, end) = (points[from], points[to]);
        index.each_along([start, end].map(Vector::truncate), f64::MIN, |near| {
            let (corner, point) = (corners[near], points[corners[near]]);
            let is_between =
                (point - start).dot(point - end) < 0.0 && distance_to_segment(point, start, end) <= tolerance;
            passed.extend((is_between && welded[corner] == corner).then_some(corner));
            ControlFlow::Continue(())
        });
        passed.sort_by(|a, b| start.distance_squared(points[*a]).total_cmp(&start.distance_squared(points[*b])));
        let last = passed.drain(..).fold(from, |last, corner| split.push_mut([last, corner])[1]);
        split.push([last, to]);
    }
    // As many sides leave each corner as reach it, so every walk comes back to its start.
    let mut leaving = FxHashMap::<usize, Vec<usize>>::default();
    let sides = cancelled(split);
    sides.iter().for_each(|[from, to]| leaving.entry(*from).or_default().push(*to));
    let ring = |side: &[usize; 2]| {
        let walk = std::iter::successors(Some(side[0]), |at| leaving.get_mut(at)?.pop());
        let mut kept = Vec::<Vector>::new();
        for point in walk.skip(1).map(|corner| points[corner]) {
            if matches!(kept[..], [.., a, b] if distance_to_segment(b, a, point) <= tolerance / 8.0) {
                kept.pop();
            }
            kept.push(point);
        }
        kept.into_iter().map(|point| point.truncate().to_array()).collect::<Vec<_>>()
    };
    sides.iter().map(ring).filter(|ring| ring.len() > 2).collect()
}
