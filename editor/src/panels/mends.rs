//! The edits that would mend a problem.

use throng_crowd::{Point, scene};
use throng_runtime::{Arg, Cause, Node, Problem, Tree, spelling, syntax::Document};

use crate::{
    edits::{Edit, Group, NodeEdit, PartEdit, PortEdit, Spot, writes},
    plan::{Tool, written},
    workspace::{Action, Intent, View},
};

/// Each with what its button says.
pub(super) fn of(problem: &Problem, view: &View) -> Vec<(String, Intent)> {
    let tree = problem.tree().and_then(|name| view.work.tree(name));
    let edits = match (
        tree,
        tree.zip(problem.node()).and_then(|(tree, id)| tree.node(id)),
        view.path_of(problem),
    ) {
        (Some(tree), Some(node), _) => of_node(problem, tree, node, view),
        (None, _, Some(path)) => of_settings(problem, path, view),
        _ => Vec::new(),
    };
    edits
        .into_iter()
        .map(|(label, edit)| (label, Intent::Edit(edit, None)))
        .chain(by_drawing(problem))
        .collect()
}

pub(super) fn by_drawing(problem: &Problem) -> Option<(String, Intent)> {
    let all = [
        ("has no floor yet", "Draw a floor", Tool::Floor),
        ("kind of zone `exit`", "Draw an exit", Tool::Exit),
    ];
    let (_, label, tool) =
        all.into_iter().find(|(ending, ..)| problem.message().ends_with(ending))?;
    Some((label.to_owned(), Intent::Do(Action::Tool(tool))))
}

fn of_node(problem: &Problem, tree: &Tree, node: &Node, view: &View) -> Vec<(String, Edit)> {
    let nodes = |label: &str, edit| (label.to_owned(), Edit::Nodes(tree.name.clone(), edit));
    let (id, place, mut mends) = (node.id, tree.parent(node.id), Vec::new());
    // The word may have come from a caller instead.
    let has = |word: &str| {
        node.kind == word
            || node.args().any(|(name, arg)| name == word || arg.to_string().contains(word))
    };
    if let Some([wrong, right]) = problem.slip().filter(|[wrong, _]| has(wrong)) {
        mends.push(nodes(
            &format!("Use “{right}”"),
            NodeEdit::Respell(id, wrong.to_owned(), right.to_owned()),
        ));
    }
    match (problem.cause(), place) {
        (Some(Cause::NoSuchThing(ty, name)), _) if *ty == throng_nodes::OBJECT => {
            mends.extend(new_place("objects", name, view))
        }
        (Some(Cause::NoSuchThing(ty, name)), _)
            if [throng_nodes::ZONE, throng_nodes::PLACE].contains(ty) =>
        {
            mends.extend(new_place("zones", name, view))
        }
        (Some(Cause::NoSuchTree(name)), _) => {
            mends.push((format!("Make a tree “{name}”"), Edit::NewTree(name.clone())))
        }
        (Some(Cause::NoSuchName(name)), _) if spelling(name).is_ok() => mends.push((
            format!("Make “{name}” a parameter"),
            Edit::Parts(super::parameters::new(name)),
        )),
        (Some(Cause::NoSuchSetting(name)), _) => {
            let edit = match problem.param().and_then(|param| Some((param, node.arg(param)?))) {
                Some((param, Arg::Map(entries))) => NodeEdit::Set(
                    id,
                    param.to_owned(),
                    Some(Arg::Map(
                        entries.iter().filter(|(entry, _)| entry != name).cloned().collect(),
                    )),
                ),
                _ => NodeEdit::Set(id, name.clone(), None),
            };
            mends.push(nodes(&format!("Remove “{name}”"), edit));
        }
        (Some(Cause::Unreachable), Some((parent, index))) => {
            mends.extend((parent.kind != "IfElse").then(|| {
                nodes(
                    "Run it earlier",
                    NodeEdit::Put(vec![id], Spot::Child(parent.id, index.saturating_sub(1))),
                )
            }));
            mends.push(nodes("Delete the branch", NodeEdit::DeleteBranches(vec![id])));
        }
        (Some(Cause::NeverFinishes), Some((parent, _))) => {
            let plain =
                parent.kind.strip_prefix("Reactive").and_then(|kind| view.catalogue().node(kind));
            mends.extend(plain.map(|ty| {
                nodes(
                    &format!("Make the parent “{}”", ty.sentence),
                    NodeEdit::Retype(parent.id, ty.name.clone()),
                )
            }));
        }
        (Some(Cause::ReadBeforeSet(key)), _) => {
            let sets = |branch: &&Node| {
                !branch.disabled
                    && branch
                        .branch()
                        .any(|it| writes(it, view.catalogue()).contains(&key.as_str()))
            };
            let mut upwards = std::iter::successors(place, |(parent, _)| tree.parent(parent.id))
                .filter(|(parent, _)| parent.kind.ends_with("Sequence"));
            let moved = upwards.find_map(|(parent, index)| {
                Some(NodeEdit::Put(
                    vec![parent.children[index + 1..].iter().find(sets)?.id],
                    Spot::Child(parent.id, index),
                ))
            });
            mends.extend(moved.map(|edit| nodes(&format!("Set “{key}” first"), edit)));
            mends.push((
                "Give it a value from the start".to_owned(),
                Edit::Ports(tree.name.clone(), PortEdit::Add(Group::Memory, key.clone())),
            ));
        }
        _ => {}
    }
    mends
}

fn of_settings(problem: &Problem, path: Vec<String>, view: &View) -> Vec<(String, Edit)> {
    // The path is that of the file, and a variant may have moved things.
    let Some((value, [.., list, key])) = view
        .work
        .settings()
        .get(&path)
        .filter(|_| view.work.variant().is_none())
        .map(|value| (value, &path[..]))
    else {
        return Vec::new();
    };
    let set = |label: String, values| (label, Edit::Parts(PartEdit::Set(values)));
    let is_weight = matches!(&**list, "from" | "to" | "profiles")
        && problem.message().contains(&format!("named `{key}`"));
    let mut mends = Vec::new();
    match problem.slip() {
        Some([wrong, right]) if wrong == key => {
            let renamed = crate::edits::path(&path[..path.len() - 1], &[right]);
            mends.push(set(
                format!("Use “{right}”"),
                vec![(renamed, Some(value)), (path.clone(), None)],
            ));
        }
        Some([wrong, right]) if value.text() == Some(wrong) => {
            mends.push(set(format!("Use “{right}”"), vec![(path.clone(), Some(right.into()))]))
        }
        _ => {}
    }
    if is_weight {
        mends.extend(new_place("zones", key, view).filter(|_| list != "profiles"));
        mends.push(set(format!("Remove “{key}”"), vec![(path.clone(), None)]));
    }
    mends
}

/// Adds a zone or an object where the first level is roomiest, to be moved from there.
fn new_place(list: &'static str, name: &str, view: &View) -> Option<(String, Edit)> {
    let (_, floor) = view.snapshot.plan.as_ref()?.floors().next()?;
    let area = |[a, b, c]: &[Point; 3]| (b - a).perp_dot(c - a).abs();
    let [a, b, c] = scene::triangles(floor.outlines())
        .into_iter()
        .max_by(|a, b| area(a).total_cmp(&area(b)))?;
    let at = ((a + b + c) / 3.0 * 10.0).round() / 10.0;
    let (noun, ground) = match list {
        "zones" => {
            ("a zone", ("shape", Document::tuple("Rect", [written(at - 1.0), written(at + 1.0)])))
        }
        _ => ("an object", ("at", written(at))),
    };
    let service = [("size", written(Point::new(1.2, 0.6))), ("service", 3.0.into())]
        .into_iter()
        .filter(|_| list == "objects");
    let part = Document::record(
        "",
        [("name", name.into()), ("level", floor.name().into()), ground].into_iter().chain(service),
    );
    Some((format!("Add {noun} “{name}”"), Edit::Parts(PartEdit::Add(list, part))))
}
