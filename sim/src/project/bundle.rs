//! A project away from its folder, as a recording holds it.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use throng_nodes::built_in_trees;
use throng_runtime::{Problem, Script, Tree, syntax::Document};

use super::{OwnTree, Project, Traveller};

impl Project {
    /// `place` is what problems name as its folder. A tree that is as built in is not its own.
    pub(crate) fn assemble(
        place: &Path,
        document: Arc<Document>,
        trees: Vec<Arc<Tree>>,
        people: BTreeMap<String, Arc<[Traveller]>>,
        scripts: BTreeMap<String, Script>,
    ) -> Result<Self, Problem> {
        let (tests, texts) = Default::default();
        let mut project = Self {
            folder: place.to_owned(),
            document,
            people,
            scripts,
            foreign: None,
            trees: BTreeMap::new(),
            tests,
            texts,
        };
        project
            .people
            .keys()
            .chain(project.scripts.keys())
            .try_for_each(|name| project.path_of(name).map(drop))?;
        for tree in
            trees.into_iter().filter(|tree| !built_in_trees().iter().any(|it| it.runs_as(tree)))
        {
            let path = project.path_for(&tree.name);
            project.trees.insert(tree.name.clone(), OwnTree { tree, path, text: None });
        }
        Ok(project)
    }

    /// The files that it runs on, each with its path in the folder.
    #[doc(hidden)]
    pub fn contents(&self) -> Vec<(PathBuf, String)> {
        let tree = |own: &OwnTree| {
            (
                own.path.strip_prefix(&self.folder).unwrap_or(&own.path).to_owned(),
                own.tree.to_string(),
            )
        };
        let people =
            self.people.iter().map(|(name, people)| (name.into(), Traveller::write_all(people)));
        [(Self::FILE.into(), self.document.to_string())]
            .into_iter()
            .chain(self.trees.values().map(tree))
            .chain(people)
            .chain(
                self.scripts.iter().map(|(name, script)| (name.into(), script.text().to_owned())),
            )
            .collect()
    }

    /// Roughly the memory that it takes beyond what it shares with an `earlier` version.
    pub(crate) fn bytes_beyond(&self, earlier: &Self) -> usize {
        // As parsed, a byte of settings takes about 25, and a node about 600.
        let settings = if Arc::ptr_eq(&self.document, &earlier.document) {
            0
        } else {
            25 * self.document.line().len()
        };
        let is_new = |(name, own): &(&String, &OwnTree)| {
            earlier.trees.get(*name).is_none_or(|old| !Arc::ptr_eq(&old.tree, &own.tree))
        };
        let nodes: usize =
            self.trees.iter().filter(is_new).map(|(_, own)| own.tree.nodes().count()).sum();
        settings + 600 * nodes + 400 * (1 + self.texts.len())
    }
}
