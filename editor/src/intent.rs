//! What the panels see, and what they ask for. They change nothing themselves.

use std::cell::RefCell;

use throng_runtime::{NodeId, Problem, Tree};
use throng_sim::{AgentId, Snapshot};

use crate::{drafts::Drafts, edit::Edit};

pub(crate) enum Intent {
    /// Change the open tree.
    Edit(Edit),
    Select(Option<NodeId>),
    /// Open a tree, perhaps at a node.
    Open(String, Option<NodeId>),
    /// Return to the tree that was open before.
    Back,
    NewTree(String),
    Watch(Option<AgentId>),
    SetParameter(String, f64),
    Play(bool),
    Speed(f64),
    Step,
    Restart,
    Save,
    Undo,
    Redo,
    /// Settle a tree that has changed both here and on disk.
    Resolve {
        tree: String,
        keep_draft: bool,
    },
    DismissMessage,
    Close {
        save: bool,
    },
    StayOpen,
}

/// Everything for one frame.
pub(crate) struct View<'a> {
    pub snapshot: &'a Snapshot,
    pub drafts: &'a Drafts,
    pub open: &'a str,
    pub selected: Option<NodeId>,
    pub watched: Option<AgentId>,
    pub is_playing: bool,
    pub speed: f64,
    pub intents: RefCell<Vec<Intent>>,
}

impl<'a> View<'a> {
    pub fn ask(&self, intent: Intent) {
        self.intents.borrow_mut().push(intent);
    }

    pub fn edit(&self, edit: Edit) {
        self.ask(Intent::Edit(edit));
    }

    pub fn tree(&self) -> Option<&'a Tree> {
        self.drafts.tree(self.open)
    }

    /// The problems of a node in the open tree.
    pub fn problems_of(&self, node: NodeId) -> impl Iterator<Item = &Problem> {
        self.snapshot
            .problems
            .iter()
            .filter(move |it| it.tree() == Some(self.open) && it.node() == Some(node))
    }
}
