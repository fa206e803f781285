//! What a part says about itself besides its scripts and parameters.

use std::fmt::{self, Debug, Display, Formatter};

/// Identifies a part through changes of its name. The number is the 32 digits as they are written.
#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Guid(pub u128);

impl Guid {
    /// In either letter case, and with or without braces. All zeros stand for no part.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().trim_start_matches('{').trim_end_matches('}');
        text.split('-').map(str::len).eq([8, 4, 4, 4, 12]).then_some(())?;
        let mut digits = text.chars().filter(|digit| *digit != '-');
        Self::new(digits.try_fold(0, |number, digit| Some(number << 4 | u128::from(digit.to_digit(16)?)))?)
    }

    pub fn new(number: u128) -> Option<Self> {
        (number != 0).then_some(Self(number))
    }
}

impl Display for Guid {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let digits = format!("{:032X}", self.0);
        out.write_str(&[0..8, 8..12, 12..16, 16..20, 20..32].map(|group| &digits[group]).join("-"))
    }
}

impl Debug for Guid {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Display::fmt(self, out)
    }
}

/// The settings at the head of a parameter list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Header {
    /// The parameter script runs once after an edit, not until nothing changes.
    pub runs_parameter_script_once: bool,
    pub has_hierarchical_pages: bool,
    /// Without DRAWINDEX, what is drawn later lies on top, whatever its kind.
    #[serde(default)]
    pub draws_in_order: bool,
}

/// The tool that places a part. The discriminant is `GLOB_ELEM_TYPE`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PartKind {
    #[default]
    Object = 1,
    Lamp = 2,
    Window = 3,
    Door = 4,
}

impl PartKind {
    /// From a part's subtypes. Any opening in a wall that is not a door counts as a window.
    pub fn of(ancestry: &[Guid]) -> Self {
        const SUBTYPES: [(u128, PartKind); 4] = [
            (0x11E85B84_8DD1_491B_A2FE_337454A91545, PartKind::Door),
            (0x4ABD0A6E_634B_4931_B3AA_9BEE01F35CDF, PartKind::Window),
            (0xF6AE9687_2BC7_4D47_88C9_8F793E1DE2D6, PartKind::Window),
            (0x51A838E5_0F40_4F6D_A658_CF2845581749, PartKind::Lamp),
        ];
        SUBTYPES.into_iter().find(|(guid, _)| ancestry.contains(&Guid(*guid))).map_or(Self::Object, |(_, kind)| kind)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Object => "object",
            Self::Lamp => "lamp",
            Self::Window => "window",
            Self::Door => "door",
        }
    }
}

/// The hand-drawn plan symbol that `FRAGMENT2` shows.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Symbol {
    /// The element as a source format has it.
    Xml(String),
    /// In a .gsm file's own encoding, which is not public.
    Binary,
}
