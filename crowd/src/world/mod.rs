//! People in a plan, and time passing.

mod air;
mod berth;
mod carry;
mod change;
mod counter;
mod crowding;
mod detour;
mod flight;
mod grid;
mod group;
mod lane;
mod lift;
mod line;
mod person;
mod retrace;
mod route;
mod service;
mod sight;
mod stride;
mod survey;
mod vehicle;
mod walk;

use std::{cmp::Reverse, collections::BTreeMap, sync::Arc};

pub use detour::Aversion;
use grid::Grid;
pub use group::GroupId;
use line::LineId;
pub use person::{Gait, Order, Outcome, Person, PersonId};
use person::{People, Presence};
use rayon::prelude::*;
pub use retrace::Track;
pub use vehicle::Visit;
use walk::{Signal, Walk};

use crate::{
    Plan, STEPS_PER_SECOND, Spot,
    place::Id,
    plan::{Footing, Passage},
    steering::{Headway, Steering},
};

/// The most people that one thread walks at a time.
const BATCH: usize = 512;

/// A crowd in a [`Plan`]. A clone goes on exactly as the original would.
#[derive(Clone)]
pub struct World {
    plan: Arc<Plan>,
    steering: Arc<dyn Steering>,
    steps: u64,
    people: People,
    fixtures: Fixtures,
    grid: Grid,
    happenings: Vec<Happening>,
    /// Where the participant is, and where they were at the last step.
    participant: [Option<Spot>; 2],
    seed: u64,
    air: air::Air,
    footfall: detour::Footfall,
    groups: group::Groups,
    tapes: BTreeMap<PersonId, retrace::Tape>,
}

/// The state of the plan's parts, each list by the ids of its kind.
#[derive(Debug, Clone, Default)]
struct Fixtures {
    services: Vec<service::Service>,
    flights: Vec<flight::Traffic>,
    cars: Vec<lift::Car>,
    stops: Vec<vehicle::Stop>,
    dispatches: Vec<berth::Dispatch>,
    in_zones: Vec<u32>,
    glides: Vec<carry::Glide>,
    counters: Vec<counter::Counter>,
}

/// Something worth a line in a log.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Happening {
    /// To whom it happened, unless it was to a vehicle.
    pub person: Option<PersonId>,
    /// What happened.
    pub incident: Incident,
    /// The name of the object, flight, lift or vehicle concerned.
    pub object: Option<Arc<str>>,
}

/// The kinds of [`Happening`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Incident {
    /// They joined the queue of an object or a lift.
    JoinedQueue,
    /// They left it before their turn was over.
    LeftQueue,
    /// An object served them.
    Served,
    /// An object failed to.
    ServiceFailed,
    /// They stepped on to stairs or an escalator, or into a lift.
    Rode,
    /// They got on a vehicle.
    Boarded,
    /// They crossed a counting line forwards.
    Crossed,
    /// They crossed one the other way.
    CrossedBack,
    /// They have tried to walk for a minute and got less than half a metre.
    Stuck,
    /// A change to the plan took away their ground, and they were set down beside it.
    Moved,
    /// A change to the plan took away their level. They can only be removed.
    Stranded,
    /// A vehicle opened its doors.
    DoorsOpened,
    /// A vehicle shut them and left.
    DoorsShut,
}

impl World {
    /// An empty world at time 0, with the [`Headway`] model.
    pub fn new(plan: Arc<Plan>) -> Self {
        let mut world = Self {
            grid: Grid::new(plan.origin()),
            plan,
            steering: Arc::new(Headway::new()),
            steps: 0,
            people: People::default(),
            fixtures: Fixtures::default(),
            happenings: Vec::new(),
            participant: [None; 2],
            seed: 0,
            air: Default::default(),
            footfall: Default::default(),
            groups: Default::default(),
            tapes: BTreeMap::new(),
        };
        world.fit_fixtures(None);
        world
    }

    /// Goes on with another steering model.
    pub fn set_steering(&mut self, steering: Arc<dyn Steering>) {
        self.steering = steering;
    }

    /// Sets what the berths of connections are drawn from.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    /// The plan.
    #[inline]
    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    /// Roughly how much memory a clone takes. The plan is shared, and not counted.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        let People { bodies, tasks, routes, free } = &self.people;
        // Some 100 bytes for each in queues and lanes is ample.
        let fixed = size_of_val(&bodies[..])
            + size_of_val(&tasks[..])
            + size_of_val(&free[..])
            + 100 * bodies.len();
        let fields = self.air.bytes() + self.footfall.bytes();
        fixed
            + fields
            + self.groups.bytes()
            + routes.iter().map(route::Route::bytes).sum::<usize>()
            + self.grid.bytes()
    }

    /// How many steps it has taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Simulated seconds.
    #[inline]
    pub fn time(&self) -> f64 {
        self.steps as f64 / STEPS_PER_SECOND as f64
    }

    /// Brings somebody in at the nearest walkable point, unless that is taken for now. `quirks` are
    /// random bits that settle their habits.
    pub fn enter(&mut self, spot: Spot, quirks: u64) -> Option<PersonId> {
        const ROOM: f32 = 0.28;
        let footing =
            self.plan.footing(spot).filter(|footing| self.grid.is_clear(footing.spot(), ROOM))?;
        self.admit(footing, quirks)
    }

    fn admit(&mut self, footing: Footing, quirks: u64) -> Option<PersonId> {
        self.grid.take(footing.spot());
        Some(self.people.add(footing, self.plan.floor(footing.level)?.elevation(), quirks))
    }

    /// Says where a real person stands in the crowd, if one does. From the next step on, people
    /// make way for them as for each other.
    pub fn set_participant(&mut self, spot: Option<Spot>) {
        self.participant[0] = spot.filter(|spot| spot.at.is_finite());
    }

    /// What [`World::set_participant`] was told last.
    pub fn participant(&self) -> Option<Spot> {
        self.participant[0]
    }

    fn sort_grid(&mut self) {
        let [now, before] = self.participant;
        // A jump is no walk.
        let velocity =
            now.zip(before).map(|(now, before)| ((now.at - before.at) / crate::STEP).as_vec2());
        let velocity = velocity.filter(|it| it.length() < 3.0).unwrap_or_default();
        self.grid.sort(&self.people.bodies, now.map(|spot| (spot, velocity)));
    }

    /// Takes somebody out of the world, and out of any queue.
    pub fn remove(&mut self, person: PersonId) {
        let Some(presence) = self.presence(person) else { return };
        self.order(person, Order::Stand, Gait::new(0.0));
        if presence == Presence::Carried {
            self.unload(person);
        }
        self.forget_group(person);
        self.tapes.remove(&person);
        self.people.bodies[person.index()].presence = Presence::Gone;
        self.people.free.push(person);
        self.fixtures.counters.iter_mut().for_each(|counter| counter.forget(person));
    }

    /// Gives somebody their next order. On stairs or in a lift they finish the ride first.
    pub fn order(&mut self, person: PersonId, order: Order, gait: Gait) {
        if self.presence(person).is_none() {
            return;
        }
        self.count_as_coming(person, -1);
        let task = &self.people.tasks[person.index()];
        let is_same_way = task.gait.by == gait.by
            && task.outcome == Outcome::Underway
            && task.order.leads_as(order);
        match (task.line, order) {
            (
                Some((LineId::Object(at), rank)),
                Order::Queue(object) | Order::Use { object, .. },
            ) if at == object => {
                if rank == 0 {
                    self.fixtures.services[object.index()].reset();
                }
            }
            _ if is_same_way => {}
            _ => self.leave_line(person, Some(Incident::LeftQueue)),
        }
        let task = &mut self.people.tasks[person.index()];
        (task.order, task.gait) = (order, gait);
        self.people.bodies[person.index()].coasting = 0;
        task.outcome = match order {
            Order::Stand => Outcome::Done,
            Order::Retrace if !self.tapes.contains_key(&person) => Outcome::Failed,
            _ => Outcome::Underway,
        };
        if !is_same_way {
            (task.target, task.held_up) = (None, 0.0);
            self.people.routes[person.index()].forget();
        }
        self.count_as_coming(person, 1);
    }

    /// Until it is set again, has somebody walk at a multiple of their speed, and so many degrees to
    /// the left of their way. In a queue, or near a corner or their goal, they keep to their way.
    pub fn set_stride(&mut self, person: PersonId, pace: f64, veer: f64) {
        if let Some(task) = self.people.tasks.get_mut(person.index()) {
            let manner = task.manner.get_or_insert_default();
            manner.pace = if pace.is_nan() { 1.0 } else { pace.clamp(0.0, 10.0) as f32 };
            let veer = if veer.is_nan() { 0.0 } else { veer.clamp(-80.0, 80.0) };
            manner.veer = crate::geometry::direction(veer).as_vec2();
        }
    }

    /// Says what somebody's routes keep clear of, from now on.
    pub fn set_aversion(&mut self, person: PersonId, aversion: Option<Aversion>) {
        if let Some(task) = self.people.tasks.get_mut(person.index()) {
            task.manner.get_or_insert_default().aversion = aversion;
            self.footfall.is_wanted |= aversion.is_some_and(|it| it.crowds > 0.0);
            self.people.routes[person.index()].forget();
        }
    }

    /// What [`World::set_aversion`] was told last.
    pub fn aversion(&self, person: PersonId) -> Option<Aversion> {
        self.people.tasks.get(person.index())?.aversion()
    }

    /// How far somebody's last order has got.
    #[inline]
    pub fn outcome(&self, person: PersonId) -> Outcome {
        match (self.presence(person), self.people.tasks.get(person.index())) {
            // A service is not over until they are through the turnstile.
            (Some(Presence::Carried), Some(task)) if task.order != Order::Stand => {
                Outcome::Underway
            }
            (Some(_), Some(task)) => task.outcome,
            _ => Outcome::Failed,
        }
    }

    /// Somebody as they are now, unless they have been removed.
    #[inline]
    pub fn person(&self, person: PersonId) -> Option<Person> {
        let carried = self.presence(person)? == Presence::Carried;
        let (body, task) =
            (&self.people.bodies[person.index()], &self.people.tasks[person.index()]);
        Some(Person {
            spot: body.footing.spot(),
            height: body.height,
            velocity: body.velocity.as_dvec2(),
            rise: (body.height as f32 - body.last_height) * STEPS_PER_SECOND as f32,
            pace: (body.velocity.length() - body.belt).max(0.0),
            facing: body.facing,
            walked: body.walked,
            carried,
            queueing: task.line.is_some(),
            stuck: task.watch.is_stuck(),
            group: self.groups.of(person),
        })
    }

    /// Lets a tenth of a second pass: everybody walks, and then the queues, stairs, lifts and
    /// vehicles take their turn.
    pub fn step(&mut self) {
        let plan = self.plan.clone();
        let signals = self.walk();
        self.steps += 1;
        self.retrace();
        self.move_glides();
        plan.flights.iter().for_each(|(id, flight)| self.move_flight(id, flight));
        signals.into_iter().for_each(|(person, signal)| self.answer(person, signal));
        plan.objects.iter().for_each(|(id, _)| self.serve(id));
        plan.lifts.iter().for_each(|(id, lift)| self.move_lift(id, lift));
        plan.connections().for_each(|(id, connection)| self.give_berth(id, connection));
        plan.vehicles().for_each(|(id, vehicle)| self.keep_timetable(id, vehicle));
        plan.counters.iter().for_each(|(id, _)| self.count_crossings(id));
        self.sort_grid();
        self.groups.find_centres(&self.people.bodies);
        self.participant[1] = self.participant[0];
        if self.steps.is_multiple_of(STEPS_PER_SECOND) {
            self.count_people();
            self.air.mix(&plan, &self.people.bodies);
            self.footfall.count(&plan, &self.people.bodies);
        }
    }

    /// What has happened since this was last called. Call it before anybody new enters, since
    /// they may be given the id of somebody in it.
    pub fn take_happenings(&mut self) -> Vec<Happening> {
        std::mem::take(&mut self.happenings)
    }

    fn walk(&mut self) -> Vec<(PersonId, Signal)> {
        let Self { plan, fixtures, grid, steering, steps, people, air, footfall, .. } = self;
        let walk =
            Walk { plan, fixtures, grid, steering: &**steering, steps: *steps, air, footfall };
        // A thread of the pool shares out even a little work cheaply. Any other has to sleep meanwhile.
        let size = match rayon::current_thread_index() {
            Some(_) => (people.bodies.len() / (4 * rayon::current_num_threads())).clamp(32, BATCH),
            None => BATCH,
        };
        let batches = (
            people.bodies.par_chunks_mut(size),
            people.tasks.par_chunks_mut(size),
            people.routes.par_chunks_mut(size),
        );
        let signals =
            batches.into_par_iter().enumerate().map(|(batch, (bodies, tasks, routes))| {
                let (mut sight, mut signals) = (sight::Sight::default(), Vec::new());
                for (index, ((body, task), route)) in
                    (batch * size..).zip(bodies.iter_mut().zip(tasks).zip(routes))
                {
                    if let Some(signal) = walk.step(index, (body, task, route), &mut sight) {
                        signals.push((PersonId(index as u32), signal));
                    }
                }
                signals
            });
        let mut signals = signals.collect::<Vec<_>>().concat();
        // Of those who ask to be let on in one step, whoever has waited longest is first.
        signals.sort_by_key(|(person, _)| Reverse(people.tasks[person.index()].watch.trying));
        signals
    }

    fn answer(&mut self, person: PersonId, signal: Signal) {
        match signal {
            Signal::Join(line) => {
                self.count_as_coming(person, -1);
                self.join_line(person, line);
            }
            Signal::Take(Passage::Flight { id, end }) => self.step_on(person, id, end),
            Signal::Take(Passage::Lift { id, from, to }) => {
                self.people.tasks[person.index()].lift_stop = to as u16;
                self.join_line(person, LineId::Lift(id, from));
            }
            Signal::Board => self.board(person),
            Signal::Stuck => self.tell(Some(person), Incident::Stuck, None),
            Signal::CutOff => self.leave_line(person, Some(Incident::LeftQueue)),
        }
    }

    #[inline]
    fn presence(&self, person: PersonId) -> Option<Presence> {
        Some(self.people.bodies.get(person.index())?.presence)
            .filter(|presence| *presence != Presence::Gone)
    }

    fn tell(&mut self, person: Option<PersonId>, incident: Incident, object: Option<Arc<str>>) {
        self.happenings.push(Happening { person, incident, object });
    }
}
