//! Trees to and from the behaviours of `bonsai-bt`.

use bonsai_bt::Behavior;

use crate::{Arg, Node, NodeId, Problem, Tree};

/// The most nodes that a tree may come to, with its subtrees written out.
const MOST_NODES: usize = 100_000;

impl Tree {
    /// The tree that does what `behavior` does. `leaf` gives the node for each of the game's actions,
    /// whose id does not matter.
    pub fn from_bonsai<A>(
        name: &str,
        behavior: &Behavior<A>,
        leaf: impl Fn(&A) -> Node,
    ) -> Result<Self, Problem> {
        let (mut tree, mut last) = (Self::new(name), 0);
        tree.root = Some(from(behavior, &leaf, 1).map_err(|problem| problem.in_tree(name, None))?);
        tree.each_mut(&mut |node| {
            last += 1;
            node.id = NodeId(last);
        });
        Ok(tree)
    }

    /// The behaviour that does what this tree does, with its subtrees from `library` written out.
    /// `action` gives the game's action for a leaf that is one. Any other node that `bonsai-bt` has no
    /// counterpart for is an error that names it.
    pub fn to_bonsai<A>(
        &self,
        library: &[&Tree],
        action: impl Fn(&Node) -> Option<A>,
    ) -> Result<Behavior<A>, Problem> {
        Writer { library, action: &action, nodes: 0 }.tree(self, 0)
    }
}

fn node(kind: &str, arg: Option<(&str, Arg)>, children: Vec<Node>) -> Node {
    let mut node = Node::new(NodeId(0), kind);
    arg.into_iter().for_each(|(name, arg)| node.set(name, arg));
    node.children = children;
    node
}

fn from<A>(
    behavior: &Behavior<A>,
    leaf: &dyn Fn(&A) -> Node,
    depth: usize,
) -> Result<Node, Problem> {
    use Behavior::*;
    if depth > Tree::MAX_DEPTH {
        return Err(Problem::error(format!("the behaviour is over {} deep", Tree::MAX_DEPTH))
            .with_mend("convert its parts one by one"));
    }
    let all = |children: &[&Behavior<A>]| {
        children.iter().map(|child| from(child, leaf, depth + 1)).collect::<Result<Vec<_>, _>>()
    };
    let list = |kind, arg, children: &[Behavior<A>]| {
        Ok(node(kind, arg, all(&children.iter().collect::<Vec<_>>())?))
    };
    // Its floats are `f32`, whose shortest decimals are what was meant.
    let seconds = |time: &bonsai_bt::Float| {
        Some(("seconds", Arg::Number(time.to_string().parse().unwrap_or(0.0))))
    };
    let lacking = |kind| {
        Err(Problem::error(format!("`{kind}` of bonsai-bt has no counterpart here"))
            .with_mend("make that branch one of the game's actions"))
    };
    match behavior {
        Action(action) => Ok(leaf(action)),
        Wait(time) => Ok(node("Wait", seconds(time), Vec::new())),
        WaitForever => Ok(node("WaitUntil", Some(("condition", false.into())), Vec::new())),
        Invert(child) => Ok(node("Invert", None, all(&[child])?)),
        AlwaysSucceed(child) => Ok(node("ForceSuccess", None, all(&[child])?)),
        Timeout(time, child) => Ok(node("Timeout", seconds(time), all(&[child])?)),
        If(condition, then, otherwise) => {
            Ok(node("IfElse", None, all(&[condition, then, otherwise])?))
        }
        Sequence(children) => list("Sequence", None, children),
        Select(children) => list("Fallback", None, children),
        MemorylessSequence(children) => list("ReactiveSequence", None, children),
        MemorylessSelector(children) => list("ReactiveFallback", None, children),
        WhenAll(children) => list("Parallel", None, children),
        WhenAny(children) => list("Parallel", Some(("need", 1.0.into())), children),
        While(condition, body) | WhileAll(condition, body)
            if matches!(**condition, WaitForever) =>
        {
            let body = if let [only] = &body[..] {
                all(&[only])?
            } else {
                vec![list("Sequence", None, body)?]
            };
            Ok(node("Repeat", None, body))
        }
        While(..) => lacking("While"),
        WhileAll(..) => lacking("WhileAll"),
        After(_) => lacking("After"),
        Race(_) => lacking("Race"),
    }
}

struct Writer<'a, A> {
    library: &'a [&'a Tree],
    action: &'a dyn Fn(&Node) -> Option<A>,
    nodes: usize,
}

impl<A> Writer<'_, A> {
    fn tree(&mut self, tree: &Tree, depth: usize) -> Result<Behavior<A>, Problem> {
        let root = tree.root.as_ref().ok_or_else(|| {
            tree.blame(
                None,
                Problem::error("the tree has no first node").with_mend("wire a node to Start"),
            )
        })?;
        self.node(tree, root, depth)
    }

    fn node(&mut self, tree: &Tree, node: &Node, depth: usize) -> Result<Behavior<A>, Problem> {
        use Behavior::*;
        let refuse = |why: &str, mend: &str| {
            tree.blame(
                Some(node),
                Problem::error(format!("{} (id {}) {why}", node.kind, node.id.0)).with_mend(mend),
            )
        };
        self.nodes += 1;
        if depth > 200 || self.nodes > MOST_NODES {
            return Err(refuse(
                "lies too deep, or in too large a tree",
                "see that no tree calls itself",
            ));
        }
        if is_off(node) {
            return Ok(Sequence(vec![Wait(0.0)]));
        }
        let children = node.children.iter().filter(|child| node.kind == "IfElse" || !is_off(child));
        let mut children = children
            .map(|child| self.node(tree, child, depth + 1))
            .collect::<Result<Vec<_>, _>>()?;
        let number = |name, unless_set| match node.arg(name) {
            None => Ok(unless_set),
            Some(Arg::Number(number)) => Ok(*number),
            Some(_) => Err(refuse(
                &format!("works out its `{name}`, which bonsai-bt cannot"),
                "give it a plain number",
            )),
        };
        let (count, is_plain_call) = (
            children.len(),
            node.args().all(|(name, arg)| name == "tree" || *arg == Arg::Map(Vec::new())),
        );
        let mut next = || Box::new(children.remove(0));
        let failing = |child| Invert(Box::new(AlwaysSucceed(child)));
        Ok(match (&*node.kind, count) {
            ("Sequence", 1..) => Sequence(children),
            ("Fallback", 1..) => Select(children),
            ("ReactiveSequence", 1..) => Sequence(children).memory(false),
            ("ReactiveFallback", 1..) => Select(children).memory(false),
            ("Parallel", 1..) if number("need", 0.0)? == 1.0 => WhenAny(children),
            ("Parallel", 1..) if !(1.0..count as f64).contains(&number("need", 0.0)?) => {
                WhenAll(children)
            }
            ("IfElse", 2) => If(next(), next(), Box::new(failing(Box::new(Wait(0.0))))),
            ("IfElse", 3) => If(next(), next(), next()),
            ("Invert", 1) => Invert(next()),
            ("ForceSuccess", 1) => AlwaysSucceed(next()),
            ("ForceFailure", 1) => failing(next()),
            ("Timeout", 1) => Timeout(number("seconds", 1.0)? as _, next()),
            ("Repeat", 1) if number("times", 0.0)? == 0.0 => While(Box::new(WaitForever), children),
            ("Wait", 0) => Wait(number("seconds", 1.0)? as _),
            ("WaitUntil", 0) if node.arg("condition") == Some(&false.into()) => WaitForever,
            ("Subtree", 0) if is_plain_call => {
                let name = node.arg("tree").map(Arg::to_string).unwrap_or_default();
                let called = self.library.iter().find(|it| it.name == name).ok_or_else(|| {
                    refuse(&format!("calls `{name}`, which is not there"), "add it to the library")
                })?;
                self.tree(called, depth + 1)?
            }
            _ => Action((self.action)(node).filter(|_| node.children.is_empty()).ok_or_else(
                || {
                    refuse(
                        "has no counterpart in bonsai-bt",
                        "say it with other nodes, or make it one of the game's actions",
                    )
                },
            )?),
        })
    }
}

/// As in a running tree, a decorator is off if its child is.
fn is_off(node: &Node) -> bool {
    let is_decorator =
        ["Invert", "ForceSuccess", "ForceFailure", "Timeout", "Repeat"].contains(&&*node.kind);
    node.disabled || (is_decorator && node.children.iter().all(is_off) && !node.children.is_empty())
}
