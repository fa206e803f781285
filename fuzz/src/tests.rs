//! Each trial on its stored inputs, and on seeded changes to them.

use std::panic::catch_unwind;
use std::path::Path;

use fastrand::Rng;

use crate::TRIALS;

fn changed(mut input: Vec<u8>, random: &mut Rng) -> Vec<u8> {
    for _ in 0..random.usize(1..5) {
        let start = random.usize(..=input.len());
        let stretch = start..input.len().min(start + random.usize(1..9));
        match random.u8(..4) {
            0 => drop(input.drain(stretch)),
            1 => drop(input.splice(start..start, input[stretch].to_vec())),
            2 => input[stretch].fill(random.choice([0, 0xff, b'9', b'(']).unwrap()),
            _ => input[stretch].iter_mut().take(1).for_each(|byte| *byte = random.u8(..)),
        }
    }
    input
}

fn passes(name: &str, changes: u64) {
    let (_, trial) = TRIALS.into_iter().find(|(known, _)| *known == name).unwrap();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs").join(name);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let inputs: Vec<_> = paths.iter().map(|path| std::fs::read(path).unwrap()).collect();
    for (path, input) in paths.iter().zip(&inputs) {
        assert!(catch_unwind(|| trial(input)).is_ok(), "{}", path.display());
    }
    for seed in 0..changes {
        let mut random = Rng::with_seed(seed);
        let input = changed(random.choice(&inputs).unwrap().clone(), &mut random);
        assert!(catch_unwind(|| trial(&input)).is_ok(), "seed {seed}: {}", input.escape_ascii());
    }
}

macro_rules! trials {
    ($($name:ident $changes:literal)*) => {$(
        #[test]
        fn $name() {
            passes(stringify!($name), $changes);
        }
    )*};
}

// The JIT's own tests try many more programs.
trials!(parser 500 xml 1000 gsm 1000 lcf 1000 table 500 formats 2000 shapes 400 engines 10);
