//! Whole tasks, from the first click to the crowd's answer.

use std::sync::Arc;

use egui::{Key, Modifiers, vec2};
use tempfile::TempDir;
use throng_crowd::Point;

use crate::desk::{Desk, PROJECT, TREE, has};

#[test]
fn a_queueing_tree_is_built_from_nothing_and_people_follow_it() {
    let mut desk = Desk::with(&PROJECT.replace("value: 1", "value: 0"), TREE);
    desk.click("New tree…");
    desk.enter("Queuer");
    for search in ["find the nearest", "queue at", "UseObject", "walk to", "leave the scene"] {
        desk.click("Add node");
        desk.enter(search);
    }
    desk.click("The tree's own settings");
    desk.click("Give it to an arrival");
    desk.click("In");
    desk.fill("people", "6");
    desk.click("Max");
    desk.wait_for_totals("all to be served and to leave", |totals| totals.finished == 6);
    let events = desk.snapshot().summary.clone().unwrap().events;
    assert_eq!((events["joined_queue"], events["served"]), (6, 6));
    has(
        &desk.saved("trees/queuer.ron"),
        "FindNearest(id: 2, kind: \"validator\"),\n        QueueAt(id: 3, object: Key(\"object\")),",
    );
}

#[test]
fn a_room_is_drawn_with_a_door_an_entrance_and_an_exit_and_people_pass_through() {
    let mut desk = Desk::at_start(Arc::new(TempDir::new().unwrap()));
    desk.click("Name of the new project");
    desk.enter("My hall");
    desk.see("Floor tool");
    desk.folder = desk.home.path().join("my-hall");
    for (tool, from, to) in [
        ("Floor", (0.2, 0.2), (0.8, 0.8)),
        ("Wall", (0.5, 0.2), (0.5, 0.8)),
        ("Entrance", (0.22, 0.4), (0.28, 0.6)),
        ("Exit", (0.72, 0.4), (0.78, 0.6)),
    ] {
        desk.click(&format!("{tool} tool"));
        desk.drag(desk.on_plan(from.0, from.1), desk.on_plan(to.0, to.1));
    }
    desk.see("no way from “Entrance” to “Exit”");
    desk.click("Door tool");
    desk.click_at(desk.on_plan(0.5, 0.3));
    desk.see("No problems");
    desk.click("Restart");
    desk.click("Max");
    desk.wait_for_totals("a stream of people to pass", |totals| {
        totals.finished > 20 && totals.stuck == 0
    });
    desk.click("Object tool");
    desk.click_at(desk.on_plan(0.35, 0.7));
    desk.click("Let “Visitor” use one first");
    desk.wait_for_totals("somebody to be served", |totals| totals.events.contains_key("served"));
    let scene = desk.saved_scene();
    ["floors: [Rect(", "obstacles: [Line([", "doors: [Rect(", "to: {\"Exit\": 1}"]
        .into_iter()
        .for_each(|part| has(&scene, part));
}

#[test]
fn a_validator_is_moved_under_the_running_crowd_and_one_undo_puts_it_back() {
    let place = |desk: &Desk| desk.snapshot().plan.as_ref().unwrap().scene().objects[0].at;
    let mut desk = Desk::with(
        &PROJECT
            .replace("Circle((20, 10)", "Circle((30, 10)")
            .replace("(21, 9), (23, 11)", "(37, 9), (39, 11)")
            .replace("at: (12, 10)", "at: (20, 10), size: (2, 2)"),
        TREE,
    );
    desk.click("Scene");
    let middle = desk.on_plan(0.5, 0.5) + vec2(0.0, 10.0);
    desk.drag(middle, middle + vec2(-150.0, -100.0));
    desk.wait("the move", |desk| place(desk).x < 16.0 && place(desk).y > 12.0);
    desk.press(Modifiers::NONE, Key::R);
    has(&desk.saved_scene(), "facing: 90");
    desk.undo();
    desk.undo();
    desk.wait("the move to be undone", |desk| place(desk) == Point::new(20.0, 10.0));
    has(&desk.saved_scene(), "at: (20, 10), size: (2, 2), service: 2)");
}

#[test]
fn the_guide_leads_from_the_start_screen_to_a_saved_change_in_queueing() {
    let mut desk = Desk::at_start(Arc::new(TempDir::new().unwrap()));
    desk.click("Take the five-minute guide");
    desk.see("Step 1 of 6");
    desk.folder = desk.home.path().join("starter");
    desk.click("Skip");
    desk.double_click(desk.card("Use a validator").center());
    desk.see("Step 3 of 6");
    desk.select("With a chance of");
    desk.see("The result against queue_length(validator)");
    desk.fill("of", "1");
    desk.see("Step 5 of 6");
    desk.click("per_minute slider");
    desk.see("Step 6 of 6");
    has(&desk.saved("trees/use-a-validator.ron"), "Chance(id: 8, of: Expr(\"1\"))");
    desk.see("That is all there is to it");
    desk.click("Back to Traveller");
    desk.card("Check that needs_ticket");
}
