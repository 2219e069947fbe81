//! Timetables and doors.

use throng_crowd::{DoorId, Place, VehicleId, Visit, World};
use throng_runtime::{Registry, Sense, Type, Value};

use crate::{Crowd, DOOR, PLACE, SPOT, VEHICLE};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let mut of_vehicle = |name, ty, help, told, read: fn(&World, VehicleId) -> Value| {
        registry.sense(
            Sense::new(name, "Vehicles", ty, help).arg("vehicle", VEHICLE).told(told),
            move |me, args| {
                match me.place(args[0]) {
                    Some(Place::Vehicle(id) | Place::Door(DoorId(id, _))) => read(me.world, id),
                    // The world answers for a vehicle that it does not have as for one that is gone.
                    _ => read(me.world, VehicleId(u32::MAX)),
                }
            },
        );
    };
    of_vehicle(
        "can_board",
        Type::Bool,
        "Whether its doors are open and it has room.",
        "{vehicle} open for boarding|{vehicle} away or full",
        |world, id| world.can_board(id).into(),
    );
    of_vehicle(
        "still_runs",
        Type::Bool,
        "Whether it is in, or will call again.",
        "{vehicle} still running|{vehicle} no longer running",
        |world, id| (world.visit(id) != Visit::Over).into(),
    );
    of_vehicle(
        "arrives_in",
        Type::Number,
        "The seconds until its doors open; 0 while they are.",
        "{vehicle} due in {value} s",
        |world, id| {
            match world.visit(id) {
                Visit::DueIn(seconds) => seconds,
                Visit::LeavesIn(_) => 0.0,
                _ => f64::INFINITY,
            }
            .into()
        },
    );
    of_vehicle(
        "leaves_in",
        Type::Number,
        "The seconds until its doors shut; 0 while they are.",
        "{vehicle} leaving in {value} s",
        |world, id| {
            if let Visit::LeavesIn(seconds) = world.visit(id) { seconds } else { 0.0 }.into()
        },
    );

    let help = "The berth that a connection is at or will call at next, or nothing until it has one. \
                A vehicle is its own.";
    registry.sense(
        Sense::new("berth", "Vehicles", VEHICLE, help)
            .arg("connection", PLACE)
            .told("{connection} at {value}"),
        |me, args| match me.place(args[0]) {
            Some(Place::Connection(id)) => me.value(me.world.berth(id).map(Place::Vehicle)),
            Some(Place::Vehicle(_)) => args[0],
            _ => Value::NOTHING,
        },
    );

    let of_door = |name, ty, help| Sense::new(name, "Vehicles", ty, help).arg("door", DOOR);
    registry.sense(
        of_door("alighting", Type::Number, "How many have still to get off by it.")
            .told("{value} still to get off"),
        |me, args| {
            if let Some(Place::Door(id)) = me.place(args[0]) {
                f64::from(me.world.alighting(id))
            } else {
                0.0
            }
            .into()
        },
    );
    let help = "The spot so many metres to my side of a door, and so many back from the vehicle.";
    registry.sense(
        of_door("beside", SPOT, help)
            .arg("aside", Type::Number)
            .arg("back", Type::Number)
            .told("a spot beside {door}"),
        |me, args| {
            let Some(Place::Door(id)) = me.place(args[0]) else { return Value::NOTHING };
            let [aside, back] = [args[1], args[2]].map(|metres| metres.number().clamp(0.0, 100.0));
            if aside.is_nan() || back.is_nan() {
                return Value::NOTHING;
            }
            let sides = [aside, -aside]
                .into_iter()
                .filter_map(|along| me.world.plan().by_door(id, along, back));
            let here = me.spot().at;
            me.value(
                sides
                    .min_by(|a, b| a.at.distance(here).total_cmp(&b.at.distance(here)))
                    .map(Place::Spot),
            )
        },
    );
}
