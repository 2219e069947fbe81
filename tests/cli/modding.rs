//! The manual's page on modding, and the examples in Rust.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
};

use crate::shell::{Shell, source};

/// A whole `cargo test --workspace` builds them.
fn example(name: &str) -> Command {
    let path = Path::new(env!("CARGO_BIN_EXE_throng"))
        .with_file_name("examples")
        .join(format!("{name}{}", std::env::consts::EXE_SUFFIX));
    assert!(path.exists(), "this test needs `cargo build --workspace --examples`");
    Command::new(path)
}

fn blocks(language: &str) -> Vec<String> {
    let page = fs::read_to_string(source("docs/modding.md")).unwrap();
    page.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

fn use_nodes(shell: &Shell, nodes: &str) {
    shell.write(
        "p/trees/traveller.ron",
        &shell
            .read("p/trees/traveller.ron")
            .replace("WalkTo(id: 6", &format!("{nodes} WalkTo(id: 6")),
    );
}

#[test]
fn every_script_in_the_manual_runs() {
    let (shell, scripts) = (Shell::with("starter"), blocks("rhai"));
    fs::create_dir(shell.path("p/mods")).unwrap();
    assert!(scripts[0].lines().count() <= 10);
    scripts
        .iter()
        .enumerate()
        .for_each(|(index, text)| shell.write(&format!("p/mods/{index}.rhai"), text));
    use_nodes(
        &shell,
        r#"Dawdle, ForceSuccess(child: Sequence(children: [InAHurry, Report(event: "hurried")])),
        ForceSuccess(child: Before(deadline: 100, child: Visit(place: "Machine 1"))), Check(condition: Expr("waiting_at('ticket machine') >= 0")),"#,
    );
    let ran = shell.run("run p --duration 200 --json");
    let summary: serde_json::Value = serde_json::from_str(&ran.out).expect(&ran.messages);
    let count = |event: &str| summary["events"][event].as_u64().unwrap_or(0);
    assert!(
        ran.messages.is_empty()
            && count("dawdled") > 60
            && count("hurried") > 5
            && (10..50).contains(&count("visited")),
        "{} {summary}",
        ran.messages
    );
    assert!(shell.ok("nodes p").contains("**Dawdle**"));
}

#[test]
fn the_modding_example_gives_the_same_bytes_on_one_thread_and_two() {
    let shell = Shell::with("modding");
    shell.write(
        "p/project.ron",
        &shell
            .read("p/project.ron")
            .replace(
                r#"Rate(per_minute: Expr("tourists"), random: true), from: {"Street": 1}"#,
                r#"Count(people: 600), from: {"All": 1}"#,
            )
            .replace("zones: [", r#"zones: [(name: "All", shape: Rect((0, 0), (30, 16))),"#),
    );
    let [one, two] = [1, 2].map(|threads| {
        shell.ok(&format!("run p --duration 40 --threads {threads} --out {threads}"));
        shell.read(&format!("{threads}/positions.csv"))
            + &shell.read(&format!("{threads}/events.csv"))
    });
    assert!(one == two && one.contains(",600,Hall,") && one.contains(",looked,"));
}

#[test]
fn a_script_that_throws_is_reported_once_by_a_run() {
    let shell = Shell::with("starter");
    fs::create_dir(shell.path("p/mods")).unwrap();
    shell.write(
        "p/mods/bad.rhai",
        "action(\"Bad\", \"Bad\").tick(|me| {\n    throw `at ${time}`\n});",
    );
    use_nodes(&shell, "ForceSuccess(child: Bad),");
    let ran = shell.run("run p --duration 60");
    assert!(
        ran.status == 0
            && ran.messages.starts_with("p/mods/bad.rhai:2:5: warning: at ")
            && ran.messages.lines().count() == 1,
        "{}",
        ran.messages
    );
}

#[test]
fn a_modders_own_program_is_all_of_throng_with_more_nodes() {
    let program = fs::read_to_string(source("examples/rust_nodes.rs")).unwrap();
    assert!(program.ends_with(&blocks("rust")[0]));
    let shell = Shell::with("starter");
    use_nodes(&shell, r#"Grumble(temper: Expr("if(walked > 5, 1, 0)")),"#);
    assert!(shell.run("check p").messages.contains("there is no node type `Grumble`"));
    let output = example("rust_nodes")
        .args(["run", "p", "--duration", "100", "--json"])
        .current_dir(shell.path("."))
        .output()
        .unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!((5..30).contains(&summary["events"]["grumbled"].as_u64().unwrap()), "{summary}");
}

#[test]
fn the_game_takes_in_its_tree_while_it_runs_and_throng_knows_its_nodes() {
    let (shell, guards) = (Shell::with("starter"), source("runtime/examples/guards"));
    let catalogue =
        String::from_utf8(example("game").arg("--nodes").output().unwrap().stdout).unwrap();
    assert_eq!(
        catalogue,
        fs::read_to_string(guards.join("nodes.json")).unwrap(),
        "write it again with `--nodes`"
    );
    shell.write("nodes.json", &catalogue);
    assert_eq!(shell.json("import nodes.json --out g")["node_types"], 2);
    fs::create_dir(shell.path("g/trees")).unwrap();
    fs::copy(guards.join("trees/guard.ron"), shell.path("g/trees/guard.ron")).unwrap();
    assert_eq!(shell.ok("check g"), "g: no problems\n");
    assert!(shell.run("run g").messages.contains("this project has no scene"));

    let mut game = example("game")
        .arg(shell.path("g"))
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut frames =
        BufReader::new(game.stdout.take().unwrap()).lines().map(Result::unwrap).take(300);
    let has_marched = frames.any(|wall| wall.find('G') > Some(5));
    shell.write("g/trees/guard.ron", "Tree(format: 1, name: \"Guard\", root: March(to: 40))");
    let has_obeyed = frames.any(|wall| wall.find('G') == Some(40));
    game.kill().and_then(|()| game.wait()).unwrap();
    assert!(has_marched && has_obeyed);
}

#[test]
fn a_tree_goes_out_as_xml_and_a_picture_and_comes_in_again() {
    let shell = Shell::with("starter");
    shell.ok("export p/trees/traveller.ron --to btcpp --out t.xml");
    shell.ok("export p/trees/traveller.ron --to svg --out t.svg");
    let counts = shell.json("import t.xml --out q");
    assert_eq!((&counts["trees"], counts["nodes"].as_u64() > Some(7)), (&3.into(), true));
    assert!(
        shell.read("t.svg").contains("needs_ticket") && shell.ok("check q").contains("0 errors")
    );
    assert_eq!(shell.run("export p/trees/traveller.ron --to svg --out p/project.ron").status, 1);
}
