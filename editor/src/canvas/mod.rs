//! The open tree as cards and wires. The graph is made anew from the tree for every frame.

mod viewer;

use egui::{
    Align, Frame, Layout, Margin, Panel, Popup, PopupCloseBehavior, Pos2, Rect, Sense, Stroke, Ui,
    Vec2, emath::TSTransform, pos2, vec2,
};
use egui_snarl::{
    InPinId, OutPinId, Snarl,
    ui::{BackgroundPattern, PinPlacement, SnarlStyle, SnarlWidget},
};
use throng_runtime::{NodeId, Tree};
use throng_sim::NodeState;
use throng_widgets::{Card, TreeLayout, theme};
use viewer::{Item, Viewer};

use crate::{
    edit::{Edit, Spot},
    intent::{Intent, View},
    palette,
};

/// Where the mark that the root is wired to lies.
const START: Rect = Rect::from_min_max(pos2(-84.0, -13.0), pos2(-36.0, 13.0));
const SCALES: [f32; 2] = [0.2, 2.0];

#[derive(Default)]
pub(crate) struct Canvas {
    /// The tree that was shown last, and the node that was selected in it.
    shown: (String, Option<NodeId>),
    /// From the layout to the screen, once the designer has moved the view. Until then it fits.
    moved: Option<TSTransform>,
    fitted: TSTransform,
    /// Where the palette is open, and where its node will go.
    palette: Option<(Pos2, Spot)>,
}

impl Canvas {
    pub fn show(&mut self, ui: &mut Ui, view: &View, can_go_back: bool) {
        let Some(tree) = view.tree() else {
            ui.centered_and_justified(|ui| {
                ui.weak("The trees appear here once project.ron can be read.")
            });
            return;
        };
        let frame = Frame::NONE.fill(theme::PANEL).inner_margin(Margin::symmetric(10, 5));
        Panel::top("canvas bar")
            .frame(frame)
            .show(ui, |ui| ui.horizontal(|ui| self.bar(ui, view, tree, can_go_back)));

        let (area, layout) = (
            ui.available_rect_before_wrap(),
            TreeLayout::new(ui.painter(), tree, view.snapshot.catalogue()),
        );
        let transform = self.transform(ui, view, area, &layout);
        let mut graph = graph(tree, &layout);
        let mut viewer = Viewer { view, tree, layout: &layout, transform, dropped: None };
        // The graph would take the wheel for panning. Here it zooms, as on the plan.
        let wheel =
            match ui.input(|input| input.pointer.hover_pos()).is_some_and(|at| area.contains(at))
                && !Popup::is_any_open(ui.ctx())
                && self.palette.is_none()
            {
                true => ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta).y),
                false => 0.0,
            };
        let background =
            SnarlWidget::new().id_salt(&tree.name).style(style()).show(&mut graph, &mut viewer, ui);

        let zoom = (wheel / 400.0).exp()
            * if background.contains_pointer() {
                ui.input(|input| input.zoom_delta())
            } else {
                1.0
            };
        if let Some(pointer) = ui
            .input(|input| input.pointer.hover_pos())
            .filter(|_| zoom != 1.0 || background.dragged())
        {
            let scaling = (transform.scaling * zoom).clamp(SCALES[0], SCALES[1]);
            let translation =
                pointer.to_vec2() - (transform.inverse() * pointer).to_vec2() * scaling;
            self.moved = Some(TSTransform {
                scaling,
                translation: translation + background.drag_delta() * scaling,
            });
        }
        for (at, item) in graph.nodes_pos() {
            if let Some(id) =
                item.0.filter(|id| layout.get(*id).is_some_and(|(_, rect)| rect.min != at))
            {
                self.moved = Some(transform);
                view.edit(Edit::Move(id, at));
            }
        }
        if background.clicked() {
            view.ask(Intent::Select(None));
        }
        let pointer = ui.input(|input| input.pointer.interact_pos());
        let asked = viewer.dropped.or(pointer
            .filter(|_| background.secondary_clicked())
            .map(|at| Spot::Loose(transform.inverse() * at)));
        match pointer.zip(asked) {
            Some(opened) => self.palette = Some(opened),
            None => self.show_palette(ui, view),
        }
    }

    fn bar(&mut self, ui: &mut Ui, view: &View, tree: &Tree, can_go_back: bool) {
        if ui
            .add_enabled(can_go_back, egui::Button::new("Back"))
            .on_hover_text("The tree that was open before")
            .clicked()
        {
            view.ask(Intent::Back);
        }
        ui.strong(&tree.name);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Fit").on_hover_text("Show the whole tree").clicked() {
                self.moved = None;
            }
            if ui.button("Tidy").on_hover_text("Put dragged nodes back in their places").clicked() {
                view.edit(Edit::Tidy);
            }
            let add = ui
                .button("Add node")
                .on_hover_text("Below the selected node if it has room, or else after it");
            let menu = Popup::menu(&add).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
            menu.show(|ui| palette::show(ui, view, Spot::Beside(view.selected)));
            if view.snapshot.insight.is_some() && ui.available_width() > 380.0 {
                ui.add_space(8.0);
                let states = [
                    (NodeState::Halted, "stopped"),
                    (NodeState::Failed, "failed"),
                    (NodeState::Succeeded, "succeeded"),
                    (NodeState::Running, "running"),
                ];
                for (state, word) in states {
                    theme::hint(ui, word);
                    let (rect, _) = ui.allocate_exact_size(vec2(14.0, 16.0), Sense::hover());
                    Card::paint_state(ui.painter(), rect.center() + vec2(2.0, 0.0), state);
                }
            }
        });
    }

    fn transform(&mut self, ui: &Ui, view: &View, area: Rect, layout: &TreeLayout) -> TSTransform {
        let is_new_tree = self.shown.0 != view.open;
        if is_new_tree {
            self.moved = None;
        }
        // The view holds still while a value is dragged or typed, though the cards change size.
        if is_new_tree
            || !(ui.input(|input| input.pointer.any_down()) || ui.ctx().egui_wants_keyboard_input())
        {
            let bounds = layout.bounds().union(START).expand(20.0);
            let scaling = (area.size() / bounds.size()).min_elem().clamp(SCALES[0], 1.0);
            let translation =
                (area.center().to_vec2() - bounds.center().to_vec2() * scaling).round();
            self.fitted = TSTransform { scaling, translation };
        }
        let newly_selected =
            view.selected.filter(|id| Some(*id) != self.shown.1).and_then(|id| layout.get(id));
        if let Some((moved, (_, rect))) = self.moved.as_mut().zip(newly_selected)
            && !area.intersects(*moved * rect)
        {
            moved.translation += area.center() - *moved * rect.center();
        }
        self.shown = (view.open.to_owned(), view.selected);
        self.moved.unwrap_or(self.fitted)
    }

    fn show_palette(&mut self, ui: &Ui, view: &View) {
        let Some((at, spot)) = self.palette else { return };
        let mut is_open = true;
        let popup = Popup::new(ui.id().with("palette"), ui.ctx().clone(), at, ui.layer_id())
            .open_bool(&mut is_open);
        popup
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| palette::show(ui, view, spot));
        self.palette = self.palette.filter(|_| is_open);
    }
}

fn graph(tree: &Tree, layout: &TreeLayout) -> Snarl<Item> {
    let mut graph = Snarl::new();
    let start = graph.insert_node(START.min, Item(None));
    let mut pending: Vec<_> = tree
        .loose
        .iter()
        .map(|top| (None, top))
        .chain(tree.root.iter().map(|root| (Some(start), root)))
        .collect();
    while let Some((parent, node)) = pending.pop() {
        let at = layout.get(node.id).map_or(Pos2::ZERO, |(_, rect)| rect.min);
        let added = graph.insert_node(at, Item(Some(node.id)));
        if let Some(parent) = parent {
            graph.connect(OutPinId { node: parent, output: 0 }, InPinId { node: added, input: 0 });
        }
        pending.extend(node.children.iter().map(|child| (Some(added), child)));
    }
    graph
}

fn style() -> SnarlStyle {
    SnarlStyle {
        node_frame: Some(Frame::NONE),
        header_frame: Some(Frame::NONE),
        header_drag_space: Some(Vec2::ZERO),
        collapsible: Some(false),
        pin_placement: Some(PinPlacement::Outside { margin: 0.0 }),
        wire_width: Some(1.8),
        wire_frame_size: Some(18.0),
        upscale_wire_frame: Some(false),
        bg_frame: Some(Frame::NONE),
        bg_pattern: Some(BackgroundPattern::NoPattern),
        min_scale: Some(SCALES[0]),
        max_scale: Some(SCALES[1]),
        centering: Some(false),
        select_stoke: Some(Stroke::NONE),
        select_fill: Some(egui::Color32::TRANSPARENT),
        ..SnarlStyle::new()
    }
}
