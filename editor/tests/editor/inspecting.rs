//! Formulas, names, notes, and problems with their mends.

use egui::{Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::desk::{Desk, PROJECT, TREE, has};

#[test]
fn a_typed_formula_shows_its_errors_reaches_the_crowd_unsaved_and_is_one_step() {
    let mut desk = Desk::new();
    desk.select("Wait until");
    desk.click("condition");
    desk.type_text(" or tru");
    desk.see("The crowd runs the last good version");
    desk.see("Nothing is called “tru”");
    desk.type_text("e");
    desk.see_somebody_leave();
    assert_eq!(desk.file("trees/idler.ron"), TREE);
    desk.press(Modifiers::NONE, Key::Enter);
    desk.undo();
    desk.press(Modifiers::COMMAND, Key::Y);
    assert_eq!(desk.saved_tree(), TREE.replace("time < 0", "time < 0 or true"));
}

#[test]
fn senses_and_the_names_of_things_are_completed() {
    let mut desk = Desk::new();
    desk.select("Wait until");
    desk.click("condition");
    desk.type_text(" + queue_l");
    desk.see("queue_length(object)");
    desk.press(Modifiers::NONE, Key::Tab);
    desk.type_text("'val");
    desk.click("Validator");

    has(&desk.saved_tree(), "time < 0 + queue_length('Validator')");
}

#[test]
fn a_note_a_new_name_and_an_input_are_saved() {
    let mut desk = Desk::new();
    desk.select("Wait until");
    desk.click("Note");
    ["For", " ", "ever."].into_iter().for_each(|text| desk.type_text(text));
    desk.click("The tree's own settings");
    desk.fill("New input", "mood");
    desk.fill("Name of mood", "temper");
    desk.fill("Name of the tree", "Loafer");
    let tree = desk.saved("trees/loafer.ron");
    ["// For ever.", "inputs: {\"temper\": Number(0)}"]
        .into_iter()
        .for_each(|part| has(&tree, part));
    assert!(
        desk.file("project.ron") == PROJECT.replace("Idler", "Loafer")
            && !desk.folder.join("trees/idler.ron").exists()
    );
}

#[test]
fn each_kind_of_problem_is_mended_with_one_click() {
    for (nodes, told, mend, result) in [
        (
            "Fallback(children: [Wait, Chance])",
            "never reached",
            "Run it earlier",
            "[\n        Chance(",
        ),
        (
            "Sequence(children: [QueueAt(object: Key(\"object\")), FindNearest(kind: \"validator\")])",
            "before any node has set it",
            "Set “object” first",
            "[\n        FindNearest(",
        ),
        (
            "ReactiveSequence(children: [WalkTo(place: \"Door\"), Wait])",
            "can never finish",
            "Make the parent “Do in order”",
            "root: Sequence(",
        ),
        (
            "WalkTo(place: \"Cafe\")",
            "no place named “Cafe”",
            "Add a zone “Cafe”",
            "(name: \"Cafe\", level: \"Floor\", shape: Rect(",
        ),
        (
            "Sequence(children: [Wait(secnds: 2)])",
            "“Wait …” has no parameter",
            "Use “seconds”",
            "seconds: 2",
        ),
        ("WalkTo(place: \"Dor\")", "Did you mean “Door”?", "Use “Door”", "place: \"Door\""),
        (
            "Wait(seconds: Expr(\"2 * pause\"))",
            "Nothing is called “pause”",
            "Make “pause” a parameter",
            "(name: \"pause\", value: 1)",
        ),
    ] {
        let mut desk =
            Desk::with(PROJECT, &format!("Tree(format: 1, name: \"Idler\", root: {nodes})"));
        desk.see(told);
        // By then the nodes that fail as they run are among the problems too.
        desk.wait("a second to pass, if it runs", |desk| {
            desk.snapshot().summary.as_ref().is_none_or(|totals| totals.simulated_s > 1.0)
        });
        desk.click("Problems panel");
        desk.click(mend);
        desk.see("No problems");
        has(&(desk.saved_tree() + &desk.file("project.ron")), result);
    }
}

#[test]
fn a_missing_zone_in_an_arrival_is_mended_too() {
    let mut desk = Desk::with(&PROJECT.replace("{\"Door\": 1}", "{\"Doors\": 1}"), TREE);
    desk.click("1 problem");
    desk.click("Use “Door”");
    desk.see("No problems");
    assert_eq!(desk.saved_scene(), PROJECT);
}

#[test]
fn a_number_becomes_a_formula_that_is_plotted_at_the_mean_of_a_trait() {
    let project = PROJECT.replace("    objects:", "    traits: {\"calm\": 0.7},\n    objects:");
    let mut desk = Desk::with(&project, "Tree(format: 1, name: \"Idler\", root: Chance)");
    desk.select("With a chance");
    desk.click("Formula for of");
    desk.type_text("calm ^ queue_length('Validator')");
    desk.see("The result against queue_length('Validator')");
    assert_eq!(
        desk.harness.get_by_label("Plot at calm").accesskit_node().numeric_value(),
        Some(0.7)
    );
}
