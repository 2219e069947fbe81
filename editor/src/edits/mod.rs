//! Everything that can be done to a project. An edit is made whole or not at all.

mod behaviour_tests;
mod extract;
mod mentions;
mod nodes;
mod parts;
mod ports;
mod rename;
#[cfg(test)]
mod tests;
mod uses;

use std::collections::BTreeMap;

use egui::Id;
pub(crate) use nodes::{NewNode, NodeEdit, Spot};
pub(crate) use parts::{PartEdit, Path, path};
pub(crate) use ports::{Group, PortEdit, nothing};
pub(crate) use rename::Name;
use throng_nodes::Crowd;
use throng_runtime::{NodeId, Problem, Registry, Tree, syntax::Document};
pub(crate) use uses::{called_tree, callers, vocabulary_of, writes};

use throng_sim::NodeRef;

use crate::{
    selection::Selection,
    work::{File, Version, Work},
};

#[derive(Debug, Clone)]

pub(crate) enum Edit {
    /// Of the tree of this name.
    Nodes(String, NodeEdit),
    Ports(String, PortEdit),
    /// Moves branches of a tree into a new tree of this name.
    Extract {
        tree: String,
        nodes: Vec<NodeId>,
        name: String,
    },
    NewTree(String),
    /// A built-in tree of the name comes back.
    DeleteTree(String),
    Parts(PartEdit),
    /// Replaces the settings with some that have one more variant.
    Variant(Document),
    Rename(Name, String),
    /// Replaces the test in the file of this name, or deletes it.
    Test(String, Option<Document>),
    /// Of a node, or else of a figure.
    NewTest(Option<NodeRef>),
}

/// What the interface should show after an edit.
#[derive(Default)]
pub(crate) struct Sequel {
    pub select: Option<Selection>,
    pub open: Option<String>,
}

/// An edit under way, with copies of the files that it has touched.
struct Change<'a> {
    work: &'a Work,
    registry: &'a Registry<Crowd>,
    trees: BTreeMap<String, Option<Tree>>,
    settings: Option<Document>,
    tests: BTreeMap<String, Option<Document>>,
    variant: Option<String>,
    sequel: Sequel,
}

type Outcome<T = ()> = Result<T, Problem>;

fn refusal(reason: impl ToString) -> Problem {
    Problem::warning(reason.to_string())
}

impl Edit {
    /// Edits of one `gesture`, one after another, are undone together.
    pub fn apply(
        self,
        work: &mut Work,
        registry: &Registry<Crowd>,
        gesture: Option<Id>,
    ) -> Outcome<Sequel> {
        let label = self.label();
        let mut change = Change {
            work,
            registry,
            trees: BTreeMap::new(),
            settings: None,
            tests: BTreeMap::new(),
            variant: None,
            sequel: Sequel::default(),
        };
        match self {
            Self::Nodes(tree, edit) => change.edit_nodes(&tree, edit)?,
            Self::Ports(tree, edit) => change.edit_ports(&tree, edit)?,
            Self::Extract { tree, nodes, name } => change.extract(&tree, &nodes, &name)?,
            Self::NewTree(name) => {
                let mut tree = Tree::new(change.free_tree_name(&name)?);
                let root = tree.add("Sequence");
                tree.make_root(root);
                change.sequel = Sequel {
                    select: Some(Selection::Nodes(vec![root])),
                    open: Some(tree.name.clone()),
                };
                change.trees.insert(tree.name.clone(), Some(tree));
            }
            Self::DeleteTree(name) => _ = change.trees.insert(name, None),
            Self::Parts(edit) => change.edit_parts(edit)?,
            Self::Variant(settings) => change.settings = Some(settings),
            Self::Rename(old, new) => {
                change.rename(&old, new.trim())?;
                change.rename_in_tests(&old, new.trim());
            }
            Self::Test(file, test) => _ = change.tests.insert(file, test),
            Self::NewTest(node) => change.new_test(node),
        }
        let Change { trees, settings, tests, variant, sequel, .. } = change;
        let mut versions: Vec<_> = trees
            .into_iter()
            .map(|(name, tree)| (File::Tree(name), tree.map(|tree| Version::of_tree(tree.into()))))
            .collect();
        for (name, test) in tests {
            let file = File::Test(name);
            versions.push((
                file.clone(),
                test.map(|test| Version::read(&file, &test.to_string())).transpose()?,
            ));
        }
        if let Some(settings) = settings {
            // Read from its own text, so that its problems name the right lines.
            versions.push((
                File::Settings,
                Some(Version::read(&File::Settings, &settings.to_string())?),
            ));
        }
        work.commit(label, gesture, versions);
        if variant.is_some() {
            work.choose_variant(variant);
        }
        Ok(sequel)
    }

    /// What follows "Undo".
    fn label(&self) -> &'static str {
        match self {
            Self::Nodes(..) | Self::Ports(..) => "the change to the tree",
            Self::Extract { .. } => "extracting the subtree",
            Self::NewTree(_) => "making the tree",
            Self::DeleteTree(_) => "deleting the tree",
            Self::Parts(_) => "the change to the scene",
            Self::Variant(..) => "adding the variant",
            Self::Rename(..) => "renaming",
            Self::Test(..) | Self::NewTest(_) => "the change to the test",
        }
    }
}

impl Change<'_> {
    fn tree(&mut self, name: &str) -> Outcome<&mut Tree> {
        let tree = self
            .trees
            .entry(name.to_owned())
            .or_insert_with(|| self.work.tree(name).map(|tree| (**tree).clone()));
        tree.as_mut().ok_or_else(|| refusal(format!("there is no tree `{name}`")))
    }

    /// The settings without any variant.
    fn settings(&mut self) -> &mut Document {
        self.settings.get_or_insert_with(|| self.work.settings().clone())
    }

    fn free_tree_name<'n>(&self, name: &'n str) -> Outcome<&'n str> {
        match name.trim() {
            "" => Err(refusal("a tree needs a name")),
            name if self.work.tree(name).is_some() => {
                Err(refusal(format!("there is a tree named `{name}` already"))
                    .with_mend("choose another name"))
            }
            name => Ok(name),
        }
    }
}
