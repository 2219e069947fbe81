//! What the world keeps of each person, and what it can be asked to do with them.

use glam::Vec2;

use super::{Aversion, GroupId, line::LineId, route::Route};
use crate::{DoorId, ObjectId, Place, Point, Spot, Way, chance::scrambled, plan::Footing};

/// A person in a world. The number is given to somebody else once they have been removed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PersonId(pub(super) u32);

impl PersonId {
    /// A small number, for keeping more about people in columns of one's own.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What somebody is to do with their legs. It replaces the order before it.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Order {
    /// Stand still, giving up any place in a queue.
    #[default]
    Stand,
    /// Walk to a place. It fails if there is no route, or the place is gone.
    Walk {
        /// The place.
        to: Place,
        /// How near is near enough. A zone has to be entered.
        within: f64,
        /// Whether to stop a few metres short if the place is crowded.
        settle: bool,
    },
    /// Join an object's queue and move up to its front. The place there is held for a few seconds
    /// for the next order.
    Queue(ObjectId),
    /// Queue if need be, then be served. A failure leaves them at the front.
    Use {
        /// The object.
        object: ObjectId,
        /// A draw from the standard normal distribution, for how long the service takes.
        slowness: f64,
        /// A draw from 0 up to 1. The service fails if it is below the object's chance of that.
        luck: f64,
    },
    /// Get on by a door. It fails if the doors are shut or the vehicle is full.
    Board(DoorId),
    /// Follow the track that they came in with. Without one it fails.
    Retrace,
}

impl Order {
    /// Whether the two send somebody to the same place.
    pub(super) fn leads_as(self, other: Self) -> bool {
        let goal = |order| match order {
            Self::Stand | Self::Retrace => None,
            Self::Walk { to, .. } => Some((to, false)),
            Self::Queue(object) | Self::Use { object, .. } => Some((Place::Object(object), true)),
            Self::Board(door) => Some((Place::Door(door), false)),
        };
        goal(self) == goal(other)
    }
}

/// How somebody walks.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Gait {
    /// Their speed on the level, with nobody in the way.
    pub speed: f64,
    /// Whether they walk on escalators.
    pub climbs: bool,
    /// How they change level, if that way leads there.
    pub by: Option<Way>,
}

impl Gait {
    /// This speed, standing on escalators and taking the quickest way.
    pub fn new(speed: f64) -> Self {
        Self { speed, climbs: false, by: None }
    }
}

/// How far an order has got.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// It is being carried out.
    Underway,
    /// It has been carried out.
    Done,
    /// It cannot be.
    Failed,
}

/// Somebody as they are now.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Person {
    /// Where they are. Between levels, it is on the nearer one.
    pub spot: Spot,
    /// The height of their feet.
    pub height: f64,
    /// How they are moving.
    pub velocity: Point,
    /// How fast their feet are rising.
    pub rise: f32,
    /// How fast their own legs take them, which on an escalator may be not at all.
    pub pace: f32,
    /// The way that they are turned, which follows the way that they walk. It is at most 1 long.
    pub facing: Vec2,
    /// How far they have gone in all, as seen from above.
    pub walked: f64,
    /// Whether they are on stairs, in a lift or passing through an object.
    pub carried: bool,
    /// Whether they stand in a queue.
    pub queueing: bool,
    /// Whether they have tried to walk for a minute and got less than half a metre.
    pub stuck: bool,
    /// The group that they are in.
    pub group: Option<GroupId>,
}

impl Person {
    /// Their facing when a share of the next step has passed, so that they can be drawn turning.
    #[inline]
    pub fn facing_after(&self, share: f32) -> Vec2 {
        turned(self.facing, self.velocity.as_vec2(), share)
    }
}

/// Somebody who is only nudged does not turn.
#[inline]
fn turned(facing: Vec2, velocity: Vec2, share: f32) -> Vec2 {
    let speed = velocity.length();
    if speed > 0.2 { facing.lerp(velocity / speed, share * 0.35 * speed.min(1.0)) } else { facing }
}

/// One column for each aspect, with a row for each [`PersonId`].
#[derive(Debug, Clone, Default)]
pub(super) struct People {
    pub bodies: Vec<Body>,
    pub tasks: Vec<Task>,
    pub routes: Vec<Route>,
    pub free: Vec<PersonId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Gone,
    /// On the floor, and yet to take a first step.
    Entering,
    OnFoot,
    /// Moved by a flight, a lift or a glide. The triangle of the footing means nothing.
    Carried,
}

#[derive(Debug, Clone)]
pub(super) struct Body {
    pub presence: Presence,
    pub footing: Footing,
    pub height: f64,
    pub walked: f64,
    pub velocity: Vec2,
    pub heading: Vec2,
    /// These three are only for drawing.
    pub facing: Vec2,
    pub last_height: f32,
    /// The speed of what carries them.
    pub belt: f32,
    pub frustration: f32,
    /// How far they look for neighbours: less in a dense crowd, where only the nearest matter.
    pub reach: f32,
    /// How many metres to the right they are making for, to get past those who come the other way.
    pub lane: f32,
    /// As [`Walker::density`](crate::steering::Walker::density).
    pub density: f32,
    /// As [`Walker::rivalry`](crate::steering::Walker::rivalry).
    pub rivalry: f32,
    /// For how many more steps their last decision holds, and how each changes their velocity.
    pub coasting: u8,
    pub push: Vec2,
}

#[derive(Debug, Clone)]
pub(super) struct Task {
    pub order: Order,
    pub gait: Gait,
    pub outcome: Outcome,
    /// Where a walk ends, once that has been worked out.
    pub target: Option<Footing>,
    /// The queue that they stand in, and how many are before them.
    pub line: Option<(LineId, usize)>,
    /// In a lift's queue: the stop that they want.
    pub lift_stop: u16,
    /// Random bits for their habits, such as how wide they take a corner.
    pub quirks: u64,
    /// How long they have been held up near the end of this order.
    pub held_up: f32,
    pub watch: Watch,
    /// Boxed, since most people have none.
    pub manner: Option<Box<Manner>>,
}

/// How somebody carries out whatever order they have.
#[derive(Debug, Clone)]
pub(super) struct Manner {
    /// A multiple of their speed.
    pub pace: f32,
    /// The rotation from their way to their heading.
    pub veer: Vec2,
    pub aversion: Option<Aversion>,
}

impl Default for Manner {
    fn default() -> Self {
        Self { pace: 1.0, veer: Vec2::X, aversion: None }
    }
}

/// Keeps count of how long somebody has been getting nowhere.
#[derive(Debug, Clone, Default)]
pub(super) struct Watch {
    anchor: Point,
    /// The steps that they have tried to get away from it.
    pub trying: u32,
    resting: u32,
}

impl People {
    pub fn add(&mut self, footing: Footing, height: f64, quirks: u64) -> PersonId {
        let body = Body {
            presence: Presence::Entering,
            footing,
            height,
            walked: 0.0,
            velocity: Vec2::ZERO,
            heading: Vec2::ZERO,
            facing: Vec2::from_array(
                [0, 16].map(|shift| f32::from((quirks >> shift) as i16) / 65_536.0),
            ),
            last_height: height as f32,
            belt: 0.0,
            frustration: 0.0,
            reach: 1.5,
            lane: 0.0,
            density: 0.0,
            rivalry: 0.0,
            coasting: 0,
            push: Vec2::ZERO,
        };
        let task = Task {
            order: Order::Stand,
            gait: Gait::new(1.34),
            outcome: Outcome::Done,
            target: None,
            line: None,
            lift_stop: 0,
            quirks,
            held_up: 0.0,
            watch: Watch { anchor: footing.hold.at, ..Watch::default() },
            manner: None,
        };
        let Some(id) = self.free.pop() else {
            self.bodies.push(body);
            self.tasks.push(task);
            self.routes.push(Route::default());
            return PersonId(self.bodies.len() as u32 - 1);
        };
        (self.bodies[id.index()], self.tasks[id.index()]) = (body, task);
        self.routes[id.index()].forget();
        id
    }

    pub fn ids(&self) -> impl Iterator<Item = PersonId> {
        let present = (0..).zip(&self.bodies).filter(|(_, body)| body.presence != Presence::Gone);
        present.map(|(index, _)| PersonId(index))
    }
}

impl Body {
    #[inline]
    pub fn at(&self) -> Point {
        self.footing.hold.at
    }

    #[inline]
    pub fn is_on_floor(&self) -> bool {
        matches!(self.presence, Presence::Entering | Presence::OnFoot)
    }

    /// To be called at the start of a step.
    #[inline]
    pub fn settle(&mut self) {
        self.facing = turned(self.facing, self.velocity, 1.0);
        (self.last_height, self.belt) = (self.height as f32, 0.0);
    }

    /// Moves somebody who is carried.
    pub fn carry(&mut self, to: Point) {
        self.velocity = ((to - self.at()) / crate::STEP).as_vec2();
        self.walked += to.distance(self.at());
        self.footing.hold.at = to;
    }
}

impl Task {
    /// A number from 0 up to 1 that is always the same for this person and `habit`.
    pub fn quirk(&self, habit: u64) -> f64 {
        scrambled(self.quirks, habit)
    }

    #[inline]
    pub fn aversion(&self) -> Option<Aversion> {
        self.manner.as_ref()?.aversion
    }
}

impl Watch {
    const STUCK_STEPS: u32 = 60 * crate::STEPS_PER_SECOND as u32;
    /// A pause shorter than this, as between two tries, does not start the count again.
    const REST_STEPS: u32 = 5 * crate::STEPS_PER_SECOND as u32;

    /// Counts some steps, and says whether they are the ones that make them stuck.
    #[inline]
    pub fn count(&mut self, at: Point, is_trying: bool, steps: u32) -> bool {
        self.resting = if is_trying { 0 } else { self.resting.saturating_add(steps) };
        if at.distance_squared(self.anchor) >= 0.5 * 0.5 || self.resting >= Self::REST_STEPS {
            (self.anchor, self.trying) = (at, 0);
        }
        let was_stuck = self.is_stuck();
        self.trying = self.trying.saturating_add(u32::from(is_trying) * steps);
        self.is_stuck() && !was_stuck
    }

    pub fn is_stuck(&self) -> bool {
        self.trying >= Self::STUCK_STEPS
    }
}
