//! The bar along the top: time, totals, undo and save.

use egui::{Align, Button, Layout, RichText, Ui, vec2};
use throng_widgets::theme;

use crate::intent::{Intent, View};

/// The last is more than any machine keeps up.
const SPEEDS: [(f64, &str); 6] =
    [(0.5, "½×"), (1.0, "1×"), (2.0, "2×"), (5.0, "5×"), (20.0, "20×"), (1e5, "Max")];

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let button = |ui: &mut Ui, is_enabled, label: &str, help: &str, intent| {
        if ui
            .add_enabled(is_enabled, Button::new(label).min_size(vec2(56.0, 0.0)))
            .on_hover_text(help)
            .clicked()
        {
            view.ask(intent);
        }
    };
    ui.horizontal(|ui| {
        ui.heading(
            view.snapshot.project.as_ref().map_or("Throng".to_owned(), |project| project.name()),
        );
        ui.separator();
        let runs = view.snapshot.summary.is_some();
        button(
            ui,
            runs,
            if view.is_playing { "Pause" } else { "Play" },
            "Space",
            Intent::Play(!view.is_playing),
        );
        button(ui, runs, "Step", "Let a tenth of a second pass", Intent::Step);
        button(ui, runs, "Restart", "Start again from an empty scene", Intent::Restart);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            for (speed, label) in SPEEDS {
                if ui.selectable_label(view.speed == speed, label).clicked() {
                    view.ask(Intent::Speed(speed));
                }
            }
        });
        ui.separator();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            button(
                ui,
                view.drafts.unsaved().next().is_some(),
                "Save",
                "Write the edited trees (Ctrl+S)",
                Intent::Save,
            );
            button(ui, view.drafts.can_redo(), "Redo", "Ctrl+Shift+Z", Intent::Redo);
            button(ui, view.drafts.can_undo(), "Undo", "Ctrl+Z", Intent::Undo);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| totals(ui, view));
        });
    });
}

fn totals(ui: &mut Ui, view: &View) {
    let Some(summary) = &view.snapshot.summary else { return };
    let seconds = summary.simulated_s as u64;
    ui.label(
        RichText::new(format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60))
            .monospace()
            .size(14.0),
    );
    if summary.stuck > 0 {
        ui.colored_label(theme::BAD, format!("{} stuck", summary.stuck));
    }
    let journey = summary
        .mean_journey_s
        .map(|seconds| format!(" after {seconds:.0} s on average"))
        .unwrap_or_default();
    let text =
        format!("{} in the scene  ·  {} have left{journey}", summary.active, summary.finished);
    ui.add(egui::Label::new(RichText::new(text).weak()).truncate());
}
