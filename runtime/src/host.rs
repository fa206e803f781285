//! What the runtime needs from the program that it runs in.

use std::cell::RefCell;
use std::sync::Arc;

use transom_addons::Files;
use transom_frontend::builtins::Global;
use transom_frontend::{Diagnostic, Target};
use transom_geometry::{Cache, Font, Image};
use transom_limits::{Exceeded, Meter};
use transom_part::{Fragment, Part, Picture, Value};

use crate::{Runtime, Script, Stop};

/// A script in a form that an engine can run.
pub trait Executable: Send + Sync {
    fn script(&self) -> &Arc<Script>;

    /// Runs it to its end, in the frame that the runtime has made for it, with so many bytes of stack left.
    fn run(&self, runtime: &mut Runtime, stack: usize) -> Result<(), Stop>;
}

/// An executable, unless there is an error among the diagnostics.
#[derive(Clone)]
pub struct Linked {
    pub executable: Option<Arc<dyn Executable>>,
    pub diagnostics: Arc<[Diagnostic]>,
}

#[derive(Clone)]
pub struct Macro {
    pub part: Arc<Part>,
    /// A warning, if the name could as well have meant another.
    pub doubt: Option<String>,
}

pub trait Host {
    /// The part that a `CALL` in `caller` names. An error is a part that is there and cannot be read.
    fn find_macro(&self, name: &str, caller: &Part) -> Result<Option<Macro>, Diagnostic>;

    /// The library's `MASTER_GDL` scripts, or else its `MASTEREND_GDL` scripts.
    fn master_scripts(&self, _at_start: bool) -> Vec<Result<Arc<Part>, Diagnostic>> {
        Vec::new()
    }

    /// For a global that the run was not given. It must be of the global's kind, or else a warning.
    fn global(&self, _: Global) -> Option<Result<Value, String>> {
        None
    }

    /// Whether [`request`](Self::request) is worth gathering arguments for.
    fn takes_requests(&self) -> bool {
        false
    }

    fn request(&self, _question: &str, _arguments: &[Value]) -> Option<Vec<Value>> {
        None
    }

    fn print(&self, _line: &[Value]) {}

    fn files(&self) -> &dyn Files;

    /// Meshes from earlier runs.
    fn cache(&self) -> Option<&RefCell<Cache>> {
        None
    }

    /// The name of a macro that may have been meant.
    fn nearest_macro(&self, name: &str) -> Option<String>;

    /// The nearest that there is. An empty family is the default one.
    fn font(&self, family: &str, is_bold: bool, is_italic: bool) -> Arc<Font>;

    /// Reads a picture, and charges `meter` for it. The inner error says why there is none.
    fn picture(&self, picture: &Picture, meter: &Meter) -> Result<Result<Image, String>, Exceeded>;

    /// The elements of the symbol that a part stores as XML, or what is wrong with it.
    fn fragments(&self, part: &str, xml: &str) -> Result<Vec<Fragment>, String>;

    fn encode_png(&self, width: u32, height: u32, pixels: &[[u8; 4]]) -> Result<Vec<u8>, String>;

    /// Must give the same executable each time it is asked for the same part and target in one run.
    fn link(&self, part: &Arc<Part>, target: &Target, meter: &Meter) -> Linked;
}
