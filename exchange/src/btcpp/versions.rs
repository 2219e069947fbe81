//! Carrying a node from one version to the other.

use super::{Btcpp, models, same};
use crate::xml::Element;

const ONLY_IN_3: &str = "BlackboardCheckInt BlackboardCheckDouble BlackboardCheckString BlackboardCheckBool RetryUntilSuccesful";
const ONLY_IN_4: &str = "AsyncSequence AsyncFallback ParallelAll TryCatch RunOnce Precondition LoopInt LoopBool LoopDouble LoopString SkipUnlessUpdated WaitValueUpdate Script ScriptCondition UnsetBlackboard Sleep WasEntryUpdated";

/// Gives an element and those in it the names that they have in `version`, and tells of what that lacks.
pub(super) fn convert(element: &mut Element, version: Btcpp, lacks: &mut Vec<String>) {
    let (to, from, missing) = match version {
        Btcpp::V3 => (same::thresholds(Btcpp::V3), same::thresholds(Btcpp::V4), ONLY_IN_4),
        Btcpp::V4 => (same::thresholds(Btcpp::V4), same::thresholds(Btcpp::V3), ONLY_IN_3),
    };
    match (&*element.name, version) {
        ("SequenceStar", Btcpp::V4) => element.name = "SequenceWithMemory".into(),
        ("SequenceWithMemory", Btcpp::V3) => element.name = "SequenceStar".into(),
        ("SubTreePlus", Btcpp::V4) => element.name = "SubTree".into(),
        _ => {}
    }
    let tag = &*element.name;
    lacks.extend(missing.split(' ').any(|known| known == tag).then(|| format!("<{tag}>")));
    for (name, _) in &mut element.attributes {
        let renamed = match (&**name, version) {
            ("__shared_blackboard" | "__autoremap", Btcpp::V4) => Some("_autoremap"),
            ("_autoremap", Btcpp::V3) if tag == "SubTree" => Some("__shared_blackboard"),
            ("_autoremap", Btcpp::V3) => Some("__autoremap"),
            _ => from
                .iter()
                .zip(to)
                .find(|(old, _)| tag == "Parallel" && *old == name)
                .map(|(_, new)| new),
        };
        renamed.into_iter().for_each(|renamed| *name = renamed.to_owned());
        if version == Btcpp::V3 && name.strip_prefix('_').is_some_and(models::is_hook) {
            lacks.push(format!("`{name}`"));
        }
    }
    element.children.iter_mut().for_each(|child| convert(child, version, lacks));
}
