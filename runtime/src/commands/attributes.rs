//! Directives, and the definition of attributes.

use transom_frontend::builtins::Keyword;
use transom_geometry::{BodyKind, MaterialId, Resolution};
use transom_part::Surface;

use super::Arguments;
use crate::Runtime;
use crate::fault::{Outcome, fail};

pub fn resol(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let sides = arguments.integer(runtime, 0)?;
    if sides < 3 {
        runtime.warn(|| format!("RESOL {sides} is too few sides for a circle, and is taken as 3"));
    }
    runtime.scene.attributes.resolution = Resolution::Sides(sides.clamp(3, u32::MAX.into()) as u32);
    Ok(())
}

pub fn radius(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let [low, high] = arguments.numbers(0)?;
    if low > high {
        return Err(arguments.fault(0, "is larger than the second"));
    }
    runtime.scene.attributes.resolution = Resolution::Ramp { low, high };
    Ok(())
}

pub fn toler(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    match arguments.number(0)? {
        distance if distance > 0.0 => runtime.scene.attributes.resolution = Resolution::Tolerance(distance),
        _ => runtime.warn(|| "TOLER needs a distance above zero; the resolution stays as it was".into()),
    }
    Ok(())
}

pub fn pen(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let index = arguments.integer(runtime, 0)?;
    let pen = runtime.scene.materials.pen(index);
    if pen.is_none() {
        runtime.warn(|| format!("there is no pen {index}, so pen 1 is used"));
    }
    runtime.scene.attributes.pen = pen.unwrap_or(1);
    Ok(())
}

pub fn model(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.end_primitives()?;
    runtime.scene.attributes.kind = match arguments.keyword(0) {
        Some(Keyword::Wire) => BodyKind::Wire,
        Some(Keyword::Surface) => BodyKind::Surface,
        Some(Keyword::Solid) => BodyKind::Solid,
        _ => fail!("takes WIRE, SURFACE or SOLID"),
    };
    Ok(())
}

/// A hint to Archicad's renderer, for which a mesh has no place.
pub fn shadow(_: &mut Runtime, arguments: &Arguments) -> Outcome {
    if (0..arguments.len()).any(|index| arguments.keyword(index).is_none()) {
        fail!("takes ON, OFF or AUTO");
    }
    Ok(())
}

/// A surface that an argument gives by name or by index.
pub(super) fn surface_index(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<i32> {
    if arguments.is_string(index) {
        return runtime.scene.materials.index_of(runtime.heap.text(arguments.values[index]), runtime.meter);
    }
    let number = arguments.integer(runtime, index)?;
    Ok(runtime.scene.materials.checked(number))
}

pub(super) fn material_id(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<MaterialId> {
    let surface = surface_index(runtime, arguments, index)?;
    Ok(runtime.scene.materials.id(surface, runtime.scene.attributes.pen))
}

pub fn material(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.scene.attributes.material = surface_index(runtime, arguments, 0)?;
    runtime.scene.attributes.covered = None;
    Ok(())
}

/// The surface of a building material that an argument gives by name or by index.
pub(super) fn building_material_surface(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<i32> {
    let number = match arguments.is_string(index) {
        true => runtime.options.project.building_materials.index(arguments.text(runtime, index)?).map(i64::from),
        false => Some(arguments.integer(runtime, index)?),
    };
    match number {
        Some(number) => Ok(runtime.scene.materials.building_material_surface(number)),
        None if runtime.options.project.is_complete => Ok(0),
        None => surface_index(runtime, arguments, index),
    }
}

pub fn building_material(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let mut overrides = (1..arguments.len()).filter(|index| arguments.keyword(*index).is_none());
    overrides.try_for_each(|index| arguments.number(index).map(drop))?;
    let surface = building_material_surface(runtime, arguments, 0)?;
    let attributes = &mut runtime.scene.attributes;
    attributes.covered.get_or_insert(std::mem::replace(&mut attributes.material, surface));
    Ok(())
}

/// How a body looks in a section drawing. In a mesh it shows only by ending a BUILDING_MATERIAL.
pub fn section(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    arguments.numbers::<3>(1)?;
    let attributes = &mut runtime.scene.attributes;
    attributes.material = attributes.covered.take().unwrap_or(attributes.material);
    Ok(())
}

pub fn section_contour(_: &mut Runtime, arguments: &Arguments) -> Outcome {
    arguments.number(0).map(drop)
}

/// Negative for what a script has defined, and 0 for a name that the project does not list either.
pub fn index(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<f64> {
    let Some(kind) = arguments.keyword(0) else { return Err(arguments.fault(0, "is not a kind of attribute")) };
    if !arguments.is_string(1) {
        return match kind {
            Keyword::Material => surface_index(runtime, arguments, 1).map(f64::from),
            _ => arguments.integer(runtime, 1).map(|index| f64::from(index as i32)),
        };
    }
    let (name, scene, project) = (arguments.text(runtime, 1)?, &runtime.scene, &runtime.options.project);
    let index = match kind {
        Keyword::Material => scene.materials.known_index(name),
        Keyword::BuildingMaterial => project.building_materials.index(name),
        Keyword::Fill => scene.fills.index(name).or_else(|| runtime.listed_fills().index(name)),
        Keyword::LineType => scene.line_types.index(name).or_else(|| runtime.listed_line_types().index(name)),
        Keyword::Texture => scene.pictures.textures.index(name).or_else(|| project.textures.index(name)),
        Keyword::Style => Some(scene.lettering.style_index(name)),
        _ => project.profiles.index(name),
    };
    Ok(index.unwrap_or(0).into())
}

pub fn define_material(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let name = arguments.text(runtime, 0)?.to_owned();
    let data = (0..arguments.len()).find(|index| arguments.keyword(*index) == Some(Keyword::AdditionalData));
    let mut surface = match arguments.keyword(1) {
        Some(Keyword::BasedOn) => Surface { name, ..derived(runtime, arguments)? },
        _ => described(runtime, arguments, name, data.unwrap_or(arguments.len()))?,
    };
    // The surface is charged for its data only if it is new.
    let available = runtime.meter.available();
    for (name, value) in arguments.pairs(data.map_or(arguments.len(), |clause| clause + 1)) {
        surface.data.insert(runtime.heap.text(name).to_ascii_lowercase(), runtime.heap.export(value)?);
    }
    runtime.meter.release(available.saturating_sub(runtime.meter.available()));
    let texture = surface.texture();
    if texture < 0 && runtime.texture(texture).is_none() {
        runtime.warn(|| format!("there is no texture {texture}, so this surface has none"));
        surface.figures[Surface::TEXTURE] = 0.0;
    }
    runtime.scene.materials.define(surface, runtime.meter)
}

fn derived(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Surface> {
    let original = surface_index(runtime, arguments, 2)?;
    let mut surface = runtime.scene.materials.surface(original, runtime.scene.attributes.pen);
    let changes = arguments.pairs(4).take_while(|_| arguments.keyword(3) == Some(Keyword::Parameters));
    for (pair, (name, _)) in changes.enumerate() {
        let name = runtime.heap.text(name);
        let Some(field) = Surface::field(name) else { fail!("a surface has no parameter {name}") };
        surface.figures[field] = arguments.number(6 + 3 * pair)?;
    }
    Ok(surface)
}

/// The figures end before the argument `end`.
fn described(runtime: &mut Runtime, arguments: &Arguments, name: String, end: usize) -> Outcome<Surface> {
    let kind = arguments.integer(runtime, 1)?;
    let (Some(own), Some(extra)) =
        ([16, 9, 3, 3, 3, 3, 3, 3].get((kind % 10) as usize).copied(), [0, 1, 3].get((kind / 10) as usize).copied())
    else {
        return Err(arguments.fault(1, format_args!("is {kind}, and no type of material")));
    };
    if end < 2 + own + extra {
        return Err(arguments.fault(end, format_args!("is missing: type {kind} has {} figures", own + extra)));
    } else if end > 2 + own + extra {
        runtime.warn(|| format!("a material of type {kind} has {} figures, and the rest are skipped", own + extra));
    }
    let mut surface = Surface::predefined(name, kind % 10, arguments.numbers(2)?);
    for (offset, field) in (0..own).chain(Surface::FILL..Surface::FILL + extra).enumerate() {
        surface.figures[field] = arguments.number(2 + offset)?;
    }
    Ok(surface)
}
