//! Bringing in a plan, and asking which layout is better.

use std::{fs, sync::Arc};

use egui::{Key, Modifiers};

use crate::desk::{Desk, has};

const HALL: &str = r#"Project(
    format: 1,
    parameters: [(name: "people", value: 8, slider: (0, 16))],
    levels: [(name: "Floor", floors: [Rect((0, 0), (30, 20))])],
    zones: [(name: "In", shape: Rect((0, 0), (3, 3))), (name: "Out", shape: Rect((28, 0), (30, 3)))],
    objects: [(name: "Desk", kind: "desk", at: (15, 18), facing: -90, service: 1)],
    arrivals: [(name: "All", tree: "Customer", when: Count(people: Expr("people"), end: 20), from: {"In": 1}, to: {"Out": 1})],
    variants: {"Near": [Edit("Desk", (at: (15, 3)))]},
)"#;

const CUSTOMER: &str = r#"Tree(format: 1, name: "Customer", root: Sequence(children: [
    FindNearest(kind: "desk", within: 50, store: "desk"),
    QueueAt(object: Key("desk")),
    UseObject(object: Key("desk")),
    Subtree(tree: "Walk through"),
]))"#;

fn in_study() -> Desk {
    let mut desk = Desk::with(HALL, CUSTOMER);
    desk.press(Modifiers::COMMAND, Key::Num3);
    desk
}

#[test]
fn a_drawing_is_previewed_and_its_layers_chosen_before_it_becomes_a_project() {
    let mut desk = Desk::at_start(Arc::new(tempfile::TempDir::new().unwrap()));
    let words = "0 SECTION 2 ENTITIES 0 LWPOLYLINE 8 Floor 70 1 10 0 20 0 10 20 20 0 10 20 20 10 10 0 20 10 \
        0 SOLID 8 Shelves 10 1 20 1 11 3 21 1 12 1 22 2 13 3 23 2 0 ENDSEC";
    let file = desk.home.path().join("My shop.dxf");
    fs::write(&file, words.replace(' ', "\n")).unwrap();
    desk.harness.state_mut().as_mut().unwrap().import(&file);
    desk.see("200.0 m² to walk on");
    assert!(
        desk.shows("what is on Shelves")
            && desk.shows("the unit is metres")
            && desk.shows("Preview of the plan")
    );
    desk.click("Layer Shelves");
    desk.click("Walls");
    desk.see("198.0 m² to walk on");
    assert!(!desk.home.path().join("my-shop").exists());
    desk.click("Make the project");
    desk.see("Tree canvas");
    desk.wait_for_totals("the starter crowd", |totals| totals.spawned > 0);
    has(&fs::read_to_string(desk.home.path().join("my-shop/project.ron")).unwrap(), "obstacles");
}

#[test]
fn two_layouts_are_compared_and_a_parameter_swept() {
    let mut desk = in_study();
    desk.see("Tick two or more layouts");
    desk.click("Near");
    desk.click("Start the study");
    desk.see("A real difference");
    assert!(desk.shows("Heat map of “Near” less “Base layout”"));
    has(&desk.file("studies/comparison/report.html"), "A real difference");
    desk.click("Sweep");
    desk.click("people");
    desk.fill("Values of people", "2, 4");
    desk.click("Start the study");
    desk.see("“people = 4” against");
    has(&desk.file("studies/sweep/runs.csv"), "people = 2,,2,10,");
}

#[test]
fn a_search_shows_its_best_can_be_cancelled_and_gives_a_variant_that_can_be_undone() {
    let mut desk = in_study();
    desk.click("Optimise");
    desk.click("The place of each desk");
    desk.fill("Iterations", "1000");
    desk.click("Start the study");
    desk.see("The best layout so far");
    desk.click("Cancel");
    desk.see("study was stopped");
    desk.click("Start the study");
    desk.wait("a better layout", |desk| {
        desk.shows("The best so far is") && !desk.shows("is 0.0% better")
    });
    desk.click("Confirm the best so far");
    desk.see("It is now the variant “Optimised”");
    assert!(desk.shows("Move “Desk” by"));
    has(&desk.saved_scene(), r#""Optimised": [Edit("Desk", ("#);
    desk.undo();
    assert!(!desk.saved_scene().contains("Optimised"));
}

#[test]
fn a_counting_area_is_drawn_and_counts() {
    let mut desk = Desk::new();
    desk.command("Counting area");
    desk.drag(desk.on_plan(0.4, 0.35), desk.on_plan(0.6, 0.65));
    has(&desk.saved_scene(), r#"kind: "counting""#);
    desk.wait_for_totals("a count", |totals| {
        totals.areas.get("Counting area").is_some_and(|it| it.people == 1)
    });
}
