//! Behaviour tests: what passes, what fails and where, and what is refused.

use throng_runtime::syntax::Document;
use throng_sim::Test;

use crate::rig::{Folder, then_leave};

const MORE: &str = r#"parameters: [(name: "passes", value: 0)], traits: {"has_pass": Expr("chance(passes)")},
    objects: [(name: "Gate", kind: "gate", at: (6, 11), facing: -90, service: 3, spread: 0)],
    variants: {"Slow": [Edit("Gate", (service: 30))]},"#;

/// Six people use the gate, but for those with a pass and those who come after 20 s.
fn outcome(fields: &str) -> String {
    let root = then_leave(
        r#"Fallback(id: 1, children: [Check(id: 2, condition: Expr("has_pass or time > 20")), UseObject(id: 3, object: "Gate")]), Report(event: "through"),"#,
    );
    let project = Folder::hall("Count(people: 6, end: 30)", MORE, &root).project();
    let test = Test::new(
        &Document::read(&format!("Test(format: 1,\n{fields})")).unwrap(),
        "t.ron".as_ref(),
    );
    match test.map_err(|problem| vec![problem]).and_then(|test| test.run(&project, 1, |_| true)) {
        Ok(failures) => failures
            .iter()
            .map(|it| format!("{} (person {:?})", it.problem.message(), it.agent.map(|id| id.0)))
            .collect(),
        Err(problems) => problems[0].to_string(),
    }
}

#[track_caller]
fn check(expectation: &str, expected: &str) {
    assert_eq!(outcome(&format!("expect: [{expectation}]")), expected);
}

#[test]
fn events_are_counted_by_place_condition_and_what_came_before() {
    check(
        r#"Event(name: "served", at: "gate", at_least: 4, at_most: 4), Event(name: "through", after: "served", at_least: 4, at_most: 4)"#,
        "",
    );
    check(r#"Event(name: "served", after: "served", at_most: 0)"#, "");
    check(
        r#"Event(name: "through", where: Expr("not has_pass"), without: "served", at_most: 0)"#,
        "the event `through` happened 2 times where `not has_pass` without an earlier `served`; expected at most 0 (person Some(5))",
    );
    check(
        r#"Event(name: "served", at_least: 5)"#,
        "the event `served` happened 4 times; expected at least 5 (person None)",
    );
}

#[test]
fn nodes_are_counted_by_how_they_end() {
    check(
        r#"Node(tree: "T", node: 2, on: Failure, at_least: 4, at_most: 4), Node(tree: "T", node: 3, on: Halt, at_most: 0)"#,
        "",
    );
    check(
        r#"Node(tree: "T", node: 3, at_most: 1)"#,
        "`Use Gate` in `T` started 4 times; expected at most 1 (person Some(2))",
    );
}

#[test]
fn a_variant_parameters_and_a_duration_are_given() {
    let expect = r#"expect: [Figure(name: "longest_queue", at: "Gate", at_most: 2)]"#;
    assert_eq!(outcome(expect), "");
    assert_eq!(
        outcome(&format!(r#"variant: "Slow", {expect}"#)),
        "the longest queue, at `Gate`, was 4; expected at most 2 (person Some(4))"
    );
    assert_eq!(outcome(&format!(r#"variant: "Slow", set: {{"passes": 1}}, {expect}"#)), "");
    assert_eq!(outcome(&format!(r#"variant: "Slow", duration: 5, {expect}"#)), "");
    assert!(
        outcome(r#"variant: "Slow", expect: [Figure(name: "mean_queue", at_most: 1)]"#)
            .starts_with("the mean length of the busiest queue, at `Gate`, was 1.")
    );
    assert!(
        outcome(r#"duration: 9, expect: [Figure(name: "mean_journey_s", at_most: 99)]"#)
            .contains("unknown, as nobody left")
    );
}

#[test]
fn a_test_that_means_nothing_is_refused_with_its_place_and_a_mend() {
    for (fields, message, mend) in [
        ("expect: []", "2:1: error: the test expects nothing", "add an expectation"),
        (
            r#"expect: [Event(name: "sevred", at_most: 0)]"#,
            "2:16: error: nothing brings about an event `sevred`",
            "`served`?",
        ),
        (
            r#"expect: [Event(name: "served", without: "thruogh", at_most: 0)]"#,
            "an event `thruogh`",
            "`through`?",
        ),
        (
            r#"expect: [Event(name: "served", at: "gaet", at_most: 0)]"#,
            "the kind `gaet`",
            "`Gate`?",
        ),
        (
            r#"expect: [Event(name: "served", where: Expr("has_pas"), at_most: 0)]"#,
            "nothing is called `has_pas`",
            "`has_pass`?",
        ),
        (
            r#"expect: [Event(name: "boarded", at: "gate", at_most: 0)]"#,
            "nothing at which this can happen",
            "delete `at`",
        ),
        (r#"expect: [Event(name: "served", at_least: 0)]"#, "can never fail", "at_most"),
        (
            r#"expect: [Node(tree: "T", node: 55, at_most: 0)]"#,
            "no node with the id 55",
            "one of its nodes",
        ),
        (
            r#"expect: [Node(tree: "Board a vehicle", node: 1, at_most: 0)]"#,
            "nobody runs this node",
            "an arrival runs",
        ),
        (
            r#"expect: [Figure(name: "mean_que", at_most: 0)]"#,
            "no figure `mean_que`",
            "`mean_queue`?",
        ),
        (
            r#"variant: "Slwo", expect: [Figure(name: "stuck", at_most: 0)]"#,
            "2:1: error: the project has no variant `Slwo`",
            "`Slow`?",
        ),
        (
            r#"set: {"pases": 1}, expect: [Figure(name: "stuck", at_most: 0)]"#,
            "no parameter named `pases`",
            "`passes`?",
        ),
    ] {
        let found = outcome(fields);
        assert!(
            found.starts_with("t.ron:") && found.contains(message) && found.contains(mend),
            "{found}"
        );
    }
}

#[test]
fn a_figure_is_compared_between_variants() {
    let lower =
        |fields: &str| outcome(&format!(r#"expect: [Lower(name: "longest_queue", {fields})]"#));
    assert_eq!(lower(r#"in: [""], than: ["Slow"], by: 0.3"#), "");
    let told = lower(r#"in: ["Slow"], than: [""]"#);
    assert!(
        told.starts_with("in `Slow`, the longest queue, at `Gate`, was 4, and in the base layout,"),
        "{told}"
    );
    for (fields, message) in [
        (r#"in: [""], than: ["Slow"], by: 0.9"#, "expected the first to be 90% lower"),
        (r#"in: [""], than: ["Slwo"]"#, "did you mean `Slow`"),
        (r#"in: [], than: ["Slow"]"#, "`in` names no variant"),
        (r#"in: ["Slow"], than: ["Slow"]"#, "lower than itself"),
        (r#"in: [""], than: ["Slow"], by: 10"#, "give a share below 1"),
    ] {
        assert!(lower(fields).contains(message), "{fields}: {}", lower(fields));
    }
}

#[test]
fn a_figure_that_was_never_measured_fails_whatever_the_limit() {
    check(
        r#"Figure(name: "active_s", at_least: -1)"#,
        "the mean of `active_s` was never measured; expected at least -1 (person None)",
    );
}
