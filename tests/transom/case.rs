//! Reads and judges the cases in `tests/language`, whose README gives the notation.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use serde_json::Value as Json;
use transom::{Diagnostic, Drawing, Library, Limits, Model, Output, Polyline, Run, ScriptKind, Value, View};

use crate::folder::Folder;

pub struct Case<'a> {
    pub name: &'a str,
    files: Vec<(&'a str, String)>,
    settings: Vec<&'a str>,
    expectations: Vec<Expectation<'a>>,
}

struct Expectation<'a> {
    file: &'a str,
    line: usize,
    text: &'a str,
}

pub fn read(text: &str) -> Vec<Case<'_>> {
    let mut cases = Vec::new();
    let common: Vec<_> = text.lines().map_while(|line| line.strip_prefix("!: ")).collect();
    for line in text.lines().skip(common.len()) {
        if let Some(name) = line.strip_prefix("!== ") {
            let files = vec![("main.gdl", String::new())];
            cases.push(Case { name, files, settings: common.clone(), expectations: Vec::new() });
            continue;
        }
        let case = cases.last_mut().expect("a file begins with a case");
        if let Some(file) = line.strip_prefix("!-- ") {
            case.files.push((file, String::new()));
        } else if let Some(setting) = line.strip_prefix("!: ") {
            case.settings.push(setting);
        } else if let Some((file, text)) = case.files.last_mut() {
            let number = text.lines().count() + 1;
            let found = line.split("!> ").skip(1).map(|text| Expectation { file, line: number, text: text.trim() });
            case.expectations.extend(found);
            *text += &format!("{line}\n");
        }
    }
    cases
}

impl Case<'_> {
    /// Panics at the first expectation that does not hold.
    pub fn judge(&self) {
        assert!(!self.expectations.is_empty(), "the case expects nothing");
        let folder = Folder::with(&self.files);
        let main = if folder.join("main").is_dir() { "main" } else { "main.gdl" };
        let output = crate::on_both_engines(&Library::new().load(folder.join(main)).unwrap(), &self.run());

        let mut diagnostics: Vec<_> = output.diagnostics().iter().collect();
        let shown = |list: &[&Diagnostic]| list.iter().map(ToString::to_string).collect::<Vec<_>>();
        let (mut prints, mut measures) = (Vec::new(), Vec::new());
        for Expectation { file, line, text } in &self.expectations {
            match text.split_once(' ').unwrap_or((text, "")) {
                (kind @ ("error:" | "warning:" | "notice:"), words) => {
                    let is_here = |found: &Diagnostic| match found.file() {
                        Some(path) => folder.join(file) == std::path::Path::new(path) && found.line() == Some(*line),
                        None => kind == "notice:",
                    };
                    let position = diagnostics.iter().position(|found| {
                        found.is_error() == (kind == "error:") && is_here(found) && found.message().contains(words)
                    });
                    diagnostics.remove(position.unwrap_or_else(|| panic!("no {text} in {:?}", shown(&diagnostics))));
                }
                (kind, wanted) if kind.starts_with(char::is_alphabetic) => measures.push((kind, wanted)),
                _ => prints.push(value(&format!("[{text}]"))),
            }
        }
        assert!(diagnostics.is_empty(), "unexpected {:?}", shown(&diagnostics));
        let (printed, wanted) = (Value::Array(lines(&output)), Value::Array(prints));
        assert!(is_same(&printed, &wanted), "printed {printed}, not {wanted}");
        for (kind, wanted) in measures {
            match output.drawing() {
                Some(drawing) => measure_drawing(drawing, kind, wanted),
                None => measure(output.model().expect("there is no model"), kind, wanted, &folder),
            }
        }
    }

    fn run(&self) -> Run {
        self.settings.iter().fold(Run::new(), |run, setting| match setting.splitn(3, ' ').collect::<Vec<_>>()[..] {
            ["set", name, text] => run.set(name, value(text)),
            ["global", name, text] => run.global(name, value(text)),
            ["script", "2d"] => run.script(ScriptKind::TwoD),
            ["script", "parameters"] => run.script(ScriptKind::Parameters),
            ["script", "interface"] => run.script(ScriptKind::Interface),
            ["script", "properties"] => run.script(ScriptKind::Properties),
            ["clock", time] => run.clock(time.parse().unwrap()),
            ["no-parameter-script"] => run.parameter_script(false),
            ["allow-missing-macros"] => run.allow_missing_macros(true),
            ["memory", kibibytes, "KiB"] => {
                let mut limits = Limits::default();
                limits.memory = kibibytes.parse::<usize>().unwrap() << 10;
                run.limits(limits)
            }
            _ => panic!("unknown setting {setting:?}"),
        })
    }
}

fn lines(output: &Output) -> Vec<Value> {
    output.prints().iter().cloned().map(Value::Array).collect()
}

fn value(json: &str) -> Value {
    fn convert(json: Json) -> Value {
        match json {
            Json::String(text) => Value::String(text),
            Json::Array(items) => Value::Array(items.into_iter().map(convert).collect()),
            Json::Object(keys) => Value::Dictionary(keys.into_iter().map(|(key, v)| (key, convert(v))).collect()),
            number => Value::Number(number.as_f64().unwrap()),
        }
    }
    convert(serde_json::from_str(json).unwrap_or_else(|error| panic!("{json}: {error}")))
}

fn is_same(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Number(a), Value::Number(b)) => (a - b).abs() <= 1e-12 * b.abs().max(1e-3),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b)),
        _ => found == wanted,
    }
}

fn measure(model: &Model, kind: &str, wanted: &str, folder: &Folder) {
    let found = match kind {
        "volume" => vec![model.volume()],
        "area" => vec![model.area()],
        "bodies" => vec![model.bodies() as f64],
        "bounds" => model.bounds().expect("the model is empty").to_vec(),
        "surfaces" => {
            model.write(&folder.join("out.obj"), &View::default()).unwrap();
            let text = std::fs::read_to_string(folder.join("out.obj")).unwrap();
            let used: BTreeSet<_> = text.lines().filter_map(|line| line.strip_prefix("usemtl ")).collect();
            return assert_eq!(used, wanted.split(", ").collect());
        }
        _ => panic!("unknown expectation {kind:?}"),
    };
    compare(kind, &found, wanted);
}

fn measure_drawing(drawing: &Drawing, kind: &str, wanted: &str) {
    let chords = |line: Polyline| {
        line.points.windows(2).map(|two| (two[1][0] - two[0][0]).hypot(two[1][1] - two[0][1])).sum::<f64>()
    };
    let found = match kind {
        "elements" => vec![drawing.elements() as f64],
        "bounds" => drawing.bounds().expect("the drawing is empty").to_vec(),
        "length" => vec![drawing.lines(0.0).map(chords).sum()],
        "pens" => drawing.lines(1.0).map(|line| line.pen.into()).collect(),
        "hotspots" => drawing.hotspots().iter().flat_map(|spot| [spot.position[0], spot.position[1]]).collect(),
        "svg" => return assert!(drawing.to_svg().contains(wanted), "no {wanted} in {}", drawing.to_svg()),
        _ => panic!("unknown expectation {kind:?}"),
    };
    compare(kind, &found, wanted);
}

fn compare(kind: &str, found: &[f64], wanted: &str) {
    let (wanted, share) = wanted.split_once(" within ").map_or((wanted, 0.0), |(wanted, percent)| {
        (wanted, percent.trim_end_matches('%').parse::<f64>().unwrap() / 100.0)
    });
    let wanted: Vec<_> = wanted.split(", ").map(amount).collect();
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-7 + share * b.abs();
    assert!(found.len() == wanted.len() && found.iter().zip(&wanted).all(is_near), "{kind} {found:?}, not {wanted:?}");
}

/// A sum of products, with spaces round each operator.
fn amount(text: &str) -> f64 {
    let call = |name: &str| text.strip_prefix(name)?.strip_suffix(')');
    if let Some((left, right)) = text.rsplit_once(" + ") {
        amount(left) + amount(right)
    } else if let Some((left, right)) = text.rsplit_once(" - ") {
        amount(left) - amount(right)
    } else if let Some((left, right)) = text.rsplit_once(" * ") {
        amount(left) * amount(right)
    } else if let Some((left, right)) = text.rsplit_once(" / ") {
        amount(left) / amount(right)
    } else if let Some(sides) = call("polygon(").map(amount) {
        sides / 2.0 * (TAU / sides).sin()
    } else if let Some(square) = call("sqrt(").map(amount) {
        square.sqrt()
    } else if text == "pi" {
        PI
    } else {
        text.parse().unwrap_or_else(|_| panic!("{text:?} is no amount"))
    }
}
