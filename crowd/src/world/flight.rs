//! Stairs and escalators, on which people go in lanes.

use std::collections::VecDeque;

use super::{Gait, Incident, PersonId, World, person::Task, walk::BOARDING};
use crate::{
    Point, STEP,
    place::{FlightId, Id},
    plan::{FlightFitting, Footing},
};

/// The distance along the slope that people keep when standing, and when walking.
const SPACING: [f64; 2] = [0.6, 0.75];
/// Speed along the slope, as a share of speed on the level: going down, and going up.
const STAIR_SPEED: [f64; 2] = [0.6, 0.5];

#[derive(Debug, Clone, Default)]
pub(super) struct Traffic {
    lanes: Vec<Lane>,
    /// How many wait at each end.
    pub crowd: [u32; 2],
    /// The last step in which somebody was turned away at each end.
    refused: [u64; 2],
}

#[derive(Debug, Clone, Default)]
struct Lane {
    /// The one farthest along comes first.
    riders: VecDeque<Rider>,
    /// The end that its riders came from, and the step at which the first of them did.
    from: usize,
    since: u64,
}

#[derive(Debug, Clone)]
struct Rider {
    person: PersonId,
    along: f64,
    /// How far off the middle of the lane they still are.
    offset: Point,
    /// How long they have waited for room to step off.
    waited: f64,
}

impl Traffic {
    pub fn new(lanes: usize) -> Self {
        Self { lanes: vec![Lane::default(); lanes], ..Self::default() }
    }

    pub fn unload(&mut self, person: PersonId) {
        self.lanes.iter_mut().for_each(|lane| lane.riders.retain(|rider| rider.person != person));
    }

    pub fn riders(&self) -> impl Iterator<Item = PersonId> {
        self.lanes.iter().flat_map(|lane| &lane.riders).map(|rider| rider.person)
    }
}

impl FlightFitting {
    /// Where somebody steps on: on an escalator right to stand and left to walk, and on stairs
    /// towards the right.
    pub(super) fn entry(&self, end: usize, task: &Task) -> Footing {
        let last = self.lanes.len() - 1;
        let from_right = match self.flight.belt() {
            Some(_) if task.gait.climbs => last,
            _ => (task.quirk(5) * last as f64) as usize,
        };
        self.lanes[if end == 0 { from_right } else { last - from_right }][end]
    }

    /// Somebody's speed along the slope, with nobody before them.
    pub(super) fn speed(&self, end: usize, gait: Gait) -> f64 {
        let own = match self.heights[1 - end] - self.heights[end] {
            0.0 => gait.speed,
            rise => gait.speed.min(2.0) * STAIR_SPEED[usize::from(rise > 0.0)],
        };
        match self.flight.belt() {
            Some(belt) if gait.climbs => belt + own,
            Some(belt) => belt,
            None => own.max(0.1),
        }
    }
}

impl World {
    /// Lets somebody on to a flight if a lane near them has room.
    pub(super) fn step_on(&mut self, person: PersonId, id: FlightId, end: usize) {
        let Some(flight) = self.plan.flights.get(id) else { return };
        let (body, task) =
            (&self.people.bodies[person.index()], &self.people.tasks[person.index()]);
        let traffic = &mut self.fixtures.flights[id.index()];
        let (last, steps) = (flight.lanes.len() - 1, self.steps);
        let others_wait = traffic.refused[1 - end] + 2 > steps;
        let is_open = |index: &usize| {
            let (lane, entry) = (&traffic.lanes[*index], flight.lanes[*index][end]);
            let is_leftmost = last > 0 && *index == if end == 0 { last } else { 0 };
            let suits = match flight.flight.belt() {
                Some(_) => last == 0 || is_leftmost == task.gait.climbs,
                // The leftmost lane is left to those coming the other way, as soon as there are any.
                // On a single lane the two ends take turns.
                None if others_wait => {
                    !is_leftmost && (last > 0 || lane.from != end || steps < lane.since + 100)
                }
                None => true,
            };
            let spacing = SPACING[usize::from(flight.flight.belt().is_none() || task.gait.climbs)];
            let has_room =
                lane.riders.back().is_none_or(|rider| lane.from == end && rider.along >= spacing);
            // In a crush people take their lane from farther off, rather than block the others.
            let reach = BOARDING + 0.6 * f64::from(body.frustration);
            suits && has_room && body.footing.is_near(entry, reach)
        };
        let distance = |index: &usize| flight.lanes[*index][end].hold.at.distance(body.at());
        let Some(index) =
            (0..=last).filter(is_open).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        else {
            return traffic.refused[end] = steps;
        };
        let lane = &mut traffic.lanes[index];
        if lane.from != end {
            (lane.from, lane.since) = (end, steps);
        }
        let offset = body.at() - flight.lanes[index][end].hold.at;
        lane.riders.push_back(Rider { person, along: 0.0, offset, waited: 0.0 });
        self.pick_up(person);
        self.tell(Some(person), Incident::Rode, self.plan.flights.name(id).cloned());
    }

    pub(super) fn move_flight(&mut self, id: FlightId, flight: &FlightFitting) {
        for (index, ends) in flight.lanes.iter().enumerate() {
            let lane = &mut self.fixtures.flights[id.index()].lanes[index];
            let (from, to) = (lane.from, 1 - lane.from);
            let mut ahead = f64::INFINITY;
            for rider in &mut lane.riders {
                let speed = flight.speed(from, self.people.tasks[rider.person.index()].gait);
                let least = flight.flight.belt().unwrap_or(0.0) * STEP;
                let advance = (speed * STEP).min(ahead - SPACING[0] - rider.along).max(least);
                rider.along = (rider.along + advance).min(flight.length);
                rider.offset = rider.offset.move_towards(Point::ZERO, 0.6 * STEP);
                ahead = rider.along;
                let (share, body) =
                    (rider.along / flight.length, &mut self.people.bodies[rider.person.index()]);
                let (at, height) = flight.place(index, from, share);
                body.carry(at + rider.offset);
                (body.belt, body.height) = (flight.flight.belt().unwrap_or(0.0) as f32, height);
                body.footing.level = ends[if share < 0.5 { from } else { to }].level;
            }
            let Some(first) = lane.riders.front_mut().filter(|first| first.along >= flight.length)
            else {
                continue;
            };
            first.waited += STEP;
            // An escalator does not stop, and on stairs people push their way out in the end.
            if flight.flight.belt().is_some()
                || first.waited > 2.0
                || self.grid.is_clear(ends[to].spot(), 0.3)
            {
                let person = first.person;
                lane.riders.pop_front();
                self.put_down(person, ends[to].spot());
            }
        }
    }
}
