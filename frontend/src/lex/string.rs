//! String literals.

use super::MAX_CHARACTERS;
use crate::report::Report;
use crate::{Code, Span};

fn closes(open: char, found: char) -> bool {
    found == open || matches!((open, found), ('“', '”') | ('‘', '’'))
}

/// The content of the literal at the start of `text`, unless it never closes, and its length in bytes.
pub(super) fn scan(text: &str, start: Span, report: &mut Report) -> (Option<String>, usize) {
    let span =
        |from: usize, to: usize| Span { start: start.start + from as u32, end: start.start + to as u32, ..start };
    let mut characters = text.char_indices().peekable();
    let open = characters.next().map_or('"', |(_, open)| open);
    let mut content = String::new();
    let mut end = text.len();
    while let Some((at, character)) = characters.next() {
        match character {
            _ if closes(open, character) => {
                let end = at + character.len_utf8();
                if content.chars().count() > MAX_CHARACTERS {
                    report.add(
                        Code::LongString,
                        span(0, end),
                        "Archicad allows no more than 255 characters in a string literal",
                    );
                }
                return (Some(content), end);
            }
            '\n' => {
                end = at;
                break;
            }
            '\\' => match characters.next_if(|(_, next)| matches!(next, '\\' | 'n' | 't' | '\n')) {
                Some((_, 'n')) => content.push('\n'),
                Some((_, 't')) => content.push('\t'),
                Some((_, '\n')) => {}
                Some(_) => content.push('\\'),
                None => {
                    report.add(
                        Code::UnknownEscape,
                        span(at, at + 1),
                        "unknown escape, so the backslash stays; `\\\\` writes one",
                    );
                    content.push('\\');
                }
            },
            _ => content.push(character),
        }
    }
    report.error(span(0, end), format!("this string has no closing {open}"));
    (None, end)
}
