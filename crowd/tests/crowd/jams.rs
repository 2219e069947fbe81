//! Dense crowds: what they manage at doors and corners, and the ways in which simulated ones go wrong.

use throng_crowd::{Gait, Incident, Order, Outcome, Place};

use crate::rig::{Rig, level, normal, walk, zone};

/// A plan with the zone `Out`.
fn rig(floors: &str, obstacles: &str, out: &str) -> Rig {
    Rig::new(&format!("{} zones: [{}]", level(floors, obstacles), zone("Out", out)))
}

/// Fills a box with people 0.6 m apart, whose speeds run from 1 to 1.7 m/s.
fn fill(rig: &mut Rig, (x, y): (f64, f64), (columns, rows): (u32, u32), to: &str) {
    for n in 0..columns * rows {
        let spot = rig.spot("", x + 0.6 * f64::from(n % columns), y + 0.6 * f64::from(n / columns));
        rig.add(spot, walk(rig.place(to)), Gait::new(1.0 + 0.7 * (f64::from(n) * 0.618).fract()));
    }
}

/// People a second, while the middle three fifths arrive.
fn flow(rig: &mut Rig, mut watch: impl FnMut(&Rig)) -> f64 {
    let (all, mut steps) = (rig.people.len(), 0);
    rig.finish(200.0, |rig| {
        steps += u32::from((all / 5..all * 4 / 5).contains(&rig.people.len()));
        watch(rig);
    });
    0.6 * all as f64 / (f64::from(steps) / 10.0)
}

fn doorway(width: f64, thickness: f64) -> Rig {
    let (south, north, east) = (7.0 - width / 2.0, 7.0 + width / 2.0, 10.0 + thickness);
    let walls = format!("Rect((10, 0), ({east}, {south})), Rect((10, {north}), ({east}, 14))");
    rig("Rect((0, 0), (16, 14))", &walls, "Rect((12, 0), (16, 14))")
}

#[test]
fn doors_of_any_width_pass_about_two_people_a_metre_and_second() {
    for (width, rows) in [(0.5, 6), (1.0, 9), (2.0, 14), (4.0, 22)] {
        let (mut rig, mut closest) = (doorway(width, 0.2), f64::MAX);
        fill(&mut rig, (3.5, 7.3 - 0.3 * f64::from(rows)), (10, rows), "Out");
        let flow = flow(&mut rig, |rig| closest = closest.min(rig.closest())) / width;
        assert!(
            (1.7..2.5).contains(&flow) && closest > 0.15,
            "{width} m: {flow}, {closest} m apart"
        );
    }
}

#[test]
fn two_who_reach_a_narrow_door_abreast_do_not_wedge_in_it() {
    for variation in 0..60 {
        let mut rig = doorway(0.5, 0.3);
        // The step in which people come in settles their habits.
        (0..variation).for_each(|_| rig.step());
        fill(&mut rig, (4.5, 5.2), (8, 7), "Out");
        let (mut left, mut since) = (0, 0.0);
        rig.finish(120.0, |rig| {
            if left != rig.people.len() {
                (left, since) = (rig.people.len(), rig.world.time());
            }
            assert!(rig.world.time() - since < 10.0, "variation {variation} wedged at {since} s");
        });
    }
}

#[test]
fn a_great_jam_waits_without_a_crush_and_without_counting_as_stuck() {
    let walls = "Rect((20, 0), (20.3, 9.6)), Rect((20, 10.4), (20.3, 20))";
    let mut rig = rig("Rect((0, 0), (26, 20))", walls, "Rect((22, 0), (26, 20))");
    fill(&mut rig, (5.0, 3.0), (24, 24), "Out");
    let mut most = 0;
    rig.finish(500.0, |rig| {
        let places = rig.people.iter().map(|person| rig.person(*person).spot.at);
        let before_door =
            places.filter(|at| (16.0..19.0).contains(&at.x) && (at.y - 10.0).abs() < 1.5);
        most = most.max(before_door.count());
    });
    assert!((36..72).contains(&most), "{most} in 9 m²");
    assert_eq!(rig.count(Incident::Stuck), 0);
}

#[test]
fn a_jam_of_runners_pushes_nobody_into_a_thin_wall() {
    let mut rig = doorway(0.6, 0.01);
    for x in [0.5, 3.5, 6.5] {
        rig.add_block("", (x, 1.0), 100, walk(rig.place("Out")), Gait::new(5.0));
    }
    for _ in 0..300 {
        rig.step();
        for person in rig.people.iter().map(|it| rig.person(*it)) {
            let (floor, at) = (rig.world.plan().floor(person.spot.level).unwrap(), person.spot.at);
            let crosses = (at.x > 10.0) != (at.x - person.velocity.x / 10.0 > 10.0);
            assert!(
                floor.distance_to_wall(at) > 0.14 && (!crosses || (at.y - 7.0).abs() < 0.5),
                "{at}"
            );
        }
    }
}

#[test]
fn nobody_is_trapped_in_a_pocket_that_opens_against_the_stream() {
    let pocket = "Rect((12, 2), (12.2, 6)), Rect((9, 2), (12, 2.2)), Rect((9, 5.8), (12, 6))";
    let mut rig = rig("Rect((0, 0), (20, 8))", pocket, "Rect((19, 0), (20, 8))");
    fill(&mut rig, (0.5, 0.4), (14, 13), "Out");
    fill(&mut rig, (9.5, 2.7), (4, 5), "Out");
    rig.finish(75.0, |_| {});
}

#[test]
fn a_jam_does_not_swing_wide_of_a_pillar_before_its_door() {
    let walls = "Rect((12, 0), (12.3, 6.4)), Rect((12, 7.6), (12.3, 14)), Circle((10.5, 7), 0.4)";
    let mut rig = rig("Rect((0, 0), (18, 14))", walls, "Rect((15, 0), (18, 14))");
    fill(&mut rig, (0.5, 4.3), (14, 10), "Out");
    let mut widest = 0.0_f64;
    rig.finish(120.0, |rig| {
        let places = rig.people.iter().map(|person| rig.person(*person).spot.at);
        let in_room = places.filter(|at| at.x < 12.0);
        widest = in_room.map(|at| (at.y - 7.0).abs()).fold(widest, f64::max);
    });
    assert!(widest < 4.0, "{widest} m from the door's axis");
}

#[test]
fn a_corner_passes_nearly_as_many_as_a_straight() {
    let [straight, corner] = [
        ("Rect((0, -8), (3, 0))", "Rect((0, -8), (3, -7))"),
        ("Rect((3, 0), (12, 3))", "Rect((11, 0), (12, 3))"),
    ]
    .map(|(onward, out)| {
        let mut rig = rig(&format!("Rect((0, 0), (3, 32)), {onward}"), "", out);
        fill(&mut rig, (0.3, 6.0), (5, 40), "Out");
        flow(&mut rig, |_| {}) / 3.0
    });
    assert!((1.3..1.8).contains(&straight) && corner > 0.88 * straight, "{corner} and {straight}");
}

fn corridor(walls: &str) -> Rig {
    let ends = zone("West", "Rect((0, 0), (1, 3))") + &zone("East", "Rect((29, 0), (30, 3))");
    Rig::new(&format!("{} zones: [{ends}]", level("Rect((0, 0), (30, 3))", walls)))
}

#[test]
fn people_who_meet_face_to_face_in_a_door_get_past() {
    for half in [0.25, 0.3, 0.45] {
        let walls = format!(
            "Rect((14.7, 0), (15.3, {})), Rect((14.7, {}), (15.3, 3))",
            1.5 - half,
            1.5 + half
        );
        let mut two = corridor(&walls);
        for (from, to) in [(12.0, 18.0), (18.0, 12.0)] {
            two.add(two.spot("", from, 1.5), walk(Place::Spot(two.spot("", to, 1.5))), normal());
        }
        two.finish(15.0, |_| {});

        let mut many = corridor(&walls);
        fill(&mut many, (11.0, 0.3), (2, 5), "East");
        fill(&mut many, (18.0, 0.3), (2, 5), "West");
        many.finish(90.0, |_| {});
        assert_eq!(many.count(Incident::Stuck), 0);
    }
}

#[test]
fn two_packed_crowds_that_meet_head_on_do_not_lock() {
    let mut rig = corridor("");
    fill(&mut rig, (2.0, 0.3), (20, 5), "East");
    fill(&mut rig, (16.6, 0.3), (20, 5), "West");
    rig.finish(120.0, |_| {});
    assert_eq!(rig.count(Incident::Stuck), 0);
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
