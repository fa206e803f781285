//! Which blocks can run, and which can run outside any subroutine.

use fixedbitset::FixedBitSet;

use crate::Code;
use crate::ir::{BlockId, Exit, Op, Operand, Program, Target};
use crate::report::Report;
use crate::types::{Analysis, State, Type};

pub(super) struct Reach {
    /// For each branch whose test always comes out the same, the block that it goes to.
    decided: Vec<Option<BlockId>>,
    reached: FixedBitSet,
}

impl Reach {
    pub fn of(program: &Program) -> Self {
        let mut decided = vec![None; program.blocks.len()];
        for segment in &program.flow.segments {
            let analysis = Analysis::of(program, program.flow.region(program, segment));
            for (id, block) in analysis.region.blocks() {
                if let (Exit::Branch { condition, then, otherwise }, Some(state)) = (block.exit, analysis.on_entry(id))
                {
                    let outcome = outcome(&analysis, state, id, Operand::Var(condition));
                    decided[id.index()] = outcome.map(|holds| if holds { then } else { otherwise });
                }
            }
        }
        let mut reach = Self { decided, reached: FixedBitSet::new() };
        let mut labels = Some(program.labels.blocks());
        reach.reached = flood(program, [BlockId(0)], |id, pending| {
            pending.extend(reach.successors(program, id));
            match target(program, id) {
                Some(Target::Block(target)) => pending.push(target),
                Some(Target::Computed(_)) => pending.extend(labels.take().into_iter().flatten()),
                None => {}
            }
        });
        reach
    }

    pub fn contains(&self, block: BlockId) -> bool {
        self.reached.contains(block.index())
    }

    /// As [`Exit::successors`], without the edges that are never taken.
    pub fn successors(&self, program: &Program, block: BlockId) -> impl Iterator<Item = BlockId> + use<> {
        let only = self.decided[block.index()];
        program.blocks[block.index()].exit.successors().filter(move |next| only.is_none_or(|only| only == *next))
    }

    /// For each block, the blocks that go on to it or call it.
    pub fn predecessors(&self, program: &Program) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); program.blocks.len()];
        for id in self.reached.ones().map(|index| BlockId(index as u32)) {
            let called = if let Some(Target::Block(called)) = target(program, id) { Some(called) } else { None };
            self.successors(program, id).chain(called).for_each(|next| predecessors[next.index()].push(id));
        }
        predecessors
    }

    /// Finds a RETURN that the script runs into, usually because an END is missing before its subroutines.
    pub fn check_returns(&self, program: &Program, report: &mut Report) {
        let is_return = |id: &BlockId| program.blocks[id.index()].exit == Exit::Return;
        let blocks = || self.reached.ones().map(|index| BlockId(index as u32));
        // A subroutine that may end the script could be what keeps its caller from going on.
        let predecessors = self.predecessors(program);
        let ends = blocks().filter(|id| matches!(program.blocks[id.index()].exit, Exit::End | Exit::Goto(_)));
        let may_end = flood(program, ends, |id, pending| pending.extend(&predecessors[id.index()]));
        let outside = flood(program, [BlockId(0)], |id, pending| match target(program, id) {
            Some(Target::Block(called)) if may_end.contains(called.index()) => {}
            _ => pending.extend(self.successors(program, id)),
        });
        if let Some(first) = blocks().filter(is_return).find(|id| outside.contains(id.index())) {
            let message = "the script can get to this RETURN without a GOSUB; is an END missing before the subroutine?";
            report.add(Code::ReturnWithoutGosub, program.blocks[first.index()].span, message);
        }
    }
}

/// Where a block's GOSUB or computed GOTO goes.
pub(super) fn target(program: &Program, block: BlockId) -> Option<Target> {
    match program.blocks[block.index()].exit {
        Exit::Gosub { target, .. } | Exit::Goto(target) => Some(target),
        _ => None,
    }
}

fn flood(
    program: &Program,
    starts: impl IntoIterator<Item = BlockId>,
    mut spread: impl FnMut(BlockId, &mut Vec<BlockId>),
) -> FixedBitSet {
    let (mut found, mut pending) = (FixedBitSet::with_capacity(program.blocks.len()), Vec::from_iter(starts));
    while let Some(block) = pending.pop() {
        if !found.put(block.index()) {
            spread(block, &mut pending);
        }
    }
    found
}

/// Whether the test at the end of a block holds, if constants settle that.
fn outcome(analysis: &Analysis, mut state: State, block: BlockId, condition: Operand) -> Option<bool> {
    let constant = |found: Type| found.range.constant().filter(|_| found.is_number());
    let mut compared = None;
    for instruction in analysis.program.instructions_of(&analysis.program.blocks[block.index()]) {
        compared = match (instruction.op, &instruction.operands[..]) {
            (Op::Compare(comparison), &[a, b]) if instruction.result.map(Operand::Var) == Some(condition) => {
                let [a, b] = [a, b].map(|operand| constant(analysis.operand(&state, operand)));
                a.zip(b).map(|(a, b)| comparison.holds(&a, &b))
            }
            _ => None,
        };
        analysis.step(&mut state, instruction);
    }
    compared.or(constant(analysis.operand(&state, condition)).map(|value| value != 0.0))
}
