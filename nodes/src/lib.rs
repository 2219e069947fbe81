//! The verbs, senses and reusable trees that join behaviour trees to the crowd.
//!
//! While trees tick, each sees the [`World`](throng_crowd::World) and its own [`Mind`]. What it
//! wants done waits in the mind until all have ticked.

mod agent;
mod library;
mod place;
mod senses;
mod verbs;

pub use agent::{Agent, Crowd, Mind, Request};
pub use library::built_in_trees;
pub use place::{DOOR, OBJECT, PLACE, SPOT, VEHICLE, ZONE, place_of, value_of};
use throng_crowd::Plan;
use throng_runtime::Registry;

/// Every built-in node type and sense. With a plan, trees can also name its places and kinds.
pub fn registry(plan: Option<&Plan>) -> Registry<Crowd> {
    let mut registry = Registry::new();
    place::register(&mut registry, plan);
    verbs::register(&mut registry);
    senses::register(&mut registry, plan);
    registry
}
