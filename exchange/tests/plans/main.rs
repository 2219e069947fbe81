//! Plans in, and projects that run out.
#![allow(clippy::unwrap_used)]

mod damage;
mod dxf;
mod ifc;
mod maps;
mod model;
mod rig;
mod wkt;
