//! SVG 1.1. A user unit is a millimetre on paper, the model's origin is at (0, 0), and y points down.

use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rustc_hash::FxHashMap;
use transom_geometry::drawing::{
    Drawing, Element, Fill, Ink, LineStyle, Marks, Paint, Path, Role, Segment, Stroke, Text,
};
use transom_geometry::{Affine2, Color, Image, Texture, Vector2, angle};

use super::Sheet;
use crate::fonts::BUILT_IN;
use crate::write::texture::copies;

/// Around the drawing and its widest pen, in millimetres.
const MARGIN: f64 = 0.5;
/// A pen of no width is a hairline.
const THINNEST: f64 = 0.01;

/// To a nanometre on paper.
struct Length(f64);

impl Display for Length {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}", (self.0 * 1e6).round() / 1e6 + 0.0)
    }
}

fn point(point: Vector2) -> impl Display {
    fmt::from_fn(move |out| write!(out, "{} {}", Length(point.x), Length(point.y)))
}

fn color(Color([red, green, blue]): Color) -> impl Display {
    fmt::from_fn(move |out| write!(out, "#{red:02x}{green:02x}{blue:02x}"))
}

fn matrix(transform: Affine2) -> impl Display {
    let [a, b, c, d] = transform.matrix2.to_cols_array().map(|part| (part * 1e12).round() / 1e12 + 0.0);
    fmt::from_fn(move |out| write!(out, "matrix({a} {b} {c} {d} {})", point(transform.translation)))
}

fn class(role: Role) -> impl Display {
    fmt::from_fn(move |out| role.name().map_or(Ok(()), |name| write!(out, r#" class="{name}""#)))
}

/// For text and for the value of an attribute. What XML cannot hold becomes the replacement character.
fn escaped(characters: impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    for character in characters {
        match character {
            '<' | '>' | '&' | '"' | '\t' | '\n' | '\r' => _ = write!(text, "&#{};", u32::from(character)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => text.push(char::REPLACEMENT_CHARACTER),
            _ => text.push(character),
        }
    }
    text
}

struct Writer<'a, W> {
    out: W,
    sheet: &'a Sheet<'a>,
    to_paper: Affine2,
    paints: usize,
    images: FxHashMap<*const Image, usize>,
}

pub(super) fn write(sheet: &Sheet, out: impl Write) -> io::Result<()> {
    let to_paper = Affine2::from_scale(Vector2::new(1.0, -1.0) * sheet.millimetres());
    let mut writer = Writer { out, sheet, to_paper, paints: 0, images: FxHashMap::default() };
    let width = |element: &Element| if let Element::Stroke(stroke) = element { stroke.ink.width } else { 0.0 };
    let (bounds, margin) =
        (sheet.bounds().moved(&to_paper), MARGIN + sheet.elements().map(width).fold(0.0, f64::max) / 2.0);
    let size = bounds.size() + 2.0 * margin;
    writeln!(
        writer.out,
        concat!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" "#,
            r#"width="{}mm" height="{}mm" viewBox="{} {}" data-scale="{}" "#,
            r#"fill="none" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round">"#,
        ),
        Length(size.x),
        Length(size.y),
        point(bounds.min - margin),
        point(size),
        Length(1000.0 / sheet.millimetres()),
    )?;
    if sheet.is_plan {
        writer.plan()?;
    } else {
        sheet.symbols.iter().try_for_each(|symbol| writer.drawing(symbol))?;
    }
    writeln!(writer.out, "</svg>")
}

impl<W: Write> Writer<'_, W> {
    fn plan(&mut self) -> io::Result<()> {
        writeln!(self.out, "<defs>")?;
        for (number, symbol) in self.sheet.symbols.iter().enumerate() {
            writeln!(self.out, r#"<g id="symbol{number}">"#)?;
            self.drawing(symbol)?;
            writeln!(self.out, "</g>")?;
        }
        writeln!(self.out, "</defs>")?;
        for placed in &self.sheet.placements {
            let (transform, id) =
                (matrix(self.to_paper * placed.transform * self.to_paper.inverse()), escaped(placed.id.chars()));
            writeln!(
                self.out,
                r##"<use xlink:href="#symbol{}" transform="{transform}" data-id="{id}"/>"##,
                placed.symbol
            )?;
        }
        Ok(())
    }

    fn drawing(&mut self, drawing: &Drawing) -> io::Result<()> {
        drawing.elements.iter().try_for_each(|element| match element {
            Element::Stroke(stroke) => self.stroke(stroke),
            Element::Fill(fill) => self.fill(fill),
            Element::Text(text) => self.text(text),
            Element::Picture(picture) => {
                let number = self.image(&picture.image)?;
                self.show(number, &picture.image, self.to_paper * picture.frame)
            }
        })
    }

    fn path_data<'p>(&self, paths: &'p [Path]) -> impl Display + use<'p, W> {
        let (to_paper, size) = (self.to_paper, self.sheet.millimetres());
        let at = move |own: Vector2| point(to_paper.transform_point2(own));
        let one = move |out: &mut Formatter, path: &Path| {
            write!(out, "M{}", at(path.start))?;
            for (index, (segment, end)) in path.segments.iter().enumerate() {
                match segment {
                    Segment::Line if index + 1 == path.segments.len() && path.is_closed() => {}
                    Segment::Line => write!(out, "L{}", at(*end))?,
                    Segment::Cubic(inner) => write!(out, "C{} {} {}", at(inner[0]), at(inner[1]), at(*end))?,
                    // The ends of a longer arc would leave its centre in doubt.
                    Segment::Arc(arc) => arc.principal().parts(120.0).try_for_each(|part| {
                        let tilt = Length(-angle::atan2(part.axes.x_axis.y, part.axes.x_axis.x));
                        let radii = point(Vector2::from(part.radii()) * size);
                        write!(out, "A{radii} {tilt} 0 {} {}", u8::from(part.sweep < 0.0), at(part.end()))
                    })?,
                }
            }
            out.write_str(if path.is_closed() { "Z" } else { "" })
        };
        fmt::from_fn(move |out| paths.iter().try_for_each(|path| one(out, path)))
    }

    fn polylines<'p>(&mut self, lines: impl Iterator<Item = &'p [Vector2]>) -> io::Result<()> {
        let mut points = lines.flat_map(|line| line.iter().enumerate());
        points.try_for_each(|(index, own)| {
            write!(self.out, "{}{}", if index == 0 { 'M' } else { 'L' }, point(self.to_paper.transform_point2(*own)))
        })
    }

    fn pen(&mut self, ink: &Ink, role: Role) -> io::Result<()> {
        write!(
            self.out,
            r#" stroke="{}" stroke-width="{}"{}"#,
            color(ink.color),
            Length(ink.width.max(THINNEST)),
            class(role)
        )
    }

    fn marks(&mut self, marks: &Marks, ink: &Ink, role: Role) -> io::Result<()> {
        for rings in &marks.areas {
            write!(self.out, r#"<path fill="{}"{} d=""#, color(ink.color), class(role))?;
            self.polylines(rings.iter().map(Vec::as_slice))?;
            writeln!(self.out, r#""/>"#)?;
        }
        if marks.lines().next().is_some() {
            write!(self.out, r#"<path d=""#)?;
            self.polylines(marks.lines())?;
            write!(self.out, "\"")?;
            self.pen(ink, role)?;
            writeln!(self.out, "/>")?;
        }
        Ok(())
    }

    fn stroke(&mut self, Stroke { path, ink, style, role }: &Stroke) -> io::Result<()> {
        if let LineStyle::Symbols(marks) = style {
            return self.marks(marks, ink, *role);
        }
        match &path.segments[..] {
            [(Segment::Arc(arc), _)] if arc.is_whole() => {
                let (arc, centre) = (arc.principal(), self.to_paper.transform_point2(arc.centre));
                let ([x, y], [major, minor]) =
                    (centre.to_array().map(Length), arc.radii().map(|own| Length(own * self.sheet.millimetres())));
                let tilt = Length(-angle::atan2(arc.axes.x_axis.y, arc.axes.x_axis.x));
                match arc.is_circular() {
                    true => write!(self.out, r#"<circle cx="{x}" cy="{y}" r="{major}""#)?,
                    false => write!(
                        self.out,
                        r#"<ellipse cx="{x}" cy="{y}" rx="{major}" ry="{minor}" transform="rotate({tilt} {x} {y})""#
                    )?,
                }
            }
            _ => write!(self.out, r#"<path d="{}""#, self.path_data(std::slice::from_ref(path)))?,
        }
        self.pen(ink, *role)?;
        if let LineStyle::Dashed(lengths) = style {
            let lengths: Vec<_> =
                lengths.iter().map(|length| Length(length * self.sheet.millimetres()).to_string()).collect();
            write!(self.out, r#" stroke-dasharray="{}""#, lengths.join(" "))?;
        }
        writeln!(self.out, "/>")
    }

    fn area(&mut self, rings: &[Path], role: Role, paint: impl Display, share: f64) -> io::Result<()> {
        write!(self.out, r#"<path d="{}" fill="{paint}"{}"#, self.path_data(rings), class(role))?;
        if share < 1.0 {
            write!(self.out, r#" fill-opacity="{}""#, Length(share))?;
        }
        writeln!(self.out, "/>")
    }

    fn fill(&mut self, fill @ Fill { rings, paint, ink, background, role }: &Fill) -> io::Result<()> {
        let tint = self.sheet.tint_of(fill);
        if let Some(background) = background.filter(|_| tint != Some(1.0)) {
            self.area(rings, *role, color(background), 1.0)?;
        }
        let name = self.paints;
        let stops = |from: f64| {
            let stop = |offset, opacity| {
                format!(
                    r#"<stop offset="{}" stop-color="{}" stop-opacity="{opacity}"/>"#,
                    Length(offset),
                    color(ink.color)
                )
            };
            stop(from, 1) + &stop(1.0, 0)
        };
        let head = |frame: &Affine2| {
            format!(
                r#"id="paint{name}" gradientUnits="userSpaceOnUse" gradientTransform="{}""#,
                matrix(self.to_paper * *frame)
            )
        };
        match paint {
            Paint::Hatch(_, Some(marks)) | Paint::Marks(marks) => return self.marks(marks, ink, *role),
            Paint::Tint(_) | Paint::Hatch(_, None) => {
                return tint
                    .filter(|share| *share > 0.0)
                    .map_or(Ok(()), |share| self.area(rings, *role, color(ink.color), share));
            }
            Paint::Linear(frame) => {
                let head = head(frame);
                writeln!(
                    self.out,
                    r#"<linearGradient {head} x1="0" y1="0" x2="1" y2="0">{}</linearGradient>"#,
                    stops(0.0)
                )?;
            }
            Paint::Radial(frame, inner) => {
                let head = head(frame);
                writeln!(self.out, r#"<radialGradient {head} cx="0" cy="0" r="1">{}</radialGradient>"#, stops(*inner))?;
            }
            Paint::Image(frame, texture) => self.pattern(frame, texture)?,
        }
        self.paints += 1;
        self.area(rings, *role, format_args!("url(#paint{name})"), 1.0)
    }

    /// Its units are pixels, since a renderer may draw the tile at that size.
    fn pattern(&mut self, frame: &Affine2, texture: &Texture) -> io::Result<()> {
        let (number, [across, up]) = (self.image(&texture.image)?, copies(texture));
        let size = Vector2::new(texture.image.width.into(), texture.image.height.into());
        writeln!(
            self.out,
            r#"<pattern id="paint{}" patternUnits="userSpaceOnUse" width="{}" height="{}" patternTransform="{}">"#,
            self.paints,
            size.x * f64::from(across),
            size.y * f64::from(up),
            matrix(self.to_paper * *frame * Affine2::from_scale(size.recip())),
        )?;
        for copy in (0..up).flat_map(|y| (0..across).map(move |x| Vector2::new(x.into(), y.into()))) {
            let own = Affine2::from_translation(2.0 * copy * size) * Affine2::from_scale((1.0 - 2.0 * copy) * size);
            self.show(number, &texture.image, own)?;
        }
        writeln!(self.out, "</pattern>")
    }

    /// Each is embedded once.
    fn image(&mut self, image: &Image) -> io::Result<usize> {
        let count = self.images.len();
        let number = *self.images.entry(image).or_insert(count);
        if number == count {
            let (kind, data) = (if image.is_jpeg { "jpeg" } else { "png" }, STANDARD.encode(&image.file));
            let size = format_args!(r#"width="{}" height="{}""#, image.width, image.height);
            writeln!(
                self.out,
                r#"<defs><image id="image{number}" {size} xlink:href="data:image/{kind};base64,{data}"/></defs>"#
            )?;
        }
        Ok(number)
    }

    /// On the unit square of `frame`, whose y is the picture's up.
    fn show(&mut self, number: usize, image: &Image, frame: Affine2) -> io::Result<()> {
        let transform = matrix(frame * super::from_pixels(image));
        writeln!(self.out, r##"<use xlink:href="#image{number}" transform="{transform}"/>"##)
    }

    /// Each span is given its length, so that a reader with another font keeps the layout.
    fn text(&mut self, text: &Text) -> io::Result<()> {
        for span in &text.spans {
            text.rules(span).try_for_each(|rule| self.area(&[rule], Role::Generic, color(span.ink.color), 1.0))?;
            if span.is_blank() {
                continue;
            }
            let (face, frame) = (&span.typeface, self.to_paper * text.letter_frame(span, span.start()));
            let height = frame.matrix2.y_axis.length();
            // Within a CSS string, the quote, the backslash and line ends are written by their numbers.
            let in_string = |own: char| {
                if own == '\'' || own == '\\' || own.is_control() {
                    format!("\\{:06x}", u32::from(own))
                } else {
                    own.into()
                }
            };
            let family = [face.family.as_str(), BUILT_IN].into_iter().filter(|name| !name.is_empty());
            let family: String =
                family.map(|name| format!("'{}', ", name.chars().map(in_string).collect::<String>())).collect();
            writeln!(
                self.out,
                concat!(
                    r#"<text transform="{}" font-family="{}sans-serif" font-size="{}"{}{} fill="{}" fill-rule="nonzero" "#,
                    r#"textLength="{}" lengthAdjust="{}" xml:space="preserve">{}</text>"#,
                ),
                matrix(frame * Affine2::from_scale(Vector2::new(1.0, -1.0) / height)),
                escaped(family.chars()),
                Length(height * face.font.em),
                if face.is_bold { r#" font-weight="bold""# } else { "" },
                if face.is_italic { r#" font-style="italic""# } else { "" },
                color(span.ink.color),
                Length(((span.end - span.start()) / span.scale.x * height).abs()),
                if text.spacing == 1.0 { "spacingAndGlyphs" } else { "spacing" },
                escaped(span.characters()),
            )?;
        }
        Ok(())
    }
}
