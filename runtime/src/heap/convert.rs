//! Between the heap and the values that go into and out of a run.

use transom_part::Value as Plain;

use super::{Compound, Heap};
use crate::fault::{Outcome, fail};
use crate::{Kind, Value};

/// Hosts print, copy and drop what they get by recursion, on stacks of any size.
const MAX_EXPORTED_DEPTH: u32 = 100;

impl Heap<'_> {
    pub fn import(&mut self, plain: &Plain) -> Outcome<Value> {
        self.import_at(plain, 0)
    }

    fn import_at(&mut self, plain: &Plain, depth: u32) -> Outcome<Value> {
        self.descend(depth, |heap| match plain {
            Plain::Number(number) => Ok(Value::foreign(*number)),
            Plain::String(text) => heap.string(text),
            Plain::Array(items) => {
                let mut list = Compound::default();
                list.cells.reserve(items.len());
                for item in items {
                    let row = if let Plain::Array(row) = item { &row[..] } else { std::slice::from_ref(item) };
                    let columns = if let Plain::Array(_) = item { row.len() } else { 0 };
                    let is_ragged = !list.cells.is_empty() && columns != list.columns;
                    if is_ragged || row.iter().any(|cell| matches!(cell, Plain::Array(_))) {
                        fail!("an array has one dimension, or two with rows of equal length");
                    }
                    list.columns = columns;
                    for cell in row {
                        let cell = heap.import_at(cell, depth + 1)?;
                        list.cells.push(cell);
                    }
                }
                heap.allocate(Kind::Array, list)
            }
            Plain::Dictionary(entries) => {
                let entry = |(key, value): &(String, Plain)| Ok([heap.string(key)?, heap.import_at(value, depth + 1)?]);
                let entries: Vec<_> = entries.iter().map(entry).collect::<Outcome<_>>()?;
                heap.allocate(Kind::Dictionary, Compound::of(entries.into_flattened()))
            }
            _ => fail!("this kind of value cannot go into a script"),
        })
    }

    /// The copy stays charged to the run.
    pub fn export(&mut self, value: Value) -> Outcome<Plain> {
        self.export_at(value, 0)
    }

    fn export_text(&self, string: Value) -> Outcome<String> {
        self.meter.reserve(self.text(string).len() + size_of::<String>())?;
        Ok(self.text(string).to_owned())
    }

    fn export_at(&mut self, value: Value, depth: u32) -> Outcome<Plain> {
        if depth > MAX_EXPORTED_DEPTH {
            fail!("a value that is shown or stored nests at most {MAX_EXPORTED_DEPTH} deep");
        }
        self.meter.reserve(2 * size_of::<Plain>())?;
        self.descend(depth, |heap| {
            if let Some(list) = heap.list(value).cloned() {
                let mut row = |cells: &[Value]| {
                    cells.iter().map(|cell| heap.export_at(*cell, depth + 1)).collect::<Outcome<_>>().map(Plain::Array)
                };
                return match list.columns {
                    0 => row(&list.cells),
                    columns => list.cells.chunks(columns).map(row).collect::<Outcome<_>>().map(Plain::Array),
                };
            }
            if let Some(entries) = heap.entries(value).map(<[_]>::to_vec) {
                let entry = |[key, value]: [Value; 2]| Ok((heap.export_text(key)?, heap.export_at(value, depth + 1)?));
                return entries.into_iter().map(entry).collect::<Outcome<_>>().map(Plain::Dictionary);
            }
            match (value.as_number(), value.kind()) {
                // A machine integer has no negative zero, so none is ever shown.
                (Some(number), _) => Ok(Plain::Number(if number.is_nan() { f64::NAN } else { number + 0.0 })),
                (_, Kind::String) => heap.export_text(value).map(Plain::String),
                (_, kind) => fail!("{} has no value that can be shown or stored", kind.described()),
            }
        })
    }
}
