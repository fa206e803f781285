//! Folders and containers, and loading parts from them.

mod bundle;
mod files;
mod functions;
mod search;
mod shelf;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use transom_formats::{Catalog, CodePage, Entry, PartFormat, Reader, real_path};
use transom_frontend::Code;
use transom_part::{Source, folded};

pub(crate) use self::files::Access;
pub(crate) use self::search::Resolved;
use self::shelf::Shelf;
use crate::part::shielded;
use crate::{Diagnostic, Function, Limits, Part};

type Stored = Arc<transom_part::Part>;

/// Folders and containers in which parts, macros, pictures and data files are found by name.
///
/// Each is listed once, and each macro is read once. Clones share that.
#[derive(Clone, Debug, Default)]
pub struct Library {
    reader: Reader,
    shelves: Vec<Arc<Shelf>>,
    home: Option<Arc<Home>>,
    read: Arc<Mutex<FxHashMap<Entry, Stored>>>,
    memory: Arc<Memory>,
    functions: Arc<[Function]>,
    /// As they were named, for bundles.
    extensions: Vec<String>,
    encoding: Option<String>,
}

/// What is on no disk. It comes before all that is.
#[derive(Clone, Debug, Default)]
struct Memory {
    /// By their folded names.
    parts: FxHashMap<String, Stored>,
    files: Option<Arc<Shelf>>,
}

/// Where the part is that has this library.
#[derive(Debug)]
struct Home {
    path: PathBuf,
    /// Its HSF folder, or else the folder that it is in.
    own: Shelf,
    /// The folder or container that it is in, as the shelf that has it spells it.
    folder: PathBuf,
    /// That folder, unless a library covers it.
    beside: Option<Arc<Shelf>>,
}

impl Library {
    /// A library with no folders, in which a part finds only the macros beside it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds all that lies below a folder or in an `.lcf` container, after what was added before.
    pub fn add(&mut self, path: impl AsRef<Path>) -> Result<(), Diagnostic> {
        let (path, mut shelf) = (path.as_ref(), Shelf::new(path.as_ref(), true));
        if path.is_file() {
            shelf =
                shelf.with_catalog(shielded(|| Catalog::below(path, &self.reader).map_err(Diagnostic::unreadable))?);
        } else if let Err(error) = Path::new(".").join(path).read_dir() {
            let message = format!("cannot use this as a library: {error}");
            return Err(Diagnostic::error(message).in_file(path, None).or_code(Code::Unreadable));
        }
        if !self.reader.roots.contains(&shelf.real) {
            self.reader.roots.push(shelf.real.clone());
            self.shelves.push(Arc::new(shelf));
        }
        Ok(())
    }

    /// Takes the limits on the size of files from `limits`.
    pub fn set_limits(&mut self, limits: &Limits) {
        self.reader.limits = limits.clone();
    }

    /// Names the code page of files that are not Unicode, such as `windows-1250` or `macintosh`. It is guessed otherwise.
    pub fn set_encoding(&mut self, name: &str) -> Result<(), Diagnostic> {
        let unknown =
            || Diagnostic::error(format!("there is no encoding `{name}`; try one such as windows-1250 or macintosh"));
        self.reader.code_page = Some(CodePage::named(name).ok_or_else(unknown)?);
        self.encoding = Some(name.to_owned());
        Ok(())
    }

    /// Loads a part in any format or, if there is no such path, the one with that name or GUID.
    pub fn load(&self, part: impl AsRef<Path>) -> Result<Part, Diagnostic> {
        let inserted = part.as_ref().to_str().and_then(|name| self.inserted(name));
        inserted.map_or_else(|| self.load_entry(&self.entry(part.as_ref())?), Ok)
    }

    /// Loads the contents of a `.gdl`, `.xml` or `.gsm` file. `name` has its extension, and stands in messages.
    pub fn load_bytes(&self, name: &str, bytes: &[u8]) -> Result<Part, Diagnostic> {
        let source = shielded(|| self.reader.part(&Entry::memory(name, bytes.into())).map_err(Diagnostic::unreadable))?;
        Ok(Part::new(Arc::new(source), self.clone()))
    }

    /// Lets the parts that are loaded from now on, and rows, find this one by its name.
    pub fn insert(&mut self, part: &Part) {
        Arc::make_mut(&mut self.memory).parts.insert(folded(part.name()), part.source.clone());
    }

    pub(crate) fn inserted(&self, name: &str) -> Option<Part> {
        self.memory.parts.get(&folded(name)).map(|source| Part::new(source.clone(), self.clone()))
    }

    pub(crate) fn entry(&self, given: &Path) -> Result<Entry, Diagnostic> {
        Entry::at(given, &self.reader).or_else(|error| {
            let name = given.to_str().filter(|_| !given.exists());
            match name.and_then(|name| self.choose(name, None)) {
                Some((entry, _)) => Ok(entry.clone()),
                None if self.shelves.is_empty() || given.components().count() != 1 => {
                    Err(Diagnostic::unreadable(error))
                }
                None => Err(self.absent(name.unwrap_or_default())),
            }
        })
    }

    fn absent(&self, name: &str) -> Diagnostic {
        let hint = self.nearest(name).map(|meant| format!("; did you mean {meant:?}?"));
        let hint = hint.or_else(|| self.faults().next().map(|fault| format!(" that could be read: {fault}")));
        Diagnostic::error(format!(
            "there is no file {name:?}, and no such part in a library{}",
            hint.unwrap_or_default()
        ))
    }

    pub(crate) fn load_entry(&self, entry: &Entry) -> Result<Part, Diagnostic> {
        let source = shielded(|| self.reader.part(entry).map_err(Diagnostic::unreadable))?;
        Ok(Part::new(Arc::new(source), self.around(entry)))
    }

    /// This library as a part sees it.
    fn around(&self, entry: &Entry) -> Self {
        let path = entry.path();
        let parent = if path.file_name().is_some() { path.with_file_name("") } else { path.join("..") };
        let place = entry.container().unwrap_or(&parent);
        let real = real_path(place).unwrap_or_default();
        let spelt = self.shelves.iter().find_map(|shelf| shelf.spelling(&real));
        let is_hsf = entry.format() == Some(PartFormat::Hsf);
        let home = Home {
            path: path.to_owned(),
            own: Shelf::new(if is_hsf { path } else { place }, false),
            beside: spelt.is_none().then(|| Arc::new(Shelf::new(place, entry.container().is_some()))),
            folder: spelt.unwrap_or_else(|| place.to_owned()),
        };
        Self { home: Some(Arc::new(home)), ..self.clone() }
    }

    /// The paths of the parts in the folders and containers, for [`load`](Self::load).
    pub fn parts(&self) -> impl Iterator<Item = &Path> {
        self.entries().filter(|entry| entry.is_part()).map(Entry::path)
    }

    /// A loose script from memory.
    pub fn script(&self, name: &str, text: &str) -> Part {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        Part::new(Arc::new(transom_part::Part::loose(name.to_owned(), Source::new(name, text))), self.clone())
    }

    /// The same folders and containers, with nothing listed or read yet.
    pub(crate) fn renewed(&self) -> Self {
        let shelves = self.shelves.iter().map(|shelf| Arc::new(Shelf::new(&shelf.path, true))).collect();
        Self { shelves, home: None, read: Arc::default(), ..self.clone() }
    }

    /// Of the part that has this library, unless that is from memory.
    pub(crate) fn part_path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| &*home.path)
    }

    /// The folders and containers in which a change may matter, each with whether that goes for all below it.
    pub(crate) fn places(&self) -> impl Iterator<Item = (PathBuf, bool)> {
        let own = self.home.iter().filter(|home| home.path.is_dir()).map(|home| (home.own.real.clone(), true));
        own.chain(self.all_shelves().map(|shelf| (shelf.real.clone(), shelf.is_recursive)))
    }

    /// The part with a name, directly in a folder that is no library.
    pub(crate) fn entry_in(&self, folder: &Path, name: &str) -> Option<Entry> {
        Shelf::new(folder, false).parts(&folded(name), &self.reader).first().copied().cloned()
    }

    pub(crate) fn reader(&self) -> &Reader {
        &self.reader
    }

    /// Of the folder or container that was added under this path.
    pub(crate) fn catalog_at(&self, path: &Path) -> Option<&Catalog> {
        let real = real_path(path).ok()?;
        self.shelves.iter().find(|shelf| shelf.real == real).map(|shelf| shelf.catalog(&self.reader))
    }

    fn all_shelves(&self) -> impl Iterator<Item = &Arc<Shelf>> {
        self.home.iter().flat_map(|home| &home.beside).chain(&self.shelves)
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.all_shelves().flat_map(|shelf| &shelf.catalog(&self.reader).entries)
    }
}
