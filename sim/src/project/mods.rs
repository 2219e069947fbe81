//! The scripts and trees in a project's `mods/`.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use throng_nodes::Crowd;
use throng_runtime::{Problem, Registry, Script};

use super::Project;
use crate::files;

const FOLDER: &str = "mods";
const ENDING: &str = "rhai";

impl Project {
    /// A script that can no longer be read keeps what it had.
    pub(super) fn read_scripts(&mut self, earlier: Option<&Self>, problems: &mut Vec<Problem>) {
        for path in files::ending_in(ENDING, &self.folder.join(FOLDER), problems) {
            let parts = path
                .strip_prefix(&self.folder)
                .unwrap_or(&path)
                .iter()
                .map(|part| part.to_string_lossy());
            let name = parts.collect::<Vec<_>>().join("/");
            let before = earlier.and_then(|it| it.scripts.get(&name)).cloned();
            let read = files::read(&path).and_then(|text| {
                self.texts.insert(path.clone(), text.as_str().into());
                before
                    .clone()
                    .filter(|it| it.text() == text)
                    .map_or_else(|| Script::read(&path.display().to_string(), &text), Ok)
            });
            self.scripts.extend(
                read.map_err(|problem| problems.push(problem))
                    .ok()
                    .or(before)
                    .map(|script| (name, script)),
            );
        }
    }

    /// The files in `trees/`, and in any folder of that name within `mods/`.
    #[doc(hidden)]
    pub fn tree_files(folder: &Path, problems: &mut Vec<Problem>) -> Vec<PathBuf> {
        let is_tree = |path: &PathBuf| {
            path.strip_prefix(folder).is_ok_and(|inside| inside.iter().any(|part| part == "trees"))
        };
        let mut paths = files::ron_files(&folder.join("trees"), problems);
        paths.extend(files::ron_files(&folder.join(FOLDER), problems).into_iter().filter(is_tree));
        paths
    }

    /// What has gone wrong in its scripts as they ran, each line's first fault alone.
    pub fn script_faults(&self) -> Vec<Problem> {
        self.scripts.values().flat_map(Script::faults).collect()
    }

    /// What its trees can use while it has no sound scene.
    pub(crate) fn bare_registry(&self) -> Arc<Registry<Crowd>> {
        self.foreign_registry().cloned().unwrap_or_else(|| {
            let mut registry = throng_nodes::registry(None);
            registry.add_scripts(self.scripts.values());
            Arc::new(registry)
        })
    }

    /// Each by its path in the folder.
    pub(crate) fn scripts(&self) -> &BTreeMap<String, Script> {
        &self.scripts
    }

    pub(super) fn has_scripts_of(&self, other: &Self) -> bool {
        let [ours, theirs] =
            [self, other].map(|it| it.scripts.iter().map(|(name, script)| (name, script.text())));
        ours.eq(theirs)
    }
}
