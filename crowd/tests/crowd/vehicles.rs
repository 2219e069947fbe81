//! Timetables, doors and capacity.

use throng_crowd::{DoorId, Incident, Order, Outcome, Place, VehicleId, Visit};

use crate::rig::{Rig, normal};

fn platform() -> (Rig, VehicleId) {
    let rig = Rig::new(
        r#"levels: [(name: "Platform", floors: [Rect((0, 0), (20, 6))])],
        vehicles: [(name: "Train", side: ((0, 0), (20, 0)), doors: 2, capacity: 6, first: 10, every: 60, last: 100, dwell: 20)]"#,
    );
    let Place::Vehicle(id) = rig.place("Train") else { panic!("the train is no vehicle") };
    (rig, id)
}

#[test]
fn it_calls_by_its_timetable() {
    let (mut rig, train) = platform();
    assert_eq!(rig.world.visit(train), Visit::DueIn(10.0));
    rig.run(15);
    assert_eq!(rig.world.visit(train), Visit::LeavesIn(15.0));
    rig.run(200);
    assert_eq!(rig.log.iter().map(|(time, _)| *time).collect::<Vec<_>>(), [10.0, 30.0, 70.0, 90.0]);
    assert_eq!(rig.world.visit(train), Visit::Over);
}

#[test]
fn people_board_only_while_the_doors_are_open_and_there_is_room() {
    let (mut rig, train) = platform();
    let board = Order::Board(DoorId(train, 0));
    let early = rig.add(rig.spot("", 15.0, 1.0), board, normal());
    rig.run(10);
    assert_eq!(rig.world.outcome(early), Outcome::Failed);
    rig.add_block("", (4.0, 2.0), 10, board, normal());
    for _ in 0..190 {
        rig.step();
        for person in rig
            .people
            .extract_if(.., |id| rig.world.outcome(*id) == Outcome::Done)
            .collect::<Vec<_>>()
        {
            rig.world.remove(person);
        }
    }
    assert_eq!((rig.count(Incident::Boarded), rig.people.len()), (6, 5));
    assert!(rig.people.iter().all(|id| rig.world.outcome(*id) == Outcome::Failed));
}

#[test]
fn it_waits_for_those_who_are_getting_off() {
    let (mut rig, train) = platform();
    rig.world.set_alighting(DoorId(train, 1), 3);
    rig.run(40);
    rig.world.set_alighting(DoorId(train, 1), 0);
    rig.run(20);
    assert_eq!(rig.each(Incident::DoorsShut).map(|(time, _)| *time).collect::<Vec<_>>(), [48.0]);
}

#[test]
fn a_stream_of_people_holds_the_doors_up_to_twice_as_long() {
    let mut rig = Rig::new(
        r#"levels: [(name: "Platform", floors: [Rect((0, 0), (20, 12))])],
        vehicles: [(name: "Bus", side: ((0, 0), (10, 0)), doors: 1, capacity: 99, every: 60, dwell: 5)]"#,
    );
    let Place::Vehicle(bus) = rig.place("Bus") else { panic!("the bus is no vehicle") };
    rig.step();
    rig.add_block("", (4.0, 0.5), 40, Order::Board(DoorId(bus, 0)), normal());
    for _ in 0..200 {
        rig.step();
        for person in rig.people.clone() {
            if rig.world.outcome(person) == Outcome::Done {
                rig.world.remove(person);
            }
        }
    }
    let shut: Vec<_> = rig.each(Incident::DoorsShut).map(|(time, _)| time.round()).collect();
    assert_eq!(shut, [10.0]);
}
