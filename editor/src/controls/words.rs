//! Problems as sentences.

use egui::{Color32, RichText, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::{Catalogue, Problem};
use throng_widgets::theme;

use crate::panels::palette;

/// The message and the mend. Node types are called as the palette calls them, not as files do.
pub(crate) fn in_words(problem: &Problem, catalogue: &Catalogue) -> String {
    let node_type = |word: &str| {
        let name = word.trim_end_matches([',', ':']);
        catalogue.node(name).map_or(word.to_owned(), |ty| {
            format!("`{}`{}", palette::label(ty), &word[name.len()..])
        })
    };
    let renamed = |text: &str| {
        let part = |(index, part): (usize, &str)| {
            if index % 2 == 1 {
                part.to_owned()
            } else {
                part.split(' ').map(node_type).collect::<Vec<_>>().join(" ")
            }
        };
        text.split('`').enumerate().map(part).collect::<Vec<_>>().join("`")
    };
    // Which setting of which node it is, the way to it shows.
    let message = problem
        .param()
        .and_then(|param| {
            problem.message().strip_prefix(&format!("`{param}` of "))?.split_once(": ")
        })
        .map_or(problem.message(), |(_, rest)| rest);
    sentences([message].into_iter().chain(problem.mend()).map(renamed))
}

fn sentences(texts: impl Iterator<Item = String>) -> String {
    let sentence = |text: String| {
        let mut rest = text.chars();
        let first = rest.next().into_iter().flat_map(char::to_uppercase);
        first
            .chain(rest)
            .chain((!text.ends_with(['.', '?', '…'])).then_some('.'))
            .collect::<String>()
    };
    let text = texts.map(sentence).collect::<Vec<_>>().join(" ");
    let quoted = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("“{part}”") } else { part.to_owned() }
    };
    text.split('`').enumerate().map(quoted).collect()
}

/// The file and the line, the message and the mend.
pub(crate) fn in_full(problem: &Problem) -> String {
    let line = problem.position().map(|at| format!(", line {}", at.line)).unwrap_or_default();
    problem.file().map(|file| format!("{file}{line}: ")).unwrap_or_default()
        + &sentences([problem.message()].into_iter().chain(problem.mend()).map(str::to_owned))
}

/// An icon and a colour for how grave it is.
pub(crate) fn severity(ui: &Ui, problem: &Problem) -> (&'static str, Color32) {
    if problem.is_error() {
        (icons::X_CIRCLE, theme::colours(ui).bad)
    } else {
        (icons::WARNING, theme::colours(ui).lit)
    }
}

pub(crate) fn problem_label(ui: &mut Ui, catalogue: &Catalogue, problem: &Problem) {
    ui.label(RichText::new(in_words(problem, catalogue)).size(12.0).color(severity(ui, problem).1));
}

/// At most so many characters of it.
pub(crate) fn shortened(words: &str, most: usize) -> String {
    match words.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", words[..end].trim_end()),
        None => words.to_owned(),
    }
}
