//! The attributes and the stored elements of drawings.

use crate::{Picture, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub color: [u8; 3],
    /// In millimetres on paper.
    pub width: f64,
}

impl Pen {
    pub const USUAL_WIDTH: f64 = 0.18;
}

/// Lengths are in metres of the model.
#[derive(Clone, Debug, PartialEq)]
pub enum Fill {
    Empty,
    Solid,
    /// The foreground's share, from 0 to 1.
    Translucent(f64),
    /// The lines are stretched by `size` and then turned.
    Hatch {
        lines: Vec<HatchLine>,
        size: [f64; 2],
        angle: f64,
        is_on_paper: bool,
    },
    /// The symbol is stretched by `size` and repeated at `steps`, and the whole is turned.
    Symbol {
        symbol: SymbolCall,
        steps: [[f64; 2]; 2],
        size: [f64; 2],
        angle: f64,
    },
    Linear,
    Radial,
    Image {
        picture: Option<Picture>,
        size: [f64; 2],
        is_mirrored: [bool; 2],
        angle: f64,
    },
}

impl Fill {
    /// As the request `Class_of_fill` numbers it.
    pub fn class(&self) -> u8 {
        match self {
            Self::Empty | Self::Solid | Self::Hatch { .. } => 1,
            Self::Symbol { .. } => 2,
            Self::Translucent(_) => 3,
            Self::Linear => 4,
            Self::Radial => 5,
            Self::Image { .. } => 6,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct HatchLine {
    pub angle: f64,
    pub origin: [f64; 2],
    /// How far the next line is to the right, and how far ahead it starts.
    pub spacing: f64,
    pub shift: f64,
    /// Dashes and gaps in turn.
    pub dashes: Vec<f64>,
}

/// Lengths are in metres on paper.
#[derive(Clone, Debug, PartialEq)]
pub enum LineType {
    /// Dashes and gaps in turn. With no gap it is solid.
    Dashed(Vec<f64>),
    Symbol {
        symbol: SymbolCall,
        size: f64,
        gap: f64,
    },
}

/// A part whose drawing a pattern repeats.
#[derive(Clone, Debug, PartialEq)]
pub struct SymbolCall {
    pub name: String,
    pub parameters: Vec<(String, Value)>,
}

/// One element of a stored [`Symbol`](crate::Symbol), as the commands that draw it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fragment {
    /// What `FRAGMENT2` picks it by.
    pub layer: i64,
    /// Each by its name, with its arguments.
    pub commands: Vec<(&'static str, Vec<Value>)>,
    /// What its `PICTURE2{2}` shows.
    pub picture: Option<Picture>,
}
