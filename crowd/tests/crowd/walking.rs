//! Routes and steering on one level.

use std::sync::Arc;

use proptest::{prelude::*, test_runner::RngSeed};
use throng_crowd::{
    Gait, Incident, Order, Outcome, Place, Point,
    steering::{Steering, Vec2, Walker},
};

use crate::rig::{Rig, level, normal, walk, zone};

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
    assert!(berths[0] > 0.25 && berths[24] - berths[5] > 0.8, "{berths:?}");
}

#[test]
fn a_crowd_on_map_coordinates_moves_as_it_does_at_the_origin() {
    let places = |x: f64, y: f64| {
        let rect = |[a, b, c, d]: [f64; 4]| {
            format!("Rect(({}, {}), ({}, {})),", x + a, y + b, x + c, y + d)
        };
        let walls = [[6.0, 0.0, 6.05, 2.5], [6.0, 3.5, 6.05, 6.0]].map(rect).concat();
        let mut rig = Rig::new(&level(&rect([0.0, 0.0, 12.0, 6.0]), &walls));
        let order = walk(Place::Spot(rig.spot("", x + 11.0, y + 5.0)));
        rig.add_block("", (x + 2.0, y + 1.13), 20, order, normal());
        rig.run(4);
        rig.people.iter().map(|it| rig.person(*it).spot.at - Point::new(x, y)).collect::<Vec<_>>()
    };
    for (near, far) in places(0.0, 0.0).into_iter().zip(places(725_000.0, 6_176_000.0)) {
        assert!(near.distance(far) < 1e-3, "{near} and {far}");
    }
}

#[test]
fn people_do_not_feel_each_other_through_a_wall() {
    // Within arm's reach of the wall, and beyond it.
    for y in [1.8, 1.1] {
        let track = |others: u32| {
            let mut rig = Rig::new(&level("Rect((0, 0), (20, 6))", "Rect((0, 2), (20, 2.02))"));
            let to = |rig: &Rig, x, y| walk(Place::Spot(rig.spot("", x, y)));
            let person = rig.add(rig.spot("", 1.0, y), to(&rig, 19.0, y), normal());
            rig.add_block("", (3.0, 2.2), others, Order::Stand, normal());
            rig.add_block("", (15.0, 2.2), others, to(&rig, 7.0, 2.2), normal());
            let step = |_| {
                rig.step();
                rig.person(person).spot.at
            };
            (0..140).map(step).collect::<Vec<_>>()
        };
        assert_eq!(track(25), track(0));
    }
}

#[test]
fn a_new_order_is_followed_in_the_next_step() {
    for steps in 20..23 {
        let mut rig = Rig::new(&level("Rect((0, 0), (40, 10))", ""));
        let person =
            rig.add(rig.spot("", 1.0, 5.0), walk(Place::Spot(rig.spot("", 39.0, 5.0))), normal());
        (0..steps).for_each(|_| rig.step());
        rig.world.order(person, Order::Stand, normal());
        rig.step();
        assert!(rig.person(person).velocity.x < 1.0, "after {steps} steps");
    }
}

#[test]
fn a_zone_is_reached_in_the_step_that_enters_it() {
    for start in [1.0, 1.13, 1.27] {
        let zones = zone("End", "Rect((10, 0), (30, 10))");
        let mut rig =
            Rig::new(&format!("{} zones: [{zones}]", level("Rect((0, 0), (30, 10))", "")));
        let person = rig.add(rig.spot("", start, 5.0), walk(rig.place("End")), normal());
        rig.finish(20.0, |rig| assert!(rig.person(person).spot.at.x < 10.135));
    }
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
fn a_route_among_thousands_of_pillars_is_all_but_straight() {
    let pillar = |n: u32| {
        let (x, y) = (4 + 4 * (n % 50), 4 + 4 * (n / 50));
        format!("Rect(({x}, {y}), ({}, {})),", x + 1, y + 1)
    };
    let pillars: String = (0..2500).map(pillar).collect();
    let mut rig = Rig::new(&level("Rect((0, 0), (204, 204))", &pillars));
    let (from, to) = (rig.spot("", 1.0, 10.0), rig.spot("", 203.0, 130.0));
    let person = rig.add(from, walk(Place::Spot(to)), normal());
    let planned = rig.world.travel_time(person, Place::Spot(to), Gait::new(1.0)).unwrap();
    let detour = planned / from.at.distance(to.at);
    assert!(detour > 1.0 && detour < 1.03, "{detour}");
    assert!(rig.finish(250.0, |_| {}) > 150.0);
}
