//! Giving parameters their values. Compiled code relies on each holding what its declaration says.

use transom_frontend::Input;
use transom_frontend::ir::{MacroForm, Slot};
use transom_part::{Parameter, Storage};

use super::link::{Link, Loaded};
use crate::execute::scalar;
use crate::fault::{Outcome, fail};
use crate::frame::Frame;
use crate::{Kind, Runtime, Value};

impl Link {
    fn subject(&self, input: usize) -> String {
        format!("the parameter `{}` of {:?}", self.callee.script.program.inputs[input].0.name, self.callee.part.name)
    }

    fn default(&self, input: usize) -> Value {
        match self.callee.defaults.get(input) {
            Some(stored) if self.form != MacroForm::ByLetter || stored.as_number().is_none() => *stored,
            _ => Value::ZERO,
        }
    }
}

impl Runtime<'_> {
    pub(super) fn bind(&mut self, frame: &mut Frame, link: &Link, values: &[Value]) -> Outcome {
        (0..).zip(values).try_for_each(|(argument, value)| self.bind_argument(frame, link, argument, *value))?;
        link.omitted.iter().try_for_each(|input| self.bind_default(frame, link, *input as usize))
    }

    /// The macro's parameters as this call sets them. The copies stay charged to the run.
    pub(super) fn called_with(&mut self, link: &Link, values: &[Value]) -> Outcome<Vec<Parameter>> {
        let inputs = &link.callee.script.program.inputs;
        let mut given: Vec<_> = (0..inputs.len()).map(|input| link.default(input)).collect();
        for (input, value) in
            link.targets.iter().zip(values).filter_map(|(input, value)| Some(((*input)? as usize, *value)))
        {
            let fits = |runtime: &mut Self| match runtime.heap.list(value) {
                Some(_) => inputs[input].0.dimensions > 0,
                None => {
                    inputs[input].0.dimensions == 0 && runtime.converted(&link.callee, &inputs[input].0, value).is_ok()
                }
            };
            given[input] = if value.kind() != Kind::Keyword && fits(self) { value } else { given[input] };
        }
        let mut declared = link.callee.part.parameters.iter().filter(|parameter| parameter.has_value());
        let parameter = |((input, _), value): (&(Input, Slot), Value)| {
            let value = self.heap.export(value)?;
            Ok(match declared.next() {
                Some(own) => Parameter::new(&own.name, own.kind, value),
                None => Parameter::preset(&input.name, value),
            })
        };
        inputs.iter().zip(given).map(parameter).collect()
    }

    pub(super) fn bind_argument(&mut self, frame: &mut Frame, link: &Link, argument: usize, value: Value) -> Outcome {
        let Some(input) = link.targets[argument].map(|input| input as usize) else { return Ok(()) };
        let value = if value.kind() == Kind::Keyword { link.default(input) } else { value };
        if link.form == MacroForm::ByLetter && value.as_number().is_none() {
            fail!("a call without PARAMETERS passes only numbers, not {}", value.kind().described());
        }
        match self.set_input(frame, &link.callee.script.program.inputs[input], value) {
            // ALL passes what has the same name, which need not be the same thing.
            Err(_) if argument < link.implied && input < link.callee.defaults.len() => {
                self.warn(|| format!("{} cannot take the caller's value, and keeps its default", link.subject(input)));
                self.bind_default(frame, link, input)
            }
            outcome => outcome.map_err(|fault| fault.about(link.subject(input))),
        }
    }

    pub(super) fn bind_default(&mut self, frame: &mut Frame, link: &Link, input: usize) -> Outcome {
        let set = self.set_input(frame, &link.callee.script.program.inputs[input], link.default(input));
        set.map_err(|fault| fault.about(link.subject(input)))
    }

    #[inline]
    pub(crate) fn set_input(&mut self, frame: &mut Frame, (input, slot): &(Input, Slot), value: Value) -> Outcome {
        match *slot {
            Slot::Var(var) => frame.variables[var.index()] = self.converted(&frame.loaded, input, value)?,
            Slot::Array(array) => {
                let Some(mut list) = self.heap.list(value).cloned() else {
                    fail!("expected an array, found {}", value.kind().described());
                };
                for cell in list.cells.iter_mut() {
                    *cell = self.converted(&frame.loaded, input, scalar(*cell)?)?;
                }
                frame.arrays[array.index()].assign(&list.cells, list.columns, self.meter)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn converted(&mut self, callee: &Loaded, input: &Input, value: Value) -> Outcome<Value> {
        let expected = match (input.storage, value.as_number()) {
            (None, _) => return scalar(value),
            (Some(Storage::Real), Some(_)) => return Ok(value),
            (Some(Storage::Integer), Some(number)) if f64::from(number as i32) == number => return Ok(value),
            (Some(Storage::Integer), Some(number)) => match number.round() {
                rounded if f64::from(rounded as i32) == rounded => return Ok(rounded.into()),
                _ => fail!("{number} is beyond the range of an integer"),
            },
            (Some(Storage::String), _) if value.kind() == Kind::String => {
                return Ok(self.heap.as_literal_of(&callee.script, callee.literal_base, value));
            }
            // That is what an unset variable, or a gap in an array, holds.
            (Some(Storage::String), Some(0.0)) => return self.heap.string(""),
            (Some(Storage::Dictionary), _) if value.kind() == Kind::Dictionary => return self.heap.copy(value, 0),
            (Some(Storage::Integer | Storage::Real), _) => Kind::Number,
            (Some(Storage::String), _) => Kind::String,
            (Some(Storage::Dictionary), _) => Kind::Dictionary,
        };
        fail!("expected {}, found {}", expected.described(), value.kind().described())
    }
}
