//! Library parts in; meshes, drawings and pictures out.
//!
//! A [`Catalog`] lists the parts and files of a library, and a [`Reader`] turns them into
//! [`Part`](transom_part::Part)s and text. [`write_model`] turns a [`Model`](transom_geometry::Model) into a file in any
//! [`MeshFormat`], one of which is the picture that [`preview::render`] draws. A [`Sheet`] writes drawings.

mod color;
pub mod fonts;
pub mod preview;
mod read;
pub mod table;
mod write;

pub use read::{
    Catalog, CodePage, Entry, PartFormat, ReadCause, ReadError, Reader, encode_png, is_hsf, is_picture,
    parse_attributes, read_attributes, read_fragments, read_picture, read_stored_picture, real_path,
};
pub use write::{
    DrawingFormat, Element, MeshFormat, Sheet, StagedFile, UnknownFormat, WriteCause, WriteError, WriteOptions,
    write_model, write_scene,
};
