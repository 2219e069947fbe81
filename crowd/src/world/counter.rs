//! Counting lines. Somebody is counted as they cross, and then not again until they have got clear of
//! the line, so that swaying on it counts once.

use std::collections::BTreeMap;

use super::{Incident, PersonId, World, person::Presence};
use crate::{
    Point, STEP,
    place::{CounterId, Id},
};

/// How far from a line somebody is clear of it.
const CLEAR: f64 = 0.6;

#[derive(Debug, Clone, Default)]
pub(super) struct Counter {
    near: BTreeMap<PersonId, Passer>,
}

/// Each side is true if it lies beyond the line.
#[derive(Debug, Clone, Copy)]
struct Passer {
    side: bool,
    /// The side that the count has them on.
    counted_on: bool,
    has_crossed: bool,
}

impl Counter {
    pub fn forget(&mut self, person: PersonId) {
        self.near.remove(&person);
    }
}

impl World {
    pub(super) fn count_crossings(&mut self, id: CounterId) {
        let Some(&(level, [left, right])) = self.plan.counters.get(id) else { return };
        let (along, length) = (right - left).normalize_and_length();
        let local = |at: Point| Point::new((at - left).dot(along), (at - left).dot(along.perp()));
        let (counter, mut crossings) = (&mut self.fixtures.counters[id.index()], Vec::new());
        let mut near = BTreeMap::new();

        for (person, body) in (0..).map(PersonId).zip(&self.people.bodies) {
            let now = local(body.at());
            let before = local(body.at() - body.velocity.as_dvec2() * STEP);
            let is_near =
                |at: Point| at.y.abs() < CLEAR && (-CLEAR..length + CLEAR).contains(&at.x);
            if body.presence == Presence::Gone
                || body.footing.level != level
                || !(is_near(now) || is_near(before))
            {
                continue;
            }
            let (side, came_from) = (now.y > 0.0, before.y > 0.0);
            let newcomer = Passer { side: came_from, counted_on: came_from, has_crossed: false };
            let mut passer = counter.near.get(&person).copied().unwrap_or(newcomer);
            if std::mem::replace(&mut passer.side, side) != side {
                let share = (before.y / (before.y - now.y)).clamp(0.0, 1.0);
                let is_round_an_end = !(0.0..=length).contains(&before.lerp(now, share).x);
                passer.counted_on ^= is_round_an_end;
            }
            if passer.counted_on != side && !(passer.has_crossed && is_near(now)) {
                (passer.counted_on, passer.has_crossed) = (side, true);
                crossings
                    .push((person, if side { Incident::Crossed } else { Incident::CrossedBack }));
            }
            near.extend(is_near(now).then_some((person, passer)));
        }

        counter.near = near;
        for (person, incident) in crossings {
            self.tell(Some(person), incident, self.plan.counters.name(id).cloned());
        }
    }
}
