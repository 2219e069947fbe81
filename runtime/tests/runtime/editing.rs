//! What an editor needs: disabling, copying, retyping, and the words of an expression.

use throng_runtime::{NodeId, Refusal, Tree, Type, WordKind, words};

use crate::stage::{Agent, check, registry, trees};

#[test]
fn a_disabled_branch_is_left_out_with_the_decorators_above_it() {
    check("Fallback(children: [Invert(child: Unknown(disabled: true)), Say(it: 2)])", "2 Success");
    check("IfElse(children: [Chance(of: 1), Say(disabled: true, it: 1), Say(it: 2)])", "Success");
    let mut agent = Agent::new(
        r#"Sequence(id: 1, children: [Act(id: 2, name: "a", ticks: 9), Say(id: 3, it: 1)])"#,
        1,
    );
    agent.run(1);
    assert_eq!(agent.swap(r#"Sequence(id: 1, children: [Act(id: 2, disabled: true, name: "a", ticks: 9), Say(id: 3, it: 1)])"#), "a!");
    assert_eq!(agent.run(1), "1 Success");
}

#[test]
fn renaming_a_tree_or_a_key_disturbs_nobody() {
    let text = r#"Subtree(tree: "Old") ;; Tree(name: "Old", root: Sequence(children: [Set(key: "old", to: 7), Act(name: "a", ticks: 1), Say(it: Key("old"))]))"#;
    let mut agent = Agent::new(text, 1);
    agent.run(1);
    for renamed in [text.replace("Old", "New"), text.replace("Old", "New").replace("old", "new")] {
        assert!(!agent.swap(&renamed).contains('!'));
    }
    assert_eq!(agent.run(1), "a. 7 Success");
}

#[test]
fn a_copy_keeps_notes_and_settings_and_gets_fresh_ids() {
    let mut tree = trees("Sequence(id: 1, children: [Invert(id: 2, child: Wait(id: 3, disabled: true, seconds: 4))])").remove(0);
    tree.node_mut(NodeId(2)).unwrap().set_note("Why.");
    let text = tree.copy(&[NodeId(3), NodeId(2)]);
    assert_eq!(
        text,
        "[\n    // Why.\n    Invert(id: 2, child: Wait(id: 3, disabled: true, seconds: 4)),\n]\n"
    );
    assert_eq!(tree.paste(&text), Ok(vec![NodeId(4)]));
    assert_eq!(tree.copy(&[NodeId(4)]), text.replace("id: 2", "id: 4").replace("id: 3", "id: 5"));
    assert_eq!(Tree::new("T").paste(&tree.to_string()).map(|tops| tops.len()), Ok(2));
    assert!(tree.paste("two words").is_err());
}

#[test]
fn another_type_keeps_the_children_and_the_settings_that_fit() {
    let (mut tree, registry) = (
        trees("Cooldown(id: 1, seconds: 4, after_failure: true, child: Wait(id: 2))").remove(0),
        registry(),
    );
    let ty = |name| registry.catalogue().node(name).unwrap();
    assert_eq!(tree.retype(NodeId(1), ty("Wait")), Err(Refusal::Full));
    tree.retype(NodeId(1), ty("Timeout")).unwrap();
    assert!(tree.to_string().contains("Timeout(id: 1, seconds: 4, child: Wait(id: 2))"));
}

#[test]
fn the_memory_of_a_faulty_tree_is_known() {
    let tree =
        trees(r#"Sequence(children: [Choose(from: Expr("doors('')"), store: "door"), Wiat])"#)
            .remove(0);
    let keys = registry().memory_of(&tree, []);
    assert_eq!((keys.len(), &*keys[0].name, &keys[0].ty), (1, "door", &Type::thing("Door")));
}

#[test]
fn words_know_their_call_even_in_half_an_expression() {
    let found: Vec<_> = words("not min(ø, (1.5 + f('a, b")
        .into_iter()
        .map(|word| (word.kind, word.text, word.call))
        .collect();
    let expected = [
        (WordKind::Keyword, "not", None),
        (WordKind::Call, "min", None),
        (WordKind::Name, "ø", Some(("min", 0))),
        (WordKind::Number, "1.5", Some(("min", 1))),
        (WordKind::Call, "f", Some(("min", 1))),
        (WordKind::Text, "a, b", Some(("f", 0))),
    ];
    assert_eq!(found, expected);
}
