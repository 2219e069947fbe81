//! What has gone wrong in the run: the errors of nodes, and people who are stuck.

use egui::{Label, RichText, Ui};
use egui_phosphor::regular as icons;
use throng_sim::{Case, Trouble, clock};
use throng_widgets::theme;

use crate::workspace::{Probe, View};

pub(super) fn show(ui: &mut Ui, view: &View) {
    for (index, trouble) in view.snapshot.troubles.iter().enumerate() {
        ui.push_id(("trouble", index), |ui| {
            ui.horizontal_top(|ui| {
                ui.label(
                    theme::icon(if trouble.is_stuck { icons::PERSON } else { icons::LIGHTNING })
                        .color(theme::colours(ui).bad),
                );
                ui.vertical(|ui| one(ui, view, trouble));
            });
        });
        ui.separator();
    }
}

fn one(ui: &mut Ui, view: &View, trouble: &Trouble) {
    ui.spacing_mut().item_spacing.y = 3.0;
    if ui.link(format!("In {}", trouble.node.tree)).clicked() {
        view.probe(Probe::Show(trouble.node.clone()));
    }
    let times =
        if trouble.times == 1 { "once".to_owned() } else { format!("{} times", trouble.times) };
    ui.add(
        Label::new(format!(
            "“{}”: {}, {times} so far.",
            crate::controls::shortened(&trouble.sentence, 60),
            trouble.words
        ))
        .wrap(),
    );
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(12.0, 0.0);
        ui.spacing_mut().interact_size.y = 16.0;
        for Case { id, time, .. } in &trouble.cases {
            let link = ui.link(
                RichText::new(format!("Person\u{a0}{id}\u{a0}at\u{a0}{}", clock(*time))).size(12.0),
            );
            if link.on_hover_text("Go to them and to the node").clicked() {
                // Somebody who is still stuck can be seen without going back.
                let is_so_still = trouble.is_stuck
                    && view.snapshot.figures.iter().any(|it| it.id == *id && it.person.stuck);
                view.probe(Probe::Visit {
                    time: (!is_so_still).then_some(*time),
                    agent: Some(*id),
                    node: Some(trouble.node.clone()),
                });
            }
        }
    });
}
