//! Transom as its users see it: the language on both engines, the limits, the messages and the command line.

#[cfg(feature = "cli")]
mod batch;
mod case;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod commands;
#[cfg(feature = "cli")]
mod drawings;
mod embedding;
mod examples;
mod files;
mod folder;
mod language;
#[cfg(feature = "cli")]
mod libraries;
mod limits;
mod macros;
mod messages;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod process;
mod scenes;
#[cfg(feature = "cli")]
mod scripts;
mod tables;
mod text;

use transom::{Engine, Output, Part, Run};

/// Runs a part on both engines, which must agree to the last bit.
fn on_both_engines(part: &Part, run: &Run) -> Output {
    let [native, reference] = [Engine::Jit, Engine::Interpreter].map(|engine| part.run(&run.clone().engine(engine)));
    let outcome = |output: &Output| {
        let measures = output.model().map(|model| (model.triangles(), model.volume(), model.area(), model.bounds()));
        let diagnostics: Vec<_> = output.diagnostics().iter().map(ToString::to_string).collect();
        format!(
            "{:?}\n{diagnostics:?}\n{measures:?}\n{:?}\n{:?}",
            output.prints(),
            output.hotspots(),
            output.drawing().map(transom::Drawing::to_svg)
        )
    };
    assert_eq!(outcome(&native), outcome(&reference), "the engines disagree");
    native
}
