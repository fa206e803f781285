//! The limits of a run, for what is done with its result later.

use transom_limits::{Meter, Watch};

use crate::part::shielded;
use crate::{Cancel, Diagnostic, Limits};

#[derive(Clone, Debug, Default)]
pub(crate) struct Allowance {
    pub limits: Limits,
    pub cancel: Option<Cancel>,
}

impl Allowance {
    pub fn meter(&self) -> Meter {
        Meter::cancellable(&self.limits, self.cancel.as_ref())
    }

    /// Each file has the whole time of a run for itself.
    pub fn write(
        &self,
        write: impl FnOnce(&Watch) -> Result<(), transom_formats::WriteError>,
    ) -> Result<(), Diagnostic> {
        let meter = self.meter();
        shielded(|| write(meter.watch()).map_err(Diagnostic::unwritable))
    }

    /// Fails if the model, with no mesh shared, would pass the memory limit.
    pub fn check_merging(&self, model: &transom_geometry::Model) -> Result<(), Diagnostic> {
        let refusal = transom_limits::Exceeded::Memory(self.limits.memory);
        let refusal = || Diagnostic::error(format!("as one mesh, {refusal}")).of_kind(crate::DiagnosticKind::Limit);
        if model.placed_bytes() > self.limits.memory { Err(refusal()) } else { Ok(()) }
    }
}
