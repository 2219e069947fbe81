//! Counting lines.

use throng_crowd::{Gait, Incident, Order, Outcome, Place};

use crate::rig::{Rig, normal, walk};

const HALL: &str = r#"levels: [(name: "Ground", floors: [Rect((0, 0), (20, 10))])],
    lines: [(name: "Line", ends: ((10, 6), (10, 2)))]"#;

#[test]
fn somebody_is_counted_once_for_each_real_crossing() {
    for (way, counts) in [
        (&[(5.0, 4.0), (15.0, 4.0)][..], [1, 0]),
        (&[(15.0, 4.0), (5.0, 4.0), (15.0, 4.0), (5.0, 4.0)], [1, 2]),
        (&[(5.0, 6.3), (15.0, 6.3)], [0, 0]),
        // Swaying on it, and then going on or turning back.
        (&[(9.0, 4.0), (10.3, 4.0), (9.7, 4.0), (10.3, 4.0), (9.7, 4.0), (12.0, 4.0)], [1, 0]),
        (&[(9.0, 4.0), (10.3, 4.0), (9.7, 4.0), (10.3, 4.0), (8.0, 4.0)], [1, 1]),
        // Over it, and back round its end.
        (&[(9.0, 5.5), (10.3, 5.5), (10.3, 6.4), (8.0, 6.4)], [1, 0]),
    ] {
        let mut rig = Rig::new(HALL);
        let person = rig.add(rig.spot("", way[0].0, way[0].1), Order::Stand, normal());
        for (x, y) in &way[1..] {
            let to = Place::Spot(rig.spot("", *x, *y));
            rig.world.order(person, Order::Walk { to, within: 0.1, settle: false }, Gait::new(0.8));
            while rig.world.outcome(person) == Outcome::Underway {
                rig.step();
            }
        }
        assert_eq!(
            [Incident::Crossed, Incident::CrossedBack].map(|it| rig.count(it)),
            counts,
            "{way:?}"
        );
    }
}

#[test]
fn a_jam_that_stands_on_a_line_is_counted_once_a_person() {
    let mut rig = Rig::new(
        r#"levels: [(name: "Ground", floors: [Rect((0, 0), (14, 8))], obstacles: [Rect((10, 0), (10.2, 3.7)), Rect((10, 4.3), (10.2, 8))])],
        lines: [(name: "Line", ends: ((9.3, 8), (9.3, 0)))]"#,
    );
    rig.add_block("", (4.0, 0.5), 60, walk(Place::Spot(rig.spot("", 13.0, 4.0))), normal());
    rig.finish(120.0, |_| {});
    assert_eq!([Incident::Crossed, Incident::CrossedBack].map(|it| rig.count(it)), [60, 0]);
}
