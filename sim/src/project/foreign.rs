//! A project without a scene, whose trees run in another program. Its settings name that program's
//! catalogue, and the trees are checked against that.

use std::sync::Arc;

use serde::Deserialize;
use throng_nodes::Crowd;
use throng_runtime::{Catalogue, Position, Problem, Program, Registry, Tree};

use super::Project;
use crate::files;

const FIELD: &str = "catalogue";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(dead_code, reason = "it is decoded to refuse a scene's fields")]
struct Settings {
    #[serde(default)]
    format: u32,
    #[serde(default)]
    name: String,
    #[serde(default)]
    help: String,
    catalogue: String,
}

/// Its host is the crowd only so that the editor has one type for every registry.
#[derive(Clone)]
pub(super) struct Foreign(Arc<Registry<Crowd>>);

impl std::fmt::Debug for Foreign {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Foreign")
    }
}

impl Project {
    /// Reads a file that `throng nodes --json` or another program has written.
    #[doc(hidden)]
    pub fn read_catalogue(text: &str) -> Result<Catalogue, Problem> {
        let catalogue: Catalogue = serde_json::from_str(text).map_err(|error| {
            let problem = Problem::error(format!(
                "this is not a catalogue of nodes: {}",
                error.to_string().split(" at line ").next().unwrap_or_default()
            ));
            problem
                .with_mend("write it as `throng nodes --json` does")
                .at(Position { line: error.line().max(1), column: error.column().max(1) })
        })?;
        Registry::<Crowd>::new().describe(&catalogue).map(|()| catalogue)
    }

    /// Whether it has a scene to run, rather than only another program's trees.
    pub fn has_scene(&self) -> bool {
        self.foreign.is_none()
    }

    pub(super) fn read_foreign(&mut self, earlier: Option<&Self>, problems: &mut Vec<Problem>) {
        let Some(field) = self.document.get(&[FIELD]) else { return };
        let mut read = || {
            let blame =
                |problem: Problem| problem.at(field.locate::<&str>(&[])).in_file(self.file());
            let settings: Settings = self
                .document
                .decode(&|_| Ok(0.0))
                .map_err(|it| blame(it.about(format!("in a project with a `{FIELD}`"))))?;
            let path = self.path_of(&settings.catalogue).map_err(blame)?;
            let (text, mut registry) = (files::read(&path)?, Registry::new());
            self.texts.insert(path.clone(), text.as_str().into());
            Self::read_catalogue(&text)
                .and_then(|it| registry.describe(&it))
                .map_err(|it| it.in_file(path.display().to_string()))?;
            // The other program may well have names that its catalogue does not tell.
            registry.trust_unknown_names();
            Ok(Foreign(Arc::new(registry)))
        };
        let foreign = read().map_err(|problem: Problem| problems.push(problem)).ok();
        self.foreign = Some(
            foreign
                .or(earlier.and_then(|it| it.foreign.clone()))
                .unwrap_or_else(|| Foreign(Arc::default())),
        );
    }

    pub(crate) fn foreign_registry(&self) -> Option<&Arc<Registry<Crowd>>> {
        self.foreign.as_ref().map(|it| &it.0)
    }

    /// The problems of `trees` among these, unless it has a scene.
    pub(crate) fn check_foreign<'a>(
        &self,
        trees: impl Iterator<Item = &'a Tree>,
        library: &[&Tree],
    ) -> Option<Vec<Problem>> {
        let registry = self.foreign_registry()?;
        Some(super::tidy(
            trees
                .flat_map(|tree| Program::compile(tree, library.iter().copied(), registry).problems)
                .collect(),
        ))
    }

    /// For whatever would run it.
    pub(crate) fn need_scene(&self) -> Result<(), Problem> {
        let problem = || {
            Problem::error("this project has no scene: its trees run in another program")
                .with_mend("it can be edited, checked and exported")
                .in_file(self.file())
        };
        self.has_scene().then_some(()).ok_or_else(problem)
    }
}
