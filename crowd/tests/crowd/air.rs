//! Heat, and routes round heat and crowds.

use throng_crowd::{Aversion, Order, Place};

use crate::rig::{Rig, level, normal, walk};

fn hall(obstacles: &str, more: &str) -> String {
    format!("{} {more}", level("Rect((0, 0), (30, 20))", obstacles))
}

const HEATER: &str = r#"objects: [(name: "Heater", at: (15, 10), heat: 40)]"#;

#[test]
fn heat_spreads_until_the_ventilation_takes_as_much_and_not_through_walls() {
    let mut rig = Rig::new(&hall("Rect((17, 0), (17.3, 20))", HEATER));
    rig.run(300);
    let at = |rig: &Rig, x| rig.world.temperature(rig.spot("", x, 10.0)) - 20.0;
    let warmer = [14.0, 12.0, 8.0, 18.0].map(|x| at(&rig, x));
    assert!(
        warmer[0] > 2.0 * warmer[1] && warmer[1] > 2.0 * warmer[2] && warmer[2] > 0.0,
        "{warmer:?}"
    );
    assert_eq!(warmer[3], 0.0);
    // What 30 s of 40 kW add, at 3.6 kJ for each degree and square metre.
    let field = rig.world.temperatures().values().next().unwrap();
    let stored: f32 = field.cells.iter().map(|cell| (cell - 20.0) * 0.25 * 3.6).sum();
    assert!((stored - 1200.0).abs() < 12.0, "{stored}");

    rig.change(&hall("Rect((17, 0), (17.3, 20))", ""));
    assert!((at(&rig, 12.0) - warmer[1]).abs() < 1e-6);
    rig.run(200);
    assert!(at(&rig, 14.0) < 0.05);
}

#[test]
fn a_zone_keeps_its_temperature_and_people_warm_the_air() {
    let zone = r#"zones: [(name: "Cold", shape: Rect((20, 0), (30, 20)), temperature: 10)]"#;
    let mut rig = Rig::new(&hall("", zone));
    rig.add_block("", (3.0, 3.0), 40, Order::Stand, normal());
    rig.run(200);
    let [cold, crowded, empty] = [(26.0, 10.0), (4.2, 5.0), (5.0, 17.0)]
        .map(|(x, y)| rig.world.temperature(rig.spot("", x, y)));
    assert!(
        (cold - 10.0).abs() < 0.01 && (20.5..22.5).contains(&crowded) && empty < 20.02,
        "{cold}, {crowded}, {empty}"
    );
}

/// Sends somebody from west to east, and gives how far north or south of the middle they passed it.
fn berth_given(rig: &mut Rig, aversion: [f32; 4], mut halfway: impl FnMut(&mut Rig)) -> f64 {
    let person =
        rig.add(rig.spot("", 1.0, 10.0), walk(Place::Spot(rig.spot("", 29.0, 10.0))), normal());
    rig.world.set_aversion(person, Some(Aversion::new(aversion)));
    halfway(rig);
    let start = rig.world.time();
    while rig.person(person).spot.at.x < 15.0 {
        assert!(rig.world.time() < start + 30.0);
        rig.step();
    }
    let berth = (rig.person(person).spot.at.y - 10.0).abs();
    rig.run(20);
    assert!(rig.person(person).spot.at.x > 28.0);
    rig.world.remove(person);
    berth
}

#[test]
fn a_route_bends_round_a_hot_spot_that_comes_on_the_way_and_is_straight_once_it_has_gone() {
    let spot = hall("", r#"zones: [(name: "Hot", shape: Circle((15, 10), 2.5), temperature: 45)]"#);
    let (mut rig, minds) = (Rig::new(&hall("", "")), [0.0, 1.0, 24.0, 2.0]);
    let bent = berth_given(&mut rig, minds, |rig| (rig.run(1), rig.change(&spot)).1);
    let heedless = berth_given(&mut rig, [0.0, 1.0, 50.0, 2.0], |_| {});
    rig.change(&hall("", ""));
    rig.run(120);
    let after = berth_given(&mut rig, minds, |_| {});
    assert!(bent > 2.5 && heedless < 0.1 && after < 0.1, "{bent}, {heedless}, {after}");
}

#[test]
fn a_route_takes_the_other_door_if_the_near_one_has_been_crowded() {
    // One door in the middle, and one 7 m to the north.
    let mut rig = Rig::new(&hall(
        "Rect((15, 0), (15.2, 8.5)), Rect((15, 11.5), (15.2, 16)), Rect((15, 18), (15.2, 20))",
        "",
    ));
    let minds = [5.0, 0.0, 0.0, 10.0];
    let before = berth_given(&mut rig, minds, |_| {});
    rig.people.clear();
    rig.add_block("", (15.8, 7.5), 45, Order::Stand, normal());
    rig.run(60);
    std::mem::take(&mut rig.people).into_iter().for_each(|person| rig.world.remove(person));
    let soon = berth_given(&mut rig, minds, |_| {});
    rig.run(300);
    let later = berth_given(&mut rig, minds, |_| {});
    assert!(before < 0.1 && soon > 6.0 && later < 0.1, "{before}, {soon}, {later}");
}
