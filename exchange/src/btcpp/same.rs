//! The nodes that mean the same in both.

use throng_runtime::{Arg, Node, NodeId};

use super::Btcpp;
use crate::xml::Element;

/// Ours and theirs, without parameters.
const PLAIN: [(&str, &str); 8] = [
    ("Sequence", "Sequence"),
    ("Fallback", "Fallback"),
    ("ReactiveSequence", "ReactiveSequence"),
    ("ReactiveFallback", "ReactiveFallback"),
    ("IfElse", "IfThenElse"),
    ("Invert", "Inverter"),
    ("ForceSuccess", "ForceSuccess"),
    ("ForceFailure", "ForceFailure"),
];
const LOOPS: [(&str, &str, &str); 3] = [
    ("Repeat", "Repeat", "num_cycles"),
    ("Retry", "RetryUntilSuccessful", "num_attempts"),
    ("Retry", "RetryUntilSuccesful", "num_attempts"),
];

pub(super) fn thresholds(version: Btcpp) -> [&'static str; 2] {
    if version == Btcpp::V3 {
        ["success_threshold", "failure_threshold"]
    } else {
        ["success_count", "failure_count"]
    }
}

/// Without its children. `element` has only the attributes of its own type.
pub(super) fn ours(element: &Element, children: usize, version: Btcpp) -> Option<Node> {
    let (tag, has_only) = (&*element.name, |names: &[&str]| {
        element.attributes.iter().all(|(name, _)| names.contains(&&**name))
    });
    let whole = |name: &str| element.get(name)?.parse::<i32>().ok().map(f64::from);
    let only = |name: &str| whole(name).filter(|_| has_only(&[name]));
    let (kind, arg): (_, Option<(_, Arg)>) = match tag {
        "AlwaysSuccess" | "AlwaysFailure" if has_only(&[]) => {
            ("Check", Some(("condition", (tag == "AlwaysSuccess").into())))
        }
        "Timeout" => (
            "Timeout",
            Some(("seconds", (only("msec").filter(|msec| *msec > 0.0)? / 1000.0).into())),
        ),
        "Sleep" if version == Btcpp::V4 => {
            ("Wait", Some(("seconds", (only("msec").filter(|msec| *msec >= 0.0)? / 1000.0).into())))
        }
        "RunOnce" if has_only(&["then_skip"]) && element.get("then_skip") == Some("false") => {
            ("Once", None)
        }
        "Parallel" if has_only(&thresholds(version)) => {
            let ([success, failure], all) = (thresholds(version), children as f64);
            let count = |name, unless_set| {
                if element.get(name).is_some() { whole(name) } else { Some(unless_set) }
                    .map(|it| if it < 0.0 { all + 1.0 + it } else { it })
            };
            // Ours fails only once it can no longer succeed.
            let need = count(success, -1.0).filter(|need| {
                (1.0..=all.min(1000.0)).contains(need) && count(failure, 1.0) > Some(all - need)
            })?;
            (
                "Parallel",
                (!has_only(&[])).then(|| {
                    (
                        "need",
                        if whole(success) > Some(0.0) || need < all { need } else { 0.0 }.into(),
                    )
                }),
            )
        }
        _ => match LOOPS.iter().find(|(_, known, _)| *known == tag) {
            Some((kind, _, name)) => (
                *kind,
                Some((
                    "times",
                    only(name)
                        .filter(|times| *times == -1.0 || (1.0..=1e9).contains(times))?
                        .max(0.0)
                        .into(),
                )),
            ),
            None => (PLAIN.iter().find(|(_, known)| *known == tag && has_only(&[]))?.0, None),
        },
    };
    let mut node = Node::new(NodeId(0), kind);
    arg.into_iter().for_each(|(name, arg)| node.set(name, arg));
    super::names::BUILT_IN.node(kind)?.children.range().contains(&children).then_some(node)
}

/// Without its children, unless it needs one that is not in the tree.
pub(super) fn theirs(node: &Node, children: usize, version: Btcpp) -> Option<Element> {
    let number = |name, unless_set| match node.arg(name) {
        Some(Arg::Number(number)) => Some(*number),
        other => other.is_none().then_some(unless_set),
    };
    let msec = || number("seconds", 1.0).map(|seconds| (seconds * 1000.0).round());
    Some(match (&*node.kind, node.arg("condition")) {
        ("Check", Some(Arg::Bool(yes))) => {
            Element::new(if *yes { "AlwaysSuccess" } else { "AlwaysFailure" })
        }
        ("Timeout", _) => Element::new("Timeout").with("msec", msec()?.max(1.0)),
        ("Wait", _) if version == Btcpp::V3 => Element {
            children: vec![Element::new("AlwaysSuccess")],
            ..Element::new("Delay").with("delay_msec", msec()?)
        },
        ("Wait", _) => Element::new("Sleep").with("msec", msec()?),
        ("Once", _) if version == Btcpp::V4 => Element::new("RunOnce").with("then_skip", false),
        ("Parallel", _) if version == Btcpp::V4 && node.arg("need").is_none() => {
            Element::new("Parallel")
        }
        ("Parallel", _) => {
            let ([success, failure], need) =
                (thresholds(version), number("need", 0.0)?.round().min(children as f64));
            let counts =
                if need == 0.0 { [-1.0, 1.0] } else { [need, children as f64 - need + 1.0] };
            Element::new("Parallel").with(success, counts[0]).with(failure, counts[1])
        }
        (kind, _) => match LOOPS.iter().find(|(known, ..)| *known == kind) {
            Some((_, tag, name)) => Element::new(tag).with(
                name,
                Some(number("times", 0.0)?.round()).filter(|times| *times > 0.0).unwrap_or(-1.0),
            ),
            None => Element::new(PLAIN.iter().find(|(known, _)| *known == kind)?.1),
        },
    })
}
