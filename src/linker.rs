//! The runtime's host. It runs the stages in order, and keeps what they make: text → IR → an executable for one engine.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

use rustc_hash::FxHashMap;
use transom_addons::Outcome;
use transom_formats::Entry;
use transom_frontend::builtins::Global;
use transom_frontend::{Diagnostic, Target};
use transom_geometry::{Cache, Font, Image};
use transom_interpreter::Interpreter;
use transom_jit::{HOT_CALLS, Jit};
use transom_limits::{Exceeded, Meter};
use transom_part::{Fragment, Part, Picture, Value};
use transom_runtime::{Executable, Files, Host, Linked, Macro, Script};

use crate::library::Access;
use crate::run::checked_global;
use crate::workspace::{Answer, Question, Workspace};
use crate::{Engine, Run};

/// The address of a part, and what it is compiled for and with.
type Key = (usize, Target, Engine, u32);

/// Locked while it is being compiled.
type Slot = Arc<Mutex<Option<Linked>>>;

/// A workspace that has seen more sources forgets them, so that it keeps no code alive without bound.
const MOST_SOURCES: usize = 1024;

/// The executables of one part and of the macros that it has called.
#[derive(Default)]
pub(crate) struct Executables {
    /// Each keeps its source alive, so that no other gets that address.
    by_key: FxHashMap<Key, (Arc<Part>, Slot)>,
    /// What the host has last given for each name.
    hosted: FxHashMap<String, Arc<Part>>,
}

impl Executables {
    /// A host may make its macro anew at each call.
    fn adopt(&mut self, name: &str, source: Arc<Part>) -> Arc<Part> {
        if let Some(known) = self.hosted.get(name).filter(|known| Arc::ptr_eq(known, &source) || **known == source) {
            return known.clone();
        }
        if self.hosted.len() > MOST_SOURCES {
            *self = Self::default();
        }
        if let Some(old) = self.hosted.insert(name.to_owned(), source.clone()) {
            self.by_key.retain(|_, (own, _)| !Arc::ptr_eq(own, &old));
        }
        source
    }
}

/// One part, with the settings of one run, on one thread.
#[derive(Clone, Copy)]
pub(crate) struct Linker<'a> {
    pub part: &'a crate::Part,
    pub run: &'a Run,
    pub workspace: &'a Workspace,
}

impl Linker<'_> {
    fn access(&self) -> Access<'_> {
        Access { library: &self.part.library, writable: self.run.writable.as_deref() }
    }

    fn executables(&self) -> MutexGuard<'_, Executables> {
        self.part.shared.executables.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn host(&self) -> Option<&dyn crate::Host> {
        self.run.host.as_ref().map(|host| &*host.0).inspect(|_| self.note(|| Question::Host))
    }

    fn masters(&self) -> &[Vec<Result<Arc<Part>, Diagnostic>>; 2] {
        self.part.library.masters(self.part.name(), &self.part.shared.resolved)
    }

    pub fn has_masters(&self) -> bool {
        self.note(|| Question::Masters);
        self.masters().iter().any(|scripts| !scripts.is_empty())
    }

    /// What the library says now.
    pub fn answer(&self, question: &Question) -> Answer {
        let digest = |entry: Entry| Answer::digest(entry.bytes(self.run.limits.source_size).ok());
        let answer = match question {
            Question::Macro(name, guid) => {
                let found = self.part.library.find_macro(name, *guid, &self.part.shared.resolved).ok();
                // A doubt is a warning, which only running again renews.
                found
                    .filter(|found| found.as_ref().is_none_or(|found| found.doubt.is_none()))
                    .map(|found| Answer::Parts(found.into_iter().map(|found| found.part).collect()))
            }
            Question::Host => None,
            Question::Masters => {
                self.masters().iter().flatten().cloned().collect::<Result<_, _>>().ok().map(Answer::Parts)
            }
            Question::Text(name) => {
                self.access().text_file(name).ok().map(|entry| entry.map_or(Answer::Digest(0), digest))
            }
            Question::Folder(name, wants_folders) => self.access().list(name, *wants_folders).ok().map(Answer::digest),
            Question::Picture(picture) => Some(self.picture_file(picture).map_or(Answer::Digest(0), digest)),
        };
        answer.unwrap_or(Answer::Fault)
    }

    /// Before the run reads it, so that a change in between is noticed later.
    fn note(&self, question: impl Fn() -> Question) {
        self.workspace.note(&question, || self.answer(&question()));
    }

    fn picture_file(&self, picture: &Picture) -> Option<Entry> {
        match picture {
            Picture::File(path) => Some(Entry::file(path)),
            Picture::Named(name) => self.access().picture(name),
            Picture::Stored(_) => None,
        }
    }

    /// `Err` is what a limit of this run has left of it, which says nothing about the next run.
    fn compiled(&self, part: &Arc<Part>, target: &Target, meter: &Meter) -> Result<Linked, Linked> {
        let Run { engine, limits, .. } = self.run;
        let key = (Arc::as_ptr(part).addr(), target.clone(), *engine, limits.nesting);
        let slot = self.executables().by_key.entry(key).or_insert_with(|| (part.clone(), Arc::default())).1.clone();
        // Another run may be compiling it, with a longer time than this one has.
        let mut known = loop {
            match (slot.try_lock(), meter.check()) {
                (Ok(known), _) => break known,
                (Err(TryLockError::Poisoned(known)), _) => break known.into_inner(),
                (_, Ok(())) => std::thread::sleep(Duration::from_micros(200)),
                (_, Err(limit)) => {
                    return Err(Linked { executable: None, diagnostics: [Diagnostic::exceeded(limit)].into() });
                }
            }
        };
        if let Some(linked) = &*known {
            return Ok(linked.clone());
        }
        let compiled = self.part.library.compile(part, target, limits.nesting, meter);
        let executable = |script: Arc<Script>| -> Arc<dyn Executable> {
            match engine {
                Engine::Jit => Arc::new(Jit::new(script, HOT_CALLS)),
                Engine::Interpreter => Arc::new(Interpreter::new(script)),
            }
        };
        let executable = compiled.program.map(|program| executable(self.part.library.prepare(program)));
        let linked = Linked { executable, diagnostics: compiled.diagnostics.into() };
        if linked.diagnostics.iter().any(|found| found.is_limit) {
            Err(linked)
        } else {
            Ok(known.insert(linked).clone())
        }
    }
}

impl Files for Linker<'_> {
    fn read(&self, name: &str, meter: &Meter) -> Outcome<Option<String>> {
        self.note(|| Question::Text(name.to_owned()));
        self.access().read(name, meter)
    }

    fn check_writable(&self, name: &str) -> Outcome {
        self.access().check_writable(name)
    }

    fn write(&self, name: &str, text: &str, appends: bool) -> Outcome {
        self.access().write(name, text, appends)
    }

    fn list(&self, name: &str, wants_folders: bool) -> Outcome<Option<Vec<String>>> {
        self.note(|| Question::Folder(name.to_owned(), wants_folders));
        self.access().list(name, wants_folders)
    }
}

impl Host for Linker<'_> {
    fn find_macro(&self, name: &str, caller: &Part) -> Result<Option<Macro>, Diagnostic> {
        if let Some(part) = self.host().and_then(|host| host.find_macro(name)) {
            return Ok(Some(Macro { part: self.executables().adopt(name, part.source), doubt: None }));
        }
        self.note(|| Question::Macro(name.to_owned(), caller.guid_of_macro(name)));
        self.part.library.find_macro(name, caller.guid_of_macro(name), &self.part.shared.resolved)
    }

    fn master_scripts(&self, at_start: bool) -> Vec<Result<Arc<Part>, Diagnostic>> {
        if self.has_masters() { self.masters()[usize::from(!at_start)].clone() } else { Vec::new() }
    }

    fn global(&self, global: Global) -> Option<Result<Value, String>> {
        let answer = checked_global(global.name(), self.host()?.global(global.name())?);
        Some(answer.map(|(_, value)| value).map_err(|misfit| format!("the host's answer is not used: {misfit}")))
    }

    fn takes_requests(&self) -> bool {
        self.run.host.is_some()
    }

    fn request(&self, question: &str, arguments: &[Value]) -> Option<Vec<Value>> {
        self.host()?.request(question, arguments)
    }

    fn print(&self, line: &[Value]) {
        self.host().inspect(|host| host.print(line));
    }

    fn files(&self) -> &dyn Files {
        self
    }

    fn cache(&self) -> Option<&RefCell<Cache>> {
        Some(&self.workspace.meshes)
    }

    fn nearest_macro(&self, name: &str) -> Option<String> {
        self.part.library.nearest(name)
    }

    fn font(&self, family: &str, is_bold: bool, is_italic: bool) -> Arc<Font> {
        transom_formats::fonts::find(family, is_bold, is_italic)
    }

    fn picture(&self, picture: &Picture, meter: &Meter) -> Result<Result<Image, String>, Exceeded> {
        self.note(|| Question::Picture(picture.clone()));
        match picture {
            Picture::Stored(stored) => transom_formats::read_stored_picture(stored, meter),
            Picture::File(path) => transom_formats::read_picture(&Entry::file(path), meter),
            Picture::Named(name) => match self.access().picture(name) {
                Some(file) => transom_formats::read_picture(&file, meter),
                None => Ok(Err(format!("there is no picture {name:?} beside the part or in a library"))),
            },
        }
    }

    fn fragments(&self, part: &str, xml: &str) -> Result<Vec<Fragment>, String> {
        transom_formats::read_fragments(format!("the stored symbol of {part}").as_ref(), xml)
            .map_err(|error| error.to_string())
    }

    fn encode_png(&self, width: u32, height: u32, pixels: &[[u8; 4]]) -> Result<Vec<u8>, String> {
        transom_formats::encode_png(width, height, pixels)
    }

    fn link(&self, part: &Arc<Part>, target: &Target, meter: &Meter) -> Linked {
        let (mut sources, engine, nesting) =
            (self.workspace.linked.borrow_mut(), self.run.engine, self.run.limits.nesting);
        if sources.len() > MOST_SOURCES {
            sources.clear();
        }
        let (_, known) = sources.entry(Arc::as_ptr(part).addr()).or_insert_with(|| (part.clone(), Vec::new()));
        match known.iter().find(|known| (&known.0, known.1, known.2) == (target, engine, nesting)) {
            Some((.., linked)) => linked.clone(),
            None => match self.compiled(part, target, meter) {
                Ok(linked) => known.push_mut((target.clone(), engine, nesting, linked)).3.clone(),
                Err(cut_short) => cut_short,
            },
        }
    }
}
