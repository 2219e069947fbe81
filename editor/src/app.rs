//! The window: the start screen or one open project, and the way from one to the other.

use std::{path::Path, sync::Arc};

use egui::{Context, Modal, Theme, Ui, ViewportCommand};
use throng_runtime::Problem;
use throng_sim::Snapshot;
use throng_widgets::theme;

use crate::{
    Example, Headset, Home, Opening, controls,
    home::Preferences,
    start::{Choice, StartScreen},
    workspace::{Leaving, Workspace},
};

const MOST_RECENT: usize = 8;

/// The whole editor, to be shown in any egui context.
pub struct Editor {
    context: Context,
    home: Home,
    /// As they are, and as they were last written.
    preferences: [Preferences; 2],
    start: StartScreen,
    workspace: Option<Workspace>,
    /// Where to go once the question of unsaved work is answered.
    leaving: Option<Leaving>,
    title: String,
    headset: Option<Headset>,
}

impl Editor {
    /// An editor at its start screen.
    pub fn new(home: Home, examples: Vec<Example>, context: &Context) -> Self {
        theme::apply(context);
        let preferences = home.preferences();
        context.set_theme(if preferences.light { Theme::Light } else { Theme::Dark });
        Self {
            context: context.clone(),
            start: StartScreen::new(examples, &home),
            preferences: [preferences.clone(), preferences],
            home,
            workspace: None,
            leaving: None,
            title: String::new(),
            headset: None,
        }
    }

    /// Gives the Headset button something to start, in the projects that are opened from now on.
    pub fn set_headset(&mut self, headset: Headset) {
        self.headset = Some(headset);
    }

    /// Opens a project's folder and sets its crowd going, or opens a recording's file. If it cannot
    /// be read, the start screen says why.
    pub fn open(&mut self, path: &Path) {
        match Opening::of(path) {
            Ok(opening) => self.open_with(opening),
            Err(problem) => (self.workspace, self.start.problem) = (None, Some(problem)),
        }
    }

    /// The same, with a certain run and moment.
    pub fn open_with(&mut self, opening: Opening) {
        let (folder, [preferences, _]) = (opening.folder(&self.home), &mut self.preferences);
        self.workspace = None;
        let in_headset = self.headset.filter(|_| opening.in_headset);
        let open = |folder: std::path::PathBuf| {
            Ok((Workspace::open(&folder, opening, &self.home, preferences, &self.context)?, folder))
        };
        match folder.and_then(open) {
            Ok((mut workspace, folder)) => {
                workspace.headset = self.headset;
                in_headset
                    .into_iter()
                    .for_each(|headset| workspace.toggle_headset(headset, &self.context));
                self.workspace = Some(workspace);
                preferences.recent.retain(|known| *known != folder);
                preferences.recent.insert(0, folder);
                preferences.recent.truncate(MOST_RECENT);
            }
            Err(problem) => self.start.problem = Some(problem),
        }
    }

    /// Shows on the start screen what a project made of this plan would be.
    pub fn import(&mut self, file: &Path) {
        self.start.import(file.to_owned(), &self.context);
    }

    /// The open project's crowd, once it has been read.
    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        self.workspace.as_ref()?.snapshot()
    }

    /// Shows one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        if !theme::is_applied(ui.ctx()) {
            return ui.ctx().request_repaint();
        }
        match &mut self.workspace {
            Some(workspace) => {
                self.leaving = workspace.show(ui, &mut self.preferences[0]).or(self.leaving.take())
            }
            None => {
                if let Some(choice) = self.start.show(ui, &self.home, &self.preferences[0].recent) {
                    self.begin(choice);
                }
            }
        }
        if self.workspace.is_some() && ui.input(|input| input.viewport().close_requested()) {
            ui.ctx().send_viewport_cmd(ViewportCommand::CancelClose);
            self.leaving = Some(Leaving::Quit);
        }
        if let Some(leaving) = self.leaving.clone() {
            self.leave(ui, leaving);
        }
        let title = self.workspace.as_ref().map_or("Throng".to_owned(), Workspace::title);
        if title != self.title {
            ui.ctx().send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        self.remember(ui);
    }

    fn begin(&mut self, choice: Choice) {
        match self.start.folder_for(&choice, &self.home) {
            Ok(folder) => self.open(&folder),
            Err(problem) => self.start.problem = Some(problem),
        }
        self.workspace
            .iter_mut()
            .filter(|_| choice == Choice::Guide)
            .for_each(Workspace::begin_guide);
        self.context.request_repaint();
    }

    fn leave(&mut self, ui: &Ui, leaving: Leaving) {
        let Some(workspace) = &mut self.workspace else { return self.leaving = None };
        let unsaved = workspace.unsaved();
        if !unsaved.is_empty() {
            let modal =
                Modal::new("unsaved".into()).frame(controls::dialog(ui)).show(ui.ctx(), |ui| {
                    controls::question(
                        ui,
                        "Save before closing?",
                        &format!("There are unsaved edits to {}.", unsaved.join(", ")),
                        ["Save and close", "Discard the edits", "Cancel"],
                    )
                });
            match modal.inner {
                Some(0) if workspace.save() => {}
                Some(1) => {}
                None if !modal.should_close() => return,
                _ => return self.leaving = None,
            }
        }
        self.workspace.take().into_iter().for_each(Workspace::close);
        self.leaving = None;
        self.start.refresh(&self.home);
        match leaving {
            Leaving::Quit => ui.ctx().send_viewport_cmd(ViewportCommand::Close),
            Leaving::ToGuide => self.begin(Choice::Guide),
            Leaving::ToRecording(file) => self.open(&file),
            Leaving::ToImport => self.start.choose_plan(),
            Leaving::ToStart => {}
        }
        ui.ctx().request_repaint();
    }

    fn remember(&mut self, ui: &Ui) {
        let [now, written] = &mut self.preferences;
        now.light = ui.ctx().theme() == Theme::Light;
        if now != written && !ui.input(|input| input.pointer.any_down()) {
            *written = now.clone();
            let failure = self.home.remember(now).err().map(Problem::softened);
            self.workspace
                .iter_mut()
                .zip(failure)
                .for_each(|(workspace, failure)| workspace.tell(failure));
        }
    }
}

impl eframe::App for Editor {
    /// The headset goes on working while the window is hidden.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.workspace.iter_mut().for_each(|workspace| workspace.tend(context));
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
