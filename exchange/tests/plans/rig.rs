//! Importing a text, and looking at what comes of it.

use std::{fs, path::Path, sync::Arc};

use serde_json::Value;
use tempfile::TempDir;
use throng_crowd::{Plan, Point, scene};
use throng_exchange::{Choices, import};
use throng_sim::{Journey, Options, Project, Simulation};

pub struct Made {
    pub folder: TempDir,
    /// As `--json` prints them, or null after an error.
    pub facts: Value,
    /// The errors and warnings.
    pub said: String,
}

pub fn made(name: &str, content: impl AsRef<[u8]>) -> Made {
    made_with(name, content, &Choices::default())
}

pub fn made_with(name: &str, content: impl AsRef<[u8]>, choices: &Choices) -> Made {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    let loaded = import(&folder.path().join(name), choices, &folder.path().join("project"));
    assert_eq!(loaded.value.is_some(), folder.path().join("project").exists());
    let said = loaded.problems.iter().map(|problem| format!("{problem}\n")).collect();
    Made { folder, facts: serde_json::to_value(loaded.value).unwrap(), said }
}

/// Runs a project to its end, which everybody has to reach without being stuck.
#[track_caller]
pub fn walk(folder: &Path) -> Vec<Journey> {
    let project = Project::open(folder).strict().unwrap();
    assert!(
        project.check().iter().all(|it| it.message().contains("off the floor")),
        "{:?}",
        project.check()
    );
    let (mut simulation, mut journeys) =
        (Simulation::new(project, &Options::default()).unwrap(), Vec::new());
    while !simulation.is_over() && simulation.time() < 900.0 {
        simulation.step();
        journeys.extend_from_slice(simulation.ended());
    }
    assert!(simulation.is_over() && simulation.summary().stuck == 0 && !journeys.is_empty());
    journeys
}

impl Made {
    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.said.contains(words), "no `{words}` in\n{}", self.said);
        self
    }

    #[track_caller]
    pub fn is_refused(&self, words: &str) {
        assert!(self.says(words).facts.is_null(), "{}", self.said);
    }

    #[track_caller]
    pub fn has(&self, fact: &str, value: f64, within: f64) -> &Self {
        let found = self.facts[fact].as_f64().unwrap_or(f64::NAN);
        assert!((found - value).abs() <= within, "{fact} is {found}, not {value}\n{}", self.said);
        self
    }

    #[track_caller]
    pub fn has_area(&self, area: f64, within: f64) -> &Self {
        self.has("walkable_area_m2", area, within)
    }

    pub fn project(&self) -> Project {
        Project::open(&self.folder.path().join("project"))
            .strict()
            .unwrap_or_else(|_| panic!("{}", self.said))
    }

    pub fn plan(&self) -> Arc<Plan> {
        Simulation::new(self.project(), &Options::default()).unwrap().world().plan().clone()
    }

    /// Whether the first level has floor at each point.
    pub fn floor_at<const N: usize>(&self, points: [(f64, f64); N]) -> [bool; N] {
        let outlines = self.plan().scene().levels[0].outlines();
        points.map(|at| scene::contains(&outlines, Point::from(at)))
    }

    #[track_caller]
    pub fn walk(&self) -> Vec<Journey> {
        walk(self.project().folder())
    }
}
