//! Changing a simulation while it runs.

use throng_sim::{Change, Command, Options, Simulation};

use crate::rig::{Folder, Run, then_leave};

const KIOSKS: &str = r#"objects: [
    (name: "Near", kind: "kiosk", at: (12, 11), facing: -90, service: 6, spread: 0),
    (name: "Far", kind: "kiosk", at: (24, 11), facing: -90, service: 1)],"#;
const BUY: &str = r#"FindNearest(id: 1, kind: "kiosk"), UseObject(id: 2, object: Key("object")),"#;

fn queueing() -> Run {
    let mut run = Folder::hall("Count(people: 10)", KIOSKS, &then_leave(BUY)).start();
    run.until(20.0);
    assert_eq!(run.count("joined_queue"), 10);
    run
}

#[test]
fn an_edit_around_the_running_node_keeps_everybody_s_place_in_the_queue() {
    let mut run = queueing();
    let served = run.count("served");
    assert!(run.swap(&then_leave(&format!(
        r#"Wait(id: 8, seconds: 500), {BUY} Report(id: 9, event: "new"),"#
    ))));
    run.until(150.0);
    let order = |event| run.each(event).iter().map(|entry| entry.id).collect::<Vec<_>>();
    assert_eq!(order("served"), order("joined_queue"));
    assert_eq!((run.count("left_queue"), run.count("new"), run.ended.len()), (0, 10 - served, 10));
}

#[test]
fn deleting_the_running_node_empties_the_queue() {
    let mut run = queueing();
    let waiting = 10 - run.count("served");
    assert!(run.swap(&then_leave("")));
    assert_eq!(run.until(21.0).count("left_queue"), waiting);
    assert_eq!(run.until(60.0).ended.len(), 10);
}

#[test]
fn a_refused_command_and_an_unchanged_tree_change_nothing() {
    let (mut run, mut untouched) = (queueing(), queueing());
    assert!(!run.swap(r#"WalkTo(place: "Nowhere")"#) && run.swap(&then_leave(BUY)));
    let changes = [r#"Remove("Near")"#, r#"Edit("Far", (service: -1))"#]
        .map(|text| Change::read(text).unwrap());
    assert!(run.simulation.apply(Command::Change(changes.into())).is_err());
    assert_eq!(run.until(40.0).positions(), untouched.until(40.0).positions());
}

#[test]
fn a_queue_follows_an_object_that_moves_and_finds_another_when_it_goes() {
    let mut run = queueing();
    run.change(r#"Edit("Near", (at: (12, 1), facing: 90))"#);
    let before = run.count("served");
    assert!(run.until(45.0).count_at("served", "Near") > before);
    run.change(r#"Remove("Near")"#);
    run.until(120.0);
    assert!(run.count_at("served", "Far") > 0);
    assert_eq!((run.count("served"), run.ended.len(), run.count("stuck")), (10, 10, 0));
}

#[test]
fn variants_and_the_timetable_change_the_settings() {
    let more = r#"parameters: [(name: "rate", value: 60)],
        variants: {"Busy": [Set("rate", 120)]}, timetable: [(at: 30, changes: [Set("rate", 0)])]"#;
    let folder = Folder::hall(r#"Rate(per_minute: Expr("rate"))"#, more, "Leave()");
    assert!(folder.start().until(60.0).ended.len().abs_diff(30) <= 1);
    let mut options = Options::default();
    options.variant = Some("Busy".into());
    let mut busy =
        Run { simulation: Simulation::new(folder.project(), &options).unwrap(), ..folder.start() };
    assert!(busy.until(60.0).ended.len().abs_diff(60) <= 1);
}
