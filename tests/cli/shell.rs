//! Running the program in a folder of its own.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;

pub struct Shell(TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub messages: String,
}

/// A file or folder of the source.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Ran {
    /// The status is -1 if a signal ended it.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, messages] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or(-1), out, messages }
    }
}

impl Shell {
    /// A folder with a copy of an example in `p`.
    pub fn with(example: &str) -> Self {
        let shell = Self(TempDir::new().unwrap());
        shell.ok(&format!("new p --example {example}"));
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// Runs a shell's script, in which `throng` is the program, by way of a `wrapper` such as `sh -c`.
    #[cfg(unix)]
    pub fn script(&self, wrapper: &str, script: &str) -> Ran {
        let (mut words, program) = (wrapper.split(' '), Path::new(env!("CARGO_BIN_EXE_throng")));
        let path =
            format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
        Ran::of(
            Command::new(words.next().unwrap())
                .args(words)
                .arg(script)
                .env("PATH", path)
                .current_dir(self.0.path()),
        )
    }

    /// Copies a folder of the source.
    pub fn copy(&self, from: &str, to: &str) {
        fs::create_dir_all(self.path(to)).unwrap();
        for entry in fs::read_dir(source(from)).unwrap().map(Result::unwrap) {
            let [from, to] =
                [from, to].map(|folder| format!("{folder}/{}", entry.file_name().display()));
            if entry.path().is_dir() {
                self.copy(&from, &to)
            } else {
                _ = fs::copy(entry.path(), self.path(&to)).unwrap()
            }
        }
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.status, 0, "{line}: {}", ran.messages);
        ran.out
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }
}
