//! Warnings of branches that can never run or never finish. They go by how each node can end,
//! whatever its agent senses, so they are never raised of a branch that can.

use std::collections::HashMap;

use super::Compiler;
use crate::{Arg, Cause, Host, Node, Problem, Status, Tree, program::Op};

/// How soon a node can end in one way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Soon {
    AtOnce,
    Later,
    Never,
}

use Soon::{AtOnce, Later, Never};

#[derive(Debug, Clone, Copy)]
struct Ends {
    success: Soon,
    failure: Soon,
    /// Whether its success is the end of the agent.
    is_final: bool,
}

impl Ends {
    const ANYHOW: Self = Self::new(AtOnce, AtOnce);

    const fn new(success: Soon, failure: Soon) -> Self {
        Self { success, failure, is_final: false }
    }

    /// As seen from a chain that goes on while its children end in `pass`, or back from that.
    fn towards(self, pass: Status) -> Self {
        if pass == Status::Success { self } else { Self::new(self.failure, self.success) }
    }
}

struct Flow<'c, 'a, H: Host> {
    compiler: &'c Compiler<'a, H>,
    trees: HashMap<&'a str, Ends>,
    problems: Vec<Problem>,
}

impl<'a, H: Host> Compiler<'a, H> {
    /// Looks at `tree` and at each tree that it calls, once.
    pub(super) fn check_flow(&mut self, tree: &'a Tree) {
        let mut flow = Flow { compiler: self, trees: HashMap::new(), problems: Vec::new() };
        flow.tree(tree);
        let problems = flow.problems;
        self.problems.extend(problems);
    }
}

impl<'a, H: Host> Flow<'_, 'a, H> {
    fn tree(&mut self, tree: &'a Tree) -> Ends {
        if let Some(ends) = self.trees.get(tree.name.as_str()) {
            return *ends;
        }
        self.trees.insert(&tree.name, Ends::ANYHOW);
        self.problems.extend(self.compiler.early_reads(tree));
        let ends = tree.root.as_ref().map_or(Ends::ANYHOW, |root| self.node(tree, root));
        self.trees.insert(&tree.name, ends);
        ends
    }

    fn node(&mut self, tree: &'a Tree, node: &'a Node) -> Ends {
        let registry = self.compiler.registry;
        let catalogue = &registry.catalogue;
        let Some(op) = registry.ops.get(&node.kind).filter(|_| !catalogue.is_off(node)) else {
            return Ends::ANYHOW;
        };
        let children = node
            .children
            .iter()
            .filter(|child| matches!(op, Op::IfElse) || !catalogue.is_off(child));
        let children: Vec<_> = children.map(|child| (child, self.node(tree, child))).collect();
        let only = children.first().map_or(Ends::ANYHOW, |(_, ends)| *ends);
        let is = |param: &str, value: Arg| node.arg(param) == Some(&value);
        let unless = |is_so: bool| if is_so { Never } else { AtOnce };
        let ends = match op {
            Op::Chain { pass, reactive } if !children.is_empty() => {
                self.chain(tree, &children, *pass, *reactive)
            }
            Op::IfElse => {
                for (index, soon, how) in
                    [(1, only.success, "succeeds"), (2, only.failure, "fails")]
                {
                    if let Some((branch, _)) = children.get(index).filter(|_| soon == Never) {
                        self.unreachable(
                            tree,
                            branch,
                            &format!("the condition never {how}"),
                            "change the condition",
                        );
                    }
                }
                Ends::ANYHOW
            }
            Op::Subtree => {
                self.compiler.callee(node).map_or(Ends::ANYHOW, |callee| self.tree(callee))
            }
            Op::Loop { again_on }
                if node.arg("times").is_none() || is("times", Arg::Number(0.0)) =>
            {
                Ends::new(Never, only.towards(*again_on).failure).towards(*again_on)
            }
            Op::Loop { .. } | Op::Scored => only,
            Op::Guard | Op::Timeout | Op::Cooldown => Ends { failure: AtOnce, ..only },
            Op::Invert => Ends::new(only.failure, only.success),
            Op::Force(status) => Ends::new(only.success.min(only.failure), Never).towards(*status),
            Op::Check => Ends::new(
                unless(is("condition", false.into())),
                unless(is("condition", true.into())),
            ),
            Op::Set => Ends::new(AtOnce, Never),
            Op::WaitUntil => Ends::new(unless(is("condition", false.into())), Never),
            Op::Wait => match node.arg("seconds") {
                None => Ends::new(Later, Never),
                Some(Arg::Number(seconds)) if *seconds > 0.0 => Ends::new(Later, Never),
                Some(_) => Ends::new(AtOnce, Never),
            },
            Op::Action(action) if action.takes_time() => Ends::new(Later, AtOnce),
            _ => Ends::ANYHOW,
        };
        Ends {
            is_final: ends.is_final || catalogue.node(&node.kind).is_some_and(|ty| ty.is_final),
            ..ends
        }
    }

    fn chain(
        &mut self,
        tree: &Tree,
        children: &[(&Node, Ends)],
        pass: Status,
        reactive: bool,
    ) -> Ends {
        let mut so_far = Ends::new(AtOnce, Never);
        for (child, ends) in children {
            let ends = ends.towards(pass);
            if so_far.success == Never {
                let how = if pass == Status::Success { "succeeds" } else { "fails" };
                self.unreachable(
                    tree,
                    child,
                    &format!("the node before it never {how}"),
                    "move it earlier",
                );
                break;
            }
            // What ends at once still runs in the tick in which the agent ends.
            if so_far.is_final && ends.success != AtOnce {
                self.unreachable(
                    tree,
                    child,
                    "an earlier node ends the journey",
                    "move it earlier",
                );
                break;
            }
            if reactive && so_far.success == Later && ends.success != AtOnce {
                let problem = Problem::warning(
                    "this can never finish: its parent starts the action before it again on every tick",
                );
                let problem = problem
                    .with_mend("use a parent that does not recheck")
                    .because(Cause::NeverFinishes);
                self.problems.push(tree.blame(Some(child), problem));
                return Ends::ANYHOW;
            }
            so_far = Ends {
                success: so_far.success.max(ends.success),
                failure: so_far.failure.min(so_far.success.max(ends.failure)),
                is_final: so_far.is_final || ends.is_final,
            };
        }
        so_far.towards(pass)
    }

    fn unreachable(&mut self, tree: &Tree, node: &Node, reason: &str, mend: &str) {
        let problem = Problem::warning(format!("this is never reached, because {reason}"));
        let problem =
            problem.with_mend(format!("{mend}, or delete this branch")).because(Cause::Unreachable);
        self.problems.push(tree.blame(Some(node), problem));
    }
}
