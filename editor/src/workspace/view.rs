//! What the panels see, and what they ask for. They change nothing themselves.

use std::{
    cell::RefCell,
    collections::{BTreeMap, HashMap, HashSet},
};

use egui::Id;
use throng_runtime::{Catalogue, NodeId, Port, Problem, Tree};
use throng_sim::{AgentId, NodeRef, Snapshot};

use super::{Action, Debugging, Mode, Probe, Prompt, Trial};
use throng_widgets::Map;

use crate::{
    edits::{Edit, NodeEdit, PartEdit, Path},
    plan::{Overlay, Tool},
    selection::Selection,
    work::{File, Work},
};

/// All that is neither the project nor a matter of one panel.
pub(crate) struct State {
    /// The open tree, after those through which it was entered.
    pub trail: Vec<String>,
    pub selection: Selection,
    /// It changes with the open tree and the selection, but not when those are renamed.
    pub subject: u64,
    pub watched: Option<AgentId>,
    pub is_playing: bool,
    pub speed: f64,
    pub mode: Mode,
    pub tool: Tool,
    pub overlays: HashSet<Overlay>,
    /// By tree.
    pub folded: HashMap<String, HashSet<NodeId>>,
    pub debugging: Debugging,
    /// Whether the headset is on.
    pub has_headset: bool,
}

#[derive(Clone)]

pub(crate) enum Intent {
    /// With the gesture that it is part of, if more of it may follow.
    Edit(Edit, Option<Id>),
    Do(Action),
    Select(Selection),
    /// Open the last of these trees, perhaps at a node.
    Open(Vec<String>, Option<NodeId>),
    Fold(NodeId),
    Watch(Option<AgentId>),
    Probe(Probe),
    Speed(f64),
    Variant(Option<String>),
    Prompt(Prompt),
    /// Write a script for a node type that reads so.
    NewNodeType(String),
    /// Settle a file that has changed both here and on disk.
    Resolve {
        file: File,
        keep_edits: bool,
    },
    /// Answer whether to take up the work that a crash left.
    Restore(bool),
    Tell(Option<Problem>),
}

/// Everything for one frame.
pub(crate) struct View<'a> {
    pub snapshot: &'a Snapshot,
    pub work: &'a Work,
    pub state: &'a State,
    /// The open tree's keys.
    pub memory: &'a [Port],
    /// How each test came out, by its file.
    pub trials: BTreeMap<String, Trial>,
    pub intents: RefCell<Vec<Intent>>,
}

impl State {
    /// What the floor is coloured by.
    pub fn map(&self) -> Option<Map> {
        Map::ALL.into_iter().find(|map| self.overlays.contains(&Overlay::Map(*map)))
    }

    pub fn open(&self) -> &str {
        self.trail.last().map_or("", String::as_str)
    }

    /// The selected node, if there is just one.
    pub fn node(&self) -> Option<NodeRef> {
        if let [id] = self.selection.nodes() { Some(NodeRef::new(self.open(), *id)) } else { None }
    }
}

impl<'a> View<'a> {
    pub fn ask(&self, intent: Intent) {
        self.intents.borrow_mut().push(intent);
    }

    pub fn probe(&self, probe: Probe) {
        self.ask(Intent::Probe(probe));
    }

    /// How a node reads, in a few words.
    pub fn words_of(&self, node: &NodeRef) -> String {
        let node = self.work.tree(&node.tree).and_then(|tree| tree.node(node.id));
        let phrases = node.and_then(|node| Some(self.catalogue().node(&node.kind)?.phrases(node)));
        phrases.map_or("A node that is gone".to_owned(), |all| {
            crate::controls::shortened(&all.iter().map(|it| it.text()).collect::<String>(), 60)
        })
    }

    pub fn edit(&self, edit: Edit) {
        self.ask(Intent::Edit(edit, None));
    }

    /// Changes the open tree.
    pub fn edit_nodes(&self, edit: NodeEdit, gesture: Option<Id>) {
        self.ask(Intent::Edit(Edit::Nodes(self.state.open().to_owned(), edit), gesture));
    }

    pub fn edit_parts(&self, edit: PartEdit, gesture: Option<Id>) {
        self.ask(Intent::Edit(Edit::Parts(edit), gesture));
    }

    pub fn select(&self, selection: Selection) {
        self.ask(Intent::Select(selection));
    }

    /// Without one, the trees are another program's, and nothing runs.
    pub fn has_scene(&self) -> bool {
        self.work.files().has_scene()
    }

    pub fn catalogue(&self) -> &'a Catalogue {
        self.snapshot.catalogue()
    }

    pub fn tree(&self) -> Option<&'a Tree> {
        self.work.tree(self.state.open()).map(|tree| &**tree)
    }

    /// The problems of the open tree.
    pub fn tree_problems(&self) -> impl Iterator<Item = &'a Problem> {
        self.snapshot.problems.iter().filter(|problem| problem.tree() == Some(self.state.open()))
    }

    /// Where in `project.ron` a problem lies, if it lies there.
    pub fn path_of(&self, problem: &Problem) -> Option<Path> {
        let is_here = problem.tree().is_none()
            && std::path::Path::new(problem.file()?)
                == self.work.files().folder().join(throng_sim::Project::FILE);
        // While the file cannot be read, its lines are not those of the version that is shown.
        let is_whole = !problem.message().starts_with("this is not valid RON");
        Some(self.work.settings().path_at(problem.position().filter(|_| is_here && is_whole)?))
    }
}
