//! What a run gave.

use std::io::{self, Write};

use serde_json::{Value as Json, json};
use transom_runtime::Guides;

use super::{diagnostics_of, number, scripts, value_of};
use crate::{Drawing, Hotarc, Hotline, Hotspot, Model, Opening, OpeningEdge, Output, ScriptKind};

impl Output {
    /// One object, as `transom run --json` prints it.
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        write!(out, r#"{{"diagnostics":{}"#, diagnostics_of(self.diagnostics()))?;
        write_list("prints", self.prints().iter().map(|line| line.iter().map(value_of).collect()), out)?;
        match self.script {
            Some(ScriptKind::ThreeD) => {
                let empty = Model::default();
                let model = self.model().unwrap_or(&empty);
                write!(out, r#","model":{}"#, measures(model))?;
                write_guides(&model.guides, out)?;
            }
            Some(ScriptKind::TwoD) => {
                let empty = Drawing::default();
                let drawing = self.drawing().unwrap_or(&empty);
                let bounds = drawing.bounds().map(|bounds| bounds.map(number));
                write!(out, r#","drawing":{}"#, json!({ "elements": drawing.elements(), "bounds": bounds }))?;
                write!(out, r#","scale":{}"#, json!(self.drawing().map(|own| number(own.scale()))))?;
                write_guides(&drawing.guides, out)?;
                write_list("wall_holes", drawing.wall_holes().iter().map(|rings| json!(rings)), out)?;
            }
            _ => scripts::entries(self).into_iter().try_for_each(|(key, json)| write!(out, r#","{key}":{json}"#))?,
        }
        write!(out, "}}")
    }
}

fn measures(model: &Model) -> Json {
    json!({
        "bodies": model.bodies(),
        "triangles": model.triangles(),
        "volume": number(model.volume()),
        "area": number(model.area()),
        "bounds": model.bounds().map(|bounds| bounds.map(number)),
    })
}

/// Four more keys of an open JSON object.
fn write_guides(guides: &Guides, out: &mut impl Write) -> io::Result<()> {
    let point = |point: [f64; 3]| point.map(number);
    let hotspot = |spot: &Hotspot| {
        json!({
            "position": point(spot.position),
            "id": spot.id,
            "parameter": spot.parameter,
            "flags": spot.flags,
            "shown": spot.shown,
            "description": spot.description,
        })
    };
    let hotline = |line: &Hotline| json!({ "ends": line.ends.map(point), "id": line.id });
    let hotarc = |arc: &Hotarc| json!({ "center": point(arc.center), "axes": arc.axes.map(point), "angles": arc.angles.map(number), "id": arc.id });
    let edge = |edge: &OpeningEdge| json!({ "point": point(edge.point), "direction": point(edge.direction) });
    let opening = |opening: &Opening| {
        json!({
            "kind": if opening.is_niche { "niche" } else { "hole" },
            "contours": opening.contours.iter().map(|ring| ring.iter().map(edge).collect()).collect::<Vec<Json>>(),
            "range": opening.range.map(|end| end.map(number)),
        })
    };
    write_list("openings", guides.openings.iter().map(opening), out)?;
    write_list("hotspots", guides.hotspots.iter().map(hotspot), out)?;
    write_list("hotlines", guides.hotlines.iter().map(hotline), out)?;
    write_list("hotarcs", guides.hotarcs.iter().map(hotarc), out)
}

/// Item by item, as there may be millions.
fn write_list(key: &str, items: impl Iterator<Item = Json>, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#","{key}":["#)?;
    for (index, item) in items.enumerate() {
        write!(out, "{}{item}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}
