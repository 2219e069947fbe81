//! The person who is being watched: now, and so far.

use egui::{Align, Layout, ProgressBar, Ui};
use egui_phosphor::regular as icons;
use throng_sim::{AgentId, Biography};
use throng_widgets::{person_card, person_facts, theme};

use crate::{
    controls,
    workspace::{Action, Intent, View},
};

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let Some(biography) = head(
        ui,
        view,
        "Click somebody on the plan to see their tree light up, and why they do what they do. Pausing makes them easier to catch.",
    ) else {
        return;
    };
    let clicked = person_card(ui, biography, view.state.node().as_ref());
    view.snapshot
        .insight
        .as_ref()
        .or(biography.last_insight())
        .into_iter()
        .for_each(|insight| person_facts(ui, insight));
    clicked.into_iter().for_each(|goto| view.probe(goto.into()));
}

pub(crate) fn history(ui: &mut Ui, view: &View) {
    let Some(biography) = head(
        ui,
        view,
        "Click somebody on the plan to see all that they have done, with the reasons.",
    ) else {
        return;
    };
    throng_widgets::history(ui, biography).into_iter().for_each(|goto| view.probe(goto.into()));
}

/// Who it is, or what to do if nobody is watched.
fn head<'a>(ui: &mut Ui, view: &View<'a>, hint: &str) -> Option<&'a Biography> {
    let (snapshot, watched) = (view.snapshot, view.state.watched);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.heading("Person");
        let number = watched.map(|id| id.to_string()).unwrap_or_default();
        let typed = ui.allocate_ui(egui::vec2(64.0, 22.0), |ui| {
            controls::entered_text(ui, "Number of the person", "number", &number)
        });
        typed
            .inner
            .into_iter()
            .for_each(|text| view.ask(Intent::Watch(text.trim().parse().ok().map(AgentId))));
        snapshot
            .insight
            .iter()
            .filter(|_| watched.is_some())
            .for_each(|insight| _ = ui.weak(&*insight.profile));
        if watched.is_some() {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if controls::icon_button(ui, icons::X, "Stop watching").clicked() {
                    view.ask(Intent::Watch(None));
                }
                Action::Follow.icon_button(ui, view);
            });
        }
    });
    if watched.is_none() {
        theme::hint(ui, hint);
        theme::hint(ui, "Or type a number, even that of somebody who has left.");
    }
    if let Some(share) = snapshot.timeline.recalling {
        ui.add(ProgressBar::new(share as f32).desired_height(4.0));
        theme::hint(ui, "Recalling what they did before…");
    }
    snapshot.biography.as_deref().filter(|it| Some(it.id()) == watched)
}
