//! Throng's crowds in three dimensions, drawn with Vulkan: in a headset through OpenXR, in a window,
//! or into a file.
//!
//! A viewer owns no project. It is given a [`Link`] to one that somebody else has open, and runs
//! until the user leaves or the link is closed.
//!
//! This is a part of the `throng` program, and promises no interface of its own.
#![doc(hidden)]

mod frame;
mod gpu;
mod mesh;
mod moment;
mod panels;
mod people;
mod playback;
mod scenery;
mod sound;
mod still;
mod trace;
mod user;
mod viewer;
mod window;
mod xr;

use std::path::Path;
#[doc(hidden)]
pub use still::{Cost, measure};

use throng_runtime::Problem;
use throng_widgets::link::Link;

use viewer::Viewer;

/// Shows the project in the headset. The user starts on `level`, or beside whoever is watched, or
/// on the level with the most objects.
pub fn headset(link: Link, level: Option<&str>) -> Result<(), Problem> {
    xr::run(Viewer::new(link, level)).map_err(|fault| fault.0)
}

/// Shows it in a window, from `level`, from beside whoever is watched, or else from above. It has
/// to be called on the main thread, and only once.
pub fn window(link: Link, level: Option<&str>) -> Result<(), Problem> {
    window::run(Viewer::new(link, level)).map_err(|fault| fault.0)
}

/// Writes what the window would show now to a PNG file. It needs no display.
pub fn screenshot(link: Link, level: Option<&str>, file: &Path) -> Result<(), Problem> {
    throng_sim::files::write_bytes(
        file,
        &still::png(Viewer::new(link, level)).map_err(|fault| fault.0)?,
    )
}
