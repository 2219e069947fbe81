//! The scene made ready for drawing and pointing at. It follows the document, sound or not.

use std::{collections::BTreeSet, sync::Arc};

use throng_crowd::{
    Point,
    scene::{self, Level, Shape},
};
use throng_sim::Setup;

use super::outline::{Outline, bounds};
use crate::selection::{Item, SHAPE_LISTS};

/// How wide a vehicle is drawn.
pub(super) const VEHICLE_WIDTH: f64 = 2.6;

pub(crate) struct Sheet {
    pub(super) setup: Arc<Setup>,
    /// From the top of the building down.
    pub(super) tiles: Vec<Tile>,
    /// The kinds of object.
    pub(super) kinds: Vec<String>,
}

/// One level.
pub(super) struct Tile {
    pub ground: Arc<Ground>,
    /// Those that are drawn first come first.
    pub things: Vec<Thing>,
    pub bounds: [Point; 2],
}

pub(super) struct Ground {
    pub level: Level,
    pub outlines: Vec<Vec<Point>>,
    pub triangles: Vec<[Point; 3]>,
    /// The obstacles, less the doors.
    pub solid: Vec<[Point; 3]>,
    pub buildings: Vec<[Point; 3]>,
}

#[derive(Clone)]
pub(super) struct Thing {
    pub item: Item,
    pub look: Look,
    pub outline: Outline,
    pub rings: Vec<Vec<Point>>,
    /// Of a zone.
    pub triangles: Vec<[Point; 3]>,
}

/// The later ones lie on top of the earlier.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Look {
    /// By its index in the setup.
    Picture(usize),
    Floor,
    Zone,
    Entrance,
    Exit,
    Goal,
    Obstacle,
    Door,
    Line,
    Vehicle,
    Stairs,
    Escalator,
    Lift,
    /// By the index of its kind.
    Object(Option<usize>),
    /// The same, and whether it is seen from all round.
    Sign(Option<usize>, bool),
}

impl Look {
    pub fn is_zone(self) -> bool {
        matches!(self, Self::Zone | Self::Entrance | Self::Exit | Self::Goal)
    }
}

impl Sheet {
    pub fn new(setup: Arc<Setup>, earlier: Option<&Self>) -> Self {
        let kinds: BTreeSet<_> = setup
            .scene
            .objects
            .iter()
            .map(|it| it.kind.clone())
            .filter(|kind| !kind.is_empty())
            .collect();
        let mut sheet = Self { kinds: kinds.into_iter().collect(), tiles: Vec::new(), setup };
        sheet.tiles =
            sheet.setup.scene.levels.iter().map(|level| sheet.tile(level, earlier)).collect();
        sheet.tiles.sort_by(|a, b| b.ground.level.elevation.total_cmp(&a.ground.level.elevation));
        sheet
    }

    fn tile(&self, level: &Level, earlier: Option<&Self>) -> Tile {
        let same =
            earlier.iter().flat_map(|sheet| &sheet.tiles).find(|tile| tile.ground.level == *level);
        let ground = same.map_or_else(|| Arc::new(Ground::new(level)), |tile| tile.ground.clone());
        let (scene, mut things) = (&self.setup.scene, Vec::new());
        let is_here =
            |name: &String| *name == level.name || (name.is_empty() && scene.levels.len() == 1);
        let mut add = |name: &String, shape, look: Look, outline: Outline| {
            let rings = outline.rings();
            let triangles = if look.is_zone() { scene::triangles(&rings) } else { Vec::new() };
            // What lies on no map cannot be drawn. The problems tell of it.
            if !rings[0].is_empty()
                && rings.iter().flatten().all(|at| at.abs().max_element() < 1e9 && at.is_finite())
            {
                things.push(Thing {
                    item: Item { name: name.clone(), shape },
                    look,
                    outline,
                    rings,
                    triangles,
                });
            }
        };
        for (index, it) in
            self.setup.pictures.iter().enumerate().filter(|(_, it)| is_here(&it.level))
        {
            add(
                &it.name,
                None,
                Look::Picture(index),
                Outline::Picture { at: it.at, size: Point::splat(it.width) },
            );
        }
        for ((list, shapes), look) in SHAPE_LISTS
            .into_iter()
            .zip([&level.floors, &level.obstacles, &level.doors])
            .zip([Look::Floor, Look::Obstacle, Look::Door])
        {
            shapes.iter().enumerate().for_each(|(index, shape)| {
                add(&level.name, Some((list, index)), look, Outline::Shape(shape.clone()))
            });
        }
        for it in scene.zones.iter().filter(|it| is_here(&it.level)) {
            add(
                &it.name,
                None,
                match &*it.kind {
                    "exit" => Look::Exit,
                    "entrance" => Look::Entrance,
                    "goal" => Look::Goal,
                    _ => Look::Zone,
                },
                Outline::Shape(it.shape.clone()),
            );
        }
        for it in scene.lines.iter().filter(|it| is_here(&it.level)) {
            add(&it.name, None, Look::Line, Outline::Span { ends: it.ends.into(), width: 0.2 });
        }
        for it in scene.vehicles.iter().filter(|it| is_here(&it.level)) {
            add(&it.name, None, Look::Vehicle, Outline::Span { ends: it.side.into(), width: 0.3 });
        }
        for it in scene.stairs.iter().filter(|it| is_here(&it.from.0) || is_here(&it.to.0)) {
            add(
                &it.name,
                None,
                if it.belt().is_some() { Look::Escalator } else { Look::Stairs },
                Outline::Flight {
                    points: it.points(),
                    width: it.width,
                    can_bend: it.escalator.is_none(),
                },
            );
        }
        for it in scene.lifts.iter().filter(|it| it.levels.iter().any(is_here)) {
            add(
                &it.name,
                None,
                Look::Lift,
                Outline::Block { at: it.at, facing: it.facing, size: it.size.into(), queue: None },
            );
        }
        for it in scene.objects.iter().filter(|it| is_here(&it.level)) {
            let kind = self.kinds.iter().position(|kind| *kind == it.kind);
            let look =
                if it.is_solid() { Look::Object(kind) } else { Look::Sign(kind, it.all_round) };
            add(
                &it.name,
                None,
                look,
                Outline::Block {
                    at: it.at,
                    facing: it.facing,
                    size: it.size.into(),
                    queue: it.queue,
                },
            );
        }
        things
            .iter_mut()
            .filter(|thing| thing.look == Look::Vehicle)
            .for_each(|thing| thing.rings = ground.body(&thing.outline));
        things.sort_by_key(|thing| thing.look);
        Tile::new(ground, things)
    }

    /// Gives pictures their height, once `shape_of` knows it as a share of their width.
    pub(super) fn shape_pictures(&mut self, shape_of: impl Fn(&str) -> Option<f64>) {
        for tile in &mut self.tiles {
            for thing in &mut tile.things {
                if let (Look::Picture(index), Outline::Picture { size, .. }) =
                    (thing.look, &mut thing.outline)
                {
                    size.y = size.x * shape_of(&self.setup.pictures[index].file).unwrap_or(0.6);
                    thing.rings = thing.outline.rings();
                }
            }
            *tile = Tile::new(tile.ground.clone(), std::mem::take(&mut tile.things));
        }
    }

    pub(super) fn find(&self, item: &Item) -> Option<&Thing> {
        self.tiles.iter().flat_map(|tile| &tile.things).find(|thing| thing.item == *item)
    }
}

impl Tile {
    fn new(ground: Arc<Ground>, things: Vec<Thing>) -> Self {
        let [least, most] = bounds(things.iter().flat_map(|thing| thing.rings[0].iter().copied()))
            .unwrap_or([Point::ZERO, Point::new(30.0, 20.0)]);
        Self { bounds: [least, most.max(least + 1.0)], ground, things }
    }

    pub fn name(&self) -> &str {
        &self.ground.level.name
    }
}

impl Ground {
    fn new(level: &Level) -> Self {
        let (outlines, mut inverse) = (level.outlines(), level.clone());
        (inverse.floors, inverse.obstacles, inverse.doors) =
            (level.obstacles.clone(), level.doors.clone(), Vec::new());
        Self {
            triangles: scene::triangles(&outlines),
            solid: scene::triangles(&inverse.outlines()),
            buildings: level
                .buildings
                .iter()
                .flat_map(|it| scene::triangles(&it.shape.rings()))
                .collect(),
            level: level.clone(),
            outlines,
        }
    }

    /// A vehicle stands on that side of its doors where there is less floor.
    pub fn body(&self, side: &Outline) -> Vec<Vec<Point>> {
        let Outline::Span { ends: [a, b], .. } = *side else { return side.rings() };
        let left = (b - a).normalize_or(Point::X).perp();
        let floor = |towards: Point| {
            (1..10)
                .filter(|step| {
                    scene::contains(&self.outlines, a.lerp(b, f64::from(*step) / 10.0) + towards)
                })
                .count()
        };
        let out = if floor(left) >= floor(-left) { -left } else { left } * VEHICLE_WIDTH;
        Shape::Polygon(vec![a, b, b + out, a + out]).rings()
    }
}
