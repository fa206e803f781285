//! The conformance cases, one test for each file of `tests/language`.

use std::panic::catch_unwind;

fn all_hold(text: &str) {
    let cases = crate::case::read(text);
    let failed: Vec<_> = cases
        .iter()
        .filter(|case| catch_unwind(|| case.judge()).inspect_err(|_| println!("in: {}", case.name)).is_err())
        .map(|case| case.name)
        .collect();
    assert!(failed.is_empty(), "{} of {} cases fail: {failed:#?}", failed.len(), cases.len());
}

macro_rules! topics {
    ($($topic:ident)*) => {
        $(#[test]
        fn $topic() {
            all_hold(include_str!(concat!("../language/", stringify!($topic), ".gdl")));
        })*

        #[test]
        fn every_file_is_a_topic() {
            for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language")).unwrap() {
                let name = entry.unwrap().file_name();
                let known = ["README.md", $(concat!(stringify!($topic), ".gdl")),*];
                assert!(known.iter().any(|known| name == *known), "{name:?} is never run");
            }
        }
    };
}

topics! {
    syntax numbers strings control arrays dictionaries buffer macros scripts parameters
    transformations shapes materials cuts groups memory
    slabs swept sheets primitives appearance lettering
    host addons polygons
    drawings patterns projections
}
