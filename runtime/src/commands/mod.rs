//! The functions that the built-in table names.

mod arguments;
mod attributes;
mod channels;
mod cuts;
mod cutters;
mod drafting;
pub(crate) mod fragments;
mod groups;
mod guides;
mod host;
mod interface;
mod lettering;
mod lights;
mod migration;
mod numbers;
mod nurbs;
mod outline;
mod pictures;
mod planar;
mod polygons;
mod primitives;
mod prisms;
mod profile;
mod projections;
mod quantities;
mod requests;
mod revolved;
mod roofs;
mod settings;
mod shapes;
mod shells;
mod slabs;
pub(crate) mod strings;
mod strokes;
mod swept;
mod terrain;
mod transformations;
mod walls;
mod wrapping;

use transom_frontend::builtins::Builtin;
use transom_frontend::ir::{Instruction, Operand};

use crate::fault::{Outcome, fail};
use crate::{Runtime, Value};
pub(crate) use arguments::Arguments;

/// So many single arguments are gathered on the stack.
const FEW: usize = 4;

type Function = fn(&mut Runtime, &Arguments) -> Outcome<Value>;

macro_rules! dispatch {
    (@function) => {
        not_implemented
    };
    (@function $($function:ident)::+) => {
        |runtime, arguments| $($function)::+(runtime, arguments).map(Value::from)
    };
    ($($id:ident $name:literal $form:ident $arguments:literal $(=> $($function:ident)::+)?;)*) => {
        /// Indexed by [`Builtin`].
        static FUNCTIONS: &[Function] = &[$(dispatch!(@function $($($function)::+)?)),*];
    };
}

transom_frontend::builtin_table!(dispatch);

pub(crate) fn not_implemented(_: &mut Runtime, _: &Arguments) -> Outcome<Value> {
    fail!("not implemented yet")
}

fn inline(_: &mut Runtime, _: &Arguments) -> Outcome {
    fail!("takes single values, not a list")
}

impl Runtime<'_> {
    #[inline]
    pub(crate) fn call(&mut self, builtin: Builtin, instruction: &Instruction) -> Outcome<Value> {
        let (operands, mut few) = (&instruction.operands[..], [Value::ZERO; FEW]);
        let mut is_plain = operands.len() <= FEW;
        for (value, operand) in few.iter_mut().zip(operands) {
            *value = self.operand(*operand);
            is_plain &= !value.is_compound() && !matches!(operand, Operand::Buffer { .. });
        }
        let outcome = match is_plain {
            true => {
                FUNCTIONS[builtin as usize](self, &Arguments::as_written(builtin, &few[..operands.len()], instruction))
            }
            false => self.call_with_list(builtin, instruction),
        };
        outcome.map_err(|fault| fault.about(builtin.name()))
    }

    #[inline(never)]
    fn call_with_list(&mut self, builtin: Builtin, instruction: &Instruction) -> Outcome<Value> {
        self.with_list(&instruction.operands, |runtime, values| {
            FUNCTIONS[builtin as usize](runtime, &Arguments::new(builtin, values, instruction)?)
        })
    }
}
