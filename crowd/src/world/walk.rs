//! One step of one person on foot. It reads the world and changes only that person.

use glam::Vec2;

use super::{
    Fixtures, Order, Outcome,
    air::Air,
    detour::{Footfall, Terrain},
    grid::Grid,
    line::LineId,
    person::{Body, Task},
    route::Route,
    sight::Sight,
    stride::{CROWDED, STRIDE, Wish},
};
use crate::{
    Floor, Place, Plan, Point, STEP, STEPS_PER_SECOND,
    plan::{Footing, Passage},
    steering::{Neighbour, Steering},
};

/// How near the end of a queue people come before they count as in it.
const JOINING: f64 = 1.5;
/// The density from which people wait for anybody in front, and not only for those whom they follow.
const JAMMED: f32 = 3.0;
/// How near a door or a flight people come before they ask to be let on.
pub(super) const BOARDING: f64 = 0.55;

/// How near a corner or their goal people stop veering.
const VEERING: f32 = 2.5;

/// What somebody needs the world to do for them after their step.
#[derive(Debug, Clone, Copy)]
pub(super) enum Signal {
    Join(LineId),
    Take(Passage),
    Board,
    Stuck,
    /// A change to the plan has put a wall between them and their place in a queue.
    CutOff,
}

pub(super) struct Walk<'a> {
    pub plan: &'a Plan,
    pub fixtures: &'a Fixtures,
    pub grid: &'a Grid,
    pub steering: &'a dyn Steering,
    pub steps: u64,
    pub air: &'a Air,
    pub footfall: &'a Footfall,
}

impl Walk<'_> {
    #[inline(always)]
    pub fn step(
        &self,
        index: usize,
        (body, task, route): (&mut Body, &mut Task, &mut Route),
        sight: &mut Sight,
    ) -> Option<Signal> {
        body.settle();
        if !body.is_on_floor() {
            body.coasting = 0;
            return None;
        }
        let floor = self.plan.floor(body.footing.level)?;
        // Somebody standing in a queue moves up at once.
        if body.coasting > 0 && (body.heading != Vec2::ZERO || self.goal(body, task).is_none()) {
            body.coasting -= 1;
            body.coast(floor);
            return None;
        }
        self.decide(index, floor, (body, task, route), sight)
    }

    fn decide(
        &self,
        index: usize,
        floor: &Floor,
        (body, task, route): (&mut Body, &mut Task, &mut Route),
        sight: &mut Sight,
    ) -> Option<Signal> {
        if task.order == Order::Retrace && task.outcome == Outcome::Underway {
            return None;
        }
        if self.looks_up(index) && body.density > CROWDED {
            self.take_own_side(floor, body, task, route);
        }
        let goal = self.goal(body, task);
        let mut wish =
            Wish { steps: STRIDE - (self.steps + index as u64) % STRIDE, ..Wish::default() };
        if let Some(aim) = goal.and_then(|goal| self.aim(index, floor, goal, body, task, route)) {
            let (mut heading, to_aim) = (aim - body.at()).as_vec2().normalize_and_length();
            let mut speed = task.gait.speed as f32;
            if let Some(manner) = task.manner.as_ref().filter(|_| task.line.is_none()) {
                let veered = manner.veer.rotate(heading);
                let has_room = || floor.mesh.sees(body.footing.hold, body.at() + veered.as_dvec2());
                heading = if to_aim > VEERING && has_room() { veered } else { heading };
                speed *= manner.pace;
            }
            let is_end = route.is_on_last_leg() && route.passage().is_none();
            wish.distance = if is_end { to_aim } else { f32::MAX };
            wish.speed = speed.min(wish.distance / 0.3);
            wish.heading = if to_aim > 0.0 && wish.speed > 0.0 { heading } else { Vec2::ZERO };
            if self.could_arrive(body, task, f64::from(to_aim)) {
                wish.steps = 1;
            }
        } else if goal.is_some() {
            wish.steps = 1;
        }
        self.stride(index, floor, (body, route), wish, sight);

        let steps = 1 + u32::from(body.coasting);
        route.age += steps;
        // In a jam, only those at its head can be stuck. The others wait for them.
        let goes_first = |other: &Neighbour| {
            other.leads(body.heading) || (body.density > JAMMED && other.cuts_in(body.heading))
        };
        let is_waiting = task.line.is_some()
            || task.manner.as_ref().is_some_and(|manner| manner.pace < 0.1)
            || (body.frustration > 0.1 && sight.neighbours.iter().any(goes_first));
        let is_trying = goal.is_some() && !is_waiting && task.gait.speed > 0.0;
        if task.watch.count(body.at(), is_trying, steps) {
            return Some(Signal::Stuck);
        }
        self.arrive(floor, goal?, body, task, route)
    }

    /// Whoever a crowd has carried to the other side of a zone makes for that side.
    fn take_own_side(&self, floor: &Floor, body: &Body, task: &mut Task, route: &Route) {
        if let Order::Walk { to: to @ Place::Zone(_), .. } = task.order
            && route.is_on_last_leg()
            && route.passage().is_none()
            && let Some(old) = task.target
            && let Some(new) = self.plan.target(to, body.footing, |n| task.quirk(n))
            && new.hold.at != old.hold.at
            && new.level == body.footing.level
            && floor.mesh.sees(body.footing.hold, new.hold.at)
        {
            task.target = Some(new);
        }
    }

    /// Whether the next stride could bring them to their aim or their goal.
    #[inline]
    fn could_arrive(&self, body: &Body, task: &Task, to_aim: f64) -> bool {
        let stride = task.gait.speed * STEP * (STRIDE + 1) as f64;
        match task.order {
            Order::Walk { to: Place::Zone(id), .. } => {
                let is_by = |[least, most]: [Point; 2]| {
                    body.at().clamp(least, most).distance_squared(body.at()) < stride * stride
                };
                to_aim < stride + BOARDING
                    || self.plan.zones.get(id).is_some_and(|zone| is_by(zone.bounds))
            }
            Order::Walk { within, .. } => to_aim < stride + within.max(BOARDING),
            _ => to_aim < stride + JOINING,
        }
    }

    /// At every other stride, people look farther than their next steps.
    #[inline]
    pub fn looks_up(&self, index: usize) -> bool {
        (self.steps + index as u64).is_multiple_of(2 * STRIDE)
    }

    /// Where they want to be now.
    fn goal(&self, body: &Body, task: &mut Task) -> Option<Footing> {
        if let Some((line, rank)) = task.line {
            let (place, slack) =
                (self.fixtures.line(line).place(rank), self.fixtures.line(line).slack(rank));
            // Somebody who has reached their place lets themselves be nudged a little off it.
            let near_enough = slack + if body.heading == Vec2::ZERO { 0.3 } else { 0.1 };
            return (!body.footing.is_near(place, near_enough)).then_some(place);
        }
        if task.outcome != Outcome::Underway {
            return None;
        }
        let goal = match task.order {
            Order::Stand | Order::Retrace => None,
            Order::Walk { to, .. } => {
                task.target =
                    task.target.or_else(|| self.plan.target(to, body.footing, |n| task.quirk(n)));
                task.target
            }
            Order::Queue(object) | Order::Use { object, .. } => {
                self.plan.object(object).map(|_| self.fixtures.line(LineId::Object(object)).end())
            }
            Order::Board(door) => {
                self.plan.door(door).filter(|_| self.fixtures.can_board(self.plan, door.0))
            }
        };
        if goal.is_none() {
            task.outcome = Outcome::Failed;
        }
        goal
    }

    fn aim(
        &self,
        index: usize,
        floor: &Floor,
        goal: Footing,
        body: &Body,
        task: &mut Task,
        route: &mut Route,
    ) -> Option<Point> {
        let look = self.looks_up(index);
        // Those held up before stairs or a lift think again now and then.
        let rethinks =
            route.passage().is_some() && route.age > 80 && body.velocity.length_squared() < 0.25;
        let aversion = task.aversion().filter(|_| task.line.is_none());
        let rethinks = rethinks
            || aversion
                .is_some_and(|it| !route.is_lost && route.age as f32 * STEP as f32 >= it.every);
        let holds =
            route.goal.is_some_and(|planned| planned.is_near(goal, 3.0)) && !(look && rethinks);
        if holds && route.is_lost {
            if route.age >= STEPS_PER_SECOND as u32 {
                task.outcome = Outcome::Failed;
            }
            return None;
        }
        let end = |route: &Route, task: &Task| match route.passage() {
            Some((Passage::Flight { id, end }, at)) => {
                self.plan.flights.get(id).map_or(at, |flight| flight.entry(end, task).hold.at)
            }
            Some((_, at)) => at,
            None => goal.hold.at,
        };
        if holds
            && let Some(aim) = route.aim(&floor.mesh, body.footing.hold, end(route, task), look)
        {
            return Some(aim);
        }
        let path = self.fixtures.path(self.plan, body.footing, goal, task);
        route.set(floor, body.at(), goal, path, task.quirk(0));
        if let Some(aversion) = aversion.filter(|_| !route.is_lost) {
            let level = &body.footing.level;
            let (footfall, air) = (self.footfall.levels.get(level), self.air.levels.get(level));
            route.avoid(&Terrain { floor, aversion, footfall, air }, body.footing.hold);
        }
        route
            .aim(&floor.mesh, body.footing.hold, end(route, task), false)
            .filter(|_| !route.is_lost)
    }

    fn arrive(
        &self,
        floor: &Floor,
        goal: Footing,
        body: &Body,
        task: &mut Task,
        route: &Route,
    ) -> Option<Signal> {
        if task.line.is_some() {
            return (route.is_lost || route.passage().is_some()).then_some(Signal::CutOff);
        }
        let reached = |to: Footing, within: f64| {
            body.footing.is_near(to, within) && floor.mesh.sees(body.footing.hold, to.hold.at)
        };
        if let Order::Walk { to, within, settle } = task.order {
            let slack = if settle && body.footing.is_near(goal, 4.0) {
                task.held_up += if body.frustration > 0.0 {
                    STEP as f32 * f32::from(1 + body.coasting)
                } else {
                    0.0
                };
                f64::from(task.held_up)
            } else {
                0.0
            };
            let there = match to {
                Place::Zone(id) => {
                    let zone = self.plan.zones.get(id)?;
                    (zone.level == body.footing.level && zone.contains(body.at()))
                        || reached(goal, 0.15 + slack)
                }
                // The goal is the nearest point to the spot that can be stood on.
                Place::Spot(spot) => {
                    let short = goal.hold.at.distance(spot.at);
                    reached(goal, (within - short).max(0.1) + slack)
                }
                _ => reached(goal, within.max(0.1) + slack),
            };
            if there {
                task.outcome = Outcome::Done;
                return None;
            }
        }
        match (route.passage(), task.order) {
            (Some((passage @ Passage::Lift { id, from, .. }, at)), _) => {
                let line = self.fixtures.line(LineId::Lift(id, from));
                let at_door = route.is_on_last_leg() && body.at().distance(at) < 2.0 * JOINING;
                (at_door || reached(line.end(), JOINING + line.slack(line.members.len())))
                    .then_some(Signal::Take(passage))
            }
            (Some((passage @ Passage::Flight { id, end }, _)), _) => {
                let lanes = &self.plan.flights.get(id)?.lanes;
                let at_mouth = lanes.iter().any(|lane| body.footing.is_near(lane[end], BOARDING));
                at_mouth.then_some(Signal::Take(passage))
            }
            (None, Order::Queue(object) | Order::Use { object, .. }) => {
                let line = self.fixtures.line(LineId::Object(object));
                let within =
                    JOINING + line.slack(line.members.len()) + 3.0 * f64::from(body.frustration);
                reached(goal, within).then_some(Signal::Join(LineId::Object(object)))
            }
            (None, Order::Board(_)) => reached(goal, BOARDING).then_some(Signal::Board),
            _ => None,
        }
    }
}

impl Plan {
    /// The point of a place that somebody at `from` walks to. `quirk` gives their own numbers.
    pub(crate) fn target(
        &self,
        place: Place,
        from: Footing,
        quirk: impl Fn(u64) -> f64,
    ) -> Option<Footing> {
        let Place::Zone(id) = place else {
            return self.footing(self.nearest(place, from.hold.at)?);
        };
        let zone = self.zones.get(id)?;
        let floor = self.floor(zone.level)?;
        // The nearest of a few points: people head for their own side of a zone, and not all for
        // the same corner of it.
        let drawn = (1..=4).map(|n| zone.samples[(quirk(n) * zone.samples.len() as f64) as usize]);
        let distance = |to: &Footing| to.hold.at.distance_squared(from.hold.at);
        let nearest = |piece: Option<u32>| {
            let within =
                drawn.clone().filter(|to| piece.is_none_or(|piece| floor.piece(to.hold) == piece));
            within.min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        // A zone may be drawn over a wall. Which side somebody makes for must not change on the way,
        // or they could go up and down stairs for ever: it is their own, or else the first that is open.
        let is_with = |to: &Footing, other: &Footing| {
            other.level == to.level && floor.piece(other.hold) == floor.piece(to.hold)
        };
        let all = || drawn.clone().chain(zone.samples.iter().copied());
        let is_open =
            |to: &Footing| self.network.landings().iter().any(|landing| is_with(to, landing));
        let side = all().find(|to| is_with(to, &from)).or_else(|| all().find(is_open));
        nearest(side.map(|to| floor.piece(to.hold))).or(side)
    }
}
