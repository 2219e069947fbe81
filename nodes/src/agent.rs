//! What a tree sees of its agent, and what it can ask for.

use throng_crowd::{Aversion, Gait, GroupId, Order, Outcome, PersonId, Place, Point, Spot, World};
use throng_runtime::{Host, Value};

use crate::{notes::Notes, place_of, value_of};

/// The [`Host`] whose agents are people in a [`World`].
pub struct Crowd;

impl Host for Crowd {
    type Context<'a> = Agent<'a>;
}

/// One agent, for the length of a tick.
#[non_exhaustive]
pub struct Agent<'a> {
    /// The world, as it was before anybody ticked.
    pub world: &'a World,
    /// The agent's own part.
    pub mind: &'a mut Mind,
}

/// What an agent knows and wants, apart from its tree's memory.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Mind {
    /// Its body.
    pub person: PersonId,
    /// When it came in.
    pub entered: f64,
    /// The place that it came in by.
    pub origin: Value,
    /// The place that it is bound for, or nothing.
    pub destination: Value,
    /// Its traits, of which the first is its `speed`.
    pub traits: Vec<Value>,
    /// The number of the latest order. An action has the legs for as long as this is its own.
    ticket: u64,
    order: Option<(Order, Gait)>,
    asked: Vec<Asked>,
    pub(crate) notes: Notes,
}

/// Something that an agent wants of the simulation around the world.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// To be taken out, having left by this place if it says so.
    Leave(Option<Place>),
    /// To have an event, which is a [`Value::spelt`], written to the log.
    Report(Value, Option<Place>),
    /// To have a number counted towards a figure, whose name is a [`Value::spelt`].
    Measure(Value, f64),
}

/// What waits until all trees have ticked, besides an order.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Asked {
    Request(Request),
    Stride {
        pace: f64,
        veer: f64,
    },
    Aversion(Option<Aversion>),
    Share(Value, f64),
    /// With none, a new one.
    Group(Option<GroupId>),
}

impl Mind {
    /// The mind of somebody who has just come in.
    #[doc(hidden)]
    pub fn new(person: PersonId, entered: f64, traits: Vec<Value>) -> Self {
        Self {
            person,
            entered,
            origin: Value::NOTHING,
            destination: Value::NOTHING,
            traits,
            ticket: 0,
            order: None,
            asked: Vec::new(),
            notes: Notes::default(),
        }
    }

    /// Whether [`Mind::act`] has anything to do.
    #[inline]
    #[doc(hidden)]
    pub fn wants_something(&self) -> bool {
        self.order.is_some() || !self.asked.is_empty()
    }

    /// Gives the world the last order since the previous call, and hands over the requests.
    #[doc(hidden)]
    pub fn act(&mut self, world: &mut World) -> Vec<Request> {
        if let Some((order, gait)) = self.order.take() {
            world.order(self.person, order, gait);
        }
        let person = self.person;
        let meet = |asked| {
            match asked {
                Asked::Request(request) => return Some(request),
                Asked::Stride { pace, veer } => world.set_stride(person, pace, veer),
                Asked::Aversion(aversion) => world.set_aversion(person, aversion),
                Asked::Share(topic, value) => world.share(person, topic.bits(), value),
                Asked::Group(group) => {
                    let group = group.unwrap_or_else(|| world.new_group());
                    world.set_group(person, Some(group));
                }
            }
            None
        };
        std::mem::take(&mut self.asked).into_iter().filter_map(meet).collect()
    }

    /// What `Note` has written: each topic and place, with its number.
    #[doc(hidden)]
    pub fn notes(&self) -> impl Iterator<Item = (Value, Value, f64)> {
        self.notes.all()
    }

    /// The figures that its stopwatches count towards, each with its seconds so far.
    #[doc(hidden)]
    pub fn stopwatches(&self) -> impl Iterator<Item = (Value, f64)> {
        self.notes.stopwatches()
    }

    /// Roughly the memory that it takes beyond its own size.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        // Each of three lists has the allocator's 16 bytes.
        size_of_val(&self.traits[..]) + self.notes.bytes() + 48
    }
}

impl<'a> Agent<'a> {
    /// The context for one tick.
    #[inline]
    #[doc(hidden)]
    pub fn new(world: &'a World, mind: &'a mut Mind) -> Self {
        Self { world, mind }
    }

    /// Where it is.
    #[inline]
    pub fn spot(&self) -> Spot {
        self.world.person(self.mind.person).map_or(Spot::default(), |person| person.spot)
    }

    /// The place that a value stands for.
    #[inline]
    pub fn place(&self, value: Value) -> Option<Place> {
        place_of(value, self.world.plan())
    }

    /// A place, or nothing, as a value.
    pub fn value(&self, place: impl Into<Option<Place>>) -> Value {
        place.into().map_or(Value::NOTHING, |place| value_of(place, self.world.plan()))
    }

    /// Takes the agent's legs from whichever action has them, and gives a ticket for them.
    pub fn order(&mut self, order: Order, gait: Gait) -> u64 {
        self.mind.order = Some((order, gait));
        self.mind.ticket += 1;
        self.mind.ticket
    }

    /// How far the order with this ticket has got. It has failed if a later one has replaced it.
    #[inline]
    pub fn outcome(&self, ticket: u64) -> Outcome {
        match self.mind.order {
            _ if ticket != self.mind.ticket => Outcome::Failed,
            Some(_) => Outcome::Underway,
            None => self.world.outcome(self.mind.person),
        }
    }

    /// Stops, and leaves any queue, unless a later order has replaced the one with this ticket.
    pub fn cancel(&mut self, ticket: u64) {
        if ticket == self.mind.ticket {
            self.order(Order::Stand, Gait::new(self.speed()));
        }
    }

    /// Asks for something once all trees have ticked.
    pub fn request(&mut self, request: Request) {
        self.ask(Asked::Request(request));
    }

    pub(crate) fn ask(&mut self, asked: Asked) {
        self.mind.asked.push(asked);
    }

    pub(crate) fn has_legs(&self, ticket: u64) -> bool {
        ticket == self.mind.ticket
    }

    pub(crate) fn speed(&self) -> f64 {
        self.mind.traits.first().map_or(0.0, |speed| speed.number())
    }

    /// The point of a place that is nearest to the agent.
    #[inline]
    pub(crate) fn nearest(&self, place: Value) -> Option<Spot> {
        self.nearest_to(place, self.spot().at)
    }

    #[inline]
    pub(crate) fn nearest_to(&self, place: Value, from: Point) -> Option<Spot> {
        self.world.plan().nearest(self.place(place)?, from)
    }

    pub(crate) fn ignores(&self, place: Value) -> bool {
        self.mind.notes.ignores(place, self.world.time())
    }
}
