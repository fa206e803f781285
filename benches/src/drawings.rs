//! Times projections, beside the hidden-line removal of Open CASCADE.

use std::process::Command;
use std::time::Instant;

use transom::{Library, Run, ScriptKind};

use crate::page::table;
use crate::peers::{figures, python};
use crate::{Outcome, folder, milliseconds};

const TRIANGLES_PER_POST: u32 = 92;
const ROUNDS: usize = 3;
/// Beyond so many posts the peer takes minutes.
const MOST_FOR_PEER: u32 = 1100;

pub fn compare() -> Outcome<String> {
    let (part, python) = (Library::new().load(folder("drawings/posts.gdl"))?, python()?);
    let draw = |n: u32, method: f64| -> Outcome<[f64; 2]> {
        let run = Run::new().script(ScriptKind::TwoD).reuse_meshes(false).set("n", f64::from(n)).set("method", method);
        let start = Instant::now();
        let drawing = part.run(&run).into_drawing()?;
        let elapsed = milliseconds(start);
        let length = |points: &[[f64; 2]]| {
            points.windows(2).map(|two| (two[1][0] - two[0][0]).hypot(two[1][1] - two[0][1])).sum::<f64>()
        };
        Ok([elapsed, drawing.lines(1.0).map(|line| length(&line.points)).sum()])
    };
    let mut rows = Vec::new();
    for n in [110, 1100, 11_000] {
        let ([mut peer, mut hidden, mut shaded], mut difference) = ([f64::INFINITY; 3], 0.0);
        for _ in 0..ROUNDS {
            let [elapsed, length] = draw(n, 2.0)?;
            (hidden, shaded) = (hidden.min(elapsed), shaded.min(draw(n, 3.0)?[0]));
            if n > MOST_FOR_PEER {
                continue;
            }
            let [elapsed, expected] =
                figures(Command::new(&python).arg(folder("drawings/cascade.py")).arg(n.to_string()))?;
            (peer, difference) = (peer.min(elapsed), 100.0 * (length / expected - 1.0).abs());
        }
        let own = [(n * TRIANGLES_PER_POST).to_string(), format!("{shaded:.0}"), format!("{hidden:.0}")];
        let compared = [format!("{peer:.0}"), format!("{:.1}", peer / hidden), format!("{difference:.3}%")];
        let compared = compared.map(|cell| if n > MOST_FOR_PEER { "not run".into() } else { cell });
        rows.push([own, compared].concat());
    }
    Ok(table(
        &[
            "Triangles",
            "Shaded, ms",
            "Hidden lines, ms",
            "Open CASCADE, ms",
            "Times as fast",
            "Lengths of lines differ by",
        ],
        &rows,
    ))
}
