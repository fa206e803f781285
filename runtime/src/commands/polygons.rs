//! POLY2 in all its versions, and the polygons of walls.

use transom_frontend::builtins::Builtin;
use transom_geometry::drawing::{Bounds, Path, Role, Segment};
use transom_geometry::{MaterialId, Matrix2, NodeStyle, Pen, Ring, angle};

use super::drafting::line_type_index;
use super::{Arguments, outline};
use crate::Runtime;
use crate::fault::Outcome;
use crate::scene::{Filling, Level, Pens};

const OUTLINED: i64 = 1;
const FILLED: i64 = 2;
const CLOSED: i64 = 4;

/// How the fill lies, and where the rows begin.
fn filling(runtime: &mut Runtime, arguments: &Arguments, frame: i64) -> Outcome<(Filling, usize)> {
    use Builtin::*;
    let (version, first) = match arguments.builtin {
        Poly2D | Poly2DStatus => (-1, 2),
        Poly2DA => (0, 3),
        Poly2DB => (1, 4),
        Poly2DB2 | WallHole2D | WallBlock2D => (2, 7),
        Poly2DB3 => (3, 10),
        Poly2DB4 => (4, 11),
        _ => (5, 13),
    };
    let (has, pens) = (|bit: i64| frame & bit != 0, if version == 5 { 4 } else { 2 });
    let mut filling = Filling {
        pen: if version >= 0 { arguments.integer(runtime, pens)? } else { runtime.scene.attributes.pen.into() },
        back_pen: if version >= 1 { arguments.integer(runtime, pens + 1)? } else { 0 },
        role: [(32, Role::Cut), (64, Role::Cover)]
            .into_iter()
            .find(|(bit, _)| has(*bit))
            .map_or(Role::Generic, |found| found.1),
        is_local: has(8) || has(128),
        keeps_origin: [has(16); 2],
        ..Filling::default()
    };
    if version >= 2 {
        filling.origin = arguments.numbers(pens + 2)?.into();
        filling.axes = match version {
            2 => angle::turn(arguments.number(pens + 4)?).matrix2,
            _ => Matrix2::from_cols_array(&arguments.numbers(pens + 4)?),
        };
        filling.has_vectors = version >= 4 || version == 3 && has(128);
        filling.radius = if version >= 4 { arguments.number(pens + 8)? } else { 0.0 };
    }
    if matches!(version, 3 | 4) && !has(128) && filling.is_local {
        filling.axes = angle::turn(angle::atan2(filling.axes.x_axis.y, filling.axes.x_axis.x)).matrix2;
    } else if version == 5 {
        let (category, flags) = (arguments.integer(runtime, 2)?, arguments.integer(runtime, 3)?);
        let has = |bit: i64| flags & bit != 0;
        filling.role = [(1, Role::Cut), (2, Role::Cover)]
            .into_iter()
            .find(|(code, _)| category == *code)
            .map_or(Role::Generic, |found| found.1);
        (filling.is_local, filling.is_bent, filling.keeps_proportions) = (has(8) || has(4), has(4), has(64));
        (filling.keeps_origin, filling.fits) = ([has(1), has(2)], [has(16), has(32)]);
    }
    Ok((filling, first))
}

/// The rings, in whose styles the material is an index into the list of pens, and `face` says that an edge shows.
fn rings(runtime: &mut Runtime, arguments: &Arguments, first: usize) -> Outcome<(Vec<Ring>, Vec<Pens>)> {
    let (mut pen, mut pens) =
        (Pen::new(runtime.scene.attributes.resolution, runtime.meter).keeping_arcs(), vec![runtime.pens()]);
    if arguments.builtin == Builtin::Poly2D {
        for row in arguments.rows(runtime, 0, first, 2)? {
            pen.line_to(arguments.numbers(row)?.into(), NodeStyle::default());
        }
        return Ok((pen.finish_rings(), pens));
    }
    let has_pens = arguments.builtin == Builtin::Poly2DB6;
    let rows = arguments.rows(runtime, 0, first, if has_pens { 5 } else { 3 })?;
    outline::trace(&mut pen, runtime, arguments, rows, 2, |runtime, row, status| {
        let role = [(16, Role::Inner), (32, Role::Contour)].into_iter().find(|(bit, _)| status & bit != 0);
        let mut own = Pens { role: role.map_or(Role::Generic, |found| found.1), ..runtime.pens() };
        if has_pens && status & 1 != 0 {
            let index = arguments.integer(runtime, row + 3)?;
            (own.pen, own.line_type) = (runtime.existing_pen(index), line_type_index(runtime, arguments, row + 4)?);
        }
        pens.push(own);
        Ok(NodeStyle {
            face: status & 1 != 0,
            material: Some(MaterialId(pens.len() as u32 - 1)),
            ..NodeStyle::default()
        })
    })?;
    Ok((pen.finish_rings(), pens))
}

/// The stretches of a ring that show and look the same.
fn stretches(Ring { path, styles }: &Ring, pens: &[Pens]) -> Vec<(Path, Pens)> {
    let (mut stretches, mut last) = (Vec::<(Path, Pens)>::new(), None);
    for ((start, segment, end), style) in path.pieces().zip(styles) {
        let own = style.face.then(|| pens[style.material.map_or(0, |index| index.0 as usize)]);
        stretches.extend(own.filter(|_| own != last).map(|own| (Path::at(start), own)));
        if let Some((path, _)) = stretches.last_mut().filter(|_| own.is_some()) {
            path.segments.push((Segment::clone(segment), end));
        }
        last = own;
    }
    stretches
}

pub fn polygon(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let mut frame = arguments.integer(runtime, 1)?;
    let (mut filling, first) = filling(runtime, arguments, frame)?;
    let (mut rings, mut pens) = rings(runtime, arguments, first)?;
    let is_hole = matches!(arguments.builtin, Builtin::WallHole2D | Builtin::WallHole2D2);
    if is_hole || matches!(arguments.builtin, Builtin::WallBlock2D | Builtin::WallBlock2D2) {
        pens.iter_mut().for_each(|pens| pens.role = Role::Wall);
        (filling.role, frame) = (Role::Wall, if is_hole { frame & !OUTLINED } else { frame });
    }
    rings.retain(|ring| !ring.path.segments.is_empty());
    if is_hole {
        wall_hole(runtime, &rings)?;
    }
    let is_filled = frame & FILLED != 0 && !rings.is_empty();
    if is_filled {
        let fill = runtime.fill(runtime.scene.attributes.fill);
        runtime.paint(rings.iter().map(|ring| ring.path.clone()).collect(), &fill, &filling, None)?;
    }
    for ring in rings.iter_mut().filter(|_| frame & OUTLINED != 0) {
        if frame & CLOSED != 0 {
            ring.path.close();
        }
        // An outline lies with its fill, so that a later fill covers both.
        let level = if is_filled { Level::Fills } else { Level::Lines };
        stretches(ring, &pens).into_iter().try_for_each(|(path, pens)| runtime.stroke(path, pens, level))?;
    }
    Ok(())
}

fn wall_hole(runtime: &mut Runtime, rings: &[Ring]) -> Outcome {
    let mut hole = Vec::new();
    for Ring { path, .. } in rings {
        let mut path = path.clone();
        path.close();
        path.transform(&runtime.to_plan());
        let bounds: Bounds = path.bounds();
        bounds.check_range()?;
        runtime.meter.reserve((path.flattened(bounds.flatness()).count() + 4) * size_of::<[f64; 4]>())?;
        hole.push(path.flattened(bounds.flatness()).skip(1).map(Into::into).collect());
    }
    runtime.scene.guides.wall_holes.push(hole);
    Ok(())
}
