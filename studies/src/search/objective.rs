//! What a search lowers: a weighted mean of figures, each as a share of the start's.

use std::sync::Arc;

use throng_runtime::Problem;

use super::{Search, Space};
use crate::{
    Figure,
    figures::{self, APPEAL, DUE, INTIMATE, LEFT, MOSTLY_DONE, STAY, WALKABILITY},
    runs::Outcome,
};

/// Fewer neighbours than this trouble nobody, so halving them must not outweigh all else.
const FEW_NEIGHBOURS: f64 = 0.1;
/// What each person more who is stuck adds, and each one in a hundred fewer who comes or is served.
const PENALTY: f64 = 0.05;
/// The number served differs by this much from one layout to the next without anybody's going without.
const SERVED_SLACK: f64 = 0.02;

pub(super) struct Objective {
    pub terms: Vec<(Figure, f64)>,
    /// Whether a layout could look good by putting its service points out of reach.
    guards_service: bool,
}

/// An objective that is 1 for the start.
pub(super) struct Scaled<'a> {
    objective: &'a Objective,
    /// Each term's mean at the start.
    usual: Vec<f64>,
    served: f64,
    due: f64,
    stuck: f64,
}

impl Objective {
    pub fn new(search: &Search, space: &Space, figures: &[Figure]) -> Result<Self, Problem> {
        let guards_service = space.things.iter().any(|it| it.service > 0.0);
        let is_urban =
            !guards_service && (search.tuned.is_empty() || search.widths || search.walkways);
        let usual = if is_urban { &WALKABILITY[..] } else { &[STAY] };
        let usual = usual
            .iter()
            .chain(search.appeal.then_some(&APPEAL))
            .map(|name| (name.to_string(), 1.0));
        let weights =
            if search.weights.is_empty() { usual.collect() } else { search.weights.clone() };
        let sum: f64 = weights.iter().map(|(_, weight)| weight.abs()).sum();
        if !sum.is_normal() {
            return Err(
                Problem::error("no figure has a weight").with_mend("give one a weight such as 1")
            );
        }
        let terms = weights.iter().filter(|(_, weight)| *weight != 0.0);
        let terms = terms.map(|(name, weight)| Ok((figures::find(figures, name)?, weight / sum)));
        Ok(Self { terms: terms.collect::<Result<_, Problem>>()?, guards_service })
    }

    pub fn only_figure(&self) -> Option<Figure> {
        if let [(figure, _)] = &self.terms[..] { Some(figure.clone()) } else { None }
    }

    pub fn against(&self, start: &[Arc<Outcome>]) -> Result<Scaled<'_>, Vec<Problem>> {
        let mean = |name: &str| {
            let values: Vec<_> = start.iter().filter_map(|it| value(it, name)).collect();
            (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
        };
        let usual = self.terms.iter().map(|(figure, _)| {
            // A start without signs has no appeal, and those that it is given have all there is.
            mean(&figure.name).or((figure.name == APPEAL).then_some(1.0)).ok_or_else(|| {
                let problem =
                    Problem::error(format!("a run of the start gives no `{}`", figure.name));
                vec![problem.with_mend("let it run longer, or lower another figure")]
            })
        });
        Ok(Scaled {
            objective: self,
            usual: usual.collect::<Result<_, _>>()?,
            served: mean("served").filter(|_| self.guards_service).unwrap_or(0.0),
            due: mean(DUE).unwrap_or(0.0),
            stuck: mean("stuck").unwrap_or(0.0),
        })
    }
}

/// A run in which too few have left is the worse, the fewer they are.
fn value(outcome: &Outcome, name: &str) -> Option<f64> {
    let lacking = (97.0 - outcome.figures.get(LEFT).unwrap_or(&97.0)).max(0.0) / 100.0;
    let value = *outcome.figures.get(name)?;
    Some(if name == MOSTLY_DONE { value * (1.0 + lacking) } else { value })
}

impl Scaled<'_> {
    pub fn of(&self, outcome: &Outcome) -> f64 {
        let term = |((figure, weight), usual): (&(Figure, f64), &f64)| {
            let scale = match &*figure.name {
                INTIMATE => usual.max(FEW_NEIGHBOURS),
                _ if *usual == 0.0 => 1.0,
                _ => usual.abs(),
            };
            match value(outcome, &figure.name) {
                Some(value) => weight * (value - usual) / scale,
                None if figure.name == APPEAL => 0.0,
                None => weight.abs(),
            }
        };
        let figure = |name: &str| outcome.figures.get(name).copied().unwrap_or(0.0);
        let loss = |name, usual: f64| {
            if usual > 0.0 { 1.0 - SERVED_SLACK - figure(name) / usual } else { 0.0 }
        };
        let unserved = loss("served", self.served).max(loss(DUE, self.due));
        let stuck = (figure("stuck") - self.stuck) / self.stuck.max(1.0);
        let terms: f64 = self.objective.terms.iter().zip(&self.usual).map(term).sum();
        1.0 + terms + PENALTY * (100.0 * unserved.max(0.0) + stuck.max(0.0))
    }

    /// The figures that it is made of.
    pub fn in_words(&self, outcome: &Outcome) -> String {
        let term = |(figure, _): &(Figure, f64)| {
            Some(format!(
                "{} {}",
                figure.in_words(),
                figure.amount(*outcome.figures.get(&figure.name)?)
            ))
        };
        self.objective.terms.iter().filter_map(term).collect::<Vec<_>>().join(", ")
    }
}
