//! Join a group nearby.

use throng_runtime::{NodeType, Param, Registry, Type};

use crate::{Crowd, agent::Asked};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let within = Param::new("within", Type::Number, "How near its centre has to be.");
    let description = NodeType::new("JoinGroup", "Groups", "Join a group within {within}")
        .help(
            "Changes to the nearest other group that is walking to the same place and is at least \
             as large. Fails if there is none.",
        )
        .param(within.unit("m").range(0.0, 5.0).default(2.0))
        .endings("", "no such group was that near");
    registry.instant(description, |call| {
        let within = call.number("within");
        let group = call.context.world.group_to_join(call.context.mind.person, within);
        group.map(|group| call.context.ask(Asked::Group(Some(group)))).is_some()
    });
}
