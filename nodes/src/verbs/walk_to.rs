//! Walk to a place.

use throng_crowd::Order;
use throng_runtime::{Call, NodeType, Param, Registry, Type};

use super::legs::{self, Verb};
use crate::{Crowd, PLACE};

struct WalkTo;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let within =
        Param::new("within", Type::Number, "How near is near enough. A zone has to be entered.");
    let description = NodeType::new(
        "WalkTo",
        "Move",
        "Walk to {place}[, within {within}][ at {speed}]",
    )
    .help(
        "Walks to a place on any level, and succeeds on arriving. Fails if there is no way there.",
    )
    .param(Param::new("place", PLACE, "A zone, an object, a vehicle, a door or a spot."))
    .param(within.unit("m").range(0.1, 1000.0).default(0.5))
    .param(
        Param::new("settle", Type::Bool, "Stop a little short if the place is crowded.")
            .default(false),
    );
    legs::add(registry, description, WalkTo);
}

impl Verb for WalkTo {
    const IMPASSE: Option<&str> = Some("there is no way there, or the place is gone");

    fn order(&self, call: &mut Call<Crowd>) -> Option<Order> {
        let (place, within, settle) =
            (call.value("place"), call.number("within"), call.value("settle").is_true());
        Some(Order::Walk { to: call.context.place(place)?, within, settle })
    }
}
