//! Drawings through the API and the command line.

use serde_json::json;
use transom::{Attributes, Library, Run, ScriptKind};

use crate::cli::transom;
use crate::folder::Folder;

const BOTH: &str = "BLOCK A, 1, 1 : RECT2 0, 0, A, 1";

fn plan() -> Run {
    Run::new().script(ScriptKind::TwoD)
}

#[test]
fn the_extension_picks_the_script() {
    let folder = Folder::with(&[("main.gdl", BOTH)]);
    let drawn = transom(&folder, "run main.gdl -o a.SVG -o a.png --json").json();
    assert_eq!((drawn.get("model"), &drawn["drawing"]), (None, &json!({ "elements": 1, "bounds": [0, 0, 1, 1] })));
    let both = transom(&folder, "run main.gdl -o b.dxf -o b.stl");
    assert!(both.status == 0 && both.err.contains("1 body") && both.err.contains("1 element"), "{}", both.err);
    assert_eq!(folder.list(""), ["a.SVG", "a.png", "b.dxf", "b.stl", "main.gdl"]);
    assert_eq!(transom(&folder, "run main.gdl --script 3d -o c.svg").status, 2);
}

#[test]
fn a_run_that_fails_writes_neither_file() {
    let folder = Folder::with(&[("main.gdl", "BLOCK 1, 1, 1\nLINE2 0, 0, 1, \"x\"")]);
    let done = transom(&folder, "run main.gdl -o a.obj -o a.svg");
    assert!(done.status == 1 && done.err.contains("main.gdl:2"), "{}", done.err);
    assert_eq!(folder.list(""), ["main.gdl"]);
}

#[test]
fn the_report_has_what_a_host_needs_for_dragging() {
    let script = "DIM p[2] : i = 2\nHOTSPOT2 1, 2, 7, p[i], 2, A, \"Reach\"\nHOTLINE2 0, 0, 1, 0, 8\n\
                  MUL2 2, 1 : HOTARC2 1, 0, 1, 0, 90, 9\nWALLHOLE2 3, 0, 1, 0, 0, 0, 0,  0, 0, 1,  1, 0, 1,  1, 1, 1";
    let report = transom(&Folder::with(&[("main.gdl", script)]), "run main.gdl --script 2d --json").json();
    let spot = json!({ "position": [1, 2, 0], "id": 7, "parameter": "p[2]", "flags": 2, "shown": "A", "description": "Reach" });
    assert_eq!((&report["hotspots"][0], &report["hotlines"][0]["id"]), (&spot, &json!(8)));
    assert_eq!(
        report["hotarcs"],
        json!([{ "center": [2, 0, 0], "axes": [[2, 0, 0], [0, 1, 0]], "angles": [0, 90], "id": 9 }])
    );
    assert_eq!(report["wall_holes"], json!([[[[2.0, 0.0], [2.0, 1.0], [0.0, 0.0]]]]));
}

#[test]
fn a_batch_draws_each_row_in_its_place() {
    let folder = Folder::with(&[("main.gdl", BOTH), ("rows.csv", "id,A,place.x\none,1,0\ntwo,2,5\n")]);
    assert_eq!(transom(&folder, "batch rows.csv --part main.gdl -o {id}.svg -o {id}.stl --report r.csv").status, 0);
    assert!(folder.read("two.svg").contains(r#"d="M50 0L70 0L70 -10L50 -10Z""#));
    assert!(folder.read("r.csv").contains("two,ok,1,12,2,10,") && folder.join("one.stl").exists());
}

#[test]
fn a_floor_plan_has_each_symbol_once() {
    let rows = "id,A,place.x,place.mirror\na,1,0,\nb,1,3,\nc,1,6,1\nd,2,9,\n";
    let folder = Folder::with(&[("main.gdl", BOTH), ("rows.csv", rows)]);
    let done = transom(&folder, "scene rows.csv --part main.gdl -o plan.svg -o model.glb");
    let plan = folder.read("plan.svg");
    assert_eq!((done.status, plan.matches("<g ").count(), plan.matches("<use ").count()), (0, 3, 4));
    assert!(folder.join("model.glb").exists());
}

#[test]
fn a_project_gives_widths_dashes_and_hatches_on_paper() {
    let attributes = "pen = [{ index = 2, color = '#ff0000', width = 0.5 }]
        line_type = [{ index = 9, name = 'Axis', dashes = [6, 2] }]
        fill = [{ index = 3, name = 'Lines', paper = true, hatch = [{ spacing = 10, y = 5 }] }]";
    let part =
        Library::new().script("a", "PEN 2 : LINE_TYPE \"Axis\" : FILL 3\nPOLY2 4, 7, 0, 0, 1, 0, 1, 0.5, 0, 0.5");
    let run = plan().attributes(Attributes::parse(attributes).unwrap()).global("GLOB_SCALE", 50.0);
    let svg = part.run(&run).into_drawing().unwrap().to_svg();
    assert!(svg.contains(r##"stroke="#ff0000" stroke-width="0.5" stroke-dasharray="6 2""##), "{svg}");
    assert!(svg.contains(r#"d="M0 -5L20 -5""#), "{svg}");
}

#[test]
fn a_property_object_draws_the_listed_part() {
    let library = Library::new();
    let listed = library.script("listed", "BLOCK 1, 1, 4 : CIRCLE2 0, 0, 1");
    let list = library.script("list", "DRAWING2 : ADD2 5, 0 : DRAWING3 4, 270, 2");
    assert_eq!(list.run(&plan().listed(&listed)).into_drawing().unwrap().bounds(), Some([-1.0, -1.0, 6.0, 4.0]));
}

#[test]
fn a_scale_of_zero_is_refused() {
    let error = Library::new().script("a", "").run(&plan().global("GLOB_SCALE", 0.0)).into_drawing().unwrap_err();
    assert!(error.message().contains("GLOB_SCALE"), "{error}");
}
