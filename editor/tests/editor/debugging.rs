//! Asking why, breakpoints, forces, rewinding, tests and recordings, by clicks and keys.

use egui::{Key, Modifiers};

use crate::desk::{Desk, PROJECT, has};

/// People wait until the tenth second, and only those with a ticket then leave.
const TREE: &str = r#"Tree(format: 1, name: "Idler", root: Sequence(id: 1, children: [
    WaitUntil(id: 2, condition: Expr("time >= 10")),
    Fallback(id: 3, children: [Guard(id: 4, condition: Key("has_ticket"), child: Leave(id: 5)), Wait(id: 6, seconds: 9999)]),
]))"#;

fn at(time: &str) -> Desk {
    let mut desk =
        Desk::with(&PROJECT.replace("levels:", r#"traits: {"has_ticket": false}, levels:"#), TREE);
    go(&mut desk, time);
    desk
}

fn go(desk: &mut Desk, time: &str) {
    desk.fill("Time", time);
    desk.wait_for_totals("the moment", |totals| totals.simulated_s.to_string() == time);
}

#[test]
fn why_not_picks_somebody_and_names_the_condition() {
    let mut desk = at("20");
    desk.select("Leave the scene");
    desk.press(Modifiers::NONE, Key::Y);
    desk.see("“While has_ticket” decided against it at 0:10.0.");
    desk.see("With has_ticket false, this did not hold.");
    desk.click("Crowd panel");
    desk.see("It has never run.");

    desk.click("History panel");
    desk.see("Succeeded after 10.0 s. With time 10.");
    desk.click("0:10.0");
    desk.wait_for_totals("the moment of that deed", |totals| totals.simulated_s == 10.1);
}

#[test]
fn a_breakpoint_pauses_the_run_on_its_person() {
    let mut desk = at("2");
    desk.select("While has_ticket");
    desk.press(Modifiers::NONE, Key::B);
    desk.click("Pause when it");
    desk.click("fails");
    desk.fill("Condition of the breakpoint", "has_tiket == false ");
    desk.see("Did you mean “has_ticket”?");
    desk.fill("Condition of the breakpoint", "time > 5");
    desk.click("Max");
    desk.see("Paused at a breakpoint, which person 1 hit");
    desk.see("Wait 9999 s");
    assert_eq!((desk.snapshot().time(), desk.shows("Stop watching")), (10.1, true));
}

#[test]
fn forcing_a_result_changes_the_run_and_not_the_file() {
    let mut desk = at("2");
    desk.select("Wait until");
    desk.command("Force success");
    desk.see("1 forced");
    desk.click("Step");
    desk.click("Crowd panel");
    desk.see("1 Wait 9999 s");
    desk.click("Let go");
    desk.wait("the force to go", |desk| desk.snapshot().forces.is_empty());
    assert_eq!(desk.saved_tree(), TREE);
}

#[test]
fn an_edit_after_rewinding_is_compared_with_what_came_before() {
    let mut desk = at("60");
    let strip = desk.rect("Timeline");
    desk.drag(strip.center(), strip.lerp_inside([0.02, 0.5]));
    desk.wait_for_totals("the rewind", |totals| totals.simulated_s < 5.0);
    desk.select("While has_ticket");
    desk.fill("condition", "1 > 0");
    go(&mut desk, "30");
    desk.click("Charts panel");
    desk.see("In the scene: 0 (was 1)");

    desk.click("Person panel");
    desk.fill("Number of the person", "1");
    desk.see("and left at");
    go(&mut desk, "0");
    desk.see("This moment is before your last edit");
    desk.click("Apply it from here");
    desk.wait("the edit to be made there", |desk| desk.snapshot().timeline.edits == [0.0]);
}

#[test]
fn an_area_shows_what_those_in_it_do() {
    let mut desk = at("20");
    for (corner, count) in [(0.7, "1 person"), (0.45, "0 people")] {
        desk.drag_with(Modifiers::SHIFT, desk.on_plan(0.4, 0.3), desk.on_plan(corner, 0.7));
        desk.see("IN THE MARKED AREA");
        desk.see(count);
    }
    desk.click("Clear the area");
    desk.click("1 Wait 9999 s");
    desk.see("1 person is in it now.");
}

#[test]
fn an_error_in_a_node_is_a_click_from_its_person_and_its_node() {
    let mut desk = Desk::with(
        PROJECT,
        &TREE.replace(
            r#"Key("has_ticket"), child: Leave(id: 5)"#,
            r#"true, child: WalkTo(id: 5, place: Expr("nothing"))"#,
        ),
    );
    go(&mut desk, "40");
    desk.click("Show them");
    desk.click("Person\u{a0}1");
    desk.wait_for_totals("the moment of the error", |totals| totals.simulated_s == 10.1);
    desk.see("Error: it was given nothing");
}

#[test]
fn a_test_is_written_fails_at_a_moment_and_follows_a_rename() {
    let mut desk = at("1");
    desk.select("Wait 9999");
    desk.command("New test of this node");
    desk.fill("At least", " ");
    desk.fill("At most", "0");
    desk.fill("Seeds", "4-5");
    desk.click("Run it");
    desk.see("“Wait 9999 s” in “Idler” started 1 time; expected at most 0.");
    desk.click("Go to seed 5, person 1, at 0:10.0");
    desk.wait_for_totals("the failing run", |totals| {
        (totals.seed, totals.simulated_s) == (5, 10.1)
    });
    desk.see("This run has seed 5");

    desk.click("The tree's own settings");
    desk.fill("Name of the tree", "Loafer");
    let saved = desk.saved("tests/test-1.ron");
    has(&saved, "seeds: [4, 5]");
    has(&saved, r#"Node(tree: "Loafer", node: 6, at_most: 0)"#);
    desk.command("Run all tests");
    desk.see("A node of Idler runs: failed");
}

#[test]
fn a_test_compares_two_variants_and_follows_their_names() {
    let project = crate::desk::PROJECT
        .replace("arrivals:", r#"variants: {"Busy": [Set("people", 3)]}, arrivals:"#);
    let mut desk = Desk::with(&project, crate::desk::TREE);
    desk.click("Tests panel");
    desk.click("New test");
    desk.click("Remove expectation 1");
    desk.click("Add an expectation");
    desk.click("A figure in two variants");
    has(
        &desk.saved("tests/test-1.ron"),
        r#"Lower(name: "mean_journey_s", in: ["Busy"], than: [""])"#,
    );
    desk.click("Run it");
    desk.see("unknown, as nobody left");
    desk.click("Scene");
    desk.click("Project and traits");
    desk.click("Busy");
    desk.fill("Name", "Full");
    has(&desk.saved("tests/test-1.ron"), r#"in: ["Full"]"#);
}

#[test]
fn a_recording_is_saved_and_opened_as_a_project_of_its_own() {
    let mut desk = at("5");
    desk.select("While has_ticket");
    desk.fill("condition", "1 > 0");
    go(&mut desk, "25");
    desk.command("Save the recording");
    desk.click("📥  Save");
    desk.see("The recording is in");

    let mut other = Desk::at_start(tempfile::tempdir().unwrap().into());
    other.harness.state_mut().as_mut().unwrap().open(&desk.home.path().join("room.throng"));
    other.see("Tree canvas");
    other
        .wait_for_totals("the replay", |totals| (totals.simulated_s, totals.finished) == (25.0, 1));
    other.card("While 1 > 0");
    let snapshot = other.snapshot();
    assert_eq!(
        (&snapshot.timeline.divergence, &snapshot.timeline.edits[..], snapshot.is_outdated),
        (&None, &[5.0][..], false)
    );
}
