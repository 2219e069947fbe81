//! Problems as sentences.

use egui::{Color32, RichText, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::Problem;
use throng_widgets::theme;

/// The message and the mend.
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

/// The same after its file and line.
pub(crate) fn in_full(problem: &Problem) -> String {
    let line = problem.position().map(|at| format!(", line {}", at.line)).unwrap_or_default();
    problem.file().map(|file| format!("{file}{line}: ")).unwrap_or_default() + &in_words(problem)
}

/// An icon and a colour for how grave it is.
pub(crate) fn severity(ui: &Ui, problem: &Problem) -> (&'static str, Color32) {
    if problem.is_error() {
        (icons::X_CIRCLE, theme::colours(ui).bad)
    } else {
        (icons::WARNING, theme::colours(ui).lit)
    }
}

pub(crate) fn problem_label(ui: &mut Ui, problem: &Problem) {
    ui.label(RichText::new(in_words(problem)).size(12.0).color(severity(ui, problem).1));
}
