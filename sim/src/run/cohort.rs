//! The people of one arrival, who share one compiled tree.

use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use throng_crowd::World;
use throng_nodes::{Agent, Crowd, Mind};
use throng_runtime::{Program, Random, Registry, Swap};

use super::{AgentId, Journey, arrivals::Stream};
use crate::debug::{Biography, Heard, Tally, Tap, Wiring};

/// How many rows one thread ticks at a time.
const BATCH: usize = 512;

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
    /// For each site, if nodes are counted.
    pub tallies: Vec<Tally>,
    pub wiring: Arc<Wiring>,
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
            tallies: Vec::new(),
            wiring: Arc::default(),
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

    /// Roughly what a clone takes.
    pub fn bytes(&self) -> usize {
        let lists: usize = self.minds.iter().map(Mind::bytes).sum();
        let rows = self.minds.len() * (size_of::<Mind>() + size_of::<Record>()) + lists;
        rows + size_of_val(&self.states[..]) + size_of_val(&self.tallies[..]) + self.stream.bytes()
    }

    pub fn row_of(&self, id: AgentId) -> Option<usize> {
        self.records.iter().position(|record| record.id == id)
    }

    /// Ticks everybody. Gives the rows that want something, and what was heard, in order.
    pub fn tick(
        &mut self,
        world: &World,
        watched: Option<(usize, &mut Biography)>,
    ) -> (Vec<usize>, Vec<Heard>) {
        let (program, length) = (&*self.program, self.program.state_len());
        let (watched_row, biography) = watched.unzip();
        let biography = Mutex::new(biography);
        let batches = (
            self.states.par_chunks_mut(BATCH * length),
            self.minds.par_chunks_mut(BATCH),
            self.records.par_chunks(BATCH),
        );
        let results =
            batches.into_par_iter().enumerate().map(|(batch, (states, minds, records))| {
                let (mut tap, mut wanting) =
                    (Tap::new(&self.wiring, self.tallies.len()), Vec::new());
                let rows = states.chunks_exact_mut(length).zip(minds).zip(records);
                for (row, ((state, mind), record)) in (batch * BATCH..).zip(rows) {
                    let biography =
                        (watched_row == Some(row)).then(|| biography.lock().ok()?.take()).flatten();
                    tap.tick(program, state, &mut Agent::new(world, mind), record.id, biography);
                    wanting.extend(mind.wants_something().then_some(row));
                }
                (wanting, tap.heard)
            });
        let (wanting, heard): (Vec<_>, Vec<_>) = results.collect::<Vec<_>>().into_iter().unzip();
        for batch in &heard {
            self.tallies
                .iter_mut()
                .zip(&batch.counts)
                .for_each(|(tally, counts)| tally.count(*counts));
        }
        self.tallies.iter_mut().for_each(|tally| tally.steps += u64::from(tally.now));
        (wanting.concat(), heard)
    }

    /// Carries everybody over to another program, with the counts if there are to be any, and the
    /// biography if it is of one of them.
    pub fn swap(
        &mut self,
        code: (Arc<Program<Crowd>>, Arc<Registry<Crowd>>),
        world: &World,
        counts: bool,
        biography: Option<&mut Arc<Biography>>,
    ) {
        let (program, length) = (code.0.clone(), code.0.state_len());
        let swap = Swap::new(&self.program, &program);
        let mut states = vec![0; self.minds.len() * length];
        let old = self.states.par_chunks_exact_mut(self.program.state_len());
        (old, states.par_chunks_exact_mut(length), &mut self.minds)
            .into_par_iter()
            .with_min_len(BATCH)
            .for_each(|(old, new, mind)| {
                swap.apply(old, new, world.time(), &mut Agent::new(world, mind))
            });
        if counts {
            // One edit changes what gets to the other nodes too.
            let is_same = program.sites().len() == self.tallies.len()
                && program.sites().all(|site| swap.twin(site) == Some((site, false)));
            let fresh = Tally {
                is_partial: self
                    .tallies
                    .first()
                    .is_some_and(|root| root.runs() > 0 || root.is_partial),
                ..Tally::default()
            };
            let mut tallies: Vec<_> =
                program
                    .sites()
                    .map(|site| {
                        if is_same { Tally { now: 0, ..self.tallies[site.index()] } } else { fresh }
                    })
                    .collect();
            states
                .chunks_exact(length)
                .flat_map(|state| program.running(state))
                .for_each(|site| tallies[site.index()].now += 1);
            self.tallies = tallies;
        }
        if let Some((row, biography)) = biography.and_then(|it| Some((self.row_of(it.id())?, it))) {
            Arc::make_mut(biography).take_up(
                code,
                Some(&swap),
                &program.running(&states[row * length..]),
                world.time(),
            );
        }
        (self.program, self.states) = (program, states);
    }

    /// Takes a row out, and puts the last row in its place.
    pub fn remove(&mut self, row: usize, world: &World) {
        let (length, last) = (self.program.state_len(), self.minds.len() - 1);
        let state = &mut self.states[row * length..][..length];
        if !self.tallies.is_empty() {
            self.program
                .running(state)
                .into_iter()
                .for_each(|site| self.tallies[site.index()].count([0, 0, 0, 1]));
        }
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
