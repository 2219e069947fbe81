//! Other tools' formats.
//!
//! [`import`] turns a floor plan into a project that runs.

mod import;
mod starter;
mod wkt;

pub use import::{Imported, import};
