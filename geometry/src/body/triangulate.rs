//! Triangles for a face, whose boundary is exactly the face's own.

use earcut::Earcut;
use manifold_rust::linalg::Vec2;
use manifold_rust::polygon::triangulate_idx;
use manifold_rust::types::PolyVert;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Body, Face, sweep_line};
use crate::polygon::View;
use crate::{Vector, Vector2};

/// With more, sweeping is quicker than clipping ears.
const FEW_HOLES: usize = 3;
const FEW_CORNERS: usize = 1000;

/// Keeps its buffers from one face to the next.
#[derive(Default)]
pub(crate) struct Triangulator {
    earcut: Option<Earcut<f64>>,
    flat: Vec<[f64; 2]>,
    indices: Vec<u32>,
    triangles: Vec<[u32; 3]>,
}

impl Triangulator {
    /// Vertices of the body, counter-clockwise from the face's front.
    pub(crate) fn run(&mut self, body: &Body, face: &Face) -> &[[u32; 3]] {
        let corners = body.corners(face);
        self.triangles.clear();
        if let [a, b, c] = corners {
            self.triangles.push([a.vertex, b.vertex, c.vertex]);
            return &self.triangles;
        }
        let view = View::facing(body.area_vector(face));
        self.flat.clear();
        self.flat.extend(corners.iter().map(|corner| view.project(body.point(corner.vertex)).to_array()));
        if face.rings.len() == 1 && is_strictly_convex(&self.flat) {
            self.triangles.extend(halve(corners.len()).map(|triangle| triangle.map(|i| corners[i].vertex)));
            return &self.triangles;
        }

        let first = body.corner_range(face).start;
        let holes: Vec<_> = body.ring_ranges(face).skip(1).map(|ring| (ring.start - first) as u32).collect();
        let reach = self.flat.as_flattened().iter().fold(0.0f64, |reach, value| reach.max(value.abs()));
        let sheet = Sheet { body, view, least_height: crate::tolerance::at_reach(reach) / 100.0 };
        let rings = body.ring_ranges(face).map(|ring| ring.start - first..ring.end - first);
        let is_swept = (holes.len() > FEW_HOLES || corners.len() > FEW_CORNERS)
            && sweep_line::triangulate(&self.flat, rings, sheet.least_height, &mut self.indices);
        if !is_swept {
            self.earcut.get_or_insert_with(Earcut::new).earcut_slice(&self.flat, &holes, &mut self.indices);
        }
        let triangles = self.indices.as_chunks::<3>().0.iter();
        self.triangles.extend(triangles.map(|triangle| triangle.map(|i| corners[i as usize].vertex)));
        self.triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        if is_swept {
            return &self.triangles;
        }

        if self.triangles.iter().map(|&triangle| sheet.area(triangle)).sum::<f64>() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        // Earcut skips vertices in the middle of a straight line, which would leave T-junctions, and it can fold
        // where rings touch.
        let is_complete = self.triangles.len() + 2 == corners.len() + 2 * holes.len();
        if !is_complete || self.triangles.iter().any(|&triangle| sheet.is_folded(triangle)) {
            self.triangles = sheet.triangulate_tolerantly(face);
        }
        sheet.flip_slivers(face, &mut self.triangles);
        &self.triangles
    }
}

fn is_strictly_convex(ring: &[[f64; 2]]) -> bool {
    let point = |i: usize| Vector2::from(ring[i % ring.len()]);
    (0..ring.len()).all(|i| {
        let (before, after) = (point(i + 1) - point(i), point(i + 2) - point(i + 1));
        before.perp_dot(after) > 1e-9 * before.dot(after).abs()
    })
}

/// Cuts off every other corner, round after round. Unlike a fan's, most of these triangles are short.
fn halve(count: usize) -> impl Iterator<Item = [usize; 3]> {
    let steps = std::iter::successors(Some(1), |step| Some(step * 2)).take_while(move |step| 2 * step < count);
    steps.flat_map(move |step| {
        let triangle = move |i| [i, i + step, if i + 2 * step < count { i + 2 * step } else { 0 }];
        (0..count - step).step_by(2 * step).map(triangle)
    })
}

fn sides([a, b, c]: [u32; 3]) -> [(u32, u32); 3] {
    [(a, b), (b, c), (c, a)]
}

/// A body seen from the front of one face.
struct Sheet<'a> {
    body: &'a Body,
    view: View,
    least_height: f64,
}

impl Sheet<'_> {
    fn side(&self, (from, to): (u32, u32)) -> Vector2 {
        self.view.project(self.body.point(to) - self.body.point(from))
    }

    fn area(&self, [a, b, c]: [u32; 3]) -> f64 {
        self.side((a, b)).perp_dot(self.side((a, c))) / 2.0
    }

    fn is_folded(&self, triangle: [u32; 3]) -> bool {
        let area = self.area(triangle);
        area < 0.0 && sides(triangle).iter().all(|&side| -2.0 * area > self.least_height * self.side(side).length())
    }

    /// Manifold's ear clipper is slower with many holes, but uses every edge whatever the geometry.
    fn triangulate_tolerantly(&self, face: &Face) -> Vec<[u32; 3]> {
        let corners = self.body.corners(face);
        let vertex = |index: usize| {
            let point = self.view.project(self.body.point(corners[index].vertex));
            PolyVert { pos: Vec2::new(point.x, point.y), idx: index as i32 }
        };
        let first = self.body.corner_range(face).start;
        let rings = self.body.ring_ranges(face).map(|ring| ring.map(|corner| vertex(corner - first)).collect());
        let triangles = triangulate_idx(&rings.collect(), self.least_height, false).into_iter();
        let triangles = triangles.map(|t| [t.x, t.y, t.z].map(|index| corners[index as usize].vertex));
        triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect()
    }

    /// The same triangle with its longest side first, if it has no height to speak of.
    fn as_sliver(&self, mut triangle: [u32; 3]) -> Option<[u32; 3]> {
        let lengths = Vector::from(sides(triangle).map(|side| self.side(side).length_squared()));
        triangle.rotate_left(lengths.max_position());
        (2.0 * self.area(triangle) <= self.least_height * lengths.max_element().sqrt()).then_some(triangle)
    }

    /// Makes two proper triangles of each sliver and the neighbour across its longest side.
    fn flip_slivers(&self, face: &Face, triangles: &mut [[u32; 3]]) {
        let mut pending: Vec<_> = (0..triangles.len()).filter(|&i| self.as_sliver(triangles[i]).is_some()).collect();
        if pending.is_empty() {
            return;
        }
        let boundary: FxHashSet<_> = self.body.half_edges(face).map(|edge| edge.key()).collect();
        let mut owners: FxHashMap<_, _> =
            triangles.iter().enumerate().flat_map(|(i, &triangle)| sides(triangle).map(|side| (side, i))).collect();
        while let Some(sliver) = pending.pop() {
            let Some([a, b, middle]) = self.as_sliver(triangles[sliver]) else { continue };
            let Some(&other) = owners.get(&(b, a)).filter(|_| !boundary.contains(&(a.min(b), a.max(b)))) else {
                continue;
            };
            let Some(turn) = sides(triangles[other]).iter().position(|&side| side == (b, a)) else { continue };
            let far = triangles[other][(turn + 2) % 3];
            let flipped = [(sliver, [a, far, middle]), (other, [far, b, middle])];
            // Two slivers back to back become shorter ones, which can then be flipped outwards.
            let shortens = self.as_sliver(triangles[other]) == Some([b, a, far])
                && far != middle
                && self.side((far, middle)).length() < self.side((a, b)).length();
            if shortens {
                pending.extend([sliver, other]);
            } else if flipped.iter().any(|&(_, triangle)| self.as_sliver(triangle).is_some()) {
                continue;
            }
            for (i, triangle) in flipped {
                triangles[i] = triangle;
                owners.extend(sides(triangle).map(|side| (side, i)));
            }
            pending.extend([(middle, b), (a, middle)].iter().filter_map(|side| owners.get(side)));
        }
    }
}
