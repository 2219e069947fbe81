//! What an editor asks of a session: drafts, variants, readings and logs.

use throng_runtime::syntax::Document;
use throng_sim::{Draft, Session, Setup};

use crate::rig::{Folder, debugging, then_leave};

const KIOSK: &str = r#"objects: [(name: "Kiosk", at: (15, 11), facing: -90, service: 500)], profiles: [(name: "a"), (name: "b")],"#;

fn queueing(people: u32) -> (Folder, Session) {
    let root = then_leave(r#"FindNearest(kind: ""), UseObject(object: Key("object")),"#);
    let folder = Folder::hall(&format!("Count(people: {people})"), KIOSK, &root);
    let mut session = Session::without_watching(folder.path(), debugging());
    (0..600).for_each(|_| session.step());
    (folder, session)
}

#[test]
fn renaming_an_object_an_arrival_or_a_level_disturbs_nobody() {
    let (folder, mut session) = queueing(5);
    let mut text = folder.read("project.ron");
    for name in ["Kiosk", "In", "Hall", "East"] {
        text = text.replace(&format!("\"{name}\""), &format!("\"New {name}\""));
        let mut draft = Draft::default();
        draft.settings = Some(Document::read(&text).unwrap().into());
        session.draft(draft);
        (0..20).for_each(|_| session.step());
        let snapshot = session.snapshot();
        let summary = snapshot.summary.unwrap();
        assert!(!snapshot.is_behind, "{:?}", snapshot.problems);
        assert_eq!(
            (summary.spawned, summary.active, summary.events["joined_queue"], snapshot.queues[0].1),
            (5, 5, 5, 5),
            "{name}"
        );
    }
}

#[test]
fn readings_count_everybody_once() {
    let (_folder, session) = queueing(8);
    let readings = session.snapshot().readings;
    let last = readings.samples.last().unwrap();
    assert_eq!((last.time, last.people, last.queueing, last.journey), (60.0, 8, 8, None));
    let people: f32 =
        readings.density.values().flat_map(|density| &density.cells).map(|cell| cell * 0.25).sum();
    assert!((people - 8.0).abs() < 0.1, "{people}");
}

#[test]
fn a_log_begun_midway_holds_what_happened_from_then_on() {
    let (folder, mut session) = queueing(3);
    session.log_to(Some(&folder.path().join("log")));
    (0..40).for_each(|_| session.step());
    session.restart();
    let positions = folder.read("log/positions.csv");
    assert_eq!(
        (positions.lines().count(), &positions.lines().nth(1).unwrap()[..4]),
        (1 + 3 * 3, "60.0")
    );
    assert!(
        folder.read("log/report.html").contains("begins 60 s into it")
            && session.snapshot().log.is_none()
    );
    session.log_to(Some(&folder.path().join("project.ron")));
    assert!(session.snapshot().notice.unwrap().1.is_error());
}

#[test]
fn edits_in_a_variant_are_stored_as_its_changes() {
    let text = r#"Project(parameters: [(name: "p", value: 1)], objects: [(name: "A", at: (1, 1)), (name: "B", at: (2, 2), queue: 9), (name: "C", at: (3, 3))],
        variants: {"V": [Edit("A", (facing: 90)), Set("p", 2)]})"#;
    let settings = Document::read(text).unwrap();
    let setup = Setup::new(&settings, Some("V"), None);
    let mut edited = setup.document.clone();
    edited.set(&["objects", "0", "service"], 4.0.into());
    edited.set(&["parameters", "0", "value"], 1.0.into());
    edited.remove(&["objects", "1", "queue"]);
    edited.remove(&["objects", "2"]);
    let stored = setup.store(&settings, edited);
    let changes = r#"[Edit("A", (facing: 90, service: 4)), Remove("B"), Add(Object(name: "B", at: (2, 2))), Remove("C")]"#;
    assert_eq!(
        stored.line(),
        settings.line().replace(r#"[Edit("A", (facing: 90)), Set("p", 2)]"#, changes)
    );
}
