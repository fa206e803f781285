//! Errors and warnings, and where they point.

use std::ops::Range;
use std::sync::Arc;

use transom_limits::Exceeded;
use transom_part::Source;

use crate::Code;

/// A range of bytes in one of a program's sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub source: u8,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(crate) fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }

    pub fn locate(self, sources: &[Arc<Source>]) -> Option<Location> {
        let source = sources.get(usize::from(self.source))?.clone();
        Some(Location { source, range: self.start as usize..self.end as usize })
    }
}

/// A span together with its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub range: Range<usize>,
    pub source: Arc<Source>,
}

impl Location {
    /// Both count from 1, the column in characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = &self.source.text[..self.range.start];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let line = self.source.lines_before + before.bytes().filter(|byte| *byte == b'\n').count() + 1;
        (line, before[line_start..].chars().count() + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Only a fault of a run has none.
    pub code: Option<Code>,
    /// The run has passed a limit, or was cancelled.
    pub is_limit: bool,
    pub message: String,
    pub location: Option<Location>,
    /// The macro calls that led here, innermost first.
    pub callers: Vec<Location>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>, location: Option<Location>) -> Self {
        Self { severity, code: None, is_limit: false, message: message.into(), location, callers: Vec::new() }
    }

    pub fn exceeded(limit: Exceeded) -> Self {
        Self { is_limit: true, ..Self::new(Severity::Error, limit.to_string(), None) }
    }

    pub fn coded(code: Code, message: impl Into<String>, location: Option<Location>) -> Self {
        Self { code: Some(code), ..Self::new(code.severity(), message, location) }
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.chars().take(256).flat_map(char::to_uppercase).collect();
    let tolerance = (name.chars().count() / 3).max(1);
    let close_in_length = |candidate: &&str| candidate.len().abs_diff(name.len()) <= 4 * tolerance;
    let distance = |candidate: &'a str| (strsim::osa_distance(&name, &candidate.to_uppercase()), candidate);
    let (distance, best) = candidates.into_iter().filter(close_in_length).map(distance).min()?;
    (distance <= tolerance).then_some(best)
}

/// The end of a message that suggests a name, between two `quote`s.
pub(crate) fn hint(meant: Option<&str>, quote: &str) -> String {
    meant.map(|meant| format!("; did you mean {quote}{meant}{quote}?")).unwrap_or_default()
}
