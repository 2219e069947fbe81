//! A tree's own settings: its name, inputs, outputs and memory.

use egui::{Align, Layout, Ui};
use egui_phosphor::regular as icons;
use throng_nodes::{CONNECTION, DOOR, OBJECT, PLACE, SPOT, VEHICLE, ZONE};
use throng_runtime::{Port, Tree, Type};
use throng_widgets::theme;

use crate::{
    controls::{self, Named},
    edits::{Edit, Group, Name, NodeEdit, PortEdit, callers, nothing, vocabulary_of},
    fields::{self, Scope, Spec},
    workspace::{Intent, View},
};

const TYPES: [Type; 10] =
    [Type::Number, Type::Bool, Type::Text, PLACE, ZONE, OBJECT, VEHICLE, DOOR, SPOT, CONNECTION];

pub(super) fn show(ui: &mut Ui, view: &View, tree: &Tree) {
    let is_own = view.work.owns(&tree.name);
    let has_built_in =
        throng_nodes::built_in_trees().iter().any(|built_in| built_in.name == tree.name);
    super::heading(ui, (icons::TREE_STRUCTURE, theme::colours(ui).accent), &tree.name, |ui| {
        let (glyph, name) = if has_built_in {
            (icons::CLOCK_COUNTER_CLOCKWISE, "Go back to the built-in tree")
        } else {
            (icons::TRASH, "Delete the tree")
        };
        if is_own && controls::icon_button(ui, glyph, name).clicked() {
            view.edit(Edit::DeleteTree(tree.name.clone()));
        }
    });
    theme::hint(
        ui,
        if !view.has_scene() {
            "Click a node to change it."
        } else if is_own {
            "Click a node to change it. Edits reach the crowd at once."
        } else {
            "This tree is built in. Editing it gives the project a copy of its own."
        },
    );
    if let Some(name) = fields::row(
        ui,
        "Name",
        "Renaming it updates every use.",
        |_| {},
        |ui| controls::entered_text(ui, "Name of the tree", "", &tree.name),
    ) {
        view.edit(Edit::Rename(Name::Tree(tree.name.clone()), name));
    }
    if let Some(help) = controls::prose(ui, "What the tree is for", "What is it for?", &tree.help) {
        view.edit_nodes(NodeEdit::Help(help), Some(ui.id().with("help")));
    }
    view.tree_problems()
        .filter(|problem| problem.node().is_none())
        .for_each(|problem| controls::problem_label(ui, view.catalogue(), problem));
    for (group, title, noun) in [
        (Group::Inputs, "Inputs", "input"),
        (Group::Outputs, "Outputs", "output"),
        (Group::Memory, "Memory", "memory key"),
    ] {
        controls::section(ui, title);
        ui.push_id(title, |ui| {
            for port in group.of(tree) {
                ui.push_id(&port.name, |ui| declared(ui, view, tree, group, port));
            }
            for key in view.memory.iter().filter(|key| {
                group == Group::Memory && tree.ports().all(|port| port.name != key.name)
            }) {
                line(ui, view, tree, key, |ui| _ = ui.weak(key.ty.to_string()));
            }
            if let Some(name) = controls::entered_text(
                ui,
                &format!("New {noun}"),
                &format!("Name a new {noun}…"),
                "",
            ) {
                view.edit(Edit::Ports(
                    tree.name.clone(),
                    PortEdit::Add(group, name.trim().to_owned()),
                ));
            }
        });
    }
    used_by(ui, view, tree);
}

/// A key's name, which can be changed everywhere, and what follows it.
fn line(ui: &mut Ui, view: &View, tree: &Tree, key: &Port, end: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            end(ui);
            if let Some(name) =
                controls::entered_text(ui, &format!("Name of {}", key.name), "", &key.name)
            {
                view.edit(Edit::Rename(
                    Name::Key { tree: tree.name.clone(), key: key.name.clone() },
                    name,
                ));
            }
        });
    });
}

fn declared(ui: &mut Ui, view: &View, tree: &Tree, group: Group, port: &Port) {
    let edit =
        |edit, gesture| view.ask(Intent::Edit(Edit::Ports(tree.name.clone(), edit), gesture));
    line(ui, view, tree, port, |ui| {
        if controls::icon_button(ui, icons::X, &format!("Remove {}", port.name)).clicked() {
            edit(PortEdit::Remove(group, port.name.clone()), None);
        }
        if let Some(index) = controls::pick(
            ui,
            &format!("Type of {}", port.name),
            84.0,
            &port.ty.to_string(),
            &TYPES.map(|ty| ty.to_string()),
        ) {
            edit(PortEdit::Retype(port.name.clone(), TYPES[index].clone()), None);
        }
    });
    if group == Group::Outputs {
        return;
    }
    let mut has_default = port.default.is_some();
    let vocabulary = vocabulary_of(tree, &port.name, view.work, view.catalogue());
    let spec = Spec {
        vocabulary,
        ..Spec::new(
            if group == Group::Inputs { "Unless given" } else { "At first" },
            port.ty.clone(),
            Scope::None,
        )
    };
    ui.indent("default", |ui| {
        if group == Group::Inputs
            && ui
                .checkbox(&mut has_default, "May be left out")
                .named(&format!("{} may be left out", port.name))
                .changed()
        {
            edit(
                PortEdit::Default(group, port.name.clone(), has_default.then(|| nothing(&port.ty))),
                None,
            );
        }
        if (has_default || group == Group::Memory)
            && let Some(new) = fields::value(
                ui,
                view,
                &spec,
                Some(&port.default.clone().unwrap_or_else(|| nothing(&port.ty))),
            )
        {
            edit(PortEdit::Default(group, port.name.clone(), new), Some(ui.id()));
        }
    });
}

fn used_by(ui: &mut Ui, view: &View, tree: &Tree) {
    // Finding them reads the whole project, so it is done once for each revision.
    let (id, revision) = (ui.id().with("callers"), view.work.revision());
    let known = ui
        .data(|data| data.get_temp::<(u64, Vec<String>)>(id))
        .filter(|(known, _)| *known == revision);
    let callers = known.map_or_else(
        || {
            callers(&tree.name, view.work, view.catalogue())
                .iter()
                .map(|it| it.name.clone())
                .collect()
        },
        |(_, names)| names,
    );
    let arrivals: Vec<_> = view
        .snapshot
        .arrivals
        .iter()
        .filter(|(_, runs)| *runs == tree.name)
        .map(|(name, _)| name)
        .collect();
    controls::section(ui, "Used by");
    if callers.is_empty() && arrivals.is_empty() {
        theme::hint(
            ui,
            "Nobody runs it yet. Give it to an arrival, or add it to another tree as a node.",
        );
    }
    for name in &callers {
        if ui.link(name).clicked() {
            view.ask(Intent::Open(vec![name.clone()], None));
        }
    }
    let all: Vec<_> = view
        .work
        .setup()
        .parts
        .iter()
        .filter(|(name, list, _)| *list == "arrivals" && !arrivals.contains(&name))
        .collect();
    for name in arrivals {
        if ui.link(format!("The arrival {name}")).clicked() {
            view.select(crate::selection::Selection::Part(crate::selection::Item::named(name)));
        }
    }
    let names: Vec<_> = all.iter().map(|(name, ..)| name).collect();
    if !names.is_empty()
        && let Some(index) = controls::pick(
            ui,
            "Give it to an arrival",
            ui.available_width(),
            "Give it to an arrival…",
            &names,
        )
    {
        let path = vec!["arrivals".to_owned(), all[index].2.to_string(), "tree".to_owned()];
        view.edit_parts(
            crate::edits::PartEdit::Set(vec![(path, Some(tree.name.as_str().into()))]),
            None,
        );
    }
    ui.data_mut(|data| data.insert_temp(id, (revision, callers)));
}
