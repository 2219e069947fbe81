//! What an interface is shown of a session at one moment.

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use throng_crowd::{
    ConnectionId, Field, LevelId, ObjectId, Person, Place, Plan, Spot, VehicleId, Visit,
};
use throng_nodes::Crowd;
use throng_runtime::{Catalogue, Problem, Registry};

use crate::{
    Activity, AgentId, Biography, Force, Hit, Insight, Options, Project, Readings, Recording,
    Session, Simulation, Summary, Tallies, Timeline, Trouble, debug::Doings,
};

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
    /// Whether another version of them runs because the run has been rewound.
    pub is_outdated: bool,
    /// Whether the plan is not as they have it, for that reason or by the timetable.
    pub has_other_plan: bool,
    /// How often what runs has been changed.
    pub updates: u64,
    /// Those that the run started with.
    pub options: Options,
    /// The parameters that those options set, as far as they still have those values.
    pub overrides: Vec<(String, f64)>,
    /// The plan, unless it has never been sound.
    pub plan: Option<Arc<Plan>>,
    /// The project's arrivals, each with its tree.
    pub arrivals: Vec<(String, String)>,
    /// The names of its profiles.
    pub profiles: Vec<Arc<str>>,
    /// Roughly the mean of each trait, with a yes as 1 and a no as 0.
    pub mean_traits: Arc<[(String, f64)]>,
    /// The totals, if anything runs.
    pub summary: Option<Summary>,
    /// Everybody in the scene.
    pub figures: Vec<Figure>,
    /// What they are doing.
    pub activities: Vec<Activity>,
    /// Where each vehicle is in its timetable.
    pub visits: Vec<(VehicleId, Visit)>,
    /// The berths that connections have been given.
    berths: Vec<(VehicleId, ConnectionId)>,
    /// The air's temperature on each level, if the scene has said anything of heat.
    pub temperatures: Arc<BTreeMap<LevelId, Field>>,
    /// For each of the scene's lifts, the height of its car and whether that is open.
    pub cars: Vec<(f64, bool)>,
    /// Where a real person stands in the crowd.
    pub participant: Option<Spot>,
    /// How many stand in each object's queue.
    pub queues: Vec<(ObjectId, usize)>,
    /// For charts and overlays.
    pub readings: Readings,
    /// How far the run reaches.
    pub timeline: Timeline,
    /// The counts of every node.
    pub tallies: Tallies,
    /// The errors of nodes, and where people got stuck.
    pub troubles: Vec<Trouble>,
    /// The nodes whose results are forced.
    pub forces: Vec<Force>,
    /// For each breakpoint, why it can never be hit.
    pub breakpoint_faults: Vec<Option<Problem>>,
    /// The breakpoints that the last step hit.
    pub hits: Vec<Hit>,
    /// How many steps have hit one.
    pub breaks: u64,
    /// The folder that a log is being written to.
    pub log: Option<PathBuf>,
    /// What came of the last log or save, with a number that grows with each.
    pub notice: Option<(u64, Problem)>,
    /// What the watched person has done.
    pub biography: Option<Arc<Biography>>,
    /// That person, while they are in the scene.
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
    /// An index into [`Snapshot::profiles`].
    pub profile: usize,
    /// An index into [`Snapshot::activities`].
    pub activity: usize,
}

impl Snapshot {
    pub(crate) fn new(session: &Session) -> Self {
        let (recording, stage) = (session.recording.as_ref(), session.stage());
        let simulation = recording.map(Recording::simulation);
        let (world, sources) =
            (simulation.map(Simulation::world), stage.iter().flat_map(|stage| &stage.sources));
        let profiles: Vec<_> =
            stage.iter().flat_map(|stage| &stage.profiles.all).map(|it| it.name.clone()).collect();
        let (figures, activities) = simulation.map(|it| figures(it, &profiles)).unwrap_or_default();
        let [is_outdated, has_other_plan] = session.departures();
        Self {
            project: session.files.clone(),
            problems: with_faults(&session.problems, simulation),
            is_behind: session.is_behind,
            updates: session.updates,
            options: recording.map(|it| it.options().clone()).unwrap_or_default(),
            overrides: recording.map(overrides).unwrap_or_default(),
            plan: stage.map(|stage| stage.plan.clone()),
            arrivals: sources.map(|source| (source.name.clone(), source.tree.clone())).collect(),
            mean_traits: stage.map(|stage| stage.mean_traits.clone()).unwrap_or_default(),
            summary: simulation.map(Simulation::summary),
            visits: world
                .iter()
                .flat_map(|world| world.plan().vehicles().map(|(id, _)| (id, world.visit(id))))
                .collect(),
            berths: world
                .iter()
                .flat_map(|world| {
                    world.plan().connections().filter_map(|(id, _)| Some((world.berth(id)?, id)))
                })
                .collect(),
            temperatures: world.map(|world| world.temperatures().clone()).unwrap_or_default(),
            cars: world
                .iter()
                .flat_map(|world| {
                    world.plan().scene().lifts.iter().filter_map(|lift| world.car(&lift.name))
                })
                .collect(),
            participant: world.and_then(|world| world.participant()),
            queues: world
                .iter()
                .flat_map(|world| {
                    world.plan().objects().map(|(id, _)| (id, world.queue_length(id)))
                })
                .collect(),
            readings: recording.map(|it| it.readings().clone()).unwrap_or_default(),
            timeline: recording.map(Recording::timeline).unwrap_or_default(),
            tallies: simulation.map(Simulation::tallies).unwrap_or_default(),
            troubles: simulation.map_or(&[][..], Simulation::troubles).to_vec(),
            forces: simulation.map_or(&[][..], Simulation::forces).to_vec(),
            breakpoint_faults: simulation.map_or(&[][..], Simulation::breakpoint_faults).to_vec(),
            hits: simulation.map_or(&[][..], Simulation::hits).to_vec(),
            breaks: session.breaks,
            log: session.log.as_ref().map(|log| log.folder().to_owned()),
            notice: session.notice.clone(),
            biography: simulation.and_then(Simulation::biography).cloned(),
            insight: simulation.and_then(Simulation::insight),
            registry: stage.map_or_else(
                || {
                    session.files.as_ref().map_or_else(
                        || Arc::new(throng_nodes::registry(None)),
                        |files| files.bare_registry(),
                    )
                },
                |stage| stage.registry.clone(),
            ),
            is_outdated,
            has_other_plan,
            profiles,
            figures,
            activities,
        }
    }

    /// The simulated time that is shown.
    pub fn time(&self) -> f64 {
        self.summary.as_ref().map_or(0.0, |summary| summary.simulated_s)
    }

    /// A vehicle's name, or while it is a connection's berth, that connection's.
    pub fn calling(&self, vehicle: VehicleId) -> Option<&Arc<str>> {
        let connection = self.berths.iter().find(|(berth, _)| *berth == vehicle);
        self.plan
            .as_ref()?
            .name(connection.map_or(Place::Vehicle(vehicle), |(_, id)| Place::Connection(*id)))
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

/// A script's fault is told among the troubles if it is a node's, and otherwise here.
fn with_faults(problems: &Arc<[Problem]>, simulation: Option<&Simulation>) -> Arc<[Problem]> {
    let Some(simulation) = simulation else { return problems.clone() };
    let mut faults = simulation.faults();
    faults.retain(|fault| {
        !simulation.troubles().iter().any(|trouble| trouble.words.contains(fault.message()))
    });
    if faults.is_empty() { problems.clone() } else { [&problems[..], &faults].concat().into() }
}

fn overrides(recording: &Recording) -> Vec<(String, f64)> {
    let holds = |(name, value): &(&str, f64)| {
        recording.simulation().parameters().iter().any(|it| it.name == *name && it.value == *value)
    };
    recording
        .options()
        .changes
        .iter()
        .filter_map(|it| it.setting())
        .filter(holds)
        .map(|(name, value)| (name.to_owned(), value))
        .collect()
}

fn figures(simulation: &Simulation, profiles: &[Arc<str>]) -> (Vec<Figure>, Vec<Activity>) {
    let (mut figures, mut doings) = (Vec::new(), Doings::default());
    for (arrival, cohort) in simulation.cohorts.iter().enumerate() {
        doings.change_program();
        figures.extend(cohort.records.iter().zip(&cohort.minds).enumerate().filter_map(
            |(row, (record, mind))| {
                Some(Figure {
                    id: record.id,
                    person: simulation.world().person(mind.person)?,
                    arrival,
                    profile: profiles.iter().position(|name| *name == record.profile).unwrap_or(0),
                    activity: doings.of(
                        &cohort.program,
                        cohort.state(row),
                        simulation.stage.registry.catalogue(),
                    ),
                })
            },
        ));
    }
    (figures, doings.all)
}
