//! A run that can be gone back in. It keeps the commands and a copy every so often, and reaches any
//! moment by replaying from the copy before it.

mod file;
mod past;

use std::{sync::Arc, time::Instant};

use past::{Past, State};
use throng_crowd::STEPS_PER_SECOND;
use throng_runtime::Problem;

use crate::{AgentId, Breakpoint, Command, Options, Project, Readings, Sample, Simulation, clock};

/// A future shorter than so many steps is not worth comparing with.
const WORTH_COMPARING: u64 = 5 * STEPS_PER_SECOND;

/// A simulation with its past, and with its future once it has been rewound.
pub struct Recording {
    /// What it started from.
    project: Project,
    options: Options,
    past: Past,
    now: State,
    /// The state at the end, while an earlier one is shown.
    last: Option<State>,
    /// A state on its way to a step, and the step that it set out from.
    seeking: Option<(State, [u64; 2])>,
    /// A state that is catching up with the present for the sake of the watched person's biography,
    /// and the step that it set out from.
    recall: Option<(State, u64)>,
    watched: Option<AgentId>,
    breakpoints: Arc<[Breakpoint]>,
    earlier: Option<Earlier>,
}

/// How far a [`Recording`] reaches, and what it is busy with.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Timeline {
    /// The earliest time that can be gone back to.
    pub start: f64,
    /// The latest time that has been reached.
    pub end: f64,
    /// The times of the commands, but for a participant's steps.
    pub edits: Vec<f64>,
    /// As far as they are known, which may be beyond the moment shown.
    pub samples: Arc<Vec<Sample>>,
    /// The time that it is on its way to, and the share of the way that is done.
    pub seeking: Option<(f64, f64)>,
    /// The share of the watched person's past that has been recalled, while some has not.
    pub recalling: Option<f64>,
    /// What came before the run was last changed in its past, or started again.
    pub earlier: Option<Earlier>,
    /// If a replay has come out differently from the recording, that.
    pub divergence: Option<Problem>,
    /// Roughly the memory that the past takes.
    pub bytes: usize,
}

/// An outcome that a change in the past has replaced.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Earlier {
    /// The time at which the two part.
    pub parting: f64,
    /// From the start until its end.
    pub samples: Arc<Vec<Sample>>,
}

impl Recording {
    /// The bytes that the past may take, unless [`Recording::set_budget`] says otherwise.
    pub const BUDGET: usize = 256 << 20;

    /// Starts a run. Without [`Options::debug`] it keeps no past.
    pub fn new(project: Project, options: &Options) -> Result<Self, Vec<Problem>> {
        let now = State {
            simulation: Simulation::new(project.clone(), options)?,
            monitor: Default::default(),
            applied: 0,
        };
        let past = Past::new(options.debug.then_some(&now), Self::BUDGET);
        let options = options.clone();
        Ok(Self {
            project,
            options,
            past,
            now,
            last: None,
            seeking: None,
            recall: None,
            watched: None,
            breakpoints: Arc::default(),
            earlier: None,
        })
    }

    /// Sets the bytes that the past may take. Beyond them it keeps fewer copies, so that moments
    /// take longer to reach. If the commands alone take half, the oldest past is forgotten.
    pub fn set_budget(&mut self, bytes: usize) {
        self.past.budget = bytes;
    }

    /// The moment that is shown.
    pub fn simulation(&self) -> &Simulation {
        &self.now.simulation
    }

    /// Those that it started with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// For charts and overlays.
    pub fn readings(&self) -> &Readings {
        &self.now.monitor.readings
    }

    /// Takes a step. Where the run has been before, it is given the commands that it was then.
    pub fn step(&mut self) {
        if !self.options.debug {
            return self.now.simulation.step();
        }
        self.arrive();
        self.past.advance(&mut self.now);
        self.last.take_if(|last| last.steps() <= self.now.steps());
    }

    /// Carries out a command, as [`Simulation::apply`] does. What came after this moment is dropped,
    /// and kept for comparison as [`Timeline::earlier`].
    pub fn apply(&mut self, command: Command) -> Result<(), Vec<Problem>> {
        if !self.options.debug {
            return self.now.simulation.apply(command);
        }
        self.arrive();
        let (before, digest) = (self.simulation().project().clone(), self.now.digest());
        self.now.simulation.apply(command.clone())?;
        self.earlier = self.outcome(self.now.steps()).or(self.earlier.take());
        self.last = None;
        self.past.cut(&self.now);
        let bytes = size_of::<Command>() * 2
            + if is_edit(&command) { self.simulation().project().bytes_beyond(&before) } else { 0 };
        self.past.record(&mut self.now, command, bytes, digest);
        if self.recall.as_ref().is_some_and(|(state, _)| state.applied < self.past.forgotten) {
            self.begin_recall();
        }
        Ok(())
    }

    /// Sets out for a time, which may lie beyond the end. [`Recording::work`] gets there.
    pub fn seek(&mut self, time: f64) {
        if !self.options.debug {
            return;
        }
        let goal = ((time * STEPS_PER_SECOND as f64).round() as u64).max(self.past.start());
        let near =
            [Some(&self.now), self.last.as_ref(), self.seeking.as_ref().map(|(state, _)| state)];
        let starts = self.past.before(goal).take(1).chain(near.into_iter().flatten());
        let Some(mut state) =
            starts.filter(|it| it.steps() <= goal).max_by_key(|it| it.steps()).cloned()
        else {
            return;
        };
        state.simulation.set_breakpoints(Arc::default());
        state.simulation.watch(self.watched);
        self.past.catch_up(&mut state);
        let from = state.steps();
        self.seeking = Some((state, [from, goal]));
    }

    /// Sets out for the moment at which what happened at `time` can be seen, which is a step later.
    pub fn visit(&mut self, time: f64) {
        self.seek(time + 1.0 / STEPS_PER_SECOND as f64);
    }

    /// Keeps somebody's [`Biography`](crate::Biography), whether they have left, are there or have
    /// yet to come. [`Recording::work`] recalls what they have done so far.
    pub fn watch(&mut self, id: Option<AgentId>) {
        self.watched = id;
        self.now.simulation.watch(id);
        self.seeking.iter_mut().for_each(|(state, _)| state.simulation.watch(id));
        self.begin_recall();
    }

    /// See [`Simulation::set_breakpoints`]. They are not hit on the way to a moment.
    pub fn set_breakpoints(&mut self, breakpoints: Arc<[Breakpoint]>) {
        self.now.simulation.set_breakpoints(breakpoints.clone());
        self.breakpoints = breakpoints;
    }

    /// Whether [`Recording::work`] has anything to do.
    pub fn is_busy(&self) -> bool {
        self.seeking.is_some() || self.recall.is_some()
    }

    /// Goes on seeking and recalling, until it is done or the deadline has passed.
    pub fn work(&mut self, deadline: Option<Instant>) {
        while self.is_busy() && deadline.is_none_or(|deadline| Instant::now() < deadline) {
            if self.seeking.is_some() { self.go_on_seeking() } else { self.go_on_recalling() }
        }
    }

    /// How far it reaches, and what it is busy with.
    pub fn timeline(&self) -> Timeline {
        let share = |state: &State, from: u64, goal: u64| {
            (state.steps() - from) as f64 / goal.saturating_sub(from).max(1) as f64
        };
        let mut edits: Vec<_> = self
            .past
            .commands
            .iter()
            .filter(|(_, command, _)| is_edit(command))
            .map(|(step, ..)| seconds(*step))
            .collect();
        edits.dedup();
        let divergence = self.past.diverged.map(|step| {
            Problem::error(format!("the replay is not faithful: by {} it differs from what was recorded", clock(seconds(step))))
                .with_mend("trust only what comes before that, or replay it with the version of Throng that recorded it")
        });
        Timeline {
            start: seconds(self.past.start()),
            end: seconds(self.past.end.max(self.now.steps())),
            edits,
            samples: self.last.as_ref().unwrap_or(&self.now).monitor.readings.samples.clone(),
            seeking: self
                .seeking
                .as_ref()
                .map(|(state, [from, goal])| (seconds(*goal), share(state, *from, *goal))),
            recalling: self
                .recall
                .as_ref()
                .map(|(state, from)| share(state, *from, self.now.steps())),
            earlier: self.earlier.clone(),
            divergence,
            bytes: self.past.bytes(),
        }
    }

    pub(crate) fn is_seeking(&self) -> bool {
        self.seeking.is_some()
    }

    /// Keeps the outcome of the run that it replaces.
    pub(crate) fn compare_with(&mut self, old: &Self) {
        self.earlier = old.outcome(0).or(old.earlier.clone());
    }

    /// The outcome so far, if enough of it lies after a step.
    fn outcome(&self, parting: u64) -> Option<Earlier> {
        let last = self.last.as_ref().unwrap_or(&self.now);
        (last.steps() >= parting + WORTH_COMPARING).then(|| Earlier {
            parting: seconds(parting),
            samples: last.monitor.readings.samples.clone(),
        })
    }

    fn arrive(&mut self) {
        while self.seeking.is_some() {
            self.go_on_seeking();
        }
    }

    fn go_on_seeking(&mut self) {
        let Some((state, _)) = self.seeking.take_if(|(state, [_, goal])| state.steps() >= *goal)
        else {
            return self.seeking.iter_mut().for_each(|(state, _)| self.past.advance(state));
        };
        let left = std::mem::replace(&mut self.now, state);
        self.last = self.last.take().or(Some(left)).filter(|last| last.steps() > self.now.steps());
        self.now.simulation.set_breakpoints(self.breakpoints.clone());
        self.begin_recall();
    }

    /// From the latest copy that knows all of the watched person's past, or else the first.
    fn begin_recall(&mut self) {
        let partial =
            self.simulation().biography().filter(|it| !it.is_whole() && self.options.debug);
        let start = partial.map(|it| it.id()).and_then(|id| {
            let knows = |state: &&State| {
                let biography = state.simulation.biography().filter(|it| it.id() == id);
                biography.map_or_else(|| state.simulation.is_yet_to_tick(id), |it| it.is_whole())
            };
            let copies = || self.past.before(self.now.steps());
            copies().find(knows).or_else(|| copies().last()).cloned()
        });
        self.recall = start.map(|mut state| {
            state.simulation.set_breakpoints(Arc::default());
            state.simulation.watch(self.watched);
            self.past.catch_up(&mut state);
            let from = state.steps();
            (state, from)
        });
    }

    fn go_on_recalling(&mut self) {
        let is_done = |(state, _): &mut (State, u64)| {
            state.steps() >= self.now.steps()
                || state.simulation.biography().is_none_or(|it| it.left().is_some())
        };
        match self.recall.take_if(is_done) {
            Some((mut state, _)) => {
                self.past.catch_up(&mut state);
                self.now.simulation.probes.biography = state.simulation.probes.biography;
            }
            None => self.recall.iter_mut().for_each(|(state, _)| self.past.advance(state)),
        }
    }
}

fn is_edit(command: &Command) -> bool {
    !matches!(command, Command::Participant(_))
}

fn seconds(steps: u64) -> f64 {
    steps as f64 / STEPS_PER_SECOND as f64
}
