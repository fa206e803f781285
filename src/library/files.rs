//! The files that a script may touch: it reads in its own folder and the libraries, and writes in one named folder.

use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use transom_addons::{Fault, Files, Outcome};
use transom_formats::{Entry, StagedFile, is_picture, real_path};
use transom_limits::{Meter, Watch};
use transom_part::folded;

use super::Library;

/// Appending reads the file and replaces it, which runs on other threads must not do in between.
static WRITING: Mutex<()> = Mutex::new(());

pub(crate) struct Access<'a> {
    pub library: &'a Library,
    pub writable: Option<&'a Path>,
}

fn refusal(message: impl ToString) -> Fault {
    Fault::Script(message.to_string())
}

/// Scripts are written on Windows too.
fn portable(name: &str) -> PathBuf {
    name.trim().replace('\\', "/").into()
}

fn has_drive(name: &str) -> bool {
    matches!(name.trim().as_bytes(), [letter, b':', b'\\' | b'/', ..] if letter.is_ascii_alphabetic())
}

/// Where a path leads, with the links of all that exists of it followed.
fn destination(path: &Path) -> Option<PathBuf> {
    let (known, real) = path.ancestors().find_map(|known| Some((known, real_path(known).ok()?)))?;
    let rest = path.strip_prefix(known).ok()?;
    // A link to nothing does not exist, and leads who knows where.
    let is_dangling = rest.iter().next().is_some_and(|next| real.join(next).is_symlink());
    (!is_dangling && rest.components().all(|step| matches!(step, Component::Normal(_))))
        .then(|| real.join(rest).components().collect())
}

impl Access<'_> {
    /// The places that a name may mean, in order. It is a fault if all of them are out of bounds.
    fn places(&self, name: &str) -> Outcome<Vec<PathBuf>> {
        let Library { home, shelves, .. } = self.library;
        let writable = self.writable.and_then(|folder| real_path(folder).ok());
        let shelves = home.iter().map(|home| &home.own).chain(shelves.iter().map(|shelf| &**shelf));
        let roots: Vec<_> = writable.iter().chain(shelves.map(|shelf| &shelf.real)).collect();
        let path = portable(name);
        let is_allowed = |place: &PathBuf| roots.iter().any(|root| place.starts_with(root));
        let places: Vec<_> =
            roots.iter().filter_map(|root| destination(&root.join(&path))).filter(is_allowed).collect();
        let is_bare = roots.is_empty() && path.file_name() == Some(path.as_os_str());
        if places.is_empty() && !is_bare || cfg!(not(windows)) && has_drive(name) {
            return Err(refusal(format_args!(
                "{name:?} is outside the part's folder and the libraries, and may not be read"
            )));
        }
        Ok(places)
    }

    /// By its path, or else by its name anywhere in a library. The extension may be left out.
    fn find(&self, name: &str, fits: fn(&Path) -> bool) -> Outcome<Option<Entry>> {
        let places = self
            .places(name)
            .or_else(|refusal| self.library.memory.files.as_ref().map(|_| Vec::new()).ok_or(refusal))?;
        if let Some(place) = places.into_iter().find(|place| place.is_file()) {
            return Ok(Some(Entry::file(place)));
        }
        let (path, library) = (portable(name), self.library);
        let key = |name: Option<&std::ffi::OsStr>| folded(&name.unwrap_or_default().to_string_lossy());
        let (file, stem) = (key(path.file_name()), key(path.file_stem()));
        let with_stem = |stem: &str| {
            let own = library.home.iter().map(|home| &home.own).filter(|own| own.real.is_dir());
            let shelves = library
                .memory
                .files
                .as_deref()
                .into_iter()
                .chain(own)
                .chain(library.all_shelves().map(|shelf| &**shelf));
            let mut found: Vec<_> = shelves.flat_map(|shelf| shelf.files(stem, &library.reader)).collect();
            found.sort_by_key(|entry| !library.is_beside(entry));
            found
        };
        let exact = with_stem(&stem).into_iter().find(|entry| key(entry.path().file_name()) == file);
        let fitting = |stem| with_stem(stem).into_iter().find(|entry| fits(entry.path()));
        let of_other_kind = || fitting(&stem).filter(|entry| is_picture(entry.path()));
        Ok(exact.or_else(|| fitting(&file)).or_else(of_other_kind).filter(|_| path.is_relative()).cloned())
    }

    pub fn text_file(&self, name: &str) -> Outcome<Option<Entry>> {
        self.find(name, |path| {
            path.extension().is_some_and(|found| ["txt", "xml"].iter().any(|known| found.eq_ignore_ascii_case(known)))
        })
    }

    /// Archicad knows a picture by its file name, wherever it once was.
    pub fn picture(&self, name: &str) -> Option<Entry> {
        let file = portable(name).file_name()?.to_string_lossy().into_owned();
        let in_part = format!("images/{file}");
        [name, &in_part, &file].into_iter().find_map(|name| self.find(name, is_picture).ok()?)
    }

    fn target(&self, name: &str) -> Outcome<PathBuf> {
        let Some(folder) = self.writable else {
            return Err(refusal(format_args!(
                "scripts may not write files, such as {name:?}; --allow-write names a folder for them"
            )));
        };
        let root = real_path(folder)
            .map_err(|error| refusal(format_args!("cannot write in {}: {error}", folder.display())))?;
        let place = destination(&root.join(portable(name))).filter(|place| place.starts_with(&root) && *place != root);
        let outside =
            || refusal(format_args!("{name:?} is outside the folder of --allow-write, and may not be written"));
        place.filter(|_| cfg!(windows) || !has_drive(name)).ok_or_else(outside)
    }
}

impl Files for Access<'_> {
    fn read(&self, name: &str, meter: &Meter) -> Outcome<Option<String>> {
        let Some(entry) = self.text_file(name)? else { return Ok(None) };
        // The bytes, and the text at each of two steps.
        let peak = usize::try_from(entry.size().map_err(refusal)?).unwrap_or(usize::MAX).saturating_mul(4);
        meter.reserve(peak)?;
        let text = self.library.reader.text(&entry);
        meter.release(peak);
        let text = text.map_err(refusal)?;
        meter.reserve(text.len())?;
        Ok(Some(text))
    }

    fn check_writable(&self, name: &str) -> Outcome {
        self.target(name).map(drop)
    }

    fn write(&self, name: &str, text: &str, appends: bool) -> Outcome {
        let (path, _alone) = (self.target(name)?, WRITING.lock().unwrap_or_else(PoisonError::into_inner));
        let failure = |error| refusal(format_args!("cannot write {}: {error}", path.display()));
        path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| failure(error.to_string()))?;
        let staged = StagedFile::write(&path, &Watch::default(), |out| {
            if appends && path.is_file() {
                std::io::copy(&mut std::fs::File::open(&path)?, out)?;
            }
            Ok(out.write_all(text.as_bytes())?)
        });
        staged.and_then(StagedFile::commit).map_err(|error| failure(error.cause.to_string()))
    }

    fn list(&self, name: &str, wants_folders: bool) -> Outcome<Option<Vec<String>>> {
        let Some(folder) = self.places(name)?.into_iter().find(|place| place.is_dir()) else { return Ok(None) };
        let entries = folder.read_dir().map_err(|error| refusal(format_args!("cannot list {name:?}: {error}")))?;
        let wanted =
            entries.flatten().filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir() == wants_folders));
        let mut names: Vec<_> = wanted.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        Ok(Some(names))
    }
}
