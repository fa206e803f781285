//! Questions about pens, surfaces, fills and styles.

use transom_geometry::Vector;
use transom_part::{Picture, Surface, Texture, Value as Plain};

use super::numbers;
use crate::Runtime;
use crate::commands::Arguments;
use crate::commands::attributes::{building_material_surface, surface_index};
use crate::commands::drafting::fill_index;
use crate::commands::lettering::{style_index, typeface};
use crate::fault::Outcome;

/// `None` for a question of another kind.
pub(super) fn answer(runtime: &mut Runtime, arguments: &Arguments, question: &str) -> Outcome<Option<Vec<Plain>>> {
    let index = |runtime: &mut Runtime| arguments.integer(runtime, 1).map(|index| index.try_into().unwrap_or(i32::MIN));
    Ok(Some(match question {
        "name_of_material" => vec![surface(runtime, arguments)?.name.into()],
        "name_of_building_material" | "name_of_fill" | "name_of_line_type" | "name_of_profile" | "name_of_style" => {
            let index = index(runtime)?;
            attribute_name(runtime, question, index).map(Plain::String).into_iter().collect()
        }
        "rgb_of_material" => numbers(&surface(runtime, arguments)?.figures[..3]),
        "rgb_of_pen" => {
            let index = index(runtime)?.into();
            runtime.scene.materials.pen(index).map_or_else(Vec::new, |pen| numbers(&pen_rgb(runtime, pen)))
        }
        "pen_of_rgb" => numbers(nearest_pen(runtime, arguments.text(runtime, 1)?).map(f64::from).as_slice()),
        "material_info" => material_info(runtime, arguments)?,
        "building_material_info" => match &*field(runtime, arguments) {
            "gs_bmat_surface" => numbers(&[building_material_surface(runtime, arguments, 1)?.into()]),
            "gs_bmat_id" | "gs_bmat_description" | "gs_bmat_manufacturer" => vec!["".into()],
            "gs_bmat_cutfill_properties" => numbers(&[0.0, 1.0, 0.0]),
            _ => Vec::new(),
        },
        "class_of_fill" => {
            let index = fill_index(runtime, arguments, 1)?;
            numbers(&[runtime.fill(index).class().into()])
        }
        "style_info" | "height_of_style" => {
            let Some(index) = style_index(runtime, arguments, 1)? else { return Ok(Some(Vec::new())) };
            let style = runtime.scene.lettering.style(index);
            if question == "style_info" {
                [vec![style.family.into()], numbers(&[style.size, style.anchor as f64, style.face as f64])].concat()
            } else {
                let font = typeface(runtime, &style).font;
                numbers(
                    &[font.ascent + font.descent + font.leading, font.descent, font.leading]
                        .map(|share| share * style.size.abs()),
                )
            }
        }
        "textblock_info" => {
            let name = arguments.label(runtime, 1)?;
            match runtime.scene.lettering.blocks.get(&name) {
                Some(block) => numbers(&block.text.lay_out(runtime.meter)?.size.to_array()),
                None => Vec::new(),
            }
        }
        _ => return Ok(None),
    }))
}

fn field(runtime: &Runtime, arguments: &Arguments) -> String {
    arguments.text(runtime, 2).unwrap_or_default().trim().to_ascii_lowercase()
}

fn surface(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Surface> {
    let index = surface_index(runtime, arguments, 1)?;
    Ok(runtime.scene.materials.surface(index, runtime.scene.attributes.pen))
}

/// Parts search for attributes by trying each index. So they have no stand-in names, but for a few of the kinds of
/// which every project has some.
fn attribute_name(runtime: &Runtime, question: &str, index: i32) -> Option<String> {
    let (scene, project) = (&runtime.scene, &runtime.options.project);
    let name = match question {
        "name_of_building_material" if project.building_materials.is_empty() && !project.is_complete => {
            return (1..=8).contains(&index).then(|| format!("Building material {index}"));
        }
        "name_of_building_material" => project.building_materials.name(index),
        "name_of_profile" => project.profiles.name(index),
        _ if index == 0 => Some(""),
        "name_of_fill" => scene.fills.name(index).or_else(|| runtime.listed_fills().name(index)),
        "name_of_line_type" => scene.line_types.name(index).or_else(|| runtime.listed_line_types().name(index)),
        _ => return Some(scene.lettering.style(index).name).filter(|name| !name.is_empty()),
    };
    name.map(|name| name.trim_start_matches('\0').to_owned())
}

pub(super) fn pen_rgb(runtime: &Runtime, pen: u8) -> [f64; 3] {
    runtime.scene.materials.pen_color(pen).0.map(|part| f64::from(part) / 255.0)
}

/// The lowest of the pens that are closest to a colour written as `"r g b"`.
pub(super) fn nearest_pen(runtime: &Runtime, color: &str) -> Option<u8> {
    let mut parts = color.split_whitespace().map(|part| part.replace(',', ".").parse::<f64>().ok());
    let wanted = Vector::new(parts.next()??, parts.next()??, parts.next()??);
    let distance = |pen: u8| wanted.distance_squared(pen_rgb(runtime, pen).into());
    (1..=255)
        .filter_map(|index| runtime.scene.materials.pen(index))
        .min_by(|a, b| distance(*a).total_cmp(&distance(*b)))
}

fn material_info(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Vec<Plain>> {
    let (mut surface, field) = (surface(runtime, arguments)?, field(runtime, arguments));
    Ok(if let Some(field) = Surface::field(&field) {
        numbers(&[surface.figures[field]])
    } else if let Some(red) = field.strip_suffix("gb").filter(|red| red.ends_with("_r")).and_then(Surface::field) {
        numbers(&surface.figures[red..red + 3])
    } else if field == "gs_mat_texture" {
        let none = Texture { picture: None, size: [0.0; 2], mask: 0, angle: 0.0 };
        let Texture { picture, size, mask, angle } = runtime.texture(surface.texture()).map_or(none, |found| found.0);
        let file = match picture {
            Some(Picture::Named(name)) => name,
            Some(Picture::File(path) | Picture::Stored(transom_part::StoredPicture { path, .. })) => {
                path.file_name().unwrap_or_default().to_string_lossy().into_owned()
            }
            None => String::new(),
        };
        [vec![Plain::String(file)], numbers(&[size[0], size[1], mask as f64, angle])].concat()
    } else {
        surface.data.remove(&field).map(Plain::flattened).unwrap_or_default()
    })
}
