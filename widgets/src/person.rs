//! What one person is doing and why, and what they know.

use egui::{Grid, Label, RichText, Ui};
use throng_sim::{Biography, Insight, NodeRef, clock};

use crate::{Goto, deeds, theme};

/// Shows what a person is doing and why. With a node in `question`, it first tells what kept them
/// from that.
pub fn person_card(ui: &mut Ui, biography: &Biography, question: Option<&NodeRef>) -> Option<Goto> {
    let (path, mut clicked) = (biography.path(), None);
    let Some(entered) = biography.entered() else {
        ui.label(if biography.is_whole() {
            "Nobody of this number has come in so far."
        } else {
            "They are not in the scene."
        });
        return None;
    };
    if let Some((left, _)) = biography.left() {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (words, time) in [("They came in at", entered), ("and left at", left)] {
                ui.label(words);
                // A step sooner, when they are still there to be seen.
                clicked = ui
                    .link(clock(time))
                    .clicked()
                    .then(|| Goto::Time((time - 0.1).max(entered), None))
                    .or(clicked.take());
            }
        });
    }
    if let Some(node) = question.filter(|node| !path.contains(node)) {
        let answer = biography.why_not(node);
        title(ui, "Why not the selected node?");
        ui.add(
            Label::new(RichText::new(&answer.words).size(12.5).color(theme::colours(ui).lit))
                .wrap(),
        );
        clicked = deeds::list(ui, answer.grounds).or(clicked);
    }
    if biography.left().is_some() {
        theme::hint(ui, "History has all that they did.");
        return clicked;
    }
    title(ui, "Now");
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 0.0);
        for (depth, in_one_tree) in path.chunk_by(|a, b| a.tree == b.tree).enumerate() {
            (depth > 0).then(|| ui.weak("›"));
            if ui
                .link(RichText::new(&in_one_tree[0].tree).size(12.0))
                .on_hover_text("Open this tree")
                .clicked()
            {
                clicked = in_one_tree.last().cloned().map(Goto::Node);
            }
        }
        path.is_empty().then(|| theme::hint(ui, "Their tree is about to start from the top."));
    });
    clicked = deeds::list(ui, biography.doing()).or(clicked);
    let reasons = biography.why();
    if !reasons.is_empty() {
        title(ui, "Why? The nearest reason first");
        clicked = deeds::list(ui, reasons.into_iter().rev()).or(clicked);
    }
    clicked
}

/// Shows their memory and their traits.
pub fn person_facts(ui: &mut Ui, insight: &Insight) {
    for (name, rows) in [("Memory", &insight.memory), ("Traits", &insight.facts)]
        .into_iter()
        .filter(|(_, rows)| !rows.is_empty())
    {
        title(ui, name);
        Grid::new(name)
            .num_columns(2)
            .min_col_width(110.0)
            .min_row_height(15.0)
            .spacing([8.0, 2.0])
            .show(ui, |ui| {
                for (name, value) in rows {
                    ui.weak(name);
                    ui.add(Label::new(value).truncate());
                    ui.end_row();
                }
            });
    }
}

fn title(ui: &mut Ui, words: &str) {
    ui.add_space(2.0);
    theme::section(ui, words);
}
