//! Tell one's group a number.

use throng_runtime::{NodeType, Param, Registry, Type};

use crate::{Crowd, agent::Asked};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Share", "Groups", "Tell the group that my {topic} is {value}")
        .help(
            "Lets `group_mean` and `of_leader` read a number from the next tick on, in any group \
             that the person is or comes to be in. Whoever shares the highest `leadership` leads. Succeeds.",
        )
        .param(Param::new("topic", Type::Text, "A word of your own for what the number is."))
        .param(Param::new("value", Type::Number, "The number."));
    registry.instant(description, |call| {
        let (topic, value) = (call.value("topic"), call.number("value"));
        call.context.ask(Asked::Share(topic, value));
        true
    });
}
