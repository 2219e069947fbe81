//! Random trees give the same results here and in `bonsai-bt`, and tick the same leaves in the
//! same order. Timers and loops are left out: there they carry spare time within a tick.

use bonsai_bt::{BT, Behavior, Event, UpdateArgs};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use throng_runtime::{
    Action, Arg, Call, Host, Node, NodeId, NodeType, Param, Program, Random, Registry, Status,
    Tree, Type,
};

use crate::stage::trees;

/// A leaf's result is a function of its number and the tick, so it needs no state.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Leaf {
    number: u16,
    can_run: bool,
}

impl Leaf {
    fn status(self, tick: u64) -> Status {
        match Random::new(self.number.into()).branch(tick).bits() % 8 {
            0..4 if self.can_run => Status::Running,
            0..6 => Status::Success,
            _ => Status::Failure,
        }
    }
}

struct Log;

impl Host for Log {
    type Context<'a> = Vec<u16>;
}

fn run_leaf(call: &mut Call<Log>, can_run: bool) -> Status {
    let number = call.number("number") as u16;
    call.context.push(number);
    Leaf { number, can_run }.status(call.time() as u64)
}

struct Lasting;

impl Action<Log> for Lasting {
    fn tick(&self, call: &mut Call<Log>) -> Status {
        run_leaf(call, true)
    }
}

fn behaviours() -> impl Strategy<Value = Behavior<Leaf>> {
    let leaf =
        |can_run| any::<u16>().prop_map(move |number| Behavior::Action(Leaf { number, can_run }));
    // There a memoryless node restarts its children on every tick, so only leaves agree.
    let reactive = (vec(leaf(false), 0..3), leaf(true), any::<bool>());
    let reactive = reactive.prop_map(|(mut children, last, sequence)| {
        children.push(last);
        if sequence { Behavior::Sequence(children) } else { Behavior::Select(children) }
            .memory(false)
    });
    prop_oneof![4 => leaf(true), 1 => leaf(false), 1 => reactive].prop_recursive(
        5,
        60,
        4,
        |inner| {
            let (many, one) = (vec(inner.clone(), 1..5), inner.prop_map(Box::new));
            prop_oneof![
                many.clone().prop_map(Behavior::Sequence),
                many.clone().prop_map(Behavior::Select),
                many.clone().prop_map(Behavior::WhenAll),
                many.prop_map(Behavior::WhenAny),
                one.clone().prop_map(Behavior::Invert),
                one.clone().prop_map(Behavior::AlwaysSucceed),
                (one.clone(), one.clone(), one).prop_map(|(a, b, c)| Behavior::If(a, b, c)),
            ]
        },
    )
}

fn node(leaf: &Leaf) -> Node {
    let mut node = Node::new(NodeId(0), if leaf.can_run { "Lasting" } else { "Instant" });
    node.set("number", f64::from(leaf.number).into());
    node
}

fn action(node: &Node) -> Option<Leaf> {
    let Arg::Number(number) = node.arg("number")? else { return None };
    Some(Leaf { number: *number as u16, can_run: node.kind == "Lasting" })
}

#[test]
fn timers_loops_and_subtrees_cross_over_and_the_rest_is_named() {
    use Behavior::*;
    let leaf = || Action(Leaf { number: 1, can_run: true });
    let behaviour = While(
        Box::new(WaitForever),
        vec![Sequence(vec![Timeout(0.1, Box::new(leaf())), Wait(2.5), WaitForever])],
    );
    let tree = Tree::from_bonsai("T", &behaviour, node).unwrap();
    assert!(tree.to_string().contains("Timeout(id: 3, seconds: 0.1,"), "{tree}");
    let caller = &trees(
        r#"Sequence(children: [Subtree(tree: "T"), Invert(child: Lasting(disabled: true))])"#,
    )[0];
    assert_eq!(caller.to_bonsai(&[&tree], action).unwrap(), Sequence(vec![behaviour]));

    assert!(
        Tree::from_bonsai("T", &Race(vec![leaf()]), node).unwrap_err().message().contains("`Race`")
    );
    for (root, message) in [
        ("Cooldown(id: 7, child: Wait)", "Cooldown (id 7) has no counterpart in bonsai-bt"),
        (
            "Parallel(id: 7, need: 2, children: [Wait, Wait, Wait])",
            "Parallel (id 7) has no counterpart in bonsai-bt",
        ),
        (
            "Wait(id: 7, seconds: Expr(\"random\"))",
            "Wait (id 7) works out its `seconds`, which bonsai-bt cannot",
        ),
        ("Subtree(id: 7, tree: \"Main\")", "Subtree (id 7) lies too deep, or in too large a tree"),
    ] {
        let tree = &trees(root)[0];
        assert_eq!(tree.to_bonsai(&[tree], action).unwrap_err().message(), message);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn results_match(behaviour in behaviours()) {
        let mut registry = Registry::<Log>::new();
        let leaf = |name| NodeType::new(name, "Test", name).param(Param::new("number", Type::Number, ""));
        registry.action(leaf("Lasting"), Lasting);
        registry.instant(leaf("Instant"), |call| run_leaf(call, false) == Status::Success);
        let tree = Tree::from_bonsai("T", &behaviour, node).unwrap();
        let tree = Tree::read(&tree.to_string()).strict().unwrap();
        prop_assert_eq!(&tree.to_bonsai(&[], action).unwrap(), &behaviour);
        let program = Program::compile(&tree, &[], &registry).value.unwrap();
        let mut state = program.new_state(0);
        let mut oracle = BT::new(behaviour, ());
        let event: Event = UpdateArgs { dt: 1.0 }.into();

        for tick in 0..40 {
            let (mut ours, mut theirs) = (Vec::new(), Vec::new());
            let status = program.tick(&mut state, tick as f64, &mut ours);
            let (expected, _) = oracle.tick(&event, &mut |args, _| {
                theirs.push(args.action.number);
                match args.action.status(tick) {
                    Status::Success => (bonsai_bt::Success, args.dt),
                    Status::Failure => (bonsai_bt::Failure, args.dt),
                    Status::Running => bonsai_bt::RUNNING,
                }
            }).unwrap();
            prop_assert_eq!((format!("{status:?}"), ours), (format!("{expected:?}"), theirs));
            if status != Status::Running {
                oracle.reset_bt();
            }
        }
    }
}
