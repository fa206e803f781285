//! The program's coarse structure.
//!
//! The blocks are divided into *segments* of bounded size. Types and liveness are exact to the instruction
//! inside a segment and summarised between segments, which keeps every analysis linear in the program's size.

mod effects;
mod liveness;
mod region;

use std::ops::Range;

use fixedbitset::FixedBitSet;
use transom_limits::{Exceeded, Meter};

pub use effects::{Effects, VarSet};
pub use liveness::Liveness;
pub use region::Region;

use crate::ir::{Block, BlockId, Exit, Program, Target};

/// A segment ends once it has this weight and no loop is open. Each further such weight allows one more loop.
const SEGMENT_WEIGHT: usize = 400;
const MAX_SEGMENT_WEIGHT: usize = 2000;

#[derive(Debug, Default)]
pub struct Flow {
    pub segments: Vec<Segment>,
    /// For each block, the index of its segment.
    pub segment_of: Vec<u32>,
    /// The variables that may carry a value between segments, or into or out of a subroutine.
    pub shared: FixedBitSet,
    /// The labels that no GOSUB names, and so the likely targets of a computed jump.
    pub unnamed_labels: Vec<BlockId>,
    /// For each segment, what running from it may do. One more stands for a computed target.
    effects: Vec<Effects>,
}

#[derive(Debug)]
pub struct Segment {
    pub blocks: Range<u32>,
    /// The blocks that are reached from outside, or by GOSUB.
    pub entries: Vec<BlockId>,
}

impl Flow {
    pub(crate) fn of(program: &Program, meter: &Meter) -> Result<Self, Exceeded> {
        let mut flow = Self::default();
        let mut is_entry = FixedBitSet::with_capacity(program.blocks.len());
        let mut any_is_computed = false;
        for block in &program.blocks {
            match block.exit {
                Exit::Gosub { target: Target::Block(target), .. } => is_entry.insert(target.index()),
                Exit::Gosub { .. } | Exit::Goto(_) => any_is_computed = true,
                _ => {}
            }
        }
        if any_is_computed {
            flow.unnamed_labels = program.labels.blocks().filter(|label| !is_entry.put(label.index())).collect();
            flow.unnamed_labels.sort_unstable();
        }
        flow.divide(program, &is_entry);
        for (block, segment) in program.blocks.iter().zip(&flow.segment_of) {
            is_entry
                .extend(block.exit.successors().map(BlockId::index).filter(|next| flow.segment_of[*next] != *segment));
        }
        is_entry.insert(0);
        for block in is_entry.ones() {
            flow.segments[flow.segment_of[block] as usize].entries.push(BlockId(block as u32));
        }
        let mut shared = FixedBitSet::with_capacity(program.variables.len());
        for segment in &flow.segments {
            meter.check()?;
            let region = flow.region(program, segment);
            let liveness = Liveness::of(program, &region, |_| false);
            let resumed = region.blocks().filter_map(|(_, block)| match block.exit {
                Exit::Gosub { next, .. } if region.contains(next) => Some(next),
                _ => None,
            });
            for block in resumed.chain(segment.entries.iter().copied()) {
                shared.extend(liveness.on_entry(block).ones().map(|local| region.variables[local].index()));
            }
        }
        flow.shared = shared;
        flow.effects = effects::of(program, &flow, meter)?;
        Ok(flow)
    }

    fn divide(&mut self, program: &Program, is_called: &FixedBitSet) {
        let mut weight = 0;
        for (index, (block, spans)) in program.blocks.iter().zip(loops_spanning(&program.blocks)).enumerate() {
            let starts_subroutine = is_called.contains(index) && spans == 0;
            if index == 0 || starts_subroutine || weight >= (SEGMENT_WEIGHT * (spans + 1)).min(MAX_SEGMENT_WEIGHT) {
                self.segments.push(Segment { blocks: index as u32..index as u32, entries: Vec::new() });
                weight = 0;
            }
            weight += program.weight(block);
            let last = self.segments.len() - 1;
            self.segments[last].blocks.end += 1;
            self.segment_of.push(last as u32);
        }
    }

    pub fn region<'a>(&self, program: &'a Program, segment: &Segment) -> Region<'a> {
        let blocks = &program.blocks[segment.blocks.start as usize..segment.blocks.end as usize];
        Region::new(program, blocks, segment.blocks.start, segment.entries.clone(), segment.blocks.start == 0)
    }

    /// What may happen from a target on, until its subroutine returns.
    pub fn effects(&self, target: Target) -> &Effects {
        &self.effects[self.node(target)]
    }

    fn node(&self, target: Target) -> usize {
        match target {
            Target::Block(block) => self.segment_of[block.index()] as usize,
            Target::Computed(_) => self.segments.len(),
        }
    }
}

/// For each of `blocks`, which number from 0, how many backward edges pass over its start.
pub fn loops_spanning(blocks: &[Block]) -> Vec<usize> {
    let mut change = vec![0isize; blocks.len() + 1];
    for (index, block) in blocks.iter().enumerate() {
        for head in block.exit.successors().filter(|next| next.index() < index) {
            change[head.index() + 1] += 1;
            change[index + 1] -= 1;
        }
    }
    let running_sum = |open: &mut isize, change: &isize| {
        *open += change;
        Some(*open as usize)
    };
    change[..blocks.len()].iter().scan(0, running_sum).collect()
}
