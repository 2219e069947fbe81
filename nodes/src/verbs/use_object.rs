//! Be served by an object.

use throng_crowd::{Order, Place};
use throng_runtime::{Call, NodeType, Param, Registry};

use super::legs::{self, Verb};
use crate::{Crowd, OBJECT};

struct UseObject;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("UseObject", "Objects", "Use {object}")
        .help(
            "Is served by an object, after queueing if need be. Fails with the object's chance of \
             failure, and then stays at the front for another try.",
        )
        .param(Param::new("object", OBJECT, "The object."))
        .endings("", "the service failed, or the object was out of reach");
    legs::add(registry, description, UseObject);
}

impl Verb for UseObject {
    fn order(&self, call: &mut Call<Crowd>) -> Option<Order> {
        let (object, mut random) = (call.value("object"), call.random());
        let Place::Object(id) = call.context.place(object)? else { return None };
        Some(Order::Use { object: id, slowness: random.normal(), luck: random.unit() })
    }
}
