//! Find the nearest object of a kind.

use throng_crowd::Place;
use throng_runtime::{NodeType, Param, Registry, Type, Value};

use crate::{Crowd, OBJECT, place::OBJECT_KIND};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let within = Param::new("within", Type::Number, "How far to look, as the crow flies.");
    let description = NodeType::new("FindNearest", "Objects", "Find the nearest {kind}[ within {within}] as {store}")
        .help("Remembers the nearest object of a kind on this level that is not being ignored. Fails if there is none.")
        .param(Param::new("kind", Type::Text, "The kind of object.").vocabulary(OBJECT_KIND))
        .param(within.unit("m").range(0.0, 100_000.0).default(1000.0))
        .param(Param::store("store", OBJECT, "The memory key for the object.").default("object")).endings("", "there was none in reach");
    registry.instant(description, |call| {
        let (kind, within, agent) = (call.value("kind"), call.number("within"), &call.context);
        let here = agent.spot();
        let objects =
            agent.world.plan().objects().filter(|(_, object)| Value::text(&object.kind) == kind);
        let in_reach = objects.map(|(id, _)| agent.value(Place::Object(id))).filter_map(|object| {
            let there = agent
                .nearest(object)
                .filter(|there| there.level == here.level && !agent.ignores(object))?;
            Some((there.at.distance(here.at), object)).filter(|(distance, _)| *distance <= within)
        });
        let nearest = in_reach.min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, object)| call.store("store", object)).is_some()
    });
}
