//! Finding words in every tree and in the scene.

use egui::{RichText, ScrollArea, Ui};
use throng_runtime::{Node, Phrase};
use throng_widgets::theme;

use crate::{
    controls::{self, Named},
    forms::KINDS,
    selection::{Item, Selection},
    workspace::{Intent, View},
};

const MOST_FOUND: usize = 200;

#[derive(Default)]
pub(crate) struct Search {
    text: String,
    wants_focus: bool,
    found: Vec<Found>,
    /// The text and the revision of the work that they were found for.
    found_for: (String, u64),
}

struct Found {
    group: String,
    icon: &'static str,
    label: String,
    way_there: Intent,
}

impl Search {
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let field = ui
            .add(controls::text_box(&mut self.text).hint_text("Search the project"))
            .named("Search the project");
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        let wanted = (self.text.trim().to_lowercase(), view.work.revision());
        if wanted.0.is_empty() {
            return theme::hint(
                ui,
                "Finds words in the nodes and notes of every tree, and in the parts of the scene.",
            );
        }
        if wanted != self.found_for {
            (self.found, self.found_for) = (find(&wanted.0, view), wanted);
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for group in self.found.chunk_by(|a, b| a.group == b.group) {
                controls::section(ui, &group[0].group);
                for found in group {
                    if controls::row(
                        ui,
                        false,
                        theme::icon(found.icon).weak(),
                        &found.label,
                        RichText::default(),
                    )
                    .on_hover_text(&found.label)
                    .clicked()
                    {
                        view.ask(found.way_there.clone());
                    }
                }
            }
            match self.found.len() {
                0 => theme::hint(ui, "Nothing has that word."),
                MOST_FOUND => theme::hint(ui, "There are more. Type more of the word."),
                _ => {}
            }
        });
    }
}

fn find(wanted: &str, view: &View) -> Vec<Found> {
    let (has, catalogue, setup) =
        (|text: &str| text.to_lowercase().contains(wanted), view.catalogue(), view.work.setup());
    let in_node = |tree: &str, node: &Node| {
        let ty = catalogue.node(&node.kind);
        let label = ty.map_or_else(
            || node.kind.clone(),
            |ty| ty.phrases(node).iter().map(Phrase::text).collect(),
        );
        let is_found = has(&label)
            || has(&node.kind)
            || has(&node.note())
            || node.args().any(|(_, arg)| has(&arg.to_string()));
        is_found.then(|| Found {
            group: tree.to_owned(),
            icon: egui_phosphor::regular::RECTANGLE,
            label,
            way_there: Intent::Open(vec![tree.to_owned()], Some(node.id)),
        })
    };
    let named =
        view.work.trees().filter(|tree| has(&tree.name) || has(&tree.help)).map(|tree| Found {
            group: "Trees".to_owned(),
            icon: egui_phosphor::regular::TREE_STRUCTURE,
            label: tree.name.clone(),
            way_there: Intent::Open(vec![tree.name.clone()], None),
        });
    let nodes = view
        .work
        .trees()
        .flat_map(|tree| tree.nodes().filter_map(|node| in_node(&tree.name, node)));
    let parts = setup.parts.iter().filter_map(|(name, list, index)| {
        let kind = KINDS.iter().find(|kind| kind.list == *list)?;
        let is_found = setup
            .document
            .get(&[list, &*index.to_string()])?
            .parts()
            .any(|(_, value)| has(&value.line()));
        is_found.then(|| Found {
            group: kind.plural.to_owned(),
            icon: kind.icon,
            label: name.clone(),
            way_there: Intent::Select(Selection::Part(Item::named(name))),
        })
    });
    named.chain(nodes).chain(parts).take(MOST_FOUND).collect()
}
