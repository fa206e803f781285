//! A font's metrics and outlines, in units of the height of its capitals.

use std::borrow::Cow;

use ttf_parser::{Face, GlyphId, OutlineBuilder};

/// One face of a TrueType or OpenType file.
pub struct Font {
    file: Cow<'static, [u8]>,
    index: u32,
    /// From the font's units to capital heights.
    scale: f64,
    /// Above the baseline, below it, and between one line's descent and the next one's ascent.
    pub ascent: f64,
    pub descent: f64,
    pub leading: f64,
    /// What other programs call the size of a font.
    pub em: f64,
}

/// A font that has been parsed, which is worth doing once for many letters.
pub(crate) struct Typesetter<'a> {
    face: Face<'a>,
    scale: f64,
}

impl Font {
    /// `index` picks a face from a collection. `None` if the file is no font with outlines.
    pub fn new(file: Cow<'static, [u8]>, index: u32) -> Option<Self> {
        let face = Face::parse(&file, index).ok()?;
        let tables = face.tables();
        (tables.glyf.is_some() || tables.cff.is_some() || tables.cff2.is_some()).then_some(())?;
        let measured =
            face.glyph_index('I').and_then(|glyph| face.glyph_bounding_box(glyph)).map(|bounds| bounds.y_max);
        let capital = measured.or(face.capital_height()).filter(|height| *height > 0);
        let scale = capital.map_or(0.7 * f64::from(face.units_per_em()), f64::from).recip();
        let [ascent, descent, leading] =
            [face.ascender(), face.descender(), face.line_gap()].map(|units| f64::from(units).abs() * scale);
        let em = f64::from(face.units_per_em()) * scale;
        Some(Self { file, index, scale, ascent, descent, leading, em })
    }

    pub(crate) fn typesetter(&self) -> Typesetter<'_> {
        Typesetter { face: Face::parse(&self.file, self.index).expect("`new` has parsed it"), scale: self.scale }
    }
}

/// Each is read once.
impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Font {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Font").field("bytes", &self.file.len()).finish_non_exhaustive()
    }
}

impl Typesetter<'_> {
    /// `None` for a character that the font does not have.
    pub fn glyph(&self, character: char) -> Option<u16> {
        self.face.glyph_index(character).map(|glyph| glyph.0)
    }

    pub fn advance(&self, glyph: u16) -> f64 {
        f64::from(self.face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0)) * self.scale
    }

    /// Traces a glyph in the font's units, and returns the factor to capital heights.
    pub fn trace(&self, glyph: u16, pen: &mut dyn OutlineBuilder) -> f64 {
        self.face.outline_glyph(GlyphId(glyph), pen);
        self.scale
    }
}
