//! A day of random edits under a running crowd. It is a program of its own, to count its memory.
#![allow(clippy::unwrap_used)]

use std::{alloc::System, collections::HashSet, fs};

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};
use throng_crowd::STEPS_PER_SECOND;
use throng_runtime::Random;
use throng_sim::{Change, Command, Options, Project, Simulation};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const DAY: u64 = 86_400 * STEPS_PER_SECOND;
const EDITS: u64 = 1000;

fn any(random: &mut Random, count: u32) -> u32 {
    (random.unit() * f64::from(count)) as u32
}

/// One to three desks, out of six, and a wall that comes and goes.
fn settings(random: &mut Random) -> String {
    let (first, count) = (any(random, 4), 1 + any(random, 3));
    let mut desk = |n| {
        format!(
            r#"(name: "Desk {n}", kind: "desk", at: ({}, {}), facing: -90, service: 5, failure: 0.1),"#,
            5 + 3 * n,
            9 + any(random, 3)
        )
    };
    let desks: String = (first..first + count).map(&mut desk).collect();
    let wall = if any(random, 2) == 0 {
        format!("Line([({0}, 0), ({0}, 5)], 0.2)", 6 + any(random, 18))
    } else {
        String::new()
    };
    format!(
        r#"Project(format: 1, parameters: [(name: "flow", value: 7)],
        levels: [(name: "Hall", floors: [Rect((0, 0), (30, 12))], obstacles: [{wall}])],
        zones: [(name: "In", shape: Rect((0, 3), (2, 9))), (name: "Out", shape: Rect((28, 3), (30, 9)))],
        objects: [{desks} (name: "Bench", at: (15, 1))],
        arrivals: [(name: "All", tree: "T", when: Rate(per_minute: Expr("flow"), random: true), from: {{"In": 1}}, to: {{"Out": 1}})])"#
    )
}

/// The nodes that hold a place in a queue keep their ids, get others, or are gone.
fn tree(random: &mut Random) -> String {
    let (id, seconds) = (10 + 10 * any(random, 2), 1 + any(random, 40));
    let queue = format!(
        r#"Sequence(id: {id}, children: [FindNearest(id: {id}1, kind: "desk", within: 50, store: "desk"),
        QueueAt(id: {id}2, object: Key("desk")), Retry(id: {id}3, times: 3, child: UseObject(id: {id}4, object: Key("desk")))])"#
    );
    let errand = match any(random, 5) {
        0 => format!("Timeout(id: 3, seconds: {seconds}, child: {queue})"),
        1 => format!(
            "Parallel(id: 4, need: 1, children: [Wait(id: 5, seconds: {seconds}), {queue}])"
        ),
        2 => format!("Wait(id: 5, seconds: {seconds})"),
        _ => queue,
    };
    format!(
        r#"Tree(format: 1, name: "T", root: Sequence(id: 1, children: [ForceSuccess(id: 2, child: {errand}), Subtree(id: 6, tree: "Walk through")]))"#
    )
}

#[test]
fn a_day_of_edits_leaks_no_memory_no_person_and_no_place_in_a_queue() {
    // On one thread, since handing so small a crowd to others takes longer than moving it.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(soak);
}

fn soak() {
    let (folder, mut random) = (tempfile::TempDir::new().unwrap(), Random::new(1));
    let write = |name: &str, text: String| fs::write(folder.path().join(name), text).unwrap();
    fs::create_dir(folder.path().join("trees")).unwrap();
    write("project.ron", settings(&mut random));
    write("trees/t.ron", tree(&mut random));
    let mut options = Options::default();
    options.debug = true;
    let mut simulation =
        Simulation::new(Project::open(folder.path()).strict().unwrap(), &options).unwrap();
    let change = |text: &str| Command::Change(vec![Change::read(text).unwrap()]);
    let (mut bytes, mut interrupted) = (Vec::with_capacity(EDITS as usize), 0);
    for _ in 0..EDITS {
        (0..DAY / EDITS).for_each(|_| simulation.step());
        let queueing: HashSet<_> =
            simulation.people().filter(|(_, it)| it.queueing).map(|(id, _)| id).collect();
        interrupted += queueing.len();
        match any(&mut random, 5) {
            0 => simulation
                .apply(change(&format!(
                    r#"Edit("Bench", (at: ({}, 1)))"#,
                    4 + any(&mut random, 22)
                )))
                .unwrap(),
            1 | 2 => write("project.ron", settings(&mut random)),
            _ => write("trees/t.ron", tree(&mut random)),
        }
        let project = simulation.project().reopen().strict().unwrap();
        simulation.apply(Command::Reload { project, variant: None }).unwrap();
        let stats = ALLOCATOR.stats();
        bytes.push(stats.bytes_allocated - stats.bytes_deallocated);
    }
    simulation.apply(change(r#"Set("flow", 0)"#)).unwrap();
    (0..3000).for_each(|_| simulation.step());

    let (summary, world) = (simulation.summary(), simulation.world());
    assert!(
        summary.spawned > 9000 && summary.events["served"] > 4000 && interrupted > 300,
        "{interrupted} {summary:?}"
    );
    assert_eq!((summary.active, summary.stuck), (0, 0));
    assert!(world.plan().objects().all(|(id, _)| world.queue_length(id) == 0));
    let [early, late] =
        [&bytes[100..300], &bytes[800..]].map(|stretch| stretch.iter().sum::<usize>() / 200);
    println!("{early} bytes early in the day and {late} late, with {} people", summary.spawned);
    assert!(late < early + early / 20, "{early} bytes grew to {late}");
}
