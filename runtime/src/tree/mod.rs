//! A tree as a document: what is stored, shown and edited.

mod arg;
mod clip;
mod edit;
mod ids;
mod read;
mod write;

use std::collections::BTreeMap;

pub use arg::Arg;
pub use edit::Refusal;
pub(crate) use write::arg as written;

use crate::{
    Position, Problem, Type,
    syntax::{Comments, Item},
};

/// The fields of a node that are no parameters.
pub(crate) const RESERVED: [&str; 4] = ["id", "disabled", "child", "children"];

/// A behaviour tree. Its `Display` is the canonical RON text that is saved.
#[derive(Debug, Clone)]
pub struct Tree {
    /// The name by which projects and other trees call it.
    pub name: String,
    /// What it is for.
    pub help: String,
    /// Memory that a caller fills in.
    pub inputs: Vec<Port>,
    /// Memory that a caller can copy when the tree ends.
    pub outputs: Vec<Port>,
    /// Memory of its own. A key that a node writes needs no entry here.
    pub memory: Vec<Port>,
    /// Values for the traits and parameters that it reads, used where the host has none.
    pub defaults: Vec<(String, Arg)>,
    /// The first node.
    pub root: Option<Node>,
    /// Branches that lie on the canvas unwired. They are saved and never run.
    pub loose: Vec<Node>,
    /// Where nodes were dragged to on the canvas.
    pub positions: BTreeMap<NodeId, [f32; 2]>,
    /// The file to name in problems. It is not saved.
    pub file: Option<String>,
    /// Comments by the field they stand at, such as `inputs` or `inputs/kind`.
    comments: BTreeMap<String, Comments>,
    /// Where those fields are written.
    places: BTreeMap<String, Position>,
    /// Fields that mean nothing here, kept so that a save loses nothing.
    strays: Vec<Item>,
}

/// A node's identity within its tree, which stays the same through edits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

/// A node with everything below it.
#[derive(Debug, Clone)]
pub struct Node {
    /// Its identity.
    pub id: NodeId,
    /// The name of its node type, installed or not.
    pub kind: String,
    /// Its children, in running order.
    pub children: Vec<Node>,
    /// Whether it and its branch are left out of what runs.
    pub disabled: bool,
    settings: Vec<Setting>,
    /// Whether a lone child is written `child:` rather than `children:`.
    single: bool,
    comments: Comments,
    /// Comments after its last child.
    closing: Vec<String>,
    position: Option<Position>,
}

#[derive(Debug, Clone)]
struct Setting {
    name: String,
    arg: Arg,
    comments: Comments,
    position: Option<Position>,
}

/// A typed memory key: an input, an output or a tree's own.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Port {
    /// The key.
    pub name: String,
    /// What it holds.
    pub ty: Type,
    /// What it holds at first. An input without one must be given by the caller.
    pub default: Option<Arg>,
}

impl Tree {
    /// The newest version of the file format.
    pub const FORMAT: u32 = 1;
    /// How many nodes deep a tree may be, so that every saved tree can be read again.
    pub const MAX_DEPTH: usize = 60;

    /// A tree without nodes.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            help: String::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            memory: Vec::new(),
            defaults: Vec::new(),
            root: None,
            loose: Vec::new(),
            positions: BTreeMap::new(),
            file: None,
            comments: BTreeMap::new(),
            places: BTreeMap::new(),
            strays: Vec::new(),
        }
    }

    /// The root, then the top of each loose branch.
    #[doc(hidden)]
    pub fn tops(&self) -> impl Iterator<Item = &Node> {
        self.root.iter().chain(&self.loose)
    }

    /// Every node, parents before their children, loose ones last.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.tops().flat_map(Node::branch)
    }

    /// Its inputs, outputs and declared memory.
    #[doc(hidden)]
    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        self.inputs.iter().chain(&self.outputs).chain(&self.memory)
    }

    /// The node with this id.
    pub fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes().find(|node| node.id == id)
    }

    /// Whether the two differ at most in what does not run: notes, help, places and loose nodes.
    #[doc(hidden)]
    pub fn runs_as(&self, other: &Self) -> bool {
        fn gist(node: &Node) -> impl PartialEq {
            (
                node.id,
                &node.kind,
                node.disabled,
                node.children.len(),
                node.args().collect::<Vec<_>>(),
            )
        }
        let [ours, theirs] =
            [self, other].map(|tree| tree.root.iter().flat_map(Node::branch).map(gist));
        let [own_head, their_head] =
            [self, other].map(|it| (&it.name, &it.inputs, &it.outputs, &it.memory, &it.defaults));
        own_head == their_head && ours.eq(theirs)
    }

    /// Places `problem` at a field such as `inputs/kind`.
    pub(crate) fn blame_field(&self, field: &str, problem: Problem) -> Problem {
        self.blame(None, problem.at(self.places.get(field).copied()))
    }

    pub(crate) fn blame(&self, node: Option<&Node>, problem: Problem) -> Problem {
        let problem = problem.at(node.and_then(|node| node.position));
        let problem = problem.in_tree(&self.name, node.map(|node| node.id));
        match &self.file {
            Some(file) => problem.in_file(file),
            None => problem,
        }
    }
}

impl Node {
    /// A node with no parameter set and no children.
    pub fn new(id: NodeId, kind: impl Into<String>) -> Self {
        Self {
            id,
            kind: kind.into(),
            children: Vec::new(),
            disabled: false,
            settings: Vec::new(),
            single: false,
            comments: Comments::default(),
            closing: Vec::new(),
            position: None,
        }
    }

    /// What a parameter is set to, unless it is left at its default.
    pub fn arg(&self, name: &str) -> Option<&Arg> {
        self.args().find(|(set, _)| *set == name).map(|(_, arg)| arg)
    }

    /// The parameters that are set.
    pub fn args(&self) -> impl Iterator<Item = (&str, &Arg)> {
        self.settings.iter().map(|setting| (setting.name.as_str(), &setting.arg))
    }

    /// Sets a parameter.
    pub fn set(&mut self, name: &str, arg: Arg) {
        match self.settings.iter_mut().find(|setting| setting.name == name) {
            Some(setting) => setting.arg = arg,
            None => self.settings.push(Setting {
                name: name.to_owned(),
                arg,
                comments: Comments::default(),
                position: None,
            }),
        }
    }

    /// Puts a parameter back to its default.
    pub fn unset(&mut self, name: &str) {
        for setting in self.settings.extract_if(.., |setting| setting.name == name) {
            self.comments.adopt(setting.comments.into_lines());
        }
    }

    /// The text of the comments that are written at this node.
    pub fn note(&self) -> String {
        let lines = self.comments.above.iter().chain(&self.comments.after);
        let lines = lines.map(|line| line.trim_matches(['/', '*']).trim());
        lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// Replaces those comments.
    pub fn set_note(&mut self, note: &str) {
        self.comments.above.retain(String::is_empty);
        self.comments.after.clear();
        let lines = note.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        self.comments.above.extend(lines.map(|line| format!("// {line}")));
    }

    /// This node and all below it, parents before their children.
    pub fn branch(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children.iter().rev());
            Some(node)
        })
    }

    pub(crate) fn position_of(&self, param: &str) -> Option<Position> {
        self.settings.iter().find(|setting| setting.name == param)?.position
    }

    fn height(&self) -> usize {
        1 + self.children.iter().map(Self::height).max().unwrap_or(0)
    }
}

impl Port {
    /// A key without a default.
    pub fn new(name: impl Into<String>, ty: Type) -> Self {
        Self { name: name.into(), ty, default: None }
    }
}
