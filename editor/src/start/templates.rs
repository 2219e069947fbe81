//! The projects that one can start from.

use std::path::{Path, PathBuf};

use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Project, files};

use crate::home::free_path;

/// A project that the start screen offers a copy of.
#[derive(Debug, Clone)]
pub struct Example {
    pub(super) folder: String,
    files: Vec<(PathBuf, String)>,
}

const FIRST_TREE: &str = r#"Tree(
    format: 1,
    name: "Visitor",
    help: "Walks to their destination, or else to the nearest exit, and leaves.",
    root: Sequence(id: 1, children: [
        Subtree(id: 2, tree: "Leave by an exit", inputs: {"exit": Key("destination")}),
    ]),
)
"#;

impl Example {
    /// The name of its folder, and its files with their paths in that.
    pub fn new(folder: &str, files: Vec<(PathBuf, String)>) -> Self {
        Self { folder: folder.to_owned(), files }
    }

    /// A level without a floor, and a tree for those who will walk on it.
    pub(super) fn blank(name: &str) -> Self {
        let level =
            Document::record("", [("name", "Ground".into()), ("floors", Document::list([]))]);
        let settings = Document::record(
            "Project",
            [
                ("format", f64::from(Project::FORMAT).into()),
                ("name", name.into()),
                ("levels", Document::list([level])),
            ],
        );

        let files = vec![
            (Project::FILE.into(), settings.to_string()),
            ("trees/visitor.ron".into(), FIRST_TREE.to_owned()),
        ];
        Self::new(&folder_for(name), files)
    }

    pub(super) fn settings(&self) -> Option<Document> {
        Document::read(&self.files.iter().find(|(path, _)| path == Path::new(Project::FILE))?.1)
            .ok()
    }

    /// Writes it into a folder of its own below `projects`.
    pub(super) fn copy(&self, projects: &Path) -> Result<PathBuf, Problem> {
        let folder = free_path(projects, &self.folder, "");
        files::create(&folder, &self.files).map(|()| folder)
    }
}

/// What to call the folder of a project of this name.
pub(super) fn folder_for(name: &str) -> String {
    let words: Vec<_> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let folder: String = words.join("-").to_lowercase().chars().take(60).collect();
    if folder.is_empty() { "project".to_owned() } else { folder }
}
