//! Giving paths their line type, and areas their fill.

use std::sync::Arc;

use transom_geometry::drawing::{
    self, Bounds, Element, Hatch, HatchLine, Ink, Layout, LineStyle, Motif, Paint, Path, Role, Stroke,
};
use transom_geometry::{Affine2, Color, Matrix2, Texture, Vector2, angle};
use transom_part::{Fill, LineType, SymbolCall, Table};

use super::{Level, Retouch, palette};
use crate::Runtime;
use crate::fault::Outcome;

/// The pen that stands for the colour of the window, and so of the paper.
const PAPER: i64 = -1;

/// How a line looks.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Pens {
    pub pen: u8,
    pub line_type: i32,
    pub role: Role,
}

/// How a fill lies on an area. Places and vectors are in the script's coordinates.
#[derive(Clone, Copy, Default)]
pub(crate) struct Filling {
    /// 0 is transparent.
    pub pen: i64,
    pub back_pen: i64,
    pub role: Role,
    pub origin: Vector2,
    pub axes: Matrix2,
    /// Otherwise the pattern keeps to the drawing's origin and axes.
    pub is_local: bool,
    /// The axes were given with their lengths.
    pub has_vectors: bool,
    /// Along each axis, the pattern still starts at the drawing's origin.
    pub keeps_origin: [bool; 2],
    /// Along each axis, one step of a symbol fill is as long as that axis.
    pub fits: [bool; 2],
    pub keeps_proportions: bool,
    pub is_bent: bool,
    /// Of the bend, or of the even middle of a radial gradient.
    pub radius: f64,
}

impl Filling {
    /// Transformations turn and mirror a pattern, and do not stretch it.
    fn layout(&self, to_plan: &Affine2, lengths: Vector2) -> Layout {
        if !self.is_local {
            return Layout::default();
        }
        let [x, y] =
            [self.axes.x_axis, self.axes.y_axis].map(|axis| to_plan.transform_vector2(axis).normalize_or_zero());
        let y = if self.has_vectors { y } else { x.perp() * x.perp_dot(y).signum() };
        let axes = Some(Matrix2::from_cols(x * lengths.x, y * lengths.y)).filter(|axes| axes.determinant().is_normal());
        let axes = axes.unwrap_or_default();
        let own = axes.inverse() * to_plan.transform_point2(self.origin);
        let origin = axes * Vector2::select(self.keeps_origin.into(), Vector2::ZERO, own);
        let bend = Some(self.radius).filter(|radius| self.is_bent && radius.is_normal());
        Layout { frame: Affine2::from_mat2_translation(axes, origin), bend }
    }

    fn lengths(&self) -> Vector2 {
        Vector2::new(self.axes.x_axis.length(), self.axes.y_axis.length())
    }

    /// Without vectors of its own, a gradient spans the area.
    fn gradient(&self, to_plan: &Affine2, rings: &[Path], is_radial: bool) -> Affine2 {
        let given = *to_plan * Affine2::from_mat2_translation(self.axes, self.origin);
        if self.has_vectors && given.matrix2.determinant().is_normal() {
            return given;
        }
        let frame = self.layout(to_plan, Vector2::ONE).frame;
        let bounds: Bounds = rings.iter().map(|ring| ring.bounds_at(&frame.inverse())).collect();
        let size = bounds.size().max(Vector2::splat(1e-12));
        let (start, size) = if is_radial { (bounds.min + size / 2.0, size / 2.0) } else { (bounds.min, size) };
        frame * Affine2::from_translation(start) * Affine2::from_scale(size)
    }
}

fn hatch(lines: &[transom_part::HatchLine]) -> Hatch {
    let line = |line: &transom_part::HatchLine| {
        let direction = angle::heading(line.angle);
        let dashes = match LineStyle::dashed(line.dashes.iter().copied()) {
            LineStyle::Dashed(dashes) => dashes.to_vec(),
            _ => Vec::new(),
        };
        let step = direction * line.shift - direction.perp() * line.spacing;
        HatchLine { origin: line.origin.into(), direction, step, dashes }
    };
    Hatch { lines: lines.iter().map(line).collect() }
}

impl<'a> Runtime<'a> {
    fn listed<T>(&self, own: &'a Table<T>, usual: &'a Table<T>) -> &'a Table<T> {
        if own.is_empty() && !self.options.project.is_complete { usual } else { own }
    }

    pub(crate) fn listed_fills(&self) -> &'a Table<Option<Fill>> {
        self.listed(&self.options.project.fills, &palette::FILLS)
    }

    pub(crate) fn listed_line_types(&self) -> &'a Table<Option<LineType>> {
        self.listed(&self.options.project.line_types, &palette::LINE_TYPES)
    }

    pub(crate) fn fill(&self, index: i32) -> Fill {
        let listed = &self.options.project.fills;
        let known = self.scene.fills.get(index).or_else(|| listed.get(index)?.as_ref());
        known.cloned().unwrap_or_else(|| match listed.name(index) {
            None if self.options.project.is_complete => Fill::Empty,
            name => palette::fill(index, name.unwrap_or_default()),
        })
    }

    fn line_type(&self, index: i32) -> LineType {
        let listed = &self.options.project.line_types;
        let known = self.scene.line_types.get(index).or_else(|| listed.get(index)?.as_ref());
        known.cloned().unwrap_or_else(|| match listed.name(index) {
            None if self.options.project.is_complete => LineType::Dashed(Vec::new()),
            name => palette::line_type(index, name.unwrap_or_default()),
        })
    }

    /// What stands in for a fill that only has a name.
    pub(crate) fn fill_like(name: &str) -> Fill {
        palette::fill(1, name)
    }

    pub(crate) fn line_type_like(name: &str) -> LineType {
        palette::line_type(1, name)
    }

    pub(crate) fn pens(&self) -> Pens {
        let attributes = &self.scene.attributes;
        Pens { pen: attributes.pen, line_type: attributes.line_type, role: attributes.line_role }
    }

    pub(crate) fn existing_pen(&mut self, index: i64) -> u8 {
        self.scene.materials.pen(index).unwrap_or_else(|| {
            self.warn(|| format!("there is no pen {index}, so pen 1 is used"));
            1
        })
    }

    /// `None` for the transparent pen.
    fn fill_ink(&mut self, pen: i64) -> Option<Ink> {
        match pen {
            0 => None,
            PAPER => Some(Ink { pen: 0, color: Color([255; 3]), ..self.scene.materials.ink(1) }),
            _ => Some(self.existing_pen(pen)).map(|pen| self.scene.materials.ink(pen)),
        }
    }

    fn motif(&mut self, symbol: &SymbolCall) -> Outcome<Option<Arc<Motif>>> {
        if let Some((_, known)) = self.scene.plan.motifs.iter().find(|(known, _)| known == symbol) {
            return Ok(known.clone());
        }
        let drawing = self.symbol_drawing(symbol)?;
        let motif = drawing.map(|drawing| Motif::of(&drawing, self.meter)).transpose()?.map(Arc::new);
        Ok(self.scene.plan.motifs.push_mut((symbol.clone(), motif)).1.clone())
    }

    fn line_style(&mut self, index: i32, path: &Path) -> Outcome<LineStyle> {
        let scale = self.scene.plan.scale;
        if let Some(known) = self.scene.plan.dashes.get(&index) {
            return Ok(known.clone());
        }
        Ok(match self.line_type(index) {
            LineType::Dashed(lengths) => {
                self.meter.reserve(size_of_val(&lengths[..]) + 4 * size_of::<LineStyle>())?;
                let style = LineStyle::dashed(lengths.iter().map(|length| length * scale));
                self.scene.plan.dashes.entry(index).or_insert(style).clone()
            }
            LineType::Symbol { symbol, size, gap } => {
                let Some(motif) = self.motif(&symbol)? else { return Ok(LineStyle::Solid) };
                let marks = motif.along(path, size * scale, gap * scale, self.meter)?;
                marks.map(Arc::new).map(LineStyle::Symbols).unwrap_or_else(|| {
                    self.warn(|| "the symbols of this line are too many to draw, so it is solid".into());
                    LineStyle::Solid
                })
            }
        })
    }

    /// `path` is in the script's coordinates.
    pub(crate) fn stroke(&mut self, mut path: Path, Pens { pen, line_type, role }: Pens, level: Level) -> Outcome {
        path.transform(&self.to_plan());
        path.bounds().check_range()?;
        let (style, ink) = (self.line_style(line_type, &path)?, self.scene.materials.ink(pen));
        self.draw(Element::Stroke(Stroke { path, ink, style, role }), level)
    }

    /// `rings` are in the script's coordinates. `ground` takes the place of the background pen.
    pub(crate) fn paint(
        &mut self,
        mut rings: Vec<Path>,
        fill: &Fill,
        filling: &Filling,
        ground: Option<Color>,
    ) -> Outcome {
        for ring in &mut rings {
            ring.close();
            ring.transform(&self.to_plan());
            ring.bounds().check_range()?;
        }
        let background = ground.or_else(|| Some(self.fill_ink(filling.back_pen)?.color));
        let ink = if *fill == Fill::Empty { None } else { self.fill_ink(filling.pen) };
        let paint = match ink.is_some() || matches!(fill, Fill::Image { .. }) {
            true => self.paint_of(fill, filling, &rings)?,
            false => Paint::Tint(0.0),
        };
        let ink = ink.unwrap_or_else(|| self.scene.materials.ink(self.scene.attributes.pen));
        let fill = drawing::Fill { rings, paint, ink, background, role: filling.role };
        self.draw(Element::Fill(fill.into()), Level::Fills)
    }

    fn paint_of(&mut self, fill: &Fill, filling: &Filling, rings: &[Path]) -> Outcome<Paint> {
        let to_plan = self.to_plan();
        let layout = |lengths, degrees| {
            let layout = filling.layout(&to_plan, lengths);
            // A bend follows the area's axes, so the pattern's own turn comes before it.
            if layout.bend.is_some() {
                (layout, angle::turn(degrees))
            } else {
                (Layout { frame: layout.frame * angle::turn(degrees), ..layout }, Affine2::IDENTITY)
            }
        };
        let too_fine = |runtime: &mut Self| {
            runtime.warn(|| "this fill is too fine to draw line by line, so it shows as a tint".into())
        };
        Ok(match *fill {
            Fill::Empty => Paint::Tint(0.0),
            Fill::Solid => Paint::Tint(1.0),
            Fill::Translucent(share) => Paint::Tint(share),
            Fill::Linear => Paint::Linear(filling.gradient(&to_plan, rings, false)),
            Fill::Radial => {
                let inner = if filling.has_vectors { filling.radius / filling.lengths().x } else { 0.0 };
                Paint::Radial(filling.gradient(&to_plan, rings, true), if inner > 0.0 { inner.min(1.0) } else { 0.0 })
            }
            Fill::Hatch { ref lines, size, angle, is_on_paper } => {
                let size = Vector2::from(size) * if is_on_paper { self.scene.plan.scale } else { 1.0 };
                let (layout, turn) = layout(filling.lengths(), angle);
                let hatch = hatch(lines).transformed(&(turn * Affine2::from_scale(size)));
                if hatch.lines.len() < lines.len() {
                    self.warn(|| "the lines of this fill that have no spacing are left out".into());
                }
                match hatch.within(rings, &layout, self.meter)? {
                    Some(marks) if layout.bend.is_some() => Paint::Marks(marks),
                    marks => {
                        marks.is_none().then(|| too_fine(self));
                        Paint::Hatch(hatch.transformed(&layout.frame), marks)
                    }
                }
            }
            Fill::Symbol { ref symbol, steps, size, angle } => {
                let Some(motif) = self.motif(symbol)? else { return Ok(Paint::Tint(0.0)) };
                let steps = Matrix2::from_cols_array_2d(&steps);
                let fitted = filling.lengths() / Vector2::new(steps.x_axis.x, steps.y_axis.y).abs();
                let lengths = match (filling.fits, filling.keeps_proportions) {
                    ([true, false], true) => Vector2::splat(fitted.x),
                    ([false, true], true) => Vector2::splat(fitted.y),
                    (fits, _) => Vector2::select(fits.into(), fitted, Vector2::ONE),
                };
                let (layout, turn) = layout(lengths, angle);
                let marks = motif.within(
                    rings,
                    turn.matrix2 * Matrix2::from_diagonal(size.into()),
                    turn.matrix2 * steps,
                    &layout,
                    self.meter,
                )?;
                marks.map(Paint::Marks).unwrap_or_else(|| {
                    too_fine(self);
                    Paint::Tint(0.5)
                })
            }
            Fill::Image { ref picture, size, is_mirrored, angle } => {
                let Some(picture) = picture else { return Ok(Paint::Tint(0.0)) };
                let (layout, turn) = layout(filling.lengths(), angle);
                let frame = layout.frame * turn * Affine2::from_scale(size.into());
                match self.image(picture, Retouch::None)? {
                    Ok(image) => Paint::Image(frame, Texture { image, is_mirrored, has_cutouts: true }),
                    Err(cause) => {
                        self.warn(|| format!("the fill stays empty: {cause}"));
                        Paint::Tint(0.0)
                    }
                }
            }
        })
    }
}
