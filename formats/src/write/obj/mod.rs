//! Wavefront OBJ, and the MTL file that holds its materials.

mod library;

use std::io::Write;
use std::path::Path;

use transom_geometry::{Instance, Mesh, Model, Orientation, Vector2};
use transom_limits::Watch;

use super::paint::{Paint, wires};
use super::staged::StagedFile;
use super::{WriteCause, WriteError, texture};
use library::Library;

pub(super) fn write(model: &Model, labels: &[&str], path: &Path, watch: &Watch) -> Result<(), WriteError> {
    let (library, first_uvs) = (Library::beside(path, model), vec![None; model.meshes.len()]);
    let mut writer = Writer { model, library, positions: 0, normals: 0, uvs: 0, first_uvs };
    let obj = StagedFile::write(path, watch, |out| writer.bodies(labels, out))?;
    // Nothing is replaced until all is written, and no file appears before those that it names.
    writer.library.stage(watch)?.into_iter().chain([obj]).try_for_each(StagedFile::commit)
}

struct Writer<'a> {
    model: &'a Model,
    library: Library<'a>,
    /// How many are written so far: indices run through the whole file.
    positions: u64,
    normals: u64,
    uvs: u64,
    /// By mesh.
    first_uvs: Vec<Option<u64>>,
}

impl Writer<'_> {
    fn bodies(&mut self, labels: &[&str], out: &mut impl Write) -> Result<(), WriteCause> {
        writeln!(out, "# Transom: metres, z up")?;
        if !self.model.instances.is_empty() {
            writeln!(out, "mtllib {}", self.library.file_name())?;
        }
        let mut first = 0;
        for (index, instance) in self.model.instances.iter().enumerate() {
            first = if labels.get(index) == labels.get(first) { first } else { index };
            writeln!(
                out,
                "o {}_{}",
                labels.get(index).map_or_else(|| "body".into(), |label| library::word(label)),
                index - first + 1
            )?;
            self.body(instance, out)?;
        }
        Ok(())
    }

    fn body(&mut self, instance: &Instance, out: &mut impl Write) -> Result<(), WriteCause> {
        let mesh = &self.model.meshes[instance.mesh as usize];
        let orientation = Orientation::of(instance.transform.matrix3);
        // Adding zero turns -0 into 0. `Display` gives the shortest digits that read back exactly.
        for &position in &mesh.positions {
            let point = instance.transform.transform_point3(position) + 0.0;
            if !point.is_finite() {
                return Err(WriteCause::OutOfRange);
            }
            writeln!(out, "v {} {} {}", point.x, point.y, point.z)?;
        }
        for &normal in &mesh.normals {
            let [x, y, z] = ((orientation.normal(normal) * 1e6).round() / 1e6 + 0.0).to_array();
            writeln!(out, "vn {x} {y} {z}")?;
        }
        let first_uv = self.texture_coordinates(instance.mesh as usize, out)?;

        let mut current = None;
        let mut select = |paint, out: &mut dyn Write| match current.replace(paint) {
            Some(previous) if previous == paint => Ok(()),
            _ => writeln!(out, "usemtl {}", self.library.name(paint)),
        };
        let position = |index| self.positions + u64::from(index) + 1;
        for (number, triangle) in (0..).zip(&mesh.triangles) {
            select(Paint::Surface(triangle.material), out)?;
            let [a, b, c] = orientation.wind(triangle.vertices).map(position);
            let [p, q, r] = orientation.wind(triangle.normals).map(|index| self.normals + u64::from(index) + 1);
            match first_uv.map(|first| orientation.wind([0, 1, 2]).map(|corner| first + 3 * number + corner)) {
                Some([s, t, u]) => writeln!(out, "f {a}/{s}/{p} {b}/{t}/{q} {c}/{u}/{r}")?,
                None => writeln!(out, "f {a}//{p} {b}//{q} {c}//{r}")?,
            }
        }
        for wire in wires(mesh) {
            select(Paint::Pen(wire.color.0), out)?;
            let [a, b] = wire.vertices.map(position);
            writeln!(out, "l {a} {b}")?;
        }
        self.positions += mesh.positions.len() as u64;
        self.normals += mesh.normals.len() as u64;
        Ok(())
    }

    /// Writes a mesh's texture coordinates once for all its placements, and returns the index of the first.
    fn texture_coordinates(&mut self, index: usize, out: &mut impl Write) -> Result<Option<u64>, WriteCause> {
        let Mesh { triangles, uvs, .. } = &*self.model.meshes[index];
        if self.first_uvs[index].is_none() && !uvs.is_empty() {
            self.first_uvs[index] = Some(self.uvs + 1);
            self.uvs += 3 * uvs.len() as u64;
            for (triangle, corners) in triangles.iter().zip(uvs) {
                let texture = self.model.materials[triangle.material.0 as usize].texture.as_ref();
                let copies = Vector2::from(texture.map_or([1; 2], texture::copies).map(f64::from));
                for uv in corners.map(|uv| uv / copies + 0.0) {
                    if !uv.is_finite() {
                        return Err(WriteCause::OutOfRange);
                    }
                    writeln!(out, "vt {} {}", uv.x, uv.y)?;
                }
            }
        }
        Ok(self.first_uvs[index])
    }
}
