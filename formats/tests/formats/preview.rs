use std::fs::File;
use std::io::BufReader;

use transom_formats::preview::{Image, View};
use transom_formats::{WriteOptions, write_model};
use transom_geometry::{Affine, EdgeKind, Mesh, Model, Vector};

use crate::folder_with;
use crate::models::{BLUE, GLASS, RED, cube, model, placed, poster, sheet, wire};

/// Taller than one band of the renderer, so that the seam between two is in every test.
fn render(model: &Model, view: &View) -> Image {
    transom_formats::preview::render(model, view, &Default::default()).unwrap()
}

const FRONT: View = View { width: 72, height: 72, azimuth: 0.0, elevation: 0.0 };
const OBLIQUE: View = View { azimuth: 30.0, elevation: 25.0, ..FRONT };

fn at(image: &Image, x: u32, y: u32) -> [u8; 3] {
    image.pixels[(y * image.width + x) as usize]
}

/// The channel that clearly outweighs the others, if one does.
fn hue([red, green, blue]: [u8; 3]) -> Option<char> {
    let channels = [('r', red, green.max(blue)), ('g', green, red.max(blue)), ('b', blue, red.max(green))];
    channels.into_iter().find(|(_, own, others)| own.saturating_sub(*others) > 40).map(|(name, ..)| name)
}

fn count(image: &Image, wanted: char) -> usize {
    image.pixels.iter().filter(|&&pixel| hue(pixel) == Some(wanted)).count()
}

fn greatest_difference(a: &Image, b: &Image) -> u8 {
    a.pixels.as_flattened().iter().zip(b.pixels.as_flattened()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

#[test]
fn nothing_to_show_gives_the_background() {
    let empty = render(&Model::default(), &OBLIQUE);
    assert!(empty.pixels.as_flattened().iter().all(|&channel| channel > 220));
    assert!(at(&empty, 0, 0) > at(&empty, 0, 71));
    assert_eq!(render(&model([(wire([1.0; 3], [1.0; 3]), Affine::IDENTITY)]), &OBLIQUE), empty);
}

#[test]
fn the_model_fills_the_frame_without_touching_it() {
    let image = render(&model([(cube(RED), placed([4.0, 1.0, 1.0], [0.0; 3]))]), &FRONT);
    assert_eq!([2, 8, 63, 69].map(|x| hue(at(&image, x, 35))), [None, Some('r'), Some('r'), None]);
    assert_eq!(hue(at(&image, 36, 20)), None);
}

#[test]
fn the_eye_moves_as_the_view_says() {
    let pair = model([(cube(RED), Affine::IDENTITY), (cube(BLUE), placed([1.0; 3], [1.0, 0.0, 0.0]))]);
    let front = render(&pair, &FRONT);
    assert_eq!([20, 50].map(|x| hue(at(&front, x, 35))), [Some('r'), Some('b')]);
    assert_eq!(count(&render(&pair, &View { azimuth: 90.0, ..FRONT }), 'r'), 0);
    let stack = model([(cube(RED), Affine::IDENTITY), (cube(BLUE), placed([1.0; 3], [0.0, 0.0, 1.0]))]);
    assert_eq!(count(&render(&stack, &View { elevation: 90.0, ..FRONT }), 'r'), 0);
}

#[test]
fn size_place_and_mirroring_make_no_difference() {
    let picture = |transform| render(&model([(cube(RED), transform)]), &OBLIQUE);
    let plain = picture(Affine::IDENTITY);
    for transform in [placed([1e-3; 3], [0.0; 3]), placed([1e3; 3], [5e6; 3]), placed([-1.0, 1.0, 1.0], [7e6; 3])] {
        assert!(greatest_difference(&picture(transform), &plain) <= 2, "{transform}");
    }
}

#[test]
fn a_thin_plate_hides_a_wire_behind_it_but_not_one_on_it() {
    let green_pixels = |y| {
        let plate = (cube(RED), placed([1.0, 0.003, 1.0], [0.0; 3]));
        count(&render(&model([plate, (wire([0.2, y, 0.05], [0.8, y, 0.9]), Affine::IDENTITY)]), &OBLIQUE), 'g')
    };
    assert_eq!(green_pixels(0.003), 0);
    assert!(green_pixels(0.0) > 20);
}

#[test]
fn a_crease_is_unbroken_and_a_smooth_edge_shows_only_in_outline() {
    let corner_on = View { azimuth: 45.0, width: 73, ..FRONT };
    let creased = render(&model([(cube(RED), Affine::IDENTITY)]), &corner_on);
    assert!((15..58).all(|y| at(&creased, 36, y)[0] < 80));

    let mut mesh = cube(RED);
    mesh.edges.retain(|edge| edge.vertices == [1, 5]);
    mesh.edges[0].kind = EdgeKind::Silhouette { triangles: [3, 4] };
    let bare = Mesh { edges: Vec::new(), ..mesh.clone() };
    let shows = |view: View| {
        let [with, without] = [&mesh, &bare].map(|mesh| render(&model([(mesh.clone(), Affine::IDENTITY)]), &view));
        with != without
    };
    assert_eq!([corner_on, FRONT].map(shows), [false, true]);
}

#[test]
fn crowded_edges_do_not_blot_out_the_surface() {
    let slats = (0..60).map(|slat| (cube(RED), placed([1.0, 1.0, 60.0], [f64::from(slat), 0.0, 0.0])));
    assert!(at(&render(&model(slats), &FRONT), 36, 36)[0] > 150);
}

#[test]
fn of_coincident_faces_the_later_shows() {
    let image =
        render(&model([(sheet(RED), placed([0.7; 3], [0.1, 0.0, 0.1])), (sheet(BLUE), Affine::IDENTITY)]), &OBLIQUE);
    assert_eq!(count(&image, 'r'), 0);
}

#[test]
fn a_sheet_looks_the_same_from_behind() {
    let turned = Affine::from_translation(Vector::X) * Affine::from_rotation_z(std::f64::consts::PI);
    let [front, back] = [Affine::IDENTITY, turned].map(|transform| render(&model([(sheet(RED), transform)]), &OBLIQUE));
    assert!(count(&front, 'r') > 1000 && greatest_difference(&front, &back) <= 2);
}

#[test]
fn glass_tints_what_is_behind_it_in_any_order() {
    let (solid, pane) = ((cube(RED), Affine::IDENTITY), (sheet(GLASS), placed([1.0; 3], [0.0, -0.1, 0.0])));
    let seen = render(&model([pane.clone(), solid.clone()]), &FRONT);
    assert_eq!(seen, render(&model([solid.clone(), pane]), &FRONT));
    assert_eq!(hue(at(&seen, 36, 36)), Some('r'));
    assert!(at(&seen, 36, 36)[2] > at(&render(&model([solid]), &FRONT), 36, 36)[2] + 40);
}

#[test]
fn the_floor_is_darker_beneath_the_model() {
    let table = model([
        (cube(RED), placed([1.0, 1.0, 0.05], [0.0, 0.0, 0.5])),
        (wire([0.0; 3], [0.0, 0.0, 0.5]), Affine::IDENTITY),
    ]);
    let (shadowed, open) = (at(&render(&table, &OBLIQUE), 36, 52), at(&render(&Model::default(), &OBLIQUE), 36, 52));
    assert!(hue(shadowed).is_none() && shadowed[1] + 20 < open[1], "{shadowed:?} against {open:?}");
}

#[test]
fn a_thin_post_casts_a_shadow_on_the_floor() {
    let post = (cube(RED), placed([0.1, 0.1, 1.0], [-0.05, -0.05, 0.0]));
    let diagonal = (wire([-1.0, 1.0, 0.0], [1.0, -1.0, 0.0]), Affine::IDENTITY);
    let image = render(&model([post, diagonal]), &View { width: 144, height: 144, elevation: 90.0, ..FRONT });
    // The key light throws the post's middle to (0.21, 0.24), and a metre is 60 pixels from (72, 70).
    let (shadowed, opposite) = (at(&image, 84, 55), at(&image, 59, 84));
    assert!(shadowed[1] + 8 < opposite[1], "{shadowed:?} against {opposite:?}");
}

#[test]
fn odd_views_are_brought_into_range() {
    let view = View { width: 0, height: 3, azimuth: f64::NAN, elevation: 1e300 };
    let image = render(&model([(cube(GLASS), Affine::IDENTITY)]), &view);
    assert_eq!((image.width, image.height, image.pixels.len()), (1, 3, 3));
}

#[test]
fn the_png_file_holds_the_picture() {
    let (folder, model) = (folder_with(&[]), model([(cube(RED), Affine::IDENTITY)]));
    let (path, view) = (folder.path().join("a.png"), View { height: 40, ..OBLIQUE });
    write_model(&model, &path, &WriteOptions { view, ..WriteOptions::default() }, &Default::default()).unwrap();
    let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    assert_eq!((frame.width, frame.height), (72, 40));
    assert_eq!(bytes, render(&model, &view).pixels.as_flattened());
}

/// The hues at the centres of the picture's quarters, row by row.
fn quarters(model: &Model) -> [Option<char>; 4] {
    let image = render(model, &FRONT);
    [(22, 22), (50, 22), (22, 50), (50, 50)].map(|(x, y)| hue(at(&image, x, y)))
}

#[test]
fn a_texture_stands_upright_and_repeats_as_asked() {
    assert_eq!(quarters(&poster([false; 2], false, 0.0)), ['r', 'g', 'b', 'r'].map(Some));
    assert_eq!(quarters(&poster([false; 2], false, -1.0)), ['r', 'g', 'b', 'r'].map(Some));
    assert_eq!(quarters(&poster([true, false], false, -1.0)), ['g', 'r', 'r', 'b'].map(Some));
    assert_eq!(quarters(&poster([false, true], false, 1.0)), ['b', 'r', 'r', 'g'].map(Some));
}

#[test]
fn the_background_shows_through_a_cut_out() {
    assert_eq!(quarters(&poster([false; 2], true, 0.0)), [Some('r'), Some('g'), Some('b'), None]);
}

#[test]
fn a_pattern_finer_than_the_pixels_becomes_its_mean() {
    let mut model = poster([false; 2], false, 0.0);
    std::sync::Arc::make_mut(&mut model.meshes[0]).uvs.as_flattened_mut().iter_mut().for_each(|uv| *uv *= 317.0);
    let image = render(&model, &FRONT);
    let [red, green, blue] = at(&image, 36, 30);
    assert!(red > green + 30 && green.abs_diff(blue) < 8);
    assert!((25..45).all(|x| at(&image, x, 30)[1].abs_diff(green) < 4));
}

#[test]
fn a_multitude_of_hidden_faces_changes_nothing() {
    let view = View { width: 8, height: 8, ..FRONT };
    let pane = |material, size, [x, z]: [f64; 2]| (sheet(material), placed([size; 3], [x, 0.0, z]));
    let mut few = model([pane(RED, 0.1, [0.5, 0.5]), pane(BLUE, 1.0, [0.0, 0.0]), pane(GLASS, 0.15, [0.0, 0.0])]);
    // Of coinciding panes, only the last four show.
    few.instances.extend([few.instances[2]; 3]);
    let mut many = few.clone();
    many.instances.extend(std::iter::repeat_n(few.instances[2], 70_000));
    assert_eq!(render(&many, &view), render(&few, &view));
}
