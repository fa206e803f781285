//! A part with all that it needs, as bytes: a line with the format's version, and then CBOR.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use transom_formats::{Catalog, Entry};
use transom_frontend::Target;
use transom_frontend::ir::{Instruction, Op, Operand};
use transom_limits::Meter;
use transom_part::{Picture, StoredPicture, Value, folded};

use super::{Access, Library, Shelf, Stored};
use crate::part::shielded;
use crate::{Diagnostic, DiagnosticKind, Part, ScriptKind};

const SIGNATURE: &[u8] = b"transom bundle ";
const VERSION: &[u8] = b"1\n";

#[derive(Default, Serialize, Deserialize)]
struct Bundle {
    /// The part itself is the first.
    parts: Vec<transom_part::Part>,
    /// Each name of a macro, folded, with its place among the parts.
    macros: BTreeMap<String, usize>,
    /// Pictures and data.
    files: Vec<StoredPicture>,
    extensions: Vec<String>,
    encoding: Option<String>,
}

fn strings_of(value: &Value, found: &mut Vec<String>) {
    match value {
        Value::String(text) => found.push(text.clone()),
        Value::Array(items) => items.iter().for_each(|item| strings_of(item, found)),
        Value::Dictionary(entries) => entries.iter().for_each(|(_, item)| strings_of(item, found)),
        _ => {}
    }
}

impl Library {
    /// All that a part could take as a name, and whether it computes that of a macro.
    fn names_in(&self, part: &transom_part::Part) -> (Vec<String>, bool) {
        let (mut names, mut computes) =
            (Vec::from_iter(part.called_macros.iter().map(|(name, _)| name.clone())), false);
        part.parameters.iter().for_each(|parameter| strings_of(&parameter.value, &mut names));
        let own = part.scripts.iter().map(|(kind, _)| *kind);
        for script in own.chain([ScriptKind::ThreeD, ScriptKind::TwoD].into_iter().filter(|_| part.is_loose)) {
            let target = Target { is_macro: true, ..transom_runtime::target(part, &part.parameters, script) };
            let limits = &self.reader.limits;
            let Some(program) = self.compile(part, &target, limits.nesting, &Meter::start(limits)).program else {
                continue;
            };
            let is_computed =
                |call: &Instruction| matches!((call.op, call.operands.first()), (Op::Macro(_), Some(Operand::Var(_))));
            computes |= program.instructions.iter().any(is_computed);
            names.extend(program.literals.into_iter().map(String::from));
        }
        names.retain(|name| (1..256).contains(&name.trim().len()));
        (names, computes)
    }

    fn stored_file(&self, entry: &Entry) -> Result<StoredPicture, Diagnostic> {
        let file = entry.bytes(self.reader.limits.source_size).map_err(Diagnostic::unreadable)?.into();
        Ok(StoredPicture {
            path: entry.path().file_name().unwrap_or_default().to_string_lossy().into_owned().into(),
            file,
        })
    }

    /// Opens what [`Part::to_bundle`] has made, in this or any earlier release. Its macros and files come before this
    /// library's, and it can call this library's functions.
    pub fn load_bundle(&self, bytes: &[u8]) -> Result<Part, Diagnostic> {
        let fault =
            |why: &str| Diagnostic::error(format!("cannot open this bundle: {why}")).of_kind(DiagnosticKind::Input);
        let body = bytes.strip_prefix(SIGNATURE).ok_or_else(|| fault("it is something else"))?;
        let body = body.strip_prefix(VERSION).ok_or_else(|| fault("a later release of Transom has made it"))?;
        let read = || ciborium::from_reader::<Bundle, _>(body).map_err(|_| fault("it is damaged"));
        let Bundle { parts, macros, files, extensions, encoding } = stacker::maybe_grow(1 << 20, 2 << 20, read)?;
        let (parts, mut library): (Vec<Stored>, _) = (parts.into_iter().map(Arc::new).collect(), self.clone());
        let part = |place: usize| parts.get(place).cloned().ok_or_else(|| fault("it is damaged"));
        extensions.iter().try_for_each(|name| library.add_extension(name))?;
        encoding.iter().try_for_each(|name| library.set_encoding(name))?;
        let memory = Arc::make_mut(&mut library.memory);
        for (name, place) in macros {
            memory.parts.insert(name, part(place)?);
        }
        let entries = files.into_iter().map(|stored| Entry::memory(stored.path, stored.file)).collect();
        memory.files =
            Some(Arc::new(Shelf::new("".as_ref(), false).with_catalog(Catalog { entries, faults: Vec::new() })));
        Ok(Part::new(part(0)?, library))
    }
}

impl Part {
    /// The part as source, with the macros, master scripts, pictures and data files that its strings and theirs name.
    ///
    /// A `CALL` with a computed name adds the parts beside this one, and those whose name starts with one of the strings.
    /// [`Library::load_bundle`] opens it on any machine.
    pub fn to_bundle(&self) -> Result<Vec<u8>, Diagnostic> {
        let mut bytes = [SIGNATURE, VERSION].concat();
        shielded(|| {
            ciborium::into_writer(&self.bundle()?, &mut bytes).map_err(|error| Diagnostic::error(error.to_string()))
        })?;
        Ok(bytes)
    }

    fn bundle(&self) -> Result<Bundle, Diagnostic> {
        let (library, resolved) = (&self.library, &self.shared.resolved);
        let mut bundle =
            Bundle { extensions: library.extensions.clone(), encoding: library.encoding.clone(), ..Bundle::default() };
        let (mut parts, mut places) = (vec![self.source.clone()], FxHashMap::default());
        let mut add = |parts: &mut Vec<Stored>, name: &str, part: Stored| {
            let place = *places.entry(Arc::as_ptr(&part)).or_insert(parts.len());
            parts.extend((place == parts.len()).then_some(part));
            bundle.macros.entry(folded(name)).or_insert(place);
        };
        for master in library.masters(self.name(), resolved).iter().flatten() {
            let master = master.clone()?;
            add(&mut parts, &master.name.clone(), master);
        }
        let (mut strings, mut computes, mut done) = (FxHashSet::default(), false, 0);
        while let Some(part) = parts.get(done).cloned() {
            let (names, is_computed) = library.names_in(&part);
            (computes, done) = (computes || is_computed, done + 1);
            for name in names {
                // What cannot be read may well be no macro of this part.
                let found = library.find_macro(&name, part.guid_of_macro(&name), resolved).ok().flatten();
                found.into_iter().for_each(|found| add(&mut parts, &name, found.part));
                strings.insert(folded(&name));
            }
            if computes && done == parts.len() {
                let is_begun = |name: &str| name.char_indices().any(|(end, _)| strings.contains(&name[..end]));
                let likely =
                    library.entries().filter(|entry| library.is_beside(entry) || is_begun(&folded(&entry.name())));
                for name in likely.map(Entry::name).chain(library.memory.parts.keys().cloned()) {
                    library
                        .find_macro(&name, None, resolved)
                        .ok()
                        .flatten()
                        .into_iter()
                        .for_each(|found| add(&mut parts, &name, found.part));
                }
            }
        }
        let access = Access { library, writable: None };
        let named =
            strings.iter().flat_map(|name| [access.picture(name), access.text_file(name).ok().flatten()]).flatten();
        let files: BTreeMap<_, _> = named.map(|entry| (entry.path().to_owned(), entry)).collect();
        bundle.files = files.values().map(|entry| library.stored_file(entry)).collect::<Result<_, _>>()?;
        bundle.parts = parts.into_iter().map(Arc::unwrap_or_clone).collect();
        for (_, picture) in bundle.parts.iter_mut().flat_map(|part| &mut part.pictures) {
            if let Picture::File(path) = picture {
                *picture = Picture::Stored(library.stored_file(&Entry::file(&*path))?);
            }
        }
        Ok(bundle)
    }
}
