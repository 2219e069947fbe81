//! The four figures by which Mathew and others (2018) judge a town's walkways.

use std::collections::VecDeque;

use throng_crowd::{Plan, STEPS_PER_SECOND, World};

use super::Simulation;

/// The share who have to be done, since a few may never be.
const MOST: f64 = 0.97;
/// Hall's intimate distance.
const INTIMATE: f64 = 0.45;
/// The steps from one count of neighbours to the next.
const COUNT_STEPS: u64 = 2 * STEPS_PER_SECOND;

#[derive(Debug, Clone, Default)]
pub(super) struct Walkability {
    /// By those who have left.
    pub walked: f64,
    /// How many had left by which times, from when that was most of those due by now.
    leavers: VecDeque<(u64, f64)>,
    /// Over all counts: the people, and their neighbours.
    counted: (u64, u64),
}

impl Walkability {
    /// To be called after every step, with how many have left and how many have been due.
    pub fn follow(&mut self, world: &World, finished: u64, due: u64) {
        if finished > self.leavers.back().map_or(0, |(count, _)| *count) {
            self.leavers.push_back((finished, world.time()));
        }
        while self.leavers.pop_front_if(|(count, _)| (*count as f64) < MOST * due as f64).is_some()
        {
        }
        if world.steps().is_multiple_of(COUNT_STEPS) {
            let (people, neighbours) = world.count_neighbours(INTIMATE);
            self.counted = (self.counted.0 + people, self.counted.1 + neighbours);
        }
    }

    pub fn mostly_done(&self) -> Option<f64> {
        self.leavers.front().map(|(_, time)| *time)
    }

    pub fn intimate_neighbours(&self) -> Option<f64> {
        let (people, neighbours) = self.counted;
        (people > 0).then(|| neighbours as f64 / people as f64)
    }
}

impl Simulation {
    /// Of all who have come in, so far.
    pub(super) fn mean_distance(&self) -> Option<f64> {
        let walked = self.walkability.walked + self.people().map(|(_, it)| it.walked).sum::<f64>();
        (self.totals.spawned > 0).then(|| walked / self.totals.spawned as f64)
    }
}

/// The floors' area as a share of that of the boxes around them.
pub(super) fn walkway_share(plan: &Plan) -> f64 {
    let floors = || plan.floors().map(|(_, floor)| floor);
    let boxes =
        floors().map(|floor| floor.bounds()).map(|[least, most]| (most - least).element_product());
    floors().map(|floor| floor.area()).sum::<f64>() / boxes.sum::<f64>()
}
