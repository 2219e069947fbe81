//! The start screen: examples, new and recent projects, and work that a crash left unsaved.

mod import;
mod templates;

use std::{path::PathBuf, sync::Arc};

use egui::{
    Align, Button, CentralPanel, Context, Frame, Key, Label, Layout, RichText, ScrollArea, Sense,
    TextEdit, Theme, Ui, UiBuilder, vec2,
};
use egui_file_dialog::FileDialog;
use egui_phosphor::regular as icons;
use import::ImportScreen;
pub use templates::Example;
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Project, Setup};
use throng_widgets::theme;

use crate::{
    Home,
    controls::{self, Named},
    plan::Sheet,
    work::Orphan,
};

const WIDTH: f32 = 1060.0;
/// How many examples stand side by side.
const ROW: usize = 5;
/// The example that the guide is written for.
const GUIDED: &str = "starter";

pub(crate) struct StartScreen {
    examples: Vec<Card>,
    orphans: Vec<PathBuf>,
    new_name: String,
    dialog: FileDialog,
    plans: FileDialog,
    import: Option<ImportScreen>,
    /// Why the last project could not be opened.
    pub problem: Option<Problem>,
}

struct Card {
    example: Example,
    name: String,
    help: String,
    sheet: Sheet,
    /// The user's copy of it, if there is one.
    copy: Option<PathBuf>,
}

#[derive(PartialEq)]
pub(crate) enum Choice {
    Open(PathBuf),
    /// A new copy of the example with this index.
    Copy(usize),
    New(String),
    Guide,
}

impl StartScreen {
    pub fn new(examples: Vec<Example>, home: &Home) -> Self {
        let card = |example: Example| {
            let settings = example.settings()?;
            let [name, help] = ["name", "help"].map(|field| {
                settings
                    .get(&[field])
                    .as_ref()
                    .and_then(Document::text)
                    .unwrap_or_default()
                    .to_owned()
            });
            let help = help.split_inclusive(". ").next().unwrap_or_default().to_owned();
            Some(Card {
                sheet: Sheet::new(Arc::new(Setup::new(&settings, None, None)), None),
                example,
                name,
                help,
                copy: None,
            })
        };
        let dialog = controls::file_dialog("");
        let mut screen = Self {
            examples: examples.into_iter().filter_map(card).collect(),
            orphans: Vec::new(),
            new_name: String::new(),
            dialog,
            plans: controls::file_dialog("Choose a plan: IFC, DXF, OSM, PBF, GeoJSON or WKT"),
            import: None,
            problem: None,
        };
        screen.refresh(home);
        screen
    }

    /// Looks at the disk again.
    pub fn refresh(&mut self, home: &Home) {
        self.problem = None;
        self.orphans = Orphan::all(&home.recovery())
            .iter()
            .map(|orphan| orphan.project().to_owned())
            .filter(|folder| folder.is_dir())
            .collect();
        self.orphans.dedup();
        for card in &mut self.examples {
            card.copy = Some(home.projects.join(&card.example.folder))
                .filter(|folder| folder.join(Project::FILE).exists());
        }
    }

    pub fn choose_plan(&mut self) {
        self.plans.pick_file();
    }

    pub fn import(&mut self, file: PathBuf, context: &Context) {
        self.import = Some(ImportScreen::new(file, context));
    }

    /// The project's folder, which is made now if it is new.
    pub fn folder_for(&self, choice: &Choice, home: &Home) -> Result<PathBuf, Problem> {
        match choice {
            Choice::Open(folder) => Ok(folder.clone()),
            Choice::Copy(index) => self.examples[*index].example.copy(&home.projects),
            Choice::New(name) => Example::blank(name).copy(&home.projects),
            Choice::Guide => {
                let card = self.examples.iter().find(|card| card.example.folder == GUIDED);
                card.ok_or_else(|| Problem::error("the guide's example is not installed"))?
                    .example
                    .copy(&home.projects)
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, home: &Home, recent: &[PathBuf]) -> Option<Choice> {
        if let Some(import) = &mut self.import {
            let folder = import.show(ui, home)?;
            self.import = None;
            return folder.map(Choice::Open);
        }
        let mut choice = None;
        CentralPanel::no_frame().frame(Frame::NONE.fill(theme::colours(ui).canvas)).show(
            ui,
            |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    let room = ui.available_rect_before_wrap();
                    let margin = vec2(
                        ((room.width() - WIDTH) / 2.0).max(16.0),
                        ((room.height() - 640.0) / 3.0).max(20.0),
                    );
                    ui.scope_builder(UiBuilder::new().max_rect(room.shrink2(margin)), |ui| {
                        ui.spacing_mut().item_spacing = vec2(12.0, 8.0);
                        self.head(ui, &mut choice);
                        ui.add_space(10.0);
                        theme::section(ui, "Examples");
                        for (row, cards) in self.examples.chunks_mut(ROW).enumerate() {
                            ui.columns(ROW, |columns| {
                                for (index, (card, ui)) in cards.iter_mut().zip(columns).enumerate()
                                {
                                    card.show(ui, ROW * row + index, &mut choice);
                                }
                            });
                        }
                        ui.add_space(10.0);
                        ui.columns_const(|[left, right]| {
                            self.own(left, home, &mut choice);
                            recents(right, recent, &mut choice);
                        });
                    });
                });
            },
        );
        self.dialog.update(ui.ctx());
        self.plans.update(ui.ctx());
        self.plans.take_picked().into_iter().for_each(|file| self.import(file, ui.ctx()));
        choice.or(self.dialog.take_picked().map(Choice::Open))
    }

    fn head(&mut self, ui: &mut Ui, choice: &mut Option<Choice>) {
        let colours = theme::colours(ui);
        ui.horizontal(|ui| {
            ui.label(RichText::new("Throng").font(theme::bold(30.0)).color(colours.strong));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let (glyph, name, other) = if ui.ctx().theme() == Theme::Dark {
                    (icons::SUN, "Light theme", Theme::Light)
                } else {
                    (icons::MOON, "Dark theme", Theme::Dark)
                };
                if controls::icon_button(ui, glyph, name).clicked() {
                    ui.ctx().set_theme(other);
                }
                if controls::primary(ui, "Take the five-minute guide").clicked() {
                    *choice = Some(Choice::Guide);
                }
            });
        });
        ui.label(
            RichText::new(
                "Behaviour trees for crowds. Change a node, and everybody changes what they do.",
            )
            .size(15.0)
            .weak(),
        );
        if let Some(problem) = &self.problem {
            controls::tinted(ui, colours.bad).show(ui, |ui| ui.label(controls::in_full(problem)));
        }
        for folder in &self.orphans {
            controls::tinted(ui, colours.lit).show(ui, |ui| {
                ui.horizontal_wrapped(|ui| {
                    ui.label(format!("Throng ended with unsaved work in {}.", folder.display()));
                    if ui.button("Open it").clicked() {
                        *choice = Some(Choice::Open(folder.clone()));
                    }
                });
            });
        }
    }

    fn own(&mut self, ui: &mut Ui, home: &Home, choice: &mut Option<Choice>) {
        theme::section(ui, "A scene of your own");
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            let field = ui
                .add(
                    TextEdit::singleline(&mut self.new_name)
                        .hint_text("Untitled")
                        .margin(vec2(6.0, 3.0))
                        .desired_width(110.0),
                )
                .named("Name of the new project");
            let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if controls::button(ui, icons::PLUS, "New project").clicked() || is_entered {
                let name = std::mem::take(&mut self.new_name);
                *choice = Some(Choice::New(
                    if name.trim().is_empty() { "Untitled" } else { name.trim() }.to_owned(),
                ));
            }
            if controls::button(ui, icons::BLUEPRINT, "Import a plan…").clicked() {
                self.choose_plan();
            }
            if controls::button(ui, icons::FOLDER_OPEN, "Open a folder…").clicked() {
                self.dialog.config_mut().initial_directory = home
                    .projects
                    .ancestors()
                    .find(|folder| folder.is_dir())
                    .unwrap_or(".".as_ref())
                    .to_owned();
                self.dialog.config_mut().title = Some("Open a project's folder".to_owned());
                self.dialog.pick_directory();
            }
            if controls::icon_button(ui, icons::FILM_REEL, "Open a recording…").clicked() {
                self.dialog.config_mut().title = Some("Open a recording".to_owned());
                self.dialog.pick_file();
            }
        });
        theme::hint(
            ui,
            format!(
                "New projects and your copies of the examples go into {}.",
                home.projects.display()
            ),
        );
    }
}

impl Card {
    fn show(&mut self, ui: &mut Ui, index: usize, choice: &mut Option<Choice>) {
        let colours = theme::colours(ui);
        Frame::NONE
            .fill(colours.panel)
            .stroke((1.0, colours.soft))
            .corner_radius(8)
            .inner_margin(12)
            .show(ui, |ui| {
                ui.set_min_height(248.0);
                ui.with_layout(Layout::top_down(Align::Min), |ui| {
                    let (picture, painter) =
                        ui.allocate_painter(vec2(ui.available_width(), 140.0), Sense::CLICK);
                    painter.rect_filled(picture.rect, 5, colours.canvas);
                    crate::plan::thumbnail(&painter, picture.rect, &self.sheet);
                    ui.heading(&self.name);
                    ui.allocate_ui(vec2(ui.available_width(), 46.0), |ui| {
                        ui.set_min_height(46.0);
                        theme::hint(ui, &self.help);
                    });
                    ui.horizontal(|ui| {
                        let open = ui
                            .button(if self.copy.is_some() { "Open my copy" } else { "Open" })
                            .named(&format!("Open {}", self.name));
                        if open.clicked()
                            || picture
                                .named(&format!("Plan of {}", self.name))
                                .on_hover_cursor(egui::CursorIcon::PointingHand)
                                .clicked()
                        {
                            *choice =
                                Some(self.copy.clone().map_or(Choice::Copy(index), Choice::Open));
                        }
                        if self.copy.is_some()
                            && ui
                                .button("Start afresh")
                                .on_hover_text("Makes another copy, and leaves yours as it is")
                                .clicked()
                        {
                            *choice = Some(Choice::Copy(index));
                        }
                    });
                });
            });
    }
}

fn recents(ui: &mut Ui, recent: &[PathBuf], choice: &mut Option<Choice>) {
    theme::section(ui, "Recent");
    ui.spacing_mut().item_spacing.y = 1.0;
    for folder in recent {
        ui.horizontal(|ui| {
            if ui
                .add(
                    Button::new(folder.file_name().unwrap_or_default().to_string_lossy())
                        .frame_when_inactive(false),
                )
                .clicked()
            {
                *choice = Some(Choice::Open(folder.clone()));
            }
            ui.add(
                Label::new(RichText::new(folder.display().to_string()).size(12.0).weak())
                    .truncate(),
            );
        });
    }
    if recent.is_empty() {
        theme::hint(ui, "The projects that you open appear here.");
    }
}
