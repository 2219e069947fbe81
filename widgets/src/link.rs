//! How a viewer on another thread shares a project with whoever has it open. The owner says what
//! there is, and the viewer only asks, so that one undo history and one selection serve both.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicBool, Ordering},
};

use throng_crowd::{Point, Spot, scene::Object};
use throng_runtime::{NodeId, Problem, Tree};
use throng_sim::{AgentId, Breakpoint, Feed, NodeRef, Setup, Snapshot};

use crate::{Colouring, Map};

/// Both ends of the connection. It is cheap to clone.
#[derive(Clone)]
pub struct Link(Arc<Shared>);

struct Shared {
    feed: Feed,
    desk: Mutex<Option<Arc<Desk>>>,
    requests: Mutex<Vec<Request>>,
    is_closed: AtomicBool,
    wake: Box<dyn Fn() + Send + Sync>,
}

/// The open project, and how it is being looked at.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Desk {
    /// The project's name.
    pub name: String,
    /// Its settings, saved or not.
    pub setup: Arc<Setup>,
    /// Its trees, and the built-in ones.
    pub trees: Vec<Arc<Tree>>,
    /// What can be placed: one object of each kind, with a name for that.
    pub models: Arc<[(String, Object)]>,
    /// The tree that is open, and its selected nodes.
    pub selection: (String, Vec<NodeId>),
    /// The name of the selected part.
    pub part: Option<String>,
    /// The person who is watched.
    pub watched: Option<AgentId>,
    /// Whether time passes.
    pub is_playing: bool,
    /// How many times as fast as real time.
    pub speed: f64,
    /// Where the run pauses.
    pub breakpoints: Vec<Breakpoint>,
    /// What people's colours stand for.
    pub colouring: Colouring,
    /// What the floor is coloured by.
    pub map: Option<Map>,
    /// Whether there is something to undo, to redo and to save.
    pub can: [bool; 3],
    /// Whether a file with unsaved edits has changed on disk too.
    pub has_conflict: bool,
    /// What came of the last request, if that is worth telling.
    pub message: Option<Problem>,
}

/// What a viewer asks for. Objects, models and parameters go by their names.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// Watch somebody, or nobody.
    Watch(Option<AgentId>),
    /// Select a node.
    Show(NodeRef),
    /// Select a part.
    Select(String),
    /// Pause, or go on.
    Play,
    /// Go on at this speed.
    Speed(f64),
    /// Take one step.
    Step,
    /// Go to a time.
    Seek(f64),
    /// Replace the breakpoints.
    Breakpoints(Vec<Breakpoint>),
    /// Set a parameter. Until [`Request::LetGo`], more of the same is one step to undo.
    Parameter(String, f64),
    /// A drag has ended.
    LetGo,
    /// Add an object like a model.
    Place(String, Stand),
    /// Move and turn an object.
    Move(String, Stand),
    /// Make an object like a model, where it stands.
    Change(String, String),
    /// Delete an object.
    Delete(String),
    /// Undo the last edit, whoever made it.
    Undo,
    /// Redo it.
    Redo,
    /// Save the project.
    Save,
    /// Settle a file that has changed both here and on disk: whether to keep the edits.
    Resolve(bool),
    /// Start logging, or stop.
    Log,
    /// Colour the floor by this, or stop doing so.
    Map(Map),
    /// Say where the user stands in the crowd, or that they have left it.
    Participate(Option<Spot>),
}

/// Where an object stands.
#[derive(Debug, Clone, PartialEq)]
pub struct Stand {
    /// The level's name.
    pub level: String,
    /// Its middle.
    pub at: Point,
    /// In degrees.
    pub facing: f64,
}

impl Desk {
    /// Paused, with nothing selected and nothing to place.
    pub fn new(setup: Arc<Setup>, trees: Vec<Arc<Tree>>) -> Self {
        Self {
            name: String::new(),
            setup,
            trees,
            models: Arc::default(),
            selection: Default::default(),
            part: None,
            watched: None,
            is_playing: false,
            speed: 1.0,
            breakpoints: Vec::new(),
            colouring: Colouring::default(),
            map: None,
            can: [false; 3],
            has_conflict: false,
            message: None,
        }
    }

    /// The tree of this name.
    pub fn tree(&self, name: &str) -> Option<&Arc<Tree>> {
        self.trees.iter().find(|tree| tree.name == name)
    }
}

impl Link {
    /// `wake` is called, from the viewer's thread, whenever there is a request.
    pub fn new(feed: Feed, wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(Shared {
            feed,
            desk: Mutex::default(),
            requests: Mutex::default(),
            is_closed: AtomicBool::new(false),
            wake: Box::new(wake),
        }))
    }

    /// For the owner: says how things are.
    pub fn publish(&self, desk: Desk) {
        self.0
            .desk
            .lock()
            .into_iter()
            .for_each(|mut latest| *latest = Some(Arc::new(desk.clone())));
    }

    /// For the owner: what has been asked since the last call.
    pub fn take_requests(&self) -> Vec<Request> {
        self.0.requests.lock().map(|mut all| std::mem::take(&mut *all)).unwrap_or_default()
    }

    /// For the viewer: how things are, once the project has been read.
    pub fn state(&self) -> Option<(Arc<Desk>, Arc<Snapshot>)> {
        Some((self.0.desk.lock().ok()?.clone()?, self.0.feed.snapshot()?))
    }

    /// For the viewer.
    pub fn ask(&self, request: Request) {
        self.0.requests.lock().into_iter().for_each(|mut all| all.push(request.clone()));
        (self.0.wake)();
    }

    /// Tells the other end to finish.
    pub fn close(&self) {
        self.0.is_closed.store(true, Ordering::Release);
        (self.0.wake)();
    }

    /// Closes it on being dropped, so that the other end hears even of a panic.
    pub fn closer(&self) -> impl Drop + use<> {
        struct Closer(Link);
        impl Drop for Closer {
            fn drop(&mut self) {
                self.0.close();
            }
        }
        Closer(self.clone())
    }

    /// Whether either end has closed it.
    pub fn is_closed(&self) -> bool {
        self.0.is_closed.load(Ordering::Acquire)
    }
}
