//! The layers, line types, text styles and pictures that entities refer to.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use transom_geometry::drawing::{Bounds, Element, Ink, LineStyle, Role};
use transom_geometry::{Image, Typeface, Vector2};

use super::tags::{Handle, Tags, literal};
use crate::fonts::BUILT_IN;
use crate::write::drawing::Sheet;

pub(super) const APPLICATION: &str = "TRANSOM";

/// The only widths that DXF has, in hundredths of a millimetre.
const WEIGHTS: [u8; 24] =
    [0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];

/// Distinct things, in the order in which they were met.
pub(super) struct Listed<K, T> {
    numbers: FxHashMap<K, usize>,
    pub list: Vec<T>,
}

impl<K: Hash + Eq, T> Listed<K, T> {
    fn new() -> Self {
        Self { numbers: FxHashMap::default(), list: Vec::new() }
    }

    fn add(&mut self, key: K, item: T) {
        self.numbers.entry(key).or_insert_with(|| {
            self.list.push(item);
            self.list.len() - 1
        });
    }

    pub fn number(&self, key: &K) -> usize {
        self.numbers[key]
    }
}

pub(super) struct Tables<'a> {
    layers: Listed<(u8, Role), (Ink, Role)>,
    dashes: Listed<Vec<u64>, &'a [f64]>,
    fonts: Listed<(&'a str, bool, bool), &'a Typeface>,
    pub images: Listed<*const Image, &'a Image>,
}

pub(super) fn layer_name(ink: &Ink, role: Role) -> String {
    format!("Pen {}{}", ink.pen, role.name().map(|name| format!(" {name}")).unwrap_or_default())
}

pub(super) fn true_color(transom_geometry::Color([red, green, blue]): transom_geometry::Color) -> u32 {
    u32::from_be_bytes([0, red, green, blue])
}

/// DXF tells a gap from a dash by its sign.
pub(super) fn signed(lengths: &[f64]) -> impl Iterator<Item = f64> {
    lengths.iter().zip([1.0, -1.0].into_iter().cycle()).map(|(length, sign)| length * sign)
}

fn bits(lengths: &[f64]) -> Vec<u64> {
    lengths.iter().copied().map(f64::to_bits).collect()
}

fn font_key(face: &Typeface) -> (&str, bool, bool) {
    (&face.family, face.is_bold, face.is_italic)
}

impl<'a> Tables<'a> {
    pub fn of(sheet: &'a Sheet) -> Self {
        let mut all =
            Self { layers: Listed::new(), dashes: Listed::new(), fonts: Listed::new(), images: Listed::new() };
        for element in sheet.elements() {
            let mut layer = |ink: Ink, role| all.layers.add((ink.pen, role), (ink, role));
            match element {
                Element::Stroke(stroke) => {
                    layer(stroke.ink, stroke.role);
                    if let LineStyle::Dashed(lengths) = &stroke.style {
                        all.dashes.add(bits(lengths), lengths);
                    }
                }
                Element::Fill(fill) => layer(fill.ink, fill.role),
                Element::Text(text) => text.spans.iter().for_each(|span| {
                    layer(span.ink, Role::Generic);
                    all.fonts.add(font_key(&span.typeface), &span.typeface);
                }),
                Element::Picture(picture) => all.images.add(&*picture.image, &picture.image),
            }
        }
        all
    }

    pub fn line_type_name(&self, lengths: &[f64]) -> String {
        format!("Dashes {}", self.dashes.number(&bits(lengths)) + 1)
    }

    pub fn style_name(&self, face: &'a Typeface) -> String {
        format!("Font {}", self.fonts.number(&font_key(face)) + 1)
    }

    pub fn write(&self, bounds: &Bounds, blocks: &[(String, Handle)], plot_style: Handle, tags: &mut Tags) {
        let mut table = Table::open(tags, "VPORT", "AcDbViewportTableRecord", 1);
        let view =
            table.record("*Active").xy(10, Vector2::ZERO).xy(11, Vector2::ONE).xy(12, bounds.min.midpoint(bounds.max));
        view.xy(16, Vector2::ZERO)
            .real(36, 1.0)
            .xyz(17, Vector2::ZERO)
            .real(40, 1.1 * bounds.size().max_element().max(1e-3));
        view.real(41, 1.0).tag(0, "ENDTAB");

        let mut table = Table::open(tags, "LTYPE", "AcDbLinetypeTableRecord", self.dashes.list.len() + 3);
        let fixed = ["ByBlock", "ByLayer", "Continuous"].map(|name| (name.to_owned(), &[][..]));
        for (name, lengths) in
            fixed.into_iter().chain(self.dashes.list.iter().map(|own| (self.line_type_name(own), *own)))
        {
            let record =
                table.record(&name).tag(3, "").tag(72, 65).tag(73, lengths.len()).real(40, lengths.iter().sum());
            signed(lengths).for_each(|length| _ = record.real(49, length).tag(74, 0));
        }
        tags.tag(0, "ENDTAB");

        let mut table = Table::open(tags, "LAYER", "AcDbLayerTableRecord", self.layers.list.len() + 1);
        table.record("0").tag(62, 7).tag(6, "Continuous").tag(370, -3).tag(390, plot_style);
        for (ink, role) in &self.layers.list {
            let miss = |weight: &&u8| (f64::from(**weight) - 100.0 * ink.width).abs().to_bits();
            let record =
                table.record(&layer_name(ink, *role)).tag(62, 7).tag(420, true_color(ink.color)).tag(6, "Continuous");
            record.tags(WEIGHTS.iter().min_by_key(miss).map(|weight| (370, weight))).tag(390, plot_style);
        }
        tags.tag(0, "ENDTAB");

        let mut table = Table::open(tags, "STYLE", "AcDbTextStyleTableRecord", self.fonts.list.len() + 1);
        let plain = |record: &mut Tags, file| {
            _ = record.real(40, 0.0).real(41, 1.0).real(50, 0.0).tag(71, 0).real(42, 1.0).tag(3, file).tag(4, "")
        };
        plain(table.record("Standard"), "txt");
        for face in &self.fonts.list {
            let family: String =
                if face.family.is_empty() { BUILT_IN } else { &face.family }.chars().take(super::CHUNK).collect();
            let record = table.record(&self.style_name(face));
            plain(record, "");
            record.tag(1001, "ACAD").tag(1000, literal(&family));
            record.tag(1071, u32::from(face.is_bold) << 25 | u32::from(face.is_italic) << 24 | 34);
        }
        tags.tag(0, "ENDTAB");

        for name in ["VIEW", "UCS"] {
            Table::open(tags, name, "", 0).tags.tag(0, "ENDTAB");
        }
        let mut table = Table::open(tags, "APPID", "AcDbRegAppTableRecord", 2);
        table.record("ACAD");
        table.record(APPLICATION).tag(0, "ENDTAB");

        let (owner, handle) = (Table::open(tags, "DIMSTYLE", "", 1).handle, tags.handle());
        tags.tag(100, "AcDbDimStyleTable").tag(0, "DIMSTYLE").tag(105, handle).tag(330, owner);
        tags.tags([
            (100, "AcDbSymbolTableRecord"),
            (100, "AcDbDimStyleTableRecord"),
            (2, "Standard"),
            (70, "0"),
            (0, "ENDTAB"),
        ]);

        let mut table = Table::open(tags, "BLOCK_RECORD", "AcDbBlockTableRecord", blocks.len());
        blocks.iter().for_each(|(name, handle)| _ = table.record_at(*handle, name).tag(280, 1).tag(281, 0));
        tags.tag(0, "ENDTAB");
    }
}

struct Table<'t, 'a> {
    tags: &'t mut Tags<'a>,
    name: &'static str,
    class: &'static str,
    handle: Handle,
}

impl<'t, 'a> Table<'t, 'a> {
    fn open(tags: &'t mut Tags<'a>, name: &'static str, class: &'static str, count: usize) -> Self {
        let handle = tags.handle();
        tags.tag(0, "TABLE")
            .tag(2, name)
            .tag(5, handle)
            .tag(330, 0)
            .tag(100, "AcDbSymbolTable")
            .tag(70, count.min(32_767));
        Self { tags, name, class, handle }
    }

    fn record(&mut self, name: &str) -> &mut Tags<'a> {
        let handle = self.tags.handle();
        self.record_at(handle, name)
    }

    fn record_at(&mut self, handle: Handle, name: &str) -> &mut Tags<'a> {
        let record = self.tags.object(self.name, handle, self.handle);
        record.tags([(100, "AcDbSymbolTableRecord"), (100, self.class), (2, name), (70, "0")])
    }
}
