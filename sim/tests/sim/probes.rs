//! Counts, troubles, breakpoints and forces.

use throng_runtime::{Event, NodeId};
use throng_sim::{AgentId, Breakpoint, Command, Force, NodeRef, Simulation, Tally, Trigger};

use crate::rig::{Folder, Run, debugging, then_leave};

const GAMBLE: &str = r#"Fallback(id: 1, children: [Chance(id: 2, of: 0.25), Wait(id: 3, seconds: 4), Leave(id: 4)]),"#;

fn counted(folder: &Folder) -> Run {
    Run { simulation: Simulation::new(folder.project(), &debugging()).unwrap(), ..folder.start() }
}

fn node(id: u32) -> NodeRef {
    NodeRef::new("T", NodeId(id))
}

fn tally(run: &Run, id: u32) -> Tally {
    run.simulation.tallies()["T"][&NodeId(id)]
}

fn force(run: &mut Run, id: u32, succeeds: bool, agent: Option<u64>) {
    let mut force = Force::new(node(id), succeeds);
    force.agent = agent.map(AgentId);
    run.simulation.apply(Command::Force(vec![force])).unwrap();
}

#[test]
fn each_node_has_its_people_its_successes_and_its_time() {
    let mut run = counted(&Folder::hall("Count(people: 600, end: 300)", "", &then_leave(GAMBLE)));
    run.until(100.0);
    assert_eq!(
        u64::from(tally(&run, 3).now + tally(&run, 91).now),
        run.simulation.people().count() as u64
            - run.simulation.under_way().filter(|it| it.spawned == 100.0).count() as u64
    );
    let [chance, wait, never, root] = [2, 3, 4, 90].map(|id| tally(run.until(400.0), id));
    assert!(
        (chance.success_share().unwrap() - 0.25).abs() < 0.06
            && chance.runs() == 600
            && chance.mean_seconds() == Some(0.0)
    );
    assert_eq!(
        (wait.runs(), wait.mean_seconds(), never.runs(), root.now, root.succeeded),
        (chance.failed, Some(4.0), 0, 0, 600)
    );
    assert!(
        (root.mean_seconds().unwrap() - run.simulation.summary().mean_journey_s.unwrap()).abs()
            < 0.01
    );
}

#[test]
fn an_edit_of_a_tree_starts_the_counts_afresh_and_a_reload_does_not() {
    let mut run = counted(&Folder::hall("Count(people: 40, end: 10)", "", &then_leave(GAMBLE)));
    let before = tally(run.until(11.0), 3);
    assert!(run.swap(&then_leave(GAMBLE)) && tally(&run, 3) == before && before.succeeded > 0);
    assert!(run.swap(&then_leave(&GAMBLE.replace("0.25", "1"))));
    let after = tally(&run, 3);
    assert_eq!(
        (tally(&run, 2).runs(), after.succeeded, after.now, after.is_partial),
        (0, 0, before.now, true)
    );
}

#[test]
fn errors_and_failing_trees_are_listed_with_who_and_where() {
    let mut run = counted(&Folder::hall(
        "Count(people: 12)",
        "",
        r#"Sequence(id: 1, children: [Wait(id: 2), WalkTo(id: 3, place: Expr("nothing"))])"#,
    ));
    let troubles: Vec<_> = run
        .until(3.0)
        .simulation
        .troubles()
        .iter()
        .map(|it| (it.node.id.0, &*it.words, it.times, it.cases.len()))
        .collect();
    assert_eq!(
        troubles,
        [
            (3, "it was given nothing, or a place of the wrong kind", 24, 10),
            (1, "the whole tree failed, and starts again", 24, 10)
        ]
    );
    let case = run.simulation.troubles()[0].cases[0];
    assert!(case.time == 1.0 && case.spot.at.x < 2.1);
}

#[test]
fn a_breakpoint_is_hit_by_its_event_its_person_and_its_condition() {
    let root = then_leave(
        r#"Set(id: 1, key: "luck", to: Expr("random()")), ForceSuccess(child: Timeout(seconds: 1, child: Wait(id: 2, seconds: 5))),"#,
    );
    let mut run = Folder::hall("Count(people: 20, end: 10)", "", &root).start();
    let on = |event, agent: Option<u64>, condition: &str| {
        let mut breakpoint = Breakpoint::new(Trigger::Node(node(2), event));
        (breakpoint.agent, breakpoint.condition) = (agent.map(AgentId), condition.to_owned());
        breakpoint
    };
    let started = |condition| on(Event::Started, None, condition);
    let all = [
        started(""),
        on(Event::Halted, Some(7), ""),
        on(Event::Succeeded, None, ""),
        started("luck < 0.5"),
        started("luck >= 0.5"),
        started("lcuk"),
        Breakpoint::new(Trigger::Node(node(77), Event::Started)),
    ];
    run.simulation.set_breakpoints(all.into());
    let mut hits = [0; 7];
    for _ in 0..150 {
        run.simulation.step();
        run.simulation.hits().iter().for_each(|hit| hits[hit.breakpoint] += 1);
    }
    assert!(hits[3] > 0 && hits[4] > 0);
    assert_eq!([hits[0], hits[1], hits[2], hits[3] + hits[4], hits[5]], [20, 1, 0, 20, 0]);
    let faults: Vec<_> =
        run.simulation.breakpoint_faults().iter().flatten().map(|it| it.message()).collect();
    assert_eq!(faults, ["nothing is called `lcuk`", "nobody runs this node"]);
}

#[test]
fn a_forced_node_ends_at_once_for_those_it_is_forced_for() {
    let kiosk = r#"objects: [(name: "Kiosk", at: (8, 11), facing: -90, service: 500)],"#;
    let root = then_leave(
        r#"Fallback(children: [Parallel(id: 1, children: [UseObject(id: 2, object: "Kiosk")]), Report(event: "gave_up")]),"#,
    );
    let mut run = counted(&Folder::hall("Count(people: 4)", kiosk, &root));
    run.simulation.watch(Some(AgentId(2)));
    force(run.until(30.0), 2, false, Some(2));
    assert_eq!(
        (
            run.until(31.0).count("left_queue"),
            run.each("gave_up").iter().map(|it| it.id.0).collect()
        ),
        (1, vec![2])
    );
    assert!(
        run.simulation
            .biography()
            .unwrap()
            .deeds()
            .any(|deed| deed.why == "It was forced to fail.")
    );
    force(&mut run, 1, true, None);
    assert_eq!(
        (run.until(90.0).count("left_queue"), run.count("gave_up"), run.ended.len()),
        (4, 1, 4)
    );
    assert_eq!(
        (
            tally(&run, 2).failed,
            tally(&run, 2).halted,
            tally(&run, 1).succeeded,
            tally(&run, 1).now
        ),
        (1, 3, 3, 0)
    );
}

#[test]
fn watching_counting_and_breakpoints_change_nothing() {
    let root = then_leave(
        r#"Choose(id: 5, from: Expr("zones('exit')"), score: Expr("random()"), random: true, store: "z"), Wait(id: 6, seconds: Expr("uniform(0, 3)")),"#,
    );
    let folder = Folder::hall("Count(people: 700, end: 10)", "", &root);
    let (mut run, mut breakpoint) =
        (counted(&folder), Breakpoint::new(Trigger::Node(node(6), Event::Started)));
    breakpoint.condition = "random() < 0.5".into();
    run.simulation.set_breakpoints([breakpoint].into());
    for second in 1..=40 {
        run.simulation.watch(Some(AgentId(run.simulation.summary().spawned + 1)));
        run.until(second.into());
    }
    let mut plain = folder.start();
    assert_eq!((run.positions(), &run.ended), (plain.until(40.0).positions(), &plain.ended));
}
