//! What an interface is shown of a session at one moment.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use throng_crowd::{ObjectId, Person, Place, Plan, VehicleId, Visit};
use throng_nodes::{Crowd, place_of};
use throng_runtime::{Catalogue, Event, NodeId, Problem, Program, Registry, Type, Value};

use crate::{AgentId, Project, Readings, Session, Simulation, Summary};

/// Everything that an interface shows. It shares nothing that changes.
#[derive(Clone)]
#[non_exhaustive]
pub struct Snapshot {
    /// The files as they were last read, without any drafts; none if `project.ron` never could be.
    pub project: Option<Arc<Project>>,
    /// What is wrong with the files and drafts.
    pub problems: Arc<[Problem]>,
    /// Whether errors keep the files and drafts from being what runs.
    pub is_behind: bool,
    /// How often what runs has been changed.
    pub updates: u64,
    /// The plan, unless it has never been sound.
    pub plan: Option<Arc<Plan>>,

    /// The project's arrivals, each with its tree.
    pub arrivals: Vec<(String, String)>,
    /// Roughly the mean of each trait, with a yes as 1 and a no as 0.
    pub mean_traits: Arc<[(String, f64)]>,
    /// The totals, if anything runs.
    pub summary: Option<Summary>,
    /// Everybody in the scene.
    pub figures: Vec<Figure>,
    /// Where each vehicle is in its timetable.
    pub visits: Vec<(VehicleId, Visit)>,
    /// How many stand in each object's queue.
    pub queues: Vec<(ObjectId, usize)>,
    /// For charts and overlays, if the run was stepped by [`Session::step`].
    pub readings: Readings,
    /// The folder that a log is being written to.
    pub log: Option<PathBuf>,
    /// Why the last log could not be written.
    pub log_failure: Option<Problem>,
    /// The watched person, while they are in the scene.
    pub insight: Option<Insight>,
    registry: Arc<Registry<Crowd>>,
}

/// Somebody to draw.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Figure {
    /// Who.
    pub id: AgentId,
    /// Where and how.
    pub person: Person,
    /// An index into [`Snapshot::arrivals`], or beyond it if their arrival is gone.
    pub arrival: usize,
}

/// What goes on in one person.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Insight {
    /// Who.
    pub id: AgentId,
    /// The tree that they run.
    pub tree: String,
    /// Their profile.
    pub profile: Arc<str>,
    /// The running nodes with their trees, parents before their children.
    pub path: Vec<(String, NodeId)>,
    /// Where they came from and are bound for, and their traits, in words.
    pub facts: Vec<(String, String)>,
    /// The memory of the running trees, in words.
    pub memory: Vec<(String, String)>,
    ended: HashMap<(String, NodeId), Event>,
}

/// Where a node stands for one person.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeState {
    /// It has started and not ended.
    Running,
    /// Its last run succeeded.
    Succeeded,
    /// Its last run failed.
    Failed,
    /// Its last run was stopped from outside.
    Halted,
}

impl Snapshot {
    pub(crate) fn new(session: &Session) -> Self {
        let (simulation, stage) = (session.simulation(), session.stage());
        let mut figures = Vec::new();
        let (mut visits, mut queues) = (Vec::new(), Vec::new());
        if let Some(simulation) = simulation {
            let world = simulation.world();
            for (arrival, cohort) in simulation.cohorts.iter().enumerate() {
                let rows = cohort.records.iter().zip(&cohort.minds);
                figures.extend(rows.filter_map(|(it, mind)| {
                    Some(Figure { id: it.id, person: world.person(mind.person)?, arrival })
                }));
            }
            visits.extend(world.plan().vehicles().map(|(id, _)| (id, world.visit(id))));
            queues.extend(world.plan().objects().map(|(id, _)| (id, world.queue_length(id))));
        }
        let sources = stage.iter().flat_map(|stage| &stage.sources);
        Self {
            project: session.files.clone(),
            problems: session.problems.clone(),
            is_behind: session.is_behind,
            updates: session.updates,
            plan: stage.map(|stage| stage.plan.clone()),
            mean_traits: stage.map(|stage| stage.mean_traits.clone()).unwrap_or_default(),
            readings: session.monitor.readings.clone(),
            log: session.log.as_ref().map(|log| log.folder().to_owned()),
            log_failure: session.log_failure.clone(),
            queues,
            arrivals: sources.map(|source| (source.name.clone(), source.tree.clone())).collect(),
            summary: simulation.map(Simulation::summary),
            insight: simulation.and_then(Simulation::insight),
            registry: stage.map_or_else(
                || Arc::new(throng_nodes::registry(None)),
                |stage| stage.registry.clone(),
            ),
            figures,
            visits,
        }
    }

    /// The node types and senses that the project's trees can use.
    pub fn catalogue(&self) -> &Catalogue {
        self.registry.catalogue()
    }

    /// The same, with the code behind them.
    pub fn registry(&self) -> &Arc<Registry<Crowd>> {
        &self.registry
    }
}

impl Insight {
    /// A node's state, unless it has not run since the watching began.
    pub fn state(&self, tree: &str, node: NodeId) -> Option<NodeState> {
        if self.path.iter().any(|(name, id)| *id == node && name == tree) {
            return Some(NodeState::Running);
        }
        Some(match self.ended.get(&(tree.to_owned(), node))? {
            Event::Succeeded => NodeState::Succeeded,
            Event::Failed => NodeState::Failed,
            _ => NodeState::Halted,
        })
    }
}

impl Simulation {
    /// The person given to [`Simulation::watch`], while they are in the scene.
    pub fn insight(&self) -> Option<Insight> {
        let watched = self.watched.as_ref()?;
        let (cohort, row) = self.find(watched.id)?;
        let cohort = &self.cohorts[cohort];
        let (program, state, mind) = (&*cohort.program, cohort.state(row), &cohort.minds[row]);
        let words = |name: &str, ty: &Type, value| {
            (name.to_owned(), in_words(value, ty, program, self.world().plan()))
        };
        let places = [("origin", mind.origin), ("destination", mind.destination)];
        let traits = self.stage.profiles.traits.iter().zip(&mind.traits);
        let running = program.running(state);
        let memory = program
            .memory(state)
            .filter(|key| key.caller.is_none_or(|caller| running.contains(&caller)));
        let mut memory: Vec<_> = memory.map(|key| words(key.key, key.ty, key.value)).collect();
        let mut seen = Vec::new();
        memory.retain(|entry| {
            !seen.contains(entry) && {
                seen.push(entry.clone());
                true
            }
        });
        Some(Insight {
            id: watched.id,
            tree: program.name().to_owned(),
            profile: cohort.records[row].profile.clone(),
            path: running
                .iter()
                .map(|site| program.node(*site))
                .map(|(tree, id)| (tree.to_owned(), id))
                .collect(),
            facts: (places
                .into_iter()
                .map(|(name, value)| words(name, &throng_nodes::PLACE, value)))
            .chain(traits.map(|((name, ty), value)| words(name, ty, *value)))
            .collect(),
            memory,
            ended: watched.nodes.clone(),
        })
    }
}

fn in_words(value: Value, ty: &Type, program: &Program<Crowd>, plan: &Plan) -> String {
    match ty {
        Type::Bool => if value.is_true() { "yes" } else { "no" }.to_owned(),
        Type::Number => ((value.number() * 100.0).round() / 100.0).to_string(),
        _ if value == Value::NOTHING => "nothing".to_owned(),
        Type::Text => program.text(value).unwrap_or("a text").to_owned(),
        _ => match place_of(value, plan).map(|place| (place, plan.name(place))) {
            Some((Place::Spot(spot), _)) => format!("({:.1}, {:.1})", spot.at.x, spot.at.y),
            Some((Place::Door(door), Some(name))) => format!("{name}, door {}", door.1 + 1),
            Some((_, Some(name))) => name.to_string(),
            _ => "nothing".to_owned(),
        },
    }
}
