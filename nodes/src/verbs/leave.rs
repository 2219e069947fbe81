//! Leave the scene.

use throng_runtime::{NodeType, Registry};

use crate::{Crowd, Request};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Leave", "Move", "Leave the scene")
        .help("Takes the person out of the scene where they stand, and ends their journey.")
        .ending_the_agent();
    registry.instant(description, |call| {
        call.context.request(Request::Leave(None));
        true
    });
}
