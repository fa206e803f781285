//! Surfaces by index and by name: the project's, and those that scripts define.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use transom_geometry::drawing::Ink;
use transom_geometry::{Color, Image, Material, MaterialId, Texture};
use transom_limits::Meter;
use transom_part::{Pen, Project, Surface, Value};

use super::palette;
use crate::fault::Outcome;

/// The project's surfaces that a script knows only by name get indices from here on.
const FIRST_NAMED: i32 = Project::MAX_INDEX + 1;

fn physical(surface: &Surface) -> Material {
    let unit = |index: usize| surface.figures[index].clamp(0.0, 1.0);
    // The usual match between a Phong exponent and a microfacet roughness.
    let gloss = (2.0 / (surface.figures[7].clamp(0.0, 100.0) + 2.0)).sqrt().sqrt();
    Material {
        name: surface.name.clone(),
        color: [0, 1, 2].map(unit),
        emission: [12, 13, 14].map(unit),
        opacity: 1.0 - unit(6),
        metallic: if unit(6) > 0.0 { 0.0 } else { (unit(5) - unit(4)).max(0.0) },
        roughness: if unit(5) > 0.0 { gloss } else { 1.0 },
        ..Material::default()
    }
}

/// What a [`MaterialId`] stands for.
enum Used {
    Surface { index: i32, pen: u8 },
    Picture(Texture),
}

#[derive(Default)]
pub(crate) struct Materials {
    project: Arc<Project>,
    pub is_for_drawing: bool,
    /// Index -1 is the first.
    defined: Vec<Surface>,
    /// For each name, the indices that the running scripts have defined it as, the innermost last.
    visible: FxHashMap<String, Vec<i32>>,
    /// Those indices in the order of their definition.
    in_scope: Vec<i32>,
    /// So that a macro which defines the same surface at each call makes only one.
    latest: FxHashMap<String, i32>,
    /// The project's, from [`FIRST_NAMED`].
    named: Vec<String>,
    named_indices: FxHashMap<String, i32>,
    used: Vec<Used>,
    ids: FxHashMap<(i32, u8), MaterialId>,
    /// By the image's address, and whether it has cutouts.
    picture_ids: FxHashMap<(usize, bool), MaterialId>,
}

/// `BASED_ON` copies additional data, so each surface pays for its own.
fn data_bytes((name, value): (&str, &Value)) -> usize {
    let inner = match value {
        Value::String(text) => text.len(),
        Value::Array(items) => items.iter().map(|item| data_bytes(("", item))).sum(),
        Value::Dictionary(keys) => keys.iter().map(|(key, value)| data_bytes((key, value))).sum(),
        _ => 0,
    };
    2 * size_of::<Value>() + name.len() + inner
}

fn charge(name: &str, meter: &Meter) -> Outcome {
    Ok(meter.reserve(4 * (name.len() + size_of::<Surface>()))?)
}

impl Materials {
    pub(super) fn new(project: Arc<Project>) -> Self {
        Self { project, ..Self::default() }
    }

    /// `None` for a pen that does not exist.
    #[inline]
    pub fn pen(&self, index: i64) -> Option<u8> {
        u8::try_from(index)
            .ok()
            .filter(|pen| *pen > 0 && (!self.project.is_complete || self.project.pens.contains_key(pen)))
    }

    #[inline]
    pub fn pen_color(&self, pen: u8) -> Color {
        self.ink(pen).color
    }

    #[inline]
    pub fn ink(&self, pen: u8) -> Ink {
        let Pen { color, width } = self.project.pens.get(&pen).copied().unwrap_or_else(|| palette::pen(pen));
        Ink { pen, color: Color(color), width }
    }

    /// A model that is made for a drawing has the pen's index in place of its colour, so that the width is not lost.
    #[inline]
    pub fn edge_color(&self, pen: u8) -> Color {
        if self.is_for_drawing { Color([pen; 3]) } else { self.pen_color(pen) }
    }

    /// A stand-in has the surface with its own index.
    pub fn building_material_surface(&self, index: i64) -> i32 {
        match i32::try_from(index).ok().and_then(|index| self.project.building_materials.get(index)) {
            Some(surface) => *surface,
            None if self.project.is_complete => 0,
            None => self.checked(index.max(0)),
        }
    }

    pub fn define(&mut self, surface: Surface, meter: &Meter) -> Outcome {
        let name = surface.name.clone();
        let index = match self.latest.get(&name).copied().filter(|index| self.defined[!index as usize] == surface) {
            Some(same) => same,
            None => {
                charge(&name, meter)?;
                meter.reserve(surface.data.iter().map(|(name, value)| data_bytes((name, value))).sum())?;
                self.defined.push(surface);
                -(self.defined.len() as i32)
            }
        };
        self.latest.insert(name.clone(), index);
        let meanings = self.visible.entry(name).or_default();
        if meanings.last() != Some(&index) {
            meanings.push(index);
            self.in_scope.push(index);
        }
        Ok(())
    }

    pub(super) fn definitions_in_scope(&self) -> usize {
        self.in_scope.len()
    }

    #[inline]
    pub(super) fn leave_scope(&mut self, kept: usize) {
        if self.in_scope.len() == kept {
            return;
        }
        for index in self.in_scope.drain(kept..) {
            self.visible.get_mut(&self.defined[!index as usize].name).and_then(Vec::pop);
        }
    }

    /// A definition outlives its macro if nothing hides it.
    fn defined_index(&self, name: &str) -> Option<i32> {
        self.visible.get(name).and_then(|meanings| meanings.last()).or_else(|| self.latest.get(name)).copied()
    }

    /// Of a surface that a script has defined, or that the project lists.
    pub fn known_index(&self, name: &str) -> Option<i32> {
        self.defined_index(name).or_else(|| self.project.surfaces.index(name))
    }

    /// An unknown name gets a stand-in, or 0 where the project is complete.
    pub fn index_of(&mut self, name: &str, meter: &Meter) -> Outcome<i32> {
        if let Some(index) = self.known_index(name).or_else(|| self.named_indices.get(name).copied()) {
            return Ok(index);
        } else if name.is_empty() || self.project.is_complete {
            return Ok(0);
        }
        charge(name, meter)?;
        let index = FIRST_NAMED + self.named.len() as i32;
        self.named.push(name.to_owned());
        self.named_indices.insert(name.to_owned(), index);
        Ok(index)
    }

    /// An index that stands for nothing becomes 0.
    pub fn checked(&self, index: i64) -> i32 {
        let known = -(self.defined.len() as i64)..i64::from(FIRST_NAMED) + self.named.len() as i64;
        let is_left_out = self.project.is_complete && index > 0 && self.project.surfaces.get(index as i32).is_none();
        if known.contains(&index) && !is_left_out { index as i32 } else { 0 }
    }

    /// Of a [`checked`](Self::checked) index.
    pub fn surface(&self, index: i32, pen: u8) -> Surface {
        match index {
            ..0 => self.defined[!index as usize].clone(),
            0 => {
                let color = self.pen_color(pen).0.map(|part| f64::from(part) / 255.0);
                // Stand-in pens are dark, which would hide the shape.
                let color =
                    if self.project.pens.contains_key(&pen) { color } else { color.map(|part| 0.7 + 0.3 * part) };
                Surface::predefined(format!("Pen {pen}"), 2, color)
            }
            1..FIRST_NAMED => {
                self.project.surfaces.get(index).cloned().unwrap_or_else(|| palette::numbered_surface(index))
            }
            _ => palette::named_surface(&self.named[(index - FIRST_NAMED) as usize]),
        }
    }

    #[inline]
    pub fn id(&mut self, index: i32, pen: u8) -> MaterialId {
        let pen = if index == 0 { pen } else { 0 };
        *self.ids.entry((index, pen)).or_insert_with(|| {
            self.used.push(Used::Surface { index, pen });
            MaterialId(self.used.len() as u32 - 1)
        })
    }

    pub fn picture_id(&mut self, image: Arc<Image>, has_cutouts: bool) -> MaterialId {
        *self.picture_ids.entry((Arc::as_ptr(&image).addr(), has_cutouts)).or_insert_with(|| {
            self.used.push(Used::Picture(Texture { image, is_mirrored: [false; 2], has_cutouts }));
            MaterialId(self.used.len() as u32 - 1)
        })
    }

    /// In the order of their ids: the index of each one's fill, and of that fill's pen.
    pub fn hatchings(&self) -> impl Iterator<Item = [i32; 2]> {
        self.used.iter().map(|used| match used {
            &Used::Surface { index, pen } => {
                [0, 1].map(|field| self.surface(index, pen).figures[Surface::FILL + field] as i32)
            }
            Used::Picture(_) => [0; 2],
        })
    }

    /// In the order of their ids, each with the index of the texture that it still needs, or 0.
    pub(super) fn used(&self) -> Vec<(Material, i32)> {
        let material = |used: &Used| match used {
            &Used::Surface { index, pen } => {
                let surface = self.surface(index, pen);
                let index = (1..FIRST_NAMED).contains(&index).then_some(index as u32);
                (Material { index, ..physical(&surface) }, surface.texture())
            }
            Used::Picture(texture) => {
                let white = Surface::predefined(texture.image.name.clone(), 2, [1.0; 3]);
                (Material { texture: Some(texture.clone()), ..physical(&white) }, 0)
            }
        };
        self.used.iter().map(material).collect()
    }
}
