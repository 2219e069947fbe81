//! The figures of a run that a test can expect something of, each with where it shows best.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    sync::Arc,
};

use throng_runtime::{Problem, rounded};

use super::{expectation::Fault, judge::Sight};
use crate::{AgentId, Project, Simulation};

/// The names of the figures that a test can expect something of, each with what it means.
pub const FIGURES: [(&str, &str); 15] = [
    ("stuck", "the number who got stuck"),
    ("node_errors", "the number of node errors"),
    ("mean_queue", "the mean length of the busiest queue"),
    ("longest_queue", "the longest queue"),
    ("mean_journey_s", "the mean journey in seconds"),
    ("longest_journey_s", "the longest journey in seconds"),
    ("time_to_97_s", "the seconds until 97% had left"),
    ("mean_distance_m", "the mean distance walked in metres"),
    ("walkway_share", "the walkable share of the plan"),
    ("intimate_neighbours", "the mean number of others within 0.45 m"),
    ("peak_agents", "the most people at once"),
    ("spawned", "the number who came in"),
    ("finished", "the number who left"),
    ("active", "the number still there at the end"),
    ("waiting_to_enter", "the number with no room to come in at the end"),
];

#[derive(Default)]
pub(super) struct Figures {
    steps: u64,
    queues: BTreeMap<Arc<str>, Queue>,
    /// Who joined each queue last.
    joiners: HashMap<Arc<str>, AgentId>,
    peak: (f64, Sight),
    slowest: (f64, Sight),
}

#[derive(Default)]
struct Queue {
    /// Of its length after each step.
    sum: u64,
    longest: (f64, Sight),
}

impl Figures {
    /// To be called after every step.
    pub fn hear(&mut self, simulation: &Simulation) {
        let (world, time) = (simulation.world(), simulation.time());
        let raise = |record: &mut (f64, Sight), value: f64, time: f64, agent| {
            if value > record.0 {
                *record = (value, Sight { time, agent, node: None });
            }
        };
        let joined = simulation.events().iter().filter(|entry| entry.event == "joined_queue");
        self.joiners.extend(joined.filter_map(|entry| Some((entry.object.clone()?, entry.id))));
        for (id, _) in world.plan().objects() {
            let Some(name) = world.plan().name(throng_crowd::Place::Object(id)) else { continue };
            let (queue, length) =
                (self.queues.entry(name.clone()).or_default(), world.queue_length(id));
            queue.sum += length as u64;
            raise(&mut queue.longest, length as f64, time, self.joiners.get(name).copied());
        }
        for journey in simulation.ended() {
            let ended = journey.ended.unwrap_or(time);
            raise(&mut self.slowest, ended - journey.spawned, ended, Some(journey.id));
        }
        raise(&mut self.peak, simulation.active() as f64, time, None);
        self.steps += 1;
    }

    /// What a figure was, in words.
    pub fn in_words(
        &self,
        name: &str,
        places: Option<&BTreeSet<Arc<str>>>,
        value: Option<f64>,
    ) -> String {
        let known = FIGURES.iter().find(|(known, _)| *known == name);
        let meaning =
            known.map_or(format!("the mean of `{name}`"), |(_, meaning)| (*meaning).to_owned());
        let at = self.busiest(name, places).map(|at| format!(", at `{at}`,")).unwrap_or_default();
        let value = match value {
            Some(f64::INFINITY) => "more than the run lasted".to_owned(),
            Some(value) => rounded(value),
            None if name == "mean_journey_s" => "unknown, as nobody left".to_owned(),
            None => "never measured".to_owned(),
        };
        format!("{meaning}{at} was {value}")
    }

    /// The object whose queue a figure is of.
    fn busiest(&self, name: &str, places: Option<&BTreeSet<Arc<str>>>) -> Option<&Arc<str>> {
        let queues = self.queues.iter().filter(|(object, _)| {
            matches!(name, "mean_queue" | "longest_queue")
                && places.is_none_or(|places| places.contains(*object))
        });
        Some(
            queues
                .max_by_key(
                    |(_, it)| if name == "mean_queue" { it.sum } else { it.longest.0 as u64 },
                )?
                .0,
        )
    }

    /// A figure at the end of the run, of the queues at some `places` if it is of queues. There is
    /// no journey time if nobody has left, and no measure that no tree has taken.
    pub fn get(
        &self,
        name: &str,
        places: Option<&BTreeSet<Arc<str>>>,
        simulation: &Simulation,
    ) -> (Option<f64>, Sight) {
        let (totals, end) = (simulation.summary(), Sight::end(simulation));
        let oldest = simulation.under_way().min_by(|a, b| a.spawned.total_cmp(&b.spawned));
        let longest_there = Sight { agent: oldest.as_ref().map(|it| it.id), ..end.clone() };
        let queue = self.busiest(name, places).map(|object| &self.queues[object]);
        let troubles =
            |is_stuck| simulation.troubles().iter().filter(move |it| it.is_stuck == is_stuck);
        let first = |is_stuck| {
            let trouble = troubles(is_stuck).next()?;
            trouble.cases.first().map(|case| Sight {
                time: case.time,
                agent: Some(case.id),
                node: Some(trouble.node.clone()),
            })
        };
        let (value, sight) = match name {
            "stuck" => (totals.stuck as f64, first(true)),
            "node_errors" => (troubles(false).map(|it| it.times as f64).sum(), first(false)),
            "mean_queue" => queue.map_or((0.0, None), |it| {
                (it.sum as f64 / self.steps as f64, Some(it.longest.1.clone()))
            }),
            "longest_queue" => {
                queue.map_or((0.0, None), |it| (it.longest.0, Some(it.longest.1.clone())))
            }
            "mean_journey_s" if totals.finished == 0 => return (None, longest_there),
            "mean_journey_s" => {
                (totals.mean_journey_s.unwrap_or_default(), Some(self.slowest.1.clone()))
            }
            // Somebody who never leaves has the longest journey of all.
            "longest_journey_s" => match oldest
                .map(|it| simulation.time() - it.spawned)
                .filter(|so_far| *so_far > self.slowest.0)
            {
                Some(so_far) => (so_far, Some(longest_there)),
                None => (self.slowest.0, Some(self.slowest.1.clone())),
            },
            "peak_agents" => (totals.peak_agents as f64, Some(self.peak.1.clone())),
            "spawned" => (totals.spawned as f64, None),
            "finished" => (totals.finished as f64, Some(longest_there)),
            "active" => (totals.active as f64, Some(longest_there)),
            "waiting_to_enter" => (totals.waiting_to_enter as f64, None),
            "time_to_97_s" => (totals.time_to_97_s.unwrap_or(f64::INFINITY), Some(longest_there)),
            "walkway_share" => (totals.walkway_share, None),
            "mean_distance_m" => return (totals.mean_distance_m, end),
            "intimate_neighbours" => return (totals.intimate_neighbours, end),
            _ => return (totals.measures.get(name).map(|it| it.mean), end),
        };
        (Some(value), sight.unwrap_or(end))
    }
}

/// Refuses a figure that no run of the project has, or a place for one that is not of queues.
pub(super) fn check(name: &str, at: Option<&String>, project: &Project) -> Result<(), Fault> {
    let known: Vec<_> =
        FIGURES.map(|(known, _)| known.to_owned()).into_iter().chain(project.measures()).collect();
    if !known.iter().any(|known| known == name) {
        let problem = Problem::error(format!("there is no figure `{name}`"));
        return Err(("name", problem.with_choices(name, known)));
    }
    if at.is_some() && !matches!(name, "mean_queue" | "longest_queue") {
        let problem = Problem::error(format!("`{name}` is of the whole scene"));
        return Err(("at", problem.with_mend("delete `at`, which only queues have")));
    }
    Ok(())
}
