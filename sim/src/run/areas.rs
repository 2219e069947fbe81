//! Counting the people in the zones that are there for it.

use std::{collections::BTreeMap, fmt};

use serde::Serialize;
use throng_crowd::{
    STEPS_PER_SECOND,
    scene::{Zone, contains},
};

use super::Simulation;
use crate::page::{LEVELS, level_of_service};

/// The steps from one count to the next.
const COUNT_STEPS: u64 = 2 * STEPS_PER_SECOND;

/// What has been counted in a zone of the kind `counting`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AreaCount {
    /// How many were in it at the last count.
    pub people: u64,
    /// The most at any count.
    pub most: u64,
    /// The mean number to a square metre.
    pub mean_density: f64,
    /// The same at the count with the most.
    pub peak_density: f64,
    /// Fruin's level for walkways at that peak, from `A` to `F`.
    pub peak_level: char,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Tally {
    counts: u64,
    sum: u64,
    last: u64,
    most: u64,
}

impl Simulation {
    /// To be called after every step.
    pub(super) fn count_areas(&mut self) {
        if !self.world.steps().is_multiple_of(COUNT_STEPS) {
            return;
        }
        let plan = self.stage.plan.clone();
        for (_, zone) in plan.zones().filter(|(_, zone)| zone.kind == Zone::COUNTING) {
            let (level, rings) = (plan.level(&zone.level), zone.shape.rings());
            let inside = self.people().filter(|(_, it)| {
                Some(it.spot.level) == level && !it.carried && contains(&rings, it.spot.at)
            });
            let people = inside.count() as u64;
            let Tally { counts, sum, last, most } =
                self.areas.entry(zone.name.clone()).or_default();
            (*counts, *sum, *last, *most) = (*counts + 1, *sum + people, people, people.max(*most));
        }
    }

    pub(super) fn area_counts(&self) -> BTreeMap<String, AreaCount> {
        let plan = &self.stage.plan;
        let count = |(id, zone): (_, &Zone)| {
            let Tally { counts, sum, last, most } =
                self.areas.get(&zone.name).cloned().unwrap_or_default();
            let density = |people: f64| (people / plan.area(id) * 1e4).round() / 1e4;
            let count = AreaCount {
                people: last,
                most,
                mean_density: density(sum as f64 / counts.max(1) as f64),
                peak_density: density(most as f64),
                peak_level: LEVELS[level_of_service(plan.area(id) / most as f64, false)],
            };
            (zone.name.clone(), count)
        };
        plan.zones().filter(|(_, zone)| zone.kind == Zone::COUNTING).map(count).collect()
    }
}

impl fmt::Display for AreaCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} now, at most {} (level {})", self.people, self.most, self.peak_level)
    }
}
