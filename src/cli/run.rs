//! `transom run`.

use std::io::{self, Write};
use std::time::Instant;

use transom::{Output, Part, Run, Value};

use crate::arguments::{RunArguments, assign};
use crate::outcomes;
use crate::report::{self, counted};

pub fn command(arguments: &RunArguments, out: &mut impl Write) -> io::Result<bool> {
    let (runs, start) = (assign(arguments.script.map(Into::into), &arguments.outputs), Instant::now());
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
        if !summaries.is_empty() {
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
