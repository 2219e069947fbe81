//! Follow a recorded trajectory.

use throng_crowd::Order;
use throng_runtime::{Call, NodeType, Registry};

use super::legs::{Legs, Verb};
use crate::Crowd;

struct WalkAsRecorded;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("WalkAsRecorded", "Move", "Walk as recorded").help(
        "Follows the person's own trajectory, making way for nobody, and succeeds at its end. \
         Fails unless their arrival is a file of trajectories.",
    );
    registry.action(description, Legs(WalkAsRecorded));
}

impl Verb for WalkAsRecorded {
    const IMPASSE: Option<&str> = Some("this person did not come from a file of trajectories");
    const HAS_GAIT: bool = false;

    fn order(&self, _: &mut Call<Crowd>) -> Option<Order> {
        Some(Order::Retrace)
    }
}
