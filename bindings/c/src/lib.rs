//! The C interface. `cbindgen.toml` has the rules for errors, ownership and threads, which every function here relies on.
//!
//! Pointers arrive as `Option<&T>`, which has their layout, so that a null one cannot be used by mistake.

#![allow(unsafe_code, non_camel_case_types)]

mod callbacks;
mod drawing;
mod library;
mod output;
mod run;
mod status;
mod tables;
mod values;
