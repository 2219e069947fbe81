//! What people can tell about their surroundings: counts, and how long a way would take.

use rayon::prelude::*;

use super::{
    BATCH, Fixtures, Gait, Order, Outcome, PersonId, World,
    person::{Body, Task},
};
use crate::{
    ObjectId, Place, Plan, Point, Spot, Way, ZoneId,
    place::Id,
    plan::{Footing, Passage, Path},
};

/// Those within this distance of the flight that they want count as waiting for it.
const WAITING: f64 = 6.0;
/// The grid wraps round beyond this.
const FARTHEST: f64 = 6.0;

impl World {
    /// How many stand in an object's queue, the one being served included.
    pub fn queue_length(&self, id: ObjectId) -> usize {
        self.fixtures.services.get(id.index()).map_or(0, |service| service.line.members.len())
    }

    /// How many are on their way to an object's queue.
    pub fn coming_to(&self, id: ObjectId) -> usize {
        self.fixtures.services.get(id.index()).map_or(0, |service| service.coming as usize)
    }

    /// How many were in a zone at the last whole second.
    pub fn people_in(&self, id: ZoneId) -> usize {
        self.fixtures.in_zones.get(id.index()).map_or(0, |count| *count as usize)
    }

    /// Visits those on foot within a radius of a spot, walls or not. It looks 6 m at most.
    pub fn each_near(&self, spot: Spot, radius: f64, mut each: impl FnMut(PersonId)) {
        let radius = if radius > 0.0 { radius.min(FARTHEST) as f32 } else { return };
        self.grid.each_near(spot.level, self.grid.local(spot.at), radius, |entry| {
            // The participant is in the grid, and so is whoever has been removed since it was sorted.
            if self.presence(PersonId(entry.index)).is_some() {
                each(PersonId(entry.index));
            }
        });
    }

    /// How many are on foot, and how many others each has within a radius, all added up.
    #[doc(hidden)]
    pub fn count_neighbours(&self, radius: f64) -> (u64, u64) {
        let count = |(index, body): (usize, &Body)| {
            let mut others = 0;
            self.each_near(body.footing.spot(), radius, |other| {
                others += u64::from(other.index() != index)
            });
            (1, others)
        };
        let on_foot = self
            .people
            .bodies
            .par_iter()
            .enumerate()
            .with_min_len(4 * BATCH)
            .filter(|(_, it)| it.is_on_floor());
        on_foot.map(count).reduce(|| (0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
    }

    /// The unit vector along somebody's route, or the way that they are turned if they have none.
    #[doc(hidden)]
    pub fn course(&self, person: PersonId) -> Option<Point> {
        let (body, route) =
            (self.people.bodies.get(person.index())?, &self.people.routes[person.index()]);
        let is_walking = self.people.tasks[person.index()].outcome == Outcome::Underway;
        let ahead = route.ahead().next().filter(|_| is_walking);
        let along = ahead.and_then(|aim| (aim - body.at()).try_normalize());
        Some(along.unwrap_or_else(|| body.facing.as_dvec2().normalize_or(Point::X)))
    }

    /// How many are before somebody in the queue that they stand in.
    pub fn place_in_queue(&self, person: PersonId) -> Option<usize> {
        Some(self.people.tasks.get(person.index())?.line?.1)
    }

    /// Where somebody is making for, and the points by which they mean to cross their level.
    pub fn route(&self, person: PersonId) -> Option<(Spot, Vec<Point>)> {
        let (task, route) =
            (self.people.tasks.get(person.index())?, &self.people.routes[person.index()]);
        let goal = route.goal.or(task.target).filter(|_| task.outcome == Outcome::Underway)?;
        let is_on_foot = self.people.bodies[person.index()].is_on_floor();
        Some((goal.spot(), route.ahead().filter(|_| is_on_foot).collect()))
    }

    /// How long somebody would expect to take to a place, with the waits for stairs and lifts. With
    /// a way in `gait`, they change level only by that. None if there is no such route.
    pub fn travel_time(&self, person: PersonId, to: Place, gait: Gait) -> Option<f64> {
        let (body, task) =
            (self.people.bodies.get(person.index())?, &self.people.tasks[person.index()]);
        let from = if body.is_on_floor() {
            body.footing
        } else {
            self.plan.footing(body.footing.spot())?
        };
        let to = self.plan.target(to, from, |habit| task.quirk(habit))?;
        let path = self.plan.path(from, to, |passage| {
            self.fixtures.seconds(&self.plan, passage, gait) * gait.speed
        })?;
        Some(path.cost / gait.speed)
    }

    pub(super) fn count_people(&mut self) {
        let (plan, fixtures) = (&*self.plan, &mut self.fixtures);
        fixtures.in_zones.fill(0);
        fixtures.flights.iter_mut().for_each(|flight| flight.crowd = [0; 2]);
        for (body, route) in
            self.people.bodies.iter().zip(&self.people.routes).filter(|(b, _)| b.is_on_floor())
        {
            for (id, zone) in plan.zones.iter() {
                fixtures.in_zones[id.index()] +=
                    u32::from(zone.level == body.footing.level && zone.contains(body.at()));
            }
            if let Some((Passage::Flight { id, end }, at)) = route.passage() {
                fixtures.flights[id.index()].crowd[end] +=
                    u32::from(at.distance(body.at()) < WAITING);
            }
        }
        fixtures.services.iter_mut().for_each(|service| service.coming = 0);
        for object in self.people.tasks.iter().filter_map(Task::making_for) {
            fixtures
                .services
                .get_mut(object.index())
                .into_iter()
                .for_each(|service| service.coming += 1);
        }
    }

    /// Keeps the count of those coming to an object right between two whole seconds.
    pub(super) fn count_as_coming(&mut self, person: PersonId, change: i32) {
        let object = self.people.tasks[person.index()].making_for();
        if let Some(service) =
            object.and_then(|object| self.fixtures.services.get_mut(object.index()))
        {
            service.coming = service.coming.saturating_add_signed(change);
        }
    }
}

impl Task {
    fn making_for(&self) -> Option<ObjectId> {
        let (Order::Queue(object) | Order::Use { object, .. }) = self.order else { return None };
        (self.outcome == Outcome::Underway && self.line.is_none()).then_some(object)
    }
}

impl Fixtures {
    /// The route that somebody takes.
    pub fn path(&self, plan: &Plan, from: Footing, to: Footing, task: &Task) -> Option<Path> {
        let path = |gait: Gait| {
            plan.path(from, to, |passage| {
                // People differ in which of two like flights they favour.
                let whim = match passage {
                    Passage::Flight { id, .. } => 4.0 * task.quirk(10 + u64::from(id.0)),
                    Passage::Lift { .. } => 0.0,
                };
                (self.seconds(plan, passage, gait) + whim) * gait.speed.max(0.1)
            })
        };
        path(task.gait).or_else(|| task.gait.by.and_then(|_| path(Gait { by: None, ..task.gait })))
    }

    fn seconds(&self, plan: &Plan, passage: Passage, gait: Gait) -> f64 {
        let way_and_time = match passage {
            Passage::Flight { id, end } => plan.flights.get(id).map(|flight| {
                let way = if flight.flight.belt().is_some() { Way::Escalator } else { Way::Stairs };
                // A lane takes about one person a second.
                let wait =
                    f64::from(self.flights[id.index()].crowd[end]) / flight.lanes.len() as f64;
                (way, wait + flight.length / flight.speed(end, gait))
            }),
            Passage::Lift { id, from, to } => plan
                .lifts
                .get(id)
                .map(|lift| (Way::Lift, self.cars[id.index()].journey(lift, from, to))),
        };
        way_and_time
            .filter(|(way, _)| gait.by.is_none_or(|by| by == *way))
            .map_or(f64::INFINITY, |(_, time)| time)
    }
}
