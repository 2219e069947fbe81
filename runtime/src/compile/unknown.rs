//! What to say of a node type that does not exist.

use crate::{Catalogue, Problem, did_you_mean};

/// Other tools' names for the built-in types.
const ELSEWHERE: [(&str, &str); 11] = [
    ("Selector", "Fallback"),
    ("Select", "Fallback"),
    ("Priority", "ReactiveFallback"),
    ("If", "IfElse"),
    ("Condition", "Check"),
    ("Not", "Invert"),
    ("Loop", "Repeat"),
    ("Succeeder", "ForceSuccess"),
    ("Sleep", "Wait"),
    ("Delay", "Wait"),
    ("Utility", "BestScore"),
];

pub(super) fn problem(kind: &str, catalogue: &Catalogue) -> Problem {
    let names = || catalogue.nodes.iter().map(|ty| &*ty.name);
    let problem = Problem::error(format!("there is no node type `{kind}`"));
    let own = ELSEWHERE.iter().find(|(other, _)| other.eq_ignore_ascii_case(kind));
    if let Some(near) = did_you_mean(kind, names()).or(own.map(|(_, own)| (*own).to_owned())) {
        return problem.with_slip(kind, &near);
    }
    let wanted = words(kind);
    let alike = names().filter(|name| words(name).iter().any(|word| wanted.contains(word)));
    let alike: Vec<_> = alike.take(4).map(|name| format!("`{name}`")).collect();
    let hint =
        if alike.is_empty() { String::new() } else { format!("try {}; ", alike.join(" or ")) };
    problem.with_mend(format!(
        "{hint}if it is a mod's, copy that into `mods/`; `throng nodes` lists the installed ones"
    ))
}

/// Of `WalkTo` or `walk_to`, in small letters.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<_> = name.chars().collect();
    let words = letters.chunk_by(|_, next| next.is_lowercase());
    words.map(|word| String::from_iter(word).trim_start_matches('_').to_lowercase()).collect()
}
