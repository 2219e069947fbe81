//! Choosing a type of node, or a tree to call.

use egui::Ui;
use throng_runtime::{Children, Node, NodeId, NodeType, Phrase, Role};
use throng_widgets::theme;

use crate::{
    controls::{self, Choice},
    edits::{NewNode, NodeEdit, Spot},
    workspace::View,
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Add(Spot),
    /// The selected nodes.
    Wrap,
    Retype,
}

pub(crate) fn panel(ui: &mut Ui, view: &View) {
    choose(
        ui,
        view,
        Purpose::Add(Spot::Beside(view.state.selection.nodes().last().copied())),
        false,
    );
}

/// Says whether one was chosen.
pub(crate) fn popup(ui: &mut Ui, view: &View, purpose: Purpose) -> bool {
    ui.set_width(320.0);
    choose(ui, view, purpose, true)
}

fn choose(ui: &mut Ui, view: &View, purpose: Purpose, is_popup: bool) -> bool {
    let (colours, selected, all) =
        (theme::colours(ui), view.state.selection.nodes(), view.catalogue().nodes());
    let children = selected
        .first()
        .and_then(|id| view.tree()?.node(*id))
        .map_or(0, |node| node.children.len());
    let mut types: Vec<_> = all
        .iter()
        .filter(|ty| match purpose {
            Purpose::Add(_) => ty.params.iter().all(|param| param.role != Role::Tree),
            Purpose::Wrap => ty.children != Children::None,
            Purpose::Retype => *ty.children.range().end() >= children,
        })
        .collect();
    // Actions first, since they are what a newcomer looks for, and else in the order of their categories.
    types.sort_by_key(|ty| {
        let category = all.iter().position(|first| first.category == ty.category);
        match purpose {
            Purpose::Wrap => (ty.children != Children::One, category),
            _ => (!matches!(&*ty.category, "Mods" | "Move" | "Objects"), category),
        }
    });
    let choice = |category: &str, label, aside: &str, help: &str, value| Choice {
        icon: colours.category(category),
        label,
        aside: aside.to_owned(),
        group: category.to_owned(),
        help: help.to_owned(),
        value,
    };
    let mut choices: Vec<_> = types
        .into_iter()
        .map(|ty| {
            choice(&ty.category, label(ty), &ty.name, &ty.help, NewNode::OfType(ty.name.clone()))
        })
        .collect();
    let trees = view.work.trees().filter(|tree| {
        matches!(purpose, Purpose::Add(_)) && !view.state.trail.contains(&tree.name)
    });
    choices.extend(trees.map(|tree| {
        choice(
            "Subtree",
            tree.name.clone(),
            "tree",
            &tree.help,
            NewNode::Calling(tree.name.clone()),
        )
    }));
    let Some(new) = controls::chooser(ui, "Search for a node", is_popup, choices) else {
        return false;
    };
    let edit = match (purpose, new, selected) {
        (Purpose::Add(spot), new, _) => NodeEdit::Add(new, spot),
        (Purpose::Wrap, NewNode::OfType(kind), _) => NodeEdit::Wrap(selected.to_vec(), kind),
        (Purpose::Retype, NewNode::OfType(kind), [id]) => NodeEdit::Retype(*id, kind),
        _ => return true,
    };
    view.edit_nodes(edit, None);
    true
}

/// The sentence, with a gap for each value.
pub(crate) fn label(ty: &NodeType) -> String {
    match &ty.phrases(&Node::new(NodeId(0), &ty.name))[..] {
        [Phrase::Missing(name)] => format!("Run a {name}"),
        phrases => phrases
            .iter()
            .map(|phrase| if let Phrase::Words(words) = phrase { words } else { "…" })
            .collect(),
    }
}
