//! The distinct runs of a scene, and what each depends on.
//!
//! Placements with one part and the same edits are a family. A run tells which globals of its placement it has read, and
//! then serves every placement of its family that agrees on those: it would have done the same there.

use std::sync::{Arc, OnceLock, Weak};

use rustc_hash::FxHashMap;
use transom_frontend::builtins::Global;
use transom_geometry::drawing::Drawing;
use transom_geometry::{Aabb, Collider, Model};

use crate::linker::Linker;
use crate::table::Known;
use crate::workspace::{Trace, Workspace};
use crate::{Diagnostic, Measures, Parameter, Part, Row, Run, Value};

/// A bit for each of `Global::of_placement`.
type Reads = u8;

/// A model, or a drawing and an empty model. Variants that come out the same share it.
#[derive(Default)]
pub(super) struct Shape {
    pub drawing: Drawing,
    pub model: Model,
    pub measures: Measures,
    pub bounds: Option<Aabb>,
    pub collider: OnceLock<Collider>,
}

pub(super) struct Variant {
    pub shape: Option<Arc<Shape>>,
    pub part: Arc<transom_part::Part>,
    pub parameters: Arc<[Parameter]>,
    pub diagnostics: Vec<Diagnostic>,
    pub prints: Vec<Vec<Value>>,
    pub serial: u64,
    pub trace: Trace,
    reads: Reads,
    family_length: usize,
}

/// A part's number and a row's edits, as bytes.
pub(super) fn family(row: &Row, known: &Known) -> Result<Vec<u8>, Diagnostic> {
    fn write(value: &Value, key: &mut Vec<u8>) {
        match value {
            Value::Number(number) => key.extend([0xfe].into_iter().chain((number + 0.0).to_le_bytes())),
            Value::String(text) => key.extend(text.bytes().chain([0xff])),
            other => key.extend([0xfd].into_iter().chain(other.to_string().into_bytes()).chain([0xff])),
        }
    }
    let mut key = Vec::with_capacity(64);
    key.extend(known.serial.to_le_bytes());
    key.extend(row.cells.len().to_le_bytes());
    for edit in row.edits(&known.part)? {
        let (name, value) = edit?;
        key.extend(name.bytes().map(|letter| letter.to_ascii_uppercase()).chain([0xff]));
        write(&value, &mut key);
    }
    Ok(key)
}

/// Adds to a family's key what its member has of the globals that were read.
fn narrow(key: &mut Vec<u8>, row: &Row, reads: Reads) {
    let has = |bit: usize| reads >> bit & 1 == 1;
    key.push(reads);
    if reads != 0 {
        key.extend(
            row.placed_values()
                .into_iter()
                .enumerate()
                .filter(|(bit, _)| has(*bit))
                .flat_map(|(_, value)| value.to_le_bytes()),
        );
        key.extend(row.id.bytes().filter(|_| has(6)));
    }
}

impl Variant {
    pub fn run(row: &Row, known: &Known, mut run: Run, workspace: &Workspace) -> Self {
        let applied = row.apply(&known.part, &mut run);
        run.placed = Some((row.id.clone(), Some(row.placed_values())));
        let mut output =
            applied.as_ref().map(|()| Linker { part: &known.part, run: &run, workspace }.output()).unwrap_or_default();
        output.diagnostics.extend(applied.err());
        // A scene's files and its colliders have each variant as one mesh.
        if let Some(error) =
            output.model.as_ref().and_then(|model| model.allowance.check_merging(&model.geometry).err())
        {
            output.model = None;
            output.diagnostics.push(error);
        }
        let trace = workspace.trace.as_ref().map(|trace| trace.take()).unwrap_or_default();
        let bit = |(bit, global): (usize, Global)| Reads::from(trace.globals.contains(&global)) << bit;
        let parameters = output.model.as_ref().map(|model| model.parameters.clone()).unwrap_or_default();
        let shape = |model: crate::Model| Shape {
            measures: model.measures(),
            bounds: model.geometry.bounds(),
            model: model.geometry,
            ..Shape::default()
        };
        let symbol = |drawing: crate::Drawing| Shape { drawing: drawing.geometry, ..Shape::default() };
        Self {
            shape: output.model.map(shape).or(output.drawing.map(symbol)).map(Arc::new),
            part: known.part.source.clone(),
            parameters,
            diagnostics: output.diagnostics,
            prints: output.prints,
            serial: known.serial,
            reads: Global::of_placement().into_iter().enumerate().map(bit).sum(),
            family_length: 0,
            trace,
        }
    }

    fn bytes(&self) -> usize {
        1024 + self.shape.as_ref().map_or(0, |shape| shape.model.heap_bytes() + shape.drawing.heap_bytes())
    }
}

#[derive(Default)]
pub(super) struct Variants {
    /// By a family's key, narrowed.
    by_key: FxHashMap<Vec<u8>, Arc<Variant>>,
    /// For each family, a bit for each set of reads that its runs have had.
    reads: FxHashMap<Vec<u8>, u128>,
    /// By the bits of their volume and area, or of the size of their drawing.
    shapes: FxHashMap<[u64; 3], Vec<Weak<Shape>>>,
    /// Of those that have lost their last placement since they were last dropped.
    unused_bytes: usize,
}

impl Variants {
    /// Else leaves in `key` one that is the same for the placements that will probably share a run.
    pub fn find(&self, key: &mut Vec<u8>, row: &Row) -> Option<Arc<Variant>> {
        let (length, mut seen) = (key.len(), self.reads.get(key).copied().unwrap_or(0));
        let mut all = 0;
        while seen != 0 {
            let reads = seen.trailing_zeros() as Reads;
            narrow(key, row, reads);
            if let Some(variant) = self.by_key.get(key) {
                return Some(variant.clone());
            }
            key.truncate(length);
            (seen, all) = (seen & (seen - 1), all | reads);
        }
        narrow(key, row, all);
        None
    }

    /// `row` is the one that it was run for.
    pub fn insert(&mut self, mut key: Vec<u8>, row: &Row, mut variant: Variant) {
        *self.reads.entry(key.clone()).or_default() |= 1 << variant.reads;
        variant.family_length = key.len();
        narrow(&mut key, row, variant.reads);
        if let Some(shape) = &mut variant.shape {
            let corner = shape.bounds.map_or(0.0, |bounds| bounds.mins.element_sum() + 2.0 * bounds.maxs.element_sum());
            let plan = shape.drawing.bounds().size();
            let alike = self
                .shapes
                .entry([shape.measures.volume + plan.x, shape.measures.area + plan.y, corner].map(f64::to_bits))
                .or_default();
            match alike
                .iter()
                .filter_map(Weak::upgrade)
                .find(|known| known.model == shape.model && known.drawing == shape.drawing)
            {
                Some(known) => *shape = known,
                None => alike.push(Arc::downgrade(shape)),
            }
        }
        self.by_key.entry(key).or_insert_with(|| Arc::new(variant));
    }

    /// A placement lets go of a variant.
    pub fn release(&mut self, variant: Arc<Variant>) {
        self.unused_bytes += if Arc::strong_count(&variant) <= 2 { variant.bytes() } else { 0 };
    }

    pub fn trim(&mut self, capacity: usize) {
        if self.unused_bytes > capacity {
            self.unused_bytes = 0;
            self.retain(|variant| Arc::strong_count(variant) > 1);
        }
    }

    pub fn retain(&mut self, mut keeps: impl FnMut(&Arc<Variant>) -> bool) {
        self.by_key.retain(|_, variant| keeps(variant));
        self.reads.clear();
        for (key, variant) in &self.by_key {
            *self.reads.entry(key[..variant.family_length].to_vec()).or_default() |= 1 << variant.reads;
        }
        self.shapes.retain(|_, alike| {
            alike.retain(|shape| shape.strong_count() > 0);
            !alike.is_empty()
        });
    }

    /// Keeps those for which the parts, as they are now, give the same answers. What failed is tried again.
    pub fn keep_current(&mut self, parts: &FxHashMap<u64, Part>, run: &Run) {
        let (workspace, mut answers, mut sources) = (Workspace::default(), FxHashMap::default(), FxHashMap::default());
        self.retain(|variant| {
            let Some(part) = parts.get(&variant.serial).filter(|_| variant.shape.is_some()) else { return false };
            let linker = Linker { part, run, workspace: &workspace };
            *sources
                .entry((variant.serial, Arc::as_ptr(&variant.part)))
                .or_insert_with(|| *variant.part == *part.source)
                && variant.trace.answers.iter().all(|(question, then)| {
                    then.is_still(
                        answers.entry((variant.serial, question.clone())).or_insert_with(|| linker.answer(question)),
                    )
                })
        });
    }
}
