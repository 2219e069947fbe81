//! What a plan would give, before a project is made of it.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        mpsc::{self, Receiver, TryRecvError},
    },
    thread,
};

use egui::{CentralPanel, Context, Frame, Grid, RichText, ScrollArea, Sense, Ui};
use throng_exchange::{Choices, Preview, Role, Unit, preview};
use throng_runtime::Problem;
use throng_sim::Setup;
use throng_widgets::theme;

use super::templates::folder_for;
use crate::{
    Home,
    controls::{self, Named},
    home::free_path,
    plan::{Sheet, overview},
};

const ROLES: [(Option<Role>, &str); 5] = [
    (None, "Left out"),
    (Some(Role::Floor), "Floors"),
    (Some(Role::Wall), "Walls"),
    (Some(Role::Entrance), "Entrances"),
    (Some(Role::Exit), "Exits"),
];

type Read = (Preview, Option<Sheet>);

pub(super) struct ImportScreen {
    file: PathBuf,
    choices: Choices,
    /// While the file is being read with the latest choices.
    reading: Option<Receiver<Read>>,
    read: Option<Read>,
    /// Why the project could not be made.
    failure: Option<Problem>,
}

impl ImportScreen {
    pub fn new(file: PathBuf, context: &Context) -> Self {
        let mut screen =
            Self { file, choices: Choices::default(), reading: None, read: None, failure: None };
        screen.read_again(context);
        screen
    }

    fn read_again(&mut self, context: &Context) {
        let (sender, receiver) = mpsc::channel();
        let (file, choices, context) = (self.file.clone(), self.choices.clone(), context.clone());
        self.reading = Some(receiver);
        thread::spawn(move || {
            let preview = preview(&file, &choices);
            let sheet = preview
                .project
                .as_ref()
                .map(|it| Sheet::new(Arc::new(Setup::new(&it.settings, None, None)), None));
            // Nobody listens if the choices have changed since.
            sender.send((preview, sheet)).ok();
            context.request_repaint();
        });
    }

    /// Once it is over, gives the new project's folder, unless it was cancelled.
    pub fn show(&mut self, ui: &mut Ui, home: &Home) -> Option<Option<PathBuf>> {
        match self.reading.as_ref().map(Receiver::try_recv) {
            Some(Ok(read)) => (self.read, self.reading) = (Some(read), None),
            Some(Err(TryRecvError::Disconnected)) => {
                (self.read, self.reading) = (None, None);
                self.failure =
                    Some(Problem::error("reading the file stopped on a fault in Throng"));
            }
            _ => {}
        }
        let colours = theme::colours(ui);
        let side = egui::Panel::right("import").exact_size(400.0).resizable(false);
        let end = side.frame(Frame::NONE.fill(colours.panel).inner_margin(16)).show(ui, |ui| {
            let end = self.head(ui, home);
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                self.choices(ui);
                self.notes(ui);
            });
            end
        });
        CentralPanel::no_frame().frame(Frame::NONE.fill(colours.canvas)).show(ui, |ui| {
            if let Some((_, Some(sheet))) = &self.read {
                let (picture, painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
                overview(&painter, picture.named("Preview of the plan").rect, sheet);
            } else {
                let words = if self.reading.is_some() {
                    "Reading the file…"
                } else {
                    "There is no plan to show."
                };
                ui.centered_and_justified(|ui| ui.weak(words));
            }
        });
        end.inner
    }

    fn head(&mut self, ui: &mut Ui, home: &Home) -> Option<Option<PathBuf>> {
        ui.heading(format!("Import {}", self.file.file_name().unwrap_or_default().display()));
        let project = self.read.as_ref().and_then(|(preview, _)| preview.project.as_ref());
        project.into_iter().for_each(|it| _ = ui.label(format!("{}.", it.facts)));
        ui.add_space(6.0);
        let end = ui.horizontal(|ui| {
            let project = project.filter(|_| self.reading.is_none());
            let make = ui
                .add_enabled_ui(project.is_some(), |ui| controls::primary(ui, "Make the project"))
                .inner;
            let is_cancelled = ui.button("Cancel").clicked();
            self.reading.is_some().then(|| ui.spinner());
            let Some(project) = project.filter(|_| make.clicked()) else {
                return is_cancelled.then_some(None);
            };
            let name = folder_for(&self.file.file_stem().unwrap_or_default().to_string_lossy());
            let folder = free_path(&home.projects, &name, "");
            self.failure = project.create(&folder).err();
            self.failure.is_none().then_some(Some(folder))
        });
        let errors = self.read.iter().flat_map(|(it, _)| &it.problems).filter(|it| it.is_error());
        for problem in self.failure.iter().chain(errors) {
            controls::tinted(ui, theme::colours(ui).bad)
                .show(ui, |ui| ui.label(controls::in_full(problem)));
        }
        end.inner
    }

    fn choices(&mut self, ui: &mut Ui) {
        let ending = self.file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if ["ifc", "osm", "xml", "pbf"].contains(&&*ending) {
            return;
        }
        let before = self.choices.clone();
        let layers = self.read.as_mut().map_or(&mut [][..], |(preview, _)| &mut preview.layers);
        controls::section(ui, if layers.is_empty() { "Unit" } else { "Unit and layers" });
        Grid::new("choices").num_columns(2).min_col_width(150.0).max_col_width(220.0).show(
            ui,
            |ui| {
                let units: Vec<_> = [(None, "From the file")]
                    .into_iter()
                    .chain(Unit::ALL.iter().map(|(unit, symbol)| (Some(*unit), *symbol)))
                    .collect();
                ui.label("Unit");
                controls::pick_value(ui, "Unit", 140.0, &mut self.choices.unit, &units);
                ui.end_row();
                for index in 0..layers.len() {
                    let (name, role) = &mut layers[index];
                    ui.add(egui::Label::new(&*name).truncate());
                    if controls::pick_value(ui, &format!("Layer {name}"), 140.0, role, &ROLES) {
                        let own = |role| {
                            layers
                                .iter()
                                .filter(|it| it.1 == Some(role))
                                .map(|it| it.0.clone())
                                .collect()
                        };
                        self.choices.layers = ROLES
                            .iter()
                            .filter_map(|it| it.0)
                            .map(|role| (role, own(role)))
                            .collect();
                    }
                    ui.end_row();
                }
            },
        );
        if self.choices != before {
            self.read_again(ui.ctx());
        }
    }

    fn notes(&self, ui: &mut Ui) {
        let Some((preview, _)) = &self.read else { return };
        for (start, title) in [("left out: ", "Left out"), ("guessed: ", "Guessed")] {
            let notes: Vec<_> = preview
                .problems
                .iter()
                .filter_map(|it| Some((it, it.message().strip_prefix(start)?)))
                .collect();
            (!notes.is_empty()).then(|| controls::section(ui, title));
            for (problem, words) in notes {
                let line =
                    problem.position().map(|at| format!(" The first is at line {}.", at.line));
                let more = format!(
                    "To mend it, {}.{}",
                    problem.mend().unwrap_or_default(),
                    line.unwrap_or_default()
                );
                ui.label(RichText::new(format!("• {}", words.replace('`', ""))))
                    .on_hover_text(more);
            }
        }
    }
}
