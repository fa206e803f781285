//! Fills, as HATCH entities.

use transom_geometry::drawing::{EllipticArc, Fill, Paint, Path, Segment};
use transom_geometry::{Color, Vector2, angle};

use super::entities::{Entities, Look, bulges, ratio};
use super::tables::{signed, true_color};
use super::tags::Tags;

const POLYLINE: u8 = 2;
const TRANSPARENCY: u32 = 0x0200_0000;

/// An edge that runs clockwise has its angles counted clockwise. They are true angles, and not the ellipse's parameter.
fn elliptic_edge(tags: &mut Tags, arc: &EllipticArc) {
    let [major, minor] = arc.radii();
    let seen =
        |t: f64| (angle::atan2(minor * angle::sin(t), major * angle::cos(t)) * arc.sweep.signum()).rem_euclid(360.0);
    tags.tag(72, 3).xy(10, arc.centre).xy(11, arc.axes.x_axis).real(40, ratio([major, minor]));
    tags.real(50, seen(arc.start)).real(51, seen(arc.start + arc.sweep)).tag(73, u8::from(arc.sweep > 0.0));
}

fn boundary(tags: &mut Tags, ring: &Path, is_first: bool) {
    if let Some(corners) = bulges(ring) {
        let has_bulges = corners.iter().any(|(_, bulge)| *bulge != 0.0);
        tags.tag(92, POLYLINE + u8::from(is_first)).tag(72, u8::from(has_bulges)).tag(73, 1).tag(93, corners.len());
        for (corner, bulge) in corners {
            tags.xy(10, corner).tags(has_bulges.then(|| (42, format!("{bulge:?}"))));
        }
    } else {
        let parts = |segment: &Segment| {
            if let Segment::Arc(arc) = segment { arc.principal().parts(180.0).collect() } else { Vec::new() }
        };
        let count: usize = ring.segments.iter().map(|(segment, _)| parts(segment).len().max(1)).sum();
        tags.tag(92, u8::from(is_first)).tag(93, count);
        for (start, segment, end) in ring.pieces() {
            match &parts(segment)[..] {
                [] => _ = tags.tag(72, 1).xy(10, start).xy(11, end),
                parts => parts.iter().for_each(|part| elliptic_edge(tags, part)),
            }
        }
    }
    tags.tag(97, 0);
}

impl<'t> Entities<'_, 't> {
    /// Up to its pattern. `color` takes the place of the layer's.
    fn hatch(
        &mut self,
        rings: &[Path],
        look: &Look,
        color: Option<Color>,
        share: f64,
        is_solid: bool,
    ) -> &mut Tags<'t> {
        let tags = self.begin("HATCH", look).tags(color.map(|color| (420, true_color(color))));
        tags.tags((share < 1.0).then(|| (440, TRANSPARENCY | (share * 255.0).round() as u32)));
        tags.tag(100, "AcDbHatch").xyz(10, Vector2::ZERO).xy(210, Vector2::ZERO).real(230, 1.0);
        tags.tag(2, if is_solid { "SOLID" } else { "HATCH" })
            .tag(70, u8::from(is_solid))
            .tag(71, 0)
            .tag(91, rings.len());
        rings.iter().enumerate().for_each(|(index, ring)| boundary(tags, ring, index == 0));
        tags.tag(75, 0).tag(76, if is_solid { 1 } else { 2 })
    }

    pub(super) fn solid(&mut self, rings: &[Path], look: &Look, color: Option<Color>, share: f64) {
        self.hatch(rings, look, color, share, true).tag(98, 0);
    }

    pub(super) fn fill(&mut self, Fill { rings, paint, ink, background, role }: &Fill) {
        let look = &Look::of(ink, *role);
        if background.is_some() && matches!(paint, Paint::Tint(..1.0) | Paint::Hatch(..) | Paint::Marks(_)) {
            self.solid(rings, look, *background, 1.0);
        }
        match paint {
            Paint::Tint(0.0) => {}
            Paint::Tint(share) => self.solid(rings, look, None, *share),
            Paint::Marks(marks) => self.marks(marks, look),
            Paint::Hatch(hatch, _) if hatch.lines.is_empty() => {}
            Paint::Hatch(hatch, _) => {
                let tags = self
                    .hatch(rings, look, None, 1.0, false)
                    .real(52, 0.0)
                    .real(41, 1.0)
                    .tag(77, 0)
                    .tag(78, hatch.lines.len());
                for line in &hatch.lines {
                    tags.real(53, angle::atan2(line.direction.y, line.direction.x));
                    tags.real(43, line.origin.x).real(44, line.origin.y).real(45, line.step.x).real(46, line.step.y);
                    signed(&line.dashes).fold(tags.tag(79, line.dashes.len()), |tags, length| tags.real(49, length));
                }
                tags.tag(98, 0);
            }
            // A gradient always spans its hatch, so only its direction is kept.
            Paint::Linear(frame) | Paint::Radial(frame, _) => {
                let (ahead, outer) = (frame.matrix2.x_axis, background.unwrap_or(Color([255; 3])));
                let tags = self.hatch(rings, look, None, 1.0, true).tags([(98, 0), (450, 1), (451, 0)]);
                tags.real(460, angle::atan2(ahead.y, ahead.x).to_radians())
                    .real(461, 0.0)
                    .tag(452, 0)
                    .real(462, 0.0)
                    .tag(453, 2);
                tags.real(463, 0.0).tag(421, true_color(ink.color)).real(463, 1.0).tag(421, true_color(outer));
                tags.tag(470, if matches!(paint, Paint::Linear(_)) { "LINEAR" } else { "INVSPHERICAL" });
            }
            Paint::Image(_, texture) => {
                let mean = texture.image.mean_color().map(|part| (255.0 * part).round() as u8);
                self.solid(rings, look, Some(Color(mean)), 1.0);
            }
        }
    }
}
