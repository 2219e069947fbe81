//! Time, parameters, the watched person, charts and logs.

use egui::vec2;
use throng_runtime::NodeId;
use throng_sim::NodeState;

use crate::desk::{Desk, PROJECT, has};

#[test]
fn clicking_a_person_opens_their_tree_and_lights_it() {
    let mut desk = Desk::new();
    desk.command("Walk through");
    desk.click_at(desk.on_plan(0.5, 0.5) + vec2(0.0, 10.0));
    desk.see("Stop watching");
    desk.card("Wait until");
    desk.wait("the wait to run", |desk| {
        desk.snapshot()
            .biography
            .as_ref()
            .unwrap()
            .states("Idler")
            .any(|it| it == (NodeId(2), NodeState::Running))
    });
}

#[test]
fn time_can_be_stopped_stepped_and_hurried() {
    let mut desk = Desk::new();
    desk.wait_for_totals("time to pass", |totals| totals.simulated_s > 0.2);
    desk.click("Pause");
    desk.click("Restart");
    desk.wait_for_totals("the restart", |totals| totals.simulated_s == 0.0);
    desk.click("Step");
    desk.wait_for_totals("one step", |totals| totals.simulated_s == 0.1);
    desk.click("Max");
    desk.wait_for_totals("minutes to pass", |totals| totals.simulated_s > 600.0);
}

#[test]
fn a_paused_editor_asks_for_no_frames() {
    let mut desk = Desk::new();
    desk.click("Density");
    desk.click("Pause");
    for mode in ["Scene", "Behaviour"] {
        desk.click(mode);
        desk.harness.remove_cursor();
        desk.wait("rest", |desk| !desk.harness.ctx.has_requested_repaint());
    }
}

#[test]
fn dragging_a_parameter_changes_the_running_crowd_and_is_one_step() {
    let mut desk = Desk::new();
    let slider = desk.rect("people slider");
    desk.drag(slider.left_center() + vec2(30.0, 0.0), slider.right_center());
    desk.wait_for_totals("ten to be due", |totals| totals.spawned + totals.waiting_to_enter == 10);
    desk.undo();
    assert_eq!(desk.saved_scene(), PROJECT);
}

#[test]
fn the_charts_follow_the_run_and_a_log_is_started_and_stopped() {
    let mut desk = Desk::new();
    desk.click("Charts panel");
    desk.click("Start logging to files");
    desk.see("Logging to logs/log");
    desk.click("20×");
    desk.see("In the scene: 1");
    desk.click("Stop logging");
    desk.wait("the report", |desk| desk.folder.join("logs/log/report.html").exists());
    has(&desk.file("logs/log/agents.csv"), "1,Idler,default,0.0,Middle");
}
