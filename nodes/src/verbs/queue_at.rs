//! Queue at an object.

use throng_crowd::{Order, Place};
use throng_runtime::{Call, NodeType, Param, Registry};

use super::legs::{self, Verb};
use crate::{Crowd, OBJECT};

struct QueueAt;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("QueueAt", "Objects", "Queue at {object}")
        .help(
            "Walks to the end of an object's queue, moves up with it, and succeeds at the front. \
             The place there is kept for 10 s, or until the person walks off. Fails if the object \
             is removed or out of reach.",
        )
        .param(Param::new("object", OBJECT, "The object."));
    legs::add(registry, description, QueueAt);
}

impl Verb for QueueAt {
    const IMPASSE: Option<&str> = Some("there is no way to the queue, or the object is gone");

    fn order(&self, call: &mut Call<Crowd>) -> Option<Order> {
        let object = call.value("object");
        let Place::Object(object) = call.context.place(object)? else { return None };
        Some(Order::Queue(object))
    }
}
