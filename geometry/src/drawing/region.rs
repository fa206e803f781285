//! Keeping the part of a pattern that lies within rings.

use std::ops::ControlFlow;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::FloatOverlay;
use transom_limits::Meter;

use super::{Bounds, Marks, Path};
use crate::box_index::around;
use crate::memory::afford;
use crate::polygon::pairs;
use crate::{Aabb, BoxIndex, Error, Vector2};

pub(super) struct Region {
    pub rings: Vec<Vec<Vector2>>,
    pub bounds: Bounds,
    edges: Vec<[Vector2; 2]>,
    index: BoxIndex,
}

fn flat_box(corners: [Vector2; 2]) -> Aabb {
    around(corners.map(|corner| corner.extend(0.0)), 0.0)
}

pub(super) fn flatten(paths: &[Path], flatness: f64, meter: &Meter) -> Result<Vec<Vec<Vector2>>, Error> {
    let count = paths
        .iter()
        .flat_map(|path| path.flattened(flatness))
        .try_fold(0, |count, _| meter.check().map(|()| count + 1))?;
    afford(meter, count, 256)?;
    Ok(paths.iter().map(|path| path.flattened(flatness).collect()).collect())
}

impl Region {
    pub fn new(rings: &[Path], meter: &Meter) -> Result<Self, Error> {
        let bounds: Bounds = rings.iter().map(Path::bounds).collect();
        let rings = flatten(rings, bounds.flatness(), meter)?;
        let edges: Vec<_> = rings.iter().flat_map(|ring| pairs(ring)).map(|(a, b)| [*a, *b]).collect();
        Ok(Self { index: BoxIndex::new(edges.iter().copied().map(flat_box)), rings, bounds, edges })
    }

    fn each_edge_in(&self, corners: [Vector2; 2], mut visit: impl FnMut([Vector2; 2])) {
        self.index.each_meeting(&flat_box(corners), |edge| {
            visit(self.edges[edge]);
            ControlFlow::Continue(())
        });
    }

    fn contains(&self, point: Vector2) -> bool {
        let mut is_inside = false;
        self.each_edge_in([point, Vector2::new(f64::MAX, point.y)], |[a, b]| {
            is_inside ^= (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y);
        });
        is_inside
    }

    pub fn keep_line(&self, line: &[Vector2], kept: &mut Marks) {
        for &[from, to] in line.array_windows() {
            let mut cuts = vec![0.0, 1.0];
            self.each_edge_in([from, to], |[a, b]| {
                if ((to - from).perp_dot(a - from) > 0.0) != ((to - from).perp_dot(b - from) > 0.0) {
                    cuts.extend(
                        Some((a - from).perp_dot(b - a) / (to - from).perp_dot(b - a)).filter(|t| *t > 0.0 && *t < 1.0),
                    );
                }
            });
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
            for [start, end] in cuts.array_windows().map(|ends| ends.map(|t| from.lerp(to, t))) {
                if self.contains(start.midpoint(end)) {
                    kept.add_segment(start, end);
                }
            }
        }
    }

    pub fn keep_area(&self, rings: Vec<Vec<Vector2>>, kept: &mut Marks) {
        let (bounds, mut is_crossed) = (Bounds::of(rings.iter().flatten().copied()), false);
        self.each_edge_in([bounds.min, bounds.max], |_| is_crossed = true);
        if is_crossed {
            let plain = |rings: &[Vec<Vector2>]| -> Vec<Vec<_>> {
                rings.iter().map(|ring| ring.iter().map(Vector2::to_array).collect()).collect()
            };
            let shapes = FloatOverlay::with_subj_and_clip(&plain(&rings), &plain(&self.rings))
                .overlay(OverlayRule::Intersect, FillRule::EvenOdd);
            for shape in shapes {
                kept.add_area(shape.into_iter().map(|ring| ring.into_iter().map(Vector2::from).collect()).collect());
            }
        } else if !bounds.is_empty() && self.contains(bounds.min) {
            kept.add_area(rings);
        }
    }
}
