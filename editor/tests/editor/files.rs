//! Files that change under the editor, saving, and closing.

use std::{fs, path::Path};

use egui::{Key, Modifiers, Theme, ViewportEvent, ViewportId};
use throng_sim::files;

use crate::desk::{Desk, PROJECT, TREE, has};

const FILE: &str = "trees/idler.ron";

fn edited() -> Desk {
    let mut desk = Desk::new();
    desk.select("Leave the scene");
    desk.click("Delete");
    desk
}

fn close(desk: &mut Desk) {
    desk.harness
        .input_mut()
        .viewports
        .entry(ViewportId::ROOT)
        .or_default()
        .events
        .push(ViewportEvent::Close);
    desk.see("Save before closing?");
}

#[test]
fn a_broken_file_shows_its_error_over_the_last_good_tree_until_it_is_mended() {
    let mut desk = Desk::new();
    desk.click("Problems panel");
    desk.write(FILE, &TREE.replace("]),", ""));
    desk.see("idler.ron, line");
    assert!(desk.shows("Wait until") && desk.snapshot().summary.as_ref().unwrap().active == 1);
    desk.write(FILE, &TREE.replace("time < 0", "time > 0"));
    desk.see("time > 0");
    desk.see_somebody_leave();
    assert!(!desk.shows("idler.ron, line"));
}

#[test]
fn a_file_and_its_unsaved_edits_that_both_change_lose_neither() {
    let theirs = TREE.replace("time < 0", "time < -1");
    for (answer, is_mine_kept) in [("Keep my edits", true), ("Take the file's version", false)] {
        let mut desk = edited();
        // Saved at once, before the watcher can have told of the change.
        desk.write(FILE, &theirs);
        assert_eq!(desk.saved_tree(), theirs);
        desk.click("OK");
        desk.click(answer);
        let mut both = [desk.saved_tree(), desk.file("backups/idler.ron")];
        both.rotate_left(usize::from(is_mine_kept));
        assert_eq!(
            both,
            [theirs.clone(), TREE.replace("        // The end.\n        Leave(id: 3),\n", "")]
        );
    }
}

#[test]
fn the_scene_s_file_is_guarded_in_the_same_way() {
    let mut desk = Desk::new();
    desk.fill("people", "3");
    desk.write("project.ron", &PROJECT.replace("Room", "Hall"));
    desk.see("has changed on disk");
    desk.click("Keep my edits");
    has(&desk.saved_scene(), "value: 3");
    has(&desk.file("backups/project.ron"), "Hall");
}

#[test]
fn an_edit_that_is_still_being_typed_reaches_the_disk() {
    let mut desk = Desk::new();
    desk.click("Name of the tree");
    desk.type_text("s");
    has(&desk.saved("trees/idlers.ron"), "name: \"Idlers\"");
    desk.click("people");
    desk.type_text("7");
    has(&desk.saved_scene(), "value: 7");
}

#[test]
fn a_failed_save_is_told_and_the_work_stays_open() {
    let mut desk = Desk::new();
    desk.command("Walk through");
    desk.select("Leave the scene");
    desk.press(Modifiers::NONE, Key::D);
    fs::rename(desk.folder.join("trees"), desk.folder.join("away")).unwrap();
    desk.write("trees", "not a folder");
    close(&mut desk);
    desk.click("Save and close");
    desk.see("cannot be written");
    fs::remove_file(desk.folder.join("trees")).unwrap();
    has(&desk.saved("trees/walk-through.ron"), "disabled: true");
}

#[test]
fn closing_with_unsaved_edits_asks_first_and_leaves_nothing_to_recover() {
    for (answer, is_saved) in [("Save and close", true), ("Discard the edits", false)] {
        let mut desk = edited();
        let kept = |desk: &Desk| {
            fs::read_dir(desk.home.path().join("state/recovery")).map_or(0, Iterator::count)
        };
        desk.wait("a copy of the work", |desk| kept(desk) == 2);
        close(&mut desk);
        desk.click(answer);
        assert_eq!((desk.file(FILE) != TREE, kept(&desk)), (is_saved, 0));
    }
}

#[test]
fn work_is_offered_once_its_editor_is_gone_and_not_before() {
    let desk = {
        let mut desk = edited();
        desk.wait("a copy of the work", |desk| {
            fs::read_dir(desk.home.path().join("state/recovery"))
                .is_ok_and(|files| files.count() == 2)
        });
        desk
    };
    let home = desk.home.clone();
    assert!(!Desk::at_start(home.clone()).shows("unsaved work"));
    drop(desk);
    let mut desk = Desk::at_start(home);
    desk.write(FILE, &TREE.replace("time < 0", "time < -1"));
    desk.click("Open it");
    desk.see("Restore unsaved work?");
    desk.click("Restore");
    desk.click("Keep my edits");
    assert!(!desk.saved_tree().contains("Leave"));
}

#[test]
fn unsaved_work_and_preferences_in_format_1_are_taken_up() {
    let (home, folder) = {
        let desk = Desk::new();
        (desk.home.clone(), desk.folder.clone())
    };
    let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/frozen/1/editor");
    for name in ["editor.json", "recovery/1-1.json"] {
        let text = fs::read_to_string(frozen.join(name)).unwrap();
        let text = text.replace("\"PROJECT\"", &format!("{folder:?}"));
        files::write(&home.path().join("state").join(name), &text).unwrap();
    }
    let mut desk = Desk::at_start(home);
    desk.click("Open it");
    desk.see("Restore unsaved work?");
    desk.click("Restore");
    desk.command("save");
    assert!(desk.file("trees/rescued.ron").contains("seconds: 42"));
    assert_eq!(desk.harness.ctx.theme(), Theme::Light);
}
