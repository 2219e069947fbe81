//! What an agent knows of itself.

use throng_crowd::Place;
use throng_runtime::{Registry, Sense, Type};

use crate::{Crowd, PLACE, SPOT};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let sense = |name, ty, help| Sense::new(name, "Myself", ty, help);
    registry.sense(sense("speed", Type::Number, "My usual walking speed, in m/s."), |me, _| {
        me.speed().into()
    });
    registry.sense(sense("origin", PLACE, "Where I came in."), |me, _| me.mind.origin);
    registry
        .sense(sense("destination", PLACE, "Where my arrival sends me, or nothing."), |me, _| {
            me.mind.destination
        });
    registry
        .sense(sense("here", SPOT, "Where I am now."), |me, _| me.value(Place::Spot(me.spot())));
    registry.sense(sense("time_here", Type::Number, "The seconds since I came in."), |me, _| {
        (me.world.time() - me.mind.entered).into()
    });
    registry.sense(
        sense("queueing", Type::Bool, "Whether I stand in a queue.")
            .told("a place in a queue|no place in a queue"),
        |me, _| me.world.person(me.mind.person).is_some_and(|person| person.queueing).into(),
    );
    registry.sense(
        sense("ignored", Type::Bool, "Whether I have put a place out of mind with Ignore.")
            .arg("place", PLACE)
            .told("{place} ignored|{place} not ignored"),
        |me, args| me.ignores(args[0]).into(),
    );
    registry.sense(
        sense("noted", Type::Number, "The number that Note has kept for a place, or 0.")
            .arg("topic", Type::Text)
            .arg("place", PLACE)
            .told("{topic} {value} for {place}"),
        |me, args| me.mind.notes.noted(args[0], args[1]).into(),
    );
    registry.sense(
        sense("place_in_queue", Type::Number, "How many are before me in my queue; 0 outside one.")
            .told("{value} ahead in the queue"),
        |me, _| (me.world.place_in_queue(me.mind.person).unwrap_or(0) as f64).into(),
    );
    registry.sense(
        sense("moving_speed", Type::Number, "How fast my legs take me now, in m/s.")
            .told("moving at {value} m/s"),
        |me, _| me.world.person(me.mind.person).map_or(0.0, |it| f64::from(it.pace)).into(),
    );
}
