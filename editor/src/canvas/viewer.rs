//! How the graph widget shows a tree, and what its gestures mean.

use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Style, Ui, Vec2, WidgetInfo, WidgetType,
    emath::TSTransform, vec2,
};
use egui_snarl::{
    InPin, OutPin, Snarl,
    ui::{AnyPins, PinWireInfo, SnarlPin, SnarlStyle, SnarlViewer, WireStyle},
};
use throng_runtime::{Children, Node, NodeId, Problem, Tree};
use throng_sim::NodeState;
use throng_widgets::{Marks, TreeLayout, theme};

use super::START;
use crate::{
    edit::{Edit, Spot},
    inspector,
    intent::{Intent, View},
};

/// A node, or else the start mark.
#[derive(Clone, Copy)]
pub(super) struct Item(pub Option<NodeId>);

pub(super) struct Viewer<'a> {
    pub view: &'a View<'a>,
    pub tree: &'a Tree,
    pub layout: &'a TreeLayout,
    pub transform: TSTransform,
    /// Where a node would go for the wire that was just dropped on empty canvas.
    pub dropped: Option<Spot>,
}

/// A dot just outside a card.
struct Pin {
    at: Pos2,
    colour: Color32,
    wire: Color32,
}

impl SnarlPin for Pin {
    fn pin_rect(&self, _: f32, _: f32, _: f32, _: f32) -> Rect {
        Rect::from_center_size(self.at, Vec2::splat(20.0))
    }

    fn draw(self, _: &SnarlStyle, _: &Style, rect: Rect, painter: &Painter) -> PinWireInfo {
        // The graph widget enlarges the rectangle of a pin that is pointed at.
        painter.circle_filled(self.at, if rect.width() > 20.5 { 6.5 } else { 4.0 }, self.colour);
        PinWireInfo { color: self.wire, style: WireStyle::Bezier3 }
    }
}

impl Viewer<'_> {
    fn rect(&self, item: Item) -> Rect {
        item.0.and_then(|id| self.layout.get(id)).map_or(START, |(_, rect)| rect)
    }

    fn state(&self, id: NodeId) -> Option<NodeState> {
        self.view.snapshot.insight.as_ref()?.state(&self.tree.name, id)
    }

    fn card(&self, ui: &mut Ui, node: &Node, rect: Rect) {
        let Some((card, _)) = self.layout.get(node.id) else { return };
        let (view, mut marks) = (self.view, Marks::default());
        marks.number = self
            .tree
            .parent(node.id)
            .filter(|(parent, _)| parent.children.len() > 1)
            .map(|(_, index)| index + 1);
        marks.state = self.state(node.id);
        marks.problem = view.problems_of(node.id).map(Problem::severity).min();
        marks.is_selected = view.selected == Some(node.id);
        marks.is_loose =
            self.tree.loose.iter().flat_map(Node::branch).any(|loose| loose.id == node.id);
        card.paint(ui.painter(), rect.min, marks);

        let response = ui.interact(rect, ui.id().with(node.id), Sense::CLICK);
        response.widget_info(|| {
            WidgetInfo::selected(WidgetType::Button, true, marks.is_selected, card.text())
        });
        // egui would tell screen readers where the card lies on the canvas, and not on the screen.
        let [left, top, right, bottom] = {
            let it = self.transform * rect;
            [it.min.x, it.min.y, it.max.x, it.max.y].map(f64::from)
        };
        ui.ctx().accesskit_node_builder(response.id, |it| {
            it.set_bounds(egui::accesskit::Rect::new(left, top, right, bottom))
        });
        let called = view
            .snapshot
            .catalogue()
            .node(&node.kind)
            .and_then(|ty| inspector::called_tree(node, ty));
        if let Some(name) = called.filter(|_| response.double_clicked()) {
            view.ask(Intent::Open(name.to_owned(), None));
        } else if response.clicked() || response.secondary_clicked() {
            view.ask(Intent::Select(Some(node.id)));
        }
        response.context_menu(|ui| inspector::actions(ui, view, self.tree, node));
    }

    fn unwire(&self, item: Item) {
        if let Some(id) = item.0 {
            self.view.edit(Edit::Unwire(id));
        }
    }
}

impl SnarlViewer<Item> for Viewer<'_> {
    fn title(&mut self, _: &Item) -> String {
        String::new()
    }

    fn has_node_style(
        &mut self,
        _: egui_snarl::NodeId,
        _: &[InPin],
        _: &[OutPin],
        _: &Snarl<Item>,
    ) -> bool {
        true
    }

    fn apply_node_style(
        &mut self,
        style: &mut Style,
        _: egui_snarl::NodeId,
        _: &[InPin],
        _: &[OutPin],
        _: &Snarl<Item>,
    ) {
        (style.spacing.item_spacing, style.spacing.interact_size) = (Vec2::ZERO, Vec2::ZERO);
    }

    fn show_header(
        &mut self,
        node: egui_snarl::NodeId,
        _: &[InPin],
        _: &[OutPin],
        ui: &mut Ui,
        graph: &mut Snarl<Item>,
    ) {
        let rect = self.rect(graph[node]);
        ui.advance_cursor_after_rect(rect);
        match graph[node].0.and_then(|id| self.tree.node(id)) {
            Some(node) => self.card(ui, node, rect),
            None => {
                ui.painter().rect_filled(rect, 13, theme::RAISED);
                ui.painter().text(
                    rect.center(),
                    Align2::CENTER_CENTER,
                    "Start",
                    FontId::proportional(13.0),
                    theme::FAINT,
                );
            }
        }
    }

    fn inputs(&mut self, item: &Item) -> usize {
        usize::from(item.0.is_some())
    }

    fn outputs(&mut self, item: &Item) -> usize {
        let node = item.0.and_then(|id| self.tree.node(id)).filter(|node| node.children.is_empty());
        let ty = node.and_then(|node| self.view.snapshot.catalogue().node(&node.kind));
        usize::from(ty.is_none_or(|ty| ty.children != Children::None))
    }

    fn show_input(
        &mut self,
        pin: &InPin,
        _: &mut Ui,
        graph: &mut Snarl<Item>,
    ) -> impl SnarlPin + 'static {
        let item = graph[pin.id.node];
        let is_lit = item.0.is_some_and(|id| self.state(id) == Some(NodeState::Running));
        let (colour, wire) =
            if is_lit { (theme::LIT, theme::LIT) } else { (theme::FAINT, theme::LINE) };
        Pin { at: self.rect(item).left_center() - vec2(4.0, 0.0), colour, wire }
    }

    fn show_output(
        &mut self,
        pin: &OutPin,
        _: &mut Ui,
        graph: &mut Snarl<Item>,
    ) -> impl SnarlPin + 'static {
        Pin {
            at: self.rect(graph[pin.id.node]).right_center() + vec2(4.0, 0.0),
            colour: theme::FAINT,
            wire: theme::LINE,
        }
    }

    /// The new child takes its place in the running order by how high it lies.
    fn connect(&mut self, from: &OutPin, to: &InPin, graph: &mut Snarl<Item>) {
        let (parent, child) = (graph[from.id.node].0, graph[to.id.node]);
        let siblings =
            parent.and_then(|id| self.tree.node(id)).map_or(&[][..], |parent| &parent.children);
        let is_above =
            |node: &&Node| self.rect(Item(Some(node.id))).center().y < self.rect(child).center().y;
        let index = siblings.iter().filter(is_above).count();
        child.0.into_iter().for_each(|child| self.view.edit(Edit::Wire { parent, index, child }));
    }

    fn disconnect(&mut self, _: &OutPin, to: &InPin, graph: &mut Snarl<Item>) {
        self.unwire(graph[to.id.node]);
    }

    fn drop_inputs(&mut self, pin: &InPin, graph: &mut Snarl<Item>) {
        self.unwire(graph[pin.id.node]);
    }

    fn drop_outputs(&mut self, pin: &OutPin, graph: &mut Snarl<Item>) {
        pin.remotes.iter().for_each(|child| self.unwire(graph[child.node]));
    }

    /// The canvas shows the palette itself, since the graph's menus close on any click.
    fn has_dropped_wire_menu(&mut self, pins: AnyPins, graph: &mut Snarl<Item>) -> bool {
        if let AnyPins::Out([pin, ..]) = pins {
            self.dropped = Some(graph[pin.node].0.map_or(Spot::Root, |id| Spot::Beside(Some(id))));
        }
        false
    }

    fn current_transform(&mut self, to_screen: &mut TSTransform, _: &mut Snarl<Item>) {
        *to_screen = self.transform;
    }
}
