//! Time, parameters and the watched person.

use egui::{Key, Modifiers, accesskit::Role};
use egui_kittest::kittest::Queryable;
use throng_runtime::NodeId;
use throng_sim::NodeState;

use crate::desk::Desk;

fn time(desk: &Desk) -> f64 {
    desk.snapshot().summary.as_ref().unwrap().simulated_s
}

#[test]
fn clicking_a_person_opens_their_tree_and_lights_it() {
    let mut desk = Desk::new();
    desk.click("Walk through");
    desk.click_at(desk.rect("Plan").center());
    desk.see("Person 1");
    desk.see("Leave the scene\nThe end.");
    desk.wait("the wait to run", |desk| {
        desk.snapshot().insight.as_ref().unwrap().state("Idler", NodeId(2))
            == Some(NodeState::Running)
    });
}

#[test]
fn time_can_be_stopped_stepped_and_hurried() {
    let mut desk = Desk::new();
    desk.wait("time to pass", |desk| time(desk) > 0.2);
    desk.click("Pause");
    desk.click("Restart");
    desk.wait("the restart", |desk| time(desk) == 0.0);
    desk.click("Step");
    desk.wait("one step", |desk| time(desk) == 0.1);
    desk.click("Max");
    desk.wait("minutes to pass", |desk| time(desk) > 600.0);
}

#[test]
fn a_parameter_changes_the_running_crowd() {
    let mut desk = Desk::new();
    desk.click_at(desk.harness.get_by_role(Role::SpinButton).rect().center());
    desk.type_text("2");
    desk.press(Modifiers::NONE, Key::Enter);
    desk.wait("a second to be due", |desk| {
        desk.snapshot().summary.as_ref().is_some_and(|it| it.spawned + it.waiting_to_enter == 2)
    });
}
