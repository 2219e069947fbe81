//! Lists of places to choose from.

use std::collections::HashMap;

use throng_crowd::{DoorId, Place, Plan};
use throng_runtime::{Param, Registry, Sense, Type, Value};

use crate::{
    Crowd, DOOR, OBJECT, VEHICLE, ZONE,
    place::{OBJECT_KIND, VEHICLE_KIND, ZONE_KIND, named},
    value_of,
};

pub(super) fn register(registry: &mut Registry<Crowd>, plan: Option<&Plan>) {
    for (name, ty, vocabulary) in [
        ("objects", OBJECT, OBJECT_KIND),
        ("zones", ZONE, ZONE_KIND),
        ("vehicles", VEHICLE, VEHICLE_KIND),
    ] {
        let mut by_kind: HashMap<Value, Vec<Value>> = HashMap::new();
        if let Some(plan) = plan {
            for (_, kind, place) in named(plan, &ty) {
                by_kind.entry(Value::text(kind)).or_default().push(value_of(place, plan));
            }
        }
        let sense =
            Sense::new(name, "Lists", ty.list(), &format!("All {name} of a kind, on every level."));
        registry.list(
            sense.param(Param::new("kind", Type::Text, "").vocabulary(vocabulary)),
            move |_, args, each| {
                by_kind.get(&args[0]).into_iter().flatten().copied().for_each(each);
            },
        );
    }
    let doors = Sense::new("doors", "Lists", DOOR.list(), "The doors of a vehicle.")
        .arg("vehicle", VEHICLE);
    registry.list(doors, |me, args, each| {
        let Some(Place::Vehicle(id)) = me.place(args[0]) else { return };
        let doors = me.world.plan().vehicle(id).map_or(0, |vehicle| vehicle.doors);
        (0..doors).for_each(|door| each(me.value(Place::Door(DoorId(id, door)))));
    });
}
