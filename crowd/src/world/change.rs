//! Changing the plan under people's feet.

use std::sync::Arc;

use super::{
    Incident, Order, Outcome, PersonId, World, flight::Traffic, lift::Car, line::LineId,
    vehicle::Stop,
};
use crate::{Plan, geometry::direction, place::Id};

/// A queue follows its object if that moves no farther than this. Otherwise it forms anew.
const FOLLOWS: f64 = 5.0;

impl World {
    /// Goes on with a plan that was made to follow the present one.
    ///
    /// Those who queued at something that is gone fail their order. Those whose ground is gone are
    /// set down at the nearest walkable point, with [`Incident::Moved`].
    pub fn set_plan(&mut self, plan: Arc<Plan>) {
        let old = self.plan.clone();
        let mut unloaded = Vec::new();
        for (id, before) in old.objects.iter() {
            if !plan.objects.get(id).is_some_and(|now| now.front.is_near(before.front, FOLLOWS)) {
                self.release(LineId::Object(id));
            }
        }
        for (id, before) in old.flights.iter() {
            if plan.flights.get(id).is_some_and(|now| now.has_lanes_of(before)) {
                continue;
            }
            for person in std::mem::take(&mut self.fixtures.flights[id.index()]).riders() {
                // The nearest floor may be a well that has no way out.
                let body = &mut self.people.bodies[person.index()];
                let end =
                    before.lanes[0][usize::from(before.lanes[0][0].level != body.footing.level)];
                let piece = |spot| Some(plan.floor(end.level)?.piece(plan.footing(spot)?.hold));
                if piece(body.footing.spot()) != piece(end.spot()) {
                    body.footing = end;
                }
                unloaded.push(person);
            }
        }
        for (id, before) in old.lifts.iter() {
            if !plan.lifts.get(id).is_some_and(|now| now.has_shape_of(before)) {
                (0..before.stops.len()).for_each(|stop| self.disband(LineId::Lift(id, stop)));
                let car = std::mem::take(&mut self.fixtures.cars[id.index()]);
                unloaded.extend(car.riders.iter().map(|rider| rider.person));
            }
        }
        self.plan = plan;
        self.fit_fixtures(Some(&old));

        unloaded.iter().for_each(|person| self.unload(*person));
        let on_floor = self.people.ids().filter(|id| self.people.bodies[id.index()].is_on_floor());
        for person in on_floor.chain(unloaded).collect::<Vec<PersonId>>() {
            self.people.bodies[person.index()].coasting = 0;
            let before = self.people.bodies[person.index()].footing.spot();
            if self.put_down(person, before)
                && self.people.bodies[person.index()].at().distance(before.at) > 0.01
            {
                self.tell(Some(person), Incident::Moved, None);
            }
        }
        self.sort_grid();
        self.count_people();
    }

    /// Breaks up an object's queue. Whoever had reached the front has to get there again.
    fn release(&mut self, line: LineId) {
        if let Some(first) = self.fixtures.line(line).members.front() {
            let task = &mut self.people.tasks[first.index()];
            if let (Order::Queue(_), Outcome::Done) = (task.order, task.outcome) {
                task.outcome = Outcome::Underway;
            }
        }
        self.disband(line);
    }

    /// Gives every part of the plan its state, and lays the queues on the new ground.
    pub(super) fn fit_fixtures(&mut self, old: Option<&Plan>) {
        let (time, plan, fixtures) = (self.time(), &*self.plan, &mut self.fixtures);
        fixtures.services.resize_with(plan.objects.len(), Default::default);
        fixtures.flights.resize_with(plan.flights.len(), Default::default);
        fixtures.cars.resize_with(plan.lifts.len(), Default::default);
        fixtures.stops.resize_with(plan.vehicles.len(), Default::default);
        fixtures.in_zones.resize(plan.zones.len(), 0);
        fixtures.counters.resize_with(plan.counters.len(), Default::default);
        for (id, line) in plan.counters.iter() {
            if old.and_then(|old| old.counters.get(id)) != Some(line) {
                fixtures.counters[id.index()] = Default::default();
            }
        }

        let mut lines = Vec::new();
        fixtures.services.iter_mut().for_each(|service| service.line.lift_places());
        for (id, object) in plan.objects.iter() {
            fixtures.services[id.index()].line.restart(object.front, object.queue);
            lines.push(LineId::Object(id));
        }
        for (id, flight) in plan.flights.iter() {
            if !old
                .and_then(|old| old.flights.get(id))
                .is_some_and(|before| flight.has_lanes_of(before))
            {
                fixtures.flights[id.index()] = Traffic::new(flight.lanes.len());
            }
        }
        for (id, lift) in plan.lifts.iter() {
            let car = &mut fixtures.cars[id.index()];
            if car.lines.is_empty() {
                *car = Car::new(lift);
            }
            for (index, stop) in lift.stops.iter().enumerate() {
                car.lines[index].restart(stop.head, direction(lift.lift.facing));
                lines.push(LineId::Lift(id, index));
            }
        }
        for (id, vehicle) in plan.vehicles.iter() {
            let stop = &mut fixtures.stops[id.index()];
            if old.is_none_or(|old| old.vehicle(id).is_none()) {
                *stop = Stop::new(time);
            }
            stop.doors.resize_with(vehicle.doors.len(), Default::default);
        }
        lines.into_iter().for_each(|line| fixtures.lay(plan, line));
        fixtures.dispatches.resize_with(plan.connections.len(), Default::default);
        for (id, _) in plan.connections() {
            if old.is_none_or(|old| old.connections.get(id).is_none()) {
                fixtures.dispatches[id.index()].away_since = time;
            }
        }
        self.air.fit(plan, old.is_none() || time == 0.0);
        self.footfall.fit(plan);
        self.fit_berths();
    }
}
