//! Bodies, tessellation, cuts, booleans and drawings. Knows no GDL.
//!
//! A run records [`Shape`]s, cuts and group operations in a [`Graph`], which then evaluates to a [`Model`].
//!
//! ```
//! use transom_geometry::{Affine, CutStyle, Finish, Graph, Operation, Origin, Shape, Site, Vector};
//! use transom_limits::{Limits, Meter};
//!
//! let meter = Meter::start(&Limits::default());
//! let mut graph = Graph::default();
//! let mut block = |size, x| {
//!     let site = Site { transform: Affine::from_translation(Vector::X * x), ..Site::default() };
//!     graph.begin_group();
//!     graph.place(Shape::Block { size }, Finish::default(), &site, &meter)?;
//!     graph.end_group(&meter)
//! };
//! let wall = block(Vector::new(4.0, 0.25, 3.0), 0.0)?;
//! let door = block(Vector::new(1.0, 0.25, 2.0), 1.0)?;
//! let opened = graph.combine(Operation::Difference, wall, door, CutStyle::default(), Origin(0), &meter)?;
//! graph.place_group(opened, &Site::default(), &meter)?;
//!
//! let model = graph.evaluate(&meter, &mut Vec::new()).map_err(|(_, error)| error)?;
//! assert_eq!(model.volume(), 2.5);
//! # Ok::<(), transom_geometry::Error>(())
//! ```

pub mod angle;
mod assembly;
mod body;
mod boolean;
mod box_index;
mod carve;
mod clip;
mod contact;
pub mod curved;
pub mod drawing;
mod error;
mod graph;
mod measure;
mod memory;
mod model;
mod orientation;
mod outline;
mod piece;
mod plane;
mod polygon;
pub mod projection;
mod resolution;
mod shape;
mod style;
mod tolerance;

pub use assembly::Assembly;
pub use body::Restyle;
pub use boolean::{GroupSweep, Operation, Paths};
pub use box_index::{BoxIndex, moved};
pub use contact::{Collider, Hit};
pub use error::{Error, Origin, Warning};
pub use graph::{Blade, Cache, Cuts, Cutter, CutterSide, Derivation, Graph, GroupId, Site, Taper};
pub use model::{
    Color, Edge, EdgeKind, Image, Instance, Light, Material, MaterialId, Mesh, Model, Summary, Texture, Triangle,
};
pub use orientation::Orientation;
pub use outline::{NodeStyle, Outline, Pen, Ring};
pub use parry3d_f64::bounding_volume::Aabb;
pub use parry3d_f64::glamx::{
    DAffine2 as Affine2, DAffine3 as Affine, DMat2 as Matrix2, DMat3 as Matrix, DVec2 as Vector2, DVec3 as Vector,
};
pub use plane::Plane;
pub use resolution::Resolution;
pub use shape::*;
pub use style::{BodyKind, CutMaterial, CutStyle, EdgeStyle, Finish, Projection, TextureFrame, Tiling, Visibility};
