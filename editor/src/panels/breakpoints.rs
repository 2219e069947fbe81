//! Where the run pauses by itself, and the nodes whose results are forced.

use egui::{Align, Frame, Label, Layout, RichText, Sense, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::{Event, Type};
use throng_sim::{AgentId, Breakpoint, Force, NodeRef, Trigger};
use throng_widgets::theme;

use crate::{
    controls,
    fields::{self, Changed, Scope, Spec},
    workspace::{Action, Probe, View},
};

const EVENTS: [(Event, &str); 4] = [
    (Event::Started, "starts"),
    (Event::Succeeded, "succeeds"),
    (Event::Failed, "fails"),
    (Event::Halted, "is stopped"),
];

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let (breakpoints, forces) = (&view.state.debugging.breakpoints, &view.snapshot.forces);
    match view.state.node() {
        Some(node) => {
            _ = ui.horizontal_wrapped(|ui| {
                if controls::button(ui, icons::PLUS, "Add a breakpoint").clicked() {
                    view.probe(Probe::Breakpoints(
                        [&breakpoints[..], &[Breakpoint::new(Trigger::Node(node, Event::Started))]]
                            .concat(),
                    ));
                }
                ui.weak("Force:");
                [Action::Force(true), Action::Force(false)]
                    .into_iter()
                    .for_each(|action| action.icon_button(ui, view));
            })
        }
        None => theme::hint(
            ui,
            "Select a node to pause when it starts or ends, or to force its result.",
        ),
    }
    if let Some(changed) =
        list(ui, "Pause when", breakpoints, |ui, index, it| breakpoint(ui, view, index, it))
    {
        view.probe(Probe::Breakpoints(changed));
    }
    if let Some(changed) = list(ui, "Forced", forces, |ui, _, it| force(ui, view, it)) {
        view.probe(Probe::Forces(changed));
    }
}

/// Gives the changed list.
fn list<T: Clone>(
    ui: &mut Ui,
    title: &str,
    all: &[T],
    mut show: impl FnMut(&mut Ui, usize, &T) -> Changed<T>,
) -> Option<Vec<T>> {
    (!all.is_empty()).then(|| controls::section(ui, title))?;
    let mut changed = None;
    for (index, one) in all.iter().enumerate() {
        let shown = ui.push_id((title, index), |ui| {
            Frame::group(ui.style()).inner_margin(6).show(ui, |ui| show(ui, index, one)).inner
        });
        changed = shown
            .inner
            .map(|new| [&all[..index], new.as_slice(), &all[index + 1..]].concat())
            .or(changed);
    }
    changed
}

fn breakpoint(ui: &mut Ui, view: &View, index: usize, old: &Breakpoint) -> Changed<Breakpoint> {
    let Trigger::Node(node, event) = &old.trigger else { return None };
    let (is_removed, mut new) = (head(ui, view, node, "Remove the breakpoint"), old.clone());
    let current = EVENTS.iter().find(|(known, _)| known == event).map_or("", |(_, words)| words);
    let picked = choices(
        ui,
        view,
        ("Pause when it", current, &EVENTS.map(|(_, words)| words)),
        &mut new.agent,
        "anybody",
    );
    picked.into_iter().for_each(|index| new.trigger = Trigger::Node(node.clone(), EVENTS[index].0));
    let scope = if node.tree == view.state.open() { Scope::Tree } else { Scope::Person };
    let spec = Spec {
        help: "Only if this holds",
        ..Spec::new("Condition of the breakpoint", Type::Bool, scope)
    };
    new.condition = fields::formula(ui, view, &spec, &old.condition).unwrap_or(new.condition);
    view.snapshot
        .breakpoint_faults
        .get(index)
        .into_iter()
        .flatten()
        .for_each(|problem| controls::problem_label(ui, view.catalogue(), problem));
    if is_removed { Some(None) } else { (new != *old).then_some(Some(new)) }
}

fn force(ui: &mut Ui, view: &View, old: &Force) -> Changed<Force> {
    const RESULTS: [&str; 2] = ["fails", "succeeds"];
    let (is_removed, mut new) = (head(ui, view, &old.node, "Stop forcing it"), old.clone());
    let picked = choices(
        ui,
        view,
        ("Forced result", RESULTS[usize::from(old.succeeds)], &RESULTS),
        &mut new.agent,
        "everybody",
    );
    new.succeeds = picked.map_or(old.succeeds, |index| index == 1);
    if is_removed { Some(None) } else { (new != *old).then_some(Some(new)) }
}

/// The node, which leads to itself. Says whether the cross was clicked.
fn head(ui: &mut Ui, view: &View, node: &NodeRef, cross: &str) -> bool {
    let row = ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let is_removed = controls::icon_button(ui, icons::X, cross).clicked();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let words =
                    Label::new(RichText::new(view.words_of(node)).color(theme::colours(ui).accent))
                        .truncate()
                        .sense(Sense::CLICK);
                if ui.add(words).on_hover_text(format!("Show it in “{}”", node.tree)).clicked()
                {
                    view.probe(Probe::Show(node.clone()));
                }
            });
            is_removed
        })
    });
    row.inner.inner
}

/// A list by its name, its value and its choices, and beside it one of whom it is for.
fn choices(
    ui: &mut Ui,
    view: &View,
    (name, current, all): (&str, &str, &[&str]),
    agent: &mut Option<AgentId>,
    nobody: &str,
) -> Option<usize> {
    let width = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0;
    let label =
        |id: &Option<AgentId>| id.map_or(format!("for {nobody}"), |id| format!("for person {id}"));
    let mut people = vec![None, *agent, view.state.watched];
    people.dedup();
    people.pop_if(|last| last.is_none() && agent.is_some());
    let row = ui.horizontal(|ui| {
        let picked = controls::pick(ui, name, width, current, all);
        let whom = controls::pick(
            ui,
            "For whom",
            width,
            &label(agent),
            &people.iter().map(label).collect::<Vec<_>>(),
        );
        *agent = whom.map_or(*agent, |index| people[index]);
        picked
    });
    row.inner
}
