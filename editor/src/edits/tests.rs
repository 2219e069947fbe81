//! Edits without the interface: what they write, and that undo takes any run of them back.

use std::{collections::BTreeMap, fs, path::Path};

use egui::pos2;
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};
use tempfile::TempDir;
use throng_runtime::{Arg, NodeId, Type, syntax::Document};
use throng_sim::{Options, Project, Session, Snapshot};

use super::{Edit, Group, Name, NewNode, NodeEdit, PartEdit, PortEdit, Spot};
use crate::{selection::Item, work::Work};

/// A copy of an example, being edited.
struct Bench {
    folder: TempDir,
    work: Work,
    session: Session,
    snapshot: Snapshot,
}

fn files(folder: &Path) -> BTreeMap<String, String> {
    let trees = fs::read_dir(folder.join("trees"))
        .unwrap()
        .map(|entry| format!("trees/{}", entry.unwrap().file_name().display()));
    trees
        .chain(["project.ron".to_owned()])
        .map(|name| (name.clone(), fs::read_to_string(folder.join(name)).unwrap()))
        .collect()
}

impl Bench {
    fn new(example: &str) -> Self {
        let folder = TempDir::new().unwrap();
        fs::create_dir(folder.path().join("trees")).unwrap();
        for (name, text) in
            files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(example))
        {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let session = Session::without_watching(folder.path(), Options::default());
        Self {
            work: Work::new(Project::open(folder.path()).strict().unwrap()),
            snapshot: session.snapshot(),
            session,
            folder,
        }
    }

    /// Makes an edit that must leave the project without problems.
    #[track_caller]
    fn edit(&mut self, edit: Edit) {
        edit.apply(&mut self.work, self.snapshot.registry(), None).map(drop).unwrap();
        self.session.draft(self.work.draft());
        self.snapshot = self.session.snapshot();
        assert_eq!(*self.snapshot.problems, []);
    }

    fn refuses(&mut self, edit: Edit) -> bool {
        let revision = self.work.revision();
        edit.apply(&mut self.work, self.snapshot.registry(), None).is_err()
            && self.work.revision() == revision
    }

    fn saved(&mut self) -> BTreeMap<String, String> {
        self.work.save().unwrap();
        files(self.folder.path())
    }

    /// Everything that is saved, in one text, which must be sound in every variant.
    #[track_caller]
    fn text(&mut self) -> String {
        let text = self.saved().into_values().collect();
        assert_eq!(Project::open(self.folder.path()).strict().unwrap().check(), []);
        text
    }
}

fn rename(old: Name, new: &str) -> Edit {
    Edit::Rename(old, new.to_owned())
}

fn key(tree: &str, key: &str) -> Name {
    Name::Key { tree: tree.to_owned(), key: key.to_owned() }
}

/// The edit that some random numbers stand for, on the project as it is.
fn random_edit(bench: &Bench, [kind, a, b, c]: [usize; 4]) -> Edit {
    let trees: Vec<_> = bench.work.trees().collect();
    let (tree, types, parts) = (
        trees[a % 3 * 3 % trees.len()],
        bench.snapshot.catalogue().nodes(),
        &bench.work.setup().parts,
    );
    let ids: Vec<_> = tree.nodes().map(|node| node.id).chain([NodeId(999)]).collect();
    let (one, other, ty, name) = (
        ids[b % ids.len()],
        ids[c % ids.len()],
        types[c % types.len()].name.clone(),
        format!("n{}", c % 4),
    );
    let spot = [
        Spot::Beside(Some(other)),
        Spot::Child(other, c % 3),
        Spot::Above(other),
        Spot::Root,
        Spot::Loose(pos2(9.0, 9.0)),
    ][b % 5];
    let (part, list, index) = &parts[b % parts.len()];
    let keys = bench.snapshot.registry().memory_of(tree, bench.work.trees());
    let known_key = keys.get(b % keys.len().max(1)).map_or(name.clone(), |key| key.name.clone());
    let (nodes, ports) =
        (|edit| Edit::Nodes(tree.name.clone(), edit), |edit| Edit::Ports(tree.name.clone(), edit));
    let zone =
        || Document::read(r#"(name: "Z", kind: "exit", shape: Rect((1, 1), (2, 2)))"#).unwrap();
    match kind {
        0 => nodes(NodeEdit::Add(NewNode::OfType(ty), spot)),
        1 => nodes(NodeEdit::Put(vec![one, ids[a % ids.len()]], spot)),
        2 => nodes(NodeEdit::Paste(tree.copy(&[one, other]), spot)),
        3 => nodes(NodeEdit::Duplicate(vec![one, other])),
        4 => nodes(NodeEdit::Wrap(vec![one], ty)),
        5 => nodes(NodeEdit::Retype(one, ty)),
        6 => nodes(NodeEdit::Unwire(vec![one])),
        7 => nodes(NodeEdit::Delete(vec![one, other])),
        8 => nodes(NodeEdit::Disable(vec![one], true)),
        9 => nodes(NodeEdit::Set(one, "seconds".into(), Some(Arg::Expr(format!("'{c}\"\n"))))),
        10 => nodes(NodeEdit::Note(one, "*/ two\nlines ".into())),
        11 => {
            ports(PortEdit::Add([Group::Inputs, Group::Outputs, Group::Memory][c % 3], known_key))
        }
        12 => ports(PortEdit::Remove(Group::Inputs, known_key)),
        13 => Edit::Extract { tree: tree.name.clone(), nodes: vec![one, other], name },
        14 => Edit::NewTree(name),
        15 => Edit::DeleteTree(tree.name.clone()),
        16 => rename(Name::Tree(tree.name.clone()), &name),
        17 => rename(key(&tree.name, &known_key), &name),
        18 => rename(Name::Part(part.clone()), &name),
        19 => Edit::Parts(PartEdit::Set(vec![(
            vec![(*list).into(), index.to_string(), "weight".into()],
            Some((c as f64).into()),
        )])),
        20 => Edit::Parts(PartEdit::Delete(Item::named(part))),
        21 => Edit::Parts(PartEdit::Duplicate(Item::named(part))),
        22 => Edit::Parts(PartEdit::AddVariant(name)),
        23 => Edit::Parts(PartEdit::AddEntrance(zone())),
        24 => Edit::Parts(PartEdit::AddExit(zone())),
        _ => Edit::Parts(PartEdit::AddLevel),
    }
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_run_of_edits_undone_gives_back_the_same_files_and_redone_the_edited_ones(steps in prop::collection::vec(([0..26_usize, 0..99, 0..99, 0..99], 0..8), 1..30)) {
        let mut bench = Bench::new("starter");
        let original = files(bench.folder.path());
        for (numbers, saves) in steps {
            // Many make no sense where they fall, and are refused.
            random_edit(&bench, numbers).apply(&mut bench.work, bench.snapshot.registry(), None).ok();
            if saves == 0 {
                bench.saved();
            }
        }
        let contents = |files: BTreeMap<String, String>| files.into_values().collect::<std::collections::BTreeSet<_>>();
        let edited = bench.saved();
        let read_back = Project::open(bench.folder.path()).strict().unwrap();
        prop_assert!(read_back.trees().map(ToString::to_string).all(|text| bench.work.trees().any(|tree| tree.to_string() == text)));
        prop_assert_ne!(bench.work.next_steps()[0], Some("the change on disk"));
        while !bench.work.travel(false).is_empty() {}
        prop_assert_eq!(contents(bench.saved()), contents(original));
        while !bench.work.travel(true).is_empty() {}
        prop_assert_eq!(contents(bench.saved()), contents(edited));
    }
}

#[test]
fn one_changed_value_is_one_changed_line() {
    let mut bench = Bench::new("norreport");
    let before = bench.text();
    bench.edit(Edit::Parts(PartEdit::Set(vec![(
        vec!["objects".into(), "3".into(), "service".into()],
        Some(2.5.into()),
    )])));
    bench.edit(Edit::Nodes("Leaving passenger".into(), NodeEdit::Help("Goes.".into())));
    let after = bench.text();
    assert_eq!(
        (before.lines().count(), before.lines().zip(after.lines()).filter(|(a, b)| a != b).count()),
        (after.lines().count(), 2)
    );
}

#[test]
fn undo_is_no_heavier_on_a_big_tree_than_swapping_a_pointer() {
    let mut bench = Bench::new("starter");
    let waits = format!("[{}]", vec!["Wait"; 5000].join(","));
    bench.edit(Edit::Nodes(
        "Traveller".into(),
        NodeEdit::Paste(format!("Parallel(children: {waits})"), Spot::Child(NodeId(1), 0)),
    ));
    let big = bench.work.tree("Traveller").unwrap().clone();
    bench.edit(Edit::Nodes("Traveller".into(), NodeEdit::Delete(vec![NodeId(8)])));
    bench.work.travel(false);
    assert!(
        std::sync::Arc::ptr_eq(&big, bench.work.tree("Traveller").unwrap())
            && big.nodes().count() == 5008
    );
}

#[test]
fn renaming_leaves_no_stale_use() {
    let mut bench = Bench::new("norreport");
    let part = |name: &str| Name::Part(name.to_owned());
    for (name, old) in [
        (Name::Tree("Leaving passenger".into()), "Leaving passenger\""),
        (Name::Tree("Use a validator".into()), "Use a validator"),
        (key("Validate on the way", "last_call"), "last_call"),
        (key("Choose a waiting zone", "within"), "< within"),
        (part("patience_power"), "patience_power"),
        (part("demand"), "demand"),
        (part("Main stairs"), "\"Main stairs\""),
        (part("Concourse"), "\"Concourse\""),
        (part("Tunnel in 2"), "Tunnel in 2"),
        (part("Leaving"), "\"Leaving\""),
        (Name::Trait("fumbling".into()), "fumbling"),
    ] {
        let new = format!("new{}", bench.work.revision());
        bench.edit(rename(name, &new));
        let text = bench.text();
        assert!(text.contains(&new) && !text.contains(old), "{old} is left in {text}");
    }
    assert!(
        bench.refuses(rename(part("Lift"), "Track 1"))
            && bench.refuses(rename(part("pass_holders"), "distance"))
    );
    assert!(
        bench.refuses(rename(key("Validate on the way", "kind"), "by"))
            && bench.refuses(rename(part("pass_holders"), "two words"))
    );
}

#[test]
fn a_renamed_zone_is_followed_into_formulas_but_a_kind_of_the_same_spelling_is_not() {
    let mut bench = Bench::new("starter");
    bench.edit(rename(Name::Part("Street".into()), "exit"));
    let nodes = r#"[Check(condition: Expr("distance('exit') > count(zones('exit'))")), Subtree(tree: "Leave by an exit", inputs: {"exit": "exit", "kind": "exit"})]"#;
    bench.edit(Edit::Nodes(
        "Traveller".into(),
        NodeEdit::Paste(nodes.into(), Spot::Loose(pos2(0.0, 0.0))),
    ));
    bench.edit(rename(Name::Part("exit".into()), "King's Road"));
    let text = bench.text();
    assert!(
        text.contains(r#"distance(\"King's Road\") > count(zones('exit'))"#)
            && text.contains(r#"{"exit": "King's Road", "kind": "exit"}"#),
        "{text}"
    );
}

#[test]
fn a_key_that_is_written_by_default_is_renamed_too() {
    let mut bench = Bench::new("starter");
    for kind in ["FindNearest", "QueueAt"] {
        bench.edit(Edit::Nodes(
            "Traveller".into(),
            NodeEdit::Add(NewNode::OfType(kind.into()), Spot::Child(NodeId(3), usize::MAX)),
        ));
    }
    bench.edit(rename(key("Traveller", "object"), "machine"));
    let text = bench.text();
    assert!(
        text.contains(r#"store: "machine""#) && text.contains(r#"object: Key("machine")"#),
        "{text}"
    );
}

#[test]
fn changing_a_subtree_s_inputs_keeps_it_and_its_callers() {
    let (mut bench, ports) =
        (Bench::new("starter"), |edit| Edit::Ports("Use a validator".into(), edit));
    bench.edit(ports(PortEdit::Add(Group::Inputs, "mood".into())));
    bench.edit(ports(PortEdit::Retype("mood".into(), Type::Bool)));
    bench.edit(rename(key("Use a validator", "sight"), "reach"));
    assert!(
        bench.text().contains(
            r#"tree: "Use a validator", inputs: {"kind": "ticket machine", "reach": 30}"#
        )
    );
    bench.edit(ports(PortEdit::Add(Group::Memory, "reach".into())));
    bench.edit(ports(PortEdit::Remove(Group::Inputs, "reach".into())));
    let text = bench.text();
    assert!(
        text.contains(r#"inputs: {"kind": "ticket machine"}"#)
            && text.contains(r#""mood": Bool(false)"#)
            && text.contains("UseObject"),
        "{text}"
    );
}

#[test]
fn an_extracted_subtree_does_what_its_nodes_did_even_if_it_is_named_like_a_node_type() {
    let summary = |bench: &mut Bench| {
        bench.session.restart();
        (0..2000).for_each(|_| bench.session.step());
        bench.session.snapshot().summary.unwrap()
    };
    let mut bench = Bench::new("starter");
    let before = summary(&mut bench);
    for (nodes, name) in [(vec![2, 17], "Sequence"), (vec![13, 14, 15], "Wait")] {
        bench.edit(Edit::Extract {
            tree: "Use a validator".into(),
            nodes: nodes.into_iter().map(NodeId).collect(),
            name: name.into(),
        });
    }
    let text = bench.text();
    assert!(text.contains(r#"tree: "Sequence", inputs: {"kind": Key("kind"), "sight": Key("sight"), "insist": Key("insist"), "validator": Key("validator")}, outputs: {"validator": "validator"})"#), "{text}");
    assert!(text.contains(r#"tree: "Wait", inputs: {"kind": Key("kind"), "validator": Key("validator")}, outputs: {"validator": "validator"})"#));
    assert!(before.events["balked"] > 0 && summary(&mut bench) == before);
}

#[test]
fn deleting_a_part_takes_along_what_cannot_be_without_it() {
    let mut bench = Bench::new("norreport");
    for tree in ["Entering passenger", "Leaving passenger"] {
        bench.edit(Edit::Nodes(tree.into(), NodeEdit::DeleteBranches(vec![NodeId(11)])));
        bench.edit(Edit::Nodes(
            tree.into(),
            NodeEdit::Respell(NodeId(3), "Lift".into(), "Transfer tunnel".into()),
        ));
    }
    for name in ["Tunnel in 1", "Concourse"] {
        bench.edit(Edit::Parts(PartEdit::Delete(Item::named(name))));
    }
    let text = bench.text();
    assert!(
        ["Tunnel in 1", "\"Concourse\"", "Main stairs", "Platform lift", "West escalator"]
            .iter()
            .all(|name| !text.contains(name)),
        "{text}"
    );
    assert!(
        text.contains(r#"from: {"Transfer tunnel": 86.5}"#)
            && text.contains(r#"Edit("Tunnel in 2""#)
    );
    assert!(bench.refuses(Edit::Parts(PartEdit::Delete(Item::named("Platform")))));
}

#[test]
fn a_second_level_leaves_everything_on_the_first() {
    let mut bench = Bench::new("starter");
    bench.edit(Edit::Parts(PartEdit::AddLevel));
    assert_eq!(bench.text().matches(r#"level: "Hall""#).count(), 4);
}

#[test]
fn undoing_past_another_program_s_change_can_be_redone() {
    let mut bench = Bench::new("starter");
    let theirs = bench.saved()["trees/traveller.ron"].replace("30", "31");
    fs::write(bench.folder.path().join("trees/traveller.ron"), &theirs).unwrap();
    bench.saved();
    bench.work.travel(false);
    assert!(bench.text().contains("\"sight\": 30"));
    bench.work.travel(true);
    assert_eq!(bench.saved()["trees/traveller.ron"], theirs);
}
