//! A part as one XML file, whose root is `Symbol`.

use std::path::Path;
use std::sync::Arc;

use roxmltree::Node;
use transom_part::{Guid, Part, Picture, Source, Symbol};

use super::folder::file_within;
use super::sections::{self, SCRIPTS};
use super::xml::{XmlFile, descend, elements, from_hex, text};
use super::{ReadCause, ReadError, Reader, parameters};

pub(super) fn read(reader: &Reader, path: &Path, xml: &str) -> Result<Part, ReadError> {
    let file = XmlFile::parse(path, xml)?;
    let root = file.root();
    if !root.has_tag_name("Symbol") {
        let fault = format!("its root is <{}>, and a part's is <Symbol>", root.tag_name().name());
        return Err(file.error(root, ReadCause::Unknown { format: "library part", fault }));
    }
    let section = |name| descend(root, &[name]);
    let script = |element: Node| {
        let lines_before = file.line(element.first_child().unwrap_or(element)) as usize - 1;
        Arc::new(Source { file: path.display().to_string(), text: text(element), lines_before })
    };
    let list = section("ParamSection").map(|section| parameters::read(&file, section)).transpose()?;
    let (parameters, header) = list.unwrap_or_default();
    let mut pictures = Vec::new();
    for (element, index) in elements(root).filter_map(|element| Some((element, sections::picture_index(element)?))) {
        pictures.extend(match element.attribute("path") {
            Some(relative) => beside(reader, path, relative).map(|found| (index, found)),
            None => {
                let damaged = || file.error(element, ReadCause::Xml("this picture is not hexadecimal text".into()));
                Some(sections::stored_picture(path, index, &from_hex(&text(element)).ok_or_else(damaged)?))
            }
        });
    }
    Ok(Part {
        parameters,
        header,
        pictures,
        scripts: SCRIPTS.iter().filter_map(|name| Some((name.kind, script(section(name.element)?)))).collect(),
        guid: root.attribute("MainGUID").or(root.attribute("UNID")).and_then(|guid| Guid::parse(guid.get(..36)?)),
        ancestry: section("Ancestry").map(sections::ancestry).unwrap_or_default(),
        called_macros: section("CalledMacros").map(sections::called_macros).unwrap_or_default(),
        symbol: section("Drawing").map(|drawing| Symbol::Xml(xml[drawing.range()].to_owned())),
        ..Part::default()
    })
}

/// The converter writes a picture's path from a root of its own, so any tail of that path may be the right one.
fn beside(reader: &Reader, part: &Path, relative: &str) -> Option<Picture> {
    let relative = relative.replace('\\', "/");
    let mut tails = std::iter::successors(Some(&*relative), |path| Some(path.split_once('/')?.1));
    let folders = || part.parent().into_iter().chain(reader.roots.iter().map(|root| &**root));
    tails.find_map(|tail| folders().find_map(|folder| file_within(folder, tail.as_ref()))).map(Picture::File)
}
