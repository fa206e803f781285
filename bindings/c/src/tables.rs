//! Batches and scenes.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::num::NonZeroUsize;

use engine::{Batch, Library, Part, Row, Scene, Table, TableOptions};

use crate::library::{transom_library, transom_part};
use crate::output::{transom_measures, transom_view};
use crate::run::transom_run;
use crate::status::{Outcome, guarded, making, need, transom_status, yielding};
use crate::values::{c_string, list, transom_text, transom_value};

/// Runs the rows of tables on all processors.
pub struct transom_batch(Batch, Source);

/// Placed parts. Equal variants run once, and after a change only what depends on it runs again.
pub struct transom_scene(Scene, Source);

/// Where the rows of a table find their parts.
struct Source(Library, Option<Part>);

impl Source {
    fn new(library: Option<&transom_library>, part: Option<&transom_part>) -> Outcome<Self> {
        Ok(Self(need(library)?.0.clone(), part.map(|part| part.part.clone())))
    }

    fn open(&self, path: transom_text) -> Outcome<Table> {
        Ok(Table::open(path.read()?, &self.0, self.1.as_ref(), &TableOptions::default())?)
    }
}

/// What became of a row.
#[repr(C)]
pub struct transom_outcome {
    pub id: *const c_char,
    pub is_ok: bool,
    pub measures: transom_measures,
    /// The error, or else the warnings.
    pub message: *const c_char,
}

/// Is called on the caller's thread, in the order of the rows.
pub type transom_each_outcome = Option<extern "C" fn(user: *mut c_void, outcome: &transom_outcome)>;

pub type transom_each_clash = Option<extern "C" fn(user: *mut c_void, first: *const c_char, second: *const c_char)>;

pub type transom_each_pick = Option<extern "C" fn(user: *mut c_void, pick: &transom_pick)>;

fn tell(each: transom_each_outcome, user: *mut c_void, outcome: &engine::Outcome) {
    let Some(each) = each else { return };
    let (id, message, measures) =
        (c_string(&outcome.id), c_string(&outcome.message()), outcome.measures.unwrap_or_default().into());
    each(
        user,
        &transom_outcome { id: id.as_ptr(), is_ok: outcome.error().is_none(), measures, message: message.as_ptr() },
    );
}

#[repr(C)]
pub struct transom_edit {
    pub name: transom_text,
    pub value: transom_value,
}

/// A part is mirrored along its own x, then turned about z, then moved.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct transom_placement {
    pub position: [f64; 3],
    pub angle: f64,
    pub is_mirrored: bool,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct transom_ray {
    pub origin: [f64; 3],
    pub direction: [f64; 3],
}

/// Where a ray first meets a scene.
#[repr(C)]
pub struct transom_pick {
    pub id: *const c_char,
    pub body: usize,
    pub distance: f64,
    pub point: [f64; 3],
    pub normal: [f64; 3],
}

fn changing(batch: Option<&mut transom_batch>, change: impl FnOnce(Batch) -> Outcome<Batch>) -> transom_status {
    guarded(|| {
        let transom_batch(batch, _) = need(batch)?;
        *batch = change(batch.clone())?;
        Ok(())
    })
}

/// `part` is for the rows that name none, and each row starts from `run`. Both may be null. 0 jobs are one a processor.
#[unsafe(no_mangle)]
pub extern "C" fn transom_batch_new(
    library: Option<&transom_library>,
    part: Option<&transom_part>,
    run: Option<&transom_run>,
    jobs: usize,
    out: Option<&mut MaybeUninit<Option<Box<transom_batch>>>>,
) -> transom_status {
    making(out, || {
        let source = Source::new(library, part)?;
        let batch = Batch::new(&source.0).settings(transom_run::or_default(run).into_owned());
        Ok(transom_batch(
            source.1.iter().fold(NonZeroUsize::new(jobs).into_iter().fold(batch, Batch::jobs), Batch::part),
            source,
        ))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_batch_free(batch: Option<Box<transom_batch>>) {
    drop(batch);
}

/// Adds a file for each row. {id} stands for its id.
#[unsafe(no_mangle)]
pub extern "C" fn transom_batch_add_output(batch: Option<&mut transom_batch>, pattern: transom_text) -> transom_status {
    changing(batch, |batch| Ok(batch.output(pattern.read()?)?))
}

/// A .csv or .jsonl file.
#[unsafe(no_mangle)]
pub extern "C" fn transom_batch_set_report(batch: Option<&mut transom_batch>, path: transom_text) -> transom_status {
    changing(batch, |batch| Ok(batch.report(path.read()?)?))
}

/// Skips the rows that an earlier batch has done.
#[unsafe(no_mangle)]
pub extern "C" fn transom_batch_set_resume(batch: Option<&mut transom_batch>, resumes: bool) -> transom_status {
    changing(batch, |batch| Ok(batch.resume(resumes)))
}

/// Runs a .csv, .xlsx or .jsonl table, and counts the rows that failed. `each` may be null.
#[unsafe(no_mangle)]
pub extern "C" fn transom_batch_run(
    batch: Option<&transom_batch>,
    table: transom_text,
    each: transom_each_outcome,
    user: *mut c_void,
    out: Option<&mut MaybeUninit<u64>>,
) -> transom_status {
    yielding(out, || {
        let transom_batch(batch, source) = need(batch)?;
        Ok(batch.run(source.open(table)?, |outcome| tell(each, user, outcome))?.failed)
    })
}

/// As transom_batch_new. With TRANSOM_2D as its script it is a floor plan.
#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_new(
    library: Option<&transom_library>,
    part: Option<&transom_part>,
    run: Option<&transom_run>,
    jobs: usize,
    out: Option<&mut MaybeUninit<Option<Box<transom_scene>>>>,
) -> transom_status {
    making(out, || {
        let source = Source::new(library, part)?;
        let scene = Scene::new(&source.0, transom_run::or_default(run).into_owned());
        Ok(transom_scene(
            source.1.iter().fold(NonZeroUsize::new(jobs).into_iter().fold(scene, Scene::jobs), Scene::part),
            source,
        ))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_free(scene: Option<Box<transom_scene>>) {
    drop(scene);
}

/// Makes the rows of a table the only placements.
#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_load(scene: Option<&mut transom_scene>, table: transom_text) -> transom_status {
    guarded(|| {
        let transom_scene(scene, source) = need(scene)?;
        source.open(table).map(|rows| scene.replace(rows))
    })
}

/// Adds a placement, or replaces the one with its id. `part` and `placement` may be null.
///
/// # Safety
///
/// `edits` points to `count` edits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn transom_scene_set(
    scene: Option<&mut transom_scene>,
    id: transom_text,
    part: Option<&transom_part>,
    placement: Option<&transom_placement>,
    edits: *const transom_edit,
    count: usize,
) -> transom_status {
    guarded(|| {
        let mut row = part.into_iter().fold(Row::new(id.read()?), |row, part| row.part(&part.part));
        row = placement
            .into_iter()
            .fold(row, |row, place| row.at(place.position).turned(place.angle).mirrored(place.is_mirrored));
        // SAFETY: the caller's.
        for edit in unsafe { list(edits, count) }? {
            row = row.set(edit.name.read()?, edit.value.read()?);
        }
        need(scene).map(|scene| scene.0.set(row))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_remove(scene: Option<&mut transom_scene>, id: transom_text) -> transom_status {
    guarded(|| {
        need(scene)?.0.remove(id.read()?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_set_global(
    scene: Option<&mut transom_scene>,
    name: transom_text,
    value: transom_value,
) -> transom_status {
    guarded(|| Ok(need(scene)?.0.set_global(name.read()?, value.read()?)?))
}

/// Reads the parts, macros and other files again.
#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_reload(scene: Option<&mut transom_scene>) -> transom_status {
    guarded(|| need(scene).map(|scene| scene.0.reload()))
}

/// Brings every placement up to date, and counts the runs that this took.
#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_regenerate(
    scene: Option<&mut transom_scene>,
    out: Option<&mut MaybeUninit<u64>>,
) -> transom_status {
    yielding(out, || Ok(need(scene)?.0.regenerate()?.runs))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_outcomes(
    scene: Option<&transom_scene>,
    each: transom_each_outcome,
    user: *mut c_void,
) -> transom_status {
    guarded(|| need(scene).map(|scene| scene.0.outcomes().for_each(|outcome| tell(each, user, &outcome))))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_measures(
    scene: Option<&transom_scene>,
    out: Option<&mut MaybeUninit<transom_measures>>,
) -> transom_status {
    yielding(out, || Ok(need(scene)?.0.measures().into()))
}

/// As transom_output_write.
#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_write(
    scene: Option<&transom_scene>,
    path: transom_text,
    view: Option<&transom_view>,
) -> transom_status {
    guarded(|| Ok(need(scene)?.0.write(path.read()?.as_ref(), &transom_view::or_default(view))?))
}

/// Calls `each` once if the ray meets something.
#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_pick(
    scene: Option<&transom_scene>,
    ray: transom_ray,
    each: transom_each_pick,
    user: *mut c_void,
) -> transom_status {
    guarded(|| {
        let each = need(each)?;
        if let Some(engine::Pick { id, body, distance, point, normal, .. }) =
            need(scene)?.0.pick(ray.origin, ray.direction)
        {
            let id = c_string(id);
            each(user, &transom_pick { id: id.as_ptr(), body, distance, point, normal });
        }
        Ok(())
    })
}

/// Calls `each` with the ids of each two placements that collide.
#[unsafe(no_mangle)]
pub extern "C" fn transom_scene_clashes(
    scene: Option<&transom_scene>,
    each: transom_each_clash,
    user: *mut c_void,
) -> transom_status {
    guarded(|| {
        let each = need(each)?;
        need(scene)?
            .0
            .clashes()?
            .into_iter()
            .map(|pair| pair.map(c_string))
            .for_each(|[first, second]| each(user, first.as_ptr(), second.as_ptr()));
        Ok(())
    })
}
