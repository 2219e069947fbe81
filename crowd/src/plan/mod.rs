//! A scene made ready for walking. Nothing in it changes while people move.

mod check;
mod corners;
mod fittings;
mod floor;
mod lattice;
mod mesh;
mod network;
mod signs;
mod slots;

use std::{
    collections::BTreeMap,
    sync::{Arc, OnceLock},
};

pub use check::Fault;
use check::Part;
pub(crate) use fittings::{FlightFitting, LiftFitting};
use fittings::{ObjectFitting, VehicleFitting, ZoneFitting};
pub use floor::Floor;
pub(crate) use floor::WALL_RANGE;

pub(crate) use mesh::{Foothold, Mesh, triangulate};
use network::Network;
pub(crate) use network::{Passage, Path};
use slots::Slots;

use crate::{
    ConnectionId, DoorId, Field, LevelId, ObjectId, Place, Point, Scene, Spot, VehicleId, ZoneId,
    geometry::{bounds, strip},
    place::{CounterId, FlightId, LiftId},
    scene::{Connection, Flight, Lift, Object, Vehicle, Zone},
};

/// The floors, fittings and routes of a [`Scene`].
#[derive(Debug)]
pub struct Plan {
    pub(crate) floors: Slots<LevelId, Arc<Floor>>,
    pub(crate) zones: Slots<ZoneId, ZoneFitting>,
    pub(crate) objects: Slots<ObjectId, ObjectFitting>,
    pub(crate) flights: Slots<FlightId, FlightFitting>,
    pub(crate) lifts: Slots<LiftId, LiftFitting>,
    pub(crate) vehicles: Slots<VehicleId, VehicleFitting>,
    pub(crate) connections: Slots<ConnectionId, Connection>,
    /// The counting lines.
    pub(crate) counters: Slots<CounterId, (LevelId, [Point; 2])>,
    pub(crate) network: Network,
    /// Worked out when it is first asked for.
    sign_cover: OnceLock<Arc<BTreeMap<LevelId, Field>>>,
    origin: Point,
    scene: Scene,
}

/// A walkable point of a plan.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Footing {
    pub level: LevelId,
    pub hold: Foothold,
}

impl Footing {
    pub fn spot(self) -> Spot {
        Spot { level: self.level, at: self.hold.at }
    }

    /// Whether the two are on one level and no farther apart than `distance`.
    #[inline]
    pub fn is_near(self, other: Self, distance: f64) -> bool {
        self.level == other.level
            && self.hold.at.distance_squared(other.hold.at) <= distance * distance
    }
}

impl Plan {
    /// Prepares a scene. Given the plan that it follows, parts keep their ids and levels that have
    /// not changed are not worked out again.
    pub fn new(scene: Scene, earlier: Option<&Self>) -> Result<Self, Vec<Fault>> {
        let mut faults = scene.faults();
        if !faults.is_empty() {
            return Err(faults);
        }
        macro_rules! slots {
            ($slots:ident, $list:ident) => {
                Slots::after(
                    earlier.map(|plan| (&plan.$slots, &plan.scene.$list[..])),
                    &scene.$list,
                    |part| &mut part.name,
                )
            };
        }
        let mut plan = Self {
            floors: slots!(floors, levels),
            zones: slots!(zones, zones),
            objects: slots!(objects, objects),
            flights: slots!(flights, stairs),
            lifts: slots!(lifts, lifts),
            vehicles: slots!(vehicles, vehicles),
            connections: slots!(connections, connections),
            counters: slots!(counters, lines),
            network: Network::default(),
            sign_cover: OnceLock::new(),
            origin: Point::ZERO,
            scene,
        };
        plan.lay_floors(earlier, &mut faults);
        if faults.is_empty() {
            plan.fit(&mut faults);
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let [least, most] = bounds(plan.floors().flat_map(|(_, floor)| floor.bounds()));
        plan.origin = earlier.map_or(least.midpoint(most).round(), |earlier| earlier.origin);
        plan.network = Network::new(&plan);
        Ok(plan)
    }

    fn lay_floors(&mut self, earlier: Option<&Self>, faults: &mut Vec<Fault>) {
        let scene = &self.scene;
        for (index, level) in scene.levels.iter().enumerate() {
            let here = |name: &String| scene.level(name) == Some(index);
            let objects =
                scene.objects.iter().filter(|object| here(&object.level) && object.is_solid());
            let stairs = scene.stairs.iter().filter(|it| here(&it.from.0) || here(&it.to.0));
            let lifts = scene.lifts.iter().filter(|lift| lift.levels.iter().any(here));
            let taken: Vec<_> = (objects.map(Object::footprint))
                .chain(stairs.flat_map(Flight::footprints))
                .chain(lifts.map(Lift::footprint))
                .collect();
            let before = earlier.and_then(|plan| plan.floors.find(&level.name));
            let floor =
                match before.filter(|(_, floor)| floor.level == *level && floor.taken == taken) {
                    Some((_, floor)) => floor.clone(),
                    None => Arc::new(Floor::new(level.clone(), taken)),
                };
            if floor.mesh.triangles.is_empty() {
                let mend = "give it a floor at least 0.4 m wide, with all lengths in metres";
                let mut part = Part::new("levels", index, &level.name, faults);
                part.fault("floors", "there is no room to stand on this level", mend);
            }
            self.floors.put(&level.name, floor);
        }
    }

    fn fit(&mut self, faults: &mut Vec<Fault>) {
        let (scene, floors) = (&self.scene, &self.floors);
        let on = |name: &String| {
            let (id, floor) = floors.find(&scene.levels[scene.level(name)?].name)?;
            Some((id, &**floor))
        };
        macro_rules! fit {
            ($list:ident into $slots:ident, |$it:ident, $part:ident| $fitting:expr) => {
                for (index, $it) in scene.$list.iter().enumerate() {
                    let $part = &mut Part::new(stringify!($list), index, &$it.name, faults);
                    let mut fitting = || $fitting;
                    if let Some(fitting) = fitting() {
                        self.$slots.put(&$it.name, fitting);
                    }
                }
            };
        }
        fit!(zones into zones, |it, part| ZoneFitting::new(it, on(&it.level)?, part));
        fit!(objects into objects, |it, part| ObjectFitting::new(it, on(&it.level)?, part));
        fit!(vehicles into vehicles, |it, part| VehicleFitting::new(it, on(&it.level)?, part));
        scene.connections.iter().for_each(|it| self.connections.put(&it.name, it.clone()));
        for line in &scene.lines {
            if let Some((level, _)) = on(&line.level) {
                self.counters.put(&line.name, (level, line.ends.into()));
            }
        }
        fit!(stairs into flights, |it, part| {
            FlightFitting::new(it, [on(&it.from.0)?, on(&it.to.0)?], part)
        });
        fit!(lifts into lifts, |it, part| {
            LiftFitting::new(it, &it.levels.iter().map(on).collect::<Option<Vec<_>>>()?, part)
        });
    }

    /// What it was made from.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// A point near the middle of the first plan in its line, which later ones keep.
    #[doc(hidden)]
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// Every level.
    pub fn floors(&self) -> impl Iterator<Item = (LevelId, &Arc<Floor>)> {
        self.floors.iter()
    }

    /// One level.
    #[inline]
    pub fn floor(&self, level: LevelId) -> Option<&Floor> {
        self.floors.get(level).map(|floor| &**floor)
    }

    /// The level of this name. No name means the only level.
    pub fn level(&self, name: &str) -> Option<LevelId> {
        Some(self.floors.find(&self.scene.levels[self.scene.level(name)?].name)?.0)
    }

    /// Every zone.
    pub fn zones(&self) -> impl Iterator<Item = (ZoneId, &Zone)> {
        self.zones.iter().map(|(id, fitting)| (id, &fitting.zone))
    }

    /// One zone.
    pub fn zone(&self, id: ZoneId) -> Option<&Zone> {
        Some(&self.zones.get(id)?.zone)
    }

    /// A zone's area, or 0 if it is gone.
    pub fn area(&self, id: ZoneId) -> f64 {
        self.zones.get(id).map_or(0.0, |zone| zone.area)
    }

    /// Every object.
    pub fn objects(&self) -> impl Iterator<Item = (ObjectId, &Object)> {
        self.objects.iter().map(|(id, fitting)| (id, &fitting.object))
    }

    /// One object.
    pub fn object(&self, id: ObjectId) -> Option<&Object> {
        Some(&self.objects.get(id)?.object)
    }

    /// Every vehicle.
    pub fn vehicles(&self) -> impl Iterator<Item = (VehicleId, &Vehicle)> {
        self.vehicles.iter().map(|(id, fitting)| (id, &fitting.vehicle))
    }

    /// One vehicle.
    pub fn vehicle(&self, id: VehicleId) -> Option<&Vehicle> {
        Some(&self.vehicles.get(id)?.vehicle)
    }

    /// The corners of a vehicle at its stop, taken to be 2.6 m wide.
    #[doc(hidden)]
    pub fn vehicle_outline(&self, id: VehicleId) -> Option<[Point; 4]> {
        const WIDTH: f64 = 2.6;
        let fitting = self.vehicles.get(id)?;
        let (a, b) = fitting.vehicle.side;
        Some(strip([a, b].map(|end| end - fitting.inward * WIDTH / 2.0), WIDTH))
    }

    /// Every connection.
    pub fn connections(&self) -> impl Iterator<Item = (ConnectionId, &Connection)> {
        self.connections.iter()
    }

    /// The zone, object, vehicle or connection of this name.
    pub fn place(&self, name: &str) -> Option<Place> {
        (self.zones.find(name).map(|(id, _)| Place::Zone(id)))
            .or_else(|| self.objects.find(name).map(|(id, _)| Place::Object(id)))
            .or_else(|| self.vehicles.find(name).map(|(id, _)| Place::Vehicle(id)))
            .or_else(|| self.connections.find(name).map(|(id, _)| Place::Connection(id)))
    }

    /// The name that a place has or had. A door goes by its vehicle's, and a spot has none.
    pub fn name(&self, place: Place) -> Option<&Arc<str>> {
        match place {
            Place::Spot(_) => None,
            Place::Zone(id) => self.zones.name(id),
            Place::Object(id) => self.objects.name(id),
            Place::Vehicle(id) | Place::Door(DoorId(id, _)) => self.vehicles.name(id),
            Place::Connection(id) => self.connections.name(id),
        }
    }

    /// The point of a place that is nearest to `from` as the crow flies, unless the place is gone.
    #[inline(always)]
    pub fn nearest(&self, place: Place, from: Point) -> Option<Spot> {
        match place {
            Place::Spot(spot) => self.floor(spot.level).map(|_| spot),
            Place::Zone(id) => {
                self.zones.get(id).map(|zone| Spot { level: zone.level, at: zone.nearest(from) })
            }
            Place::Object(id) => Some(self.objects.get(id)?.front.spot()),
            Place::Door(door) => Some(self.door(door)?.spot()),
            Place::Connection(_) => None,
            Place::Vehicle(id) => Some(self.door(self.nearest_door(id, from)?)?.spot()),
        }
    }

    /// The door of a vehicle that is nearest to `from`.
    pub fn nearest_door(&self, id: VehicleId, from: Point) -> Option<DoorId> {
        let doors = (0..).zip(&self.vehicles.get(id)?.doors);
        let distances = doors.map(|(index, door)| (index, door.hold.at.distance_squared(from)));
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| DoorId(id, index))
    }

    /// A walkable spot in a zone, drawn with `unit`, which gives numbers from 0 up to 1.
    pub fn spot_in(&self, id: ZoneId, mut unit: impl FnMut() -> f64) -> Option<Spot> {
        let zone = self.zones.get(id)?;
        let (mesh, [least, most]) = (&self.floor(zone.level)?.mesh, zone.bounds);
        let mut tries = (0..16).map(|_| least + (most - least) * Point::new(unit(), unit()));
        match tries.find(|at| zone.contains(*at) && mesh.locate(*at).is_some()) {
            Some(at) => Some(Spot { level: zone.level, at }),
            None => {
                zone.samples.get((unit() * zone.samples.len() as f64) as usize).map(|f| f.spot())
            }
        }
    }

    /// The spot `along` metres to one side of a door and `back` metres farther from the vehicle,
    /// or as far that way as the walls allow.
    pub fn by_door(&self, id: DoorId, along: f64, back: f64) -> Option<Spot> {
        let (door, inward) = (self.door(id)?, self.vehicles.get(id.0)?.inward);
        let hold =
            self.floor(door.level)?.mesh.slide(door.hold, inward.perp() * along + inward * back);
        Some(Footing { hold, ..door }.spot())
    }

    /// The spot that a straight walk by `offset` from a spot gets to, before a wall stops it.
    pub fn as_far_as(&self, from: Spot, offset: Point) -> Option<Spot> {
        let footing = self.footing(from)?;
        let hold = self.floor(from.level)?.mesh.walk(footing.hold, footing.hold.at + offset).0;
        Some(Footing { hold, ..footing }.spot())
    }

    /// Whether there is a route between two places: from some part of a zone, and from or to some
    /// berth of a connection.
    pub fn connects(&self, from: Place, to: Place) -> bool {
        let berths = |id| {
            let is_berth =
                move |it| self.connections.get(id).is_some_and(|own| Vehicle::is_berth_of(it, own));
            self.vehicles().filter(move |(_, it)| is_berth(it)).map(|(id, _)| Place::Vehicle(id))
        };
        match (from, to) {
            (Place::Connection(id), _) => return berths(id).any(|from| self.connects(from, to)),
            (_, Place::Connection(id)) => return berths(id).any(|to| self.connects(from, to)),
            _ => {}
        }
        let starts = match from {
            Place::Zone(id) => {
                self.zones.get(id).map(|zone| zone.samples.clone()).unwrap_or_default()
            }
            _ => self
                .nearest(from, self.origin)
                .and_then(|spot| self.footing(spot))
                .into_iter()
                .collect(),
        };
        starts.into_iter().take(8).any(|start| {
            let piece = |it: Footing| Some((it.level, self.floor(it.level)?.piece(it.hold)));
            let is_joined =
                |end| piece(start) == piece(end) || self.path(start, end, |_| 0.0).is_some();
            self.target(to, start, |_| 0.0).is_some_and(is_joined)
        })
    }

    pub(crate) fn door(&self, DoorId(vehicle, index): DoorId) -> Option<Footing> {
        self.vehicles.get(vehicle)?.doors.get(usize::from(index)).copied()
    }

    pub(crate) fn footing(&self, Spot { level, at }: Spot) -> Option<Footing> {
        Some(Footing { level, hold: self.floor(level)?.mesh.nearest(at)? })
    }
}
