//! Times Transom beside its peers, and writes the tables and the chart of `docs/performance.md`.
//!
//! ```sh
//! cargo run --release -p transom-benches [SUITE [NAME]...]
//! ```
//!
//! With names, which pick workloads or parts, it only prints.

mod drawings;
mod embedding;
mod latency;
mod native;
mod page;
mod peers;
mod regeneration;
mod scripts;
mod solids;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Each side runs in turn this often, so that a slow spell of the machine hits all alike.
const ROUNDS: usize = 5;

type Outcome<T> = Result<T, Box<dyn Error>>;

type Suite = fn(&[String]) -> Outcome<String>;

const SUITES: [(&str, Suite); 7] = [
    ("scripts", scripts::compare),
    ("compiling", |_| latency::compiling()),
    ("parts", latency::parts),
    ("solids", solids::compare),
    ("drawings", |_| drawings::compare()),
    ("regeneration", |_| regeneration::compare()),
    ("embedding", |_| embedding::compare()),
];

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [verb, engine, script] if verb == "--run" => scripts::run(engine, script),
        [verb, twin] if verb == "--native" => {
            let name = Path::new(twin).file_stem().unwrap_or_default().to_string_lossy();
            println!("{}", native::run(&name).ok_or("this workload has no twin in Rust")?);
            Ok(())
        }
        [verb, rows, jobs] if verb == "--batch" => regeneration::batch(rows.parse()?, jobs),
        [verb] if verb == "--scene" => regeneration::scene(),
        _ if cfg!(debug_assertions) => Err("build the benchmarks with --release".into()),
        [] => SUITES.into_iter().try_for_each(|suite| measure(suite, &[])),
        [name, rest @ ..] => match SUITES.into_iter().find(|(known, _)| known == name) {
            Some(suite) => measure(suite, rest),
            None => Err(format!("the suites are {}", SUITES.map(|(name, _)| name).join(", ")).into()),
        },
    }
}

fn measure((name, suite): (&str, Suite), names: &[String]) -> Outcome<()> {
    let tables = suite(names)?;
    println!("{tables}");
    if names.is_empty() { page::publish(name, &tables) } else { Ok(()) }
}

/// From that of this crate.
fn folder(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn milliseconds(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1000.0
}
