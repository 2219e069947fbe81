//! Reading, saving and editing trees.

use throng_runtime::{Arg, NodeId, Phrase, Refusal, Tree, syntax::Document};

use crate::stage::{registry, trees};

const CANONICAL: &str = r#"// Above the tree.
Tree(
    format: 1,
    name: "Nørre \"port\"", // After the name.
    inputs: {"kind": Text, "reach": Number(6)},
    memory: {
        // Above a key.
        "seen": Bool,
    },
    defaults: {"patience": 0.6},
    root: Sequence(id: 1, children: [
        // Above a node.
        Chance(id: 3, of: Expr("patience ^ 2")), /* After a node. */

        NotInstalled(id: 4, colour: Rgb(1, 2, 3), seed: 18446744073709551615, tags: ["a // b"]),
        Retry(id: 5, times: 3, child: Fallback(id: 6, children: [
            Wait(
                id: 7,
                // Above a parameter.
                seconds: 0.25,
            ),
            // After the last child.
        ])),
    ]),
    loose: [
        Wait(id: 9),
    ],
    positions: {
        9: (120, -40),
    },
)
// Below the tree.
"#;

fn read(text: &str) -> Tree {
    Tree::read(text).strict().unwrap()
}

fn ids(tree: &Tree) -> Vec<u32> {
    tree.nodes().map(|node| node.id.0).collect()
}

#[test]
fn a_canonical_file_saves_unchanged() {
    assert_eq!(read(CANONICAL).to_string(), CANONICAL);
    let from_windows = format!("\u{feff}{}", CANONICAL.replace('\n', "\r\n"));
    assert_eq!(read(&from_windows).to_string(), CANONICAL);
}

#[test]
fn a_comment_survives_wherever_it_stands() {
    let words = r#"Tree ( format : 1 , name : "T" , help : "" , inputs : { "n" : Number ( 1 ) } , outputs : { } ,
        root : Sequence ( id : 1 , children : [ Wait , Other ( a : [ 1 , Some ( 2 ) ] , b : Key ( "n" ) ) ,
        Invert ( child : Wait ( ) ) , Sequence ( children : [ ] ) ] ) , positions : { 1 : ( 0 , 0 ) } )"#;
    let words: Vec<_> = words.split_whitespace().collect();
    let formats: [fn(&str) -> String; 2] =
        [|text| read(text).to_string(), |text| Document::read(text).unwrap().to_string()];
    for comment in ["// note\n", "/* note */", "\n\n// note\n\n"] {
        for at in 0..=words.len() {
            let text = format!("{} {comment} {}", words[..at].join(" "), words[at..].join(" "));
            for format in formats {
                let saved = format(&text);
                assert_eq!(saved.matches("note").count(), 1, "{text}\n{saved}");
                assert_eq!(format(&saved), saved, "{text}");
            }
        }
    }
}

#[test]
fn one_edit_is_a_line_or_two() {
    let new_lines = |edit: &dyn Fn(&mut Tree)| {
        let mut tree = read(CANONICAL);
        edit(&mut tree);
        tree.to_string().lines().filter(|line| !CANONICAL.lines().any(|old| old == *line)).count()
    };
    let long = Arg::Expr("patience * ".repeat(30) + "1");
    assert_eq!(new_lines(&|tree| tree.node_mut(NodeId(3)).unwrap().set("of", long.clone())), 1);
    let add = |tree: &mut Tree| {
        let id = tree.add("Wait");
        tree.wire(NodeId(1), 0, id, registry().catalogue()).unwrap();
    };
    assert_eq!(new_lines(&add), 1);
}

#[test]
fn ids_are_optional_and_follow_their_nodes_through_edits_by_hand() {
    let text =
        |children| format!("Tree(format: 1, name: \"T\", root: Sequence(children: [{children}]))");
    let first = read(&text("Wait(seconds: 1), Wait(seconds: 2)"));
    assert_eq!(ids(&first), [1, 2, 3]);
    let second =
        Tree::read_after(&text("Chance, Wait(seconds: 2), Wait(seconds: 9)"), Some(&first));
    assert_eq!(ids(&second.value.unwrap()), [1, 4, 3, 2]);
    let copied = Tree::read(&text("Wait(id: 5), Wait(id: 5)"));
    assert!(copied.problems[0].message().contains("id 5"));
    assert_eq!(ids(&copied.value.unwrap()), [6, 5, 7]);
}

#[test]
fn what_cannot_be_kept_is_refused_with_its_place() {
    for (text, expected) in [
        ("", "the file is empty"),
        ("Tree(format: 1,\n name: \"T\" root: Wait)", "2:12: error: this is not valid RON"),
        ("Tree(format: 2, name: \"T\")", "in format 2"),
        ("Tree(format: 1)", "has no name"),
        ("[1, 2]", "expected a tree"),
        ("Tree(format: 1, name: \"T\", root: Wait(2))", "a name before each value"),
        ("Tree(format: 1, name: \"T\", root: Wait(id: -1))", "a whole number"),
        ("Tree(format: 1, name: \"T\", root: Wait(a: 1, a: 2))", "`a` is given twice"),
        (&"[".repeat(100_000), "more than 128 deep"),
        (
            &("[".repeat(128) + ")"),
            "1:129: error: this is not valid RON: `)` does not close the `[` of line 1",
        ),
    ] {
        let loaded = Tree::read(text);
        assert!(loaded.value.is_none(), "{text}");
        assert!(loaded.problems[0].to_string().contains(expected), "{}", loaded.problems[0]);
    }
}

#[test]
fn a_misspelt_field_is_reported_and_kept() {
    let loaded = Tree::read("Tree(format: 1, name: \"T\", rot: Wait(seconds: 7))");
    assert_eq!(loaded.problems[0].mend(), Some("did you mean `root`?"));
    assert!(loaded.value.unwrap().to_string().contains("rot: Wait(seconds: 7)"));
}

#[test]
fn wiring_cannot_make_a_cycle_or_lose_a_node() {
    let registry = registry();
    let catalogue = registry.catalogue();
    let mut tree = read(CANONICAL);
    assert_eq!(tree.wire(NodeId(6), 0, NodeId(1), catalogue), Err(Refusal::Cycle));
    assert_eq!(tree.wire(NodeId(7), 0, NodeId(9), catalogue), Err(Refusal::Full));
    assert_eq!(tree.wire(NodeId(5), 0, NodeId(3), catalogue), Ok(()));
    assert_eq!(ids(&tree), [1, 4, 5, 3, 9, 6, 7]);
    tree.delete(NodeId(6));
    tree.make_root(NodeId(5));
    assert_eq!(ids(&tree), [5, 3, 9, 7, 1, 4]);
}

#[test]
fn the_deepest_tree_that_can_be_wired_can_be_read_again() {
    let registry = registry();
    let mut tree = Tree::new("Deep");
    let mut last = tree.add("Sequence");
    tree.make_root(last);
    loop {
        let next = tree.add("Sequence");
        tree.node_mut(next)
            .unwrap()
            .set("inputs", Arg::Map(vec![("a".into(), Arg::Key("b".into()))]));
        match tree.wire(last, 0, next, registry.catalogue()) {
            Ok(()) => last = next,
            Err(refusal) => break assert_eq!(refusal, Refusal::TooDeep),
        }
    }
    assert_eq!(ids(&read(&tree.to_string())), ids(&tree));
}

#[test]
fn a_node_reads_as_a_sentence() {
    let registry = registry();
    let phrases = |text| {
        let node = trees(text).remove(0).root.unwrap();
        registry.catalogue().node("Act").unwrap().phrases(&node)
    };
    assert_eq!(phrases("Act"), [Phrase::Words("Act ".into()), Phrase::Missing("name".into())]);
    let words: String = phrases(r#"Act(name: "a", ticks: 2)"#).iter().map(Phrase::text).collect();
    assert_eq!(words, "Act a for 2 ticks");
}

#[test]
fn a_carriage_return_stays_only_if_it_is_escaped() {
    let format = |text: &str| Document::read(text).unwrap().to_string();
    assert!(format(r#"Tree(help: "a\r\r\nb")"#).contains(r#""a\r\r\nb""#));
    assert_eq!(
        format("/* a\r\r\nb */ Tree(help: \"a\r\r\nb\")"),
        format("/* a\nb */ Tree(help: \"a\nb\")")
    );
}

#[test]
fn brackets_and_quotes_within_a_token_count_for_nothing() {
    let text = r##"#![enable(implicit_some)]
        (a: "]\"\\", b: r#"("]"#, c: '}', d: '\'', e: b"(", f: -1.5e-3, r#type: {(1): 2, "k": 0.5} /* ) /* ] */ */)"##;
    assert!(Document::read(text).unwrap().to_string().contains("0.5"));
}
