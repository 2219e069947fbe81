//! What a host implements: its context, and the actions that its agents carry out.

use crate::{Random, Site, Trace, Value, expr::Frame, program::Step};

/// The program that trees run in.
pub trait Host: 'static {
    /// What nodes and senses see while one agent ticks: usually the world to read and that agent
    /// to change.
    type Context<'a>;
}

/// The result of a tick.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// Done, and it worked.
    Success,
    /// Done, and it did not.
    Failure,
    /// Not done yet.
    Running,
}

impl From<bool> for Status {
    fn from(worked: bool) -> Self {
        if worked { Self::Success } else { Self::Failure }
    }
}

/// A leaf that can take time. One value serves every agent; what belongs to one agent goes in
/// [`Call::state`].
///
/// An action that starts ends exactly once: it returns success or failure, or it is halted. When
/// one action takes over from another, the old one is halted before the new one starts.
pub trait Action<H: Host>: Send + Sync + 'static {
    /// How many words of [`Call::state`] it needs.
    fn state_len(&self) -> usize {
        0
    }

    /// Whether it never succeeds in the tick in which it starts. Checks use this to warn of
    /// a reactive parent that would start it over and over.
    fn takes_time(&self) -> bool {
        false
    }

    /// The first tick.
    fn start(&self, call: &mut Call<H>) -> Status {
        self.tick(call)
    }

    /// Every later tick, for as long as it returns [`Status::Running`].
    fn tick(&self, call: &mut Call<H>) -> Status;

    /// Cleans up after being stopped from outside.
    fn halt(&self, _call: &mut Call<H>) {}

    /// A hot swap changed its parameters while it was running.
    fn edited(&self, _call: &mut Call<H>) {}
}

/// A node with one child. As an instant leaf, it is run by a reactive parent without disturbing the
/// running action, so it must not begin anything that the action's halt would undo.
pub trait Decorator<H: Host>: Send + Sync + 'static {
    /// How many words of [`Call::state`] it needs.
    fn state_len(&self) -> usize {
        0
    }

    /// Before its child starts. With anything but [`Status::Running`] it ends without the child.
    fn start(&self, call: &mut Call<H>) -> Status {
        self.tick(call)
    }

    /// On every later tick, before its child. With anything but [`Status::Running`] it halts the
    /// child and ends.
    fn tick(&self, _call: &mut Call<H>) -> Status {
        Status::Running
    }

    /// Gives its own result, or [`Status::Running`] to run the child again.
    fn child_ended(&self, _call: &mut Call<H>, status: Status) -> Status {
        status
    }

    /// Cleans up after being stopped from outside.
    fn halt(&self, _call: &mut Call<H>) {}
}

/// One node's view of one agent, for the length of a tick.
///
/// Methods that take a parameter's name panic if the node type has no parameter of that name.
pub struct Call<'a, 'c, H: Host> {
    /// The host's data.
    pub context: &'a mut H::Context<'c>,
    pub(crate) frame: Frame<'a>,
    pub(crate) step: &'a Step<H>,
    pub(crate) site: Site,
    pub(crate) trace: &'a mut dyn Trace<H>,
}

impl<H: Host> Call<'_, '_, H> {
    /// Works out a parameter now.
    #[inline]
    pub fn value(&mut self, param: &str) -> Value {
        self.step.named(param).eval(&mut self.frame, self.context)
    }

    /// Works out a number parameter now.
    #[inline]
    pub fn number(&mut self, param: &str) -> f64 {
        self.value(param).number()
    }

    /// Writes to the memory key that a [`Param::store`](crate::Param::store) names.
    #[inline]
    pub fn store(&mut self, param: &str, value: impl Into<Value>) {
        self.step.named(param).store(&mut self.frame, value.into());
    }

    /// This agent's words for this action. They are zero at the start.
    #[inline]
    pub fn state(&mut self) -> &mut [u64] {
        &mut self.frame.words[self.step.state()]
    }

    /// Simulated seconds.
    #[inline]
    pub fn time(&self) -> f64 {
        self.frame.time
    }

    /// Tells whoever debugs the tree that this node cannot do its work, as against failing in the
    /// ordinary way. Word it like `there is no way there`.
    pub fn error(&mut self, message: &str) {
        self.trace.error(self.site, message);
    }

    /// Tells whoever asks "why?" what lies behind this run of the node, in place of its type's
    /// [`endings`](crate::NodeType::endings). Word it like `the queue looked too long`.
    pub fn because(&mut self, reason: &str) {
        self.trace.reason(self.site, reason);
    }

    /// A fresh stream, drawn from the agent's own.
    pub fn random(&mut self) -> Random {
        Random::new(self.frame.draw(Random::bits))
    }
}
