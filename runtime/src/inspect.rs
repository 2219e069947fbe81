//! Looking into a running agent, without changing what it does.

use crate::{
    Catalogue, Host, Node, NodeId, Phrase, Program, Type, Value,
    program::{Cursor, Op},
};

/// One node of a compiled [`Program`]. A subtree that is called twice has two sites for each of
/// its nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site(pub(crate) usize);

impl Site {
    /// The top node.
    pub const ROOT: Self = Self(0);

    /// Its place among [`Program::sites`].
    #[inline]
    pub fn index(self) -> usize {
        self.0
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
    #[doc(hidden)]
    pub fn node(&self, site: Site) -> (&str, NodeId) {
        let source = &self.sources[site.0];
        (&self.scopes[source.scope].tree, source.id)
    }

    /// Every site, parents before their children and those in running order.
    #[doc(hidden)]
    pub fn sites(&self) -> impl ExactSizeIterator<Item = Site> + DoubleEndedIterator + use<H> {
        (0..self.steps.len()).map(Site)
    }

    /// The site above, which for the top of a subtree is its caller.
    #[doc(hidden)]
    pub fn parent(&self, site: Site) -> Option<Site> {
        self.ancestors(site.0).next().map(Site)
    }

    /// A site and all below it.
    #[doc(hidden)]
    pub fn branch(
        &self,
        site: Site,
    ) -> impl ExactSizeIterator<Item = Site> + DoubleEndedIterator + use<H> {
        (site.0..self.steps[site.0].end).map(Site)
    }

    /// Whether its first child is a condition that settles which of the others runs.
    #[doc(hidden)]
    pub fn is_branching(&self, site: Site) -> bool {
        matches!(self.steps[site.0].op, Op::IfElse)
    }

    /// How the node reads.
    #[doc(hidden)]
    pub fn sentence(&self, site: Site, catalogue: &Catalogue) -> String {
        let node = self.written(site);
        let phrases = catalogue.node(&node.kind).map(|ty| ty.phrases(&node));
        phrases.map_or("A disabled node".to_owned(), |all| all.iter().map(Phrase::text).collect())
    }

    /// The node without its children.
    pub(crate) fn written(&self, site: Site) -> Node {
        let source = &self.sources[site.0];
        let mut node = Node::new(source.id, &source.kind);
        source.args.iter().for_each(|(name, arg)| node.set(name, arg.clone()));
        node
    }

    /// Visits the innermost node that has started and not ended, and those of the branches of a
    /// `Parallel`. It does not allocate.
    #[doc(hidden)]
    pub fn innermost(&self, state: &[u64], mut visit: impl FnMut(Site)) {
        self.cursors(state, 0, &mut |cursor| match cursor {
            Cursor::Running(at) => visit(Site(at)),
            _ => cursor.at().and_then(|at| self.parent(Site(at))).into_iter().for_each(&mut visit),
        });
    }

    /// The nodes that have started and not ended, parents before their children.
    #[doc(hidden)]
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

    /// The name of a site's node type.
    #[doc(hidden)]
    pub fn kind(&self, site: Site) -> &str {
        &self.sources[site.0].kind
    }

    /// Every memory key of the top tree, then of each subtree call.
    #[doc(hidden)]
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

    /// A value as a designer would read it. `things` names those of the host's own types.
    #[doc(hidden)]
    pub fn in_words(&self, value: Value, ty: &Type, things: &dyn Fn(Value) -> String) -> String {
        match ty {
            Type::Bool => value.is_true().to_string(),
            Type::Number => rounded(value.number()),
            _ if value == Value::NOTHING => "nothing".to_owned(),
            Type::Text => value.words().unwrap_or("a text").to_owned(),
            _ => things(value),
        }
    }
}

/// A number to two decimals, or to two digits if it is small. A whole one has no decimals.
pub fn rounded(number: f64) -> String {
    match number.abs() {
        size if size.is_nan() => "not a number".to_owned(),
        f64::INFINITY if number < 0.0 => "minus infinity".to_owned(),
        f64::INFINITY => "infinity".to_owned(),
        0.0 => "0".to_owned(),
        size if !(1e-4..1e12).contains(&size) => format!("{number:.1e}"),
        size if size.fract() == 0.0 => number.to_string(),
        size if size < 0.01 => format!("{number:.4}"),
        size if size < 0.1 => format!("{number:.3}"),
        _ => format!("{number:.2}"),
    }
}
