//! Behaviour tests: given a variant, parameters and seeds, expect something of a run.

mod contest;
mod expectation;
mod figures;
mod judge;

use std::path::Path;

use contest::Contest;
use expectation::Expectation;
pub use figures::FIGURES;
use figures::Figures;
use indexmap::IndexMap;
use judge::{Judge, Sight};
use serde::Deserialize;
use throng_runtime::{Position, Problem, syntax::Document};

use crate::{AgentId, Change, NodeRef, Options, Project, Simulation};

/// How long a test runs if neither it nor the project says, and at most.
const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;

/// One file in a project's `tests/`.
#[derive(Debug, Clone)]
pub struct Test {
    written: Written,
    document: Document,
    file: String,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Written {
    #[serde(rename = "format")]
    _format: u32,
    name: String,
    #[serde(rename = "help")]
    _help: String,
    variant: Option<String>,
    set: IndexMap<String, f64>,
    seeds: Option<Vec<u64>>,
    duration: Option<f64>,
    expect: Vec<Expectation>,
}

/// An expectation that one run did not meet.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// What was found and what was expected, with the place in the test's file.
    pub problem: Problem,
    /// The run's seed.
    pub seed: u64,
    /// The run's variant.
    pub variant: Option<String>,
    /// When it shows best.
    pub time: f64,
    /// Whom it shows best in, if anybody.
    pub agent: Option<AgentId>,
    /// The node that it concerns, if any.
    pub node: Option<NodeRef>,
}

impl Test {
    /// The newest version of the file format.
    pub const FORMAT: u32 = 1;

    /// Reads what the file at `path` says.
    pub fn new(document: &Document, path: &Path) -> Result<Self, Problem> {
        let file = path.display().to_string();
        let no_formulas = |_: &str| {
            Err(Problem::error("a formula cannot stand here").with_mend("write a number"))
        };
        let mut written: Written =
            document.decode(&no_formulas).map_err(|problem| problem.in_file(&file))?;
        if written.name.trim().is_empty() {
            written.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        let test = Self { written, document: document.clone(), file };
        let refuse = |field: &str, message: &str, mend: &str| {
            Err(test.blame(&[field], Problem::error(message).with_mend(mend)))
        };
        match &test.written {
            it if it.expect.is_empty() => refuse(
                "expect",
                "the test expects nothing",
                "add an expectation, such as `expect: [Figure(name: \"stuck\", at_most: 0)]`",
            ),
            _ if test.seeds().is_empty() => {
                refuse("seeds", "the test has no seed to run on", "write `seeds: [1]`")
            }
            it if it.duration.is_some_and(|seconds| !(0.1..=DAY).contains(&seconds)) => {
                refuse("duration", "the duration is out of range", "give from 0.1 to 86400 seconds")
            }
            _ => Ok(test),
        }
    }

    /// Its name, or else its file's.
    pub fn name(&self) -> &str {
        &self.written.name
    }

    /// It runs once on each.
    pub fn seeds(&self) -> &[u64] {
        self.written.seeds.as_deref().unwrap_or(&[1])
    }

    /// Those of the run in which it failed.
    pub fn options_of(&self, failure: &Failure) -> Options {
        Options { variant: failure.variant.clone(), ..self.options(failure.seed) }
    }

    fn options(&self, seed: u64) -> Options {
        let changes =
            self.written.set.iter().map(|(name, value)| Change::set(name, *value)).collect();
        Options { seed, variant: self.written.variant.clone(), changes, debug: true }
    }

    /// What keeps it from running on a project, or from ever failing.
    pub fn check(&self, project: &Project) -> Vec<Problem> {
        self.prepare(project, 1).err().unwrap_or_default()
    }

    /// Runs it on one seed. `goes_on` hears the share that is done, and can cut the run short, which
    /// leaves the failures incomplete.
    pub fn run(
        &self,
        project: &Project,
        seed: u64,
        mut goes_on: impl FnMut(f64) -> bool,
    ) -> Result<Vec<Failure>, Vec<Problem>> {
        let (mut simulation, mut judge) = self.prepare(project, seed)?;
        let (expect, variants) = (&self.written.expect, contest::variants(&self.written.expect));
        let has_own_run = expect.iter().any(|it| !matches!(it, Expectation::Lower { .. }));
        let (runs, mut done) = ((variants.len() + usize::from(has_own_run)) as f64, 0.0);
        let mut play = |simulation: &mut Simulation, hear: &mut dyn FnMut(&Simulation)| {
            let end = self.written.duration.or(simulation.duration()).unwrap_or(HOUR);
            while simulation.time() < end - 1e-9
                && !simulation.is_over()
                && goes_on((done + simulation.time() / end) / runs)
            {
                simulation.step();
                hear(simulation);
            }
            done += 1.0;
        };
        let failure = |index: usize, variant, message: String, sight: Sight| Failure {
            problem: self.blame(&["expect", &index.to_string()], Problem::error(message)),
            seed,
            variant,
            time: sight.time,
            agent: sight.agent,
            node: sight.node,
        };

        if has_own_run {
            play(&mut simulation, &mut |simulation| judge.hear(simulation));
        }
        let verdicts = judge.verdicts(&simulation);
        let mut failures: Vec<_> = verdicts
            .map(|(index, message, sight)| {
                failure(index, self.written.variant.clone(), message, sight)
            })
            .collect();
        let named = |variant: &str| Some(variant.to_owned()).filter(|name| !name.is_empty());
        let mut contest = Contest::default();
        for variant in variants {
            let options = Options { variant: named(variant), ..self.options(seed) };
            let (mut simulation, mut figures) =
                (Simulation::new(project.clone(), &options)?, Figures::default());
            play(&mut simulation, &mut |simulation| figures.hear(simulation));
            contest.runs.insert(variant, (simulation, figures));
        }
        for (index, upset) in
            expect.iter().enumerate().filter_map(|(n, it)| Some((n, contest.upset(it)?)))
        {
            failures.push(failure(index, named(upset.variant), upset.message, upset.sight));
        }
        Ok(failures)
    }

    fn prepare(&self, project: &Project, seed: u64) -> Result<(Simulation, Judge), Vec<Problem>> {
        let options = self.options(seed);
        let mut simulation = Simulation::new(project.clone(), &options)
            .map_err(|errors| self.fault_in(project, errors))?;
        let judge = Judge::new(&self.written.expect, &mut simulation);
        let placed = |(index, field, problem): (usize, &str, Problem)| {
            self.blame(&["expect", &index.to_string(), field], problem)
        };
        let judge = judge.map_err(|faults| faults.into_iter().map(placed).collect::<Vec<_>>())?;
        Ok((simulation, judge))
    }

    /// If the project runs without the test's variant and parameters, the errors are the test's.
    fn fault_in(&self, project: &Project, errors: Vec<Problem>) -> Vec<Problem> {
        let runs = |variant: Option<String>| {
            Simulation::new(project.clone(), &Options { variant, ..Options::default() }).is_ok()
        };
        if !runs(None) {
            return errors;
        }
        let field = if runs(self.written.variant.clone()) { "set" } else { "variant" };
        let own = |old: Problem| {
            self.blame(
                &[field],
                Problem::error(old.message()).with_mend(old.mend().unwrap_or("change it")),
            )
        };
        errors.into_iter().map(own).collect()
    }

    fn blame(&self, path: &[&str], problem: Problem) -> Problem {
        let position: Option<Position> = self.document.locate(path);
        problem.at(position).in_file(&self.file)
    }
}
