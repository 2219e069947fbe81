//! What was stored with an earlier version opens, whole.

use std::fs;

use throng_sim::Recording;

use crate::shell::{Shell, source};

#[test]
fn format_1_opens_and_means_what_it_did() {
    let shell = Shell::with("starter");
    shell.copy("tests/frozen/1", "old");
    for project in ["old/project", "old/game"] {
        let ran = shell.run(&format!("check {project}"));
        assert_eq!((ran.status, &*ran.messages), (0, ""));
    }
    assert!(shell.ok("test old/project").ends_with("1 of 1 test passed.\n"));
    let (summary, other) =
        (shell.json("run old/project"), shell.json("run old/project --variant Other"));
    assert_eq!([&summary["spawned"], &other["spawned"]], [10 + 4 + 3 + 1 + 1, 20 + 4 + 3 + 1 + 1]);
    assert!(summary["measures"]["visits"]["mean"] == 1.0 && summary["events"]["waved"].is_u64());

    // Saved again, it loses nothing.
    shell.ok("fmt old/project");
    assert_eq!(shell.json("run old/project"), summary);
    let tree = shell.read("old/project/trees/everything.ron");
    assert!(tree.contains("// A comment stays") && tree.matches("id: ").count() == 51, "{tree}");

    // It need not replay to the bit, which a corrected model would prevent.
    let recording = Recording::open(&source("tests/frozen/1/run.throng")).unwrap();
    assert_eq!((recording.timeline().end, recording.timeline().edits.len()), (6.0, 3));
}

#[test]
fn a_newer_format_is_refused_by_name_and_never_overwritten() {
    let shell = Shell::with("starter");
    for file in [
        "project/project.ron",
        "project/trees/everything.ron",
        "project/tests/sample.ron",
        "run.throng",
    ] {
        shell.copy("tests/frozen/1", "old");
        let path = format!("old/{file}");
        let newer = shell
            .read(&path)
            .replace("format: 1,", "format:  7,")
            .replace(r#"{"format":1,"#, r#"{"format":7,"#);
        shell.write(&path, &newer);
        let ran = shell.run(&format!("check {path}"));
        assert!(ran.status == 1 && ran.messages.contains("format 7"), "{}", ran.messages);
        shell.run("fmt old/project");
        assert!(fs::read_to_string(shell.path(&path)).unwrap() == newer);
    }
}
