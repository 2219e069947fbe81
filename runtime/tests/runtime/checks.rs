//! What the compiler says about trees that are wrong.

use throng_runtime::{NodeId, Program};

use crate::stage::{problems, registry, trees};

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let found: Vec<_> = problems(text).iter().map(ToString::to_string).collect();
    assert_eq!(found.len(), 1, "{found:#?}");
    assert!(expected.iter().all(|part| found[0].contains(part)), "{}", found[0]);
}

#[test]
fn a_problem_names_the_line_the_node_and_the_mend() {
    let found = problems("Sequence(id: 1, children: [\n  Wait(id: 2,\n    secnds: 1)])");
    assert_eq!(
        found[0].to_string(),
        "Main:4:5: error: Wait has no parameter `secnds`\n  help: did you mean `seconds`?"
    );
    assert_eq!(found[0].node(), Some(NodeId(2)));
}

#[test]
fn nodes_and_parameters() {
    check("Sequnce(children: [Wait])", &["no node type `Sequnce`", "did you mean `Sequence`?"]);
    check("Check", &["Check needs `condition`"]);
    check("Check(conditon: true)", &["did you mean `condition`?"]);
    check("Chance(of: 30)", &["30 is out of range", "from 0 to 1"]);
    check("Wait(seconds: NaN)", &["expected a number"]);
    check(r#"Wait(seconds: "1 + 1")"#, &["write Expr(\"1 + 1\")"]);
    check(r#"Say(it: Expr("count(doors('woden'))"))"#, &["warning", "did you mean `wooden`?"]);
}

#[test]
fn shapes() {
    check("Invert", &["needs a child"]);
    check("Invert(children: [Wait, Wait])", &["one child, not 2"]);
    check("Wait(child: Wait)", &["takes no children"]);
    check("IfElse(children: [Wait])", &["two or three"]);
    check("Sequence", &["warning", "no children"]);
    check("Scored(child: Wait)", &["warning", "nothing reads this score"]);
    check(r#"Tree(name: "Empty")"#, &["no first node"]);
}

#[test]
fn memory() {
    check(
        r#"Sequence(children: [Set(key: "n", to: 1), Set(key: "n", to: "one")])"#,
        &["a text, where a number is needed"],
    );
    check(
        r#"Sequence(children: [Set(key: "total", to: 1), Say(it: Key("totl"))])"#,
        &["did you mean `total`?"],
    );
    check(r#"Set(key: "my key", to: 1)"#, &["cannot be used as a name"]);
    check(r#"Set(key: "time", to: 1)"#, &["warning", "hides"]);
    check(r#"Tree(name: "T", inputs: {"n": Numbr}, root: Wait)"#, &["did you mean `Number`?"]);
}

#[test]
fn subtrees() {
    let inner = r#";; Tree(name: "Inner", inputs: {"kind": Text}, root: Say(it: Expr("count(doors(kind))")))"#;
    check(&format!(r#"Subtree(tree: "Iner") {inner}"#), &["did you mean `Inner`?"]);
    check(&format!(r#"Subtree(tree: "Inner") {inner}"#), &["needs its input `kind`"]);
    check(
        &format!(r#"Subtree(tree: "Inner", inputs: {{"kind": 1}}) {inner}"#),
        &["a text is needed"],
    );
    check(
        &format!(r#"Subtree(tree: "Inner", inputs: {{"kind": "glass"}}) {inner}"#),
        &["Main:", "`glass`"],
    );
    check(
        r#"Subtree(tree: "B") ;; Tree(name: "B", root: Subtree(tree: "Main"))"#,
        &["cannot contain itself: Main → B → Main"],
    );
}

#[test]
fn subtrees_that_double_at_each_level_are_refused() {
    let level = |n: usize| {
        let call = format!("Subtree(tree: \"T{}\")", n + 1);
        format!("Tree(name: \"T{n}\", root: Sequence(children: [{call}, {call}])) ;;")
    };
    let text = (0..40).map(level).collect::<String>() + "Tree(name: \"T40\", root: Wait)";
    check(&text, &["over 100000 nodes"]);
}

#[test]
fn a_tree_away_from_its_project_gets_warnings_for_what_that_would_supply() {
    let tree =
        &trees(r#"Sequence(children: [Chance(of: Key("patience")), Subtree(tree: "Other")])"#)[0];
    let mut registry = registry();
    assert!(Program::compile(tree, &[], &registry).value.is_none());
    registry.trust_unknown_names();
    let loaded = Program::compile(tree, &[], &registry);
    assert_eq!((loaded.value.is_some(), loaded.problems.len()), (true, 2));
}

#[test]
fn branches_that_are_never_reached() {
    let never = |text: &str, why: &str| check(text, &["warning", "never reached", why]);
    never("Fallback(children: [Wait, Say(it: 1)])", "never fails");
    never("Sequence(children: [Repeat(child: Wait), Say(it: 1)])", "never succeeds");
    never("IfElse(children: [Check(condition: true), Wait, Wait])", "never fails");
    never(
        r#"Fallback(children: [Subtree(tree: "B"), Wait]) ;; Tree(name: "B", root: ForceSuccess(child: Chance))"#,
        "never fails",
    );
    for sound in [
        "Sequence(children: [Repeat(times: 2, child: Wait), Wait])",
        "Fallback(children: [Timeout(child: Wait), Wait])",
        "Fallback(children: [Wait(disabled: true), Wait])",
    ] {
        assert_eq!(problems(sound), [], "{sound}");
    }
}

#[test]
fn an_action_that_a_reactive_parent_never_lets_finish() {
    check("ReactiveSequence(children: [Wait, Wait])", &["can never finish"]);
    check("ReactiveFallback(children: [ForceFailure(child: Wait), Wait])", &["can never finish"]);
    assert_eq!(
        problems(
            r#"ReactiveSequence(children: [WaitUntil(condition: Expr("time > 1")), Wait, Say(it: 1)])"#
        ),
        []
    );
}

#[test]
fn a_key_that_is_read_before_it_is_set() {
    check(
        r#"Sequence(children: [Say(it: Expr("2 * n")), Set(key: "n", to: 1)])"#,
        &["`n` is read here before"],
    );
    check(
        r#"Sequence(children: [Set(disabled: true, key: "n", to: 1), Say(it: Key("n"))])"#,
        &["`n` is read here before"],
    );
    for sound in [
        r#"Set(key: "n", to: Expr("n + 1"))"#,
        r#"Fallback(children: [Check(condition: Key("done")), Set(key: "done", to: true)])"#,
        r#"Tree(name: "T", memory: {"n": Number}, root: Sequence(children: [Say(it: Key("n")), Set(key: "n", to: 1)]))"#,
    ] {
        assert_eq!(problems(sound), [], "{sound}");
    }
}
