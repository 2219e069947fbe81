//! A pedestrian world: levels, routes, steering, queues and vehicles.
//!
//! This crate knows nothing of behaviour trees. A [`Scene`] describes a place, a [`Plan`] is that
//! place made ready for walking, and a [`World`] moves people through it. Whoever drives the world
//! gives each person an [`Order`] and reads its [`Outcome`].
//!
//! Units are metres and seconds. The same calls give the same bits on any number of threads.

mod chance;
#[doc(hidden)]
pub mod course;
mod field;
mod geometry;
mod ground;
mod place;
mod plan;
pub mod scene;
pub mod steering;
mod world;

#[doc(hidden)]
pub use field::Field;
pub use place::{ConnectionId, DoorId, LevelId, ObjectId, Place, Spot, VehicleId, Way, ZoneId};
pub use plan::{Fault, Floor, Plan};
pub use scene::Scene;
#[doc(hidden)]
pub use world::Track;
pub use world::{
    Aversion, Gait, GroupId, Happening, Incident, Order, Outcome, Person, PersonId, Visit, World,
};

/// A position on a level, in metres: x to the east, y to the north.
pub type Point = glam::DVec2;

/// How many steps a [`World`] takes in a simulated second.
pub const STEPS_PER_SECOND: u64 = 10;

const STEP: f64 = 1.0 / STEPS_PER_SECOND as f64;
