//! Stairs, escalators and lifts.

use throng_crowd::{Gait, Incident, Outcome, Way};

use crate::rig::{Rig, normal, walk};

fn house(ways: &str) -> String {
    format!(
        r#"levels: [
            (name: "Down", floors: [Rect((0, 0), (30, 12))]),
            (name: "Up", elevation: 5, floors: [Rect((0, 0), (30, 12))]),
        ],
        zones: [
            (name: "Below", level: "Down", shape: Rect((0, 0), (1, 12))),
            (name: "Above", level: "Up", shape: Rect((29, 0), (30, 12))),
        ], {ways}"#
    )
}

fn flight(more: &str) -> String {
    format!(r#"stairs: [(name: "Flight", from: ("Down", (10, 6)), to: ("Up", (20, 6)), {more})],"#)
}

const LIFT: &str =
    r#"lifts: [(name: "Lift", levels: ["Down", "Up"], at: (15, 10.5), facing: 180, capacity: 4)],"#;

fn gait(climbs: bool, by: Option<Way>) -> Gait {
    let mut gait = normal();
    (gait.climbs, gait.by) = (climbs, by);
    gait
}

#[test]
fn on_an_escalator_people_stand_on_the_right_and_are_passed_on_the_left() {
    let mut rig = Rig::new(&house(&flight("escalator: 0.5")));
    let stands = rig.add(rig.spot("Down", 7.0, 6.0), walk(rig.place("Above")), gait(false, None));
    let climbs = rig.add(rig.spot("Down", 2.0, 6.0), walk(rig.place("Above")), gait(true, None));
    rig.run(14);
    let (stands, climbs) = (rig.person(stands), rig.person(climbs));
    assert!(stands.carried && climbs.carried);
    assert!((stands.spot.at.y - 5.75).abs() < 0.01 && (climbs.spot.at.y - 6.25).abs() < 0.01);
    assert!(climbs.height > stands.height && stands.height > 1.0);
    assert!((stands.velocity.length() - 0.5 * 10.6 / 10.6_f64.hypot(5.0)).abs() < 0.01);
    rig.finish(60.0, |_| {});
}

#[test]
fn an_escalator_runs_one_way() {
    let mut rig = Rig::new(&house(&flight("escalator: 0.5")));
    let person = rig.add(rig.spot("Up", 25.0, 6.0), walk(rig.place("Below")), normal());
    rig.run(2);
    assert_eq!(rig.world.outcome(person), Outcome::Failed);
}

#[test]
fn crowds_pass_both_ways_on_stairs_of_any_width() {
    let times = [0.7, 1.2, 2.4].map(|width| {
        let mut rig = Rig::new(&house(&flight(&format!("width: {width}"))));
        rig.add_block("Down", (3.0, 3.0), 30, walk(rig.place("Above")), normal());
        rig.add_block("Up", (24.0, 3.0), 30, walk(rig.place("Below")), normal());
        let time = rig.finish(400.0, |_| {});
        assert_eq!(rig.count(Incident::Rode), 60);
        time
    });
    assert!(times[0] > times[1] && times[1] > times[2], "{times:?}");
}

#[test]
fn a_lift_takes_no_more_than_its_capacity_and_comes_back_for_the_rest() {
    let mut rig = Rig::new(&house(LIFT));
    rig.add_block("Down", (3.0, 3.0), 10, walk(rig.place("Above")), normal());
    rig.add_block("Up", (24.0, 3.0), 3, walk(rig.place("Below")), normal());
    let mut most = 0;
    rig.finish(200.0, |rig| {
        let between = rig.people.iter().filter(|id| (0.1..4.9).contains(&rig.person(**id).height));
        most = most.max(between.count());
    });
    assert_eq!((most, rig.count(Incident::Rode)), (4, 13));
}

#[test]
fn people_take_the_way_they_ask_for_or_else_the_quickest() {
    let taken = |by| {
        let mut rig = Rig::new(&house(&(flight("escalator: 0.65") + LIFT)));
        let person = rig.add(rig.spot("Down", 7.0, 6.0), walk(rig.place("Above")), gait(false, by));
        let expected = rig.world.travel_time(person, rig.place("Above"), gait(false, by));
        let time = rig.finish(100.0, |_| {});
        assert_eq!(expected.is_none(), by == Some(Way::Stairs));
        assert!(
            expected.is_none_or(|expected| (expected / time - 1.0).abs() < 0.3),
            "{expected:?} {time}"
        );
        rig.each(Incident::Rode).filter_map(|(_, it)| it.object.as_deref()).collect::<String>()
    };
    assert_eq!([None, Some(Way::Lift), Some(Way::Stairs)].map(taken), ["Flight", "Lift", "Flight"]);
}

#[test]
fn those_on_a_flight_or_in_a_lift_that_is_removed_find_another_way() {
    for (before, after) in [(flight(""), LIFT.to_owned()), (LIFT.to_owned(), flight(""))] {
        let mut rig = Rig::new(&house(&before));
        rig.add_block("Down", (6.0, 6.0), 10, walk(rig.place("Above")), normal());
        rig.run(14);
        assert!(rig.people.iter().any(|id| rig.person(*id).carried));
        rig.change(&house(&after));
        rig.finish(200.0, |_| {});
    }
}

#[test]
fn those_on_a_level_that_is_removed_are_told_of() {
    let mut rig = Rig::new(&house(""));
    rig.add_block("Up", (6.0, 6.0), 3, walk(rig.place("Above")), normal());
    rig.change(r#"levels: [(name: "Down", floors: [Rect((0, 0), (30, 12))])]"#);
    rig.run(1);
    assert_eq!(rig.count(Incident::Stranded), 3);
}

#[test]
fn an_escalator_that_stops_keeps_its_riders_and_is_then_walked_both_ways() {
    let scene = |speed: f64| {
        format!(
            r#"levels: [(name: "Low", floors: [Rect((0, 0), (20, 6))]), (name: "High", elevation: 4, floors: [Rect((0, 0), (20, 6))])],
            stairs: [(name: "E", from: ("Low", (6, 3)), to: ("High", (14, 3)), escalator: {speed})]"#
        )
    };
    let mut rig = Rig::new(&scene(0.65));
    let [low, high] = [rig.spot("Low", 4.0, 3.0), rig.spot("High", 16.0, 3.0)];
    let rider = rig.add(low, walk(throng_crowd::Place::Spot(high)), normal());
    rig.run(6);
    rig.change(&scene(0.0));
    rig.run(1);
    assert!(rig.person(rider).carried && rig.person(rider).pace > 0.5);
    rig.add(rig.spot("High", 18.0, 3.0), walk(throng_crowd::Place::Spot(low)), normal());
    rig.finish(40.0, |_| {});
}

#[test]
fn on_stairs_that_turn_people_follow_the_bends_and_the_landing_is_level() {
    let stairs = r#"stairs: [(name: "U", from: ("Down", (10, 4)), via: [(16, 4), (16, 6)], to: ("Up", (10, 6)), width: 2)],"#;
    for (level, goal) in [("Down", "Above"), ("Up", "Below")] {
        let mut rig = Rig::new(&house(stairs));
        let person = rig.add(rig.spot(level, 7.0, 5.0), walk(rig.place(goal)), normal());
        let (mut track, mut is_off) = (Vec::new(), false);
        while !is_off && track.len() < 900 {
            rig.world.step();
            let it = rig.person(person);
            is_off = !it.carried && !track.is_empty();
            track.extend(it.carried.then_some((it.spot.at, it.height)));
        }
        assert!(
            track
                .array_windows()
                .all(|[a, b]| a.0.distance(b.0) < 0.25 && (a.1 - b.1).abs() < 0.05)
        );
        let landing: Vec<_> = track.iter().filter(|(at, _)| at.x > 15.2).collect();
        assert!(
            landing.len() > 20 && landing.iter().all(|it| (it.1 - 2.5).abs() < 0.06),
            "{landing:?}"
        );
        rig.finish(60.0, |_| {});
    }
}

#[test]
fn those_on_stairs_that_are_changed_ride_on_or_are_set_down_outside_the_well() {
    let stairs = |via: f64, width: f64| {
        house(&format!(
            r#"stairs: [(name: "U", from: ("Down", (10, 5)), via: [(16, {via}), (16, 7)], to: ("Up", (10, 6.3)), width: {width})],"#
        ))
    };
    for (width, rides_on) in [(1.2, true), (1.8, false)] {
        let mut rig = Rig::new(&stairs(5.0, 1.2));
        rig.add_block("Down", (5.0, 4.0), 20, walk(rig.place("Above")), normal());
        rig.run(12);
        rig.change(&stairs(2.0, width));
        assert_eq!(rig.people.iter().any(|id| rig.person(*id).carried), rides_on);
        rig.finish(120.0, |_| {});
    }
}

#[test]
fn a_lane_that_is_hidden_behind_a_doorpost_is_reached() {
    let scene = r#"levels: [
            (name: "In", floors: [Rect((0, 0.2), (20, 14)), Rect((9.1, -0.1), (10.9, 0.3)), Rect((7, -1.5), (13, 0))], obstacles: [Rect((5, 6), (7.5, 9.4))]),
            (name: "Out", elevation: -0.7, floors: [Rect((0, -12), (20, -1.5))]),
        ],
        zones: [(name: "Street", level: "Out", shape: Rect((0, -12), (20, -9)))],
        stairs: [(name: "Steps", from: ("Out", (10, -2.4)), to: ("In", (10, -1.5)), width: 4)],"#;
    let mut rig = Rig::new(scene);
    for x in (0..60).map(|it| 5.0 + 0.05 * f64::from(it)) {
        rig.add(rig.spot("In", x, 12.0), walk(rig.place("Street")), normal());
        rig.finish(rig.world.time() + 25.0, |_| {});
    }
}

#[test]
fn nobody_goes_up_and_down_between_the_two_sides_of_a_zone() {
    let scene = r#"levels: [
            (name: "Down", floors: [Rect((0, 0), (30, 12))], obstacles: [Rect((0, 4), (30, 4.2))]),
            (name: "Up", elevation: 3, floors: [Rect((0, 0), (30, 12))]),
        ],
        zones: [(name: "Both", level: "Down", shape: Rect((10, 2), (20, 6.2)))],
        stairs: [
            (name: "In", from: ("Down", (10, 10)), to: ("Up", (20, 10))),
            (name: "Out", from: ("Down", (8, 1)), to: ("Up", (3, 1))),
        ],"#;
    let mut rig = Rig::new(scene);
    rig.add_block("Up", (23.0, 6.0), 25, walk(rig.place("Both")), normal());
    rig.add_block("Down", (3.0, 6.0), 25, walk(rig.place("Both")), normal());
    rig.finish(120.0, |_| {});
    assert_eq!(rig.count(Incident::Rode), 25);
}
