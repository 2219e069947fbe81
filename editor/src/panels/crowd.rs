//! What many people are doing: in the selected node, and in an area or everywhere.

use egui::{Label, RichText, Ui};
use throng_crowd::{
    Point,
    scene::{self, Shape},
};
use throng_sim::{Figure, NodeRef};
use throng_widgets::{activities, tally_in_words, theme};

use crate::{
    controls,
    workspace::{Probe, View},
};

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let snapshot = view.snapshot;
    view.state.node().into_iter().for_each(|it| node(ui, view, &it));
    let zone =
        view.state.selection.item().and_then(|item| {
            view.work.setup().scene.zones.iter().find(|zone| zone.name == item.name)
        });
    let drawn = view
        .state
        .debugging
        .area
        .as_ref()
        .map(|(level, [a, b])| ("In the marked area", level, Shape::Rect(*a, *b).rings()));
    let area: Option<(&str, &String, Vec<Vec<Point>>)> =
        zone.map(|zone| (zone.name.as_str(), &zone.level, zone.shape.rings())).or(drawn);
    ui.horizontal(|ui| {
        theme::section(ui, area.as_ref().map_or("Everybody", |(title, ..)| title));
        if area.is_some() && zone.is_none() && ui.small_button("Clear the area").clicked() {
            view.probe(Probe::Area(None));
        }
    });
    let level = area.as_ref().and_then(|(_, level, _)| snapshot.plan.as_ref()?.level(level));
    let is_inside = |figure: &&Figure| {
        area.as_ref().is_none_or(|(.., rings)| {
            Some(figure.person.spot.level) == level && scene::contains(rings, figure.person.spot.at)
        })
    };
    let clicked = activities(ui, snapshot, snapshot.figures.iter().filter(is_inside));
    clicked
        .and_then(<[_]>::last)
        .into_iter()
        .for_each(|node| view.probe(Probe::Show(node.clone())));
    if area.is_none() {
        ui.add_space(4.0);
        theme::hint(ui, "Shift-drag on the plan, or click a zone, for just those who are there.");
    }
}

fn node(ui: &mut Ui, view: &View, node: &NodeRef) {
    let snapshot = view.snapshot;
    theme::section(ui, "The selected node");
    let tally = snapshot.tallies.get(&node.tree).and_then(|nodes| nodes.get(&node.id));
    ui.add(
        Label::new(
            RichText::new(
                tally.map_or(
                    "It is no part of a tree that anybody runs.".to_owned(),
                    tally_in_words,
                ),
            )
            .size(12.5),
        )
        .wrap(),
    );
    let mut inside = snapshot
        .figures
        .iter()
        .filter(|it| snapshot.activities[it.activity].path.contains(node))
        .map(|it| it.id);
    if let Some(first) = inside.next()
        && controls::button(ui, egui_phosphor::regular::CROSSHAIR, "Follow somebody in it")
            .clicked()
    {
        view.probe(Probe::Visit { time: None, agent: Some(first), node: Some(node.clone()) });
    }
    ui.add_space(4.0);
}
