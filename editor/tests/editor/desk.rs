//! An editor with a home of its own, and ways to work it.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

use egui::{
    Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Rect, accesskit::Role, vec2,
};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};
use tempfile::TempDir;
use throng_editor::{Editor, Example, Home};
use throng_sim::{Snapshot, Summary};

/// One person stands in the very middle of the room.
pub const PROJECT: &str = r#"Project(
    format: 1,
    name: "Room",
    parameters: [(name: "people", value: 1)],
    levels: [(name: "Floor", floors: [Rect((0, 0), (40, 20))])],
    zones: [
        (name: "Middle", shape: Circle((20, 10), 0.05)),
        (name: "Door", kind: "exit", shape: Rect((21, 9), (23, 11))),
    ],
    objects: [(name: "Validator", kind: "validator", at: (12, 10), service: 2)],
    arrivals: [(name: "In", tree: "Idler", when: Count(people: Expr("people")), from: {"Middle": 1}, to: {"Door": 1})],
)
"#;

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
    pub home: Arc<TempDir>,
    /// The open project.
    pub folder: PathBuf,
}

fn starter() -> Example {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/starter");
    Example::new(
        "starter",
        ["project.ron", "trees/traveller.ron"]
            .map(|name| (name.into(), fs::read_to_string(source.join(name)).unwrap()))
            .into(),
    )
}

impl Desk {
    pub fn new() -> Self {
        Self::with(PROJECT, TREE)
    }

    pub fn with(project: &str, tree: &str) -> Self {
        let home = TempDir::new().unwrap();
        fs::create_dir_all(home.path().join("room/trees")).unwrap();
        fs::write(home.path().join("room/project.ron"), project).unwrap();
        fs::write(home.path().join("room/trees/idler.ron"), tree).unwrap();
        let mut desk = Self::at_start(Arc::new(home));
        desk.harness.state_mut().as_mut().unwrap().open(&desk.folder);
        desk.see("Tree canvas");
        desk
    }

    pub fn at_start(home: Arc<TempDir>) -> Self {
        let folders = Home::new(home.path().into(), home.path().join("state"));
        let show = move |ui: &mut egui::Ui, editor: &mut Option<Editor>| {
            editor
                .get_or_insert_with(|| Editor::new(folders.clone(), vec![starter()], ui.ctx()))
                .show(ui);
        };
        let harness = Harness::builder()
            .with_size(vec2(1600.0, 960.0))
            .with_step_dt(0.05)
            .build_ui_state(show, None);
        let mut desk = Self { harness, folder: home.path().join("room"), home };
        desk.see("New project");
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
            assert!(
                start.elapsed() < Duration::from_secs(60),
                "waited in vain for: {what}\n{:?}",
                self.labels()
            );
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
        self.harness.run_steps(3);
    }

    #[track_caller]
    pub fn wait_for_totals(&mut self, what: &str, is_so: impl Fn(&Summary) -> bool) {
        self.wait(what, |desk| desk.snapshot().summary.as_ref().is_some_and(&is_so));
    }

    #[track_caller]
    pub fn see_somebody_leave(&mut self) {
        self.wait_for_totals("somebody to leave", |totals| totals.finished > 0);
    }

    fn labels(&self) -> Vec<String> {
        self.harness
            .query_all_by(|_| true)
            .filter_map(|node| node.accesskit_node().label().or(node.value()))
            .collect()
    }

    pub fn shows(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    pub fn see(&mut self, words: &str) {
        self.wait(words, |desk| desk.shows(words));
    }

    /// Where a control with these words lies on the screen: the last that has just them, or else
    /// the first that begins with them.
    #[track_caller]
    pub fn rect(&self, words: &str) -> Rect {
        let controls = || {
            self.harness
                .query_all_by_label_contains(words)
                .filter(|node| node.accesskit_node().role() != Role::Label)
        };
        let exact =
            controls().rfind(|node| node.accesskit_node().label().as_deref() == Some(words));
        let begun = || {
            controls().find(|node| {
                node.accesskit_node().label().is_some_and(|label| label.starts_with(words))
            })
        };
        let text = || self.harness.query_all_by_label_contains(words).next();
        exact
            .or_else(begun)
            .or_else(text)
            .unwrap_or_else(|| panic!("no {words} in {:?}", self.labels()))
            .rect()
    }

    /// Where the card of a node lies on the canvas.
    #[track_caller]
    pub fn card(&self, words: &str) -> Rect {
        let mut cards = self.harness.query_all_by_label_contains(words).map(|node| node.rect());
        let canvas = self.rect("Tree canvas");
        cards
            .find(|rect| canvas.contains(rect.center()))
            .unwrap_or_else(|| panic!("no card {words} in {:?}", self.labels()))
    }

    #[track_caller]
    pub fn ring(&self, words: &str) -> Pos2 {
        self.card(words).right_center() + vec2(8.0, 0.0)
    }

    /// A point of the plan, as shares of its width and height.
    pub fn on_plan(&self, x: f32, y: f32) -> Pos2 {
        self.rect("Plan").lerp_inside([x, y])
    }

    #[track_caller]
    pub fn click(&mut self, words: &str) {
        self.click_at(self.rect(words).center());
    }

    #[track_caller]
    pub fn select(&mut self, words: &str) {
        self.click_at(self.card(words).center());
    }

    pub fn click_at(&mut self, at: Pos2) {
        self.drag(at, at);
    }

    pub fn double_click(&mut self, at: Pos2) {
        self.harness.hover_at(at);
        [true, false, true, false]
            .into_iter()
            .for_each(|pressed| self.button(at, pressed, Modifiers::NONE));
        self.harness.run_steps(14);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.drag_with(Modifiers::NONE, from, to);
    }

    pub fn drag_with(&mut self, modifiers: Modifiers, from: Pos2, to: Pos2) {
        self.harness.event(Event::ModifiersChanged(modifiers));
        self.harness.hover_at(from);
        self.button(from, true, modifiers);
        [from.lerp(to, 0.5), to].into_iter().for_each(|at| self.harness.hover_at(at));
        self.button(to, false, modifiers);
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        // Long enough for the next click not to be a double one.
        self.harness.run_steps(14);
    }

    fn button(&self, pos: Pos2, pressed: bool, modifiers: Modifiers) {
        self.harness.event(Event::PointerButton {
            pos,
            pressed,
            button: PointerButton::Primary,
            modifiers,
        });
    }

    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.run_steps(3);
    }

    pub fn type_text(&mut self, text: &str) {
        self.send(Event::Text(text.to_owned()));
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(4);
    }

    /// Types into whatever has the keyboard, and presses Enter.
    pub fn enter(&mut self, text: &str) {
        self.type_text(text);
        self.press(Modifiers::NONE, Key::Enter);
    }

    /// Replaces what a field holds.
    #[track_caller]
    pub fn fill(&mut self, field: &str, text: &str) {
        self.click(field);
        self.press(Modifiers::COMMAND, Key::A);
        self.enter(text);
    }

    /// By way of the command palette.
    pub fn command(&mut self, words: &str) {
        self.press(Modifiers::COMMAND, Key::K);
        self.enter(words);
    }

    pub fn undo(&mut self) {
        self.press(Modifiers::COMMAND, Key::Z);
    }

    pub fn copy(&mut self) -> String {
        self.harness.event(Event::Copy);
        self.harness.step();
        let commands = &self.harness.output().platform_output.commands;
        commands
            .iter()
            .find_map(|command| {
                if let OutputCommand::CopyText(text) = command { Some(text.clone()) } else { None }
            })
            .unwrap()
    }

    #[track_caller]
    pub fn file(&self, name: &str) -> String {
        fs::read_to_string(self.folder.join(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.join(name), text).unwrap();
    }

    /// Saves, and gives a file.
    #[track_caller]
    pub fn saved(&mut self, name: &str) -> String {
        self.press(Modifiers::COMMAND, Key::S);
        self.file(name)
    }

    pub fn saved_tree(&mut self) -> String {
        self.saved("trees/idler.ron")
    }

    pub fn saved_scene(&mut self) -> String {
        self.saved("project.ron")
    }
}

#[track_caller]
pub fn has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in\n{text}");
}
