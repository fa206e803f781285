//! Comments that turn warnings off: `! transom: allow CODE, …` and `! transom: allow-script CODE, …`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use transom_part::Source;

use crate::report::Report;
use crate::{Code, Span, lex};

const MARK: &str = "transom:";

/// What the comments of one source allow.
#[derive(Default)]
pub(crate) struct Allowances {
    everywhere: Vec<Code>,
    /// By code and the start of a line, that line's end.
    lines: BTreeMap<(usize, usize), usize>,
    /// What is wrong with the comments themselves.
    pub faults: Vec<(Range<usize>, String)>,
}

impl Allowances {
    pub fn of(text: &str) -> Self {
        let mut allowances = Self::default();
        // A comment on a line of its own waits for the next line of code.
        let (mut waiting, mut start) = (Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            let end = start + line.len();
            if let Some(directive) = directive(line) {
                allowances.read(directive, end - directive.len(), &mut waiting);
            }
            if !waiting.is_empty() && line.trim_start().starts_with(|first| first != '!') {
                allowances.lines.extend(waiting.drain(..).map(|code| ((code as usize, start), end)));
            }
            start = end;
        }
        allowances
    }

    fn read(&mut self, directive: &str, start: usize, for_line: &mut Vec<Code>) {
        let range = |word: &str| {
            let start = start + (word.as_ptr().addr() - directive.as_ptr().addr());
            start..start + word.len()
        };
        // A reason may follow another `!`.
        let list = directive.split('!').next().unwrap_or_default();
        let mut words = list.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty()).peekable();
        let codes = match (words.next(), words.peek()) {
            (Some("allow"), Some(_)) => for_line,
            (Some("allow-script"), Some(_)) => &mut self.everywhere,
            _ => {
                let message = "expected `allow` or `allow-script`, and the codes of warnings";
                return self.faults.push((range(list.trim()), message.into()));
            }
        };
        for word in words {
            match Code::allowable(word) {
                Ok(code) if codes.contains(&code) => {}
                Ok(code) => codes.push(code),
                Err(message) => self.faults.push((range(word), message)),
            }
        }
    }

    /// A comment on any line of the span counts.
    pub fn cover(&self, code: Code, span: Span) -> bool {
        let mut begun = self.lines.range((code as usize, 0)..=(code as usize, span.end as usize));
        self.everywhere.contains(&code) || begun.next_back().is_some_and(|(_, end)| *end > span.start as usize)
    }
}

/// The rest of the line after the mark, if its comment has one.
fn directive(line: &str) -> Option<&str> {
    line.find(MARK)?;
    // Only the lexer can tell a comment from a `!` in a string.
    let source = Arc::new(Source::new("", line));
    let tokens = lex::tokens(0, &mut lex::Words::default(), &mut Report::silent(source));
    let comment = line[tokens.last()?.span.end as usize..].split_once('!')?.1;
    let (before, after) = comment.split_once(MARK)?;
    before.trim_end().chars().next_back().is_none_or(|last| last == '!').then_some(after)
}
