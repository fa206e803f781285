use std::fs;

use transom_formats::{WriteOptions, write_model};
use transom_geometry::{Affine, Model, Vector};

use crate::folder_with;
use crate::models::{BLUE, Facet, GLASS, RED, awkward_placements, checked_volume, cube, model, poster, wire};

/// The OBJ file, and the MTL file that it names.
fn written(model: &Model, name: &str) -> (String, Option<String>) {
    let folder = folder_with(&[]);
    write_model(model, &folder.path().join(name), &WriteOptions::default(), &Default::default()).unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let obj = read(name);
    let mtl = statements(&obj, "mtllib").first().map(|name| read(name));
    (obj, mtl)
}

fn statements<'a>(text: &'a str, keyword: &str) -> Vec<&'a str> {
    text.lines().filter_map(|line| line.strip_prefix(keyword)?.strip_prefix(' ')).collect()
}

fn vectors(text: &str, keyword: &str) -> Vec<Vector> {
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<_>>();
    statements(text, keyword).into_iter().map(|line| Vector::from_slice(&numbers(line))).collect()
}

#[test]
fn each_body_is_an_object_that_faces_outwards() {
    let (obj, _) = written(&model(awkward_placements().map(|placement| (cube(RED), placement))), "a.obj");
    let (positions, normals) = (vectors(&obj, "v"), vectors(&obj, "vn"));
    let corner = |word: &str| {
        let (position, normal) = word.split_once("//").unwrap();
        (positions[position.parse::<usize>().unwrap() - 1], normals[normal.parse::<usize>().unwrap() - 1])
    };
    let facet = |line: &str| Facet::try_from(line.split(' ').map(corner).collect::<Vec<_>>()).unwrap();
    let volume = |body: &str| checked_volume(&statements(body, "f").into_iter().map(facet).collect::<Vec<_>>());
    let volumes: Vec<_> = obj.split("\no ").skip(1).map(|body| (volume(body) * 1e9).round() / 1e9).collect();
    assert_eq!(volumes, [1.0, 24.0, 2.0, 3.0]);
}

#[test]
fn coordinates_read_back_exactly() {
    let ends = [[0.1 + 0.2, -1e-17, 1.0 / 3.0], [6378137.000000001, 1e22, -0.0]];
    let (obj, _) = written(&model([(wire(ends[0], ends[1]), Affine::IDENTITY)]), "a.obj");
    assert_eq!(vectors(&obj, "v"), ends.map(Vector::from));
}

#[test]
fn wires_are_lines_and_creases_are_not() {
    let bodies = [cube(GLASS), wire([0.0; 3], [1.0; 3])].map(|mesh| (mesh, Affine::IDENTITY));
    let (obj, mtl) = written(&model(bodies), "a.obj");
    assert_eq!(statements(&obj, "l"), ["9 10"]);
    let mtl = mtl.unwrap();
    assert_eq!(vectors(&mtl, "Kd"), [Vector::new(0.5, 0.5, 1.0), Vector::Y]);
    assert_eq!(statements(&mtl, "d"), ["0.2500"]);
}

#[test]
fn names_become_distinct_single_words() {
    let mut model = model([RED, BLUE, GLASS].map(|material| (cube(material), Affine::IDENTITY)));
    for (material, name) in model.materials.iter_mut().zip(["Föhre\nv #1\\", "Föhre v\u{2028} 1 ", ""]) {
        material.name = name.into();
    }
    let (obj, mtl) = written(&model, "my chair #2.obj");
    assert_eq!(statements(&obj, "mtllib"), ["my_chair__2.mtl"]);
    assert_eq!(statements(&obj, "usemtl"), ["Föhre_v__1_", "Föhre_v__1__2", "unnamed"]);
    assert_eq!(statements(&mtl.unwrap(), "newmtl"), statements(&obj, "usemtl"));
}

#[test]
fn an_empty_model_is_only_a_comment() {
    let (obj, mtl) = written(&Model::default(), "a.obj");
    assert!(obj.lines().all(|line| line.starts_with('#')) && mtl.is_none());
}

#[test]
fn a_mirrored_texture_is_unfolded_and_its_cut_outs_get_a_mask() {
    let mut model = poster([true, true], true, 0.0);
    model.instances.push(model.instances[0]);
    let folder = folder_with(&[]);
    write_model(&model, &folder.path().join("a.obj"), &WriteOptions::default(), &Default::default()).unwrap();
    let [obj, mtl] = ["a.obj", "a.mtl"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(statements(&obj, "vt"), ["0 0", "0.5 0", "0.5 0.5", "0 0", "0.5 0.5", "0 0.5"]);
    assert_eq!(statements(&obj, "f")[3], "5/4/2 7/5/2 8/6/2");
    assert_eq!(statements(&mtl, "# index"), ["12"]);

    let picture = |keyword| image::open(folder.path().join(statements(&mtl, keyword)[0])).unwrap().to_rgba8();
    let (color, mask) = (picture("map_Kd"), picture("map_d"));
    // The picture's blue corner is its lower left one.
    assert_eq!([(0, 15), (15, 15), (0, 0), (15, 0)].map(|(x, y)| color.get_pixel(x, y).0), [[0, 0, 255, 255]; 4]);
    assert_eq!([(0, 15), (7, 15)].map(|(x, y)| mask.get_pixel(x, y).0), [[255; 4], [0; 4]]);
}

#[test]
fn a_texture_that_cannot_be_written_leaves_no_other_file() {
    let folder = folder_with(&[("a_texture_1.png/inside", "")]);
    write_model(
        &poster([false; 2], false, 0.0),
        &folder.path().join("a.obj"),
        &WriteOptions::default(),
        &Default::default(),
    )
    .unwrap_err();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
