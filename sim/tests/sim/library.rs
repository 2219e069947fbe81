//! The built-in trees, and through them the verbs and senses.

use crate::rig::{ENDS, Folder, HALL, Run, then_leave};

#[test]
fn people_stay_for_a_queue_with_the_chance_that_their_patience_gives() {
    // Four stand at the validator for good. The rest weigh that queue, and leave whichever they choose.
    let fields = format!(
        r#"{HALL} zones: [{ENDS}], objects: [(name: "V", kind: "v", at: (6, 11), facing: -90, service: 9999, spread: 0)],
        parameters: [(name: "patience_power", value: 0.5)], traits: {{"patience": 0.6}},
        arrivals: [(name: "In", tree: "T", when: Count(people: 4), from: {{"West": 1}}),
            (name: "More", tree: "T", when: Count(people: 2000, start: 30, end: 230), from: {{"East": 1}})]"#
    );
    let folder = Folder::new(
        &fields,
        r#"Fallback(children: [
        Sequence(children: [Check(condition: Expr("origin == 'West'")), UseObject(object: "V")]),
        Sequence(children: [ForceSuccess(child: Timeout(seconds: 0.2, child: Subtree(tree: "Use a validator", inputs: {"kind": "v", "sight": 99}))), Leave()])])"#,
    );
    for (power, stay) in [(0.0, 1.0), (0.5, 0.36), (1.0, 0.1296)] {
        let mut run = folder.start_with(&[&format!("Set(\"patience_power\", {power})")]);
        let stayed = 1.0 - run.until(235.0).count_at("balked", "V") as f64 / 2000.0;
        assert!((stayed - stay).abs() < 0.03, "{stayed} stayed at a power of {power}");
    }
}

#[test]
fn nobody_gets_past_the_last_validator_without_validating() {
    let more = r#"traits: {"patience": 0}, objects: [
        (name: "First", kind: "v", at: (10, 9), facing: -90, service: 3, failure: 0.3),
        (name: "Last", kind: "v", at: (20, 3), facing: 90, service: 3)]"#;
    let validate = r#"Subtree(tree: "Validate on the way", inputs: {"kind": "v", "goal": Key("destination")}),"#;
    let mut run = Folder::hall("Count(people: 30, end: 20)", more, &then_leave(validate)).start();
    run.until(200.0);
    assert_eq!((run.count("served"), run.ended.len()), (30, 30));
    assert!(
        run.count("balked") > 15
            && run.count_at("served", "Last") > run.count_at("served", "First")
    );
}

#[test]
fn waiting_zones_are_drawn_by_weight_and_room() {
    // Far off and empty, a zone's utility is close to weight × area / 4: here 1, 3 and 2.
    let fields = format!(
        r#"{HALL} zones: [{ENDS}
            (name: "Plain", kind: "w", shape: Rect((20, 0), (22, 2))),
            (name: "Liked", kind: "w", shape: Rect((20, 4), (22, 6)), weight: 3),
            (name: "Roomy", kind: "w", shape: Rect((20, 8), (22, 12)))],
        arrivals: [(name: "In", tree: "T", when: Count(people: 3000, end: 100), from: {{"West": 1}})]"#
    );
    let mut run = Folder::new(&fields, r#"Sequence(children: [
        Subtree(tree: "Choose a waiting zone", inputs: {"kind": "w", "near": "East", "within": 99}, outputs: {"spot": "spot"}),
        Choose(from: Expr("zones('w')"), where: Expr("distance_between(spot, item) < 0.01"), store: "zone"),
        Report(event: "chose", place: Key("zone")), Leave()])"#).start();
    run.until(101.0);
    for (zone, expected) in [("Plain", 500), ("Liked", 1500), ("Roomy", 1000)] {
        assert!(
            run.count_at("chose", zone).abs_diff(expected) < 90,
            "{zone}: {}",
            run.count_at("chose", zone)
        );
    }
}

fn station(boarding: &str) -> Run {
    let fields = format!(
        r#"{HALL} zones: [{ENDS} (name: "By the door", kind: "waiting", shape: Rect((12, 0), (18, 3)))], traits: {{"speed": 1}},
        vehicles: [(name: "Train", side: ((10, 0), (20, 0)), doors: 1, capacity: 12, first: 40, every: 60, last: 100, dwell: 12)],
        arrivals: [(name: "On", tree: "T", when: {boarding}, from: {{"West": 1}}, to: {{"Train": 1}}),
            (name: "Off", tree: "Leave by an exit", when: EachCall(people: 6), from: {{"Train": 1}})]"#
    );
    let root = r#"Fallback(children: [Subtree(tree: "Board a vehicle", inputs: {"vehicle": Key("destination")}), Subtree(tree: "Leave by an exit")])"#;
    let mut run = Folder::new(&fields, root).start();
    run.until(200.0);
    run
}

#[test]
fn passengers_let_people_off_first_wait_for_room_and_go_home_after_the_last_train() {
    let run = station("Count(people: 30)");
    for call in [40.0, 100.0] {
        let is_then = |time: f64| (call..call + 50.0).contains(&time);
        let last_off =
            run.ended.iter().map(|it| it.spawned).filter(|time| is_then(*time)).fold(0.0, f64::max);
        let boarded: Vec<_> =
            run.each("boarded").iter().map(|it| it.time).filter(|time| is_then(*time)).collect();
        assert!(
            boarded.len() == 12 && boarded[0] >= last_off && last_off > call + 2.0,
            "{last_off} {boarded:?}"
        );
    }
    assert_eq!((run.ended.len(), run.count("stuck")), (30 + 12, 0));
}

#[test]
fn passengers_run_for_a_train_that_is_near() {
    // The door is 15 m off, and shuts in 8 s.
    let run = station("Count(people: 1, start: 44)");
    assert!(run.each("boarded")[0].time < 52.1);
}

#[test]
fn the_lift_is_taken_by_those_who_like_it_enough() {
    let fields = r#"levels: [(name: "Low", floors: [Rect((0, 0), (30, 12))]), (name: "High", elevation: 5, floors: [Rect((0, 0), (30, 12))])],
        stairs: [(name: "Escalator", from: ("Low", (10, 4)), to: ("High", (19, 4)), escalator: 0.65)],
        lifts: [(name: "Lift", levels: ["Low", "High"], at: (25, 10), facing: 180, capacity: 4, speed: 0.4)],
        zones: [(name: "Start", level: "Low", shape: Rect((0, 3), (2, 9))), (name: "End", kind: "exit", level: "High", shape: Rect((28, 3), (30, 6)))],
        parameters: [(name: "lift_liking", value: 0)],
        arrivals: [(name: "In", tree: "T", when: Count(people: 6, end: 30), from: {"Start": 1}, to: {"End": 1})]"#;
    let folder = Folder::new(
        fields,
        r#"Sequence(children: [
        Subtree(tree: "Choose lift or escalator", inputs: {"to": Key("destination")}, outputs: {"by": "by"}),
        Subtree(tree: "Leave by an exit", inputs: {"exit": Key("destination"), "by": Key("by")})])"#,
    );
    for (liking, way) in [(0, "Escalator"), (200, "Lift")] {
        let mut run = folder.start_with(&[&format!("Set(\"lift_liking\", {liking})")]);
        assert_eq!((run.until(200.0).count_at("rode", way), run.ended.len()), (6, 6), "{way}");
    }
}

#[test]
fn whoever_cannot_reach_their_exit_takes_another() {
    let folder = Folder::hall(
        "Count(people: 5)",
        "",
        r#"Subtree(tree: "Leave by an exit", inputs: {"exit": Key("destination")})"#,
    );
    let mut run = folder.start();
    run.until(6.0).change(r#"Add(Object(name: "Barrier", at: (25, 6), size: (12, 0.2)))"#);
    assert_eq!(
        run.until(40.0).ended.iter().filter(|it| it.end_area.as_deref() == Some("West")).count(),
        5
    );
}
