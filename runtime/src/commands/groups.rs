//! Defining, combining and placing groups.

use transom_frontend::nearest;
use transom_geometry::{CutMaterial, CutStyle, Derivation, GroupId, GroupSweep, Operation, Origin, Restyle};
use transom_part::ScriptKind;

use super::Arguments;
use super::attributes::surface_index;
use crate::fault::{Outcome, fail};
use crate::scene::Definition;
use crate::{Kind, Runtime, Value};

const HIDES_NEW_EDGES: i64 = 1;
const INHERITS_FROM_TOOL: i64 = 2;

const KEEPS_COORDINATES: i64 = 2;

const REPLACES_PEN: i64 = 1;
const REPLACES_MATERIAL: i64 = 2;
const HIDES_ALL_EDGES: i64 = 8;

pub fn begin(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let name: Box<str> = arguments.text(runtime, 0)?.into();
    let scope = &runtime.scene.groups.scope;
    if let Some(open) = &scope.open {
        fail!("definitions do not nest, and {:?} is still open", open.name);
    } else if scope.names.contains_key(&name) {
        fail!("the name {name:?} is taken, and a script cannot use it again even after KILLGROUP");
    }
    runtime.meter.reserve(name.len() + 2 * size_of::<(Box<str>, Value)>())?;
    let definition = Definition { name, span: runtime.frame.site, enclosing: runtime.scene.enclose(false) };
    runtime.scene.groups.scope.open = Some(Box::new(definition));
    runtime.scene.graph.begin_group();
    Ok(())
}

pub fn end(runtime: &mut Runtime, _: &Arguments) -> Outcome {
    let Some(definition) = runtime.scene.groups.scope.open.take() else { fail!("no GROUP is open") };
    runtime.end_primitives()?;
    runtime.disclose(definition.enclosing);
    let scene = &mut runtime.scene;
    let group = scene.groups.add(Some(scene.graph.end_group(runtime.meter)?), runtime.meter)?;
    scene.groups.scope.names.insert(definition.name, group);
    Ok(())
}

/// A group that an argument gives by name or by value.
fn group(runtime: &Runtime, arguments: &Arguments, index: usize) -> Outcome<Value> {
    let value = arguments.value(index)?;
    match value.kind() {
        Kind::Group => Ok(value),
        Kind::String => {
            let (name, names) = (runtime.heap.text(value), &runtime.scene.groups.scope.names);
            let Some(group) = names.get(name) else {
                let meant = nearest(name, names.keys().map(|name| &**name));
                fail!(
                    "there is no group {name:?}{}",
                    meant.map(|meant| format!("; did you mean {meant:?}?")).unwrap_or_default()
                );
            };
            Ok(*group)
        }
        kind => Err(arguments.fault(index, format_args!("is {}, not a group or its name", kind.described()))),
    }
}

fn content(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<GroupId> {
    let group = group(runtime, arguments, index)?;
    if let Some(content) = *runtime.scene.groups.content(group) {
        return Ok(content);
    }
    runtime.warn(|| format!("{} uses a group after its KILLGROUP, when it is empty", arguments.builtin.name()));
    runtime.scene.graph.begin_group();
    Ok(runtime.scene.graph.end_group(runtime.meter)?)
}

pub fn place(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.end_primitives()?;
    let (content, site) = (content(runtime, arguments, 0)?, runtime.site());
    Ok(runtime.scene.graph.place_group(content, &site, runtime.meter)?)
}

pub fn kill(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    match group(runtime, arguments, 0) {
        Ok(group) => *runtime.scene.groups.content(group) = None,
        // Parts clear up after groups that only some of their branches define.
        Err(_) => runtime.warn(|| "KILLGROUP has no such group to clear".into()),
    }
    Ok(())
}

/// The value of a function that makes a group from its first argument.
fn made(
    runtime: &mut Runtime,
    arguments: &Arguments,
    make: impl FnOnce(&mut Runtime, GroupId, Origin) -> Outcome<GroupId>,
) -> Outcome<Value> {
    // In a master script that runs for something other than the model, GROUP has defined nothing.
    if runtime.options.script != ScriptKind::ThreeD {
        return runtime.scene.groups.add(None, runtime.meter);
    }
    let (source, origin) = (content(runtime, arguments, 0)?, runtime.origin());
    let result = make(runtime, source, origin)?;
    runtime.scene.groups.add(Some(result), runtime.meter)
}

fn derived(
    runtime: &mut Runtime,
    arguments: &Arguments,
    how: impl FnOnce(&mut Runtime) -> Outcome<Derivation>,
) -> Outcome<Value> {
    made(runtime, arguments, |runtime, source, origin| {
        let how = how(runtime)?;
        Ok(runtime.scene.graph.derive(source, how, origin, runtime.meter)?)
    })
}

/// `None` for 0, which asks for no change.
fn pen(runtime: &mut Runtime, arguments: &Arguments, index: usize) -> Outcome<Option<u8>> {
    let number = arguments.integer(runtime, index)?;
    let pen = runtime.scene.materials.pen(number);
    if pen.is_none() && number != 0 {
        runtime.warn(|| format!("there is no pen {number}, so {} keeps the body's", arguments.builtin.name()));
    }
    Ok(pen)
}

/// From an edge pen, a material and a face pen, in the versions that have them.
fn style(runtime: &mut Runtime, arguments: &Arguments, first: usize) -> Outcome<CutStyle> {
    if arguments.len() <= first {
        return Ok(CutStyle::default());
    }
    let color = pen(runtime, arguments, first)?.map(|pen| runtime.scene.materials.edge_color(pen));
    let surface = surface_index(runtime, arguments, first + 1)?;
    let material = match pen(runtime, arguments, first + 2)? {
        None if surface == 0 => CutMaterial::Body,
        pen => CutMaterial::Given(runtime.scene.materials.id(surface, pen.unwrap_or(0))),
    };
    Ok(CutStyle { material, color, ..CutStyle::default() })
}

fn combine(runtime: &mut Runtime, arguments: &Arguments, operation: Operation) -> Outcome<Value> {
    made(runtime, arguments, |runtime, base, origin| {
        let (tool, mut style) = (content(runtime, arguments, 1)?, style(runtime, arguments, 2)?);
        let status = arguments.integer_or(runtime, 5, 0)?;
        style.hide_edges = status & HIDES_NEW_EDGES != 0;
        if status & INHERITS_FROM_TOOL != 0 {
            style.material = CutMaterial::Tool;
        }
        Ok(runtime.scene.graph.combine(operation, base, tool, style, origin, runtime.meter)?)
    })
}

pub fn unite(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    combine(runtime, arguments, Operation::Union)
}

pub fn subtract(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    combine(runtime, arguments, Operation::Difference)
}

pub fn intersect(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    combine(runtime, arguments, Operation::Intersection)
}

pub fn intersection_lines(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    derived(runtime, arguments, |runtime| Ok(Derivation::Lines(content(runtime, arguments, 1)?)))
}

/// The vector is transformed here, and once more when the result is placed.
pub fn sweep(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    derived(runtime, arguments, |runtime| {
        let vector = runtime.scene.stack.current().transform_vector3(arguments.numbers(1)?.into());
        Ok(Derivation::Sweep(GroupSweep { vector, ..GroupSweep::default() }))
    })
}

pub fn sweep_2(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    derived(runtime, arguments, |_| {
        Ok(Derivation::Sweep(GroupSweep { vector: arguments.numbers(1)?.into(), ..GroupSweep::default() }))
    })
}

pub fn sweep_3(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    derived(runtime, arguments, |runtime| {
        Ok(Derivation::Sweep(GroupSweep {
            vector: arguments.numbers(1)?.into(),
            style: style(runtime, arguments, 4)?,
            moves_sheets: true,
            ends_flat: match arguments.integer(runtime, 7)? {
                method @ (0 | 1) => method == 1,
                method => return Err(arguments.fault(7, format_args!("must be 0 or 1, not {method}"))),
            },
            keeps_coordinates: arguments.integer_or(runtime, 8, 0)? & KEEPS_COORDINATES != 0,
        }))
    })
}

pub fn restyle(runtime: &mut Runtime, arguments: &Arguments) -> Outcome<Value> {
    derived(runtime, arguments, |runtime| {
        let what = arguments.integer(runtime, 1)?;
        let pen = if what & REPLACES_PEN != 0 { pen(runtime, arguments, 2)? } else { None };
        let surface = (what & REPLACES_MATERIAL != 0).then(|| surface_index(runtime, arguments, 3)).transpose()?;
        let (materials, face_pen) = (&mut runtime.scene.materials, pen.unwrap_or(runtime.scene.attributes.pen));
        Ok(Derivation::Restyle(Restyle {
            material: surface.map(|surface| materials.id(surface, face_pen)),
            color: pen.map(|pen| materials.edge_color(pen)),
            hide_edges: what & HIDES_ALL_EDGES != 0,
        }))
    })
}
