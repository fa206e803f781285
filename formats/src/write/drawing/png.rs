//! A drawing as a picture on white, fitted to the frame.

use std::io::Write;

use rustc_hash::FxHashMap;
use tiny_skia::{
    ColorU8, FillRule, FilterQuality, GradientStop, LineCap, LineJoin, LinearGradient, PathBuilder, Pattern, Pixmap,
    Point, RadialGradient, Shader, SpreadMode, StrokeDash, Transform,
};
use transom_geometry::drawing::{Bounds, Element, Fill, Ink, LineStyle, Marks, Paint, Path, Stroke};
use transom_geometry::{Affine2, Color, Image, Vector2};
use transom_limits::Watch;

use super::{Sheet, from_pixels};
use crate::preview::{self, View};
use crate::write::texture::copies;
use crate::write::{WriteCause, picture};

/// The share of the frame that the drawing takes.
const FILLED: f64 = 0.92;
/// A small symbol is enlarged far more than its pens should be: at most the frame is so many millimetres.
const LEAST_PAPER: f64 = 100.0;
/// In pixels.
const FLATNESS: f64 = 0.05;

struct Painter<'a> {
    sheet: &'a Sheet<'a>,
    watch: &'a Watch,
    pixmap: Pixmap,
    /// Of the placement that is being drawn. All is brought to pixels in double precision.
    to_pixels: Affine2,
    pixels_per_metre: f64,
    pixels_per_millimetre: f64,
    /// By the image's address, and how it is unfolded.
    tiles: FxHashMap<(*const Image, [u32; 2]), Option<Pixmap>>,
}

pub(super) fn write(sheet: &Sheet, view: &View, watch: &Watch, out: impl Write) -> Result<(), WriteCause> {
    let pixmap = Pixmap::new(view.width, view.height).filter(|_| view.nearest_valid() == *view);
    let (bounds, frame) = (sheet.bounds(), Vector2::new(view.width.into(), view.height.into()));
    let zoom = (FILLED * frame / bounds.size().max(Vector2::splat(1e-9))).min_element();
    let fit = Affine2::from_translation(frame / 2.0)
        * Affine2::from_scale(Vector2::new(zoom, -zoom))
        * Affine2::from_translation(-bounds.min.midpoint(bounds.max));
    let mut painter = Painter {
        sheet,
        watch,
        pixmap: pixmap.ok_or(WriteCause::InvalidView)?,
        to_pixels: fit,
        pixels_per_metre: zoom,
        pixels_per_millimetre: (zoom / sheet.millimetres()).min(frame.max_element() / LEAST_PAPER),
        tiles: FxHashMap::default(),
    };
    painter.pixmap.fill(tiny_skia::Color::WHITE);
    for placed in &sheet.placements {
        painter.to_pixels = fit * placed.transform;
        sheet.symbols[placed.symbol]
            .elements
            .iter()
            .try_for_each(|element| watch.check().map(|()| painter.element(element)))?;
    }
    let pixels = painter.pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    picture::encode(&preview::Image { width: view.width, height: view.height, pixels }, out)
}

fn shade(Color([red, green, blue]): Color, share: f64) -> tiny_skia::Color {
    tiny_skia::Color::from_rgba8(red, green, blue, (share * 255.0).round() as u8)
}

fn solid(color: Color, share: f64) -> tiny_skia::Paint<'static> {
    tiny_skia::Paint { shader: Shader::SolidColor(shade(color, share)), ..Default::default() }
}

fn narrowed(transform: Affine2) -> Transform {
    let [a, b, c, d, x, y] = transform.to_cols_array().map(|part| part as f32);
    Transform::from_row(a, b, c, d, x, y)
}

/// With its mirror images to the right and above.
fn tile(image: &Image, [across, up]: [u32; 2]) -> Option<Pixmap> {
    let mut tile = Pixmap::new(image.width.checked_mul(across)?, image.height.checked_mul(up)?)?;
    let rows = image.pixels.chunks(image.width as usize);
    let rows = rows.clone().rev().filter(|_| up > 1).chain(rows);
    let pixels = rows.flat_map(|row| row.iter().chain(row.iter().rev().filter(|_| across > 1)));
    for (pixel, &[red, green, blue, alpha]) in tile.pixels_mut().iter_mut().zip(pixels) {
        *pixel = ColorU8::from_rgba(red, green, blue, alpha).premultiply();
    }
    Some(tile)
}

impl Painter<'_> {
    fn polylines(&self, lines: impl Iterator<Item = impl Iterator<Item = Vector2>>) -> Option<tiny_skia::Path> {
        self.watch.check().ok()?;
        let mut builder = PathBuilder::new();
        for (index, point) in lines.flat_map(Iterator::enumerate) {
            let [x, y] = self.to_pixels.transform_point2(point).to_array().map(|part| part as f32);
            if index == 0 { builder.move_to(x, y) } else { builder.line_to(x, y) }
        }
        builder.finish()
    }

    fn outline(&self, paths: &[Path]) -> Option<tiny_skia::Path> {
        self.polylines(paths.iter().map(|path| path.flattened(FLATNESS / self.pixels_per_metre)))
    }

    fn area(&mut self, outline: &Option<tiny_skia::Path>, paint: &tiny_skia::Paint, rule: FillRule) {
        outline.iter().for_each(|path| self.pixmap.fill_path(path, paint, rule, Transform::identity(), None));
    }

    fn line(&mut self, path: Option<tiny_skia::Path>, ink: &Ink, dashes: &[f64]) {
        let dashes: Vec<_> = dashes.iter().map(|length| (length * self.pixels_per_metre) as f32).collect();
        let stroke = tiny_skia::Stroke {
            width: (ink.width * self.pixels_per_millimetre).max(1.0) as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            // Dashes that are finer than pixels run together.
            dash: Some(dashes)
                .filter(|own| own.iter().sum::<f32>() > own.len() as f32)
                .and_then(|own| StrokeDash::new(own, 0.0)),
            ..Default::default()
        };
        let paint = solid(ink.color, 1.0);
        path.iter().for_each(|path| self.pixmap.stroke_path(path, &paint, &stroke, Transform::identity(), None));
    }

    fn marks(&mut self, marks: &Marks, ink: &Ink) {
        for rings in &marks.areas {
            self.area(
                &self.polylines(rings.iter().map(|ring| ring.iter().copied())),
                &solid(ink.color, 1.0),
                FillRule::EvenOdd,
            );
        }
        marks.lines().for_each(|line| self.line(self.polylines([line.iter().copied()].into_iter()), ink, &[]));
    }

    fn picture(
        &mut self,
        outline: Option<tiny_skia::Path>,
        image: &Image,
        frame: &Affine2,
        copies: [u32; 2],
        spread: SpreadMode,
    ) {
        let above = Affine2::from_translation(Vector2::Y * f64::from(copies[1] - 1));
        let transform = narrowed(self.to_pixels * *frame * above * from_pixels(image));
        let tile = self.tiles.entry((image, copies)).or_insert_with(|| tile(image, copies));
        if let Some((tile, path)) = tile.as_ref().zip(outline) {
            let shader = Pattern::new(tile.as_ref(), spread, FilterQuality::Bilinear, 1.0, transform);
            let paint = tiny_skia::Paint { shader, ..Default::default() };
            self.pixmap.fill_path(&path, &paint, FillRule::EvenOdd, Transform::identity(), None);
        }
    }

    fn fill(&mut self, fill @ Fill { rings, paint, ink, background, .. }: &Fill) {
        let (outline, tint) = (self.outline(rings), self.sheet.tint_of(fill));
        if let Some(background) = background.filter(|_| tint != Some(1.0)) {
            self.area(&outline, &solid(background, 1.0), FillRule::EvenOdd);
        }
        let stops = |from: f64| {
            vec![GradientStop::new(from as f32, shade(ink.color, 1.0)), GradientStop::new(1.0, shade(ink.color, 0.0))]
        };
        let (origin, on) = (Point::zero(), |frame: &Affine2| narrowed(self.to_pixels * *frame));
        let shader = match paint {
            Paint::Hatch(_, Some(marks)) | Paint::Marks(marks) => return self.marks(marks, ink),
            Paint::Image(frame, texture) => {
                return self.picture(outline, &texture.image, frame, copies(texture), SpreadMode::Repeat);
            }
            Paint::Tint(_) | Paint::Hatch(_, None) => {
                tint.filter(|share| *share > 0.0).map(|share| solid(ink.color, share).shader)
            }
            Paint::Linear(frame) => {
                LinearGradient::new(origin, Point::from_xy(1.0, 0.0), stops(0.0), SpreadMode::Pad, on(frame))
            }
            Paint::Radial(frame, inner) => {
                RadialGradient::new(origin, 0.0, origin, 1.0, stops(*inner), SpreadMode::Pad, on(frame))
            }
        };
        if let Some(shader) = shader {
            self.area(&outline, &tiny_skia::Paint { shader, ..Default::default() }, FillRule::EvenOdd);
        }
    }

    fn element(&mut self, element: &Element) {
        match element {
            Element::Stroke(Stroke { ink, style: LineStyle::Symbols(marks), .. }) => self.marks(marks, ink),
            Element::Stroke(Stroke { path, ink, style, .. }) => {
                let dashes = if let LineStyle::Dashed(lengths) = style { &lengths[..] } else { &[] };
                self.line(self.outline(std::slice::from_ref(path)), ink, dashes);
            }
            Element::Fill(fill) => self.fill(fill),
            Element::Text(text) => {
                text.outlines().for_each(|(ink, rings)| {
                    self.area(&self.outline(&rings), &solid(ink.color, 1.0), FillRule::Winding)
                });
            }
            Element::Picture(picture) => {
                let corners = Bounds { min: Vector2::ZERO, max: Vector2::ONE }.corners();
                let outline =
                    self.outline(&[Path::polygon(&corners.map(|corner| picture.frame.transform_point2(corner)))]);
                self.picture(outline, &picture.image, &picture.frame, [1; 2], SpreadMode::Pad);
            }
        }
    }
}
