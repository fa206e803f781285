//! What belongs to a project and not to a part: pens, surfaces and the other attributes that scripts refer to.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::path::PathBuf;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use crate::{Fill, LineType, Pen, Value};

/// A name with its accents joined to their letters, as macOS keeps them apart in file names and what is copied from them.
fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}

/// The form in which the names of parts and files are compared.
pub fn folded(name: &str) -> String {
    composed(name.trim()).to_lowercase()
}

/// A project's attributes. The default lists none, so that all are stand-ins.
#[derive(Clone, Debug, Default)]
pub struct Project {
    /// What is not listed does not exist, and has no stand-in.
    pub is_complete: bool,
    pub pens: BTreeMap<u8, Pen>,
    pub surfaces: Table<Surface>,
    /// The index of each one's surface.
    pub building_materials: Table<i32>,
    pub textures: Table<Texture>,
    /// `None` for one that has only a name.
    pub fills: Table<Option<Fill>>,
    pub line_types: Table<Option<LineType>>,
    pub profiles: Table<()>,
}

impl Project {
    pub const MAX_INDEX: i32 = 99_999;
}

/// Attributes of one kind, by index and by name.
#[derive(Clone, Debug)]
pub struct Table<T> {
    entries: BTreeMap<i32, (String, T)>,
    indices: BTreeMap<String, i32>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { entries: BTreeMap::new(), indices: BTreeMap::new() }
    }
}

impl<T> Table<T> {
    /// The name then means this entry, and an earlier one of that name keeps its index.
    pub fn insert(&mut self, index: i32, name: &str, value: T) {
        self.indices.insert(composed(name).into_owned(), index);
        self.entries.insert(index, (name.to_owned(), value));
    }

    /// Adds a script's definition under the next negative index, unless it repeats the last one of its name.
    /// Says whether it was added.
    pub fn define(&mut self, name: &str, value: T) -> bool
    where
        T: PartialEq,
    {
        let is_new = self.index(name).and_then(|index| self.get(index)) != Some(&value);
        if is_new {
            self.insert(!(self.entries.len() as i32), name, value);
        }
        is_new
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn get(&self, index: i32) -> Option<&T> {
        self.entries.get(&index).map(|(_, value)| value)
    }

    pub fn name(&self, index: i32) -> Option<&str> {
        self.entries.get(&index).map(|(name, _)| name.as_str())
    }

    pub fn index(&self, name: &str) -> Option<i32> {
        self.indices.get(&*composed(name)).copied()
    }
}

/// Where a picture comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Picture {
    /// To be looked for beside the part and in the libraries.
    Named(String),
    /// One that a reader has found: stored in a part, or beside a file of attributes.
    File(PathBuf),
    /// One inside a part that is a single file.
    Stored(StoredPicture),
}

/// A picture file in memory.
#[derive(Clone, Debug, Eq, serde::Serialize, serde::Deserialize)]
pub struct StoredPicture {
    /// The part's path, and below it the name that the picture would have in an HSF folder.
    pub path: PathBuf,
    #[serde(with = "shared_bytes")]
    pub file: Arc<[u8]>,
}

mod shared_bytes {
    pub fn serialize<S: serde::Serializer>(file: &[u8], out: S) -> Result<S::Ok, S::Error> {
        out.serialize_bytes(file)
    }

    pub fn deserialize<'d, D: serde::Deserializer<'d>>(input: D) -> Result<std::sync::Arc<[u8]>, D::Error> {
        serde_bytes::deserialize::<Vec<u8>, D>(input).map(Into::into)
    }
}

/// Pictures are looked up each time they are shown, so neither this nor the hash goes through the bytes.
impl PartialEq for StoredPicture {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && (Arc::ptr_eq(&self.file, &other.file) || self.file == other.file)
    }
}

impl Hash for StoredPicture {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.path.hash(state);
    }
}

/// The figures of a `DEFINE TEXTURE`.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    /// `None` for an index under which the part stores nothing.
    pub picture: Option<Picture>,
    /// Of one copy, in metres.
    pub size: [f64; 2],
    pub mask: i64,
    pub angle: f64,
}

impl Texture {
    /// The alpha channel makes the surface transparent.
    pub const CUTOUTS: i64 = 1;
    /// The alpha channel lets the surface's own colour through.
    pub const TINTED: i64 = 32;
    pub const MIRRORED: [i64; 2] = [128, 256];
}

/// A surface in GDL's terms: the figures of a general `DEFINE MATERIAL`, in its order.
#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    pub name: String,
    pub figures: [f64; Surface::FIELDS.len()],
    /// Its `ADDITIONAL_DATA`, with names in lower case.
    pub data: BTreeMap<String, Value>,
}

impl Surface {
    /// As `Material_info` and `BASED_ON` name them, after `gs_mat_`.
    pub const FIELDS: [&str; 19] = [
        "surface_r",
        "surface_g",
        "surface_b",
        "ambient",
        "diffuse",
        "specular",
        "transparent",
        "shining",
        "transp_att",
        "specular_r",
        "specular_g",
        "specular_b",
        "emission_r",
        "emission_g",
        "emission_b",
        "emission_att",
        "fill_ind",
        "fillcolor_ind",
        "texture_ind",
    ];
    pub const FILL: usize = 16;
    pub const TEXTURE: usize = 18;

    /// One of the predefined types: 2 matte, 3 metal, 4 plastic, 5 glass, 6 glowing, 7 constant.
    pub fn predefined(name: String, kind: i64, color: [f64; 3]) -> Self {
        let [specular, transparent, shining] = match kind {
            3 => [0.8, 0.0, 30.0],
            4 => [0.4, 0.0, 20.0],
            5 => [0.8, 0.7, 60.0],
            _ => [0.0; 3],
        };
        let mut figures = [0.0; Self::FIELDS.len()];
        figures[..3].copy_from_slice(&color);
        figures[3..8].copy_from_slice(&[1.0, if kind == 3 { 0.2 } else { 1.0 }, specular, transparent, shining]);
        figures[9..12].copy_from_slice(&if kind == 3 { color } else { [1.0; 3] });
        figures[12..15].copy_from_slice(&if kind >= 6 { color } else { [0.0; 3] });
        Self { name, figures, data: BTreeMap::new() }
    }

    pub fn field(name: &str) -> Option<usize> {
        let name = name.trim().to_ascii_lowercase();
        Self::FIELDS.iter().position(|field| name.strip_prefix("gs_mat_") == Some(field))
    }

    pub fn texture(&self) -> i32 {
        self.figures[Self::TEXTURE].round() as i32
    }
}
