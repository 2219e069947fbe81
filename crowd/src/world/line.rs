//! Queues: who stands in them, and the places that they stand on.

use std::collections::VecDeque;

use super::{Fixtures, Incident, PersonId, World};
use crate::{
    ObjectId, Plan, Point,
    geometry::direction,
    place::{Id, LiftId},
    plan::Footing,
};

/// The distance from one place in a queue to the next.
const SPACING: f64 = 0.6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum LineId {
    Object(ObjectId),
    /// At one of a lift's stops.
    Lift(LiftId, usize),
}

#[derive(Debug, Clone, Default)]
pub(super) struct Line {
    pub members: VecDeque<PersonId>,
    /// One for each member and one for the next to come, laid as they are needed.
    places: Vec<Footing>,
    /// The way that it would run if nothing stood in its way.
    course: Point,
}

impl Line {
    /// Starts the places afresh from a new head. They must be laid before they are read.
    pub fn restart(&mut self, head: Footing, course: Point) {
        (self.places, self.course) = (vec![head], course);
    }

    /// Forgets the places, which belong to a plan that is gone.
    pub fn lift_places(&mut self) {
        self.places.clear();
    }

    fn head(&self) -> Option<Footing> {
        self.places.first().copied()
    }

    #[inline]
    pub fn place(&self, rank: usize) -> Footing {
        self.places[rank]
    }

    /// How far from their place somebody may stand. Where the line has run out of room, those beyond
    /// share its last place and stand in a loose huddle round it.
    #[inline]
    pub fn slack(&self, rank: usize) -> f64 {
        let last = self.places[rank];
        if rank == 0 || self.places[rank - 1] != last {
            return 0.0;
        }
        let laid = self.places.partition_point(|place| *place != last);
        SPACING * (1.0 + (rank.saturating_sub(laid) as f64).sqrt())
    }

    /// Where the next to come will stand.
    #[inline]
    pub fn end(&self) -> Footing {
        self.places[self.members.len()]
    }
}

impl Fixtures {
    #[inline]
    pub fn line(&self, id: LineId) -> &Line {
        match id {
            LineId::Object(object) => &self.services[object.index()].line,
            LineId::Lift(lift, stop) => &self.cars[lift.index()].lines[stop],
        }
    }

    fn line_mut(&mut self, id: LineId) -> &mut Line {
        match id {
            LineId::Object(object) => &mut self.services[object.index()].line,
            LineId::Lift(lift, stop) => &mut self.cars[lift.index()].lines[stop],
        }
    }

    /// Gives a line exactly as many places as it needs.
    pub fn lay(&mut self, plan: &Plan, id: LineId) {
        let needed = self.line(id).members.len() + 1;
        self.line_mut(id).places.truncate(needed);
        while let Some(last) =
            self.line(id).places.last().filter(|_| self.line(id).places.len() < needed)
        {
            // With nowhere left to go, the rest bunch up at the end.
            let next = self.next_place(plan, self.line(id)).unwrap_or(*last);
            self.line_mut(id).places.push(next);
        }
    }

    /// The line goes on as straight as it can, keeping off walls, landings and other lines.
    fn next_place(&self, plan: &Plan, line: &Line) -> Option<Footing> {
        let (last, earlier) = line.places.split_last()?;
        let floor = plan.floor(last.level)?;
        let so_far =
            earlier.last().and_then(|before| (last.hold.at - before.hold.at).try_normalize());
        let so_far = so_far.unwrap_or(line.course);
        let mut ways: Vec<Point> =
            (-6..=6).map(|n| so_far.rotate(direction(f64::from(n) * 15.0))).collect();
        let straightness = |way: &Point| way.dot(so_far + line.course * 0.6);
        ways.sort_by(|a, b| straightness(b).total_cmp(&straightness(a)));

        let lines = self.services.iter().map(|service| &service.line);
        let lines = lines.chain(self.cars.iter().flat_map(|car| &car.lines));
        let may_be_near = |other: &&Line| {
            other
                .head()
                .is_some_and(|head| head.is_near(*last, (other.places.len() + 3) as f64 * SPACING))
        };
        let places = lines.filter(may_be_near).flat_map(|other| &other.places);
        let taken: Vec<_> =
            places.filter(|place| *place != last && place.is_near(*last, 3.0 * SPACING)).collect();

        let place = |way: &Point, fussy: bool| {
            let (hold, wall) = floor.mesh.walk(last.hold, last.hold.at + *way * SPACING);
            let place = Footing { hold, ..*last };
            let apart = if fussy { 0.7 } else { 0.45 };
            let is_roomy = || {
                floor.clearance(hold) >= floor.clearance(last.hold).min(0.35) - 0.01
                    && floor.mesh.sees(hold, hold.at + *way * SPACING)
                    && plan.network.landings().iter().all(|landing| !landing.is_near(place, 1.2))
            };
            let is_free = wall.is_none() && taken.iter().all(|other| !other.is_near(place, apart));
            (is_free && (!fussy || is_roomy())).then_some(place)
        };
        [true, false].into_iter().find_map(|fussy| ways.iter().find_map(|way| place(way, fussy)))
    }
}

impl World {
    pub(super) fn join_line(&mut self, person: PersonId, id: LineId) {
        let members = &mut self.fixtures.line_mut(id).members;
        self.people.tasks[person.index()].line = Some((id, members.len()));
        members.push_back(person);
        self.people.routes[person.index()].forget();
        self.fixtures.lay(&self.plan, id);
        self.tell_of_line(person, Incident::JoinedQueue, id);
    }

    /// Takes somebody out of their queue, if they are in one, and moves the rest up.
    pub(super) fn leave_line(&mut self, person: PersonId, incident: Option<Incident>) {
        let Some((id, rank)) = self.people.tasks[person.index()].line.take() else { return };
        if let (LineId::Object(object), 0) = (id, rank) {
            self.fixtures.services[object.index()].reset();
        }
        let members = &mut self.fixtures.line_mut(id).members;
        members.remove(rank);
        for (rank, member) in members.iter().enumerate().skip(rank) {
            self.people.tasks[member.index()].line = Some((id, rank));
        }
        self.people.routes[person.index()].forget();
        self.fixtures.lay(&self.plan, id);
        incident.into_iter().for_each(|incident| self.tell_of_line(person, incident, id));
    }

    /// Sends everybody out of a queue. Their orders stand.
    pub(super) fn disband(&mut self, id: LineId) {
        while let Some(last) = self.fixtures.line(id).members.back() {
            self.leave_line(*last, Some(Incident::LeftQueue));
        }
    }

    pub(super) fn tell_of_line(&mut self, person: PersonId, incident: Incident, id: LineId) {
        let name = match id {
            LineId::Object(object) => self.plan.objects.name(object),
            LineId::Lift(lift, _) => self.plan.lifts.name(lift),
        };
        self.tell(Some(person), incident, name.cloned());
    }
}
