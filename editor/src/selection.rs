//! What is selected. Every panel shows the same.

use throng_runtime::{NodeId, syntax::Document};
use throng_sim::Setup;

use crate::edits::Path;

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) enum Selection {
    #[default]
    Nothing,
    /// Of the open tree.
    Nodes(Vec<NodeId>),
    Part(Item),
    /// The project's own fields, and the traits that everybody has.
    Project,
    Timetable,
    Variant(String),
    /// By the name of its file.
    Test(String),
}

/// A named part of the settings, or one of a level's shapes.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub name: String,
    /// The level's list that the shape is in, and its index there.
    pub shape: Option<(&'static str, usize)>,
}

/// The lists of a level's shapes.
pub(crate) const SHAPE_LISTS: [&str; 3] = ["floors", "obstacles", "doors"];

impl Selection {
    pub fn nodes(&self) -> &[NodeId] {
        if let Self::Nodes(ids) = self { ids } else { &[] }
    }

    pub fn item(&self) -> Option<&Item> {
        if let Self::Part(item) = self { Some(item) } else { None }
    }

    /// What a value of the settings belongs to.
    pub fn at(path: &[String], settings: &Document) -> Self {
        let step = |index: usize| path.get(index).map_or("", String::as_str);
        match settings.get(&[step(0), step(1), "name"]).as_ref().and_then(Document::text) {
            Some(name) => {
                let shape = SHAPE_LISTS
                    .into_iter()
                    .find(|list| step(0) == "levels" && *list == step(2))
                    .zip(step(3).parse().ok());
                Self::Part(Item { name: name.to_owned(), shape })
            }
            None if step(0) == "timetable" => Self::Timetable,
            None if step(0) == "variants" && path.len() > 1 => Self::Variant(path[1].clone()),
            None => Self::Project,
        }
    }
}

impl Item {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), shape: None }
    }

    /// Where it is in the setup's document, unless it is gone.
    pub fn path(&self, setup: &Setup) -> Option<Path> {
        let (_, list, index) = setup.parts.iter().find(|(name, ..)| *name == self.name)?;
        let mut path = vec![(*list).to_owned(), index.to_string()];
        let Some((list, index)) = self.shape else { return Some(path) };
        path.extend([list.to_owned(), index.to_string()]);
        setup.document.get(&path).map(|_| path)
    }
}
