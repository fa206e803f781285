//! A GDL library part as plain data: what the readers produce and the compiler and runtime consume.

mod attributes;
mod drafting;
mod identity;
mod value;

use std::borrow::Cow;
use std::sync::Arc;

pub use attributes::{Picture, Project, StoredPicture, Surface, Table, Texture, folded};
pub use drafting::{Fill, Fragment, HatchLine, LineType, Pen, SymbolCall};
pub use identity::{Guid, Header, PartKind, Symbol};
pub use value::Value;

/// A library part or a loose script, whatever format it was stored in.
///
/// Bundles store it by the names of its fields and variants, so those stay, and a new field needs a default.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Part {
    /// What `CALL` knows it by.
    pub name: String,
    /// A loose script has no parameter list: any variable may be preset. Its one script serves every kind of run.
    pub is_loose: bool,
    pub parameters: Vec<Parameter>,
    pub scripts: Vec<(ScriptKind, Arc<Source>)>,
    /// By index, of which 0 is the preview.
    pub pictures: Vec<(u32, Picture)>,
    pub header: Header,
    pub guid: Option<Guid>,
    /// Its subtypes, from the most general down to its parent.
    pub ancestry: Vec<Guid>,
    /// The name and identity of each macro that it called when it was saved.
    pub called_macros: Vec<(String, Guid)>,
    pub symbol: Option<Symbol>,
}

impl Part {
    /// A loose script, which is its own master script.
    pub fn loose(name: String, source: Source) -> Self {
        let scripts = vec![(ScriptKind::Master, Arc::new(source))];
        Self { name, is_loose: true, scripts, ..Self::default() }
    }

    /// Of its texts and pictures.
    pub fn heap_bytes(&self) -> usize {
        let stored =
            |(_, picture): &(u32, Picture)| if let Picture::Stored(own) = picture { own.file.len() } else { 0 };
        let symbol = if let Some(Symbol::Xml(text)) = &self.symbol { text.len() } else { 0 };
        symbol
            + self
                .scripts
                .iter()
                .map(|(_, source)| source.text.len())
                .chain(self.pictures.iter().map(stored))
                .sum::<usize>()
    }

    /// Those that it runs with before any edit.
    pub fn stored_parameters(&self) -> Cow<'_, [Parameter]> {
        match self.is_loose {
            true => ["A", "B", "ZZYZX"].map(|name| Parameter::preset(name, Value::Number(1.0))).to_vec().into(),
            false => self.parameters[..].into(),
        }
    }

    /// What it knew a macro by when it was saved.
    pub fn guid_of_macro(&self, name: &str) -> Option<Guid> {
        let is_it = |known: &str| known.eq_ignore_ascii_case(name) || !name.is_ascii() && folded(known) == folded(name);
        self.called_macros.iter().find(|(known, _)| is_it(known)).map(|(_, guid)| *guid)
    }

    pub fn script(&self, kind: ScriptKind) -> Option<&Arc<Source>> {
        self.scripts.iter().find(|(found, _)| *found == kind).map(|(_, source)| source)
    }
}

/// The text of one script: decoded, without a byte-order mark, and with `\n` for every line end.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Source {
    /// The path that diagnostics show.
    pub file: String,
    pub text: String,
    /// In that file, where a script is only a part of it.
    pub lines_before: usize,
}

impl Source {
    pub fn new(file: impl Into<String>, text: impl Into<String>) -> Self {
        Self { file: file.into(), text: text.into(), lines_before: 0 }
    }
}

/// The scripts that a part may have. The discriminant is `GLOB_SCRIPT_TYPE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum ScriptKind {
    Properties = 1,
    TwoD = 2,
    ThreeD = 3,
    Interface = 4,
    Parameters = 5,
    Master = 6,
    ForwardMigration = 7,
    BackwardMigration = 8,
}

/// One row of a part's parameter list.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Parameter {
    /// As declared. Names are compared without regard to case.
    pub name: String,
    pub kind: ParameterKind,
    pub description: String,
    /// The stored value. A title or separator holds the empty string.
    pub value: Value,
    pub is_child: bool,
    pub is_hidden: bool,
}

impl Parameter {
    pub fn new(name: impl Into<String>, kind: ParameterKind, value: Value) -> Self {
        Self { name: name.into(), kind, description: String::new(), value, is_child: false, is_hidden: false }
    }

    /// For a variable of a loose script, of the type that its value suggests.
    pub fn preset(name: &str, value: Value) -> Self {
        let mut first = &value;
        while let Value::Array(items) = first {
            first = items.first().unwrap_or(&Value::Number(0.0));
        }
        let kind = match first {
            Value::String(_) => ParameterKind::String,
            Value::Dictionary(_) => ParameterKind::Dictionary,
            _ => ParameterKind::RealNum,
        };
        Self::new(name, kind, value)
    }

    /// A title or a separator has none.
    pub fn has_value(&self) -> bool {
        !matches!(self.kind, ParameterKind::Title | ParameterKind::Separator)
    }
}

macro_rules! parameter_kinds {
    ($($kind:ident)*) => {
        /// A parameter's type, named as in the source formats.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum ParameterKind { $($kind),* }

        impl ParameterKind {
            pub fn name(self) -> &'static str {
                match self { $(Self::$kind => stringify!($kind)),* }
            }

            pub fn from_name(name: &str) -> Option<Self> {
                [$(Self::$kind),*].into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name))
            }
        }
    };
}

parameter_kinds! {
    Length Angle RealNum ColorRGB
    Integer Boolean PenColor LineType FillPattern Material BuildingMaterial Profile Intensity LightSwitch
    String Dictionary Title Separator
}

/// What a parameter, or each element of an array parameter, holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    Integer,
    Real,
    String,
    Dictionary,
}

impl ParameterKind {
    pub fn storage(self) -> Storage {
        match self {
            Self::Length | Self::Angle | Self::RealNum | Self::ColorRGB => Storage::Real,
            Self::String | Self::Title | Self::Separator => Storage::String,
            Self::Dictionary => Storage::Dictionary,
            _ => Storage::Integer,
        }
    }
}

impl Storage {
    /// Zero, or what is empty.
    pub fn blank(self) -> Value {
        match self {
            Self::Integer | Self::Real => Value::Number(0.0),
            Self::String => Value::String(String::new()),
            Self::Dictionary => Value::Dictionary(Vec::new()),
        }
    }
}
