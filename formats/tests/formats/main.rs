//! The readers and writers, through the crate's public interface.

mod binary;
mod gltf;
mod ifc;
mod listing;
mod models;
mod obj;
mod parameters;
mod parts;
mod preview;
mod stl;
mod symbol;
mod writing;

use std::fs;
use std::path::Path;

use tempfile::TempDir;
use transom_formats::{Entry, ReadError, Reader, WriteOptions, write_model};
use transom_geometry::Model;
use transom_part::Part;

/// A temporary folder that holds these files.
fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The bytes of a model's file.
fn file_of(model: &Model, name: &str, options: &WriteOptions) -> Vec<u8> {
    let folder = folder_with(&[]);
    write_model(model, &folder.path().join(name), options, &Default::default()).unwrap();
    fs::read(folder.path().join(name)).unwrap()
}

fn read_part(path: &Path, max_source_size: u64) -> Result<Part, ReadError> {
    let mut reader = Reader::default();
    reader.limits.source_size = max_source_size;
    reader.part(&Entry::at(path, &reader)?)
}
