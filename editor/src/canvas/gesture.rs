//! What the pointer does on the canvas.

use egui::{
    CursorIcon, DragAndDrop, Key, PointerButton, Popup, Pos2, Rect, Response, Stroke, StrokeKind,
    Ui, Vec2,
};
use throng_runtime::{Children, NodeId};
use throng_widgets::{Marks, Slot, TreeLayout, theme};

use super::Scene;
use crate::{
    edits::{NewNode, NodeEdit, Spot, called_tree},
    panels::palette::Purpose,
    selection::Selection,
    workspace::{Intent, Prompt},
};

#[derive(Default)]
pub(super) enum Gesture {
    #[default]
    Idle,
    Pan,
    /// Selecting what a box from this corner touches.
    Box(Pos2),
    /// Branches, and where the pointer took them up.
    Carry(Vec<NodeId>, Pos2),
    /// From a node's ring, or the start's.
    Wire(Option<NodeId>, Pos2),
}

impl Gesture {
    pub fn carried(&self) -> &[NodeId] {
        if let Self::Carry(ids, _) = self { ids } else { &[] }
    }

    pub fn pan(&self, response: &Response) -> Option<Vec2> {
        matches!(self, Self::Pan).then(|| response.drag_delta()).filter(|by| *by != Vec2::ZERO)
    }

    /// Says whether a node was put down freely, after which the view should not fit itself anew.
    pub fn follow(&mut self, ui: &Ui, scene: &Scene, response: &Response) -> bool {
        let on_a_node =
            response.interact_pointer_pos().is_some_and(|at| scene.card_at(at).is_some());
        let menu = Popup::context_menu(response);
        if response.secondary_clicked() && !on_a_node {
            menu.open_memory(egui::SetOpenCommand::Bool(false))
        } else {
            menu
        }
        .show(|ui| super::node_menu(ui, scene.view));
        let Some(pointer) = ui.input(|input| input.pointer.interact_pos()) else { return false };
        if let Some(origin) =
            ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started())
        {
            *self = Self::begin(ui, scene, response, origin);
        }
        if ui.input(|input| input.key_pressed(Key::Escape))
            || !(response.dragged() || response.drag_stopped())
        {
            *self = Self::Idle;
        }
        let (view, is_over, stroke) =
            (scene.view, response.drag_stopped(), Stroke::new(1.5, theme::colours(ui).accent));
        match self {
            Self::Idle => point(ui, scene, response, pointer),
            Self::Pan => ui.ctx().set_cursor_icon(CursorIcon::Grabbing),
            Self::Box(corner) => {
                let area = Rect::from_two_pos(*corner, pointer);
                scene.painter.rect(
                    area,
                    2,
                    stroke.color.gamma_multiply(0.1),
                    stroke,
                    StrokeKind::Inside,
                );
                if is_over {
                    view.select(Selection::Nodes(
                        scene
                            .layout
                            .slots()
                            .iter()
                            .filter(|slot| area.intersects(scene.rect(slot)))
                            .map(|slot| slot.id)
                            .collect(),
                    ));
                }
            }
            Self::Carry(ids, from) => {
                return carry(
                    scene,
                    ids,
                    pointer - *from,
                    pointer,
                    is_over && response.rect.contains(pointer),
                );
            }
            Self::Wire(parent, from) => wire(
                ui,
                scene,
                *parent,
                [*from, pointer],
                is_over && response.rect.contains(pointer),
            ),
        }
        false
    }

    fn begin(ui: &Ui, scene: &Scene, response: &Response, origin: Pos2) -> Self {
        let selected = scene.view.state.selection.nodes();
        if !response.dragged_by(PointerButton::Primary) {
            Self::Pan
        } else if let Some((slot, at)) = ring_at(scene, origin) {
            Self::Wire(slot.map(|slot| slot.id), at)
        } else if let Some(slot) = scene.card_at(origin) {
            let ids = if selected.contains(&slot.id) { selected.to_vec() } else { vec![slot.id] };
            scene.view.select(Selection::Nodes(ids.clone()));
            Self::Carry(scene.tree.outermost(&ids).iter().map(|node| node.id).collect(), origin)
        } else if ui.input(|input| input.modifiers.shift || input.modifiers.command) {
            Self::Box(origin)
        } else {
            Self::Pan
        }
    }
}

/// The ring at a point with its node, which is none for the start's.
fn ring_at<'a>(scene: &'a Scene, at: Pos2) -> Option<(Option<&'a Slot>, Pos2)> {
    let rings = scene
        .layout
        .slots()
        .iter()
        .filter_map(|slot| Some((Some(slot), slot.pin()?)))
        .chain([(None, TreeLayout::START_PIN)]);
    rings
        .map(|(slot, ring)| (slot, scene.to_screen * ring))
        .find(|(_, ring)| ring.distance(at) < 11.0 * scene.to_screen.scaling.min(1.0))
}

/// Pointing and clicking, and nodes that are dragged in from the palette.
fn point(ui: &Ui, scene: &Scene, response: &Response, pointer: Pos2) {
    let (view, selected, here) = (
        scene.view,
        scene.view.state.selection.nodes(),
        Spot::Loose(scene.to_screen.inverse() * pointer),
    );
    if let Some(new) =
        DragAndDrop::payload::<NewNode>(ui.ctx()).filter(|_| response.rect.contains(pointer))
    {
        let spot = scene.target(pointer, &[]);
        if ui.input(|input| input.pointer.any_released()) {
            DragAndDrop::clear_payload(ui.ctx());
            view.edit_nodes(NodeEdit::Add((*new).clone(), spot.unwrap_or(here)), None);
        }
        return;
    }
    let add = |spot| view.ask(Intent::Prompt(Prompt::Palette(pointer, Purpose::Add(spot))));
    if let Some((slot, ring)) = ring_at(scene, pointer).filter(|_| response.hovered()) {
        let parent = slot.filter(|slot| slot.children > 0);
        scene.painter.circle_filled(ring, 6.5 * scene.to_screen.scaling, theme::colours(ui).accent);
        response.clone().on_hover_text_at_pointer(if parent.is_some() {
            "Drag to add or wire a child. Click to fold or unfold."
        } else {
            "Click or drag to add a child."
        });
        match parent {
            Some(parent) if response.clicked() => {
                view.select(Selection::Nodes(vec![parent.id]));
                view.ask(Intent::Fold(parent.id));
            }
            None if response.clicked() => add(scene.wired(slot.map(|slot| slot.id), pointer.y)),
            _ => {}
        }
        return;
    }
    let Some(id) = scene.card_at(pointer).map(|slot| slot.id) else {
        if response.secondary_clicked() || response.double_clicked() {
            add(scene.target(pointer, &[]).unwrap_or(here));
        } else if response.clicked() {
            view.select(Selection::Nothing);
        }
        return;
    };
    let called = || {
        called_tree(scene.tree.node(id)?, view.catalogue())
            .filter(|name| view.work.tree(name).is_some())
    };
    if response.clicked() && ui.input(|input| input.modifiers.shift || input.modifiers.command) {
        view.select(Selection::Nodes(
            selected
                .iter()
                .copied()
                .filter(|other| *other != id)
                .chain((!selected.contains(&id)).then_some(id))
                .collect(),
        ));
    } else if let Some(name) =
        (response.double_clicked() || response.triple_clicked()).then(called).flatten()
    {
        view.ask(Intent::Open([&view.state.trail[..], &[name.to_owned()]].concat(), None));
    } else if response.clicked() || (response.secondary_clicked() && !selected.contains(&id)) {
        view.select(Selection::Nodes(vec![id]));
    }
}

/// Says whether they were put down freely.
fn carry(scene: &Scene, ids: &[NodeId], by: Vec2, pointer: Pos2, is_over: bool) -> bool {
    let (slots, mut ghost) =
        (|| ids.iter().filter_map(|id| scene.layout.get(*id)), scene.painter.clone());
    let target = scene.target(pointer, ids);
    ghost.multiply_opacity(if target.is_some() { 0.45 } else { 0.85 });
    slots()
        .for_each(|slot| slot.card.paint(&ghost, scene.rect(slot).translate(by), Marks::default()));
    if is_over {
        // Nodes below them that were placed by hand come along.
        let placed = ids
            .iter()
            .flat_map(|id| scene.layout.branch(*id))
            .filter(|slot| ids.contains(&slot.id) || scene.tree.positions.contains_key(&slot.id));
        let place = || {
            NodeEdit::Place(
                placed
                    .map(|slot| (slot.id, slot.rect.min + by / scene.to_screen.scaling))
                    .collect(),
            )
        };
        scene
            .view
            .edit_nodes(target.map_or_else(place, |spot| NodeEdit::Put(ids.to_vec(), spot)), None);
    }
    is_over && target.is_none()
}

fn wire(ui: &Ui, scene: &Scene, parent: Option<NodeId>, ends: [Pos2; 2], is_over: bool) {
    let (colours, view) = (theme::colours(ui), scene.view);
    let child = scene.card_at(ends[1]).or_else(|| scene.card_at(ends[1] + Vec2::X * 16.0));
    let is_cycle = child.zip(parent).is_some_and(|(child, parent)| {
        scene.layout.branch(child.id).iter().any(|slot| slot.id == parent)
    });
    let stroke = Stroke::new(2.0, if is_cycle { colours.bad } else { colours.accent });
    scene.painter.add(TreeLayout::curve(ends, stroke));
    child.into_iter().for_each(|child| {
        _ = scene.painter.rect_stroke(scene.rect(child), 6, stroke, StrokeKind::Outside)
    });
    match (child, parent.and_then(|id| scene.layout.get(id))) {
        _ if !is_over => {}
        (Some(child), _) => view.edit_nodes(
            NodeEdit::Put(vec![child.id], scene.wired(parent, scene.rect(child).center().y)),
            None,
        ),
        // A decorator has room for one, so the new node goes between it and its child.
        (None, Some(full)) if full.takes == Children::One && full.children > 0 => {
            let only = scene.tree.node(full.id).and_then(|node| node.children.first());
            only.into_iter().for_each(|only| {
                view.ask(Intent::Prompt(Prompt::Palette(
                    ends[1],
                    Purpose::Add(Spot::Above(only.id)),
                )))
            });
        }
        (None, _) => view.ask(Intent::Prompt(Prompt::Palette(
            ends[1],
            Purpose::Add(scene.wired(parent, ends[1].y)),
        ))),
    }
}
