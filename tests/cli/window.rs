//! The editor's real window.

use std::{
    fs, thread,
    time::{Duration, Instant},
};

use crate::{
    screen::{Process, Screen},
    shell::Shell,
};

impl Screen {
    fn editor(&self, shell: &Shell) -> Process {
        let mut command = shell.command("edit p");
        Process(
            command
                .env("DISPLAY", &self.display)
                .env("HOME", shell.path("home"))
                .env_remove("XDG_DATA_HOME")
                .spawn()
                .unwrap(),
        )
    }

    fn has_unsaved_work(&self) -> bool {
        self.xdotool("search --name Throng getwindowname").starts_with('•')
    }

    /// The window may not be ready for keys yet, so they are sent until they have their effect.
    #[track_caller]
    fn press_until(&self, steps: &[&str], is_done: impl Fn() -> bool) {
        let start = Instant::now();
        while !is_done() {
            assert!(start.elapsed() < Duration::from_secs(120), "{steps:?} had no effect");
            for step in ["search --name Throng windowfocus"].iter().chain(steps) {
                self.xdotool(step);
                thread::sleep(Duration::from_millis(400));
            }
        }
    }
}

#[test]
fn work_that_was_unsaved_when_the_process_was_killed_is_offered_at_the_next_start() {
    let (shell, screen) = (Shell::with("starter"), Screen::new());
    let (before, editor) = (shell.read("p/project.ron"), screen.editor(&shell));
    screen.press_until(
        &["key Escape", "key ctrl+k", "key a d d space a space l e v e l", "key Return"],
        || screen.has_unsaved_work(),
    );
    let copies = || {
        fs::read_dir(shell.path("home/.local/share/throng/recovery"))
            .into_iter()
            .flatten()
            .flatten()
    };
    screen.press_until(&[], || {
        copies().any(|file| file.path().extension().is_some_and(|it| it == "json"))
    });
    drop(editor);
    assert_eq!(shell.read("p/project.ron"), before);

    let _editor = screen.editor(&shell);
    screen.press_until(&["key Return"], || screen.has_unsaved_work());
    screen.press_until(&["key ctrl+s"], || shell.read("p/project.ron").contains("Level 2"));
}
