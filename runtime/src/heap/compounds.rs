//! Dictionaries, and arrays held as values. Every assignment copies, so each has one owner.

use super::{Cells, Heap};
use crate::fault::{Fault, Outcome};
use crate::{Kind, Value};

/// A list or a dictionary, as the tag of its value says.
#[derive(Clone, Default)]
pub(crate) struct Compound {
    /// Of a dictionary: each key and then its value, in the order in which they were first set.
    pub cells: Cells,
    /// 0 for one dimension.
    pub columns: usize,
    pub element: Element,
}

/// The one type of element that an array in a dictionary may hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Element {
    #[default]
    Undecided,
    Integer,
    Real,
    /// The compiler could not tell whether it is an integer or a real, so it goes with both.
    Number,
    String,
    Dictionary,
}

/// A new one has room for so many cells, and a freed one keeps as many for the next.
const SMALL: usize = 8;
const HEADER_BYTES: usize = size_of::<Compound>() + 24;

impl Compound {
    pub fn of(cells: Vec<Value>) -> Self {
        Self { cells: cells.into(), columns: 0, element: Element::Undecided }
    }

    /// VARDIM1 and VARDIM2.
    pub fn sizes(&self) -> [usize; 2] {
        [self.cells.len().checked_div(self.columns).unwrap_or(self.cells.len()), self.columns]
    }

    pub(super) fn clear(&mut self) {
        if self.cells.capacity == SMALL {
            self.cells.clear()
        } else {
            self.cells = Cells::default()
        }
        (self.columns, self.element) = (0, Element::Undecided);
    }

    pub(super) fn bytes(&self) -> usize {
        HEADER_BYTES + self.cells.capacity * size_of::<Value>()
    }
}

impl Heap<'_> {
    pub fn allocate(&mut self, kind: Kind, compound: Compound) -> Outcome<Value> {
        self.charge(compound.bytes())?;
        let index = self.compounds.take()?;
        self.compounds[index as usize] = compound;
        Ok(Value::handle(kind, index))
    }

    /// An empty list or dictionary.
    pub fn empty(&mut self, kind: Kind) -> Outcome<Value> {
        self.charge(HEADER_BYTES + SMALL * size_of::<Value>())?;
        let index = self.compounds.take()?;
        self.compounds[index as usize].cells.reserve(SMALL);
        Ok(Value::handle(kind, index))
    }

    /// Fails if so many values would not fit, before they are gathered for [`allocate`](Self::allocate).
    pub fn check_room(&self, values: usize) -> Outcome {
        let bytes = values.saturating_mul(size_of::<Value>());
        self.meter.reserve(bytes)?;
        self.meter.release(bytes);
        Ok(())
    }

    /// Of a list or a dictionary.
    #[inline]
    pub fn compound_mut(&mut self, value: Value) -> &mut Compound {
        &mut self.compounds[value.index()]
    }

    #[inline]
    pub fn list(&self, value: Value) -> Option<&Compound> {
        (value.kind() == Kind::Array).then(|| &self.compounds[value.index()])
    }

    #[inline]
    pub fn entries(&self, value: Value) -> Option<&[[Value; 2]]> {
        (value.kind() == Kind::Dictionary).then(|| self.compounds[value.index()].cells.as_chunks().0)
    }

    /// The cell that holds a key's value.
    ///
    /// Generated code compares only bits. So a key that came from another script takes this one's, if spelt alike.
    #[inline]
    pub fn find(&mut self, dictionary: Value, key: Value) -> Option<usize> {
        let entries = self.entries(dictionary)?;
        let entry = entries.iter().position(|[found, _]| {
            found.may_equal(key) && (*found == key || self.text(*found).eq_ignore_ascii_case(self.text(key)))
        })?;
        if entries[entry][0] != key && self.equal(entries[entry][0], key) {
            self.compound_mut(dictionary).cells[2 * entry] = key;
        }
        Some(2 * entry + 1)
    }

    /// Makes room for a list or a dictionary to have `length` cells.
    #[inline]
    pub fn reserve(&mut self, compound: Value, length: usize) -> Outcome {
        let capacity = self.compound_mut(compound).cells.capacity;
        if length > capacity {
            let wanted = length.max(2 * capacity).max(SMALL);
            self.charge((wanted - capacity).saturating_mul(size_of::<Value>()))?;
            self.compound_mut(compound).cells.reserve(wanted);
        }
        Ok(())
    }

    /// Adds a key that a dictionary does not have.
    pub fn insert(&mut self, dictionary: Value, key: Value, value: Value) -> Outcome {
        self.reserve(dictionary, self.compounds[dictionary.index()].cells.len() + 2)?;
        [key, value].into_iter().for_each(|cell| self.compound_mut(dictionary).cells.push(cell));
        Ok(())
    }

    /// A deep copy, to go `depth` levels down in a dictionary.
    #[inline]
    pub fn copy(&mut self, value: Value, depth: u32) -> Outcome<Value> {
        if value.is_compound() { self.copy_compound(value, depth) } else { Ok(value) }
    }

    fn copy_compound(&mut self, value: Value, depth: u32) -> Outcome<Value> {
        self.descend(depth, |heap| {
            heap.check_room(heap.compounds[value.index()].cells.len())?;
            let mut copy = heap.compounds[value.index()].clone();
            for cell in copy.cells.iter_mut() {
                *cell = heap.copy(*cell, depth + 1)?;
            }
            heap.allocate(value.kind(), copy)
        })
    }

    #[inline]
    pub fn check_depth(&self, depth: u32) -> Outcome {
        if depth > self.max_depth {
            let limit = self.max_depth;
            return Err(Fault::limit(format!(
                "the nesting of dictionaries passes its limit of {limit} (--max-nesting raises it)"
            )));
        }
        Ok(self.meter.check()?)
    }

    /// One level of a recursion over nested values.
    pub(super) fn descend<T>(&mut self, depth: u32, level: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.check_depth(depth)?;
        if depth % 16 == 15 { stacker::maybe_grow(128 << 10, 1 << 20, || level(self)) } else { level(self) }
    }
}
