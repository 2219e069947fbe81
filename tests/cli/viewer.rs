//! The viewer without a headset: its window, its pictures, and what it says when it cannot start.

use std::{collections::HashSet, fs::File, process::Command};

use glam::{Affine3A, Vec3};
use image::RgbImage;
use serde_json::Value;

use crate::{
    headset::{point, take_turn, validated, wait_for},
    screen::{Process, Screen},
    shell::Shell,
};

fn outcome(command: &mut Command) -> (Option<i32>, String) {
    let output = command.output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn picture(shell: &Shell, flags: &str) -> RgbImage {
    assert_eq!(
        outcome(&mut validated(shell, "exec", &format!("view p --screenshot a/b.png {flags}"))),
        (Some(0), String::new())
    );
    image::open(shell.path("a/b.png")).unwrap().into_rgb8()
}

fn differing(a: &RgbImage, b: &RgbImage) -> usize {
    a.pixels().zip(b.pixels()).filter(|(a, b)| a != b).count()
}

#[test]
fn a_screenshot_needs_no_display_and_shows_the_moment_and_the_place() {
    let (shell, _turn) = (Shell::with("norreport"), take_turn());
    let [empty, full, again, inside] =
        ["--at 0", "--at 200", "--at 200", "--at 200 --level Platform"]
            .map(|flags| picture(&shell, flags));
    assert_eq!((full.dimensions(), differing(&full, &again)), ((1600, 900), 0));
    assert!((3_000..100_000).contains(&differing(&empty, &full)), "{}", differing(&empty, &full));
    assert!(
        differing(&full, &inside) > 1_000_000
            && inside.pixels().collect::<HashSet<_>>().len() > 2_000
    );
}

#[test]
fn what_is_missing_is_named_with_what_to_do() {
    let shell = Shell::with("starter");
    for (line, variable, status, words) in [
        ("view p --screenshot a.png", "VK_DRIVER_FILES", 1, "mesa-vulkan-drivers"),
        ("view p --vr", "XR_RUNTIME_JSON", 1, "install and start your headset's runtime"),
        ("view p", "", 1, "add `--screenshot view.png`"),
        ("view p --level Hal --screenshot a.png", "", 1, "give one of Hall"),
        (
            "view p --agent 999 --screenshot a.png",
            "",
            1,
            "nobody with the id 999 has come in by 60 s",
        ),
        ("view p --screenshot a.jpg", "", 2, "ends in .png"),
        ("view nowhere --screenshot a.png", "", 1, "nowhere"),
    ] {
        let mut command = shell.command(line);
        command
            .env("HOME", shell.path("home"))
            .envs([(variable, "nothing.json")].into_iter().filter(|_| !variable.is_empty()));
        let (code, messages) = outcome(&mut command);
        assert!(
            code == Some(status) && messages.contains(words) && !shell.path("a.png").exists(),
            "{line}: {code:?} {messages}"
        );
    }
}

/// Where a point of the user's room is in a window of 1600 by 900, if it is in sight.
fn pixel(trace: &Value, at: Vec3) -> Option<[i32; 2]> {
    let head = Affine3A::from_cols_array(&serde_json::from_value(trace["head"].clone()).unwrap());
    let (seen, tangent) =
        (head.inverse().transform_point3(at), trace["tangents"][2].as_f64().unwrap() as f32);
    let [x, y] =
        [800.0 - 450.0 * seen.x / seen.z / tangent, 450.0 + 450.0 * seen.y / seen.z / tangent]
            .map(|it| it as i32);
    (seen.z < 0.0 && (0..1600).contains(&x) && (0..900).contains(&y)).then_some([x, y])
}

#[test]
fn in_a_window_the_mouse_inspects_breaks_tunes_and_rewinds() {
    let (shell, screen, _turn) = (Shell::with("starter"), Screen::new(), take_turn());
    let (mut command, messages) = (
        validated(&shell, "exec", "view p --at 40"),
        File::create(shell.path("messages")).unwrap(),
    );
    let _viewer = Process(
        command
            .env("DISPLAY", &screen.display)
            .stdout(messages.try_clone().unwrap())
            .stderr(messages)
            .spawn()
            .unwrap(),
    );
    let wait = |what: &str, is_so: &dyn Fn(&Value) -> bool| wait_for(&shell.path("."), what, is_so);
    let click = |trace: &Value, at: Vec3| {
        let [x, y] = pixel(trace, at).unwrap();
        screen.xdotool(&format!("mousemove {x} {y}"));
        // What is under the pointer is settled a frame ahead.
        let frames = wait("a frame", &|_| true)["frames"].as_u64();
        wait("the pointer", &|it| it["frames"].as_u64() > frames);
        screen.xdotool("click 1");
    };
    let press = |words: &str| {
        let trace = wait(words, &|it| it["controls"][words].is_array());
        click(&trace, point(&trace["controls"][words]));
    };
    let trace = wait("the table", &|it| {
        it["controls"]["Menu"].is_array() && it["frames"].as_u64() > Some(2)
    });
    screen.xdotool("search --name Throng windowmove 0 0 windowfocus");

    let people = trace["people"].as_object().unwrap();
    let room = |at: &Value| {
        people
            .values()
            .map(|other| point(other).distance(point(at)))
            .filter(|gap| *gap > 0.0)
            .fold(f32::MAX, f32::min)
    };
    let (id, feet) = people.iter().max_by(|a, b| room(a.1).total_cmp(&room(b.1))).unwrap();
    let metre = point(&trace["axes"][0]).distance(point(&trace["axes"][1]));
    click(&trace, point(feet) + Vec3::Y * 1.3 * metre);
    wait("somebody to be watched", &|it| it["watched"].as_u64() == id.parse().ok());

    press("Leave the scene");
    press("Breakpoint");
    screen.xdotool("key space");
    let start = trace["time"].as_f64();
    let stopped = wait("the breakpoint", &|it| {
        it["time"].as_f64() > start && it["is_playing"] == false
    })["time"]
        .as_f64()
        .unwrap();
    press("10 s");
    wait("the rewind", &|it| (it["time"].as_f64().unwrap() - (stopped - 10.0)).abs() < 0.05);
    press("per_minute");
    wait("the edit", &|it| it["is_saved"] == false);
    screen.xdotool("key ctrl+s");
    wait("the save", &|it| it["is_saved"] == true);
    assert!(
        shell.read("p/project.ron").contains(r#"(name: "per_minute", value: 60,"#),
        "{}",
        shell.read("p/project.ron")
    );

    screen.xdotool("search --name Throng windowsize 1000 700");
    screen.xdotool("key t");
    wait("the hall in a smaller window", &|it| {
        it["level"] == "Hall" && it["tangents"][1].as_f64() < Some(0.9)
    });
    assert_eq!(shell.read("messages"), "");
}
