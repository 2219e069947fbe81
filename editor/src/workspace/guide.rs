//! The first task: change how people queue, in the ticket hall. Each step ends when it is done.

use egui::{Align, Label, Layout, Panel, RichText, Ui};
use throng_widgets::theme;

use super::{Action, Intent, View};
use crate::controls;

const QUEUEING: &str = "Use a validator";

/// The step from which the crowd has to move.
const WATCHING: usize = 4;

/// What to do, and how to tell that it has been done.
type Step = (&'static str, fn(&View) -> bool);

const STEPS: [Step; 6] = [
    (
        "Every dot on the plan is a person who runs the tree below it. Click one of them. Pausing, with the space bar, makes that easier.",
        |view| view.state.watched.is_some(),
    ),
    (
        "The outlined nodes are what that person is doing. A tree runs from left to right, and its children by their numbers. Double-click the node “Use a validator” to see how people queue.",
        |view| view.state.open() == QUEUEING,
    ),
    (
        "Most of this tree picks a machine; leave that be. Click the node in the middle that begins “With a chance of”, which decides whether somebody stays for a queue. Scroll to zoom in.",
        |view| {
            view.state
                .selection
                .nodes()
                .first()
                .and_then(|id| view.tree()?.node(*id))
                .is_some_and(|node| node.kind == "Chance")
        },
    ),
    (
        "The Inspector plots that chance: the longer the queue, the fewer stay. Replace the formula with 1, so that everybody does.",
        |view| view.work.owns(QUEUEING) && !view.snapshot.is_behind,
    ),
    (
        "The crowd follows already. Now drag per_minute, in Parameters, to the right, and watch the queues grow.",
        |view| view.work.setup().parameters.first().is_none_or(|parameter| parameter.value > 45.0),
    ),
    (
        "Nobody gives up any more. Ctrl+Z would take your changes back. Press Ctrl+S to keep them.",
        |view| view.work.unsaved().next().is_none(),
    ),
];
const END: &str = "That is all there is to it. Under Scene, at the top, you can add a third machine or redraw the hall. Ctrl+K finds any command.";

#[derive(Default)]
pub(super) struct Guide {
    step: usize,
}

impl Guide {
    /// Says whether it stays.
    pub fn show(&mut self, ui: &mut Ui, view: &View) -> bool {
        let step = STEPS.get(self.step);
        if step.is_some_and(|(_, is_done)| is_done(view)) {
            self.step += 1;
            if self.step == WATCHING && !view.state.is_playing {
                view.ask(Intent::Do(Action::Play));
            }
            ui.ctx().request_repaint();
        }
        let colours = theme::colours(ui);
        let panel =
            Panel::top("guide").frame(controls::tinted(ui, colours.accent)).show(ui, |ui| {
                ui.horizontal(|ui| {
                    let title = step.map_or("Done".to_owned(), |_| {
                        format!("Step {} of {}", (self.step + 1).min(STEPS.len()), STEPS.len())
                    });
                    ui.label(RichText::new(title).font(theme::bold(13.0)).color(colours.accent));
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        let ends = ui.button("End the guide").clicked();
                        self.step += usize::from(step.is_some() && ui.button("Skip").clicked());
                        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                            ui.add(
                                Label::new(
                                    RichText::new(step.map_or(END, |step| step.0))
                                        .color(colours.strong),
                                )
                                .wrap(),
                            )
                        });
                        !ends
                    })
                    .inner
                })
                .inner
            });
        panel.inner
    }
}
