//! Picking and clashes.

use rustc_hash::FxHashMap;
use transom_geometry::{Aabb, Affine, BoxIndex, Collider, Vector, moved};

use super::variants::Shape;
use super::{Scene, Slot};
use crate::{Diagnostic, pool};

/// About what a pair takes, and a distinct one besides, in lists that double as they grow.
const PAIR_BYTES: [usize; 2] = [64, 512];

/// The placements that have something to show, and a tree of their boxes.
pub(super) struct Index {
    places: Vec<(usize, Affine)>,
    bounds: Vec<Aabb>,
    tree: BoxIndex,
}

/// Where a ray first meets a scene.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pick<'s> {
    pub id: &'s str,
    /// Among those of the placement's model, from 0.
    pub body: usize,
    /// In metres from the ray's origin.
    pub distance: f64,
    pub point: [f64; 3],
    /// Of the face, on the side that the ray comes from.
    pub normal: [f64; 3],
}

impl Shape {
    fn collider(&self) -> &Collider {
        self.collider.get_or_init(|| Collider::of(&self.model))
    }
}

impl Scene {
    /// Made at the first question after a change.
    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let placed = self.slots.iter().enumerate().filter_map(|(place, slot)| {
                let slot = slot.as_ref()?;
                let transform = slot.row.placement().transform();
                Some(((place, transform), moved(&slot.shape()?.bounds?, &transform)))
            });
            let (places, bounds): (Vec<_>, Vec<_>) = placed.unzip();
            Index { tree: BoxIndex::new(bounds.iter().copied()), places, bounds }
        })
    }

    fn entry(&self, entry: usize) -> (&str, &Shape, &Affine) {
        let (place, transform) = &self.index().places[entry];
        let found = self.slots[*place].as_ref().and_then(|slot: &Slot| Some((&*slot.row.id, slot.shape()?, transform)));
        found.expect("any change drops the index")
    }

    /// The least and then the greatest x, y and z of the placements' own boxes, unless there is nothing.
    pub fn bounds(&self) -> Option<[f64; 6]> {
        let all = self.index().bounds.iter().map(|bounds| (bounds.mins, bounds.maxs));
        all.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).map(|(a, b)| [a.x, a.y, a.z, b.x, b.y, b.z])
    }

    pub fn pick(&self, origin: [f64; 3], direction: [f64; 3]) -> Option<Pick<'_>> {
        let (origin, direction) =
            (Some(Vector::from(origin)).filter(|origin| origin.is_finite())?, Vector::from(direction).try_normalize()?);
        let picks = self.index().tree.along(origin, direction).into_iter().filter_map(|entry| {
            let (id, shape, transform) = self.entry(entry);
            let back = transform.inverse();
            let hit = shape.collider().cast(
                &shape.model,
                back.transform_point3(origin),
                back.transform_vector3(direction),
            )?;
            let (point, normal) =
                ((origin + direction * hit.distance).into(), transform.transform_vector3(hit.normal).into());
            Some(Pick { id, body: hit.body, distance: hit.distance, point, normal })
        });
        picks.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// The ids of the placements that reach into each other by more than 0.01 mm, in the scene's order.
    /// The search has the memory of one run, and the time of one for each placement.
    pub fn clashes(&self) -> Result<Vec<[&str; 2]>, Diagnostic> {
        let meter = self.allowance().meter();
        let watch = meter.watch();
        let Index { bounds, tree, .. } = self.index();
        // A building repeats the same two parts in the same position to each other many times.
        let (mut cases, mut known, mut pairs) = (Vec::new(), FxHashMap::default(), Vec::new());
        for first in 0..bounds.len() {
            let (_, host, transform) = self.entry(first);
            for second in tree.neighbours(first).into_iter().filter(|second| *second > first) {
                let (_, guest, other) = self.entry(second);
                let relative = transform.inverse() * *other;
                let key = (
                    [host, guest].map(std::ptr::from_ref),
                    relative.to_cols_array().map(|figure| (figure * 1e8).round() as i64),
                );
                let case = *known.entry(key).or_insert(cases.len());
                let bytes = PAIR_BYTES[usize::from(case == cases.len())];
                meter.check().and_then(|()| meter.reserve(bytes)).map_err(Diagnostic::exceeded)?;
                cases.extend((case == cases.len()).then_some((host, guest, relative)));
                pairs.push(([first, second], case));
            }
        }
        let verdicts = pool::each(
            self.jobs,
            &cases,
            || (),
            |(), (host, guest, relative)| {
                host.collider().clashes(&host.model, (guest.collider(), &guest.model), relative, watch)
            },
        );
        meter.check().map_err(Diagnostic::exceeded)?;
        let found = pairs.into_iter().filter(|(_, case)| verdicts[*case]);
        Ok(found.map(|(pair, _)| pair.map(|entry| self.entry(entry).0)).collect())
    }
}
