//! Tokens to syntax tree. After an error the parser resumes at the next statement.

mod arguments;
mod control;
mod expression;
mod statement;

use crate::builtins::Keyword;
use crate::lex::{Sign, Token, TokenKind, Word, Words};
use crate::report::Report;
use crate::syntax::Block;
use crate::{Code, Span};

/// An error that is already in the report.
struct Reported;

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    tokens: &'a [Token],
    position: usize,
    words: &'a mut Words,
    report: &'a mut Report,
    nesting: u32,
    max_nesting: u32,
    /// The keywords that would close the blocks now open, outermost first.
    open_blocks: Vec<Keyword>,
    in_paragraph: bool,
    labels_seen: usize,
    /// A limit was passed. What follows would be read out of context, so it is not read.
    has_given_up: bool,
}

pub(crate) fn script(tokens: &[Token], words: &mut Words, report: &mut Report, max_nesting: u32) -> Block {
    Parser {
        tokens,
        position: 0,
        words,
        report,
        nesting: 0,
        max_nesting,
        open_blocks: Vec::new(),
        in_paragraph: false,
        labels_seen: 0,
        has_given_up: false,
    }
    .statements()
}

impl Parser<'_> {
    fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> TokenKind {
        self.ahead(0).kind
    }

    fn span(&self) -> Span {
        self.ahead(0).span
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    fn advance(&mut self) -> Token {
        let token = self.ahead(0);
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        token
    }

    fn keyword_of(&self, kind: TokenKind) -> Option<Keyword> {
        if let TokenKind::Word(word) = kind { self.words[word].keyword } else { None }
    }

    fn keyword(&self) -> Option<Keyword> {
        self.keyword_of(self.peek())
    }

    fn at(&self, sign: Sign) -> bool {
        self.peek() == TokenKind::Sign(sign)
    }

    fn advance_if(&mut self, found: bool) -> bool {
        if found {
            self.advance();
        }
        found
    }

    fn eat(&mut self, sign: Sign) -> bool {
        self.advance_if(self.at(sign))
    }

    fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.advance_if(self.keyword() == Some(keyword))
    }

    fn expect(&mut self, sign: Sign, what: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { self.expected(what) }
    }

    fn word(&mut self, what: &str) -> Parsed<(Word, Span)> {
        match self.peek() {
            TokenKind::Word(word) => Ok((word, self.advance().span)),
            _ => self.expected(what),
        }
    }

    fn at_separator(&self) -> bool {
        is_separator(self.peek())
    }

    fn at_statement_end(&self) -> bool {
        self.at_separator() || self.keyword() == Some(Keyword::Else)
    }

    fn skip_statement(&mut self) {
        while !self.at_statement_end() {
            self.advance();
        }
    }

    fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Parsed<T> {
        if !self.has_given_up {
            self.report.error(span, message);
        }
        Err(Reported)
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let (found, span) = match self.peek() {
            TokenKind::Invalid => return Err(Reported),
            TokenKind::LineEnd => {
                let last = self.since(self.tokens[self.position.saturating_sub(1)].span);
                ("the end of the line".into(), Span { start: last.end, ..last })
            }
            TokenKind::EndOfText => ("the end of the script".into(), self.span()),
            TokenKind::Text(_) => ("a string".into(), self.span()),
            _ => (format!("`{}`", self.report.text(self.span())), self.span()),
        };
        self.fail(span, format!("expected {what}, found {found}"))
    }

    /// Parses something one level deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= self.max_nesting {
            let message = format!(
                "the nesting of expressions and blocks passes its limit of {} (--max-nesting raises it)",
                self.max_nesting
            );
            if !self.has_given_up {
                self.report.add(Code::Limit, self.span(), message);
            }
            self.give_up();
            return Err(Reported);
        }
        self.nesting += 1;
        let parsed = crate::descend(|| parse(self));
        self.nesting -= 1;
        parsed
    }

    fn give_up(&mut self) {
        (self.has_given_up, self.position) = (true, self.tokens.len() - 1);
    }
}

fn is_separator(kind: TokenKind) -> bool {
    matches!(kind, TokenKind::LineEnd | TokenKind::EndOfText | TokenKind::Sign(Sign::Colon))
}
