//! Syntax tree to control-flow graph. Names and labels are resolved here.

mod builder;
mod calls;
mod control;
mod expression;
mod names;
mod place;

use rustc_hash::FxHashMap;
use transom_part::ScriptKind;

use crate::ir::{Exit, Program, Var};
use crate::lex::{Word, Words};
use crate::report::Report;
use crate::syntax::{Block, Label};
use crate::{Span, Target};

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub is_loose: bool,
    /// The first script is a master script.
    pub has_master: bool,
}

struct Lowering<'a> {
    code: builder::Builder,
    words: Words,
    report: &'a mut Report,
    layout: Layout,
    script: ScriptKind,
    names: FxHashMap<Word, names::Meaning>,
    /// Every label of the unit, known beforehand as jumps go forward.
    labels: FxHashMap<Label, builder::Mark>,
    /// A variable that nothing assigns, made when it is first needed.
    empty_dictionary: Option<Var>,
}

pub(crate) fn program(
    scripts: &[Block],
    layout: Layout,
    target: &Target,
    words: Words,
    report: &mut Report,
) -> Program {
    let mut lowering = Lowering {
        code: builder::Builder::default(),
        words,
        report,
        layout,
        script: target.script,
        names: FxHashMap::default(),
        labels: FxHashMap::default(),
        empty_dictionary: None,
    };
    lowering.code.program.is_macro = target.is_macro;
    target.inputs.iter().for_each(|input| lowering.declare_input(input));
    scripts.iter().for_each(|script| lowering.collect_labels(script));
    scripts.iter().for_each(|script| lowering.block(script));
    lowering.code.exit(Exit::End, Span::default());

    let Lowering { code, words, report, labels, .. } = lowering;
    let blocks: Vec<_> = labels.into_iter().map(|(label, mark)| (label, code.block_at(mark))).collect();
    let mut program = code.finish();
    for (label, block) in blocks {
        match label {
            Label::Number(number) => program.labels.numbers.insert(number, block),
            Label::Text(text) => program.labels.strings.insert(words.content(text).into(), block),
        };
    }
    program.natives = words.natives.clone();
    program.literals = words.into_literals();
    program.sources = report.sources().to_vec();
    program
}
