//! What has to hold whichever model steers.

use std::sync::Arc;

use throng_crowd::{
    Gait, Incident, Order, Place,
    steering::{BioCrowds, Headway, SocialForce, Steering},
};

use crate::rig::{Rig, level, normal, walk, zone};

fn with_each_model(text: &str, mut check: impl FnMut(&str, Rig)) {
    let models: [(_, Arc<dyn Steering>); 3] = [
        ("Headway", Arc::new(Headway::new())),
        ("SocialForce", Arc::new(SocialForce::default())),
        ("BioCrowds", Arc::new(BioCrowds::default())),
    ];
    for (name, model) in models {
        let mut rig = Rig::new(text);
        rig.world.set_steering(model);
        println!("{name}");
        check(name, rig);
    }
}

#[test]
fn somebody_alone_keeps_their_speed() {
    for speed in [0.25, 1.34, 3.0] {
        with_each_model(&level("Rect((0, 0), (42, 6))", ""), |name, mut rig| {
            rig.add(
                rig.spot("", 1.0, 3.0),
                walk(Place::Spot(rig.spot("", 41.0, 3.0))),
                Gait::new(speed),
            );
            let share = 39.7 / rig.finish(400.0, |_| {}) / speed;
            assert!((0.95..1.02).contains(&share), "{name} at {speed}: {share}");
        });
    }
}

#[test]
fn a_crowd_gets_through_a_narrow_door_and_the_models_differ() {
    let ground =
        level("Rect((0, 0), (14, 8))", "Rect((8, 0), (8.2, 3.6)), Rect((8, 4.4), (8.2, 8))");
    let mut times = Vec::new();
    with_each_model(
        &format!("{ground} zones: [{}]", zone("Out", "Rect((12, 0), (14, 8))")),
        |name, mut rig| {
            rig.add_block("", (2.0, 0.7), 60, walk(rig.place("Out")), normal());
            times.push(rig.finish(120.0, |rig| assert!(rig.closest() > 0.07, "{name}")));
        },
    );
    assert!(times.iter().all(|time| (20.0..90.0).contains(time)), "{times:?}");
    assert!(times[0] != times[1] && times[1] != times[2] && times[0] != times[2]);
}

#[test]
fn two_crowds_get_past_each_other_in_a_corridor() {
    let ends = zone("West", "Rect((0, 0), (1, 4))") + &zone("East", "Rect((29, 0), (30, 4))");
    with_each_model(
        &format!("{} zones: [{ends}]", level("Rect((0, 0), (30, 4))", "")),
        |name, mut rig| {
            for (x, goal) in [(2.0, "East"), (5.5, "East"), (22.0, "West"), (25.5, "West")] {
                rig.add_block("", (x, 0.5), 25, walk(rig.place(goal)), normal());
            }
            rig.finish(120.0, |_| {});
            assert_eq!(rig.count(Incident::Stuck), 0, "{name}");
        },
    );
}

#[test]
fn a_queue_is_served() {
    let kiosk = r#"objects: [(name: "Kiosk", at: (12, 4), facing: 180, service: 1, spread: 0)]"#;
    with_each_model(&format!("{} {kiosk}", level("Rect((0, 0), (14, 8))", "")), |name, mut rig| {
        let order = Order::Use { object: rig.object("Kiosk"), slowness: 0.0, luck: 0.5 };
        rig.add_block("", (1.0, 1.0), 15, order, normal());
        rig.finish(70.0, |_| {});
        assert_eq!(rig.count(Incident::Served), 15, "{name}");
    });
}
