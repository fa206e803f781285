//! Finding which of many boxes meet another.

use std::ops::ControlFlow;

use parry3d_f64::bounding_volume::BoundingVolume;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy};
use parry3d_f64::query::{Ray, RayCast};

use crate::{Aabb, Affine, Vector, Vector2};

/// Up to here, looking at each box is quicker than building a tree.
const FEW: usize = 32;

pub struct BoxIndex {
    boxes: Vec<Aabb>,
    tree: Option<Bvh>,
}

fn tree_of(boxes: &[Aabb]) -> Bvh {
    // The builder weighs splits by volume, and would split flat boxes one to seven at every level.
    let thick = |own: &Aabb| Aabb::new(own.mins, own.maxs.max(own.mins.map(f64::next_up)).max(own.mins + 1e-90));
    // It also recurses, for each box if they crowd towards a point. An eighth goes at least, which bounds the depth.
    let room = (boxes.len().min(32_000) + 16) << 11;
    let build = || Bvh::from_iter(BvhBuildStrategy::Binned, boxes.iter().map(thick).enumerate());
    stacker::maybe_grow(room, room, build)
}

impl BoxIndex {
    pub fn new(boxes: impl IntoIterator<Item = Aabb>) -> Self {
        let boxes: Vec<_> = boxes.into_iter().collect();
        let tree = (boxes.len() > FEW).then(|| tree_of(&boxes));
        Self { boxes, tree }
    }

    /// The boxes that touch or overlap `query`, in ascending order.
    pub fn meeting(&self, query: &Aabb) -> Vec<usize> {
        let Some(tree) = &self.tree else {
            return (0..self.boxes.len()).filter(|&i| self.boxes[i].intersects(query)).collect();
        };
        let mut found: Vec<_> = tree.intersect_aabb(query).map(|i| i as usize).collect();
        found.sort_unstable();
        found
    }

    /// Visits the boxes that pass a test, in no order, until `visit` has enough. A box around one that passes must too.
    fn each(&self, passes: impl Fn(&Aabb) -> bool, visit: impl FnMut(usize) -> ControlFlow<()>) {
        let _ = match &self.tree {
            Some(tree) => tree.leaves(|node| passes(&node.aabb())).map(|i| i as usize).try_for_each(visit),
            None => (0..self.boxes.len()).filter(|&i| passes(&self.boxes[i])).try_for_each(visit),
        };
    }

    pub(crate) fn each_meeting(&self, query: &Aabb, visit: impl FnMut(usize) -> ControlFlow<()>) {
        self.each(|bounds| bounds.intersects(query), visit);
    }

    /// Those that reach above `floor`, and that a segment crosses as they are seen from above.
    pub(crate) fn each_along(&self, [from, to]: [Vector2; 2], floor: f64, visit: impl FnMut(usize) -> ControlFlow<()>) {
        let (min, max, normal) = (from.min(to), from.max(to), (to - from).perp());
        let is_crossed = |bounds: &Aabb| {
            let (offset, half) = (bounds.center().truncate() - from, bounds.half_extents().truncate());
            bounds.maxs.z > floor
                && bounds.mins.truncate().cmple(max).all()
                && bounds.maxs.truncate().cmpge(min).all()
                && normal.dot(offset).abs() <= normal.abs().dot(half)
        };
        self.each(is_crossed, visit);
    }

    /// The boxes that a ray meets, in ascending order.
    pub fn along(&self, origin: Vector, direction: Vector) -> Vec<usize> {
        let ray = Ray::new(origin, direction);
        let is_met = |bounds: &Aabb| bounds.loosened(1e-9).intersects_local_ray(&ray, f64::MAX);
        let mut found: Vec<_> = match &self.tree {
            Some(tree) => tree.leaves(|node| is_met(&node.aabb())).map(|i| i as usize).collect(),
            None => (0..self.boxes.len()).filter(|&i| is_met(&self.boxes[i])).collect(),
        };
        found.sort_unstable();
        found
    }

    /// The other boxes that meet box `index`, and that box itself.
    pub fn neighbours(&self, index: usize) -> Vec<usize> {
        self.meeting(&self.boxes[index])
    }
}

/// The box of some points, wider by a margin on every side. Without points it meets nothing.
pub(crate) fn around(points: impl IntoIterator<Item = Vector>, margin: f64) -> Aabb {
    let (mins, maxs) =
        points.into_iter().fold((Vector::MAX, Vector::MIN), |(mins, maxs), point| (mins.min(point), maxs.max(point)));
    Aabb::new(mins - margin, maxs + margin)
}

/// The box around a box that has been transformed.
pub fn moved(bounds: &Aabb, transform: &Affine) -> Aabb {
    Aabb::from_half_extents(
        transform.transform_point3(bounds.center()),
        transform.matrix3.abs() * bounds.half_extents(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flat_boxes_make_a_balanced_tree() {
        let squares = (0..4096).map(|i| Vector::new(f64::from(i % 64), f64::from(i / 64), 0.0));
        let index = BoxIndex::new(squares.map(|corner| around([corner, corner + Vector::new(0.5, 0.5, 0.0)], 0.0)));
        assert!(index.tree.unwrap().subtree_depth(0) <= 14);
    }

    #[test]
    fn boxes_that_crowd_towards_a_point_fit_a_small_stack() {
        let points = (0..4000).map(|i| around([Vector::X * -1e-20 * 0.86_f64.powi(i)], 0.0));
        let work = || BoxIndex::new(points).meeting(&around([Vector::X * -1e-20], 0.0));
        assert_eq!(std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap(), [0]);
    }
}
