//! A program, prepared once for any number of runs.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use transom_frontend::Program;
use transom_frontend::builtins::{Builtin, Form, Global};
use transom_frontend::ir::{Class, Literal, Op, Var};

use crate::heap::literal_value;
use crate::{Function, Value};

#[derive(Debug, Default)]
pub struct Script {
    pub program: Program,
    /// For each of the program's natives.
    pub functions: Arc<[Function]>,
    literals: Vec<Value>,
    /// By the upper half of their values, which has their hash.
    by_hash: FxHashMap<u32, Literal>,
    /// It has no command that needs transformations, attributes, cuts or groups of its own.
    pub(crate) only_computes: bool,
    /// It draws its own model, which needs the arguments that it was called with.
    pub(crate) projects: bool,
    /// The variables that start as empty dictionaries.
    pub(crate) dictionaries: Vec<Var>,
    /// Those that it reads or sets.
    pub(crate) globals: Vec<Global>,
}

impl Script {
    pub fn new(program: Program) -> Self {
        Self::with_functions(program, Arc::default())
    }

    pub fn with_functions(program: Program, functions: Arc<[Function]>) -> Self {
        let literals: Vec<_> =
            program.literals.iter().zip(0..).map(|(text, index)| literal_value(text, index)).collect();
        let variables = program.variables.iter().zip(0..);
        let dictionaries =
            variables.filter(|(variable, _)| variable.class == Class::Dictionary).map(|(_, var)| Var(var));
        let globals = program.instructions.iter().filter_map(|instruction| match instruction.op {
            Op::Global(global) | Op::SetGlobal(global) => Some(global),
            _ => None,
        });
        let globals = BTreeSet::from_iter(globals).into_iter().collect();
        let by_hash =
            literals.iter().zip(0..).map(|(value, index)| ((value.bits() >> 32) as u32, Literal(index))).collect();
        let only_computes = program.instructions.iter().all(|instruction| match instruction.op {
            Op::Call(builtin) => builtin.is_function() && builtin.form() != Form::Group && builtin != Builtin::Ntr,
            _ => true,
        });
        let projects = program.instructions.iter().any(|instruction| {
            matches!(instruction.op, Op::Call(builtin) if builtin.name().starts_with("PROJECT2") || builtin.name().starts_with("DRAWING3"))
        });
        Self {
            projects,
            dictionaries: dictionaries.collect(),
            by_hash,
            only_computes,
            globals,
            program,
            functions,
            literals,
        }
    }

    /// The one literal that a string may be equal to.
    #[inline]
    pub(crate) fn literal_like(&self, string: Value) -> Option<Literal> {
        self.by_hash.get(&((string.bits() >> 32) as u32)).copied()
    }

    /// A literal's value, less the base that the run gives to this script's literals.
    #[inline]
    pub fn literal(&self, literal: Literal) -> Value {
        self.literals[literal.index()]
    }
}
