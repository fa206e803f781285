//! A part's hand-drawn symbol in XML, as the commands that draw it. Its angles are in radians.

use std::path::Path;

use roxmltree::Node;
use transom_geometry::{Vector2, angle};
use transom_part::{Fragment, Value};

use super::xml::{XmlFile, descend, elements, from_hex, text, unquoted_text};
use super::{ReadCause, ReadError, sections};

type Read<T> = Result<T, ReadError>;
type Command = (&'static str, Vec<Value>);

/// No script can spell it, so it hides none of a script's own.
const OWN_NAME: &str = "\0fragment";

/// From back to front. `path` is for messages, and their lines count from the start of `xml`.
pub fn read_fragments(path: &Path, xml: &str) -> Read<Vec<Fragment>> {
    let file = XmlFile::parse(path, xml)?;
    let fonts = elements(file.root()).filter(|node| node.has_tag_name("Font")).collect::<Vec<_>>();
    let mut fragments = Vec::new();
    for node in elements(file.root()).filter(|node| !node.has_tag_name("Font")) {
        let element = Element { file: &file, node, fonts: &fonts };
        let mut fragment = Fragment { layer: element.number("Layer")? as i64, ..Fragment::default() };
        fragment.commands = match node.tag_name().name() {
            "Hotspot" => vec![command("HOTSPOT2", element.numbers(["CoordX", "CoordY"])?)],
            "Line" => element.stroked([command("LINE2", element.numbers(["BegX", "BegY", "EndX", "EndY"])?)])?,
            "Arc" => element.arc()?,
            "Spline" => element.spline()?,
            "Hatch" => element.hatch()?,
            "Text" => element.text()?,
            "RichText" => element.rich_text()?,
            "PixMap" => {
                let bytes = from_hex(&text(element.child("PixBin")?.node));
                let bytes = bytes.ok_or_else(|| element.fault("its picture is not hexadecimal text".into()))?;
                fragment.picture = Some(sections::stored_picture(path, fragments.len() as u32, &bytes).1);
                element.picture()?
            }
            _ => return Err(element.fault("no drawing has such an element".into())),
        };
        fragments.push((element.number("DrawIndex").unwrap_or(0.0), fragment));
    }
    fragments.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(fragments.into_iter().map(|(_, fragment)| fragment).collect())
}

fn command(name: &'static str, numbers: impl IntoIterator<Item = f64>) -> Command {
    (name, numbers.into_iter().map(Value::Number).collect())
}

fn named(command_name: &'static str, name: &str, numbers: impl IntoIterator<Item = f64>) -> Command {
    (command_name, std::iter::once(name.into()).chain(numbers.into_iter().map(Value::Number)).collect())
}

#[derive(Clone, Copy)]
struct Element<'a, 'text> {
    file: &'a XmlFile<'text>,
    node: Node<'a, 'text>,
    fonts: &'a [Node<'a, 'text>],
}

impl Element<'_, '_> {
    fn fault(&self, fault: String) -> ReadError {
        self.file.error(self.node, ReadCause::Xml(format!("<{}>: {fault}", self.node.tag_name().name())))
    }

    fn child(&self, name: &str) -> Read<Self> {
        let node = descend(self.node, &[name]).ok_or_else(|| self.fault(format!("it has no <{name}>")))?;
        Ok(Self { node, ..*self })
    }

    /// The children of a child, which may be missing.
    fn list(&self, name: &str) -> impl Iterator<Item = Self> {
        descend(self.node, &[name]).into_iter().flat_map(elements).map(|node| Self { node, ..*self })
    }

    fn number(&self, name: &str) -> Read<f64> {
        let child = self.child(name)?;
        let number = text(child.node).trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| child.fault("it holds no number".into()))
    }

    fn number_or(&self, name: &str, default: f64) -> Read<f64> {
        if self.child(name).is_ok() { self.number(name) } else { Ok(default) }
    }

    fn numbers<const N: usize>(&self, names: [&str; N]) -> Read<[f64; N]> {
        let mut numbers = [0.0; N];
        numbers.iter_mut().zip(names).try_for_each(|(number, name)| self.number(name).map(|found| *number = found))?;
        Ok(numbers)
    }

    fn degrees(&self, name: &str) -> Read<f64> {
        self.number_or(name, 0.0).map(f64::to_degrees)
    }

    fn flag(&self, name: &str) -> Option<bool> {
        let text = text(self.child(name).ok()?.node);
        Some(["true", "yes", "1"].iter().any(|truth| text.trim().eq_ignore_ascii_case(truth)))
    }

    fn is(&self, name: &str) -> bool {
        self.flag(name) == Some(true)
    }

    fn stroked(&self, commands: impl IntoIterator<Item = Command>) -> Read<Vec<Command>> {
        let attributes =
            [command("PEN", [self.number("Pen")?]), command("LINE_TYPE", [self.number_or("Pattern", 1.0)?])];
        Ok(attributes.into_iter().chain(commands).collect())
    }

    fn arc(&self) -> Read<Vec<Command>> {
        let ([x, y, radius], turn) = (self.numbers(["origX", "origY", "Radius"])?, self.degrees("Ang")?);
        let squeeze = self.number_or("Ratio", 1.0).map(|ratio| if ratio > 0.0 { ratio.recip() } else { 1.0 })?;
        // The ends are stored as points too, which leaves no doubt about what the angles are measured from.
        let at = |names| -> Read<f64> {
            let own = angle::heading(-turn).rotate(Vector2::from(self.numbers(names)?) - Vector2::new(x, y));
            Ok(angle::atan2(own.y / squeeze, own.x))
        };
        let curve = match self.is("Whole") {
            true => command("CIRCLE2", [0.0, 0.0, radius]),
            false => {
                let (start, end) = (at(["BegX", "BegY"])?, at(["EndX", "EndY"])?);
                let [start, end] = if self.is("Reflected") { [end, start] } else { [start, end] };
                command("ARC2", [0.0, 0.0, radius, start, end])
            }
        };
        self.stroked([command("ADD2", [x, y]), command("ROT2", [turn]), command("MUL2", [1.0, squeeze]), curve])
    }

    fn spline(&self) -> Read<Vec<Command>> {
        let status = f64::from(self.is("Closed")) + 2.0 * f64::from(self.is("AutoSm"));
        let mut numbers = vec![self.list("SplinePoints").count() as f64, status];
        for point in self.list("SplinePoints") {
            let [x, y, before, after] = point.numbers(["X", "Y", "LenPrev", "LenNext"])?;
            numbers.extend([x, y, point.degrees("DirAng")?, before, after]);
        }
        self.stroked([command("SPLINE2A", numbers)])
    }

    fn hatch(&self) -> Read<Vec<Command>> {
        let mut rows = Vec::new();
        for contour in self.list("Polygons") {
            let corners = elements(contour.node).map(|node| Self { node, ..*self });
            let corners = corners.map(|own| Ok((Vector2::from(own.numbers(["X", "Y"])?), own.degrees("ArcAngle")?)));
            let corners = corners.collect::<Read<Vec<_>>>()?;
            let Some(&(first, _)) = corners.first() else { continue };
            rows.push([first.x, first.y, 1.0]);
            for (&(from, sweep), &(to, _)) in corners.iter().zip(corners.iter().skip(1).chain(corners.first())) {
                let tangent = angle::heading(-sweep / 2.0).rotate(to - from);
                rows.extend((sweep != 0.0).then_some([tangent.x, tangent.y, 800.0]));
                rows.push([to.x, to.y, if sweep == 0.0 { 1.0 } else { 1001.0 }]);
            }
            rows.push([first.x, first.y, -1.0]);
        }
        let [fill, fill_pen, back_pen, pen] = self.numbers(["FillPat", "FillPen", "FillBkgPen", "ContPen"])?;
        let (layout, has_contour) =
            (self.child("Transformation").unwrap_or(*self), pen > 0.0 && self.flag("ContVis") != Some(false));
        let is_local = !self.flag("Global").unwrap_or(layout.number_or("Type", 0.0)? == 0.0);
        let mut numbers =
            vec![rows.len() as f64, 6.0 + f64::from(has_contour), 0.0, 8.0 * f64::from(is_local), fill_pen, back_pen];
        let names = ["OffsetX", "OffsetY", "Matrix00", "Matrix10", "Matrix01", "Matrix11"];
        for (name, default) in names.into_iter().zip([0.0, 0.0, 1.0, 0.0, 0.0, 1.0]) {
            numbers.push(layout.number_or(name, default)?);
        }
        numbers.push(layout.number_or("InnerRadius", self.number_or("GradientInnerRadius", 0.0)?)?);
        Ok(vec![
            command("PEN", [pen.max(1.0)]),
            command("LINE_TYPE", [self.number_or("ContLType", 1.0)?]),
            command("FILL", [fill]),
            command("POLY2_B{5}", numbers.into_iter().chain(rows.into_flattened())),
        ])
    }

    fn font(&self) -> Read<Option<Self>> {
        let index = self.number("StyleInd")?;
        let mut fonts = self.fonts.iter().map(|node| Self { node: *node, ..*self });
        Ok(fonts.find(|font| font.number("StyleInd").is_ok_and(|own| own == index)))
    }

    /// Sets its style and pen, and adds its lines to the open paragraph.
    fn run(&self, pen: &str, lines: impl Iterator<Item = Self>) -> Read<[Command; 4]> {
        let font = self.font()?;
        let family = font.and_then(|font| font.child("FontName").ok()).map(|name| unquoted_text(name.node));
        let face = font.map_or(Ok(0.0), |font| font.number("Face"))?;
        let style = vec![OWN_NAME.into(), family.unwrap_or_default().into(), self.number("Size")?.into(), face.into()];
        let line = |line: Self| unquoted_text(line.node) + if line.node.has_tag_name("L_RET") { "\n" } else { "" };
        Ok([
            ("DEFINE STYLE{2}", style),
            named("STYLE", OWN_NAME, []),
            command("PEN", [self.number(pen)?]),
            named("PARAGRAPH text", &lines.map(line).collect::<String>(), []),
        ])
    }

    /// Places the paragraphs that have been defined under the first `count` names.
    fn block(&self, count: usize, [anchor, width_factor, spacing, is_fixed]: [f64; 4]) -> Read<[Command; 2]> {
        let width = if self.is("NonBreaking") { 0.0 } else { self.number_or("Width", 0.0)? };
        let mut block =
            named("TEXTBLOCK", OWN_NAME, [width, anchor, self.degrees("Ang")?, width_factor, spacing, is_fixed]);
        block.1.extend((0..count).map(|number| format!("{OWN_NAME}{number}").into()));
        let mut place = command("RICHTEXT2", self.numbers(["LocX", "LocY"])?);
        place.1.push(OWN_NAME.into());
        Ok([block, place])
    }

    fn text(&self) -> Read<Vec<Command>> {
        let of_font = |name| self.font()?.map_or(Ok(0.0), |font| font.number_or(name, 0.0));
        let mut commands =
            vec![named("PARAGRAPH", &format!("{OWN_NAME}0"), [of_font("Justification")? + 1.0, 0.0, 0.0, 0.0, 1.0])];
        commands.extend(self.run("Pen", self.list("TLines"))?);
        commands.push(command("ENDPARAGRAPH", []));
        commands.extend(self.block(1, [of_font("Centre")? + 1.0, 1.0, 1.0, 1.0])?);
        Ok(commands)
    }

    fn rich_text(&self) -> Read<Vec<Command>> {
        let mut commands = Vec::new();
        for (number, paragraph) in self.list("Content").enumerate() {
            let [alignment, first, left, right, spacing] =
                paragraph.numbers(["Alignment", "FirstLineIndent", "LeftIndent", "RightIndent", "LineSpacing"])?;
            let tabs = paragraph.list("Tabulators").map(|tab| tab.number("Position")).collect::<Read<Vec<_>>>()?;
            // A factor is stored with a minus, to tell it from a distance.
            let figures = [alignment + 1.0, first, left, right, if spacing < 0.0 { -spacing } else { 1.0 }];
            commands.push(named("PARAGRAPH", &format!("{OWN_NAME}{number}"), figures.into_iter().chain(tabs)));
            for style in paragraph.list("TextStyles") {
                let lines =
                    elements(style.node).filter(|node| node.has_tag_name("L")).map(|node| Self { node, ..*self });
                commands.extend(style.run("PenInd", lines)?);
            }
            commands.push(command("ENDPARAGRAPH", []));
        }
        let [anchor, width_factor, spacing] = self.numbers(["Anchor", "WidthFactor", "CharSpaceFactor"])?;
        let figures = [anchor + 1.0, width_factor, spacing, self.is("FixedHeight").into()];
        commands.extend(self.block(self.list("Content").count(), figures)?);
        Ok(commands)
    }

    fn picture(&self) -> Read<Vec<Command>> {
        let [left, bottom, right, top] = self.numbers(["DestXMin", "DestYMin", "DestXMax", "DestYMax"])?;
        let (start, width) = if self.is("Mirrored") { (right - left, left - right) } else { (0.0, right - left) };
        Ok(vec![
            command("ADD2", [left, bottom]),
            command("ROT2", [self.degrees("RotAngle")?]),
            command("ADD2", [start, 0.0]),
            command("PICTURE2{2}", [0.0, width, top - bottom, self.is("Transparent").into()]),
        ])
    }
}
