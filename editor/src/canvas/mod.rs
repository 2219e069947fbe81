//! The open tree as cards and wires. The tree is the truth, and the canvas a view of it.

mod bar;
mod gesture;
mod minimap;
mod target;

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use egui::{
    Painter, Pos2, Rect, Response, Sense, Ui, Vec2, WidgetInfo, WidgetType, emath::TSTransform,
    vec2,
};
use gesture::Gesture;
use throng_nodes::Crowd;
use throng_runtime::{NodeId, Registry, Severity, Tree};
use throng_sim::NodeRef;
use throng_widgets::{Marks, Slot, TreeLayout, tally_in_words, theme};

use crate::{
    controls::Named,
    workspace::{Action, View},
};

const SCALES: [f32; 2] = [0.005, 2.0];
/// A tree that would be smaller than this is shown from its start instead of whole.
const LEAST_AT_FIRST: f32 = 0.56;

#[derive(Default)]
pub(crate) struct Canvas {
    /// With what it was made from.
    layout: Option<(TreeLayout, Arc<Tree>, HashSet<NodeId>)>,
    /// What that was worded by, since a script can change how a node reads.
    registry: Option<Arc<Registry<Crowd>>>,
    /// For the trees whose view the designer has moved. The others fit.
    moved: HashMap<String, TSTransform>,
    to_screen: TSTransform,
    area: Option<Rect>,
    wants_all: bool,
    /// The tree and the node that were shown last.
    shown: (String, Option<NodeId>),
    gesture: Gesture,
}

/// One frame of the canvas.
struct Scene<'a> {
    view: &'a View<'a>,
    tree: &'a Tree,
    layout: &'a TreeLayout,
    to_screen: TSTransform,
    painter: &'a Painter,
}

impl Canvas {
    pub fn fit(&mut self) {
        self.wants_all = true;
    }

    /// Where a palette should open for a node.
    pub fn anchor(&self, node: Option<NodeId>) -> Pos2 {
        let area = self.area.unwrap_or(Rect::ZERO);
        let slot = self.layout.as_ref().zip(node).and_then(|((layout, ..), id)| layout.get(id));
        area.clamp(slot.map_or(area.center_top(), |slot| {
            self.to_screen * slot.rect.right_top() + vec2(24.0, 0.0)
        }))
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let Some(tree) = view.work.tree(view.state.open()) else { return };
        bar::show(ui, view);
        let (response, painter) = ui.allocate_painter(
            ui.available_size().max(Vec2::splat(1.0)),
            Sense::CLICK | Sense::DRAG,
        );
        let response = response.named("Tree canvas");
        painter.rect_filled(response.rect, 0, theme::colours(ui).canvas);
        let folded = view.state.folded.get(&tree.name).cloned().unwrap_or_default();
        let registry = view.snapshot.registry();
        let has_same_words = self
            .registry
            .replace(registry.clone())
            .is_some_and(|known| Arc::ptr_eq(&known, registry));
        let layout = match self.layout.take() {
            Some((layout, known, was_folded))
                if Arc::ptr_eq(&known, tree) && was_folded == folded && has_same_words =>
            {
                layout
            }
            stale => TreeLayout::new(
                &painter,
                tree,
                view.catalogue(),
                &folded,
                stale.map(|(layout, ..)| layout),
            ),
        };
        self.aim(ui, view, &response, &layout);

        let scene =
            Scene { view, tree, layout: &layout, to_screen: self.to_screen, painter: &painter };
        scene.paint(ui, self.gesture.carried());
        let holds_still = self.gesture.follow(ui, &scene, &response);
        let jump = minimap::show(ui, &scene);
        if let Some(by) = jump.or(self.gesture.pan(&response)).or(holds_still.then_some(Vec2::ZERO))
        {
            self.moved
                .insert(tree.name.clone(), TSTransform::from_translation(by) * self.to_screen);
            ui.ctx().request_repaint();
        }
        self.layout = Some((layout, tree.clone(), folded));
    }

    /// Settles what part of the tree is shown.
    fn aim(&mut self, ui: &Ui, view: &View, response: &Response, layout: &TreeLayout) {
        let (area, name, selected) =
            (response.rect, view.state.open(), view.state.selection.nodes());
        let bounds = layout.bounds().expand2(vec2(24.0, 14.0));
        let fitted = |least: f32| {
            let scaling = (area.size() / bounds.size()).min_elem().clamp(least, 1.0);
            let (middle, spare) =
                (bounds.center().to_vec2() * scaling, area.size() - bounds.size() * scaling);
            let middle = vec2(
                middle.x + spare.x.min(0.0) / 2.0,
                if spare.y < -1.0 { 0.0 } else { middle.y },
            );
            TSTransform { scaling, translation: (area.center().to_vec2() - middle).round() }
        };
        if std::mem::take(&mut self.wants_all) {
            self.moved.remove(name);
            self.moved.extend(
                Some((name.to_owned(), fitted(SCALES[0])))
                    .filter(|(_, all)| all.scaling < LEAST_AT_FIRST),
            );
        }
        // The view holds still while a value is dragged or typed, though the cards change size.
        let is_busy = self.shown.0 == name
            && self.area == Some(area)
            && (ui.input(|input| input.pointer.any_down()) || ui.ctx().text_edit_focused());
        let mut to_screen = self
            .moved
            .get(name)
            .copied()
            .unwrap_or_else(|| if is_busy { self.to_screen } else { fitted(LEAST_AT_FIRST) });
        let before = to_screen;
        if let Some(pointer) = response.hover_pos() {
            let zoom =
                ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 400.0).exp());
            let scaling = (to_screen.scaling * zoom).clamp(SCALES[0], SCALES[1]);
            if zoom != 1.0 {
                to_screen = TSTransform {
                    scaling,
                    translation: pointer.to_vec2()
                        - (to_screen.inverse() * pointer).to_vec2() * scaling,
                };
            }
        }
        let shown = (name.to_owned(), selected.first().copied().filter(|_| selected.len() == 1));
        if let Some(slot) = shown
            .1
            .filter(|_| shown != self.shown)
            .and_then(|id| layout.get(id))
            .filter(|slot| !area.contains(to_screen * slot.rect.center()))
        {
            to_screen.translation += area.center() - to_screen * slot.rect.center();
        }
        if to_screen != before {
            self.moved.insert(name.to_owned(), to_screen);
        }
        (self.to_screen, self.area, self.shown) = (to_screen, Some(area), shown);
    }
}

impl Scene<'_> {
    fn paint(&self, ui: &Ui, carried: &[NodeId]) {
        let (view, mut problems) = (self.view, HashMap::new());
        for (node, severity) in
            view.tree_problems().filter_map(|problem| Some((problem.node()?, problem.severity())))
        {
            problems
                .entry(node)
                .and_modify(|gravest: &mut Severity| *gravest = severity.min(*gravest))
                .or_insert(severity);
        }
        let selected: HashSet<_> = view.state.selection.nodes().iter().collect();
        let carried: HashSet<_> =
            carried.iter().flat_map(|id| self.layout.branch(*id)).map(|slot| slot.id).collect();
        let (name, snapshot, debugging) = (&self.tree.name, view.snapshot, &view.state.debugging);
        let states: HashMap<_, _> =
            snapshot.biography.iter().flat_map(|it| it.states(name)).collect();
        let tallies = snapshot.tallies.get(name).filter(|_| !debugging.hides_counts);
        self.layout.paint(self.painter, self.to_screen, |slot| {
            let (mut marks, is_it) =
                (Marks::default(), |node: &NodeRef| node.id == slot.id && node.tree == *name);
            (marks.state, marks.tally) =
                (states.get(&slot.id).copied(), tallies.and_then(|all| all.get(&slot.id)).copied());
            marks.has_breakpoint =
                debugging.breakpoints.iter().any(|it| it.node().is_some_and(is_it));
            marks.forced = snapshot.forces.iter().find(|it| is_it(&it.node)).map(|it| it.succeeds);
            (marks.problem, marks.is_selected, marks.is_faint) = (
                problems.get(&slot.id).copied(),
                selected.contains(&slot.id),
                carried.contains(&slot.id),
            );
            marks
        });
        // For screen readers. The canvas as a whole takes the pointer.
        for slot in self
            .layout
            .slots()
            .iter()
            .filter(|slot| self.painter.clip_rect().intersects(self.rect(slot)))
            .take(500)
        {
            let card = ui.interact(self.rect(slot), ui.id().with(slot.id), Sense::hover());
            card.widget_info(|| {
                WidgetInfo::selected(
                    WidgetType::Button,
                    true,
                    selected.contains(&slot.id),
                    slot.card.text(),
                )
            });
            if let Some(tally) = tallies.and_then(|all| all.get(&slot.id)) {
                ui.ctx().accesskit_node_builder(card.id, |node| {
                    node.set_description(tally_in_words(tally))
                });
                card.clone().on_hover_ui(|ui| {
                    theme::hint(ui, format!("{} Its id is {}.", tally_in_words(tally), slot.id.0))
                });
            }
            if ui.input(|input| {
                input.has_accesskit_action_request(card.id, egui::accesskit::Action::Click)
            }) {
                view.select(crate::selection::Selection::Nodes(vec![slot.id]));
            }
        }
        if self.tree.nodes().nth(1).is_none() {
            let (at, font) = (
                self.painter.clip_rect().center_bottom() - vec2(0.0, 24.0),
                egui::FontId::proportional(13.0),
            );
            self.painter.text(
                at,
                egui::Align2::CENTER_BOTTOM,
                "Click “Add node”, or drag from a ring to empty canvas.",
                font,
                theme::colours(ui).faint,
            );
        }
    }

    fn rect(&self, slot: &Slot) -> Rect {
        self.to_screen * slot.rect
    }

    fn card_at(&self, at: Pos2) -> Option<&Slot> {
        self.layout.slots().iter().rev().find(|slot| self.rect(slot).expand(1.0).contains(at))
    }
}

/// What can be done to the selected nodes.
pub(crate) fn node_menu(ui: &mut Ui, view: &View) {
    use Action::*;
    ui.set_min_width(200.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    for (index, group) in [
        &[AddNode, Wrap, Retype, Extract][..],
        &[Earlier, Later, Unwire, Disable, Fold],
        &[Cut, Copy, Paste, Duplicate, Delete],
        &[WhyNot, Break, Force(true), Force(false), NewTest],
    ]
    .into_iter()
    .enumerate()
    {
        if index > 0 {
            ui.separator();
        }
        group.iter().for_each(|action| action.menu_item(ui, view));
    }
}
