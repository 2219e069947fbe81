//! How one person gets past the others in the next tenth of a second.
//!
//! Routes, queues and walls are the world's business. A model only turns the velocity that
//! somebody wants into the one that they take.

mod headway;

pub use glam::Vec2;
pub use headway::Headway;

/// A model of collision avoidance.
pub trait Steering: Send + Sync {
    /// The velocity for the next `seconds`. Whatever it is, the world keeps people out of walls.
    fn velocity(&self, walker: &Walker, seconds: f32) -> Vec2;
}

/// One person and what is around them. Positions are measured from their middle.
#[derive(Debug)]
#[non_exhaustive]
pub struct Walker<'a> {
    /// How they are moving.
    pub velocity: Vec2,
    /// How they would move if they were alone; zero if they want to stand.
    pub wish: Vec2,
    /// How far they still have to go, at least.
    pub distance: f32,
    /// From 0 to 1. It rises quickly to a half while they are held up, and slowly beyond that
    /// while they do not move at all.
    pub frustration: f32,
    /// The nearest people who are not behind a wall.
    pub neighbours: &'a [Neighbour],
    /// The nearest point of each wall that is close by.
    pub walls: &'a [Vec2],
}

/// Somebody near a [`Walker`].
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Neighbour {
    /// Where they are.
    pub at: Vec2,
    /// How they are moving.
    pub velocity: Vec2,
    /// The unit vector of their wish; zero if they want to stand.
    pub heading: Vec2,
    /// As [`Walker::frustration`].
    pub frustration: f32,
}
