//! Choices that a fuzzer can steer.

use std::ops::Range;

use fastrand::Rng;

/// Each choice takes one byte of the input, so that a changed byte changes little. After the last, they are random.
pub struct Dice<'a> {
    input: std::slice::Iter<'a, u8>,
    rest: Rng,
}

impl<'a> Dice<'a> {
    pub fn seeded(seed: u64) -> Self {
        Self { input: [].iter(), rest: Rng::with_seed(seed) }
    }

    pub fn steered(input: &'a [u8]) -> Self {
        Self { input: input.iter(), ..Self::seeded(input.len() as u64) }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.input.len() == 0
    }

    pub(crate) fn within(&mut self, range: Range<usize>) -> usize {
        match self.input.next().map(|byte| usize::from(*byte)) {
            Some(byte) if range.len() <= 256 => range.start + byte % range.len(),
            Some(byte) => range.start + (byte << 8 | self.within(0..256)) % range.len(),
            None => self.rest.usize(range),
        }
    }

    pub(crate) fn one_in(&mut self, chances: usize) -> bool {
        self.within(0..chances) == chances - 1
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.within(0..choices.len())]
    }
}
