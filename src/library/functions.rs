//! The functions that a library adds to the language.

use std::sync::Arc;

use transom_frontend::{Compiled, Native, Program, Target};
use transom_limits::Meter;
use transom_runtime::{Script, signature};

use super::Library;
use crate::{Diagnostic, Function};

impl Library {
    /// Lets the parts that are loaded from now on, and their macros, call a function. It replaces one of its name, which
    /// may be in any letter case. Variables of that name stay variables.
    pub fn add_function(&mut self, function: Function) -> Result<(), Diagnostic> {
        if let Some(why) = signature(&function).objection() {
            return Err(Diagnostic::error(format!("a function cannot be named `{}`: {why}", function.name())));
        }
        let others = self.functions.iter().filter(|known| !known.name().eq_ignore_ascii_case(function.name()));
        self.functions = others.cloned().chain([function.clone()]).collect();
        Ok(())
    }

    /// Adds a set of functions that comes with Transom. There is one, `hl`.
    pub fn add_extension(&mut self, name: &str) -> Result<(), Diagnostic> {
        if !name.eq_ignore_ascii_case("hl") {
            return Err(Diagnostic::error(format!("there is no extension `{name}`; the only one is `hl`")));
        }
        self.extensions = vec!["hl".into()];
        crate::hl::functions().into_iter().try_for_each(|function| self.add_function(function))
    }

    pub(crate) fn natives(&self) -> Arc<[Native]> {
        self.functions.iter().map(signature).collect()
    }

    pub(crate) fn compile(
        &self,
        part: &transom_part::Part,
        target: &Target,
        max_nesting: u32,
        meter: &Meter,
    ) -> Compiled {
        transom_frontend::compile(part, target, &self.natives(), max_nesting, meter)
    }

    pub(crate) fn prepare(&self, program: Program) -> Arc<Script> {
        Arc::new(Script::with_functions(program, self.functions.clone()))
    }
}
