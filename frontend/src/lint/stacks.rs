//! The balance of transformations, cuts and groups.
//!
//! Each block has bounds on how many are open. A fault is reported only if it holds for all counts within them, so
//! two IFs with the same condition, one to open and one to close, raise nothing.

use std::collections::BTreeSet;

use super::reach::{self, Reach};
use crate::builtins::{Builtin, Keyword};
use crate::ir::{BlockId, Exit, Instruction, Op, Operand, Program, Target};
use crate::report::Report;
use crate::{Code, Span};

/// A block's bounds may change so often before those that still move are given up. That keeps the work linear.
const PATIENCE: u8 = 6;

#[derive(Clone, Copy, PartialEq)]
enum Stack {
    Transformations,
    Cuts,
    Groups,
}

/// Bounds on a number of entries, or on a change in it.
#[derive(Clone, Copy, PartialEq)]
struct Bounds(f64, f64);

impl Bounds {
    const ZERO: Self = Self(0.0, 0.0);
    const ANY: Self = Self(f64::NEG_INFINITY, f64::INFINITY);
    const SOME_REMOVED: Self = Self(f64::NEG_INFINITY, 0.0);

    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    /// Removing more than there is leaves none.
    fn after(self, change: Self) -> Self {
        let sum = self.plus(change);
        Self(sum.0.max(0.0), sum.1.max(0.0))
    }
}

impl Stack {
    fn change(self, instruction: &Instruction) -> Option<Bounds> {
        use Builtin::*;
        let Op::Call(builtin) = instruction.op else { return None };
        let count = match (self, builtin) {
            (Self::Transformations, Del) => match instruction.operands[..] {
                [Operand::Integer(count)] => -count.max(0.0),
                _ => return Some(Bounds::SOME_REMOVED),
            },
            (Self::Transformations, AddX | AddY | AddZ | Add | MulX | MulY | MulZ | Mul | Add2D | Mul2D) => 1.0,
            (Self::Transformations, RotX | RotY | RotZ | Rot | Rot2D | Xform) | (Self::Groups, Group) => 1.0,
            (Self::Cuts, CutEnd) | (Self::Groups, EndGroup) => -1.0,
            (Self::Cuts, _) if builtin.name().starts_with("CUT") => 1.0,
            _ => return None,
        };
        Some(Bounds(count, count))
    }

    fn code(self) -> Code {
        match self {
            Self::Transformations => Code::UnbalancedDel,
            Self::Cuts => Code::UnbalancedCut,
            Self::Groups => Code::UnbalancedGroup,
        }
    }

    fn underflow(self, removed: f64, most: f64) -> String {
        match self {
            Self::Transformations if most == 0.0 => "there is no transformation for this DEL to remove".into(),
            Self::Transformations => format!("this DEL removes {removed} transformations, of at most {most}"),
            Self::Cuts => "there is no cut for this CUTEND to end".into(),
            Self::Groups => "there is no GROUP for this ENDGROUP to end".into(),
        }
    }
}

/// Bounds for each block, which only grow, and the blocks whose bounds have not been passed on yet.
struct Solution {
    bounds: Vec<Option<Bounds>>,
    changes: Vec<u8>,
    pending: BTreeSet<BlockId>,
}

impl Solution {
    fn new(blocks: usize) -> Self {
        Self { bounds: vec![None; blocks], changes: vec![0; blocks], pending: BTreeSet::new() }
    }

    fn include(&mut self, block: BlockId, more: Bounds) {
        let (known, changes) = (&mut self.bounds[block.index()], &mut self.changes[block.index()]);
        let both = known.map_or(more, |known| {
            let wide = if *changes < PATIENCE { more } else { Bounds::ANY };
            Bounds(if more.0 < known.0 { wide.0 } else { known.0 }, if more.1 > known.1 { wide.1 } else { known.1 })
        });
        if known.replace(both) != Some(both) {
            *changes += 1;
            self.pending.insert(block);
        }
    }
}

struct Balance<'a> {
    program: &'a Program,
    reach: &'a Reach,
    stack: Stack,
}

pub(super) fn check(program: &Program, reach: &Reach, report: &mut Report) {
    for stack in [Stack::Transformations, Stack::Cuts, Stack::Groups] {
        if program.instructions.iter().any(|instruction| stack.change(instruction).is_some()) {
            let balance = Balance { program, reach, stack };
            balance.check(report);
        }
    }
}

impl Balance<'_> {
    fn changes(&self, block: BlockId) -> impl Iterator<Item = (&Instruction, Bounds)> {
        let instructions = self.program.instructions_of(&self.program.blocks[block.index()]);
        instructions.iter().filter_map(|instruction| Some((instruction, self.stack.change(instruction)?)))
    }

    /// What a block's GOSUB changes. `None` if it never returns.
    fn call(&self, block: BlockId, until_return: &[Option<Bounds>]) -> Option<Bounds> {
        match reach::target(self.program, block) {
            None => Some(Bounds::ZERO),
            Some(Target::Block(called)) => until_return[called.index()],
            Some(Target::Computed(_)) => Some(Bounds::ANY),
        }
    }

    /// For each block, the change from its start until its subroutine returns.
    fn until_return(&self) -> Vec<Option<Bounds>> {
        let predecessors = self.reach.predecessors(self.program);
        let own = |id| self.changes(id).fold(Bounds::ZERO, |sum, (_, change)| sum.plus(change));
        let mut solution = Solution::new(self.program.blocks.len());
        for (block, id) in self.program.blocks.iter().zip((0..).map(BlockId)) {
            match block.exit {
                Exit::Return => solution.include(id, own(id)),
                Exit::Goto(_) => solution.include(id, Bounds::ANY),
                _ => {}
            }
        }
        while let Some(changed) = solution.pending.pop_last() {
            for &id in &predecessors[changed.index()] {
                for next in self.reach.successors(self.program, id) {
                    if let (Some(call), Some(rest)) = (self.call(id, &solution.bounds), solution.bounds[next.index()]) {
                        solution.include(id, own(id).plus(call).plus(rest));
                    }
                }
            }
        }
        solution.bounds
    }

    /// Passes through a block, showing each change with what is open before it.
    fn pass(&self, block: BlockId, mut open: Bounds, mut visit: impl FnMut(Span, Bounds, Bounds)) -> Bounds {
        for (instruction, change) in self.changes(block) {
            visit(instruction.span, open, change);
            let is_top = instruction.operands.first() == Some(&Operand::Keyword(Keyword::Top));
            open = if is_top { Bounds::ZERO } else { open.after(change) };
        }
        open
    }

    fn check(&self, report: &mut Report) {
        let (program, until_return) = (self.program, self.until_return());
        let mut solution = Solution::new(program.blocks.len());
        // For each block, a statement on the way to it that opened the outermost entry.
        let mut openers: Vec<Option<Span>> = vec![None; program.blocks.len()];
        let mut labels = Some(program.labels.blocks());
        let mut left_open = vec![None; program.blocks.len()];
        solution.include(BlockId(0), Bounds::ZERO);
        while let Some(id) = solution.pending.pop_first() {
            let (block, mut opener) = (&program.blocks[id.index()], openers[id.index()]);
            let mut note = |span, open: Bounds, change: Bounds| {
                opener = if open.0 <= 0.0 && change.0 > 0.0 { Some(span) } else { opener };
            };
            let open = self.pass(id, solution.bounds[id.index()].unwrap_or(Bounds::ZERO), &mut note);
            let call = self.call(id, &until_return);
            note(block.span, open, call.unwrap_or(Bounds::ZERO));
            let mut go = |next: BlockId, open| {
                openers[next.index()] = openers[next.index()].or(opener);
                solution.include(next, open);
            };
            match reach::target(program, id) {
                Some(Target::Block(called)) => go(called, open),
                Some(_) => labels.take().into_iter().flatten().for_each(|label| go(label, open.after(Bounds::ANY))),
                None => {}
            }
            if let Some(call) = call {
                self.reach.successors(program, id).for_each(|next| go(next, open.after(call)));
            }
            left_open[id.index()] = opener.filter(|_| block.exit == Exit::End && open.0 > 0.0);
        }
        for (open, id) in solution.bounds.iter().zip((0..).map(BlockId)) {
            self.pass(id, open.unwrap_or(Bounds::ANY), |span, open, change| {
                if open.1 + change.1 < 0.0 {
                    report.add(self.stack.code(), span, self.stack.underflow(-change.1, open.1));
                }
            });
        }
        // Transformations end with their script, and leaving them to that is common.
        let message = match self.stack {
            Stack::Transformations => return,
            Stack::Cuts => "the script can end before this cut's CUTEND",
            Stack::Groups => "the script can end before this group's ENDGROUP",
        };
        left_open.into_iter().flatten().for_each(|span| report.add(self.stack.code(), span, message));
    }
}
