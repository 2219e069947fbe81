//! Readings for live charts and overlays. Taking them changes nothing in the run.

use std::{
    collections::{BTreeMap, HashMap, VecDeque},
    sync::Arc,
};

use throng_crowd::{Field, LevelId, ObjectId, Place, Point, STEPS_PER_SECOND, Spot};

use crate::{AgentId, Simulation};

/// When there are this many samples, every other one is dropped.
const MOST_SAMPLES: usize = 1200;
/// The journey time is the mean of those that ended within so many seconds.
const RECENT: f64 = 30.0;
/// The density is a mean in which the past fades over so many seconds.
const FADING: f32 = 10.0;
const TRAIL_STEPS: u64 = 5;
const TRAIL_STRETCHES: usize = 16;
/// In a larger crowd only some leave trails.
const MOST_TRAILS: u64 = 600;

/// What a run has been like of late. It is cheap to clone.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Readings {
    /// From the start until now.
    pub samples: Arc<Vec<Sample>>,
    /// For each level, the people to the square metre over the last ten seconds or so.
    pub density: Arc<BTreeMap<LevelId, Field>>,
    /// For each of the last half seconds, oldest first, the stretches that people walked in it.
    pub trails: VecDeque<Arc<[(Spot, Point)]>>,
    /// The services that ended in the last two seconds: when, where, and whether they succeeded.
    pub services: Vec<(f64, ObjectId, bool)>,
}

/// The state of a run at one moment.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// When.
    pub time: f64,
    /// How many were in the scene.
    pub people: u32,

    /// How many stood in queues at objects.
    pub queueing: u32,
    /// How many stood in the longest of those.
    pub longest_queue: u32,
    /// The mean seconds of the journeys that ended in the last half minute, if any did.
    pub journey: Option<f64>,
}

#[derive(Clone, Default)]
pub(crate) struct Monitor {
    pub readings: Readings,
    /// How often the samples have been thinned.
    thinned: u32,
    /// When recent journeys ended, and how long they took.
    journeys: VecDeque<(f64, f64)>,
    last_spots: HashMap<AgentId, Spot>,
}

impl Monitor {
    /// Roughly what a clone comes to take, once the original has gone on.
    pub fn bytes(&self) -> usize {
        let Readings { samples, density, trails, .. } = &self.readings;
        let cells: usize = density.values().map(|it| size_of_val(&it.cells[..])).sum();
        let stretches: usize = trails.iter().map(|it| size_of_val(&**it)).sum();
        2 * size_of_val(&samples[..])
            + cells
            + stretches
            + 16 * self.journeys.len()
            + 64 * self.last_spots.len()
    }

    /// To be called after every step.
    pub fn read(&mut self, simulation: &Simulation) {
        let (time, steps) = (simulation.time(), simulation.world().steps());
        self.journeys
            .extend(simulation.ended().iter().map(|journey| (time, time - journey.spawned)));
        let services = &mut self.readings.services;
        services.retain(|(ended, ..)| time - ended < 2.0);
        services.extend(
            simulation
                .events()
                .iter()
                .filter(|it| matches!(&*it.event, "served" | "service_failed"))
                .filter_map(|entry| {
                    let Place::Object(id) =
                        simulation.world().plan().place(entry.object.as_deref()?)?
                    else {
                        return None;
                    };
                    Some((time, id, entry.event == "served"))
                }),
        );
        if steps.is_multiple_of(TRAIL_STEPS) {
            self.follow(simulation);
        }
        if steps.is_multiple_of(STEPS_PER_SECOND) {
            self.spread(simulation);
            self.journeys.retain(|(ended, _)| time - ended <= RECENT);
        }
        if steps.is_multiple_of(STEPS_PER_SECOND << self.thinned) {
            self.sample(simulation);
        }
    }

    fn sample(&mut self, simulation: &Simulation) {
        let (world, samples) = (simulation.world(), Arc::make_mut(&mut self.readings.samples));
        let queues = || world.plan().objects().map(|(id, _)| world.queue_length(id) as u32);
        let seconds: f64 = self.journeys.iter().map(|(_, seconds)| seconds).sum();
        samples.push(Sample {
            time: simulation.time(),
            people: simulation.active() as u32,
            queueing: queues().sum(),
            longest_queue: queues().max().unwrap_or(0),
            journey: (!self.journeys.is_empty()).then(|| seconds / self.journeys.len() as f64),
        });
        if samples.len() >= MOST_SAMPLES {
            *samples = samples.iter().skip(1).step_by(2).copied().collect();
            self.thinned += 1;
        }
    }

    fn spread(&mut self, simulation: &Simulation) {
        let (plan, levels) = (simulation.world().plan(), Arc::make_mut(&mut self.readings.density));
        levels.retain(|level, field| plan.floor(*level).is_some_and(|floor| field.fits(floor)));
        for (level, floor) in plan.floors() {
            levels.entry(level).or_insert_with(|| Field::new(floor, 0.0)).fade(1.0 / FADING);
        }
        for (_, person) in simulation.people().filter(|(_, person)| !person.carried) {
            levels
                .entry(person.spot.level)
                .and_modify(|it| it.spread(person.spot.at, 1.0 / FADING));
        }
    }

    fn follow(&mut self, simulation: &Simulation) {
        let every = simulation.active().div_ceil(MOST_TRAILS).next_power_of_two();
        let spots: Vec<_> = simulation
            .people()
            .filter(|(id, _)| id.0.is_multiple_of(every))
            .map(|(id, person)| (id, person.spot))
            .collect();
        let stretch = |(id, now): &(AgentId, Spot)| {
            self.last_spots
                .get(id)
                .filter(|last| last.level == now.level && last.at != now.at)
                .map(|last| (*last, now.at))
        };
        let trails = &mut self.readings.trails;
        trails.push_back(spots.iter().filter_map(stretch).collect());
        trails.drain(..trails.len().saturating_sub(TRAIL_STRETCHES));
        self.last_spots = spots.into_iter().collect();
    }
}
