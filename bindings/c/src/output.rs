//! What a run gave.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::sync::OnceLock;

use engine::{Measures, Model, Output, View};

use crate::library::transom_part;
use crate::run::transom_run;
use crate::status::{Failure, Outcome, guarded, misuse, need, transom_diagnostic, transom_status, yielding};
use crate::values::{c_string, transom_text};

/// All that a run gave.
#[derive(Default)]
pub struct transom_output {
    pub(crate) output: Output,
    pub(crate) drawn: crate::drawing::Drawn,
    diagnostics: Vec<Failure>,
    materials: OnceLock<Vec<CString>>,
    json: OnceLock<CString>,
}

#[repr(C)]
pub struct transom_measures {
    pub bodies: u64,
    pub triangles: u64,
    pub volume: f64,
    pub area: f64,
}

impl From<Measures> for transom_measures {
    fn from(Measures { bodies, triangles, volume, area, .. }: Measures) -> Self {
        Self { bodies, triangles, volume, area }
    }
}

#[repr(C)]
pub struct transom_box {
    pub least: [f64; 3],
    pub greatest: [f64; 3],
}

/// Indices into a mesh, counter-clockwise seen from the front.
#[repr(C)]
pub struct transom_triangle {
    pub vertices: [u32; 3],
    pub normals: [u32; 3],
    pub material: u32,
}

const _: () = assert!(size_of::<transom_triangle>() == size_of::<engine::Triangle>());

/// A distinct shape in its own frame. It points into the output, and copies nothing.
#[repr(C)]
pub struct transom_mesh {
    /// x, y and z for each.
    pub positions: *const f64,
    pub position_count: usize,
    pub normals: *const f64,
    pub normal_count: usize,
    pub triangles: *const transom_triangle,
    pub triangle_count: usize,
    /// u and v for each corner of each triangle, or null.
    pub uvs: *const f64,
    pub is_closed: bool,
}

/// One body: a mesh in its place.
#[repr(C)]
pub struct transom_instance {
    pub mesh: usize,
    /// Rows, whose last column is the translation. It may scale unevenly, shear and mirror.
    pub transform: [[f64; 4]; 3],
}

/// All figures run from 0 to 1.
#[repr(C)]
pub struct transom_material {
    pub name: *const c_char,
    /// In sRGB.
    pub color: [f64; 3],
    pub opacity: f64,
    pub metallic: f64,
    pub roughness: f64,
    /// A PNG or JPEG file, or null.
    pub texture: *const u8,
    pub texture_size: usize,
}

/// For pictures. Azimuth 0 is the front, and 90 the right.
#[repr(C)]
pub struct transom_view {
    pub width: u32,
    pub height: u32,
    pub azimuth: f64,
    pub elevation: f64,
}

impl transom_view {
    pub(crate) fn or_default(view: Option<&Self>) -> View {
        view.map_or_else(View::default, |&Self { width, height, azimuth, elevation }| View {
            width,
            height,
            azimuth,
            elevation,
        })
    }
}

fn model(output: Option<&transom_output>) -> Outcome<&Model> {
    need(output)?.output.model().ok_or_else(|| misuse("only a 3D run that did not fail has a model"))
}

pub(crate) fn found<T>(item: Option<T>) -> Outcome<T> {
    item.ok_or_else(|| misuse("the index is not below the count"))
}

/// `run` may be null. A run that fails gives the status of its first error, and an output all the same.
#[unsafe(no_mangle)]
pub extern "C" fn transom_part_run(
    part: Option<&transom_part>,
    run: Option<&transom_run>,
    out: Option<&mut MaybeUninit<Option<Box<transom_output>>>>,
) -> transom_status {
    guarded(|| {
        let handle = need(out)?.write(None);
        let output = need(part)?.part.run(&transom_run::or_default(run));
        let (error, diagnostics) =
            (output.error().cloned(), output.diagnostics().iter().cloned().map(Failure::from).collect());
        *handle = Some(Box::new(transom_output { output, diagnostics, ..transom_output::default() }));
        error.map_or(Ok(()), |error| Err(error.into()))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_free(output: Option<Box<transom_output>>) {
    drop(output);
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_diagnostic_count(output: Option<&transom_output>) -> usize {
    output.map_or(0, |output| output.diagnostics.len())
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_diagnostic(
    output: Option<&transom_output>,
    index: usize,
    out: Option<&mut MaybeUninit<transom_diagnostic>>,
) -> transom_status {
    yielding(out, || found(need(output)?.diagnostics.get(index)).map(Failure::view))
}

/// Prints, hotspots, quantities, the interface and the rest, as from `transom run --json`.
#[unsafe(no_mangle)]
pub extern "C" fn transom_output_json(
    output: Option<&transom_output>,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> transom_status {
    yielding(out, || {
        let transom_output { output, json, .. } = need(output)?;
        let write = || {
            let mut text = Vec::new();
            output.write_json(&mut text).expect("memory takes all");
            c_string(&String::from_utf8_lossy(&text))
        };
        Ok(json.get_or_init(write).as_ptr())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_measures(
    output: Option<&transom_output>,
    out: Option<&mut MaybeUninit<transom_measures>>,
) -> transom_status {
    yielding(out, || Ok(model(output)?.measures().into()))
}

/// All NaN if there is nothing.
#[unsafe(no_mangle)]
pub extern "C" fn transom_output_bounds(
    output: Option<&transom_output>,
    out: Option<&mut MaybeUninit<transom_box>>,
) -> transom_status {
    yielding(out, || {
        let [a, b, c, x, y, z] = model(output)?.bounds().unwrap_or([f64::NAN; 6]);
        Ok(transom_box { least: [a, b, c], greatest: [x, y, z] })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_mesh_count(output: Option<&transom_output>) -> usize {
    output.and_then(|found| found.output.model()).map_or(0, |model| model.meshes().len())
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_mesh(
    output: Option<&transom_output>,
    index: usize,
    out: Option<&mut MaybeUninit<transom_mesh>>,
) -> transom_status {
    yielding(out, || {
        let mesh = found(model(output)?.meshes().nth(index))?;
        Ok(transom_mesh {
            positions: mesh.positions().as_ptr().cast(),
            position_count: mesh.positions().len(),
            normals: mesh.normals().as_ptr().cast(),
            normal_count: mesh.normals().len(),
            triangles: mesh.triangles().as_ptr().cast(),
            triangle_count: mesh.triangles().len(),
            uvs: if mesh.uvs().is_empty() { std::ptr::null() } else { mesh.uvs().as_ptr().cast() },
            is_closed: mesh.is_closed(),
        })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_instance_count(output: Option<&transom_output>) -> usize {
    output.and_then(|found| found.output.model()).map_or(0, |model| model.instances().len())
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_instance(
    output: Option<&transom_output>,
    index: usize,
    out: Option<&mut MaybeUninit<transom_instance>>,
) -> transom_status {
    yielding(out, || {
        found(model(output)?.instances().nth(index))
            .map(|body| transom_instance { mesh: body.mesh, transform: body.transform })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_material_count(output: Option<&transom_output>) -> usize {
    output.and_then(|found| found.output.model()).map_or(0, |model| model.materials().len())
}

#[unsafe(no_mangle)]
pub extern "C" fn transom_output_material(
    output: Option<&transom_output>,
    index: usize,
    out: Option<&mut MaybeUninit<transom_material>>,
) -> transom_status {
    yielding(out, || {
        let model = model(output)?;
        let engine::Material { color, opacity, metallic, roughness, texture, .. } =
            found(model.materials().nth(index))?;
        let names =
            need(output)?.materials.get_or_init(|| model.materials().map(|material| c_string(material.name)).collect());
        let (texture, texture_size) = texture.map_or((std::ptr::null(), 0), |file| (file.as_ptr(), file.len()));
        Ok(transom_material { name: names[index].as_ptr(), color, opacity, metallic, roughness, texture, texture_size })
    })
}

/// The model or the drawing, in the format that the extension names, whole or not at all. `view` may be null.
#[unsafe(no_mangle)]
pub extern "C" fn transom_output_write(
    output: Option<&transom_output>,
    path: transom_text,
    view: Option<&transom_view>,
) -> transom_status {
    guarded(|| Ok(need(output)?.output.write(path.read()?.as_ref(), &transom_view::or_default(view))?))
}
