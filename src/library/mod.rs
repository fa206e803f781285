//! Finding parts by path, by name and by GUID.

mod bundle;
mod files;
mod functions;
mod shelf;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use transom_formats::{Catalog, CodePage, Entry, PartFormat, ReadCause, ReadError, Reader, real_path};
use transom_frontend::Code;
use transom_part::{Guid, Source, folded};
use transom_runtime::Macro;

pub(crate) use self::files::Access;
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

/// The macros and master scripts that one part has looked for.
#[derive(Default)]
pub(crate) struct Resolved {
    macros: RwLock<FxHashMap<(String, Option<Guid>), Macro>>,
    masters: OnceLock<[Vec<Result<Stored, transom_frontend::Diagnostic>>; 2]>,
}

fn unreadable(error: ReadError) -> transom_frontend::Diagnostic {
    transom_frontend::Diagnostic::coded(Code::Unreadable, error.to_string(), None)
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
            shelf = shelf.with_catalog(Catalog::below(path, &self.reader).map_err(Diagnostic::unreadable)?);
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
        let source = self.reader.part(entry).map_err(Diagnostic::unreadable)?;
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

    fn faults(&self) -> impl Iterator<Item = &ReadError> {
        self.all_shelves().flat_map(|shelf| &shelf.catalog(&self.reader).faults)
    }

    fn is_beside(&self, entry: &Entry) -> bool {
        self.home
            .as_ref()
            .is_some_and(|home| entry.path().parent() == Some(&home.folder) || entry.container() == Some(&home.folder))
    }

    /// The part that a name means, and another that it may mean as well. `guid` is what the caller last knew it by.
    fn choose(&self, name: &str, guid: Option<Guid>) -> Option<(&Entry, Option<&Entry>)> {
        let (key, reader) = (folded(name), &self.reader);
        let named = |key: &str| self.all_shelves().flat_map(|shelf| shelf.parts(key, reader)).collect::<Vec<_>>();
        let mut found = named(&key);
        if found.is_empty()
            && let Some((stem, extension @ ("gdl" | "gsm" | "xml"))) = key.rsplit_once('.')
        {
            found = named(stem);
            found.sort_by_key(|entry| entry.path().extension().is_none_or(|own| !own.eq_ignore_ascii_case(extension)));
        }
        if found.iter().any(|entry| self.is_beside(entry)) {
            found.retain(|entry| self.is_beside(entry));
        }
        let (first, others) = match &found[..] {
            [] => {
                let guid = Guid::parse(name).or(guid)?;
                return self.all_shelves().find_map(|shelf| shelf.with_guid(guid, reader)).map(|entry| (entry, None));
            }
            [only] => return Some((only, None)),
            [first, others @ ..] => (*first, others),
        };
        if let Some(meant) = found.iter().find(|entry| guid.is_some() && reader.guid(entry) == guid) {
            return Some((meant, None));
        }
        let (own, real) = (reader.guid(first), real_path(first.path()).ok());
        let is_same = |other: &&Entry| {
            own.is_some() && reader.guid(other) == own || real.is_some() && real_path(other.path()).ok() == real
        };
        Some((first, others.iter().copied().find(|other| !is_same(other))))
    }

    fn stored(&self, entry: &Entry) -> Result<Stored, ReadError> {
        let known = || self.read.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(part) = known().get(entry) {
            return Ok(part.clone());
        }
        let part = Arc::new(self.reader.part(entry)?);
        Ok(known().entry(entry.clone()).or_insert(part).clone())
    }

    pub(crate) fn find_macro(
        &self,
        name: &str,
        guid: Option<Guid>,
        resolved: &Resolved,
    ) -> Result<Option<Macro>, transom_frontend::Diagnostic> {
        if let Some(part) =
            Some(&self.memory.parts).filter(|parts| !parts.is_empty()).and_then(|parts| parts.get(&folded(name)))
        {
            return Ok(Some(Macro { part: part.clone(), doubt: None }));
        }
        let key = (name.to_owned(), guid);
        if let Some(found) = resolved.macros.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Ok(Some(found.clone()));
        }
        let Some((entry, rival)) = self.choose(name, guid) else { return Ok(None) };
        let (used, other) = (entry.path().display(), rival.map(|rival| rival.path().display()));
        let doubt = other.map(|other| format!("several macros are named {name:?}: {used} is used, and not {other}"));
        let found = Macro { part: self.stored(entry).map_err(unreadable)?, doubt };
        let mut macros = resolved.macros.write().unwrap_or_else(PoisonError::into_inner);
        // Scripts can spell a name in endless ways.
        if macros.len() < 4096 {
            macros.insert(key, found.clone());
        }
        Ok(Some(found))
    }

    /// Those that run before a part, and those that run after it, each in the order of their names.
    pub(crate) fn masters<'r>(
        &self,
        own: &str,
        resolved: &'r Resolved,
    ) -> &'r [Vec<Result<Stored, transom_frontend::Diagnostic>>; 2] {
        resolved.masters.get_or_init(|| {
            let entries = self.all_shelves().flat_map(|shelf| shelf.masters(&self.reader));
            let inserted = self.memory.parts.iter().filter(|(name, _)| shelf::is_master(name.as_ref()));
            let mut named: Vec<_> = inserted.map(|(name, part)| (name.clone(), Ok(part.clone()))).collect();
            // All are read before any run, so together they count as one source.
            let (limit, mut total) = (self.reader.limits.source_size, 0);
            let mut read = |entry: &Entry| {
                let part = (total <= limit).then(|| self.stored(entry));
                let part = part.unwrap_or_else(|| Err(ReadError::new(entry.path(), ReadCause::TooLarge { limit })));
                part.inspect(|part| total += part.heap_bytes() as u64).map_err(unreadable)
            };
            named.extend(entries.map(|entry| (folded(&entry.name()), read(entry))));
            named.sort_by(|a, b| a.0.cmp(&b.0));
            named.dedup_by(|a, b| a.0 == b.0);
            named.retain(|(name, _)| *name != folded(own));
            ["master_", "masterend_"].map(|start| {
                let wanted = named.iter().filter(|(name, _)| name.starts_with(start));
                wanted.map(|(_, script)| script.clone()).collect()
            })
        })
    }

    /// The part that a name is most likely a misspelling of.
    pub(crate) fn nearest(&self, name: &str) -> Option<String> {
        let mut names: Vec<_> = self.entries().filter(|entry| entry.format().is_some()).map(Entry::name).collect();
        names.extend(self.memory.parts.values().map(|part| part.name.clone()));
        transom_frontend::nearest(name, names.iter().map(String::as_str))
            .filter(|meant| *meant != name)
            .map(str::to_owned)
    }
}
