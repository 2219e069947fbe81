//! What some people are doing, as a bar for each activity.

use std::collections::BTreeMap;

use egui::{AtomExt, Button, RichText, Shape, Ui, vec2};
use throng_sim::{Figure, NodeRef, Snapshot};

use crate::theme;

const MOST_SHOWN: usize = 30;

/// The commonest first. Gives the path of running nodes that was clicked.
pub fn activities<'a>(
    ui: &mut Ui,
    snapshot: &'a Snapshot,
    people: impl Iterator<Item = &'a Figure>,
) -> Option<&'a [NodeRef]> {
    let mut counts = vec![0_usize; snapshot.activities.len()];
    people.for_each(|figure| counts[figure.activity] += 1);
    // One node may be reached by many paths.
    let mut by_node: BTreeMap<_, (usize, _)> = BTreeMap::new();
    for (count, activity) in
        counts.into_iter().zip(&snapshot.activities).filter(|(count, _)| *count > 0)
    {
        by_node.entry(activity.path.last()).or_insert((0, activity)).0 += count;
    }
    let mut rows: Vec<_> = by_node.into_values().collect();
    rows.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
    let (colours, all, mut clicked) =
        (theme::colours(ui), rows.iter().map(|(count, _)| count).sum::<usize>(), None);
    theme::hint(ui, if all == 1 { "1 person".to_owned() } else { format!("{all} people") });
    ui.spacing_mut().item_spacing.y = 2.0;
    for (count, activity) in rows.into_iter().take(MOST_SHOWN) {
        let (bar, tree) =
            (ui.painter().add(Shape::Noop), activity.path.last().map_or("", |node| &node.tree));
        let words = (
            RichText::new(count.to_string()).font(theme::bold(12.0)).strong(),
            RichText::new(&activity.words).size(12.0).atom_shrink(true),
        );
        let row = ui.add(
            Button::selectable(false, words)
                .right_text("")
                .truncate()
                .min_size(vec2(ui.available_width(), 0.0)),
        );
        let length = row.rect.width() * count as f32 / all as f32;
        ui.painter().set(
            bar,
            Shape::rect_filled(
                row.rect.with_max_x(row.rect.left() + length.max(2.0)),
                3,
                colours.accent.gamma_multiply(0.22),
            ),
        );
        clicked = row
            .on_hover_text(format!("In “{tree}”"))
            .clicked()
            .then_some(&activity.path[..])
            .or(clicked);
    }
    clicked
}
