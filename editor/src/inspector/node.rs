//! A node's settings, made from its description.

use egui::{Label, Popup, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::{Arg, Node, NodeId, NodeType, Param, Port, Problem, Role, Tree};
use throng_widgets::{sentence, theme};

use crate::{
    canvas,
    controls::{self, Named},
    edits::{NodeEdit, called_tree, vocabulary_of},
    fields::{self, Changed, Scope, Spec},
    panels::{palette, problems},
    workspace::{Action, Intent, View},
};

pub(super) fn show(ui: &mut Ui, view: &View, tree: &Tree, ids: &[NodeId]) {
    let colours = theme::colours(ui);
    let Some(node) = ids.first().filter(|_| ids.len() == 1).and_then(|id| tree.node(*id)) else {
        super::heading(
            ui,
            (icons::SELECTION, colours.faint),
            &format!("{} nodes", ids.len()),
            |_| {},
        );
        ui.spacing_mut().item_spacing.y = 1.0;
        return [
            Action::Wrap,
            Action::Extract,
            Action::Disable,
            Action::Duplicate,
            Action::Copy,
            Action::Delete,
        ]
        .into_iter()
        .for_each(|action| _ = action.button(ui, view));
    };
    let ty = view.catalogue().node(&node.kind);
    super::heading(
        ui,
        colours.category(ty.map_or("", |ty| &ty.category)),
        &ty.map_or(node.kind.clone(), palette::label),
        |ui| {
            Popup::menu(&controls::icon_button(
                ui,
                icons::DOTS_THREE_VERTICAL,
                "More to do with the node",
            ))
            .show(|ui| canvas::node_menu(ui, view));
            [Action::Delete, Action::Disable]
                .into_iter()
                .for_each(|action| action.icon_button(ui, view));
        },
    );
    let mut problems: Vec<_> =
        view.tree_problems().filter(|problem| problem.node() == Some(node.id)).collect();
    match ty {
        Some(ty) => {
            let called = called_tree(node, view.catalogue())
                .and_then(|name| view.work.tree(name))
                .map(|tree| &**tree);
            theme::hint(
                ui,
                called.map(|tree| &tree.help).filter(|help| !help.is_empty()).unwrap_or(&ty.help),
            );
            Settings { view, node, called, problems: &mut problems }.show(ui, ty);
        }
        None => _ = ui.add(Label::new(sentence(node, view.catalogue(), colours)).wrap()),
    }
    problems.into_iter().for_each(|problem| tell(ui, view, problem));
    controls::section(ui, "Note");
    if let Some(note) = controls::prose(ui, "Note", "Why is it here?", &node.note()) {
        view.edit_nodes(NodeEdit::Note(node.id, note), Some(ui.id().with("note")));
    }
}

fn tell(ui: &mut Ui, view: &View, problem: &Problem) {
    controls::problem_label(ui, view.catalogue(), problem);
    problems::mends(ui, view, problem);
}

struct Settings<'a, 'p> {
    view: &'a View<'a>,
    node: &'a Node,
    called: Option<&'a Tree>,
    /// Those that have not been shown below their field.
    problems: &'a mut Vec<&'p Problem>,
}

impl Settings<'_, '_> {
    fn show(&mut self, ui: &mut Ui, ty: &NodeType) {
        for param in &ty.params {
            let arg = self.node.arg(&param.name);
            let field = ui.push_id(&param.name, |ui| match param.role {
                Role::Tree => self.tree_picker(ui, arg),
                Role::Inputs | Role::Outputs => self.ports(ui, param, arg),
                Role::Store => key(ui, &param.name, param, arg),
                _ => self.value(ui, &Spec::of(param), arg),
            });
            if let Some(new) = field.inner {
                self.view.edit_nodes(
                    NodeEdit::Set(self.node.id, param.name.clone(), new),
                    Some(field.response.id),
                );
            }
        }
    }

    fn value(&mut self, ui: &mut Ui, spec: &Spec, arg: Option<&Arg>) -> Changed {
        let changed = fields::value(ui, self.view, spec, arg);
        // A name alone does not say what a switch is for.
        if matches!(spec.default, Some(Arg::Bool(_)))
            && !spec.help.is_empty()
            && !matches!(arg, Some(Arg::Expr(_)))
        {
            ui.add_space(-4.0);
            theme::hint(ui, spec.help);
        }
        self.problems
            .extract_if(.., |problem| problem.param() == Some(spec.label))
            .for_each(|problem| tell(ui, self.view, problem));
        fields::plot(ui, self.view, arg);
        changed
    }

    fn tree_picker(&self, ui: &mut Ui, arg: Option<&Arg>) -> Changed {
        let (view, current) = (self.view, arg.map(Arg::to_string).unwrap_or_default());
        let names: Vec<_> = view
            .work
            .trees()
            .map(|tree| &tree.name)
            .filter(|name| *name != view.state.open())
            .collect();
        let open = |ui: &mut Ui| {
            if self.called.is_some()
                && controls::icon_button(ui, icons::ARROW_SQUARE_IN, "Open the subtree").clicked()
            {
                view.ask(Intent::Open(
                    [&view.state.trail[..], std::slice::from_ref(&current)].concat(),
                    None,
                ));
            }
        };
        fields::row(ui, "tree", "", open, |ui| {
            controls::pick(ui, "tree", ui.available_width(), &current, &names)
        })
        .map(|index| Some(names[index].as_str().into()))
    }

    /// A field for each of a subtree's inputs or outputs. Together they are one map.
    fn ports(&mut self, ui: &mut Ui, param: &Param, arg: Option<&Arg>) -> Changed {
        let called = self.called?;
        let before = if let Some(Arg::Map(entries)) = arg { &entries[..] } else { &[] };
        let (mut entries, ports): (_, &[Port]) = (
            before.to_vec(),
            if param.role == Role::Inputs { &called.inputs } else { &called.outputs },
        );
        if !ports.is_empty() {
            controls::section(ui, &param.name);
        }
        for port in ports {
            let index = entries.iter().position(|(name, _)| *name == port.name);
            let arg = index.map(|index| &entries[index].1);
            let field = ui.push_id(&port.name, |ui| match param.role {
                Role::Inputs => {
                    let vocabulary =
                        vocabulary_of(called, &port.name, self.view.work, self.view.catalogue());
                    self.value(
                        ui,
                        &Spec {
                            default: port.default.clone(),
                            vocabulary,
                            ..Spec::new(&port.name, port.ty.clone(), Scope::Tree)
                        },
                        arg,
                    )
                }
                _ => key(
                    ui,
                    &port.name,
                    &Param::store(&port.name, port.ty.clone(), "The memory key that it goes to."),
                    arg,
                ),
            });
            match (field.inner, index) {
                (Some(Some(arg)), Some(index)) => entries[index].1 = arg,
                (Some(Some(arg)), None) => entries.push((port.name.clone(), arg)),
                (Some(None), Some(index)) => _ = entries.remove(index),
                _ => {}
            }
        }
        (entries != before).then(|| (!entries.is_empty()).then_some(Arg::Map(entries)))
    }
}

/// The key that one node writes to. Renaming a key everywhere is the tree's business.
fn key(ui: &mut Ui, label: &str, param: &Param, arg: Option<&Arg>) -> Changed {
    let mut text = arg.map(Arg::to_string).unwrap_or_default();
    let hint = param.default.as_ref().map_or("A name for it".to_owned(), Arg::to_string);
    let field = fields::row(
        ui,
        label,
        &param.help,
        |_| {},
        |ui| ui.add(controls::text_box(&mut text).hint_text(hint)).named(label),
    );
    field.changed().then(|| (!text.is_empty()).then_some(Arg::Text(text)))
}
