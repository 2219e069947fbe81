//! The strip above the tree: the way here, what the badges mean, and its commands.

use egui::{Align, Button, Layout, Panel, RichText, Sense, Ui, vec2};
use egui_phosphor::regular as icons;
use throng_sim::NodeState;
use throng_widgets::{Card, theme};

use crate::{
    controls::{self, Named},
    selection::Selection,
    workspace::{Action, Intent, View},
};

pub(super) fn show(ui: &mut Ui, view: &View) {
    Panel::top("tree bar").frame(controls::strip(ui)).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                [Action::Fit, Action::Tidy, Action::Counts]
                    .into_iter()
                    .for_each(|action| action.icon_button(ui, view));
                if controls::button(ui, icons::PLUS, "Add node")
                    .on_hover_text("Below the selected node if it has room, or else after it")
                    .clicked()
                {
                    view.ask(Intent::Do(Action::AddNode));
                }
                if view.snapshot.biography.is_some()
                    && ui.available_width() > 330.0 + 150.0 * view.state.trail.len() as f32
                {
                    legend(ui);
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| breadcrumbs(ui, view));
            });
        });
    });
}

fn breadcrumbs(ui: &mut Ui, view: &View) {
    let trail = &view.state.trail;
    for (depth, name) in trail
        .iter()
        .enumerate()
        .take(trail.len().saturating_sub(1))
        .skip(trail.len().saturating_sub(4))
    {
        if ui.link(name).named(&format!("Back to {name}")).clicked() {
            view.ask(Intent::Open(trail[..=depth].to_vec(), None));
        }
        ui.weak("›");
    }
    let title = ui.add(
        Button::new(RichText::new(view.state.open()).font(theme::bold(13.0)).strong())
            .truncate()
            .frame_when_inactive(false),
    );
    if title
        .named("The tree's own settings")
        .on_hover_text("Click for its name, inputs and memory")
        .clicked()
    {
        view.select(Selection::Nothing);
    }
}

fn legend(ui: &mut Ui) {
    for (state, word) in [
        (NodeState::Halted, "stopped"),
        (NodeState::Failed, "failed"),
        (NodeState::Succeeded, "succeeded"),
        (NodeState::Running, "running"),
    ] {
        ui.add_space(8.0);
        theme::hint(ui, word);
        let (rect, _) = ui.allocate_exact_size(vec2(17.0, 16.0), Sense::hover());
        Card::paint_state(ui.painter(), rect.center(), state);
    }
}
