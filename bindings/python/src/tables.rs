//! Batches and scenes.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use transom::{Chunk, Measures, Row, Table, TableOptions};

use crate::parts::{Library, Part};
use crate::settings::{cancel_of, run_of};
use crate::values::{Camera, Figures, Finding, edits_of, figures, finding, raised, value_of, view};
use crate::waiting::Interruption;

type Stream<T> = Mutex<Box<dyn Iterator<Item = T> + Send>>;

/// The fields of `transom.Outcome`.
type Outcome = (String, bool, Option<Figures>, String);

fn outcome(found: &transom::Outcome) -> Outcome {
    (found.id.clone(), found.error().is_none(), found.measures.map(figures), found.message())
}

/// From a `transom.Row`.
fn row_of(object: &Bound<PyAny>) -> PyResult<Row> {
    let (mut row, part) = (Row::new(object.getattr("id")?.str()?.to_string()), object.getattr("part")?);
    if let Ok(native) = part.getattr("_native") {
        row = row.part(&native.cast::<Part>()?.get().0);
    } else if !part.is_none() {
        row = row.part_named(part.extract::<PathBuf>()?.to_string_lossy());
    }
    let position: Option<[f64; 3]> = object.getattr("position")?.extract()?;
    let (angle, is_mirrored): (f64, _) =
        (object.getattr("angle")?.extract()?, object.getattr("mirrored")?.is_truthy()?);
    if position.is_some() || angle != 0.0 || is_mirrored {
        row = row.at(position.unwrap_or_default()).turned(angle).mirrored(is_mirrored);
    }
    Ok(edits_of(object.getattr("parameters")?.cast::<PyDict>()?)?
        .into_iter()
        .fold(row, |row, (name, value)| row.set(&name, value)))
}

/// They can be taken once.
#[pyclass(frozen, module = "transom._native")]
pub struct Rows(Stream<Row>, Vec<Finding>);

impl Rows {
    fn new(rows: impl IntoIterator<Item = Row, IntoIter: Send + 'static>, warnings: Vec<Finding>) -> Self {
        Self(Mutex::new(Box::new(rows.into_iter())), warnings)
    }

    fn take(&self) -> Box<dyn Iterator<Item = Row> + Send> {
        std::mem::replace(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner), Box::new(std::iter::empty()))
    }
}

#[pymethods]
impl Rows {
    #[staticmethod]
    fn of(rows: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self::new(rows.try_iter()?.map(|row| row_of(&row?)).collect::<PyResult<Vec<_>>>()?, Vec::new()))
    }

    #[staticmethod]
    fn read(table: &Bound<PyAny>, library: &Library, part: Option<&Part>) -> PyResult<Self> {
        let (path, mut options): (PathBuf, _) = (table.getattr("path")?.extract()?, TableOptions::default());
        (options.decimal_sign, options.sheet) =
            (table.getattr("decimal")?.extract()?, table.getattr("sheet")?.extract()?);
        options.ignored = table.getattr("ignore")?.extract()?;
        let table =
            table.py().detach(|| Table::open(path, &library.0, part.map(|part| &part.0), &options)).map_err(raised)?;
        let warnings = table.warnings().iter().map(finding).collect();
        Ok(Self::new(table, warnings))
    }

    #[staticmethod]
    fn unpack(rows: &[u8], parts: Vec<PyRef<Part>>) -> PyResult<Self> {
        let parts: Vec<_> = parts.iter().map(|part| part.0.clone()).collect();
        Ok(Self::new(Chunk::unpack(rows, &parts).map_err(raised)?, Vec::new()))
    }

    fn warnings(&self) -> Vec<Finding> {
        self.1.clone()
    }
}

#[pyclass(frozen, module = "transom._native")]
pub struct Batch(transom::Batch, Interruption);

#[pymethods]
impl Batch {
    #[new]
    fn new(
        library: &Library,
        part: Option<&Part>,
        settings: &Bound<PyAny>,
        outputs: Vec<String>,
        camera: Camera,
    ) -> PyResult<Self> {
        let (run, interruption) = run_of(settings)?;
        let batch = part
            .into_iter()
            .fold(transom::Batch::new(&library.0).settings(run).view(view(camera)), |batch, part| batch.part(&part.0));
        Ok(Self(outputs.iter().try_fold(batch, |batch, pattern| batch.output(pattern)).map_err(raised)?, interruption))
    }

    fn run(
        &self,
        py: Python,
        rows: &Rows,
        report: Option<PathBuf>,
        jobs: Option<NonZeroUsize>,
        resume: bool,
    ) -> PyResult<Vec<Outcome>> {
        let batch = jobs.into_iter().fold(self.0.clone().resume(resume), transom::Batch::jobs);
        let (batch, mut outcomes) =
            (report.into_iter().try_fold(batch, transom::Batch::report).map_err(raised)?, Vec::new());
        self.1.wait_for(py, || batch.run(rows.take(), |found| outcomes.push(outcome(found))))?.map_err(raised)?;
        Ok(outcomes)
    }

    fn chunks(&self, rows: &Rows, size: NonZeroUsize) -> Chunks {
        Chunks(Mutex::new(Box::new(self.0.chunks(rows.take(), size))))
    }
}

#[pyclass(frozen, module = "transom._native")]
pub struct Chunks(Stream<Chunk>);

#[pymethods]
impl Chunks {
    /// Its bundles and its rows.
    fn next(&self, py: Python) -> Option<(Vec<Vec<u8>>, Vec<u8>)> {
        let chunk = py.detach(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).next())?;
        Some((chunk.bundles.iter().map(|bundle| bundle.to_vec()).collect(), chunk.rows))
    }
}

#[pyclass(module = "transom._native")]
pub struct Report(Option<transom::Report>);

#[pymethods]
impl Report {
    #[new]
    fn new(path: PathBuf) -> PyResult<Self> {
        transom::Report::create(&path).map(Some).map(Self).map_err(raised)
    }

    fn add(&mut self, outcomes: Vec<Outcome>) -> PyResult<()> {
        let measures = |figures: Figures| {
            let mut found = Measures::default();
            (found.bodies, found.triangles, found.volume, found.area) = figures;
            found
        };
        let Some(report) = &mut self.0 else { return Ok(()) };
        outcomes
            .iter()
            .try_for_each(|(id, _, figures, message)| report.add(id, figures.map(measures), message))
            .map_err(raised)
    }

    fn finish(&mut self) -> PyResult<()> {
        self.0.take().map_or(Ok(()), transom::Report::finish).map_err(raised)
    }
}

/// The fields of `transom.Pick`.
type Pick = (String, usize, f64, (f64, f64, f64), (f64, f64, f64));

#[pyclass(module = "transom._native")]
pub struct Scene(transom::Scene, Interruption);

#[pymethods]
impl Scene {
    #[new]
    fn new(
        library: &Library,
        part: Option<&Part>,
        settings: &Bound<PyAny>,
        jobs: Option<NonZeroUsize>,
    ) -> PyResult<Self> {
        let (run, interruption) = run_of(settings)?;
        let scene = jobs.into_iter().fold(transom::Scene::new(&library.0, run), transom::Scene::jobs);
        Ok(Self(part.into_iter().fold(scene, |scene, part| scene.part(&part.0)), interruption))
    }

    fn replace(&mut self, py: Python, rows: &Rows) {
        py.detach(|| self.0.replace(rows.take()));
    }

    fn set(&mut self, row: &Bound<PyAny>) -> PyResult<()> {
        row_of(row).map(|row| self.0.set(row))
    }

    fn remove(&mut self, id: &str) -> bool {
        self.0.remove(id)
    }

    fn set_global(&mut self, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
        self.0.set_global(name, value_of(value)?).map_err(raised)
    }

    fn reload(&mut self, py: Python) {
        py.detach(|| self.0.reload());
    }

    fn regenerate(&mut self, settings: &Bound<PyAny>) -> PyResult<u64> {
        let (Self(scene, interruption), cancel) = (self, cancel_of(settings)?);
        interruption.arm(&cancel);
        scene.set_cancel(&cancel);
        Ok(interruption.wait_for(settings.py(), || scene.regenerate())?.map_err(raised)?.runs)
    }

    fn outcomes(&self) -> Vec<Outcome> {
        self.0.outcomes().map(|found| outcome(&found)).collect()
    }

    fn measures(&self) -> Figures {
        figures(self.0.measures())
    }

    fn pick(&self, py: Python, origin: [f64; 3], direction: [f64; 3]) -> Option<Pick> {
        let pick = py.detach(|| self.0.pick(origin, direction))?;
        Some((pick.id.into(), pick.body, pick.distance, pick.point.into(), pick.normal.into()))
    }

    fn clashes(&self, py: Python) -> PyResult<Vec<(&str, &str)>> {
        Ok(py.detach(|| self.0.clashes()).map_err(raised)?.into_iter().map(Into::into).collect())
    }

    fn write(&self, py: Python, path: PathBuf, camera: Camera) -> PyResult<()> {
        py.detach(|| self.0.write(&path, &view(camera))).map_err(raised)
    }

    fn write_report(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.write_report(&path)).map_err(raised)
    }
}
