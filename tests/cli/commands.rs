//! Each command, with its exit status and its two streams.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::Stdio,
};

use crate::shell::{Shell, source};

#[test]
fn a_fault_in_the_input_is_1_and_wrong_usage_is_2() {
    let shell = Shell::with("starter");
    shell.write("plan.dwg", "");
    for (line, status, words) in [
        ("run nowhere", 1, "nowhere: error: there is no such folder"),
        ("run p --set buyer=1", 1, "did you mean `buyers`?"),
        ("run p --set per_minute=-1", 1, "project.ron:"),
        ("run p --variant none", 1, "no variant `none`"),
        ("run p --out p/project.ron", 1, "cannot be made a folder"),
        ("new p --example stadium", 1, "exists already"),
        ("import plan.dwg --out q", 1, "does not import `.dwg`"),
        ("check gone.ron", 1, "gone.ron: error"),
        ("fmt gone.ron", 1, "gone.ron: error"),
        ("edit nowhere", 1, "no such folder"),
        ("run p --set buyers", 2, "demand=1.5"),
        ("run p --duration -1", 2, "give a number from 0"),
        ("run p --duration NaN", 2, "give a number from 0"),
        ("run p --threads 0", 2, "--threads"),
        ("new q --example stadion", 2, "stadium"),
        ("import plan.wkt", 2, "--out"),
    ] {
        let ran = shell.run(line);
        assert!(
            ran.status == status && ran.messages.contains(words),
            "{line}: {} {}",
            ran.status,
            ran.messages
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_it_says_how_to_run() {
    let shell = Shell::with("starter");
    assert!(shell.ok("").contains("throng run norreport"));
    assert!(shell.run("edit p").messages.contains("throng run p"));
}

#[test]
fn a_counting_line_s_counts_are_in_the_summary_and_the_report() {
    let shell = Shell::with("starter");
    fs::remove_dir_all(shell.path("p/trees")).unwrap();
    shell.write(
        "p/project.ron",
        r#"Project(format: 1, levels: [(name: "Hall", floors: [Rect((0, 0), (20, 4))])],
        zones: [(name: "W", shape: Rect((0, 0), (2, 4))), (name: "E", shape: Rect((18, 0), (20, 4)))],
        lines: [(name: "Middle", ends: ((10, 4), (10, 0))), (name: "Aside", ends: ((10, 6), (10, 5)))],
        arrivals: [
            (name: "Out", tree: "Walk through", when: Count(people: 7), from: {"W": 1}, to: {"E": 1}),
            (name: "Home", tree: "Walk through", when: Count(people: 3), from: {"E": 1}, to: {"W": 1}),
        ])"#,
    );
    assert!(shell.ok("run p --out o").contains("Crossed       Middle: 7, and 3 back"));
    assert_eq!(
        shell.json("run p")["lines"],
        serde_json::json!({"Aside": {"forwards": 0, "back": 0}, "Middle": {"forwards": 7, "back": 3}})
    );
    assert!(shell.read("o/report.html").contains("Middle</td><td>7</td><td>3</td>"));
}

#[test]
fn run_writes_files_only_when_asked_and_prints_what_it_writes() {
    let shell = Shell::with("starter");
    let names = |folder| {
        let mut names: Vec<_> =
            fs::read_dir(shell.path(folder)).unwrap().map(|it| it.unwrap().file_name()).collect();
        names.sort();
        names
    };
    let summary = shell.ok("run p/project.ron --duration 60 --json");
    assert!(names("") == ["p"] && names("p") == ["project.ron", "trees"]);
    assert!(shell.ok("run p --duration 60 --out o --trajectory 5").contains("Came in       30"));
    assert_eq!(
        names("o"),
        [
            "agents.csv",
            "events.csv",
            "positions.csv",
            "report.html",
            "summary.json",
            "trajectory.txt"
        ]
    );
    assert_eq!(shell.read("o/summary.json"), summary);
    assert_ne!(
        shell.json("run p --duration 60 --seed 2")["mean_journey_s"],
        shell.json("run p --duration 60")["mean_journey_s"]
    );
}

#[test]
fn an_import_runs_until_everybody_has_left() {
    let shell = Shell::with("starter");
    shell.write("plan.wkt", "POLYGON ((0 0, 10 0, 10 5, 0 5, 0 0))");
    shell.write("people.csv", "id,t_s,x,y,end_x,end_y\n5,1,1,1,9,4\n");
    assert_eq!(shell.json("import plan.wkt --out q --people people.csv")["walkable_area_m2"], 50.0);
    let summary = shell.json("run q --duration 500");
    assert!(
        summary["finished"] == 1 && summary["simulated_s"].as_f64().unwrap() < 15.0,
        "{summary}"
    );
}

#[test]
fn check_takes_a_project_a_tree_of_one_or_a_lone_tree() {
    let shell = Shell::with("starter");
    let tree = shell
        .read("p/trees/traveller.ron")
        .replace("Key(\"needs_ticket\")", "Key(\"needs_tiket\")");
    shell.write("p/trees/traveller.ron", &tree);
    shell.write("lone.ron", &tree);
    for line in ["check p", "check p/trees/traveller.ron", "run p"] {
        let ran = shell.run(line);
        assert!(
            ran.status == 1
                && ran.messages.contains("traveller.ron:7:")
                && ran.messages.contains("`needs_ticket`?"),
            "{}",
            ran.messages
        );
    }
    assert_eq!(shell.ok("check lone.ron"), "lone.ron: 0 errors, 1 warning\n");
}

#[test]
fn fmt_lays_out_what_it_can_read_and_leaves_the_rest() {
    let shell = Shell::with("starter");
    let files = ["p/project.ron", "p/trees/traveller.ron"].map(|name| (name, shell.read(name)));
    files.iter().for_each(|(name, text)| shell.write(name, &text.replace("    ", "")));
    assert_eq!(shell.run("fmt p --check").status, 1);
    shell.write("p/trees/broken.ron", "Tree(  ");
    assert!(shell.run("fmt p").messages.contains("broken.ron:1:"));
    assert!(
        files.iter().all(|(name, text)| shell.read(name) == *text)
            && shell.read("p/trees/broken.ron") == "Tree(  "
    );
}

#[test]
fn nodes_prints_the_reference_page_and_a_project_s_own_names() {
    let shell = Shell::with("starter");
    let page = fs::read_to_string(source("docs/reference.md")).unwrap();
    assert!(shell.ok("nodes") == page, "run `cargo run -- nodes > docs/reference.md`");
    let catalogue = shell.json("nodes p");
    let has = |list: &str, name: &str| {
        catalogue[list].as_array().unwrap().iter().any(|it| it["name"] == name)
    };
    assert!(has("nodes", "WalkTo") && has("senses", "needs_ticket") && has("senses", "buyers"));
}

#[test]
#[cfg(unix)]
fn a_watched_run_takes_in_saved_trees_and_ends_whole_on_ctrl_c() {
    let shell = Shell::with("starter");
    let mut command = shell.command("run p --watch --speed 20 --duration 2400 --out o");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    let mut wait_for = |words: &str| {
        assert!(lines.any(|line| line.unwrap().contains(words)), "it never said `{words}`")
    };
    wait_for("Watching");
    let tree = shell.read("p/trees/traveller.ron");
    shell.write("p/trees/traveller.ron", &tree.replace("Leave(", "Leaf("));
    wait_for("keeps running");
    shell
        .write("p/trees/traveller.ron", &tree.replace("Leave(id: 7)", "Leave(id: 7), Wait(id: 8)"));
    wait_for("Reloaded");
    interrupt(&child);
    wait_for("Stopped at");
    assert!(child.wait().unwrap().success() && shell.read("o/report.html").ends_with("</html>\n"));
}

#[test]
fn a_run_that_ctrl_c_cuts_short_leaves_whole_files_and_says_so_by_its_status() {
    let shell = Shell::with("starter");
    let mut command = shell.command("run p --duration 3000000 --out o");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !shell.path("o").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    interrupt(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(shell.read("o/report.html").ends_with("</html>\n"));
}

fn interrupt(child: &std::process::Child) {
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}
