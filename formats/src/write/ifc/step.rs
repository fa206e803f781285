//! The STEP physical file (ISO 10303-21): numbered entities, and the spelling of their values.

use std::fmt::{self, Arguments, Display, Formatter, Write as _};
use std::io::{self, Write};

use transom_geometry::Vector;

/// The most characters that an `IfcLabel` or `IfcIdentifier` may have.
pub(super) const MAX_LABEL: usize = 255;

/// buildingSMART asks for the company, the application and its version.
const SYSTEM: &str = concat!("Transom - Transom - ", env!("CARGO_PKG_VERSION"));

pub(super) struct Step<W> {
    out: W,
    count: u64,
}

/// Writes an entity, given as for `format!`, and returns its [`Id`].
macro_rules! entity {
    ($step:expr, $($format:tt)*) => { $step.add(format_args!($($format)*)) };
}
pub(super) use entity;

impl<W: Write> Step<W> {
    pub(super) fn begin(mut out: W, name: &str) -> io::Result<Self> {
        writeln!(out, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');")?;
        // A fixed date lets the same model give the same bytes.
        writeln!(out, "FILE_NAME({},'1970-01-01T00:00:00',(''),(''),'Transom','{SYSTEM}','');", label(name))?;
        writeln!(out, "FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;")?;
        Ok(Self { out, count: 0 })
    }

    pub(super) fn add(&mut self, entity: Arguments) -> io::Result<Id> {
        self.count += 1;
        writeln!(self.out, "#{}={entity};", self.count)?;
        Ok(Id(self.count))
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        writeln!(self.out, "ENDSEC;\nEND-ISO-10303-21;")
    }
}

#[derive(Clone, Copy)]
pub(super) struct Id(u64);

impl Display for Id {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}

pub(super) fn optional(value: Option<impl Display>) -> impl Display {
    fmt::from_fn(move |out| match &value {
        Some(value) => value.fmt(out),
        None => out.write_char('$'),
    })
}

pub(super) fn list(items: impl IntoIterator<Item: Display> + Clone) -> impl Display {
    fmt::from_fn(move |out| {
        out.write_char('(')?;
        for (index, item) in items.clone().into_iter().enumerate() {
            write!(out, "{}{item}", if index == 0 { "" } else { "," })?;
        }
        out.write_char(')')
    })
}

/// A finite number in the fewest digits that read back exactly. STEP demands the point.
pub(super) fn real(number: f64) -> impl Display {
    fmt::from_fn(move |out| {
        if number == 0.0 || (1e-5..1e15).contains(&number.abs()) {
            return write!(out, "{}{}", number + 0.0, if number.fract() == 0.0 { "." } else { "" });
        }
        let text = format!("{number:E}");
        out.write_str(&if text.contains('.') { text } else { text.replace('E', ".E") })
    })
}

pub(super) fn triple(vector: Vector) -> impl Display {
    fmt::from_fn(move |out| write!(out, "({},{},{})", real(vector.x), real(vector.y), real(vector.z)))
}

/// Any text, quoted, in printable ASCII.
pub(super) fn text(text: &str) -> impl Display {
    fmt::from_fn(move |out| {
        out.write_char('\'')?;
        for character in text.chars() {
            match character {
                '\'' | '\\' => write!(out, "{character}{character}"),
                ' '..='~' => out.write_char(character),
                '\0'..='\u{ffff}' => write!(out, r"\X2\{:04X}\X0\", u32::from(character)),
                _ => write!(out, r"\X4\{:08X}\X0\", u32::from(character)),
            }?;
        }
        out.write_char('\'')
    })
}

/// [`text`], cut to the length of a label.
pub(super) fn label(name: &str) -> impl Display {
    text(name.char_indices().nth(MAX_LABEL).map_or(name, |(end, _)| &name[..end]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_names_the_view_of_ifc_4_and_the_system() {
        let header = String::from_utf8(Step::begin(Vec::new(), "a").unwrap().out).unwrap();
        assert!(header.contains("[ReferenceView_V1.2]") && header.contains(",'Transom - Transom - "), "{header}");
    }

    #[test]
    fn every_real_has_a_point() {
        let reals = list([1.0, -0.0, 0.25, -1e-7, 1.5e22, 1e15].into_iter().map(real));
        assert_eq!(reals.to_string(), "(1.,0.,0.25,-1.E-7,1.5E22,1.E15)");
    }

    #[test]
    fn text_cannot_leave_its_quotes() {
        assert_eq!(text("');\\ö\n😀").to_string(), r"''');\\\X2\00F6\X0\\X2\000A\X0\\X4\0001F600\X0\'");
        assert_eq!(label(&"ö".repeat(300)).to_string().matches("00F6").count(), 255);
    }
}
