//! Readers of library parts.

mod attributes;
mod catalog;
mod code_page;
mod entry;
mod error;
mod folder;
mod fragments;
mod gsm;
mod hsf;
mod lcf;
mod parameters;
mod picture;
mod sections;
mod symbol;
pub(crate) mod text;
mod xml;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use transom_limits::Limits;
use transom_part::{Guid, Part, Source};

pub use attributes::{parse_attributes, read_attributes};
pub use catalog::Catalog;
pub use code_page::CodePage;
pub use entry::Entry;
pub use error::{ReadCause, ReadError};
pub use folder::real_path;
pub use fragments::read_fragments;
pub use hsf::is_hsf;
pub use picture::{encode_png, is_picture, read_picture, read_stored_picture};

/// The ways in which parts are stored. Of two with one name, the earlier form counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum PartFormat {
    Hsf,
    Xml,
    Gsm,
    LooseScript,
    Lcf,
}

impl PartFormat {
    /// What a file's extension promises, in any letter case.
    fn of_file(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        [("gdl", Self::LooseScript), ("xml", Self::Xml), ("gsm", Self::Gsm), ("lcf", Self::Lcf)]
            .into_iter()
            .find_map(|(name, format)| extension.eq_ignore_ascii_case(name).then_some(format))
    }
}

/// The settings for reading.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    /// Those on the size of files count.
    pub limits: Limits,
    /// For text that is not Unicode. Without one it is guessed.
    pub code_page: Option<CodePage>,
    /// The real paths of the libraries. A link is followed only if it stays in its own folder or leads into these.
    pub roots: Vec<PathBuf>,
}

impl Reader {
    /// A file that is too large is refused before it is read.
    pub fn part(&self, entry: &Entry) -> Result<Part, ReadError> {
        let path = entry.path();
        let part = match entry.format() {
            Some(PartFormat::Hsf) => entry.check_reach().and_then(|()| hsf::read(self, path))?,
            Some(PartFormat::Xml) => symbol::read(self, path, &self.text(entry)?)?,
            Some(PartFormat::Lcf) => return Err(ReadError::new(path, ReadCause::Container)),
            format => {
                let bytes = entry.bytes(self.limits.source_size)?;
                if format == Some(PartFormat::Gsm) || gsm::is_part(&bytes) {
                    gsm::read(self, path, &bytes)?
                } else if bytes.starts_with(lcf::SIGNATURE) {
                    return Err(ReadError::new(path, ReadCause::Container));
                } else {
                    Part::loose(String::new(), Source::new(path.display().to_string(), self.decode(path, &bytes)?))
                }
            }
        };
        Ok(Part { name: entry.name(), ..part })
    }

    /// Without a byte-order mark, and with `\n` for every line end.
    pub fn text(&self, entry: &Entry) -> Result<String, ReadError> {
        self.decode(entry.path(), &entry.bytes(self.limits.source_size)?)
    }

    /// As [`text`](Self::text), for bytes that came from `path`.
    pub fn decode(&self, path: &Path, bytes: &[u8]) -> Result<String, ReadError> {
        text::decode(path, bytes, self.code_page)
    }

    /// Reads no more than the head of one file.
    pub fn guid(&self, entry: &Entry) -> Option<Guid> {
        let head = match entry.format()? {
            PartFormat::Gsm => return gsm::guid(&entry.head()?),
            PartFormat::Hsf => entry.check_reach().ok().and(hsf::head(entry.path()))?,
            PartFormat::Xml => entry.head()?,
            PartFormat::LooseScript | PartFormat::Lcf => return None,
        };
        let head = text::ascii_of(&head);
        Guid::parse(head.split_once("MainGUID")?.1.trim_start_matches(['=', '>', '"', '\'', ' ']).get(..36)?)
    }

    /// Whether a real path is in a library, or below the real path `home`.
    pub fn admits(&self, path: &Path, home: &Path) -> bool {
        path.starts_with(home) || self.roots.iter().any(|root| path.starts_with(root))
    }
}

fn part_name(name: Option<&OsStr>) -> String {
    name.unwrap_or_default().to_string_lossy().into_owned()
}
