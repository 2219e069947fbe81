//! What a biography says: the states of nodes, the reasons with their numbers, and why not.

use throng_runtime::NodeId;
use throng_sim::{AgentId, Biography, Deed, NodeRef, NodeState::*};

use crate::rig::{Folder, Run, then_leave};

const MORE: &str = r#"traits: {"patience": 0.6, "has_pass": false},
    objects: [(name: "Near", kind: "kiosk", at: (8, 11), facing: -90, service: 500), (name: "Far", kind: "kiosk", at: (22, 11), facing: -90)],"#;

/// The last of so many people, who come one every ten seconds, is watched until `time`.
fn watched(people: u64, root: &str, time: f64) -> Run {
    let mut run =
        Folder::hall(&format!("Count(people: {people}, end: {})", 10 * (people - 1)), MORE, root)
            .start();
    run.simulation.watch(Some(AgentId(people)));
    run.until(time);
    run
}

fn told<'a>(deeds: impl IntoIterator<Item = &'a Deed>) -> Vec<String> {
    let told = |deed: &Deed| {
        let options: String = deed
            .options
            .iter()
            .map(|it| format!(" [{}{it}]", if it.is_chosen { "→" } else { "" }))
            .collect();
        format!("{} | {} | {}{options}", deed.what, deed.outcome(), deed.why)
    };
    deeds.into_iter().map(told).collect()
}

fn life(run: &Run) -> &Biography {
    run.simulation.biography().unwrap()
}

/// What one person has done in the first second, after coming in.
#[track_caller]
fn check(nodes: &str, expected: &[&str]) {
    let run = watched(
        1,
        &format!(
            "Sequence(id: 90, children: [ForceSuccess(id: 91, child: {nodes}), WaitUntil(id: 92, condition: false)])"
        ),
        1.0,
    );
    let mut deeds = told(life(&run).deeds().skip(1));
    deeds.retain(|deed| !deed.starts_with("Wait until no"));
    assert_eq!(deeds, expected);
}

/// Why node 9 is not running after a second.
#[track_caller]
fn check_why_not(root: &str, words: &str, grounds: &[&str]) {
    let run = watched(1, root, 1.0);
    let answer = life(&run).why_not(&NodeRef::new("T", NodeId(9)));
    assert_eq!(
        (&*answer.words, answer.grounds.iter().map(|deed| &*deed.why).collect::<Vec<_>>()),
        (words, grounds.to_vec())
    );
}

#[test]
fn a_chance_is_told_with_the_queue_as_it_was_then() {
    let root = then_leave(
        r#"Fallback(children: [Check(condition: Expr("queue_length('Near') + coming_to('Near') < 4")), WaitUntil(condition: Expr("time > 70"))]),
        Fallback(children: [Check(condition: Expr("time < 60")), Chance(id: 1, of: Expr("patience ^ (queue_length('Near') * 0.5)")), Leave()]),
        UseObject(object: "Near"),"#,
    );
    let run = watched(5, &root, 80.0);
    let deed = life(&run).deeds().find(|deed| deed.what == "With a chance of 0.36").unwrap();
    assert!(
        deed.why
            .starts_with("With patience 0.60 and 4 waiting at Near, the chance was 36%, and it "),
        "{}",
        deed.why
    );
    assert_eq!(deed.why.ends_with("did not come up."), life(&run).left().is_some());
}

#[test]
fn of_a_condition_only_what_settled_it_is_told() {
    check(
        r#"Check(condition: Expr("patience > 0.5 and has_pass and time < 9"))"#,
        &[
            "Check that patience > 0.5 and has_pass and time < 9 | failed | With has_pass false, this did not hold.",
        ],
    );
    check(
        r#"Check(condition: Expr("has_pass or not (patience > 0.7)"))"#,
        &[
            "Check that has_pass or not (patience > 0.7) | succeeded | With patience 0.60, this held.",
        ],
    );
    check(
        r#"Check(condition: Expr("has_pass or origin == 'East'"))"#,
        &[
            "Check that has_pass or origin == 'East' | failed | With has_pass false and origin “West”, this did not hold.",
        ],
    );
}

#[test]
fn a_choice_lists_its_options_with_their_scores() {
    check(
        r#"Choose(from: Expr("zones('exit')"), where: Expr("item != origin"), score: Expr("2 * area(item)"), store: "way")"#,
        &[
            "Choose way from zones('exit') | succeeded | “way” became East. [→East: score 24, with an area of 12 m²] [West: ruled out, with origin “West”]",
        ],
    );
    check(
        r#"BestScore(children: [Scored(score: Key("patience"), child: Leave()), Set(key: "n", to: 2)])"#,
        &[
            "Do the best | succeeded | It chose “Set n to 2”. [→Set n to 2: score 1] [Leave the scene: score 0.60, with patience 0.60]",
            "Set n to 2 | succeeded | ",
        ],
    );
    check(
        r#"Choose(from: Expr("zones('exit')"), where: false, store: "way")"#,
        &[
            "Choose way from zones('exit') | failed | There was nothing to choose. [West: ruled out] [East: ruled out]",
        ],
    );
}

#[test]
fn what_is_told_of_a_draw_is_what_was_drawn() {
    let root = r#"Repeat(child: Sequence(children: [
        Choose(id: 1, from: Expr("[1, 2, 3]"), score: Expr("item * random()"), random: true, store: "n"),
        RandomChoice(id: 2, children: [Set(key: "m", to: 1), Scored(score: Expr("2 * random()"), child: Set(key: "m", to: 2))]),
        Set(id: 3, key: "k", to: Expr("round(uniform(0, 1000))")), Set(id: 4, key: "j", to: Key("k")), Wait(seconds: 0.3)]))"#;
    let run = watched(1, root, 20.0);
    let deeds: Vec<_> = life(&run).deeds().skip(1).collect();
    assert!(deeds.len() > 300);
    for round in deeds.chunks_exact(6) {
        let [item, child] =
            [0, 1].map(|index| &round[index].options.iter().find(|it| it.is_chosen).unwrap().label);
        assert_eq!((&round[0].why, child), (&format!("“n” became {item}."), &round[2].what));
        assert_eq!(round[3].what.replace(" k ", " j "), round[4].what);
    }
}

#[test]
fn decorators_tell_when_they_decide_and_not_when_they_pass_a_result_on() {
    check(
        "Timeout(seconds: 0.5, child: Wait(seconds: 3))",
        &[
            "Wait 3 s | stopped after 0.5 s | ",
            "Give up after 0.5 s | failed after 0.5 s | The time ran out.",
        ],
    );
    check(
        "Timeout(seconds: 0.5, child: Check(condition: false))",
        &["Check that no | failed | This did not hold."],
    );
    check(
        r#"Guard(condition: Expr("time < 0.25"), child: Wait(seconds: Expr("5 * patience")))"#,
        &[
            "Wait 3 s | stopped after 0.3 s | With patience 0.60.",
            "While time < 0.25 | failed after 0.3 s | With time 0.30, this did not hold.",
        ],
    );
    check(
        r#"Retry(times: 4, child: Check(condition: Key("has_pass")))"#,
        &["Check that has_pass | failed 4 times | With has_pass false, this did not hold."],
    );
    check(
        r#"WalkTo(place: Expr("nothing"))"#,
        &["Walk to nothing | failed | Error: it was given nothing, or a place of the wrong kind."],
    );
}

#[test]
fn what_fails_twice_a_second_is_told_once() {
    let root = r#"ReactiveFallback(children: [
        Cooldown(seconds: 0.5, after_failure: true, child: Check(condition: Key("has_pass"))),
        Wait(seconds: 100)])"#;
    let run = watched(1, root, 10.0);
    let times: Vec<_> = life(&run).deeds().skip(1).map(|deed| deed.times).collect();
    assert_eq!(times, [20, 1, 80]);
}

#[test]
fn states_path_and_reasons_lead_through_subtrees() {
    let run = watched(
        1,
        &then_leave(
            r#"Fallback(id: 1, children: [Check(id: 2, condition: Key("has_pass")), Wait(id: 3, seconds: 0), Leave(id: 4)]),"#,
        ),
        3.0,
    );
    let states: Vec<_> = life(&run).states("T").map(|(id, state)| (id.0, state)).collect();
    assert_eq!(states, [(90, Running), (1, Succeeded), (2, Failed), (3, Succeeded), (91, Running)]);
    assert_eq!(life(&run).path().last(), Some(&NodeRef::new("Walk through", NodeId(2))));
    assert_eq!(told(life(&run).doing()), ["Walk to East, within 0.55 m | running | "]);
    assert_eq!(
        told(life(&run).why()),
        ["Check that has_pass | failed | With has_pass false, this did not hold."]
    );
    let insight = run.simulation.insight().unwrap();
    assert!(
        insight.target.unwrap().at.x > 27.0
            && insight.route.last() == Some(&insight.target.unwrap().at)
    );
}

#[test]
fn why_not_names_what_kept_them_from_a_node() {
    const STAY: &str = "Wait(seconds: 9)";
    let (check, held) =
        (r#"Check(condition: Key("has_pass"))"#, "With has_pass false, this did not hold.");
    let staying =
        |node: String| format!("Sequence(children: [ForceSuccess(child: {node}), {STAY}])");
    check_why_not(
        &staying(format!("Sequence(children: [{check}, Invert(child: Leave(id: 9))])")),
        "“Do in order” did not go on to it, because “Check that has_pass” failed at 0:00.0.",
        &[held],
    );
    check_why_not(
        &staying(r#"Guard(condition: Key("has_pass"), child: Leave(id: 9))"#.into()),
        "“While has_pass” decided against it at 0:00.0.",
        &[held],
    );
    check_why_not(
        &format!("IfElse(children: [{check}, Leave(id: 9), {STAY}])"),
        "“If, then, else” did not go on to it, because “Check that has_pass” failed at 0:00.0.",
        &[held],
    );
    check_why_not(
        &format!("IfElse(children: [Invert(child: {check}), {STAY}, Leave(id: 9)])"),
        "“If, then, else” went another way, because its condition succeeded at 0:00.0.",
        &[held],
    );
    check_why_not(
        &format!("Sequence(children: [{STAY}, Leave(id: 9)])"),
        "It comes after “Wait 9 s”, which is still running.",
        &[""],
    );
    check_why_not(
        &staying(format!(
            "Timeout(seconds: 0.2, child: Sequence(children: [{STAY}, Leave(id: 9)]))"
        )),
        "“Do in order” was stopped at 0:00.2 before it got that far.",
        &["The time ran out."],
    );
    check_why_not(
        &format!("BestScore(children: [Leave(id: 9), Scored(score: 2, child: {STAY})])"),
        "“Do the best” decided against it at 0:00.0.",
        &["It chose “Wait 9 s”."],
    );
    check_why_not(
        &staying(check.replace("Check(", "Check(id: 9, ")),
        "They did reach it, and it failed at 0:00.0.",
        &[held],
    );
    check_why_not(
        &staying("Leave(id: 9, disabled: true)".into()),
        "It is no part of the tree that runs: it is disabled, unwired or newer.",
        &[],
    );
}

#[test]
fn a_biography_goes_on_across_edits_and_outlasts_its_person() {
    let mut run = watched(1, &then_leave("Wait(id: 1, seconds: 50),"), 2.0);
    assert!(run.swap(&then_leave("Wait(id: 2, seconds: 1),")));
    let deeds: Vec<_> =
        life(run.until(60.0)).deeds().map(|deed| (&*deed.what, deed.state())).collect();
    let nodes = [
        ("Wait 50 s", Halted),
        ("Wait 1 s", Succeeded),
        ("Walk to East, within 0.55 m", Succeeded),
        ("Leave the scene", Succeeded),
    ];
    assert_eq!(
        deeds,
        [
            &[("Came in by West", None)][..],
            &nodes.map(|(what, state)| (what, Some(state))),
            &[("Left by East", None)]
        ]
        .concat()
    );
    assert!(
        run.simulation.insight().is_none()
            && life(&run).left().unwrap().0 == run.ended[0].ended.unwrap()
    );
}

#[test]
fn a_node_that_has_been_edited_since_it_ran_is_quoted_as_it_was() {
    let tree = |condition| {
        format!(
            r#"IfElse(id: 1, children: [Check(id: 2, condition: Expr("{condition}")), Wait(id: 3, seconds: 99), Leave(id: 9)])"#
        )
    };
    let mut run = watched(1, &tree("not has_pass"), 1.0);
    assert!(run.swap(&tree("has_pass")));
    assert_eq!(life(&run).states("T").map(|(id, _)| id.0).collect::<Vec<_>>(), [1, 3]);
    let words = life(&run).why_not(&NodeRef::new("T", NodeId(2))).words;
    assert_eq!(
        words,
        "They reached “Check that not has_pass”, as it was before an edit, and it succeeded at 0:00.0."
    );
}

#[test]
fn the_first_branch_of_a_parallel_is_what_somebody_does() {
    let root = r#"Parallel(id: 1, children: [
        Guard(id: 2, condition: Expr("time < 90"), child: WalkTo(id: 3, place: "East")),
        Guard(id: 4, condition: Expr("time < 80"), child: Wait(id: 5, seconds: 60))])"#;
    let mut run = crate::rig::Folder::hall("Count(people: 1)", "", root).start();
    run.simulation.watch(Some(throng_sim::AgentId(1)));
    let biography = run.until(2.0).simulation.biography().unwrap();
    assert_eq!(biography.path().iter().map(|node| node.id.0).collect::<Vec<_>>(), [1, 2, 3]);
    let why: Vec<_> = biography.why().iter().map(|deed| &deed.what).collect();
    assert_eq!(why, ["While time < 80", "While time < 90"]);
}

#[test]
fn what_somebody_does_besides_is_told_once_with_a_count_but_for_its_reports() {
    let root = r#"Parallel(children: [Wait(seconds: 99), Repeat(child: Sequence(children: [
        Set(key: "x", to: Expr("time")), Wait(seconds: 1), Report(event: "tick")]))])"#;
    let mut run = crate::rig::Folder::hall("Count(people: 1)", "", root).start();
    run.simulation.watch(Some(throng_sim::AgentId(1)));
    let biography = run.until(20.5).simulation.biography().unwrap();
    let times = |start: &str| -> Vec<_> {
        biography
            .deeds()
            .filter(|deed| deed.what.starts_with(start))
            .map(|deed| deed.times)
            .collect()
    };
    assert_eq!((times("Set x"), times("Wait 1"), times("Report").len()), (vec![21], vec![20], 20));
}
