//! One commuter's tree of 39 nodes for 100,000 agents on one thread, here and in `bonsai-bt`.
//!
//! Both get the same leaves: a condition tests a bit of the agent's mood, and a task counts ticks.
//! The run fails unless both did exactly the same work.
#![allow(clippy::unwrap_used, missing_docs)]

use std::time::Instant;

use bonsai_bt::{BT, Behavior, Event, UpdateArgs};
use throng_runtime::{Action, Call, Host, NodeType, Program, Random, Registry, Status, Tree};

const AGENTS: usize = 100_000;
const ROUNDS: usize = 7;
const TICKS: usize = 30;

#[global_allocator]
static HEAP: &stats_alloc::StatsAlloc<std::alloc::System> = &stats_alloc::INSTRUMENTED_SYSTEM;

#[derive(Clone, Copy, Default, PartialEq, Debug)]
struct Person {
    mood: u32,
    progress: u16,
    tasks_done: u16,
}

#[derive(Clone, Copy, Debug)]
enum Leaf {
    Mood(u32),
    Task(u16),
}

impl Leaf {
    #[inline]
    fn run(self, person: &mut Person) -> Status {
        match self {
            Self::Mood(bit) => (person.mood >> bit & 1 == 1).into(),
            Self::Task(ticks) if person.progress < ticks => {
                person.progress += 1;
                Status::Running
            }
            Self::Task(_) => {
                (person.progress, person.tasks_done) = (0, person.tasks_done + 1);
                person.mood = person.mood.rotate_left(7);
                Status::Success
            }
        }
    }
}

struct Town;

impl Host for Town {
    type Context<'a> = Person;
}

impl Action<Town> for Leaf {
    fn tick(&self, call: &mut Call<Town>) -> Status {
        self.run(call.context)
    }
}

fn commuter() -> Behavior<Leaf> {
    use Behavior::{AlwaysSucceed, If, Invert, Select, Sequence};
    let (mood, task) =
        (|bit| Behavior::Action(Leaf::Mood(bit)), |n| Behavior::Action(Leaf::Task(n)));
    let errand = |bit| {
        let queue = Sequence(vec![mood(bit + 1), task(12), task(6)]);
        Select(vec![mood(bit), queue, task(20)])
    };
    let ride =
        If(Box::new(mood(4)), Box::new(task(30)), Box::new(Sequence(vec![task(9), task(15)])));
    let board = Sequence(vec![Invert(Box::new(mood(5))), task(5), task(4)]);
    Sequence(vec![
        task(10),
        errand(0),
        ride,
        errand(2),
        AlwaysSucceed(Box::new(Sequence(vec![mood(8), task(7)]))),
        Select(vec![board, Sequence(vec![task(25), task(5)])]),
        Sequence(vec![task(14), task(3)]),
        task(8),
    ])
}

fn ron(behaviour: &Behavior<Leaf>, registry: &mut Registry<Town>) -> String {
    let (kind, children): (_, Vec<&Behavior<Leaf>>) = match behaviour {
        &Behavior::Action(leaf) => {
            let name = format!("{leaf:?}").replace(['(', ')'], "");
            let description = NodeType::new(&name, "Town", &name);
            match leaf {
                Leaf::Mood(_) => registry
                    .instant(description, move |call| leaf.run(call.context) == Status::Success),
                Leaf::Task(_) => registry.action(description, leaf),
            }
            return name;
        }
        Behavior::Sequence(all) => ("Sequence", all.iter().collect()),
        Behavior::Select(all) => ("Fallback", all.iter().collect()),
        Behavior::Invert(one) => ("Invert", vec![one]),
        Behavior::AlwaysSucceed(one) => ("ForceSuccess", vec![one]),
        Behavior::If(a, b, c) => ("IfElse", vec![a, b, c]),
        other => panic!("not used: {other:?}"),
    };
    let children: Vec<_> = children.into_iter().map(|child| ron(child, registry)).collect();
    format!("{kind}(children: [{}])", children.join(", "))
}

/// Builds something for all agents, and says how many bytes each took.
fn weighed<T>(build: impl FnOnce() -> T) -> (T, usize) {
    let region = stats_alloc::Region::new(HEAP);
    let built = build();
    let change = region.change();
    (built, (change.bytes_allocated - change.bytes_deallocated) / AGENTS)
}

fn nanoseconds_a_tick(mut tick_all: impl FnMut()) -> f64 {
    let start = Instant::now();
    (0..TICKS).for_each(|_| tick_all());
    start.elapsed().as_secs_f64() * 1e9 / (TICKS * AGENTS) as f64
}

fn main() {
    let mut registry = Registry::new();
    let text =
        format!("Tree(format: 1, name: \"Commuter\", root: {})", ron(&commuter(), &mut registry));
    let tree = Tree::read(&text).strict().unwrap();
    let program = Program::compile(&tree, &[], &registry).strict().unwrap();
    let person =
        |index| Person { mood: Random::new(index as u64).bits() as u32, ..Person::default() };

    let ((mut people, mut states), our_bytes) = weighed(|| {
        let mut states = Vec::with_capacity(AGENTS * program.state_len());
        (0..AGENTS).for_each(|index| states.extend(program.new_state(index as u64)));
        ((0..AGENTS).map(person).collect::<Vec<_>>(), states)
    });
    let (mut bonsais, their_bytes) =
        weighed(|| (0..AGENTS).map(|index| BT::new(commuter(), person(index))).collect::<Vec<_>>());

    let event: Event = UpdateArgs { dt: 0.1 }.into();
    let (mut rounds, mut our_allocations) = (Vec::new(), 0);
    for _ in 0..ROUNDS {
        let region = stats_alloc::Region::new(HEAP);
        let ours = nanoseconds_a_tick(|| {
            for (state, person) in states.chunks_exact_mut(program.state_len()).zip(&mut people) {
                program.tick(state, 0.0, person);
            }
        });
        our_allocations += region.change().allocations;
        let theirs = nanoseconds_a_tick(|| {
            for bonsai in &mut bonsais {
                bonsai.tick(&event, &mut |args, person| match args.action.run(person) {
                    Status::Success => (bonsai_bt::Success, args.dt),
                    Status::Failure => (bonsai_bt::Failure, args.dt),
                    Status::Running => bonsai_bt::RUNNING,
                });
                if bonsai.is_finished() {
                    bonsai.reset_bt();
                }
            }
        });
        rounds.push((ours, theirs));
    }
    assert!(people.iter().eq(bonsais.iter().map(BT::blackboard)), "the two did different work");

    let mean = |of: fn(&(f64, f64)) -> f64| rounds.iter().map(of).sum::<f64>() / ROUNDS as f64;
    let (ours, theirs) = (mean(|round| round.0), mean(|round| round.1));
    println!(
        "{} nodes, {AGENTS} agents, {} ticks, one thread",
        tree.nodes().count(),
        ROUNDS * TICKS
    );
    println!("bonsai-bt {theirs:7.1} ns a tick {their_bytes:6} bytes an agent");
    println!(
        "throng    {ours:7.1} ns a tick {our_bytes:6} bytes an agent, {our_allocations} allocations"
    );
    println!("ratio     {:7.1} times faster", theirs / ours);
}
