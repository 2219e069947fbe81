//! The people of one arrival, who share one compiled tree.

use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use throng_crowd::World;
use throng_nodes::{Agent, Crowd, Mind};
use throng_runtime::{Event, Program, Random, Site, Swap};

use super::{AgentId, Journey, arrivals::Stream};

/// One column for each aspect, with a row for each person.
#[derive(Clone)]
pub(crate) struct Cohort {
    /// The arrival's name. The cohort outlives the arrival for as long as it has people.
    pub name: String,
    pub program: Arc<Program<Crowd>>,
    pub(super) stream: Stream,
    /// The tree's words for everybody, one row after another.
    states: Vec<u64>,
    pub minds: Vec<Mind>,
    pub records: Vec<Record>,
}

#[derive(Debug, Clone)]
pub(crate) struct Record {
    pub id: AgentId,
    pub profile: Arc<str>,
    pub spawn_area: Option<Arc<str>>,
    /// What their traits are drawn from.
    pub random: Random,
    pub was_stuck: bool,
}

impl Cohort {
    pub(super) fn new(name: &str, program: Arc<Program<Crowd>>, stream: Stream) -> Self {
        Self {
            name: name.to_owned(),
            program,
            stream,
            states: Vec::new(),
            minds: Vec::new(),
            records: Vec::new(),
        }
    }

    pub fn add(&mut self, mind: Mind, record: Record) {
        self.states.extend(self.program.new_state(record.random.branch(4).bits()));
        self.minds.push(mind);
        self.records.push(record);
    }

    pub fn state(&self, row: usize) -> &[u64] {
        &self.states[row * self.program.state_len()..][..self.program.state_len()]
    }

    /// Ticks everybody. Gives the rows that want something, and what happened in the watched row.
    pub fn tick(
        &mut self,
        world: &World,
        watched: Option<usize>,
    ) -> (Vec<usize>, Vec<(Site, Event)>) {
        let (program, time, trace) = (&*self.program, world.time(), Mutex::new(Vec::new()));
        let rows =
            self.states.par_chunks_exact_mut(program.state_len()).zip(&mut self.minds).enumerate();
        let wanting = rows.with_min_len(512).filter_map(|(row, (state, mind))| {
            let agent = &mut Agent::new(world, mind);
            match (watched == Some(row)).then(|| trace.lock().ok()).flatten() {
                Some(mut trace) => program.tick_traced(state, time, agent, &mut *trace),
                None => program.tick(state, time, agent),
            };
            mind.wants_something().then_some(row)
        });
        (wanting.collect(), trace.into_inner().unwrap_or_default())
    }

    /// Carries everybody over to another program.
    pub fn swap(&mut self, program: Arc<Program<Crowd>>, world: &World) {
        let swap = Swap::new(&self.program, &program);
        let mut states = vec![0; self.minds.len() * program.state_len()];
        let old = self.states.par_chunks_exact_mut(self.program.state_len());
        (old, states.par_chunks_exact_mut(program.state_len()), &mut self.minds)
            .into_par_iter()
            .with_min_len(512)
            .for_each(|(old, new, mind)| {
                swap.apply(old, new, world.time(), &mut Agent::new(world, mind))
            });
        (self.program, self.states) = (program, states);
    }

    /// Takes a row out, and puts the last row in its place.
    pub fn remove(&mut self, row: usize, world: &World) {
        let (length, last) = (self.program.state_len(), self.minds.len() - 1);
        let state = &mut self.states[row * length..][..length];
        self.program.halt(state, world.time(), &mut Agent::new(world, &mut self.minds[row]));
        self.states.copy_within(last * length.., row * length);
        self.states.truncate(last * length);
        self.minds.swap_remove(row);
        self.records.swap_remove(row);
    }

    /// A row's journey so far.
    pub fn journey(&self, row: usize, world: &World) -> Journey {
        let (mind, record) = (&self.minds[row], &self.records[row]);
        Journey {
            id: record.id,
            tree: self.program.name().to_owned(),
            profile: record.profile.clone(),
            spawned: mind.entered,
            spawn_area: record.spawn_area.clone(),
            ended: None,
            end_area: None,
            distance: world.person(mind.person).map_or(0.0, |person| person.walked),
        }
    }
}
