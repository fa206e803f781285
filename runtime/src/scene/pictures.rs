//! The textures that scripts define, and the pictures that a run has read.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use transom_frontend::Severity;
use transom_geometry::{Image, Material, MaterialId, Origin, Tiling, Vector2};
use transom_limits::{Exceeded, Meter};
use transom_part::{Picture, Table, Texture};

use crate::Runtime;
use crate::fault::{MAX_WARNINGS, Outcome};

/// A picture, or why there is none.
type Found = Result<Arc<Image>, String>;

#[derive(Default)]
pub(crate) struct Pictures {
    /// With where each was defined.
    pub textures: Table<(Texture, Origin)>,
    images: FxHashMap<(Picture, Retouch), Found>,
}

/// A change to a picture, for an effect that a plain texture does not have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Retouch {
    None,
    /// Transparent pixels on each side, across and up.
    Margins {
        margins: [u32; 2],
        has_alpha: bool,
    },
    /// This colour behind it.
    Ground([u8; 3]),
    /// What is pure white becomes transparent.
    WithoutWhite,
}

fn name_length(picture: &Picture) -> usize {
    match picture {
        Picture::Named(name) => name.len(),
        Picture::File(path) | Picture::Stored(transom_part::StoredPicture { path, .. }) => path.as_os_str().len(),
    }
}

impl Pictures {
    pub fn define(&mut self, name: &str, texture: Texture, origin: Origin, meter: &Meter) -> Outcome {
        let bytes = 2 * name.len() + texture.picture.as_ref().map_or(0, name_length) + 4 * size_of::<Texture>();
        if self.textures.define(name, (texture, origin)) {
            meter.reserve(bytes)?;
        }
        Ok(())
    }
}

impl Runtime<'_> {
    /// Reads each picture once in a run.
    pub(crate) fn image(&mut self, picture: &Picture, retouch: Retouch) -> Result<Found, Exceeded> {
        let key = (picture.clone(), retouch);
        if let Some(found) = self.scene.pictures.images.get(&key) {
            return Ok(found.clone());
        }
        self.meter.check()?;
        self.meter.reserve(2 * name_length(picture) + 4 * size_of::<Image>())?;
        let found = match retouch {
            Retouch::None => self.host.picture(picture, self.meter)?.map(Arc::new),
            _ => match self.image(picture, Retouch::None)? {
                Ok(original) => self.retouched(&original, retouch)?,
                missing => missing,
            },
        };
        self.scene.pictures.images.insert(key, found.clone());
        Ok(found)
    }

    fn retouched(&self, original: &Image, retouch: Retouch) -> Result<Found, Exceeded> {
        let [left, top] = if let Retouch::Margins { margins, .. } = retouch { margins } else { [0, 0] };
        let grown = |side: u32, margin: u32| side.saturating_add(margin.saturating_mul(2));
        let (width, height) = (grown(original.width, left), grown(original.height, top));
        let count = (width as usize).saturating_mul(height as usize);
        // The pixels, and at worst as much again for the file.
        self.meter.reserve(count.saturating_mul(8))?;
        let paint = |[red, green, blue, alpha]: [u8; 4]| match retouch {
            Retouch::Ground(ground) => {
                let share = u32::from(alpha);
                let mix =
                    |own: u8, under: u8| ((u32::from(own) * share + u32::from(under) * (255 - share)) / 255) as u8;
                [mix(red, ground[0]), mix(green, ground[1]), mix(blue, ground[2]), alpha]
            }
            Retouch::Margins { has_alpha: false, .. } => [red, green, blue, 255],
            Retouch::WithoutWhite if [red, green, blue] == [255; 3] => [red, green, blue, 0],
            _ => [red, green, blue, alpha],
        };
        let mut pixels = vec![[0; 4]; count];
        let rows = pixels.chunks_mut(width as usize).skip(top as usize);
        for (row, from) in rows.zip(original.pixels.chunks(original.width as usize)) {
            self.meter.check()?;
            row[left as usize..].iter_mut().zip(from).for_each(|(pixel, from)| *pixel = paint(*from));
        }
        let (name, file) = (original.name.clone(), self.host.encode_png(width, height, &pixels));
        Ok(file.map(|file| Arc::new(Image { name, file, is_jpeg: false, width, height, pixels })))
    }

    /// A script's, with where it was defined, or the project's.
    pub(crate) fn texture(&self, index: i32) -> Option<(Texture, Option<Origin>)> {
        let defined = self.scene.pictures.textures.get(index).map(|(texture, origin)| (texture.clone(), Some(*origin)));
        defined.or_else(|| Some((self.options.project.textures.get(index)?.clone(), None)))
    }

    /// The model's materials. Only now are textures read, as parts define many that they do not use.
    pub(super) fn materials(&mut self) -> Result<Vec<Material>, (Option<Origin>, Exceeded)> {
        let (mut materials, mut reported) = (Vec::new(), FxHashSet::default());
        for (id, (mut material, index)) in (0..).zip(self.scene.materials.used()) {
            let mut tiling = Tiling { size: Vector2::ONE, angle: 0.0 };
            if let Some((Texture { picture: Some(picture), size, mask, angle }, origin)) = self.texture(index) {
                let ground = Retouch::Ground(material.color.map(|part| (part * 255.0).round() as u8));
                let retouch = if mask & Texture::TINTED != 0 { ground } else { Retouch::None };
                match self.image(&picture, retouch).map_err(|limit| (origin, limit))? {
                    Ok(image) => {
                        let is_mirrored = Texture::MIRRORED.map(|bit| mask & bit != 0);
                        let has_cutouts = mask & Texture::CUTOUTS != 0;
                        material.texture = Some(transom_geometry::Texture { image, is_mirrored, has_cutouts });
                        // In GDL a texture takes the place of the colour.
                        material.color = [1.0; 3];
                        tiling = Tiling { size: size.into(), angle };
                    }
                    Err(cause) if reported.len() < MAX_WARNINGS && reported.insert(index) => {
                        self.report_origin(Severity::Warning, origin, &cause);
                    }
                    Err(_) => {}
                }
            }
            if material.texture.is_some() {
                self.scene.graph.set_tiling(MaterialId(id), tiling);
            }
            materials.push(material);
        }
        Ok(materials)
    }
}
