//! Breakpoints, which tell when something happens, and forces, which settle a node's result.

use std::sync::Arc;

use throng_crowd::Spot;
use throng_nodes::{Agent, Crowd};
use throng_runtime::{Condition, Event, Moment, Problem, Site};

use super::NodeRef;
use crate::{AgentId, Entry, Simulation};

/// Something to be told of. It changes nothing in the run.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Breakpoint {
    /// What has to happen.
    pub trigger: Trigger,
    /// To whom, unless to anybody.
    pub agent: Option<AgentId>,
    /// An expression that has to hold then, unless it is empty. It reads what the node can, or for
    /// an event what the person's top node can.
    pub condition: String,
}

/// What a [`Breakpoint`] waits for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Trigger {
    /// A node starts or ends.
    Node(NodeRef, Event),
    /// An event of this name is logged.
    Event(String),
}

/// A breakpoint's trigger has happened.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// Its index among the breakpoints.
    pub breakpoint: usize,
    /// To whom.
    pub id: AgentId,
    /// When.
    pub time: f64,
    /// Where.
    pub spot: Spot,
    /// What an event concerns.
    pub object: Option<Arc<str>>,
}

/// A node that ends at once with a given result, without running.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Force {
    /// Which.
    pub node: NodeRef,
    /// For whom, unless for everybody.
    pub agent: Option<AgentId>,
    /// Whether it succeeds.
    pub succeeds: bool,
}

/// The breakpoints and forces as they apply to one cohort's program.
#[derive(Default)]
pub(crate) struct Wiring {
    pub stops: Vec<Stop>,
    /// Those for one person come first.
    pub forces: Vec<(Site, bool, Option<AgentId>)>,
}

pub(crate) struct Stop {
    pub breakpoint: usize,
    /// None for an event.
    pub on: Option<(Site, Event)>,
    agent: Option<AgentId>,
    condition: Option<Condition<Crowd>>,
}

impl Breakpoint {
    /// For anybody, on no condition.
    pub fn new(trigger: Trigger) -> Self {
        Self { trigger, agent: None, condition: String::new() }
    }

    /// Its node, unless it waits for an event.
    pub fn node(&self) -> Option<&NodeRef> {
        if let Trigger::Node(node, _) = &self.trigger { Some(node) } else { None }
    }
}

impl Force {
    /// For everybody.
    pub fn new(node: NodeRef, succeeds: bool) -> Self {
        Self { node, agent: None, succeeds }
    }
}

impl Stop {
    pub fn applies(&self, id: AgentId, moment: &Moment<Crowd>) -> bool {
        self.agent.is_none_or(|agent| agent == id)
            && self.condition.as_ref().is_none_or(|it| it.holds(moment))
    }
}

impl Simulation {
    /// Replaces the breakpoints.
    #[doc(hidden)]
    pub fn set_breakpoints(&mut self, breakpoints: Arc<[Breakpoint]>) {
        self.probes.breakpoints = breakpoints;
        self.probes.hits.clear();
        self.rewire();
    }

    /// For each breakpoint, why it can never be hit, if there is a reason.
    #[doc(hidden)]
    pub fn breakpoint_faults(&self) -> &[Option<Problem>] {
        &self.probes.faults
    }

    /// Those of the last step, in order.
    #[doc(hidden)]
    pub fn hits(&self) -> &[Hit] {
        &self.probes.hits
    }

    /// Those of the last [`Command::Force`](crate::Command::Force).
    #[doc(hidden)]
    pub fn forces(&self) -> &[Force] {
        &self.probes.forces
    }

    /// To be called whenever the programs, the breakpoints or the forces have changed.
    pub(crate) fn rewire(&mut self) {
        let probes = &mut self.probes;
        let unreached = Problem::error("nobody runs this node")
            .with_mend("wire it into a tree that an arrival runs");
        let mut faults = vec![Some(unreached); probes.breakpoints.len()];
        for cohort in &mut self.cohorts {
            let (program, mut wiring) = (&*cohort.program, Wiring::default());
            for (index, (breakpoint, fault)) in
                probes.breakpoints.iter().zip(&mut faults).enumerate()
            {
                let places: Vec<_> = match &breakpoint.trigger {
                    Trigger::Node(node, event) => {
                        node.sites(program).map(|site| Some((site, *event))).collect()
                    }
                    Trigger::Event(_) => vec![None],
                };
                for on in places {
                    let (text, site) =
                        (breakpoint.condition.trim(), on.map_or(Site::ROOT, |(site, _)| site));
                    match (!text.is_empty())
                        .then(|| Condition::compile(text, program, site, &self.stage.registry))
                        .transpose()
                    {
                        Ok(condition) => {
                            wiring.stops.push(Stop {
                                breakpoint: index,
                                on,
                                agent: breakpoint.agent,
                                condition,
                            });
                            *fault = None;
                        }
                        Err(problem) => *fault = fault.take().map(|_| problem),
                    }
                }
            }
            for force in &probes.forces {
                wiring.forces.extend(
                    force.node.sites(program).map(|site| (site, force.succeeds, force.agent)),
                );
            }
            wiring.forces.sort_by_key(|(.., agent)| agent.is_none());
            cohort.wiring = Arc::new(wiring);
        }
        probes.faults = faults;
    }

    /// Tells the breakpoints of an event, while its person is still there.
    pub(crate) fn break_on(&mut self, entry: &Entry) {
        let breakpoints = self.probes.breakpoints.clone();
        let waits = |breakpoint: &Breakpoint| matches!(&breakpoint.trigger, Trigger::Event(name) if *name == entry.event);
        let Some((cohort, row)) =
            breakpoints.iter().any(waits).then(|| self.find(entry.id)).flatten()
        else {
            return;
        };
        let cohort = &self.cohorts[cohort];
        let mut mind = cohort.minds[row].clone();
        let agent = Agent::new(self.world(), &mut mind);
        let moment = Moment::new(&cohort.program, cohort.state(row), entry.time, &agent);
        let stops =
            cohort.wiring.stops.iter().filter(|stop| {
                waits(&breakpoints[stop.breakpoint]) && stop.applies(entry.id, &moment)
            });
        let hit = |stop: &Stop| Hit {
            breakpoint: stop.breakpoint,
            id: entry.id,
            time: entry.time,
            spot: agent.spot(),
            object: entry.object.clone(),
        };
        let hits: Vec<_> = stops.map(hit).collect();
        self.probes.hits.extend(hits);
    }
}
