//! Looking at a simulation.

use throng_crowd::{Person, Place, World};
use throng_runtime::Problem;

use super::{AgentId, Entry, Journey, Simulation, Summary, walkability::walkway_share};
use crate::{Change, Parameter, Project, project::When};

impl Simulation {
    /// Simulated seconds.
    pub fn time(&self) -> f64 {
        self.world.time()
    }

    /// The world.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The files that it runs.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The variant that it runs.
    pub fn variant(&self) -> Option<&str> {
        self.variant.as_deref()
    }

    /// The project's parameters, with the values that they have now.
    pub fn parameters(&self) -> &[Parameter] {
        &self.stage.parameters
    }

    /// How long the project says that a run should last.
    pub fn duration(&self) -> Option<f64> {
        self.stage.duration
    }

    /// When a run ends that is given no duration: the project's, or else an hour if people never
    /// stop coming, and a day if they do.
    #[doc(hidden)]
    pub fn usual_end(&self) -> f64 {
        self.duration().unwrap_or(if self.is_endless() { 3600.0 } else { 86_400.0 })
    }

    /// A warning for each destination that some of its people have no way to.
    #[doc(hidden)]
    pub fn dead_ends(&self) -> Vec<Problem> {
        self.stage.doubts()
    }

    /// Whether people will go on arriving for ever.
    pub fn is_endless(&self) -> bool {
        self.stage.sources.iter().any(|source| match source.when {
            When::Rate { per_minute, end, .. } => per_minute > 0.0 && end.is_none(),
            When::EachCall { people } => {
                let plan = &self.stage.plan;
                let runs_on = |place| match place {
                    Place::Vehicle(id) => plan.vehicle(id).is_some_and(|it| it.last.is_none()),
                    _ => plan
                        .connections()
                        .any(|(id, it)| place == Place::Connection(id) && it.last.is_none()),
                };
                people > 0.0 && source.from.iter().any(|(place, _)| runs_on(*place))
            }
            _ => false,
        })
    }

    /// Whether nobody is left, nobody is due, and the timetable can send nobody.
    pub fn is_over(&self) -> bool {
        let mut streams = self.cohorts.iter().zip(&self.stage.sources);
        self.totals.spawned == self.totals.finished
            && !streams.any(|(cohort, source)| cohort.stream.is_due(source, &self.world))
            && self.stage.timetable.last().is_none_or(|(time, _)| self.time() >= *time)
    }

    /// Everybody in the scene, in no particular order.
    pub fn people(&self) -> impl Iterator<Item = (AgentId, Person)> {
        let rows = self.cohorts.iter().flat_map(|cohort| cohort.records.iter().zip(&cohort.minds));
        rows.filter_map(|(record, mind)| Some((record.id, self.world.person(mind.person)?)))
    }

    /// The events of the last step.
    pub fn events(&self) -> &[Entry] {
        &self.entries
    }

    /// The journeys that ended in the last step.
    pub fn ended(&self) -> &[Journey] {
        &self.ended
    }

    /// The journeys of those in the scene, so far.
    pub fn under_way(&self) -> impl Iterator<Item = Journey> {
        self.cohorts
            .iter()
            .flat_map(|cohort| (0..cohort.minds.len()).map(|row| cohort.journey(row, &self.world)))
    }

    /// Why changes that the timetable had for the last step could not be made. Only a command can
    /// bring that about, since the timetable is checked at the start.
    pub fn setbacks(&self) -> &[Problem] {
        &self.setbacks
    }

    /// What has gone wrong so far without ending the run: scripts' faults, and a full scene.
    #[doc(hidden)]
    pub fn faults(&self) -> Vec<Problem> {
        let mut faults = self.project.script_faults();
        faults.extend(self.fullness.clone());
        faults
    }

    /// The totals so far.
    pub fn summary(&self) -> Summary {
        let finished = self.totals.finished;
        let to_places = |places: i32| {
            move |value: f64| (value * 10_f64.powi(places)).round() / 10_f64.powi(places)
        };
        let lines = self.stage.plan.scene().lines.iter();
        let counted = |name: &str| self.totals.lines.get(name).copied().unwrap_or_default();
        Summary {
            simulated_s: self.time(),
            active: self.active(),
            waiting_to_enter: self.waiting_to_enter(),
            mean_journey_s: (finished > 0)
                .then(|| self.journey_seconds / finished as f64)
                .map(to_places(2)),
            time_to_97_s: self.walkability.mostly_done(),
            mean_distance_m: self.mean_distance().map(to_places(2)),
            walkway_share: to_places(4)(walkway_share(&self.stage.plan)),
            intimate_neighbours: self.walkability.intimate_neighbours().map(to_places(4)),
            lines: lines.map(|line| (line.name.clone(), counted(&line.name))).collect(),
            areas: self.area_counts(),
            ..self.totals.clone()
        }
    }

    /// How many are in the scene, without the cost of a whole summary.
    pub fn active(&self) -> u64 {
        self.totals.spawned - self.totals.finished
    }

    /// How many are due and have found no room yet.
    pub fn waiting_to_enter(&self) -> u64 {
        let streams = self.cohorts.iter().take(self.stage.sources.len());
        streams.map(|cohort| cohort.stream.all_waiting()).sum()
    }

    /// Somebody in the scene.
    pub fn person(&self, id: AgentId) -> Option<Person> {
        let (cohort, row) = self.find(id)?;
        self.world.person(self.cohorts[cohort].minds[row].person)
    }

    /// Whether no change has been made to the settings but these.
    pub(crate) fn is_as_written(&self, changes: &[Change]) -> bool {
        self.changes.iter().map(Change::to_string).eq(changes.iter().map(Change::to_string))
    }

    /// Whether somebody's tree has never ticked: they have only just come, or may yet.
    pub(crate) fn is_yet_to_tick(&self, id: AgentId) -> bool {
        let mut streams = self.cohorts.iter().zip(&self.stage.sources);
        id.0 >= self.next_id
            || streams.any(|(cohort, source)| cohort.stream.expects(source, id.0))
            || self
                .find(id)
                .is_some_and(|(cohort, row)| self.cohorts[cohort].minds[row].entered >= self.time())
    }

    /// Roughly what a clone takes, without the project and the plan, which are shared.
    pub(crate) fn bytes(&self) -> usize {
        let cohorts: usize = self.cohorts.iter().map(super::Cohort::bytes).sum();
        // The names of trees, events and troubles come to little.
        cohorts
            + self.world.bytes()
            + size_of_val(&self.ids[..])
            + self.biography().map_or(0, |it| it.bytes())
            + (16 << 10)
    }
}
