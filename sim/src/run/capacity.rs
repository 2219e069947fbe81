//! How many people a simulation holds, so that no project can take all the memory.

use throng_runtime::Problem;

use super::{Cohort, Simulation};

/// How many may be in the scene, and what they may take.
const MOST_PEOPLE: usize = 1_000_000;
const MOST_BYTES: usize = 1_300_000_000;
/// What one of them takes, but for their tree's state.
const PERSON_BYTES: usize = 1000;
/// How many are kept in waiting, of all arrivals together.
const MOST_WAITING: usize = 1_000_000;

impl Cohort {
    pub(super) fn bytes_each(&self) -> usize {
        // An edit of the tree copies all the states.
        (PERSON_BYTES + 2 * self.program.state_len() * size_of::<u64>())
            .max(MOST_BYTES / MOST_PEOPLE)
    }
}

impl Simulation {
    /// The bytes that are left for those who come in.
    pub(super) fn room(&self) -> usize {
        MOST_BYTES
            .saturating_sub(self.cohorts.iter().map(|it| it.minds.len() * it.bytes_each()).sum())
    }

    /// Of each arrival.
    pub(super) fn most_waiting(&self) -> usize {
        (MOST_WAITING / self.stage.sources.len().max(1)).max(100)
    }

    /// Notes the first time that people are kept out for want of memory.
    pub(super) fn note_if_full(&mut self, room: usize) {
        let is_kept_out = |it: &Cohort| it.bytes_each() > room && it.stream.waiting() > 0;
        if self.fullness.is_none() && self.cohorts.iter().any(is_kept_out) {
            let problem = Problem::warning(format!(
                "at {} s, {} people are in the scene, the most that it holds with their trees, so the others wait",
                self.time(),
                self.active()
            ));
            self.fullness = Some(
                problem
                    .with_mend("let fewer come at once, or give them smaller trees")
                    .in_file(self.project.file()),
            );
        }
    }
}
