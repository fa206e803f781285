//! Errors and warnings, as programs read them and as people do.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use transom_formats::{ReadError, WriteCause, WriteError};
use transom_frontend::{Code, Location};
use transom_limits::Exceeded;

/// Of a chain of macro calls, so many are shown.
const SHOWN_CALLERS: usize = 4;
/// Of a line, so many bytes are shown on either side of the underlined part, and so many of that.
const CONTEXT: usize = 240;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub(crate) fn of(severity: transom_frontend::Severity) -> Self {
        match severity {
            transom_frontend::Severity::Error => Self::Error,
            transom_frontend::Severity::Warning => Self::Warning,
        }
    }
}

/// What a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// A parameter, a global or another setting that the caller gave.
    Setting,
    /// A part, a library or a table that cannot be read.
    Input,
    /// A script's text, as compiling or checking finds it.
    Source,
    /// A script while it runs.
    Script,
    /// Time, memory or depth.
    Limit,
    Cancelled,
    /// A file that cannot be written.
    Output,
    /// A bug in Transom.
    Internal,
}

/// Something wrong with a script, a file or a run's settings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    found: transom_frontend::Diagnostic,
    kind: DiagnosticKind,
    /// For a fault in a file that is not a script.
    file: Option<(String, Option<usize>)>,
}

impl From<transom_frontend::Diagnostic> for Diagnostic {
    fn from(found: transom_frontend::Diagnostic) -> Self {
        let kind = match found.code {
            _ if found.is_limit && found.message.ends_with(&Exceeded::Cancelled.to_string()) => {
                DiagnosticKind::Cancelled
            }
            _ if found.is_limit => DiagnosticKind::Limit,
            Some(Code::Limit) => DiagnosticKind::Limit,
            None if found.message == transom_runtime::INTERNAL_ERROR => DiagnosticKind::Internal,
            None if found.location.is_some() => DiagnosticKind::Script,
            None => DiagnosticKind::Setting,
            Some(Code::Unreadable) => DiagnosticKind::Input,
            Some(_) => DiagnosticKind::Source,
        };
        Self(Box::new(Details { found, kind, file: None }))
    }
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        transom_frontend::Diagnostic::new(transom_frontend::Severity::Error, message, None).into()
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        transom_frontend::Diagnostic::new(transom_frontend::Severity::Warning, message, None).into()
    }

    pub(crate) fn in_file(mut self, file: &std::path::Path, line: Option<usize>) -> Self {
        self.0.file = Some((file.display().to_string(), line));
        if self.0.kind == DiagnosticKind::Setting { self.of_kind(DiagnosticKind::Input) } else { self }
    }

    pub(crate) fn of_kind(mut self, kind: DiagnosticKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    pub(crate) fn or_code(mut self, code: Code) -> Self {
        self.0.found.code.get_or_insert(code);
        self
    }

    pub(crate) fn exceeded(limit: Exceeded) -> Self {
        transom_frontend::Diagnostic::exceeded(limit).into()
    }

    pub(crate) fn unreadable(error: ReadError) -> Self {
        Self::error(error.cause.to_string())
            .in_file(&error.file, error.line.map(|line| line as usize))
            .or_code(Code::Unreadable)
    }

    pub(crate) fn unwritable(error: WriteError) -> Self {
        let kind = match error.cause {
            WriteCause::Limit(limit) => Self::exceeded(limit).kind(),
            _ => DiagnosticKind::Output,
        };
        Self::unwritten(&error.file, error.cause).of_kind(kind)
    }

    pub(crate) fn unwritten(file: &std::path::Path, error: impl Display) -> Self {
        Self::error(format!("cannot write the file: {error}")).in_file(file, None).of_kind(DiagnosticKind::Output)
    }

    pub fn severity(&self) -> Severity {
        Severity::of(self.0.found.severity)
    }

    /// The stable name of its kind, such as `unset-variable`. All that a check finds has one, and a fault of a run none.
    pub fn code(&self) -> Option<&'static str> {
        self.0.found.code.map(Code::name)
    }

    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    pub fn message(&self) -> &str {
        &self.0.found.message
    }

    pub fn file(&self) -> Option<&str> {
        let script = self.0.found.location.as_ref().map(|location| &location.source.file);
        script.or(self.0.file.as_ref().map(|(file, _)| file)).map(String::as_str)
    }

    /// Counts from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.found.location.as_ref().map(|location| location.line_and_column().0).or_else(|| self.0.file.as_ref()?.1)
    }

    /// Counts characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.found.location.as_ref().map(|location| location.line_and_column().1)
    }

    /// The message with the source line underlined, perhaps in a terminal's colours.
    pub fn render(&self, has_color: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let title = self.code().into_iter().fold(level.primary_title(self.message()), |title, code| title.id(code));
        let mut group = annotate_snippets::Group::with_title(title);
        if let Some(location) = &self.0.found.location {
            group = group.element(snippet(location));
        } else if let Some((file, line)) = &self.0.file {
            group = group.element(line.iter().fold(Origin::path(file), |origin, line| origin.line(*line)));
        }
        for caller in self.0.found.callers.iter().take(SHOWN_CALLERS) {
            let place = format!("called from {}:{}", caller.source.file, caller.line_and_column().0);
            group = group.element(Level::NOTE.message(place));
        }
        if has_color { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// The first line of what a location covers. A generated script may have one line of many megabytes.
fn snippet(Location { source, range }: &Location) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
    let text = &source.text;
    let line_start = text[..range.start].rfind('\n').map_or(0, |end| end + 1);
    let line_end = text[range.start..].find('\n').map_or(text.len(), |end| range.start + end);
    let within = |position: usize| text.floor_char_boundary(position.clamp(line_start, line_end));
    let marked: Range<usize> = range.start..within(range.end.min(range.start + CONTEXT));
    let shown = within(marked.start.saturating_sub(CONTEXT))..within(marked.end + CONTEXT);
    let line = source.lines_before + text[..line_start].bytes().filter(|byte| *byte == b'\n').count() + 1;
    let mark = AnnotationKind::Primary.span(marked.start - shown.start..marked.end - shown.start);
    Snippet::source(&text[shown]).line_start(line).path(&source.file).annotation(mark)
}

/// One line: `file:line:column: message`.
impl Display for Diagnostic {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        if let Some(file) = self.file() {
            write!(out, "{file}:")?;
            [self.line(), self.column()].into_iter().flatten().try_for_each(|number| write!(out, "{number}:"))?;
            write!(out, " ")?;
        }
        write!(out, "{}", self.message())
    }
}

impl std::error::Error for Diagnostic {}
