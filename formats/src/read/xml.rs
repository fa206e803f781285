//! XML documents, with faults that know their line.

use std::path::Path;

use roxmltree::{Document, Node};

use super::{ReadCause, ReadError};

/// The parser reserves memory for each `<` and `=` before it starts.
const MAX_MARKUP: usize = 4_000_000;
/// Of namespaces, and of one tag's attributes. The parser compares each with all.
const MAX_NAMES: usize = 256;

/// Those of the tag that `text` begins with, after its `<`.
fn attributes(text: &str) -> impl Iterator {
    let mut rest = text.trim_start_matches(|letter: char| !letter.is_ascii_whitespace() && letter != '>');
    std::iter::from_fn(move || {
        let (name, value) = rest.split_once('=')?;
        let value = value.trim_start();
        let quote = value.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        rest = value[1..].split_once(quote)?.1;
        (!name.trim().contains([' ', '\t', '\n', '>'])).then_some(name)
    })
}

pub(super) struct XmlFile<'a> {
    path: &'a Path,
    document: Document<'a>,
}

impl<'a> XmlFile<'a> {
    pub(super) fn parse(path: &'a Path, text: &'a str) -> Result<Self, ReadError> {
        let damaged = |fault: String| ReadError::new(path, ReadCause::Xml(fault));
        if text.bytes().filter(|byte| matches!(byte, b'<' | b'=')).count() > MAX_MARKUP {
            return Err(damaged(format!("it has more than {MAX_MARKUP} tags and attributes")));
        } else if text.matches("xmlns").nth(MAX_NAMES).is_some() {
            return Err(damaged(format!("it declares more than {MAX_NAMES} namespaces")));
        } else if text.split('<').any(|tag| tag.len() > MAX_NAMES && attributes(tag).nth(MAX_NAMES).is_some()) {
            return Err(damaged(format!("a tag has more than {MAX_NAMES} attributes")));
        }
        let document = Document::parse(text).map_err(|error| match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                damaged("the file ends before its last element does".into())
            }
            _ => damaged(error.to_string()).at_line(error.pos().row),
        })?;
        Ok(Self { path, document })
    }

    pub(super) fn root(&self) -> Node<'_, 'a> {
        self.document.root_element()
    }

    pub(super) fn error(&self, node: Node, cause: ReadCause) -> ReadError {
        ReadError::new(self.path, cause).at_line(self.line(node))
    }

    pub(super) fn line(&self, node: Node) -> u32 {
        self.document.text_pos_at(node.range().start).row
    }
}

pub(super) fn elements<'a, 'text>(parent: Node<'a, 'text>) -> impl Iterator<Item = Node<'a, 'text>> {
    parent.children().filter(Node::is_element)
}

/// The element reached through children of these names.
pub(super) fn descend<'a, 'text>(from: Node<'a, 'text>, names: &[&str]) -> Option<Node<'a, 'text>> {
    names.iter().try_fold(from, |parent, name| elements(parent).find(|child| child.has_tag_name(*name)))
}

/// An element's own text, which comments may interrupt.
pub(super) fn text(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// An element's text without the pair of quotes that Archicad wraps around every string.
pub(super) fn unquoted_text(element: Node) -> String {
    let text = text(element);
    let inside = |quote| text.trim().strip_prefix(quote)?.strip_suffix(quote);
    ['"', '\'', '`', '´'].into_iter().find_map(inside).unwrap_or(&text).to_owned()
}

pub(super) fn from_hex(text: &str) -> Option<Vec<u8>> {
    let mut digits = text.chars().filter(|digit| !digit.is_whitespace()).map(|digit| digit.to_digit(16));
    std::iter::from_fn(|| digits.next().map(|high| Some((high? << 4 | digits.next()??) as u8))).collect()
}
