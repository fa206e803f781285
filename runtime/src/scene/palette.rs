//! Stand-ins for the pens, surfaces, fills and line types that belong to an Archicad project, not to a part.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use transom_part::{Fill, LineType, Pen, Surface, Table};

/// Timber, stone, metal and paint. Neighbouring indices are far apart in hue or lightness.
const SURFACES: [[u8; 3]; 24] = [
    [204, 198, 186],
    [176, 132, 90],
    [214, 196, 150],
    [126, 148, 166],
    [190, 112, 86],
    [150, 168, 132],
    [226, 220, 206],
    [104, 142, 104],
    [86, 88, 94],
    [236, 234, 228],
    [132, 98, 72],
    [170, 186, 198],
    [208, 166, 96],
    [118, 112, 134],
    [198, 170, 150],
    [92, 128, 132],
    [180, 180, 176],
    [198, 158, 110],
    [140, 146, 108],
    [160, 176, 196],
    [184, 84, 72],
    [222, 204, 176],
    [98, 116, 148],
    [166, 140, 150],
];

const PENS: [[u8; 3]; 10] = [
    [96, 96, 96],
    [0, 0, 0],
    [64, 64, 64],
    [30, 90, 160],
    [30, 120, 70],
    [170, 100, 20],
    [170, 40, 40],
    [110, 60, 140],
    [20, 120, 130],
    [120, 84, 50],
];

/// A word in a surface's name, in English or German, with the type of material and the colour that it suggests.
const SUBSTANCES: [(&[&str], i64, [u8; 3]); 5] = [
    (&["glass", "glas"], 5, [176, 208, 216]),
    (&["metal", "metall", "steel", "stahl", "aluminium", "aluminum", "chrome"], 3, [190, 194, 200]),
    (&["wood", "holz", "timber"], 2, [188, 146, 100]),
    (&["brick", "ziegel"], 2, [178, 96, 74]),
    (&["concrete", "beton"], 2, [176, 174, 168]),
];

/// The pens that parts take for the colour of the paper.
const WHITE_PENS: [u8; 2] = [19, 91];

/// The indices that parts take for a fill of the foreground alone, and of the background alone.
pub(crate) const SOLID_FILL: i32 = 64;
pub(crate) const EMPTY_FILL: i32 = 65;

/// In millimetres, from line type 2 on: dotted twice, dashed twice, and with dots between the dashes.
const DASHES: [&[f64]; 6] =
    [&[0.0, 0.8], &[0.0, 1.6], &[1.5, 1.0], &[3.0, 1.5], &[3.0, 0.8, 0.0, 0.8], &[3.0, 0.8, 0.0, 0.8, 0.0, 0.8]];

/// The names that a project has if it lists none.
pub(super) static FILLS: LazyLock<Table<Option<Fill>>> = LazyLock::new(|| numbered("Fill", SOLID_FILL..=EMPTY_FILL));
pub(super) static LINE_TYPES: LazyLock<Table<Option<LineType>>> =
    LazyLock::new(|| numbered("Line type", 1..=DASHES.len() as i32 + 1));

fn numbered<T>(kind: &str, indices: RangeInclusive<i32>) -> Table<Option<T>> {
    let mut table = Table::default();
    indices.for_each(|index| table.insert(index, &format!("{kind} {index}"), None));
    table
}

#[inline]
pub(super) fn pen(pen: u8) -> Pen {
    let color = if WHITE_PENS.contains(&pen) { [255; 3] } else { PENS[usize::from(pen) % PENS.len()] };
    Pen { color, width: Pen::USUAL_WIDTH }
}

fn says(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

/// A light tint, unless the name or the index suggests another.
pub(super) fn fill(index: i32, name: &str) -> Fill {
    let percent = name.trim().strip_suffix('%').and_then(|number| number.trim().parse::<f64>().ok());
    match index {
        _ if let Some(percent @ 0.0..=100.0) = percent => Fill::Translucent(percent / 100.0),
        _ if says(name, &["empty", "background", "air space", "leer", "hintergrund"]) => Fill::Empty,
        _ if says(name, &["solid", "foreground", "massiv", "vordergrund"]) => Fill::Solid,
        ..=0 | EMPTY_FILL => Fill::Empty,
        16 | SOLID_FILL => Fill::Solid,
        _ => Fill::Translucent(0.15),
    }
}

pub(super) fn line_type(index: i32, name: &str) -> LineType {
    let dashes = match (says(name, &["dash", "hidden", "strich"]), says(name, &["dot", "punkt"])) {
        (true, true) => DASHES[4],
        (true, false) => DASHES[2],
        (false, true) => DASHES[0],
        _ if index < 2 || !name.is_empty() => &[],
        _ => DASHES.get(index as usize - 2).unwrap_or(&DASHES[2]),
    };
    LineType::Dashed(dashes.iter().map(|length| length / 1000.0).collect())
}

pub(super) fn numbered_surface(index: i32) -> Surface {
    surface(format!("Surface {index}"), 2, SURFACES[index as usize % SURFACES.len()])
}

pub(super) fn named_surface(name: &str) -> Surface {
    let suggested = name.split(|letter: char| !letter.is_alphabetic()).find_map(|word| {
        SUBSTANCES.iter().find(|(words, ..)| words.iter().any(|known| known.eq_ignore_ascii_case(word)))
    });
    let hash = name.bytes().fold(0, |sum: u32, byte| sum.wrapping_mul(31) ^ u32::from(byte)) as usize;
    match suggested {
        // Two timbers should still be told apart.
        Some(&(_, kind, color)) => surface(name.to_owned(), kind, color.map(|part| part + 8 * (hash % 5) as u8 - 16)),
        None => surface(name.to_owned(), 2, SURFACES[hash % SURFACES.len()]),
    }
}

fn surface(name: String, kind: i64, color: [u8; 3]) -> Surface {
    Surface::predefined(name, kind, color.map(|part| f64::from(part) / 255.0))
}
