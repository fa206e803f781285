//! Which stretches of an edge show.
//!
//! An edge is looked at from just left and just right of where it is, and is hidden where it is so from both. Thus the
//! seam between two triangles hides what is behind it, and their outer rim does not.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::stage::{Edge, Facet, Stage};
use crate::box_index::around;
use crate::{BoxIndex, Vector2};

pub(super) struct Sight<'a> {
    pub stage: &'a Stage,
    pub index: BoxIndex,
}

/// Stretches of a line, in ascending order and apart from each other.
#[derive(Default)]
pub(super) struct Stretches(pub SmallVec<[[f64; 2]; 8]>);

impl Stretches {
    pub fn add(&mut self, [mut from, mut to]: [f64; 2], tolerance: f64) {
        let first = self.0.partition_point(|known| known[1] < from - tolerance);
        let end = self.0.partition_point(|known| known[0] <= to + tolerance);
        if first < end {
            (from, to) = (from.min(self.0[first][0]), to.max(self.0[end - 1][1]));
            self.0.drain(first..end);
        }
        self.0.insert(first, [from, to]);
    }

    /// What they leave of the line from 0 to `length`.
    pub fn gaps(&self, length: f64) -> impl Iterator<Item = [f64; 2]> {
        let starts = std::iter::once(0.0).chain(self.0.iter().map(|known| known[1]));
        starts.zip(self.0.iter().map(|known| known[0]).chain([length])).map(|(from, to)| [from, to])
    }
}

impl<'a> Sight<'a> {
    pub fn new(stage: &'a Stage) -> Self {
        Self { stage, index: BoxIndex::new(stage.facets.iter().map(|facet| around(facet.corners, stage.tolerance))) }
    }

    pub fn visible(&self, edge: &Edge, hidden_by: &[bool], pieces: &mut Vec<Edge>) {
        let ([from, to], tolerance) = (edge.ends, self.stage.tolerance);
        let (direction, length) = (to - from).truncate().normalize_and_length();
        let slope = (to.z - from.z) / length;
        let mut hidden: [Stretches; 2] = Default::default();
        let is_covered =
            |side: &Stretches| matches!(side.0[..], [[from, to]] if from <= tolerance && to >= length - tolerance);
        let hide = |index: usize| {
            let Facet { corners, slice, .. } = &self.stage.facets[index];
            if !hidden_by[*slice] {
                return ControlFlow::Continue(());
            }
            // How far each corner is to the left, and then how far it is along the edge and in front of it.
            let corners = corners.map(|corner| {
                let offset = corner - from;
                let (aside, along) = (direction.perp_dot(offset.truncate()), direction.dot(offset.truncate()));
                (if aside.abs() > tolerance { aside } else { 0.0 }, Vector2::new(along, offset.z - slope * along))
            });
            for (side, sense) in hidden.iter_mut().zip([1.0, -1.0]) {
                if let Some(stretch) = in_front(
                    corners.map(|(aside, rest)| (aside * sense, rest)),
                    length,
                    tolerance * (1.0 + slope.abs()),
                ) {
                    side.add(stretch, tolerance);
                }
            }
            if hidden.iter().all(is_covered) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        if hidden_by.contains(&true) {
            self.index.each_along([from.truncate(), to.truncate()], from.z.min(to.z) + 2.0 * tolerance, hide);
        }
        let mut shown = Stretches::default();
        let gaps = hidden.iter().flat_map(|side| side.gaps(length)).filter(|[from, to]| to - from > tolerance);
        gaps.for_each(|gap| shown.add(gap, tolerance));
        // What shows of an edge that only just reaches a rim is rounding.
        let shown = shown.0.iter().filter(|[from, to]| to - from > 16.0 * tolerance || to - from == length);
        pieces.extend(shown.map(|ends| Edge { ends: ends.map(|along| from.lerp(to, along / length)), ..*edge }));
    }
}

/// Where a triangle is in front of a line that runs just to the left of the edge.
fn in_front(corners: [(f64, Vector2); 3], length: f64, tolerance: f64) -> Option<[f64; 2]> {
    // Always from left to right, so that two triangles find the very same point on their common side.
    let crossing = |(a, b): (usize, usize)| {
        let ((left, from), (right, to)) =
            if corners[a].0 > 0.0 { (corners[a], corners[b]) } else { (corners[b], corners[a]) };
        (left > 0.0 && right <= 0.0).then(|| from.lerp(to, left / (left - right)))
    };
    let mut crossings = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(crossing);
    let (a, b) = (crossings.next()?, crossings.next()?);
    let (a, b) = if a.x <= b.x { (a, b) } else { (b, a) };
    // The tolerance decides whether it is in front at all, and not where that ends.
    let level = a.x + (b.x - a.x) * (a.y / (a.y - b.y)).clamp(0.0, 1.0);
    let [from, to] = match (a.y > tolerance, b.y > tolerance) {
        (true, true) => [a.x, b.x],
        (true, false) => [a.x, if b.y > 0.0 { b.x } else { level }],
        (false, true) => [if a.y > 0.0 { a.x } else { level }, b.x],
        (false, false) => return None,
    };
    Some([from.max(0.0), to.min(length)]).filter(|[from, to]| from < to)
}
