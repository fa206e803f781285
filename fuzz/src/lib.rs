//! Trials that any input must pass: it gives a result or an error, and never a panic or a fault of Transom's own.
//!
//! The fuzzer also holds each to a time and to a size. The tests run them on the files of `inputs/`, which are examples
//! and what has once failed, and on seeded changes to those.

mod dice;
mod programs;
mod shapes;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::time::Duration;

use transom::{
    Batch, Diagnostic, DiagnosticKind, Engine, Library, Limits, Output, Part, Run, ScriptKind, Table, TableOptions,
    View,
};

pub use self::dice::Dice;
pub use self::programs::program;

pub type Trial = fn(&[u8]);

pub const TRIALS: [(&str, Trial); 8] = [
    ("parser", |input| stored("part.gdl", input)),
    ("xml", |input| stored("part.xml", input)),
    ("gsm", |input| stored("part.gsm", input)),
    ("lcf", container),
    ("table", table),
    ("formats", formats),
    ("shapes", shapes),
    ("engines", engines),
];

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.time, limits.memory, limits.call_depth, limits.macro_depth) = (Duration::from_millis(250), 32 << 20, 40, 8);
    (limits.source_size, limits.container_size) = (1 << 20, 4 << 20);
    limits
}

fn library() -> Library {
    let mut library = Library::new();
    library.set_limits(&limits());
    library
}

fn settings(script: ScriptKind) -> Run {
    let clock = "2026-01-01".parse().expect("that is a date");
    Run::new().limits(limits()).clock(clock).script(script).engine(Engine::Interpreter).allow_missing_macros(true)
}

fn assert_sound<'d>(diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
    for diagnostic in diagnostics {
        assert_ne!(diagnostic.kind(), DiagnosticKind::Internal, "{diagnostic}");
        assert!(!diagnostic.render(false).is_empty());
    }
}

fn run(part: &Part, settings: &Run) -> Output {
    let output = part.run(settings);
    assert_sound(output.diagnostics());
    output.write_json(&mut std::io::sink()).expect("the sink takes all");
    output
}

/// In a folder that lasts as long as the thread.
fn scratch(name: &str) -> PathBuf {
    thread_local!(static FOLDER: tempfile::TempDir = tempfile::tempdir().expect("there is a place for temporary files"));
    FOLDER.with(|folder| folder.path().join(name))
}

fn saved(name: &str, input: &[u8]) -> PathBuf {
    std::fs::write(scratch(name), input).expect("the folder can be written");
    scratch(name)
}

fn exercise(part: Result<Part, Diagnostic>) {
    let Ok(part) = part.inspect_err(|error| assert_sound([error])) else { return };
    assert_sound(&part.check(&limits()));
    for script in [ScriptKind::ThreeD, ScriptKind::TwoD, ScriptKind::Interface, ScriptKind::Properties] {
        run(&part, &settings(script));
    }
    assert_sound(part.dialog(&settings(ScriptKind::Parameters)).diagnostics());
}

fn stored(name: &str, input: &[u8]) {
    exercise(library().load_bytes(name, input));
}

fn container(input: &[u8]) {
    let mut library = library();
    assert_sound(library.add(saved("library.lcf", input)).err().iter());
    library.parts().take(4).for_each(|path| exercise(library.load(path)));
}

/// Checksums would stop every change at the archive, so a sheet alone is packed here.
fn workbook(sheet: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let files: [(_, &[u8]); 4] = [
        ("xl/workbook.xml", br#"<workbook><sheets><sheet name="S" r:id="r"/></sheets></workbook>"#),
        (
            "xl/_rels/workbook.xml.rels",
            br#"<Relationships><Relationship Id="r" Target="worksheets/s.xml"/></Relationships>"#,
        ),
        ("xl/sharedStrings.xml", b"<sst><si><t>id</t></si><si><t>A</t></si></sst>"),
        ("xl/worksheets/s.xml", sheet),
    ];
    for (name, contents) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default())?;
        std::io::Write::write_all(&mut archive, contents)?;
    }
    Ok(archive.finish()?.into_inner())
}

fn table(input: &[u8]) {
    let path = match input {
        [b'P', b'K', ..] => saved("rows.xlsx", input),
        [b'<', ..] => saved("rows.xlsx", &workbook(input).expect("memory takes all")),
        [b'{', ..] => saved("rows.jsonl", input),
        _ => saved("rows.csv", input),
    };
    let (library, text) = (library(), "BLOCK A, B, height : PRINT paint, sizes");
    let part = library.script("post", text);
    match Table::open(path, &library, Some(&part), &TableOptions::default()) {
        Ok(rows) => {
            let batch = Batch::new(&library).part(&part).settings(settings(ScriptKind::ThreeD));
            // A row may name any path as its part, and the trial reads nothing else.
            let rows = rows.take(64).map(|row| row.part(&part));
            let done = batch.jobs(std::num::NonZeroUsize::MIN).run(rows, |row| assert_sound(&row.diagnostics));
            assert_sound(done.err().iter());
        }
        Err(error) => assert_sound([&error]),
    }
}

/// Eight bytes are a number, and then a format and a text are parted by a line end.
fn formats(input: &[u8]) {
    thread_local!(static PARTS: [Part; 5] = [
        "PRINT STR(format, x)",
        "PRINT STR{2}(format, x, extra), extra",
        "PRINT STR(x, STRLEN(format), STRLEN(text)), STR(1 / 3, x, x)",
        "n = SPLIT(text, format, p, q, r) : PRINT n, p, q, r",
        "PRINT STRSUB(text, x, STRLEN(format)), STRSTR(text, format, 1), STRTOUPPER(text), STW(text)",
    ].map(|text| library().script("formats", text)));
    let Some((number, rest)) = input.split_first_chunk() else { return };
    let rest = String::from_utf8_lossy(rest);
    let (format, text) = rest.split_once('\n').unwrap_or((&rest, ""));
    let settings =
        settings(ScriptKind::ThreeD).set("x", f64::from_le_bytes(*number)).set("format", format).set("text", text);
    PARTS.with(|parts| parts.iter().for_each(|part| drop(run(part, &settings))));
}

fn shapes(input: &[u8]) {
    let mut dice = Dice::steered(input);
    let (file, text) = (dice.within(0..16), shapes::script(&mut dice));
    if std::env::var_os("SHOW_SCRIPT").is_some() {
        eprintln!("{text}");
    }
    let (part, view) = (library().script("shapes", &text), View { width: 24, height: 24, ..View::default() });
    let files = [(ScriptKind::ThreeD, &["glb", "obj", "ifc", "png"][..]), (ScriptKind::TwoD, &["svg", "dxf", "png"])];
    for (script, extensions) in files {
        let output = run(&part, &settings(script));
        let bounds = output.model().and_then(|model| model.bounds()).into_iter().flatten();
        assert!(bounds.chain(output.drawing().and_then(|own| own.bounds()).into_iter().flatten()).all(f64::is_finite));
        let is_small = output.model().is_none_or(|model| model.triangles() < 20_000);
        if let Some(extension) = extensions.get(file).filter(|_| output.error().is_none() && is_small) {
            assert_sound(output.write(&scratch("out").with_extension(extension), &view).err().iter());
        }
    }
}

fn engines(input: &[u8]) {
    let (mut dice, mut library) = (Dice::steered(input), library());
    let (main, helper) = (program(&mut dice, true), program(&mut dice, false));
    library.insert(&library.script("helper", &helper));
    let (part, mut limits) = (library.script("main", &main), limits());
    limits.time = Duration::from_secs(5);
    let outputs = [Engine::Interpreter, Engine::Jit]
        .map(|engine| run(&part, &settings(ScriptKind::ThreeD).limits(limits.clone()).engine(engine)));
    if !outputs.iter().filter_map(Output::error).any(|error| error.message().contains("time limit")) {
        // `Debug` shows each bit of a number.
        let [expected, found] = outputs.map(|output| {
            format!(
                "{:?}\n{:?}",
                output.prints(),
                output.diagnostics().iter().map(ToString::to_string).collect::<Vec<_>>()
            )
        });
        assert!(expected == found, "{main}\n--- helper\n{helper}\n{expected}\n{found}");
    }
}
