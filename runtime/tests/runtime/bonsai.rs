//! Random trees give the same results here and in `bonsai-bt`, and tick the same leaves in the
//! same order. Timers and loops are left out: there they carry spare time within a tick.

use bonsai_bt::{BT, Behavior, Event, UpdateArgs};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use throng_runtime::{
    Action, Call, Host, NodeType, Param, Program, Random, Registry, Status, Tree, Type,
};

/// A leaf's result is a function of its number and the tick, so it needs no state.
#[derive(Debug, Clone, Copy)]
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

fn ron(behaviour: &Behavior<Leaf>) -> String {
    let (head, children): (_, Vec<&Behavior<Leaf>>) = match behaviour {
        Behavior::Action(Leaf { number, can_run: true }) => {
            return format!("Lasting(number: {number})");
        }
        Behavior::Action(Leaf { number, .. }) => return format!("Instant(number: {number})"),
        Behavior::Sequence(all) => ("Sequence(", all.iter().collect()),
        Behavior::Select(all) => ("Fallback(", all.iter().collect()),
        Behavior::MemorylessSequence(all) => ("ReactiveSequence(", all.iter().collect()),
        Behavior::MemorylessSelector(all) => ("ReactiveFallback(", all.iter().collect()),
        Behavior::WhenAll(all) => ("Parallel(", all.iter().collect()),
        Behavior::WhenAny(all) => ("Parallel(need: 1, ", all.iter().collect()),
        Behavior::Invert(one) => ("Invert(", vec![one]),
        Behavior::AlwaysSucceed(one) => ("ForceSuccess(", vec![one]),
        Behavior::If(a, b, c) => ("IfElse(", vec![a, b, c]),
        other => panic!("not generated: {other:?}"),
    };
    format!("{head}children: [{}])", children.into_iter().map(ron).collect::<Vec<_>>().join(", "))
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
        let text = format!("Tree(format: 1, name: \"T\", root: {})", ron(&behaviour));
        let program = Program::compile(&Tree::read(&text).value.unwrap(), &[], &registry).value.unwrap();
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
