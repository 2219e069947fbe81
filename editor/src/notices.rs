//! Telling the designer what is wrong, and asking before work is lost.

use std::path::Path;

use egui::{Color32, Frame, Margin, Modal, Panel, RichText, ScrollArea, Ui};
use throng_runtime::Problem;
use throng_widgets::theme;

use crate::intent::{Intent, View};

const MOST_SHOWN: usize = 100;

fn tinted(colour: Color32) -> Frame {
    Frame::NONE.fill(theme::PANEL.lerp_to_gamma(colour, 0.1)).inner_margin(Margin::symmetric(10, 7))
}

fn colour(problem: &Problem) -> Color32 {
    if problem.is_error() { theme::BAD } else { theme::LIT }
}

/// The message and the mend, as sentences.
pub(crate) fn in_words(problem: &Problem) -> String {
    let sentence = |text: &str| {
        let mut rest = text.chars();
        let first = rest.next().into_iter().flat_map(char::to_uppercase);
        first
            .chain(rest)
            .chain((!text.ends_with(['.', '?', '…'])).then_some('.'))
            .collect::<String>()
    };
    let text = [problem.message()]
        .into_iter()
        .chain(problem.mend())
        .map(sentence)
        .collect::<Vec<_>>()
        .join(" ");
    let quoted = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("“{part}”") } else { part.to_owned() }
    };
    text.split('`').enumerate().map(quoted).collect()
}

pub(crate) fn problem_label(ui: &mut Ui, problem: &Problem) {
    ui.label(RichText::new(in_words(problem)).size(13.0).color(colour(problem)));
}

/// What needs an answer, below the toolbar.
pub(crate) fn banners(ui: &mut Ui, view: &View, message: Option<&Problem>) {
    if let Some(problem) = message {
        Panel::top("message").frame(tinted(colour(problem))).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.label(
                    problem.file().map(|file| format!("{file}: ")).unwrap_or_default()
                        + &in_words(problem),
                );
                if ui.button("OK").clicked() {
                    view.ask(Intent::DismissMessage);
                }
            });
        });
    }
    if let Some(tree) = view.drafts.conflicts().next() {
        Panel::top("conflict").frame(tinted(theme::LIT)).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.label(format!(
                    "“{tree}” has changed on disk, and you have unsaved edits to it."
                ));
                for (label, keep_draft) in
                    [("Keep my edits", true), ("Take the file's version", false)]
                {
                    if ui.button(label).clicked() {
                        view.ask(Intent::Resolve { tree: tree.to_owned(), keep_draft });
                    }
                }
            });
        });
    }
}

/// The problems of the files and drafts, along the bottom.
pub(crate) fn problems(ui: &mut Ui, view: &View) {
    let Some(gravest) = view.snapshot.problems.first() else { return };
    Panel::bottom("problems").frame(tinted(colour(gravest))).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 16.0;
        if view.snapshot.is_behind {
            ui.strong(match view.snapshot.summary {
                Some(_) => "The crowd runs the last good version until this is mended.",
                None => "The crowd starts as soon as this is mended.",
            });
        }
        ScrollArea::vertical()
            .max_height(110.0)
            .min_scrolled_height(110.0)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                for problem in view.snapshot.problems.iter().take(MOST_SHOWN) {
                    ui.horizontal_wrapped(|ui| row(ui, view, problem));
                }
            });
    });
}

fn row(ui: &mut Ui, view: &View, problem: &Problem) {
    ui.colored_label(colour(problem), if problem.is_error() { "Error" } else { "Warning" });
    match problem.tree().filter(|tree| view.drafts.tree(tree).is_some()) {
        Some(tree) => {
            if ui.link(format!("in {tree}")).clicked() {
                view.ask(Intent::Open(tree.to_owned(), problem.node()));
            }
        }
        None => {
            let file = Path::new(problem.file().unwrap_or_default());
            let inside = view
                .snapshot
                .project
                .as_ref()
                .and_then(|project| file.strip_prefix(project.folder()).ok());
            let line =
                problem.position().map(|at| format!(", line {}, column {}", at.line, at.column));
            ui.weak(format!("in {}{}", inside.unwrap_or(file).display(), line.unwrap_or_default()));
        }
    }
    ui.label(in_words(problem));
}

pub(crate) fn ask_to_save(ui: &Ui, view: &View) {
    let modal = Modal::new("unsaved".into()).show(ui.ctx(), |ui| {
        ui.set_max_width(380.0);
        ui.heading("Save before closing?");
        ui.label(format!(
            "There are unsaved edits to {}.",
            view.drafts.unsaved().collect::<Vec<_>>().join(", ")
        ));
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            let answers = [
                ("Save and close", Intent::Close { save: true }),
                ("Discard the edits", Intent::Close { save: false }),
                ("Cancel", Intent::StayOpen),
            ];
            for (label, intent) in answers {
                if ui.button(label).clicked() {
                    view.ask(intent);
                }
            }
        });
    });
    if modal.should_close() {
        view.ask(Intent::StayOpen);
    }
}
