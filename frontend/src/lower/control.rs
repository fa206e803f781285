//! Statements, and the blocks and edges that they make.

use super::Lowering;
use super::builder::Mark;
use super::names::Meaning;
use crate::builtins::Builtin;
use crate::diagnostic::hint;
use crate::ir::{Arithmetic, Class, Comparison, Exit, Logic, Op, Operand, Target, Var};
use crate::syntax::{Block, Expr, ExprKind, For, Label, Statement, StatementKind};
use crate::{Code, Span, nearest};

impl Lowering<'_> {
    pub(super) fn collect_labels(&mut self, block: &Block) {
        crate::descend(|| {
            for statement in block {
                match &statement.kind {
                    StatementKind::Label(label) if self.labels.contains_key(label) => {
                        let message = format!("the label {} occurs twice", self.report.text(statement.span));
                        self.report.add(Code::DuplicateLabel, statement.span, message);
                    }
                    StatementKind::Label(label) => drop(self.labels.insert(*label, self.code.mark())),
                    StatementKind::If { then, otherwise, .. } => {
                        self.collect_labels(then);
                        self.collect_labels(otherwise);
                    }
                    StatementKind::For(counted) => self.collect_labels(&counted.body),
                    StatementKind::While { body, .. } | StatementKind::Repeat { body, .. } => self.collect_labels(body),
                    _ => {}
                }
            }
        });
    }

    pub(super) fn block(&mut self, block: &Block) {
        crate::descend(|| block.iter().for_each(|statement| self.statement(statement)));
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        self.code.release(0);
        match &statement.kind {
            StatementKind::Label(label) => self.code.place(self.labels[label], span),
            _ if !self.report.affords(span, 0) => {}
            StatementKind::Assign(place, value) => self.assignment(place, value, span),
            StatementKind::Dim(arrays) => arrays.iter().for_each(|array| self.declare_array(array)),
            StatementKind::Dict(names) => names.iter().for_each(|(name, span)| self.declare_dictionary(*name, *span)),
            StatementKind::Command(builtin, arguments) => drop(self.call(*builtin, arguments, span)),
            StatementKind::Macro(call) => self.macro_call(call, span),
            StatementKind::If { condition, then, otherwise } => {
                let [first, second, done] = [(); 3].map(|()| self.code.mark());
                self.branch(condition, first, second);
                self.code.place(first, span);
                self.block(then);
                if !otherwise.is_empty() {
                    self.code.exit(Exit::Jump(done.id()), span);
                }
                self.code.place(second, span);
                self.block(otherwise);
                self.code.place(done, span);
            }
            StatementKind::While { condition, body } => {
                // As in a FOR loop, the test stands twice, so that a pass takes one branch.
                let [pass, done] = [(); 2].map(|()| self.code.mark());
                self.branch(condition, pass, done);
                self.code.place(pass, span);
                self.block(body);
                self.branch(condition, pass, done);
                self.code.place(done, span);
            }
            StatementKind::Repeat { body, condition, until } => {
                let [pass, done] = [(); 2].map(|()| self.code.mark());
                self.code.place(pass, span);
                self.block(body);
                let (then, otherwise) = if *until { (done, pass) } else { (pass, done) };
                self.branch(condition, then, otherwise);
                self.code.place(done, span);
            }
            StatementKind::For(counted) => self.counted_loop(counted, span),
            StatementKind::Goto(label) => {
                let exit = match self.target(label) {
                    Target::Block(block) => Exit::Jump(block),
                    computed => Exit::Goto(computed),
                };
                self.code.exit(exit, span);
            }
            StatementKind::Gosub(label) => {
                let (target, next) = (self.target(label), self.code.mark());
                self.code.exit(Exit::Gosub { target, next: next.id() }, span);
                self.code.place(next, span);
            }
            StatementKind::Return => self.code.exit(Exit::Return, span),
            StatementKind::End(values) => {
                if !values.is_empty() {
                    let operands = self.list(values);
                    self.code.emit(None, Op::SetResults, &operands, span);
                }
                self.code.exit(Exit::End, span);
            }
        }
    }

    fn branch(&mut self, condition: &Expr, then: Mark, otherwise: Mark) {
        self.code.release(0);
        let var = self.number(condition);
        self.code.exit(Exit::Branch { condition: var, then: then.id(), otherwise: otherwise.id() }, condition.span);
    }

    fn target(&mut self, label: &Expr) -> Target {
        let constant = match label.kind {
            ExprKind::Integer(number) | ExprKind::Real(number) => Some(Label::Number(number.round() as i64)),
            ExprKind::Text(text) => Some(Label::Text(text)),
            _ => None,
        };
        // A master script may jump to a label that only some of the scripts after it have.
        let is_shared = self.layout.has_master && !self.layout.is_loose && label.span.source == 0;
        match constant.map(|constant| self.labels.get(&constant)) {
            Some(Some(mark)) => return Target::Block(mark.id()),
            Some(None) if !is_shared => {
                let written = self.report.text(label.span).to_owned();
                let content =
                    |label: &Label| if let Label::Text(text) = label { Some(self.words.content(*text)) } else { None };
                self.report.add_with(Code::MissingLabel, label.span, || {
                    let meant = constant
                        .as_ref()
                        .and_then(content)
                        .and_then(|name| nearest(name, self.labels.keys().filter_map(content)));
                    format!("there is no label {written}{}", hint(meant, "\""))
                });
            }
            _ => {}
        }
        let operand = self.scalar(label);
        Target::Computed(self.code.compute(Op::Label, &[operand], label.span))
    }

    /// The test stands before the loop and again at its end, so that a pass takes one branch.
    fn counted_loop(&mut self, counted: &For, span: Span) {
        let variable = match self.meaning(&counted.variable) {
            Meaning::Scalar(var) if counted.variable.steps.is_empty() => var,
            _ => {
                self.report.error(counted.variable.span, "a loop counts with a plain local variable");
                return self.block(&counted.body);
            }
        };
        let name = self.code.program.variables[variable.index()].name.clone();
        let first = self.scalar(&counted.first);
        let reads_start = self.code.position();
        let last = self.scalar(&counted.last);
        let mut limit_reads: Vec<_> =
            self.code.program.instructions[reads_start..].iter().flat_map(|instruction| instruction.reads()).collect();
        limit_reads.extend(if let Operand::Var(var) = last { Some(var) } else { None });
        limit_reads.retain(|var| self.code.program.variables[var.index()].class == Class::Scalar && *var != variable);

        // The limit and the step belong to the statement: GOTO may leave a loop and come back.
        let mut step = counted.step.as_ref().map_or(Operand::Integer(1.0), |step| self.scalar(step));
        if step.number().is_none() {
            let slot = self.code.variable(format!("{name}%step{}", reads_start), Class::Scalar);
            self.code.emit(Some(slot), Op::Number, &[step], span);
            step = Operand::Var(slot);
        }
        let limit = match [first, last, step] {
            [Operand::Integer(_), Operand::Integer(_), Operand::Integer(_)] => last,
            operands => {
                let slot = self.code.variable(format!("{name}%limit{}", reads_start), Class::Scalar);
                self.code.emit(Some(slot), Op::LoopLimit, &operands, span);
                Operand::Var(slot)
            }
        };
        self.code.emit(Some(variable), Op::Number, &[first], span);

        let has_begun =
            counted.has_label.then(|| self.code.variable(format!("{name}%begun{reads_start}"), Class::Scalar));
        if let Some(flag) = has_begun {
            self.code.emit(Some(flag), Op::Copy, &[Operand::Integer(1.0)], span);
        }

        let [pass, done] = [(); 2].map(|()| self.code.mark());
        self.loop_test([Operand::Var(variable), limit, step], pass, done, span);
        self.code.place(pass, span);
        let body_start = self.code.position();
        self.block(&counted.body);
        if let Some(var) = limit_reads.iter().find(|var| self.code.is_assigned_since(**var, body_start)) {
            let name = &self.code.program.variables[var.index()].name;
            self.report.add(
                Code::ChangedLoopLimit,
                counted.last.span,
                format!("the loop changes `{name}`, but its limit is worked out once"),
            );
        }
        if let Some(condition) = has_begun {
            let [stray, regular] = [(); 2].map(|()| self.code.mark());
            self.code.exit(Exit::Branch { condition, then: regular.id(), otherwise: stray.id() }, counted.next);
            self.code.place(stray, counted.next);
            self.code.emit(None, Op::Call(Builtin::StrayNext), &[], counted.next);
            self.code.exit(Exit::End, counted.next);
            self.code.place(regular, counted.next);
        }
        let advance = Op::Arithmetic(Arithmetic::Advance);
        self.code.emit(Some(variable), advance, &[Operand::Var(variable), step], counted.next);
        self.loop_test([Operand::Var(variable), limit, step], pass, done, counted.next);
        self.code.place(done, span);
    }

    fn loop_test(&mut self, [variable, limit, step]: [Operand; 3], pass: Mark, done: Mark, span: Span) {
        self.code.release(0);
        let mut compute = |op, a, b| self.code.compute(op, &[a, b], span);
        let condition: Var = match step.number() {
            Some(step) if step > 0.0 => compute(Op::Compare(Comparison::AtMost), variable, limit),
            Some(step) if step < 0.0 => compute(Op::Compare(Comparison::AtLeast), variable, limit),
            _ => {
                let [up, down] = [Comparison::AtMost, Comparison::AtLeast].map(|within| {
                    let goes_other_way = compute(Op::Compare(within), step, Operand::Integer(0.0));
                    let is_within = compute(Op::Compare(within), variable, limit);
                    compute(Op::Logic(Logic::Or), Operand::Var(goes_other_way), Operand::Var(is_within))
                });
                compute(Op::Logic(Logic::And), Operand::Var(up), Operand::Var(down))
            }
        };
        self.code.exit(Exit::Branch { condition, then: pass.id(), otherwise: done.id() }, span);
    }
}
