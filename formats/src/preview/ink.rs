//! Edges: which stretches of them show, and their anti-aliased strokes.
//!
//! A point of an edge is compared with the plane of each face around it, evaluated at that very point. The edge's own
//! faces pass through it exactly, so the test needs next to no bias, and thin parts hide what is behind them.

use transom_geometry::{Color, Edge, EdgeKind, Vector, Vector2};

use super::band::{Band, Projected};
use super::camera::{Camera, SAMPLES};
use super::raster::signed_area;

/// In pixels, for a picture of 800 pixels or fewer. It grows with the picture from there.
const STROKE_WIDTH: f64 = 1.15;
const EDGE_OPACITY: f64 = 0.8;
const OPACITY_BEHIND_GLASS: f64 = 0.45;

/// How far a face may lie in front of an edge without hiding it, in samples. It allows for curved surfaces.
const TOLERANCE: f64 = 0.1;

/// Where ink covers more of the picture than this it thins, so that fine detail does not become a blot.
const MAX_DENSITY: f64 = 0.22;

#[derive(Clone, Copy, Default)]
struct Dot {
    color: Color,
    opacity: u8,
}

/// A transparent sheet of the picture's size.
pub(super) struct Ink<'a> {
    camera: &'a Camera,
    stroke_width: f64,
    dots: Vec<Dot>,
}

impl<'a> Ink<'a> {
    pub(super) fn new(camera: &'a Camera) -> Self {
        let stroke_width = STROKE_WIDTH * (camera.side() as f64 / 800.0).max(1.0);
        Self { camera, stroke_width, dots: vec![Dot::default(); camera.width * camera.height] }
    }

    /// Draws what shows of a body's edges within the band.
    pub(super) fn trace(&mut self, projected: &Projected, band: &Band) {
        let mesh = projected.body.mesh;
        let turn = |triangle: u32| signed_area(projected.corners(&mesh.triangles[triangle as usize])) < 0.0;
        for &Edge { vertices, kind, color } in band.stage.while_in_time(mesh.edges.iter()) {
            let Some(ends) = clip(vertices.map(|vertex| projected.points[vertex as usize]), band) else { continue };
            match kind {
                EdgeKind::Wire => self.trace_edge(ends, band, color, 1.0),
                EdgeKind::Silhouette { triangles: [a, b] } if turn(a) == turn(b) => {}
                _ => self.trace_edge(ends, band, color, EDGE_OPACITY),
            }
        }
    }

    pub(super) fn lay_over(&self, pixels: &mut [[u8; 3]]) {
        for (index, (pixel, dot)) in
            pixels.iter_mut().zip(&self.dots).enumerate().filter(|(_, (_, dot))| dot.opacity > 0)
        {
            let density = self.density(index % self.camera.width, index / self.camera.width);
            let opacity = (f64::from(dot.opacity) * (MAX_DENSITY / density).min(1.0)) as u16;
            for (channel, ink) in pixel.iter_mut().zip(dot.color.0) {
                *channel = ((u16::from(*channel) * (255 - opacity) + u16::from(ink) * opacity + 127) / 255) as u8;
            }
        }
    }

    /// The mean opacity in a square of some ten strokes' width around a pixel.
    fn density(&self, x: usize, y: usize) -> f64 {
        const REACH: usize = 5;
        let Camera { width, height, .. } = *self.camera;
        let stride = self.stroke_width as usize;
        let around = |centre: usize, end: usize| {
            (centre.saturating_sub(REACH * stride)..end.min(centre + REACH * stride + 1)).step_by(stride)
        };
        let row_sum =
            |row: usize| around(x, width).map(|column| u32::from(self.dots[row * width + column].opacity)).sum::<u32>();
        f64::from(around(y, height).map(row_sum).sum::<u32>()) / (255 * (2 * REACH + 1).pow(2)) as f64
    }

    /// Walks along the edge a sample at a time, and strokes each run of equal visibility.
    fn trace_edge(&mut self, [from, to]: [Vector; 2], band: &Band, color: Color, opacity: f64) {
        // Short runs keep the box of pixels around a slanting stroke small.
        const LONGEST_RUN: usize = 8 * SAMPLES;
        let steps = (to - from).truncate().length() as usize + 1;
        let at = |step: f64| from.lerp(to, step / steps as f64);
        let sights = (0..steps).map(|step| self.visibility(at(step as f64 + 0.5), band)).collect::<Vec<_>>();
        let mut start = 0;
        for run in sights.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(LONGEST_RUN)) {
            if run[0] > 0.0 {
                let ends = [start, start + run.len()].map(|step| at(step as f64).truncate() / SAMPLES as f64);
                self.stroke(ends, color, opacity * run[0]);
            }
            start += run.len();
        }
    }

    /// How well a point shows at the best of the four samples around it.
    fn visibility(&self, point: Vector, band: &Band) -> f64 {
        let limit = point.z + TOLERANCE * self.camera.nearness_per_sample();
        let covers = |face: u32| band.faces[face as usize].plane.at(point.x, point.y) > limit;
        let (left, top) = ((point.x - 0.5) as usize, (point.y - 0.5) as usize);
        let mut best = 0.0;
        for (column, row) in [(left, top), (left + 1, top), (left, top + 1), (left + 1, top + 1)] {
            let (column, row) = (column.min(band.width - 1), row.clamp(band.rows.start, band.rows.end - 1));
            if !band.solid(column, row).is_some_and(covers) {
                if !band.panes(column, row).any(covers) {
                    return 1.0;
                }
                best = OPACITY_BEHIND_GLASS;
            }
        }
        best
    }

    /// A line with round ends, in pixels. Where strokes overlap the stronger one counts, so joints do not darken.
    fn stroke(&mut self, [from, to]: [Vector2; 2], color: Color, opacity: f64) {
        let reach = self.stroke_width / 2.0 + 0.5;
        let (min, max) = (from.min(to) - reach + 0.5, from.max(to) + reach + 0.5);
        let along = to - from;
        let gradient = along / along.length_squared().max(1e-12);
        for row in min.y as usize..(max.y as usize).min(self.camera.height) {
            for column in min.x as usize..(max.x as usize).min(self.camera.width) {
                let offset = Vector2::new(column as f64, row as f64) + 0.5 - from;
                let distance = offset.distance(along * offset.dot(gradient).clamp(0.0, 1.0));
                let opacity = ((reach - distance).min(1.0) * opacity * 255.0) as u8;
                let dot = &mut self.dots[row * self.camera.width + column];
                if opacity > dot.opacity {
                    *dot = Dot { color, opacity };
                }
            }
        }
    }
}

/// The part of a line between the centres of the band's first and last samples.
fn clip([a, b]: [Vector; 2], band: &Band) -> Option<[Vector; 2]> {
    let (top, bottom) = (band.rows.start as f64 + 0.5, band.rows.end as f64 - 0.5);
    let (upper, lower) = if a.y <= b.y { (a, b) } else { (b, a) };
    let crossing = |y: f64| upper.lerp(lower, (y - upper.y) / (lower.y - upper.y));
    (lower.y >= top && upper.y < bottom).then(|| {
        [if upper.y < top { crossing(top) } else { upper }, if lower.y > bottom { crossing(bottom) } else { lower }]
    })
}
