//! Keep a number about a place in mind.

use throng_runtime::{NodeType, Param, Registry, Type};

use crate::{Crowd, PLACE};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Note", "Decide", "Note {topic} for {place} as {value}")
        .help("Keeps a number for each place, which `noted(topic, place)` reads in any tree. Succeeds.")
        .param(Param::new("topic", Type::Text, "A word of your own for what the number is."))
        .param(Param::new("place", PLACE, "The place."))
        .param(Param::new("value", Type::Number, "The number."));
    registry.instant(description, |call| {
        let (topic, place, value) =
            (call.value("topic"), call.value("place"), call.number("value"));
        call.context.mind.notes.note(topic, place, value);
        true
    });
}
