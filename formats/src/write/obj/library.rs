//! The MTL file, and the pictures that it names.

use std::io::{self, Write};
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use transom_geometry::{Material, Model};
use transom_limits::Watch;

use crate::color::from_byte;
use crate::write::WriteError;
use crate::write::paint::Paint;
use crate::write::staged::StagedFile;
use crate::write::texture::{TextureFile, TextureKey, copies};

const MAX_NAME_LENGTH: usize = 100;

/// The materials in use, each under a name of its own.
pub(super) struct Library<'a> {
    model: &'a Model,
    /// Of the OBJ file.
    path: &'a Path,
    stem: String,
    entries: Vec<(Paint, String)>,
    index: FxHashMap<Paint, usize>,
    names: FxHashSet<String>,
}

/// The pictures in use, with the names of their files.
#[derive(Default)]
struct Pictures<'a> {
    files: Vec<(String, TextureFile<'a>)>,
    index: FxHashMap<TextureKey, usize>,
}

impl<'a> Library<'a> {
    pub(super) fn beside(path: &'a Path, model: &'a Model) -> Self {
        let mut stem = word(&path.file_stem().unwrap_or_default().to_string_lossy());
        // After `map_Kd`, a hyphen begins an option.
        if stem.starts_with('-') {
            stem.insert(0, '_');
        }
        Self { model, path, stem, entries: Vec::new(), index: FxHashMap::default(), names: FxHashSet::default() }
    }

    pub(super) fn file_name(&self) -> String {
        format!("{}.mtl", self.stem)
    }

    pub(super) fn name(&mut self, paint: Paint) -> &str {
        let index = *self.index.entry(paint).or_insert_with(|| {
            let mut name = word(&format!("{:.MAX_NAME_LENGTH$}", paint.name(self.model)));
            while !self.names.insert(name.clone()) {
                name += &format!("_{}", self.entries.len() + 1);
            }
            self.entries.push((paint, name));
            self.entries.len() - 1
        });
        &self.entries[index].1
    }

    /// The pictures, and then the MTL file.
    pub(super) fn stage(&self, watch: &Watch) -> Result<Vec<StagedFile>, WriteError> {
        if self.model.instances.is_empty() {
            return Ok(Vec::new());
        }
        let mut pictures = Pictures::default();
        let library = StagedFile::write(&self.path.with_file_name(self.file_name()), watch, |out| {
            Ok(self.write(&mut pictures, out)?)
        })?;
        let stage = |(name, file): &(String, TextureFile)| {
            StagedFile::write(&self.path.with_file_name(name), watch, |out| Ok(file.write(out)?))
        };
        pictures.files.iter().map(stage).chain([Ok(library)]).collect()
    }

    fn write(&self, pictures: &mut Pictures<'a>, out: &mut impl Write) -> io::Result<()> {
        for (paint, name) in &self.entries {
            writeln!(out, "newmtl {name}")?;
            match *paint {
                Paint::Surface(id) => self.write_surface(&self.model.materials[id.0 as usize], pictures, out)?,
                Paint::Pen(color) => write_color("Kd", color.map(from_byte), out)?,
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_surface(
        &self,
        material: &'a Material,
        pictures: &mut Pictures<'a>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if let Some(index) = material.index {
            writeln!(out, "# index {index}")?;
        }
        let gloss = 1.0 - material.roughness;
        write_color("Kd", material.color, out)?;
        write_color("Ks", [0.5 * gloss; 3], out)?;
        write_color("Ke", material.emission, out)?;
        // Blender inverts this mapping to recover the roughness.
        writeln!(out, "Ns {:.1}", 1000.0 * gloss * gloss)?;
        writeln!(out, "d {:.4}", material.opacity)?;
        writeln!(out, "Pr {:.4}\nPm {:.4}\nillum 2", material.roughness, material.metallic)?;
        let Some(texture) = &material.texture else { return Ok(()) };
        for (keyword, file) in [("map_Kd", Some(TextureFile::color(texture))), ("map_d", TextureFile::mask(texture))] {
            if let Some(file) = file {
                writeln!(out, "{keyword} {}", pictures.name(file.unfolded(copies(texture)), &self.stem))?;
            }
        }
        Ok(())
    }
}

impl<'a> Pictures<'a> {
    /// A picture's own name is a script's text, so it has no say in where a file goes.
    fn name(&mut self, file: TextureFile<'a>, stem: &str) -> &str {
        let index = *self.index.entry(file.key()).or_insert_with(|| {
            let extension = if file.is_jpeg() { "jpg" } else { "png" };
            self.files.push((format!("{stem}_texture_{}.{extension}", self.files.len() + 1), file));
            self.files.len() - 1
        });
        &self.files[index].0
    }
}

fn write_color(keyword: &str, [red, green, blue]: [f64; 3], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{keyword} {red:.4} {green:.4} {blue:.4}")
}

/// Any text as one word of OBJ, which has no way to quote spaces, `#` or `\`.
pub(super) fn word(text: &str) -> String {
    text.replace(|c: char| c.is_whitespace() || c.is_control() || matches!(c, '#' | '\\' | '"'), "_")
}
