//! One state of one of a project's files.

use std::{
    collections::BTreeMap,
    fmt,
    sync::{Arc, LazyLock},
};

use serde::{Deserialize, Serialize};
use throng_runtime::{Problem, Tree, syntax::Document};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum File {
    Settings,
    Tree(String),
    /// By its name within `tests/`.
    Test(String),
}

#[derive(Clone)]
pub(crate) struct Version {
    /// As it would be saved.
    pub text: Arc<str>,
    content: Content,
}

#[derive(Clone)]
enum Content {
    Settings(Arc<Document>),
    Tree(Arc<Tree>),
    Test(Arc<Document>),
}

impl Version {
    pub fn of_tree(tree: Arc<Tree>) -> Self {
        Self { text: tree.to_string().into(), content: Content::Tree(tree) }
    }

    pub fn of_settings(settings: Arc<Document>) -> Self {
        Self { text: settings.to_string().into(), content: Content::Settings(settings) }
    }

    pub fn of_test(test: Arc<Document>) -> Self {
        Self { text: test.to_string().into(), content: Content::Test(test) }
    }

    pub fn read(file: &File, text: &str) -> Result<Self, Problem> {
        let content = match file {
            File::Settings => Content::Settings(Document::read(text)?.into()),
            File::Test(_) => Content::Test(Document::read(text)?.into()),
            File::Tree(_) => {
                let mut loaded = Tree::read(text);
                Content::Tree(loaded.value.ok_or_else(|| loaded.problems.remove(0))?.into())
            }
        };
        Ok(Self { text: text.into(), content })
    }

    pub fn tree(&self) -> Option<&Arc<Tree>> {
        if let Content::Tree(tree) = &self.content { Some(tree) } else { None }
    }

    pub fn test(&self) -> Option<&Arc<Document>> {
        if let Content::Test(test) = &self.content { Some(test) } else { None }
    }

    pub fn settings(&self) -> Option<&Arc<Document>> {
        if let Content::Settings(settings) = &self.content { Some(settings) } else { None }
    }
}

pub(super) fn built_in() -> &'static BTreeMap<File, Version> {
    static ALL: LazyLock<BTreeMap<File, Version>> = LazyLock::new(|| {
        let entry =
            |tree: &Tree| (File::Tree(tree.name.clone()), Version::of_tree(tree.clone().into()));
        throng_nodes::built_in_trees().iter().map(entry).collect()
    });
    &ALL
}

impl fmt::Display for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Settings => f.write_str("the scene"),
            Self::Test(name) => write!(f, "the test in {name}"),
            Self::Tree(name) => write!(f, "“{name}”"),
        }
    }
}
