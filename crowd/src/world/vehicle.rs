//! Vehicles that call by a timetable.

use super::{Fixtures, Incident, Order, Outcome, PersonId, World};
use crate::{DoorId, Plan, VehicleId, place::Id, scene::Vehicle};

/// The time between two people getting on by one door.
const BOARDING_GAP: f64 = 0.6;
/// How long the doors stay open, at least, after the last person has got off.
const AFTER_ALIGHTING: f64 = 8.0;

/// How long they are held after somebody has got on, in case more follow.
const AFTER_BOARDING: f64 = 1.5;

/// Where a vehicle is in its timetable.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Visit {
    /// It opens its doors in this many seconds.
    DueIn(f64),
    /// Its doors are open, and shut in this many seconds.
    LeavesIn(f64),
    /// It will not call again.
    Over,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Stop {
    /// When the doors shut, if they are open.
    shuts: Option<f64>,
    /// The latest that people getting on can hold them to.
    limit: f64,
    /// The next call is the first that is due at or after this time.
    away_since: f64,
    /// When the connection that has it as a berth is due.
    pub booked: Option<f64>,
    boarded: u32,
    pub doors: Vec<Door>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Door {
    alighting: u32,
    free_at: f64,
}

impl Stop {
    pub fn new(time: f64) -> Self {
        Self { away_since: time, ..Self::default() }
    }

    fn next_call(&self, vehicle: &Vehicle) -> Option<f64> {
        match vehicle.every {
            Some(every) => next_call(vehicle.first, every, vehicle.last, self.away_since),
            None => self.booked,
        }
    }

    /// When the connection that has it is due, if that is not in yet.
    pub fn awaited(&self) -> Option<f64> {
        self.booked.filter(|_| self.shuts.is_none())
    }

    pub fn is_free(&self) -> bool {
        self.booked.is_none() && self.shuts.is_none()
    }
}

/// The first call of a timetable that is due at or after `since`.
pub(super) fn next_call(first: f64, every: f64, last: Option<f64>, since: f64) -> Option<f64> {
    let calls = ((since - first) / every).ceil().max(0.0);
    Some(first + calls * every).filter(|call| last.is_none_or(|last| *call <= last))
}

impl Fixtures {
    pub fn can_board(&self, plan: &Plan, id: VehicleId) -> bool {
        let stop = plan.vehicle(id).zip(self.stops.get(id.index()));
        stop.is_some_and(|(vehicle, stop)| stop.shuts.is_some() && stop.boarded < vehicle.capacity)
    }
}

impl World {
    /// Where a vehicle is in its timetable.
    pub fn visit(&self, id: VehicleId) -> Visit {
        let Some((vehicle, stop)) = self.plan.vehicle(id).zip(self.fixtures.stops.get(id.index()))
        else {
            return Visit::Over;
        };
        let from_now = |time: f64| (time - self.time()).max(0.0);
        match (stop.shuts, stop.next_call(vehicle)) {
            (Some(shuts), _) => Visit::LeavesIn(from_now(shuts)),
            (None, Some(call)) => Visit::DueIn(from_now(call)),
            (None, None) => Visit::Over,
        }
    }

    /// Whether its doors are open and it has room.
    pub fn can_board(&self, id: VehicleId) -> bool {
        self.fixtures.can_board(&self.plan, id)
    }

    /// How many have still to get off by a door.
    pub fn alighting(&self, DoorId(vehicle, door): DoorId) -> u32 {
        let stop = self.fixtures.stops.get(vehicle.index());
        stop.and_then(|stop| stop.doors.get(usize::from(door))).map_or(0, |door| door.alighting)
    }

    /// Says how many have still to get off by a door. The vehicle waits for them.
    #[doc(hidden)]
    pub fn set_alighting(&mut self, DoorId(vehicle, door): DoorId, people: u32) {
        let stop = self.fixtures.stops.get_mut(vehicle.index());
        if let Some(door) = stop.and_then(|stop| stop.doors.get_mut(usize::from(door))) {
            door.alighting = people;
        }
    }

    pub(super) fn keep_timetable(&mut self, id: VehicleId, vehicle: &Vehicle) {
        let (time, stop) = (self.time(), &mut self.fixtures.stops[id.index()]);
        let incident = match stop.shuts {
            None if stop.next_call(vehicle).is_some_and(|call| time >= call) => {
                (stop.shuts, stop.limit, stop.boarded) =
                    (Some(time + vehicle.dwell), time + 2.0 * vehicle.dwell, 0);
                Incident::DoorsOpened
            }
            Some(shuts) if stop.doors.iter().any(|door| door.alighting > 0) => {
                return stop.shuts = Some(shuts.max(time + AFTER_ALIGHTING.min(vehicle.dwell)));
            }
            Some(shuts) if time >= shuts => {
                (stop.shuts, stop.booked, stop.away_since) = (None, None, time);
                self.free_berth(id);
                Incident::DoorsShut
            }
            _ => return,
        };
        self.tell(None, incident, self.plan.vehicles.name(id).cloned());
    }

    pub(super) fn board(&mut self, person: PersonId) {
        let Order::Board(DoorId(id, door)) = self.people.tasks[person.index()].order else {
            return;
        };
        let (time, can_board) = (self.time(), self.can_board(id));
        let stop = &mut self.fixtures.stops[id.index()];
        if let Some(door) =
            stop.doors.get_mut(usize::from(door)).filter(|door| can_board && time >= door.free_at)
        {
            door.free_at = time + BOARDING_GAP - crate::STEP / 2.0;
            stop.boarded += 1;
            stop.shuts = stop.shuts.map(|shuts| shuts.max(stop.limit.min(time + AFTER_BOARDING)));
            self.people.tasks[person.index()].outcome = Outcome::Done;
            self.tell(Some(person), Incident::Boarded, self.plan.vehicles.name(id).cloned());
        }
    }
}
