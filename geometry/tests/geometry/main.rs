//! The crate through its public API. Expected values come from mathematics.

mod booleans;
mod curved;
mod cuts;
mod graph;
mod groups;
mod nurbs;
mod outlines;
mod polyhedra;
mod projections;
mod shapes;
mod sheets;
mod slabs;
mod stress;
mod swept;
mod workshop;
