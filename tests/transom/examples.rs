//! The parts in `examples/` run cleanly, and are as large as their parameters say.

use std::path::Path;

use transom::{Batch, Library, Model, Run, Scene, ScriptKind, Table, TableOptions};

fn model(name: &str, run: &Run) -> Model {
    let part = Library::new().load(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name)).unwrap();
    let output = crate::on_both_engines(&part, run);
    assert_eq!(output.diagnostics(), [], "{name}");
    output.model().unwrap().clone()
}

fn assert_near(found: &[f64], expected: &[f64], name: &str) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{name}: {found:?}, not {expected:?}");
}

#[test]
fn furniture_fills_the_box_that_it_is_given() {
    for (name, [a, b, height]) in
        [("Sideboard", [2.0, 0.5, 0.9]), ("ArchedWindow", [1.4, 0.3, 2.4]), ("GardenBench", [1.8, 0.62, 0.95])]
    {
        let bounds = model(name, &Run::new().set("A", a).set("B", b).set("ZZYZX", height)).bounds().unwrap();
        assert_near(&bounds, &[0.0, 0.0, 0.0, a, b, height], name);
    }
}

#[test]
fn the_stool_and_the_stair_are_as_high_as_asked() {
    let stool = model("stool.gdl", &Run::new().set("H", 0.75)).bounds().unwrap();
    assert_near(&[stool[2], stool[5]], &[0.0, 0.75], "stool");
    // The centre post rises 0.2 above the last tread or the handrail.
    let stair = model("SpiralStair", &Run::new().set("ZZYZX", 3.0).set("bRailing", 0.0)).bounds().unwrap();
    assert_near(&[stair[2], stair[5]], &[0.0, 3.2], "stair");
}

#[test]
fn the_plan_symbols_are_as_wide_as_the_parts() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let draw = |name: &str| {
        let run = Run::new().script(ScriptKind::TwoD).set("A", 1.8);
        let output = crate::on_both_engines(&Library::new().load(folder.join(name)).unwrap(), &run);
        assert_eq!(output.diagnostics(), [], "{name}");
        output.drawing().unwrap().bounds().unwrap()
    };
    for name in ["Sideboard", "ArchedWindow", "GardenBench", "SpiralStair", "bay.gdl"] {
        let [left, _, right, _] = draw(name);
        assert_near(&[right - left], &[1.8], name);
    }
    assert!(draw("plans.gdl")[2] > draw("stool.gdl")[2]);
}

#[test]
fn the_showroom_holds_more_than_any_one_part() {
    assert!(model("showroom.gdl", &Run::new()).bodies() > model("Sideboard", &Run::new()).bodies());
}

#[test]
fn the_gallery_stands_on_the_floor() {
    assert_near(&[model("gallery.gdl", &Run::new()).bounds().unwrap()[2]], &[0.0], "gallery");
}

#[test]
fn the_tables_run_cleanly() {
    let (folder, mut library) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"), Library::new());
    library.add(&folder).unwrap();
    let sideboard = library.load("Sideboard").unwrap();
    let table =
        |name, part| Table::open(folder.join("tables").join(name), &library, part, &TableOptions::default()).unwrap();
    let is_clean = |outcome: &transom::Outcome| assert_eq!(outcome.diagnostics, [], "{}", outcome.id);
    assert_eq!(
        Batch::new(&library).part(&sideboard).run(table("catalogue.csv", Some(&sideboard)), is_clean).unwrap().rows,
        6
    );

    let mut scene = Scene::new(&library, Run::new());
    scene.replace(table("building.csv", None));
    scene.regenerate().unwrap();
    scene.outcomes().for_each(|outcome| is_clean(&outcome));
    // Three storeys of 3.2, the last without a ceiling.
    assert_near(&[scene.bounds().unwrap()[5]], &[9.4], "building");
}
