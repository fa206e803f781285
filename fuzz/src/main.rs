//! The fuzzer, for the target that `TRIAL` names. `fuzz/run` starts it.

#![no_main]

use std::sync::LazyLock;

use transom_fuzz::{TRIALS, Trial};

static CHOSEN: LazyLock<Trial> = LazyLock::new(|| {
    let wanted = std::env::var("TRIAL").unwrap_or_default();
    let found = TRIALS.into_iter().find(|(name, _)| *name == wanted);
    found.unwrap_or_else(|| panic!("TRIAL is one of {:?}", TRIALS.map(|(name, _)| name))).1
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| CHOSEN(input));
