//! What is wrong, in plain words, with a way to it and a mend where one is obvious.

use egui::{Label, RichText, Ui};
use throng_runtime::Problem;
use throng_widgets::theme;

use crate::{
    controls,
    selection::Selection,
    workspace::{Intent, View},
};

const MOST_SHOWN: usize = 50;

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let problems = &view.snapshot.problems;
    if problems.is_empty() && view.snapshot.troubles.is_empty() {
        return theme::hint(
            ui,
            if view.has_scene() {
                "Nothing is wrong. Mistakes in the trees and the scene are listed here as you make them, and so are errors of nodes and people who get stuck."
            } else {
                "Nothing is wrong. Mistakes in the trees are listed here as you make them."
            },
        );
    }
    for (index, problem) in problems.iter().take(MOST_SHOWN).enumerate() {
        ui.push_id(index, |ui| {
            ui.horizontal_top(|ui| {
                let (glyph, colour) = controls::severity(ui, problem);
                ui.label(theme::icon(glyph).color(colour));
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 3.0;
                    place(ui, view, problem);
                    ui.add(Label::new(controls::in_words(problem, view.catalogue())).wrap());
                    mends(ui, view, problem);
                });
            });
        });
        ui.separator();
    }
    if problems.len() > MOST_SHOWN {
        theme::hint(ui, format!("And {} more.", problems.len() - MOST_SHOWN));
    }
    super::troubles::show(ui, view);
}

/// A button for each way to mend it.
pub(crate) fn mends(ui: &mut Ui, view: &View, problem: &Problem) {
    let mends = super::mends::of(problem, view);
    if !mends.is_empty() {
        ui.horizontal_wrapped(|ui| {
            for (label, intent) in mends {
                if ui.button(RichText::new(label).size(12.0)).clicked() {
                    view.ask(intent);
                }
            }
        });
    }
}

/// If the mend is to draw something, the button for that.
pub(crate) fn way_to_draw(ui: &mut Ui, view: &View, problem: &Problem) {
    if let Some((label, intent)) = super::mends::by_drawing(problem)
        && ui.small_button(label).clicked()
    {
        view.ask(intent);
    }
}

fn place(ui: &mut Ui, view: &View, problem: &Problem) {
    let (label, intent) =
        match (problem.tree().and_then(|name| view.work.tree(name)), view.path_of(problem)) {
            (Some(tree), _) => {
                (format!("In {}", tree.name), Intent::Open(vec![tree.name.clone()], problem.node()))
            }
            (_, Some(path)) => {
                let selection = Selection::at(&path, view.work.settings());
                (
                    format!("In {}", selection.item().map_or("the scene", |item| &item.name)),
                    Intent::Select(selection),
                )
            }
            _ => {
                let file = std::path::Path::new(problem.file().unwrap_or_default());
                let line = problem
                    .position()
                    .map(|at| format!(", line {}, column {}", at.line, at.column))
                    .unwrap_or_default();
                ui.weak(format!(
                    "In {}{line}",
                    file.strip_prefix(view.work.files().folder()).unwrap_or(file).display()
                ));
                return;
            }
        };
    if ui.link(label).clicked() {
        view.ask(intent);
    }
}
