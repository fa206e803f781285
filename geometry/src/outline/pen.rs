//! Drawing an outline from segments and arcs.

use transom_limits::Meter;

use super::{Node, NodeStyle, Outline};
use crate::angle::heading;
use crate::drawing::{EllipticArc, Path, Segment};
use crate::memory::afford;
use crate::{Error, Resolution, Vector2, angle, tolerance};

/// Draws an [`Outline`], starting at the origin and heading along x. Angles are in degrees, counter-clockwise.
///
/// The style given with a move belongs to the node where the move **ends** and to the segment that leaves that
/// node. A segment or an arc therefore looks as the move before it said.
pub struct Pen<'m> {
    meter: &'m Meter,
    resolution: Resolution,
    outline: Outline,
    /// Nodes in the finished rings.
    finished: usize,
    ring: Vec<Node>,
    position: Vector2,
    /// Of unit length.
    tangent: Vector2,
    centre: Vector2,
    /// The ring starts at `position`, whose node waits for the style of the first move.
    start_pending: bool,
    /// Where arcs are kept whole: each one, with the number of the node at which it ends.
    arcs: Option<Vec<(usize, EllipticArc)>>,
}

/// A ring with its arcs, and the style of each segment and then of its last node. It may be open.
pub struct Ring {
    pub path: Path,
    pub styles: Vec<NodeStyle>,
}

/// An arc of a circle with no more sides than this is meant as a polygon.
const FEW_SIDES: u32 = 8;

impl<'m> Pen<'m> {
    pub fn new(resolution: Resolution, meter: &'m Meter) -> Self {
        Self {
            meter,
            resolution,
            outline: Outline::default(),
            finished: 0,
            ring: Vec::new(),
            position: Vector2::ZERO,
            tangent: Vector2::X,
            centre: Vector2::ZERO,
            start_pending: false,
            arcs: None,
        }
    }

    /// For [`finish_rings`](Self::finish_rings).
    pub fn keeping_arcs(self) -> Self {
        Self { arcs: Some(Vec::new()), ..self }
    }

    /// Starts a new ring. Its first segment takes the style of the move that draws it.
    pub fn start_at(&mut self, point: Vector2) {
        self.end_ring();
        self.position = point;
        self.start_pending = true;
    }

    pub fn set_tangent(&mut self, direction: Vector2) {
        self.tangent = direction.try_normalize().unwrap_or(self.tangent);
    }

    pub fn set_centre(&mut self, centre: Vector2) {
        self.centre = centre;
    }

    /// With no ring begun, this is the first node of one.
    pub fn line_to(&mut self, point: Vector2, style: NodeStyle) {
        if self.start_pending {
            self.add(self.position, style);
        }
        if !self.ring.is_empty() && !self.is_at(point) {
            self.set_tangent(point - self.position);
        }
        self.add(point, style);
    }

    pub fn line_by(&mut self, offset: Vector2, style: NodeStyle) {
        self.line_to(self.position + offset, style);
    }

    pub fn line_polar(&mut self, length: f64, direction: f64, style: NodeStyle) {
        self.line_by(heading(direction) * length, style);
    }

    pub fn line_tangent(&mut self, length: f64, style: NodeStyle) {
        self.line_by(self.tangent * length, style);
    }

    /// An arc that leaves along the tangent. To a point on the tangent, it is a line.
    pub fn tangent_arc_to(&mut self, end: Vector2, style: NodeStyle) -> Result<(), Error> {
        let chord = end - self.position;
        let (ahead, aside) = (self.tangent.dot(chord), self.tangent.perp_dot(chord));
        if self.is_at(end) || aside.abs() <= chord.length() * 1e-7 {
            self.line_to(end, style);
            return Ok(());
        }
        let centre = self.position + self.tangent.perp() * (chord.length_squared() / (2.0 * aside));
        self.arc(centre, 2.0 * angle::atan2(aside, ahead), Some(end), style)
    }

    /// An arc that leaves along the tangent, turning left for a positive angle.
    pub fn tangent_arc(&mut self, radius: f64, sweep: f64, style: NodeStyle) -> Result<(), Error> {
        self.arc(self.position + self.tangent.perp() * radius.copysign(sweep), sweep, None, style)
    }

    /// The shorter arc about the centre to the ray through `towards`. A half circle follows the tangent.
    pub fn centred_arc_to(&mut self, towards: Vector2, style: NodeStyle) -> Result<(), Error> {
        let (from, to) = (self.position - self.centre, towards - self.centre);
        let mut sweep = angle::atan2(from.perp_dot(to), from.dot(to));
        if sweep.abs() > 180.0 - 1e-6 {
            sweep = if from.perp_dot(self.tangent) < -1e-9 * from.length() { -180.0 } else { 180.0 };
        }
        let on_circle = (to.length() - from.length()).abs() <= tolerance::at_reach(from.length());
        self.arc(self.centre, sweep, on_circle.then_some(towards), style)
    }

    pub fn centred_arc(&mut self, sweep: f64, style: NodeStyle) -> Result<(), Error> {
        self.arc(self.centre, sweep, None, style)
    }

    /// A ring of its own about the centre, all of one style.
    pub fn circle(&mut self, radius: f64, style: NodeStyle) -> Result<(), Error> {
        let style = NodeStyle { upright: style.facets, ..style };
        self.start_at(self.centre + Vector2::X * radius.abs());
        self.centred_arc(360.0, style)?;
        self.end_ring();
        Ok(())
    }

    /// Returns to the ring's first node and ends the ring.
    pub fn close(&mut self) {
        if let Some(first) = self.ring.first() {
            self.end_ring_at(first.point);
        }
    }

    /// Ends the ring with a node that should repeat its first. If it does not, it is one more corner.
    pub fn end_ring_at(&mut self, point: Vector2) {
        if let Some(last) = self.ring.last() {
            self.line_to(point, last.style);
        }
        self.end_ring();
    }

    /// What is drawn next is a hole.
    pub fn end_ring(&mut self) {
        self.start_pending = false;
        if !self.ring.is_empty() {
            self.finished += self.ring.len();
            self.outline.rings.push(std::mem::take(&mut self.ring));
        }
    }

    pub fn finish(mut self) -> Outline {
        self.end_ring();
        self.outline
    }

    pub fn finish_rings(mut self) -> Vec<Ring> {
        let (mut arcs, mut number) = (self.arcs.take().unwrap_or_default().into_iter().peekable(), 0);
        let ring = |nodes: Vec<Node>| {
            let mut ring = Ring { path: Path::at(nodes[0].point), styles: vec![nodes[0].style] };
            for (number, node) in (number..).zip(&nodes).skip(1) {
                let arc = arcs.next_if(|(end, _)| *end == number).map(|(_, arc)| Segment::Arc(arc.into()));
                if arc.is_some() || !is_near(ring.path.end(), node.point) {
                    let end = if is_near(ring.path.start, node.point) { ring.path.start } else { node.point };
                    ring.path.segments.push((arc.unwrap_or(Segment::Line), end));
                } else {
                    ring.styles.pop();
                }
                ring.styles.push(node.style);
            }
            number += nodes.len();
            ring
        };
        self.finish().rings.into_iter().map(ring).collect()
    }

    fn arc(&mut self, centre: Vector2, sweep: f64, end: Option<Vector2>, style: NodeStyle) -> Result<(), Error> {
        self.meter.check()?;
        let spoke = self.position - centre;
        let is_kept = self.arcs.is_some() && self.resolution.circle_sides(spoke.length()) > FEW_SIDES;
        let sides = if is_kept { 1 } else { self.resolution.arc_sides(spoke.length(), sweep) };
        afford(self.meter, (self.finished + self.ring.len()).saturating_add(sides as usize), 2 * size_of::<Node>())?;
        let start = self.ring.last().map_or(style, |node| node.style);
        if self.ring.is_empty() {
            self.add(self.position, style);
        }
        // Authors mark an arc as smooth at either of its ends.
        let upright = if style.facets.smooth { style.facets } else { start.facets };
        for side in 1..sides {
            let turn = heading(sweep * f64::from(side) / f64::from(sides));
            let height = start.height + (style.height - start.height) * f64::from(side) / f64::from(sides);
            self.add(centre + turn.rotate(spoke), NodeStyle { upright, height, ..start });
        }
        if let Some(arcs) = self.arcs.as_mut().filter(|_| is_kept && sweep != 0.0 && spoke != Vector2::ZERO) {
            let turned = if sweep.abs() > 360.0 { sweep % 360.0 + 360f64.copysign(sweep) } else { sweep };
            let arc = EllipticArc::circular(centre, spoke.length(), angle::atan2(spoke.y, spoke.x), turned);
            arcs.push((self.finished + self.ring.len(), arc));
        }
        let spoke = heading(sweep).rotate(spoke);
        self.add(end.unwrap_or(centre + spoke), style);
        self.set_tangent(spoke.perp() * sweep);
        Ok(())
    }

    fn add(&mut self, point: Vector2, style: NodeStyle) {
        self.ring.push(Node { point, style });
        self.position = point;
        self.start_pending = false;
    }

    fn is_at(&self, point: Vector2) -> bool {
        is_near(self.position, point)
    }
}

fn is_near(a: Vector2, b: Vector2) -> bool {
    a.distance(b) <= tolerance::at_reach(b.abs().max_element())
}
