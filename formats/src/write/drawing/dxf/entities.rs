//! Lines, curves, text and pictures.

use std::f64::consts::TAU;

use transom_geometry::drawing::{
    Element, EllipticArc, Ink, LineStyle, Marks, Path, Picture, Role, Segment, Stroke, Text,
};
use transom_geometry::{Vector2, angle};

use super::tables::{Tables, layer_name};
use super::tags::{Handle, Tags, literal};

/// A TEXT holds 255 characters.
const LONGEST_TEXT: usize = 250;
/// In degrees, as DXF allows it.
const MOST_SLANT: f64 = 85.0;

/// Ties an IMAGE to its definition.
pub(super) struct Reactor {
    pub handle: Handle,
    pub entity: Handle,
    pub picture: usize,
}

pub(super) struct Entities<'e, 't> {
    pub tags: &'e mut Tags<'t>,
    pub tables: &'e Tables<'e>,
    pub owner: Handle,
    /// The definition of each.
    pub pictures: &'e [Handle],
    pub reactors: &'e mut Vec<Reactor>,
}

/// What every entity has. Its colour and width are its layer's.
pub(super) struct Look {
    pub layer: String,
    pub line_type: Option<String>,
}

impl Look {
    pub fn of(ink: &Ink, role: Role) -> Self {
        Self { layer: layer_name(ink, role), line_type: None }
    }
}

/// Each corner with the bulge of the segment that leaves it, if the path has only lines and arcs of circles.
pub(super) fn bulges(path: &Path) -> Option<Vec<(Vector2, f64)>> {
    let mut corners = Vec::with_capacity(path.segments.len() + 1);
    for (start, segment, _) in path.pieces() {
        match segment {
            Segment::Line => corners.push((start, 0.0)),
            Segment::Arc(arc) if arc.principal().is_circular() => {
                let corner = |(index, part): (usize, EllipticArc)| {
                    (if index == 0 { start } else { part.at(part.start) }, angle::tan(part.sweep / 4.0))
                };
                corners.extend(arc.principal().parts(180.0).enumerate().map(corner));
            }
            _ => return None,
        }
    }
    corners.extend((!path.is_closed()).then(|| (path.end(), 0.0)));
    Some(corners)
}

/// Of an ellipse's radii, in the range that DXF allows.
pub(super) fn ratio([major, minor]: [f64; 2]) -> f64 {
    (minor / major).clamp(1e-10, 1.0)
}

/// `%%` starts a code, and `%%%` is the sign itself.
fn text_value(text: &str) -> String {
    if text.contains("%%") { literal(text).replace('%', "%%%") } else { literal(text) }
}

impl<'t> Entities<'_, 't> {
    /// Up to its class, which the caller writes after any further common tags.
    pub fn begin(&mut self, kind: &str, look: &Look) -> &mut Tags<'t> {
        let handle = self.tags.handle();
        let tags = self.tags.object(kind, handle, self.owner).tag(100, "AcDbEntity").tag(8, &look.layer);
        tags.tags(look.line_type.iter().map(|name| (6, name)))
    }

    pub fn element(&mut self, element: &Element) {
        match element {
            Element::Stroke(Stroke { ink, style: LineStyle::Symbols(marks), role, .. }) => {
                self.marks(marks, &Look::of(ink, *role))
            }
            Element::Stroke(Stroke { path, ink, style, role }) => {
                let line_type = if let LineStyle::Dashed(lengths) = style {
                    Some(self.tables.line_type_name(lengths))
                } else {
                    None
                };
                self.path(path, &Look { line_type, ..Look::of(ink, *role) });
            }
            Element::Fill(fill) => self.fill(fill),
            Element::Text(text) => self.text(text),
            Element::Picture(picture) => self.picture(picture),
        }
    }

    pub fn marks(&mut self, marks: &Marks, look: &Look) {
        for rings in &marks.areas {
            self.solid(&rings.iter().map(|ring| Path::polygon(ring)).collect::<Vec<_>>(), look, None, 1.0);
        }
        marks.lines().for_each(|line| self.path(&Path::polyline(line.iter().copied()), look));
    }

    fn path(&mut self, path: &Path, look: &Look) {
        let is_spline = path.segments.iter().all(|(segment, _)| matches!(segment, Segment::Cubic(_)));
        match &path.segments[..] {
            [] => {}
            [(Segment::Line, end)] => {
                _ = self.begin("LINE", look).tag(100, "AcDbLine").xyz(10, path.start).xyz(11, *end)
            }
            [(Segment::Arc(arc), _)] => self.arc(arc.principal(), look),
            _ if is_spline => self.spline(path, look),
            _ if let Some(corners) = bulges(path) => {
                // 128 lets dashes run on round the corners.
                let tags = self.begin("LWPOLYLINE", look).tag(100, "AcDbPolyline").tag(90, corners.len());
                tags.tag(70, 128 + u8::from(path.is_closed()));
                for (corner, bulge) in corners {
                    tags.xy(10, corner).tags((bulge != 0.0).then(|| (42, format!("{bulge:?}"))));
                }
            }
            _ => path.pieces().for_each(|(start, segment, end)| {
                self.path(&Path { start, segments: vec![(segment.clone(), end)] }, look)
            }),
        }
    }

    fn arc(&mut self, arc: EllipticArc, look: &Look) {
        let ([major, minor], start) = (arc.radii(), arc.start.min(arc.start + arc.sweep));
        let [start, end] = [start, start + arc.sweep.abs()].map(|degrees| degrees.rem_euclid(360.0));
        if arc.is_circular() {
            let tags = self.begin(if arc.is_whole() { "CIRCLE" } else { "ARC" }, look).tag(100, "AcDbCircle");
            tags.xyz(10, arc.centre).real(40, major);
            if !arc.is_whole() {
                let tilt = angle::atan2(arc.axes.x_axis.y, arc.axes.x_axis.x);
                tags.tag(100, "AcDbArc").real(50, start + tilt).real(51, end + tilt);
            }
        } else {
            let [start, end] = if arc.is_whole() { [0.0, TAU] } else { [start, end].map(f64::to_radians) };
            let tags = self.begin("ELLIPSE", look).tag(100, "AcDbEllipse").xyz(10, arc.centre).xyz(11, arc.axes.x_axis);
            tags.real(40, ratio([major, minor])).real(41, start).real(42, end);
        }
    }

    /// Bézier curves are a B-spline whose inner knots each count three times.
    fn spline(&mut self, path: &Path, look: &Look) {
        let count = path.segments.len();
        let tags = self.begin("SPLINE", look).tag(100, "AcDbSpline").xy(210, Vector2::ZERO).real(230, 1.0);
        tags.tags([(70, 8), (71, 3), (72, 3 * count + 5), (73, 3 * count + 1), (74, 0)]);
        let knots = [0].into_iter().chain((0..=count).flat_map(|knot| [knot; 3])).chain([count]);
        knots.for_each(|knot| _ = tags.real(40, knot as f64));
        tags.xyz(10, path.start);
        for (segment, end) in &path.segments {
            if let Segment::Cubic(inner) = segment {
                tags.xyz(10, inner[0]).xyz(10, inner[1]).xyz(10, *end);
            }
        }
    }

    /// One TEXT for each span. Unlike an MTEXT, it reads no backslash or brace as formatting.
    fn text(&mut self, text: &'_ Text) {
        for span in &text.spans {
            let look = Look::of(&span.ink, Role::Generic);
            text.rules(span).for_each(|rule| self.solid(&[rule], &look, None, 1.0));
            for letters in span.letters.chunks(LONGEST_TEXT).filter(|_| !span.is_blank()) {
                let (frame, style) = (text.letter_frame(span, letters[0].2), self.tables.style_name(&span.typeface));
                let (ahead, width) = frame.matrix2.x_axis.normalize_and_length();
                let up = Vector2::new(ahead.x, -ahead.y).rotate(frame.matrix2.y_axis);
                let tags =
                    self.begin("TEXT", &look).tag(100, "AcDbText").xyz(10, frame.translation).real(40, up.y.abs());
                tags.tag(1, text_value(&letters.iter().map(|letter| letter.0).collect::<String>()));
                tags.real(50, angle::atan2(ahead.y, ahead.x))
                    .real(41, (width * text.spacing / up.y).abs().clamp(0.01, 100.0));
                tags.real(51, angle::atan2(up.x, up.y.abs()).clamp(-MOST_SLANT, MOST_SLANT))
                    .tag(7, style)
                    .tag(100, "AcDbText");
            }
        }
    }

    fn picture(&mut self, Picture { frame, image }: &Picture) {
        let (picture, size) = (
            self.tables.images.number(&std::sync::Arc::as_ptr(image)),
            Vector2::new(image.width.into(), image.height.into()),
        );
        let (handle, entity) = (self.tags.handle(), self.tags.handle());
        let tags = self.tags.object("IMAGE", entity, self.owner).tags([
            (100, "AcDbEntity"),
            (8, "0"),
            (100, "AcDbRasterImage"),
        ]);
        tags.tag(90, 0)
            .xyz(10, frame.translation)
            .xyz(11, frame.matrix2.x_axis / size.x)
            .xyz(12, frame.matrix2.y_axis / size.y);
        // 11 shows it, at any angle and with its transparency.
        tags.xy(13, size).tag(340, self.pictures[picture]).tags([(70, 11), (280, 0), (281, 50), (282, 50), (283, 0)]);
        tags.tag(360, handle).tag(71, 1).tag(91, 2).xy(14, Vector2::splat(-0.5)).xy(14, size - 0.5).tag(290, 0);
        self.reactors.push(Reactor { handle, entity, picture });
    }
}
