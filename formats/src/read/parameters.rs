//! The `ParamSection` element, which HSF folders and single-file XML parts share.

use roxmltree::Node;
use transom_part::{Header, Parameter, ParameterKind, Storage, Value};

use super::xml::{XmlFile, descend, elements, text, unquoted_text};
use super::{ReadCause, ReadError};

pub(super) const MAX_DICTIONARY_DEPTH: usize = 64;

/// How many array elements one list may declare without giving them. It keeps memory in proportion to the file.
const MAX_OMITTED_ELEMENTS: usize = 100_000;

pub(super) fn read(file: &XmlFile, section: Node) -> Result<(Vec<Parameter>, Header), ReadError> {
    let list = descend(section, &["Parameters"])
        .ok_or_else(|| file.error(section, ReadCause::Xml("there is no <Parameters> element".into())))?;
    let mut reader = Reader { file, name: "", omissions_left: MAX_OMITTED_ELEMENTS };
    let has = |bit| descend(section, &["ParamSectHeader", "StatBits", bit]).is_some();
    let header = Header {
        runs_parameter_script_once: has("STBit_OneRunVLScript"),
        has_hierarchical_pages: has("STBit_UIUseHierarchicalPages"),
        draws_in_order: has("STBit_Enable2DScriptDrawingOrder"),
    };
    Ok((elements(list).map(|element| reader.parameter(element)).collect::<Result<_, _>>()?, header))
}

struct Reader<'a> {
    file: &'a XmlFile<'a>,
    /// Of the parameter being read.
    name: &'a str,
    omissions_left: usize,
}

impl<'a> Reader<'a> {
    fn parameter(&mut self, element: Node<'a, '_>) -> Result<Parameter, ReadError> {
        let tag = element.tag_name().name();
        self.name = element
            .attribute("Name")
            .ok_or_else(|| self.file.error(element, ReadCause::Xml(format!("<{tag}> has no Name"))))?
            .trim();
        let kind = self.kind(element)?;
        let value = match (descend(element, &["ArrayValues"]), descend(element, &["Value"])) {
            _ if matches!(kind, ParameterKind::Title | ParameterKind::Separator) => Storage::String.blank(),
            (Some(array), _) => self.array(array, kind.storage())?,
            (None, Some(value)) => self.value(value, kind.storage(), 0)?,
            (None, None) => return Err(self.fault(element, "it has no <Value>".into())),
        };
        let mut parameter = Parameter::new(self.name, kind, value);
        parameter.description = descend(element, &["Description"]).map(unquoted_text).unwrap_or_default();
        parameter.is_child = descend(element, &["Flags", "ParFlg_Child"]).is_some();
        parameter.is_hidden = descend(element, &["Flags", "ParFlg_Hidden"]).is_some();
        Ok(parameter)
    }

    fn kind(&self, element: Node) -> Result<ParameterKind, ReadError> {
        let tag = element.tag_name().name();
        ParameterKind::from_name(tag).ok_or_else(|| self.fault(element, format!("<{tag}> is not a known type")))
    }

    fn value(&self, element: Node, storage: Storage, depth: usize) -> Result<Value, ReadError> {
        match storage {
            Storage::String => Ok(Value::String(unquoted_text(element))),
            Storage::Dictionary => self.dictionary(element, depth),
            Storage::Integer | Storage::Real => {
                let text = text(element);
                number(text.trim(), storage).map(Value::Number).ok_or_else(|| {
                    let wanted = if storage == Storage::Integer { "an integer" } else { "a number" };
                    self.fault(element, format!("`{:.40}` is not {wanted}", text.trim()))
                })
            }
        }
    }

    fn array(&mut self, array: Node, storage: Storage) -> Result<Value, ReadError> {
        let rows = self.count(array, "FirstDimension")?;
        let columns = if array.has_attribute("SecondDimension") { self.count(array, "SecondDimension")? } else { 0 };
        let width = columns.max(1);
        let size = rows.saturating_mul(width);
        let given = elements(array).count();
        self.omissions_left = self.omissions_left.checked_sub(size.saturating_sub(given)).ok_or_else(|| {
            self.fault(array, format!("the array's dimensions are {rows} by {width}, but it lists {given} values"))
        })?;

        let mut cells = vec![storage.blank(); size];
        for cell in elements(array) {
            let row = self.index(cell, "Row", rows)?;
            let column =
                if columns > 1 || cell.has_attribute("Column") { self.index(cell, "Column", width)? } else { 0 };
            cells[row * width + column] = self.value(cell, storage, 0)?;
        }
        Ok(Value::grid(cells, columns))
    }

    fn dictionary(&self, dictionary: Node, depth: usize) -> Result<Value, ReadError> {
        if depth >= MAX_DICTIONARY_DEPTH {
            return Err(self.fault(dictionary, format!("dictionaries nest more than {MAX_DICTIONARY_DEPTH} deep")));
        }
        let entry = |element: Node| {
            let key = self.attribute(element, "Name")?.to_owned();
            let value = if element.has_tag_name("Array") {
                self.dictionary_array(element, depth + 1)?
            } else {
                self.value(element, self.kind(element)?.storage(), depth + 1)?
            };
            Ok((key, value))
        };
        elements(dictionary).map(entry).collect::<Result<_, _>>().map(Value::Dictionary)
    }

    fn dictionary_array(&self, array: Node, depth: usize) -> Result<Value, ReadError> {
        let mut items = vec![None; elements(array).count()];
        for item in elements(array) {
            let index = self.index(item, "Index", items.len())?;
            if items[index].replace(self.value(item, self.kind(item)?.storage(), depth)?).is_some() {
                return Err(self.fault(item, format!("Index {} occurs twice", index + 1)));
            }
        }
        Ok(Value::Array(items.into_iter().flatten().collect()))
    }

    /// An attribute that counts from 1 to `length`, as an index from 0.
    fn index(&self, element: Node, name: &str, length: usize) -> Result<usize, ReadError> {
        match self.count(element, name)? {
            position if (1..=length).contains(&position) => Ok(position - 1),
            position => Err(self.fault(element, format!("{name} {position} is outside 1 to {length}"))),
        }
    }

    fn count(&self, element: Node, name: &str) -> Result<usize, ReadError> {
        let text = self.attribute(element, name)?;
        text.parse().map_err(|_| self.fault(element, format!("{name} `{text:.40}` is not a count")))
    }

    fn attribute<'n>(&self, element: Node<'n, '_>, name: &str) -> Result<&'n str, ReadError> {
        let missing = || self.fault(element, format!("<{}> has no {name}", element.tag_name().name()));
        element.attribute(name).map(str::trim).ok_or_else(missing)
    }

    fn fault(&self, node: Node, fault: String) -> ReadError {
        self.file.error(node, ReadCause::Parameter { name: self.name.to_owned(), fault })
    }
}

fn number(text: &str, storage: Storage) -> Option<f64> {
    match (text, storage) {
        ("true", Storage::Integer) => Some(1.0),
        ("false", Storage::Integer) => Some(0.0),
        (_, Storage::Integer) => text.parse().ok().filter(|value: &f64| value.fract() == 0.0),
        _ => text.parse().ok().filter(|value: &f64| value.is_finite()),
    }
}
