//! A shaded picture of a model, drawn without a GPU.
//!
//! The model is set on a stage of unit size and drawn from each light to find its shadows. The picture is then made
//! in bands of rows, so that supersampling costs little memory: find the faces that each sample sees, shade each face
//! once a pixel, and trace the edges that those faces leave visible. The edges are laid over the picture last.

mod band;
mod camera;
mod ground;
mod ink;
mod lighting;
mod raster;
mod shading;
mod shadow;
mod stage;
mod texture;

use transom_geometry::Model;
use transom_limits::{Exceeded, Watch};

use band::Band;
use camera::Camera;
use ground::Ground;
use ink::Ink;
use lighting::Lighting;
use shading::Shader;
use stage::Stage;

/// The size of a picture, and the direction from which it shows the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub width: u32,
    pub height: u32,
    /// Where the eye is, in degrees around the z axis: 0 in front (-y), 90 to the right (+x).
    pub azimuth: f64,
    /// Where the eye is, in degrees above the horizontal.
    pub elevation: f64,
}

impl Default for View {
    fn default() -> Self {
        Self { width: 800, height: 800, azimuth: 32.0, elevation: 22.0 }
    }
}

impl View {
    /// The greatest width or height, in pixels.
    pub const MAX_SIDE: u32 = 8192;

    pub(crate) fn nearest_valid(&self) -> Self {
        let [width, height] = [self.width, self.height].map(|side| side.clamp(1, Self::MAX_SIDE));
        let [azimuth, elevation] =
            [self.azimuth, self.elevation].map(|angle| if angle.is_finite() { angle } else { 0.0 });
        Self { width, height, azimuth, elevation }
    }
}

/// Pixels in sRGB, row by row from the top left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[u8; 3]>,
}

/// Draws `model` fitted to the frame. Sides outside 1 to [`View::MAX_SIDE`] are brought into that range.
pub fn render(model: &Model, view: &View, watch: &Watch) -> Result<Image, Exceeded> {
    let view = view.nearest_valid();
    let (width, height) = (view.width as usize, view.height as usize);
    let stage = Stage::new(model, watch);
    let camera = Camera::fit(&stage, &view);
    let lighting = Lighting::new(&stage, &camera);
    let ground = Ground::new(&stage, &camera, &lighting);
    let shader = Shader::new(model, &camera, &lighting, &ground);

    let mut pixels = Vec::with_capacity(width * height);
    let mut ink = Ink::new(&camera);
    let mut band = Band::new(&stage, &camera);
    for top in (0..height).step_by(band::ROWS) {
        band.draw(top..height.min(top + band::ROWS), |body, band| ink.trace(body, band));
        watch.check()?;
        shader.shade(&band, &mut pixels);
    }
    ink.lay_over(&mut pixels);
    Ok(Image { width: view.width, height: view.height, pixels })
}
