//! Telling people apart by colour.

use std::collections::BTreeSet;

use egui::Color32;
use throng_runtime::{Node, NodeId, Phrase, Tree};
use throng_sim::{Figure, NodeRef, Snapshot};

use crate::theme::Colours;

/// What people's colours stand for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colouring {
    /// Their arrival, or that they queue.
    #[default]
    Arrival,
    /// Which child of one node they are in.
    Branch,
    /// The innermost tree that they are in.
    Tree,
    /// Their profile.
    Profile,
    /// Their group.
    Group,
}

/// The colours of one snapshot's people.
#[derive(Default)]
pub struct Legend {
    colouring: Colouring,
    entries: Vec<(String, Color32)>,
    by_activity: Vec<Color32>,
    /// For each activity, whether it lies in a selected node.
    is_selected: Vec<bool>,
}

impl Colouring {
    /// Each, with its name.
    pub const ALL: [(Self, &str); 5] = [
        (Self::Arrival, "arrival"),
        (Self::Branch, "branch"),
        (Self::Tree, "tree"),
        (Self::Profile, "profile"),
        (Self::Group, "group"),
    ];
}

impl Legend {
    /// Branches are those of the first of the `selected` nodes of `tree`, or if it has none those of
    /// the nearest node above it that has. With nothing selected they are the topmost.
    pub fn new(
        snapshot: &Snapshot,
        colouring: Colouring,
        tree: Option<&Tree>,
        selected: &[NodeId],
        colours: &Colours,
    ) -> Self {
        let other = colours.line.lerp_to_gamma(colours.faint, 0.5);
        let numbered = |names: Vec<String>| {
            names
                .into_iter()
                .enumerate()
                .map(|(index, name)| (name, shade(colours, index)))
                .collect::<Vec<_>>()
        };
        let is_in = |path: &[NodeRef], id: NodeId| {
            path.iter().any(|node| node.id == id && Some(&node.tree) == tree.map(|it| &it.name))
        };
        let paths = || snapshot.activities.iter().map(|activity| &activity.path[..]);
        let (entries, by_activity) = match colouring {
            Colouring::Arrival => {
                let queueing =
                    (!snapshot.queues.is_empty()).then(|| ("queueing".to_owned(), colours.strong));
                (
                    numbered(snapshot.arrivals.iter().map(|(name, _)| name.clone()).collect())
                        .into_iter()
                        .chain(queueing)
                        .collect(),
                    Vec::new(),
                )
            }
            Colouring::Profile => {
                (numbered(snapshot.profiles.iter().map(ToString::to_string).collect()), Vec::new())
            }
            Colouring::Group => (vec![("in no group".to_owned(), other)], Vec::new()),
            Colouring::Tree => {
                // A tree keeps its colour whether or not anybody is in it.
                let mut all = numbered(snapshot.tallies.keys().cloned().collect());
                let colour = |path: &[NodeRef]| {
                    all.iter()
                        .find(|(name, _)| Some(name) == path.last().map(|it| &it.tree))
                        .map_or(other, |it| it.1)
                };
                let (by_activity, used): (_, BTreeSet<_>) = (
                    paths().map(colour).collect(),
                    paths().filter_map(|path| Some(&path.last()?.tree)).collect(),
                );
                all.retain(|(name, _)| used.contains(name));
                (all, by_activity)
            }
            Colouring::Branch => {
                let children = tree
                    .and_then(|tree| fork(tree, selected.first().copied()))
                    .map_or(&[][..], |node| &node.children);
                let name = |(index, node): (usize, &Node)| {
                    let phrases = snapshot
                        .catalogue()
                        .node(&node.kind)
                        .map(|ty| ty.phrases(node))
                        .unwrap_or_default();
                    format!(
                        "No. {}: {}",
                        index + 1,
                        phrases.iter().map(Phrase::text).collect::<String>()
                    )
                };
                let colour = |path| {
                    children
                        .iter()
                        .position(|child| is_in(path, child.id))
                        .map_or(other, |index| shade(colours, index))
                };
                let by_activity: Vec<_> = paths().map(colour).collect();
                let mut entries = numbered(children.iter().enumerate().map(name).collect());
                entries.push(("elsewhere".to_owned(), other));
                entries.retain(|(_, colour)| by_activity.contains(colour));
                (entries, by_activity)
            }
        };
        let is_selected = paths()
            .map(|path| path.iter().any(|node| selected.contains(&node.id) && is_in(path, node.id)))
            .collect();
        Self { colouring, entries, by_activity, is_selected }
    }

    /// What each colour stands for.
    pub fn entries(&self) -> &[(String, Color32)] {
        &self.entries
    }

    /// That of somebody in the snapshot.
    pub fn colour(&self, figure: &Figure, colours: &Colours) -> Color32 {
        match self.colouring {
            Colouring::Arrival if figure.person.queueing => colours.strong,
            Colouring::Arrival => shade(colours, figure.arrival),
            Colouring::Profile => shade(colours, figure.profile),
            Colouring::Group => {
                figure.person.group.map_or(self.entries[0].1, |id| shade(colours, id.0 as usize))
            }
            _ => self.by_activity[figure.activity],
        }
    }

    /// Whether somebody in the snapshot is in one of the selected nodes.
    pub fn is_selected(&self, figure: &Figure) -> bool {
        self.is_selected[figure.activity]
    }
}

/// Beyond the theme's seven, the same again in paler or deeper shades.
fn shade(colours: &Colours, index: usize) -> Color32 {
    colours.series(index).lerp_to_gamma(colours.strong, [0.0, 0.55, 0.3][index / 7 % 3])
}

fn fork(tree: &Tree, selected: Option<NodeId>) -> Option<&Node> {
    let start = selected.and_then(|id| tree.node(id)).or(tree.root.as_ref())?;
    let above = std::iter::successors(Some(start), |node| Some(tree.parent(node.id)?.0));
    start.branch().chain(above).find(|node| node.children.len() > 1)
}
