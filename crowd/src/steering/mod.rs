//! How one person gets past the others in the next tenths of a second.
//!
//! Routes, queues and walls are the world's business. A model only turns the velocity that
//! somebody wants into the one that they take.

mod biocrowds;
mod bodies;
mod fan;
mod headway;
mod social_force;

pub use biocrowds::BioCrowds;
pub use glam::Vec2;
pub use headway::Headway;
pub use social_force::SocialForce;

/// A model of collision avoidance.
pub trait Steering: Send + Sync {
    /// The velocity to reach in `seconds`: one step in a crush, and up to three where there is room.
    /// Whatever it is, the world keeps people out of walls.
    fn velocity(&self, walker: &Walker, seconds: f32) -> Vec2;
}

/// One person and what is around them. Other positions are measured from their middle.
#[derive(Debug)]
#[non_exhaustive]
pub struct Walker<'a> {
    /// Where they are, measured from the plan's [origin](crate::Plan::origin).
    pub at: Vec2,
    /// How they are moving.
    pub velocity: Vec2,
    /// How they would move if they were alone; zero if they want to stand.
    pub wish: Vec2,
    /// How far they still have to go, at least.
    pub distance: f32,
    /// From 0 to 1. It rises quickly to a half while they are held up, and slowly beyond that
    /// while they do not move at all.
    pub frustration: f32,
    /// How many people to a square metre they feel that there are on their way.
    pub density: f32,
    /// From 0, where those around go side by side, to 1, where they close in on one gap.
    pub rivalry: f32,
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
    pub(crate) density: f32,
}

impl Neighbour {
    /// Whether they are just in front of somebody with this heading, and going the same way.
    #[inline]
    pub(crate) fn leads(&self, heading: Vec2) -> bool {
        let distance = self.at.length();
        distance < 0.7
            && self.heading.dot(heading) > 0.5
            && self.at.dot(heading).min(self.at.dot(self.heading)) > 0.5 * distance
    }

    /// Whether they are close in front, and bound the same way or across it.
    #[inline]
    pub(crate) fn cuts_in(&self, heading: Vec2) -> bool {
        self.at.length_squared() < 0.7 * 0.7
            && self.at.dot(heading) > 0.1
            && self.heading != Vec2::ZERO
            && self.heading.dot(heading) > -0.5
    }

    /// Of two who go the same way, this holds for exactly one.
    #[inline]
    fn is_behind(&self, heading: Vec2) -> bool {
        self.at.dot(heading + self.heading) < 0.0
    }

    #[inline]
    fn goes_along(&self, heading: Vec2) -> bool {
        self.heading.dot(heading) > 0.1
    }
}
