//! Lifts: a queue at each stop, and one car that sweeps up and down.

use super::{Incident, PersonId, World, line::Line};
use crate::{
    Point, STEP, Spot,
    geometry::direction,
    place::{Id, LiftId},
    plan::LiftFitting,
};

/// How long the doors take to open or to shut.
const DOORS: f64 = 2.5;
/// How long one person takes to get in or out.
const TRANSFER: f64 = 0.9;
/// How long the doors are held for somebody who is still walking up.
const COURTESY: f64 = 4.0;

#[derive(Debug, Clone, Default)]
pub(super) struct Car {
    pub lines: Vec<Line>,
    pub riders: Vec<Rider>,
    /// The stop that it is at or is going to.
    stop: usize,
    height: f64,
    phase: Phase,
    /// Nothing happens before this time.
    busy_until: f64,
    is_going_down: bool,
}

#[derive(Debug, Clone, Copy, Default)]
enum Phase {
    #[default]
    Shut,
    Moving,
    Open,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Rider {
    pub person: PersonId,
    stop: usize,
    /// Their place in the car.
    place: u32,
}

impl Car {
    pub fn new(lift: &LiftFitting) -> Self {
        Self {
            lines: vec![Line::default(); lift.stops.len()],
            height: lift.stops[0].height,
            ..Self::default()
        }
    }

    /// The time from joining the queue at one stop to stepping out at another, as a guess.
    pub fn journey(&self, lift: &LiftFitting, from: usize, to: usize) -> f64 {
        let ride = |a: usize, b: usize| {
            (lift.stops[a].height - lift.stops[b].height).abs() / lift.lift.speed + 2.0 * DOORS
        };
        let (capacity, queue) =
            (f64::from(lift.lift.capacity), self.lines[from].members.len() as f64);
        let round =
            2.0 * ride(0, lift.stops.len() - 1) + 2.0 * TRANSFER * capacity.min(queue + 1.0);
        round * (0.5 + (queue / capacity).floor()) + ride(from, to)
    }

    fn next_stop(&self, lift: &LiftFitting) -> Option<usize> {
        let has_room = self.riders.len() < lift.lift.capacity as usize;
        let is_wanted = |stop: &usize| {
            self.riders.iter().any(|rider| rider.stop == *stop)
                || (has_room && !self.lines[*stop].members.is_empty())
        };
        let above = (self.stop + 1..lift.stops.len()).find(is_wanted);
        let below = (0..self.stop).rev().find(is_wanted);
        let other = if self.is_going_down { below.or(above) } else { above.or(below) };
        other.or(Some(self.stop).filter(is_wanted))
    }
}

impl LiftFitting {
    /// Places are filled from the back, row by row.
    fn place_in_car(&self, place: u32) -> Point {
        let (lift, out) = (&self.lift, direction(self.lift.facing));
        let columns = f64::from(lift.capacity).sqrt().ceil();
        let (row, column) = ((f64::from(place) / columns).floor(), f64::from(place) % columns);
        let share = |index: f64| 0.85 * ((index + 0.5) / columns - 0.5);
        lift.at + out * lift.size.1 * share(row) + out.perp() * lift.size.0 * share(column)
    }
}

impl World {
    /// The height of the car of the lift of this name, and whether its doors are open.
    #[doc(hidden)]
    pub fn car(&self, lift: &str) -> Option<(f64, bool)> {
        let car = self.fixtures.cars.get(self.plan.lifts.find(lift)?.0.index())?;
        Some((car.height, matches!(car.phase, Phase::Open)))
    }

    pub(super) fn move_lift(&mut self, id: LiftId, lift: &LiftFitting) {
        let (time, car) = (self.time(), &mut self.fixtures.cars[id.index()]);
        match car.phase {
            _ if time < car.busy_until => {}
            Phase::Shut => {
                if let Some(stop) = car.next_stop(lift) {
                    (car.is_going_down, car.stop, car.phase) =
                        (stop < car.stop, stop, Phase::Moving);
                }
            }
            Phase::Moving => {
                let (left, most) =
                    (lift.stops[car.stop].height - car.height, lift.lift.speed * STEP);
                car.height += left.clamp(-most, most);
                let off = |index: &usize| (lift.stops[*index].height - car.height).abs();
                let nearest = (0..lift.stops.len()).min_by(|a, b| off(a).total_cmp(&off(b)));
                let nearest = nearest.filter(|_| left.abs() > most).unwrap_or(car.stop);
                for rider in &car.riders {
                    let body = &mut self.people.bodies[rider.person.index()];
                    (body.height, body.footing.level) =
                        (car.height, lift.stops[nearest].door.level);
                }
                if left.abs() <= most {
                    (car.phase, car.busy_until) = (Phase::Open, time + DOORS);
                }
            }
            Phase::Open => self.transfer(id, lift),
        }
    }

    /// Lets one person out, or else one in, or else shuts the doors.
    fn transfer(&mut self, id: LiftId, lift: &LiftFitting) {
        let (time, car) = (self.time(), &mut self.fixtures.cars[id.index()]);
        let stop = &lift.stops[car.stop];
        if let Some(index) = car.riders.iter().rposition(|rider| rider.stop == car.stop) {
            car.busy_until = time + TRANSFER;
            let person = car.riders.remove(index).person;
            return self.glide(person, stop.door.spot(), true);
        }
        let place = (0..lift.lift.capacity)
            .find(|place| car.riders.iter().all(|rider| rider.place != *place));
        let next = car.lines[car.stop].members.front().copied().zip(place);
        match next {
            Some((person, place))
                if self.people.bodies[person.index()].footing.is_near(stop.head, 1.0) =>
            {
                car.riders.push(Rider {
                    person,
                    stop: self.people.tasks[person.index()].lift_stop.into(),
                    place,
                });
                car.busy_until = time + TRANSFER;
                self.leave_line(person, Some(Incident::Rode));
                self.glide(
                    person,
                    Spot { at: lift.place_in_car(place), ..stop.door.spot() },
                    false,
                );
            }
            Some(_) if time < car.busy_until + COURTESY => {}
            _ => (car.phase, car.busy_until) = (Phase::Shut, time + DOORS),
        }
    }
}
