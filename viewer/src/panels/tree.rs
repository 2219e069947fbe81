//! The panel with a person's tree, reasons and memory, and the counts of the whole crowd.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use egui::{
    Align, Button, Label, Layout, Pos2, Rect, RichText, ScrollArea, Sense, Ui, Vec2,
    emath::TSTransform, vec2,
};
use egui_phosphor::regular as icons;
use throng_runtime::{Event, NodeId, Tree};
use throng_sim::{Biography, Breakpoint, NodeRef, Trigger};
use throng_widgets::{
    Goto, Marks, TreeLayout, history, link::Request, person_card, person_facts, tally_in_words,
    theme,
};

use super::Controls;
use crate::moment::Moment;

/// The height of the tree's part, in points.
const CANVAS: f32 = 290.0;
/// A tree is never drawn smaller than can be read at arm's length. It moves instead.
const LEAST_SCALE: f32 = 0.9;

#[derive(Default)]
pub(crate) struct TreePanel {
    /// The node that the ray is on.
    pub hovered: Option<NodeRef>,
    /// With the tree that it is of, and the number of the run's update, which may have reworded a node.
    layout: Option<(TreeLayout, (Arc<Tree>, u64))>,
    /// The tree that the user has opened, and the point that they have dragged into the middle. With
    /// neither it follows the person.
    opened: Option<String>,
    dragged_to: Option<Pos2>,
    /// The point of the tree that is in the middle.
    middle: Pos2,
    shows_history: bool,
}

impl TreePanel {
    /// Lets it follow whoever is watched.
    pub fn follow(&mut self) {
        (self.opened, self.dragged_to) = (None, None);
    }

    /// Says whether it stays.
    pub(super) fn show(&mut self, ui: &mut Ui, moment: &Moment, controls: &mut Controls) -> bool {
        let (desk, snapshot) = (moment.desk, moment.snapshot);
        let biography = snapshot.biography.as_deref().filter(|it| Some(it.id()) == desk.watched);
        let path = biography.map(Biography::path).unwrap_or_default();
        let followed = path
            .last()
            .map(|it| it.tree.as_str())
            .or(biography.and_then(Biography::tree))
            .unwrap_or(&desk.selection.0);
        let tree = self.opened.as_deref().and_then(|name| desk.tree(name)).or(desk.tree(followed));
        let selected = desk
            .selection
            .1
            .first()
            .map(|id| NodeRef::new(&desk.selection.0, *id))
            .filter(|node| tree.is_some_and(|it| it.name == node.tree));

        let stays = self.head(ui, moment, selected.as_ref(), controls);
        self.crumbs(ui, &path, tree.map_or("", |tree| &tree.name), controls);
        let area = ui.allocate_space(vec2(ui.available_width(), CANVAS)).1;
        tree.into_iter()
            .for_each(|tree| self.canvas(ui, moment, area, (tree, biography, &path), controls));
        let tally = self
            .hovered
            .as_ref()
            .or(selected.as_ref())
            .and_then(|node| snapshot.tallies.get(&node.tree)?.get(&node.id));
        let words = tally.map_or(
            "Point at a node to see its people. Press to ask why not, and drag to look around."
                .to_owned(),
            tally_in_words,
        );
        ui.add(
            Label::new(RichText::new(words).color(if tally.is_some() {
                moment.colours.accent
            } else {
                moment.colours.faint
            }))
            .truncate(),
        );
        ui.separator();
        match biography {
            Some(biography) if biography.entered().is_none() => {
                _ = ui.label("They have not come in yet.")
            }
            Some(biography) => self.account(ui, moment, biography, selected.as_ref()),
            None => _ = ui.label("Select somebody to see what they are doing, and why."),
        }
        stays
    }

    fn head(
        &mut self,
        ui: &mut Ui,
        moment: &Moment,
        selected: Option<&NodeRef>,
        controls: &mut Controls,
    ) -> bool {
        let (desk, mut stays) = (moment.desk, true);
        ui.horizontal(|ui| {
            ui.spacing_mut().interact_size.y = 30.0;
            controls
                .note("Handle", ui.label(theme::icon(icons::DOTS_SIX_VERTICAL).size(22.0).weak()));
            ui.label(
                RichText::new(
                    desk.watched.map_or("The crowd".to_owned(), |id| format!("Person {id}")),
                )
                .font(theme::bold(19.0))
                .strong(),
            );
            moment.snapshot.insight.iter().for_each(|insight| _ = ui.weak(&*insight.profile));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let mut button = |ui: &mut Ui, words: &str, is_on| {
                    controls
                        .note(
                            words,
                            ui.add(
                                Button::new(RichText::new(words).size(14.0))
                                    .selected(is_on)
                                    .min_size(vec2(72.0, 30.0)),
                            ),
                        )
                        .clicked()
                };
                if button(ui, "Close", false) {
                    stays = false;
                    moment.link.ask(Request::Watch(None));
                }
                self.shows_history ^=
                    desk.watched.is_some() && button(ui, "History", self.shows_history);
                if (self.opened.is_some() || self.dragged_to.is_some())
                    && button(ui, "Follow", false)
                {
                    self.follow();
                }
                let Some(node) = selected else { return };
                let (own, mut others): (Vec<_>, Vec<_>) =
                    desk.breakpoints.iter().cloned().partition(|it| it.node() == Some(node));
                if button(ui, "Breakpoint", !own.is_empty()) {
                    others.extend(
                        own.is_empty()
                            .then(|| Breakpoint::new(Trigger::Node(node.clone(), Event::Started))),
                    );
                    moment.link.ask(Request::Breakpoints(others));
                }
                let called = desk
                    .tree(&node.tree)
                    .and_then(|tree| tree.node(node.id)?.arg("tree"))
                    .and_then(|name| desk.tree(&name.to_string()));
                if let Some(called) = called
                    && button(ui, "Open it", false)
                {
                    (self.opened, self.dragged_to) = (Some(called.name.clone()), None);
                }
            });
        });
        stays
    }

    /// The trees that the person is in, and the one that is shown if it is another.
    fn crumbs(&mut self, ui: &mut Ui, path: &[NodeRef], shown: &str, controls: &mut Controls) {
        let mut names: Vec<_> = path.iter().map(|node| node.tree.as_str()).collect();
        names.dedup();
        names.extend((!names.contains(&shown)).then_some(shown));
        ui.horizontal(|ui| {
            for (index, name) in names.iter().enumerate().skip(names.len().saturating_sub(4)) {
                (index > 0).then(|| ui.weak("›"));
                if controls
                    .note(
                        name,
                        ui.add(Button::selectable(*name == shown, RichText::new(*name).size(14.0))),
                    )
                    .clicked()
                {
                    (self.opened, self.dragged_to) = (Some((*name).to_owned()), None);
                }
            }
        });
    }

    fn canvas(
        &mut self,
        ui: &mut Ui,
        moment: &Moment,
        area: Rect,
        (tree, biography, path): (&Arc<Tree>, Option<&Biography>, &[NodeRef]),
        controls: &mut Controls,
    ) {
        let (desk, snapshot, painter) = (moment.desk, moment.snapshot, ui.painter_at(area));
        let is_other = self.layout.as_ref().is_none_or(|(_, (known, _))| known.name != tree.name);
        let layout = match self.layout.take() {
            Some((layout, (known, updates)))
                if Arc::ptr_eq(&known, tree) && updates == snapshot.updates =>
            {
                layout
            }
            stale => TreeLayout::new(
                &painter,
                tree,
                snapshot.catalogue(),
                &HashSet::new(),
                stale.map(|(layout, _)| layout),
            ),
        };
        let response = ui.interact(area, ui.id().with("canvas"), Sense::CLICK | Sense::DRAG);
        let bounds = layout.bounds().expand(16.0);
        let scaling = ((area.size() / bounds.size()).min_elem().clamp(LEAST_SCALE, 1.1) * 10.0)
            .floor()
            / 10.0;
        if response.dragged() {
            (self.opened, self.dragged_to) =
                (Some(tree.name.clone()), Some(self.middle - response.drag_delta() / scaling));
        }
        // The running node is kept in sight, and with it as much as fits of what lies before it.
        let (half, active) = (
            area.size() / scaling / 2.0,
            path.iter().rfind(|node| node.tree == tree.name).and_then(|node| layout.get(node.id)),
        );
        let wanted = self
            .dragged_to
            .or(active.map(|slot| slot.rect.right_center() - Vec2::X * (half.x - 30.0)))
            .unwrap_or(bounds.left_center());
        let slack = (bounds.size() / 2.0 - half).max(Vec2::ZERO);
        let wanted = Rect::from_center_size(bounds.center(), 2.0 * slack).clamp(wanted);
        let ease = if is_other || response.dragged() {
            1.0
        } else {
            1.0 - (-8.0 * ui.input(|input| input.unstable_dt)).exp()
        };
        self.middle = self.middle.lerp(wanted, ease);
        let to_screen = TSTransform {
            scaling,
            translation: (area.center().to_vec2() - self.middle.to_vec2() * scaling).round(),
        };

        let hovered = response
            .hover_pos()
            .and_then(|at| {
                layout.slots().iter().find(|slot| (to_screen * slot.rect).expand(4.0).contains(at))
            })
            .map(|slot| slot.id);
        let states: HashMap<NodeId, _> =
            biography.iter().flat_map(|it| it.states(&tree.name)).collect();
        painter.rect_filled(area, 4, moment.colours.canvas);
        layout.paint(&painter, to_screen, |slot| {
            let (mut marks, is_it) =
                (Marks::default(), |node: &NodeRef| node.id == slot.id && node.tree == tree.name);
            (marks.state, marks.tally) = (
                states.get(&slot.id).copied(),
                snapshot.tallies.get(&tree.name).and_then(|all| all.get(&slot.id)).copied(),
            );
            marks.is_selected = hovered == Some(slot.id)
                || (desk.selection.0 == tree.name && desk.selection.1.contains(&slot.id));
            marks.has_breakpoint = desk.breakpoints.iter().any(|it| it.node().is_some_and(is_it));
            marks.forced = snapshot.forces.iter().find(|it| is_it(&it.node)).map(|it| it.succeeds);
            marks
        });
        let shown = layout.slots().iter().filter(|slot| area.intersects(to_screen * slot.rect));
        controls
            .all
            .extend(shown.map(|slot| (slot.card.text(), (to_screen * slot.rect).intersect(area))));
        self.hovered = hovered.map(|id| NodeRef::new(&tree.name, id));
        controls.hovered = controls.hovered.or(hovered.map(egui::Id::new));
        if let Some(node) = self.hovered.clone().filter(|_| response.clicked()) {
            // It stays in sight, wherever the person goes next.
            (self.opened, self.dragged_to, controls.was_clicked) =
                (Some(tree.name.clone()), Some(self.middle), true);
            moment.link.ask(Request::Show(node));
        }
        self.layout = Some((layout, (tree.clone(), snapshot.updates)));
    }

    fn account(
        &mut self,
        ui: &mut Ui,
        moment: &Moment,
        biography: &Biography,
        selected: Option<&NodeRef>,
    ) {
        let (height, mut clicked) = (ui.available_height(), None);
        ui.horizontal_top(|ui| {
            let mut column =
                |ui: &mut Ui, name: &str, width: f32, show: &dyn Fn(&mut Ui) -> Option<Goto>| {
                    ui.allocate_ui_with_layout(
                        vec2(width, height),
                        Layout::top_down(Align::Min),
                        |ui| {
                            clicked = ScrollArea::vertical()
                                .id_salt(name)
                                .auto_shrink(false)
                                .show(ui, show)
                                .inner
                                .or(clicked.take());
                        },
                    );
                };
            column(ui, "why", 500.0, &|ui| {
                if self.shows_history {
                    history(ui, biography)
                } else {
                    person_card(ui, biography, selected)
                }
            });
            let insight = moment.snapshot.insight.as_ref().or(biography.last_insight());
            column(ui, "facts", ui.available_width(), &|ui| {
                insight.and_then(|insight| (person_facts(ui, insight), None).1)
            });
        });
        match clicked {
            Some(Goto::Node(node)) => {
                (self.opened, self.dragged_to) = (Some(node.tree.clone()), None);
                moment.link.ask(Request::Show(node));
            }
            Some(Goto::Time(time, _)) => moment.link.ask(Request::Seek(time + 0.1)),
            None => {}
        }
    }
}
