//! Limits on time, memory and depth, and the meter that holds one run to them. Knows no language.

mod meter;
mod watchdog;

use std::time::Duration;

pub use meter::{Meter, Watch};
pub use watchdog::Cancel;

/// What one run may use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Time for one run, compiling and geometry included. Each file written has as much again.
    pub time: Duration,
    /// Bytes for one run's compiling, arrays, strings, buffer, stacks and meshes.
    pub memory: usize,
    /// Subroutine calls that may be under way at once.
    pub call_depth: u32,
    /// Macro calls that may be under way at once.
    pub macro_depth: u32,
    /// How deeply expressions, blocks and dictionaries may nest.
    pub nesting: u32,
    /// Bytes in one source file.
    pub source_size: u64,
    /// Bytes in one library container, unpacked.
    pub container_size: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Duration::from_secs(60),
            memory: usize::try_from(2u64 << 30).unwrap_or(usize::MAX),
            call_depth: 10_000,
            macro_depth: 256,
            nesting: 500,
            source_size: 256 << 20,
            container_size: 8 << 30,
        }
    }
}

/// A limit that a run has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Exceeded {
    #[error("the time limit of {} s ran out (--timeout raises it)", .0.as_secs_f64())]
    Time(Duration),
    #[error("this would pass the memory limit of {} (--max-memory raises it)", size(*.0))]
    Memory(usize),
    #[error("the run was cancelled")]
    Cancelled,
}

fn size(bytes: usize) -> String {
    [(30, "GiB"), (20, "MiB"), (10, "KiB")]
        .into_iter()
        .find(|(shift, _)| bytes > 0 && bytes.trailing_zeros() >= *shift)
        .map_or_else(|| format!("{bytes} bytes"), |(shift, unit)| format!("{} {unit}", bytes >> shift))
}
