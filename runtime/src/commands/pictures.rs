//! Textures, and pictures on flat faces and in drawings.

use transom_frontend::builtins::Builtin;
use transom_geometry::drawing::{self, Bounds, Element, Path};
use transom_geometry::{
    Affine, Affine2, BodyKind, DirectedEdge, EdgeStyle, FaceTexture, Finish, MaterialId, Polyhedron, PolyhedronEdge,
    PolyhedronFace, Projection, Shape, TextureFrame, Vector, Vector2,
};
use transom_part::{Picture, Texture};

use super::Arguments;
use crate::Runtime;
use crate::fault::Outcome;
use crate::scene::{Level, Retouch};

const USES_ALPHA: i64 = 1;
const FITS_INSIDE: i64 = 2;
const FILLS: i64 = 4;
/// A picture with its margins is at most this many times as long as without.
const MAX_MARGIN: f64 = 16.0;

/// A picture that an argument gives by name, or by its index in the running part.
pub(super) fn source(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<Option<Picture>> {
    if arguments.is_string(index) {
        return Ok(Some(Picture::Named(arguments.text(runtime, index)?.to_owned())));
    }
    let number = arguments.integer(runtime, index)?;
    let stored = runtime.frame.loaded.part.pictures.iter().find(|(index, _)| i64::from(*index) == number);
    let stored = stored.map(|(_, picture)| picture.clone());
    if stored.is_none() {
        runtime.warn(|| format!("{}: this part stores no picture {number}", arguments.builtin.name()));
    }
    Ok(stored)
}

pub(super) fn tile_size(runtime: &mut Runtime, size: [f64; 2]) -> [f64; 2] {
    if size.into_iter().any(is_zero) {
        runtime.warn(|| "a texture cannot have a size of zero, so 1 is used".into());
    }
    size.map(|side| if is_zero(side) { 1.0 } else { side })
}

pub fn define_texture(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let name = arguments.text(runtime, 0)?.to_owned();
    let picture = source(runtime, arguments, 1)?;
    let size = tile_size(runtime, arguments.numbers(2)?);
    let texture = Texture { picture, size, mask: arguments.integer(runtime, 4)?, angle: arguments.number(5)? };
    let origin = runtime.origin();
    runtime.scene.pictures.define(&name, texture, origin, runtime.meter)
}

/// For the arguments `picture, a, b, mask` at the start of a list: the picture as a material, and the explicit frame
/// that lays it on the rectangle from the local origin to (a, b). A missing picture gives the current material.
pub(super) fn picture_material(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<(MaterialId, TextureFrame)> {
    let source = source(runtime, arguments, 0)?;
    let ([a, b], mask) = (arguments.numbers(1)?, arguments.integer(runtime, 3)?);
    let frame = |width: f64, height: f64| {
        let (size, corner) = (Vector::new(width, height, 1.0), Vector::new(a - width, b - height, 0.0) / 2.0);
        let frame = Affine::from_translation(corner) * Affine::from_scale(size);
        TextureFrame { frame, projection: Projection::Explicit }
    };
    let Some(source) = source else { return Ok((runtime.scene.finish().material, frame(a, b))) };
    let image = match runtime.image(&source, Retouch::None)? {
        Ok(image) => image,
        Err(cause) => {
            runtime.warn(|| format!("{}: {cause}", arguments.builtin.name()));
            return Ok((runtime.scene.finish().material, frame(a, b)));
        }
    };
    let (width, height) = (f64::from(image.width), f64::from(image.height));
    // How many times wider the rectangle is than the picture, at the same height.
    let excess = Some((a / b).abs() * height / width).filter(|excess| excess.is_normal()).unwrap_or(1.0);
    let has_alpha = mask & USES_ALPHA != 0;
    let (retouch, frame) = if mask & FITS_INSIDE != 0 {
        let margin = |side: f64, excess: f64| (side * (excess.clamp(1.0, MAX_MARGIN) - 1.0) / 2.0).round() as u32;
        let margins = [margin(width, excess), margin(height, 1.0 / excess)];
        (if margins == [0, 0] { Retouch::None } else { Retouch::Margins { margins, has_alpha } }, frame(a, b))
    } else if mask & FILLS != 0 {
        (Retouch::None, frame(a / excess.min(1.0), b * excess.max(1.0)))
    } else {
        (Retouch::None, frame(a, b))
    };
    let image = if retouch == Retouch::None { image } else { runtime.image(&source, retouch)?.unwrap_or(image) };
    let has_cutouts = has_alpha || retouch != Retouch::None;
    Ok((runtime.scene.materials.picture_id(image, has_cutouts), frame))
}

/// The frame is the face's own, so that no COOR can move the picture.
pub fn picture(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (material, frame) = picture_material(runtime, arguments)?;
    let [a, b] = arguments.numbers(1)?;
    let finish = Finish { material, ..runtime.scene.finish() };
    if is_zero(a) || is_zero(b) {
        return runtime.place_with(Shape::Block { size: Vector::new(a, b, 0.0) }, finish);
    }
    let vertices = [[0.0, 0.0], [a, 0.0], [a, b], [0.0, b]].map(|[x, y]| Vector::new(x, y, 0.0)).into();
    let edge = |from| PolyhedronEdge { vertices: [from, (from + 1) % 4], style: EdgeStyle::SHARP, color: finish.color };
    let rings = vec![(0..4).map(|edge| DirectedEdge { edge, reversed: false }).collect()];
    let faces = vec![PolyhedronFace { rings, material, front: Vector::Z, texture: FaceTexture::Frame(frame.into()) }];
    let rectangle = Polyhedron { vertices, edges: (0..4).map(edge).collect(), faces, ..Polyhedron::default() };
    runtime.place_with(Shape::Polyhedron(rectangle.into()), Finish { kind: sheet(finish.kind), ..finish })
}

/// A picture that is missing shows as its frame.
pub fn picture_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let source = runtime
        .scene
        .plan
        .fragment_picture
        .take()
        .map_or_else(|| source(runtime, arguments, 0), |own| Ok(Some(own)))?;
    let (size, mask) = (Vector2::from(arguments.numbers(1)?), arguments.integer(runtime, 3)?);
    let is_cut_out = arguments.builtin == Builtin::Picture2D2 && mask & USES_ALPHA != 0;
    let retouch = if is_cut_out { Retouch::WithoutWhite } else { Retouch::None };
    let frame = runtime.to_plan() * Affine2::from_scale(size);
    match source.map(|source| runtime.image(&source, retouch)).transpose()? {
        Some(Ok(image)) if frame.matrix2.determinant().is_normal() => {
            return runtime.draw(Element::Picture(drawing::Picture { frame, image }.into()), Level::Pictures);
        }
        Some(Err(cause)) => runtime.warn(|| format!("{}: {cause}", arguments.builtin.name())),
        _ => {}
    }
    runtime.stroke(Path::polygon(&Bounds { min: Vector2::ZERO, max: size }.corners()), runtime.pens(), Level::Pictures)
}

fn sheet(kind: BodyKind) -> BodyKind {
    if kind == BodyKind::Wire { kind } else { BodyKind::Surface }
}

fn is_zero(side: f64) -> bool {
    side.abs() < 1e-12
}
