//! What a study has found, and the best that a search has found so far.

use std::{path::PathBuf, sync::Arc};

use egui::{Grid, RichText, ScrollArea, Sense, Ui, vec2};
use egui_phosphor::regular as icons;
use egui_plot::{Line, Plot};
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Project, Setup};
use throng_studies::{Case, Comparison, Finding, Map, Status};
use throng_widgets::theme;

use crate::{
    controls::{self, Named},
    edits::Edit,
    plan::{Sheet, credit, heat_map, overview, shade},
    workspace::{Intent, View},
};

/// The most cases that the table has room for, and the most verdicts.
const MOST_CASES: usize = 12;

pub(super) struct Answer {
    found: Found,
    /// By level.
    maps: Vec<Vec<(Map, Sheet)>>,
    /// The folder of its files.
    report: Result<PathBuf, Problem>,
    /// What the winner has been saved as.
    saved: Option<String>,
}

enum Found {
    Study(Box<Comparison>),
    Search(Box<Finding>),
}

/// A search under way.
pub(super) struct Watched {
    settings: Arc<Document>,
    variant: Option<String>,
    /// The best so far, and how many there had been.
    sheet: Option<(Sheet, usize)>,
}

impl Found {
    fn comparison(&self) -> &Comparison {
        match self {
            Self::Study(comparison) => comparison,
            Self::Search(finding) => &finding.comparison,
        }
    }
}

impl Answer {
    pub fn of_study(
        project: &Project,
        comparison: Comparison,
        report: Result<PathBuf, Problem>,
    ) -> Self {
        Self::new(project, Found::Study(Box::new(comparison)), report)
    }

    pub fn of_search(
        project: &Project,
        finding: Finding,
        report: Result<PathBuf, Problem>,
    ) -> Self {
        Self::new(project, Found::Search(Box::new(finding)), report)
    }

    fn new(project: &Project, found: Found, report: Result<PathBuf, Problem>) -> Self {
        let base = Setup::new(project.settings(), None, None);
        let drawn = |map: Map| {
            let mut setup = base.clone();
            setup.scene = map.plan.scene().clone();
            (map, Sheet::new(Arc::new(setup), None))
        };
        let maps = found
            .comparison()
            .maps()
            .into_iter()
            .map(|level| level.into_iter().map(drawn).collect());
        Self { maps: maps.collect(), found, report, saved: None }
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let colours = theme::colours(ui);
        for verdict in self.found.comparison().verdicts.iter().take(MOST_CASES) {
            controls::tinted(ui, if verdict.is_real { colours.accent } else { colours.line }).show(
                ui,
                |ui| {
                    ui.set_width(ui.available_width());
                    ui.label(RichText::new(&verdict.sentence).size(14.0).color(colours.strong));
                },
            );
        }
        ui.horizontal_wrapped(|ui| self.buttons(ui, view));
        if let Found::Search(finding) = &self.found {
            let list =
                |ui: &mut Ui| finding.in_words.iter().for_each(|change| _ = ui.label(change));
            ScrollArea::vertical().id_salt("changes").max_height(150.0).show(ui, list);
        }
        for level in &self.maps {
            let columns = (if level.len() % 3 == 0 { 3 } else { 2 })
                .min((ui.available_width() / 300.0) as usize)
                .max(1);
            ui.add_space(8.0);
            for row in level.chunks(columns) {
                ui.columns(columns, |all| {
                    row.iter().zip(all).for_each(|(it, ui)| map(ui, it, view))
                });
            }
        }
        controls::section(ui, "Means, with their 95% intervals and their real changes");
        ScrollArea::horizontal().show(ui, |ui| table(ui, self.found.comparison()));
    }

    /// Adds a search's winner to the variants.
    pub fn keep(&mut self, view: &View) {
        let Found::Search(finding) = &self.found else { return };
        match finding.is_ahead.then(|| finding.add_to(view.work.settings(), "Optimised")) {
            Some(Ok((settings, name))) => {
                self.saved = Some(name);
                view.edit(Edit::Variant(settings));
            }
            Some(Err(problem)) => view.ask(Intent::Tell(Some(problem))),
            None => {}
        }
    }

    fn buttons(&mut self, ui: &mut Ui, view: &View) {
        if let Found::Search(finding) = &self.found {
            match self.saved.as_ref().filter(|name| view.work.variants().contains(name)) {
                _ if !finding.is_ahead => _ = ui.label("Nothing beat the start on fresh seeds."),
                Some(name) => _ = ui.label(format!("It is now the variant “{name}”.")),
                None => {
                    _ = ui.button("Add it as a variant again").clicked().then(|| self.keep(view))
                }
            }
        }
        match &self.report {
            Ok(folder) => {
                let page = folder.join("report.html");
                if controls::button(ui, icons::ARROW_SQUARE_OUT, "Open the report").clicked()
                    && let Err(error) = open::that_detached(&page)
                {
                    let problem = Problem::warning(format!("no browser could be started: {error}"));
                    view.ask(Intent::Tell(Some(
                        problem.with_mend(format!("open {} yourself", page.display())),
                    )));
                }
                let name = folder.file_name().unwrap_or_default().display();
                ui.weak(format!(
                    "It is in the project's folder, with its tables, in studies/{name}."
                ));
            }
            Err(problem) => {
                _ = ui.colored_label(theme::colours(ui).bad, controls::in_full(problem))
            }
        }
    }
}

fn map(ui: &mut Ui, (map, sheet): &(Map, Sheet), view: &View) {
    ui.add(egui::Label::new(RichText::new(&map.title).strong()).truncate());
    let size = map
        .plan
        .level(&map.level)
        .and_then(|it| map.plan.floor(it))
        .map(|it| it.bounds()[1] - it.bounds()[0]);
    let shape = size.map_or(0.6, |size| (size.y / size.x) as f32).clamp(0.25, 0.8);
    let (picture, painter) = ui.allocate_painter(
        vec2(ui.available_width(), ui.available_width() * shape + 24.0),
        Sense::hover(),
    );
    if ui.is_rect_visible(picture.rect) {
        painter.rect_filled(picture.rect, 5, theme::colours(ui).canvas);
        heat_map(&painter, picture.rect, sheet, &map.level, &map.shading);
        credit(&painter, view.work.settings());
    }
    picture
        .named(&format!("Heat map of {}", map.title))
        .on_hover_text(format!("{} the values below", map.shading.meaning));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (hex, from) in &map.shading.scale {
            let (swatch, _) = ui.allocate_exact_size(vec2(9.0, 9.0), Sense::hover());
            ui.painter().rect_filled(swatch, 1, shade(hex));
            ui.label(RichText::new(from).size(10.5).weak());
        }
        ui.label(RichText::new("per m²").size(10.5).weak());
    });
}

fn table(ui: &mut Ui, comparison: &Comparison) {
    Grid::new("figures").striped(true).spacing([22.0, 3.0]).show(ui, |ui| {
        ui.label("");
        comparison.cases.iter().take(MOST_CASES).for_each(|case| _ = ui.strong(&case.name));
        ui.end_row();
        for row in &comparison.rows {
            ui.label(row.figure.heading());
            for (cell, other) in row.cells.iter().zip(&comparison.against).take(MOST_CASES) {
                ui.horizontal(|ui| {
                    ui.label(cell.in_words());
                    cell.change(&row.cells[*other])
                        .map(|change| ui.colored_label(theme::colours(ui).accent, change));
                });
            }
            ui.end_row();
        }
    });
    if comparison.cases.len() > MOST_CASES {
        theme::hint(ui, "The report has the other cases.");
    }
}

impl Watched {
    pub fn new(project: &Project, start: &Case) -> Self {
        Self { settings: project.settings().clone(), variant: start.variant.clone(), sheet: None }
    }

    pub fn show(&mut self, ui: &mut Ui, status: &Status) {
        let Some(best) = status.bests.last() else {
            return theme::hint(ui, "The start is being run.");
        };
        if self.sheet.as_ref().is_none_or(|(_, count)| *count != status.bests.len())
            && let Ok(setup) = Setup::with(&self.settings, self.variant.as_deref(), &best.changes)
        {
            self.sheet = Some((
                Sheet::new(Arc::new(setup), self.sheet.as_ref().map(|it| &it.0)),
                status.bests.len(),
            ));
        }
        ui.heading(format!(
            "The best so far is {:.1}% better than the start",
            100.0 * (1.0 - best.objective)
        ));
        ui.label(format!("On the one seed of the search, it has: {}.", best.figures));
        let height = (ui.clip_rect().height() - 240.0).max(200.0);
        let (picture, painter) =
            ui.allocate_painter(vec2(ui.available_width(), height), Sense::hover());
        painter.rect_filled(picture.rect, 5, theme::colours(ui).canvas);
        self.sheet.iter().for_each(|(sheet, _)| overview(&painter, picture.rect, sheet));
        picture.named("The best layout so far");
        let untils = status.bests.iter().skip(1).map(|it| it.runs).chain([status.done]);
        let steps = status
            .bests
            .iter()
            .zip(untils)
            .flat_map(|(it, until)| [it.runs, until].map(|runs| [runs as f64, it.objective]));
        let line = Line::new("Best", steps.collect::<Vec<_>>())
            .color(theme::colours(ui).accent)
            .width(1.5);
        let plot = Plot::new("best so far")
            .height(150.0)
            .include_x(0.0)
            .include_x(status.total as f64)
            .include_y(0.98);
        crate::fields::still(ui, plot).x_axis_label("runs").show(ui, |plot| plot.line(line));
    }
}
