//! The desktop editor: a live crowd, the trees that drive it and the scene that it walks in.
//!
//! This is a part of the `throng` program, and promises no interface of its own.
#![doc(hidden)]

mod app;
mod canvas;
mod controls;
mod edits;
mod fields;
mod forms;
mod home;
mod inspector;
mod opening;
mod panels;
mod plan;
mod selection;
mod serve;
mod start;
mod study;
mod work;
mod workspace;

pub use app::Editor;
pub use home::Home;
pub use opening::Opening;
pub use serve::serve;
pub use start::Example;
use throng_runtime::Problem;
use throng_widgets::link::Link;

/// Runs a viewer in the headset, until the link is closed or its session ends.
pub type Headset = fn(Link) -> Result<(), Problem>;

/// Opens a window on a project, or else on the start screen, and returns when it is closed.
pub fn open(
    opening: Option<Opening>,
    examples: Vec<Example>,
    headset: Headset,
) -> Result<(), Problem> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("throng")
        .with_inner_size([1600.0, 960.0])
        .with_min_inner_size([1000.0, 620.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let make = |made: &eframe::CreationContext| {
        let mut editor = Editor::new(Home::of_user(), examples, &made.egui_ctx);
        editor.set_headset(headset);
        opening.into_iter().for_each(|opening| editor.open_with(opening));
        Ok(Box::new(editor) as Box<dyn eframe::App>)
    };
    let run = || eframe::run_native("Throng", options, Box::new(make));
    let failed = |cause: &dyn std::fmt::Display| {
        Problem::error(format!("the editor's window failed: {cause}"))
    };
    // The window libraries panic when one of the system's own is missing.
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)) {
        Ok(outcome) => outcome.map_err(|error| failed(&error)),
        Err(_) => Err(failed(&"see the message above")),
    }
}
