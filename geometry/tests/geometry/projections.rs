//! Projections of random heaps, against rays cast at the same model.

use transom_geometry::projection::{Faces, Projection, Seen, Slice, Viewpoint};
use transom_geometry::{Affine, Finish, Graph, MaterialId, Matrix, Model, Shape, Site, Vector, Vector2, angle};
use transom_limits::{Limits, Meter};

/// Blocks that cross each other, on a grid so that many faces and edges coincide, or else turned at random.
fn heap(random: &mut fastrand::Rng, is_turned: bool, meter: &Meter) -> Model {
    let mut graph = Graph::default();
    for material in 0..12 {
        let mut vector = |most: u8| Vector::from([0; 3].map(|_| f64::from(random.u8(1..=most))));
        let (place, size, axis) = (vector(4), vector(3), vector(9));
        let turn = angle::rotation(axis, if is_turned { 360.0 * random.f64() } else { 0.0 });
        let site = Site { transform: Affine::from_translation(place) * turn, ..Site::default() };
        graph
            .place(Shape::Block { size }, Finish { material: MaterialId(material), ..Finish::default() }, &site, meter)
            .unwrap();
    }
    graph.evaluate(meter, &mut Vec::new()).unwrap()
}

/// The depth and the material of each triangle that lies under a point of the drawing.
fn hits(triangles: &[([Vector; 3], MaterialId)], at: Vector2) -> impl Iterator<Item = (f64, MaterialId)> {
    triangles.iter().filter_map(move |&(corners, material)| {
        let [a, b, c] = corners.map(|corner| corner.truncate() - at);
        let areas = Vector::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        let weights = areas / areas.element_sum();
        let is_inside = areas.element_sum().abs() > 1e-9 && weights.min_element() >= -1e-12;
        is_inside.then(|| (weights.dot(corners.map(|corner| corner.z).into()), material))
    })
}

fn each_view(mut check: impl FnMut(&Model, &Matrix, &[([Vector; 3], MaterialId)], &Seen, &mut fastrand::Rng)) {
    let views = [Viewpoint::Top, Viewpoint::Side, Viewpoint::Frontal, Viewpoint::Isometric, Viewpoint::Monometric];
    for seed in 0..60 {
        let (mut random, meter) = (fastrand::Rng::with_seed(seed), Meter::start(&Limits::default()));
        let model = heap(&mut random, seed % 2 == 0, &meter);
        let view = views[seed as usize % 5].matrix(45.0 * f64::from(random.u8(..8)), random.bool());
        let slices = &[Slice {
            heights: [f64::NEG_INFINITY, f64::INFINITY],
            hidden_by: vec![true],
            edges: [true; 2],
            faces: Faces::Shaded,
        }];
        let projection = Projection { view, slices, cut_heights: &[], is_clear: &|_| false, is_patterned: &|_| false };
        let placed = model.instances.iter().flat_map(|instance| model.triangles_of(instance));
        let triangles: Vec<_> =
            placed.map(|(corners, material)| (corners.map(|corner| view * corner), material)).collect();
        check(&model, &view, &triangles, &projection.of(&model, &meter).unwrap()[0], &mut random);
    }
}

#[test]
fn a_point_of_an_edge_is_drawn_if_and_only_if_it_shows() {
    each_view(|model, view, triangles, seen, random| {
        let mut edges = Vec::new();
        for instance in &model.instances {
            let mesh = &model.meshes[instance.mesh as usize];
            let end = |vertex: u32| *view * instance.transform.transform_point3(mesh.positions[vertex as usize]);
            edges.extend(mesh.edges.iter().map(|edge| edge.vertices.map(end)));
        }
        edges.retain(|[a, b]| (*b - *a).truncate().length() > 1e-6);
        // Where along a segment a point is, if it is on it.
        let along = |at: Vector2, a: Vector2, b: Vector2| {
            let t = ((at - a).dot(b - a) / (b - a).length_squared()).clamp(0.0, 1.0);
            (a.lerp(b, t).distance(at) < 1e-7).then_some(t)
        };
        for &[from, to] in &edges {
            let at = from.lerp(to, random.f64()).truncate();
            let depths = edges.iter().filter_map(|[a, b]| Some(a.lerp(*b, along(at, a.truncate(), b.truncate())?).z));
            let (depth, aside) = (depths.fold(f64::MIN, f64::max), (to - from).truncate().normalize().perp() * 1e-7);
            let shows = [aside, -aside].iter().any(|side| hits(triangles, at + *side).all(|hit| hit.0 < depth + 1e-4));
            let is_drawn = seen
                .lines
                .iter()
                .flat_map(|line| line.points.windows(2))
                .any(|two| along(at, two[0], two[1]).is_some());
            assert_eq!(is_drawn, shows, "at {at} on {from} to {to}");
        }
    });
}

#[test]
fn each_point_lies_in_one_face_which_is_the_nearest() {
    each_view(|_, _, triangles, seen, random| {
        for &([a, b, c], _) in triangles.iter().filter(|([a, b, c], _)| (*b - *a).cross(*c - *a).z.abs() > 1e-6) {
            let at = a.lerp(b, random.f64()).lerp(c, random.f64()).truncate();
            let crosses = |(a, b): (&Vector2, &Vector2)| {
                (a.y > at.y) != (b.y > at.y) && ((*b - *a).perp_dot(at - *a) > 0.0) == (b.y > a.y)
            };
            let crossings = |ring: &Vec<Vector2>| {
                ring.iter().zip(ring.iter().cycle().skip(1)).filter(|side| crosses(*side)).count()
            };
            let found: Vec<_> =
                seen.faces.iter().filter(|face| face.rings.iter().map(crossings).sum::<usize>() % 2 == 1).collect();
            let nearest = hits(triangles, at).map(|hit| hit.0).fold(f64::MIN, f64::max);
            assert_eq!(found.len(), 1, "at {at}");
            assert!(
                hits(triangles, at).any(|(depth, material)| depth > nearest - 1e-7 && material == found[0].material),
                "at {at}"
            );
        }
    });
}
