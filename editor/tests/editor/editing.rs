//! Changing a tree on the canvas and in the inspector.

use egui::{Key, Modifiers, vec2};

use crate::desk::{Desk, TREE};

#[test]
fn a_typed_formula_reaches_the_crowd_before_it_is_saved_and_saves_as_one_line() {
    let mut desk = Desk::new();
    desk.click("Wait until");
    desk.click("condition");
    desk.type_text(" or tru");
    desk.see("The crowd runs the last good version");
    desk.type_text("e");
    desk.see_somebody_leave();
    assert_eq!(desk.file("idler.ron"), TREE);
    assert_eq!(desk.save(), TREE.replace("time < 0", "time < 0 or true"));
}

#[test]
fn a_node_is_added_after_the_selected_one_set_and_moved_earlier() {
    let mut desk = Desk::new();
    desk.click("Wait until");
    desk.click("Add node");
    desk.choose("walk");
    desk.click("place");
    desk.click("Door");
    desk.click("Earlier");
    assert_eq!(desk.save(), TREE.replace("[\n", "[\n        WalkTo(id: 4, place: \"Door\"),\n"));
}

#[test]
fn deleting_the_running_node_moves_the_crowd_on_and_can_be_undone() {
    let mut desk = Desk::new();
    desk.click("Wait until");
    desk.press(Modifiers::NONE, Key::Delete);
    desk.see_somebody_leave();
    assert!(!desk.save().contains("WaitUntil"));
    desk.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(desk.save(), TREE);
}

#[test]
fn wires_add_and_join_nodes_and_refuse_a_cycle() {
    let mut desk = Desk::new();
    let output = |desk: &Desk, words| desk.rect(words).right_center() + vec2(4.0, 0.0);
    let input = |desk: &Desk, words| desk.rect(words).left_center() - vec2(4.0, 0.0);
    let from = output(&desk, "Do in order");
    desk.drag(from, from + vec2(60.0, 140.0));
    desk.choose("repeat");
    desk.drag(output(&desk, "Repeat"), input(&desk, "Leave the scene"));
    let saved = desk.save();
    assert!(
        saved.contains("Repeat(")
            && saved.contains("child: Leave(id: 3)")
            && saved.contains("// The end."),
        "{saved}"
    );
    desk.drag(output(&desk, "Repeat"), input(&desk, "Do in order"));
    desk.see("cannot be wired below itself");
    assert_eq!(desk.save(), saved);
}

#[test]
fn a_dragged_node_keeps_its_place_apart_from_the_logic() {
    let mut desk = Desk::new();
    let before = desk.rect("Leave the scene");
    desk.drag(before.center(), before.center() + vec2(80.0, 60.0));
    assert!(desk.rect("Leave the scene").min.distance(before.min + vec2(80.0, 60.0)) < 2.0);
    let saved = desk.save();
    assert!(
        saved.starts_with(TREE.trim_end_matches(")\n")) && saved.contains("positions"),
        "{saved}"
    );
    desk.click("Tidy");
    assert_eq!(desk.save(), TREE);
}

#[test]
fn saving_an_edit_to_a_built_in_tree_gives_the_project_its_own() {
    let mut desk = Desk::new();
    desk.click("Walk through");
    desk.click("Leave the scene");
    desk.click("Unwire");
    desk.save();
    assert!(desk.file("walk-through.ron").contains("loose: ["));
}
