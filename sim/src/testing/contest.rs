//! Expecting a figure to be lower in some variants than in others.

use std::collections::BTreeMap;

use throng_runtime::{Problem, rounded};

use super::{
    expectation::{Expectation, Fault},
    figures::Figures,
    judge::Sight,
};
use crate::Simulation;

/// The runs of one seed, by variant. The base layout has the empty name.
#[derive(Default)]
pub(super) struct Contest<'a> {
    pub runs: BTreeMap<&'a str, (Simulation, Figures)>,
}

/// A run in which the figure was not low enough.
pub(super) struct Upset<'a> {
    pub variant: &'a str,
    pub message: String,
    pub sight: Sight,
}

/// Each variant that the expectations compare, once.
pub(super) fn variants(expectations: &[Expectation]) -> Vec<&str> {
    let mut names = Vec::new();
    for expectation in expectations {
        if let Expectation::Lower { lower, than, .. } = expectation {
            names.extend(lower.iter().chain(than).map(String::as_str));
        }
    }
    names.sort_unstable();
    names.dedup();
    names
}

pub(super) fn check(
    [lower, than]: [&Vec<String>; 2],
    by: f64,
    simulation: &Simulation,
) -> Result<(), Fault> {
    let known = &simulation.stage.variants;
    for (field, names) in [("in", lower), ("than", than)] {
        if names.is_empty() {
            let problem = Problem::error(format!("`{field}` names no variant"));
            return Err((
                field,
                problem.with_mend("name one or more, with \"\" for the base layout"),
            ));
        }
        if let Some(name) = names.iter().find(|name| !name.is_empty() && !known.contains(name)) {
            let problem = Problem::error(format!("the project has no variant `{name}`"));
            return Err((
                field,
                problem.with_mend("add it to `variants`").with_choices(name, known),
            ));
        }
    }
    if let Some(name) = lower.iter().find(|name| than.contains(name)) {
        let problem = Problem::error(format!("{} cannot be lower than itself", called(name)));
        return Err(("than", problem.with_mend("take it out of `in` or `than`")));
    }
    if !(0.0..1.0).contains(&by) {
        let problem = Problem::error(format!("`by` is {by}"));
        return Err((
            "by",
            problem.with_mend("give a share below 1, such as 0.1 for a tenth lower"),
        ));
    }
    Ok(())
}

impl Contest<'_> {
    /// The first pair of runs that goes against an expectation.
    pub fn upset<'e>(&self, expectation: &'e Expectation) -> Option<Upset<'e>> {
        let Expectation::Lower { name, lower, than, by } = expectation else { return None };
        let pairs = lower.iter().flat_map(|low| than.iter().map(move |high| (low, high)));
        pairs.into_iter().find_map(|(low, high)| {
            let [(first, figures), (second, others)] =
                [self.runs.get(&**low)?, self.runs.get(&**high)?];
            let ((own, sight), (other, _)) =
                (figures.get(name, None, first), others.get(name, None, second));
            let holds = own
                .zip(other)
                .is_some_and(|(own, other)| own < other * (1.0 - by * other.signum()));
            let margin =
                if *by > 0.0 { format!("{}% ", rounded(100.0 * by)) } else { String::new() };
            let message = format!(
                "in {}, {}, and in {}, {}; expected the first to be {margin}lower",
                called(low),
                figures.in_words(name, None, own),
                called(high),
                others.in_words(name, None, other),
            );
            (!holds).then_some(Upset { variant: low, message, sight })
        })
    }
}

fn called(variant: &str) -> String {
    if variant.is_empty() { "the base layout".to_owned() } else { format!("`{variant}`") }
}
