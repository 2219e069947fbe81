//! Checks of settings that know where in the file they are written.

use std::ops::RangeInclusive;

use throng_runtime::{Position, Problem, syntax::Document};

use super::settings::Weights;

/// Gives problems their place in `project.ron`.
pub(super) struct Blame<'a>(pub &'a Document);

impl Blame<'_> {
    /// `path` is like `arrivals/0/from`.
    pub fn on(&self, path: &str, problem: Problem) -> Problem {
        problem.at(self.locate(path))
    }

    pub fn locate(&self, path: &str) -> Option<Position> {
        self.0.locate(&path.split('/').collect::<Vec<_>>())
    }

    pub fn number(
        &self,
        path: &str,
        value: f64,
        range: RangeInclusive<f64>,
    ) -> Result<(), Problem> {
        if range.contains(&value) {
            return Ok(());
        }
        let problem =
            Problem::error(format!("`{}` is {value}", path.rsplit('/').next().unwrap_or(path)));
        Err(self.on(
            path,
            problem.with_mend(format!("give a number from {} to {}", range.start(), range.end())),
        ))
    }

    /// Looks up the names in a map of weights, which must leave something to draw.
    pub fn weights<T: Copy>(
        &self,
        path: &str,
        weights: &Weights,
        noun: &str,
        known: &[(&str, T)],
    ) -> Result<Vec<(T, f64)>, Problem> {
        let entry = |(name, weight): (&String, &f64)| {
            let path = format!("{path}/{name}");
            self.number(&path, *weight, 0.0..=1e12)?;
            let found = known.iter().find(|(known, _)| known == name).ok_or_else(|| {
                let problem = Problem::error(format!("there is no {noun} named `{name}`"));
                let problem = problem.with_mend(format!("add the {noun}, or take it out here"));
                self.on(&path, problem.with_choices(name, known.iter().map(|(known, _)| known)))
            })?;
            Ok((found.1, *weight))
        };
        let entries: Vec<_> = weights.iter().map(entry).collect::<Result<_, Problem>>()?;
        if !entries.is_empty() && entries.iter().all(|(_, weight)| *weight == 0.0) {
            return Err(
                self.on(path, Problem::error("every weight is 0").with_mend("raise one of them"))
            );
        }
        Ok(entries)
    }
}
