//! The pairs of a group code and a value that a DXF file consists of.

use std::fmt::Display;
use std::io::{self, Write};

use transom_geometry::Vector2;

/// What objects refer to each other by. 0 is none.
#[derive(Clone, Copy, Default)]
pub(super) struct Handle(pub u64);

impl Display for Handle {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:X}", self.0)
    }
}

/// It keeps its first fault for the end, so that tags can be chained.
pub(super) struct Tags<'a> {
    out: &'a mut dyn Write,
    outcome: io::Result<()>,
    last: u64,
}

/// A string in which nothing is read as a code: `^` starts a control character, and `\U+` and `\M+` one by its number.
pub(super) fn literal(text: &str) -> String {
    let mut written = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        match character {
            '^' => written.push_str("^ "),
            '\\' if matches!(text.as_bytes()[at + 1..], [b'U' | b'M' | b'u' | b'm', b'+', ..]) => {
                written.push_str("\\U+005C")
            }
            '\0'..' ' => written.extend(['^', char::from(character as u8 + 64)]),
            '\u{85}' | '\u{2028}' | '\u{2029}' => written.push(' '),
            _ => written.push(character),
        }
    }
    written
}

impl<'a> Tags<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, outcome: Ok(()), last: 0 }
    }

    pub fn finish(self) -> io::Result<()> {
        self.outcome
    }

    pub fn handle(&mut self) -> Handle {
        self.last += 1;
        Handle(self.last)
    }

    pub fn tag(&mut self, code: u16, value: impl Display) -> &mut Self {
        if self.outcome.is_ok() {
            self.outcome = writeln!(self.out, "{code:>3}\n{value}");
        }
        self
    }

    pub fn tags<T: Display>(&mut self, pairs: impl IntoIterator<Item = (u16, T)>) -> &mut Self {
        pairs.into_iter().fold(self, |tags, (code, value)| tags.tag(code, value))
    }

    pub fn real(&mut self, code: u16, value: f64) -> &mut Self {
        self.tag(code, format_args!("{:?}", value + 0.0))
    }

    pub fn xy(&mut self, code: u16, point: Vector2) -> &mut Self {
        self.real(code, point.x).real(code + 10, point.y)
    }

    pub fn xyz(&mut self, code: u16, point: Vector2) -> &mut Self {
        self.xy(code, point).real(code + 20, 0.0)
    }

    pub fn object(&mut self, kind: &str, handle: Handle, owner: Handle) -> &mut Self {
        self.tag(0, kind).tag(5, handle).tag(330, owner)
    }

    pub fn section(&mut self, name: &str, contents: impl FnOnce(&mut Self)) {
        contents(self.tag(0, "SECTION").tag(2, name));
        self.tag(0, "ENDSEC");
    }
}
