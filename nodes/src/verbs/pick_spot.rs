//! Pick a spot in a zone.

use throng_crowd::Place;
use throng_runtime::{NodeType, Param, Registry};

use crate::{Crowd, SPOT, ZONE};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("PickSpot", "Decide", "Pick {store} in {zone}")
        .help("Remembers a walkable spot of a zone, drawn at random. Fails if the zone is gone.")
        .param(Param::new("zone", ZONE, "The zone."))
        .param(Param::store("store", SPOT, "The memory key for the spot.").default("spot"));
    registry.instant(description, |call| {
        let (zone, mut random) = (call.value("zone"), call.random());
        let Some(Place::Zone(zone)) = call.context.place(zone) else {
            call.error("it was given nothing, or a place that is no zone");
            return false;
        };
        let spot = call.context.world.plan().spot_in(zone, || random.unit());
        spot.map(|spot| call.store("store", call.context.value(Place::Spot(spot)))).is_some()
    });
}
