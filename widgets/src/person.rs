//! What one person is doing, and what they know.

use egui::{Grid, Label, RichText, Ui};
use throng_runtime::{Catalogue, NodeId, Tree};
use throng_sim::Insight;

use crate::{sentence, theme};

/// Shows a person. `trees` finds a tree by its name. Gives the running node that was clicked.
pub fn person_card<'a>(
    ui: &mut Ui,
    insight: &Insight,
    catalogue: &Catalogue,
    trees: impl Fn(&str) -> Option<&'a Tree>,
) -> Option<(String, NodeId)> {
    ui.horizontal(|ui| {
        ui.heading(format!("Person {}", insight.id));
        ui.weak(&*insight.profile);
    });
    let mut clicked = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 16.0;
        for (depth, in_one_tree) in insight.path.chunk_by(|a, b| a.0 == b.0).enumerate() {
            ui.horizontal(|ui| {
                ui.add_space(10.0 * depth.min(6) as f32);
                if ui.link(&in_one_tree[0].0).on_hover_text("Open this tree").clicked() {
                    clicked = in_one_tree.last().cloned();
                }
            });
        }
    });
    if let Some(node) = insight.path.last().and_then(|(tree, id)| trees(tree)?.node(*id)) {
        ui.horizontal_top(|ui| {
            ui.label(RichText::new("Now:").color(theme::colours(ui).lit));
            ui.add(Label::new(sentence(node, catalogue, theme::colours(ui))).wrap());
        });
    }
    for (title, rows) in [("Memory", &insight.memory), ("Traits", &insight.facts)] {
        if !rows.is_empty() {
            ui.add_space(4.0);
            theme::section(ui, title);
            Grid::new(title)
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
    clicked
}
