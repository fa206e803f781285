//! Cubic splines through points.

use super::{Path, Segment};
use crate::Vector2;

/// Each round at least halves the error of every slope.
const ROUNDS: usize = 54;

#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub point: Vector2,
    /// Of unit length.
    pub direction: Vector2,
    /// Of the handles before and after it. `None` takes a third of each chord.
    pub lengths: Option<[f64; 2]>,
}

/// Turns the knots so that curvature runs on through them. An open spline's ends keep their direction, unless their
/// handle has no length.
pub fn smooth(knots: &mut [Knot], is_closed: bool) {
    let count = knots.len();
    let chords: Vec<_> = (0..count).map(|at| knots[(at + 1) % count].point - knots[at].point).collect();
    let chords: Vec<_> = chords.into_iter().map(Vector2::normalize_and_length).collect();
    let mut slopes: Vec<_> = knots.iter().map(|knot| knot.direction).collect();
    let is_free = |at: usize, side: usize| knots[at].lengths.is_some_and(|lengths| lengths[side] == 0.0);
    for at in (0..ROUNDS).flat_map(|_| 0..count) {
        let (before, after) = ((at + count - 1) % count, (at + 1) % count);
        let ((arriving, behind), (leaving, ahead)) = (chords[before], chords[at]);
        let weights = match at {
            _ if is_closed || (1..count - 1).contains(&at) => [ahead, behind],
            0 if is_free(at, 1) => [0.0, 1.0],
            1.. if is_free(at, 0) => [1.0, 0.0],
            _ => continue,
        };
        let pull = weights[0] * (3.0 * arriving - slopes[before]) + weights[1] * (3.0 * leaving - slopes[after]);
        slopes[at] = pull / (2.0 * (weights[0] + weights[1])).max(f64::MIN_POSITIVE);
    }
    for (at, (knot, slope)) in knots.iter_mut().zip(slopes).enumerate() {
        let (direction, speed) = slope.normalize_and_length();
        let lengths = [chords[(at + count - 1) % count].1, chords[at].1].map(|chord| chord * speed / 3.0);
        (knot.direction, knot.lengths) = (direction, Some(lengths));
    }
}

impl Path {
    pub fn spline(knots: &[Knot], is_closed: bool) -> Self {
        let ends = knots.iter().skip(1).chain(knots.first().filter(|_| is_closed));
        let curve = |(from, to): (&Knot, &Knot)| {
            let third = from.point.distance(to.point) / 3.0;
            let handle = |knot: &Knot, side: usize| knot.direction * knot.lengths.map_or(third, |own| own[side]);
            (Segment::Cubic([from.point + handle(from, 1), to.point - handle(to, 0)].into()), to.point)
        };
        let start = knots.first().map_or(Vector2::ZERO, |first| first.point);
        Self { start, segments: knots.iter().zip(ends).map(curve).collect() }
    }
}
