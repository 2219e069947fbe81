//! The list of trees.

use egui::{RichText, Ui};
use egui_phosphor::regular as icons;
use throng_widgets::theme;

use crate::{
    controls,
    work::File,
    workspace::{Action, Intent, View},
};

const OWN: &str = "This project";
const IN_USE: &str = "Built in, and in use";
const OTHERS: &str = "Built in";

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let colours = theme::colours(ui);
    let path = view.snapshot.biography.as_ref().map(|it| it.path()).unwrap_or_default();
    ui.spacing_mut().item_spacing.y = 1.0;
    let shelf = |name: &str| match view.work.owns(name) {
        true => OWN,
        false if view.snapshot.tallies.contains_key(name) => IN_USE,
        false => OTHERS,
    };
    for title in [OWN, IN_USE, OTHERS] {
        let trees: Vec<_> = view.work.trees().filter(|tree| shelf(&tree.name) == title).collect();
        if trees.is_empty() && title != OWN {
            continue;
        }
        theme::section(ui, title);
        for tree in trees {
            let is_running = path.iter().any(|node| node.tree == tree.name);
            let problem = view
                .snapshot
                .problems
                .iter()
                .find(|it| it.tree() == Some(&tree.name))
                .map(|it| controls::severity(ui, it));
            let (glyph, colour) = problem.unwrap_or(if is_running {
                (icons::PLAY_CIRCLE, colours.lit)
            } else {
                (icons::TREE_STRUCTURE, colours.faint)
            });
            let is_unsaved = view
                .work
                .unsaved()
                .any(|file| matches!(file, File::Tree(name) if *name == tree.name));
            let row = controls::row(
                ui,
                view.state.open() == tree.name,
                theme::icon(glyph).color(colour),
                &tree.name,
                RichText::new(if is_unsaved { "•" } else { "" }),
            );
            if if tree.help.is_empty() { row } else { row.on_hover_text(&tree.help) }.clicked() {
                view.ask(Intent::Open(vec![tree.name.clone()], None));
            }
        }
        if title == OWN
            && controls::row(
                ui,
                false,
                theme::icon(icons::PLUS).color(colours.accent),
                "New tree…",
                RichText::default(),
            )
            .clicked()
        {
            view.ask(Intent::Do(Action::NewTree));
        }
        ui.add_space(8.0);
    }
}
