//! Files that change under the editor, and closing it.

use egui::{Key, Modifiers, ViewportEvent, ViewportId};

use crate::desk::{Desk, TREE};

fn edited() -> Desk {
    let mut desk = Desk::new();
    desk.click("Leave the scene");
    desk.click("Delete");
    desk
}

#[test]
fn a_broken_file_shows_its_error_over_the_last_good_tree_until_it_is_mended() {
    let mut desk = Desk::new();
    desk.write(&TREE.replace("]),", ""));
    desk.see("idler.ron, line");
    assert!(desk.shows("Wait until") && desk.snapshot().summary.as_ref().unwrap().active == 1);
    desk.write(&TREE.replace("time < 0", "time > 0"));
    desk.see("time > 0");
    desk.see_somebody_leave();
    assert!(!desk.shows("idler.ron, line"));
}

#[test]
fn a_file_and_a_draft_that_both_change_lose_neither() {
    let theirs = TREE.replace("time < 0", "time < -1");
    let mut desk = edited();
    desk.write(&theirs);
    desk.see("has changed on disk");
    assert_eq!(desk.save(), theirs);
    desk.click("Take the file's version");
    desk.see("time < -1");
    desk.press(Modifiers::COMMAND, Key::Z);
    assert!(!desk.save().contains("Leave"));

    let mut desk = edited();
    desk.write(&theirs);
    desk.see("has changed on disk");
    desk.click("Keep my edits");
    assert!(!desk.save().contains("Leave"));
}

#[test]
fn closing_with_unsaved_edits_asks_first() {
    let mut desk = edited();
    desk.harness
        .input_mut()
        .viewports
        .entry(ViewportId::ROOT)
        .or_default()
        .events
        .push(ViewportEvent::Close);
    desk.see("Save before closing?");
    desk.click("Save and close");
    assert!(!desk.file("idler.ron").contains("Leave"));
}
