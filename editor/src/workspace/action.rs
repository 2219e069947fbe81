//! The commands: one list for the menus, the shortcuts and the command palette.

use egui::{Button, Event, Key, KeyboardShortcut, Modifiers, Response, RichText, Ui};
use egui_phosphor::regular as icons;
use throng_widgets::theme;

use super::{Intent, Mode, Panel, View};
use crate::{
    controls::{self, Named},
    edits::{NodeEdit, Spot},
    plan::{Overlay, Tool},
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Action {
    StartScreen,
    Import,
    Save,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    SelectAll,
    Find,
    NewTree,
    NewNodeType,
    AddNode,
    Wrap,
    Retype,
    Extract,
    Disable,
    Earlier,
    Later,
    Unwire,
    Fold,
    Tidy,
    Tool(Tool),
    AddLevel,
    AddPicture,
    Turn,
    NewVariant,
    Play,
    Step,
    Restart,
    Log,
    StepBack,
    ToEnd,
    UpToDate,
    SaveRecording,
    OpenRecording,
    WhyNot,
    Break,
    /// Whether to success.
    Force(bool),
    Follow,
    Counts,
    RunTests,
    NewTest,
    Headset,
    Mode(Mode),
    Show(Panel),
    Overlay(Overlay),
    Fit,
    Theme,
    ResetLayout,
    Commands,
    Guide,
}

impl Action {
    /// Each menu's groups of commands.
    pub fn menus() -> [(&'static str, Vec<Vec<Self>>); 8] {
        use Action::*;
        [
            ("File", vec![vec![StartScreen, Import, Save], vec![Quit]]),
            (
                "Edit",
                vec![
                    vec![Undo, Redo],
                    vec![Cut, Copy, Paste, Duplicate, Delete],
                    vec![SelectAll, Find],
                ],
            ),
            (
                "Tree",
                vec![
                    vec![NewTree, AddNode, NewNodeType],
                    vec![Wrap, Retype, Extract, Disable],
                    vec![Earlier, Later, Unwire],
                    vec![Fold, Tidy],
                ],
            ),
            (
                "Draw",
                vec![
                    crate::plan::Tool::ALL.map(Tool).into(),
                    vec![AddLevel, AddPicture, Turn],
                    vec![NewVariant],
                ],
            ),
            (
                "Run",
                vec![
                    vec![Play, Step, StepBack, ToEnd, Restart],
                    vec![UpToDate],
                    vec![Log, SaveRecording, OpenRecording],
                ],
            ),
            (
                "Debug",
                vec![
                    vec![WhyNot, Follow, Counts],
                    vec![Break, Force(true), Force(false)],
                    vec![RunTests, NewTest],
                ],
            ),
            (
                "View",
                vec![
                    vec![
                        Mode(super::Mode::Behaviour),
                        Mode(super::Mode::Scene),
                        Mode(super::Mode::Study),
                        Headset,
                    ],
                    vec![Show(Panel::Problems), Show(Panel::Charts), Show(Panel::Parameters)],
                    crate::plan::Overlay::ALL.map(Overlay).into(),
                    vec![Fit, Theme, ResetLayout],
                ],
            ),
            ("Help", vec![vec![Commands, Guide]]),
        ]
    }

    pub fn describe(self, view: &View) -> (&'static str, &'static str) {
        let is_disabled = || {
            view.state
                .selection
                .nodes()
                .first()
                .and_then(|id| view.tree()?.node(*id))
                .is_some_and(|node| node.disabled)
        };
        match self {
            Self::StartScreen => ("New or open…", icons::FOLDER_OPEN),
            Self::Import => ("Import a plan…", icons::BLUEPRINT),
            Self::Save => ("Save", icons::FLOPPY_DISK),
            Self::Quit => ("Quit", icons::SIGN_OUT),
            Self::Undo => ("Undo", icons::ARROW_U_UP_LEFT),
            Self::Redo => ("Redo", icons::ARROW_U_UP_RIGHT),
            Self::Cut => ("Cut", icons::SCISSORS),
            Self::Copy => ("Copy", icons::COPY),
            Self::Paste => ("Paste", icons::CLIPBOARD),
            Self::Duplicate => ("Duplicate", icons::COPY_SIMPLE),
            Self::Delete => ("Delete", icons::TRASH),
            Self::SelectAll => ("Select all nodes", icons::SELECTION_ALL),
            Self::Find => ("Search the project", icons::MAGNIFYING_GLASS),
            Self::NewTree => ("New tree…", icons::TREE_STRUCTURE),
            Self::NewNodeType => ("New node type…", icons::PUZZLE_PIECE),
            Self::AddNode => ("Add node…", icons::PLUS),
            Self::Wrap => ("Wrap in…", icons::BRACKETS_ROUND),
            Self::Retype => ("Change type…", icons::SWAP),
            Self::Extract => ("Extract subtree…", icons::CARDS),
            Self::Disable if is_disabled() => ("Enable", icons::EYE),
            Self::Disable => ("Disable", icons::EYE_SLASH),
            Self::Earlier => ("Run earlier", icons::ARROW_UP),
            Self::Later => ("Run later", icons::ARROW_DOWN),
            Self::Unwire => ("Unwire", icons::LINK_BREAK),
            Self::Fold => ("Fold or unfold", icons::ARROWS_IN_LINE_VERTICAL),
            Self::Tidy => ("Tidy the tree", icons::BROOM),
            Self::Tool(tool) => (tool.name(), tool.icon()),
            Self::AddLevel => ("Add a level", icons::STACK_PLUS),
            Self::AddPicture => ("Add a background picture…", icons::IMAGE),
            Self::Turn => ("Turn by a quarter", icons::ARROW_COUNTER_CLOCKWISE),
            Self::NewVariant => ("New variant…", icons::GIT_BRANCH),
            Self::Play if view.state.is_playing => ("Pause", icons::PAUSE),
            Self::Play => ("Play", icons::PLAY),
            Self::Step => ("Step", icons::CARET_LINE_RIGHT),
            Self::StepBack => ("Step back", icons::CARET_LINE_LEFT),
            Self::ToEnd => ("Go to the latest moment", icons::FAST_FORWARD),
            Self::UpToDate => ("Apply my edits from here", icons::GIT_FORK),
            Self::SaveRecording => ("Save the recording…", icons::FILM_STRIP),
            Self::OpenRecording => ("Open a recording…", icons::FILM_REEL),
            Self::Headset => ("Headset", icons::VIRTUAL_REALITY),
            Self::WhyNot => ("Why not?", icons::QUESTION),
            Self::Break => ("Breakpoint", icons::HAND_PALM),
            Self::Force(true) => ("Force success", icons::CHECK_CIRCLE),
            Self::Force(false) => ("Force failure", icons::X_CIRCLE),
            Self::Follow => ("Follow the person", icons::CROSSHAIR),
            Self::Counts => ("Counts on the nodes", icons::HASH),
            Self::RunTests => ("Run all tests", icons::FLASK),
            Self::NewTest if view.state.node().is_some() => ("New test of this node", icons::FLASK),
            Self::NewTest => ("New test", icons::PLUS),
            Self::Restart => ("Restart", icons::ARROWS_COUNTER_CLOCKWISE),
            Self::Log if view.snapshot.log.is_some() => ("Stop logging", icons::STOP_CIRCLE),
            Self::Log => ("Start logging to files", icons::RECORD),
            Self::Mode(Mode::Behaviour) => ("Behaviour", icons::TREE_STRUCTURE),
            Self::Mode(Mode::Scene) => ("Scene", icons::BLUEPRINT),
            Self::Mode(Mode::Study) => ("Study", icons::SCALES),
            Self::Show(panel) => (panel.name(), icons::SIDEBAR),
            Self::Overlay(overlay) => overlay.describe(),
            Self::Fit => ("Zoom to fit", icons::CORNERS_OUT),
            Self::Theme => ("Light or dark theme", icons::CIRCLE_HALF),
            Self::ResetLayout => ("Put the panels back", icons::LAYOUT),
            Self::Commands => ("Find a command…", icons::COMMAND),
            Self::Guide => ("Take the five-minute guide", icons::GRADUATION_CAP),
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        const COMMAND: Modifiers = Modifiers::COMMAND;
        let (modifiers, key) = match self {
            Self::StartScreen => (COMMAND, Key::O),
            Self::Save => (COMMAND, Key::S),
            Self::Quit => (COMMAND, Key::Q),
            Self::Undo => (COMMAND, Key::Z),
            Self::Redo => (COMMAND | Modifiers::SHIFT, Key::Z),
            Self::Cut => (COMMAND, Key::X),
            Self::Copy => (COMMAND, Key::C),
            Self::Paste => (COMMAND, Key::V),
            Self::Duplicate => (COMMAND, Key::D),
            Self::Delete => (Modifiers::NONE, Key::Delete),
            Self::SelectAll => (COMMAND, Key::A),
            Self::Find => (COMMAND, Key::F),
            Self::AddNode => (Modifiers::NONE, Key::A),
            Self::Wrap => (Modifiers::NONE, Key::W),
            Self::Retype => (Modifiers::NONE, Key::T),
            Self::Extract => (COMMAND, Key::G),
            Self::Disable => (Modifiers::NONE, Key::D),
            Self::Earlier => (COMMAND, Key::ArrowUp),
            Self::Later => (COMMAND, Key::ArrowDown),
            Self::Fold => (Modifiers::NONE, Key::H),
            Self::Turn => (Modifiers::NONE, Key::R),
            Self::Play => (Modifiers::NONE, Key::Space),
            Self::Step => (Modifiers::NONE, Key::Period),
            Self::StepBack => (Modifiers::NONE, Key::Comma),
            Self::ToEnd => (Modifiers::NONE, Key::End),
            Self::WhyNot => (Modifiers::NONE, Key::Y),
            Self::Break => (Modifiers::NONE, Key::B),
            Self::RunTests => (COMMAND, Key::T),
            Self::Mode(Mode::Behaviour) => (COMMAND, Key::Num1),
            Self::Mode(Mode::Scene) => (COMMAND, Key::Num2),
            Self::Mode(Mode::Study) => (COMMAND, Key::Num3),
            Self::Fit => (Modifiers::NONE, Key::F),
            Self::Commands => (COMMAND, Key::K),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    pub fn shortcut_text(self, ui: &Ui) -> String {
        self.shortcut().map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default()
    }

    /// Whether it has any use in a project of this sort.
    pub fn belongs(self, view: &View) -> bool {
        use Action::*;
        view.has_scene()
            || matches!(
                self,
                StartScreen
                    | Import
                    | Save
                    | Quit
                    | Undo
                    | Redo
                    | Cut
                    | Copy
                    | Paste
                    | Duplicate
                    | Delete
                    | SelectAll
                    | Find
                    | NewTree
                    | AddNode
                    | Wrap
                    | Retype
                    | Extract
                    | Disable
                    | Earlier
                    | Later
                    | Unwire
                    | Fold
                    | Tidy
                    | Show(Panel::Problems)
                    | Fit
                    | Theme
                    | ResetLayout
                    | Commands
                    | Guide
            )
    }

    pub fn is_possible(self, view: &View) -> bool {
        let (state, nodes) = (view.state, view.state.selection.nodes().len());
        let (shows_tree, has_part) =
            (state.mode == Mode::Behaviour, state.selection.item().is_some());
        match self {
            _ if !self.belongs(view) => false,
            Self::Save => view.work.unsaved().next().is_some(),
            Self::Undo => view.work.next_steps()[0].is_some(),
            Self::Redo => view.work.next_steps()[1].is_some(),
            Self::Duplicate | Self::Delete => nodes > 0 || has_part,
            Self::Cut
            | Self::Copy
            | Self::Wrap
            | Self::Extract
            | Self::Disable
            | Self::Unwire
            | Self::Fold => nodes > 0,
            Self::Retype
            | Self::Earlier
            | Self::Later
            | Self::WhyNot
            | Self::Break
            | Self::Force(_) => nodes == 1,
            Self::StepBack => view.snapshot.time() > view.snapshot.timeline.start,
            Self::ToEnd => view.snapshot.time() < view.snapshot.timeline.end,
            Self::UpToDate => view.snapshot.is_outdated,
            Self::Follow => state.watched.is_some(),
            Self::RunTests => !view.work.tests().is_empty(),
            Self::Paste | Self::SelectAll | Self::AddNode | Self::Tidy => shows_tree,
            Self::Turn => has_part || matches!(state.tool, Tool::Object | Tool::Lift),
            Self::Step | Self::Restart | Self::Log | Self::SaveRecording => {
                view.snapshot.summary.is_some()
            }
            _ => true,
        }
    }

    fn is_on(self, view: &View) -> bool {
        match self {
            Self::Tool(tool) => view.state.mode == Mode::Scene && view.state.tool == tool,
            Self::Mode(mode) => view.state.mode == mode,
            Self::Overlay(overlay) => view.state.overlays.contains(&overlay),
            Self::Log => view.snapshot.log.is_some(),
            Self::Headset => view.state.has_headset,
            Self::Follow => view.state.debugging.follows,
            Self::Counts => !view.state.debugging.hides_counts,
            Self::Break => view.state.node().is_some_and(|node| {
                view.state.debugging.breakpoints.iter().any(|it| it.node() == Some(&node))
            }),
            Self::Force(succeeds) => view.state.node().is_some_and(|node| {
                view.snapshot.forces.iter().any(|it| it.node == node && it.succeeds == succeeds)
            }),
            _ => false,
        }
    }

    pub fn menu_item(self, ui: &mut Ui, view: &View) {
        if !self.belongs(view) {
            return;
        }
        let (label, glyph) = self.describe(view);
        let button = Button::new((theme::icon(glyph), label))
            .selected(self.is_on(view))
            .shortcut_text(RichText::new(self.shortcut_text(ui)).small());
        self.answer(ui.add_enabled(self.is_possible(view), button).named(label), view);
    }

    pub fn button(self, ui: &mut Ui, view: &View) -> Response {
        let (label, glyph) = self.describe(view);
        let button = Button::selectable(self.is_on(view), (theme::icon(glyph), label));
        self.answer(ui.add_enabled(self.is_possible(view), button).named(label), view)
    }

    pub fn icon_button(self, ui: &mut Ui, view: &View) {
        if !self.belongs(view) {
            return;
        }
        let (label, glyph) = self.describe(view);
        let response = ui
            .add_enabled_ui(self.is_possible(view), |ui| {
                controls::icon_toggle(ui, self.is_on(view), glyph, label)
            })
            .inner;
        let step = [Self::Undo, Self::Redo]
            .iter()
            .position(|it| *it == self)
            .and_then(|way| view.work.next_steps()[way]);
        let more = step
            .into_iter()
            .map(str::to_owned)
            .chain(self.shortcut().map(|_| self.shortcut_text(ui)));
        self.answer(
            more.fold(response, |response, text| {
                response.on_hover_text(RichText::new(text).weak())
            }),
            view,
        );
    }

    fn answer(self, response: Response, view: &View) -> Response {
        if response.clicked() {
            view.ask(Intent::Do(self));
        }
        response
    }
}

/// A text field keeps the keys that it has a use for, and any control with the focus the bare ones.
pub(super) fn keys(ui: &Ui, view: &View) {
    let (is_typing, has_focus) =
        (ui.ctx().text_edit_focused(), ui.memory(|memory| memory.focused().is_some()));
    let others = [
        (Action::Redo, KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)),
        (Action::Commands, KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, Key::P)),
        (Action::Delete, KeyboardShortcut::new(Modifiers::NONE, Key::Backspace)),
    ];
    let all = Action::menus().into_iter().flat_map(|(_, groups)| groups).flatten();
    let mut all: Vec<_> =
        all.filter_map(|action| Some((action, action.shortcut()?))).chain(others).collect();
    // A shortcut also matches with Shift held.
    all.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
    for (action, shortcut) in all {
        let is_global = matches!(
            action,
            Action::Save
                | Action::Quit
                | Action::StartScreen
                | Action::Commands
                | Action::Find
                | Action::Mode(_)
        );
        let is_free =
            if shortcut.modifiers.is_none() { !has_focus } else { is_global || !is_typing };
        // The clipboard's keys come as events of their own.
        let is_key = !matches!(action, Action::Cut | Action::Copy | Action::Paste);
        if is_free
            && is_key
            && ui.input_mut(|input| input.consume_shortcut(&shortcut))
            && (is_global || action.is_possible(view))
            && action.belongs(view)
        {
            view.ask(Intent::Do(action));
        }
    }
    for event in ui.input(|input| input.events.clone()).into_iter().filter(|_| !is_typing) {
        match event {
            Event::Cut if Action::Cut.is_possible(view) => view.ask(Intent::Do(Action::Cut)),
            Event::Copy if Action::Copy.is_possible(view) => view.ask(Intent::Do(Action::Copy)),
            Event::Paste(text) if Action::Paste.is_possible(view) => {
                view.edit_nodes(
                    NodeEdit::Paste(
                        text,
                        Spot::Beside(view.state.selection.nodes().last().copied()),
                    ),
                    None,
                );
            }
            _ => {}
        }
    }
}
