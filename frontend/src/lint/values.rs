//! What the inferred types and constants show about single instructions.

use fixedbitset::FixedBitSet;

use super::counts;
use super::reach::Reach;
use crate::builtins::{Builtin, Form, Role};
use crate::ir::{Arithmetic, ArrayId, Class, Comparison, Instruction, Op, Operand, Program, Slot, Var};
use crate::report::Report;
use crate::types::{Analysis, State, Type};
use crate::{Code, Input};

/// Lets whatever may be given from outside start with any value: all of a loose script, and what a part never sets.
pub(super) fn open_up(program: &mut Program, is_loose: bool) {
    let mut is_closed = FixedBitSet::with_capacity(program.variables.len());
    if is_loose {
        program.inputs.clear();
    } else {
        is_closed.extend(program.instructions.iter().filter_map(|instruction| Some(instruction.result?.index())));
        for (_, slot) in &program.inputs {
            is_closed.extend(if let Slot::Var(var) = slot { Some(var.index()) } else { None });
        }
    }
    let variables = is_closed.zeroes().filter(|index| program.variables[*index].class == Class::Scalar);
    let arrays = (0..program.arrays.len()).filter(|_| is_loose).map(|index| Slot::Array(ArrayId(index as u32)));
    let open = Input { name: String::new(), storage: None, is_declared: false, dimensions: 0 };
    let slots = variables.map(|index| Slot::Var(Var(index as u32))).chain(arrays);
    program.inputs.extend(slots.map(|slot| (open.clone(), slot)));
}

pub(super) fn check(program: &Program, reach: &Reach, report: &mut Report) {
    // A script that asks for a variable's type has a branch for each, and only one of them runs.
    let asked = program.instructions.iter().filter(|instruction| instruction.op == Op::Kind);
    let mut is_asked = FixedBitSet::with_capacity(program.variables.len());
    is_asked.extend(asked.flat_map(Instruction::reads).map(Var::index));
    for segment in &program.flow.segments {
        let analysis = &Analysis::of(program, program.flow.region(program, segment));
        for (id, block) in analysis.region.blocks().filter(|(id, _)| reach.contains(*id)) {
            let Some(mut state) = analysis.on_entry(id) else { continue };
            for instruction in program.instructions_of(block) {
                Site { analysis, state: &state, instruction, is_asked: &is_asked }.check(report);
                analysis.step(&mut state, instruction);
            }
        }
    }
}

/// An instruction, with the types before it.
struct Site<'a> {
    analysis: &'a Analysis<'a>,
    state: &'a State,
    instruction: &'a Instruction,
    is_asked: &'a FixedBitSet,
}

impl Site<'_> {
    fn operand(&self, position: usize) -> Type {
        match self.instruction.operands.get(position) {
            Some(Operand::Var(var)) if self.is_asked.contains(var.index()) => Type::SCALAR,
            Some(operand) => Some(self.analysis.operand(self.state, *operand))
                .filter(|found| !found.is_never())
                .unwrap_or(Type::SCALAR),
            None => Type::ANY,
        }
    }

    fn constant(&self, position: usize) -> Option<f64> {
        let found = self.operand(position);
        found.range.constant().filter(|_| found.is_number() && !found.may_be_unset())
    }

    fn is_string(&self, position: usize) -> bool {
        self.operand(position).is_string()
    }

    /// A 0 that is not written out may be a variable or an element that was never set, and stand for "".
    fn is_number(&self, position: usize) -> bool {
        let found = self.operand(position);
        let is_literal = self.instruction.operands[position].number().is_some();
        is_literal || found.is_number() && !found.may_be_unset() && !found.range.is_within(0.0, 0.0)
    }

    fn check(&self, report: &mut Report) {
        let Instruction { op, span, guard, ref operands, .. } = *self.instruction;
        if let Op::Compare(Comparison::Equal | Comparison::Unequal) = op
            && self.compares_reals()
        {
            let message = "reals that should be equal may differ by rounding; test ABS of their difference instead";
            report.add(Code::RealEquality, span, message);
        }
        // The left side of an AND or OR may be there to keep the right from failing.
        if guard.is_some() {
            return;
        }
        if let Some(message) = self.mismatch() {
            report.add(Code::TypeMismatch, span, message);
        }
        match op {
            Op::Arithmetic(Arithmetic::Divide | Arithmetic::Modulo) if self.constant(1) == Some(0.0) => {
                report.add(Code::DivisionByZero, span, "the divisor is always 0");
            }
            Op::Element(array) => self.indices(array, operands.len(), report),
            Op::SetElement(array) => self.indices(array, operands.len() - 1, report),
            Op::Call(builtin) => self.count(builtin, report),
            _ => {}
        }
    }

    fn compares_reals(&self) -> bool {
        let sides = [0, 1].map(|side| self.operand(side));
        sides.iter().all(|side| side.may_be_number()) && sides.iter().any(|side| side.is_real() && !side.range.is_whole)
    }

    fn mismatch(&self) -> Option<String> {
        let is_mixed = || (0..2).any(|side| self.is_string(side) && self.is_number(1 - side));
        match self.instruction.op {
            Op::Arithmetic(Arithmetic::Add) | Op::Join => {
                let has_number = || (0..self.instruction.operands.len()).any(|position| self.is_number(position));
                (if self.instruction.op == Op::Join { has_number() } else { is_mixed() })
                    .then(|| "a string and a number cannot be added; STR turns a number into a string".into())
            }
            Op::Compare(_) => is_mixed().then(|| "a string and a number cannot be compared".into()),
            Op::Call(builtin) => (0..self.single_values()).find_map(|index| {
                let name = builtin.signature().name(index)?;
                let (found, wanted) = match (builtin.signature().role(index), name) {
                    (Role::Value, "string" | "wanted") if self.is_number(index) => ("a number", "a string"),
                    (Role::Value, _) if takes_number(builtin, name) && self.is_string(index) => {
                        ("a string", "a number")
                    }
                    _ => return None,
                };
                Some(format!("argument {} ({name}) of {} is {found}, not {wanted}", index + 1, builtin.name()))
            }),
            _ => {
                let needs_number = |position| self.analysis.must_be_number(self.state, self.instruction, position);
                let mut positions = 0..self.instruction.operands.len().min(3);
                let is_wrong = positions.any(|position| needs_number(position) && self.is_string(position));
                is_wrong.then(|| "a number is needed here, and this has a string".into())
            }
        }
    }

    /// How many operands at the start stand for one argument each.
    fn single_values(&self) -> usize {
        let is_single = |operand: &&Operand| match operand {
            Operand::Buffer { .. } | Operand::Keyword(_) => false,
            _ => !self.analysis.operand(self.state, **operand).may_be_compound(),
        };
        self.instruction.operands.iter().take_while(is_single).count()
    }

    fn indices(&self, array: ArrayId, count: usize, report: &mut Report) {
        let array = &self.analysis.program.arrays[array.index()];
        for (position, size) in array.sizes.iter().enumerate().take(count) {
            let Some(index) = self.constant(position).map(f64::round) else { continue };
            let problem = match size {
                _ if index < 1.0 => "counts from 1".to_owned(),
                Some(size) if index > f64::from(*size) => format!("ends at {size}"),
                _ => continue,
            };
            let message = format!("the index is {index}, and `{}` {problem}", array.name);
            report.add(Code::IndexOutOfRange, self.instruction.span, message);
        }
    }

    fn count(&self, builtin: Builtin, report: &mut Report) {
        let Instruction { span, ref operands, .. } = *self.instruction;
        let singles = self.single_values();
        let Some((least, most)) = counts::wanted(builtin, |index| self.constant(index).filter(|_| index < singles))
        else {
            return;
        };
        let mut given = singles as f64;
        for operand in &operands[singles..] {
            let values = match *operand {
                Operand::Keyword(keyword) if keyword.is_clause() => break,
                Operand::Buffer { count, .. } => {
                    let count = self.analysis.operand(self.state, Operand::Var(count));
                    count.range.constant().filter(|_| count.is_number())
                }
                _ => (!self.analysis.operand(self.state, *operand).may_be_compound()).then_some(1.0),
            };
            let Some(values) = values else { return };
            given += values;
        }
        let name = builtin.name();
        if given < least {
            report.add(
                Code::ArgumentCount,
                span,
                format!("with these counts {name} takes {least} arguments, not {given}"),
            );
        } else if let Some(most) = most.filter(|most| given > *most) {
            let message = format!("with these counts {name} takes {most} of its {given} arguments, and skips the rest");
            report.add(Code::SurplusArguments, span, message);
        }
    }
}

/// The table does not give the types of arguments, but shapes and their settings take little else than numbers.
fn takes_number(builtin: Builtin, argument: &str) -> bool {
    let is_geometric = matches!(builtin.form(), Form::Model | Form::Drawing | Form::ModelOrDrawing)
        || matches!(builtin, Builtin::Pen | Builtin::Resol | Builtin::Radius | Builtin::Toler);
    is_geometric && !matches!(argument, "text" | "picture" | "description")
}
