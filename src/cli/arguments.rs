//! The command line's grammar.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use transom::{Attributes, Clock, Diagnostic, Engine, Library, Limits, Listing, Part, Run, ScriptKind, View};

use crate::batch::BatchArguments;
use crate::check::CheckArguments;
use crate::scene::SceneArguments;

/// Compiles GDL library parts to native code and turns them into meshes and drawings.
#[derive(Parser)]
#[command(name = "transom", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run one of a part's scripts, and write its model or its drawing
    Run(RunArguments),
    /// Find the faults of parts or whole libraries, without running them
    Check(CheckArguments),
    /// Show a part's parameters as its settings dialog would
    Params(PartArguments),
    /// Run a table of variants, and write a file for each or a report
    Batch(BatchArguments),
    /// Place the parts of a table, and write them as one file
    Scene(SceneArguments),
}

#[derive(Args)]
pub struct RunArguments {
    #[command(flatten)]
    pub part: PartArguments,
    /// Write the model as .glb, .gltf, .obj, .stl or .ifc, the drawing as .svg or .dxf, or either as .png; may be repeated
    #[arg(short, long = "output", value_name = "FILE", value_parser = output)]
    pub outputs: Vec<PathBuf>,
    /// The script to run after the master script [default: 3d, or 2d for an .svg or .dxf file]
    #[arg(long, value_enum)]
    pub script: Option<Script>,
    /// For a property object's 2D script: the part that DRAWING2 and DRAWING3 show
    #[arg(long, value_name = "PART")]
    listed: Option<PathBuf>,
    /// For a migration script: the part that is being replaced, which gives its GUID and its values
    #[arg(long, value_name = "PART", help_heading = "Migration")]
    from: Option<PathBuf>,
    /// For a migration script: a value of the part that is being replaced; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Migration")]
    stored: Vec<(String, String)>,
    /// Print what the script compiles to, and do not run it; may be repeated
    #[arg(long, value_enum, value_name = "STAGE", value_delimiter = ',', conflicts_with_all = ["outputs", "json"])]
    pub emit: Vec<Stage>,
    #[command(flatten)]
    pub picture: PictureArguments,
}

#[derive(Args)]
pub struct PictureArguments {
    /// A picture's width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "800x800", value_parser = size, help_heading = "Pictures")]
    size: (u32, u32),
    /// Where a picture is taken from, in degrees: azimuth (0 is the front, 90 the right) and elevation
    #[arg(long, value_name = "AZ,EL", default_value = "32,22", value_parser = angles, allow_hyphen_values = true, help_heading = "Pictures")]
    view: (f64, f64),
}

#[derive(Args)]
pub struct PartArguments {
    /// A .gdl script, an HSF folder, an .xml or .gsm part, or a name or GUID in a library
    part: PathBuf,
    /// Write one JSON object to standard output
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    settings: Settings,
}

/// The flags of every command that runs scripts.
#[derive(Args)]
pub struct Settings {
    /// Edit a parameter; arrays and dictionaries are written as JSON; may be repeated
    #[arg(short, long = "param", value_name = "NAME=VALUE", value_parser = assignment)]
    pub params: Vec<(String, String)>,
    /// Use the values of -p as they are
    #[arg(long)]
    no_parameter_script: bool,
    /// Set a global variable; may be repeated
    #[arg(short, long = "global", value_name = "GLOBAL=VALUE", value_parser = assignment)]
    globals: Vec<(String, String)>,
    /// The project's pens, surfaces and other attributes, as TOML
    #[arg(long, value_name = "FILE")]
    attributes: Option<PathBuf>,
    #[arg(long, value_enum, default_value = "jit")]
    engine: EngineName,
    /// The seed of RND
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// What a call of a macro that is not there is
    #[arg(long, value_enum, default_value = "error")]
    missing_macros: Missing,
    /// Let scripts write files below this folder
    #[arg(long, value_name = "DIR")]
    allow_write: Option<PathBuf>,
    /// The date and time that scripts see, such as 2026-03-27T14:30 [default: now]
    #[arg(long, value_name = "TIME")]
    clock: Option<Clock>,
    /// The time for one run, geometry included
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, help_heading = "Limits")]
    timeout: Duration,
    /// The memory for one run, in bytes or with a unit
    #[arg(long, value_name = "SIZE", default_value = "2GiB", value_parser = bytes, help_heading = "Limits")]
    max_memory: u64,
    /// How many GOSUBs may be under way at once
    #[arg(long, value_name = "N", default_value_t = Limits::default().call_depth, help_heading = "Limits")]
    max_gosub_depth: u32,
    /// How many macro calls may be under way at once
    #[arg(long, value_name = "N", default_value_t = Limits::default().macro_depth, help_heading = "Limits")]
    max_macro_depth: u32,
    #[command(flatten)]
    pub library: LibraryArguments,
}

#[derive(Args)]
pub struct LibraryArguments {
    /// A folder or .lcf container in which macros, parts and files are found by name; may be repeated
    #[arg(short = 'L', long = "library", value_name = "PATH")]
    libraries: Vec<PathBuf>,
    /// The code page of files that are not Unicode, such as windows-1250 or macintosh [default: guessed]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<String>,
    /// Add functions to the language: hl has the intrinsics of HL, such as left, pos and round
    #[arg(long = "extension", value_name = "NAME", value_parser = extension)]
    extensions: Vec<String>,
    /// How deeply expressions, blocks and dictionaries may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, help_heading = "Limits")]
    max_nesting: u32,
    /// The size of one source file
    #[arg(long, value_name = "SIZE", default_value = "256MiB", value_parser = bytes, help_heading = "Limits")]
    max_source_size: u64,
    /// The size of one container, unpacked
    #[arg(long, value_name = "SIZE", default_value = "8GiB", value_parser = bytes, help_heading = "Limits")]
    max_container_size: u64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Script {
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
pub enum Stage {
    /// Transom's IR, with inferred types
    Ir,
    /// Cranelift's IR
    Clif,
    /// Machine code
    Asm,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Jit,
    Interpreter,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Missing {
    Error,
    Warn,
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
    pub fn load(&self) -> Result<(Part, Run), Diagnostic> {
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

impl PictureArguments {
    pub fn view(&self) -> View {
        let ((width, height), (azimuth, elevation)) = (self.size, self.view);
        View { width, height, azimuth, elevation }
    }
}

impl LibraryArguments {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.nesting, limits.source_size) = (self.max_nesting, self.max_source_size);
        limits.container_size = self.max_container_size;
        limits
    }

    pub fn open(&self) -> Result<Library, Diagnostic> {
        let mut library = Library::new();
        library.set_limits(&self.limits());
        self.encoding.iter().try_for_each(|name| library.set_encoding(name))?;
        self.extensions.iter().try_for_each(|name| library.add_extension(name))?;
        self.libraries.iter().try_for_each(|path| library.add(path))?;
        Ok(library)
    }
}

impl PartArguments {
    pub fn load(&self) -> Result<(Part, Run), Diagnostic> {
        let part = self.settings.library.open()?.load(&self.part)?;
        let edit = |run: Run, (name, text): &(String, String)| run.set(name, part.parse_value(name, text));
        let run = self.settings.params.iter().fold(self.settings.run()?, edit);
        Ok((part, run))
    }
}

impl Settings {
    /// Without the edits, whose text only a part can read.
    pub fn run(&self) -> Result<Run, Diagnostic> {
        let mut limits = self.library.limits();
        (limits.time, limits.memory) = (self.timeout, usize::try_from(self.max_memory).unwrap_or(usize::MAX));
        (limits.call_depth, limits.macro_depth) = (self.max_gosub_depth, self.max_macro_depth);
        let engine = match self.engine {
            EngineName::Jit => Engine::Jit,
            EngineName::Interpreter => Engine::Interpreter,
        };
        let mut run = Run::new().engine(engine).seed(self.seed).limits(limits);
        run =
            run.parameter_script(!self.no_parameter_script).allow_missing_macros(self.missing_macros == Missing::Warn);
        run = self.allow_write.iter().fold(self.clock.into_iter().fold(run, Run::clock), Run::allow_write);
        if let Some(file) = &self.attributes {
            run = run.attributes(Attributes::read(file)?);
        }
        Ok(self.globals.iter().fold(run, |run, (name, text)| run.global_from_text(name, text)))
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').filter(|(name, _)| !name.trim().is_empty()).ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

pub fn output(text: &str) -> Result<PathBuf, Diagnostic> {
    transom::script_for(text.as_ref()).map(|_| text.into())
}

/// Each script that has to run, the main one first, with the files that it writes.
pub fn assign(given: Option<ScriptKind>, outputs: &[PathBuf]) -> Vec<(ScriptKind, Vec<&PathBuf>)> {
    let mut runs = vec![(transom::main_script(given, outputs), Vec::new())];
    for path in outputs {
        let script = transom::script_for(path).ok().flatten().unwrap_or(runs[0].0);
        if !matches!(runs[0].0, ScriptKind::ThreeD | ScriptKind::TwoD) {
            conflict("only the 3D and the 2D script make something for -o to write");
        } else if given.is_some_and(|given| given != script) {
            conflict(&format!("{} needs the other script; without --script, both run", path.display()));
        }
        match runs.iter_mut().find(|(known, _)| *known == script) {
            Some((_, paths)) => paths.push(path),
            None => runs.push((script, vec![path])),
        }
    }
    runs
}

fn conflict(message: &str) -> ! {
    Arguments::command().error(clap::error::ErrorKind::ArgumentConflict, message).exit()
}

fn encoding(name: &str) -> Result<String, Diagnostic> {
    Library::new().set_encoding(name).map(|()| name.to_owned())
}

fn extension(name: &str) -> Result<String, Diagnostic> {
    Library::new().add_extension(name).map(|()| name.to_owned())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0).ok_or("expected a number of seconds above 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 1000000, 512MiB or 2GB";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let (prefix, base) = match unit.strip_suffix("ib") {
        Some(prefix) => (prefix, 1024f64),
        None => unit.strip_suffix('b').map_or((&*unit, 1024.0), |prefix| (prefix, 1000.0)),
    };
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix).ok_or(EXPECTED)?;
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0).ok_or(EXPECTED)?;
    Ok((number * base.powi(power as i32)) as u64)
}

fn pair<T: std::str::FromStr>(text: &str, separators: &[char]) -> Option<(T, T)> {
    let (first, second) = text.split_once(separators)?;
    first.trim().parse().ok().zip(second.trim().parse().ok())
}

fn size(text: &str) -> Result<(u32, u32), String> {
    let fits = |side: u32| (1..=View::MAX_SIDE).contains(&side);
    let size = pair(text, &['x', 'X']).filter(|(width, height)| fits(*width) && fits(*height));
    size.ok_or_else(|| format!("expected WIDTHxHEIGHT, each from 1 to {}", View::MAX_SIDE))
}

fn angles(text: &str) -> Result<(f64, f64), &'static str> {
    pair(text, &[','])
        .filter(|(a, b): &(f64, f64)| a.is_finite() && b.is_finite())
        .ok_or("expected AZIMUTH,ELEVATION in degrees")
}
