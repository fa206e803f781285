//! Sequences of statements, and the statements that hold no others.

use super::{Parsed, Parser};
use crate::builtins::{Builtin, Keyword, is_reserved};
use crate::lex::{Sign, TokenKind, Word};
use crate::syntax::{ArrayDeclaration, Block, Expr, ExprKind, Label, Statement, StatementKind};
use crate::{Code, Span};

impl Parser<'_> {
    /// Statements up to the end of the text, or to a keyword that closes an open block.
    pub(super) fn statements(&mut self) -> Block {
        let mut block = Vec::new();
        loop {
            while self.advance_if(matches!(self.peek(), TokenKind::LineEnd | TokenKind::Sign(Sign::Colon))) {}
            if !self.report.affords(self.span(), 0) {
                self.give_up();
            }
            let closer = self.closer();
            if self.peek() == TokenKind::EndOfText || closer.is_some_and(|closer| self.open_blocks.contains(&closer)) {
                return block;
            }
            if let Some(label) = self.label() {
                block.push(label);
                continue;
            }
            match self.statement() {
                Ok(statement) => {
                    if !self.at_separator() && (self.closer().is_none() || !self.at_statement_end()) {
                        let _ = self.expected::<()>("the end of the statement");
                        self.skip_statement();
                    }
                    block.push(statement);
                }
                Err(_) => self.skip_statement(),
            }
        }
    }

    fn label(&mut self) -> Option<Statement> {
        let label = match (self.peek(), self.ahead(1).kind) {
            (TokenKind::Integer(number), TokenKind::Sign(Sign::Colon)) => Label::Number(number as i64),
            (TokenKind::Text(text), TokenKind::Sign(Sign::Colon)) if !self.in_paragraph => Label::Text(text),
            _ => return None,
        };
        self.labels_seen += 1;
        Some(Statement { kind: StatementKind::Label(label), span: self.advance().span })
    }

    pub(super) fn at_assignment(&self) -> bool {
        matches!(self.peek(), TokenKind::Word(_))
            && matches!(self.ahead(1).kind, TokenKind::Sign(Sign::Equal | Sign::OpenBracket | Sign::Dot))
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        let start = self.span();
        let kind = match self.peek() {
            _ if self.in_paragraph && self.at_paragraph_text() => {
                StatementKind::Command(Builtin::ParagraphText, vec![self.expression()?])
            }
            _ if self.at_assignment() => self.assignment()?,
            TokenKind::Word(word) => match self.words[word].keyword {
                Some(keyword @ (Keyword::If | Keyword::For | Keyword::While | Keyword::Do | Keyword::Repeat))
                    if self.closer().is_none() =>
                {
                    return self.nested(|parser| parser.compound(keyword));
                }
                Some(keyword) if keyword.is_structural() && keyword != Keyword::Parameters => {
                    self.keyword_statement(keyword)?
                }
                _ => self.word_statement(word)?,
            },
            TokenKind::Text(_) => self.call_without_keyword()?,
            _ => return self.expected("a statement"),
        };
        Ok(Statement { kind, span: self.since(start) })
    }

    fn at_paragraph_text(&self) -> bool {
        let TokenKind::Word(word) = self.peek() else { return true };
        let entry = &self.words[word];
        let mut rest = self.tokens[self.position..].iter().take_while(|token| !super::is_separator(token.kind));
        entry.keyword.is_none()
            && entry.builtin.is_none_or(Builtin::is_function)
            && !(self.at_assignment() && rest.any(|token| token.kind == TokenKind::Sign(Sign::Equal)))
    }

    fn assignment(&mut self) -> Parsed<StatementKind> {
        let place = self.place()?;
        self.expect(Sign::Equal, "`=`")?;
        let value = self.expression();
        self.note_variable(place.name, place.span);
        Ok(StatementKind::Assign(place, value?))
    }

    /// An old part may use as a variable what has since become a keyword.
    pub(super) fn note_variable(&mut self, word: Word, span: Span) {
        let (entry, name) = (&self.words[word], self.words.name(word));
        if !entry.is_assigned && (entry.keyword.is_some() || entry.builtin.is_some() || is_reserved(name)) {
            self.report.add(
                Code::KeywordAsVariable,
                span,
                format!("{name} is a keyword, which Archicad does not allow as a variable"),
            );
        }
        self.words.mark_assigned(word);
    }

    fn keyword_statement(&mut self, keyword: Keyword) -> Parsed<StatementKind> {
        let span = self.advance().span;
        Ok(match keyword {
            Keyword::Let => self.assignment()?,
            Keyword::Goto => StatementKind::Goto(self.expression()?),
            Keyword::Gosub => StatementKind::Gosub(self.expression()?),
            Keyword::Return => StatementKind::Return,
            Keyword::End | Keyword::Exit if self.at_statement_end() => StatementKind::End(Vec::new()),
            Keyword::End if self.keyword() == Some(Keyword::If) => {
                return self.fail(span.to(self.span()), "ENDIF is one word");
            }
            Keyword::End | Keyword::Exit => StatementKind::End(self.list(Self::expression)?),
            Keyword::Dim => StatementKind::Dim(self.list(Self::array_declaration)?),
            Keyword::Dict => StatementKind::Dict(self.list(Self::new_variable)?),
            Keyword::Call => self.macro_call()?,
            Keyword::Set => match self.keyword().and_then(|attribute| Builtin::named(attribute.name())) {
                Some(attribute) if attribute != Builtin::Parameters => self.command(attribute)?,
                _ => return self.expected("MATERIAL, BUILDING_MATERIAL, FILL, LINE_TYPE or STYLE"),
            },
            Keyword::Define | Keyword::Ref => {
                let TokenKind::Word(second) = self.peek() else { return self.expected("the kind of thing meant") };
                let name = format!("{} {}", keyword.name(), self.words.name(second));
                match Builtin::named(&name) {
                    Some(command) => self.command(command)?,
                    None => return self.unknown(name, false),
                }
            }
            _ => {
                let opener = match keyword {
                    Keyword::Else | Keyword::EndIf | Keyword::Then => "IF",
                    Keyword::Next | Keyword::To => "FOR",
                    Keyword::EndWhile => "WHILE … DO",
                    Keyword::While => "DO",
                    Keyword::Until => "REPEAT",
                    _ => return self.fail(span, format!("a statement cannot begin with {}", keyword.name())),
                };
                return self.fail(span, format!("this {} belongs to no {opener}", keyword.name()));
            }
        })
    }

    fn word_statement(&mut self, word: Word) -> Parsed<StatementKind> {
        match self.words[word].builtin {
            Some(command) if !command.is_function() => self.command(command),
            Some(function) if function.signature().has_outputs() => match self.function(function)? {
                ExprKind::Function(function, arguments) => Ok(StatementKind::Command(function, arguments)),
                _ => unreachable!("`function` parses a function"),
            },
            Some(function) => {
                self.fail(self.span(), format!("{} is a function, and its result must be used", function.name()))
            }
            None if self.words.name(word).ends_with('}') => self.unknown(self.words.name(word).to_owned(), false),
            None if self.words.name(word) == "ELSEIF" => self.fail(self.span(), "GDL has no ELSEIF; write ELSE IF"),
            None => self.call_without_keyword(),
        }
    }

    fn command(&mut self, command: Builtin) -> Parsed<StatementKind> {
        self.advance();
        if matches!(command, Builtin::Paragraph | Builtin::EndParagraph) {
            self.in_paragraph = command == Builtin::Paragraph;
        }
        Ok(StatementKind::Command(command, self.arguments(command)?))
    }

    fn call_without_keyword(&mut self) -> Parsed<StatementKind> {
        let span = self.span();
        let call = self.macro_call()?;
        if self.at_statement_end() {
            let name = self.report.text(span);
            self.report.add(
                Code::ImplicitCall,
                span,
                format!("{name} is not a command, so it is taken as a macro; write CALL before it"),
            );
        }
        Ok(call)
    }

    fn new_variable(&mut self) -> Parsed<(Word, Span)> {
        let (name, span) = self.word("a variable's name")?;
        self.note_variable(name, span);
        Ok((name, span))
    }

    fn array_declaration(&mut self) -> Parsed<ArrayDeclaration> {
        let (name, start) = self.new_variable()?;
        let mut sizes: Vec<Option<Expr>> = Vec::new();
        while sizes.is_empty() || self.at(Sign::OpenBracket) {
            self.expect(Sign::OpenBracket, "`[` after the array's name")?;
            sizes.push(if self.at(Sign::CloseBracket) { None } else { Some(self.expression()?) });
            self.expect(Sign::CloseBracket, "`]`")?;
        }
        if sizes.len() > 2 {
            return self.fail(self.since(start), "an array has one or two dimensions");
        }
        Ok(ArrayDeclaration { name, span: self.since(start), sizes })
    }
}
