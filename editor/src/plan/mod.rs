//! The live plan, on which the crowd is watched and the scene is drawn.

mod bars;
mod camera;
mod crowd;
mod drawing;
mod handling;
mod marks;
mod outline;
mod overview;
mod paint;
mod pictures;
mod sheet;
mod snap;
mod tool;

use std::{path::Path, sync::Arc};

use camera::{Camera, Lens};
use crowd::Crowd;
pub(crate) use crowd::Overlay;
use drawing::Drawing;
use egui::{Align2, FontId, Key, PointerButton, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2};
use handling::Grip;
pub(crate) use outline::{written, written_shape};
pub(crate) use overview::{credit, heat_map, overview, shade, thumbnail};
use paint::Pen;
use pictures::Pictures;
pub(crate) use sheet::Sheet;
use sheet::{Look, Tile};
use snap::Snap;
use throng_crowd::{Place, Plan, Point};
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{AgentId, Setup};
use throng_widgets::theme;
pub(crate) use tool::Tool;

use crate::{
    controls::Named,
    edits::{Edit, PartEdit},
    selection::{Item, Selection},
    workspace::{Action, Intent, Mode, View},
};

#[derive(Default)]
pub(crate) struct PlanView {
    sheet: Option<Sheet>,
    /// The one level that is shown, unless all are.
    level: Option<String>,
    /// Once the designer has moved the view or drawn in it. Until then it fits.
    moved: Option<Camera>,
    wants_fit: bool,
    /// The level that was pointed at last, and where its origin lay on the screen.
    active: (String, Pos2),
    /// The tool of the last frame.
    tool: Option<Tool>,
    /// Whether nothing else had the keyboard in the last frame.
    had_keys: bool,
    drawing: Drawing,
    grip: Option<Grip>,
    /// Where the area that is being marked begins.
    corner: Option<Point>,
    was_following: bool,
    /// The plan that runs, while it is not as the document has it: with the document's setup, and as
    /// a setup of its own.
    running: Option<(Arc<Plan>, [Arc<Setup>; 2])>,
    crowd: Crowd,
    pictures: Pictures,
}

/// The pointer over one level, in one frame.
struct Hand<'a> {
    view: &'a View<'a>,
    response: &'a Response,
    pen: Pen<'a>,
    snap: Snap<'a>,
    pointer: Option<Point>,
}

/// The objects that can be placed, each with a name for its kind.
pub(crate) fn models(setup: &Setup) -> Vec<(String, Document)> {
    Drawing::models(setup)
}

impl PlanView {
    pub fn fit(&mut self) {
        self.wants_fit = true;
    }

    /// Turns a part by a quarter, or with none what is about to be placed.
    pub fn turn(&mut self, item: Option<Item>) -> Option<PartEdit> {
        let Some(item) = item else {
            self.drawing.facing = outline::usual_angle(self.drawing.facing + 90.0);
            return None;
        };
        let sheet = self.sheet.as_ref()?;
        let old = &sheet.find(&item)?.outline;
        Some(PartEdit::Set(old.turned().values(old, &item.path(&sheet.setup)?)))
    }

    /// Lays a picture under the level that was pointed at last, as wide as that is.
    pub fn add_picture(&mut self, file: &Path, view: &View) -> Result<Intent, Problem> {
        let tiles = self.sheet.iter().flat_map(|sheet| &sheet.tiles);
        let tile = tiles
            .max_by_key(|tile| tile.name() == self.active.0)
            .ok_or_else(|| Problem::warning("there is no level to lay it under"))?;
        let (name, [least, most]) = (pictures::adopt(file, view.work.files())?, tile.bounds);
        let fields = [
            ("name", "Picture".into()),
            ("level", tile.name().into()),
            ("file", name.as_str().into()),
            ("at", written(least.midpoint(most))),
            ("width", (most.x - least.x).round().into()),
        ];
        Ok(Intent::Edit(Edit::Parts(PartEdit::Add("pictures", Document::record("", fields))), None))
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let setup = self.setup(view);
        let (sheet, is_new) = match self.sheet.take() {
            Some(sheet) if Arc::ptr_eq(&sheet.setup, &setup) => (sheet, false),
            stale => (self.renew(ui, view, setup, stale), true),
        };
        self.crowd.prepare(ui.ctx(), view);
        let followed =
            marks::watched(view, self.crowd.lag).filter(|_| view.state.debugging.follows);
        let followed = followed.and_then(|spot| {
            Some((view.snapshot.plan.as_ref()?.floor(spot.level)?.name(), spot.at))
        });
        self.level.iter_mut().zip(followed).for_each(|(shown, (level, _))| level.clone_into(shown));
        if self.tool.replace(view.state.tool) != Some(view.state.tool) {
            self.drawing.cancel();
        }
        self.bars(ui, view, &sheet);
        let (response, painter) = ui.allocate_painter(
            ui.available_size().max(Vec2::splat(1.0)),
            Sense::CLICK | Sense::DRAG,
        );
        let (response, area, colours) =
            (response.named("Plan"), painter.clip_rect(), theme::colours(ui));
        painter.rect_filled(area, 0, colours.canvas);
        let tiles: Vec<_> = sheet
            .tiles
            .iter()
            .filter(|tile| self.level.as_deref().is_none_or(|name| name == tile.name()))
            .collect();
        let (camera, lenses) = self.aim(&tiles, area, is_new, followed);
        let pointer = response.hover_pos().or(response.interact_pointer_pos());
        if let Some(active) = self.choose_active(ui, &tiles, &lenses, pointer) {
            let pen = |index: usize| Pen {
                painter: &painter,
                lens: lenses[index],
                colours,
                words: Some(lenses[index].rect(tiles[index].bounds).center()),
            };
            let mut person = None;
            for (index, tile) in tiles.iter().enumerate() {
                let pointer =
                    pointer.filter(|_| index == active && view.state.mode == Mode::Behaviour);
                person = self.paint(&pen(index), view, &sheet, tile, pointer).or(person);
            }
            let (pen, is_free) = (
                pen(active),
                ui.input(|input| input.modifiers.alt) || view.state.tool == Tool::Measure,
            );
            if view.state.mode == Mode::Scene {
                pen.grid();
            }
            bars::ruler(&pen);
            credit(&painter, view.work.settings());
            let hand = Hand {
                view,
                response: &response,
                pen,
                snap: Snap { tile: tiles[active], lens: pen.lens, is_free },
                pointer: pointer.map(|at| pen.lens.point(at)),
            };
            self.work(ui, &hand, camera, person);
        }
        if sheet.tiles.iter().all(|tile| tile.things.is_empty()) && !self.drawing.is_busy() {
            painter.text(
                area.center(),
                Align2::CENTER_CENTER,
                "Drag with the Floor tool to draw a room.\nThen give it an entrance and an exit.",
                FontId::proportional(15.0),
                colours.faint,
            );
        }
        self.sheet = Some(sheet);
    }

    /// Beside the trees, the scene is shown as it runs: after the timetable's changes, or as it was
    /// at the moment that the run has been rewound to. For drawing, it is shown as it is written.
    fn setup(&mut self, view: &View) -> Arc<Setup> {
        let (written, snapshot) = (view.work.setup(), view.snapshot);
        let plan = snapshot
            .plan
            .as_ref()
            .filter(|_| snapshot.has_other_plan && view.state.mode == Mode::Behaviour);
        self.running.take_if(|(known, [of, _])| {
            !Arc::ptr_eq(of, written) || plan.is_none_or(|plan| !Arc::ptr_eq(known, plan))
        });
        let Some(plan) = plan else { return written.clone() };
        let (_, [_, setup]) = self.running.get_or_insert_with(|| {
            let mut setup = (**written).clone();
            setup.scene = plan.scene().clone();
            (plan.clone(), [written.clone(), Arc::new(setup)])
        });
        setup.clone()
    }

    fn renew(&mut self, ui: &Ui, view: &View, setup: Arc<Setup>, stale: Option<Sheet>) -> Sheet {
        let mut sheet = Sheet::new(setup, stale.as_ref());
        self.pictures.load(
            ui.ctx(),
            view.work.files(),
            sheet.setup.pictures.iter().map(|picture| picture.file.as_str()),
        );
        sheet.shape_pictures(|name| self.pictures.shape_of(name));
        if stale.is_some_and(|stale| {
            stale.tiles.len() != sheet.tiles.len()
                || stale.setup.pictures.len() != sheet.setup.pictures.len()
        }) {
            (self.wants_fit, self.level) = (true, None);
        }
        self.level.take_if(|name| sheet.tiles.iter().all(|tile| tile.name() != name));
        self.grip = None;
        sheet
    }

    /// When the levels have changed size, the one that is being worked on stays where it was.
    fn aim(
        &mut self,
        tiles: &[&Tile],
        area: Rect,
        is_new: bool,
        followed: Option<(&str, Point)>,
    ) -> (Camera, Vec<Lens>) {
        self.moved.take_if(|_| self.wants_fit);
        self.wants_fit = false;
        if let Some((camera, index)) = self
            .moved
            .as_mut()
            .zip(tiles.iter().position(|tile| is_new && tile.name() == self.active.0))
        {
            *camera = camera.moved(
                Vec2::ZERO,
                1.0,
                self.active.1 - camera.lenses(tiles, area)[index].place(Point::ZERO),
            );
        }
        let mut camera = self.moved.unwrap_or_else(|| Camera::fitting(tiles, area));
        let followed = followed.and_then(|(level, at)| {
            Some((tiles.iter().position(|tile| tile.name() == level)?, at))
        });
        if let Some((index, at)) = followed {
            camera = if self.was_following { camera } else { camera.close_up() };
            camera = camera.moved(
                Vec2::ZERO,
                1.0,
                area.center() - camera.lenses(tiles, area)[index].place(at),
            );
            self.moved = Some(camera);
        }
        self.was_following = followed.is_some();
        (camera, camera.lenses(tiles, area))
    }

    /// The index of the level that is nearest to the pointer, or on which a gesture began.
    fn choose_active(
        &mut self,
        ui: &Ui,
        tiles: &[&Tile],
        lenses: &[Lens],
        pointer: Option<Pos2>,
    ) -> Option<usize> {
        let is_held = self.grip.is_some()
            || self.corner.is_some()
            || self.drawing.is_busy()
            || self.drawing.measured.is_some();
        let pointer = pointer
            .map(|pointer| ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer))
            .filter(|_| !is_held);
        let distance = |index: &usize| {
            pointer.map_or(f32::from(tiles[*index].name() != self.active.0), |at| {
                lenses[*index].rect(tiles[*index].bounds).distance_to_pos(at)
            })
        };
        let index = (0..tiles.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        self.active = (tiles[index].name().to_owned(), lenses[index].place(Point::ZERO));
        Some(index)
    }

    /// Draws a level, and gives the person at `pointer`.
    fn paint(
        &mut self,
        pen: &Pen,
        view: &View,
        sheet: &Sheet,
        tile: &Tile,
        pointer: Option<Pos2>,
    ) -> Option<(AgentId, Pos2)> {
        let plan = view.snapshot.plan.as_ref();
        let level = plan
            .and_then(|plan| plan.floors().find(|(_, floor)| floor.name() == tile.name()))
            .map(|(id, _)| id);
        for thing in &tile.things {
            if let Look::Picture(index) = thing.look {
                self.pictures.paint(pen, thing, &sheet.setup.pictures[index].file);
            }
        }
        // Alone, a level shows where the others lie.
        for other in
            sheet.tiles.iter().filter(|other| self.level.is_some() && other.name() != tile.name())
        {
            pen.outline(
                &other.ground.outlines,
                Stroke::new(1.0, pen.colours.line.gamma_multiply(0.4)),
            );
        }
        pen.floor(tile);
        level.into_iter().for_each(|level| self.crowd.underlay(pen, view, tile, level));
        pen.walls(tile);
        pen.names(tile, &sheet.setup.scene);
        let visit = |name: &str| {
            let Place::Vehicle(id) = plan?.place(name)? else { return None };
            Some((
                view.snapshot.visits.iter().find(|(known, _)| *known == id)?.1,
                plan?.vehicle(id)?.doors,
                &**view.snapshot.calling(id)?,
            ))
        };
        let (lines, things): (Vec<_>, Vec<_>) =
            tile.things.iter().partition(|thing| thing.look == Look::Line);
        things.into_iter().for_each(|thing| {
            pen.thing(
                thing,
                (thing.look == Look::Vehicle).then(|| visit(&thing.item.name)).flatten(),
            )
        });
        if sheet.tiles.len() > 1 {
            pen.title(tile);
            pen.ways(&sheet.setup.scene, tile.name());
        }

        let person = level.and_then(|level| self.crowd.people(pen, view, level, pointer));
        for line in lines {
            pen.thing(line, None);
            let counts =
                view.snapshot.summary.as_ref().and_then(|it| it.lines.get(&line.item.name));
            counts.into_iter().for_each(|counts| pen.count(line, *counts));
        }
        for area in tile.things.iter().filter(|thing| thing.look == Look::Zone) {
            let count = view.snapshot.summary.as_ref().and_then(|it| it.areas.get(&area.item.name));
            let above =
                Rect::from_points(&pen.lens.ring(&area.rings[0])).center_top() - Vec2::Y * 10.0;
            count.into_iter().for_each(|it| {
                pen.tag(above, it.to_string(), [pen.colours.strong, pen.colours.panel])
            });
        }
        level
            .into_iter()
            .for_each(|level| marks::paint(pen, view, (level, tile.name()), self.crowd.lag));
        level.into_iter().for_each(|level| self.crowd.queues(pen, view, level));
        tile.things
            .iter()
            .filter(|thing| Some(&thing.item) == view.state.selection.item())
            .for_each(|thing| handling::mark(pen, thing));
        person
    }

    /// The tool's work, and moving the view.
    fn work(&mut self, ui: &Ui, hand: &Hand, camera: Camera, person: Option<(AgentId, Pos2)>) {
        let (view, response) = (hand.view, hand.response);
        let is_free = ui
            .memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none())
            && !egui::Popup::is_any_open(ui.ctx());
        // An Escape that closes a menu or leaves a field does no more.
        if std::mem::replace(&mut self.had_keys, is_free)
            && is_free
            && ui.input(|input| input.key_pressed(Key::Escape))
        {
            match (self.drawing.is_busy() || self.grip.is_some(), view.state.tool) {
                (true, _) => (self.grip, _) = (None, self.drawing.cancel()),
                (false, Tool::Select) => view.select(Selection::Nothing),
                (false, _) => view.ask(Intent::Do(Action::Tool(Tool::Select))),
            }
        }
        let is_taken = match view.state.tool {
            Tool::Select => {
                hand.mark_area(ui, &mut self.corner) || hand.handle(ui, &mut self.grip, person)
            }
            _ => {
                (
                    self.drawing.follow(ui, hand),
                    !response.dragged() || response.dragged_by(PointerButton::Primary),
                )
                    .1
            }
        };
        self.grip.take_if(|_| !response.dragged());
        let Some(pointer) = hand.pointer.map(|at| hand.pen.lens.place(at)) else { return };
        let zoom =
            ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
        let drag = if is_taken { Vec2::ZERO } else { response.drag_delta() };
        if drag != Vec2::ZERO && view.state.debugging.follows {
            view.ask(Intent::Do(Action::Follow));
        }
        if zoom != 1.0 || drag != Vec2::ZERO || (is_taken && response.is_pointer_button_down_on()) {
            self.moved = Some(camera.moved(pointer - response.rect.center(), zoom.into(), drag));
            ui.ctx().request_repaint();
        }
    }
}
