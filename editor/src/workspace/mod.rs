//! One open project: its crowd, its unsaved work and its panels.

mod action;
mod bars;
mod carry_out;
mod debugging;
mod dock;
mod guest;
mod guide;
mod node_type;
mod notices;
mod prompt;
mod timeline;
mod trials;
mod view;

use std::{
    cell::RefCell,
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

pub(crate) use action::Action;
use debugging::Debugging;
pub(crate) use debugging::Probe;
use dock::{Dock, Panels};
pub(crate) use dock::{Layout, Mode, Panel};
use egui::{CentralPanel, Context, Ui};
use egui_file_dialog::FileDialog;
use guest::Guest;
use guide::Guide;
pub(crate) use prompt::{Naming, Prompt};
use throng_runtime::{Port, Problem};
use throng_sim::{Live, Pace, Project, Snapshot};
use trials::Trials;
pub(crate) use trials::{Trial, Verdict};
use view::State;
pub(crate) use view::{Intent, View};

use crate::{
    Headset, Home, Opening,
    home::Preferences,
    plan::{Overlay, Tool},
    selection::Selection,
    work::{Orphan, Recovery, Work},
};

pub(crate) struct Workspace {
    /// It goes first, so that it ends before the crowd does.
    guest: Option<Guest>,
    pub headset: Option<Headset>,
    live: Live,
    work: Work,
    recovery: Recovery,
    /// What a crash left of earlier work on this project.
    orphans: Vec<Orphan>,
    state: State,
    dock: Dock,
    panels: Panels,
    prompt: Option<Prompt>,
    guide: Option<Guide>,
    pictures: FileDialog,
    recordings: FileDialog,
    trials: Trials,
    /// Why the last thing asked for could not be done, or what came of it.
    message: Option<Problem>,
    seen: Seen,
    leaving: Option<Leaving>,
    /// How many more frames until a save that was asked for.
    saves_in: Option<u8>,
}

/// What has been taken account of.
#[derive(Default)]
struct Seen {
    files: Option<Arc<Project>>,
    /// The revision of the work that the simulation has been sent.
    sent: u64,
    /// The open tree's keys, and the tree, the revision and the update that they are of.
    memory: (Vec<Port>, (String, u64, u64)),
    /// The open tree and the selection.
    subject: (String, Selection),
    /// Whether the watched person's tree has been opened.
    watched: bool,
    /// The number of the session's last notice.
    notice: Option<u64>,
    breaks: u64,
}

#[derive(Clone)]
pub(crate) enum Leaving {
    ToStart,
    ToImport,
    ToRecording(PathBuf),
    ToGuide,
    Quit,
}

impl Workspace {
    pub fn open(
        folder: &Path,
        opening: Opening,
        home: &Home,
        preferences: &Preferences,
        context: &Context,
    ) -> Result<Self, Problem> {
        let mut loaded = Project::open(folder);
        let mut work = Work::new(loaded.value.ok_or_else(|| loaded.problems.remove(0))?);
        let Opening { mut options, recording, at, agent, .. } = opening;
        options.debug = true;
        work.choose_variant(options.variant.clone());
        let is_blank = work.files().has_scene()
            && work.setup().scene.levels.iter().all(|level| level.floors.is_empty());
        let (mode, tool) =
            if is_blank { (Mode::Scene, Tool::Floor) } else { (Mode::Behaviour, Tool::Select) };
        let state = State {
            trail: Vec::new(),
            selection: Selection::Nothing,
            subject: 0,
            watched: None,
            is_playing: recording.is_none() && at.is_none(),
            speed: 2.0,
            mode,
            tool,
            overlays: [Overlay::Queues].into(),
            folded: HashMap::new(),
            debugging: Debugging::default(),
            has_headset: false,
        };
        let context = context.clone();
        let pace = if state.is_playing { Pace::Times(state.speed) } else { Pace::Paused };
        let mut workspace = Self {
            live: Live::open(folder.to_owned(), options, pace, move || context.request_repaint()),
            recovery: Recovery::new(&home.recovery()),
            orphans: Orphan::all(&home.recovery())
                .into_iter()
                .filter(|orphan| orphan.project() == folder)
                .collect(),
            dock: Dock::new(&preferences.layouts, work.files().has_scene()),
            pictures: crate::controls::file_dialog("Choose a picture of the plan")
                .add_file_filter_extensions(
                    "Pictures",
                    vec!["png", "jpg", "jpeg", "PNG", "JPG", "JPEG"],
                )
                .default_file_filter("Pictures"),
            seen: Seen { sent: work.revision(), ..Seen::default() },
            panels: Panels::default(),
            prompt: None,
            guide: None,
            message: None,
            leaving: None,
            saves_in: None,
            guest: None,
            headset: None,
            recordings: crate::controls::file_dialog(""),
            trials: Trials::default(),
            work,
            state,
        };
        recording.into_iter().for_each(|recording| workspace.live.replay(recording));
        workspace.visit(at, agent);
        Ok(workspace)
    }

    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        self.live.snapshot()
    }

    pub fn title(&self) -> String {
        format!(
            "{}{} – Throng",
            if self.work.unsaved().next().is_some() { "• " } else { "" },
            self.work.name()
        )
    }

    pub fn unsaved(&self) -> Vec<String> {
        self.work.unsaved().map(ToString::to_string).collect()
    }

    /// Says whether everything was saved.
    pub fn save(&mut self) -> bool {
        self.message = self.work.save().err();
        self.message.is_none()
    }

    pub fn tell(&mut self, problem: Problem) {
        self.message = Some(problem);
    }

    pub fn begin_guide(&mut self) {
        self.guide = Some(Guide::default());
    }

    /// Ends it on purpose, with nothing to recover.
    pub fn close(mut self) {
        self.recovery.discard();
    }

    /// Shows one frame, and says whether the designer wants to leave.
    pub fn show(&mut self, ui: &mut Ui, preferences: &mut Preferences) -> Option<Leaving> {
        let Some(snapshot) = self.live.snapshot() else {
            let words = if self.live.is_alive() {
                "Opening the project…"
            } else {
                "The project stopped on a fault in Throng."
            };
            CentralPanel::default_margins()
                .show(ui, |ui| ui.centered_and_justified(|ui| ui.weak(words)));
            return None;
        };
        self.follow(&snapshot, ui.ctx());
        let view = View {
            snapshot: &snapshot,
            work: &self.work,
            state: &self.state,
            memory: &self.seen.memory.0,
            trials: self.trials.all(),
            intents: RefCell::default(),
        };
        if self.prompt.is_none() && ui.memory(|memory| memory.top_modal_layer().is_none()) {
            action::keys(ui, &view);
        }
        bars::top(ui, &view);
        bars::status(ui, &view);
        view.has_scene().then(|| timeline::show(ui, &view));
        notices::divergence(ui, &view);
        notices::conflict(ui, &view);
        self.guide.take_if(|guide| !guide.show(ui, &view));
        self.panels.study.follow(&view);
        self.dock.show(ui, &view, &mut self.panels);
        self.prompt.take_if(|prompt| !prompt.show(ui, &view));
        notices::message(ui, &view, self.message.as_ref());
        self.orphans.first().into_iter().for_each(|orphan| notices::offer(ui, &view, orphan));
        self.pictures.update(ui.ctx());
        if let Some(file) = self.pictures.take_picked() {
            view.ask(
                self.panels
                    .plan
                    .add_picture(&file, &view)
                    .unwrap_or_else(|problem| Intent::Tell(Some(problem))),
            );
            view.ask(Intent::Do(Action::Tool(Tool::Measure)));
        }
        for intent in view.intents.into_inner() {
            self.carry_out(intent, &snapshot, ui.ctx());
            ui.ctx().request_repaint();
        }
        self.pick_recording(ui.ctx());
        if let Some(frames) = self.saves_in {
            self.saves_in = frames.checked_sub(1);
            (frames == 0).then(|| self.save());
            ui.ctx().request_repaint();
        }
        self.hand_on(ui.ctx());
        self.tend(ui.ctx());
        self.work.files().has_scene().then(|| self.dock.remember(&mut preferences.layouts));
        self.leaving.take()
    }

    /// Keeps the work and the selections in step with the disk and the crowd.
    fn follow(&mut self, snapshot: &Snapshot, context: &Context) {
        if let Some(files) = snapshot
            .project
            .as_ref()
            .filter(|files| self.seen.files.as_ref().is_none_or(|seen| !Arc::ptr_eq(seen, files)))
        {
            self.work.follow(files);
            self.seen.files = Some(files.clone());
        }
        self.heed_breakpoints(snapshot);
        let (work, state) = (&self.work, &mut self.state);
        state.trail.retain(|name| work.tree(name).is_some());
        if state.trail.is_empty() {
            let used = snapshot
                .arrivals
                .iter()
                .map(|(_, tree)| tree)
                .filter(|name| work.tree(name).is_some());
            let own = work.trees().map(|tree| &tree.name).filter(|name| work.owns(name));
            let uncalled = own.clone().filter(|name| !work.trees_call(name));
            state.trail.extend(
                used.chain(uncalled)
                    .chain(own)
                    .chain(work.trees().map(|tree| &tree.name))
                    .next()
                    .cloned(),
            );
        }
        let watched = snapshot.biography.as_ref().filter(|it| {
            !self.seen.watched
                && Some(it.id()) == state.watched
                && snapshot.timeline.seeking.is_none()
        });
        if let Some((biography, tree)) = watched.and_then(|it| Some((it, it.tree()?))) {
            self.seen.watched = true;
            if !biography.path().iter().any(|node| node.tree == state.open())
                && work.tree(tree).is_some()
                && state.trail[0] != tree
            {
                state.trail = vec![tree.to_owned()];
                state.selection = Some(std::mem::take(&mut state.selection))
                    .filter(|it| it.nodes().is_empty())
                    .unwrap_or_default();
            }
        }
        let of = (state.open().to_owned(), work.revision(), snapshot.updates);
        if let Some(tree) = work.tree(state.open()).filter(|_| of != self.seen.memory.1) {
            self.seen.memory = (snapshot.registry().memory_of(tree, work.trees()), of);
            let is_gone = match &mut state.selection {
                Selection::Nodes(ids) => {
                    let all: std::collections::HashSet<_> =
                        tree.nodes().map(|node| node.id).collect();
                    ids.retain(|id| all.contains(id));
                    ids.is_empty()
                }
                Selection::Part(item) => item.path(work.setup()).is_none(),
                Selection::Variant(name) => !work.variants().contains(name),
                Selection::Test(file) => !work.tests().contains_key(file.as_str()),
                _ => false,
            };
            state.selection =
                if is_gone { Selection::Nothing } else { std::mem::take(&mut state.selection) };
        }
        if (state.open(), &state.selection) != (&self.seen.subject.0, &self.seen.subject.1) {
            (self.seen.subject, state.subject) =
                ((state.open().to_owned(), state.selection.clone()), state.subject + 1);
        }
        if context.input(|input| input.pointer.any_pressed()) {
            self.work.end_gesture();
            self.message.take_if(|message| !message.is_error());
        }
        if let Some((number, notice)) =
            snapshot.notice.as_ref().filter(|(number, _)| Some(*number) != self.seen.notice)
        {
            (self.seen.notice, self.message) = (Some(*number), Some(notice.clone()));
        }
        if !self.live.is_alive() {
            self.tell(
                Problem::error("the simulation has stopped on a fault in Throng")
                    .with_mend("save, and open the project again"),
            );
        }
    }

    /// Passes the work on to the simulation and to the recovery file.
    fn hand_on(&mut self, context: &Context) {
        if std::mem::replace(&mut self.seen.sent, self.work.revision()) != self.work.revision() {
            self.live.draft(self.work.draft());
        }
        match self.recovery.keep_up(&self.work) {
            Ok(wait) => wait.into_iter().for_each(|wait| context.request_repaint_after(wait)),
            Err(problem) => {
                self.tell(problem.about("unsaved work would not outlive a crash").softened())
            }
        }
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        if std::thread::panicking() {
            // There is nobody left to tell of a failure.
            self.recovery.write(&self.work).ok();
        }
    }
}
