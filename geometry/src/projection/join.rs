//! Making polylines of the pieces of edges, with no stretch drawn twice.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Line;
use super::sight::Stretches;
use super::stage::Edge;
use crate::{Color, Vector2};

/// Directions that differ by less are the same.
const ANGLE: f64 = 1e-7;

/// Splits a list into the runs in which each item's `measure` is within `step` of the next one's.
fn clusters<T>(items: &mut [T], step: f64, measure: impl Fn(&T) -> f64) -> impl Iterator<Item = &mut [T]> {
    items.sort_by(|a, b| measure(a).total_cmp(&measure(b)));
    items.chunk_by_mut(move |a, b| measure(b) - measure(a) <= step)
}

/// Whether it is cut, and its colour.
type Style = (bool, [u8; 3]);

struct Piece {
    ends: [Vector2; 2],
    direction: Vector2,
    style: Style,
    depth: f64,
}

/// Adds pieces that make up the segment `ends`. Where they differ, one that is cut wins, and else the nearest.
fn resolve(
    pieces: &mut [Piece],
    ends: [Vector2; 2],
    tolerance: f64,
    segments: &mut BTreeMap<Style, Vec<[Vector2; 2]>>,
) {
    if pieces.iter().all(|piece| piece.style == pieces[0].style) {
        return segments.entry(pieces[0].style).or_default().push(ends);
    }
    pieces.sort_by(|a, b| b.style.0.cmp(&a.style.0).then(b.depth.total_cmp(&a.depth)));
    let (direction, length) = (ends[1] - ends[0]).normalize_and_length();
    let (mut taken, mut own) = (Stretches::default(), BTreeMap::<Style, Stretches>::new());
    for piece in pieces {
        let [from, to] = piece.ends.map(|end| direction.dot(end - ends[0]));
        let free =
            taken.gaps(length).map(|gap| [gap[0].max(from), gap[1].min(to)]).filter(|[from, to]| to - from > tolerance);
        free.for_each(|stretch| own.entry(piece.style).or_default().add(stretch, tolerance));
        taken.add([from, to], tolerance);
    }
    for (style, Stretches(stretches)) in own {
        let segment = |stretch: [f64; 2]| stretch.map(|along| ends[0].lerp(ends[1], along / length));
        segments.entry(style).or_default().extend(stretches.into_iter().map(segment));
    }
}

/// Those on one line that touch or overlap become one.
fn merged(edges: &[Edge], tolerance: f64) -> BTreeMap<Style, Vec<[Vector2; 2]>> {
    // Directions wrap round at an angle that models do not favour.
    let ahead = Vector2::new(0.8775825618903728, 0.479425538604203);
    let piece = |edge: &Edge| {
        let [a, b] = edge.ends.map(|end| end.truncate());
        let ends = if ahead.dot(b - a) < 0.0 { [b, a] } else { [a, b] };
        let (style, depth) = ((edge.is_cut, edge.color.0), edge.ends[0].z + edge.ends[1].z);
        Piece { ends, direction: (ends[1] - ends[0]).normalize_or_zero(), style, depth }
    };
    let (mut pieces, mut segments) = (edges.iter().map(piece).collect::<Vec<_>>(), BTreeMap::new());
    for parallel in clusters(&mut pieces, ANGLE, |piece| ahead.perp_dot(piece.direction)) {
        let direction = parallel[0].direction;
        for mut rest in clusters(parallel, tolerance, |piece| direction.perp_dot(piece.ends[0])) {
            rest.sort_by(|a, b| direction.dot(a.ends[0]).total_cmp(&direction.dot(b.ends[0])));
            while let Some(&Piece { ends: [start, mut end], .. }) = rest.first() {
                let joins = |&&Piece { ends: [from, to], .. }: &&Piece| {
                    let own = (end - start).normalize_or_zero();
                    let is_on = [from, to].iter().all(|point| own.perp_dot(*point - start).abs() <= 4.0 * tolerance);
                    let joins = is_on && own.dot(from - end) <= tolerance;
                    end = if joins && own.dot(to - end) > 0.0 { to } else { end };
                    joins
                };
                let count = 1 + rest[1..].iter().take_while(joins).count();
                let (run, later) = rest.split_at_mut(count);
                resolve(run, [start, end], tolerance, &mut segments);
                rest = later;
            }
        }
    }
    segments
}

fn chained(segments: &[[Vector2; 2]], tolerance: f64) -> Vec<Vec<Vector2>> {
    let key = |point: Vector2| (point / tolerance).round().to_array().map(|cell| cell as i64);
    let mut meeting = FxHashMap::<_, smallvec::SmallVec<[u32; 4]>>::default();
    (0..).zip(segments.as_flattened()).for_each(|(end, point)| meeting.entry(key(*point)).or_default().push(end));
    let (mut is_taken, mut chains) = (vec![false; segments.len()], Vec::new());
    for (index, segment) in segments.iter().enumerate() {
        if std::mem::replace(&mut is_taken[index], true) {
            continue;
        }
        let mut chain = segment.to_vec();
        for _ in 0..2 {
            while let Some(end) = meeting.get_mut(&key(chain[chain.len() - 1])).and_then(|ends| ends.pop()) {
                if !std::mem::replace(&mut is_taken[end as usize / 2], true) {
                    chain.push(segments.as_flattened()[end as usize ^ 1]);
                }
            }
            chain.reverse();
        }
        if chain.len() > 2 && key(chain[0]) == key(chain[chain.len() - 1]) {
            chain[0] = chain[chain.len() - 1];
        }
        chains.push(chain);
    }
    chains
}

pub(super) fn joined(edges: &[Edge], tolerance: f64) -> Vec<Line> {
    let lines = |((is_cut, color), segments): (Style, Vec<_>)| {
        chained(&segments, tolerance).into_iter().map(move |points| Line { points, color: Color(color), is_cut })
    };
    merged(edges, tolerance).into_iter().flat_map(lines).collect()
}
