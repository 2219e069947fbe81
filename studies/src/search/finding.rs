//! What came of a search.

use std::path::Path;

use serde::{Serialize, Serializer};
use throng_crowd::scene::Shape;
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Change, Setup, files, page::escape};

use super::{Objective, Search};
use crate::{
    Case, Comparison, Estimate, Status,
    figures::short,
    report::{Series, curves},
};

/// The winner of a search, and how it did on fresh seeds. Its JSON form is `study.json`.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What makes the winner of the start. There is none if nothing beat that.
    #[serde(serialize_with = "as_texts")]
    pub changes: Vec<Change>,
    /// The same as a sentence for each change.
    pub in_words: Vec<String>,
    /// Whether it did better than the start on the fresh seeds, be it by chance.
    pub is_ahead: bool,
    /// Whether the fresh seeds show that it is better.
    pub is_better: bool,
    /// The names of the figures in the objective.
    pub lowered: Vec<String>,
    /// The start, then the winner.
    #[serde(flatten)]
    pub comparison: Comparison,
    #[serde(skip)]
    start: Case,
    /// What was lowered, in words.
    #[serde(skip)]
    aim: String,
    #[serde(skip)]
    status: Status,
}

impl Finding {
    pub(super) fn new(
        search: &Search,
        (changes, in_words): (Vec<Change>, Vec<String>),
        objective: &Objective,
        status: Status,
        comparison: Comparison,
    ) -> Self {
        // One figure with a weight below 0 is better when it is higher.
        let sign = if let [(_, weight)] = objective.terms[..] { weight } else { 1.0 };
        let difference = comparison.row(&comparison.figure).and_then(|row| row.cells[1].difference);
        let term = |(figure, weight): &(crate::Figure, f64)| {
            format!("{} (weight {})", figure.in_words(), short(*weight))
        };
        Self {
            is_better: difference.is_some_and(|it| it.excludes_zero() && it.mean * sign < 0.0),
            aim: objective.terms.iter().map(term).collect::<Vec<_>>().join(", "),
            lowered: objective.terms.iter().map(|(figure, _)| figure.name.clone()).collect(),
            is_ahead: difference.is_some_and(|it| it.mean * sign < 0.0),
            in_words,
            start: search.start.clone(),
            changes,
            comparison,
            status,
        }
    }

    /// A project's settings with the winner as a variant, and its name: `name`, with a number if a
    /// different variant has that.
    pub fn add_to(&self, settings: &Document, name: &str) -> Result<(Document, String), Problem> {
        let changes = [&self.start.changes[..], &self.changes].concat();
        Setup::add_variant(settings, name, self.start.variant.as_deref(), &changes)
    }

    /// Writes what [`Comparison::write`] does and, if the winner has walkways, `walkways.geojson`
    /// and `walkways.osm`.
    pub fn write(&self, folder: &Path) -> Result<(), Problem> {
        let (project, scene) = (&self.comparison.project, self.comparison.measured[1].plan.scene());
        if scene
            .levels
            .iter()
            .flat_map(|level| &level.floors)
            .any(|it| matches!(it, Shape::Line(..)))
        {
            files::replace(
                &folder.join("walkways.geojson"),
                throng_exchange::to_geojson(project, scene),
            )?;
            files::replace(&folder.join("walkways.osm"), throng_exchange::to_osm(project, scene))?;
        }
        self.comparison.write_with(folder, &self.section(), self)
    }

    fn section(&self) -> String {
        let point = |runs: usize, mean| (runs as f64, Estimate { mean, interval: None });
        let (bests, mut points) = (&self.status.bests, Vec::new());
        for (index, best) in bests.iter().enumerate() {
            let until = bests.get(index + 1).map_or(self.status.done, |next| next.runs);
            points.extend([point(best.runs, best.objective), point(until, best.objective)]);
        }
        let chart = curves(
            "The best so far, where the start is 1",
            "runs",
            &[Series { name: String::new(), points }],
        );
        let changes: Vec<_> = self.in_words.iter().map(|change| escape(change)).collect();
        let changes = if changes.is_empty() {
            "None: nothing beat the start.".to_owned()
        } else {
            changes.join("\n")
        };
        format!(
            r#"<h2>The search</h2><p>It took {} runs to lower the {}. The seeds of this page had no part in it.</p>
<div class="maps charts">{chart}<figure><h3>The changes</h3><pre>{changes}</pre></figure></div><h2>The winner against the start</h2>"#,
            self.status.done,
            escape(&self.aim),
        )
    }
}

fn as_texts<S: Serializer>(changes: &[Change], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(changes.iter().map(Change::to_string))
}
