//! The strip on which the run is rewound, and what the status line says of the run.

use std::collections::BTreeSet;

use egui::{Button, DragValue, Panel, RichText, Ui};
use throng_sim::{Options, clock, read_clock};
use throng_widgets::{scrubber, theme};

use super::{Action, Intent, Probe, View};
use crate::controls::{self, Named};

/// The latest time that can be typed.
const DAY: f64 = 86_400.0;

pub(super) fn show(ui: &mut Ui, view: &View) {
    let snapshot = view.snapshot;
    Panel::bottom("timeline")
        .frame(controls::strip(ui).inner_margin(egui::Margin::symmetric(8, 3)))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                [Action::StepBack, Action::Play, Action::Step, Action::ToEnd]
                    .into_iter()
                    .for_each(|action| action.icon_button(ui, view));
                ui.add_space(4.0);
                let shown = snapshot.timeline.seeking.map_or(snapshot.time(), |(goal, _)| goal);
                // The field drops what has been typed when its value changes, so it stands still meanwhile.
                let held = ui.id().with("time being typed");
                let shown = ui.data_mut(|data| data.remove_temp(held)).unwrap_or(shown);
                let mut time = shown;
                let field = DragValue::new(&mut time)
                    .speed(0.1)
                    .update_while_editing(false)
                    .custom_formatter(|time, _| clock(time))
                    .custom_parser(read_clock);
                let field = ui
                    .add_sized([68.0, 22.0], field)
                    .named("Time")
                    .on_hover_text("Type a time to go to, such as 3:20");
                if field.has_focus() {
                    ui.data_mut(|data| data.insert_temp(held, shown));
                }
                ui.add_space(6.0);
                let is_entered =
                    field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
                let typed = (is_entered || field.changed() && time != shown)
                    .then_some(time.clamp(0.0, DAY.max(snapshot.timeline.end)));
                scrubber(ui, snapshot)
                    .or(typed)
                    .into_iter()
                    .for_each(|time| view.probe(Probe::Seek(time)));
            });
        });
}

/// From the right: whatever makes the run differ from the project as it is shown.
pub(super) fn departures(ui: &mut Ui, view: &View) {
    let (snapshot, colours) = (view.snapshot, theme::colours(ui));
    let mut chip = |words: String, colour, (label, intent): (&str, Intent)| {
        ui.add_space(8.0);
        if ui.add(Button::new(label).small()).clicked() {
            view.ask(intent);
        }
        ui.label(RichText::new(words).color(colour));
    };
    let errors = snapshot.troubles.iter().filter(|it| !it.is_stuck).count();
    if errors > 0 {
        let words = if errors == 1 {
            "A node has errors".to_owned()
        } else {
            format!("{errors} nodes have errors")
        };
        chip(words, colours.bad, ("Show them", Intent::Do(Action::Show(super::Panel::Problems))));
    }
    if !snapshot.forces.is_empty() {
        chip(
            format!("{} forced", snapshot.forces.len()),
            colours.lit,
            ("Let go", Intent::Probe(Probe::Forces(Vec::new()))),
        );
    }
    let seed = (snapshot.options.seed != Options::default().seed)
        .then(|| format!("seed {}", snapshot.options.seed));
    let settings = snapshot.overrides.iter().map(|(name, value)| format!("{name} = {value}"));
    let given: Vec<_> = seed.into_iter().chain(settings).collect();
    if !given.is_empty() {
        chip(
            format!("This run has {}", controls::shortened(&given.join(", "), 50)),
            colours.lit,
            ("Run as written", Intent::Probe(Probe::RunAsWritten)),
        );
    }
    let people: BTreeSet<_> =
        snapshot.hits.iter().map(|hit| hit.id).filter(|_| !view.state.is_playing).collect();
    if let Some(first) =
        view.state.watched.filter(|id| people.contains(id)).or(people.first().copied())
    {
        let more = if people.len() > 1 {
            format!(" and {} more", people.len() - 1)
        } else {
            String::new()
        };
        chip(
            format!("Paused at a breakpoint, which person {first}{more} hit"),
            colours.bad,
            ("Go on", Intent::Do(Action::Play)),
        );
    }
    if let Some((_, share)) = snapshot.timeline.seeking {
        chip(
            format!("Getting there: {:.0}%", 100.0 * share),
            colours.accent,
            ("Stay here", Intent::Probe(Probe::Seek(snapshot.time()))),
        );
    } else if snapshot.is_outdated {
        chip(
            "This moment is before your last edit".to_owned(),
            colours.lit,
            ("Apply it from here", Intent::Do(Action::UpToDate)),
        );
    }
}
