//! What a hot swap keeps.

use crate::stage::Agent;

const A: &str = r#"Act(id: 2, name: "a")"#;
const B: &str = r#"Act(id: 3, name: "b", ticks: 3)"#;
const C: &str = r#"Act(id: 4, name: "c")"#;

fn sequence(children: &[&str]) -> String {
    format!("Sequence(id: 1, children: [{}])", children.join(", "))
}

/// Runs `before` for two ticks, swaps, and runs on. A `/` ends the swap's own log.
#[track_caller]
fn check(before: &str, after: &str, expected: &str) {
    let mut agent = Agent::new(before, 1);
    agent.run(2);
    let log = format!("{} / {}", agent.swap(after), agent.run(9));
    assert_eq!(log.trim(), expected);
}

#[test]
fn a_surviving_action_carries_on_with_its_state() {
    let new = r#"Act(id: 9, name: "n")"#;
    check(
        &sequence(&[A, B, C]),
        &sequence(&[new, A, B, new.replace('9', "8").as_str()]),
        "/ | b. +n n. Success",
    );
}

#[test]
fn it_carries_on_below_a_new_decorator_which_starts_now() {
    let wrapped = format!("Timeout(id: 9, seconds: 1, child: {B})");
    check(&sequence(&[A, B]), &sequence(&[A, &wrapped]), "/ | b! Failure");
}

#[test]
fn a_deleted_action_is_halted_and_the_sequence_goes_on() {
    check(&sequence(&[A, B, C]), &sequence(&[A, C]), "b! / +c c. Success");
    check(&sequence(&[A, B]), &sequence(&[A]), "b! / Success");
    check(&sequence(&[B, C]), &sequence(&[A, C]), "b! / +a a. +c c. Success");
}

#[test]
fn a_node_that_changes_type_starts_afresh_in_place() {
    check(&sequence(&[A, B]), &sequence(&[A, "Say(id: 3, it: 1)"]), "b! / 1 Success");
}

#[test]
fn changed_parameters_reach_running_nodes() {
    check(B, &B.replace("ticks: 3", "ticks: 2"), "b~ / b. Success");
    check("Wait(id: 1, seconds: 60)", "Wait(id: 1, seconds: 3)", "/ | Success");
    let call = |ticks| {
        format!(
            r#"Subtree(id: 1, tree: "Inner", inputs: {{"n": {ticks}}})
            ;; Tree(name: "Inner", inputs: {{"n": Number}}, root: Act(id: 1, name: "i", ticks: Key("n")))"#
        )
    };
    check(&call(50), &call(3), "i~ / | i. Success");
    check(&call(3), &call(3), "/ | i. Success");
}

#[test]
fn parallel_branches_keep_their_results_and_new_ones_start() {
    let parallel = |children: &[&str]| sequence(children).replace("Sequence", "Parallel");
    check(&parallel(&[A, B]), &parallel(&[C, B, A]), "/ +c c. | b. Success");
    let other = r#"Act(id: 5, name: "o", ticks: 9)"#;
    check(&parallel(&[B, other]), &sequence(&[B, C]), "o! / | b. +c c. Success");
}

#[test]
fn memory_is_kept_by_key_and_type() {
    let tree = |memory: &str, last: &str| {
        let root = sequence(&[r#"Set(id: 2, key: "n", to: 7)"#, B, last]);
        format!("Tree(name: \"Main\", memory: {{{memory}}}, root: {root})")
    };
    check(
        &tree(r#""m": Bool(true)"#, C),
        &tree(r#""m": Number(100), "new": Number(20)"#, r#"Say(id: 9, it: Expr("m + new + n"))"#),
        "/ | b. 127 Success",
    );
}

#[test]
fn loop_counts_and_once_are_kept() {
    let tree = |times| {
        format!("Repeat(id: 1, times: {times}, child: Once(id: 2, child: Say(id: 3, it: 1)))")
    };
    check(&tree(9), &tree(4), "/ | Success");
}

#[test]
fn another_tree_starts_from_the_top() {
    let other = format!("Tree(name: \"Other\", root: {})", sequence(&[A, B]));
    check(&sequence(&[B]), &other, "b! / +a a. +b | | | b. Success");
}
