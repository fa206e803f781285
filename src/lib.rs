#![doc = include_str!("tour.md")]

mod allowance;
mod attributes;
mod batch;
mod check;
mod diagnostic;
mod drawing;
mod edit;
mod hl;
mod host;
pub mod json;
mod library;
mod linker;
mod mesh;
mod model;
mod output;
mod part;
mod pool;
mod report;
mod run;
mod scene;
mod table;
mod workspace;

pub use attributes::Attributes;
pub use batch::{Batch, Chunk, Summary};
pub use check::{Check, Findings};
pub use diagnostic::{Diagnostic, DiagnosticKind, Severity};
pub use drawing::{Drawing, Polyline, main_script, script_for};
pub use edit::Dialog;
pub use host::Host;
pub use library::Library;
pub use mesh::{Instance, Material, Mesh, Triangle};
pub use model::{Measures, Model, View};
pub use output::Output;
pub use part::{Listing, Part};
pub use report::{Outcome, Report};
pub use run::{Engine, Run};
pub use scene::{Pick, Regenerated, Scene};
pub use table::{Placement, Row, Table, TableOptions};
pub use transom_addons::Clock;
pub use transom_limits::{Cancel, Limits};
pub use transom_part::{Parameter, ParameterKind, PartKind, ScriptKind, Storage, Value};
pub use transom_runtime::{
    Call, Choice, Component, Control, Descriptor, Function, Hotarc, Hotline, Hotspot, Interface, Interval, Opening,
    OpeningEdge, Page, Quantities, Refusal,
};

const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Library, Part, Run, Output, Diagnostic, Batch, Scene)>();
};
