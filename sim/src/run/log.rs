//! What a run has to tell: events, journeys and totals.

use std::{collections::BTreeMap, fmt, sync::Arc};

use serde::Serialize;
use throng_crowd::Incident;
use throng_runtime::Value;

/// A person's number in the outputs. It is never used twice in a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct AgentId(pub u64);

impl fmt::Display for AgentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One line of `events.csv`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// When.
    pub time: f64,
    /// To whom.
    pub id: AgentId,
    /// What, such as `joined_queue`.
    pub event: String,
    /// The name of what it concerns.
    pub object: Option<Arc<str>>,
}

/// One line of `agents.csv`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Journey {
    /// Whose it is.
    pub id: AgentId,
    /// The tree that they ran last.
    pub tree: String,
    /// Their profile.
    pub profile: Arc<str>,
    /// When they came in.
    pub spawned: f64,
    /// The zone or vehicle that they came in by.
    pub spawn_area: Option<Arc<str>>,
    /// When they left, if they have.
    pub ended: Option<f64>,
    /// The zone or vehicle that they left by.
    pub end_area: Option<Arc<str>>,
    /// The metres that they covered, as seen from above.
    pub distance: f64,
}

/// What `summary.json` holds.
#[derive(Debug, Clone, PartialEq, Default, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The run's seed.
    pub seed: u64,
    /// How long it has run.
    pub simulated_s: f64,
    /// How many have come in.
    pub spawned: u64,
    /// How many have left.
    pub finished: u64,
    /// How many are in the scene.
    pub active: u64,
    /// How many are due and have found no room to come in yet.
    pub waiting_to_enter: u64,
    /// How many have been stuck at any time.
    pub stuck: u64,
    /// The most that have been in the scene at once.
    pub peak_agents: u64,
    /// The mean time in the scene of those who have left.
    pub mean_journey_s: Option<f64>,
    /// When 97% of all who have been due so far had left, if they have.
    pub time_to_97_s: Option<f64>,
    /// The mean of the metres that everybody has covered.
    pub mean_distance_m: Option<f64>,
    /// The area that can be walked on, as a share of the box around each level.
    pub walkway_share: f64,
    /// How many others are within 0.45 m of somebody, as a mean over people and time.
    pub intimate_neighbours: Option<f64>,
    /// The figures that trees have measured.
    pub measures: BTreeMap<String, Measure>,
    /// How often each event has happened.
    pub events: BTreeMap<String, u64>,
    /// What each of the plan's counting lines has counted.
    pub lines: BTreeMap<String, Crossings>,
    /// What has been counted in each zone of the kind `counting`.
    pub areas: BTreeMap<String, super::AreaCount>,
}

/// The numbers that trees have counted towards one figure.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measure {
    /// Their mean.
    pub mean: f64,
    /// The least of them.
    pub least: f64,
    /// The greatest.
    pub most: f64,
    /// How many they are.
    pub count: u64,
}

/// How often a counting line has been crossed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[non_exhaustive]
pub struct Crossings {
    /// The way that its arrow points.
    pub forwards: u64,
    /// The other way.
    pub back: u64,
}

impl Crossings {
    /// Counts a `crossed` or a `crossed_back`.
    pub(crate) fn count(&mut self, event: &str) {
        match event {
            "crossed" => self.forwards += 1,
            _ => self.back += 1,
        }
    }
}

impl fmt::Display for Crossings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self { forwards, back: 0 } => write!(f, "{forwards}"),
            Self { forwards, back } => write!(f, "{forwards}, and {back} back"),
        }
    }
}

/// What happens to people, with its name in `events.csv`.
pub(crate) const EVENTS: [(Incident, &str); 11] = [
    (Incident::JoinedQueue, "joined_queue"),
    (Incident::LeftQueue, "left_queue"),
    (Incident::Served, "served"),
    (Incident::ServiceFailed, "service_failed"),
    (Incident::Rode, "rode"),
    (Incident::Boarded, "boarded"),
    (Incident::Crossed, "crossed"),
    (Incident::CrossedBack, "crossed_back"),
    (Incident::Stuck, "stuck"),
    (Incident::Moved, "moved"),
    (Incident::Stranded, "removed"),
];

impl Summary {
    pub(super) fn measure(&mut self, figure: Value, value: f64) {
        let name = figure.words().filter(|name| !name.is_empty()).unwrap_or("measure");
        let Some(known) = self.measures.get_mut(name) else {
            let first = Measure { mean: value, least: value, most: value, count: 1 };
            self.measures.insert(name.to_owned(), first);
            return;
        };
        known.count += 1;
        known.mean += (value - known.mean) / known.count as f64;
        (known.least, known.most) = (known.least.min(value), known.most.max(value));
    }

    /// The text of `summary.json`.
    pub fn to_json(&self) -> String {
        // Numbers and a map with texts for keys always have a JSON form.
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}
