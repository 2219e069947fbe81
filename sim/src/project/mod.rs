//! A project's files, as they were read.

mod blame;
mod bundle;
mod change;
mod check;
mod foreign;
mod mods;
mod people;
mod profiles;
mod save;
mod settings;
mod setup;
mod source;
mod stage;
mod table;
mod test_files;
mod trajectories;

use std::{
    collections::BTreeMap,
    path::{Component, Path, PathBuf},
    sync::Arc,
};

pub use change::Change;
pub(crate) use check::tidy;
pub use people::Traveller;
pub(crate) use settings::When;
pub use settings::{Location, Parameter, Picture};
pub use setup::Setup;
pub(crate) use source::Source;
pub(crate) use stage::Stage;
use throng_nodes::built_in_trees;
use throng_runtime::{Loaded, Problem, Script, Tree, syntax::Document};

use crate::{Draft, files};

/// The settings, trees, mods, tests and lists of people in a project's folder. It is cheap to clone.
#[derive(Debug, Clone)]
pub struct Project {
    folder: PathBuf,
    pub(crate) document: Arc<Document>,
    pub(crate) people: BTreeMap<String, Arc<[Traveller]>>,
    trees: BTreeMap<String, OwnTree>,
    scripts: BTreeMap<String, Script>,
    foreign: Option<foreign::Foreign>,
    /// By the file's name within `tests/`.
    tests: BTreeMap<String, Result<Arc<Document>, Problem>>,
    /// The text of every file, to tell what has changed.
    texts: BTreeMap<PathBuf, Arc<str>>,
}

#[derive(Debug, Clone)]
struct OwnTree {
    tree: Arc<Tree>,
    path: PathBuf,
    /// The text that it was read from, if that gave no problems.
    text: Option<Arc<str>>,
}

impl Project {
    /// The name of the file that makes a folder a project.
    pub const FILE: &str = "project.ron";
    /// The newest version of that file's format.
    pub const FORMAT: u32 = 1;

    /// Reads a folder. Whether what it holds can run is for [`Project::check`] to say.
    pub fn open(folder: &Path) -> Loaded<Self> {
        Self::read(folder, None)
    }

    /// Reads the folder again. A file that can no longer be read keeps what it had.
    pub fn reopen(&self) -> Loaded<Self> {
        Self::read(&self.folder, Some(self))
    }

    fn read(folder: &Path, earlier: Option<&Self>) -> Loaded<Self> {
        if let Err(problem) = files::check_links(folder) {
            return Loaded { value: earlier.cloned(), problems: vec![problem] };
        }
        let (mut problems, mut texts) = (Vec::new(), BTreeMap::new());
        let document = read_document(folder, earlier, &mut texts, &mut problems)
            .map_err(|it| problems.push(it));
        let Some(document) = document.ok().or(earlier.map(|earlier| earlier.document.clone()))
        else {
            return Loaded { value: None, problems };
        };
        let mut project = Self {
            folder: folder.to_owned(),
            document,
            people: BTreeMap::new(),
            trees: BTreeMap::new(),
            scripts: BTreeMap::new(),
            foreign: None,
            tests: BTreeMap::new(),
            texts,
        };
        project.read_people(earlier, &mut problems);
        project.read_tests(earlier);
        project.read_scripts(earlier, &mut problems);
        project.read_foreign(earlier, &mut problems);
        let mut paths = Self::tree_files(folder, &mut problems);
        // Of two files with one tree's name, that which had it before keeps it.
        paths.sort_by_key(|path| {
            earlier.is_none_or(|earlier| earlier.trees.values().all(|own| own.path != *path))
        });
        for path in paths {
            project.read_tree(path, earlier, &mut problems);
        }
        Loaded { value: Some(project), problems }
    }

    fn read_people(&mut self, earlier: Option<&Self>, problems: &mut Vec<Problem>) {
        let mut pending: Vec<_> = ["arrivals", "variants", "timetable"]
            .iter()
            .filter_map(|field| self.document.get(&[field]))
            .collect();
        while let Some(part) = pending.pop() {
            pending.extend(part.parts().map(|(_, inner)| inner));
            let name = part.get(&["0"]).filter(|_| part.name() == "File");
            let Some(name) = name.as_ref().and_then(Document::text) else { continue };
            let before = earlier.and_then(|earlier| earlier.people.get(name)).cloned();
            let mut read = || {
                let path = self
                    .path_of(name)
                    .map_err(|problem| problem.at(part.locate::<&str>(&[])).in_file(self.file()))?;
                let text: Arc<str> = files::read(&path)?.into();
                self.texts.insert(path.clone(), text.clone());
                match before
                    .clone()
                    .filter(|_| earlier.and_then(|it| it.texts.get(&path)) == Some(&text))
                {
                    Some(same) => Ok(same),
                    None => Traveller::read_all(&text).map(Arc::from).map_err(|it| {
                        self.texts.remove(&path);
                        it.in_file(path.display().to_string())
                    }),
                }
            };
            let people = read().map_err(|problem| problems.push(problem)).ok().or(before);
            self.people.extend(people.map(|people| (name.to_owned(), people)));
        }
    }

    fn read_tree(&mut self, path: PathBuf, earlier: Option<&Self>, problems: &mut Vec<Problem>) {
        let file = path.display().to_string();
        let before =
            earlier.and_then(|earlier| earlier.trees.values().find(|own| own.path == path));
        let read = files::read(&path).map(Arc::<str>::from);
        self.texts.extend(read.iter().map(|text| (path.clone(), text.clone())));
        let loaded = match &read {
            Ok(text) if before.is_some_and(|own| own.text.as_ref() == Some(text)) => {
                Loaded { value: None, problems: Vec::new() }
            }
            Ok(text) => Tree::read_after(text, before.map(|own| &*own.tree)),
            Err(problem) => Loaded::failed(problem.clone()),
        };
        let text = read.ok().filter(|_| loaded.problems.is_empty());
        problems.extend(loaded.problems.into_iter().map(|problem| problem.in_file(&file)));
        let tree = loaded.value.map(|mut tree| {
            tree.file = Some(file.clone());
            Arc::new(tree)
        });
        let Some(tree) = tree.or(before.map(|own| own.tree.clone())) else { return };
        if let Some(other) = self.trees.get(&tree.name) {
            let message =
                format!("{} also holds a tree named `{}`", other.path.display(), tree.name);
            return problems.push(
                Problem::error(message).with_mend("rename or delete one of the two").in_file(file),
            );
        }
        self.trees.insert(tree.name.clone(), OwnTree { tree, path, text });
    }

    /// The folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The path of a file that the settings name, which must be in the folder.
    #[doc(hidden)]
    pub fn path_of(&self, name: &str) -> Result<PathBuf, Problem> {
        if Path::new(name).components().all(|step| matches!(step, Component::Normal(_))) {
            let path = self.folder.join(name);
            // Whoever asks knows where the name is written.
            let told = |it: Problem| {
                Problem::error(format!("`{name}`: {}", it.message()))
                    .with_mend(it.mend().unwrap_or_default())
            };
            return files::check_within(&self.folder, &path).map(|()| path).map_err(told);
        }
        let problem = Problem::error(format!("`{name}` is not in the project's folder"));
        Err(problem.with_mend("copy it there, and give its name without a path"))
    }

    /// What `project.ron` says.
    pub fn settings(&self) -> &Arc<Document> {
        &self.document
    }

    /// Its own trees, by name.
    #[doc(hidden)]
    pub fn own_trees(&self) -> impl Iterator<Item = &Arc<Tree>> {
        self.trees.values().map(|own| &own.tree)
    }

    /// The name that it gives itself, or else its folder's.
    pub fn name(&self) -> String {
        let name = self.document.get(&["name"]).and_then(|name| name.text().map(str::to_owned));
        name.unwrap_or_else(|| {
            self.folder.file_name().unwrap_or_default().to_string_lossy().into_owned()
        })
    }

    /// Whom its plan is owed to. Whatever shows the plan shows this too.
    pub fn credit(&self) -> Option<String> {
        Some(self.document.get(&["credit"])?.text()?.to_owned()).filter(|it| !it.is_empty())
    }

    /// Where on Earth the origin of its plan is, if it says.
    pub fn location(&self) -> Option<Location> {
        self.document.get(&["location"])?.decode(&|_| Ok(0.0)).ok()
    }

    /// Its own trees by name, then the built-in ones that they do not hide.
    pub fn trees(&self) -> impl Iterator<Item = &Tree> {
        let built_in = built_in_trees()
            .iter()
            .filter(|tree| self.has_scene() && !self.trees.contains_key(&tree.name));
        self.trees.values().map(|own| &*own.tree).chain(built_in)
    }

    /// The tree of this name, its own or built in.
    pub fn tree(&self, name: &str) -> Option<&Tree> {
        self.trees().find(|tree| tree.name == name)
    }

    /// The file of one of its own trees.
    #[doc(hidden)]
    pub fn tree_path(&self, name: &str) -> Option<&Path> {
        Some(&self.trees.get(name)?.path)
    }

    /// Adds a tree, or replaces the one of its name, without writing anything.
    pub(crate) fn put_tree(&mut self, mut tree: Tree) {
        let path = self.path_for(&tree.name);
        tree.file = Some(path.display().to_string());
        self.trees.insert(tree.name.clone(), OwnTree { tree: Arc::new(tree), path, text: None });
    }

    /// The project as it would be with a draft saved.
    #[doc(hidden)]
    pub fn with(&self, draft: &Draft) -> Self {
        let mut project = self.clone();
        for (name, tree) in &draft.trees {
            match tree {
                Some(tree) => project.put_tree((**tree).clone()),
                None => drop(project.trees.remove(name)),
            }
        }
        if let Some(settings) = &draft.settings {
            project.document = settings.clone();
            project.read_people(Some(self), &mut Vec::new());
        }
        project
    }

    /// The file of one of its own trees, or else a free name for one.
    fn path_for(&self, name: &str) -> PathBuf {
        if let Some(path) = self.tree_path(name) {
            return path.to_owned();
        }
        let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let stem: String =
            words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(60).collect();
        let stem = if stem.is_empty() { "tree" } else { &stem };
        let path = |suffix: &str| self.folder.join("trees").join(format!("{stem}{suffix}.ron"));
        let is_free =
            |path: &PathBuf| !path.exists() && self.trees.values().all(|own| own.path != *path);
        let numbered = (2..).map(|number| path(&format!("-{number}")));
        [path("")].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }

    /// The path of `project.ron`, as problems name it.
    pub(crate) fn file(&self) -> String {
        self.folder.join(Self::FILE).display().to_string()
    }

    pub(crate) fn has_files_of(&self, other: &Self) -> bool {
        self.texts == other.texts
    }

    /// Whether the two differ at most in their trees.
    pub(crate) fn has_settings_of(&self, other: &Self) -> bool {
        let same = |(a, b): (&Arc<[Traveller]>, _)| Arc::ptr_eq(a, b);
        Arc::ptr_eq(&self.document, &other.document)
            && self.has_scripts_of(other)
            && self.people.len() == other.people.len()
            && self.people.values().zip(other.people.values()).all(same)
    }

    /// Whether the two differ at most in what does not run, such as notes and layout.
    pub(crate) fn runs_as(&self, other: &Self) -> bool {
        let has_trees_of = |one: &Self, other: &Self| {
            one.trees.iter().all(|(name, own)| {
                other
                    .tree(name)
                    .is_some_and(|it| std::ptr::eq(it, &*own.tree) || it.runs_as(&own.tree))
            })
        };
        has_trees_of(self, other)
            && has_trees_of(other, self)
            && (Arc::ptr_eq(&self.document, &other.document)
                || self.document.line() == other.document.line())
            && self.has_scripts_of(other)
            && self.people.keys().eq(other.people.keys())
            && self
                .people
                .values()
                .zip(other.people.values())
                .all(|(a, b)| Arc::ptr_eq(a, b) || a == b)
    }

    pub(crate) fn with_trees_of(&self, other: &Self) -> Self {
        Self { trees: other.trees.clone(), ..self.clone() }
    }
}

fn read_document(
    folder: &Path,
    earlier: Option<&Project>,
    texts: &mut BTreeMap<PathBuf, Arc<str>>,
    problems: &mut Vec<Problem>,
) -> Result<Arc<Document>, Problem> {
    let path = folder.join(Project::FILE);
    if !path.exists() {
        let message = if folder.is_dir() {
            "this folder has no project.ron"
        } else if folder.exists() {
            "this is a file, where a project's folder is needed"
        } else {
            "there is no such folder"
        };
        let problem =
            Problem::error(message).with_mend(match folder.join("project.ron.txt").exists() {
                true => "take the `.txt` off the name of project.ron.txt",
                false => "name a project's folder, or make one with `throng new`",
            });
        return Err(problem.in_file(folder.display().to_string()));
    }
    let (text, file): (Arc<str>, _) = (files::read(&path)?.into(), path.display().to_string());
    let document = match earlier.filter(|earlier| earlier.texts.get(&path) == Some(&text)) {
        Some(earlier) => earlier.document.clone(),
        None => Arc::new(Document::read(&text).map_err(|problem| problem.in_file(&file))?),
    };
    match document.check_format(Project::FORMAT).map(|problem| problem.in_file(&file)) {
        Some(problem) if problem.is_error() => return Err(problem),
        warning => problems.extend(warning),
    }
    texts.insert(path, text);
    Ok(document)
}
