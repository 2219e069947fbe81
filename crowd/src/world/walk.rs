//! One step of one person on foot. It reads the world and changes only that person.

use glam::Vec2;

use super::{
    Fixtures, Order, Outcome,
    grid::Grid,
    lane,
    line::LineId,
    person::{Body, Presence, Task},
    route::Route,
};
use crate::{
    Floor, Place, Plan, Point, STEP, STEPS_PER_SECOND,
    geometry::{cross, nearest_on},
    plan::{Footing, Passage, WALL_RANGE},
    steering::{Neighbour, Steering, Walker},
};

/// How near the end of a queue people come before they count as in it.
const JOINING: f64 = 1.5;
/// How near a door or a flight people come before they ask to be let on.
pub(super) const BOARDING: f64 = 0.55;
/// How many neighbours people take notice of, about.
const NEIGHBOURS: usize = 9;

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
}

/// Lists that are kept from one person to the next, to save allocating them.
#[derive(Default)]
pub(super) struct Scratch {
    neighbours: Vec<Neighbour>,
    walls: Vec<Vec2>,
    screens: Vec<[Point; 2]>,
}

impl Walk<'_> {
    pub fn step(
        &self,
        index: usize,
        (body, task, route): (&mut Body, &mut Task, &mut Route),
        scratch: &mut Scratch,
    ) -> Option<Signal> {
        body.settle();
        if !body.is_on_floor() {
            return None;
        }
        let floor = self.plan.floor(body.footing.level)?;
        let goal = self.goal(body, task);
        let aim = goal.and_then(|goal| self.aim(index, floor, goal, body, task, route));
        let (wish, distance) = aim.map_or((Vec2::ZERO, 0.0), |aim| {
            let to = (aim - body.at()).as_vec2();
            let is_end = route.is_on_last_leg() && route.passage.is_none();
            let distance = if is_end { to.length() } else { f32::MAX };
            (to.normalize_or_zero() * (task.gait.speed as f32).min(distance / 0.3), distance)
        });
        self.advance(index, floor, body, wish, distance, scratch);

        let is_trying = goal.is_some() && task.line.is_none() && task.gait.speed > 0.0;
        if task.watch.count(body.at(), is_trying) {
            return Some(Signal::Stuck);
        }
        self.arrive(floor, goal?, body, task, route)
    }

    /// Twice a second, people look farther than their next steps.
    fn looks_up(&self, index: usize) -> bool {
        (self.steps + index as u64).is_multiple_of(STEPS_PER_SECOND / 2)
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
            Order::Stand => None,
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
        route.age += 1;
        let look = self.looks_up(index);
        // Those held up before stairs or a lift think again now and then.
        let rethinks =
            route.passage.is_some() && route.age > 80 && body.velocity.length_squared() < 0.25;
        let holds =
            route.goal.is_some_and(|planned| planned.is_near(goal, 3.0)) && !(look && rethinks);
        if holds && route.is_lost {
            if route.age >= STEPS_PER_SECOND as u32 {
                task.outcome = Outcome::Failed;
            }
            return None;
        }
        let end = |route: &Route, task: &Task| match route.passage {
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
        route
            .aim(&floor.mesh, body.footing.hold, end(route, task), false)
            .filter(|_| !route.is_lost)
    }

    #[inline]
    fn advance(
        &self,
        index: usize,
        floor: &Floor,
        body: &mut Body,
        wish: Vec2,
        distance: f32,
        scratch: &mut Scratch,
    ) {
        body.heading = wish.normalize_or_zero();
        self.look_around(index, floor, body, scratch);
        if distance < 1.5 {
            body.lane = 0.0;
        } else if self.looks_up(index) {
            let is_oncoming = |other: &Neighbour| other.heading.dot(body.heading) < -0.5;
            if body.lane != 0.0
                || body.frustration > 0.1
                || scratch.neighbours.iter().any(is_oncoming)
            {
                body.lane = lane::choose(self.grid, &floor.mesh, body, distance);
            }
        }
        let wish = lane::veer(wish, body.lane);
        let entering =
            std::mem::replace(&mut body.presence, Presence::OnFoot) == Presence::Entering;
        let walker = Walker {
            velocity: if entering { wish } else { body.velocity },
            wish,
            distance,
            frustration: body.frustration,
            neighbours: &scratch.neighbours,
            walls: &scratch.walls,
        };
        let velocity = self.steering.velocity(&walker, STEP as f32);
        let before = body.at();
        if velocity.is_finite() && velocity.length_squared() > 1e-5 {
            body.footing.hold = floor.mesh.slide(body.footing.hold, velocity.as_dvec2() * STEP);
        }
        body.velocity = ((body.at() - before) / STEP).as_vec2();
        body.walked += f64::from(body.velocity.length()) * STEP;
        let (progress, expected) =
            (body.velocity.dot(body.heading), (0.5 * wish.length()).min(0.2));
        let blocks = |other: &Neighbour| {
            other.at.length_squared() < 0.25
                && other.at.dot(body.heading) > 0.0
                && other.heading.dot(body.heading) < -0.5
        };
        let change = match body.frustration < 0.5 {
            true if body.velocity.dot(wish.normalize_or_zero()) < expected => 0.3,
            false if progress < 0.7 * expected && scratch.neighbours.iter().any(blocks) => 0.08,
            false if progress < 0.2 * expected => 0.04,
            _ => -0.2,
        };
        body.frustration = (body.frustration + change * STEP as f32).clamp(0.0, 1.0);
    }

    #[inline]
    fn look_around(&self, index: usize, floor: &Floor, body: &mut Body, scratch: &mut Scratch) {
        let Scratch { neighbours, walls, screens } = scratch;
        neighbours.clear();
        walls.clear();
        screens.clear();
        let at = body.at();
        for wall in floor.walls_near(body.footing.hold) {
            let nearest = nearest_on(*wall, at) - at;
            if nearest.length_squared() < WALL_RANGE * WALL_RANGE {
                screens.push(wall.map(|end| end - at));
                // Two walls that meet in a corner have that corner as their nearest point.
                let nearest = nearest.as_vec2();
                walls.extend(
                    walls
                        .iter()
                        .all(|known| known.distance_squared(nearest) > 1e-4)
                        .then_some(nearest),
                );
            }
        }

        let is_walking = body.heading != Vec2::ZERO;
        let (here, reach) = (self.grid.local(at), if is_walking { body.reach } else { 0.65 });
        let centre = here + body.heading * (reach - 0.45);
        self.grid.each_near(body.footing.level, centre, reach, |entry| {
            let mut other = Neighbour { at: entry.neighbour.at - here, ..entry.neighbour };
            let sight = [Point::ZERO, other.at.as_dvec2()];
            if entry.index as usize != index && !screens.iter().any(|wall| cross(*wall, sight)) {
                if other.at == Vec2::ZERO {
                    other.at.x = if (entry.index as usize) < index { 1e-3 } else { -1e-3 };
                }
                neighbours.push(other);
            }
        });
        if is_walking {
            let change = if neighbours.len() > NEIGHBOURS { 0.92 } else { 1.04 };
            body.reach = (body.reach * change).clamp(0.75, 1.7);
        }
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
            return (route.is_lost || route.passage.is_some()).then_some(Signal::CutOff);
        }
        let reached = |to: Footing, within: f64| {
            body.footing.is_near(to, within) && floor.mesh.sees(body.footing.hold, to.hold.at)
        };
        if let Order::Walk { to, within, settle } = task.order {
            let slack = if settle && body.footing.is_near(goal, 4.0) {
                task.held_up += if body.frustration > 0.0 { STEP as f32 } else { 0.0 };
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
        match (route.passage, task.order) {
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
        let nearest = drawn.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        // A zone may be drawn over a wall, with a part of it cut off.
        let is_open = |to: &Footing| {
            let mut entries = [&from].into_iter().chain(self.network.landings());
            entries.any(|entry| {
                entry.level == to.level && floor.piece(entry.hold) == floor.piece(to.hold)
            })
        };
        Some(
            [&nearest]
                .into_iter()
                .chain(&zone.samples)
                .find(|to| is_open(to))
                .map_or(nearest, |to| *to),
        )
    }
}
