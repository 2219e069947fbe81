//! From trees to a [`Program`]. Everything that can be wrong with a tree is found here.

mod flow;
mod layout;
mod memory;
mod reads;
mod subtree;
mod unknown;

use std::collections::HashSet;

use crate::{
    Arg, Cause, Children, Host, Loaded, Node, NodeType, Param, Port, Problem, Program, Registry,
    Role, Status, Tree, Type, did_you_mean,
    expr::{Checker, Code, RANDOM_WORD, SCRIPT_WORD, Typed},
    program::{At, Op, Source, Step},
};

/// The most nodes that a tree may have with its subtrees written out, and how deep they may lie.
const MAX_STEPS: usize = 100_000;
const MAX_DEPTH: usize = 200;

impl<H: Host> Program<H> {
    /// Checks and compiles `tree`, taking its subtrees from `library` by name. There is a program
    /// only if there is no error.
    pub fn compile<'a>(
        tree: &'a Tree,
        library: impl IntoIterator<Item = &'a Tree>,
        registry: &'a Registry<H>,
    ) -> Loaded<Self> {
        let mut compiler = Compiler::new(library, registry);
        let place = compiler.open_scope(tree, None);
        compiler.body(place, 0);
        if !compiler.too_big {
            compiler.check_flow(tree);
        }

        let Compiler { mut program, mut problems, .. } = compiler;
        // A subtree that is called twice is wrong in the same way twice.
        let mut seen = HashSet::new();
        problems.retain(|problem| seen.insert((problem.to_string(), problem.node())));
        let sound = !problems.iter().any(Problem::is_error);
        if sound {
            layout::finish(&mut program);
        }
        Loaded { value: sound.then_some(program), problems }
    }
}

impl<H: Host> Registry<H> {
    /// A tree's memory keys with their types: those that it declares, then those that its nodes
    /// write. The tree need not be sound.
    #[doc(hidden)]
    pub fn memory_of<'a>(
        &'a self,
        tree: &'a Tree,
        library: impl IntoIterator<Item = &'a Tree>,
    ) -> Vec<Port> {
        let mut compiler = Compiler::new(library, self);
        compiler.open_scope(tree, None);
        let keys = compiler.program.scopes.into_iter().flat_map(|scope| scope.keys);
        keys.map(|key| Port::new(key.name, key.ty)).collect()
    }
}

struct Compiler<'a, H: Host> {
    program: Program<H>,
    registry: &'a Registry<H>,
    library: Vec<&'a Tree>,
    /// The names of the trees being compiled, outermost first.
    calls: Vec<&'a str>,
    depth: usize,
    too_big: bool,
    problems: Vec<Problem>,
}

/// A tree, and the call of it that is being compiled.
#[derive(Clone, Copy)]
struct Place<'a> {
    tree: &'a Tree,
    scope: usize,
}

impl<'a, H: Host> Compiler<'a, H> {
    fn new(library: impl IntoIterator<Item = &'a Tree>, registry: &'a Registry<H>) -> Self {
        Self {
            program: Program {
                steps: Vec::new(),
                sources: Vec::new(),
                scopes: Vec::new(),
                initial: vec![0; if registry.has_scripts { SCRIPT_WORD } else { RANDOM_WORD } + 1],
            },
            registry,
            library: library.into_iter().collect(),
            calls: Vec::new(),
            depth: 0,
            too_big: false,
            problems: Vec::new(),
        }
    }

    fn body(&mut self, place: Place<'a>, parent: At) {
        self.calls.push(&place.tree.name);
        match &place.tree.root {
            Some(root) => self.node(place, root, parent),
            None => {
                let problem = Problem::error("the tree has no first node")
                    .with_mend("wire a node to Start, or write one as `root`");
                self.problems.push(place.tree.blame_field("head", problem));
            }
        }
        self.calls.pop();
    }

    fn report(&mut self, place: Place, node: &Node, problem: Problem) {
        self.problems.push(place.tree.blame(Some(node), problem));
    }

    fn report_param(&mut self, place: Place, node: &Node, param: &str, problem: Problem) {
        // One that a caller is to blame for has its place already.
        if problem.tree().is_some() {
            return self.problems.push(problem);
        }
        let problem = problem.about(format!("`{param}` of {}", node.kind)).in_param(param);
        self.report(place, node, problem.at(node.position_of(param)));
    }

    fn node(&mut self, place: Place<'a>, node: &'a Node, parent: At) {
        let at = self.program.steps.len();
        if !self.too_big && (at >= MAX_STEPS || self.depth >= MAX_DEPTH) {
            self.too_big = true;
            let problem = Problem::error(format!(
                "with its subtrees written out, the tree has over {MAX_STEPS} nodes or is over \
                 {MAX_DEPTH} deep"
            ));
            self.report(
                place,
                node,
                problem.with_mend("call the largest subtrees from fewer places"),
            );
        }
        if self.too_big {
            return;
        }
        let registry = self.registry;
        let known = registry.catalogue.node(&node.kind).zip(registry.ops.get(&node.kind));
        let is_off = registry.catalogue.is_off(node);
        let (op, args) = match known {
            // Where it cannot be left out, a disabled node succeeds at once.
            _ if is_off => (Op::Chain { pass: Status::Success, reactive: false }, Box::default()),
            Some((ty, op)) => {
                self.check_shape(place, node, ty, op, parent);
                (op.clone(), self.args(place, node, ty, op))
            }
            None => {
                self.report(place, node, unknown::problem(&node.kind, &registry.catalogue));
                (Op::Scored, Box::default())
            }
        };
        let (is_subtree, keeps_places) = (matches!(op, Op::Subtree), matches!(op, Op::IfElse));
        self.program.steps.push(Step {
            op,
            at,
            parent,
            end: at + 1,
            word: 0,
            words: 0,
            watchers: Box::default(),
            args,
            copies: Default::default(),
        });
        let mut args: Vec<_> =
            node.args().map(|(name, arg)| (name.to_owned(), arg.clone())).collect();
        args.sort_by(|a, b| a.0.cmp(&b.0));
        let kind = if is_off { String::new() } else { node.kind.clone() };
        let source = Source { scope: place.scope, id: node.id, kind, args };
        self.program.sources.push(source);
        self.depth += 1;
        if is_subtree {
            self.subtree(place, node, at);
        }
        let runs = |child: &&Node| !is_off && (keeps_places || !registry.catalogue.is_off(child));
        node.children.iter().filter(runs).for_each(|child| self.node(place, child, at));
        self.depth -= 1;
        self.program.steps[at].end = self.program.steps.len();
    }

    fn check_shape(&mut self, place: Place, node: &Node, ty: &NodeType, op: &Op<H>, parent: At) {
        let (kind, count) = (&node.kind, node.children.len());
        let error = |message: String, mend| Problem::error(message).with_mend(mend);
        let scores = |step: &Step<H>| matches!(step.op, Op::BestScore | Op::RandomChoice);
        let problem = match (ty.children, count) {
            (Children::None, 1..) => {
                error(format!("{kind} takes no children"), "put it and them in a Sequence")
            }
            (Children::One, 0) => error(format!("{kind} needs a child"), "wire a node to it"),
            (Children::One, 2..) => {
                error(format!("{kind} takes one child, not {count}"), "put them in a Sequence")
            }
            (Children::TwoOrThree, ..2 | 4..) => error(
                format!("{kind} takes two or three children, not {count}"),
                "give it a condition, what to do then, and perhaps what to do otherwise",
            ),
            (Children::Any, 0) => {
                Problem::warning(format!("{kind} has no children, so it ends at once"))
                    .with_mend("wire nodes to it")
            }
            _ if matches!(op, Op::Scored)
                && !self.program.steps.get(parent).is_some_and(scores) =>
            {
                Problem::warning("nothing reads this score")
                    .with_mend("put Scored directly below a BestScore or a RandomChoice")
            }
            _ => return,
        };
        self.report(place, node, problem);
    }

    fn args(
        &mut self,
        place: Place,
        node: &Node,
        ty: &NodeType,
        op: &Op<H>,
    ) -> Box<[(Box<str>, Code<H>)]> {
        let names = || ty.params.iter().map(|param| &param.name);
        let unknown: Vec<_> =
            node.args().filter(|(set, _)| !names().any(|name| name == set)).collect();
        for (name, _) in &unknown {
            let problem = Problem::error(format!("{} has no parameter `{name}`", node.kind));
            let problem = problem
                .with_mend("delete it")
                .with_choices(name, names())
                .because(Cause::NoSuchSetting((*name).to_owned()));
            self.report(place, node, problem.at(node.position_of(name)));
        }
        // `Set`, `Choose` and `ForEach` tie the type of their key to that of a value.
        let mut carried = Type::Any;
        let mut codes = Vec::new();
        for param in &ty.params {
            let mut code = Code::Const(crate::Value::NOTHING);
            let item = matches!(op, Op::Choose | Op::ForEach).then(|| carried.clone());
            let item = item.filter(|_| matches!(param.name.as_str(), "where" | "score"));
            let tied = |carried: &Type| Param { ty: carried.clone(), ..param.clone() };
            let typed = match (node.arg(&param.name).or(param.default.as_ref()), param.role) {
                (None, _) => {
                    let misspelt =
                        |(set, _): &(&str, _)| did_you_mean(set, [&param.name]).is_some();
                    if !unknown.iter().any(misspelt) {
                        let problem =
                            Problem::error(format!("{} needs `{}`", node.kind, param.name));
                        let mend = format!("set it to {}", describe(param));
                        self.report(place, node, problem.with_mend(mend).in_param(&param.name));
                    }
                    None
                }
                (Some(arg), Role::Value) if matches!(op, Op::Set) => {
                    self.value(place, node, arg, &tied(&carried), item)
                }
                (Some(arg), Role::Value) => self.value(place, node, arg, param, item),
                (Some(arg), Role::Store) if matches!(op, Op::Choose | Op::ForEach) => {
                    self.store(place, node, arg, &tied(&carried))
                }
                (Some(arg), Role::Store) => self.store(place, node, arg, param),
                _ => None,
            };
            if let Some(typed) = typed {
                code = typed.code;
                if codes.is_empty() {
                    carried = if let Type::List(item) = typed.ty { *item } else { typed.ty };
                }
            }
            codes.push((param.name.as_str().into(), code));
        }
        codes.into()
    }

    fn checker<'s>(&'s self, place: Place<'s>, item: Option<Type>) -> Checker<'s, H> {
        Checker {
            registry: self.registry,
            keys: &self.program.scopes[place.scope].keys,
            defaults: &place.tree.defaults,
            item,

            warnings: Vec::new(),
        }
    }

    fn value(
        &mut self,
        place: Place,
        node: &Node,
        arg: &Arg,
        param: &Param,
        item: Option<Type>,
    ) -> Option<Typed<H>> {
        let mut checker = self.checker(place, item);
        let typed = checker.arg(arg, param);
        let mut problems = checker.warnings;
        let typed = typed.map_err(|problem| problems.push(problem)).ok();
        problems
            .into_iter()
            .for_each(|problem| self.report_param(place, node, &param.name, problem));
        typed
    }
}

fn describe(param: &Param) -> String {
    let what = match param.role {
        Role::Store => "the name of a memory key".into(),
        Role::Tree => "the name of a tree".into(),
        _ => param.ty.in_words(),
    };
    if param.help.is_empty() { what } else { format!("{what}. {}", param.help) }
}
