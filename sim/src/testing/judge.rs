//! Following one run of a test, and saying which expectations it did not meet.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use throng_crowd::STEPS_PER_SECOND;
use throng_runtime::Problem;

use super::{expectation::Expectation, figures::Figures};
use crate::{AgentId, Breakpoint, NodeRef, Simulation, Trigger};

/// Where to look.
#[derive(Clone, Default)]
pub(super) struct Sight {
    pub time: f64,
    pub agent: Option<AgentId>,
    pub node: Option<NodeRef>,
}

pub(super) struct Judge {
    cases: Vec<Case>,
    /// For each breakpoint, its case and its part in that.
    parts: Vec<(usize, Part)>,
    figures: Figures,
}

struct Case {
    expectation: Expectation,
    places: Option<BTreeSet<Arc<str>>>,
    /// Those who have had the event of `after`, and that of `without`.
    had: [HashSet<AgentId>; 2],
    times: u64,
    /// The one that was one too many.
    excess: Option<(f64, AgentId)>,
}

#[derive(Clone, Copy)]
enum Part {
    Counted,
    History(usize),
}

impl Sight {
    /// The last tick.
    pub fn end(simulation: &Simulation) -> Self {
        Self {
            time: simulation.world().steps().saturating_sub(1) as f64 / STEPS_PER_SECOND as f64,
            ..Self::default()
        }
    }
}

impl Judge {
    /// Sets the simulation's breakpoints. A fault comes with the index of its expectation.
    pub fn new(
        expectations: &[Expectation],
        simulation: &mut Simulation,
    ) -> Result<Self, Vec<(usize, &'static str, Problem)>> {
        let (mut cases, mut parts, mut breakpoints, mut faults) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, expectation) in expectations.iter().enumerate() {
            let places =
                expectation.check(simulation).and_then(|()| expectation.places(simulation));
            let places =
                places.map_err(|(field, problem)| faults.push((index, field, problem))).ok();
            // The counted one comes first, so that an event is not earlier than itself.
            let history = expectation.history().into_iter().enumerate();
            let history = history.filter_map(|(which, name)| {
                Some((Breakpoint::new(Trigger::Event(name?.clone())), Part::History(which)))
            });
            for (breakpoint, part) in expectation
                .breakpoint()
                .map(|it| (it, Part::Counted))
                .into_iter()
                .chain(history)
                .filter(|_| places.is_some())
            {
                breakpoints.push(breakpoint);
                parts.push((index, part));
            }
            cases.push(Case {
                expectation: expectation.clone(),
                places: places.flatten(),
                had: Default::default(),
                times: 0,
                excess: None,
            });
        }
        simulation.set_breakpoints(breakpoints.into());
        for (fault, (index, _)) in simulation.breakpoint_faults().iter().zip(&parts) {
            faults.extend(fault.clone().map(|problem| (*index, "where", problem)));
        }
        if faults.is_empty() {
            Ok(Self { cases, parts, figures: Figures::default() })
        } else {
            Err(faults)
        }
    }

    /// To be called after every step.
    pub fn hear(&mut self, simulation: &Simulation) {
        self.figures.hear(simulation);
        for hit in simulation.hits() {
            let (index, part) = self.parts[hit.breakpoint];
            let case = &mut self.cases[index];
            if let Part::History(which) = part {
                case.had[which].insert(hit.id);
                continue;
            }
            let is_there = case
                .places
                .as_ref()
                .is_none_or(|places| hit.object.as_ref().is_some_and(|name| places.contains(name)));
            let is_after = case.expectation.history()[0].is_none() || case.had[0].contains(&hit.id);
            if is_there && is_after && !case.had[1].contains(&hit.id) {
                case.times += 1;
                if case.expectation.bounds()[1].is_some_and(|most| case.times as f64 > most) {
                    case.excess.get_or_insert((hit.time, hit.id));
                }
            }
        }
    }

    /// For each expectation that is not met: its index, what is wrong and where to look.
    pub fn verdicts(
        &self,
        simulation: &Simulation,
    ) -> impl Iterator<Item = (usize, String, Sight)> {
        self.cases.iter().enumerate().filter_map(|(index, case)| {
            let (value, found, sight) = match &case.expectation {
                Expectation::Figure { name, .. } => {
                    let (value, sight) = self.figures.get(name, case.places.as_ref(), simulation);
                    (value, self.figures.in_words(name, case.places.as_ref(), value), sight)
                }
                Expectation::Lower { .. } => return None,
                counted => {
                    let node = counted.breakpoint().and_then(|it| it.node().cloned());
                    let sight = case.excess.map_or(Sight::end(simulation), |(time, id)| Sight {
                        time,
                        agent: Some(id),
                        node: None,
                    });
                    (
                        Some(case.times as f64),
                        counted.in_words(simulation, case.times as f64),
                        Sight { node, ..sight },
                    )
                }
            };
            let [least, most] = case.expectation.bounds();
            let too_few = least
                .filter(|least| value.is_none_or(|value| value < *least))
                .map(|least| ("at least", least));
            let (word, limit) = too_few.or(most
                .filter(|most| value.is_none_or(|value| value > *most))
                .map(|most| ("at most", most)))?;
            Some((index, format!("{found}; expected {word} {limit}"), sight))
        })
    }
}
