//! The preview as a PNG file.

use std::io::{self, Write};

use transom_geometry::Model;
use transom_limits::Watch;

use super::WriteCause;
use crate::preview::{Image, View, render};

pub(super) fn write(model: &Model, view: &View, watch: &Watch, out: impl Write) -> Result<(), WriteCause> {
    if view.nearest_valid() != *view {
        return Err(WriteCause::InvalidView);
    }
    encode(&render(model, view, watch)?, out)
}

pub(super) fn encode(image: &Image, out: impl Write) -> Result<(), WriteCause> {
    let mut encoder = png::Encoder::new(out, image.width, image.height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(image.pixels.as_flattened())?;
        writer.finish()
    });
    Ok(written.map_err(io::Error::from)?)
}
