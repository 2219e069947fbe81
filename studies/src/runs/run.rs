//! One run, and what is kept of it.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use throng_crowd::STEPS_PER_SECOND;
use throng_runtime::Problem;
use throng_sim::{
    AgentId, Change, Options, Project, Simulation,
    page::{Heat, LEVELS},
};

use super::space::Space;
use crate::figures::{APPEAL, DUE, INTIMATE, JOURNEY, LEFT, MOSTLY_DONE, STAY, WALKABILITY};

/// The seconds from one look at everybody to the next.
pub(crate) const SAMPLE_SECONDS: u64 = 2;

/// All that decides a run, beside the project.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub variant: Option<String>,
    /// As [`Change::read`] takes them.
    pub changes: Vec<String>,
    pub seed: u64,
    pub duration: Option<f64>,
    /// Whether it notes where people were and how crowded, which takes time and room.
    pub has_maps: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub simulated_s: f64,
    /// Whether 97% had left. If not, that figure is the whole duration.
    pub is_mostly_done: bool,
    pub figures: BTreeMap<String, f64>,
    /// How often somebody was seen at each level of service: walking, and queueing.
    pub service: [[u64; LEVELS.len()]; 2],
    /// By level.
    pub heat: BTreeMap<String, Heat>,
}

#[derive(Default)]
struct Observer {
    outcome: Outcome,
    space: Space,
    journeys: Vec<f64>,
    joined: HashMap<AgentId, f64>,
    waits: Vec<f64>,
    /// The sum over all steps of those in the scene or waiting to enter it.
    presence: u64,
}

impl Run {
    pub fn begin(&self, project: &Project) -> Result<Simulation, Vec<Problem>> {
        let mut options = Options::default();
        (options.seed, options.variant) = (self.seed, self.variant.clone());
        let changes = self.changes.iter().map(|text| Change::read(text));
        options.changes = changes.collect::<Result<_, _>>().map_err(|problem| vec![problem])?;
        Simulation::new(project.clone(), &options)
    }

    /// `goes_on` is told what share is done. If it says no, there is no outcome.
    pub fn perform(
        &self,
        project: &Project,
        goes_on: &dyn Fn(f64) -> bool,
    ) -> Result<Option<Outcome>, Vec<Problem>> {
        let (mut simulation, mut observer) = (self.begin(project)?, Observer::default());
        let end = self.duration.unwrap_or(simulation.usual_end());
        // With no duration, those who cannot leave would be watched for a day.
        let patience = if self.duration.or(simulation.duration()).is_none() { 3600.0 } else { end };
        let mut last_change = (0.0, 0);
        while simulation.time() < end.min(last_change.0 + patience) - 1e-9 && !simulation.is_over()
        {
            simulation.step();
            if simulation.active() != last_change.1
                || simulation.active() == 0
                || !simulation.ended().is_empty()
            {
                last_change = (simulation.time(), simulation.active());
            }
            observer.hear(&simulation);
            if simulation.world().steps().is_multiple_of(SAMPLE_SECONDS * STEPS_PER_SECOND) {
                if !goes_on(simulation.time() / end) {
                    return Ok(None);
                }
                self.has_maps.then(|| observer.look(&simulation));
            }
        }
        Ok(Some(observer.finish(&simulation)))
    }
}

impl Observer {
    fn hear(&mut self, simulation: &Simulation) {
        self.presence += simulation.active() + simulation.waiting_to_enter();
        let ended = simulation.ended().iter();
        self.journeys.extend(ended.filter_map(|it| Some(it.ended? - it.spawned)));
        for entry in simulation.events() {
            match &*entry.event {
                "joined_queue" => _ = self.joined.insert(entry.id, entry.time),
                "served" | "rode" | "left_queue" => {
                    self.waits.extend(self.joined.remove(&entry.id).map(|since| entry.time - since))
                }
                _ => {}
            }
        }
    }

    fn look(&mut self, simulation: &Simulation) {
        let (plan, people) = (simulation.world().plan(), simulation.people());
        let people: Vec<_> = people.map(|(_, it)| it).filter(|it| !it.carried).collect();
        for (level, floor) in plan.floors() {
            let heat = self.outcome.heat.entry(floor.name().to_owned());
            let heat = heat.or_insert_with(|| Heat::new(floor));
            people.iter().filter(|it| it.spot.level == level).for_each(|it| heat.add(it.spot.at));
        }
        for (person, level) in people.iter().zip(self.space.levels(plan, &people)) {
            self.outcome.service[usize::from(person.queueing)][level] += 1;
        }
    }

    fn finish(mut self, simulation: &Simulation) -> Outcome {
        let (summary, time) = (simulation.summary(), simulation.time());
        let share = |part: f64, whole: f64| (whole > 0.0).then(|| part / whole);
        let per_minute = |count: u64| share(60.0 * count as f64, time);
        let due = (summary.spawned + summary.waiting_to_enter) as f64;
        // Those who still stand in a queue have waited at least so long.
        let queueing = simulation.people().filter(|(_, it)| it.queueing);
        self.waits.extend(queueing.filter_map(|(id, _)| Some(time - self.joined.get(&id)?)));
        self.journeys.sort_by(f64::total_cmp);
        self.waits.sort_by(f64::total_cmp);
        let seen = |from: usize| self.outcome.service.iter().flat_map(move |it| &it[from..]);
        let [all, crowded] = [0, 3].map(|from| seen(from).sum::<u64>() as f64);
        let objects = &simulation.world().plan().scene().objects;
        let signs = || objects.iter().filter(|it| it.sign_range.is_some());
        let usual = [
            (JOURNEY, summary.mean_journey_s),
            ("journey_95_s", self.journeys.get(self.journeys.len() * 95 / 100).copied()),
            (STAY, share(self.presence as f64 / STEPS_PER_SECOND as f64, due)),
            ("throughput_per_min", per_minute(summary.finished)),
            (LEFT, share(100.0 * summary.finished as f64, due)),
            (DUE, Some(due)),
            ("stuck", Some(summary.stuck as f64)),
            ("mean_queue_s", share(self.waits.iter().sum(), self.waits.len() as f64)),
            ("longest_queue_s", self.waits.last().copied()),
            ("served", summary.events.get("served").map(|count| *count as f64)),
            ("crowded_percent", share(100.0 * crowded, all)),
            ("peak_agents", Some(summary.peak_agents as f64)),
            (MOSTLY_DONE, Some(summary.time_to_97_s.unwrap_or(time))),
            (WALKABILITY[1], summary.mean_distance_m),
            (WALKABILITY[2], Some(summary.walkway_share)),
            (INTIMATE, summary.intimate_neighbours),
            (APPEAL, share(signs().map(|it| it.appeal).sum(), signs().count() as f64)),
        ];
        let lines = summary.lines.iter();
        let lines =
            lines.map(|(name, it)| (format!("flow:{name}"), per_minute(it.forwards + it.back)));
        let areas = summary.areas.iter().flat_map(|(name, it)| {
            [("density", it.mean_density), ("peak", it.peak_density)]
                .map(|(prefix, density)| (format!("{prefix}:{name}"), Some(density)))
        });
        let measures = summary.measures.iter().map(|(name, it)| (name.clone(), Some(it.mean)));
        let figures = (measures.chain(lines).chain(areas))
            .chain(usual.map(|(name, value)| (name.to_owned(), value)))
            .filter_map(|(name, value)| Some((name, (value? * 1e6).round() / 1e6)))
            .filter(|(_, value)| value.is_finite());
        Outcome {
            simulated_s: time,
            is_mostly_done: summary.time_to_97_s.is_some(),
            figures: figures.collect(),
            ..self.outcome
        }
    }
}
