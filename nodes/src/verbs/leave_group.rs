//! Leave one's group.

use throng_runtime::{NodeType, Registry};

use crate::{Crowd, agent::Asked};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("LeaveGroup", "Groups", "Leave the group")
        .help("Makes the person a group of one, which others can join. Succeeds.");
    registry.instant(description, |call| {
        call.context.ask(Asked::Group(None));
        true
    });
}
