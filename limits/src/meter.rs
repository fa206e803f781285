//! One run's account of time and memory.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::watchdog::Alarm;
use crate::{Cancel, Exceeded, Limits};

pub(crate) const TIME_IS_UP: u32 = 1;
const PAUSE: u32 = 2;
pub(crate) const CANCELLED: u32 = 4;

/// A longer limit may be beyond what the clock can count.
const LONGEST: Duration = Duration::from_secs(1 << 30);

/// Tells whether a run's time is up, on any thread. The default never is.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    flag: Arc<AtomicU32>,
    time: Duration,
}

impl Watch {
    /// Fails once the time is up, or the run is cancelled. One load, so it may be called in any loop.
    #[inline]
    pub fn check(&self) -> Result<(), Exceeded> {
        match self.flag.load(Relaxed) & (TIME_IS_UP | CANCELLED) {
            0 => Ok(()),
            TIME_IS_UP => Err(Exceeded::Time(self.time)),
            _ => Err(Exceeded::Cancelled),
        }
    }
}

/// Holds one run to its limits. The clock starts when the meter is made.
pub struct Meter {
    watch: Watch,
    _alarm: Option<Alarm>,
    memory: usize,
    used: Cell<usize>,
}

impl Meter {
    pub fn start(limits: &Limits) -> Self {
        Self::cancellable(limits, None)
    }

    pub fn cancellable(limits: &Limits, cancel: Option<&Cancel>) -> Self {
        let flag = Arc::new(AtomicU32::new(0));
        let alarm = Alarm::set(Instant::now() + limits.time.min(LONGEST), flag.clone(), cancel.cloned());
        Self {
            watch: Watch { flag, time: limits.time },
            _alarm: Some(alarm),
            memory: limits.memory,
            used: Cell::new(0),
        }
    }

    /// With the same clock and the memory that is left, for work whose memory is freed when it ends.
    pub fn borrowed(&self) -> Self {
        Self { watch: self.watch.clone(), _alarm: None, memory: self.memory, used: self.used.clone() }
    }

    /// Its clock stops with the meter.
    pub fn watch(&self) -> &Watch {
        &self.watch
    }

    /// As [`Watch::check`].
    #[inline]
    pub fn check(&self) -> Result<(), Exceeded> {
        self.watch.check()
    }

    /// Accounts for memory. Call it before allocating.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), Exceeded> {
        if bytes > self.available() {
            return Err(Exceeded::Memory(self.memory));
        }
        self.used.set(self.used.get() + bytes);
        Ok(())
    }

    /// Gives back what [`reserve`](Self::reserve) took.
    #[inline]
    pub fn release(&self, bytes: usize) {
        self.used.set(self.used.get().saturating_sub(bytes));
    }

    #[inline]
    pub fn available(&self) -> usize {
        self.memory - self.used.get()
    }

    /// The word that running code polls: not zero when the time is up or a pause is wanted.
    #[inline]
    pub fn flag(&self) -> &AtomicU32 {
        &self.watch.flag
    }

    /// Asks running code to pause at its next poll, for work that needs it to stand still.
    pub fn request_pause(&self) {
        self.flag().fetch_or(PAUSE, Relaxed);
    }

    /// Whether a pause was asked for since the last call.
    pub fn take_pause(&self) -> bool {
        self.flag().fetch_and(!PAUSE, Relaxed) & PAUSE != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_refused_before_it_passes_the_limit() {
        let meter = Meter::start(&Limits { memory: 1 << 20, ..Limits::default() });
        assert_eq!(meter.reserve(1 << 20), Ok(()));
        assert!(meter.reserve(1).unwrap_err().to_string().contains("1 MiB"));
        meter.release(10);
        assert_eq!(meter.reserve(usize::MAX), Err(Exceeded::Memory(1 << 20)));
        assert_eq!(meter.reserve(10), Ok(()));
    }

    #[test]
    fn a_short_limit_runs_out_while_a_long_one_waits() {
        let long = Meter::start(&Limits::default());
        let short = Meter::start(&Limits { time: Duration::from_millis(5), ..Limits::default() });
        while short.check().is_ok() {
            std::thread::yield_now();
        }
        assert_eq!(long.check(), Ok(()));
    }

    #[test]
    fn a_pause_is_not_a_fault() {
        let meter = Meter::start(&Limits { time: Duration::MAX, ..Limits::default() });
        meter.request_pause();
        assert_ne!(meter.flag().load(Relaxed), 0);
        assert_eq!(meter.check(), Ok(()));
        assert!(meter.take_pause());
        assert_eq!(meter.flag().load(Relaxed), 0);
    }
}
