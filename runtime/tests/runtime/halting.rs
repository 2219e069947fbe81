//! Over random trees and random hot swaps, every action that starts ends exactly once.

use std::collections::{BTreeMap, BTreeSet};

use proptest::{prelude::*, test_runner::RngSeed};
use throng_runtime::{
    Action, Arg, Call, Event, Host, Node, NodeId, NodeType, Param, Program, Random, Registry,
    Status, Swap, Tree, Type,
};

struct Ledger;

/// The actions that are running: each start's serial number, and the tag of its node.
#[derive(Default)]
struct Book {
    open: BTreeMap<u64, u64>,
    starts: u64,
}

impl Host for Ledger {
    type Context<'a> = Book;
}

struct Work;

impl Work {
    fn close(call: &mut Call<Ledger>) {
        let serial = call.state()[0];
        assert!(call.context.open.remove(&serial).is_some(), "ended twice, or never started");
    }
}

impl Action<Ledger> for Work {
    fn state_len(&self) -> usize {
        1
    }

    fn start(&self, call: &mut Call<Ledger>) -> Status {
        assert_eq!(call.state(), [0]);
        call.context.starts += 1;
        let (serial, tag) = (call.context.starts, call.number("tag") as u64);
        call.state()[0] = serial;
        call.context.open.insert(serial, tag);
        self.tick(call)
    }

    fn tick(&self, call: &mut Call<Ledger>) -> Status {
        let (serial, tag) = (call.state()[0], call.number("tag") as u64);
        assert_eq!(call.context.open.get(&serial), Some(&tag), "ticked with another's state");
        let roll = call.random().unit();
        if roll < 0.7 {
            return Status::Running;
        }
        Self::close(call);
        (roll < 0.88).into()
    }

    fn halt(&self, call: &mut Call<Ledger>) {
        Self::close(call);
    }
}

fn registry() -> Registry<Ledger> {
    let mut registry = Registry::new();
    let tag = Param::new("tag", Type::Number, "");
    registry.action(NodeType::new("Work", "Test", "Work").param(tag), Work);
    registry
}

/// Makes and changes random trees.
struct Author {
    random: Random,
    last_id: u32,
}

impl Author {
    fn below(&mut self, limit: usize) -> usize {
        self.random.bits() as usize % limit
    }

    fn node(&mut self, depth: usize, may_call: bool) -> Node {
        const LEAVES: [&str; 9] =
            ["Work", "Work", "Work", "Work", "Check", "Chance", "Wait", "WaitUntil", "Subtree"];
        const INNER: [&str; 19] = [
            "Sequence",
            "Sequence",
            "Fallback",
            "ReactiveSequence",
            "ReactiveFallback",
            "Parallel",
            "Parallel",
            "IfElse",
            "BestScore",
            "RandomChoice",
            "Guard",
            "Repeat",
            "Retry",
            "Timeout",
            "Cooldown",
            "Once",
            "Invert",
            "ForceSuccess",
            "ForceFailure",
        ];
        let kind = match depth > 0 && self.below(5) > 0 {
            true => INNER[self.below(INNER.len())],
            false => LEAVES[self.below(LEAVES.len() - usize::from(!may_call))],
        };
        let mut node = self.blank(kind);
        let (param, arg) = match kind {
            "Work" => ("tag", Arg::Number(node.id.0.into())),
            "Check" | "Guard" | "WaitUntil" => ("condition", Arg::Expr("chance(0.8)".into())),
            "Wait" | "Timeout" | "Cooldown" => ("seconds", Arg::Number(self.below(4) as f64)),
            "Repeat" | "Retry" => ("times", Arg::Number(self.below(4) as f64)),
            "Parallel" => ("need", Arg::Number(self.below(3) as f64)),
            "BestScore" => ("reactive", Arg::Bool(self.below(3) > 0)),
            "Subtree" => ("tree", "Inner".into()),
            _ => ("", Arg::Bool(false)),
        };
        if !param.is_empty() {
            node.set(param, arg);
        }
        let takes = registry().catalogue().node(kind).unwrap().children.range();
        for _ in 0..(self.below(5)).clamp(*takes.start(), *takes.end()) {
            let mut child = self.node(depth - 1, may_call);
            if kind == "BestScore" {
                let mut scored = self.blank("Scored");
                scored.set("score", Arg::Expr("random".into()));
                scored.children.push(child);
                child = scored;
            }
            node.children.push(child);
        }
        node
    }

    fn blank(&mut self, kind: &str) -> Node {
        self.last_id += 1;
        Node::new(NodeId(self.last_id), kind)
    }

    fn pick(&mut self, tree: &Tree) -> NodeId {
        let index = self.below(tree.nodes().count());
        tree.nodes().nth(index).unwrap().id
    }

    /// Replaces, wraps, retypes, reorders or exchanges branches, keeping ids where it can.
    fn edit(&mut self, tree: &mut Tree, may_call: bool) {
        let (id, other) = (self.pick(tree), self.pick(tree));
        let (old, second) = (tree.node(id).unwrap().clone(), tree.node(other).unwrap().clone());
        let mut new = self.node(2, may_call);
        match self.below(5) {
            0 if !new.children.is_empty() => new.children[0] = old,
            1 if old.children.len() == new.children.len() && new.kind != "Work" => {
                (new.id, new.children) = (old.id, old.children);
            }
            2 => {
                new = old;
                new.children.reverse();
            }
            3 if !old.branch().any(|n| n.id == other) && !second.branch().any(|n| n.id == id) => {
                *tree.node_mut(id).unwrap() = Node::new(NodeId(0), "");
                *tree.node_mut(other).unwrap() = old;
                *tree.node_mut(NodeId(0)).unwrap() = second;
                return;
            }
            _ => {}
        }
        *tree.node_mut(id).unwrap() = new;
    }
}

fn exercise(seed: u64, swaps: bool) -> u64 {
    let (registry, mut book) = (registry(), Book::default());
    let mut author = Author { random: Random::new(seed), last_id: 0 };
    let mut trees = [Tree::new("Main"), Tree::new("Inner")];
    (trees[0].root, trees[1].root) = (Some(author.node(4, true)), Some(author.node(2, false)));
    let compile = |trees: &[Tree]| Program::compile(&trees[0], trees, &registry).strict().unwrap();
    let mut program = compile(&trees);
    let mut state = program.new_state(seed);
    let mut traced = BTreeSet::new();
    for tick in 0..60 {
        let (time, mut events) = (f64::from(tick), Vec::new());
        let status = program.tick_traced(&mut state, time, &mut book, &mut events);
        assert!(status == Status::Running || book.open.is_empty(), "outlived its tree");
        for (site, event) in events {
            let fits =
                if event == Event::Started { traced.insert(site) } else { traced.remove(&site) };
            assert!(fits, "{event:?} out of turn at {:?}", program.node(site));
        }
        assert_eq!(Vec::from_iter(traced.iter().copied()), program.running(&state));

        if swaps && author.below(3) == 0 {
            let which = usize::from(author.below(4) == 0);
            let (before, unchanged) = (book.open.clone(), author.below(4) == 0);
            if !unchanged {
                author.edit(&mut trees[which], which == 0);
            }
            let new = compile(&trees);
            let mut new_state = vec![u64::MAX; new.state_len()];
            Swap::new(&program, &new).apply(&mut state, &mut new_state, time, &mut book);
            assert!(!unchanged || book.open == before, "halted by a swap that changed nothing");
            (program, state) = (new, new_state);
            traced = program.running(&state).into_iter().collect();
        }
        let is_work =
            |(tree, id)| trees.iter().any(|t| t.name == tree && t.node(id).unwrap().kind == "Work");
        let running =
            program.running(&state).into_iter().filter(|site| is_work(program.node(*site)));
        assert_eq!(running.count(), book.open.len(), "an action was lost without a halt");
    }
    program.halt(&mut state, 60.0, &mut book);
    assert!(book.open.is_empty(), "never ended");
    book.starts
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_started_action_ends_once(seed: u64) {
        exercise(seed, false);
    }

    #[test]
    fn every_started_action_ends_once_across_hot_swaps(seed: u64) {
        exercise(seed, true);
    }
}

#[test]
fn the_random_trees_do_start_actions() {
    assert!((0..50).map(|seed| exercise(seed, true)).sum::<u64>() > 500);
}
