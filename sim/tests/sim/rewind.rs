//! Going back in a run, changing it there, and carrying it to another machine.

use std::fs;

use throng_runtime::{NodeId, Random, Tree, syntax::Document};
use throng_sim::{
    AgentId, Change, Command, Draft, Force, NodeRef, Outputs, Recording, Session, Simulation,
};

use crate::rig::{Folder, debugging, then_leave, tree_text};

const MORE: &str = r#"parameters: [(name: "rate", value: 60)], timetable: [(at: 55, changes: [Set("rate", 90)])],
    objects: [(name: "Kiosk", kind: "kiosk", at: (15, 11), facing: -90, service: 2, failure: 0.2)],"#;
const BUY: &str = r#"ForceSuccess(id: 1, child: Subtree(id: 2, tree: "Use a validator", inputs: {"kind": "kiosk", "sight": 30})),"#;

fn folder() -> Folder {
    Folder::hall(r#"Rate(per_minute: Expr("rate"), random: true)"#, MORE, &then_leave(BUY))
}

fn tree(nodes: &str) -> Tree {
    Tree::read(&tree_text(&then_leave(nodes))).value.unwrap()
}

/// By step. Some fall on the steps of copies, and two on one step.
fn commands(folder: &Folder) -> Vec<(u64, Command)> {
    let change = |text| Command::Change(vec![Change::read(text).unwrap()]);
    let mut draft = Draft::default();
    draft.settings = Some(
        Document::read(&folder.read("project.ron").replace("service: 2", "service: 1"))
            .unwrap()
            .into(),
    );
    vec![
        (0, change(r#"Set("rate", 70)"#)),
        (
            200,
            Command::Tree(Box::new(tree(&format!(
                "Wait(id: 3, seconds: Expr(\"uniform(0, 2)\")), {BUY}"
            )))),
        ),
        (333, change(r#"Edit("Kiosk", (at: (12, 11)))"#)),
        (
            333,
            change(
                r#"Add(Object(name: "Second", kind: "kiosk", at: (18, 1), facing: 90, service: 3))"#,
            ),
        ),
        (470, Command::Force(vec![Force::new(NodeRef::new("Use a validator", NodeId(8)), true)])),
        (640, Command::Reload { project: folder.project().with(&draft), variant: None }),
        (800, change(r#"Remove("Second")"#)),
    ]
}

/// All that a step leaves behind, to the last bit.
fn bytes(simulation: &Simulation) -> String {
    format!(
        "{:?}",
        (
            simulation.people().collect::<Vec<_>>(),
            simulation.events(),
            simulation.ended(),
            simulation.summary()
        )
    )
}

/// A recording of 100 s with the commands, and the bytes of each step of a plain run with them.
fn recorded(folder: &Folder) -> (Recording, Vec<String>) {
    let (mut recording, mut plain) =
        (Recording::new(folder.project(), &debugging()).unwrap(), folder.start().simulation);
    let (mut truth, commands) = (Vec::new(), commands(folder));
    for step in 0..=1000 {
        if step > 0 {
            recording.step();
            plain.step();
        }
        for (_, command) in commands.iter().filter(|(at, _)| *at == step) {
            recording.apply(command.clone()).and(plain.apply(command.clone())).unwrap();
        }
        truth.push(bytes(&plain));
    }
    (recording, truth)
}

fn go(recording: &mut Recording, step: usize) {
    recording.seek(step as f64 / 10.0);
    recording.work(None);
}

#[track_caller]
fn check_any_moment(recording: &mut Recording, truth: &[String]) {
    let mut random = Random::new(3);
    for from in [0, 199, 200, 333, 1000]
        .into_iter()
        .chain((0..15).map(|_| (random.unit() * 1000.0) as usize))
    {
        recording.watch(Some(AgentId(from as u64 / 10)));
        go(recording, from);
        for expected in truth[from..].iter().take(150) {
            assert!(
                bytes(recording.simulation()) == *expected,
                "from step {from}, at {} s",
                recording.simulation().time()
            );
            recording.step();
        }
    }
    assert_eq!(recording.timeline().divergence, None);
}

#[test]
fn rewinding_and_playing_on_gives_the_same_bytes_through_all_edits() {
    let folder = folder();
    let (mut recording, truth) = recorded(&folder);
    check_any_moment(&mut recording, &truth);
    assert_eq!(recording.timeline().edits, [0.0, 20.0, 33.3, 47.0, 64.0, 80.0]);

    let files = [0, 1].map(|round| {
        let out = folder.path().join(round.to_string());
        go(&mut recording, 0);
        let mut outputs = Outputs::create(&out, Some(10.0), recording.simulation()).unwrap();
        for step in 1..=1000 {
            if round == 1 && step % 170 == 0 {
                [step - 160, step + 50, step - 1]
                    .into_iter()
                    .for_each(|step| go(&mut recording, step));
            }
            recording.step();
            outputs.record(recording.simulation()).unwrap();
        }
        outputs.finish(recording.simulation()).unwrap();
        ["agents.csv", "events.csv", "trajectory.txt", "summary.json"]
            .map(|name| fs::read(out.join(name)).unwrap())
    });
    assert!(files[0] == files[1]);
}

#[test]
fn the_past_keeps_to_its_budget_and_can_still_be_reached() {
    let folder = folder();
    let (full, truth) = recorded(&folder);
    let (mut recording, budget) =
        (Recording::new(folder.project(), &debugging()).unwrap(), full.timeline().bytes / 2);
    recording.set_budget(budget);
    for (step, command) in commands(&folder) {
        go(&mut recording, step as usize);
        recording.apply(command).unwrap();
        assert!(recording.timeline().bytes <= budget);
    }
    check_any_moment(&mut recording, &truth);

    for rate in 0..400 {
        recording.step();
        recording.apply(Command::Change(vec![Change::set("rate", rate.into())])).unwrap();
        assert!(recording.timeline().bytes <= budget);
    }
    let (timeline, last) = (recording.timeline(), bytes(recording.simulation()));
    go(&mut recording, 0);
    assert!(timeline.start > 0.0 && recording.simulation().time() == timeline.start);
    while recording.simulation().time() < timeline.end {
        recording.step();
    }
    assert!(bytes(recording.simulation()) == last);
    assert!(
        recording
            .save(&folder.path().join("r.throng"))
            .unwrap_err()
            .message()
            .contains("no longer in memory")
    );
}

#[test]
fn anybody_is_recalled_as_if_they_had_been_watched_all_along() {
    let folder = folder();
    let (mut recording, _) = recorded(&folder);
    for (id, step) in [(1, 1000), (20, 1000), (20, 400), (45, 700), (45, 650), (90, 100)] {
        let mut along = folder.start().simulation;
        along.watch(Some(AgentId(id)));
        for now in 0..=step {
            (now > 0).then(|| along.step());
            commands(&folder)
                .into_iter()
                .filter(|(at, _)| *at == now)
                .for_each(|(_, command)| along.apply(command).unwrap());
        }
        go(&mut recording, step as usize);
        recording.watch(Some(AgentId(id)));
        recording.work(None);
        let [recalled, expected] =
            [recording.simulation(), &along].map(|it| it.biography().unwrap());
        assert!(
            recalled.is_whole()
                && recalled.deeds().eq(expected.deeds())
                && recalled.path() == expected.path(),
            "person {id} at step {step}"
        );
        assert_eq!(
            (recalled.left().is_some() || id > 1, recalled.entered().is_some()),
            (true, id < 90)
        );
    }
}

#[test]
fn an_edit_in_the_past_replaces_the_future_and_a_save_does_not() {
    let folder = folder();
    let mut session = Session::without_watching(folder.path(), debugging());
    let draft = |session: &mut Session, nodes: &str| {
        let mut draft = Draft::default();
        draft.trees.insert("T".into(), Some(tree(nodes).into()));
        session.draft(draft);
    };
    (0..300).for_each(|_| session.step());
    draft(&mut session, "");
    (0..300).for_each(|_| session.step());
    let outcome = session.snapshot().readings.samples;
    go(session.recording_mut().unwrap(), 100);

    folder.write("trees/t.ron", &format!("// Saved.\n{}", tree("")));
    session.draft(Draft::default());
    let snapshot = session.snapshot();
    assert!(
        snapshot.is_outdated
            && snapshot.timeline.end == 60.0
            && snapshot.timeline.earlier.is_none()
    );

    draft(&mut session, "Wait(id: 3, seconds: 99),");
    let snapshot = session.snapshot();
    let earlier = snapshot.timeline.earlier.unwrap();
    assert_eq!(
        (
            snapshot.is_outdated,
            snapshot.timeline.end,
            snapshot.timeline.edits,
            earlier.parting,
            earlier.samples
        ),
        (false, 10.0, vec![10.0], 10.0, outcome.clone())
    );
    (0..500).for_each(|_| session.step());
    assert!(session.snapshot().readings.samples[59].people > outcome[59].people + 10);
}

#[test]
fn a_saved_recording_replays_without_its_project() {
    let (folder, elsewhere) = (folder(), tempfile::tempdir().unwrap());
    let ((mut recording, truth), path) = (recorded(&folder), elsewhere.path().join("run.throng"));
    go(&mut recording, 456);
    recording.save(&path).unwrap();
    drop(folder);
    let mut opened = Recording::open(&path).unwrap();
    opened.work(None);
    assert_eq!((opened.simulation().time(), opened.timeline().end), (45.6, 100.0));
    opened.save(&path.with_extension("again")).unwrap();
    assert!(Recording::open(&path.with_extension("again")).is_ok());
    check_any_moment(&mut opened, &truth);
}

#[test]
fn a_recording_that_replays_otherwise_or_is_damaged_says_so() {
    let folder = folder();
    recorded(&folder).0.save(&folder.path().join("r.throng")).unwrap();
    let text = folder.read("r.throng");
    let fault = |text: &str| {
        folder.write("r.throng", text);
        let opened = Recording::open(&folder.path().join("r.throng"));
        opened
            .map_or_else(
                |mut all| all.remove(0),
                |mut it| (it.work(None), it.timeline().divergence.unwrap()).1,
            )
            .message()
            .to_owned()
    };
    assert_eq!(
        fault(&text.replace("(12, 11)", "(12.1, 11)")),
        "the replay is not faithful: by 0:40.0 it differs from what was recorded"
    );
    assert!(
        fault(&text.replace("UseObject", "Modded"))
            .ends_with("cannot be replayed: there is no node type `Modded`")
    );
    assert!(
        fault(&text.replacen(r#""format":1"#, r#""format":2,"new":0"#, 1)).contains("format 2")
    );
    assert!(fault(&text[..text.len() / 2]).starts_with("this is not a whole recording"));
    assert!(
        fault(&text.replace(r#""people":{}"#, r#""people":{"../out.csv":0}"#))
            .contains("cannot be replayed")
    );
}
