//! The files that the manual shows can be used as they stand.

use crate::shell::{Shell, source};

/// The first RON block of a page.
fn first_example(page: &str) -> String {
    let text = std::fs::read_to_string(source(page)).unwrap();
    text.split("```ron\n").nth(1).unwrap().split("```").next().unwrap().to_owned()
}

#[test]
fn the_tree_in_the_manual_is_sound() {
    let shell = Shell::with("starter");
    shell.write("p/trees/buy.ron", &first_example("docs/trees.md"));
    let ran = shell.run("check p");
    assert_eq!((ran.status, &*ran.messages), (0, ""));
}

#[test]
fn the_project_in_the_manual_runs() {
    let shell = Shell::with("starter");
    shell.write("p/project.ron", &first_example("docs/projects.md"));
    std::fs::remove_dir_all(shell.path("p/trees")).unwrap();
    let summary = shell.json("run p");
    assert_eq!((summary["spawned"].as_u64(), summary["stuck"].as_u64()), (Some(200), Some(0)));
}

#[test]
fn the_test_in_the_manual_passes() {
    let shell = Shell::with("norreport");
    shell.write("p/tests/nobody-boards-unvalidated.ron", &first_example("docs/tests.md"));
    assert!(shell.ok("test p --only unvalidated").ends_with("1 of 1 test passed.\n"));
}
