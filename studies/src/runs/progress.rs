//! How far a study has got, shared between it and whoever watches it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use throng_runtime::Problem;
use throng_sim::Change;

/// A handle by which another thread watches a study, and ends it.
#[derive(Debug, Clone, Default)]
pub struct Progress(Arc<Mutex<Shared>>);

/// A study at one moment.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Status {
    /// What it is doing, in a few words.
    pub phase: String,
    /// How many runs have their result.
    pub done: usize,
    /// How many of those had it from before.
    pub reused: usize,
    /// How many runs there will be.
    pub total: usize,
    /// The share that is done, with the runs that are under way.
    pub share: f64,
    /// What is doubtful about its cases.
    pub warnings: Vec<Problem>,
    /// Each layout that was the best so far in a search.
    pub bests: Vec<Arc<Best>>,
}

/// A layout that was better than all before it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Best {
    /// How many runs had been made.
    pub runs: usize,
    /// Its objective, where that of the start is 1.
    pub objective: f64,
    /// The figures in that, in words.
    pub figures: String,
    /// What makes it of the start.
    pub changes: Vec<Change>,
}

#[derive(Debug, Default)]
pub(crate) struct Shared {
    pub status: Status,
    /// How far each worker is with its run.
    pub under_way: Vec<f64>,
    pub is_cancelled: bool,
    pub is_enough: bool,
}

impl Progress {
    /// How things stand.
    pub fn status(&self) -> Status {
        let shared = self.lock();
        let done = shared.status.done as f64 + shared.under_way.iter().sum::<f64>();
        Status {
            share: (done / shared.status.total.max(1) as f64).min(1.0),
            ..shared.status.clone()
        }
    }

    /// Ends the study with an error. The runs that are done stay in its folder.
    pub fn cancel(&self) {
        self.lock().is_cancelled = true;
    }

    /// Has a search look no further, and confirm the best that it has found.
    pub fn settle(&self) {
        self.lock().is_enough = true;
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says what comes next, and how many runs are still to come in all.
    pub(crate) fn announce(&self, phase: &str, to_come: usize) {
        let status = &mut self.lock().status;
        (status.phase, status.total) = (phase.to_owned(), status.done + to_come);
    }
}
