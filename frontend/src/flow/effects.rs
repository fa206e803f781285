//! Which shared variables a subroutine may touch, through all that it calls and jumps to.

use std::collections::BTreeSet;

use transom_limits::{Exceeded, Meter};

use super::Flow;
use crate::ir::{Exit, Program, Target, Var};

/// A larger set is taken as all variables. That costs little speed, and keeps the sets' total size linear.
const MAX_LISTED: usize = 128;

/// Some variables, or all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VarSet(Option<Vec<Var>>);

impl VarSet {
    fn new(mut vars: Vec<Var>) -> Self {
        vars.sort_unstable();
        vars.dedup();
        Self((vars.len() <= MAX_LISTED).then_some(vars))
    }

    pub fn contains(&self, var: Var) -> bool {
        self.0.as_ref().is_none_or(|vars| vars.binary_search(&var).is_ok())
    }

    fn union(&self, other: &Self) -> Self {
        self.0.as_ref().zip(other.0.as_ref()).map_or(Self(None), |(a, b)| Self::new([&a[..], b].concat()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effects {
    /// Read or written.
    pub uses: VarSet,
    pub writes: VarSet,
}

/// The effects of each segment, and then those of a computed target.
pub(super) fn of(program: &Program, flow: &Flow, meter: &Meter) -> Result<Vec<Effects>, Exceeded> {
    let computed = flow.segments.len();
    let mut callers = vec![BTreeSet::new(); computed + 1];
    let mut effects = Vec::new();
    for (node, segment) in flow.segments.iter().enumerate() {
        let (mut uses, mut writes) = (Vec::new(), Vec::new());
        for block in &program.blocks[segment.blocks.start as usize..segment.blocks.end as usize] {
            for instruction in program.instructions_of(block) {
                uses.extend(instruction.reads().chain(instruction.result));
                writes.extend(instruction.result);
            }
            uses.extend(block.exit.reads());
            let called =
                if let Exit::Gosub { target, .. } | Exit::Goto(target) = block.exit { Some(target) } else { None };
            for target in block.exit.successors().map(Target::Block).chain(called) {
                callers[flow.node(target)].insert(node);
            }
        }
        let shared = |vars: Vec<Var>| VarSet::new(vars.into_iter().filter(|var| flow.shared[var.index()]).collect());
        effects.push(Effects { uses: shared(uses), writes: shared(writes) });
    }
    effects.push(Effects { uses: VarSet::new(Vec::new()), writes: VarSet::new(Vec::new()) });
    for block in program.labels.blocks() {
        callers[flow.node(Target::Block(block))].insert(computed);
    }
    // Subroutines mostly follow their callers, so going backwards settles most in one visit.
    let mut pending: BTreeSet<usize> = (0..=computed).collect();
    while let Some(node) = pending.pop_last() {
        for caller in callers[node].iter().copied() {
            meter.check()?;
            let (own, added) = (&effects[caller], &effects[node]);
            let both = Effects { uses: own.uses.union(&added.uses), writes: own.writes.union(&added.writes) };
            if both != effects[caller] {
                effects[caller] = both;
                pending.insert(caller);
            }
        }
    }
    Ok(effects)
}
