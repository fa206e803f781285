//! Random programs give the same prints and diagnostics on both engines, to the bit.
//!
//! `TRANSOM_SEEDS=FIRST..END` runs other seeds.

use transom_frontend::Severity;
use transom_fuzz::{Dice, program};
use transom_limits::Limits;

use crate::engines::{Engine, run};

fn seeds() -> std::ops::Range<u64> {
    let given = std::env::var("TRANSOM_SEEDS").unwrap_or_else(|_| "0..300".into());
    let (first, end) = given.split_once("..").expect("TRANSOM_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// What a run gave, and whether it got to its end. `Debug` shows each bit of a number.
fn outcome(engine: Engine, main: &str, helper: &str) -> (Vec<String>, bool) {
    let mut limits = Limits::default();
    // Little memory, so that the collector runs often.
    (limits.call_depth, limits.memory) = (40, 64 << 20);
    let finished = run(engine, main, helper, limits);
    let prints = finished.prints.iter().map(|line| format!("{line:?}"));
    let diagnostics = finished.diagnostics.iter().map(|found| {
        let place = found.location.as_ref().map(|location| (&location.source.file, location.line_and_column()));
        format!("{:?} at {place:?}: {}", found.severity, found.message)
    });
    (prints.chain(diagnostics).collect(), finished.diagnostics.iter().all(|found| found.severity == Severity::Warning))
}

/// Returns whether the program ran to its end.
fn assert_agreement(main: &str, helper: &str, name: &str) -> bool {
    let (expected, has_finished) = outcome(Engine::Interpreter, main, helper);
    // Optimised from the start, or quick at first and replaced while it runs.
    for engine in [Engine::Jit(0), Engine::Jit(3)] {
        let (found, _) = outcome(engine, main, helper);
        let at = expected.iter().zip(&found).take_while(|(a, b)| a == b).count();
        let (wanted, got) = (expected.get(at), found.get(at));
        assert!(wanted == got, "{main}\n--- helper\n{helper}\n{name} on {engine:?}, line {at}:\n{wanted:?}\n{got:?}");
    }
    has_finished
}

fn check(seeds: impl Iterator<Item = u64>) {
    let (mut total, mut finished) = (0, 0);
    for seed in seeds {
        let (main, helper) = (program(&mut Dice::seeded(seed), true), program(&mut Dice::seeded(!seed), false));
        let has_finished = assert_agreement(&main, &helper, &format!("seed {seed}"));
        (total, finished) = (total + 1, finished + usize::from(has_finished));
    }
    assert!(total < 50 || finished * 3 > total, "only {finished} of {total} programs ran to their end");
}

#[test]
fn on_even_seeds() {
    check(seeds().filter(|seed| seed % 2 == 0));
}

#[test]
fn on_odd_seeds() {
    check(seeds().filter(|seed| seed % 2 == 1));
}

#[test]
fn where_inlining_shows_that_a_variable_is_set() {
    let main = "s = \"a\" : FOR i = 1 TO 2 : x = 0 : GOSUB 1 : NEXT i : END\n1: PRINT x + s, x = s : RETURN";
    assert!(assert_agreement(main, "", "a zero meets a string"));
}
