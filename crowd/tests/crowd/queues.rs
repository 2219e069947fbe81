//! Service points, their queues, and changing them while people wait.

use throng_crowd::{Incident, Order, Outcome, Point};

use crate::rig::{Rig, normal};

fn hall(objects: &str) -> String {
    format!(
        r#"levels: [(name: "Hall", floors: [Rect((0, 0), (20, 12))], obstacles: [Rect((5, 4), (6, 8))])],
        objects: [{objects}]"#
    )
}

const KIOSK: &str = r#"(name: "Kiosk", at: (1, 6), service: 2)"#;

fn use_it(rig: &Rig, name: &str, slowness: f64) -> Order {
    Order::Use { object: rig.object(name), slowness, luck: 0.5 }
}

fn queueing(count: u32) -> Rig {
    let mut rig = Rig::new(&hall(KIOSK));
    rig.add_block("", (12.0, 2.0), count, use_it(&rig, "Kiosk", 25.0), normal());
    rig.run(40);
    assert_eq!(rig.world.queue_length(rig.object("Kiosk")), count as usize);
    rig
}

fn line(rig: &Rig) -> Vec<Point> {
    rig.each(Incident::JoinedQueue)
        .filter_map(|(_, it)| it.person)
        .map(|id| rig.person(id).spot.at)
        .collect()
}

#[test]
fn people_stand_one_behind_the_other_in_a_line_that_bends_round_a_wall() {
    let line = line(&queueing(20));
    assert!(line[0].distance(Point::new(1.5, 6.0)) < 0.35);
    assert!(
        line.windows(2).all(|pair| (0.3..1.05).contains(&pair[0].distance(pair[1]))),
        "{line:?}"
    );
    assert!(line[19].x > 6.5, "it goes on beyond the wall: {line:?}");
}

#[test]
fn first_come_is_first_served_one_at_a_time() {
    let mut rig = Rig::new(&hall(KIOSK));
    rig.add_block("", (12.0, 2.0), 20, use_it(&rig, "Kiosk", 0.0), normal());
    rig.finish(100.0, |_| {});
    let who = |incident| rig.each(incident).map(|(_, it)| it.person).collect::<Vec<_>>();
    assert_eq!(who(Incident::JoinedQueue), who(Incident::Served));
    let times: Vec<f64> = rig.each(Incident::Served).map(|(time, _)| *time).collect();
    assert!(times.windows(2).all(|pair| (2.0..3.5).contains(&(pair[1] - pair[0]))), "{times:?}");
}

#[test]
fn a_failed_service_keeps_the_front_for_another_try_but_not_for_ever() {
    let mut rig = Rig::new(&hall(KIOSK));
    let object = rig.object("Kiosk");
    let unlucky = rig.add(
        rig.spot("", 2.0, 6.0),
        Order::Use { object, slowness: -3.0, luck: -1.0 },
        normal(),
    );
    let next = rig.add(rig.spot("", 4.0, 6.0), use_it(&rig, "Kiosk", -3.0), normal());
    rig.run(8);
    assert_eq!(
        [unlucky, next].map(|id| rig.world.outcome(id)),
        [Outcome::Failed, Outcome::Underway]
    );
    assert_eq!((rig.count(Incident::ServiceFailed), rig.world.queue_length(object)), (1, 2));
    rig.run(12);
    assert_eq!((rig.world.outcome(next), rig.world.queue_length(object)), (Outcome::Done, 0));
}

#[test]
fn the_line_closes_up_behind_those_who_leave_it() {
    let mut rig = queueing(5);
    let order: Vec<_> = rig.each(Incident::JoinedQueue).filter_map(|(_, it)| it.person).collect();
    let second_place = rig.person(order[1]).spot.at;
    order[1..4].iter().for_each(|person| rig.world.remove(*person));
    rig.run(5);
    assert_eq!(rig.world.queue_length(rig.object("Kiosk")), 2);
    assert!(rig.person(order[4]).spot.at.distance(second_place) < 0.4);
}

#[test]
fn a_queue_follows_its_object_near_or_far() {
    for (x, y) in [(1.0, 3.0), (12.0, 10.0)] {
        let mut rig = queueing(6);
        rig.change(&hall(&format!(r#"(name: "Kiosk", at: ({x}, {y}), service: 2)"#)));
        rig.run(30);
        assert_eq!(rig.world.queue_length(rig.object("Kiosk")), 6);
        let offsets = rig.people.iter().map(|id| rig.person(*id).spot.at - Point::new(x, y));
        assert!(offsets.into_iter().all(|off| off.y.abs() < 0.9 && (0.0..4.0).contains(&off.x)));
    }
}

#[test]
fn removing_an_object_fails_everybody_who_wanted_it_and_its_id_waits_for_its_return() {
    let mut rig = queueing(6);
    let id = rig.object("Kiosk");
    rig.add(rig.spot("", 19.0, 1.0), Order::Queue(id), normal());
    rig.change(&hall(r#"(name: "Bench", at: (15, 9))"#));
    rig.step();
    assert!(
        rig.people
            .iter()
            .all(|id| rig.world.outcome(*id) == Outcome::Failed && !rig.person(*id).queueing)
    );
    rig.change(&hall(&format!(r#"(name: "Bench", at: (15, 9)), {KIOSK}"#)));
    assert_eq!((rig.object("Kiosk"), rig.world.queue_length(id)), (id, 0));
}

#[test]
fn somebody_under_a_new_object_is_moved_out_and_it_is_told() {
    let mut rig = Rig::new(&hall(""));
    let person = rig.add(rig.spot("", 15.2, 9.0), Order::Stand, normal());
    rig.add(rig.spot("", 10.0, 9.0), Order::Stand, normal());
    rig.change(&hall(r#"(name: "Stall", at: (15, 9), size: (2, 2))"#));
    rig.step();
    assert_eq!(rig.count(Incident::Moved), 1);
    assert!(rig.person(person).spot.at.distance(Point::new(16.15, 9.0)) < 0.01);
}

#[test]
fn a_turnstile_lets_people_through_a_wall_that_has_no_other_gap() {
    let mut rig = Rig::new(
        r#"levels: [(name: "Hall", floors: [Rect((0, 0), (20, 12))], obstacles: [Rect((5, 0), (5.2, 12))])],
        objects: [(name: "Gate", at: (5.1, 6), size: (0.8, 1.2), service: 1, through: true)]"#,
    );
    let person = rig.add(rig.spot("", 12.0, 2.0), use_it(&rig, "Gate", 0.0), normal());
    let mut last = rig.person(person).spot.at;
    rig.finish(20.0, |rig| {
        let at = rig.person(person).spot.at;
        assert!(at.distance(std::mem::replace(&mut last, at)) < 0.15, "nobody jumps");
    });
    assert!(last.x < 4.5);
}

#[test]
fn a_queue_with_no_room_left_huddles_without_a_crush_and_is_served() {
    let mut rig = Rig::new(
        r#"levels: [(name: "Hall", floors: [Rect((0, 0), (4, 1.2)), Rect((-12, -5), (0, 12))])],
        objects: [(name: "Kiosk", at: (0.5, 0.2), service: 2)]"#,
    );
    rig.add_block("", (-8.0, 0.0), 60, use_it(&rig, "Kiosk", 0.0), normal());
    rig.finish(500.0, |_| {});
    assert_eq!((rig.count(Incident::Served), rig.count(Incident::Stuck)), (60, 0));
}

#[test]
fn a_change_to_the_service_holds_for_those_who_queue_already() {
    let mut rig = Rig::new(&hall(&KIOSK.replace("service: 2", "service: 30")));
    rig.add_block("", (12.0, 2.0), 10, use_it(&rig, "Kiosk", 0.0), normal());
    rig.run(20);
    rig.change(&hall(KIOSK));
    rig.run(70);
    assert!(rig.people.iter().all(|id| rig.world.outcome(*id) == Outcome::Done));
}
