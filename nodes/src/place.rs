//! Places as the values of a tree.

use std::collections::BTreeSet;

use throng_crowd::{
    ConnectionId, DoorId, LevelId, ObjectId, Place, Plan, Point, Spot, VehicleId, ZoneId,
};
use throng_runtime::{Registry, Type, Value};

use crate::Crowd;

/// Anything that can be walked to. The other types are its cases.
pub const PLACE: Type = Type::thing("Place");
/// A zone.
pub const ZONE: Type = Type::thing("Zone");
/// An object.
pub const OBJECT: Type = Type::thing("Object");
/// A vehicle.
pub const VEHICLE: Type = Type::thing("Vehicle");
/// A door of a vehicle.
pub const DOOR: Type = Type::thing("Door");
/// A connection, whose berth can be walked to.
pub const CONNECTION: Type = Type::thing("Connection");
/// A point on a level.
pub const SPOT: Type = Type::thing("Spot");

pub(crate) const OBJECT_KIND: &str = "kind of object";
pub(crate) const ZONE_KIND: &str = "kind of zone";
pub(crate) const VEHICLE_KIND: &str = "kind of vehicle";

/// The top three bits tell the case. A spot's other bits are 9 for its level and 26 for each
/// coordinate, in steps of 2 mm from the plan's origin, which reaches across the widest plan.
const CASE_SHIFT: u32 = 61;
const COORDINATE_BITS: u32 = 26;
const STEPS_PER_METRE: f64 = 500.0;
const MIDDLE: f64 = (1 << (COORDINATE_BITS - 1)) as f64;

/// A place as a value.
pub fn value_of(place: Place, plan: &Plan) -> Value {
    let (case, bits): (u64, u64) = match place {
        Place::Zone(id) => (1, id.0.into()),
        Place::Object(id) => (2, id.0.into()),
        Place::Vehicle(id) => (3, id.0.into()),
        Place::Door(DoorId(id, door)) => (4, u64::from(door) << 32 | u64::from(id.0)),
        Place::Spot(Spot { level, at }) if level.0 < 1 << 9 => {
            let steps = (at - plan.origin()) * STEPS_PER_METRE + MIDDLE + 0.5;
            let [x, y] = steps.to_array().map(|step| step.clamp(0.0, 2.0 * MIDDLE - 1.0) as u64);
            (5, (u64::from(level.0) << COORDINATE_BITS | y) << COORDINATE_BITS | x)
        }
        Place::Connection(id) => (6, id.0.into()),
        _ => (0, 0),
    };
    Value::from_bits(case << CASE_SHIFT | bits)
}

/// The place that a value of type [`PLACE`] stands for, unless it is nothing.
#[inline]
pub fn place_of(value: Value, plan: &Plan) -> Option<Place> {
    let bits = value.bits() & ((1 << CASE_SHIFT) - 1);
    Some(match value.bits() >> CASE_SHIFT {
        1 => Place::Zone(ZoneId(bits as u32)),
        2 => Place::Object(ObjectId(bits as u32)),
        3 => Place::Vehicle(VehicleId(bits as u32)),
        4 => Place::Door(DoorId(VehicleId(bits as u32), (bits >> 32) as u16)),
        5 => {
            let steps =
                [bits, bits >> COORDINATE_BITS].map(|b| (b & ((1 << COORDINATE_BITS) - 1)) as f64);
            let at = (Point::from(steps) - MIDDLE) / STEPS_PER_METRE + plan.origin();
            Place::Spot(Spot { level: LevelId((bits >> (2 * COORDINATE_BITS)) as u32), at })
        }
        6 => Place::Connection(ConnectionId(bits as u32)),
        _ => return None,
    })
}

/// Every named place of one type: its name, its kind and the place.
pub(crate) fn named<'p>(plan: &'p Plan, ty: &Type) -> Vec<(&'p str, &'p str, Place)> {
    if *ty == ZONE {
        plan.zones().map(|(id, it)| (&*it.name, &*it.kind, Place::Zone(id))).collect()
    } else if *ty == OBJECT {
        plan.objects().map(|(id, it)| (&*it.name, &*it.kind, Place::Object(id))).collect()
    } else {
        plan.vehicles().map(|(id, it)| (&*it.name, &*it.kind, Place::Vehicle(id))).collect()
    }
}

pub(crate) fn register(registry: &mut Registry<Crowd>, plan: Option<&Plan>) {
    registry.thing(&PLACE, None);
    for case in [ZONE, OBJECT, VEHICLE, DOOR, SPOT, CONNECTION] {
        registry.thing(&case, Some(PLACE));
    }
    let Some(plan) = plan else { return };
    for (id, connection) in plan.connections() {
        registry.name(&connection.name, CONNECTION, value_of(Place::Connection(id), plan));
    }
    for (ty, vocabulary) in [(ZONE, ZONE_KIND), (OBJECT, OBJECT_KIND), (VEHICLE, VEHICLE_KIND)] {
        let mut kinds = BTreeSet::new();
        for (name, kind, place) in named(plan, &ty) {
            registry.name(name, ty.clone(), value_of(place, plan));
            kinds.extend((!kind.is_empty()).then(|| kind.to_owned()));
        }
        registry.vocabulary(vocabulary, kinds.into_iter().collect());
    }
}
