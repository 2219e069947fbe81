//! What is past a limit, or no value at all, is refused in words within 2 GB of memory.

use std::fs;

use crate::shell::Shell;

const HALL: &str = r#"Project(format: 1, duration: 5, parameters: [(name: "size", value: 9)],
    levels: [(name: "Hall", floors: [Rect((0, 0), (9, 9)), Rect((20, 0), (29, 9))])],
    zones: [(name: "In", shape: Rect((0, 0), (2, 9))), (name: "Out", shape: Rect((7, 0), (9, 9)))],
    objects: [(name: "Desk", at: (4, 4), service: 1)],
    arrivals: [(name: "All", tree: "T", when: Count(people: 3), from: {"In": 1}, to: {"Out": 1})])"#;

fn tree(name: &str, root: &str) -> String {
    format!(r#"Tree(format: 1, name: "{name}", root: {root})"#)
}

fn hall() -> Shell {
    let shell = Shell::with("starter");
    fs::create_dir_all(shell.path("q/trees")).unwrap();
    shell.write("q/project.ron", HALL);
    shell.write("q/trees/t.ron", &tree("T", "Leave"));
    shell
}

/// It has to say these words, name the file and offer a mend.
#[track_caller]
fn says(shell: &Shell, command: &str, status: i32, words: &str) {
    let ran = shell
        .script("sh -c", &format!("ulimit -v 2000000; RAYON_NUM_THREADS=2 exec throng {command}"));
    let is_told = ran.messages.contains(words)
        && ran.messages.contains("help: ")
        && ran.messages.starts_with("q/");
    assert!(
        ran.status == status && is_told && ran.messages.len() < 20_000,
        "{words}: {} {:.600}",
        ran.status,
        ran.messages
    );
}

#[test]
fn a_tree_that_is_too_deep_too_long_or_endless_is_refused() {
    let shell = hall();
    let nested = |start: &str, middle: &str, end: &str, times| {
        format!("{}{middle}{}", start.repeat(times), end.repeat(times))
    };
    let check = |formula: String| format!(r#"Check(condition: Expr("{formula}"))"#);
    for (root, words) in [
        (nested("Invert(child: ", "Leave", ")", 130), "deep"),
        (nested("Invert(child: ", "Leave", ")", 300_000), "deep"),
        (nested("[", "", "]", 900_000), "deep"),
        (check(nested("(", "true", ")", 900)), "nest"),
        (check(nested("not ", "true", "", 450)), "nest"),
        (check(nested("true and ", "true", "", 100_000)), "2000"),
        (r#"Subtree(tree: "T")"#.to_owned(), "itself"),
        ("Wait(seconds: -1)".to_owned(), "-1"),
        ("Wait(seconds: NaN)".to_owned(), "expected a number"),
        ("Wait(seconds: 1,5)".to_owned(), "with a point"),
        ("Subtree(tree: “T”)".to_owned(), "straight"),
        (r#"GoTo(place: Key("destination"))"#.to_owned(), "`WalkTo`"),
        ("Selector(children: [Leave])".to_owned(), "did you mean `Fallback`"),
        ("Wiat(seconds: 1)".to_owned(), "did you mean `Wait`"),
        ("Wait(secnds: 1)".to_owned(), "did you mean `seconds`"),
        (r#"WalkTo(place: Key("destinaton"))"#.to_owned(), "did you mean `destination`"),
    ] {
        shell.write("q/trees/t.ron", &tree("T", &root));
        says(&shell, "run q", 1, words);
    }
    // Each calls the next twice, which would make a million million nodes.
    for depth in 0..40 {
        let call = format!(r#"Subtree(tree: "T{}"),"#, depth + 1);
        let root = if depth < 39 {
            format!("Sequence(children: [{call}{call}])")
        } else {
            "Leave".to_owned()
        };
        shell.write(&format!("q/trees/{depth}.ron"), &tree(&format!("T{depth}"), &root));
    }
    shell.write("q/trees/t.ron", &tree("T", r#"Subtree(tree: "T0")"#));
    says(&shell, "run q", 1, "100000");
}

#[test]
fn a_scene_that_is_too_large_or_has_no_sense_is_refused() {
    let shell = hall();
    for (right, wrong, status, words) in [
        ("people: 3", "people: 4000000000", 1, "4000000000"),
        ("people: 3", "people: 2000000", 1, "2000000"),
        ("people: 3", "people: -3", 1, "-3"),
        ("Count(people: 3)", "Rate(per_minute: inf)", 1, "inf"),
        ("(29, 9)", "(900000, 9)", 1, "100 km"),
        ("(29, 9)", "(NaN, 9)", 1, "not on any map"),
        ("(29, 9)", "(20, 9)", 1, "no area"),
        (
            "Rect((20, 0), (29, 9))",
            "Polygon([(20, 0), (29, 9), (29, 0), (20, 5)])",
            1,
            "crosses itself",
        ),
        ("service: 1", r#"service: Expr("1 / (size - 9)")"#, 1, "service"),
        ("service: 1", "size: (0, 0)", 1, "out of range"),
        ("duration: 5", r#"traits: {"speed": 0}"#, 1, "`speed`: it comes to 0"),
        ("duration: 5", r#"traits: {"speed": Expr("sqrt(-1)")}"#, 1, "not a number"),
        ("duration: 5", r#"traits: {"calm": inf}"#, 1, "`calm`: it is inf"),
        ("duration: 5", r#"duration: 5, traits: {"sped": 1}"#, 0, "did you mean `speed`"),
        ("Rect((20, 0), (29, 9))", "Circle((20, 0), NaN)", 1, "radius"),
        ("duration: 5", "duration: -5", 1, "-5"),
        (r#"{"Out": 1}"#, r#"{"Otu": 1}"#, 1, "did you mean `Out`"),
        (r#"{"In": 1}"#, r#"{"In": 0}"#, 1, "weight"),
        ("Rect((7, 0), (9, 9))", "Rect((27, 0), (29, 9))", 0, "there is no way from `In` to `Out`"),
    ] {
        shell.write("q/project.ron", &HALL.replace(right, wrong));
        says(&shell, "run q", status, words);
    }
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let shell = hall();
    for (name, command) in [
        ("project.ron", "run q"),
        ("a.dxf", "import q/a.dxf --out r"),
        ("a.ifc", "import q/a.ifc --out r"),
        ("a.throng", "check q/a.throng"),
    ] {
        fs::File::create(shell.path(&format!("q/{name}"))).unwrap().set_len(9 << 30).unwrap();
        says(&shell, command, 1, "MB, the most for its kind");
    }
    shell.write("q/a.ron", &tree("A", &format!("Wait(seconds: [{}])", "1,".repeat(4_000_000))));
    says(&shell, "check q/a.ron", 1, "a million values");
    for damage in ["1 ", "-1", "\"\"", "a:", ".1"] {
        shell.write("q/a.ron", &format!("Tree(a: [{}])", damage.repeat(3_900_000)));
        says(&shell, "check q/a.ron", 1, "not valid RON");
    }
    shell.write("q/a.wkt", &"POLYGON((0 0,9 0,9 9,0 0))".repeat(90_000));
    says(&shell, "import q/a.wkt --out r", 1, "250000 corners");
    shell.write("q/a.ifc", &format!("ISO-10303-21;#1=IFCSLAB({});", "$,".repeat(9_000_000)));
    says(&shell, "import q/a.ifc --out r", 1, "longer than 16 MB");
    shell.write("q/a.xml", &format!("<root>{}</root>", "<a/>".repeat(600_000)));
    says(&shell, "import q/a.xml --out r", 1, "500000 elements");
}

#[test]
fn all_who_find_no_room_are_counted() {
    let shell = hall();
    shell.write("q/project.ron", &HALL.replace("people: 3", "people: 1500000, end: 0.1"));
    let summary = shell.json("run q --duration 0.1");
    assert_eq!(
        summary["spawned"].as_u64().unwrap() + summary["waiting_to_enter"].as_u64().unwrap(),
        1_500_000
    );
}

#[test]
fn a_crowd_that_would_outgrow_the_memory_waits_outside() {
    let shell = hall();
    let wide = HALL.replace("(9, 9)", "(900, 900)").replace("(2, 9)", "(800, 800)");
    shell.write("q/project.ron", &wide.replace("people: 3", "people: 60000"));
    // Each cooldown remembers when it last ran, which comes to 64 kB a person.
    let rests = "Cooldown(seconds: 1, child: Leave),".repeat(8000);
    shell.write(
        "q/trees/t.ron",
        &tree("T", &format!("Sequence(children: [Wait(seconds: 9), {rests}])")),
    );
    says(&shell, "run q --duration 0.2", 0, "the most that it holds with their trees");
}

#[test]
fn a_tree_that_is_not_read_is_told_of_once() {
    let shell = hall();
    shell.write("q/trees/t.ron", "Tree(");
    assert_eq!(shell.run("run q").messages.matches("error: ").count(), 1);
    shell.write("q/trees/t.ron", &tree("T", "Leave"));
    shell.write("q/trees/u.ron.txt", &tree("U", "Leave"));
    says(&shell, "run q", 0, "its name ends in `.txt`");
}
