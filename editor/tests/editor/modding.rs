//! New node types, and another program's trees.

use std::{fs, sync::Arc};

use crate::desk::{Desk, PROJECT, has};

#[test]
fn a_new_node_type_works_as_it_is_and_follows_its_file() {
    let mut desk = Desk::with(
        PROJECT,
        r#"Tree(format: 1, name: "Idler", root: Sequence(id: 1, children: [WaitUntil(id: 2, condition: Expr("time < 0")), Leave(id: 3)]))"#,
    );
    desk.command("New node type");
    desk.enter("Look \"around\"");
    desk.wait("the type", |desk| desk.snapshot().catalogue().node("LookAround").is_some());
    desk.select("Wait until");
    desk.command("Change type");
    desk.enter("Look around");
    desk.see_somebody_leave();
    has(&desk.saved_tree(), "LookAround(id: 2");

    desk.write(
        "mods/LookAround.rhai",
        &desk.file("mods/LookAround.rhai").replace("Look around for", "Gaze for"),
    );
    desk.see("Gaze for 3 s");
    desk.write("mods/LookAround.rhai", "\naction(");
    desk.see("LookAround.rhai, line 2");
}

#[test]
fn a_games_trees_are_edited_from_its_catalogue_alone() {
    let home = tempfile::tempdir().unwrap();
    let source =
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/examples/guards");
    fs::create_dir_all(home.path().join("room/trees")).unwrap();
    for name in ["project.ron", "nodes.json", "trees/guard.ron"] {
        fs::copy(source.join(name), home.path().join("room").join(name)).unwrap();
    }
    let mut desk = Desk::at_start(Arc::new(home));
    desk.harness.state_mut().as_mut().unwrap().open(&desk.folder);
    desk.see("March to 10 m");
    assert!(
        desk.shows("No problems")
            && !["Plan panel", "Run menu", "Walk to", "Use a validator"]
                .iter()
                .any(|words| desk.shows(words))
    );

    desk.select("Have a drink");
    desk.command("Change type");
    desk.enter("March");
    desk.see("1 problem");
    desk.fill("to", "7");
    desk.see("No problems");
    has(&desk.saved("trees/guard.ron"), "to: 7)");
}
