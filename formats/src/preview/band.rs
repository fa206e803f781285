//! Which faces each sample sees, for a few rows of the picture at a time.

use std::mem::replace;
use std::ops::Range;

use transom_geometry::{MaterialId, Orientation, Triangle, Vector, Vector2};

use super::camera::{Camera, SAMPLES};
use super::raster::{Plane, scan, signed_area, weights_in_perspective};
use super::stage::{Body, Stage};
use super::texture::Mapping;

/// Rows of pixels in a band.
pub(super) const ROWS: usize = 64;

/// How many panes of glass show, one behind another.
const PANES: usize = 4;

/// Faces closer in nearness than this coincide. The later one shows, so rounding cannot make them flicker.
const COINCIDENT: f32 = 4e-7;

/// Faces that later ones hide are dropped after this many new ones, or a deep model would fill the memory with them.
const FACES_BETWEEN_SWEEPS: usize = 1 << 17;

/// A triangle that some sample sees.
pub(super) struct Face<'a> {
    /// On the screen.
    pub corners: [Vector; 3],
    pub plane: Plane,
    /// On the stage, and on the side that the eye sees.
    pub normals: [Vector; 3],
    pub material: MaterialId,
    pub mapping: Option<Mapping<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Hit {
    /// 0 where nothing is hit.
    nearness: f32,
    face: u32,
}

impl Hit {
    fn face(self) -> Option<u32> {
        (self.nearness > 0.0).then_some(self.face)
    }

    fn shows_over(self, other: Self) -> bool {
        self.nearness >= other.nearness - COINCIDENT
    }
}

/// A body with its points on the screen.
pub(super) struct Projected<'a> {
    pub body: Body<'a>,
    pub points: Vec<Vector>,
}

impl Projected<'_> {
    pub(super) fn corners(&self, triangle: &Triangle) -> [Vector; 3] {
        triangle.vertices.map(|vertex| self.points[vertex as usize])
    }
}

pub(super) struct Band<'a> {
    pub stage: &'a Stage<'a>,
    camera: &'a Camera,
    /// The top and bottom of each body on the screen.
    extents: Vec<[f32; 2]>,
    pub pixel_rows: Range<usize>,
    /// In samples. They include the next band's first row, since an edge looks at the rows on both sides of it.
    pub rows: Range<usize>,
    pub width: usize,
    pub faces: Vec<Face<'a>>,
    solids: Vec<Hit>,
    /// Nearest first. Empty if the model has no glass.
    panes: Vec<[Hit; PANES]>,
}

impl<'a> Band<'a> {
    pub(super) fn new(stage: &'a Stage, camera: &'a Camera) -> Self {
        let extent = |body: Body| {
            let heights = body.points().map(|point| camera.project(point).y as f32);
            heights.fold([f32::INFINITY, f32::NEG_INFINITY], |[top, bottom], y| [top.min(y), bottom.max(y)])
        };
        let width = camera.width * SAMPLES;
        let size = width * (ROWS.min(camera.height) * SAMPLES + 1);
        Self {
            stage,
            camera,
            extents: stage.bodies().map(extent).collect(),
            pixel_rows: 0..0,
            rows: 0..0,
            width,
            faces: Vec::new(),
            solids: vec![Hit::default(); size],
            panes: vec![Default::default(); if stage.has_glass() { size } else { 0 }],
        }
    }

    /// Moves the band to these rows and draws the bodies there. Once all are drawn, `then` is called with each.
    pub(super) fn draw(&mut self, pixel_rows: Range<usize>, mut then: impl FnMut(&Projected, &Self)) {
        self.rows = pixel_rows.start * SAMPLES..pixel_rows.end * SAMPLES + 1;
        self.pixel_rows = pixel_rows;
        self.faces.clear();
        self.solids.fill(Hit::default());
        self.panes.fill(Default::default());
        let mut kept = 0;
        for index in self.stage.while_in_time(0..self.extents.len()) {
            if self.faces.len() > kept + FACES_BETWEEN_SWEEPS {
                self.drop_hidden_faces();
                kept = self.faces.len();
            }
            if let Some(projected) = self.project(index) {
                self.draw_body(&projected);
            }
        }
        self.stage
            .while_in_time(0..self.extents.len())
            .filter_map(|index| self.project(index))
            .for_each(|projected| then(&projected, self));
    }

    /// Whether no sample of a pixel sees a face.
    pub(super) fn is_clear(&self, x: usize, y: usize) -> bool {
        (y * SAMPLES..(y + 1) * SAMPLES).map(|row| self.index(x * SAMPLES, row)).all(|start| {
            let panes = self.panes.get(start..start + SAMPLES).unwrap_or_default().iter().map(|panes| &panes[0]);
            self.solids[start..start + SAMPLES].iter().chain(panes).all(|hit| hit.face().is_none())
        })
    }

    /// The nearest opaque face at a sample.
    pub(super) fn solid(&self, column: usize, row: usize) -> Option<u32> {
        self.solids[self.index(column, row)].face()
    }

    /// The transparent faces in front of it, from the back.
    pub(super) fn panes(&self, column: usize, row: usize) -> impl Iterator<Item = u32> {
        let index = self.index(column, row);
        let panes = self.panes.get(index).filter(|panes| panes[0].face().is_some()).map_or(&[][..], |panes| panes);
        panes.iter().rev().filter(move |pane| pane.shows_over(self.solids[index])).filter_map(|pane| pane.face())
    }

    fn index(&self, column: usize, row: usize) -> usize {
        (row - self.rows.start) * self.width + column
    }

    fn project(&self, index: usize) -> Option<Projected<'a>> {
        let [top, bottom] = self.extents[index];
        (bottom >= self.rows.start as f32 && top <= self.rows.end as f32).then(|| {
            let body = self.stage.body(index);
            let points = body.points().map(|point| self.camera.project(point)).collect();
            Projected { body, points }
        })
    }

    fn drop_hidden_faces(&mut self) {
        let mut is_seen = vec![false; self.faces.len()];
        for face in self.solids.iter().chain(self.panes.as_flattened()).filter_map(|hit| hit.face()) {
            is_seen[face as usize] = true;
        }
        let numbers: Vec<_> =
            is_seen.iter().scan(0, |next, &seen| Some(replace(next, *next + u32::from(seen)))).collect();
        for hit in self.solids.iter_mut().chain(self.panes.as_flattened_mut()) {
            hit.face = hit.face().map_or(0, |face| numbers[face as usize]);
        }
        let mut is_seen = is_seen.into_iter();
        self.faces.retain(|_| is_seen.next() == Some(true));
    }

    fn draw_body(&mut self, projected: &Projected<'a>) {
        let Body { mesh, transform } = projected.body;
        let orientation = Orientation::of(transform.matrix3);
        for (index, triangle) in self.stage.while_in_time(mesh.triangles.iter().enumerate()) {
            let corners = projected.corners(triangle);
            // The screen's y runs down, which makes the area of a front face negative.
            let shows_front = (signed_area(corners) < 0.0) != orientation.mirrors();
            let mapping = self.stage.mapping(mesh, index);
            let stencil = mapping.filter(|mapping| mapping.texture.has_cutouts);
            let can_show = shows_front || !mesh.is_closed || stencil.is_some();
            if can_show && self.cover(corners, self.stage.material(triangle).opacity < 1.0, stencil) {
                let side = if shows_front { 1.0 } else { -1.0 };
                let normals = triangle.normals.map(|normal| orientation.normal(mesh.normals[normal as usize]) * side);
                self.faces.push(Face {
                    corners,
                    plane: Plane::through(corners),
                    normals,
                    material: triangle.material,
                    mapping,
                });
            }
        }
    }

    /// Enters the next face at the samples that see it, and tells whether there are any.
    fn cover(&mut self, corners: [Vector; 3], is_glass: bool, stencil: Option<Mapping>) -> bool {
        let face = self.faces.len() as u32;
        let (mut plane, mut is_seen) = (None, false);
        scan(corners, self.width, self.rows.clone(), |row, columns| {
            let plane = *plane.get_or_insert_with(|| Plane::through(corners));
            let start = self.index(0, row);
            for column in columns {
                let place = Vector2::new(column as f64, row as f64) + 0.5;
                let hit = Hit { nearness: plane.at(place.x, place.y) as f32, face };
                let solid = &mut self.solids[start + column];
                let is_cut_out = |stencil: Mapping| stencil.is_cut_out(weights_in_perspective(corners, place));
                if !hit.shows_over(*solid) || stencil.is_some_and(is_cut_out) {
                    continue;
                }
                if is_glass {
                    let panes = &mut self.panes[start + column];
                    let Some(place) = panes.iter().position(|&pane| hit.shows_over(pane)) else { continue };
                    panes.copy_within(place..PANES - 1, place + 1);
                    panes[place] = hit;
                } else {
                    *solid = hit;
                }
                is_seen = true;
            }
        });
        is_seen
    }
}
