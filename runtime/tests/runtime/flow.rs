//! What each built-in node does.

use crate::stage::{Agent, check};

#[test]
fn sequences_and_fallbacks_keep_their_place() {
    check(
        r#"Sequence(children: [Act(name: "a"), Act(name: "b", ticks: 2), Act(name: "c", works: false), Act(name: "d")])"#,
        "+a a. +b | | b. +c c. Failure",
    );
    check(
        r#"Fallback(children: [Act(name: "a", works: false), Act(name: "b", ticks: 1), Act(name: "c")])"#,
        "+a a. +b | b. Success",
    );
}

#[test]
fn empty_flow_nodes_end_at_once() {
    for node in ["Sequence", "ReactiveSequence", "Parallel"] {
        check(node, "Success");
    }
    for node in ["Fallback", "ReactiveFallback", "BestScore", "RandomChoice"] {
        check(node, "Failure");
    }
}

#[test]
fn the_old_action_is_halted_before_its_successor_starts() {
    check(
        r#"ReactiveFallback(children: [
            Sequence(children: [Check(condition: Expr("time >= 2")), Act(name: "a", ticks: 1)]),
            Act(name: "b", ticks: 9)])"#,
        "+b | | b! +a | a. Success",
    );
}

#[test]
fn rechecking_does_not_disturb_the_running_action() {
    check(
        r#"ReactiveSequence(children: [Say(it: Expr("time")), WaitUntil(condition: true),
            Check(condition: Expr("time < 2")), Act(name: "a", ticks: 9)])"#,
        "0 +a | 1 | 2 a! Failure",
    );
}

#[test]
fn a_rechecked_child_does_not_overwrite_the_running_ones_state() {
    check(
        r#"ReactiveFallback(children: [Timeout(seconds: 50, child: Check(condition: false)), Wait(seconds: 2)])"#,
        "| | Success",
    );
}

#[test]
fn parallel_counts_successes_and_halts_the_rest() {
    let children = r#"children: [Act(name: "a", ticks: 1), Act(name: "b", ticks: 2, works: false),
        Act(name: "c", ticks: 3), Act(name: "d", ticks: 9)]"#;
    check(&format!("Parallel(need: 2, {children})"), "+a +b +c +d | a. | b. | c. d! Success");
    check(&format!("Parallel({children})"), "+a +b +c +d | a. | b. c! d! Failure");
}

#[test]
fn if_else_takes_one_branch() {
    let branches = r#"Act(name: "t"), Act(name: "e")"#;
    check(&format!("IfElse(children: [Check(condition: true), {branches}])"), "+t t. Success");
    check(&format!("IfElse(children: [Check(condition: false), {branches}])"), "+e e. Success");
    check(r#"IfElse(children: [Check(condition: false), Act(name: "t")])"#, "Failure");
}

#[test]
fn best_score_changes_over_only_when_reactive() {
    let children = r#"children: [Scored(score: Expr("time"), child: Act(name: "a")),
        Scored(score: 1, child: Act(name: "b", ticks: 3))]"#;
    check(&format!("BestScore({children})"), "+b | | | b. Success");
    check(&format!("BestScore(reactive: true, {children})"), "+b | | b! +a a. Success");
}

fn share(tree: &str, log_starts: &str) -> f64 {
    let mut agent = Agent::new(tree, 7);
    (0..4000).filter(|_| agent.run(1).starts_with(log_starts)).count() as f64 / 4000.0
}

#[test]
fn random_nodes_follow_their_weights() {
    let choice = r#"RandomChoice(children: [Scored(score: 0, child: Say(it: 0)), Say(it: 1), Scored(score: 3, child: Say(it: 3))])"#;
    assert_eq!(share(choice, "0"), 0.0);
    assert!((share(choice, "3") - 0.75).abs() < 0.03);
    assert!((share("Chance(of: 0.36)", "Success") - 0.36).abs() < 0.03);
    let choose = r#"Sequence(children: [Choose(from: Expr("[1, 4]"), score: Expr("item"), random: true, store: "n"), Say(it: Key("n"))])"#;
    assert!((share(choose, "4") - 0.8).abs() < 0.03);
}

#[test]
fn each_seed_has_its_own_stream() {
    let draw = |seed| Agent::new(r#"Say(it: Expr("random"))"#, seed).run(1);
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn a_loop_over_an_instant_child_goes_on_at_the_next_tick() {
    check("Repeat(child: Say(it: 1))", "1 | 1 | 1 | 1 | 1 | 1 | 1 | 1 |");
    check("Repeat(times: 2, child: Repeat(times: 2, child: Say(it: 1)))", "1 | 1 1 | 1 Success");
    check(
        r#"Retry(times: 2, child: Act(name: "a", ticks: 1, works: false))"#,
        "+a | a. +a | a. Failure",
    );
    check(r#"Repeat(child: Act(name: "a", works: false))"#, "+a a. Failure");
}

#[test]
fn decorators_change_results() {
    check("Invert(child: Say(it: 1))", "1 Failure");
    check("ForceFailure(child: Say(it: 1))", "1 Failure");
    check("ForceSuccess(child: Check(condition: false))", "Success");
    check(r#"Timeout(seconds: 2, child: Act(name: "a", ticks: 9))"#, "+a | | a! Failure");
    check(
        r#"Guard(condition: Expr("time < 1"), child: Act(name: "a", ticks: 9))"#,
        "+a | a! Failure",
    );
    check(r#"WaitUntil(condition: Expr("time == 2"))"#, "| | Success");
}

#[test]
fn once_and_cooldown_remember_between_runs() {
    check("Repeat(times: 3, child: Once(child: Say(it: 1)))", "1 | | Success");
    check(
        r#"Repeat(times: 5, child: ForceSuccess(child: Cooldown(seconds: 3, child: Say(it: Expr("time")))))"#,
        "0 | | | 3 | Success",
    );
}

#[test]
fn choose_takes_the_best_item_that_counts() {
    let choose = |rest| {
        format!(
            r#"Sequence(children: [Choose(from: Expr("doors('wooden')"), {rest}, store: "d"), Say(it: Expr("width(d)"))])"#
        )
    };
    check(&choose(r#"score: Expr("width(item)")"#), "2 Success");
    check(&choose(r#"score: Expr("width(item)"), where: Expr("item != 'Back'")"#), "1 Success");
    check(&choose("where: false"), "Failure");
}

#[test]
fn subtrees_have_inputs_outputs_and_memory_of_their_own() {
    check(
        r#"Sequence(children: [
            Set(key: "n", to: 5),
            Subtree(tree: "Scale", inputs: {"n": Expr("n + 1")}, outputs: {"result": "a"}),
            Subtree(tree: "Scale", inputs: {"n": Key("a"), "by": 10}, outputs: {"result": "b"}),
            Say(it: Key("n")), Say(it: Key("a")), Say(it: Key("b"))])
        ;; Tree(name: "Scale", inputs: {"n": Number, "by": Number(2)}, outputs: {"result": Number},
            root: Set(key: "result", to: Expr("n * by")))"#,
        "5 12 120 Success",
    );
}

#[test]
fn a_key_may_be_read_above_the_node_that_writes_it() {
    check(
        r#"Repeat(child: Guard(condition: Expr("not done"), child: Sequence(children: [
            Set(key: "n", to: Expr("n + 1")), Say(it: Key("n")), Set(key: "done", to: Expr("n == 2"))])))"#,
        "1 | 2 | Failure",
    );
}

#[test]
fn the_running_path_and_memory_can_be_read() {
    let mut agent = Agent::new(
        r#"Sequence(id: 1, children: [Set(id: 2, key: "mood", to: "calm"), Subtree(id: 3, tree: "Rest")])
        ;; Tree(name: "Rest", root: Wait(id: 7, seconds: 5))"#,
        1,
    );
    agent.run(1);
    let (program, state) = (&agent.program, &agent.state);
    let path = program.running(state).into_iter().map(|site| program.node(site));
    let path: Vec<_> = path.map(|(tree, id)| (tree, id.0)).collect();
    assert_eq!(path, [("Main", 1), ("Main", 3), ("Rest", 7)]);
    let memory: Vec<_> = program.memory(state).map(|m| (m.key, m.value.words())).collect();
    assert_eq!(memory, [("mood", Some("calm"))]);
}

#[test]
fn for_each_runs_its_child_for_the_items_that_count() {
    let each = |condition: &str, child: &str| {
        format!(
            r#"ForEach(from: Expr("[3, 8, 5, 9]"), where: Expr("{condition}"), store: "n", child: {child})"#
        )
    };
    let say = r#"Say(it: Key("n"))"#;
    check(&each("item > 4", say), "8 | 5 | 9 Success");
    check(&each("item > 9", say), "Success");
    let until_eight = format!(r#"Sequence(children: [{say}, Check(condition: Expr("n != 8"))])"#);
    check(&each("true", &until_eight), "3 | 8 Failure");
    check(&format!("Repeat(times: 2, child: {})", each("item > 5", say)), "8 | 9 8 | 9 Success");
}
