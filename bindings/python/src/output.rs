//! What a run gave.

use std::path::PathBuf;
use std::sync::OnceLock;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use transom::{Diagnostic, Drawing, Mesh, Model, Polyline};

use crate::values::{Camera, Figures, Finding, figures, finding, objects_of, raised, view};

/// It never changes, so NumPy may look at its memory for as long as it keeps it alive.
#[pyclass(frozen, module = "transom._native")]
pub struct Output {
    output: transom::Output,
    merged: OnceLock<Result<Model, Diagnostic>>,
}

impl From<transom::Output> for Output {
    fn from(output: transom::Output) -> Self {
        Self { output, merged: OnceLock::new() }
    }
}

/// The address and the length of a mesh's positions, normals, triangles and texture coordinates, and whether it is closed.
type Arrays = ([(usize, usize); 4], bool);

type Looks<'m> = (&'m str, (f64, f64, f64), f64, f64, f64, Option<&'m [u8]>);

/// The points as floats, the pen, its colour and its width.
type Stroke = (Vec<u8>, u8, (u8, u8, u8), f64);

fn arrays(mesh: Mesh) -> Arrays {
    fn extent<T>(items: &[T]) -> (usize, usize) {
        (items.as_ptr().expose_provenance(), items.len())
    }
    ([extent(mesh.positions()), extent(mesh.normals()), extent(mesh.triangles()), extent(mesh.uvs())], mesh.is_closed())
}

impl Output {
    fn model(&self) -> PyResult<&Model> {
        self.output.model().ok_or_else(|| PyValueError::new_err("only the 3D script makes a model"))
    }

    fn symbol(&self) -> PyResult<&Drawing> {
        self.output.drawing().ok_or_else(|| PyValueError::new_err("only the 2D script makes a drawing"))
    }

    fn model_or_merged(&self, py: Python, is_merged: bool) -> PyResult<&Model> {
        let model = self.model()?;
        if is_merged {
            py.detach(|| self.merged.get_or_init(|| model.merged())).as_ref().map_err(|error| raised(error.clone()))
        } else {
            Ok(model)
        }
    }
}

#[pymethods]
impl Output {
    fn diagnostics(&self) -> Vec<Finding> {
        self.output.diagnostics().iter().map(finding).collect()
    }

    fn prints(&self, py: Python) -> PyResult<Vec<Vec<Py<PyAny>>>> {
        self.output.prints().iter().map(|line| objects_of(py, line)).collect()
    }

    fn parameters(&self, py: Python) -> PyResult<Vec<(&str, Py<PyAny>)>> {
        let valued = self.output.parameters().iter().filter(|parameter| parameter.has_value());
        valued.map(|parameter| Ok((&*parameter.name, crate::values::object_of(py, &parameter.value)?))).collect()
    }

    fn json(&self) -> PyResult<Vec<u8>> {
        let mut text = Vec::new();
        self.output.write_json(&mut text)?;
        Ok(text)
    }

    fn measures(&self) -> PyResult<Figures> {
        Ok(figures(self.model()?.measures()))
    }

    fn bounds(&self) -> PyResult<Option<[f64; 6]>> {
        Ok(self.model()?.bounds())
    }

    fn meshes(&self, py: Python, is_merged: bool) -> PyResult<Vec<Arrays>> {
        Ok(self.model_or_merged(py, is_merged)?.meshes().map(arrays).collect())
    }

    fn materials(&self, py: Python, is_merged: bool) -> PyResult<Vec<Looks<'_>>> {
        let all = self.model_or_merged(py, is_merged)?.materials();
        Ok(all.map(|own| (own.name, own.color.into(), own.opacity, own.metallic, own.roughness, own.texture)).collect())
    }

    /// For each body, its mesh and the twelve figures of its transform, as floats.
    fn instances(&self) -> PyResult<Vec<u8>> {
        let figures = self
            .model()?
            .instances()
            .flat_map(|body| [body.mesh as f64].into_iter().chain(body.transform.into_iter().flatten()));
        Ok(figures.flat_map(f64::to_ne_bytes).collect())
    }

    fn write(&self, py: Python, path: PathBuf, camera: Camera) -> PyResult<()> {
        py.detach(|| self.output.write(&path, &view(camera))).map_err(raised)
    }

    /// The number of elements, the bounds and the scale.
    fn drawing(&self) -> PyResult<(u64, Option<[f64; 4]>, f64)> {
        self.symbol().map(|drawing| (drawing.elements(), drawing.bounds(), drawing.scale()))
    }

    fn svg(&self, py: Python) -> PyResult<String> {
        self.symbol().map(|drawing| py.detach(|| drawing.to_svg()))
    }

    fn lines(&self, tolerance: f64) -> PyResult<Vec<Stroke>> {
        let stroke = |line: Polyline| {
            let points = line.points.as_flattened().iter().flat_map(|figure| figure.to_ne_bytes()).collect();
            (points, line.pen, line.color.into(), line.width)
        };
        Ok(self.symbol()?.lines(tolerance).map(stroke).collect())
    }
}
