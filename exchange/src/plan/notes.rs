//! The list of what an import has left out or guessed.

use indexmap::IndexMap;
use throng_runtime::{Position, Problem};

use super::Role;

#[derive(Default)]
pub(super) struct Notes {
    /// By its message, the first of each kind and how many there were.
    all: IndexMap<String, (Problem, usize)>,
    pub layers: Vec<(String, Option<Role>)>,
}

impl Notes {
    pub fn left_out(&mut self, what: &str, mend: &str, at: impl Into<Option<Position>>) {
        self.add(Problem::warning(format!("left out: {what}")).with_mend(mend).at(at));
    }

    pub fn guessed(&mut self, what: &str, mend: &str, at: impl Into<Option<Position>>) {
        self.add(Problem::warning(format!("guessed: {what}")).with_mend(mend).at(at));
    }

    pub fn add(&mut self, problem: Problem) {
        self.all.entry(problem.message().to_owned()).or_insert((problem, 0)).1 += 1;
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Problem> {
        self.all.into_iter().map(|(message, (first, count))| match count {
            1 => first,
            _ => Problem::warning(format!("{message} ({count} of them)"))
                .with_mend(first.mend().unwrap_or_default())
                .at(first.position()),
        })
    }
}
