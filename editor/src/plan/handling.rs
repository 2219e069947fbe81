//! Selecting, moving and reshaping what is on the plan. The document changes once, on letting go.

use egui::{CursorIcon, PointerButton, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2};
use throng_crowd::{Point, scene};
use throng_sim::AgentId;

use super::{
    Hand, drawing,
    outline::{Handle, Outline, bounds},
    paint::Pen,
    sheet::{Look, Thing},
    snap::{nearest_on, sides},
};
use crate::{
    edits::PartEdit,
    forms::shape_name,
    selection::Selection,
    workspace::{Intent, Mode},
};

/// What is being dragged, by which handle if any, and where it was taken hold of.
pub(super) struct Grip(Thing, Option<Handle>, Point);

/// Marks the selected thing, with its handles.
pub(super) fn mark(pen: &Pen, thing: &Thing) {
    let stroke = Stroke::new(1.5, pen.colours.accent);
    pen.outline(&thing.rings, Stroke { width: 2.0, ..stroke });
    for (handle, at) in thing.outline.handles(1.0 / pen.lens.scale).into_iter().take(2000) {
        let at = pen.lens.place(at);
        match handle {
            Handle::Corner(..) | Handle::Size => {
                _ = pen.painter.rect(
                    Rect::from_center_size(at, Vec2::splat(8.0)),
                    1,
                    pen.colours.panel,
                    stroke,
                    StrokeKind::Middle,
                )
            }
            Handle::Side(..) => _ = pen.painter.circle_filled(at, 3.5, stroke.color),
            Handle::Turn => {
                pen.painter.line_segment(
                    [pen.lens.place(thing.rings[0][1].midpoint(thing.rings[0][2])), at],
                    stroke,
                );
                pen.painter.circle(at, 4.5, pen.colours.panel, stroke);
            }
        }
    }
}

impl Hand<'_> {
    /// `person` is whoever is nearest to the pointer. Says whether a drag was taken up.
    pub(super) fn handle(
        &self,
        ui: &Ui,
        grip: &mut Option<Grip>,
        person: Option<(AgentId, Pos2)>,
    ) -> bool {
        let (response, view) = (self.response, self.view);
        if let Some(origin) = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| response.drag_started_by(PointerButton::Primary))
        {
            *grip = self.take_hold(self.pen.lens.point(origin));
        }
        let Some(pointer) = self.pointer else { return grip.is_some() };
        if let Some(Grip(thing, handle, from)) = grip {
            let anchor = thing.outline.anchor(*from);
            let new = match *handle {
                Some(handle @ Handle::Turn) => thing.outline.reshaped(
                    handle,
                    pointer,
                    if self.snap.is_free { 1.0 } else { 15.0 },
                ),
                Some(handle) => {
                    thing.outline.reshaped(handle, self.snap.point(pointer, Some(&thing.item)), 1.0)
                }
                // By whole steps, so that something which stands against a wall can slide along it.
                None if matches!(thing.outline, Outline::Block { .. }) => {
                    thing.outline.moved(self.snap.on_grid(pointer - *from))
                }
                None => thing
                    .outline
                    .moved(self.snap.point(anchor + pointer - *from, Some(&thing.item)) - anchor),
            };
            drawing::show(self, thing.look, &new);
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            if response.drag_stopped() && response.rect.contains(self.pen.lens.place(pointer)) {
                self.commit(thing, &new);
            }
            return true;
        }
        if let Some((thing, handle)) = self.handle_at(pointer) {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
            thing
                .outline
                .without(handle)
                .filter(|_| response.double_clicked())
                .into_iter()
                .for_each(|new| self.commit(thing, &new));
            return false;
        }
        let thing = self.thing_at(pointer);
        match (
            person.filter(|_| thing.is_none_or(|thing| !matches!(thing.look, Look::Object(_)))),
            thing,
        ) {
            (Some((id, at)), _) => {
                self.pen.painter.circle_stroke(
                    at,
                    6.0 + 0.2 * self.pen.lens.scale as f32,
                    Stroke::new(1.0, self.pen.colours.strong),
                );
                response.clicked().then(|| view.ask(Intent::Watch(Some(id))));
            }
            (None, Some(thing)) => {
                if thing.look != Look::Floor {
                    self.pen.outline(
                        &thing.rings,
                        Stroke::new(1.2, self.pen.colours.strong.gamma_multiply(0.7)),
                    );
                    let shape = if let (Outline::Shape(shape), Some((list, _))) =
                        (&thing.outline, thing.item.shape)
                    {
                        Some(shape_name(list, shape))
                    } else {
                        None
                    };
                    response.clone().on_hover_text_at_pointer(shape.unwrap_or(&thing.item.name));
                }
                response.clicked().then(|| view.select(Selection::Part(thing.item.clone())));
            }
            (None, None) if response.clicked() && view.state.selection.item().is_some() => {
                view.select(Selection::Nothing)
            }
            (None, None) => _ = response.clicked().then(|| view.ask(Intent::Watch(None))),
        }
        false
    }

    /// Large things are moved only once they are selected, so that a drag across them pans.
    fn take_hold(&self, at: Point) -> Option<Grip> {
        if let Some((thing, handle)) = self.handle_at(at) {
            return Some(Grip(thing.clone(), Some(handle), at));
        }
        let small = self.thing_at(at).filter(|thing| thing.look >= Look::Obstacle);
        let thing = small.or(self.selected().filter(|thing| self.touches(thing, at)))?;
        self.view.select(Selection::Part(thing.item.clone()));
        Some(Grip(thing.clone(), None, at))
    }

    fn commit(&self, thing: &Thing, new: &Outline) {
        if let Some(at) = thing.item.path(self.view.work.setup()) {
            self.view.edit_parts(PartEdit::Set(new.values(&thing.outline, &at)), None);
        }
    }

    fn selected(&self) -> Option<&Thing> {
        self.snap
            .tile
            .things
            .iter()
            .find(|thing| Some(&thing.item) == self.view.state.selection.item())
    }

    fn handle_at(&self, at: Point) -> Option<(&Thing, Handle)> {
        let (thing, pixel) = (self.selected()?, 1.0 / self.pen.lens.scale);
        let near = thing
            .outline
            .handles(pixel)
            .into_iter()
            .filter(|(_, handle)| handle.distance(at) < 7.0 * pixel);
        Some((thing, near.min_by(|a, b| a.1.distance(at).total_cmp(&b.1.distance(at)))?.0))
    }

    fn touches(&self, thing: &Thing, at: Point) -> bool {
        let reach = if thing.look >= Look::Obstacle { 4.0 } else { 0.0 } / self.pen.lens.scale;
        scene::contains(&thing.rings, at)
            || sides(&thing.rings).any(|side| nearest_on(side, at).distance(at) < reach)
    }

    /// The topmost, and of zones the smallest. Beside the trees, the building itself is left alone.
    fn thing_at(&self, at: Point) -> Option<&Thing> {
        let is_building =
            |thing: &Thing| thing.item.shape.is_some() || matches!(thing.look, Look::Picture(_));
        let things = self.snap.tile.things.iter().filter(|thing| {
            (self.view.state.mode == Mode::Scene || !is_building(thing)) && self.touches(thing, at)
        });
        let layer = |thing: &Thing| match thing.look {
            Look::Entrance | Look::Exit => Look::Zone,
            Look::Object(_) => Look::Object(None),
            look => look,
        };
        let nearness =
            |thing: &Thing| match (&thing.outline, bounds(thing.rings[0].iter().copied())) {
                (Outline::Block { at: middle, .. }, _) => -middle.distance(at),
                (_, size) => size.map_or(0.0, |[least, most]| -(most - least).element_product()),
            };
        things.max_by(|a, b| layer(a).cmp(&layer(b)).then(nearness(a).total_cmp(&nearness(b))))
    }
}
