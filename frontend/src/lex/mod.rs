//! Text to tokens. Comments and line continuations end here.

mod number;
mod string;
mod words;

use logos::{Lexer, Logos};

pub(crate) use words::{Word, Words};

use crate::ir::Literal;
use crate::report::Report;
use crate::{Code, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TokenKind {
    Word(Word),
    Integer(f64),
    Real(f64),
    Text(Literal),
    Sign(Sign),
    LineEnd,
    /// Already reported.
    Invalid,
    EndOfText,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
    Times,
    Slash,
    Power,
    Percent,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
    At,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Comma,
    Colon,
    Dot,
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\x0B\x0C\x{A0}\x{2000}-\x{200B}\x{202F}\x{3000}\x{FEFF}]+")]
#[logos(skip("!", comment))]
enum Raw {
    #[regex(r"[A-Za-z_~][A-Za-z0-9_~]*")]
    Word,
    #[regex(r"\{ *[0-9]+ *\}")]
    Version,
    #[regex(r"\.?[0-9]")]
    Number,
    #[regex(r#"["“”'`´‘’]"#)]
    Quote,
    #[token("\\")]
    Backslash,
    #[token("\n")]
    LineEnd,
    #[token("+", |_| Sign::Plus)]
    #[token("-", |_| Sign::Minus)]
    #[token("*", |_| Sign::Times)]
    #[token("/", |_| Sign::Slash)]
    #[token("^", |_| Sign::Power)]
    #[token("**", |_| Sign::Power)]
    #[token("%", |_| Sign::Percent)]
    #[token("=", |_| Sign::Equal)]
    #[token("<>", |_| Sign::Unequal)]
    #[token("#", |_| Sign::Unequal)]
    #[token("<", |_| Sign::Less)]
    #[token("<=", |_| Sign::AtMost)]
    #[token(">", |_| Sign::Greater)]
    #[token(">=", |_| Sign::AtLeast)]
    #[token("&", |_| Sign::And)]
    #[token("|", |_| Sign::Or)]
    #[token("@", |_| Sign::At)]
    #[token("(", |_| Sign::OpenParen)]
    #[token(")", |_| Sign::CloseParen)]
    #[token("[", |_| Sign::OpenBracket)]
    #[token("]", |_| Sign::CloseBracket)]
    #[token(",", |_| Sign::Comma)]
    #[token(":", |_| Sign::Colon)]
    #[token(".", |_| Sign::Dot)]
    Sign(Sign),
}

fn comment(lexer: &mut Lexer<Raw>) {
    lexer.bump(rest_of_line(lexer.remainder()).len());
}

fn rest_of_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

/// The longest identifier or string literal that Archicad accepts.
const MAX_CHARACTERS: usize = 255;

/// What a token comes to through all stages of compiling, as measured on long scripts of many kinds.
const BYTES_PER_TOKEN: usize = 256;
const BYTES_PER_DATUM: usize = 64;

/// The tokens of one source, ending in [`TokenKind::EndOfText`].
pub(crate) fn tokens(source: u8, words: &mut Words, report: &mut Report) -> Vec<Token> {
    let file = report.sources()[usize::from(source)].clone();
    let span = |start: usize, end: usize| Span { source, start: start as u32, end: end as u32 };
    let mut text = file.text.as_str();
    if u32::try_from(text.len()).is_err() {
        report.add(Code::Limit, span(0, 0), "a script cannot be larger than 4 GiB");
        text = "";
    }
    let mut lexer = Raw::lexer(text);
    let mut tokens: Vec<Token> = Vec::new();
    let mut continues = false;
    while let Some(raw) = lexer.next() {
        let start = lexer.span().start;
        let kind = match raw {
            Ok(Raw::LineEnd) if continues => continue,
            Ok(Raw::LineEnd) => TokenKind::LineEnd,
            Ok(Raw::Sign(sign)) => TokenKind::Sign(sign),
            Ok(Raw::Word) => {
                if lexer.slice().len() > MAX_CHARACTERS {
                    report.error(span(start, lexer.span().end), "a name cannot be longer than 255 characters");
                }
                TokenKind::Word(words.intern(lexer.slice()))
            }
            Ok(Raw::Version) => match tokens.last_mut() {
                Some(Token { kind: TokenKind::Word(word), span }) if !words.name(*word).ends_with('}') => {
                    *word = words.intern(&format!("{}{}", words.name(*word), lexer.slice().replace(' ', "")));
                    span.end = lexer.span().end as u32;
                    continue;
                }
                _ => {
                    report.error(span(start, lexer.span().end), "a version number belongs after a command's name");
                    TokenKind::Invalid
                }
            },
            Ok(Raw::Backslash) => {
                let rest = lexer.remainder().trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
                if rest.is_empty() || rest.starts_with(['!', '\n']) {
                    continues = true;
                    continue;
                }
                report.error(span(start, start + 1), "a `\\` continues a line only at its end");
                TokenKind::Invalid
            }
            Ok(Raw::Number) => {
                let (kind, length) = number::scan(&text[start..]);
                lexer.bump(length - lexer.slice().len());
                number::check(kind, span(start, start + length), report)
            }
            Ok(Raw::Quote) => {
                let (content, length) = string::scan(&text[start..], span(start, start), report);
                lexer.bump(length - lexer.slice().len());
                content.map_or(TokenKind::Invalid, |content| TokenKind::Text(words.literal(&content)))
            }
            Err(()) => {
                let character = text[start..].chars().next().unwrap_or_default();
                if tokens.last().is_none_or(|last| last.kind != TokenKind::Invalid) {
                    let message = format!("{character:?} cannot stand outside a string or comment");
                    report.error(span(start, start + character.len_utf8()), message);
                }
                TokenKind::Invalid
            }
        };
        let is_data = matches!(raw, Ok(Raw::Number | Raw::LineEnd | Raw::Sign(Sign::Comma)));
        if !report.affords(
            span(start, start),
            if is_data { BYTES_PER_DATUM } else { BYTES_PER_TOKEN + 3 * lexer.slice().len() },
        ) {
            tokens.clear();
            break;
        }
        continues = kind == TokenKind::Sign(Sign::Comma);
        tokens.push(Token { kind, span: span(start, lexer.span().end) });
    }
    let end = tokens.iter().rfind(|token| token.kind != TokenKind::LineEnd).map_or(0, |token| token.span.end as usize);
    tokens.push(Token { kind: TokenKind::EndOfText, span: span(end, end) });
    tokens
}
