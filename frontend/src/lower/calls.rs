//! Calls of built-ins and macros: their argument lists and their results.

use transom_part::ScriptKind;

use super::Lowering;
use super::expression::Lowered;
use super::names::Meaning;
use super::place::Access;
use crate::builtins::{Builtin, Keyword, Role};
use crate::ir::{self, Class, Comparison, Exit, MacroForm, Op, Operand, Slot, Var};
use crate::syntax::{Expr, ExprKind, MacroCall, Place, Step};
use crate::{Code, Span};

/// The count of a GET or USE that may stand for other than one value.
fn buffer_count(expr: &Expr) -> Option<(&Expr, bool)> {
    match &expr.kind {
        ExprKind::Function(function @ (Builtin::Get | Builtin::Use), arguments) => match &arguments[..] {
            [count] if !matches!(count.kind, ExprKind::Integer(1.0)) => Some((count, *function == Builtin::Use)),
            _ => None,
        },
        _ => None,
    }
}

/// Whether evaluating an expression changes anything.
fn has_effect(expr: &Expr) -> bool {
    crate::descend(|| match &expr.kind {
        ExprKind::Function(function, arguments) => {
            matches!(function, Builtin::Get | Builtin::RemoveKey) || arguments.iter().any(has_effect)
        }
        ExprKind::Native(_, arguments) => arguments.iter().any(has_effect),
        ExprKind::Chain(first, rest) => has_effect(first) || rest.iter().any(|(_, expr)| has_effect(expr)),
        ExprKind::Negate(inner) | ExprKind::Named(_, inner) => has_effect(inner),
        _ => false,
    })
}

impl Lowering<'_> {
    /// Whether an argument stands for a number of values that only the run knows.
    pub(super) fn spreads(&mut self, argument: &Expr) -> bool {
        let ExprKind::Place(place) = &argument.kind else { return buffer_count(argument).is_some() };
        match self.meaning(place) {
            Meaning::Array(id) => place.steps.len() < self.code.program.arrays[id.index()].sizes.len(),
            Meaning::Global(global) => global.is_compound() && place.steps.is_empty(),
            Meaning::Scalar(_) | Meaning::Dictionary(_) => false,
        }
    }

    /// Appends the operands for one item of a list.
    fn argument(&mut self, argument: &Expr, role: Role, operands: &mut Vec<Operand>) {
        let operand = match (&argument.kind, role) {
            (ExprKind::Named(place, value), _) => {
                operands.extend([self.reference(place), Operand::Keyword(Keyword::Equals)]);
                self.scalar(value)
            }
            // A control takes the name of its parameter from any other variable.
            (ExprKind::Place(place), Role::Reference)
                if self.script != ScriptKind::Interface || self.is_parameter(place) =>
            {
                self.reference(place)
            }
            (_, Role::Name) if let Some(name) = self.bare_name(argument) => Operand::Text(self.words.literal(&name)),
            _ if let Some((count, keep)) = buffer_count(argument) => {
                let count = self.number(count);
                let start = self.code.compute(Op::TakeMany { keep }, &[Operand::Var(count)], argument.span);
                Operand::Buffer { start, count }
            }
            _ => self.scalar(argument),
        };
        operands.push(operand);
    }

    pub(super) fn list(&mut self, arguments: &[Expr]) -> Vec<Operand> {
        let mut operands = Vec::with_capacity(arguments.len());
        arguments.iter().for_each(|argument| self.argument(argument, Role::Value, &mut operands));
        operands
    }

    /// With a constant question, a request has that question's layout whatever version is written.
    fn version_for(&self, builtin: Builtin, arguments: &[Expr]) -> Builtin {
        let is_request =
            matches!(builtin, Builtin::Request | Builtin::Request2 | Builtin::Request3 | Builtin::Request4);
        let (true, Some(ExprKind::Text(question))) = (is_request, arguments.first().map(|first| &first.kind)) else {
            return builtin;
        };
        match self.words.content(*question).trim().to_ascii_lowercase().as_str() {
            "material_info" | "building_material_info" => Builtin::Request2,
            "sum_with_rounding" => Builtin::Request3,
            "profile_component_info" => Builtin::Request4,
            _ => builtin,
        }
    }

    /// Reports a wrong number of arguments, where the text shows it.
    fn has_right_count(&mut self, builtin: Builtin, arguments: &[Expr], span: Span) -> bool {
        let is_clause = |argument: &Expr| matches!(argument.kind, ExprKind::Keyword(keyword) if keyword.is_clause());
        let Some(objection) = builtin.signature().objection(arguments.len()) else { return true };
        // A key may hold an array. The functions that are instructions take single values.
        let has_key = |argument: &Expr| match &argument.kind {
            ExprKind::Place(place) => matches!(place.steps.last(), Some(Step::Key(_))),
            _ => false,
        };
        let is_open = !(builtin.is_inline() && builtin.is_function())
            && arguments.iter().any(|argument| is_clause(argument) || has_key(argument) || self.spreads(argument));
        if !is_open {
            self.report.add(Code::ArgumentCount, span, format!("{} {objection}", builtin.name()));
        }
        is_open
    }

    /// Returns where a function's result is.
    pub(super) fn call(&mut self, builtin: Builtin, arguments: &[Expr], span: Span) -> Option<Var> {
        let builtin = self.version_for(builtin, arguments);
        if !self.has_right_count(builtin, arguments, span) {
            return None;
        }
        if !builtin.acts_in(self.script) {
            // The command does nothing here, but what it takes from the buffer is still gone.
            for argument in arguments.iter().filter(|argument| has_effect(argument)) {
                self.argument(argument, Role::Value, &mut Vec::new());
            }
            return None;
        }
        let signature = builtin.signature();
        let in_use = self.code.temporaries_in_use();
        let (mut operands, mut outputs) = (Vec::with_capacity(arguments.len()), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            match (signature.role(index), &argument.kind) {
                (Role::Output, ExprKind::Place(place)) => outputs.push(place),
                (Role::Output, _) => self.report.error(argument.span, "expected a variable to receive a result"),
                (role, _) => self.argument(argument, role, &mut operands),
            }
        }
        // What follows the operands says how many values are wanted, or is the one that is asked about.
        let last = match (builtin, arguments.first().map(|first| &first.kind)) {
            (Builtin::ParValueDescription, Some(ExprKind::Place(place))) => Some(match self.meaning(place) {
                Meaning::Array(id) if operands.len() > 1 => {
                    Operand::Var(self.code.compute(Op::Element(id), &operands[1..], span))
                }
                _ => self.scalar(&arguments[0]),
            }),
            (Builtin::Input | Builtin::CallFunction, _) => {
                let takes_all = outputs
                    .iter()
                    .any(|place| place.steps.is_empty() && matches!(self.meaning(place), Meaning::Array(_)));
                Some(Operand::Integer(if takes_all { -1.0 } else { outputs.len() as f64 }))
            }
            _ => None,
        };
        if let Some(last) = last {
            operands.truncate(if builtin == Builtin::ParValueDescription { 1 } else { 3 });
            operands.push(last);
        }
        self.code.release(in_use);
        let result = builtin.is_function().then(|| self.code.temporary());
        self.code.emit(result, if builtin == Builtin::Put { Op::Put } else { Op::Call(builtin) }, &operands, span);
        let mut index = 0;
        for place in outputs {
            // An output for which there is no result keeps its value.
            let takes_rest = self.if_present(index, span, |this| this.receive(index, place));
            index = if takes_rest { u32::MAX } else { index.saturating_add(1) };
        }
        result
    }

    /// Emits code that runs only if there is a result with this index.
    fn if_present<T>(&mut self, index: u32, span: Span, emit: impl FnOnce(&mut Self) -> T) -> T {
        let (present, done) = (self.code.mark(), self.code.mark());
        let in_use = self.code.temporaries_in_use();
        let operands = [Operand::Var(self.code.compute(Op::ResultCount, &[], span)), Operand::Integer(index.into())];
        let condition = self.code.compute(Op::Compare(Comparison::Greater), &operands, span);
        self.code.exit(Exit::Branch { condition, then: present.id(), otherwise: done.id() }, span);
        self.code.place(present, span);
        let emitted = emit(self);
        self.code.place(done, span);
        self.code.release(in_use);
        emitted
    }

    /// Moves one result into a place. Returns whether that is an array, which takes all that are left.
    fn receive(&mut self, index: u32, place: &Place) -> bool {
        let access = self.access(place);
        if matches!(access, Access::Path(_)) {
            self.report.error(place.span, "a key cannot receive a result; use a variable, and assign that to the key");
        }
        let takes_rest = matches!(access, Access::Array(..));
        let op = if takes_rest { Op::ResultsFrom(index) } else { Op::Result(index) };
        let operand = Operand::Var(self.code.compute(op, &[], place.span));
        self.write(access, Lowered { operand, may_be_compound: true }, place.span);
        takes_rest
    }

    /// A spare variable becomes 0, which for a dictionary is an empty one.
    fn receive_returned(&mut self, index: u32, place: &Place) -> bool {
        let (Meaning::Dictionary(var), []) = (self.meaning(place), &place.steps[..]) else {
            return self.receive(index, place);
        };
        let empty = *self.empty_dictionary.get_or_insert_with(|| self.code.variable("%empty", Class::Dictionary));
        self.code.emit(Some(var), Op::Dictionary, &[Operand::Var(empty)], place.span);
        self.if_present(index, place.span, |this| this.receive(index, place))
    }

    pub(super) fn macro_call(&mut self, call: &MacroCall, span: Span) {
        let mut operands = Vec::new();
        self.argument(&call.name, Role::Name, &mut operands);
        let mut names = Vec::new();
        if call.passes_all {
            for index in 0..self.code.program.inputs.len() {
                let (input, slot) = &self.code.program.inputs[index];
                names.push(input.name.as_str().into());
                operands.push(Operand::Var(match *slot {
                    Slot::Var(var) => var,
                    Slot::Array(id) => self.code.compute(Op::Array(id), &[], span),
                }));
            }
        }
        let implied = names.len();
        // ALL is one token, and stands for many.
        self.report.affords(span, implied * 64);
        for argument in &call.arguments {
            match &argument.kind {
                ExprKind::Named(place, value) if call.form == MacroForm::Named => {
                    if !place.steps.is_empty() {
                        self.report.error(place.span, "a macro's parameter can only be given as a whole");
                    }
                    names.push(self.words[place.name].spelling.clone());
                    operands.push(self.scalar(value));
                }
                _ => self.argument(argument, Role::Value, &mut operands),
            }
        }
        let op = Op::Macro(self.code.program.macro_calls.len() as u32);
        self.code.program.macro_calls.push(ir::MacroCall { form: call.form, names, implied });
        self.code.emit(None, op, &operands, span);
        let mut index = 0;
        for place in &call.results {
            self.code.release(0);
            index = if self.receive_returned(index, place) { u32::MAX } else { index.saturating_add(1) };
        }
    }
}
