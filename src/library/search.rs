//! Which part a name or a GUID means, and which master scripts a part has.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use transom_formats::{Entry, ReadCause, ReadError, real_path};
use transom_frontend::Code;
use transom_part::{Guid, folded};
use transom_runtime::Macro;

use super::{Library, Stored, shelf};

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
    pub(super) fn faults(&self) -> impl Iterator<Item = &ReadError> {
        self.all_shelves().flat_map(|shelf| &shelf.catalog(&self.reader).faults)
    }

    pub(super) fn is_beside(&self, entry: &Entry) -> bool {
        self.home
            .as_ref()
            .is_some_and(|home| entry.path().parent() == Some(&home.folder) || entry.container() == Some(&home.folder))
    }

    /// The part that a name means, and another that it may mean as well. `guid` is what the caller last knew it by.
    pub(super) fn choose(&self, name: &str, guid: Option<Guid>) -> Option<(&Entry, Option<&Entry>)> {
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

    pub(super) fn stored(&self, entry: &Entry) -> Result<Stored, ReadError> {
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
