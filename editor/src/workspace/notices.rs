//! Telling the designer what came of something, and asking before work is lost.

use egui::{Align2, Area, Frame, Modal, Order, Panel, Ui};
use throng_runtime::Problem;
use throng_widgets::theme;

use super::{Intent, View};
use crate::{controls, work::Orphan};

/// An error stays until it is answered. Anything else goes with the next click.
pub(super) fn message(ui: &Ui, view: &View, message: Option<&Problem>) {
    let Some(problem) = message else { return };
    let colour =
        if problem.is_error() { theme::colours(ui).bad } else { theme::colours(ui).accent };
    Area::new("message".into())
        .order(Order::Foreground)
        .interactable(problem.is_error())
        .anchor(Align2::CENTER_BOTTOM, [0.0, -68.0])
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).stroke((1.0, colour)).inner_margin(10).show(ui, |ui| {
                ui.set_max_width(560.0);
                ui.label(controls::in_full(problem));
                if problem.is_error() && ui.button("OK").clicked() {
                    view.ask(Intent::Tell(None));
                }
            });
        });
}

pub(super) fn divergence(ui: &mut Ui, view: &View) {
    if let Some(problem) = &view.snapshot.timeline.divergence {
        Panel::top("divergence")
            .frame(controls::tinted(ui, theme::colours(ui).bad))
            .show(ui, |ui| ui.label(controls::in_full(problem)));
    }
}

pub(super) fn conflict(ui: &mut Ui, view: &View) {
    let Some(file) = view.work.conflicts().next() else { return };
    Panel::top("conflict").frame(controls::tinted(ui, theme::colours(ui).lit)).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.label(format!(
                "You have unsaved edits to {file}, and its file has changed on disk."
            ));
            for (label, keep_edits) in [("Keep my edits", true), ("Take the file's version", false)]
            {
                if ui.button(label).clicked() {
                    view.ask(Intent::Resolve { file: file.clone(), keep_edits });
                }
            }
            theme::hint(ui, "The other version goes into the project's backups folder.");
        });
    });
}

pub(super) fn offer(ui: &Ui, view: &View, orphan: &Orphan) {
    let files: Vec<_> = orphan.files().map(ToString::to_string).collect();
    let text = format!("When Throng last ended, there were unsaved edits to {}.", files.join(", "));
    let modal = Modal::new("recovery".into()).frame(controls::dialog(ui));
    let answer = modal.show(ui.ctx(), |ui| {
        let answer =
            controls::question(ui, "Restore unsaved work?", &text, ["Restore", "Discard it"]);
        answer.or(ui
            .input(|input| input.key_pressed(egui::Key::Enter))
            .then_some(0)
            .filter(|_| ui.memory(|memory| memory.focused().is_none())))
    });
    answer.inner.into_iter().for_each(|answer| view.ask(Intent::Restore(answer == 0)));
}
