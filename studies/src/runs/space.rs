//! How much room each person has, as Fruin's level of service.

use std::{collections::HashMap, sync::Arc};

use glam::IVec2;
use throng_crowd::{LevelId, Person, Plan, Point};
use throng_sim::page::level_of_service;

/// A square metre of a level.
type Square = (LevelId, IVec2);

/// The room around somebody is the floor within the nine square metres around them, shared among
/// those who are on it.
#[derive(Default)]
pub(super) struct Space {
    plan: Option<Arc<Plan>>,
    /// How much of each square is floor, once it has been asked.
    floor: HashMap<Square, f64>,
}

impl Space {
    /// The index of each one's level of service.
    pub fn levels(&mut self, plan: &Arc<Plan>, people: &[Person]) -> Vec<usize> {
        if self.plan.replace(plan.clone()).is_none_or(|known| !Arc::ptr_eq(&known, plan)) {
            self.floor.clear();
        }
        let square = |it: &Person| (it.spot.level, it.spot.at.floor().as_ivec2());
        let mut counts: HashMap<Square, u32> = HashMap::new();
        people.iter().for_each(|person| *counts.entry(square(person)).or_default() += 1);
        let level = |person: &Person| {
            let (level, middle) = square(person);
            let around = || (0..9).map(|n| (level, middle + IVec2::new(n % 3 - 1, n / 3 - 1)));
            let count: u32 = around().filter_map(|square| counts.get(&square)).sum();
            if count == 1 {
                return 0;
            }
            let floor =
                around().map(|it| *self.floor.entry(it).or_insert_with(|| floor_in(plan, it)));
            level_of_service(floor.sum::<f64>() / f64::from(count), person.queueing)
        };
        people.iter().map(level).collect()
    }
}

fn floor_in(plan: &Plan, (level, corner): Square) -> f64 {
    /// People stand this far from a wall at the least, and the floor reaches up to it.
    const CLEARANCE: f64 = 0.151;
    let points =
        (0..16).map(|n| corner.as_dvec2() + (IVec2::new(n % 4, n / 4).as_dvec2() + 0.5) / 4.0);
    let is_floor = |at: &Point| {
        plan.floor(level)
            .and_then(|it| it.nearest(*at))
            .is_some_and(|it| it.distance(*at) < CLEARANCE)
    };
    points.filter(is_floor).count() as f64 / 16.0
}
