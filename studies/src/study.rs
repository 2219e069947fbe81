//! Cases, each run over the same seeds.

use std::sync::Arc;

use serde::Serialize;
use throng_crowd::Plan;
use throng_runtime::Problem;
use throng_sim::{Change, Project};

use crate::{
    Comparison, Runner,
    figures::{self, Figure, JOURNEY, figures_of},
    runs::{Outcome, Run},
};

const MOST_RUNS: usize = 100_000;
const MOST_CASES: usize = 1000;

/// One layout with one set of values.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// What the report calls it.
    pub name: String,
    /// Its variant, or none for the base layout.
    pub variant: Option<String>,
    /// The parameters that a sweep has given values.
    pub values: indexmap::IndexMap<String, f64>,
    /// What is changed after the variant.
    #[serde(skip)]
    pub changes: Vec<Change>,
}

/// Cases to be held against each other.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Study {
    /// Two or more.
    pub cases: Vec<Case>,
    /// The first seed; 1 unless set.
    pub seed: u64,
    /// How many seeds each case is run with; 10 unless set.
    pub seeds: usize,
    /// When each run ends, if not when the project says.
    pub duration: Option<f64>,
    /// The name of the figure that the verdicts are of; the mean journey unless set.
    pub figure: String,
}

/// Each case's plan, and the figures of them all.
type Prepared = (Vec<Arc<Plan>>, Vec<Figure>);

/// What was measured in one case.
pub(crate) struct Measured {
    pub case: Case,
    pub plan: Arc<Plan>,
    /// By seed.
    pub outcomes: Vec<Arc<Outcome>>,
}

impl Case {
    /// A variant as it is written, or the base layout.
    pub fn new(variant: Option<&str>) -> Self {
        Self {
            name: variant.unwrap_or("Base layout").to_owned(),
            variant: variant.map(str::to_owned),
            values: Default::default(),
            changes: Vec::new(),
        }
    }

    pub(crate) fn run(&self, seed: u64, duration: Option<f64>) -> Run {
        let values = self.values.iter().map(|(name, value)| Change::set(name, *value));
        let changes = self.changes.iter().cloned().chain(values).map(|it| it.to_string());
        Run {
            variant: self.variant.clone(),
            changes: changes.collect(),
            seed,
            duration,
            has_maps: true,
        }
    }
}

impl Study {
    /// A study of these cases.
    pub fn new(cases: Vec<Case>) -> Self {
        Self { cases, seed: 1, seeds: 10, duration: None, figure: JOURNEY.to_owned() }
    }

    /// A study of each case with every combination of the parameters' values.
    pub fn sweep(mut cases: Vec<Case>, parameters: &[(String, Vec<f64>)]) -> Result<Self, Problem> {
        let has_one_layout = cases.len() == 1;
        for (index, (name, values)) in parameters.iter().enumerate() {
            if parameters[..index].iter().any(|(known, _)| known == name) {
                let problem = Problem::error(format!("`{name}` is varied twice"));
                return Err(problem.with_mend("give all its values in one list"));
            }
            if cases
                .iter()
                .flat_map(|case| &case.changes)
                .any(|it| it.setting().is_some_and(|it| it.0 == name))
            {
                return Err(Problem::error(format!("`{name}` is both set and varied"))
                    .with_mend("do only one of the two"));
            }
            if cases.len() * values.len() > MOST_CASES {
                let problem = Problem::error(format!("the sweep has more than {MOST_CASES} cases"));
                return Err(problem.with_mend("vary fewer parameters, or over fewer values"));
            }
            let varied = |case: &Case, value: &f64| {
                let mut case = case.clone();
                case.values.insert(name.clone(), *value);
                case.name = match has_one_layout && index == 0 {
                    true => format!("{name} = {value}"),
                    false => format!("{}, {name} = {value}", case.name),
                };
                case
            };
            cases =
                cases.iter().flat_map(|case| values.iter().map(|it| varied(case, it))).collect();
        }
        Ok(Self::new(cases))
    }

    /// Makes the runs, and compares them.
    pub fn run(&self, project: &Project, runner: &Runner) -> Result<Comparison, Vec<Problem>> {
        let (plans, figures) = self.prepare(project, runner)?;
        let figure = figures::find(&figures, &self.figure).map_err(|problem| vec![problem])?;
        let measured = self.measure(project, plans, runner, "Running")?;
        Ok(Comparison::new(project, self.all_seeds(), measured, &figures, &figure))
    }

    pub(crate) fn all_seeds(&self) -> Vec<u64> {
        (0..self.seeds as u64).map(|index| self.seed.wrapping_add(index)).collect()
    }

    /// Sees that every case can run, before any does.
    pub(crate) fn prepare(
        &self,
        project: &Project,
        runner: &Runner,
    ) -> Result<Prepared, Vec<Problem>> {
        let refuse = |message: &str, mend: &str| Err(vec![Problem::error(message).with_mend(mend)]);
        if self.cases.len() < 2 {
            return refuse(
                "there is nothing to compare",
                "add a variant to the project, as with New variant in the editor, or give two values",
            );
        }
        if self.seeds < 2 {
            return refuse("one seed cannot tell a difference from chance", "ask for two or more");
        }
        if self.cases.len().saturating_mul(self.seeds) > MOST_RUNS {
            return refuse(
                &format!("the study has more than {MOST_RUNS} runs"),
                "ask for fewer seeds",
            );
        }
        let (mut plans, mut figures) = (Vec::<Arc<Plan>>::new(), Vec::<Figure>::new());
        for case in &self.cases {
            let simulation = case.run(self.seed, None).begin(project).map_err(|problems| {
                let about = |it: Problem| it.about(format!("in “{}”", case.name));
                problems.into_iter().map(about).collect::<Vec<_>>()
            })?;
            for warning in
                simulation.dead_ends().into_iter().map(|it| it.about(format!("in “{}”", case.name)))
            {
                let warnings = &mut runner.progress.lock().status.warnings;
                (!warnings.contains(&warning)).then(|| warnings.push(warning));
            }
            let plan = simulation.world().plan();
            let same = plans.iter().find(|known| known.scene() == plan.scene());
            plans.push(same.unwrap_or(plan).clone());
            for figure in figures_of(project, plan.scene()) {
                if !figures.contains(&figure) {
                    let place = figures.iter().rposition(|it| it.group == figure.group);
                    figures.insert(place.map_or(figures.len(), |last| last + 1), figure);
                }
            }
        }
        Ok((plans, figures))
    }

    pub(crate) fn measure(
        &self,
        project: &Project,
        plans: Vec<Arc<Plan>>,
        runner: &Runner,
        phase: &str,
    ) -> Result<Vec<Measured>, Vec<Problem>> {
        let seeds = self.all_seeds();
        let runs =
            self.cases.iter().flat_map(|case| seeds.iter().map(|it| case.run(*it, self.duration)));
        let runs: Vec<_> = runs.collect();
        runner.progress.announce(phase, runs.len());
        let outcomes = runner.perform(project, &runs)?;
        let all = self.cases.iter().cloned().zip(plans).zip(outcomes.chunks(seeds.len()));
        Ok(all.map(|((case, plan), own)| Measured { case, plan, outcomes: own.to_vec() }).collect())
    }
}

/// The values of `1,1.5,2`, of `1..2`, which is five from the one to the other, or of `1..2:11`.
pub fn read_values(text: &str) -> Result<Vec<f64>, Problem> {
    let number = |text: &str| text.trim().parse().ok().filter(|it: &f64| it.is_finite());
    let range = || {
        let (ends, count) = text.split_once(':').unwrap_or((text, "5"));
        let count = count.trim().parse().ok().filter(|count| (2..=MOST_CASES).contains(count))?;
        let (low, high) = ends.split_once("..")?;
        let (low, high) = (number(low)?, number(high)?);
        let value = |index: usize| low + (high - low) * index as f64 / (count - 1) as f64;
        // Six digits make 0.3 of 0.30000000000000004.
        (0..count).map(|index| number(&format!("{:.5e}", value(index)))).collect::<Option<Vec<_>>>()
    };
    range().or_else(|| text.split(',').map(number).collect::<Option<Vec<_>>>()).ok_or_else(|| {
        Problem::error(format!("`{text}` is no list or range of numbers"))
            .with_mend("write `1,1.5,2`, or `1..2` for five values, or `1..2:11` for eleven")
    })
}
