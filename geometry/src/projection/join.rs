//! Making polylines of the pieces of edges, with no stretch drawn twice in one colour.

use rustc_hash::FxHashMap;

use super::Line;
use super::stage::Edge;
use crate::Vector2;

/// Directions that differ by less are the same.
const ANGLE: f64 = 1e-7;

/// Splits a list into the runs in which each item's `measure` is within `step` of the next one's.
fn clusters<T>(items: &mut [T], step: f64, measure: impl Fn(&T) -> f64) -> impl Iterator<Item = &mut [T]> {
    items.sort_by(|a, b| measure(a).total_cmp(&measure(b)));
    items.chunk_by_mut(move |a, b| measure(b) - measure(a) <= step)
}

/// Those on one line that touch or overlap become one.
fn merged(pieces: &[Edge], tolerance: f64) -> Vec<[Vector2; 2]> {
    // Directions wrap round at an angle that models do not favour.
    let ahead = Vector2::new(0.8775825618903728, 0.479425538604203);
    let directed = |piece: &Edge| {
        let [a, b] = piece.ends.map(|end| end.truncate());
        let ends = if ahead.dot(b - a) < 0.0 { [b, a] } else { [a, b] };
        (ends, (ends[1] - ends[0]).normalize_or_zero())
    };
    let (mut pieces, mut merged) = (pieces.iter().map(directed).collect::<Vec<_>>(), Vec::<[Vector2; 2]>::new());
    for parallel in clusters(&mut pieces, ANGLE, |(_, direction)| ahead.perp_dot(*direction)) {
        let direction = parallel[0].1;
        for collinear in clusters(parallel, tolerance, |([start, _], _)| direction.perp_dot(*start)) {
            collinear.sort_by(|a, b| direction.dot(a.0[0]).total_cmp(&direction.dot(b.0[0])));
            let first = merged.len();
            for &([from, to], _) in &*collinear {
                let is_on = |[a, b]: &[Vector2; 2]| {
                    let own = (*b - *a).normalize_or_zero();
                    own.dot(from - *b) <= tolerance
                        && [from, to].iter().all(|end| own.perp_dot(*end - *a).abs() <= 4.0 * tolerance)
                };
                match merged[first..].last_mut().filter(|last| is_on(last)) {
                    Some([_, end]) if direction.dot(to - *end) > 0.0 => *end = to,
                    Some(_) => {}
                    None => merged.push([from, to]),
                }
            }
        }
    }
    merged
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

pub(super) fn joined(mut pieces: Vec<Edge>, tolerance: f64) -> Vec<Line> {
    let style = |piece: &Edge| (piece.is_cut, piece.color.0);
    pieces.sort_by_key(style);
    let alike = pieces.chunk_by(|a, b| style(a) == style(b));
    let nearest =
        |pieces: &[Edge]| pieces.iter().flat_map(|piece| piece.ends).map(|end| end.z).fold(f64::MIN, f64::max);
    let mut order: Vec<_> = alike.map(|pieces| (pieces[0].is_cut, nearest(pieces), pieces)).collect();
    order.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let lines = |(is_cut, _, pieces): (bool, f64, &[Edge])| {
        let color = pieces[0].color;
        chained(&merged(pieces, tolerance), tolerance).into_iter().map(move |points| Line { points, color, is_cut })
    };
    order.into_iter().flat_map(lines).collect()
}
