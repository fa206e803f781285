//! The text styles, paragraphs and text blocks that scripts define.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use transom_geometry::{Paragraph, TextBlock, Vector2};

use super::Attributes;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Style {
    pub name: String,
    pub family: String,
    /// Of a capital: in millimetres, or in metres in a block that is not of fixed height.
    pub size: f64,
    /// 1 to 9, in reading order over the text's box.
    pub anchor: i64,
    pub face: i64,
}

impl Default for Style {
    fn default() -> Self {
        Self { name: String::new(), family: String::new(), size: 5.0, anchor: 1, face: 0 }
    }
}

/// The pen and the surface of a run of text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ink {
    pub pen: u8,
    pub material: i32,
}

pub(crate) struct Block {
    pub text: TextBlock<Ink>,
    pub anchor: i64,
    pub angle: f64,
    /// Metres to one of its units.
    pub unit: f64,
}

impl Block {
    /// Where its upper left corner is, from its anchor.
    pub fn corner(&self, size: Vector2) -> Vector2 {
        Vector2::new(-((self.anchor - 1) % 3) as f64, ((self.anchor - 1) / 3) as f64) / 2.0 * size
    }
}

/// A PARAGRAPH that has not yet met its ENDPARAGRAPH, and the attributes to go back to then.
pub(crate) struct OpenParagraph {
    pub name: String,
    pub paragraph: Paragraph<Ink>,
    pub attributes: Attributes,
}

#[derive(Default)]
pub(crate) struct Lettering {
    /// Index -1 is the first.
    styles: Vec<Style>,
    style_indices: FxHashMap<String, i32>,
    pub open: Option<OpenParagraph>,
    pub paragraphs: FxHashMap<String, Arc<Paragraph<Ink>>>,
    pub blocks: FxHashMap<String, Arc<Block>>,
}

impl Lettering {
    /// Says whether it is new. A later style of the same name hides the earlier one, whose index stays valid.
    pub fn define_style(&mut self, style: Style) -> bool {
        let is_new = self.style(self.style_index(&style.name)) != style;
        if is_new {
            self.style_indices.insert(style.name.clone(), !(self.styles.len() as i32));
            self.styles.push(style);
        }
        is_new
    }

    /// 0, the default style, for a name that is not defined.
    pub fn style_index(&self, name: &str) -> i32 {
        self.style_indices.get(name).copied().unwrap_or(0)
    }

    pub fn style(&self, index: i32) -> Style {
        usize::try_from(!index).ok().and_then(|position| self.styles.get(position)).cloned().unwrap_or_default()
    }
}
