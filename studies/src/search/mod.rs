//! Looking for a better layout, after Mathew and others (2018).

mod finding;
mod layout;
mod objective;
mod places;
mod space;
mod tempering;
mod walkways;
mod words;

use std::sync::Arc;

pub use finding::Finding;
use layout::Layout;
use objective::Objective;
use space::Space;
use tempering::{Judge, Judged};
use throng_crowd::Point;
use throng_runtime::Problem;
use throng_sim::{Change, Project};

use crate::{
    Case, Comparison, Runner, Study,
    figures::{self, JOURNEY, OBJECTIVE},
    runs::{Outcome, Run},
};

/// How many of the best layouts are run again, and with how many more seeds. On the one seed of the
/// search, the very best is mostly the luckiest.
const FINALISTS: usize = 4;
const FINAL_SEEDS: u64 = 3;
/// The seeds of the confirmation begin this far beyond that of the search.
const FRESH: u64 = 1000;
/// Where people never stop coming, a run of so many mean journeys shows how a layout does.
const JOURNEYS: f64 = 4.0;
const MOST_CHAINS: usize = 1000;

/// What may change, what is to be lowered, and how long to look.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Search {
    /// The layout to start from.
    pub start: Case,
    /// The kinds or names of the objects and zones that may move.
    pub movable: Vec<String>,
    /// How many signs to add, which point to the zones of the kind `goal` in turn, and may move.
    pub new_signs: usize,
    /// Whether the appeal that all signs share may change, and their range with it.
    pub appeal: bool,
    /// Whether walkways, which are the floors that are lines, may grow and shrink in width.
    pub widths: bool,
    /// Whether walkways may be removed, and added across a loop of others.
    pub walkways: bool,
    /// The parameters that may change, each within these ends or else those of its slider.
    pub tuned: Vec<(String, Option<(f64, f64)>)>,
    /// Only what is here changes, and it stays here.
    pub region: Option<Region>,
    /// The most walkable area, as a multiple of the start's.
    pub most_area: Option<f64>,
    /// The figures to lower, each with its weight. With none, they follow from what may change.
    pub weights: Vec<(String, f64)>,
    /// How many temperatures; 4 unless set.
    pub temperatures: usize,
    /// How many chains at each; 1 unless set.
    pub chains: usize,
    /// How many moves each chain tries; 40 unless set.
    pub iterations: usize,
    /// Changes that make the runs of the search itself cheaper, such as a smaller crowd.
    pub coarse: Vec<Change>,
    /// When those runs end. Unless it is set, that is after four mean journeys if people never stop
    /// coming, and otherwise when the other runs do.
    pub coarse_duration: Option<f64>,
    /// When a run ends, if not when the project says.
    pub duration: Option<f64>,
    /// What the moves and the search's runs follow from; 1 unless set.
    pub seed: u64,
    /// How many fresh seeds the winner is confirmed on; 10 unless set.
    pub seeds: usize,
}

/// A part of a scene.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Region {
    /// The zone of this name.
    Zone(String),
    /// What lies between two corners, on any level.
    Rect(Point, Point),
}

impl Search {
    /// A search in which nothing may change yet.
    pub fn new(start: Case) -> Self {
        Self {
            start,
            movable: Vec::new(),
            new_signs: 0,
            appeal: false,
            widths: false,
            walkways: false,
            tuned: Vec::new(),
            region: None,
            most_area: None,
            weights: Vec::new(),
            temperatures: 4,
            chains: 1,
            iterations: 40,
            coarse: Vec::new(),
            coarse_duration: None,
            duration: None,
            seed: 1,
            seeds: 10,
        }
    }

    /// How many runs it makes at most.
    pub fn runs(&self) -> usize {
        self.runs_after(0) + 2
    }

    fn runs_after(&self, iterations: usize) -> usize {
        (self.temperatures * self.chains * (self.iterations - iterations))
            + (FINALISTS + 1) * FINAL_SEEDS as usize
            + 2 * self.seeds
    }

    /// Searches, runs the best few again at full size, and holds the winner against the start on
    /// seeds that neither has seen.
    pub fn run(&self, project: &Project, runner: &Runner) -> Result<Finding, Vec<Problem>> {
        let chains = self.temperatures.saturating_mul(self.chains);
        if !(1..=MOST_CHAINS).contains(&chains) || !(1..=100_000).contains(&self.iterations) {
            let mend =
                format!("ask for 1 to {MOST_CHAINS} chains in all, and 1 to 100000 iterations");
            return Err(vec![
                Problem::error("the search is too small or too large").with_mend(mend),
            ]);
        }
        let mut study = Study::new(vec![self.start.clone(); 2]);
        (study.seed, study.seeds, study.duration) =
            (self.seed.wrapping_add(FRESH), self.seeds, self.duration);
        let (plans, figures) = study.prepare(project, runner)?;
        let mut space = Space::new(self, project, plans[0].clone()).map_err(|it| vec![it])?;
        let objective = Objective::new(self, &space, &figures).map_err(|it| vec![it])?;

        runner.progress.announce("Running the start", self.runs());
        let mut coarse = self.start.run(self.seed, self.coarse_duration.or(self.duration));
        coarse.changes.extend(self.coarse.iter().map(Change::to_string));
        let mut first = runner.perform(project, std::slice::from_ref(&coarse))?.remove(0);
        space.learn(&first);
        let enough = first.figures.get(JOURNEY).map(|journey| (JOURNEYS * journey).ceil());
        if enough.is_some_and(|it| it < first.simulated_s)
            && self.coarse_duration.is_none()
            && coarse.begin(project)?.is_endless()
        {
            coarse.duration = enough;
            first = runner.perform(project, std::slice::from_ref(&coarse))?.remove(0);
        }
        // Only the walkways' moves ask where people went.
        coarse.has_maps = self.widths || self.walkways;
        let scaled = objective.against(std::slice::from_ref(&first))?;
        let judge = Judge { search: self, space: &space, runner, coarse, objective: scaled };
        let tried = tempering::explore(&judge, first)?;
        let winner = self.choose(&judge, &objective, &tried)?;
        let changes = space.changes(&winner);

        study.cases[1].name = "Optimised".to_owned();
        study.cases[1].changes.extend(changes.iter().cloned());
        let (plans, mut figures) = study.prepare(project, runner)?;
        let mut measured = study.measure(project, plans, runner, "Confirming on fresh seeds")?;
        let scaled = objective.against(&measured[0].outcomes)?;
        let main = objective.only_figure().unwrap_or_else(|| {
            for outcome in measured.iter_mut().flat_map(|it| &mut it.outcomes) {
                let value = scaled.of(outcome);
                Arc::make_mut(outcome).figures.insert(OBJECTIVE.to_owned(), value);
            }
            figures.insert(0, figures::Figure::new("Objective", OBJECTIVE, "Objective", ""));
            figures[0].clone()
        });
        let comparison = Comparison::new(project, study.all_seeds(), measured, &figures, &main);
        Ok(Finding::new(
            self,
            (changes, space.in_words(&winner)),
            &objective,
            runner.progress.status(),
            comparison,
        ))
    }

    /// The finalist with the lowest mean over more seeds, at full size.
    fn choose(
        &self,
        judge: &Judge,
        objective: &Objective,
        tried: &[Judged],
    ) -> Result<Layout, Vec<Problem>> {
        let mut layouts = vec![&judge.space.start];
        for Judged { layout, .. } in tried {
            if layouts.len() <= FINALISTS && !layouts.contains(&layout) {
                layouts.push(layout);
            }
        }
        let runs = layouts.iter().flat_map(|layout| {
            let changes = judge.space.changes(layout);
            (1..=FINAL_SEEDS).map(move |more| self.run_of(&changes, self.seed.wrapping_add(more)))
        });
        let runs: Vec<_> = runs.collect();
        judge.runner.progress.announce("Running the best again", runs.len() + 2 * self.seeds);
        let outcomes = judge.runner.perform(judge.space.project, &runs)?;
        let outcomes: Vec<_> = outcomes.chunks(FINAL_SEEDS as usize).collect();
        let scaled = objective.against(outcomes[0])?;
        let sum = |own: &[Arc<Outcome>]| own.iter().map(|it| scaled.of(it)).sum::<f64>();
        let best = layouts.into_iter().zip(outcomes).min_by(|a, b| sum(a.1).total_cmp(&sum(b.1)));
        Ok(best.map_or(&judge.space.start, |(layout, _)| layout).clone())
    }

    fn run_of(&self, changes: &[Change], seed: u64) -> Run {
        let mut run = self.start.run(seed, self.duration);
        run.changes.extend(changes.iter().map(Change::to_string));
        Run { has_maps: false, ..run }
    }
}
