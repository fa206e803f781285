//! Everything that a running script touches.
//!
//! An engine supplies control flow and hands instructions to [`Runtime::execute`], which defines what each one
//! means. The interpreter does so for all of them. The JIT does so for commands, and wherever the native code for an
//! instruction meets a case that it does not cover.

pub mod abi;
mod array;
mod buffer;
mod commands;
mod execute;
mod fault;
mod frame;
mod globals;
mod heap;
mod host;
mod macros;
pub mod math;
mod native;
mod nested;
mod outcomes;
mod run;
mod scene;
mod script;
mod settings;
mod shortcut;
mod text;
mod value;

use std::rc::Rc;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use transom_frontend::{Diagnostic, Span};
use transom_limits::Meter;
use transom_part::{Parameter, Part, ScriptKind};

pub use fault::{INTERNAL_ERROR, Stop};
pub use host::{Executable, Host, Linked, Macro};
pub use native::{Call, Function, Refusal, signature};
pub use outcomes::{Component, Control, Descriptor, Interface, Page, Quantities};
pub use run::{Finished, Options, run, target};
pub use scene::{Guides, Hotarc, Hotline, Hotspot, Opening, OpeningEdge};
pub use script::Script;
pub use settings::{Choice, Interval, Settings};
pub use shortcut::Shortcut;
pub use transom_addons::Files;
pub use value::{Kind, Value};

/// The state of one run.
pub struct Runtime<'a> {
    options: &'a Options,
    host: &'a dyn Host,
    meter: &'a Meter,
    /// The part that the run is for.
    part: &'a Arc<Part>,
    parameters: &'a [Parameter],
    /// What macros are compiled for. It differs from the run's while a library's master script runs.
    script: ScriptKind,
    /// Of the script that is running.
    frame: frame::Frame,
    /// The first `depth` wait for it, outermost first. The others are kept for their memory.
    frames: Vec<frame::Frame>,
    depth: usize,
    /// The scripts that have been called, by the address of their executable.
    loaded: FxHashMap<usize, Rc<macros::Loaded>>,
    heap: heap::Heap<'a>,
    buffer: buffer::ParameterBuffer,
    globals: Vec<Value>,
    /// The globals that have a value, which they get when a script that names them is loaded.
    known_globals: FixedBitSet,
    /// What the last macro, or the last function with output arguments, has handed back.
    results: heap::Cells,
    /// Kept between commands so that gathering arguments allocates nothing.
    arguments: Vec<Value>,
    formatter: text::number_format::Formatter,
    random_state: u64,
    has_overflowed: bool,
    /// Why the numeric function that was called last has failed, until that is reported.
    refusal: Option<&'static str>,
    scene: scene::Scene,
    settings: Settings,
    outcomes: outcomes::Outcomes,
    channels: transom_addons::Channels,
    nested: nested::Nested,
    prints: Vec<Vec<transom_part::Value>>,
    diagnostics: Vec<Diagnostic>,
    /// Each place warns once in a run.
    warned_at: FxHashSet<(usize, Span)>,
}
