//! A project's attributes, from TOML.

use std::ops::{Range, RangeInclusive};
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use transom_part::{Fill, HatchLine, LineType, Pen, Picture, Project, Surface, Table, Texture};

use super::{ReadCause, ReadError, text};

const MAX_SIZE: u64 = 16 << 20;
const MILLIMETRE: f64 = 0.001;
const TYPES: [&str; 6] = ["matte", "metal", "plastic", "glass", "glowing", "constant"];
/// Each key with its place in [`Surface::figures`], and its greatest value.
const FIGURES: [(&str, usize, f64); 5] =
    [("ambient", 3, 1.0), ("diffuse", 4, 1.0), ("specular", 5, 1.0), ("transparency", 6, 1.0), ("shining", 7, 100.0)];

/// Where in the text, and what is wrong there.
type Parsed<T> = Result<T, (Range<usize>, String)>;

pub fn read_attributes(path: &Path) -> Result<Project, ReadError> {
    parse_attributes(path, &text::decode(path, &super::Entry::file(path).bytes(MAX_SIZE)?, None)?)
}

/// `path` is for messages, and pictures are looked for beside it.
pub fn parse_attributes(path: &Path, text: &str) -> Result<Project, ReadError> {
    let document = DeTable::parse(text).map_err(|error| (error.span().unwrap_or_default(), error.message().to_owned()));
    let project = document.and_then(|document| {
        Entry::read("the file", document.get_ref(), 0..0, |root| project(root, path.parent().unwrap_or(path)))
    });
    project.map_err(|(span, fault)| {
        let line = text.bytes().take(span.start).filter(|byte| *byte == b'\n').count() + 1;
        ReadError::new(path, ReadCause::Attributes(fault)).at_line(line as u32)
    })
}

fn project(root: &mut Entry, folder: &Path) -> Parsed<Project> {
    if root.table.is_empty() {
        return Err((0..0, "the file lists no attributes".into()));
    }
    let mut project = Project { is_complete: root.flag("complete")?, ..Project::default() };
    root.each("pen", |entry| {
        let index = entry.index(255, |index| project.pens.contains_key(&(index as u8)))?;
        let color = entry.required("color", Entry::color)?;
        let width = entry.number("width", 0.0..=100.0)?.unwrap_or(Pen::USUAL_WIDTH);
        project.pens.insert(index as u8, Pen { color: color.map(|part| (part * 255.0).round() as u8), width });
        Ok(())
    })?;
    project.fills = root.table("fill", |entry, _| fill(entry))?;
    project.line_types = root.table("line_type", |entry, _| {
        Ok(entry
            .lengths("dashes")?
            .map(|dashes| LineType::Dashed(dashes.iter().map(|length| length * MILLIMETRE).collect())))
    })?;
    project.profiles = root.table("profile", |_, _| Ok(()))?;
    project.textures = root.table("texture", |entry, _| texture(entry, folder))?;
    project.surfaces = root.table("surface", |entry, name| surface(entry, name, &project))?;
    project.building_materials = root.table("building_material", |entry, _| {
        entry.required("surface", |entry, key| entry.reference(key, &project.surfaces))
    })?;
    Ok(project)
}

fn fill(entry: &mut Entry) -> Parsed<Option<Fill>> {
    let (coverage, is_on_paper, mut lines) = (entry.number("coverage", 0.0..=1.0)?, entry.flag("paper")?, Vec::new());
    entry.each("hatch", |line| {
        let mut figure = |key| line.number(key, -1e6..=1e6).map(Option::unwrap_or_default);
        let (angle, origin, shift) = (figure("angle")?, [figure("x")?, figure("y")?], figure("shift")?);
        let spacing = line.required("spacing", |line, key| line.number(key, 1e-6..=1e6))?;
        lines.push(HatchLine { angle, origin, spacing, shift, dashes: line.lengths("dashes")?.unwrap_or_default() });
        Ok(())
    })?;
    let size = [if is_on_paper { MILLIMETRE } else { 1.0 }; 2];
    Ok(match coverage {
        None => (!lines.is_empty()).then_some(Fill::Hatch { lines, size, angle: 0.0, is_on_paper }),
        Some(_) if !lines.is_empty() => {
            return Err((entry.span.clone(), "a fill has `coverage` or `hatch`, not both".into()));
        }
        Some(0.0) => Some(Fill::Empty),
        Some(1.0) => Some(Fill::Solid),
        Some(share) => Some(Fill::Translucent(share)),
    })
}

fn texture(entry: &mut Entry, folder: &Path) -> Parsed<Texture> {
    let name = entry.required("picture", Entry::text)?;
    let beside = folder.join(&name);
    let picture = if beside.is_file() { Picture::File(beside) } else { Picture::Named(name) };
    let mut side = |key| entry.number(key, 1e-6..=1e6).map(|side| side.unwrap_or(1.0));
    let size = [side("width")?, side("height")?];
    let mut mask = 0;
    for (key, bit) in
        [("cutouts", Texture::CUTOUTS), ("mirror_x", Texture::MIRRORED[0]), ("mirror_y", Texture::MIRRORED[1])]
    {
        mask |= if entry.flag(key)? { bit } else { 0 };
    }
    Ok(Texture { picture: Some(picture), size, mask, angle: entry.number("angle", -360.0..=360.0)?.unwrap_or(0.0) })
}

fn surface(entry: &mut Entry, name: &str, project: &Project) -> Parsed<Surface> {
    let kind = entry.value("type", &format!("one of {}", TYPES.join(", ")), |value| {
        TYPES.iter().position(|kind| value.as_str().is_some_and(|text| text.eq_ignore_ascii_case(kind)))
    })?;
    let color = entry.required("color", Entry::color)?;
    let mut surface = Surface::predefined(name.to_owned(), kind.unwrap_or(0) as i64 + 2, color);
    for (key, field, greatest) in FIGURES {
        surface.figures[field] = entry.number(key, 0.0..=greatest)?.unwrap_or(surface.figures[field]);
    }
    for (key, field) in [("specular_color", 9), ("emission", 12)] {
        entry.color(key)?.inspect(|color| surface.figures[field..field + 3].copy_from_slice(color));
    }
    surface.figures[Surface::FILL] = entry.reference("fill", &project.fills)?.unwrap_or(0).into();
    surface.figures[Surface::TEXTURE] = entry.reference("texture", &project.textures)?.unwrap_or(0).into();
    Ok(surface)
}

fn number(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64),
        DeValue::Float(real) => real.as_str().parse().ok(),
        _ => None,
    }
}

fn index(value: &DeValue, greatest: i32) -> Option<i32> {
    number(value)
        .filter(|index| index.fract() == 0.0 && (1.0..=greatest.into()).contains(index))
        .map(|index| index as i32)
}

/// A TOML table that remembers which keys were asked for, so that the others can be refused.
struct Entry<'a> {
    kind: &'static str,
    table: &'a DeTable<'a>,
    span: Range<usize>,
    known: Vec<&'static str>,
}

impl<'a> Entry<'a> {
    fn read<T>(
        kind: &'static str,
        table: &'a DeTable<'a>,
        span: Range<usize>,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let mut entry = Self { kind, table, span, known: Vec::new() };
        let value = read(&mut entry)?;
        match table.keys().find(|key| !entry.known.contains(&key.get_ref().as_ref())) {
            Some(key) => Err((key.span(), format!("`{key}` is not a key of {kind}; use {}", entry.known.join(", ")))),
            None => Ok(value),
        }
    }

    fn value<T>(
        &mut self,
        key: &'static str,
        expected: &str,
        convert: impl FnOnce(&'a DeValue<'a>) -> Option<T>,
    ) -> Parsed<Option<T>> {
        self.known.push(key);
        let wrong = |value: &Spanned<DeValue>| {
            let given = value.get_ref().as_str().map(|text| format!(", not the string {text:?}")).unwrap_or_default();
            (value.span(), format!("`{key}` must be {expected}{given}"))
        };
        self.table.get(key).map(|value| convert(value.get_ref()).ok_or_else(|| wrong(value))).transpose()
    }

    fn required<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&mut Self, &'static str) -> Parsed<Option<T>>,
    ) -> Parsed<T> {
        read(self, key)?.ok_or_else(|| (self.span.clone(), format!("this {} has no `{key}`", self.kind)))
    }

    fn flag(&mut self, key: &'static str) -> Parsed<bool> {
        Ok(self.value(key, "true or false", DeValue::as_bool)?.unwrap_or(false))
    }

    fn text(&mut self, key: &'static str) -> Parsed<Option<String>> {
        let text = |value: &DeValue| value.as_str().filter(|text| !text.is_empty()).map(str::to_owned);
        self.value(key, "a string that is not empty", text)
    }

    fn number(&mut self, key: &'static str, range: RangeInclusive<f64>) -> Parsed<Option<f64>> {
        let expected = format!("a number from {} to {}", range.start(), range.end());
        self.value(key, &expected, |value| number(value).filter(|number| range.contains(number)))
    }

    fn lengths(&mut self, key: &'static str) -> Parsed<Option<Vec<f64>>> {
        let length = |item: &Spanned<DeValue>| number(item.get_ref()).filter(|length| (0.0..=1e6).contains(length));
        self.value(key, "a list of lengths", |value| value.as_array()?.iter().map(length).collect())
    }

    fn color(&mut self, key: &'static str) -> Parsed<Option<[f64; 3]>> {
        self.value(key, "\"#rrggbb\", or three numbers from 0 to 1", |value| match value {
            DeValue::String(text) => {
                let is_six = |digits: &&str| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
                let [_, parts @ ..] =
                    u32::from_str_radix(text.strip_prefix('#').filter(is_six)?, 16).ok()?.to_be_bytes();
                Some(parts.map(|part| f64::from(part) / 255.0))
            }
            _ => {
                let part = |part: &Spanned<DeValue>| number(part.get_ref()).filter(|part| (0.0..=1.0).contains(part));
                value.as_array()?.iter().map(part).collect::<Option<Vec<_>>>()?.try_into().ok()
            }
        })
    }

    fn index(&mut self, greatest: i32, is_taken: impl Fn(i32) -> bool) -> Parsed<i32> {
        let expected = format!("a whole number from 1 to {greatest} that no other {} has", self.kind);
        let free = |value: &DeValue| index(value, greatest).filter(|index| !is_taken(*index));
        self.required("index", |entry, key| entry.value(key, &expected, free))
    }

    fn reference<T>(&mut self, key: &'static str, table: &Table<T>) -> Parsed<Option<i32>> {
        self.value(key, &format!("the name or index of a {key} in this file"), |value| match value {
            DeValue::String(name) => table.index(name),
            _ => index(value, Project::MAX_INDEX).filter(|index| table.get(*index).is_some()),
        })
    }

    fn each(&mut self, kind: &'static str, mut read: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let expected = format!("a list of tables, each headed [[{kind}]]");
        let tables = |value: &'a DeValue<'a>| {
            let table = |item: &'a Spanned<DeValue<'a>>| Some((item.get_ref().as_table()?, item.span()));
            value.as_array()?.iter().map(table).collect::<Option<Vec<_>>>()
        };
        let tables = self.value(kind, &expected, tables)?.unwrap_or_default();
        tables.into_iter().try_for_each(|(table, span)| Self::read(kind, table, span, &mut read))
    }

    fn table<T>(&mut self, kind: &'static str, read: impl Fn(&mut Self, &str) -> Parsed<T>) -> Parsed<Table<T>> {
        let mut table = Table::default();
        self.each(kind, |entry| {
            let index = entry.index(Project::MAX_INDEX, |index| table.get(index).is_some())?;
            let name = entry.required("name", Entry::text)?;
            if table.index(&name).is_some() {
                return Err((entry.span.clone(), format!("another {kind} is already named {name:?}")));
            }
            table.insert(index, &name, read(entry, &name)?);
            Ok(())
        })?;
        Ok(table)
    }
}
