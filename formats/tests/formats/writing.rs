use std::fs;
use std::path::Path;

use transom_formats::preview::View;
use transom_formats::{MeshFormat, WriteCause, WriteOptions, write_model};
use transom_geometry::Model;

use crate::folder_with;
use crate::models::{RED, cube, model, placed};

#[test]
fn the_extension_picks_the_format() {
    assert_eq!(MeshFormat::from_path(Path::new("a.b/Chair.v2.GLB")), Ok(MeshFormat::Glb));
    for name in ["chair.dwg", "obj"] {
        let error = MeshFormat::from_path(Path::new(name)).unwrap_err();
        assert_eq!(error.to_string(), "the extension must be one of .obj, .glb, .gltf, .stl, .ifc, .png");
    }
}

#[test]
fn a_failure_leaves_the_folder_as_it_was() {
    let overflowing = model([(cube(RED), placed([f64::MAX; 3], [f64::MAX; 3]))]);
    let options = WriteOptions { view: View { width: 0, ..View::default() }, ..WriteOptions::default() };
    for name in ["a.obj", "a.glb", "a.gltf", "a.stl", "a.ifc", "a.png"] {
        let folder = folder_with(&[(name, "before")]);
        let error = write_model(&overflowing, &folder.path().join(name), &options, &Default::default()).unwrap_err();
        assert!(matches!(error.cause, WriteCause::OutOfRange | WriteCause::InvalidView), "{error}");
        assert_eq!(fs::read_to_string(error.file).unwrap(), "before");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn an_impossible_path_is_named() {
    let folder = folder_with(&[("folder.obj/inside", "")]);
    for name in ["absent/a.obj", "folder.obj"] {
        let path = folder.path().join(name);
        assert_eq!(
            write_model(&Model::default(), &path, &WriteOptions::default(), &Default::default()).unwrap_err().file,
            path
        );
    }
}

#[test]
fn files_get_ordinary_permissions() {
    let folder = folder_with(&[("ordinary", "")]);
    write_model(&Model::default(), &folder.path().join("a.glb"), &WriteOptions::default(), &Default::default())
        .unwrap();
    let permissions = |name| fs::metadata(folder.path().join(name)).unwrap().permissions();
    assert_eq!(permissions("a.glb"), permissions("ordinary"));
}
