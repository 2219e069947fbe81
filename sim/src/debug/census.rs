//! The whole crowd in its trees: counts for each node, what everybody is doing, and what goes wrong.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use throng_crowd::{STEPS_PER_SECOND, Spot};
use throng_nodes::Crowd;
use throng_runtime::{Catalogue, NodeId, Program, Site};

use super::{NodeRef, main_line};
use crate::{AgentId, Simulation};

/// So many people are named for each trouble, and so many troubles are kept.
const MOST_CASES: usize = 10;
const MOST_TROUBLES: usize = 100;

/// The runs of one node by everybody, since their trees were last edited. A reactive parent runs
/// its earlier children on every tick, and each of those runs counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many people are in it.
    pub now: u32,
    /// How many runs succeeded.
    pub succeeded: u64,
    /// How many failed.
    pub failed: u64,
    /// How many were stopped from outside.
    pub halted: u64,
    /// Whether there has been such an edit, so that it does not cover the whole run.
    pub is_partial: bool,
    /// The steps that people have spent in it, all together.
    pub(crate) steps: u64,
}

/// By tree and node, with all calls of a tree together. A node that nobody can run has none.
pub type Tallies = BTreeMap<String, HashMap<NodeId, Tally>>;

/// What some people are doing.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// The running nodes. Those that lead to the action in `words` come last, from the top down.
    pub path: Vec<NodeRef>,
    /// The sentence of the last of them.
    pub words: String,
}

/// A node's error, or people being stuck in a node.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trouble {
    /// Where.
    pub node: NodeRef,
    /// How that node read then.
    pub sentence: String,
    /// What, such as `there is no way there`.
    pub words: String,
    /// Whether it is that people are stuck.
    pub is_stuck: bool,
    /// How often it has happened.
    pub times: u64,
    /// The first ten people that it happened to.
    pub cases: Vec<Case>,
}

/// The first time that a [`Trouble`] befell somebody.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// Whom.
    pub id: AgentId,
    /// When.
    pub time: f64,
    /// Where.
    pub spot: Spot,
}

/// Gives each activity a number.
#[derive(Default)]
pub(crate) struct Doings {
    pub all: Vec<Activity>,
    /// For the program in hand, by the innermost running sites.
    known: HashMap<Vec<Site>, usize>,
    sites: Vec<Site>,
    last: (Vec<Site>, Option<usize>),
}

impl Tally {
    /// How often it has started.
    pub fn runs(&self) -> u64 {
        self.succeeded + self.failed + self.halted + u64::from(self.now)
    }

    /// The share of successes among the runs that succeeded or failed.
    pub fn success_share(&self) -> Option<f64> {
        let ended = self.succeeded + self.failed;
        (ended > 0).then(|| self.succeeded as f64 / ended as f64)
    }

    /// The mean time of a run. Those under way count with their time so far.
    pub fn mean_seconds(&self) -> Option<f64> {
        (self.runs() > 0).then(|| self.steps as f64 / (STEPS_PER_SECOND * self.runs()) as f64)
    }

    /// Takes in how often it started, succeeded, failed and was halted.
    pub(crate) fn count(&mut self, [started, succeeded, failed, halted]: [u32; 4]) {
        self.now = (self.now + started).saturating_sub(succeeded + failed + halted);
        self.succeeded += u64::from(succeeded);
        self.failed += u64::from(failed);
        self.halted += u64::from(halted);
    }
}

impl Doings {
    /// To be called before the people of another program.
    pub fn change_program(&mut self) {
        self.known.clear();
        self.last.1 = None;
    }

    pub fn of(&mut self, program: &Program<Crowd>, state: &[u64], catalogue: &Catalogue) -> usize {
        self.sites.clear();
        program.innermost(state, |site| self.sites.push(site));
        if let Some(index) = self.last.1.filter(|_| self.last.0 == self.sites) {
            return index;
        }
        let index = self.known.get(&self.sites).copied().unwrap_or_else(|| {
            let mut running = program.running(state);
            let main = main_line(program, &running).len();
            running.rotate_left(main);
            self.all.push(Activity {
                words: running
                    .last()
                    .map_or(format!("About to begin “{}”", program.name()), |site| {
                        program.sentence(*site, catalogue)
                    }),
                path: running.into_iter().map(|site| NodeRef::at(program, site)).collect(),
            });
            self.known.insert(self.sites.clone(), self.all.len() - 1);
            self.all.len() - 1
        });
        std::mem::swap(&mut self.last.0, &mut self.sites);
        self.last.1 = Some(index);
        index
    }
}

impl Simulation {
    /// Empty without [`Options::debug`](crate::Options::debug).
    #[doc(hidden)]
    pub fn tallies(&self) -> Tallies {
        let mut all = Tallies::new();
        for cohort in &self.cohorts {
            for (site, tally) in cohort.program.sites().zip(&cohort.tallies) {
                let (tree, id) = cohort.program.node(site);
                let nodes = match all.get_mut(tree) {
                    Some(nodes) => nodes,
                    None => all.entry(tree.to_owned()).or_default(),
                };
                let sum = nodes.entry(id).or_default();
                *sum = Tally {
                    now: sum.now + tally.now,
                    succeeded: sum.succeeded + tally.succeeded,
                    failed: sum.failed + tally.failed,
                    halted: sum.halted + tally.halted,
                    is_partial: sum.is_partial || tally.is_partial,
                    steps: sum.steps + tally.steps,
                };
            }
        }
        all
    }

    /// In the order in which they first happened. Empty without [`Options::debug`](crate::Options::debug).
    #[doc(hidden)]
    pub fn troubles(&self) -> &[Trouble] {
        &self.probes.troubles
    }

    /// Notes an error of a cohort's node, or with no words that somebody is stuck in it.
    pub(crate) fn note_trouble(
        &mut self,
        cohort: usize,
        site: Site,
        id: AgentId,
        error: Option<&str>,
    ) {
        let (program, words) =
            (&self.cohorts[cohort].program, error.unwrap_or("somebody got stuck"));
        let is_it =
            |it: &Trouble| it.words == words && program.node(site) == (&it.node.tree, it.node.id);
        let index =
            self.probes.troubles.iter().position(is_it).unwrap_or(self.probes.troubles.len());
        let cases = self.probes.troubles.get(index).map_or(&[][..], |it| &it.cases);
        let is_new = cases.len() < MOST_CASES && cases.iter().all(|case| case.id != id);
        let case = is_new.then(|| self.person(id)).flatten().map(|person| Case {
            id,
            time: self.time(),
            spot: person.spot,
        });
        let troubles = Arc::make_mut(&mut self.probes.troubles);
        if index == troubles.len() && index < MOST_TROUBLES {
            troubles.push(Trouble {
                node: NodeRef::at(program, site),
                sentence: program.sentence(site, self.stage.registry.catalogue()),
                words: words.to_owned(),
                is_stuck: error.is_none(),
                times: 0,
                cases: Vec::new(),
            });
        }
        if let Some(trouble) = troubles.get_mut(index) {
            trouble.times += 1;
            trouble.cases.extend(case);
        }
    }
}
