//! BehaviorTree.CPP's XML, in and out.
#![allow(clippy::unwrap_used)]

use std::fs;

use tempfile::TempDir;
use throng_exchange::{Btcpp, Imported, import, to_btcpp, to_svg};
use throng_runtime::{Loaded, Problem, Tree};
use throng_sim::Project;

/// The first file is imported.
fn imported(files: &[(&str, &str)]) -> (TempDir, Loaded<Imported>) {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("more")).unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let loaded =
        import(&folder.path().join(files[0].0), &Default::default(), &folder.path().join("p"));
    (folder, loaded)
}

fn project(folder: &TempDir) -> Project {
    let project = Project::open(&folder.path().join("p")).strict().unwrap();
    assert_eq!(project.check().into_iter().filter(Problem::is_error).collect::<Vec<_>>(), []);
    project
}

fn squeezed(xml: &str) -> String {
    xml.lines().map(str::trim).collect()
}

fn file(version: u8, body: &str) -> String {
    let format = if version == 4 { r#" BTCPP_format="4""# } else { "" };
    format!(r#"<root{format}><BehaviorTree ID="T">{body}</BehaviorTree></root>"#)
}

#[test]
fn each_node_is_mapped_or_kept_and_comes_back_as_it_was() {
    for (version, xml, ron, warning) in [
        (
            4,
            r#"<Fallback name="Either"><AlwaysFailure/><Sleep msec="300"/></Fallback>"#,
            "// Either",
            "",
        ),
        (
            4,
            r#"<Timeout msec="1500"><Inverter><A/></Inverter></Timeout>"#,
            "Timeout(id: 1, seconds: 1.5,",
            "",
        ),
        (
            4,
            r#"<Timeout msec="{limit}"><A/></Timeout>"#,
            r#"BtcppTimeout(id: 1, msec: Key("limit")"#,
            "<Timeout>",
        ),
        (
            4,
            r#"<RetryUntilSuccessful num_attempts="-1"><A/></RetryUntilSuccessful>"#,
            "Retry(id: 1, times: 0,",
            "next tick",
        ),
        (
            4,
            r#"<Repeat num_cycles="0"><A/></Repeat>"#,
            "BtcppRepeat(id: 1, num_cycles: 0,",
            "<Repeat>",
        ),
        (
            4,
            r#"<Parallel success_count="2" failure_count="2"><A/><A/><A/></Parallel>"#,
            "Parallel(id: 1, need: 2,",
            "",
        ),
        (
            4,
            r#"<Parallel success_count="2" failure_count="1"><A/><A/><A/></Parallel>"#,
            "BtcppParallel(",
            "<Parallel>",
        ),
        (
            3,
            r#"<Parallel success_threshold="-1" failure_threshold="1"><A/><A/></Parallel>"#,
            "Parallel(id: 1, need: 0,",
            "",
        ),
        (3, "<SequenceStar><A/></SequenceStar>", "SequenceStar(id: 1,", "<SequenceStar>"),
        (
            4,
            r#"<Wait wait_duration="5.0" id="{@x}" a.b="" on="true" f="=1"/>"#,
            r#"BtcppWait(id: 1, wait_duration: "5.0", id_: "{@x}", a_x2E_b: "", on: true, f: "=1")"#,
            "",
        ),
        (
            4,
            r#"<Sequence _skipIf="a &lt; 1&#10;&amp;&amp; b" _post="c:=2"><A/></Sequence>"#,
            r#"PreAndPostConditions(id: 1, skipIf: "a < 1\n&& b", post: "c:=2""#,
            "pre- and post-conditions",
        ),
        (4, r#"<Action ID="ns::Go" to="{goal}"/>"#, r#"memory: {"goal": Any}"#, ""),
        (
            4,
            r#"<SubTree ID="U" a="{x}" b="x" _autoremap="true"/>"#,
            r#"tree: "U", inputs: {"a": Key("x"), "b": "x"}"#,
            "a copy of each key",
        ),
        (3, r#"<SubTree ID="U" a="x"/>"#, r#"inputs: {"a": Key("x")}"#, "in none of these files"),
        (
            3,
            r#"<SubTreePlus ID="U" a="{x}" b="x"/>"#,
            r#"inputs: {"a": Key("x"), "b": "x"}"#,
            "in none of these files",
        ),
    ] {
        let (folder, loaded) = imported(&[("a.xml", &file(version, xml))]);
        let warnings: String = loaded.problems.iter().map(Problem::to_string).collect();
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{xml}: {warnings}"
        );
        let project = project(&folder);
        assert!(
            project.tree("T").unwrap().to_string().contains(ron),
            "{}",
            project.tree("T").unwrap()
        );
        let written = squeezed(&to_btcpp(project.tree("T"), Some(&project), None).value.unwrap());
        assert!(
            written.contains(&format!(r#"<BehaviorTree ID="T">{xml}</BehaviorTree>"#))
                && written.contains("BTCPP_format") == (version == 4),
            "{written}"
        );
    }
}

#[test]
fn a_sloppy_groot_project_is_read_with_its_includes_and_models() {
    let model = r#"<Action ID="Say"><input_port name="text" type="std::string" default="hi">What &amp; how</input_port></Action><Condition ID="Unused"/>"#;
    let (folder, loaded) = imported(&[
        (
            "a.btproj",
            &format!(
                r#"<root BTCPP_format="4"><include path="more/b.xml"/><!-- a -- b --><BehaviorTree ID = 'Main'><Sequence><Greet/><Script code="a<1 && b>2"/></Sequence></BehaviorTree><TreeNodesModel>{model}</TreeNodesModel></root>"#
            ),
        ),
        (
            "more/b.xml",
            r#"<root><include path="../a.btproj"/><BehaviorTree ID="Greet"><Action ID="Say" text="Hej"/></BehaviorTree></root>"#,
        ),
    ]);
    assert!(
        matches!(
            loaded.value,
            Some(Imported::Trees { trees: 1, nodes: 3, included_trees: 1, node_types: 3, .. })
        ),
        "{loaded:?}"
    );
    let project = project(&folder);
    assert_eq!(
        project.catalogue().unwrap().node("Say").unwrap().params[0].help,
        "What & how (std::string)"
    );
    let written = |version| squeezed(&to_btcpp(None, Some(&project), version).value.unwrap());
    for part in [
        r#"main_tree_to_execute="Main""#,
        r#"<SubTree ID="Greet"/><Script code="a&lt;1 &amp;&amp; b&gt;2"/>"#,
        r#"<Say text="Hej"/>"#,
        model,
    ] {
        assert!(written(None).contains(part), "{part} in {}", written(None));
    }
    assert!(!written(Some(Btcpp::V3)).contains("BTCPP_format"));
}

#[test]
fn what_cannot_be_read_is_refused_with_its_place_and_nothing_is_written() {
    let deep = |depth| {
        file(4, &format!("{}<A/>{}", "<Inverter>".repeat(depth), "</Inverter>".repeat(depth)))
    };
    for (text, told) in [
        ("", "it has no element"),
        (
            "<root>\n<BehaviorTree>",
            "a.xml:2:1: error: this is not valid XML: <BehaviorTree> is never closed",
        ),
        ("<root>\n <A></B></root>", "a.xml:2:5: error: this is not valid XML"),
        ("<svg/>", "begins with <svg>"),
        ("<root BTCPP_format=\"5\"/>", "format 5"),
        (
            "<root>\n<include path=\"b.xml\"/></root>",
            "a.xml:2:1: error: the included file `b.xml` is not there",
        ),
        (&file(4, "<A/>\n<B/>"), "a.xml:2:1: error: the tree `T` has more than one first node"),
        (&file(4, "<Action/>"), "<Action> has no `ID`"),
        (&deep(80), "over 60 nodes deep"),
        (&deep(100_000), "over 200 deep"),
    ] {
        let (folder, loaded) = imported(&[("a.xml", text)]);
        assert!(
            loaded.problems[0].to_string().contains(told) && !folder.path().join("p").exists(),
            "{told}: {}",
            loaded.problems[0]
        );
    }
}

#[test]
fn our_own_trees_come_back_whole() {
    let ours =
        Project::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/norreport").as_ref())
            .strict()
            .unwrap();
    let exported = to_btcpp(None, Some(&ours), None);
    assert!(
        exported
            .problems
            .iter()
            .any(|it| it.message().contains("no nodes like these")
                && it.message().contains("WalkTo"))
    );
    let (folder, _) = imported(&[("a.xml", exported.value.as_ref().unwrap())]);
    let back = project(&folder);
    // Ids are not exported, and a loop's default comes back written out.
    let gist = |tree: &Tree| {
        let nodes = tree.nodes().map(|node| {
            (
                node.kind.clone(),
                node.note(),
                node.children.len(),
                node.args()
                    .filter(|(name, arg)| (*name, &*arg.to_string()) != ("times", "0"))
                    .map(|(name, arg)| (name.to_owned(), arg.clone()))
                    .collect::<Vec<_>>(),
            )
        });
        (
            tree.help.clone(),
            tree.ports().cloned().collect::<Vec<_>>(),
            tree.defaults.clone(),
            nodes.collect::<Vec<_>>(),
        )
    };
    assert!(back.trees().count() > 7);
    back.trees().for_each(|tree| assert_eq!(gist(tree), gist(ours.tree(&tree.name).unwrap())));
}

#[test]
fn a_picture_has_a_card_for_each_node_and_keeps_words_as_words() {
    let tree = Tree::read("Tree(format: 1, name: \"<b>\", root: Sequence(children: [\n// A & B\nCheck(condition: Expr(\"speed < 1\")), Modded(x: 1)]))").value.unwrap();
    let svg = to_svg(&tree, None);
    assert_eq!((svg.matches("<g ").count(), svg.matches("<path").count()), (3, 2));
    assert!(
        ["&lt;b&gt;", "A &amp; B", "speed &lt; 1", "Check that", "x = 1"]
            .iter()
            .all(|words| svg.contains(words)),
        "{svg}"
    );
}

#[test]
fn the_other_version_gets_its_own_names_and_is_told_what_it_lacks() {
    for (from, xml, converted, lacks) in [
        (
            3,
            r#"<SubTree ID="U" __shared_blackboard="true"/>"#,
            r#"<SubTree ID="U" _autoremap="true"/>"#,
            "",
        ),
        (
            4,
            r#"<SubTree ID="U" a="1" _autoremap="true"/>"#,
            r#"<SubTreePlus ID="U" a="1" __autoremap="true"/>"#,
            "",
        ),
        (
            3,
            r#"<Parallel success_threshold="{n}"><A/></Parallel>"#,
            r#"<Parallel success_count="{n}">"#,
            "",
        ),
        (4, "<SequenceWithMemory><A/></SequenceWithMemory>", "<SequenceStar>", ""),
        (4, r#"<RunOnce _skipIf="a"><A/></RunOnce>"#, "<RunOnce", "lacks <RunOnce>, `_skipIf`"),
        (
            3,
            "<BlackboardCheckInt><A/></BlackboardCheckInt>",
            "<BlackboardCheckInt>",
            "lacks <BlackboardCheckInt>",
        ),
        (
            3,
            r#"<Sequence><U a="key"/></Sequence></BehaviorTree><BehaviorTree ID="U"><A/>"#,
            r#"<SubTree ID="U" a="{key}"/>"#,
            "",
        ),
    ] {
        let (folder, _) = imported(&[("a.xml", &file(from, xml))]);
        let project = project(&folder);
        let written =
            to_btcpp(None, Some(&project), Some(if from == 3 { Btcpp::V4 } else { Btcpp::V3 }));
        let warnings: String = written.problems.iter().map(Problem::to_string).collect();
        assert!(
            warnings.contains(lacks) && warnings.is_empty() == lacks.is_empty(),
            "{xml}: {warnings}"
        );
        assert!(written.value.as_ref().unwrap().contains(converted), "{:?}", written.value);
    }
}
