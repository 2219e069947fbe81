//! Connections, and the berths that they are given.

use std::collections::BTreeSet;

use throng_crowd::{Incident, Place};

use crate::rig::{Rig, level};

fn station(berths: u32, connections: &str) -> String {
    let berth = |n: u32| {
        format!(
            r#"(name: "B{n}", kind: "b", side: (({}, 0), ({}, 0)), doors: 1, capacity: 9, dwell: 20),"#,
            12 * n,
            12 * n + 10
        )
    };
    let (ground, berths) =
        (level("Rect((0, 0), (60, 8))", ""), (0..berths).map(berth).collect::<String>());
    format!("{ground} vehicles: [{berths}], connections: [{connections}]")
}

fn calls(rig: &Rig) -> Vec<(f64, String)> {
    let each = rig.each(Incident::DoorsOpened);
    each.map(|(time, it)| (*time, it.object.as_deref().unwrap_or_default().to_owned())).collect()
}

const TWO: &str = r#"(name: "X", berths: "b", first: 10, every: 60), (name: "Y", berths: "b", first: 15, every: 60)"#;

#[test]
fn each_call_is_on_time_at_a_free_berth_that_the_seed_draws() {
    let run = |seed| {
        let mut rig = Rig::new(&station(4, TWO));
        rig.world.set_seed(seed);
        rig.run(1200);
        calls(&rig)
    };
    let all = run(1);
    assert_eq!(all.len(), 40);
    for (round, pair) in (0..).zip(all.chunks(2)) {
        let due = 10.0 + 60.0 * f64::from(round);
        assert!(pair[0].0 == due && pair[1].0 == due + 5.0 && pair[0].1 != pair[1].1, "{pair:?}");
    }
    assert_eq!(all.iter().step_by(2).map(|(_, berth)| berth).collect::<BTreeSet<_>>().len(), 4);
    assert!(all == run(1) && all != run(2));
}

#[test]
fn with_no_berth_free_a_call_is_late() {
    let mut rig = Rig::new(&station(1, TWO));
    rig.run(60);
    assert_eq!(calls(&rig).iter().map(|(time, _)| time.round()).collect::<Vec<_>>(), [10.0, 30.0]);
}

#[test]
fn a_berth_is_known_only_so_long_before_and_is_replaced_if_it_is_taken_away() {
    let only = r#"(name: "X", berths: "b", first: 50, every: 600, notice: 20)"#;
    let mut rig = Rig::new(&station(1, only));
    let Place::Connection(id) = rig.place("X") else { panic!("it is a connection") };
    rig.run(29);
    assert_eq!(rig.world.berth(id), None);
    rig.run(2);
    assert_eq!(rig.world.berth(id).map(Place::Vehicle), Some(rig.place("B0")));
    rig.change(&station(2, only).replace(r#""B0", kind: "b""#, r#""B0", kind: "shut""#));
    rig.run(30);
    assert_eq!(calls(&rig), [(50.0, "B1".to_owned())]);
}
