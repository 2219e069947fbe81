//! Drawing the people, and the overlays that tell of them.

use std::{collections::BTreeMap, sync::Arc};

use egui::{
    Color32, ColorImage, Context, Mesh, Pos2, Rect, Stroke, TextureHandle, TextureOptions, Vec2,
    epaint::Vertex, pos2,
};
use egui_phosphor::regular as icons;
use throng_crowd::{Field, LevelId, STEPS_PER_SECOND};
use throng_sim::AgentId;
use throng_widgets::{Legend, Map, theme::Colours, ties};

use super::{outline::direction, paint::Pen, sheet::Tile};
use crate::workspace::View;

/// How far from somebody a click may be.
const REACH: f32 = 10.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Overlay {
    Map(Map),
    Trails,
    Queues,
}

#[derive(Default)]
pub(super) struct Crowd {
    /// One disc for everybody, since ten thousand circles would take too long to tessellate.
    disc: Option<TextureHandle>,
    /// The floor's colours on each level, and what they were made from.
    map: (BTreeMap<LevelId, TextureHandle>, Arc<BTreeMap<LevelId, Field>>),
    /// The simulated time that is shown, and the real time at which it was first.
    clock: (f64, f64),
    /// How many simulated seconds behind the snapshot people are drawn, so that they glide.
    pub lag: f64,
    pub legend: Legend,
}

impl Overlay {
    pub const ALL: [Self; 5] = [
        Self::Map(Map::Density),
        Self::Map(Map::Visibility),
        Self::Map(Map::Temperature),
        Self::Trails,
        Self::Queues,
    ];

    pub fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Map(map) => map.describe(),
            Self::Trails => ("Trails", icons::FOOTPRINTS),
            Self::Queues => ("Queue lengths", icons::USERS),
        }
    }
}

impl Crowd {
    /// To be called once in a frame, before anything is drawn.
    pub fn prepare(&mut self, context: &Context, view: &View) {
        let (time, now) = (view.snapshot.time(), context.input(|input| input.time));
        if self.clock.0 != time {
            self.clock = (time, now);
        }
        let glides =
            view.state.is_playing && view.state.speed <= 2.0 && !view.snapshot.figures.is_empty();
        self.lag = if glides {
            (1.0 / STEPS_PER_SECOND as f64 - (now - self.clock.1) * view.state.speed).max(0.0)
        } else {
            0.0
        };
        if self.lag > 0.0 {
            context.request_repaint();
        }
        let colouring = view.state.debugging.colouring;
        self.legend = Legend::new(
            view.snapshot,
            colouring,
            view.tree(),
            view.state.selection.nodes(),
            Colours::of(context),
        );
        let shown = view.state.map().and_then(|map| Some((map, map.fields(view.snapshot)?)));
        match shown {
            None => self.map = Default::default(),
            Some((map, fields)) if !Arc::ptr_eq(&fields, &self.map.1) => {
                let texture = |it: &Field| {
                    let pixels = it.cells.iter().map(|cell| map.colour(map.share(*cell)));
                    let image = ColorImage::new(
                        [it.columns, it.cells.len() / it.columns],
                        pixels.collect(),
                    );
                    context.load_texture("map", image, TextureOptions::LINEAR)
                };
                self.map =
                    (fields.iter().map(|(level, it)| (*level, texture(it))).collect(), fields);
            }
            Some(_) => {}
        }
    }

    /// What lies on the floor, below the people.
    pub fn underlay(&self, pen: &Pen, view: &View, tile: &Tile, level: LevelId) {
        if let Some((texture, field)) = self.map.0.get(&level).zip(self.map.1.get(&level)) {
            let (mut mesh, [least, most]) = (Mesh::with_texture(texture.id()), field.bounds);
            for at in tile.ground.triangles.iter().flatten() {
                let uv = (*at - least) / (most - least);
                mesh.indices.push(mesh.vertices.len() as u32);
                mesh.vertices.push(Vertex {
                    pos: pen.lens.place(*at),
                    uv: pos2(uv.x as f32, uv.y as f32),
                    color: Color32::WHITE,
                });
            }
            pen.painter.add(mesh);
        }
        let (trails, mut mesh) = (&view.snapshot.readings.trails, Mesh::default());
        for (age, stretches) in
            trails.iter().enumerate().filter(|_| view.state.overlays.contains(&Overlay::Trails))
        {
            let colour =
                pen.colours.series(4).gamma_multiply(0.6 * (age + 1) as f32 / trails.len() as f32);
            for [a, b] in stretches
                .iter()
                .filter(|(from, _)| from.level == level)
                .map(|(from, to)| [from.at, *to].map(|at| pen.lens.place(at)))
            {
                add_line(&mut mesh, [a, b], colour);
            }
        }
        for (figure, way) in ties(view.snapshot).filter(|(it, _)| it.person.spot.level == level) {
            let at = figure.person.spot.at - figure.person.velocity * self.lag;
            let colour = self.legend.colour(figure, pen.colours).gamma_multiply(0.6);
            add_line(&mut mesh, [at, at + way].map(|end| pen.lens.place(end)), colour);
        }
        pen.painter.add(mesh);
    }

    /// Gives the person nearest to `pointer`, if any is within reach, with where they are drawn.
    pub fn people(
        &mut self,
        pen: &Pen,
        view: &View,
        level: LevelId,
        pointer: Option<Pos2>,
    ) -> Option<(AgentId, Pos2)> {
        let disc = self.disc.get_or_insert_with(|| disc(pen.painter.ctx()));
        // Over a map, people are small and plain, since their colours would be taken for it.
        let is_plain = view.state.map().is_some();
        let (radius, colours) = (
            (0.21 * pen.lens.scale as f32).max(1.7) * if is_plain { 0.55 } else { 1.0 },
            pen.colours,
        );
        let (mut mesh, shown, mut rings) =
            (Mesh::with_texture(disc.id()), pen.painter.clip_rect().expand(radius), Vec::new());
        let mut nearest = (REACH + radius, None);
        // Those in a selected node stand out, if it is one that people spend time in.
        let tally = |id| view.snapshot.tallies.get(view.state.open())?.get(id)?.mean_seconds();
        let others =
            if view.state.selection.nodes().iter().filter_map(tally).any(|seconds| seconds > 0.0) {
                0.4
            } else {
                1.0
            };
        let mut halos = Mesh::with_texture(disc.id());
        for figure in
            view.snapshot.figures.iter().filter(|figure| figure.person.spot.level == level)
        {
            let at = pen.lens.place(figure.person.spot.at - figure.person.velocity * self.lag);
            if !shown.contains(at) {
                continue;
            }
            let is_watched = Some(figure.id) == view.state.watched;
            let colour = if is_watched {
                colours.lit
            } else if is_plain {
                colours.strong
            } else {
                self.legend.colour(figure, colours)
            };
            let (is_selected, whole) =
                (self.legend.is_selected(figure), Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)));
            if is_selected {
                halos.add_rect_with_uv(
                    Rect::from_center_size(at, Vec2::splat(2.2 * radius + 5.0)),
                    whole,
                    colours.strong.gamma_multiply(0.45),
                );
            }
            mesh.add_rect_with_uv(
                Rect::from_center_size(at, Vec2::splat(2.2 * radius)),
                whole,
                if is_selected || is_watched { colour } else { colour.gamma_multiply(others) },
            );
            rings.extend(
                is_watched.then_some((at, 6.0, colours.lit)).or(figure.person.stuck.then_some((
                    at,
                    3.0,
                    colours.bad,
                ))),
            );
            if let Some(distance) =
                pointer.map(|pointer| pointer.distance(at)).filter(|distance| *distance < nearest.0)
            {
                nearest = (distance, Some((figure.id, at)));
            }
        }
        pen.painter.extend([halos.into(), mesh.into()]);
        rings.into_iter().for_each(|(at, gap, colour)| {
            _ = pen.painter.circle_stroke(at, radius + gap, Stroke::new(1.8, colour))
        });
        nearest.1
    }

    /// How many queue at each object, behind it. Where the numbers would cover each other, the
    /// larger ones are shown.
    pub fn queues(&self, pen: &Pen, view: &View, level: LevelId) {
        let Some(plan) =
            view.snapshot.plan.as_ref().filter(|_| view.state.overlays.contains(&Overlay::Queues))
        else {
            return;
        };
        let mut queues: Vec<_> = view
            .snapshot
            .queues
            .iter()
            .filter(|(_, length)| *length > 0)
            .filter_map(|(id, length)| Some((plan.object(*id)?, *length)))
            .collect();
        queues.sort_by_key(|(_, length)| std::cmp::Reverse(*length));
        let mut taken: Vec<Pos2> = Vec::new();
        for (object, length) in
            queues.into_iter().filter(|(object, _)| plan.level(&object.level) == Some(level))
        {
            let at = pen.lens.place(
                object.at
                    - direction(object.facing) * (object.size.1 / 2.0 + 12.0 / pen.lens.scale),
            );
            if taken.iter().all(|other| other.distance(at) > 16.0) {
                pen.tag(at, length.to_string(), [pen.colours.strong, pen.colours.panel]);
                taken.push(at);
            }
        }
    }
}

fn add_line(mesh: &mut Mesh, [a, b]: [Pos2; 2], colour: Color32) {
    let (side, first) = ((b - a).normalized().rot90() * 0.7, mesh.vertices.len() as u32);
    [a - side, a + side, b + side, b - side]
        .into_iter()
        .for_each(|corner| mesh.colored_vertex(corner, colour));
    mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
}

fn disc(context: &Context) -> TextureHandle {
    const SIDE: usize = 64;
    let cover = |index: usize| {
        let from_middle = Vec2::new((index % SIDE) as f32, (index / SIDE) as f32)
            - Vec2::splat(SIDE as f32 / 2.0 - 0.5);
        Color32::from_white_alpha(
            ((SIDE as f32 / 2.2 - from_middle.length() + 0.5).clamp(0.0, 1.0) * 255.0) as u8,
        )
    };
    context.load_texture(
        "person",
        ColorImage::new([SIDE; 2], (0..SIDE * SIDE).map(cover).collect()),
        TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear)),
    )
}
