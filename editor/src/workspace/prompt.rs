//! What opens over the panels and takes the keyboard: the palettes, and asking for a name.

use egui::{Align2, Area, Color32, Frame, Id, Key, Modal, Order, Pos2, Ui};
use egui_phosphor::regular as icons;
use throng_widgets::theme;

use super::{Action, Intent, View};
use crate::{
    controls::{self, Choice, Named},
    edits::{Edit, PartEdit},
    panels::palette::{self, Purpose},
};

#[derive(Clone)]
pub(crate) enum Prompt {
    /// Of node types, with its corner at a point.
    Palette(Pos2, Purpose),
    Commands,
    /// With what has been typed.
    Name(Naming, String),
}

#[derive(Clone, Copy)]
pub(crate) enum Naming {
    Tree,
    Subtree,
    Variant,
    NodeType,
}

impl Prompt {
    /// Says whether it stays open.
    pub(super) fn show(&mut self, ui: &Ui, view: &View) -> bool {
        let id = Id::new(("prompt", std::mem::discriminant(self)));
        let bare = |area: Area| {
            Modal::new(id)
                .area(area.order(Order::Foreground))
                .frame(Frame::popup(ui.style()).inner_margin(8))
                .backdrop_color(Color32::TRANSPARENT)
        };
        let response = match self {
            Self::Palette(at, purpose) => bare(Area::new(id).fixed_pos(*at))
                .show(ui.ctx(), |ui| palette::popup(ui, view, *purpose)),
            Self::Commands => bare(Area::new(id).anchor(Align2::CENTER_TOP, [0.0, 60.0]))
                .show(ui.ctx(), |ui| commands(ui, view)),
            Self::Name(naming, text) => Modal::new(id)
                .frame(controls::dialog(ui))
                .show(ui.ctx(), |ui| name(ui, view, *naming, text)),
        };
        !(response.inner || response.should_close())
    }
}

/// Says whether one was chosen.
fn commands(ui: &mut Ui, view: &View) -> bool {
    ui.set_width(420.0);
    let faint = theme::colours(ui).faint;
    let choice = |group: &str, glyph, label: String, aside, value| Choice {
        icon: (glyph, faint),
        label,
        aside,
        group: group.to_owned(),
        help: String::new(),
        value,
    };
    let mut choices = Vec::new();
    for (menu, groups) in Action::menus() {
        for action in groups
            .into_iter()
            .flatten()
            .filter(|action| action.is_possible(view) && *action != Action::Commands)
        {
            let (label, glyph) = action.describe(view);
            let label = if matches!(action, Action::Tool(_)) {
                format!("{label} tool")
            } else {
                label.to_owned()
            };
            choices.push(choice(menu, glyph, label, action.shortcut_text(ui), Intent::Do(action)));
        }
    }
    let open = |name: &String| {
        choice(
            "Trees",
            icons::CARDS,
            format!("Open {name}"),
            String::new(),
            Intent::Open(vec![name.clone()], None),
        )
    };
    choices.extend(view.work.trees().map(|tree| open(&tree.name)));
    controls::chooser(ui, "Type a command or a tree's name", true, choices)
        .map(|intent| view.ask(intent))
        .is_some()
}

/// Says whether it has been answered.
fn name(ui: &mut Ui, view: &View, naming: Naming, text: &mut String) -> bool {
    let (title, help) = match naming {
        Naming::Tree => ("New tree", "An arrival can run it, and other trees can call it."),
        Naming::Subtree => (
            "Extract a subtree",
            "The selected nodes move into a tree of their own. The memory that they share with the rest becomes its inputs and outputs.",
        ),
        Naming::NodeType => (
            "New node type",
            "Say what it does in a few words, such as “Look around”. This writes a short script that works as it is.",
        ),
        Naming::Variant => (
            "New variant",
            "While a variant is chosen, changes to the scene are kept in it, and the base layout stays as it is.",
        ),
    };
    ui.set_width(360.0);
    ui.heading(title);
    theme::hint(ui, help);
    let is_entered = ui.input(|input| input.key_pressed(Key::Enter));
    let field = ui.add(controls::text_box(text).hint_text("Name")).named("Name");
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    let name = text.trim().to_owned();
    let ty = super::node_type::name_for(&name);
    let is_taken = match naming {
        Naming::Variant => view.work.variants().contains(&name),
        Naming::NodeType => ty.as_ref().is_some_and(|ty| view.catalogue().node(ty).is_some()),
        _ => view.work.tree(&name).is_some(),
    };
    let is_unfit = matches!(naming, Naming::NodeType) && ty.is_none() && !name.is_empty();
    theme::hint(
        ui,
        if is_taken {
            "That name is taken."
        } else if is_unfit {
            "Begin with a letter from A to Z."
        } else {
            ""
        },
    );
    let is_sound = !is_taken && !is_unfit && !name.is_empty();
    let (create, cancel) = ui
        .horizontal(|ui| {
            (
                ui.add_enabled_ui(is_sound, |ui| controls::primary(ui, "Create")).inner,
                ui.button("Cancel"),
            )
        })
        .inner;
    let is_wanted = is_sound && !cancel.clicked() && (create.clicked() || is_entered);
    if is_wanted {
        let (tree, nodes) = (view.state.open().to_owned(), view.state.selection.nodes().to_vec());
        match naming {
            Naming::Tree => view.edit(Edit::NewTree(name)),
            Naming::Subtree => view.edit(Edit::Extract { tree, nodes, name }),
            Naming::Variant => view.edit(Edit::Parts(PartEdit::AddVariant(name))),
            Naming::NodeType => view.ask(Intent::NewNodeType(name)),
        }
    }
    is_wanted || cancel.clicked()
}
