//! The desktop editor: the live crowd above, and the tree that drives it below.

mod app;
mod canvas;
mod drafts;
mod edit;
mod field;
mod inspector;
mod intent;
mod notices;
mod palette;
mod plan;
mod sidebar;
mod toolbar;

use std::path::Path;

pub use app::Editor;
use throng_runtime::Problem;

/// Opens a window on a project, and returns when it is closed.
pub fn open(folder: &Path) -> Result<(), Problem> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("throng")
        .with_inner_size([1600.0, 960.0])
        .with_min_inner_size([960.0, 600.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let run = || {
        eframe::run_native(
            "Throng",
            options,
            Box::new(|made| Ok(Box::new(Editor::new(folder, &made.egui_ctx)))),
        )
    };
    let failed = |cause: &dyn std::fmt::Display| {
        Problem::error(format!("the editor's window failed: {cause}"))
    };
    // The window libraries panic when one of the system's own is missing.
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)) {
        Ok(outcome) => outcome.map_err(|error| failed(&error)),
        Err(_) => Err(failed(&"see the message above")),
    }
}
