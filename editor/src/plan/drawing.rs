//! Making something new with a tool.

use egui::{CursorIcon, Key, PointerButton, Stroke, Ui};
use throng_crowd::{Point, scene::Shape};
use throng_runtime::syntax::Document;
use throng_sim::Setup;

use super::{
    Hand, Tool,
    outline::{Outline, bounds},
    sheet::{Look, Thing},
    snap::REACH,
    tool::PRESETS,
};
use crate::{selection::Item, workspace::Intent};

#[derive(Default)]
pub(super) struct Drawing {
    /// Those that have been clicked so far.
    pub points: Vec<Point>,
    /// Where the present drag began.
    from: Option<Point>,
    /// The way that the next object or lift faces, unless it stands against a wall.
    pub facing: f64,
    /// The name of the object that is copied, or of a preset.
    pub model: String,
    pub measured: Option<[Point; 2]>,
}

impl Drawing {
    pub fn is_busy(&self) -> bool {
        !self.points.is_empty() || self.from.is_some()
    }

    pub fn cancel(&mut self) {
        (self.points, self.from, self.measured) = (Vec::new(), None, None);
    }

    /// What the Object tool can make: one object of each kind in the scene, and then the presets.
    pub fn models(setup: &Setup) -> Vec<(String, Document)> {
        let mut models = Vec::<(String, Document)>::new();
        for object in setup.scene.objects.iter().filter(|object| !object.kind.is_empty()) {
            if models.iter().all(|(kind, _)| *kind != object.kind) {
                let part = Item::named(&object.name)
                    .path(setup)
                    .and_then(|at| Document::read(&setup.document.get(&at)?.line()).ok());
                // Another sign is to say something else.
                let blank = |mut part: Document| {
                    if object.sign_range.is_some() {
                        part.set(&["name"], "Sign".into());
                        part.remove(&["points_to"]);
                    }
                    part
                };
                models.extend(part.map(|part| (object.kind.clone(), blank(part))));
            }
        }
        for (name, fields) in PRESETS.into_iter().filter(|(name, _)| {
            setup.scene.objects.iter().all(|object| object.kind != name.to_lowercase())
        }) {
            models.extend(Document::read(fields).ok().map(|fields| {
                (
                    name.to_lowercase(),
                    Document::record("", [("name", name.into())].into_iter().chain(fields.parts())),
                )
            }));
        }
        models
    }

    pub fn follow(&mut self, ui: &Ui, hand: &Hand) {
        let (tool, response, view) = (hand.view.state.tool, hand.response, hand.view);
        let mut models =
            if tool == Tool::Object { Self::models(view.work.setup()) } else { Vec::new() };
        let model = if models.is_empty() {
            Document::list([])
        } else {
            models
                .swap_remove(models.iter().position(|(name, _)| *name == self.model).unwrap_or(0))
                .1
        };
        if let Some(ends) = self.measured {
            show(hand, Look::Floor, &Outline::Span { ends, width: 0.0 });
        }
        let Some(pointer) = hand.pointer else { return };
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        if let Some(origin) = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| response.drag_started_by(PointerButton::Primary) && self.points.is_empty())
        {
            self.from = Some(hand.snap.point(hand.pen.lens.point(origin), None));
        }
        let (at, is_let_go) = (
            hand.snap.point(pointer, None),
            response.clicked() || response.drag_stopped_by(PointerButton::Primary),
        );
        let is_near = |other: Option<&Point>| {
            other.is_some_and(|other| {
                other.distance(pointer) * hand.pen.lens.scale < REACH || *other == at
            })
        };
        let ((look, outline), is_done) = match (tool, self.from) {
            (Tool::Object | Tool::Lift, _) => {
                let size = model
                    .get(&["size"])
                    .and_then(|size| size.decode(&|_| Ok(1.0)).ok())
                    .unwrap_or(Point::splat(if tool == Tool::Lift { 2.0 } else { 0.4 }));
                let is_gate =
                    model.get(&["through"]).is_some_and(|through| through.line() == "true");
                (
                    (
                        if tool == Tool::Lift { Look::Lift } else { Look::Object(None) },
                        hand.snap.block(pointer, size, self.facing, is_gate),
                    ),
                    is_let_go,
                )
            }
            (_, Some(from)) => (tool.sketch(&[from, at], true), is_let_go),
            (Tool::Door, None) => match hand.snap.door(pointer) {
                Some(door) => ((Look::Door, door), is_let_go),
                None if is_let_go => {
                    return view.ask(Intent::Tell(Some(throng_runtime::Problem::warning(
                        "there is no wall here with floor on both sides",
                    ))));
                }
                None => return,
            },
            _ => {
                let (goes_on, closes) = (
                    tool.draws_areas() || tool == Tool::Wall,
                    self.points.len() > 2 && is_near(self.points.first()),
                );
                let ends = (is_let_go && (closes || is_near(self.points.last())))
                    || ui.input(|input| input.key_pressed(Key::Enter));
                let next = if closes {
                    self.points.first().copied().filter(|_| tool == Tool::Wall)
                } else {
                    Some(at).filter(|_| !ends)
                };
                let points: Vec<_> = self.points.iter().copied().chain(next).collect();
                if points.is_empty() {
                    return;
                }
                if is_let_go && !ends {
                    self.points.push(at);
                }
                (tool.sketch(&points, false), ends || (!goes_on && self.points.len() == 2))
            }
        };
        show(hand, look, &outline);
        hand.pen.painter.circle_filled(
            hand.pen.lens.place(at),
            if matches!(tool, Tool::Object | Tool::Lift | Tool::Door) { 0.0 } else { 3.5 },
            hand.pen.colours.accent,
        );
        if is_done {
            self.cancel();
            match outline {
                _ if !has_extent(&outline) => {}
                Outline::Span { ends, .. } if tool == Tool::Measure => self.measured = Some(ends),
                _ => view.ask(
                    tool.make(&outline, hand.snap.tile, view.work.setup(), &model).map_or_else(
                        |refusal| Intent::Tell(Some(refusal)),
                        |edit| Intent::Edit(crate::edits::Edit::Parts(edit), None),
                    ),
                ),
            }
        }
    }
}

/// Whether it is more than a slip of the hand.
fn has_extent(outline: &Outline) -> bool {
    let size = |points: &[Point]| {
        bounds(points.iter().copied()).map_or(Point::ZERO, |[least, most]| most - least)
    };
    match outline {
        Outline::Shape(Shape::Line(points, _)) | Outline::Flight { points, .. } => {
            size(points).length() > 0.04
        }
        Outline::Shape(shape) => {
            shape.rings()[0].len() > 2 && size(&shape.rings()[0]).min_element() > 0.04
        }
        Outline::Span { ends, .. } => size(ends).length() > 0.04,
        _ => true,
    }
}

/// Draws what something would be, with its measures.
pub(super) fn show(hand: &Hand, look: Look, outline: &Outline) {
    let (pen, accent) = (&hand.pen, hand.pen.colours.accent);
    let rings =
        if look == Look::Vehicle { hand.snap.tile.ground.body(outline) } else { outline.rings() };
    if let Outline::Shape(_) = outline {
        pen.fill(&throng_crowd::scene::triangles(&rings), accent.gamma_multiply(0.18));
    } else if rings[0].len() == 4 {
        pen.thing(
            &Thing {
                item: Item::named(""),
                look,
                outline: outline.clone(),
                rings: rings.clone(),
                triangles: Vec::new(),
            },
            None,
        );
    }
    pen.outline(&rings, Stroke::new(1.5, accent));
    match outline {
        Outline::Shape(Shape::Rect(..)) => pen.measures(&rings[0][..3]),
        Outline::Shape(Shape::Line(points, _)) | Outline::Flight { points, .. } => {
            pen.measures(points)
        }
        Outline::Shape(Shape::Polygon(points)) => {
            pen.measures(&[points, &points[..usize::from(points.len() > 2)]].concat())
        }
        Outline::Shape(Shape::Circle(at, radius)) => pen.measures(&[*at, *at + Point::X * *radius]),
        Outline::Span { ends, .. } => pen.measures(ends),
        _ => {}
    }
}
