//! Hearing what happens during a tick, and forcing results.

use crate::{Host, Program, Site, Status};

/// Something that happened to a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// It began, and is about to read its parameters.
    Started,
    /// It ended in success.
    Succeeded,
    /// It ended in failure.
    Failed,
    /// It was stopped from outside.
    Halted,
}

/// Hears what happens during [`Program::tick_traced`].
pub trait Trace<H: Host> {
    /// Called as it happens.
    fn event(&mut self, site: Site, event: Event, moment: &Moment<H>);

    /// A running node is about to work out its condition or its scores again.
    #[inline(always)]
    fn reconsiders(&mut self, _site: Site, _moment: &Moment<H>) {}

    /// See [`Call::error`](crate::Call::error).
    fn error(&mut self, _site: Site, _message: &str) {}

    /// See [`Call::because`](crate::Call::because).
    fn reason(&mut self, _site: Site, _reason: &str) {}

    /// The nodes that are to end without running, each with whether in success. One that is running
    /// is stopped first. This is the only way in which a trace changes anything.
    #[inline(always)]
    fn forced(&self) -> &[(Site, bool)] {
        &[]
    }
}

/// One agent at one instant, to be read and not changed.
pub struct Moment<'a, 'c, H: Host> {
    /// The host's data.
    pub context: &'a H::Context<'c>,
    pub(crate) program: &'a Program<H>,
    pub(crate) state: &'a [u64],
    pub(crate) time: f64,
}

impl<'a, 'c, H: Host> Moment<'a, 'c, H> {
    /// An agent between two ticks.
    #[inline(always)]
    pub fn new(
        program: &'a Program<H>,
        state: &'a [u64],
        time: f64,
        context: &'a H::Context<'c>,
    ) -> Self {
        Self { context, program, state, time }
    }
}

impl<H: Host> Trace<H> for () {
    #[inline(always)]
    fn event(&mut self, _: Site, _: Event, _: &Moment<H>) {}
}

impl<H: Host> Trace<H> for Vec<(Site, Event)> {
    fn event(&mut self, site: Site, event: Event, _: &Moment<H>) {
        self.push((site, event));
    }
}

impl Event {
    #[inline]
    pub(crate) fn ended(status: Status) -> Self {
        if status == Status::Success { Self::Succeeded } else { Self::Failed }
    }
}
