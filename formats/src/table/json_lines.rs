//! An object on each line. `{"place": {"x": 1}}` is the same as `{"place.x": 1}`.

use std::io::{BufRead, BufReader};
use std::path::Path;

use serde_json::{Map, Value as Json};

use super::cell::from_json;
use super::text::TextFile;
use super::{Cell, Decimals, MAX_COLUMNS, Options, Record, Table};
use crate::ReadError;

pub(super) fn open(path: &Path, options: Options) -> Result<Table, ReadError> {
    let (file, mut count) = (TextFile::open(path, options.reader.code_page)?, 0);
    for line in BufReader::new(file.stream()?).lines() {
        count += usize::from(!line.map_err(|error| file.error(error))?.trim().is_empty());
    }
    let records = BufReader::new(file.stream()?).lines().zip(1..).filter_map(move |(text, line)| match text {
        Ok(text) => (!text.trim().is_empty()).then(|| Ok(record(line, &text))),
        Err(error) => Some(Err(file.error(error))),
    });
    Ok(Table { header: None, decimals: Decimals::new(options.decimal_sign, false), count, records: Box::new(records) })
}

fn record(line: usize, text: &str) -> Record {
    let mut record = Record { line, ..Record::default() };
    match serde_json::from_str::<Map<_, _>>(text) {
        Err(error) => {
            record.fault = Some(format!("the line is not a JSON object: {}", error.to_string().replace("line 1 ", "")))
        }
        Ok(object) => {
            for (key, json) in object {
                match json {
                    Json::Object(inner) if ["place", "param"].iter().any(|group| key.eq_ignore_ascii_case(group)) => {
                        inner.into_iter().for_each(|(name, json)| add(&mut record, &format!("{key}.{name}"), json));
                    }
                    json => add(&mut record, &key, json),
                }
            }
        }
    }
    if record.cells.len() > MAX_COLUMNS {
        return Record { line, cells: Vec::new(), fault: Some(format!("there are more than {MAX_COLUMNS} keys")) };
    }
    record
}

fn add(record: &mut Record, name: &str, json: Json) {
    let cell = match json {
        Json::Null => return,
        Json::String(text) if text.is_empty() => return,
        Json::String(text) => Cell::Text(text),
        // An id may have more digits than a float.
        Json::Number(number) if !number.is_f64() => Cell::Text(number.to_string()),
        other => from_json(other).map_or_else(|| Cell::Unusable("a null inside it".into()), Cell::Value),
    };
    record.cells.push((name.trim().into(), cell));
}
