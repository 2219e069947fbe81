//! A real person among the simulated ones.

use throng_crowd::{Point, Spot};
use throng_sim::{Command, Recording};

use crate::rig::{Folder, debugging, then_leave};

const MIDDLE: Point = Point::new(15.0, 6.0);

/// A minute in the hall, and the nearest that anybody came to its middle.
fn crossing(folder: &Folder, takes_part: bool) -> (Recording, f64) {
    let (mut recording, mut nearest) =
        (Recording::new(folder.project(), &debugging()).unwrap(), f64::MAX);
    let level = recording.simulation().world().plan().level("Hall").unwrap();
    if takes_part {
        recording.apply(Command::Participant(Some(Spot { level, at: MIDDLE }))).unwrap();
    }
    for _ in 0..600 {
        recording.step();
        nearest = recording
            .simulation()
            .people()
            .map(|(_, person)| person.spot.at.distance(MIDDLE))
            .fold(nearest, f64::min);
    }
    (recording, nearest)
}

#[test]
fn people_walk_round_a_participant_and_do_so_again_in_the_replay() {
    let folder = Folder::hall("Rate(per_minute: 120)", "", &then_leave(""));
    let [(_, through), (recording, round)] =
        [false, true].map(|takes_part| crossing(&folder, takes_part));
    assert!(through < 0.15 && round > 0.3, "{through} {round}");
    assert!(
        recording.simulation().summary().finished > 40
            && recording.simulation().summary().stuck == 0
    );

    recording.save(&folder.path().join("run.throng")).unwrap();
    let mut opened = Recording::open(&folder.path().join("run.throng")).unwrap();
    opened.work(None);
    assert!(opened.timeline().divergence.is_none());
    assert_eq!(opened.simulation().world().participant().map(|spot| spot.at), Some(MIDDLE));
    assert_eq!(opened.simulation().summary(), recording.simulation().summary());
}
