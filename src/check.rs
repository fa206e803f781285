//! Finding the faults of parts without running them.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use transom_formats::{Entry, PartFormat, ReadCause, ReadError, is_hsf, real_path};
use transom_frontend::Code;
use transom_frontend::lint::{self, Checked};
use transom_limits::Meter;
use transom_part::{Guid, folded};

use crate::part::shielded;
use crate::pool::each;
use crate::{Diagnostic, Library, Limits, Part, ScriptKind, Severity};

/// The settings of a check.
///
/// ```
/// use transom::{Check, Library};
///
/// let part = Library::new().script("post", "height = 2\nCYLIND heigth, 0.1\nDEL 1");
/// let found = Check::new().allow("unbalanced-del")?.part(&part);
///
/// assert_eq!((found.len(), found[0].code()), (1, Some("unset-variable")));
/// assert_eq!(found[0].message(), "`heigth` is never set; did you mean `height`?");
/// # Ok::<(), transom::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Check {
    limits: Limits,
    allowed: Vec<Code>,
    jobs: Option<NonZeroUsize>,
}

/// What a check of some paths found.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    parts: Vec<PathBuf>,
    diagnostics: Vec<Diagnostic>,
}

impl Findings {
    /// With those that could not be read.
    pub fn parts(&self) -> &[PathBuf] {
        &self.parts
    }

    /// In the order of the paths, and of the text in each part, however many threads were at work.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Part {
    /// Finds the faults of every script without running any. [`Check`] has more settings.
    pub fn check(&self, limits: &Limits) -> Vec<Diagnostic> {
        Check::new().limits(limits.clone()).part(self)
    }
}

impl lint::Macros for Part {
    fn find(&self, name: &str) -> Result<Option<Arc<transom_part::Part>>, String> {
        Ok(self
            .library
            .find_macro(name, self.source.guid_of_macro(name), &self.shared.resolved)
            .map_err(|error| error.message)?
            .map(|found| found.part))
    }

    fn nearest(&self, name: &str) -> Option<String> {
        self.library.nearest(name)
    }
}

/// The parts at or below some paths. Folders and containers join the library, so that their macros are found.
fn gather(library: &mut Library, paths: &[PathBuf], faults: &mut Vec<Diagnostic>) -> Vec<Entry> {
    let is_library = |path: &Path| {
        if path.is_dir() {
            !is_hsf(path)
        } else {
            path.is_file() && Entry::file(path).format() == Some(PartFormat::Lcf)
        }
    };
    let mut entries = Vec::new();
    for path in paths {
        if is_library(path) {
            faults.extend(library.add(path).err());
        }
    }
    for path in paths {
        match library.catalog_at(path) {
            Some(catalog) => {
                entries.extend(catalog.entries.iter().filter(|entry| entry.is_part()).cloned());
                faults.extend(catalog.faults.iter().map(unlisted));
            }
            None if is_library(path) => {}
            None => entries.extend(library.entry(path).map_err(|error| faults.push(error.or_code(Code::Unreadable)))),
        }
    }
    let mut seen = FxHashSet::default();
    entries.retain(|entry| seen.insert(real_path(entry.path()).unwrap_or_else(|_| entry.path().to_owned())));
    entries
}

/// A container that is damaged is as much an error as a part that is.
fn unlisted(fault: &ReadError) -> Diagnostic {
    let is_folder = matches!(fault.cause, ReadCause::Outside) || fault.file.is_dir();
    coded(if is_folder { Code::UnlistedFolder } else { Code::Unreadable }, fault.cause.to_string(), &fault.file)
}

fn coded(code: Code, message: String, file: &Path) -> Diagnostic {
    Diagnostic::from(transom_frontend::Diagnostic::coded(code, message, None)).in_file(file, None)
}

/// Parts with the name or the GUID of an earlier one. The same part in another format is no duplicate.
fn duplicates(entries: &[Entry], outcomes: &[Outcome]) -> Vec<Diagnostic> {
    let form = |entry: &Entry| (entry.format(), entry.container().is_some());
    let (mut by_name, mut by_guid, mut forms) = (FxHashMap::default(), FxHashMap::default(), FxHashSet::default());
    let mut found = Vec::new();
    for (entry, guid) in entries.iter().zip(outcomes.iter().map(|outcome| outcome.guid)) {
        let name = folded(&entry.name());
        let (namesake, its_guid) = *by_name.entry(name.clone()).or_insert((entry, guid));
        let first = guid.map_or(entry, |guid| *by_guid.entry(guid).or_insert(entry));
        let is_new_form = forms.insert((name.clone(), form(entry)));
        let shared = if folded(&first.name()) != name {
            ("GUID", first)
        } else if namesake != entry && !(is_new_form && guid.is_some() && guid == its_guid) {
            ("name", namesake)
        } else {
            continue;
        };
        let message = format!("this part has the same {} as {}", shared.0, shared.1.path().display());
        found.push(coded(Code::DuplicatePart, message, entry.path()));
    }
    found
}

/// The check of one part.
#[derive(Default)]
struct Outcome {
    diagnostics: Vec<Diagnostic>,
    /// As [`Checked::presets`].
    presets: Vec<(String, String)>,
    /// The name of a loose script that reads what only a caller could set.
    waiting: Option<String>,
    guid: Option<Guid>,
}

impl Check {
    /// With every warning on, the default limits, and a thread for each processor.
    pub fn new() -> Self {
        Self::default()
    }

    /// Every code that a check can give, with its severity.
    pub fn codes() -> impl Iterator<Item = (&'static str, Severity)> {
        Code::EVERY.iter().map(|code| (code.name(), Severity::of(code.severity())))
    }

    /// Turns off the warnings with this code. Fails for an unknown code, and for that of an error.
    pub fn allow(mut self, code: &str) -> Result<Self, Diagnostic> {
        self.allowed.push(Code::allowable(code).map_err(Diagnostic::error)?);
        Ok(self)
    }

    /// Those on time, memory and nesting count, for each part. That on the size of files is the [`Library`]'s.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// How many parts [`paths`](Self::paths) checks at once.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Checks one part, with the macros that its library has.
    pub fn part(&self, part: &Part) -> Vec<Diagnostic> {
        self.outcome(part, &[]).diagnostics
    }

    /// Checks the parts at or below each path, in parallel. What they pass to a loose script counts as set in it.
    pub fn paths<P: AsRef<Path>>(&self, library: &Library, paths: impl IntoIterator<Item = P>) -> Findings {
        let paths: Vec<_> = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        let (mut findings, mut library) = (Findings::default(), library.clone());
        let (parts, library) = (gather(&mut library, &paths, &mut findings.diagnostics), &library);
        findings.parts = parts.iter().map(|entry| entry.path().to_owned()).collect();
        let mut outcomes = each(self.jobs, &parts, || (), |(), path| self.path(library, path, &[]));
        let mut presets = FxHashMap::<String, Vec<String>>::default();
        for (script, variable) in outcomes.iter_mut().flat_map(|outcome| outcome.presets.drain(..)) {
            presets.entry(script).or_default().push(variable);
        }
        let given = |(index, outcome): (usize, &Outcome)| Some((index, presets.get(outcome.waiting.as_ref()?)?));
        let called: Vec<_> = outcomes.iter().enumerate().filter_map(given).collect();
        for (index, outcome) in
            each(self.jobs, &called, || (), |(), (index, given)| (*index, self.path(library, &parts[*index], given)))
        {
            outcomes[index] = outcome;
        }
        findings.diagnostics.extend(duplicates(&parts, &outcomes));
        findings.diagnostics.retain(|found| !self.allowed.iter().any(|code| found.code() == Some(code.name())));
        findings.diagnostics.extend(outcomes.into_iter().flat_map(|outcome| outcome.diagnostics));
        findings
    }

    fn path(&self, library: &Library, entry: &Entry, presets: &[String]) -> Outcome {
        match library.load_entry(entry) {
            Ok(part) => self.outcome(&part, presets),
            Err(error) => Outcome { diagnostics: vec![error.or_code(Code::Internal)], ..Outcome::default() },
        }
    }

    fn outcome(&self, part: &Part, presets: &[String]) -> Outcome {
        let context = lint::Context {
            inputs: &transom_runtime::target(&part.source, &part.source.stored_parameters(), ScriptKind::Master).inputs,
            presets,
            macros: part,
            natives: &part.library.natives(),
            allowed: &self.allowed,
            max_nesting: self.limits.nesting,
            meter: &Meter::start(&self.limits),
        };
        let (mut diagnostics, presets): (Vec<_>, _) = match shielded(|| Ok(lint::check(&part.source, &context))) {
            Ok(Checked { diagnostics, presets }) => (diagnostics.into_iter().map(Diagnostic::from).collect(), presets),
            Err(error) => (vec![error.or_code(Code::Internal)], Vec::new()),
        };
        // What has no place of its own must still say which part it is about.
        if let Some((_, script)) = part.source.scripts.first() {
            for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.file().is_none()) {
                *diagnostic = diagnostic.clone().in_file(script.file.as_ref(), None);
            }
        }
        let reads_unset = diagnostics.iter().any(|found| found.code() == Some(Code::UnsetVariable.name()));
        Outcome {
            diagnostics,
            presets,
            waiting: (part.is_loose() && reads_unset).then(|| part.name().to_owned()),
            guid: part.source.guid,
        }
    }
}
