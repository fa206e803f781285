//! What a part offers an editor: points to grab, lines and arcs to snap to, and openings to cut in a wall.
//! All are in the model's space. Those of a drawing have a z of 0.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guides {
    pub hotspots: Vec<Hotspot>,
    pub hotlines: Vec<Hotline>,
    pub hotarcs: Vec<Hotarc>,
    pub openings: Vec<Opening>,
    /// Of a drawing: the rings of each hole in the wall.
    pub wall_holes: Vec<Vec<Vec<[f64; 2]>>>,
}

/// What a door or a window asks its host to remove from the wall: the solid that its contours sweep along their edges.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Opening {
    /// From WALLNICHE. Any other is from WALLHOLE, and takes the place of the part's rectangular opening.
    pub is_niche: bool,
    /// The outer one, and then its holes.
    pub contours: Vec<Vec<OpeningEdge>>,
    /// The least and the greatest `t` of every edge. `None` is no end.
    pub range: [Option<f64>; 2],
}

/// The points `point + direction * t`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OpeningEdge {
    pub point: [f64; 3],
    pub direction: [f64; 3],
}

/// A point by which a user can grab the part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hotspot {
    pub position: [f64; 3],
    pub id: i64,
    /// The parameter that dragging it edits.
    pub parameter: Option<String>,
    pub flags: i64,
    /// The parameter that is shown meanwhile.
    pub shown: Option<String>,
    pub description: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hotline {
    pub ends: [[f64; 3]; 2],
    pub id: i64,
}

/// The points `center + axes[0] * cos(t) + axes[1] * sin(t)`: an ellipse where a transformation has stretched it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hotarc {
    pub center: [f64; 3],
    pub axes: [[f64; 3]; 2],
    /// Where `t` starts and ends, in degrees.
    pub angles: [f64; 2],
    pub id: i64,
}
