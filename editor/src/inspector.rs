//! The selected node's settings, made from its description.

use egui::{Button, ComboBox, Label, TextEdit, Ui};
use throng_runtime::{Arg, Node, NodeType, Param, Port, Role, Tree};
use throng_widgets::{sentence, theme};

use crate::{
    edit::Edit,
    field,
    intent::{Intent, View},
    notices,
};

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let Some(tree) = view.tree() else { return };
    let Some(node) = view.selected.and_then(|id| tree.node(id)) else {
        return about_tree(ui, view, tree);
    };
    let ty = view.snapshot.catalogue().node(&node.kind);
    ui.horizontal(|ui| {
        ui.heading(&node.kind);
        if let Some(ty) = ty {
            ui.colored_label(theme::category(&ty.category), &ty.category);
        }
    });
    match ty {
        Some(ty) => theme::hint(ui, &ty.help),
        None => drop(ui.add(Label::new(sentence(node, view.snapshot.catalogue())).wrap())),
    }
    ui.horizontal_wrapped(|ui| actions(ui, view, tree, node));
    ui.push_id((view.open, node.id), |ui| {
        ty.into_iter().for_each(|ty| settings(ui, view, node, ty))
    });
    // Last, so that the fields stay where they are while a formula is half typed.
    ui.add_space(4.0);
    view.problems_of(node.id).for_each(|problem| notices::problem_label(ui, problem));
}

/// What can be done to a node, as buttons.
pub(crate) fn actions(ui: &mut Ui, view: &View, tree: &Tree, node: &Node) {
    let place = tree.parent(node.id);
    let moved = |by: isize| {
        let (parent, index) = place?;
        let index = index.checked_add_signed(by).filter(|index| *index < parent.children.len())?;
        Some(Edit::Wire { parent: Some(parent.id), index, child: node.id })
    };
    let is_wired = !tree.loose.iter().any(|top| top.id == node.id);
    let actions = [
        ("Earlier", "Run it before the node above it", moved(-1)),
        ("Later", "Run it after the node below it", moved(1)),
        (
            "Unwire",
            "Keep it on the canvas without running it",
            is_wired.then_some(Edit::Unwire(node.id)),
        ),
        (
            "Delete",
            "An only child takes its place, and other children are left unwired",
            Some(Edit::Delete(node.id)),
        ),
    ];
    for (label, help, edit) in actions {
        if ui.add_enabled(edit.is_some(), Button::new(label)).on_hover_text(help).clicked() {
            edit.into_iter().for_each(|edit| view.edit(edit));
        }
    }
}

fn about_tree(ui: &mut Ui, view: &View, tree: &Tree) {
    ui.heading(&tree.name);
    if !tree.help.is_empty() {
        ui.label(&tree.help);
    }
    if view.drafts.is_built_in(&tree.name) {
        theme::hint(ui, "This tree is built in. Saving an edit gives the project its own copy.");
    }
    for (title, ports) in [("Inputs", &tree.inputs), ("Outputs", &tree.outputs)] {
        if !ports.is_empty() {
            theme::section(ui, title);
            ui.label(ports.iter().map(|port| port.name.as_str()).collect::<Vec<_>>().join(", "));
        }
    }
    theme::section(ui, "Editing");
    theme::hint(ui, "Click a node to change its settings. Edits reach the crowd at once.");
    theme::hint(
        ui,
        "Drag from a node's right dot to another's left dot to wire them, or to empty canvas to add a node.",
    );
    theme::hint(
        ui,
        "Double-click a subtree to open it. Drag the canvas to move it, and scroll to zoom.",
    );
}

fn settings(ui: &mut Ui, view: &View, node: &Node, ty: &NodeType) {
    let called = called_tree(node, ty).and_then(|name| view.drafts.tree(name));
    for param in &ty.params {
        let arg = node.arg(&param.name);
        let changed = ui.push_id(&param.name, |ui| match param.role {
            Role::Tree => tree_picker(ui, view, arg),
            Role::Inputs => ports(
                ui,
                "Inputs",
                called.map_or(&[], |tree| &tree.inputs),
                arg,
                |ui, port, arg| {
                    let mut param = Param::new(&port.name, port.ty.clone(), "");
                    param.default = port.default.clone();
                    field::value(ui, view, &param, arg)
                },
            ),
            Role::Outputs => ports(
                ui,
                "Outputs",
                called.map_or(&[], |tree| &tree.outputs),
                arg,
                |ui, port, arg| {
                    key(
                        ui,
                        &Param::store(
                            &port.name,
                            port.ty.clone(),
                            "The memory key that it goes to.",
                        ),
                        arg,
                    )
                },
            ),
            Role::Store => key(ui, param, arg),
            _ => field::value(ui, view, param, arg),
        });
        if let Some(new) = changed.inner {
            view.edit(Edit::Set(
                node.id,
                param.name.clone(),
                new.filter(|new| Some(new) != param.default.as_ref()),
            ));
        }
    }
    for (name, _) in
        node.args().filter(|(name, _)| ty.params.iter().all(|param| param.name != *name))
    {
        if ui.button(format!("Remove the unknown setting {name}")).clicked() {
            view.edit(Edit::Set(node.id, name.to_owned(), None));
        }
    }
}

/// The name of the tree that a node runs.
pub(crate) fn called_tree<'a>(node: &'a Node, ty: &NodeType) -> Option<&'a str> {
    match node.arg(&ty.params.iter().find(|param| param.role == Role::Tree)?.name)? {
        Arg::Text(name) => Some(name),
        _ => None,
    }
}

fn tree_picker(ui: &mut Ui, view: &View, arg: Option<&Arg>) -> field::Changed {
    let (current, mut changed) = (arg.map(Arg::to_string).unwrap_or_default(), None);
    ui.horizontal(|ui| {
        let width = ui.available_width() - 66.0;
        let shown = if current.is_empty() { "Choose a tree…" } else { &current };
        ComboBox::from_id_salt("tree").selected_text(shown).width(width).truncate().show_ui(
            ui,
            |ui| {
                for name in view.drafts.names().into_iter().filter(|name| *name != view.open) {
                    if ui.selectable_label(name == current, name).clicked() {
                        changed = Some(Some(name.into()));
                    }
                }
            },
        );
        if ui.add_enabled(view.drafts.tree(&current).is_some(), Button::new("Open")).clicked() {
            view.ask(Intent::Open(current.clone(), None));
        }
    });
    changed
}

fn key(ui: &mut Ui, param: &Param, arg: Option<&Arg>) -> field::Changed {
    ui.add_space(2.0);
    let label = ui.label(&param.name).on_hover_text(&param.help);
    let mut text = arg.map(Arg::to_string).unwrap_or_default();
    let hint = param.default.as_ref().map_or("A name to remember it by".to_owned(), Arg::to_string);
    let field =
        ui.add(TextEdit::singleline(&mut text).hint_text(hint).desired_width(f32::INFINITY));
    field.labelled_by(label.id).changed().then(|| (!text.is_empty()).then_some(Arg::Text(text)))
}

/// A field for each of a subtree's ports. Together they are one map.
fn ports(
    ui: &mut Ui,
    title: &str,
    ports: &[Port],
    arg: Option<&Arg>,
    field: impl Fn(&mut Ui, &Port, Option<&Arg>) -> field::Changed,
) -> field::Changed {
    let before = if let Some(Arg::Map(entries)) = arg { &entries[..] } else { &[] };
    let mut entries = before.to_vec();
    if !ports.is_empty() {
        theme::section(ui, title);
    }
    for port in ports {
        let index = entries.iter().position(|(name, _)| *name == port.name);
        match (
            ui.push_id(&port.name, |ui| field(ui, port, index.map(|index| &entries[index].1)))
                .inner,
            index,
        ) {
            (Some(Some(arg)), Some(index)) => entries[index].1 = arg,
            (Some(Some(arg)), None) => entries.push((port.name.clone(), arg)),
            (Some(None), Some(index)) => drop(entries.remove(index)),
            _ => {}
        }
    }
    entries.retain(|(name, _)| {
        ports.iter().any(|port| port.name == *name)
            || !ui.button(format!("Remove the unknown entry {name}")).clicked()
    });
    (entries != before).then_some(Some(Arg::Map(entries)))
}
