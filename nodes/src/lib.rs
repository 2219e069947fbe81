//! The verbs, senses and reusable trees that join behaviour trees to the crowd.
//!
//! While trees tick, each sees the [`World`](throng_crowd::World) and its own [`Mind`]. What it
//! wants done waits in the mind until all have ticked.

mod agent;
mod comfort;
mod library;
mod notes;
mod place;
mod senses;
mod verbs;

pub use agent::{Agent, Crowd, Mind, Request};
pub use library::built_in_trees;
pub use place::{CONNECTION, DOOR, OBJECT, PLACE, SPOT, VEHICLE, ZONE, place_of, value_of};
use std::sync::RwLock;

use throng_crowd::Plan;
use throng_runtime::Registry;

/// Adds node types and senses to a registry.
pub type Extension = fn(&mut Registry<Crowd>);

static EXTENSIONS: RwLock<Vec<Extension>> = RwLock::new(Vec::new());

/// Adds to every [`registry`] that this process makes from now on, and so to every project.
pub fn extend(extension: Extension) {
    EXTENSIONS.write().into_iter().for_each(|mut all| all.push(extension));
}

/// Every built-in node type and sense, and those of [`extend`]. With a plan, trees can also name its
/// places and kinds.
pub fn registry(plan: Option<&Plan>) -> Registry<Crowd> {
    let mut registry = Registry::new();
    place::register(&mut registry, plan);
    verbs::register(&mut registry);
    senses::register(&mut registry, plan);
    for extension in EXTENSIONS.read().map(|all| all.clone()).unwrap_or_default() {
        extension(&mut registry);
    }
    registry
}
