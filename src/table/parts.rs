//! The parts that rows name, each loaded and compiled once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use transom_formats::{Entry, real_path};

use super::{Row, Wanted};
use crate::{Diagnostic, Library, Part};

/// A stream that names more parts than this lets go of them now and then.
const MOST_NAMES: usize = 4096;

/// A part, and a number that stays when it is read again.
pub(crate) struct Known {
    pub serial: u64,
    pub part: Part,
}

type TableFile = Option<Arc<Path>>;
type Loaded = Result<Arc<Known>, Diagnostic>;

#[derive(Default)]
pub(crate) struct Parts {
    pub library: Library,
    pub default: Option<Part>,
    /// Each name with the table that it is from.
    by_name: FxHashMap<String, Vec<(TableFile, Loaded)>>,
    by_path: FxHashMap<PathBuf, Arc<Known>>,
    /// By the address of what the clones of a given part share. The part that was given keeps that from being reused.
    given: FxHashMap<usize, (Part, Loaded)>,
    serials: FxHashMap<PathBuf, u64>,
    count: u64,
}

impl Parts {
    pub fn new(library: &Library) -> Self {
        Self { library: library.clone(), ..Self::default() }
    }

    pub fn of(&mut self, row: &Row) -> Loaded {
        if let Some(fault) = &row.fault {
            return Err(row.error(fault));
        }
        let part = match &row.part {
            Wanted::Named(name) => return self.named(name, row.origin.as_ref().map(|(origin, _)| &origin.file)),
            Wanted::Given(part) => part,
            Wanted::Default => self.default.as_ref().ok_or_else(|| row.error("the row names no part"))?,
        };
        let known = self.given.entry(Arc::as_ptr(&part.shared).addr()).or_insert_with(|| {
            self.count += 1;
            (part.clone(), Ok(Arc::new(Known { serial: self.count, part: part.clone() })))
        });
        known.1.clone()
    }

    fn named(&mut self, name: &str, table: Option<&Arc<Path>>) -> Loaded {
        if let Some((_, known)) = self.by_name.get(name).into_iter().flatten().find(|(own, _)| own.as_ref() == table) {
            return known.clone();
        }
        let known = match self.library.inserted(name) {
            Some(part) => Ok(self.keep(Path::new("\0").join(part.name()), part)),
            None => self.find(name, table.and_then(|table| table.parent())).and_then(|entry| self.load(&entry)),
        };
        self.by_name.entry(name.to_owned()).or_default().push((table.cloned(), known.clone()));
        known
    }

    /// A path from the table's folder or the working one, or a name in a library, beside the table or beside the default.
    fn find(&self, name: &str, folder: Option<&Path>) -> Result<Entry, Diagnostic> {
        let near =
            folder.map(|folder| folder.join(name)).filter(|path| path.is_file() || transom_formats::is_hsf(path));
        self.library.entry(near.as_deref().unwrap_or(name.as_ref())).or_else(|error| {
            let of_default = self.default.as_ref().and_then(|part| part.library.part_path()?.parent());
            folder.into_iter().chain(of_default).find_map(|folder| self.library.entry_in(folder, name)).ok_or(error)
        })
    }

    fn load(&mut self, entry: &Entry) -> Loaded {
        // A table may be a stranger's, and a fault in a script would show that file's lines.
        if entry.format().is_none() {
            return Err(Diagnostic::error("a table names only .gdl, .xml and .gsm files, and HSF folders")
                .in_file(entry.path(), None));
        }
        let path = real_path(entry.path()).unwrap_or_else(|_| entry.path().to_owned());
        if let Some(known) = self.by_path.get(&path) {
            return Ok(known.clone());
        }
        self.library.load_entry(entry).map(|part| self.keep(path, part))
    }

    fn keep(&mut self, path: PathBuf, part: Part) -> Arc<Known> {
        self.count += 1;
        let serial = *self.serials.entry(path.clone()).or_insert(self.count);
        self.by_path.entry(path).or_insert(Arc::new(Known { serial, part })).clone()
    }

    /// For a stream, which never comes back to a row.
    pub fn trim(&mut self) {
        if self.by_name.len() + self.given.len() > MOST_NAMES {
            *self = Self { default: self.default.take(), ..Self::new(&self.library) };
        }
    }

    /// Forgets all that was read from files.
    pub fn renew(&mut self) {
        self.library = self.library.renewed();
        self.by_name.clear();
        self.by_path.clear();
        for (given, known) in self.given.values_mut() {
            self.count += 1;
            let (library, serial) = (given.library.renewed(), known.as_ref().map_or(self.count, |known| known.serial));
            let part = given
                .library
                .part_path()
                .map_or_else(|| Ok(Part::new(given.source.clone(), library.clone())), |path| library.load(path));
            *known = part.map(|part| Arc::new(Known { serial, part }));
        }
    }

    pub fn libraries(&self) -> impl Iterator<Item = &Library> {
        let parts = self.by_path.values().map(|known| &known.part).chain(self.given.values().map(|(given, _)| given));
        parts.map(|part| &part.library).chain([&self.library])
    }
}
