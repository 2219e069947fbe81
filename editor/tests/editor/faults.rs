//! A panic in a node or in the viewer costs no work.

use throng_runtime::NodeType;

use crate::desk::{Desk, PROJECT, TREE, has};

#[test]
fn unsaved_work_outlives_a_node_that_panics() {
    throng_nodes::extend(|registry| {
        registry.instant(NodeType::new("Zzz", "Zzz", "Zzz"), |_| panic!("on purpose"))
    });
    let mut desk = Desk::with(PROJECT, &TREE.replace("Leave(", "Zzz("));
    desk.select("Wait until");
    desk.command("Disable");
    desk.see("stopped on a fault");
    has(&desk.saved_tree(), "disabled");
}

#[test]
fn unsaved_work_outlives_a_viewer_that_panics() {
    let mut desk = Desk::new();
    let editor = desk.harness.state_mut().as_mut().unwrap();
    editor.set_headset(|_| panic!("on purpose"));
    editor.open(&desk.folder);
    desk.harness.step();
    desk.see("Wait until");
    desk.select("Wait until");
    desk.command("Disable");
    desk.click("Headset");
    desk.see("fault");
    has(&desk.saved_tree(), "disabled");
    desk.see_somebody_leave();
}
