//! An editor on a small project of its own.

use std::{
    fs,
    sync::Arc,
    time::{Duration, Instant},
};

use egui::{Key, Modifiers, Pos2, Rect, vec2};
use egui_kittest::{Harness, kittest::Queryable};
use tempfile::TempDir;
use throng_editor::Editor;
use throng_sim::Snapshot;

/// One person stands in the very middle of the room.
const PROJECT: &str = r#"Project(format: 1, name: "Room",
    parameters: [(name: "people", value: 1)],
    levels: [(name: "Floor", floors: [Rect((0, 0), (40, 20))])],
    zones: [(name: "Middle", shape: Circle((20, 10), 0.05)), (name: "Door", kind: "exit", shape: Rect((21, 9), (23, 11)))],
    arrivals: [(name: "In", tree: "Idler", when: Count(people: Expr("people")), from: {"Middle": 1})])"#;

pub const TREE: &str = r#"Tree(
    format: 1,
    name: "Idler",
    root: Sequence(id: 1, children: [
        WaitUntil(id: 2, condition: Expr("time < 0")),
        // The end.
        Leave(id: 3),
    ]),
)
"#;

pub struct Desk {
    pub harness: Harness<'static, Option<Editor>>,
    folder: TempDir,
}

impl Desk {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        fs::create_dir(folder.path().join("trees")).unwrap();
        fs::write(folder.path().join("project.ron"), PROJECT).unwrap();
        fs::write(folder.path().join("trees/idler.ron"), TREE).unwrap();
        let path = folder.path().to_owned();
        let show = move |ui: &mut egui::Ui, editor: &mut Option<Editor>| {
            editor.get_or_insert_with(|| Editor::new(&path, ui.ctx())).show(ui);
        };
        let harness = Harness::builder()
            .with_size(vec2(1600.0, 960.0))
            .with_step_dt(0.05)
            .build_ui_state(show, None);
        let mut desk = Self { harness, folder };
        desk.see("Do in order");
        desk
    }

    pub fn snapshot(&self) -> Arc<Snapshot> {
        self.harness.state().as_ref().unwrap().snapshot().unwrap()
    }

    /// Shows frames until the simulation's thread has brought something about.
    #[track_caller]
    pub fn wait(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !is_so(self) {
            assert!(start.elapsed() < Duration::from_secs(30), "waited in vain for: {what}");
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
        self.harness.run_steps(3);
    }

    pub fn shows(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    pub fn see(&mut self, words: &str) {
        self.wait(words, |desk| desk.shows(words));
    }

    /// Where the last thing that shows these words lies on the screen.
    #[track_caller]
    pub fn rect(&self, words: &str) -> Rect {
        let exact = self.harness.query_all_by_label(words).next_back();
        exact.or(self.harness.query_all_by_label_contains(words).next_back()).expect(words).rect()
    }

    #[track_caller]
    pub fn click(&mut self, words: &str) {
        self.click_at(self.rect(words).center());
    }

    pub fn click_at(&mut self, at: Pos2) {
        self.drag(at, at);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        let button = |pos, pressed| egui::Event::PointerButton {
            pos,
            pressed,
            button: egui::PointerButton::Primary,
            modifiers: Modifiers::NONE,
        };
        self.harness.hover_at(from);
        self.harness.event(button(from, true));
        [from.lerp(to, 0.5), to].into_iter().for_each(|at| self.harness.hover_at(at));
        self.harness.event(button(to, false));
        // Long enough for the next click not to be a double one.
        self.harness.run_steps(14);
    }

    pub fn type_text(&mut self, text: &str) {
        self.harness.event(egui::Event::Text(text.to_owned()));
        self.harness.run_steps(3);
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(3);
    }

    /// Chooses a node in the open palette.
    pub fn choose(&mut self, search: &str) {
        self.type_text(search);
        self.press(Modifiers::NONE, Key::Enter);
    }

    pub fn file(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join("trees").join(name)).unwrap()
    }

    pub fn write(&self, text: &str) {
        fs::write(self.folder.path().join("trees/idler.ron"), text).unwrap();
    }

    /// Saves, and gives the tree's file.
    pub fn save(&mut self) -> String {
        self.press(Modifiers::COMMAND, Key::S);
        self.file("idler.ron")
    }

    #[track_caller]
    pub fn see_somebody_leave(&mut self) {
        self.wait("somebody to leave", |desk| {
            desk.snapshot().summary.as_ref().unwrap().finished == 1
        });
    }
}
