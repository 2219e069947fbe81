//! The editor's state, its panels, and what comes of what they ask for.

use std::{cell::RefCell, path::Path};

use egui::{
    CentralPanel, Context, Frame, Key, Margin, Modifiers, Panel, ScrollArea, Ui, UiBuilder,
    ViewportCommand,
};
use throng_runtime::{NodeId, Problem, Tree};
use throng_sim::{AgentId, Change, Command, Live, Options, Pace, Snapshot};
use throng_widgets::theme;

use crate::{
    canvas::Canvas,
    drafts::Drafts,
    edit::Edit,
    inspector,
    intent::{Intent, View},
    notices,
    plan::PlanView,
    sidebar, toolbar,
};

const SIDEBAR: f32 = 220.0;
const INSPECTOR: f32 = 300.0;

/// The editor of one project, to be shown in any egui context.
pub struct Editor {
    live: Live,
    drafts: Drafts,
    /// The trees that were opened, the one on the canvas last.
    trail: Vec<String>,
    selected: Option<NodeId>,
    watched: Option<AgentId>,
    /// Whether to open the watched person's tree once it is known.
    opens_watched: bool,
    is_playing: bool,
    speed: f64,
    /// Why the last thing asked for could not be done.
    message: Option<Problem>,
    closing: Closing,
    title: String,
    plan: PlanView,
    canvas: Canvas,
}

#[derive(PartialEq)]
enum Closing {
    No,
    Asking,
    Yes,
}

impl Editor {
    /// Opens a project's folder, and sets its crowd going.
    pub fn new(folder: &Path, context: &Context) -> Self {
        theme::apply(context);
        let (context, speed) = (context.clone(), 2.0);
        Self {
            live: Live::open(
                folder.to_owned(),
                Options::default(),
                Pace::Times(speed),
                move || context.request_repaint(),
            ),
            drafts: Drafts::default(),
            trail: Vec::new(),
            selected: None,
            watched: None,
            opens_watched: false,
            is_playing: true,
            speed,
            message: None,
            closing: Closing::No,
            title: String::new(),
            plan: PlanView::default(),
            canvas: Canvas::default(),
        }
    }

    /// What it shows, once the folder has been read.
    pub fn snapshot(&self) -> Option<std::sync::Arc<Snapshot>> {
        self.live.snapshot()
    }

    /// Shows one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let Some(snapshot) = self.live.snapshot() else {
            CentralPanel::default_margins()
                .show(ui, |ui| ui.centered_and_justified(|ui| ui.weak("Opening the project…")));
            return;
        };
        self.follow(&snapshot, ui.ctx());
        let view = View {
            snapshot: &snapshot,
            drafts: &self.drafts,
            open: self.trail.last().map_or("", String::as_str),
            selected: self.selected,
            watched: self.watched,
            is_playing: self.is_playing,
            speed: self.speed,
            intents: RefCell::default(),
        };
        keys(ui, &view);
        let padded = Frame::NONE.fill(theme::PANEL).inner_margin(Margin::symmetric(10, 7));
        let bare = Frame::NONE.fill(theme::CANVAS);
        let side = |ui: &mut Ui, panel: Panel, width: f32, content: fn(&mut Ui, &View)| {
            let panel = panel.frame(padded).default_size(width).size_range(160.0..=600.0);
            panel.show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| content(ui, &view))
            });
        };
        Panel::top("toolbar").frame(padded).show(ui, |ui| toolbar::show(ui, &view));
        notices::banners(ui, &view, self.message.as_ref());
        notices::problems(ui, &view);
        // With an id of its own, a field keeps the keyboard when a notice comes or goes.
        let ui = &mut ui.new_child(
            UiBuilder::new()
                .id(ui.id().with("workspace"))
                .max_rect(ui.available_rect_before_wrap()),
        );
        let height = ui.available_height();
        let crowd =
            Panel::top("crowd").frame(Frame::NONE).resizable(true).default_size(0.42 * height);
        crowd.size_range(120.0..=(height - 120.0).max(120.0)).show(ui, |ui| {
            side(ui, Panel::left("parameters"), SIDEBAR, sidebar::parameters);
            side(ui, Panel::right("person"), INSPECTOR, sidebar::person);
            CentralPanel::no_frame().frame(bare).show(ui, |ui| self.plan.show(ui, &view));
        });
        side(ui, Panel::left("trees"), SIDEBAR, sidebar::trees);
        side(ui, Panel::right("inspector"), INSPECTOR, inspector::show);
        CentralPanel::no_frame()
            .frame(bare)
            .show(ui, |ui| self.canvas.show(ui, &view, self.trail.len() > 1));
        if self.closing == Closing::Asking {
            notices::ask_to_save(ui, &view);
        }

        let intents = view.intents.into_inner();
        if !intents.is_empty() {
            ui.ctx().request_repaint();
        }
        intents.into_iter().for_each(|intent| self.carry_out(intent, &snapshot, ui.ctx()));
        self.drafts.take_changes().into_iter().for_each(|(name, tree)| self.live.draft(name, tree));
    }

    /// Keeps the selections, the title and the closing of the window in step with the world.
    fn follow(&mut self, snapshot: &Snapshot, context: &Context) {
        snapshot.project.iter().for_each(|files| self.drafts.follow(files));
        self.trail.retain(|name| self.drafts.tree(name).is_some());
        if self.trail.is_empty() {
            let used = snapshot.arrivals.iter().map(|(_, tree)| tree.as_str());
            let first =
                used.chain(self.drafts.names()).find(|name| self.drafts.tree(name).is_some());
            self.trail.extend(first.map(str::to_owned));
        }
        if let Some(insight) =
            snapshot.insight.as_ref().filter(|it| self.opens_watched && Some(it.id) == self.watched)
        {
            self.opens_watched = false;
            if !insight.path.iter().any(|(tree, _)| Some(tree) == self.trail.last()) {
                self.open(insight.tree.clone(), None);
            }
        }
        self.selected =
            self.selected.filter(|id| self.tree().is_some_and(|tree| tree.node(*id).is_some()));
        if context.input(|input| input.pointer.any_pressed()) {
            self.drafts.end_gesture();
        }
        if !self.live.is_alive() {
            let problem = Problem::error("the simulation has stopped on a fault in Throng");
            self.message = Some(problem.with_mend("save your trees, and open the project again"));
        }

        let has_unsaved = self.drafts.unsaved().next().is_some();
        let name = snapshot.project.as_ref().map(|project| project.name()).unwrap_or_default();
        let title = format!("{}{name} – Throng", if has_unsaved { "• " } else { "" });
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        if has_unsaved
            && self.closing != Closing::Yes
            && context.input(|input| input.viewport().close_requested())
        {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.closing = Closing::Asking;
        }
    }

    fn tree(&self) -> Option<&Tree> {
        self.drafts.tree(self.trail.last()?)
    }

    fn open(&mut self, name: String, node: Option<NodeId>) {
        if self.trail.last() != Some(&name) && self.drafts.tree(&name).is_some() {
            self.trail.retain(|known| *known != name);
            self.trail.push(name);
        }
        self.selected = node;
    }

    fn carry_out(&mut self, intent: Intent, snapshot: &Snapshot, context: &Context) {
        match intent {
            Intent::Edit(edit) => self.edit(edit, snapshot),
            Intent::Select(node) => self.selected = node,
            Intent::Open(name, node) => self.open(name, node),
            Intent::Back => (_, self.selected) = (self.trail.pop(), None),
            Intent::NewTree(name) => {
                let mut tree = Tree::new(&name);
                let root = tree.add("Sequence");
                tree.make_root(root);
                self.drafts.put(tree, None);
                self.open(name, Some(root));
            }
            Intent::Watch(id) => self.watch(id),
            Intent::SetParameter(name, value) => {
                self.live.apply(Command::Change(vec![Change::set(&name, value)]))
            }
            Intent::Play(is_playing) => self.set_pace(is_playing, self.speed),
            Intent::Speed(speed) => self.set_pace(true, speed),
            Intent::Step => {
                self.set_pace(false, self.speed);
                self.live.step();
            }
            Intent::Restart => {
                self.live.restart();
                self.watch(None);
            }
            Intent::Save => self.message = self.drafts.save().err(),
            Intent::Undo | Intent::Redo => {
                let changed = if matches!(intent, Intent::Undo) {
                    self.drafts.undo()
                } else {
                    self.drafts.redo()
                };
                changed
                    .filter(|name| Some(name) != self.trail.last())
                    .into_iter()
                    .for_each(|name| self.open(name, None));
            }
            Intent::Resolve { tree, keep_draft } => {
                self.drafts.resolve(&tree, keep_draft);
                self.message = None;
            }
            Intent::DismissMessage => self.message = None,
            Intent::Close { save } => {
                self.message = if save { self.drafts.save().err() } else { None };
                self.closing = if self.message.is_none() { Closing::Yes } else { Closing::No };
                if self.closing == Closing::Yes {
                    context.send_viewport_cmd(ViewportCommand::Close);
                }
            }
            Intent::StayOpen => self.closing = Closing::No,
        }
    }

    fn edit(&mut self, edit: Edit, snapshot: &Snapshot) {
        let Some(mut tree) = self.tree().cloned() else { return };
        let gesture = edit.gesture();
        match edit.apply(&mut tree, snapshot.catalogue()) {
            Ok(added) => {
                self.drafts.put(tree, gesture);
                (self.selected, self.message) = (added.or(self.selected), None);
            }
            Err(refusal) => self.message = Some(Problem::warning(refusal.to_string())),
        }
    }

    fn watch(&mut self, id: Option<AgentId>) {
        (self.watched, self.opens_watched) = (id, id.is_some());
        self.live.watch(id);
    }

    fn set_pace(&mut self, is_playing: bool, speed: f64) {
        (self.is_playing, self.speed) = (is_playing, speed);
        self.live.set_pace(if is_playing { Pace::Times(speed) } else { Pace::Paused });
    }
}

impl eframe::App for Editor {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

fn keys(ui: &Ui, view: &View) {
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
    if pressed(Modifiers::COMMAND, Key::S) {
        view.ask(Intent::Save);
    }
    if is_typing {
        return;
    }
    if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y)
    {
        view.ask(Intent::Redo);
    }
    if pressed(Modifiers::COMMAND, Key::Z) {
        view.ask(Intent::Undo);
    }
    if pressed(Modifiers::NONE, Key::Space) {
        view.ask(Intent::Play(!view.is_playing));
    }
    if let Some(node) = view.selected.filter(|_| {
        pressed(Modifiers::NONE, Key::Delete) || pressed(Modifiers::NONE, Key::Backspace)
    }) {
        view.edit(Edit::Delete(node));
    }
}
