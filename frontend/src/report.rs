//! Gathering the diagnostics of a compilation, and holding it to its limits.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use transom_limits::{Exceeded, Meter};
use transom_part::Source;

use crate::allowance::Allowances;
use crate::{Code, Diagnostic, Severity, Span};

/// Of each code. More would only bury the first, and a file with so many errors is not GDL at all.
const MAX_REPORTED: usize = 100;

/// Collects the diagnostics of one compilation, or of all those that check a part.
pub(crate) struct Report {
    sources: Vec<Arc<Source>>,
    found: Vec<(Span, Code, String)>,
    /// A master script has the same faults before every other.
    seen: FxHashSet<(Span, Code)>,
    counts: [usize; Code::EVERY.len()],
    errors: usize,
    allowed: Vec<Code>,
    /// For each source, read at its first warning.
    allowances: Vec<OnceCell<Allowances>>,
    meter: Option<Meter>,
    /// Once a limit is passed each stage stops, and what they then find is of no account.
    exceeded: Option<(Span, Exceeded)>,
}

impl Report {
    pub fn new(sources: Vec<Arc<Source>>, allowed: &[Code], meter: Option<&Meter>) -> Self {
        Self {
            allowances: sources.iter().map(|_| OnceCell::new()).collect(),
            sources,
            found: Vec::new(),
            seen: FxHashSet::default(),
            counts: [0; _],
            errors: 0,
            allowed: allowed.to_vec(),
            meter: meter.map(Meter::borrowed),
            exceeded: None,
        }
    }

    pub fn silent(source: Arc<Source>) -> Self {
        Self::new(vec![source], Code::EVERY, None)
    }

    pub fn sources(&self) -> &[Arc<Source>] {
        &self.sources
    }

    pub fn text(&self, span: Span) -> &str {
        &self.sources[usize::from(span.source)].text[span.start as usize..span.end as usize]
    }

    pub fn allowances(&self, source: u8) -> &Allowances {
        let source = usize::from(source);
        self.allowances[source].get_or_init(|| Allowances::of(&self.sources[source].text))
    }

    /// Whether there is time left, and so many more bytes for the work at `span`.
    #[inline]
    pub fn affords(&mut self, span: Span, bytes: usize) -> bool {
        let charge = |meter: &Meter| meter.check().and_then(|()| meter.reserve(bytes)).err();
        if let Some(limit) = self.meter.as_ref().filter(|_| self.exceeded.is_none()).and_then(charge) {
            (self.exceeded, self.errors) = (Some((span, limit)), self.errors + 1);
        }
        self.exceeded.is_none()
    }

    /// Forgets the memory of the units that are done with.
    pub fn renew(&mut self, meter: &Meter) {
        self.meter = Some(meter.borrowed());
    }

    /// A fault in the grammar.
    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.add(Code::Syntax, span, message);
    }

    pub fn add(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.add_with(code, span, || message.into());
    }

    /// For a message that is costly, as a suggestion is. It is worked out only if it will be shown.
    pub fn add_with(&mut self, code: Code, span: Span, message: impl FnOnce() -> String) {
        let is_error = code.severity() == Severity::Error;
        self.errors += usize::from(is_error);
        if !self.affords(span, 2 * size_of::<(Span, Code)>()) {
            return;
        }
        let is_allowed = self.allowed.contains(&code) || !is_error && self.allowances(span.source).cover(code, span);
        if !is_allowed && self.seen.insert((span, code)) {
            self.counts[code as usize] += 1;
            if self.counts[code as usize] <= MAX_REPORTED {
                self.found.push((span, code, message()));
            }
        }
    }

    /// How often an error has been reported, repeats included.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// The diagnostics in the order of the text.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if let Some((span, limit)) = self.exceeded {
            let message = format!("while compiling, {limit}");
            return vec![Diagnostic {
                is_limit: true,
                ..Diagnostic::coded(Code::Limit, message, span.locate(&self.sources))
            }];
        }
        // A word that is a misspelt command is no macro after all.
        self.found.retain(|(span, code, _)| {
            *code != Code::ImplicitCall || !self.seen.contains(&(*span, Code::UnknownCommand))
        });
        self.found.sort_by_key(|(span, ..)| *span);
        let located = |(span, code, text): (Span, _, _)| Diagnostic::coded(code, text, span.locate(&self.sources));
        let mut all: Vec<_> = self.found.into_iter().map(located).collect();
        for (code, count) in Code::EVERY.iter().zip(self.counts).filter(|(_, count)| *count > MAX_REPORTED) {
            let message = format!("{} more of this kind are not shown", count - MAX_REPORTED);
            all.push(Diagnostic::coded(*code, message, None));
        }
        all
    }
}
