//! The start screen, what is remembered, and what holds for every panel.

use std::{fs, sync::Arc};

use egui::{Event, Key, Modifiers, Theme, accesskit::Role, pos2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use tempfile::TempDir;
use throng_runtime::Random;

use crate::desk::{Desk, PROJECT, TREE};

#[test]
fn an_example_opens_as_a_copy_and_the_theme_the_panels_and_the_project_are_remembered() {
    let mut desk = Desk::at_start(Arc::new(TempDir::new().unwrap()));
    desk.click("Open Ticket hall");
    desk.see("Tree canvas");
    desk.command("light or dark");
    let before = desk.rect("Inspector panel");
    let divider = pos2(before.left() - 0.5, before.bottom() + 100.0);
    desk.drag(divider, divider - vec2(100.0, 0.0));
    let (moved, home) = (desk.rect("Inspector panel"), desk.home.clone());
    assert!(
        moved.left() < before.left() - 50.0
            && home.path().join("starter/trees/traveller.ron").exists()
    );
    drop(desk);
    let mut desk = Desk::at_start(home);
    desk.click("starter");
    desk.see("Tree canvas");
    assert_eq!((desk.harness.ctx.theme(), desk.rect("Inspector panel")), (Theme::Light, moved));
}

#[test]
fn damaged_preferences_and_a_project_that_is_gone_do_no_harm() {
    let home = Arc::new(TempDir::new().unwrap());
    fs::create_dir(home.path().join("state")).unwrap();
    let gone = home.path().join("gone");
    let text = format!(
        r#"{{"recent": [{gone:?}], "layouts": {{"Behaviour": {{"Beside": [7, [{{"Tabs": []}}, {{"Tabs": ["Plan"]}}]]}}}}}}"#
    );
    fs::write(home.path().join("state/editor.json"), text).unwrap();
    let mut desk = Desk::at_start(home);
    desk.click("gone");
    desk.see("no such folder");
    desk.click("Open Ticket hall");
    desk.see("Inspector panel");
}

#[test]
fn every_control_has_a_name_in_words() {
    let mut desk = Desk::new();
    let stops = [
        "Wait until",
        "Nodes panel",
        "Search panel",
        "Charts panel",
        "Scene",
        "Add a level",
        "Validator",
        "In",
        "Door",
        "Project and traits",
        "Add to profiles",
        "Timetable",
        "Add a time",
        "Object tool",
        "Edit menu",
    ];
    for stop in ["Trees panel"].into_iter().chain(stops) {
        desk.click(stop);
        let controls = [
            Role::Button,
            Role::TextInput,
            Role::MultilineTextInput,
            Role::Slider,
            Role::SpinButton,
            Role::ComboBox,
            Role::CheckBox,
            Role::Link,
        ];
        for node in desk.harness.query_all_by(|node| controls.contains(&node.role())) {
            let name = node.accesskit_node().label().unwrap_or_default();
            let is_icon = |c: char| ('\u{e000}'..='\u{f8ff}').contains(&c);
            assert!(
                !name.is_empty() && !name.contains(is_icon),
                "after {stop}: {:?} `{name}` at {:?}",
                node.accesskit_node().role(),
                node.rect()
            );
        }
    }
}

/// Whatever it hits, nothing panics, and undo leads back.
#[test]
fn random_clicks_and_keys_can_all_be_undone() {
    let keys = [
        Key::A,
        Key::W,
        Key::T,
        Key::D,
        Key::H,
        Key::R,
        Key::Delete,
        Key::Enter,
        Key::Escape,
        Key::ArrowDown,
        Key::Tab,
    ];
    for seed in 0..2 {
        let (mut desk, mut random) = (Desk::new(), Random::new(seed));
        desk.click("Pause");
        desk.click(["Behaviour", "Scene"][seed as usize % 2]);
        for _ in 0..150 {
            // Not the menus, nor what leaves the project or opens a file dialog.
            let nodes = desk.harness.query_all_by(|node| {
                node.label().is_some_and(|label| {
                    !label.contains("picture")
                        && !label.ends_with("menu")
                        && label != "Find a command…"
                })
            });
            let rects: Vec<_> = nodes
                .map(|node| node.rect())
                .filter(|rect| rect.is_positive() && rect.top() > 30.0)
                .collect();
            let mut pick = |count: usize| (random.unit() * count as f64) as usize;
            let large: Vec<_> =
                rects.iter().copied().filter(|rect| rect.area() > 100_000.0).collect();
            let [from, to] = [(); 2].map(|()| {
                let among = if pick(3) == 0 && !large.is_empty() { &large } else { &rects };
                among[pick(among.len())]
                    .lerp_inside([pick(100) as f32 / 100.0, pick(100) as f32 / 100.0])
            });
            match pick(8) {
                0 | 1 => desk.drag(from, to),
                2 => desk.press(Modifiers::NONE, keys[pick(keys.len())]),
                3 => desk.send(Event::Text(["-1", "e9", "'é(", "a"][pick(4)].into())),
                _ => desk.click_at(from),
            }
        }
        (0..3).for_each(|_| desk.press(Modifiers::NONE, Key::Escape));
        (0..150).for_each(|_| desk.undo());
        assert_eq!(
            (desk.saved_tree(), desk.file("project.ron")),
            (TREE.to_owned(), PROJECT.to_owned()),
            "seed {seed}"
        );
    }
}
