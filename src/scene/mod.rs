//! Placed parts, regenerated as they change.

mod queries;
mod variants;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use transom_formats::{Element, Sheet, WriteOptions, write_scene};
use transom_geometry::drawing::in_plan;

pub use self::queries::Pick;
use self::variants::{Shape, Variant, Variants, family};
use crate::batch::create_folder_of;
use crate::report::Report;
use crate::run::checked_global;
use crate::table::Parts;
use crate::workspace::Workspace;
use crate::{Diagnostic, Library, Measures, Outcome, Part, Row, Run, ScriptKind, Value, View, pool};

/// Placements of parts. Equal variants run once, and after a change only what depends on it runs again.
///
/// ```
/// use transom::{Library, Row, Run, Scene};
///
/// let library = Library::new();
/// let mut scene = Scene::new(&library, Run::new()).part(&library.script("post", "BLOCK 1, 1, height"));
/// for x in [0.0, 2.0, 4.0] {
///     scene.set(Row::new(format!("post {x}")).at([x, 0.0, 0.0]).set("height", 3.0));
/// }
/// assert_eq!(scene.regenerate()?.runs, 1);
///
/// scene.set(Row::new("post 4").at([2.5, 0.0, 0.0]).set("height", 3.0));
/// assert_eq!(scene.regenerate()?.runs, 0);
/// assert_eq!(scene.clashes()?, [["post 2", "post 4"]]);
/// assert_eq!(scene.pick([0.5, 0.5, 9.0], [0.0, 0.0, -1.0]).map(|pick| pick.distance), Some(6.0));
/// # Ok::<(), transom::Diagnostic>(())
/// ```
pub struct Scene {
    parts: Parts,
    run: Run,
    jobs: Option<NonZeroUsize>,
    cache_size: usize,
    /// In the order in which they were first set. `None` for one that was removed.
    slots: Vec<Option<Slot>>,
    by_id: FxHashMap<String, usize>,
    /// The slots that have no state, and perhaps others.
    pending: Vec<usize>,
    variants: Variants,
    index: OnceLock<queries::Index>,
}

struct Slot {
    row: Row,
    state: Option<Result<Arc<Variant>, Diagnostic>>,
}

/// What regenerating had to do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Regenerated {
    pub runs: u64,
}

impl Slot {
    fn variant(&self) -> Option<&Arc<Variant>> {
        self.state.as_ref()?.as_ref().ok()
    }

    fn shape(&self) -> Option<&Shape> {
        self.variant()?.shape.as_deref()
    }
}

impl Scene {
    /// Rows find their parts in `library`, and each one's run starts from `run`. With the 2D script the scene is a
    /// floor plan, which has no measures, picks or clashes. With any other it is a model.
    pub fn new(library: &Library, run: Run) -> Self {
        let (jobs, slots, by_id, pending, variants, index) = Default::default();
        let run = if run.script == ScriptKind::TwoD { run } else { run.script(ScriptKind::ThreeD) };
        Self { parts: Parts::new(library), run, jobs, cache_size: 256 << 20, slots, by_id, pending, variants, index }
    }

    /// For the rows that name none.
    pub fn part(mut self, part: &Part) -> Self {
        self.parts.default = Some(part.clone());
        self.unsettle(|_| true);
        self
    }

    /// One for each processor by default.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// How many bytes of variants are kept after their last placement has gone. By default 256 MiB.
    pub fn cache_size(self, cache_size: usize) -> Self {
        Self { cache_size, ..self }
    }

    /// Takes the place of the run's own, which once cancelled would stop every regeneration.
    pub fn set_cancel(&mut self, cancel: &crate::Cancel) {
        self.run.cancel = Some(cancel.clone());
    }

    /// Adds a placement, or replaces the one with its id.
    pub fn set(&mut self, row: Row) {
        let place = *self.by_id.entry(row.id.clone()).or_insert(self.slots.len());
        self.put(place, Some(row));
    }

    /// Tells whether there was one with this id.
    pub fn remove(&mut self, id: &str) -> bool {
        let removed = self.by_id.remove(id).map(|place| self.put(place, None));
        if self.slots.len() > 64
            && self.slots.len() > 4 * self.by_id.len()
            && self.slots().count() * 2 < self.slots.len()
        {
            let rows: Vec<_> = self.slots().map(|slot| slot.row.clone()).collect();
            self.replace(rows);
        }
        removed.is_some()
    }

    /// Makes these rows the scene's only ones. A row with the id of an earlier one is an error.
    pub fn replace(&mut self, rows: impl IntoIterator<Item = Row>) {
        (0..self.slots.len()).for_each(|place| self.put(place, None));
        self.slots.clear();
        self.by_id.clear();
        self.pending.clear();
        for mut row in rows {
            let place = self.slots.len();
            if *self.by_id.entry(row.id.clone()).or_insert(place) != place {
                row.fault.get_or_insert_with(|| format!("an earlier row has the id {:?}", row.id));
            }
            self.put(place, Some(row));
        }
    }

    fn put(&mut self, place: usize, row: Option<Row>) {
        self.slots.resize_with(self.slots.len().max(place + 1), || None);
        let old = std::mem::replace(&mut self.slots[place], row.map(|row| Slot { row, state: None }));
        old.and_then(|old| old.state?.ok()).into_iter().for_each(|variant| self.variants.release(variant));
        self.pending.push(place);
        self.index.take();
    }

    /// Has the placements looked at again whose state is affected.
    fn unsettle(&mut self, is_affected: impl Fn(&Slot) -> bool) {
        for (place, slot) in self.slots.iter_mut().enumerate().filter_map(|(place, slot)| Some((place, slot.as_mut()?)))
        {
            if is_affected(slot) {
                slot.state.take().and_then(Result::ok).into_iter().for_each(|variant| self.variants.release(variant));
                self.pending.push(place);
            }
        }
        self.index.take();
    }

    /// For all placements.
    pub fn set_global(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Diagnostic> {
        let (global, value) = checked_global(name, value.into())?;
        self.run = self.run.clone().global(name, value);
        let depends = |variant: &Arc<Variant>| variant.trace.globals.contains(&global);
        self.unsettle(|slot| slot.variant().is_some_and(depends));
        self.variants.retain(|variant| !depends(variant));
        Ok(())
    }

    /// Reads the parts, macros, pictures and data files again, and forgets the variants for which any has changed.
    /// With a [`Host`](crate::Host) it forgets all.
    pub fn reload(&mut self) {
        self.parts.renew();
        self.unsettle(|_| true);
        let known = self.slots.iter().flatten().filter_map(|slot| self.parts.of(&slot.row).ok());
        let mut parts = FxHashMap::default();
        for known in known {
            parts.entry(known.serial).or_insert_with(|| known.part.clone());
        }
        self.variants.keep_current(&parts, &self.run);
    }

    /// The folders and containers that [`reload`](Self::reload) reads from, each with whether all below it counts.
    pub fn sources(&self) -> Vec<(PathBuf, bool)> {
        let mut places: Vec<_> = self.parts.libraries().flat_map(Library::places).collect();
        places.sort();
        places.dedup();
        places
    }

    /// Brings every placement up to date. It fails only if it is cancelled, and [`outcomes`](Self::outcomes) has the
    /// rows' faults.
    pub fn regenerate(&mut self) -> Result<Regenerated, Diagnostic> {
        self.regenerate_with(|_, _| {})
    }

    /// `progress` gets the runs that are done, and those that are known to be needed.
    pub fn regenerate_with(&mut self, mut progress: impl FnMut(u64, u64)) -> Result<Regenerated, Diagnostic> {
        let mut done = Regenerated::default();
        while !self.pending.is_empty() {
            let (mut tasks, mut guesses) = (Vec::new(), FxHashSet::default());
            self.pending.retain(|place| {
                let Some(slot) = self.slots[*place].as_mut().filter(|slot| slot.state.is_none()) else { return false };
                let found = self.parts.of(&slot.row).and_then(|known| {
                    let mut key = family(&slot.row, &known)?;
                    let length = key.len();
                    let found = self.variants.find(&mut key, &slot.row);
                    if found.is_none() && !guesses.contains(&key) {
                        tasks.push((*place, known, key[..length].to_vec()));
                        guesses.insert(key);
                    }
                    Ok(found)
                });
                slot.state = found.transpose();
                slot.state.is_none()
            });
            let (total, row) = (done.runs + tasks.len() as u64, |place: usize| {
                &self.slots[place].as_ref().expect("it is pending").row
            });
            let work = |(workspace, run): &mut (Workspace, Run), (place, known, _): &(usize, Arc<_>, _)| {
                Variant::run(row(*place), known, run.clone(), workspace)
            };
            let state = || (Workspace::tracing(), self.run.for_thread());
            let streamed = pool::stream(self.jobs, tasks.into_iter(), state, work, |(place, _, key), variant| {
                if self.run.is_cancelled() {
                    return std::ops::ControlFlow::Break(());
                }
                self.variants.insert(key, row(place), variant);
                done.runs += 1;
                progress(done.runs, total);
                std::ops::ControlFlow::Continue(())
            });
            if streamed.is_break() {
                return Err(Diagnostic::error("regenerating was interrupted").of_kind(crate::DiagnosticKind::Cancelled));
            }
            self.index.take();
        }
        self.variants.trim(self.cache_size);
        Ok(done)
    }

    fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.slots.iter().flatten()
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.slots().map(|slot| &slot.row)
    }

    /// Of each placement that has been regenerated since it last changed.
    pub fn outcomes(&self) -> impl Iterator<Item = Outcome> {
        self.slots().filter_map(|slot| {
            let (diagnostics, prints) = match slot.state.as_ref()? {
                Ok(variant) => (variant.diagnostics.clone(), variant.prints.clone()),
                Err(error) => (vec![error.clone()], Vec::new()),
            };
            let measures = slot.shape().map(|shape| shape.measures);
            Some(Outcome {
                id: slot.row.id.clone(),
                line: slot.row.line(),
                measures,
                diagnostics,
                prints,
                is_skipped: false,
            })
        })
    }

    /// The sums over the placements.
    pub fn measures(&self) -> Measures {
        self.slots().filter_map(Slot::shape).fold(Measures::default(), |sum, Shape { measures: own, .. }| Measures {
            bodies: sum.bodies + own.bodies,
            triangles: sum.triangles + own.triangles,
            volume: sum.volume + own.volume,
            area: sum.area + own.area,
        })
    }

    /// How many different models or drawings are placed.
    pub fn distinct(&self) -> usize {
        self.slots().filter_map(Slot::shape).map(std::ptr::from_ref).collect::<FxHashSet<_>>().len()
    }

    /// For work on the whole scene, which has the time of all its runs.
    fn allowance(&self) -> crate::allowance::Allowance {
        let (mut allowance, runs) = (self.run.allowance(), self.slots.len().try_into().unwrap_or(u32::MAX));
        allowance.limits.time = allowance.limits.time.saturating_mul(runs.max(1));
        allowance
    }

    /// Writes the placements that did not fail, in the format that the extension names, whole or not at all.
    pub fn write(&self, path: &Path, view: &View) -> Result<(), Diagnostic> {
        create_folder_of(path)?;
        let allowance = self.allowance();
        if self.run.script == ScriptKind::TwoD {
            let placed = self.slots().filter_map(|slot| {
                Some((&*slot.row.id, &slot.shape()?.drawing, in_plan(&slot.row.placement().transform())))
            });
            return allowance.write(|watch| Sheet::plan(placed).write(path, view, watch));
        }
        let elements = self.slots().filter_map(|slot| {
            let (Variant { part, parameters, .. }, model) = (&**slot.variant()?, &slot.shape()?.model);
            Some(Element {
                id: &slot.row.id,
                part: &part.name,
                parameters,
                model,
                placement: slot.row.placement().transform(),
            })
        });
        let table = self.rows().find_map(|row| row.origin.as_ref()?.0.file.file_stem());
        let name = table.map_or("scene".into(), |table| table.to_string_lossy());
        let options = WriteOptions { name: &name, view: *view, ..WriteOptions::default() };
        allowance.write(|watch| write_scene(&elements.collect::<Vec<_>>(), path, &options, watch))
    }

    /// Writes a `.csv` or `.jsonl` file with a line for each placement.
    pub fn write_report(&self, path: &Path) -> Result<(), Diagnostic> {
        let mut report = Report::create(path)?;
        self.outcomes().try_for_each(|outcome| report.add(&outcome.id, outcome.measures, &outcome.message()))?;
        report.finish()
    }
}
