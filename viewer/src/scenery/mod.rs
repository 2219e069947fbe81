//! A plan in three dimensions. A plan has no heights, colours or roofs, so they follow from rules.

mod building;
mod flights;
mod lifts;
mod map;
pub(crate) mod objects;
pub(crate) mod setting;
mod town;
mod vehicles;

use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3};
use throng_crowd::{LevelId, Plan, Point, scene};

use crate::mesh::Meshes;

/// A top level that is wider than this lies in the open.
const WIDEST_ROOM: f64 = 120.0;
/// How thick a floor is.
const SLAB: f32 = 0.3;

pub(crate) struct Site {
    pub plan: Arc<Plan>,
    origin: DVec3,
    /// From the lowest up.
    pub storeys: Vec<Storey>,
    /// All that stands still, but for the objects.
    pub shell: Arc<Meshes>,
    /// The corners of the box around all floors.
    pub bounds: [Vec2; 2],
}

#[derive(Clone)]
pub(crate) struct Storey {
    pub id: LevelId,
    pub name: String,
    /// The height of its floor, and that of its walls above the floor.
    pub base: f32,
    pub height: f32,
    pub is_indoors: bool,
    /// Each with the floor on its left, and its height.
    pub walls: Arc<[([Vec2; 2], f32)]>,
}

impl Site {
    /// The building is made again only if more than objects have changed.
    pub fn new(plan: Arc<Plan>, earlier: Option<Self>) -> Self {
        let fabric = |plan: &Plan| {
            let scene = plan.scene();
            (
                scene.levels.clone(),
                scene.stairs.clone(),
                scene.lifts.clone(),
                scene.zones.clone(),
                scene.vehicles.clone(),
                plan.floors().map(|(id, _)| id).collect::<Vec<_>>(),
            )
        };
        if let Some(earlier) = earlier.as_ref().filter(|it| fabric(&it.plan) == fabric(&plan)) {
            return Self {
                plan,
                storeys: earlier.storeys.clone(),
                shell: earlier.shell.clone(),
                ..*earlier
            };
        }
        let lowest = plan.floors().map(|(_, floor)| floor.elevation()).fold(f64::MAX, f64::min);
        let origin = earlier.map_or(plan.origin(), |it| it.origin.truncate()).extend(lowest);
        let storey = |(id, floor): (LevelId, &Arc<throng_crowd::Floor>)| {
            let above = plan
                .floors()
                .map(|(_, it)| it.elevation() - floor.elevation())
                .filter(|gap| *gap > 2.2)
                .fold(f64::MAX, f64::min);
            let is_in_town = plan
                .scene()
                .levels
                .iter()
                .any(|it| it.name == floor.name() && !it.buildings.is_empty());
            let is_indoors = floor.elevation() < 0.0
                || (!is_in_town
                    && (floor.bounds()[1] - floor.bounds()[0]).max_element() < WIDEST_ROOM);
            let height = if !is_indoors {
                2.6
            } else if above < 9.0 {
                above as f32 - SLAB
            } else {
                3.4
            };
            Storey {
                id,
                name: floor.name().to_owned(),
                base: (floor.elevation() - lowest) as f32,
                height,
                is_indoors,
                walls: Arc::default(),
            }
        };
        let mut storeys: Vec<_> = plan.floors().map(storey).collect();
        storeys.sort_by(|a, b| a.base.total_cmp(&b.base));
        let corners = || {
            plan.floors()
                .flat_map(|(_, floor)| floor.bounds())
                .map(|at| (at - origin.truncate()).as_vec2())
        };
        let bounds = [corners().fold(Vec2::MAX, Vec2::min), corners().fold(Vec2::MIN, Vec2::max)];
        let (mut site, mut shell) =
            (Self { plan, origin, storeys, shell: Arc::default(), bounds }, Meshes::default());
        for index in 0..site.storeys.len() {
            site.storeys[index].walls = [
                building::storey(&site, index, &mut shell),
                flights::walls(&site, &site.storeys[index]),
            ]
            .concat()
            .into();
        }
        building::ground(&site, &mut shell);
        town::build(&site, &mut shell);
        flights::build(&site, &mut shell);
        lifts::build(&site, &mut shell);
        vehicles::build(&site, &mut shell);
        Self { shell: Arc::new(shell), ..site }
    }

    #[inline]
    pub fn local(&self, at: Point) -> Vec2 {
        (at - self.origin.truncate()).as_vec2()
    }

    #[inline]
    pub fn height(&self, elevation: f64) -> f32 {
        (elevation - self.origin.z) as f32
    }

    pub fn on_plan(&self, at: Vec2) -> Point {
        at.as_dvec2() + self.origin.truncate()
    }

    pub fn storey(&self, id: LevelId) -> Option<&Storey> {
        self.storeys.iter().find(|storey| storey.id == id)
    }

    /// No name means the only level.
    pub fn named(&self, level: &str) -> Option<&Storey> {
        self.storey(self.plan.level(level)?)
    }

    /// A point on the floor of the level of this name.
    pub fn place(&self, level: &str, at: Point) -> Option<Vec3> {
        Some(self.local(at).extend(self.named(level)?.base))
    }

    pub fn has_floor(&self, storey: &Storey, at: Vec2) -> bool {
        self.plan
            .floor(storey.id)
            .is_some_and(|floor| scene::contains(floor.outlines(), self.on_plan(at)))
    }

    /// A small room counts for more, so that its walls are in view too.
    pub fn extent(&self) -> f32 {
        (self.bounds[1] - self.bounds[0]).max_element().max(14.0)
    }
}
