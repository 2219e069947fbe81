//! How well signs are seen.

use throng_crowd::Point;

use crate::rig::{Rig, level, normal, walk};

fn hall(sign: &str) -> Rig {
    let ground = level("Rect((0, 0), (40, 40))", "Rect((24, 24), (25, 40))");
    Rig::new(&format!(r#"{ground} objects: [(name: "S", at: (20, 20), sign_range: 16, {sign})]"#))
}

#[test]
fn visibility_falls_with_distance_and_angle_and_ends_at_walls() {
    let seen = |rig: &Rig, x, y| rig.world.plan().visibility(rig.object("S"), rig.spot("", x, y));
    let (board, totem) = (hall("facing: 0"), hall("all_round: true"));
    let diagonal = 8.0 / 2_f64.sqrt();
    for (x, y, one_side, all_round) in [
        (24.0, 20.0, 0.75, 0.75),
        (28.0, 20.0, 0.5, 0.5),
        (20.0 + diagonal, 20.0 - diagonal, 0.25, 0.5),
        (20.0, 28.0, 0.0, 0.5),
        (12.0, 20.0, 0.0, 0.5),
        (36.5, 20.0, 0.0, 0.0),
        (26.0, 27.0, 0.0, 0.0),
    ] {
        let found = [seen(&board, x, y), seen(&totem, x, y)];
        assert!(
            (found[0] - one_side).abs() + (found[1] - all_round).abs() < 1e-9,
            "{x}, {y}: {found:?}"
        );
        let cover = board.world.plan().sign_cover().values().next().unwrap().at(Point::new(x, y));
        assert!((f64::from(cover) - one_side).abs() < 0.05, "{x}, {y}: {cover}");
    }
}

#[test]
fn people_walk_under_a_sign() {
    let mut rig = hall("size: (6, 0.2)");
    let goal = throng_crowd::Place::Spot(rig.spot("", 23.0, 20.0));
    rig.add(rig.spot("", 17.0, 20.0), walk(goal), normal());
    rig.finish(6.0, |rig| assert!((rig.person(rig.people[0]).spot.at.y - 20.0).abs() < 0.05));
}
