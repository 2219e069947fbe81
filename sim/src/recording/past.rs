//! What a run has been through: its commands, and copies of it to start again from.

use std::{
    collections::{BTreeMap, VecDeque},
    sync::Arc,
};

use throng_crowd::STEPS_PER_SECOND;
use throng_runtime::Random;

use crate::{Command, Simulation, monitor::Monitor};

/// The steps from one digest to the next, and at first from one copy to the next.
const SPACING: u64 = 10 * STEPS_PER_SECOND;

/// A run at one moment.
#[derive(Clone)]
pub(crate) struct State {
    pub simulation: Simulation,
    pub monitor: Monitor,
    /// How many of the commands it has been given.
    pub applied: usize,
}

pub(super) struct Past {
    /// Each with its step and its size. The first `forgotten` are gone.
    pub commands: VecDeque<(u64, Command, usize)>,
    pub forgotten: usize,
    /// The sum of their sizes.
    recorded: usize,
    /// By step, each with its size. There is always one, if the past is kept at all.
    copies: BTreeMap<u64, (State, usize)>,
    spacing: u64,
    pub budget: usize,
    /// By step, taken before the commands of that step.
    pub digests: BTreeMap<u64, u64>,
    /// The last step that has been reached.
    pub end: u64,
    /// The first step at which a replay was found to differ.
    pub diverged: Option<u64>,
}

impl State {
    pub fn steps(&self) -> u64 {
        self.simulation.world().steps()
    }

    /// The same for the same run, and all but certainly not for another.
    pub fn digest(&self) -> u64 {
        let totals = self.simulation.summary();
        let counts =
            [totals.spawned, totals.finished].into_iter().chain(totals.events.into_values());
        let mut digest = counts.fold(Random::new(0), Random::branch);
        for (id, person) in self.simulation.people() {
            digest = [id.0, person.spot.at.x.to_bits(), person.spot.at.y.to_bits()]
                .into_iter()
                .fold(digest, Random::branch);
        }
        digest.bits()
    }
}

impl Past {
    pub fn new(first: Option<&State>, budget: usize) -> Self {
        let copies = first.iter().map(|it| (0, ((*it).clone(), it.simulation.bytes()))).collect();
        Self {
            commands: VecDeque::new(),
            forgotten: 0,
            recorded: 0,
            copies,
            spacing: SPACING,
            budget,
            digests: BTreeMap::new(),
            end: 0,
            diverged: None,
        }
    }

    /// The earliest step that can be gone back to.
    pub fn start(&self) -> u64 {
        self.copies.keys().next().copied().unwrap_or(0)
    }

    pub fn bytes(&self) -> usize {
        self.copies.values().map(|(_, bytes)| bytes).sum::<usize>() + self.command_bytes()
    }

    fn command_bytes(&self) -> usize {
        self.recorded + 32 * self.digests.len()
    }

    /// The copies up to a step, the latest first.
    pub fn before(&self, step: u64) -> impl Iterator<Item = &State> {
        self.copies.range(..=step.max(self.start())).rev().map(|(_, (state, _))| state)
    }

    /// Takes a step, and gives the commands that were given after it before.
    pub fn advance(&mut self, state: &mut State) {
        state.simulation.step();
        state.monitor.read(&state.simulation);
        let step = state.steps();
        if step.is_multiple_of(SPACING) || self.digests.contains_key(&step) {
            let digest = state.digest();
            if *self.digests.entry(step).or_insert(digest) != digest {
                self.diverged = Some(self.diverged.map_or(step, |first| first.min(step)));
            }
        }
        self.end = self.end.max(step);
        if step.is_multiple_of(self.spacing) {
            self.keep(state);
        }
        self.catch_up(state);
    }

    /// Gives the commands of the state's step that it has not had.
    pub fn catch_up(&mut self, state: &mut State) {
        let step = state.steps();
        while let Some((_, command, _)) = self
            .commands
            .get(state.applied.saturating_sub(self.forgotten))
            .filter(|(at, ..)| *at <= step)
        {
            if state.simulation.apply(command.clone()).is_err() {
                self.diverged.get_or_insert(step);
            }
            state.applied += 1;
        }
    }

    /// Drops what came after a state.
    pub fn cut(&mut self, state: &State) {
        self.end = state.steps();
        self.recorded -= self
            .commands
            .drain(state.applied - self.forgotten..)
            .map(|(.., bytes)| bytes)
            .sum::<usize>();
        self.copies.split_off(&(self.end + 1));
        self.digests.split_off(&(self.end + 1));
        self.diverged.take_if(|step| *step > self.end);
    }

    /// Notes a command that the last state has just carried out, and the digest from before it.
    pub fn record(&mut self, state: &mut State, command: Command, bytes: usize, digest: u64) {
        self.digests.entry(self.end).or_insert(digest);
        self.commands.push_back((self.end, command, bytes));
        self.recorded += bytes;
        state.applied += 1;
        if self.command_bytes() > self.budget / 2 {
            self.copies.insert(
                self.end,
                (state.clone(), state.simulation.bytes() + state.monitor.bytes()),
            );
            while self.command_bytes() > self.budget / 4 && self.copies.len() > 1 {
                self.copies.pop_first();
                self.forget();
            }
            self.forget();
        }
        self.thin();
    }

    /// Drops what lies before the first copy.
    fn forget(&mut self) {
        let Some((step, (first, _))) = self.copies.first_key_value() else { return };
        self.recorded -= self
            .commands
            .drain(..first.applied - self.forgotten)
            .map(|(.., bytes)| bytes)
            .sum::<usize>();
        (self.forgotten, self.digests) = (first.applied, self.digests.split_off(step));
    }

    fn keep(&mut self, state: &State) {
        let step = state.steps();
        match self.copies.get_mut(&step) {
            // With a biography in each copy, going back does not have to recall it from the start.
            Some((copy, _)) if copy.applied == state.applied => {
                let whole = state.simulation.biography().filter(|it| it.is_whole());
                whole
                    .into_iter()
                    .for_each(|it| copy.simulation.probes.biography = Some(it.clone()));
            }
            Some(_) => {}
            None => {
                let plan = state.simulation.world().plan();
                let is_shared = self
                    .before(step)
                    .next()
                    .is_some_and(|last| Arc::ptr_eq(last.simulation.world().plan(), plan));
                // With its mesh and its routes, a corner of a plan takes about 4 kB.
                let corners: usize =
                    plan.floors().flat_map(|(_, floor)| floor.outlines()).map(Vec::len).sum();
                let bytes = state.simulation.bytes()
                    + state.monitor.bytes()
                    + if is_shared { 0 } else { corners << 12 };
                self.copies.insert(step, (state.clone(), bytes));
                self.thin();
            }
        }
    }

    /// Drops every other copy until all fits.
    fn thin(&mut self) {
        while self.bytes() > self.budget && self.copies.len() > 1 {
            let start = self.start();
            self.spacing *= 2;
            self.copies.retain(|step, _| *step == start || step.is_multiple_of(self.spacing));
        }
    }
}
