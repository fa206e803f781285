//! A master script and the script after it, on their way from text to a program.

use std::sync::Arc;

use transom_limits::Meter;

use crate::lex::{self, Words};
use crate::lower::{self, Layout};
use crate::report::Report;
use crate::syntax::Block;
use crate::{Native, Program, Span, Target, flow, parse, types};

pub(crate) struct Unit {
    pub scripts: Vec<Block>,
    pub words: Words,
    max_nesting: u32,
}

impl Unit {
    /// `sources` are indices into the report's.
    pub fn parse(
        sources: impl IntoIterator<Item = u8>,
        natives: &Arc<[Native]>,
        report: &mut Report,
        max_nesting: u32,
    ) -> Self {
        let mut words = Words::with_natives(natives.clone());
        let script = |source| {
            let tokens = lex::tokens(source, &mut words, report);
            parse::script(&tokens, &mut words, report, max_nesting)
        };
        Self { scripts: sources.into_iter().map(script).collect(), words, max_nesting }
    }

    /// The program has neither flow nor types yet, and is fit for [`analyse`] only if no error was reported.
    pub fn lower(self, layout: Layout, target: &Target, report: &mut Report) -> Program {
        let program = lower::program(&self.scripts, layout, target, self.words, report);
        // Dropping a tree recurses too, by up to a chain of each operator level for each level of nesting.
        let room = (self.max_nesting as usize).min(1 << 16) * 4096;
        stacker::maybe_grow(room, room, || drop(self.scripts));
        program
    }
}

/// Says whether it got to its end in time.
pub(crate) fn analyse(program: &mut Program, meter: &Meter, report: &mut Report) -> bool {
    let analysed = flow::Flow::of(program, meter).and_then(|flow| {
        program.flow = flow;
        types::infer(program, meter)
    });
    analysed.is_ok() || report.affords(Span::default(), 0)
}
