//! `throng test` and `throng explain`, and finding faults that are planted in Nørreport with them.

use throng_runtime::NodeId;
use throng_sim::{Options, Project, Recording, Simulation};

use crate::shell::{Shell, source};

/// Nørreport with some words replaced in one tree, which may be built in.
fn planted(file: &str, right: &str, wrong: &str) -> Shell {
    let (shell, path) = (Shell::with("norreport"), format!("p/trees/{file}"));
    let text =
        std::fs::read_to_string(source("trees").join(file)).unwrap_or_else(|_| shell.read(&path));
    assert!(text.contains(right));
    shell.write(&path, &text.replacen(right, wrong, 1));
    // The checks see nothing wrong with it.
    assert_eq!(shell.ok("check p"), "p: no problems\n");
    shell
}

/// Runs a test that has to fail, and then the first `explain` that it offers, with more options.
fn failure(shell: &Shell, test: &str, more: &[&str]) -> (String, String) {
    let ran = shell.run(&format!("test p --only {test}"));
    assert_eq!(ran.status, 1, "{}{}", ran.out, ran.messages);
    let line = ran.out.lines().find_map(|line| line.split_once("ask why:  throng ")).unwrap().1;
    let explained = shell.command(line).args(more).output().unwrap();
    (ran.out, String::from_utf8(explained.stdout).unwrap())
}

#[track_caller]
fn has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in\n{text}");
}

#[test]
fn the_examples_pass_their_own_tests() {
    for (example, count) in [
        ("norreport", "7 of 7 tests"),
        ("interchange", "2 of 2 tests"),
        ("two-exits", "3 of 3 tests"),
        ("town", "2 of 2 tests"),
        ("groups", "3 of 3 tests"),
        ("comfort", "3 of 3 tests"),
        ("stadium", "1 of 1 test"),
        ("modding", "3 of 3 tests"),
        ("rimea", "14 of 14 tests"),
    ] {
        has(&Shell::with(example).ok("test p"), &format!("{count} passed."));
    }
}

#[test]
fn an_inverted_condition_is_found() {
    let shell = planted("entering-passenger.ron", r#"Key("has_pass")"#, r#"Expr("not has_pass")"#);
    let (failed, why) = failure(&shell, "unvalidated", &["--why-not", "Entering passenger:8"]);
    has(&failed, "nobody-boards-unvalidated.ron:8: seed 1, person ");
    has(&why, "did not go on to it, because “Check that not has_pass” succeeded");
    has(&why, "With has_pass false, this held.");
}

#[test]
fn a_wrong_zone_is_found() {
    let shell = planted(
        "board-a-vehicle.ron",
        r#"WalkTo(id: 19, place: Key("spot")"#,
        r#"WalkTo(id: 19, place: "Transfer tunnel""#,
    );
    let (failed, why) = failure(&shell, "wait", &[]);
    has(&failed, "where `distance(vehicle) > 12`; expected at most 0");
    let before_waiting = why.lines().rev().find(|line| line.contains("Walk to")).unwrap();
    has(before_waiting, "Walk to Transfer tunnel: succeeded");
    has(before_waiting, "[Board a vehicle:19]");
}

#[test]
fn a_branch_that_cannot_be_reached_is_found() {
    let shell = planted(
        "use-a-validator.ron",
        r#"Check(id: 7, condition: Key("insist"))"#,
        r#"Check(id: 7, condition: Expr("insist or patience < 1"))"#,
    );
    let mut options = Options::default();
    options.debug = true;
    let mut simulation =
        Simulation::new(Project::open(&shell.path("p")).strict().unwrap(), &options).unwrap();
    (0..1500).for_each(|_| simulation.step());
    let runs = |id| simulation.tallies()["Use a validator"][&NodeId(id)].runs();
    assert!(runs(6) > 100 && runs(8) == 0);

    let (queuer, _) = simulation
        .people()
        .find(|(_, person)| {
            person.queueing
                && simulation
                    .world()
                    .plan()
                    .objects()
                    .any(|(_, it)| it.at.distance(person.spot.at) < 1.5)
        })
        .unwrap();
    let why = shell
        .command(&format!("explain p --agent {queuer} --at 149.9 --why-not"))
        .arg("Use a validator:8")
        .output()
        .unwrap();
    has(
        &String::from_utf8(why.stdout).unwrap(),
        "because “Check that insist or patience < 1” succeeded",
    );
}

#[test]
fn what_is_explained_is_what_the_run_logged() {
    let shell = Shell::with("norreport");
    shell.ok("run p --seed 4 --set demand=1.2 --duration 120 --out o");
    let events = shell.read("o/events.csv");
    let row: Vec<_> =
        events.lines().rfind(|line| line.contains("balked")).unwrap().split(',').collect();
    let why = shell
        .ok(&format!("explain p --seed 4 --set demand=1.2 --agent {} --at {}", row[1], row[0]));
    has(&why, &format!("waiting at {} and patience_power 0.50, the chance was ", row[3]));
    has(&why, &format!("Report balked at {}: succeeded", row[3]));
    has(&shell.ok("explain p --agent 1 --at 300"), "and left at ");
    has(
        &shell.run("explain p --agent 5000 --at 10").messages,
        "nobody with the id 5000 has come in by 10 s",
    );
}

#[test]
fn a_project_without_tests_or_with_a_broken_one_does_not_pass() {
    let shell = Shell::with("starter");
    has(&shell.run("test p").messages, "the project has no tests");
    std::fs::create_dir(shell.path("p/tests")).unwrap();
    shell.write(
        "p/tests/good.ron",
        r#"Test(format: 1, duration: 9, expect: [Figure(name: "stuck", at_most: 0)])"#,
    );
    shell.write("p/tests/bad.ron", "Test(format: 1, expect: [");
    let ran = shell.run("test p");
    assert_eq!(
        (ran.status, &*ran.out),
        (1, "CANNOT RUN  p/tests/bad.ron\npassed  good (1 seed)\n1 of 2 tests passed.\n")
    );
    [ran.messages, shell.run("check p").messages]
        .iter()
        .for_each(|messages| has(messages, "bad.ron:1:"));
    shell.ok("run p --duration 1");
}

#[test]
fn a_recording_is_checked_and_explained() {
    let (shell, mut options) = (Shell::with("starter"), Options::default());
    (options.seed, options.debug) = (6, true);
    let mut recording =
        Recording::new(Project::open(&shell.path("p")).strict().unwrap(), &options).unwrap();
    (0..305).for_each(|_| recording.step());
    recording.save(&shell.path("r.throng")).unwrap();
    assert_eq!(shell.ok("check r.throng"), "r.throng: 0:30.5 with 0 edits replays faithfully\n");
    assert_eq!(
        shell.ok("explain r.throng --agent 3 --at 20"),
        shell.ok("explain p --seed 6 --agent 3 --at 20")
    );
    shell.write("r.throng", &shell.read("r.throng").replace(r#""seed":6"#, r#""seed":7"#));
    ["check r.throng", "explain r.throng --agent 3 --at 20"]
        .into_iter()
        .for_each(|line| has(&shell.run(line).messages, "the replay is not faithful"));
}
