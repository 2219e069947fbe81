//! Looking into a running crowd. Nothing here changes a run, but for a [`Force`].

mod biography;
mod breakpoint;
mod census;
mod deed;
mod insight;
mod tap;
mod why;

use std::sync::Arc;

pub use biography::Biography;
pub(crate) use breakpoint::Wiring;
pub use breakpoint::{Breakpoint, Force, Hit, Trigger};
pub(crate) use census::Doings;
pub use census::{Activity, Case, Tallies, Tally, Trouble};
pub use deed::{Deed, NodeState, clock, read_clock};
pub use insight::Insight;
pub(crate) use tap::{Heard, Tap};
use throng_crowd::{Place, Plan};
use throng_nodes::{Crowd, place_of};
use throng_runtime::{NodeId, Problem, Program, Site, Value};
pub use why::Answer;

/// A node of a tree, wherever that tree is called from.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeRef {
    /// The tree's name.
    pub tree: String,
    /// The node in it.
    pub id: NodeId,
}

/// What a simulation has been asked to keep an eye on, and what it has seen.
#[derive(Clone, Default)]
pub(crate) struct Probes {
    /// Whether nodes are counted and troubles noted.
    pub counts: bool,
    pub troubles: Arc<Vec<Trouble>>,
    pub breakpoints: Arc<[Breakpoint]>,
    /// For each breakpoint, why it can never be hit.
    pub faults: Vec<Option<Problem>>,
    /// Of the last step.
    pub hits: Vec<Hit>,
    pub forces: Vec<Force>,
    pub biography: Option<Arc<Biography>>,
}

impl NodeRef {
    /// The node with this id in the tree of this name.
    pub fn new(tree: &str, id: NodeId) -> Self {
        Self { tree: tree.to_owned(), id }
    }

    pub(crate) fn at(program: &Program<Crowd>, site: Site) -> Self {
        let (tree, id) = program.node(site);
        Self::new(tree, id)
    }

    /// Everywhere that it stands in a program.
    fn sites<'a>(&'a self, program: &'a Program<Crowd>) -> impl Iterator<Item = Site> + 'a {
        program.sites().filter(|site| program.node(*site) == (&self.tree, self.id))
    }
}

/// Of the running sites, in order, those that lead to the first action. The first branch of a
/// `Parallel` is taken to be what somebody does, and the others to be what they do besides.
fn main_line<'a>(program: &Program<Crowd>, running: &'a [Site]) -> &'a [Site] {
    let chained = running.windows(2).take_while(|two| program.parent(two[1]) == Some(two[0]));
    &running[..running.len().min(chained.count() + 1)]
}

fn name_of(place: Value, plan: &Plan) -> String {
    match place_of(place, plan).map(|place| (place, plan.name(place))) {
        Some((Place::Spot(spot), _)) => format!("({:.1}, {:.1})", spot.at.x, spot.at.y),
        Some((Place::Door(door), Some(name))) => format!("door {} of {name}", door.1 + 1),
        Some((_, Some(name))) => name.to_string(),
        _ => "a place that is gone".to_owned(),
    }
}
