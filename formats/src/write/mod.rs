//! Writers of meshes, drawings and pictures.

mod drawing;
mod gltf;
mod ifc;
mod obj;
mod paint;
mod picture;
mod placement;
mod staged;
mod stl;
mod texture;

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use transom_geometry::{Affine, Assembly, Model};
use transom_limits::{Exceeded, Watch};
use transom_part::Parameter;

use crate::preview::View;
pub use drawing::{DrawingFormat, Sheet};
pub use staged::StagedFile;

/// The formats in which a model can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MeshFormat {
    /// Wavefront OBJ, with an MTL file and its textures beside it.
    Obj,
    /// Binary glTF 2.0.
    Glb,
    /// glTF 2.0 as JSON, with its data embedded.
    Gltf,
    /// Binary STL.
    Stl,
    /// IFC 4, as a STEP file.
    Ifc,
    /// A shaded preview.
    Png,
}

const EXTENSIONS: [(&str, MeshFormat); 6] = [
    ("obj", MeshFormat::Obj),
    ("glb", MeshFormat::Glb),
    ("gltf", MeshFormat::Gltf),
    ("stl", MeshFormat::Stl),
    ("ifc", MeshFormat::Ifc),
    ("png", MeshFormat::Png),
];

impl MeshFormat {
    /// The format that a file's extension names, in any letter case.
    pub fn from_path(path: &Path) -> Result<Self, UnknownFormat> {
        format_of(path, &EXTENSIONS)
    }
}

fn format_of<T: Copy>(path: &Path, formats: &[(&'static str, T)]) -> Result<T, UnknownFormat> {
    let extension = path.extension().unwrap_or_default();
    let known = formats.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
    known.map(|(_, format)| *format).ok_or_else(|| UnknownFormat(formats.iter().map(|(name, _)| *name).collect()))
}

/// A file's extension is none of these.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the extension must be one of .{}", .0.join(", ."))]
pub struct UnknownFormat(pub Vec<&'static str>);

/// What some formats need besides the model.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions<'a> {
    /// Of the part that made the model.
    pub name: &'a str,
    /// With which it was made.
    pub parameters: &'a [Parameter],
    /// For pictures.
    pub view: View,
    /// For each instance. Without them the bodies are numbered.
    pub labels: &'a [&'a str],
}

/// One placement of a part.
pub struct Element<'a> {
    /// Unique in its scene.
    pub id: &'a str,
    pub part: &'a str,
    pub parameters: &'a [Parameter],
    /// Elements that refer to the very same one share its shape.
    pub model: &'a Model,
    /// It keeps lengths, and may mirror.
    pub placement: Affine,
}

/// A file could not be written. Whatever was at its path is still there.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", file.display())]
#[non_exhaustive]
pub struct WriteError {
    pub file: PathBuf,
    pub cause: WriteCause,
}

/// What stood in the way of writing a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteCause {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Limit(#[from] Exceeded),
    #[error(transparent)]
    UnknownFormat(#[from] UnknownFormat),
    #[error("the model has coordinates beyond the range of this format's numbers")]
    OutOfRange,
    #[error("the model needs more than the 4 GiB that a GLB file can hold")]
    TooLarge,
    #[error("the model has more than the {} triangles that an STL file can hold", u32::MAX)]
    TooManyTriangles,
    #[error("a picture's sides must be from 1 to {} pixels, and its angles finite", View::MAX_SIDE)]
    InvalidView,
}

impl WriteError {
    fn new(file: &Path, cause: impl Into<WriteCause>) -> Self {
        Self { file: file.to_owned(), cause: cause.into() }
    }
}

/// Writes `model` in the format that the extension of `path` names. A file is written whole or not at all.
pub fn write_model(model: &Model, path: &Path, options: &WriteOptions, watch: &Watch) -> Result<(), WriteError> {
    match MeshFormat::from_path(path).map_err(|error| WriteError::new(path, error))? {
        MeshFormat::Obj => obj::write(model, options.labels, path, watch),
        MeshFormat::Glb => StagedFile::write(path, watch, |out| gltf::write_binary(model, options, out))?.commit(),
        MeshFormat::Gltf => StagedFile::write(path, watch, |out| gltf::write_text(model, options, out))?.commit(),
        MeshFormat::Stl => StagedFile::write(path, watch, |out| stl::write(model, out))?.commit(),
        MeshFormat::Ifc => StagedFile::write(path, watch, |out| ifc::write(model, options, out))?.commit(),
        MeshFormat::Png => {
            StagedFile::write(path, watch, |out| picture::write(model, &options.view, watch, out))?.commit()
        }
    }
}

/// As [`write_model`]. Each distinct model is one mesh, except in OBJ, which has no instances and keeps bodies apart.
pub fn write_scene(elements: &[Element], path: &Path, options: &WriteOptions, watch: &Watch) -> Result<(), WriteError> {
    let format = MeshFormat::from_path(path).map_err(|error| WriteError::new(path, error))?;
    if format == MeshFormat::Ifc {
        return StagedFile::write(path, watch, |out| ifc::write_scene(elements, options.name, out))?.commit();
    }
    let (mut assembly, mut known, mut labels) = (Assembly::default(), FxHashMap::default(), Vec::new());
    for Element { id, model, placement, .. } in elements {
        let meshes =
            known.entry(std::ptr::from_ref(*model)).or_insert_with(|| assembly.add(model, format == MeshFormat::Obj));
        labels.extend(meshes.clone().map(|_| *id));
        assembly.place(model, meshes.clone(), placement);
    }
    write_model(&assembly.model, path, &WriteOptions { labels: &labels, ..*options }, watch)
}
