//! Subroutines that nothing calls, statements that nothing leads to, and a master script's jumps to nowhere.

use rustc_hash::FxHashSet;

use super::walk;
use crate::diagnostic::hint;
use crate::ir::Arithmetic;
use crate::lex::Words;
use crate::report::Report;
use crate::syntax::{Block, Expr, ExprKind, Label, Operator, Statement, StatementKind};
use crate::unit::Unit;
use crate::{Code, Span, nearest};

/// A label, apart from the unit that it was read in.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Name {
    Number(i64),
    Text(String),
}

impl Name {
    fn of(label: Label, words: &Words) -> Self {
        match label {
            Label::Number(number) => Self::Number(number),
            Label::Text(text) => Self::Text(words.content(text).to_owned()),
        }
    }

    fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

/// Where the jumps of some scripts may go.
#[derive(Default)]
struct Jumps {
    constant: FxHashSet<Name>,
    /// How computed strings begin. The empty one stands for any string.
    prefixes: FxHashSet<String>,
    any_number: bool,
}

impl Jumps {
    /// Returns the label, if it is a constant.
    fn add(&mut self, target: &Expr, words: &Words) -> Option<Name> {
        let name = match &target.kind {
            ExprKind::Integer(number) | ExprKind::Real(number) => Name::Number(number.round() as i64),
            ExprKind::Text(text) => Name::Text(words.content(*text).to_owned()),
            ExprKind::Chain(first, _) if let ExprKind::Text(prefix) = first.kind => {
                self.prefixes.insert(words.content(prefix).to_owned());
                return None;
            }
            other => {
                let is_numeric = |(operator, next): &(Operator, Expr)| {
                    *operator != Operator::Arithmetic(Arithmetic::Add) || matches!(next.kind, ExprKind::Integer(_))
                };
                let is_number = matches!(other, ExprKind::Chain(first, rest)
                    if matches!(first.kind, ExprKind::Integer(_)) || rest.iter().any(is_numeric));
                self.prefixes.extend((!is_number).then(String::new));
                self.any_number = true;
                return None;
            }
        };
        self.constant.insert(name.clone());
        Some(name)
    }

    fn may_reach(&self, name: &Name) -> bool {
        let begins = |text: &str| {
            (0..=text.len().min(255)).filter_map(|end| text.get(..end)).any(|start| self.prefixes.contains(start))
        };
        self.constant.contains(name) || name.text().map_or(self.any_number, begins)
    }
}

/// Labels in a row that the statement before them does not run into.
type Head = (Vec<Name>, Span);

#[derive(Default)]
pub(super) struct Labels {
    /// Of all scripts.
    defined: FxHashSet<Name>,
    jumps: Jumps,
    /// The master script's labels and jumps may have their other end in any script.
    master_heads: Vec<Head>,
    master_jumps: Vec<(Name, Span)>,
}

impl Labels {
    pub fn survey(&mut self, unit: &Unit, is_master: bool, report: &mut Report) {
        let (words, mut jumps) = (&unit.words, Jumps::default());
        for script in &unit.scripts {
            walk::statements(script, &mut |statement| match &statement.kind {
                StatementKind::Label(label) => drop(self.defined.insert(Name::of(*label, words))),
                StatementKind::Goto(target) | StatementKind::Gosub(target) => {
                    self.jumps.add(target, words);
                    let name = jumps.add(target, words).filter(|_| is_master);
                    self.master_jumps.extend(name.map(|name| (name, target.span)));
                }
                _ => {}
            });
        }
        let own = &unit.scripts[unit.scripts.len() - 1];
        let mut heads = Vec::new();
        after_exits(own, words, &mut heads, report);
        walk::statements(own, &mut |statement| {
            walk::bodies(statement).for_each(|body| after_exits(body, words, &mut heads, report));
        });
        if is_master { self.master_heads = heads } else { report_unused(&heads, &jumps, report) }
    }

    pub fn finish(self, is_loose: bool, report: &mut Report) {
        report_unused(&self.master_heads, &self.jumps, report);
        // Lowering has reported those of a loose script.
        for (name, span) in self.master_jumps.iter().filter(|(name, _)| !is_loose && !self.defined.contains(name)) {
            let written = report.text(*span).to_owned();
            report.add_with(Code::MissingLabel, *span, || {
                let meant = name.text().and_then(|name| nearest(name, self.defined.iter().filter_map(Name::text)));
                format!("no script of this part has the label {written}{}", hint(meant, "\""))
            });
        }
    }
}

/// Looks at what follows each END, RETURN and GOTO of one block.
fn after_exits(block: &Block, words: &Words, heads: &mut Vec<Head>, report: &mut Report) {
    let is_exit = |statement: &Statement| {
        matches!(statement.kind, StatementKind::End(_) | StatementKind::Return | StatementKind::Goto(_))
    };
    let label = |statement: &Statement| match statement.kind {
        StatementKind::Label(label) => Some(Name::of(label, words)),
        _ => None,
    };
    let mut is_reported = false;
    for stretch in block.split(is_exit).skip(1) {
        // Declarations count wherever they stand.
        let declares =
            |statement: &&Statement| matches!(statement.kind, StatementKind::Dim(_) | StatementKind::Dict(_));
        let mut rest = stretch.iter().skip_while(declares).peekable();
        let Some(first) = rest.peek().copied() else { continue };
        let names: Vec<_> = rest.map_while(label).collect();
        if !names.is_empty() {
            heads.push((names, first.span));
        } else if !is_reported && !has_label(first) {
            report.add(
                Code::UnreachableCode,
                first.span,
                "this never runs: it has no label, and follows an END, RETURN or GOTO",
            );
        }
        is_reported = !stretch.iter().any(|statement| matches!(statement.kind, StatementKind::Label(_)));
    }
}

fn has_label(statement: &Statement) -> bool {
    let is_label = |statement: &Statement| matches!(statement.kind, StatementKind::Label(_));
    walk::bodies(statement).any(|body| body.iter().any(is_label))
}

fn report_unused(heads: &[Head], jumps: &Jumps, report: &mut Report) {
    for (_, span) in heads.iter().filter(|(names, _)| !names.iter().any(|name| jumps.may_reach(name))) {
        report.add(Code::UnusedSubroutine, *span, format!("no GOSUB or GOTO leads to {}", report.text(*span)));
    }
}
