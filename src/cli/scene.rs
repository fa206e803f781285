//! `transom scene`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use clap::Args;
use notify::{Event, RecursiveMode, Watcher};
use serde_json::json;
use transom::{Cancel, Diagnostic, Library, Scene, ScriptKind};

use crate::arguments::assign;
use crate::report::{self, counted};
use crate::rows::{Account, TableArguments, interruption, progress_bar};
use crate::values::{bytes, output};

/// Saving a file is several changes. They are over when there has been none for so long.
const QUIET: Duration = Duration::from_millis(100);

#[derive(Args)]
#[command(after_help = "\
Examples:
  transom scene house.csv -L library -o house.ifc -o plan.dxf
  transom scene house.xlsx -L library -o house.glb --watch")]
pub struct SceneArguments {
    /// Write the model (.glb .gltf .obj .stl .ifc), the plan (.svg .dxf) or a .png of either; may be repeated
    #[arg(short, long = "output", value_name = "FILE", value_parser = output, required_unless_present_any = ["report", "clashes"])]
    outputs: Vec<PathBuf>,
    /// Print the ids of each two placements that collide, as a JSON array on a line
    #[arg(long)]
    clashes: bool,
    /// Do it again whenever the table, a part or a library changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    table: TableArguments,
    /// How much to keep of variants that are no longer placed
    #[arg(long, value_name = "SIZE", default_value = "256MiB", value_parser = bytes, help_heading = "Limits")]
    cache_size: u64,
}

pub fn command(arguments: &SceneArguments, out: &mut impl Write) -> io::Result<bool> {
    let (table, cancel) = (&arguments.table, interruption());
    table.protect_table("scene");
    let mut runs = assign("scene", table.script(), &arguments.outputs);
    if arguments.clashes && runs.iter().all(|(script, _)| *script != ScriptKind::ThreeD) {
        runs.push((ScriptKind::ThreeD, Vec::new()));
    }
    let opened = table.settings.library.open().and_then(|library| {
        let (run, part) = (table.settings.run()?.cancel(&cancel), table.part(&library)?);
        let job = |(script, outputs)| {
            let scene = Scene::new(&library, run.clone().script(script));
            let scene = scene.cache_size(arguments.cache_size.try_into().unwrap_or(usize::MAX));
            Job {
                scene: part.iter().fold(table.jobs.into_iter().fold(scene, Scene::jobs), Scene::part),
                script,
                outputs,
            }
        };
        Ok((runs.into_iter().map(job).collect::<Vec<_>>(), library))
    });
    match opened {
        Ok((mut jobs, library)) if arguments.watch => watch(arguments, &mut jobs, &library, &cancel, out),
        Ok((mut jobs, library)) => build_all(arguments, &mut jobs, &library, out),
        Err(error) => Ok(fail(error)),
    }
}

/// The model or the floor plan, and its files.
struct Job<'a> {
    scene: Scene,
    script: ScriptKind,
    outputs: Vec<&'a PathBuf>,
}

/// The report is that of the first.
fn build_all(
    arguments: &SceneArguments,
    jobs: &mut [Job],
    library: &Library,
    out: &mut impl Write,
) -> io::Result<bool> {
    let mut report = arguments.table.report.as_deref();
    jobs.iter_mut().try_fold(true, |is_sound, job| Ok(build(arguments, job, report.take(), library, out)? && is_sound))
}

fn fail(error: Diagnostic) -> bool {
    report::show(&[error]);
    false
}

fn build(
    arguments: &SceneArguments,
    Job { scene, script, outputs }: &mut Job,
    report: Option<&Path>,
    library: &Library,
    out: &mut impl Write,
) -> io::Result<bool> {
    let (table, start, bar) = (&arguments.table, Instant::now(), progress_bar(0, "variants"));
    let regenerated = table.part(library).and_then(|part| table.open(library, part.as_ref())).and_then(|rows| {
        scene.replace(rows);
        scene.regenerate_with(|done, total| {
            bar.set_length(total);
            bar.set_position(done);
        })
    });
    bar.finish_and_clear();
    let runs = match regenerated {
        Ok(regenerated) => regenerated.runs,
        Err(error) => return Ok(fail(error)),
    };
    let (mut account, mut rows, mut failed) = (Account::default(), 0, 0);
    for outcome in scene.outcomes() {
        (rows, failed) = (rows + 1, failed + u64::from(outcome.error().is_some()));
        account.add(&outcome, &bar, out)?;
    }
    let written = outputs.iter().map(|path| scene.write(path, &table.picture.view()));
    let faults: Vec<_> =
        written.chain(report.iter().map(|path| scene.write_report(path))).filter_map(Result::err).collect();
    report::show(&faults);
    let clashes = match (arguments.clashes && *script == ScriptKind::ThreeD).then(|| scene.clashes()).transpose() {
        Ok(clashes) => clashes,
        Err(error) => return Ok(fail(error)),
    };
    clashes.iter().flatten().try_for_each(|pair| writeln!(out, "{}", json!(pair)))?;
    out.flush()?;
    let clashes =
        clashes.map(|pairs| format!(", {}", counted(pairs.len() as u64, "clash", "clashes"))).unwrap_or_default();
    let (rows, variants) =
        (counted(rows, "placement", "placements"), counted(scene.distinct() as u64, "variant", "variants"));
    report::note(format_args!(
        "{rows} of {variants}: {}, {failed} failed{clashes} in {:.1?}",
        counted(runs, "run", "runs"),
        start.elapsed()
    ));
    Ok(failed == 0 && faults.is_empty())
}

/// Absolute, also for a file that is not there yet.
fn located(path: &Path) -> PathBuf {
    let folder = Path::new(".").join(path.parent().unwrap_or(path));
    folder.canonicalize().unwrap_or(folder).join(path.file_name().unwrap_or_default())
}

fn watch(
    arguments: &SceneArguments,
    jobs: &mut [Job],
    library: &Library,
    cancel: &Cancel,
    out: &mut impl Write,
) -> io::Result<bool> {
    let (sender, events) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(sender).map_err(io::Error::other)?;
    let mut watched = BTreeSet::new();
    loop {
        // Editors replace a file when they save it, so it is the folder that is watched.
        let mut follow = |jobs: &[Job]| {
            let places =
                jobs.iter().flat_map(|job| job.scene.sources()).chain([(located(&arguments.table.table), false)]);
            let folders =
                places.map(|(path, all)| if path.is_dir() { (path, all) } else { (path.with_file_name(""), false) });
            for (folder, all) in folders {
                if !watched.contains(&(folder.clone(), true))
                    && watched.insert((folder.clone(), all))
                    && let Err(error) =
                        watcher.watch(&folder, if all { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive })
                {
                    report::note(format_args!("warning: cannot watch {}: {error}", folder.display()));
                }
            }
        };
        follow(jobs);
        let is_sound = build_all(arguments, jobs, library, out)?;
        follow(jobs);
        let own: Vec<_> = arguments.outputs.iter().chain(&arguments.table.report).map(|path| located(path)).collect();
        if !wait_for_change(&events, &own, cancel) {
            return Ok(is_sound);
        }
        jobs.iter_mut().for_each(|job| job.scene.reload());
    }
}

/// `false` after an interruption.
fn wait_for_change(events: &Receiver<notify::Result<Event>>, own: &[PathBuf], cancel: &Cancel) -> bool {
    let matters = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let goes_with_output = name.ends_with(".mtl")
            || ["_texture_", "_picture_"].iter().any(|part| name.contains(part))
                && own.iter().any(|own| own.parent() == path.parent());
        !name.starts_with('.')
            && !name.ends_with(".log")
            && !goes_with_output
            && !own.iter().any(|own| own.starts_with(path))
    };
    let mut last_change: Option<Instant> = None;
    while !cancel.is_cancelled() {
        match events.recv_timeout(QUIET / 2) {
            Ok(Ok(event)) if event.kind.is_access() || !event.paths.iter().any(matters) => {}
            Ok(_) => last_change = Some(Instant::now()),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return false,
        }
        if last_change.is_some_and(|time| time.elapsed() >= QUIET) {
            return true;
        }
    }
    false
}
