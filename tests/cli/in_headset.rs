//! What a designer does in the headset, by controller alone and under both validation layers.

use glam::{DVec2, Vec3};
use image::RgbImage;
use throng_crowd::scene::Object;
use throng_sim::{Project, Setup};

use crate::{
    headset::{Headset, point},
    shell::Shell,
};

const PANEL: [u8; 3] = [0x1c, 0x20, 0x27];
const RUNNING: [u8; 3] = [0xff, 0xc8, 0x4a];

fn objects(shell: &Shell) -> Vec<Object> {
    Setup::new(Project::open(&shell.path("p")).strict().unwrap().settings(), None, None)
        .scene
        .objects
}

/// How many pixels in the middle of a picture have about this colour.
fn count(eye: &RgbImage, colour: [u8; 3]) -> usize {
    let is_inside = |at: u32, size: u32| (size / 4..3 * size / 4).contains(&at);
    let middle = eye
        .enumerate_pixels()
        .filter(|(x, y, _)| is_inside(*x, eye.width()) && is_inside(*y, eye.height()));
    middle
        .filter(|(.., pixel)| {
            pixel.0.into_iter().zip(colour).all(|(a, b)| a.abs_diff(b) <= 1 + b / 10)
        })
        .count()
}

fn jump(headset: &mut Headset, x: f32, y: f32) {
    headset.point_at(headset.floor(x, y));
    headset.act("right stick 0 1");
    headset.act("right stick 0 0");
    headset.wait("the jump", |it| {
        it["brightness"] == 1.0
            && (it["feet"][0].as_f64().unwrap() - f64::from(x))
                .hypot(it["feet"][1].as_f64().unwrap() - f64::from(y))
                < 0.3
    });
}

/// Turns by snaps until a point of the plan lies ahead and to the right, clear of the menu.
fn face(headset: &mut Headset, x: f32, y: f32) {
    for _ in 0..8 {
        let at = headset.floor(x, y);
        if (0.0..46.0).contains(&at.x.atan2(-at.z).to_degrees()) {
            return;
        }
        headset.act("left stick 1 0");
        headset.act("left stick 0 0");
    }
    panic!("snap turns never brought ({x}, {y}) into view");
}

fn pull_at_object(headset: &mut Headset, name: &str) {
    headset.pull_at(point(&headset.trace()["objects"][name]) + Vec3::Y);
}

#[test]
fn the_tasks_of_the_norreport_study_are_done_by_controller() {
    let shell = Shell::with("norreport");
    let (before, headset) = (
        objects(&shell),
        &mut Headset::put_on(&shell, "view p --vr --level Platform --at 100", 50),
    );

    jump(headset, 63.0, 0.0);
    face(headset, 66.0, 0.0);
    headset.press(&["Build", "check-in"]);
    let places = [(65.0, -1.0), (66.5, 0.0), (65.5, 1.2)];
    for (index, (x, y)) in places.into_iter().enumerate() {
        headset.point_at(headset.floor(x, y));
        (index == 2).then(|| headset.shot("placing"));
        headset.pull_at(headset.floor(x, y));
        headset.wait("a new validator", |it| {
            it["objects"].as_object().unwrap().len() == before.len() + index + 1
        });
    }

    headset.press(&["Go", "Concourse"]);
    headset.wait("the concourse", |it| it["level"] == "Concourse" && it["brightness"] == 1.0);
    jump(headset, 30.0, -6.0);
    face(headset, 28.3, -10.0);
    headset.press(&["Build", "Delete"]);
    ["Back out 1", "Back out 2"].into_iter().for_each(|name| pull_at_object(headset, name));
    jump(headset, 30.0, 9.0);
    face(headset, 33.7, 12.0);
    headset.press(&["Rotate"]);
    ["Main out 2", "Main out 3"].into_iter().for_each(|name| pull_at_object(headset, name));

    headset.press(&["Inspect", "Time", "Start logging", "Play"]);
    let start = headset.wait("the log", |it| it["is_logging"] == true && it["is_playing"] == true)
        ["time"]
        .as_f64()
        .unwrap();
    headset.wait("some seconds", |it| it["time"].as_f64() > Some(start + 5.0));
    headset.press(&["Stop logging", "Pause", "Save"]);
    let trace = headset.wait("the save", |it| {
        it["is_saved"] == true && it["is_logging"] == false && it["is_playing"] == false
    });

    let after = objects(&shell);
    let (old, new): (Vec<_>, Vec<_>) =
        after.iter().partition(|it| before.iter().any(|known| known.name == it.name));
    assert_eq!(new.len(), 3);
    for (object, (x, y)) in new.into_iter().zip(places) {
        assert_eq!((&*object.kind, &*object.level, object.service), ("check-in", "Platform", 1.2));
        assert!(object.at.distance(DVec2::new(x.into(), y.into())) < 0.1, "{object:?}");
    }
    let kept = before.iter().filter(|it| !it.name.starts_with("Back out"));
    let turned = |it: &Object| {
        if ["Main out 2", "Main out 3"].contains(&&*it.name) { -135.0 } else { it.facing }
    };
    assert_eq!(
        old.iter().map(|it| (&it.name, it.at, it.facing)).collect::<Vec<_>>(),
        kept.map(|it| (&it.name, it.at, turned(it))).collect::<Vec<_>>()
    );
    let positions = shell.read("p/logs/log/positions.csv");
    let times: Vec<f64> = positions
        .lines()
        .skip(1)
        .map(|row| row.split(',').next().unwrap().parse().unwrap())
        .collect();
    assert!(
        times.len() > 200
            && times.iter().all(|time| (100.0..=trace["time"].as_f64().unwrap()).contains(time)),
        "{times:?}"
    );
    assert!(shell.read("p/logs/log/events.csv").contains(",served,"));
    assert!(!shell.path("p/logs/log/participant.csv").exists(), "the user is a ghost");

    // Whoever is nearest on this level, beyond the shield.
    let is_here = |at: &Vec3| at.y.abs() < 0.1 && at.length() > 2.0;
    let people = trace["people"].as_object().unwrap().values().map(point).filter(is_here);
    let nearest = people
        .min_by(|a, b| a.length().total_cmp(&b.length()))
        .expect("somebody is on the concourse");
    headset.press(&["Menu"]);
    let bare = headset.shot("crowd");
    headset.pull_at(nearest + Vec3::Y * 1.2);
    let watched = headset.wait("somebody to be watched", |it| it["watched"].is_u64());
    assert!(point(&watched["people"][watched["watched"].to_string()]).distance(nearest) < 1.0);

    // The panel is carried to the middle of the view.
    let handle = headset.control("Handle");
    headset.point_at(handle);
    headset.act("right squeeze 1");
    headset.point_at(Vec3::new(-0.4, 1.85, -0.7));
    headset.act("right squeeze 0");
    assert!(headset.control("Handle").distance(handle) > 0.3);
    headset.act("right 0.3 1 -0.2 0 -60");
    headset.look_at(headset.control("Handle").midpoint(headset.control("Close")) - Vec3::Y * 0.3);
    for (eye, bare) in headset.shot("tree").iter().zip(&bare) {
        let area = (eye.width() * eye.height() / 4) as usize;
        assert!(
            count(eye, PANEL) > area / 5 && count(bare, PANEL) < area / 20,
            "{} and {} of {area}",
            count(eye, PANEL),
            count(bare, PANEL)
        );
        assert!(
            count(eye, RUNNING) > 60 && count(bare, RUNNING) < 10,
            "the running path is lit: {}",
            count(eye, RUNNING)
        );
    }

    headset.step("interrupt");
    assert_eq!((headset.end(), &*headset.messages()), (Some(0), ""));
}

#[test]
fn a_participant_is_logged_and_the_table_shows_an_edit_of_the_files() {
    let shell = Shell::with("starter");
    let headset = &mut Headset::put_on(&shell, "view p --vr", 30);
    headset.press(&["Options", "Take part", "Density", "Time", "Start logging"]);
    let mut stood = Vec::new();
    for head in ["head 0 1.6 0", "head 0.5 1.6 0"] {
        let trace = headset.act(head);
        stood.push(format!(
            "Hall,{:.3},{:.3}",
            trace["feet"][0].as_f64().unwrap(),
            trace["feet"][1].as_f64().unwrap()
        ));
        headset.wait("some steps", |it| {
            it["time"].as_f64() > trace["time"].as_f64().map(|time| time + 1.0)
        });
    }
    headset.press(&["Stop logging"]);
    headset.wait("the end of the log", |it| it["is_logging"] == false);
    let path = shell.read("p/logs/log/participant.csv");
    assert!(
        path.starts_with("time_s,level,x,y\n")
            && stood[0] != stood[1]
            && stood.iter().all(|spot| path.contains(spot)),
        "{stood:?} in {path}"
    );

    headset.look_at(Vec3::new(0.0, 1.6, -1.0));
    headset.press(&["Go", "Tabletop"]);
    headset.wait("the table", |it| it["level"].is_null() && it["brightness"] == 1.0);
    assert!(headset.floor(0.0, 0.0).distance(headset.floor(24.0, 0.0)) < 2.0);
    shell.write("p/project.ron", &shell.read("p/project.ron").replace("Machine 2", "Kiosk"));
    headset.wait("the edit", |it| it["objects"]["Kiosk"].is_array());

    // It is carried by the grip, and turned on the way by the stick.
    let from = point(&headset.trace()["objects"]["Kiosk"]);
    headset.point_at(from + Vec3::Y * 0.01);
    for step in ["right squeeze 1", "right stick -1 0", "right stick 0 0"] {
        headset.act(step);
    }
    headset.point_at(headset.floor(18.0, 10.0));
    headset.act("right squeeze 0");
    headset.press(&["Save"]);
    headset.wait("the save", |it| it["is_saved"] == true);
    let moved = objects(&shell).remove(1);
    assert!(moved.at.distance(DVec2::new(18.0, 10.0)) < 0.8 && moved.facing == -45.0, "{moved:?}");

    headset.press(&["Undo"]);
    headset.wait("the undo", |it| point(&it["objects"]["Kiosk"]).distance(from) < 1e-3);
    headset.step("interrupt");
    assert_eq!(
        (headset.end(), &*headset.messages()),
        (Some(0), "Changes to the scene were not saved. `throng edit p` offers to restore them.\n")
    );
}

#[test]
fn the_editor_keeps_the_work_of_a_headset_that_loses_its_focus_and_then_its_runtime() {
    let shell = Shell::with("starter");
    let headset = &mut Headset::put_on(&shell, "edit p --vr --at 20", 30);
    face(headset, 11.5, 13.7);
    headset.press(&["Build", "Delete"]);

    headset.point_at(point(&headset.trace()["objects"]["Machine 1"]) + Vec3::Y);
    headset.step("rival 1");
    headset.wait("the focus to go", |it| it["is_present"] == false);
    for step in ["right trigger 1", "wait 1", "right trigger 0", "wait 0.5", "rival 0"] {
        headset.step(step);
    }
    headset.wait("the focus", |it| it["is_present"] == true);
    pull_at_object(headset, "Machine 2");
    headset.wait("a machine to go", |it| it["objects"]["Machine 2"].is_null());

    for step in ["crash", "wait 2"] {
        headset.step(step);
    }
    headset.step(&format!("desktop {}/editor.png", env!("CARGO_TARGET_TMPDIR")));
    assert_eq!(objects(&shell).len(), 2);
    for _ in (0..20).take_while(|_| objects(&shell).len() == 2) {
        headset.step("key ctrl+s");
        headset.step("wait 1");
    }
    assert_eq!(objects(&shell).iter().map(|it| &it.name).collect::<Vec<_>>(), ["Machine 1"]);
}

#[test]
fn a_runtime_that_goes_away_is_told_of() {
    let shell = Shell::with("starter");
    let headset = &mut Headset::put_on(&shell, "view p --vr", 30);
    headset.step("crash");
    assert_eq!(headset.end(), Some(1));
    assert!(
        headset.messages().contains("error: the headset's runtime has gone"),
        "{}",
        headset.messages()
    );
}
