//! Many variants, each to its own files and to a line of a report.

mod chunks;
mod files;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use transom_geometry::drawing::in_plan;

pub use self::chunks::Chunk;
use self::files::{Claims, Pattern};
use crate::linker::Linker;
use crate::part::shielded;
use crate::report::{Done, Format, Report};
use crate::table::{Known, Parts};
use crate::workspace::Workspace;
use crate::{Diagnostic, Library, Model, Outcome, Output, Part, Row, Run, ScriptKind, View, main_script, pool};

/// Runs rows on a pool of threads, in constant memory. The outcome is the same for any number of them.
///
/// ```
/// use transom::{Batch, Library, Row};
///
/// let library = Library::new();
/// let post = library.script("post", "BLOCK 0.5, 0.5, height");
/// let rows = [2.0, 3.0].map(|height| Row::new(format!("post {height}")).set("height", height));
///
/// let mut volumes = Vec::new();
/// let summary = Batch::new(&library).part(&post).run(rows, |row| volumes.extend(row.measures.map(|found| found.volume)))?;
/// assert_eq!((summary.failed, volumes), (0, vec![0.5, 0.75]));
/// # Ok::<(), transom::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Batch {
    library: Library,
    part: Option<Part>,
    run: Run,
    patterns: Vec<Pattern>,
    view: View,
    report: Option<PathBuf>,
    jobs: Option<NonZeroUsize>,
    resumes: bool,
}

/// How many rows a batch took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    pub rows: u64,
    pub failed: u64,
    /// An earlier batch had done them.
    pub skipped: u64,
}

/// A row, with all that is decided in the order of the table.
struct Task {
    row: Row,
    ready: Result<(Arc<Known>, Vec<PathBuf>), Diagnostic>,
    done: Option<Done>,
}

impl Batch {
    /// Rows find their parts in `library`.
    pub fn new(library: &Library) -> Self {
        let (part, run, patterns, view, report, jobs, resumes) = Default::default();
        Self { library: library.clone(), part, run, patterns, view, report, jobs, resumes }
    }

    /// For the rows that name none.
    pub fn part(self, part: &Part) -> Self {
        Self { part: Some(part.clone()), ..self }
    }

    /// What each row's run starts from. Its limits hold for each row, and cancelling it ends the batch.
    pub fn settings(self, run: Run) -> Self {
        Self { run, ..self }
    }

    /// Adds a file for each row. `{id}` stands for its id, and the extension picks the format, and with it the script.
    /// A picture shows the drawing if the settings name the 2D script, or if all other files are drawings.
    pub fn output(mut self, pattern: &str) -> Result<Self, Diagnostic> {
        self.patterns.push(Pattern::new(pattern)?);
        Ok(self)
    }

    /// For pictures.
    pub fn view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// A `.csv` or `.jsonl` file with a line for each row.
    pub fn report(self, path: impl Into<PathBuf>) -> Result<Self, Diagnostic> {
        let path = path.into();
        Format::of(&path).map(|_| Self { report: Some(path), ..self })
    }

    /// One for each processor by default.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Leaves alone the files that are there, and skips each row that has all its files and its line in the report.
    pub fn resume(self, resumes: bool) -> Self {
        Self { resumes, ..self }
    }

    /// `each` gets the outcomes in the order of the rows, on this thread. A bad row does not stop the others: the batch
    /// itself fails only if it is cancelled or cannot write its report.
    pub fn run(
        &self,
        rows: impl IntoIterator<Item = Row>,
        mut each: impl FnMut(&Outcome),
    ) -> Result<Summary, Diagnostic> {
        let mut earlier = self.report.as_deref().filter(|_| self.resumes).map(Report::earlier);
        let mut report = self.report.as_deref().map(Report::create).transpose()?;
        self.patterns.iter().filter(|_| self.resumes).for_each(Pattern::sweep);
        let (mut parts, mut claims, mut summary) = (Parts::new(&self.library), Claims::default(), Summary::default());
        parts.default = self.part.clone();
        let tasks = rows.into_iter().map(|row| {
            parts.trim();
            let paths = claims.of(&self.patterns, &row);
            let done = earlier.as_mut().and_then(|earlier| earlier.next()?).filter(|done| done.is_of(&row.id));
            Task { ready: parts.of(&row).and_then(|known| Ok((known, paths?))), row, done }
        });
        let format = report.as_ref().map(|report| report.format);
        let patterns: Vec<_> = self.patterns.iter().map(|pattern| &pattern.text).collect();
        let main = main_script(Some(self.run.script).filter(|script| *script == ScriptKind::TwoD), &patterns);
        let work = |(workspace, run): &mut (Workspace, Run), task: &Task| {
            let outcome = self.outcome(task, main, run, workspace);
            let message = || {
                task.done
                    .as_ref()
                    .filter(|_| outcome.is_skipped)
                    .map_or_else(|| outcome.message(), |done| done.message.clone())
            };
            (format.map(|format| format.line(&outcome.id, outcome.measures, &message())), outcome)
        };
        let take = |_, (line, outcome): (Option<String>, Outcome)| {
            if self.run.is_cancelled() {
                return ControlFlow::Break(
                    Diagnostic::error(format!("the batch was interrupted after row {}", summary.rows))
                        .of_kind(crate::DiagnosticKind::Cancelled),
                );
            }
            summary.rows += 1;
            summary.failed += u64::from(outcome.error().is_some());
            summary.skipped += u64::from(outcome.is_skipped);
            each(&outcome);
            report
                .as_mut()
                .zip(line)
                .map_or(Ok(()), |(report, line)| report.add_line(&line))
                .map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        match pool::stream(self.jobs, tasks, || (Workspace::default(), self.run.for_thread()), work, take) {
            ControlFlow::Break(error) => Err(error),
            ControlFlow::Continue(()) => report.map_or(Ok(()), Report::finish).map(|()| summary),
        }
    }

    fn outcome(
        &self,
        Task { row, ready, done }: &Task,
        main: ScriptKind,
        run: &mut Run,
        workspace: &Workspace,
    ) -> Outcome {
        let mut outcome = Outcome { id: row.id.clone(), line: row.line(), ..Outcome::default() };
        let fault = shielded(|| {
            let (known, paths) = ready.as_ref().map_err(Diagnostic::clone)?;
            let scripts = self.patterns.iter().map(|pattern| pattern.script.unwrap_or(main));
            let missing: Vec<_> =
                paths.iter().zip(scripts).filter(|(path, _)| !(self.resumes && path.is_file())).collect();
            if missing.is_empty() && (done.is_some() || self.report.is_none() && !paths.is_empty()) {
                (outcome.measures, outcome.is_skipped) = (done.as_ref().map(|done| done.measures), true);
                return Ok(());
            }
            run.edits.truncate(self.run.edits.len());
            row.apply(&known.part, run)?;
            let other = missing.iter().map(|(_, script)| *script).find(|script| *script != main);
            let mut outputs = Vec::new();
            for script in [main].into_iter().chain(other) {
                run.script = script;
                let mut output = Linker { part: &known.part, run, workspace }.output();
                outcome.prints.append(&mut output.prints);
                output.diagnostics.retain(|found| !outcome.diagnostics.contains(found));
                outcome.diagnostics.append(&mut output.diagnostics);
                if outcome.error().is_some() {
                    return Ok(());
                }
                outputs.push(output);
            }
            let measures = outputs.iter().find_map(Output::model).map(Model::measures).unwrap_or_default();
            if let Some(placement) = row.placement.filter(|_| !missing.is_empty()).map(|own| own.transform()) {
                for output in &mut outputs {
                    output.model.iter_mut().for_each(|model| model.geometry.place(&placement));
                    output.drawing.iter_mut().for_each(|drawing| drawing.geometry.place(&in_plan(&placement)));
                }
            }
            for (path, script) in missing {
                create_folder_of(path).and_then(|()| outputs[usize::from(script != main)].write(path, &self.view))?;
            }
            outcome.measures = Some(measures);
            Ok(())
        });
        outcome.diagnostics.extend(fault.err());
        outcome
    }
}

pub(crate) fn create_folder_of(path: &Path) -> Result<(), Diagnostic> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| Diagnostic::unwritten(path, error))
}
