//! A screen of its own under Xvfb, worked by xdotool.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

/// It is killed when it is dropped, without a chance to tidy up.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

pub struct Screen {
    pub display: String,
    _server: Process,
}

impl Screen {
    pub fn new() -> Self {
        let server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-noreset",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                "1600x960x24",
            ])
            .stdout(Stdio::piped())
            .spawn();
        let mut server =
            Process(server.expect("this test needs Xvfb, which scripts/test installs"));
        let number =
            BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        Self { display: format!(":{number}"), _server: server }
    }

    pub fn xdotool(&self, line: &str) -> String {
        let output =
            Command::new("xdotool").args(line.split(' ')).env("DISPLAY", &self.display).output();
        String::from_utf8_lossy(
            &output.expect("this test needs xdotool, which scripts/test installs").stdout,
        )
        .into_owned()
    }
}
