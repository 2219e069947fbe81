//! A compiled tree, and the layout of the words that each agent keeps for it.
//!
//! An agent's state is its cursor, its random stream, its memory, and then the working state of
//! the nodes. Nodes that can never run at the same time share their words.

use std::{ops::Range, sync::Arc};

use crate::{
    Action, Arg, Call, Decorator, Host, NodeId, Port, Random, Status,
    expr::{Code, Key, RANDOM_WORD},
};

/// A tree with its subtrees, compiled. It holds no agent's state, so one serves any number of
/// agents on any number of threads.
///
/// Methods that take a `state` panic if it is shorter than [`Program::state_len`].
pub struct Program<H: Host> {
    /// Every node, parents before children, with subtrees written out where they are called.
    pub(crate) steps: Vec<Step<H>>,
    /// For each step, where it came from.
    pub(crate) sources: Vec<Source>,
    pub(crate) scopes: Vec<Scope>,
    /// The state of an agent that has not ticked yet.
    pub(crate) initial: Vec<u64>,
}

/// An index into [`Program::steps`].
pub(crate) type At = usize;

pub(crate) struct Step<H: Host> {
    pub op: Op<H>,
    pub at: At,
    /// The parent; the root's is itself.
    pub parent: At,
    /// One past the last step of this branch, which is the next sibling if there is one.
    pub end: At,
    /// The first word of this node's own state, and how many there are.
    pub word: usize,
    pub words: usize,
    /// The ancestors to look at on every tick while this step runs, outermost first. They stop
    /// below the nearest `Parallel`, which has its own.
    pub watchers: Box<[Watcher]>,
    pub args: Box<[(Box<str>, Code<H>)]>,
    /// A subtree's inputs, then its outputs, each as a value and the word it goes to.
    pub copies: [Copies<H>; 2],
}

type Copies<H> = Box<[(Code<H>, usize)]>;

#[derive(Clone, Copy)]
pub(crate) struct Watcher {
    pub at: At,
    /// Its child on the way down to the running step.
    pub child: At,
}

type InstantFn<H> = dyn Fn(&mut Call<H>) -> bool + Send + Sync;

pub(crate) enum Op<H: Host> {
    /// A sequence or fallback, which goes on to the next child while they end in `pass`.
    Chain {
        pass: Status,
        reactive: bool,
    },
    Parallel,
    IfElse,
    BestScore,
    RandomChoice,
    Subtree,
    Guard,
    Loop {
        again_on: Status,
    },
    Timeout,
    Cooldown,
    Once,
    Invert,
    Force(Status),
    Scored,
    Check,
    Chance,
    Set,
    Choose,
    ForEach,
    Wait,
    WaitUntil,
    Instant(Arc<InstantFn<H>>),
    Action(Arc<dyn Action<H>>),
    Decorator(Arc<dyn Decorator<H>>),
    /// Its code is in another program. Here it fails.
    Foreign,
}

pub(crate) struct Source {
    pub scope: usize,
    pub id: NodeId,
    pub kind: String,
    pub args: Vec<(String, Arg)>,
}

/// One call of one tree.
pub(crate) struct Scope {
    pub tree: String,
    /// The `Subtree` step that calls it.
    pub caller: Option<At>,
    pub inputs: Vec<Port>,
    pub defaults: Vec<(String, Arg)>,
    pub keys: Vec<Key>,
}

/// Where an agent, or one branch of a `Parallel`, stands between ticks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cursor {
    /// Before the top of the tree or branch.
    Start,
    Running(At),
    /// About to start this step.
    Before(At),
    /// This step has ended, and its parent has yet to hear of it.
    After(At, Status),
}

impl Cursor {
    #[inline]
    pub fn from_word(word: u64) -> Self {
        let at = (word >> 3) as At;
        match word & 7 {
            1 => Self::Running(at),
            2 => Self::Before(at),
            3 => Self::After(at, Status::Success),
            4 => Self::After(at, Status::Failure),
            _ => Self::Start,
        }
    }

    #[inline]
    pub fn word(self) -> u64 {
        let (at, mode) = match self {
            Self::Start => (0, 0),
            Self::Running(at) => (at, 1),
            Self::Before(at) => (at, 2),
            Self::After(at, Status::Success) => (at, 3),
            Self::After(at, _) => (at, 4),
        };
        (at as u64) << 3 | mode
    }

    #[inline]
    pub fn at(self) -> Option<At> {
        match self {
            Self::Start => None,
            Self::Running(at) | Self::Before(at) | Self::After(at, _) => Some(at),
        }
    }
}

impl<H: Host> Program<H> {
    /// How many words an agent needs.
    pub fn state_len(&self) -> usize {
        self.initial.len()
    }

    /// The state of a new agent, with a random stream of its own for each `seed`.
    pub fn new_state(&self, seed: u64) -> Vec<u64> {
        let mut state = self.initial.clone();
        state[RANDOM_WORD] = Random::new(seed).0;
        state
    }

    #[inline]
    pub(crate) fn children(&self, at: At) -> impl Iterator<Item = At> + use<'_, H> {
        let end = self.steps[at].end;
        let within = move |child: At| (child < end).then_some(child);
        std::iter::successors(within(at + 1), move |child| within(self.steps[*child].end))
    }

    /// The steps above `at`, innermost first.
    pub(crate) fn ancestors(&self, at: At) -> impl Iterator<Item = At> + use<'_, H> {
        let up = |at: &At| (*at > 0).then(|| self.steps[*at].parent);
        std::iter::successors(up(&at), up)
    }

    /// Visits the cursor in `word` and, where that is at a `Parallel`, those of its branches.
    pub(crate) fn cursors(&self, state: &[u64], word: usize, visit: &mut impl FnMut(Cursor)) {
        let cursor = Cursor::from_word(state[word]);
        visit(cursor);
        if let Cursor::Running(at) = cursor
            && matches!(self.steps[at].op, Op::Parallel)
        {
            self.steps[at].state().for_each(|word| self.cursors(state, word, visit));
        }
    }
}

impl<H: Host> Step<H> {
    #[inline]
    pub fn state(&self) -> Range<usize> {
        self.word..self.word + self.words
    }

    #[inline]
    pub fn named(&self, param: &str) -> &Code<H> {
        match self.args.iter().find(|(name, _)| **name == *param) {
            Some((_, code)) => code,
            None => panic!("this node type has no parameter `{param}`"),
        }
    }
}

impl<H: Host> Op<H> {
    /// Whether its state lasts from one run of the node to the next, as memory does.
    pub fn remembers(&self) -> bool {
        matches!(self, Self::Cooldown | Self::Once)
    }
}

impl<H: Host> Clone for Op<H> {
    fn clone(&self) -> Self {
        match self {
            Self::Chain { pass, reactive } => Self::Chain { pass: *pass, reactive: *reactive },
            Self::Parallel => Self::Parallel,
            Self::IfElse => Self::IfElse,
            Self::BestScore => Self::BestScore,
            Self::RandomChoice => Self::RandomChoice,
            Self::Subtree => Self::Subtree,
            Self::Guard => Self::Guard,
            Self::Loop { again_on } => Self::Loop { again_on: *again_on },
            Self::Timeout => Self::Timeout,
            Self::Cooldown => Self::Cooldown,
            Self::Once => Self::Once,
            Self::Invert => Self::Invert,
            Self::Force(status) => Self::Force(*status),
            Self::Scored => Self::Scored,
            Self::Check => Self::Check,
            Self::Chance => Self::Chance,
            Self::Set => Self::Set,
            Self::Choose => Self::Choose,
            Self::ForEach => Self::ForEach,
            Self::Wait => Self::Wait,
            Self::WaitUntil => Self::WaitUntil,
            Self::Instant(run) => Self::Instant(run.clone()),
            Self::Action(action) => Self::Action(action.clone()),
            Self::Decorator(it) => Self::Decorator(it.clone()),
            Self::Foreign => Self::Foreign,
        }
    }
}
