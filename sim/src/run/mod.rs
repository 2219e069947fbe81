//! A running simulation, and the phases of its step.

mod areas;
mod arrivals;
mod capacity;
mod cohort;
mod command;
mod log;
mod look;
mod walkability;

use std::{
    collections::{BTreeMap, VecDeque},
    sync::Arc,
};

pub use areas::AreaCount;
use cohort::{Cohort, Record};
pub use command::Command;
pub(crate) use log::EVENTS;
pub use log::{AgentId, Crossings, Entry, Journey, Measure, Summary};
use rayon::prelude::*;
use throng_crowd::{DoorId, Incident, Place, STEPS_PER_SECOND, World, scene::Zone};
use throng_nodes::{Mind, Request, place_of, value_of};
use throng_runtime::{Problem, Site};

use crate::{Change, Project, debug::Probes, project::Stage};

/// How a run differs from the project as it is written.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// What all randomness follows from; 1 unless set.
    pub seed: u64,
    /// One of the project's variants.
    pub variant: Option<String>,
    /// Changes that are made after the variant's.
    pub changes: Vec<Change>,
    /// Whether nodes are counted and their troubles noted, and a [`Session`](crate::Session) keeps
    /// its readings and its past. The run comes out the same.
    pub debug: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 1, variant: None, changes: Vec::new(), debug: false }
    }
}

/// A project's crowd at one moment. The same project, options and commands give the same bits on
/// any number of threads, and a clone goes on exactly as the original would.
#[derive(Clone)]
pub struct Simulation {
    project: Project,
    variant: Option<String>,
    changes: Vec<Change>,
    pub(crate) stage: Arc<Stage>,
    world: World,
    /// One for each of the stage's sources, in order, then any whose arrival is gone.
    pub(crate) cohorts: Vec<Cohort>,
    /// By the index of the person in the world.
    ids: Vec<AgentId>,
    next_id: u64,
    totals: Summary,
    journey_seconds: f64,
    walkability: walkability::Walkability,
    areas: BTreeMap<String, areas::Tally>,
    /// What the last step brought.
    entries: Vec<Entry>,
    ended: Vec<Journey>,
    setbacks: Vec<Problem>,
    /// The warning that people have been kept out.
    fullness: Option<Problem>,
    pub(crate) probes: Probes,
}

impl Simulation {
    /// The simulation at time 0, with those who are due then in place.
    pub fn new(project: Project, options: &Options) -> Result<Self, Vec<Problem>> {
        let variant = options.variant.as_deref();
        let stage = Arc::new(Stage::new(&project, variant, &options.changes, None)?);
        let mut simulation = Self {
            project: project.clone(),
            variant: options.variant.clone(),
            changes: options.changes.clone(),
            world: World::new(stage.plan.clone()),
            stage: stage.clone(),
            cohorts: Vec::new(),
            ids: Vec::new(),
            next_id: 1,
            totals: Summary { seed: options.seed, ..Summary::default() },
            journey_seconds: 0.0,
            walkability: Default::default(),
            areas: BTreeMap::new(),
            entries: Vec::new(),
            ended: Vec::new(),
            setbacks: Vec::new(),
            fullness: None,
            probes: Probes { counts: options.debug, ..Probes::default() },
        };
        simulation.world.set_seed(options.seed);
        simulation.install(project.clone(), stage.clone())?;
        let errors = project.check_timetable(variant, &options.changes, &stage);
        if !errors.is_empty() {
            return Err(errors);
        }
        simulation.keep_timetable(f64::NEG_INFINITY);
        simulation.bring_in(0.0);
        Ok(simulation)
    }

    /// Lets a tenth of a second pass. Trees tick side by side, their requests are met in order,
    /// everybody moves, and those who are due come in.
    pub fn step(&mut self) {
        let before = self.time();
        self.entries.clear();
        self.ended.clear();
        self.setbacks.clear();
        self.probes.hits.clear();
        // A command since the last step may have left people without a level.
        self.hear_world();
        for (cohort, rows) in self.tick().into_iter().enumerate() {
            self.meet_requests(cohort, rows);
        }
        self.hear_world();
        self.world.step();
        self.keep_timetable(before);
        self.hear_world();
        self.bring_in(1.0 / STEPS_PER_SECOND as f64);
        let due = self.totals.spawned + self.waiting_to_enter();
        self.walkability.follow(&self.world, self.totals.finished, due);
        self.count_areas();
    }

    /// Gives each cohort's rows that want something.
    fn tick(&mut self) -> Vec<Vec<usize>> {
        let mut biography = self.probes.biography.as_mut();
        let work = self.cohorts.iter_mut().map(|cohort| {
            let row = biography.as_ref().and_then(|it| cohort.row_of(it.id()));
            (cohort, row.and_then(|row| Some((row, Arc::make_mut(biography.take()?)))))
        });
        let tick = |(cohort, watched): (&mut Cohort, _)| cohort.tick(&self.world, watched);
        // From outside the pool, handing over a small cohort takes longer than ticking it.
        let ticked: Vec<_> = match rayon::current_thread_index() {
            Some(_) => work.collect::<Vec<_>>().into_par_iter().map(tick).collect(),
            None => work.map(tick).collect(),
        };
        let (wanting, heard): (Vec<_>, Vec<_>) = ticked.into_iter().unzip();
        for (index, batches) in heard.into_iter().enumerate() {
            for batch in batches {
                self.probes.hits.extend(batch.hits);
                for (id, site, error) in &batch.errors {
                    self.note_trouble(index, *site, *id, Some(error));
                }
            }
        }
        wanting
    }

    fn meet_requests(&mut self, cohort: usize, rows: Vec<usize>) {
        let mut leaving = Vec::new();
        for row in rows {
            for request in self.cohorts[cohort].minds[row].act(&mut self.world) {
                let Cohort { records, .. } = &self.cohorts[cohort];
                match request {
                    Request::Leave(by) if leaving.last().is_none_or(|(last, _)| *last != row) => {
                        leaving.push((row, by))
                    }
                    Request::Report(event, place) => {
                        let event = event.words().unwrap_or("report").to_owned();
                        let object = place.and_then(|place| self.world.plan().name(place)).cloned();
                        self.log(records[row].id, event, object);
                    }
                    Request::Measure(figure, value) => self.totals.measure(figure, value),
                    _ => {}
                }
            }
        }
        // From the last row, since each leaves the last one in its place.
        leaving.into_iter().rev().for_each(|(row, by)| self.take_out(cohort, row, by));
    }

    fn take_out(&mut self, cohort: usize, row: usize, by: Option<Place>) {
        let mind = &self.cohorts[cohort].minds[row];
        let (person, area) = (mind.person, by.or_else(|| self.area_of(mind)));
        let end_area = area.and_then(|area| self.world.plan().name(area)).cloned();
        let journey = Journey {
            ended: Some(self.time()),
            end_area,
            ..self.cohorts[cohort].journey(row, &self.world)
        };
        let (time, spot) =
            (self.time(), self.world.person(person).map(|it| it.spot).unwrap_or_default());
        let insight =
            self.biography().filter(|it| it.id() == journey.id).and_then(|_| self.insight());
        if let Some(biography) = self.biography_of(journey.id) {
            biography.leave(time, spot, journey.end_area.as_deref());
            biography.last_insight = insight.map(Arc::new);
        }
        self.totals.finished += 1;
        self.journey_seconds += self.time() - journey.spawned;
        self.walkability.walked += journey.distance;
        let stopwatches = self.cohorts[cohort].minds[row].stopwatches();
        stopwatches.for_each(|(figure, seconds)| self.totals.measure(figure, seconds));
        self.ended.push(journey);
        self.cohorts[cohort].remove(row, &self.world);
        self.world.remove(person);
    }

    /// Their destination if they are at it, or else the smallest zone that they are in.
    fn area_of(&self, mind: &Mind) -> Option<Place> {
        let (plan, here) = (self.world.plan(), self.world.person(mind.person)?.spot);
        let is_within = |place: Place, distance: f64| {
            plan.nearest(place, here.at)
                .is_some_and(|it| it.level == here.level && it.at.distance(here.at) <= distance)
        };
        let destination = place_of(mind.destination, plan)
            .filter(|it| !matches!(it, Place::Spot(_)) && is_within(*it, 0.6));
        destination.or_else(|| {
            let zones = plan
                .zones()
                .filter(|(_, it)| it.kind != Zone::COUNTING)
                .map(|(id, _)| id)
                .filter(|id| is_within(Place::Zone(*id), 0.3));
            zones.min_by(|a, b| plan.area(*a).total_cmp(&plan.area(*b))).map(Place::Zone)
        })
    }

    fn hear_world(&mut self) {
        for happening in self.world.take_happenings() {
            let Some(person) = happening.person else {
                let plan = self.world.plan();
                if let (Incident::DoorsOpened, Some(Place::Vehicle(id))) =
                    (happening.incident, happening.object.and_then(|name| plan.place(&name)))
                {
                    let most = self.most_waiting();
                    let streams = self.cohorts.iter_mut().zip(&self.stage.sources);
                    streams.for_each(|(cohort, source)| {
                        cohort.stream.call(source, &mut self.world, id, most)
                    });
                }
                continue;
            };
            let id = self.ids[person.index()];
            if let Some(&(_, event)) =
                EVENTS.iter().find(|(incident, _)| *incident == happening.incident)
            {
                let time = self.time();
                self.biography_of(id)
                    .into_iter()
                    .for_each(|it| it.note(time, event, happening.object.as_deref()));
                self.log(id, event.to_owned(), happening.object);
            }
            if matches!(happening.incident, Incident::Stuck | Incident::Stranded)
                && let Some((cohort, row)) = self.find(id)
            {
                if happening.incident == Incident::Stranded {
                    self.take_out(cohort, row, None);
                } else {
                    self.note_stuck(cohort, row);
                }
            }
        }
    }

    fn note_stuck(&mut self, index: usize, row: usize) {
        let cohort = &mut self.cohorts[index];
        self.totals.stuck +=
            u64::from(!std::mem::replace(&mut cohort.records[row].was_stuck, true));
        if self.probes.counts {
            let (site, id) =
                (cohort.program.running(cohort.state(row)).pop(), cohort.records[row].id);
            self.note_trouble(index, site.unwrap_or(Site::ROOT), id, None);
        }
    }

    fn log(&mut self, id: AgentId, event: String, object: Option<Arc<str>>) {
        *self.totals.events.entry(event.clone()).or_default() += 1;
        if let ("crossed" | "crossed_back", Some(line)) = (&*event, &object) {
            self.totals.lines.entry(line.to_string()).or_default().count(&event);
        }
        let entry = Entry { time: self.time(), id, event, object };
        self.break_on(&entry);
        self.entries.push(entry);
    }

    /// Makes the changes that have become due since `before`.
    fn keep_timetable(&mut self, before: f64) {
        let (now, stage) = (self.time(), self.stage.clone());
        for (time, changes) in
            stage.timetable.iter().filter(|(time, _)| before < *time && *time <= now)
        {
            let errors = self.apply(Command::Change(changes.clone())).err().into_iter().flatten();
            let about = format!("the timetable's changes at {time} s were left out");
            self.setbacks.extend(errors.map(|problem| problem.about(&about)));
        }
    }

    fn bring_in(&mut self, seconds: f64) {
        let (time, stage) = (self.time(), self.stage.clone());
        let mut alighting: BTreeMap<DoorId, usize> = BTreeMap::new();
        let (mut room, most_waiting) = (self.room(), self.most_waiting());
        let (watched, mut has_come) = (self.biography().map(|it| it.id()), None);
        for (index, (cohort, source)) in self.cohorts.iter_mut().zip(&stage.sources).enumerate() {
            let mut entered = VecDeque::new();
            cohort.stream.advance(source, &mut self.world, seconds, most_waiting);
            let bytes_each = cohort.bytes_each();
            cohort.stream.admit(source, &mut self.world, room / bytes_each, |person, newcomer| {
                entered.push_back((person, newcomer))
            });
            room -= entered.len() * bytes_each;
            cohort
                .stream
                .alighting()
                .for_each(|(door, people)| *alighting.entry(door).or_default() += people);
            while let Some((person, newcomer)) = arrivals::take_first(&mut entered) {
                let id = AgentId(newcomer.id.unwrap_or(self.next_id));
                self.next_id += u64::from(newcomer.id.is_none());
                self.ids.resize(self.ids.len().max(person.index() + 1), id);
                self.ids[person.index()] = id;
                self.totals.spawned += 1;

                let (random, plan) = (newcomer.random, &stage.plan);
                let profile =
                    random.branch(6).weighted(source.profiles.iter().copied()).unwrap_or(0);
                let mut mind =
                    Mind::new(person, time, stage.profiles.draw(profile, random.branch(5)));
                mind.origin = value_of(newcomer.origin, plan);
                mind.destination =
                    newcomer.destination.map(|place| value_of(place, plan)).unwrap_or_default();
                let (profile, spawn_area) =
                    (stage.profiles.all[profile].name.clone(), plan.name(newcomer.origin).cloned());
                has_come =
                    has_come.or((Some(id) == watched).then_some((index, cohort.minds.len())));
                cohort.add(mind, Record { id, profile, spawn_area, random, was_stuck: false });
            }
        }
        // What is noted before the first step would be cleared unread.
        if seconds > 0.0 {
            self.note_if_full(room);
        }
        has_come.into_iter().for_each(|(cohort, row)| self.begin_biography(cohort, row));
        for (id, vehicle) in stage.plan.vehicles() {
            for door in (0..vehicle.doors).map(|door| DoorId(id, door)) {
                self.world
                    .set_alighting(door, alighting.get(&door).map_or(0, |people| *people as u32));
            }
        }
        self.totals.peak_agents =
            self.totals.peak_agents.max(self.totals.spawned - self.totals.finished);
    }

    pub(crate) fn find(&self, id: AgentId) -> Option<(usize, usize)> {
        self.cohorts
            .iter()
            .enumerate()
            .find_map(|(index, cohort)| Some((index, cohort.row_of(id)?)))
    }
}
