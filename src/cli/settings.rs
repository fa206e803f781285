//! The flags that commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use transom::{Attributes, Clock, Diagnostic, Engine, Library, Limits, Part, Run, View};

use crate::values::{angles, assignment, bytes, encoding, extension, seconds, size};

#[derive(Args)]
pub struct PartArguments {
    /// A .gdl script, an HSF folder, an .xml or .gsm part, or a name or GUID in a library
    part: PathBuf,
    /// Write one JSON object to standard output
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub settings: Settings,
}

/// The flags of every command that runs scripts.
#[derive(Args)]
pub struct Settings {
    /// Edit a parameter, with arrays and dictionaries as JSON; may be repeated
    #[arg(short, long = "param", value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Values")]
    pub params: Vec<(String, String)>,
    /// Use the values of -p as they are
    #[arg(long, help_heading = "Values")]
    no_parameter_script: bool,
    /// Set a global, such as GLOB_SCALE=50; may be repeated
    #[arg(short, long = "global", value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Values")]
    globals: Vec<(String, String)>,
    /// The project's pens, surfaces and other attributes, as TOML
    #[arg(long, value_name = "FILE", help_heading = "Values")]
    attributes: Option<PathBuf>,
    /// The seed of RND
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Values")]
    seed: u64,
    /// The date and time that scripts see, such as 2026-03-27T14:30 [default: now]
    #[arg(long, value_name = "TIME", help_heading = "Values")]
    clock: Option<Clock>,
    #[command(flatten)]
    pub library: LibraryArguments,
    /// What a call of a macro that is not there is
    #[arg(long, value_enum, value_name = "LEVEL", default_value = "error", help_heading = "Libraries")]
    missing_macros: Missing,
    /// Run native code, or interpret; the results are the same
    #[arg(long, value_enum, default_value = "jit")]
    engine: EngineName,
    /// How many GOSUBs may be under way at once
    #[arg(long, value_name = "N", default_value_t = Limits::default().call_depth, help_heading = "Limits")]
    max_gosub_depth: u32,
    /// How many macro calls may be under way at once
    #[arg(long, value_name = "N", default_value_t = Limits::default().macro_depth, help_heading = "Limits")]
    max_macro_depth: u32,
    /// Let scripts write files below this folder
    #[arg(long, value_name = "DIR", help_heading = "Limits")]
    allow_write: Option<PathBuf>,
}

/// The flags of every command that reads parts.
#[derive(Args)]
pub struct LibraryArguments {
    /// A folder or .lcf container with macros, parts and files; may be repeated
    #[arg(short = 'L', long = "library", value_name = "PATH", help_heading = "Libraries")]
    libraries: Vec<PathBuf>,
    /// The code page of files that are not Unicode, such as windows-1250 [default: guessed]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Libraries")]
    encoding: Option<String>,
    /// Add functions to the language: hl has those of HL, such as left, pos and round
    #[arg(long = "extension", value_name = "NAME", value_parser = extension, help_heading = "Libraries")]
    extensions: Vec<String>,
    /// The time for one run or check, and again for each file written
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, help_heading = "Limits")]
    timeout: Duration,
    /// The memory for one run or check, in bytes or with a unit
    #[arg(long, value_name = "SIZE", default_value = "2GiB", value_parser = bytes, help_heading = "Limits")]
    max_memory: u64,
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

#[derive(Args)]
pub struct PictureArguments {
    /// A picture's width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "800x800", value_parser = size, help_heading = "Pictures")]
    size: (u32, u32),
    /// The azimuth (0 is the front, 90 the right) and elevation, in degrees
    #[arg(long, value_name = "AZ,EL", default_value = "32,22", value_parser = angles, allow_hyphen_values = true, help_heading = "Pictures")]
    view: (f64, f64),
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

impl PictureArguments {
    pub fn view(&self) -> View {
        let ((width, height), (azimuth, elevation)) = (self.size, self.view);
        View { width, height, azimuth, elevation }
    }
}

impl LibraryArguments {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.time, limits.memory) = (self.timeout, usize::try_from(self.max_memory).unwrap_or(usize::MAX));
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
