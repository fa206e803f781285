//! The parameter section: records of one size, their data, dictionaries, and descriptions.

use transom_part::{Header, Parameter, ParameterKind, Storage, Value};

use super::bytes::{Bytes, Parsed};
use crate::read::parameters::MAX_DICTIONARY_DEPTH;

const FIRST_WITH_DICTIONARIES: u16 = 27;

pub(super) fn read(section: Bytes) -> Parsed<(Vec<Parameter>, Header)> {
    let version = section.at(6)?.short()?;
    let is_recent = version >= FIRST_WITH_DICTIONARIES;
    let (bits, size, start) = if is_recent { (21, 0x3D, 0x41) } else { (22, 0x34, 0x70) };
    let bits = section.at(bits)?.short()?;
    let header = Header {
        runs_parameter_script_once: bits & 0x10 != 0,
        has_hierarchical_pages: bits & 8 != 0,
        ..Header::default()
    };

    let mut rest = section.at(start)?;
    let block = Bytes(rest.take(section.at(size)?.size()?)?);
    let (mut records, mut data_left) = (block.at(16)?, block.0.len());
    let record = |_| record(Bytes(records.take(if version <= 21 { 64 } else { 72 })?), block, &mut data_left);
    let mut parameters = (0..block.at(0)?.size()?).map(record).collect::<Parsed<Vec<_>>>()?;

    let mut descriptions = if is_recent {
        rest.take(4)?;
        for (index, value) in rest.counted(|rest| Ok((rest.size()?, dictionary(rest, 0)?)))? {
            let owner = parameters.get_mut(index).filter(|owner| owner.kind == ParameterKind::Dictionary);
            owner.ok_or("a dictionary belongs to no parameter")?.value = value;
        }
        rest.at(4)?
    } else {
        section.at(16)?.at(section.at(0x3C)?.size()?)?
    };
    for parameter in &mut parameters {
        parameter.description = descriptions.terminated_text().unwrap_or_default();
    }
    Ok((parameters, header))
}

/// Records that all point to the same data would multiply it, so `data_left` counts what they claim.
fn record(record: Bytes, block: Bytes, data_left: &mut usize) -> Parsed<Parameter> {
    let name = record.at(24)?.take(32)?.split(|byte| *byte == 0).next().unwrap_or_default();
    let name = String::from_utf8_lossy(name).into_owned();
    let about = |fault: String| format!("parameter `{name}`: {fault}");
    let [code, _, is_array, flags] = record.at(0)?.array()?;
    let kind = kind(code).ok_or_else(|| about(format!("{code} is not a known type")))?;
    let mut parameter = Parameter::new(&name, kind, kind.storage().blank());
    (parameter.is_child, parameter.is_hidden) = (flags & 1 != 0, flags & 0x80 != 0);
    if parameter.has_value() && kind != ParameterKind::Dictionary {
        parameter.value = value(record, kind.storage(), is_array == 1, block, data_left).map_err(about)?;
    }
    Ok(parameter)
}

fn value(record: Bytes, storage: Storage, is_array: bool, block: Bytes, data_left: &mut usize) -> Parsed<Value> {
    let cell = |data: &mut Bytes| match storage {
        Storage::Real => data.real().map(Value::Number),
        Storage::Integer => data.integer().map(Value::Number),
        _ if data.0.is_empty() && !is_array => Ok(storage.blank()),
        _ => data.terminated_text().map(Value::String),
    };
    if !is_array && storage != Storage::String {
        return cell(&mut record.at(16)?);
    }
    let length = record.at(60)?.size()?;
    *data_left = data_left.checked_sub(length).ok_or("its data is larger than the section")?;
    let mut data = Bytes(block.at(record.at(56)?.size()?)?.take(length)?);
    if !is_array {
        return cell(&mut data);
    }
    let (rows, columns) = (record.at(4)?.size()?, record.at(8)?.size()?);
    let cells = (0..rows.saturating_mul(columns.max(1))).map(|_| cell(&mut data)).collect::<Parsed<_>>()?;
    Ok(Value::grid(cells, columns))
}

fn kind(code: u8) -> Option<ParameterKind> {
    use ParameterKind::*;
    const FROM_TWO: [ParameterKind; 17] = [
        Length,
        Angle,
        RealNum,
        LightSwitch,
        ColorRGB,
        Intensity,
        LineType,
        Material,
        FillPattern,
        PenColor,
        String,
        Boolean,
        Separator,
        Title,
        BuildingMaterial,
        Profile,
        Dictionary,
    ];
    if code == 0 { Some(Integer) } else { FROM_TWO.get(usize::from(code).checked_sub(2)?).copied() }
}

fn dictionary(bytes: &mut Bytes, depth: usize) -> Parsed<Value> {
    if depth >= MAX_DICTIONARY_DEPTH {
        return Err(format!("dictionaries nest more than {MAX_DICTIONARY_DEPTH} deep"));
    }
    bytes.take(4)?;
    let entry = |bytes: &mut Bytes| {
        bytes.take(4)?;
        let length = bytes.size()?;
        let key = String::from_utf8_lossy(bytes.take(length)?).into_owned();
        bytes.take(2)?;
        let class = u32::from_be_bytes(bytes.array()?);
        bytes.take(14)?;
        // The start of a GUID names the class. No sample had an array of reals, which is the one class left.
        let (storage, is_array) = match class {
            0xD8FA_09C2 | 0x0BFB_06B3 => (Storage::Integer, class == 0x0BFB_06B3),
            0xE9FE_B232 | 0x42FA_CEBC => (Storage::String, class == 0x42FA_CEBC),
            0x89A2_7D45 | 0x8F5B_07B4 => (Storage::Dictionary, class == 0x8F5B_07B4),
            _ => (Storage::Real, class != 0x0D5A_203D),
        };
        let item = |bytes: &mut Bytes| match storage {
            Storage::Integer => bytes.integer().map(Value::Number),
            Storage::Real => bytes.real().map(Value::Number),
            Storage::String => bytes.counted_text().map(Value::String),
            Storage::Dictionary => dictionary(bytes, depth + 1),
        };
        let value =
            if is_array { bytes.take(2).and_then(|_| bytes.counted(item)).map(Value::Array) } else { item(bytes) };
        Ok((key, value?))
    };
    bytes.counted(entry).map(Value::Dictionary)
}
