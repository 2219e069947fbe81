//! Wearing the virtual headset: a head and two hands that find their way by the viewer's trace.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader, Write},
    path::PathBuf,
    process::{Child, ChildStdout, Command, Stdio},
    sync::{Mutex, MutexGuard},
    thread,
    time::{Duration, Instant},
};

use glam::{Vec3, vec3};
use image::RgbImage;
use serde_json::Value;

use crate::shell::{Shell, source};

const HEAD: Vec3 = vec3(0.0, 1.6, 0.0);
const HAND: Vec3 = vec3(0.15, 1.3, -0.2);

/// Software Vulkan takes all the processor that there is, so one test at a time uses it.
static TURN: Mutex<()> = Mutex::new(());

pub struct Headset {
    process: Child,
    answers: BufReader<ChildStdout>,
    folder: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

pub fn take_turn() -> MutexGuard<'static, ()> {
    TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// The program on the virtual headset's libraries. `how` is the script's `run` or `exec`.
pub fn validated(shell: &Shell, how: &str, line: &str) -> Command {
    let mut command = Command::new(source("scripts/virtual_headset.py"));
    command
        .args([how, "env", "-u", "XDG_DATA_HOME"])
        .arg(format!("HOME={}", shell.path("home").display()));
    command
        .arg(env!("CARGO_BIN_EXE_throng"))
        .args(line.split_whitespace())
        .current_dir(shell.path("."));
    command
        .env("THRONG_VIEWER_TRACE", shell.path("trace.json"))
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY");
    command
}

/// Until the trace in a folder says so.
#[track_caller]
pub fn wait_for(folder: &std::path::Path, what: &str, is_so: impl Fn(&Value) -> bool) -> Value {
    let start = Instant::now();
    loop {
        let trace = fs::read(folder.join("trace.json"))
            .map_or(Value::Null, |bytes| serde_json::from_slice(&bytes).unwrap());
        if !trace.is_null() && is_so(&trace) {
            return trace;
        }
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "waited in vain for: {what}\n{}\n{:.3000}",
            fs::read_to_string(folder.join("messages")).unwrap_or_default(),
            trace.to_string()
        );
        thread::sleep(Duration::from_millis(10));
    }
}

pub fn point(value: &Value) -> Vec3 {
    Vec3::from_array(serde_json::from_value(value.clone()).unwrap())
}

impl Headset {
    /// `scale` is the percentage of the full resolution.
    pub fn put_on(shell: &Shell, line: &str, scale: u8) -> Self {
        let (turn, mut command) = (take_turn(), validated(shell, "run", line));
        command
            .env("HEADSET_SCALE", scale.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(File::create(shell.path("messages")).unwrap());
        let mut process = command.spawn().expect("this test needs Python 3");
        let mut headset = Self {
            answers: BufReader::new(process.stdout.take().unwrap()),
            process,
            folder: shell.path("."),
            _turn: turn,
        };
        headset.step("left -0.22 1.2 -0.42");
        headset.wait("the menu", |it| it["controls"]["Menu"].is_array());
        headset.step("validated");
        headset
    }

    #[track_caller]
    pub fn step(&mut self, line: &str) {
        let mut answer = String::new();
        writeln!(self.process.stdin.as_ref().unwrap(), "{line}")
            .and_then(|()| self.answers.read_line(&mut answer))
            .ok();
        assert_eq!(answer, "done\n", "{line}: {}", self.messages());
    }

    /// A step, and the frames that it takes to have been seen.
    #[track_caller]
    pub fn act(&mut self, line: &str) -> Value {
        self.step(line);
        thread::sleep(Duration::from_millis(30));
        let frames = self.trace()["frames"].as_u64().unwrap();
        self.wait(line, |it| it["frames"].as_u64() >= Some(frames + 2))
    }

    #[track_caller]
    pub fn wait(&self, what: &str, is_so: impl Fn(&Value) -> bool) -> Value {
        wait_for(&self.folder, what, is_so)
    }

    pub fn trace(&self) -> Value {
        self.wait("a frame", |_| true)
    }

    /// All that the program and the validation layers have said, but for a layer's greetings.
    pub fn messages(&self) -> String {
        let is_greeting = |line: &str| {
            ["Core Validation output type", "[VALID_DEBUG|VUID-CoreValidation-"]
                .iter()
                .any(|words| line.contains(words))
        };
        fs::read_to_string(self.folder.join("messages"))
            .unwrap()
            .split_inclusive('\n')
            .filter(|line| !is_greeting(line))
            .collect()
    }

    pub fn look_at(&mut self, at: Vec3) {
        self.act(&pose("head", HEAD, at));
    }

    pub fn point_at(&mut self, at: Vec3) {
        self.act(&pose("right", HAND, at));
    }

    pub fn pull_at(&mut self, at: Vec3) {
        self.point_at(at);
        self.act("right trigger 1");
        self.act("right trigger 0");
    }

    #[track_caller]
    pub fn control(&self, words: &str) -> Vec3 {
        point(&self.wait(words, |it| it["controls"][words].is_array())["controls"][words])
    }

    /// Presses buttons, one after another.
    #[track_caller]
    pub fn press(&mut self, buttons: &[&str]) {
        for words in buttons {
            self.pull_at(self.control(words));
        }
    }

    /// Where a point of the plan is in the room, on the level that the user is on.
    pub fn floor(&self, x: f32, y: f32) -> Vec3 {
        let axes = &self.trace()["axes"];
        point(&axes[0]) * (1.0 - x - y) + point(&axes[1]) * x + point(&axes[2]) * y
    }

    /// The left and the right eye. They are kept among the build's files, to be looked at.
    pub fn shot(&mut self, name: &str) -> [RgbImage; 2] {
        let file = self.folder.join("shot.png");
        self.step(&format!("shot {}", file.display()));
        fs::copy(&file, PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png")))
            .unwrap();
        let both = image::open(file).unwrap();
        [0, 1].map(|eye| {
            both.crop_imm(eye * both.width() / 2, 0, both.width() / 2, both.height()).into_rgb8()
        })
    }

    /// The program's exit status, once it has ended by itself.
    pub fn end(&mut self) -> Option<i32> {
        writeln!(self.process.stdin.as_ref().unwrap(), "exit 60").unwrap();
        self.process.wait().unwrap().code()
    }
}

impl Drop for Headset {
    fn drop(&mut self) {
        // With no more steps to play, the script ends all that it has started.
        self.process.stdin = None;
        self.process.wait().ok();
    }
}

fn pose(device: &str, from: Vec3, to: Vec3) -> String {
    let way = (to - from).normalize();
    format!(
        "{device} {} {} {} {} {}",
        from.x,
        from.y,
        from.z,
        (-way.x).atan2(-way.z).to_degrees(),
        way.y.asin().to_degrees()
    )
}
