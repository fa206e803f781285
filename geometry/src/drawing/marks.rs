//! What a pattern comes to: polylines and solid areas in one ink.

use super::Bounds;
use crate::{Affine2, Vector2};

/// A pattern that needs more points on one element is too fine to draw.
pub(super) const MAX_POINTS: usize = 400_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    points: Vec<Vector2>,
    /// Where each polyline ends in `points`.
    ends: Vec<u32>,
    /// Each is rings, of which an odd number go round its points.
    pub areas: Vec<Vec<Vec<Vector2>>>,
    area_points: usize,
}

impl Marks {
    /// One whose ends are the same is a dot.
    pub fn lines(&self) -> impl Iterator<Item = &[Vector2]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(start, end)| &self.points[*start as usize..*end as usize])
    }

    pub(super) fn add_line(&mut self, points: impl IntoIterator<Item = Vector2>) {
        self.points.extend(points);
        self.ends.push(self.points.len() as u32);
    }

    /// It goes on from the last line if it starts at its end.
    pub(super) fn add_segment(&mut self, from: Vector2, to: Vector2) {
        if self.points.last() == Some(&from) {
            self.ends.pop();
            self.add_line([to]);
        } else {
            self.add_line([from, to]);
        }
    }

    pub(super) fn add_area(&mut self, rings: Vec<Vec<Vector2>>) {
        self.area_points += rings.iter().map(Vec::len).sum::<usize>();
        self.areas.push(rings);
    }

    pub(super) fn point_count(&self) -> usize {
        self.points.len() + self.area_points
    }

    pub(super) fn transform(&mut self, transform: &Affine2) {
        let points = self.points.iter_mut().chain(self.areas.iter_mut().flatten().flatten());
        points.for_each(|point| *point = transform.transform_point2(*point));
    }

    pub(super) fn bounds_at(&self, placement: &Affine2) -> Bounds {
        let points = self.points.iter().chain(self.areas.iter().flatten().flatten());
        Bounds::of(points.map(|point| placement.transform_point2(*point)))
    }

    pub fn bytes(&self) -> usize {
        self.point_count() * size_of::<Vector2>() + size_of_val(&self.ends[..]) + 4 * size_of_val(&self.areas[..])
    }
}
