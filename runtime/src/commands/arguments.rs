//! A built-in's arguments, with errors that name the one at fault.

use std::ops::Range;

use transom_frontend::builtins::{Builtin, Keyword};
use transom_frontend::ir::{Facts, Instruction, Operand};
use transom_part::Value as Plain;

use crate::fault::{Fault, Outcome, fail};
use crate::{Kind, Runtime, Value};

pub(crate) struct Arguments<'a> {
    pub builtin: Builtin,
    pub values: &'a [Value],
    operands: &'a [Operand],
    facts: Facts,
}

impl<'a> Arguments<'a> {
    /// With one value for each operand.
    #[inline]
    pub fn as_written(builtin: Builtin, values: &'a [Value], instruction: &'a Instruction) -> Self {
        Self { builtin, values, operands: &instruction.operands, facts: instruction.facts }
    }

    pub fn new(builtin: Builtin, values: &'a [Value], instruction: &'a Instruction) -> Outcome<Self> {
        let operands = &instruction.operands[..];
        if values.len() == operands.len() {
            return Ok(Self::as_written(builtin, values, instruction));
        }
        // Something was spread, so the compiler could not count.
        let has_clause = values.iter().any(|value| value.as_keyword().is_some_and(Keyword::is_clause));
        match builtin.signature().max {
            Some(max) if values.len() > max && !has_clause => fail!("takes {max} arguments, not {}", values.len()),
            _ => Ok(Self { builtin, values, operands, facts: Facts::default() }),
        }
    }

    /// For a command that no script has written.
    pub fn made(builtin: Builtin, values: &'a [Value]) -> Self {
        Self { builtin, values, operands: &[], facts: Facts::default() }
    }

    /// The same call with other values.
    pub fn with_values<'v>(&self, values: &'v [Value]) -> Arguments<'v> {
        Arguments { builtin: self.builtin, values, operands: &[], facts: self.facts }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    #[cold]
    pub fn fault(&self, index: usize, problem: impl std::fmt::Display) -> Fault {
        let name = self.builtin.signature().name(index).map(|name| format!(" ({name})")).unwrap_or_default();
        Fault::new(format!("argument {}{name} {problem}", index + 1))
    }

    #[cold]
    fn mismatch(&self, index: usize, expected: &str) -> Fault {
        match self.values.get(index) {
            None => self.fault(index, "is missing"),
            Some(value) if value.as_number().is_some_and(|number| !number.is_finite()) => {
                self.fault(index, "is not finite")
            }
            Some(value) => self.fault(index, format_args!("is {}, not {expected}", value.kind().described())),
        }
    }

    pub fn value(&self, index: usize) -> Outcome<Value> {
        self.values.get(index).copied().ok_or_else(|| self.fault(index, "is missing"))
    }

    /// A finite number, and never a negative zero, which a machine integer could not have been.
    #[inline]
    pub fn number(&self, index: usize) -> Outcome<f64> {
        match self.values.get(index).and_then(|value| value.as_number()) {
            Some(number) if number.is_finite() => Ok(number + 0.0),
            _ => Err(self.mismatch(index, "a number")),
        }
    }

    #[inline]
    pub fn numbers<const N: usize>(&self, first: usize) -> Outcome<[f64; N]> {
        let mut numbers = [0.0; N];
        for (offset, number) in numbers.iter_mut().enumerate() {
            *number = self.number(first + offset)?;
        }
        Ok(numbers)
    }

    #[inline]
    pub fn integer(&self, runtime: &mut Runtime, index: usize) -> Outcome<i64> {
        runtime.whole(self.number(index)?.into())
    }

    pub fn integer_or(&self, runtime: &mut Runtime, index: usize, default: i64) -> Outcome<i64> {
        if index < self.len() { self.integer(runtime, index) } else { Ok(default) }
    }

    pub fn is_string(&self, index: usize) -> bool {
        self.values.get(index).is_some_and(|value| value.kind() == Kind::String)
    }

    #[inline]
    pub fn text<'r>(&self, runtime: &'r Runtime, index: usize) -> Outcome<&'r str> {
        match self.values.get(index) {
            Some(string) if string.kind() == Kind::String => Ok(runtime.heap.text(*string)),
            Some(value) if value.is_zero() && self.facts.may_be_unset(index) => Ok(""),
            _ => Err(self.mismatch(index, "a string")),
        }
    }

    /// The arguments as they were written, with each array whole.
    pub fn unspread(&self, runtime: &Runtime) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(self.operands.len());
        for operand in self.operands {
            match operand {
                Operand::Buffer { .. } => runtime.spread(*operand, &mut values)?,
                _ => values.push(runtime.operand(*operand)),
            }
        }
        Ok(values)
    }

    /// A copy that stays charged to the run.
    pub fn plain(&self, runtime: &mut Runtime, index: usize) -> Outcome<Plain> {
        runtime.heap.export(self.value(index)?)
    }

    /// A number as text, and nothing as the empty string. The copy stays charged to the run.
    pub fn label(&self, runtime: &mut Runtime, index: usize) -> Outcome<String> {
        if index >= self.len() {
            return Ok(String::new());
        }
        Ok(match (self.text(runtime, index).is_ok(), self.plain(runtime, index)?) {
            (_, Plain::String(text)) => text,
            (true, _) => String::new(),
            (false, other) => other.to_string(),
        })
    }

    pub fn keyword(&self, index: usize) -> Option<Keyword> {
        self.values.get(index).and_then(|value| value.as_keyword())
    }

    /// Where each row starts, of as many as the argument `count` says, `width` values each from `first` on.
    pub fn rows(
        &self,
        runtime: &mut Runtime,
        count: usize,
        first: usize,
        width: usize,
    ) -> Outcome<std::iter::StepBy<Range<usize>>> {
        let rows = self.integer(runtime, count)?;
        let rows = usize::try_from(rows).map_err(|_| self.fault(count, format_args!("is negative: {rows}")))?;
        let end = rows.saturating_mul(width).saturating_add(first);
        if self.len() < end {
            fail!("{rows} rows of {width} values make {end} arguments, but there are only {}", self.len());
        }
        self.expect(runtime, end)?;
        Ok((first..end).step_by(width))
    }

    /// A number of things, of which there must be `least`.
    pub fn count(&self, runtime: &mut Runtime, index: usize, least: usize) -> Outcome<usize> {
        let count = self.integer(runtime, index)?;
        let enough = usize::try_from(count).ok().filter(|&count| count >= least);
        enough.ok_or_else(|| self.fault(index, format_args!("must be at least {least}, not {count}")))
    }

    /// Fails with fewer than `end` arguments, and warns of more.
    pub fn expect(&self, runtime: &mut Runtime, end: usize) -> Outcome {
        if self.len() < end {
            return Err(self.fault(self.len(), format_args!("is missing: the counts make {end} arguments")));
        } else if self.len() > end {
            runtime.warn(|| {
                format!("{} needs {end} of its {} arguments, and skips the rest", self.builtin.name(), self.len())
            });
        }
        Ok(())
    }

    /// Those before the first clause from `first` on.
    pub fn before_clause(&self, first: usize) -> Arguments<'a> {
        let end = (first..self.len()).find(|index| self.keyword(*index).is_some_and(Keyword::is_clause));
        Self { values: &self.values[..end.unwrap_or(self.len())], ..*self }
    }

    /// The pairs after PARAMETERS, with each array whole. The copies stay charged to the run.
    pub fn parameters(&self, runtime: &mut Runtime) -> Outcome<Vec<(String, Plain)>> {
        let values = self.unspread(runtime)?;
        let clause = values.iter().position(|value| value.as_keyword() == Some(Keyword::Parameters));
        let pairs = self.with_values(&values).pairs(clause.map_or(values.len(), |at| at + 1)).collect::<Vec<_>>();
        pairs
            .into_iter()
            .map(|(name, value)| Ok((runtime.heap.text(name).to_owned(), runtime.heap.export(value)?)))
            .collect()
    }

    /// The `name = value` pairs from `first` on, up to the next clause.
    pub fn pairs(&self, first: usize) -> impl Iterator<Item = (Value, Value)> {
        let triples = self.values.get(first..).unwrap_or_default().as_chunks::<3>().0.iter();
        triples.map_while(|[name, sign, value]| (sign.as_keyword() == Some(Keyword::Equals)).then_some((*name, *value)))
    }
}
