//! The figures that a study takes from each run.

use serde::Serialize;
use throng_crowd::{Scene, scene::Zone};
use throng_runtime::{Problem, rounded};
use throng_sim::Project;

pub(crate) const JOURNEY: &str = "mean_journey_s";
pub(crate) const STAY: &str = "time_per_person_s";
pub(crate) const MOSTLY_DONE: &str = "time_to_97_s";
pub(crate) const DUE: &str = "due";
pub(crate) const LEFT: &str = "left_percent";
pub(crate) const APPEAL: &str = "sign_appeal";
pub(crate) const INTIMATE: &str = "intimate_neighbours";
pub(crate) const WALKABILITY: [&str; 4] =
    [MOSTLY_DONE, "mean_distance_m", "walkway_share", INTIMATE];
/// What a search lowers.
pub(crate) const OBJECTIVE: &str = "objective";

/// The group, the name, the label and the unit of those that every run can have.
const USUAL: [[&str; 4]; 17] = [
    ["Journeys", JOURNEY, "Mean journey", "s"],
    ["Journeys", "journey_95_s", "Journey that 95% beat", "s"],
    ["Journeys", STAY, "Time for each person due", "s"],
    ["Journeys", "throughput_per_min", "Throughput", "a minute"],
    ["Journeys", DUE, "Number due", ""],
    ["Journeys", LEFT, "Share who left", "%"],
    ["Journeys", "stuck", "Number stuck", ""],
    ["Queues", "mean_queue_s", "Mean time in a queue", "s"],
    ["Queues", "longest_queue_s", "Longest time in a queue", "s"],
    ["Queues", "served", "Number served", ""],
    ["Crowding", "crowded_percent", "Time at level D or worse", "%"],
    ["Crowding", "peak_agents", "Most at once", ""],
    ["Walkability", MOSTLY_DONE, "Time until 97% had left", "s"],
    ["Walkability", WALKABILITY[1], "Mean distance walked", "m"],
    ["Walkability", WALKABILITY[2], "Walkable share of the plan", ""],
    ["Walkability", INTIMATE, "Mean number within 0.45 m", ""],
    ["Walkability", APPEAL, "Mean appeal of the signs", ""],
];

/// One number that is taken from each run.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figure {
    /// What flags and files call it.
    pub name: String,
    /// What people read.
    pub label: String,
    /// Its unit, if it has one.
    pub unit: &'static str,
    /// The heading that it stands under.
    #[serde(skip)]
    pub group: &'static str,
}

/// The figures that runs of a project in this scene can have.
pub fn figures_of(project: &Project, scene: &Scene) -> Vec<Figure> {
    let usual = USUAL.map(|[group, name, label, unit]| Figure::new(group, name, label, unit));
    let lines = scene.lines.iter().map(|it| {
        let label = format!("Flow over “{}”", it.name);
        Figure::new("Counted", &format!("flow:{}", it.name), &label, "a minute")
    });
    let areas = scene.zones.iter().filter(|it| it.kind == Zone::COUNTING).flat_map(|it| {
        [("density", "Mean"), ("peak", "Peak")].map(|(prefix, word)| {
            let label = format!("{word} density in “{}”", it.name);
            Figure::new("Counted", &format!("{prefix}:{}", it.name), &label, "per m²")
        })
    });
    let measures =
        project.measures().into_iter().filter(|name| USUAL.iter().all(|it| it[1] != name));
    let measures =
        measures.map(|name| Figure::new("Measured by the trees", &name, &format!("“{name}”"), ""));
    usual.into_iter().chain(lines).chain(areas).chain(measures).collect()
}

pub(crate) fn find(figures: &[Figure], name: &str) -> Result<Figure, Problem> {
    figures.iter().find(|it| it.name == name).cloned().ok_or_else(|| {
        let known: Vec<_> = figures.iter().map(|it| &*it.name).collect();
        Problem::error(format!("there is no figure `{name}`"))
            .with_mend(format!("give one of {}", known.join(", ")))
            .with_choices(name, known)
    })
}

impl Figure {
    pub(crate) fn new(group: &'static str, name: &str, label: &str, unit: &'static str) -> Self {
        Self { name: name.to_owned(), label: label.to_owned(), unit, group }
    }

    /// A value of it, with its unit.
    pub fn amount(&self, value: f64) -> String {
        let gap = if matches!(self.unit, "" | "%") { "" } else { " " };
        format!("{}{gap}{}", short(value), self.unit)
    }

    /// Its label and its unit.
    pub fn heading(&self) -> String {
        if self.unit.is_empty() {
            self.label.clone()
        } else {
            format!("{}, {}", self.label, self.unit)
        }
    }

    /// Its label within a sentence.
    pub(crate) fn in_words(&self) -> String {
        let mut letters = self.label.chars();
        letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
    }
}

/// To about three digits.
pub(crate) fn short(value: f64) -> String {
    let text = match value.abs() {
        100.0..1e12 => format!("{value:.0}"),
        10.0..100.0 => format!("{value:.1}"),
        _ => rounded(value),
    };
    text.replace('-', "−")
}

/// The same, with a sign.
pub(crate) fn signed(value: f64) -> String {
    format!("{}{}", if value > 0.0 { "+" } else { "" }, short(value))
}
