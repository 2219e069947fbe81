//! Looking into a running agent, without changing what it does.

use crate::{Host, NodeId, Program, Status, Type, Value, program::Cursor};

/// One node of a compiled [`Program`]. A subtree that is called twice has two sites for each of
/// its nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site(pub(crate) usize);

/// Something that happened to a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// It began.
    Started,
    /// It ended in success.
    Succeeded,
    /// It ended in failure.
    Failed,
    /// It was stopped from outside.
    Halted,
}

/// Hears what happens during [`Program::tick_traced`].
pub trait Trace {
    /// Called as it happens.
    fn event(&mut self, site: Site, event: Event);
}

impl Trace for () {
    #[inline(always)]
    fn event(&mut self, _: Site, _: Event) {}
}

impl Trace for Vec<(Site, Event)> {
    fn event(&mut self, site: Site, event: Event) {
        self.push((site, event));
    }
}

impl Event {
    #[inline]
    pub(crate) fn ended(status: Status) -> Self {
        if status == Status::Success { Self::Succeeded } else { Self::Failed }
    }
}

/// What one memory key holds.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Remembered<'a> {
    /// The tree that the key belongs to.
    pub tree: &'a str,
    /// The `Subtree` node that called that tree, unless it is the top one.
    pub caller: Option<Site>,
    /// The key.
    pub key: &'a str,
    /// Its type.
    pub ty: &'a Type,
    /// Its value.
    pub value: Value,
}

impl<H: Host> Program<H> {
    /// The name of the top tree.
    pub fn name(&self) -> &str {
        &self.scopes[0].tree
    }

    /// The tree and the node that a site was compiled from.
    pub fn node(&self, site: Site) -> (&str, NodeId) {
        let source = &self.sources[site.0];
        (&self.scopes[source.scope].tree, source.id)
    }

    /// The nodes that have started and not ended, parents before their children.
    pub fn running(&self, state: &[u64]) -> Vec<Site> {
        let mut sites = Vec::new();
        self.cursors(state, 0, &mut |cursor| {
            sites.extend(cursor.at().into_iter().flat_map(|at| self.ancestors(at)).map(Site));
            if let Cursor::Running(at) = cursor {
                sites.push(Site(at));
            }
        });
        sites.sort();
        sites.dedup();
        sites
    }

    /// Every memory key of the top tree, then of each subtree call.
    pub fn memory<'a>(&'a self, state: &'a [u64]) -> impl Iterator<Item = Remembered<'a>> {
        self.scopes.iter().flat_map(move |scope| {
            scope.keys.iter().map(move |key| Remembered {
                tree: &scope.tree,
                caller: scope.caller.map(Site),
                key: &key.name,
                ty: &key.ty,
                value: Value::from_bits(state[key.word]),
            })
        })
    }

    /// The words of a text value, if they are written anywhere in these trees.
    pub fn text(&self, value: Value) -> Option<&str> {
        self.texts.get(&value).map(String::as_str)
    }
}
