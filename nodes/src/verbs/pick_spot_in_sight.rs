//! Pick a spot that can be walked straight to.

use std::f64::consts::TAU;

use throng_crowd::{Place, Point};
use throng_runtime::{NodeType, Param, Registry, Type};

use crate::{Crowd, SPOT};

/// How many directions are weighed.
const LOOKS: u32 = 24;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let within = Param::new("within", Type::Number, "How far off it may be.");
    let description = NodeType::new("PickSpotInSight", "Decide", "Pick {store} in sight, up to {within} off")
        .help(
            "Remembers a spot that can be walked straight to. It is drawn at random, the likelier \
             the farther one can go that way and the less one has to turn. Fails if there is no room.",
        )
        .param(within.unit("m").range(0.5, 1000.0).default(20.0))
        .param(Param::store("store", SPOT, "The memory key for the spot.").default("spot"))
        .endings("", "there was no room on any side");
    registry.instant(description, |call| {
        let (within, mut random, me) = (call.number("within"), call.random(), &call.context);
        let (here, ahead) = (me.spot(), me.world.course(me.mind.person).unwrap_or(Point::X));
        let start = random.unit();
        let look = |index| {
            let (sin, cos) = libm::sincos(TAU * (f64::from(index) + start) / f64::from(LOOKS));
            let way = ahead.rotate(Point::new(cos, sin));
            let room = me.world.plan().as_far_as(here, way * within)?.at.distance(here.at);
            // A step short of any wall.
            let offset = way * (room - 0.5).max(room / 2.0);
            Some((offset, room * room * (1.1 + cos))).filter(|_| room > 0.2)
        };
        let spot = random.weighted((0..LOOKS).filter_map(look));
        let spot = spot.and_then(|offset| me.world.plan().as_far_as(here, offset));
        spot.map(|spot| call.store("store", call.context.value(Place::Spot(spot)))).is_some()
    });
}
