//! What holds for the whole program, found by analysing its segments until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use transom_limits::{Exceeded, Meter};
use transom_part::Storage;

use super::{Analysis, COMPOUND, Type};
use crate::Input;
use crate::flow::Segment;
use crate::ir::{ArrayId, Class, Facts, Op, Program, Slot, Var};

#[derive(Debug, Default)]
pub struct Summary {
    /// For each variable, its value when the script starts.
    pub initial: Vec<Type>,
    /// For each shared variable, all that is ever assigned to it.
    pub assigned: Vec<Type>,
    /// For each array, all that it ever holds.
    pub elements: Vec<Type>,
    /// All that the parameter buffer ever holds.
    pub buffer: Type,
}

/// One line of the summary.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Subject {
    Var(Var),
    Array(ArrayId),
    Buffer,
}

fn input_type(input: &Input) -> Type {
    match input.storage {
        None => Type::SCALAR,
        Some(Storage::String) => Type::STRING,
        Some(Storage::Dictionary) => Type::COMPOUND,
        Some(_) if !input.is_declared => Type::NUMBER,
        Some(Storage::Integer) => Type::INTEGER,
        Some(Storage::Real) => Type::REAL,
    }
}

impl Summary {
    fn at_start(program: &Program) -> Self {
        let initial = |class| if class == Class::Dictionary { Type::COMPOUND } else { Type::UNSET };
        let mut summary = Self {
            initial: program.variables.iter().map(|variable| initial(variable.class)).collect(),
            assigned: vec![Type::NEVER; program.variables.len()],
            elements: vec![Type::ZERO; program.arrays.len()],
            buffer: if program.is_macro || !program.macro_calls.is_empty() { Type::SCALAR } else { Type::NEVER },
        };
        for (input, slot) in &program.inputs {
            match slot {
                Slot::Var(var) => summary.initial[var.index()] = input_type(input),
                Slot::Array(array) => summary.elements[array.index()] = input_type(input).join(Type::ZERO),
            }
        }
        summary
    }

    fn line(&mut self, subject: Subject) -> &mut Type {
        match subject {
            Subject::Var(var) => &mut self.assigned[var.index()],
            Subject::Array(array) => &mut self.elements[array.index()],
            Subject::Buffer => &mut self.buffer,
        }
    }
}

/// Works out the program's summary and each instruction's facts.
pub(crate) fn infer(program: &mut Program, meter: &Meter) -> Result<(), Exceeded> {
    program.summary = Summary::at_start(program);
    let readers = readers(program);
    let mut changes = FxHashMap::<Subject, u32>::default();
    let mut pending: BTreeSet<usize> = (0..program.flow.segments.len()).collect();
    let mut cursor = 0;
    // In sweeps, so that a line which many segments change is passed on once for all of them.
    while let Some(index) = pending.range(cursor..).next().or(pending.first()).copied() {
        meter.check()?;
        pending.remove(&index);
        cursor = index + 1;
        let (stores, facts) = survey(program, &program.flow.segments[index]);
        for (instruction, facts) in facts {
            program.instructions[instruction as usize].facts = facts;
        }
        for (subject, stored) in stores {
            let line = program.summary.line(subject);
            if line.join(stored) != *line {
                let count = changes.entry(subject).or_default();
                *line = if *count < 2 { line.join(stored) } else { line.widen(stored) };
                *count += 1;
                pending.extend(readers.get(&subject).into_iter().flatten());
            }
        }
    }
    Ok(())
}

/// For each line of the summary, the segments whose types depend on it.
fn readers(program: &Program) -> FxHashMap<Subject, Vec<usize>> {
    let mut readers = FxHashMap::<Subject, Vec<usize>>::default();
    for (block, segment) in program.blocks.iter().zip(&program.flow.segment_of) {
        let instructions = program.instructions_of(block);
        let variables = instructions.iter().flat_map(|instruction| instruction.reads()).chain(block.exit.reads());
        let containers = instructions.iter().filter_map(|instruction| match instruction.op {
            Op::Element(array) | Op::CopyArray { from: array, .. } => Some(Subject::Array(array)),
            Op::Take { .. } | Op::TakeMany { .. } | Op::Put => Some(Subject::Buffer),
            _ => None,
        });
        for subject in variables.filter(|var| program.flow.shared[var.index()]).map(Subject::Var).chain(containers) {
            let list = readers.entry(subject).or_default();
            if list.last() != Some(&(*segment as usize)) {
                list.push(*segment as usize);
            }
        }
    }
    readers
}

type Stores = BTreeMap<Subject, Type>;

/// What a segment stores where others can see it, and the facts of its instructions.
fn survey(program: &Program, segment: &Segment) -> (Stores, Vec<(u32, Facts)>) {
    let analysis = Analysis::of(program, program.flow.region(program, segment));
    let (mut stores, mut facts) = (Stores::new(), Vec::new());
    let mut store = |subject, stored: Type| {
        let line = stores.entry(subject).or_default();
        *line = line.join(stored);
    };
    // What is flattened into an array or the buffer may hold anything.
    let flat = |value: Type| if value.may_be(COMPOUND) { Type::SCALAR } else { value.as_value() };
    for (id, block) in analysis.region.blocks() {
        let Some(mut state) = analysis.on_entry(id) else { continue };
        for (index, instruction) in block.instructions.clone().zip(program.instructions_of(block)) {
            facts.push((index, analysis.facts(&state, instruction)));
            let mut operands = instruction.operands.iter().map(|operand| analysis.operand(&state, *operand));
            match instruction.op {
                Op::SetElement(array) => {
                    store(Subject::Array(array), operands.next_back().unwrap_or_default().only(!COMPOUND).as_value());
                }
                Op::SetArray(array) => store(Subject::Array(array), Type::SCALAR),
                Op::CopyArray { to, from } => store(Subject::Array(to), program.summary.elements[from.index()]),
                Op::Put => operands.for_each(|value| store(Subject::Buffer, flat(value))),
                _ => {}
            }
            let result = analysis.step(&mut state, instruction);
            if let Some(var) = instruction.result.filter(|var| program.flow.shared[var.index()]) {
                store(Subject::Var(var), result);
            }
        }
    }
    (stores, facts)
}
