//! `transom run`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};
use transom::{Diagnostic, Listing, Output, Part, Run, ScriptKind, Value};

use crate::arguments::assign;
use crate::outcomes;
use crate::report::{self, counted};
use crate::settings::{PartArguments, PictureArguments};
use crate::values::{assignment, output};

#[derive(Args)]
#[command(after_help = "\
Examples:
  transom run chair.gdl -o chair.glb -o chair.png
  transom run Door.gsm -L macros -p A=0.9 -o door.ifc
  transom run Window -L library.lcf -g GLOB_SCALE=50 -o plan.svg")]
pub struct RunArguments {
    /// Write a model (.glb .gltf .obj .stl .ifc), a drawing (.svg .dxf) or a .png of either; may be repeated
    #[arg(short, long = "output", value_name = "FILE", value_parser = output)]
    outputs: Vec<PathBuf>,
    /// The script to run after the master script [default: 3d, or 2d for an .svg or .dxf file]
    #[arg(long, value_enum, value_name = "KIND")]
    script: Option<Script>,
    /// Print what the script compiles to, and do not run it: Transom's IR, Cranelift's, or machine code
    #[arg(long, value_enum, value_name = "STAGE", value_delimiter = ',', conflicts_with_all = ["outputs", "json"])]
    emit: Vec<Stage>,
    #[command(flatten)]
    part: PartArguments,
    #[command(flatten)]
    picture: PictureArguments,
    /// For a property object's 2D script: the part that DRAWING2 and DRAWING3 show
    #[arg(long, value_name = "PART", help_heading = "Other scripts")]
    listed: Option<PathBuf>,
    /// For a migration script: the part that is being replaced, which gives its GUID and its values
    #[arg(long, value_name = "PART", help_heading = "Other scripts")]
    from: Option<PathBuf>,
    /// For a migration script: a value of the part that is being replaced; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Other scripts")]
    stored: Vec<(String, String)>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Script {
    #[value(name = "3d")]
    ThreeD,
    #[value(name = "2d")]
    TwoD,
    Properties,
    Parameters,
    Interface,
    ForwardMigration,
    BackwardMigration,
}

#[derive(Clone, Copy, ValueEnum)]
enum Stage {
    Ir,
    Clif,
    Asm,
}

impl From<Script> for ScriptKind {
    fn from(script: Script) -> Self {
        match script {
            Script::ThreeD => Self::ThreeD,
            Script::TwoD => Self::TwoD,
            Script::Properties => Self::Properties,
            Script::Parameters => Self::Parameters,
            Script::Interface => Self::Interface,
            Script::ForwardMigration => Self::ForwardMigration,
            Script::BackwardMigration => Self::BackwardMigration,
        }
    }
}

impl From<Stage> for Listing {
    fn from(stage: Stage) -> Self {
        match stage {
            Stage::Ir => Self::Ir,
            Stage::Clif => Self::CraneliftIr,
            Stage::Asm => Self::MachineCode,
        }
    }
}

impl RunArguments {
    fn load(&self) -> Result<(Part, Run), Diagnostic> {
        let (part, mut run) = self.part.load()?;
        let old = self.from.as_ref().map(|path| self.part.settings.library.open()?.load(path)).transpose()?;
        let declared = old.as_ref().map_or(&[][..], Part::parameters);
        run = old.iter().filter_map(Part::guid).fold(run, |run, guid| run.global("FROM_GUID", guid));
        run = declared.iter().fold(run, |run, parameter| run.stored(&parameter.name, parameter.value.clone()));
        for (name, text) in &self.stored {
            run = run.stored(name, old.as_ref().unwrap_or(&part).parse_value(name, text));
        }
        if let Some(path) = &self.listed {
            run = run.listed(&self.part.settings.library.open()?.load(path)?);
        }
        Ok((part, run))
    }
}

pub fn command(arguments: &RunArguments, out: &mut impl Write) -> io::Result<bool> {
    let (runs, start) = (assign("run", arguments.script.map(Into::into), &arguments.outputs), Instant::now());
    let mut outputs: Vec<Output> = match arguments.load() {
        Ok((part, run)) if !arguments.emit.is_empty() => return emit(&part, &run.script(runs[0].0), arguments, out),
        Ok((part, run)) => runs.iter().map(|(script, _)| part.run(&run.clone().script(*script))).collect(),
        Err(error) => vec![Output::failed(runs[0].0, error)],
    };
    let (elapsed, view) = (start.elapsed(), arguments.picture.view());
    let is_sound = outputs.iter().all(|output| output.error().is_none());
    let files = outputs.iter().zip(&runs).flat_map(|(output, (_, paths))| paths.iter().map(move |path| (output, path)));
    let mut more: Vec<_> =
        files.filter(|_| is_sound).filter_map(|(output, path)| output.write(path, &view).err()).collect();
    let summaries: Vec<_> =
        outputs.iter().filter_map(|output| summary(output, !arguments.outputs.is_empty())).collect();
    // The report is the main script's, with what the other has to say besides.
    let mut output = outputs.remove(0);
    more.extend(
        outputs.iter().flat_map(Output::diagnostics).filter(|found| !output.diagnostics().contains(found)).cloned(),
    );
    output.extend(more);
    if arguments.part.json {
        output.write_json(out).and_then(|()| writeln!(out))?;
    } else {
        output.prints().iter().try_for_each(|line| print(line, out))?;
        outcomes::show(&output, out)?;
        out.flush()?;
        report::show(output.diagnostics());
        if !summaries.is_empty() && output.error().is_none() {
            report::note(format_args!("{} in {elapsed:.1?}", summaries.join("; ")));
        }
    }
    Ok(output.error().is_none())
}

fn summary(output: &Output, is_written: bool) -> Option<String> {
    if let Some(drawing) = output.drawing() {
        let Some([left, bottom, right, top]) = drawing.bounds() else {
            return is_written.then(|| "an empty drawing (PROJECT2 3, 270, 2 would draw the model from above)".into());
        };
        let ([width, height], scale) = ([right - left, top - bottom].map(report::rounded), drawing.scale());
        return Some(format!(
            "{}, {width} × {height} m at 1:{scale}",
            counted(drawing.elements(), "element", "elements")
        ));
    }
    let model = output.model().filter(|model| model.bodies() > 0)?;
    let (bodies, triangles) =
        (counted(model.bodies(), "body", "bodies"), counted(model.triangles(), "triangle", "triangles"));
    let [volume, area] = [model.volume(), model.area()].map(report::rounded);
    Some(format!("{bodies}, {triangles}, {volume} m³, {area} m²"))
}

fn emit(part: &Part, run: &Run, arguments: &RunArguments, out: &mut impl Write) -> io::Result<bool> {
    for stage in &arguments.emit {
        match part.listing(run, (*stage).into()) {
            Ok(listing) => writeln!(out, "{listing}")?,
            Err(diagnostics) => {
                report::show(&diagnostics);
                return Ok(false);
            }
        }
    }
    Ok(true)
}

pub fn print(line: &[Value], out: &mut impl Write) -> io::Result<()> {
    for (index, value) in line.iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b" " })?;
        match value {
            Value::String(text) => write!(out, "{text}")?,
            Value::Number(_) => write!(out, "{value}")?,
            _ => write!(out, "{}", transom::json::write(value))?,
        }
    }
    writeln!(out)
}
