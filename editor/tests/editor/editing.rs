//! Changing a tree on the canvas.

use egui::{Event, Key, Modifiers, vec2};

use crate::desk::{Desk, PROJECT, TREE, has};

const WAIT: &str = "WaitUntil(id: 2, condition: Expr(\"time < 0\"))";

#[test]
fn a_node_is_added_after_the_selected_one_set_and_moved_earlier() {
    let mut desk = Desk::new();
    desk.select("Wait until");
    desk.press(Modifiers::NONE, Key::A);
    desk.enter("walk");
    desk.click("place");
    desk.click("Door");
    desk.press(Modifiers::COMMAND, Key::ArrowUp);
    assert_eq!(
        desk.saved_tree(),
        TREE.replace("[\n", "[\n        WalkTo(id: 4, place: \"Door\"),\n")
    );
}

#[test]
fn deleting_or_disabling_the_running_node_moves_the_crowd_on_and_can_be_undone() {
    for (key, left) in
        [(Key::Delete, "[\n        // The end."), (Key::D, "WaitUntil(id: 2, disabled: true,")]
    {
        let mut desk = Desk::new();
        desk.select("Wait until");
        desk.press(Modifiers::NONE, key);
        desk.see_somebody_leave();
        has(&desk.saved_tree(), left);
        desk.undo();
        assert_eq!(desk.saved_tree(), TREE);
    }
}

#[test]
fn wires_add_and_join_nodes_and_make_no_cycle_or_second_parent() {
    let mut desk = Desk::new();
    let from = desk.ring("Do in order");
    desk.drag(from, from + vec2(60.0, 140.0));
    desk.enter("repeat");
    desk.drag(desk.ring("Repeat"), desk.card("Leave the scene").center());
    let saved = desk.saved_tree();
    has(&saved, "child: Leave(id: 3)");
    assert_eq!((saved.matches("Leave").count(), saved.matches("// The end.").count()), (1, 1));
    desk.drag(desk.ring("Repeat"), desk.card("Do in order").center());
    desk.see("cannot be wired below itself");
    assert_eq!(desk.saved_tree(), saved);
}

#[test]
fn dragging_reorders_and_a_node_dropped_on_a_wire_goes_between() {
    let mut desk = Desk::new();
    desk.drag(
        desk.card("Wait until").center(),
        desk.card("Leave the scene").center_bottom() + vec2(0.0, 4.0),
    );
    has(&desk.saved_tree(), &format!("Leave(id: 3),\n        {WAIT},"));
    desk.undo();
    desk.click("Nodes panel");
    desk.click("Search for a node");
    desk.type_text("give up");
    desk.drag(
        desk.rect("Give up after").center(),
        desk.card("Wait until").left_center() - vec2(8.0, 0.0),
    );
    has(&desk.saved_tree(), &format!("Timeout(id: 4, child: {WAIT}),"));
}

#[test]
fn a_freely_dragged_node_keeps_its_place_apart_from_the_logic() {
    let mut desk = Desk::new();
    let before = desk.card("Leave the scene");
    desk.drag(before.center(), before.center() + vec2(180.0, 90.0));
    assert!(desk.card("Leave the scene").min.distance(before.min + vec2(180.0, 90.0)) < 2.0);
    let saved = desk.saved_tree();
    assert!(
        saved.starts_with(TREE.trim_end_matches(")\n")) && saved.contains("positions"),
        "{saved}"
    );
    desk.click("Tidy the tree");
    assert_eq!(desk.saved_tree(), TREE);
}

#[test]
fn a_pasted_node_has_a_fresh_id_and_shares_no_value_with_its_original() {
    let mut desk = Desk::new();
    desk.select("Wait until");
    let text = desk.copy();
    assert_eq!(text, format!("[\n    {WAIT},\n]\n"));
    desk.send(Event::Paste(text.clone()));
    desk.fill("condition", "time > 9");
    has(
        &desk.saved_tree(),
        &format!("{WAIT},\n        WaitUntil(id: 4, condition: Expr(\"time > 9\")),"),
    );
    desk.command("Walk through");
    desk.send(Event::Paste("some prose".into()));
    desk.see("holds no nodes");
    desk.send(Event::Paste(text));
    has(&desk.saved("trees/walk-through.ron"), &WAIT.replace("id: 2", "id: 4"));
}

#[test]
fn several_nodes_are_selected_wrapped_retyped_duplicated_and_extracted() {
    let mut desk = Desk::new();
    desk.drag_with(
        Modifiers::SHIFT,
        desk.card("Wait until").right_top() + vec2(40.0, -30.0),
        desk.card("Leave the scene").center(),
    );
    desk.see("2 nodes");
    desk.press(Modifiers::NONE, Key::W);
    desk.enter("only once");
    has(&desk.saved_tree(), "Once(id: 5, child: Sequence(id: 4, children: [");
    desk.press(Modifiers::NONE, Key::T);
    desk.enter("Timeout");
    desk.press(Modifiers::COMMAND, Key::D);
    assert_eq!(desk.saved_tree().matches("child: Sequence(").count(), 2);
    let first = desk.card("Give up after").center();
    desk.drag_with(Modifiers::COMMAND, first, first);
    desk.press(Modifiers::COMMAND, Key::G);
    desk.enter("Idling");
    has(&desk.saved_tree(), "[\n        Subtree(id: 11, tree: \"Idling\"),\n    ]");
    assert_eq!(desk.file("trees/idling.ron").matches("Timeout(").count(), 2);
}

#[test]
fn a_folded_branch_opens_again_for_a_search() {
    let mut desk = Desk::new();
    desk.click_at(desk.ring("Do in order"));
    assert!(!desk.shows("Wait until"));
    desk.press(Modifiers::COMMAND, Key::F);
    desk.type_text("the end");
    desk.click("Leave the scene");
    desk.card("Wait until");
    assert_eq!(desk.saved_tree(), TREE);
}

#[test]
fn the_minimap_of_a_large_tree_leads_to_its_far_end() {
    let waits: String = (0..200).map(|n| format!("Wait(seconds: {n}),")).collect();
    let mut desk = Desk::with(
        PROJECT,
        &format!("Tree(format: 1, name: \"Idler\", root: Sequence(children: [{waits}]))"),
    );
    assert!(!desk.shows("Wait 199 s"));
    desk.click_at(desk.rect("Minimap").center_bottom() - vec2(0.0, 7.0));
    desk.card("Wait 199 s");
    desk.press(Modifiers::NONE, Key::F);
    assert!(desk.shows("Wait 0 s") && desk.shows("Wait 199 s") && !desk.shows("Minimap"));
}
