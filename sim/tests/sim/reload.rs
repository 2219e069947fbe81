//! Files that change under a running session.

use std::{
    fs, thread,
    time::{Duration, Instant},
};

use throng_runtime::Tree;
use throng_sim::{Change, Command, Draft, Options, Session};

use crate::rig::{Folder, tree_text};

const RATE: &str = r#"parameters: [(name: "rate", value: 600)]"#;

fn saying(word: &str) -> String {
    format!(r#"Sequence(children: [Report(event: "{word}"), Leave()])"#)
}

fn open() -> (Folder, Session) {
    let folder = Folder::hall(r#"Rate(per_minute: Expr("rate"))"#, RATE, &saying("first"));
    let session = Session::open(folder.path(), Options::default());
    (folder, session)
}

/// What the next people report.
fn heard(session: &mut Session) -> String {
    (0..5).for_each(|_| session.step());
    while session.simulation().unwrap().events().is_empty() {
        session.step();
    }
    session.simulation().unwrap().events()[0].event.clone()
}

fn notice(session: &mut Session, is_there: impl Fn(&mut Session) -> bool) {
    let start = Instant::now();
    while !(session.poll() && is_there(session)) {
        assert!(start.elapsed() < Duration::from_secs(60), "the change went unnoticed");
        thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn saves_in_place_and_by_rename_are_noticed_again_and_again() {
    let (folder, mut session) = open();
    let path = |name: &str| folder.path().join("trees").join(name);
    for round in 0..6 {
        let word = format!("word{round}");
        let text = tree_text(&saying(&word));
        match round % 3 {
            0 => fs::write(path("t.ron"), text),
            1 => fs::write(path("t.ron.tmp"), text)
                .and_then(|()| fs::rename(path("t.ron.tmp"), path("t.ron"))),
            _ => fs::rename(path("t.ron"), path("t.ron~"))
                .and_then(|()| fs::write(path("t.ron"), text)),
        }
        .unwrap();
        notice(&mut session, |session| session.problems().is_empty() && heard(session) == word);
    }
}

#[test]
fn the_last_good_tree_runs_while_its_file_is_broken_or_gone() {
    let (folder, mut session) = open();
    for broken in
        [Some("Tree(format: 1, name: \"T\", root: Seq"), Some(&tree_text("Wiat()")), Some(""), None]
    {
        match broken {
            Some(text) => folder.write("trees/t.ron", text),
            None => fs::remove_file(folder.path().join("trees/t.ron")).unwrap(),
        }
        assert!(
            session.read() && session.problems()[0].is_error() && session.snapshot().is_behind,
            "{broken:?}"
        );
        assert_eq!(heard(&mut session), "first");
    }
    folder.write("trees/t.ron", &tree_text(&saying("mended")));
    assert!(session.read() && session.problems().is_empty());
    assert_eq!(heard(&mut session), "mended");
}

#[test]
fn one_broken_file_does_not_hold_back_another() {
    let (folder, mut session) = open();
    folder.write("project.ron", "Project(");
    folder.write("trees/t.ron", &tree_text(&saying("second")));
    assert!(session.read() && session.problems()[0].file().unwrap().ends_with("project.ron"));
    assert_eq!(heard(&mut session), "second");
}

#[test]
fn a_project_that_opens_broken_starts_once_it_is_mended() {
    let folder = Folder::hall("Rate(per_minute: 600)", "", "Wiat()");
    let mut session = Session::open(folder.path(), Options::default());
    assert!(session.simulation().is_none() && session.snapshot().plan.is_some());
    let mut draft = Draft::default();
    draft.trees.insert("T".into(), Tree::read(&tree_text(&saying("draft"))).value.map(Into::into));
    session.draft(draft);
    assert_eq!(heard(&mut session), "draft");
}

#[test]
fn a_parameter_that_was_set_outlasts_restarts_and_reloads_until_the_file_gives_it_a_new_value() {
    let (folder, mut session) = open();
    let rate = |session: &Session| session.simulation().unwrap().parameters()[0].value;
    session.apply(Command::Change(vec![Change::set("rate", 5.0)]));
    session.restart();
    folder.write("project.ron", &format!("// A comment.\n{}", folder.read("project.ron")));
    assert!(session.read() && rate(&session) == 5.0);
    folder.write("project.ron", &folder.read("project.ron").replace("600", "70"));
    assert!(session.read() && rate(&session) == 70.0);
    session.restart();
    assert_eq!(rate(&session), 70.0);
}

#[test]
fn a_copy_of_a_tree_s_file_does_not_take_its_place() {
    let (folder, mut session) = open();
    folder.write("trees/a copy.ron", &tree_text(&saying("copy")));
    assert!(session.read() && session.problems()[0].file().unwrap().ends_with("a copy.ron"));
    assert_eq!(heard(&mut session), "first");
}
