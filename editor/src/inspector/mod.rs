//! The settings of whatever is selected.

mod node;
mod tree;

use egui::{Color32, Label, RichText, Ui};
use throng_widgets::theme;

use crate::{
    forms,
    selection::Selection,
    workspace::{Mode, View},
};

pub(crate) fn show(ui: &mut Ui, view: &View) {
    // Each has ids of its own, so that what was half typed for one does not show up in the next.
    ui.push_id(view.state.subject, |ui| match (&view.state.selection, view.tree()) {
        (Selection::Nodes(ids), Some(tree)) => node::show(ui, view, tree, ids),
        (Selection::Part(item), _) => forms::part(ui, view, item),
        (Selection::Test(file), _) => forms::test(ui, view, file),
        (Selection::Timetable, _) => forms::timetable(ui, view),
        (Selection::Variant(name), _) => forms::variant(ui, view, name),
        (Selection::Nothing, Some(tree)) if view.state.mode == Mode::Behaviour => {
            tree::show(ui, view, tree)
        }
        _ if !view.has_scene() => {
            theme::hint(ui, "There are no trees yet. Begin with “New tree…”.")
        }
        _ => forms::project(ui, view),
    });
}

/// The first line: what this is, and on the right what can be done with it.
pub(crate) fn heading(
    ui: &mut Ui,
    (glyph, colour): (&str, Color32),
    title: &str,
    buttons: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        ui.label(theme::icon(glyph).size(18.0).color(colour));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            buttons(ui);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(Label::new(RichText::new(title).heading().strong()).truncate())
            });
        });
    });
}
