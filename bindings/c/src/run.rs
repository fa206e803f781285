//! The inputs of a run.

use std::borrow::Cow;
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::Arc;
use std::time::Duration;

use engine::{Attributes, Cancel, Engine, Limits, Run, ScriptKind};

use crate::callbacks::{Callback, Callbacks, transom_callback};
use crate::library::transom_part;
use crate::status::{Outcome, guarded, making, misuse, need, transom_status};
use crate::values::{transom_text, transom_value};

/// The inputs of any number of runs: at first the 3D script with the stored parameters.
#[derive(Default)]
pub struct transom_run {
    run: Run,
    limits: Limits,
    callbacks: Callbacks,
}

/// Stops the runs that have it, from any thread. It cannot be reset.
pub struct transom_cancel(Cancel);

impl transom_run {
    pub(crate) fn or_default(run: Option<&Self>) -> Cow<'_, Run> {
        run.map_or_else(Cow::default, |run| Cow::Borrowed(&run.run))
    }
}

/// A change that fails leaves the run as it was.
fn changing(
    run: Option<&mut transom_run>,
    change: impl FnOnce(Run, &mut transom_run) -> Outcome<Run>,
) -> transom_status {
    guarded(|| {
        let handle = need(run)?;
        handle.run = change(handle.run.clone(), handle)?;
        Ok(())
    })
}

/// These are numbered as in GLOB_SCRIPT_TYPE.
pub const TRANSOM_PROPERTIES: i32 = 1;
pub const TRANSOM_2D: i32 = 2;
pub const TRANSOM_3D: i32 = 3;
pub const TRANSOM_INTERFACE: i32 = 4;
pub const TRANSOM_PARAMETERS: i32 = 5;
pub const TRANSOM_FORWARD_MIGRATION: i32 = 7;
pub const TRANSOM_BACKWARD_MIGRATION: i32 = 8;

/// The limits of a run.
pub const TRANSOM_TIMEOUT_SECONDS: i32 = 0;
pub const TRANSOM_MAX_MEMORY_BYTES: i32 = 1;
pub const TRANSOM_MAX_GOSUB_DEPTH: i32 = 2;
pub const TRANSOM_MAX_MACRO_DEPTH: i32 = 3;
pub const TRANSOM_MAX_NESTING: i32 = 4;
/// The seed of RND.
pub const TRANSOM_SEED: i32 = 5;
/// These three are 0 or 1, and at first 0.
pub const TRANSOM_USE_INTERPRETER: i32 = 6;
pub const TRANSOM_SKIP_PARAMETER_SCRIPT: i32 = 7;
pub const TRANSOM_ALLOW_MISSING_MACROS: i32 = 8;

#[unsafe(no_mangle)]
pub extern "C" fn transom_run_new(out: Option<&mut MaybeUninit<Option<Box<transom_run>>>>) -> transom_status {
    making(out, || Ok(transom_run::default()))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_run_free(run: Option<Box<transom_run>>) {
    drop(run);
}

/// Edits a parameter as the settings dialog would, in place of an earlier edit of it.
#[unsafe(no_mangle)]
pub extern "C" fn transom_run_set(
    run: Option<&mut transom_run>,
    name: transom_text,
    value: transom_value,
) -> transom_status {
    changing(run, |run, _| Ok(run.unset(name.read()?).set(name.read()?, value.read()?)))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_run_set_global(
    run: Option<&mut transom_run>,
    name: transom_text,
    value: transom_value,
) -> transom_status {
    changing(run, |run, _| Ok(run.global(name.read()?, value.read()?)))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_run_set_script(run: Option<&mut transom_run>, script: i32) -> transom_status {
    changing(run, |run, _| {
        Ok(run.script(match script {
            TRANSOM_PROPERTIES => ScriptKind::Properties,
            TRANSOM_2D => ScriptKind::TwoD,
            TRANSOM_3D => ScriptKind::ThreeD,
            TRANSOM_INTERFACE => ScriptKind::Interface,
            TRANSOM_PARAMETERS => ScriptKind::Parameters,
            TRANSOM_FORWARD_MIGRATION => ScriptKind::ForwardMigration,
            TRANSOM_BACKWARD_MIGRATION => ScriptKind::BackwardMigration,
            _ => return Err(misuse("there is no such script")),
        }))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_run_set_option(run: Option<&mut transom_run>, option: i32, value: f64) -> transom_status {
    changing(run, |run, transom_run { limits, .. }| {
        match option {
            _ if value.is_nan() || value < 0.0 => return Err(misuse("an option is a number from 0")),
            TRANSOM_TIMEOUT_SECONDS => limits.time = Duration::try_from_secs_f64(value).unwrap_or(Duration::MAX),
            TRANSOM_MAX_MEMORY_BYTES => limits.memory = value as usize,
            TRANSOM_MAX_GOSUB_DEPTH => limits.call_depth = value as u32,
            TRANSOM_MAX_MACRO_DEPTH => limits.macro_depth = value as u32,
            TRANSOM_MAX_NESTING => limits.nesting = value as u32,
            TRANSOM_SEED => return Ok(run.seed(value as u64)),
            TRANSOM_USE_INTERPRETER => {
                return Ok(run.engine(if value == 0.0 { Engine::Jit } else { Engine::Interpreter }));
            }
            TRANSOM_SKIP_PARAMETER_SCRIPT => return Ok(run.parameter_script(value == 0.0)),
            TRANSOM_ALLOW_MISSING_MACROS => return Ok(run.allow_missing_macros(value != 0.0)),
            _ => return Err(misuse("there is no such option")),
        }
        Ok(run.limits(limits.clone()))
    })
}

/// Reads the project's pens and surfaces from a TOML file.
#[unsafe(no_mangle)]
pub extern "C" fn transom_run_set_attributes(run: Option<&mut transom_run>, path: transom_text) -> transom_status {
    changing(run, |run, _| Ok(run.attributes(Attributes::read(path.read()?)?)))
}

/// For a property object's 2D script: the part that DRAWING2 and DRAWING3 show.
#[unsafe(no_mangle)]
pub extern "C" fn transom_run_set_listed(run: Option<&mut transom_run>, part: Option<&transom_part>) -> transom_status {
    changing(run, |run, _| Ok(run.listed(&need(part)?.part)))
}

/// Lets scripts write files below a folder.
#[unsafe(no_mangle)]
pub extern "C" fn transom_run_allow_write(run: Option<&mut transom_run>, folder: transom_text) -> transom_status {
    changing(run, |run, _| Ok(run.allow_write(folder.read()?)))
}

/// Sets the callback for one of the TRANSOM_ON constants. Null removes it.
#[unsafe(no_mangle)]
pub extern "C" fn transom_run_on(
    run: Option<&mut transom_run>,
    event: usize,
    callback: transom_callback,
    user: *mut c_void,
) -> transom_status {
    changing(run, |run, transom_run { callbacks, .. }| {
        *callbacks.0.get_mut(event).ok_or_else(|| misuse("there is no such event"))? =
            callback.map(|callback| Callback::new(callback, user));
        Ok(run.host(Arc::new(*callbacks)))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_run_set_cancel(
    run: Option<&mut transom_run>,
    cancel: Option<&transom_cancel>,
) -> transom_status {
    changing(run, |run, _| Ok(run.cancel(&need(cancel)?.0)))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_cancel_new(out: Option<&mut MaybeUninit<Option<Box<transom_cancel>>>>) -> transom_status {
    making(out, || Ok(transom_cancel(Cancel::new())))
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_cancel_free(cancel: Option<Box<transom_cancel>>) {
    drop(cancel);
}

/// Not for a signal handler: it takes a lock.
#[unsafe(no_mangle)]
pub extern "C" fn transom_cancel_now(cancel: Option<&transom_cancel>) -> transom_status {
    guarded(|| need(cancel).map(|cancel| cancel.0.cancel()))
}
