//! Scripts and trees in `mods/`.

use std::fs;

use throng_sim::{AgentId, Project, Recording, Session};

use crate::rig::{Folder, debugging, then_leave, tree_text};

const PAUSE: &str = r#"action("Pause", "Pause").state("end", Number)
    .start(|me| { me.end = time + uniform(1, 2); because(`they meant to rest for a bit`); })
    .tick(|me| if time < me.end { running } else { report("rested"); success });"#;

fn folder(script: &str) -> Folder {
    let folder = Folder::hall(
        "Rate(per_minute: 120)",
        "",
        &then_leave("ForceSuccess(id: 1, child: Pause(id: 2)),"),
    );
    ["mods/a/trees", "mods/b"]
        .into_iter()
        .for_each(|name| fs::create_dir_all(folder.path().join(name)).unwrap());
    folder.write("mods/a/pause.rhai", script);
    folder
}

fn events(session: &mut Session, steps: usize) -> Vec<String> {
    (0..steps).for_each(|_| session.step());
    session.simulation().unwrap().summary().events.into_keys().collect()
}

#[test]
fn a_saved_script_reaches_the_crowd_a_broken_one_does_not_and_the_recording_has_both() {
    let folder = folder(PAUSE);
    let session = &mut Session::without_watching(folder.path(), debugging());
    assert_eq!(events(session, 50), ["rested"]);
    folder
        .write("mods/a/pause.rhai", &PAUSE.replace("rested", "slept").replace("|me| if", "|me if"));
    assert!(
        session.read() && session.problems()[0].to_string().contains("pause.rhai:3:"),
        "{:?}",
        session.problems()
    );
    assert_eq!(events(session, 50), ["rested"]);
    folder.write("mods/a/pause.rhai", &PAUSE.replace("rested", "slept"));
    assert!(session.read() && session.problems().is_empty());
    assert_eq!(events(session, 50), ["rested", "slept"]);

    let (elsewhere, summary) =
        (tempfile::tempdir().unwrap(), session.simulation().unwrap().summary());
    let path = elsewhere.path().join("run.throng");
    session.recording_mut().unwrap().save(&path).unwrap();
    drop(folder);
    let mut opened = Recording::open(&path).unwrap();
    opened.watch(Some(AgentId(1)));
    opened.work(None);
    assert_eq!((opened.timeline().divergence, opened.simulation().summary()), (None, summary));
    assert!(
        opened
            .simulation()
            .biography()
            .unwrap()
            .deeds()
            .any(|deed| deed.what == "Pause" && deed.why == "They meant to rest for a bit.")
    );
    assert!(
        opened
            .last_version()
            .0
            .contents()
            .iter()
            .any(|(path, text)| path.ends_with("mods/a/pause.rhai") && text.contains("slept"))
    );
}

#[test]
fn the_crowd_goes_on_past_an_endless_loop_which_is_told_of_once() {
    let folder = folder(&PAUSE.replace("report(\"rested\")", "loop {}"));
    let session = &mut Session::without_watching(folder.path(), debugging());
    events(session, 600);
    let snapshot = session.snapshot();
    let told: Vec<_> = snapshot
        .troubles
        .iter()
        .map(|it| &*it.words)
        .chain(snapshot.problems.iter().map(|it| it.message()))
        .collect();
    assert_eq!(told, ["pause.rhai, line 3: the script used up its budget of operations"]);
    assert!(snapshot.summary.unwrap().finished > 40);
}

#[test]
fn names_that_clash_are_reported_with_both_files() {
    let folder = folder(PAUSE);
    folder.write("mods/b/pause.rhai", PAUSE);
    let problem = folder.project().check().remove(0).to_string();
    assert!(
        problem.contains("b/pause.rhai:1:1")
            && problem.contains("`Pause` is also declared in")
            && problem.contains("a/pause.rhai"),
        "{problem}"
    );

    folder.write("mods/a/trees/t.ron", &tree_text("Leave"));
    let problem = Project::open(folder.path()).problems.remove(0).to_string();
    assert!(
        problem.contains("mods/a/trees/t.ron") && problem.contains("also holds a tree named `T`"),
        "{problem}"
    );
}
