//! An XML document that can be edited.

use quick_xml::Reader;
use quick_xml::escape::{escape, partial_escape, resolve_predefined_entity};
use quick_xml::events::{BytesStart, Event};

pub(super) type NodeId = usize;

/// Above the root element and the comments beside it.
pub(super) const DOCUMENT: NodeId = 0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Element,
    Text,
    Comment,
    Data,
    Entity,
}

#[derive(Clone)]
pub(super) struct Node {
    pub kind: Kind,
    /// The name of an element or an entity, or else the text.
    pub text: String,
    pub attributes: Vec<(String, String)>,
    pub parent: Option<NodeId>,
    /// The first and the last.
    pub children: [Option<NodeId>; 2],
    /// The one before and the one after.
    pub siblings: [Option<NodeId>; 2],
}

impl Node {
    pub fn new(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), attributes: Vec::new(), parent: None, children: [None; 2], siblings: [None; 2] }
    }

    pub fn bytes(&self) -> usize {
        let attributes = self.attributes.iter().map(|(name, value)| name.len() + value.len() + 2 * size_of::<String>());
        2 * size_of::<Self>() + self.text.len() + attributes.sum::<usize>()
    }
}

pub(super) struct Tree {
    pub nodes: Vec<Node>,
    /// As it was written.
    pub document_type: Option<String>,
}

impl Tree {
    pub fn new() -> Self {
        Self { nodes: vec![Node::new(Kind::Element, "")], document_type: None }
    }

    /// `None` if it is not well formed. Only the predefined entities are known, so nothing expands.
    pub fn parse(text: &str, keeps_entities: bool) -> Option<Self> {
        let (mut tree, mut reader, mut open) = (Self::new(), Reader::from_str(text), DOCUMENT);
        let element = |tag: &BytesStart| {
            let mut node = Node::new(Kind::Element, str::from_utf8(tag.name().0).ok()?);
            // The reader's own check for a repeated name compares each with all.
            let mut names = std::collections::HashSet::new();
            for attribute in tag.attributes().with_checks(false) {
                let attribute = attribute.ok().filter(|attribute| names.insert(attribute.key.0))?;
                let name = str::from_utf8(attribute.key.0).ok()?.to_owned();
                node.attributes.push((
                    name,
                    quick_xml::escape::unescape(str::from_utf8(&attribute.value).ok()?).ok()?.into_owned(),
                ));
            }
            Some(node)
        };
        loop {
            let node = match reader.read_event().ok()? {
                Event::Eof => break,
                Event::Start(tag) => {
                    open = tree.append(open, element(&tag)?);
                    continue;
                }
                Event::End(_) => {
                    open = tree.nodes[open].parent?;
                    continue;
                }
                Event::DocType(declaration) => {
                    tree.document_type = Some(declaration.decode().ok()?.into_owned());
                    continue;
                }
                Event::Decl(_) | Event::PI(_) => continue,
                Event::Empty(tag) => element(&tag)?,
                Event::Text(text) => Node::new(Kind::Text, text.decode().ok()?),
                Event::CData(data) => Node::new(Kind::Data, data.decode().ok()?),
                Event::Comment(comment) => Node::new(Kind::Comment, comment.decode().ok()?),
                Event::GeneralRef(reference) => match (reference.resolve_char_ref().ok()?, reference.decode().ok()?) {
                    (Some(character), _) => Node::new(Kind::Text, character),
                    (_, name) => match resolve_predefined_entity(&name).filter(|_| !keeps_entities) {
                        Some(meaning) => Node::new(Kind::Text, meaning),
                        None => Node::new(Kind::Entity, name),
                    },
                },
            };
            match tree.nodes[open].children[1].filter(|last| tree.nodes[*last].kind == Kind::Text) {
                _ if node.kind == Kind::Text && open == DOCUMENT => node.text.trim().is_empty().then_some(())?,
                Some(last) if node.kind == Kind::Text => tree.nodes[last].text += &node.text,
                _ => drop(tree.append(open, node)),
            }
        }
        let roots = tree.children(DOCUMENT).filter(|child| tree.nodes[*child].kind == Kind::Element).count();
        (open == DOCUMENT && roots == 1).then_some(tree)
    }

    pub fn root(&self) -> Option<NodeId> {
        self.children(DOCUMENT).find(|child| self.nodes[*child].kind == Kind::Element)
    }

    /// `first` and its siblings, backwards for the side 0 and forwards for 1.
    pub fn along(&self, first: Option<NodeId>, side: usize) -> impl Iterator<Item = NodeId> {
        std::iter::successors(first, move |node| self.nodes[*node].siblings[side])
    }

    pub fn children(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        self.along(self.nodes[parent].children[0], 1)
    }

    /// `node` and all above it.
    pub fn lineage(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |node| self.nodes[*node].parent)
    }

    /// With no links, wherever it came from.
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(Node { parent: None, children: [None; 2], siblings: [None; 2], ..node });
        self.nodes.len() - 1
    }

    pub fn append(&mut self, parent: NodeId, node: Node) -> NodeId {
        let node = self.add(node);
        self.link(node, parent, [self.nodes[parent].children[1], None]);
        node
    }

    pub fn link(&mut self, node: NodeId, parent: NodeId, siblings: [Option<NodeId>; 2]) {
        (self.nodes[node].parent, self.nodes[node].siblings) = (Some(parent), siblings);
        self.point(parent, siblings, [Some(node); 2]);
    }

    pub fn unlink(&mut self, node: NodeId) {
        let [before, after] = std::mem::take(&mut self.nodes[node].siblings);
        if let Some(parent) = self.nodes[node].parent.take() {
            self.point(parent, [before, after], [after, before]);
        }
    }

    /// Sets what the two sides of a gap see there.
    fn point(&mut self, parent: NodeId, siblings: [Option<NodeId>; 2], at: [Option<NodeId>; 2]) {
        for side in 0..2 {
            match siblings[side] {
                Some(sibling) => self.nodes[sibling].siblings[1 - side] = at[side],
                None => self.nodes[parent].children[side] = at[side],
            }
        }
    }

    pub fn written(&self) -> String {
        let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml.extend(self.document_type.iter().map(|declaration| format!("<!DOCTYPE {declaration}>\n")));
        let mut pending = Vec::from_iter(self.nodes[DOCUMENT].children[0].map(|first| (first, false)));
        while let Some((id, is_end)) = pending.pop() {
            let Node { kind, text, attributes, children, siblings, .. } = &self.nodes[id];
            if is_end {
                xml += &format!("</{text}>");
                continue;
            }
            pending.extend(siblings[1].map(|next| (next, false)));
            pending.extend(children[0].into_iter().flat_map(|first| [(id, true), (first, false)]));
            xml += &match kind {
                Kind::Text => partial_escape(text).replace('\r', "&#13;"),
                Kind::Comment => format!("<!--{text}-->"),
                Kind::Data => format!("<![CDATA[{}]]>", text.replace("]]>", "]]]]><![CDATA[>")),
                Kind::Entity => format!("&{text};"),
                Kind::Element => {
                    let kept =
                        |value| escape(value).replace('\n', "&#10;").replace('\t', "&#9;").replace('\r', "&#13;");
                    let attributes = attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", kept(value)));
                    let end = if children[0].is_some() { ">" } else { "/>" };
                    format!("<{text}{}{end}", attributes.collect::<String>())
                }
            };
        }
        xml + "\n"
    }
}
