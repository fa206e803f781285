//! Runs a script and its macro on a chosen engine.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use transom_frontend::{Diagnostic, Target};
use transom_interpreter::Interpreter;
use transom_jit::Jit;
use transom_limits::{Limits, Meter};
use transom_part::{Part, ScriptKind, Source};
use transom_runtime::{Executable, Finished, Host, Linked, Macro, Options, Script};

#[derive(Clone, Copy, Debug)]
pub enum Engine {
    Interpreter,
    /// With the number of calls after which code without a loop is optimised.
    Jit(u32),
}

pub fn part(name: &str, text: &str) -> Arc<Part> {
    Arc::new(Part::loose(name.into(), Source::new(name, text)))
}

struct TestHost {
    engine: Engine,
    helper: Arc<Part>,
    linked: RefCell<HashMap<Target, Linked>>,
}

impl Host for TestHost {
    fn find_macro(&self, _: &str, _: &Part) -> Result<Option<Macro>, Diagnostic> {
        Ok(Some(Macro { part: self.helper.clone(), doubt: None }))
    }

    fn files(&self) -> &dyn transom_runtime::Files {
        unreachable!("these programs open no files")
    }

    fn nearest_macro(&self, _: &str) -> Option<String> {
        None
    }

    fn font(&self, _: &str, _: bool, _: bool) -> Arc<transom_geometry::Font> {
        unreachable!("these programs set no text")
    }

    fn picture(
        &self,
        _: &transom_part::Picture,
        _: &Meter,
    ) -> Result<Result<transom_geometry::Image, String>, transom_limits::Exceeded> {
        unreachable!("these programs show no pictures")
    }

    fn fragments(&self, _: &str, _: &str) -> Result<Vec<transom_part::Fragment>, String> {
        Err("no symbols here".into())
    }

    fn encode_png(&self, _: u32, _: u32, _: &[[u8; 4]]) -> Result<Vec<u8>, String> {
        unreachable!("these programs show no pictures")
    }

    fn link(&self, part: &Arc<Part>, target: &Target, meter: &Meter) -> Linked {
        let link = || {
            let compiled = transom_frontend::compile(part, target, &Arc::default(), 500, meter);
            let executable = compiled.program.map(Script::new).map(Arc::new).map(|script| -> Arc<dyn Executable> {
                match self.engine {
                    Engine::Interpreter => Arc::new(Interpreter::new(script)),
                    Engine::Jit(hot_calls) => Arc::new(Jit::new(script, hot_calls)),
                }
            });
            Linked { executable, diagnostics: compiled.diagnostics.into() }
        };
        self.linked.borrow_mut().entry(target.clone()).or_insert_with(link).clone()
    }
}

/// Every CALL leads to `helper`.
pub fn run(engine: Engine, main: &str, helper: &str, limits: Limits) -> Finished {
    let host = TestHost { engine, helper: part("helper", helper), linked: RefCell::default() };
    let meter = Meter::start(&limits);
    let options = Options { limits, seed: 7, ..Options::new(ScriptKind::ThreeD) };
    transom_runtime::run(&part("main", main), &[], &options, &host, &meter)
}
