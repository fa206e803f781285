//! Scenes: what is shared, what runs again, and what collides.

use std::collections::BTreeSet;

use transom::{Batch, Cancel, Library, Row, Run, Scene, View};

use crate::folder::Folder;

fn scene_of(script: &str, rows: impl IntoIterator<Item = Row>) -> (Scene, u64) {
    let library = Library::new();
    let mut scene = Scene::new(&library, Run::new()).part(&library.script("part", script));
    scene.replace(rows);
    let runs = scene.regenerate().unwrap().runs;
    assert_eq!(scene.outcomes().find_map(|outcome| outcome.error().cloned()), None);
    (scene, runs)
}

fn volumes(scene: &Scene) -> Vec<f64> {
    scene.outcomes().map(|outcome| outcome.measures.unwrap().volume).collect()
}

#[test]
fn a_part_is_shared_as_far_as_it_ignores_its_placement() {
    let rows =
        || (0..8).map(|n| Row::new(n.to_string()).at([f64::from(n % 4), 0.0, 2.0]).turned(-90.0).mirrored(n >= 4));
    let cases = [
        ("BLOCK 1, 1, 1", 1, [1.0; 8]),
        ("BLOCK 1, SYMB_POS_Z, SYMB_ROTANGLE", 1, [540.0; 8]),
        ("BLOCK 1, 1, 1 + SYMB_MIRRORED", 2, [1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0]),
        ("BLOCK 1, 1, 1 + SYMB_POS_X", 4, [1.0, 2.0, 3.0, 4.0, 1.0, 2.0, 3.0, 4.0]),
        (
            "h = 9 : IF SYMB_MIRRORED THEN h = 1 + SYMB_POS_X\nBLOCK 1, 1, h",
            5,
            [9.0, 9.0, 9.0, 9.0, 1.0, 2.0, 3.0, 4.0],
        ),
    ];
    for (script, runs, expected) in cases {
        let (scene, found) = scene_of(script, rows());
        assert_eq!((found, volumes(&scene)), (runs, expected.to_vec()), "{script}");
    }
}

#[test]
fn a_placement_mirrors_then_turns_then_moves() {
    let (scene, _) = scene_of("BLOCK 1, 2, 3", [Row::new("a").at([10.0, 20.0, 30.0]).turned(90.0).mirrored(true)]);
    assert_eq!(scene.bounds(), Some([8.0, 19.0, 30.0, 10.0, 20.0, 33.0]));
    let pick = scene.pick([0.0, 19.5, 31.0], [2.0, 0.0, 0.0]).unwrap();
    assert_eq!((pick.id, pick.distance, pick.point, pick.normal), ("a", 8.0, [8.0, 19.5, 31.0], [-1.0, 0.0, 0.0]));
    assert_eq!([scene.pick([0.0, 20.5, 31.0], [1.0, 0.0, 0.0]), scene.pick([0.0; 3], [0.0; 3])], [None; 2]);
}

#[test]
fn a_ray_passes_through_a_hole_to_the_nearest_body() {
    let frame = "PRISM_ 10, 1, 0,0,15, 3,0,15, 3,3,15, 0,3,15, 0,0,-1, 1,1,15, 2,1,15, 2,2,15, 1,2,15, 1,1,-1";
    let script = format!("IF n > 0 THEN {frame}\nADDZ -9 : BLOCK 3, 3, 1");
    let (scene, _) =
        scene_of(&script, (0..50).map(|n| Row::new(n.to_string()).set("n", 1.0).at([0.0, 0.0, f64::from(n) * 20.0])));
    let found = [0.5, 1.5]
        .map(|x| scene.pick([x, 1.5, 205.0], [0.0, 0.0, -1.0]).map(|pick| (pick.id, pick.body, pick.distance)));
    assert_eq!(found, [Some(("10", 0, 4.0)), Some(("10", 1, 13.0))]);
}

/// Boxes on a grid, at any angle: two collide if their intervals overlap on every axis.
#[test]
fn boxes_clash_where_they_overlap_and_not_where_they_touch() {
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let angle = if seed % 2 == 0 { 0.0 } else { random.f64() * 360.0 };
        let (sin, cos) = f64::to_radians(angle).sin_cos();
        let boxes: Vec<[[i32; 2]; 3]> =
            (0..40).map(|_| [(); 3].map(|()| [random.i32(0..6), random.i32(1..4)])).collect();
        let rows = boxes.iter().enumerate().map(|(n, spans)| {
            let [[x, a], [y, b], [z, c]] = spans.map(|span| span.map(f64::from));
            Row::new(n.to_string())
                .at([x * cos - y * sin, x * sin + y * cos, z])
                .turned(angle)
                .set("A", a)
                .set("B", b)
                .set("C", c)
        });
        let (scene, _) = scene_of("BLOCK A, B, C", rows);
        let overlap = |&(i, j): &(usize, usize)| {
            boxes[i].iter().zip(&boxes[j]).all(|(a, b)| a[0] < b[0] + b[1] && b[0] < a[0] + a[1])
        };
        let pairs = (0..40).flat_map(|i| (i + 1..40).map(move |j| (i, j))).filter(overlap);
        assert_eq!(
            scene.clashes().unwrap(),
            pairs.map(|(i, j)| [i.to_string(), j.to_string()]).collect::<Vec<_>>(),
            "seed {seed}"
        );
    }
}

#[test]
fn a_peg_that_fits_its_hole_does_not_clash() {
    let script = "IF r THEN\nCYLIND 1, r\nELSE\nGROUP \"a\" : ADD -1, -1, 0 : BLOCK 2, 2, 1 : DEL 1 : ENDGROUP\n\
                  GROUP \"b\" : CYLIND 1, 0.5 : ENDGROUP\nPLACEGROUP SUBGROUP(\"a\", \"b\")\nENDIF";
    for (radius, count) in [(0.4, 0), (0.5, 0), (0.5001, 1)] {
        let (scene, _) = scene_of(script, [Row::new("plate"), Row::new("peg").set("r", radius)]);
        assert_eq!(scene.clashes().unwrap().len(), count, "{radius}");
    }
}

#[test]
fn only_what_depends_on_a_change_runs_again() {
    let files = [
        ("plain.gdl", "BLOCK 1, 1, 1"),
        ("scaled.gdl", "BLOCK 1, 1, GLOB_SCALE"),
        ("caller.gdl", "IF n THEN CALL \"plain\"\nSPHERE 1"),
    ];
    let (folder, mut library) = (Folder::with(&files), Library::new());
    library.add(folder.join("")).unwrap();
    let mut scene = Scene::new(&library, Run::new());
    scene.replace(["plain", "scaled", "caller"].map(|name| Row::new(name).part_named(name)));
    scene.set(Row::new("calls").part_named("caller").set("n", 1.0));
    let runs = |scene: &mut Scene| scene.regenerate().unwrap().runs;
    assert_eq!(runs(&mut scene), 4);
    scene.set_global("GLOB_SCALE", 20.0).unwrap();
    assert_eq!(runs(&mut scene), 1);
    scene.reload();
    assert_eq!(runs(&mut scene), 0);
    folder.write("plain.gdl", "BLOCK 1, 1, 2");
    scene.reload();
    assert_eq!((runs(&mut scene), &volumes(&scene)[..2]), (2, &[2.0, 20.0][..]));
}

#[test]
fn variants_that_are_no_longer_placed_are_kept_up_to_a_bound() {
    for (size, expected) in [(1 << 20, 0), (0, 1)] {
        let (scene, _) = scene_of("SPHERE r", [Row::new("a").set("r", 1.0)]);
        let mut scene = scene.cache_size(size);
        let runs = [2.0, 1.0].map(|radius| {
            scene.set(Row::new("a").set("r", radius));
            scene.regenerate().unwrap().runs
        });
        assert_eq!(runs, [1, expected]);
    }
}

#[test]
fn any_series_of_changes_ends_as_a_fresh_build_would() {
    const PARTS: [(&str, &str); 4] = [
        ("one", "IF n > 1 THEN CALL \"inner\" PARAMETERS n = n\nBLOCK 1, 1 + n, 1 + SYMB_MIRRORED"),
        ("two", "IF n = 1 THEN PRINT SYMB_POS_X, GLOB_SCALE\nCYLIND 1, 1 / n"),
        (
            "three",
            "GROUP \"a\" : CALL \"inner\" : ENDGROUP\nGROUP \"b\" : BLOCK 0.5, 0.5, 1 + n : ENDGROUP\nPLACEGROUP SUBGROUP(\"a\", \"b\")",
        ),
        (
            "four",
            "c = OPEN(\"TEXT\", \"size.txt\", \"MODE=RO, LIBRARY\") : k = INPUT(c, 1, 1, h) : CLOSE c\nBLOCK 1, 1, h",
        ),
    ];
    const INNER: [&str; 5] =
        ["BLOCK 1, 1, 1", "BLOCK 1, 1, GLOB_SCALE", "BLOCK 2, 1, 1 + SYMB_ROTANGLE", "CALL \"later\"", "BLOCK 1,"];
    for seed in 0..12 {
        let (mut random, folder) =
            (fastrand::Rng::with_seed(seed), Folder::with(&[("lib/inner.gdl", INNER[0]), ("lib/size.txt", "1")]));
        PARTS.iter().for_each(|(name, script)| folder.write(&format!("lib/{name}.gdl"), script));
        let open = |scale: f64| {
            let mut library = Library::new();
            library.add(folder.join("lib")).unwrap();
            Scene::new(&library, Run::new().global("GLOB_SCALE", scale))
        };
        let (mut scale, mut ids) = (1.0, BTreeSet::new());
        let mut scene = open(scale).cache_size(if seed % 3 == 0 { 0 } else { 1 << 20 });
        for step in 0..40 {
            let (id, mut few) = (random.u8(..8).to_string(), || f64::from(random.u8(..3)));
            let [n, x, angle, mirror, size] = [(); 5].map(|()| few());
            match random.u8(..12) {
                0 => assert_eq!(scene.remove(&id), ids.remove(&id)),
                1 => {
                    scale = 1.0 + size;
                    scene.set_global("GLOB_SCALE", scale).unwrap();
                }
                change @ 2..=4 => {
                    match change {
                        2 => folder.write("lib/inner.gdl", INNER[random.usize(..INNER.len())]),
                        3 => folder.write("lib/later.gdl", format!("BLOCK 1, 3, 1 + {size}")),
                        _ => folder.write("lib/size.txt", (1.0 + size).to_string()),
                    }
                    scene.reload();
                }
                _ => {
                    let row = Row::new(&id).part_named(PARTS[random.usize(..PARTS.len())].0).set("n", n);
                    scene.set(row.at([x, 0.0, 0.0]).turned(angle * 45.0).mirrored(mirror == 1.0));
                    ids.insert(id);
                }
            }
            let mut fresh = open(scale);
            fresh.replace(scene.rows().cloned());
            let [found, expected] = [&mut scene, &mut fresh].map(|scene| {
                scene.regenerate().and_then(|_| scene.write(&folder.join("all.glb"), &View::default())).unwrap();
                let outcomes: Vec<_> = scene
                    .outcomes()
                    .map(|outcome| (outcome.message(), outcome.id, outcome.measures, outcome.prints))
                    .collect();
                (format!("{outcomes:?} {:?}", scene.clashes().unwrap()), std::fs::read(folder.join("all.glb")).unwrap())
            });
            assert_eq!(found.0, expected.0, "seed {seed}, step {step}");
            assert!(found.1 == expected.1 && scene.rows().count() == ids.len(), "seed {seed}, step {step}");
        }
    }
}

#[test]
fn meshes_from_earlier_runs_change_nothing() {
    let folder = Folder::with(&[] as &[(&str, &str)]);
    let part = Library::new().load(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/showroom.gdl")).unwrap();
    let files = [true, true, false].map(|reuses| {
        part.run(&Run::new().reuse_meshes(reuses))
            .model()
            .unwrap()
            .write(&folder.join("a.obj"), &View::default())
            .unwrap();
        folder.read("a.obj")
    });
    assert!(files[0] == files[1] && files[0] == files[2]);
}

#[test]
fn cancelling_ends_a_batch_whose_rows_never_would() {
    let (library, cancel) = (Library::new(), Cancel::new());
    let batch = Batch::new(&library)
        .part(&library.script("spin", "WHILE n DO : ENDWHILE"))
        .settings(Run::new().cancel(&cancel));
    let error = batch.run((0..).map(|n| Row::new("").set("n", f64::from(n))), |_| cancel.cancel()).unwrap_err();
    assert_eq!(error.message(), "the batch was interrupted after row 1");
}
