//! The project as it is being edited: its files, with unsaved versions on top.

mod disk;
mod history;
mod recovery;
mod version;

use std::{collections::BTreeMap, sync::Arc};

use egui::Id;
use history::{History, Step};
pub(crate) use recovery::{Orphan, Recovery};
use throng_runtime::{Arg, Tree, syntax::Document};
use throng_sim::{Draft, Project, Setup};
use version::built_in;
pub(crate) use version::{File, Version};

pub(crate) struct Work {
    files: Project,
    saved: BTreeMap<File, Version>,
    unsaved: BTreeMap<File, Unsaved>,
    history: History,
    variant: Option<String>,
    setup: Arc<Setup>,
    /// What `setup` was made from.
    staged: (Arc<Document>, Option<String>),
    /// Its own and the built-in ones, by name.
    trees: Vec<Arc<Tree>>,
    revision: u64,
    changes: u64,
}

struct Unsaved {
    /// None if the file is to be deleted.
    version: Option<Version>,
    /// The file's text when the editing began.
    base: Option<Arc<str>>,
}

impl Work {
    pub fn new(files: Project) -> Self {
        let settings = files.settings().clone();
        let mut work = Self {
            saved: disk::versions(&files, &BTreeMap::new()),
            setup: Arc::new(Setup::new(&settings, None, None)),
            staged: (settings, None),
            unsaved: BTreeMap::new(),
            history: History::default(),
            variant: None,
            trees: Vec::new(),
            revision: 0,
            changes: 0,
            files,
        };
        work.refresh();
        work
    }

    pub fn files(&self) -> &Project {
        &self.files
    }

    /// It grows with every change.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// It grows when what a file says changes, and not when that is saved.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    /// Each with its file's name, in order.
    pub fn tests(&self) -> BTreeMap<&str, &Arc<Document>> {
        let files = self.saved.keys().chain(self.unsaved.keys());
        files
            .filter_map(|file| {
                if let File::Test(name) = file {
                    Some((name.as_str(), self.current(file)?.test()?))
                } else {
                    None
                }
            })
            .collect()
    }

    /// `project.ron`, without the variant's changes.
    pub fn settings(&self) -> &Document {
        &self.staged.0
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.setup
    }

    pub fn name(&self) -> String {
        let name = self.settings().get(&["name"]);
        name.as_ref().and_then(Document::text).map_or_else(|| self.files.name(), str::to_owned)
    }

    /// Whether any tree has this one for a subtree.
    pub fn trees_call(&self, name: &str) -> bool {
        self.trees()
            .flat_map(Tree::nodes)
            .any(|node| matches!(node.arg("tree"), Some(Arg::Text(called)) if called == name))
    }

    pub fn trees(&self) -> impl Iterator<Item = &Tree> + Clone {
        self.trees.iter().map(|tree| &**tree)
    }

    pub fn shared_trees(&self) -> &[Arc<Tree>] {
        &self.trees
    }

    pub fn tree(&self, name: &str) -> Option<&Arc<Tree>> {
        self.trees.iter().find(|tree| tree.name == name)
    }

    /// Whether the project has a version of its own of this tree.
    pub fn owns(&self, name: &str) -> bool {
        self.current(&File::Tree(name.to_owned())).is_some()
    }

    /// Whether any of the project's own trees has these words in quotes.
    pub fn trees_mention(&self, words: &str) -> bool {
        let texts =
            self.trees.iter().filter_map(|tree| self.current(&File::Tree(tree.name.clone())));
        texts.into_iter().any(|version| {
            ['"', '\''].iter().any(|quote| version.text.contains(&format!("{quote}{words}{quote}")))
        })
    }

    pub fn unsaved(&self) -> impl Iterator<Item = &File> {
        self.unsaved.keys()
    }

    pub fn variants(&self) -> Vec<String> {
        self.settings()
            .get(&["variants"])
            .iter()
            .flat_map(Document::parts)
            .map(|(name, _)| name.to_owned())
            .collect()
    }

    pub fn variant(&self) -> Option<&str> {
        self.staged.1.as_deref()
    }

    pub fn choose_variant(&mut self, variant: Option<String>) {
        self.variant = variant;
        self.refresh();
    }

    /// What the simulation should run on top of the files.
    pub fn draft(&self) -> Draft {
        let mut draft = Draft::default();
        draft.variant = self.staged.1.clone();
        for (file, Unsaved { version, .. }) in &self.unsaved {
            match file {
                File::Test(_) => {}
                File::Settings => {
                    draft.settings = version.as_ref().and_then(Version::settings).cloned()
                }
                File::Tree(name) => {
                    _ = draft
                        .trees
                        .insert(name.clone(), version.as_ref().and_then(Version::tree).cloned())
                }
            }
        }
        draft
    }

    /// Makes changes as one step to undo, or as more of the last step if that was of this gesture.
    pub fn commit(
        &mut self,
        label: &'static str,
        gesture: Option<Id>,
        changes: Vec<(File, Option<Version>)>,
    ) {
        let mut versions = Vec::new();
        for (file, version) in changes {
            // A built-in tree is copied into the project only once it differs.
            let is_built_in = |new: &Version| {
                !self.saved.contains_key(&file)
                    && self.built_in(&file).is_some_and(|it| it.text == new.text)
            };
            let version = version.filter(|new| !is_built_in(new));
            if text(self.current(&file)) != text(version.as_ref()) {
                versions.push(self.replace(file, version));
            }
        }
        if !versions.is_empty() {
            self.history.record(Step { label, versions }, gesture);
            self.refresh();
        }
    }

    pub fn end_gesture(&mut self) {
        self.history.end_gesture();
    }

    /// What undo, and what redo, would take back.
    pub fn next_steps(&self) -> [Option<&'static str>; 2] {
        self.history.labels()
    }

    /// Undoes or redoes a step, and gives the files that it changed.
    pub fn travel(&mut self, forwards: bool) -> Vec<File> {
        let Some(step) = self.history.take(forwards) else { return Vec::new() };
        let versions: Vec<_> =
            step.versions.into_iter().map(|(file, version)| self.replace(file, version)).collect();
        let files = versions.iter().map(|(file, _)| file.clone()).collect();
        self.history.put_back(forwards, Step { versions, ..step });
        self.refresh();
        files
    }

    fn built_in(&self, file: &File) -> Option<&'static Version> {
        built_in().get(file).filter(|_| self.files.has_scene())
    }

    fn current(&self, file: &File) -> Option<&Version> {
        self.unsaved
            .get(file)
            .map_or_else(|| self.saved.get(file), |unsaved| unsaved.version.as_ref())
    }

    /// Gives the version that it replaces.
    fn replace(&mut self, file: File, version: Option<Version>) -> (File, Option<Version>) {
        self.changes += 1;
        let (before, on_disk) = (self.current(&file).cloned(), text(self.saved.get(&file)));
        let base =
            self.unsaved.remove(&file).map_or_else(|| on_disk.clone(), |unsaved| unsaved.base);
        if text(version.as_ref()) != on_disk {
            self.unsaved.insert(file.clone(), Unsaved { version, base });
        }
        (file, before)
    }

    fn refresh(&mut self) {
        self.revision += 1;
        let mut files: Vec<_> =
            self.saved.keys().chain(self.unsaved.keys()).chain(built_in().keys()).collect();
        files.sort();
        files.dedup();
        self.trees = files
            .into_iter()
            .filter_map(|file| self.current(file).or(self.built_in(file))?.tree().cloned())
            .collect();
        self.trees.sort_by_cached_key(|tree| tree.name.to_lowercase());
        let settings = self
            .current(&File::Settings)
            .and_then(Version::settings)
            .unwrap_or(&self.staged.0)
            .clone();
        let variant =
            self.variant.clone().filter(|name| settings.get(&["variants", name]).is_some());
        if !Arc::ptr_eq(&settings, &self.staged.0) || variant != self.staged.1 {
            self.setup = Arc::new(Setup::new(&settings, variant.as_deref(), Some(&self.setup)));
            self.staged = (settings, variant);
        }
    }
}

fn text(version: Option<&Version>) -> Option<Arc<str>> {
    version.map(|version| version.text.clone())
}
