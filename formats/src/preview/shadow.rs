//! What a distant light reaches.

use transom_geometry::{Matrix, Orientation, Vector, Vector2};

use super::raster::{Plane, scan, signed_area, weights};
use super::stage::{Body, Stage};

/// Surfaces that let through more light than they stop cast no shadow.
const MIN_OPACITY: f64 = 0.6;

/// Empty texels around the stage, so that a look-up near its rim stays within the map.
const BORDER: usize = 4;

/// The stage as a light sees it: for each texel, the height of the surface nearest to the light.
pub(super) struct ShadowMap {
    /// Towards the light.
    pub direction: Vector,
    /// From the stage to texels, counted from the map's centre.
    projection: Matrix,
    side: usize,
    heights: Vec<f32>,
}

impl ShadowMap {
    pub(super) fn new(direction: Vector, side: usize) -> Self {
        // Turning each grid differently keeps their stair steps from lining up.
        let across = direction.cross(Vector::new(direction.z, 0.7, -direction.x)).normalize_or(Vector::X);
        let projection =
            Matrix::from_cols(across, direction.cross(across), direction).transpose() * (side as f64 / 2.0);

        let side = side + 2 * BORDER;
        Self { direction, projection, side, heights: vec![f32::NEG_INFINITY; side * side] }
    }

    pub(super) fn draw(&mut self, stage: &Stage) {
        let mut points = Vec::new();
        for body @ Body { mesh, transform } in stage.bodies() {
            let front = if Orientation::of(transform.matrix3).mirrors() { -1.0 } else { 1.0 };
            points.clear();
            points.extend(body.points().map(|point| self.project(point)));
            let casts = |(_, triangle): &(_, &_)| stage.material(triangle).opacity >= MIN_OPACITY;
            for (index, triangle) in stage.while_in_time(mesh.triangles.iter().enumerate().filter(casts)) {
                let stencil = stage.mapping(mesh, index).filter(|mapping| mapping.texture.has_cutouts);
                let corners = triangle.vertices.map(|vertex| points[vertex as usize]);
                if mesh.is_closed && stencil.is_none() && signed_area(corners) * front <= 0.0 {
                    continue;
                }
                let mut plane = None;
                scan(corners, self.side, 0..self.side, |row, columns| {
                    let plane = *plane.get_or_insert_with(|| Plane::through(corners));
                    for column in columns {
                        let place = Vector2::new(column as f64, row as f64) + 0.5;
                        if stencil.is_some_and(|stencil| stencil.is_cut_out(weights(corners, place))) {
                            continue;
                        }
                        let height = &mut self.heights[row * self.side + column];
                        *height = height.max(plane.at(place.x, place.y) as f32);
                    }
                });
            }
        }
    }

    /// The width of a texel on the stage.
    pub(super) fn texel(&self) -> f64 {
        2.0 / (self.side - 2 * BORDER) as f64
    }

    /// How much of the light reaches a point, averaged over a square `WIDTH` texels wide.
    ///
    /// The point must stand clear of its own surface by half that square's diagonal and a texel more.
    #[inline]
    pub(super) fn reach<const WIDTH: usize>(&self, point: Vector) -> f32 {
        let [x, y, height] = self.project(point).as_vec3().to_array();
        let (x, y) = (x - WIDTH as f32 / 2.0, y - WIDTH as f32 / 2.0);
        let (left, top) = (x as u32, y as u32);
        let (right_share, bottom_share) = (x - left as f32, y - top as f32);
        let (left, top) = (left as usize, top as usize);
        if x.min(y) < 0.0 || left.max(top) + WIDTH >= self.side {
            return 1.0;
        }
        let weight = |index, last_share: f32| match index {
            0 => 1.0 - last_share,
            _ if index == WIDTH => last_share,
            _ => 1.0,
        };
        let mut lit = 0.0;
        for row in 0..=WIDTH {
            let heights = &self.heights[(top + row) * self.side + left..][..=WIDTH];
            for (column, &blocker) in heights.iter().enumerate() {
                lit += f32::from(blocker <= height) * weight(row, bottom_share) * weight(column, right_share);
            }
        }
        lit / (WIDTH * WIDTH) as f32
    }

    #[inline]
    fn project(&self, point: Vector) -> Vector {
        self.projection * point + self.side as f64 / 2.0
    }
}
