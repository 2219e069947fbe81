//! Routes and steering on one level.

use std::sync::Arc;

use proptest::{prelude::*, test_runner::RngSeed};
use throng_crowd::{
    Gait, Incident, Order, Outcome, Place, Point,
    steering::{Steering, Vec2, Walker},
};

use crate::rig::{Rig, normal, walk};

fn level(floors: &str, obstacles: &str) -> String {
    format!(r#"levels: [(name: "Ground", floors: [{floors}], obstacles: [{obstacles}])],"#)
}

fn zone(name: &str, shape: &str) -> String {
    format!(r#"(name: "{name}", shape: {shape}),"#)
}

#[test]
fn somebody_alone_keeps_their_speed() {
    let mut rig = Rig::new(&level("Rect((0, 0), (42, 2))", ""));
    rig.add(rig.spot("", 1.0, 1.0), walk(Place::Spot(rig.spot("", 41.0, 1.0))), Gait::new(1.33));
    let time = rig.finish(60.0, |_| {});
    assert!((time - 39.7 / 1.33).abs() < 0.3, "{time}");
}

#[test]
fn the_shorter_way_round_is_taken_even_on_map_coordinates() {
    for (x, y) in [(0.0, 0.0), (725_000.0, 6_176_000.0)] {
        let rect = |a: f64, b: f64, c: f64, d: f64| {
            format!("Rect(({}, {}), ({}, {}))", x + a, y + b, x + c, y + d)
        };
        let mut rig = Rig::new(&level(&rect(0.0, 0.0, 20.0, 20.0), &rect(9.0, 2.0, 11.0, 13.0)));
        let person = rig.add(
            rig.spot("", x + 2.0, y + 9.0),
            walk(Place::Spot(rig.spot("", x + 18.0, y + 9.0))),
            normal(),
        );
        let mut northmost = f64::MIN;
        let time =
            rig.finish(30.0, |rig| northmost = northmost.max(rig.person(person).spot.at.y - y));
        assert!(northmost > 13.15 && time < 16.5, "{northmost} m north, {time} s");
    }
}

#[test]
fn a_stream_spreads_out_at_a_corner_and_keeps_off_it() {
    let zones = zone("End", "Rect((20, 19), (24, 20))");
    let mut rig = Rig::new(&format!(
        "{} zones: [{zones}]",
        level("Rect((0, 0), (24, 4)), Rect((20, 0), (24, 20))", "")
    ));
    // One at a time, so that it is the routes that spread them and not the crowding.
    let mut berths: Vec<f64> = (0..30)
        .map(|_| {
            let person = rig.add(rig.spot("", 1.0, 2.0), walk(rig.place("End")), normal());
            let mut least = f64::MAX;
            let limit = rig.world.time() + 60.0;
            rig.finish(limit, |rig| {
                least = least.min(rig.person(person).spot.at.distance(Point::new(20.0, 4.0)))
            });
            rig.step();
            least
        })
        .collect();
    berths.sort_by(f64::total_cmp);
    assert!(berths[0] > 0.25 && berths[24] - berths[5] > 1.0, "{berths:?}");
}

#[test]
fn a_crowd_gets_through_a_door_at_a_human_rate_without_overlapping() {
    let walls = "Rect((10, 0), (10.2, 4.4)), Rect((10, 5.6), (10.2, 10))";
    let zones = zone("Out", "Rect((12, 0), (14, 10))");
    let mut rig = Rig::new(&format!("{} zones: [{zones}]", level("Rect((0, 0), (14, 10))", walls)));
    for x in [3.0, 6.0] {
        rig.add_block("", (x, 2.0), 50, walk(rig.place("Out")), normal());
    }
    let mut closest = f64::MAX;
    let time = rig.finish(120.0, |rig| closest = closest.min(rig.closest()));
    let flow = 100.0 / (time - 4.0) / 1.2;
    assert!(
        (1.3..2.4).contains(&flow) && closest > 0.2,
        "{flow} a metre and second, {closest} m apart"
    );
}

#[test]
fn people_meeting_in_a_narrow_door_or_a_full_corridor_get_past() {
    let ends = zone("West", "Rect((0, 0), (1, 3))") + &zone("East", "Rect((19, 0), (20, 3))");
    for (walls, count) in [("Rect((10, 0), (10.5, 1.2)), Rect((10, 1.8), (10.5, 3))", 5), ("", 25)]
    {
        let mut rig =
            Rig::new(&format!("{} zones: [{ends}]", level("Rect((0, 0), (20, 3))", walls)));
        for (x, to) in [(2.0, "East"), (5.0, "East"), (12.0, "West"), (15.0, "West")] {
            rig.add_block("", (x, 0.3), count, walk(rig.place(to)), normal());
        }
        rig.finish(120.0, |_| {});
        assert_eq!(rig.count(Incident::Stuck), 0);
    }
}

#[test]
fn people_do_not_feel_each_other_through_a_wall() {
    let time = |other: bool| {
        let mut rig = Rig::new(&level("Rect((0, 0), (20, 1.02))", "Rect((0, 0.5), (20, 0.52))"));
        let mut passer = |y: f64, from: f64, to: f64| {
            rig.add(rig.spot("", from, y), walk(Place::Spot(rig.spot("", to, y))), normal());
        };
        passer(0.35, 1.0, 19.0);
        if other {
            passer(0.67, 18.0, 2.0);
        }
        rig.finish(30.0, |_| {})
    };
    assert_eq!(time(true), time(false));
}

#[test]
fn no_route_fails_the_order_and_trying_on_counts_as_stuck() {
    let mut rig = Rig::new(&level(
        "Rect((0, 0), (10, 4))",
        "Rect((5, 0), (5.1, 1.85)), Rect((5, 2.15), (5.1, 4))",
    ));
    let order = walk(Place::Spot(rig.spot("", 9.0, 2.0)));
    let person = rig.add(rig.spot("", 1.0, 2.0), order, normal());
    let idler = rig.add(rig.spot("", 1.0, 3.0), Order::Stand, normal());
    for _ in 0..70 {
        while rig.world.outcome(person) == Outcome::Underway {
            rig.step();
        }
        assert_eq!(rig.world.outcome(person), Outcome::Failed);
        rig.world.order(person, order, normal());
    }
    assert_eq!(rig.count(Incident::Stuck), 1);
    assert!(rig.person(person).stuck && !rig.person(idler).stuck);
}

#[test]
fn nobody_enters_on_top_of_somebody_else() {
    let mut rig = Rig::new(&level("Rect((0, 0), (10, 4))", ""));
    let spot = rig.spot("", 1.0, 2.0);
    rig.add(spot, walk(Place::Spot(rig.spot("", 9.0, 2.0))), normal());
    assert_eq!(rig.world.enter(spot, 0), None);
    rig.run(1);
    assert!(rig.world.enter(spot, 0).is_some());
}

#[test]
fn another_steering_model_can_be_put_in_and_still_cannot_cross_a_wall() {
    struct Bolting;
    impl Steering for Bolting {
        fn velocity(&self, _: &Walker, _: f32) -> Vec2 {
            Vec2::new(500.0, 0.0)
        }
    }
    let mut rig = Rig::new(&level("Rect((0, 0), (20, 4))", "Rect((10, 0), (10.01, 4))"));
    rig.world.set_steering(Arc::new(Bolting));
    let person = rig.add(rig.spot("", 1.0, 2.0), Order::Stand, normal());
    rig.run(1);
    assert!((rig.person(person).spot.at.x - 9.85).abs() < 0.01);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn on_any_plan_those_with_a_route_arrive_and_nobody_touches_a_wall(
        walls in prop::collection::vec((0.0..20.0, 0.0..20.0, 0.0..6.3_f64, 0.5..9.0, 0.05..1.5), 0..16),
        trips in prop::collection::vec([0.0..20.0, 0.0..20.0, 0.0..20.0, 0.0..20.0], 30),
    ) {
        let blocks: Vec<_> = walls.iter().map(|&(x, y, angle, length, width)| (Point::new(x, y), Point::from_angle(angle), Point::new(length, width))).collect();
        let shapes = blocks.iter().map(|&(at, along, size)| {
            let corners = [Point::ZERO, Point::X, Point::ONE, Point::Y].map(|corner| at + along.rotate(corner * size));
            format!("Polygon({:?}),", corners.map(|corner| (corner.x, corner.y)))
        });
        let mut rig = Rig::new(&level("Rect((0, 0), (20, 20))", &shapes.collect::<String>()));
        for (quirks, [x, y, to_x, to_y]) in (0..).zip(trips) {
            let to = Place::Spot(rig.spot("", to_x, to_y));
            let Some(person) = rig.world.enter(rig.spot("", x, y), quirks) else { continue };
            if rig.world.travel_time(person, to, normal()).is_some() {
                rig.world.order(person, walk(to), normal());
                rig.people.push(person);
            }
        }
        rig.finish(120.0, |rig| {
            for at in rig.people.iter().map(|person| rig.person(*person).spot.at) {
                for &(corner, along, size) in &blocks {
                    let local = Point::new(along.x, -along.y).rotate(at - corner);
                    assert!(local.distance(local.clamp(Point::ZERO, size)) > 0.13, "{at} is in a wall");
                }
            }
        });
    }
}

#[test]
fn two_streams_round_a_corner_keep_to_their_right_and_keep_moving() {
    let mut rig = Rig::new(&level("Rect((0, 0), (20, 4)), Rect((16, 0), (20, 20))", ""));
    let (mut lanes, mut arrived) = ([Vec::new(), Vec::new()], 0);
    let mut from_west = std::collections::HashSet::new();
    for step in 0..1800_u32 {
        // 1.7 people a second each way.
        if step % 6 == 0 {
            let across = 0.5 + 3.0 * (f64::from(step / 6) * 0.618).fract();
            let ends = [rig.spot("", 0.5, across), rig.spot("", 16.0 + across, 19.5)];
            for (from, to) in [(0, 1), (1, 0)] {
                let Some(person) = rig.world.enter(ends[from], u64::from(step) * 2 + from as u64)
                else {
                    continue;
                };
                rig.world.order(
                    person,
                    Order::Walk { to: Place::Spot(ends[to]), within: 2.0, settle: false },
                    normal(),
                );
                rig.people.push(person);
                _ = if from == 0 { from_west.insert(person) } else { from_west.remove(&person) };
            }
        }
        rig.step();
        for person in std::mem::take(&mut rig.people) {
            let at = rig.person(person).spot.at;
            lanes[usize::from(from_west.contains(&person))]
                .extend((12.0..15.0).contains(&at.x).then_some(at.y));
            if rig.world.outcome(person) == Outcome::Done {
                rig.world.remove(person);
                arrived += 1;
            } else {
                rig.people.push(person);
            }
        }
    }
    assert!(arrived > 480, "{arrived} of 600 got through");
    let [westward, eastward] = lanes.map(|ys| ys.iter().sum::<f64>() / ys.len() as f64);
    assert!(westward > eastward + 1.0, "the lanes lie at {westward} and {eastward}");
}
