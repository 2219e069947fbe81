//! Names and values between XML and a tree's file. Each change can be undone.

use std::sync::LazyLock;

use throng_nodes::Crowd;
use throng_runtime::{Arg, Catalogue, Registry, spelling};

/// For a tag that one of our types has for its name, and for a name of ours that they have for a tag.
const THEIRS: &str = "Btcpp";
const OURS: &str = "Throng";

/// The node types that every tree can use.
pub(super) static BUILT_IN: LazyLock<Catalogue> =
    LazyLock::new(|| Registry::<Crowd>::new().catalogue().clone());

/// The nodes that come with BehaviorTree.CPP, by what Groot calls their sort.
const LIBRARY: [(&str, &str); 3] = [
    (
        "Control",
        "Sequence SequenceStar SequenceWithMemory AsyncSequence ReactiveSequence Fallback AsyncFallback ReactiveFallback Parallel ParallelAll IfThenElse WhileDoElse TryCatch Switch2 Switch3 Switch4 Switch5 Switch6 ManualSelector",
    ),
    (
        "Decorator",
        "Inverter ForceSuccess ForceFailure Repeat RetryUntilSuccessful RetryUntilSuccesful KeepRunningUntilFailure Timeout Delay RunOnce Precondition LoopInt LoopBool LoopDouble LoopString SkipUnlessUpdated WaitValueUpdate BlackboardCheckInt BlackboardCheckDouble BlackboardCheckString BlackboardCheckBool",
    ),
    (
        "Action",
        "AlwaysSuccess AlwaysFailure Script ScriptCondition SetBlackboard UnsetBlackboard Sleep WasEntryUpdated SubTree SubTreePlus",
    ),
];

pub(super) fn sort_in_library(tag: &str) -> Option<&'static str> {
    LIBRARY
        .iter()
        .find(|(_, tags)| tags.split(' ').any(|known| known == tag))
        .map(|(sort, _)| *sort)
}

/// The name of the type that stands in for a tag.
pub(super) fn kind(tag: &str) -> String {
    let is_taken = BUILT_IN.node(tag).is_some()
        || [super::CONDITIONS, "true", "false", "Some", "None", "inf", "NaN"].contains(&tag);
    let is_odd = tag.starts_with(THEIRS) || !tag.starts_with(|c: char| c.is_ascii_alphabetic());
    format!("{}{}", if is_taken || is_odd { THEIRS } else { "" }, escaped(tag))
}

pub(super) fn tag(kind: &str) -> String {
    unescaped(kind.strip_prefix(THEIRS).unwrap_or(kind))
}

pub(super) fn tag_of_ours(kind: &str) -> String {
    format!(
        "{}{kind}",
        if sort_in_library(kind).is_some() || kind.starts_with(OURS) { OURS } else { "" }
    )
}

pub(super) fn kind_of_ours(tag: &str) -> &str {
    tag.strip_prefix(OURS).unwrap_or(tag)
}

/// `id` is a node's own field, so that attribute becomes `id_`.
pub(super) fn param(attribute: &str) -> String {
    let name = escaped(attribute);
    match is_field(&name) {
        true => format!("{name}_"),
        false if name.starts_with(|c: char| c.is_ascii_alphabetic()) && !name.starts_with("x_") => {
            name
        }
        false => format!("x_{name}"),
    }
}

pub(super) fn attribute(param: &str) -> String {
    unescaped(
        param
            .strip_prefix("x_")
            .or(param.strip_suffix('_').filter(|name| is_field(name)))
            .unwrap_or(param),
    )
}

fn is_field(name: &str) -> bool {
    ["id", "disabled", "child", "children"].contains(&name.trim_end_matches('_'))
}

/// `a.b` becomes `a_x2E_b`.
fn escaped(name: &str) -> String {
    let is_plain = |index, c: char| {
        c.is_ascii_alphanumeric() || (c == '_' && code_at(&name[index..]).is_none())
    };
    name.char_indices()
        .map(
            |(index, c)| {
                if is_plain(index, c) { c.to_string() } else { format!("_x{:X}_", u32::from(c)) }
            },
        )
        .collect()
}

fn unescaped(mut name: &str) -> String {
    let mut plain = String::new();
    while let Some((c, length)) = code_at(name).or(name.chars().next().map(|c| (c, c.len_utf8()))) {
        plain.push(c);
        name = &name[length..];
    }
    plain
}

/// The character that a text begins with the code of, and the length of that.
fn code_at(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("_x")?.split_once('_')?.0;
    let code = u32::from_str_radix(digits, 16)
        .ok()
        .filter(|code| format!("{code:X}") == digits && *code >= 0x20)?;
    Some((char::from_u32(code)?, digits.len() + 3))
}

/// A value stays a text unless it would be written back just the same. Only what Throng has written
/// has formulas, which begin with `=`.
pub(super) fn arg(value: &str, is_ours: bool) -> Arg {
    let key = value
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
        .filter(|key| spelling(key).is_ok());
    let number = value
        .parse::<f64>()
        .ok()
        .filter(|number| number.abs() < 9e15 && number.to_string() == value);
    let formula = value
        .strip_prefix('=')
        .filter(|_| is_ours)
        .map(|text| text.strip_prefix('=').map_or(Arg::Expr(text.to_owned()), Arg::from));
    key.map(|key| Arg::Key(key.to_owned()))
        .or(number.map(Arg::Number))
        .or(value.parse().ok().map(Arg::Bool))
        .or(formula)
        .unwrap_or_else(|| value.into())
}

pub(super) fn value(arg: &Arg, is_ours: bool) -> String {
    match arg {
        Arg::Bool(yes) => yes.to_string(),
        Arg::Key(key) => format!("{{{key}}}"),
        Arg::Expr(text) => format!("={text}"),
        Arg::Text(text) if is_ours && self::arg(text, true) != *arg => format!("=={text}"),
        other => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_comes_back_as_it_was() {
        for name in [
            "Spin",
            "Wait",
            "Btcpp",
            "BtcppWait",
            "nav2::Spin",
            "a.b-c",
            "_x2E_",
            "max_x_1",
            "9",
            "Größe",
            "id",
            "id_",
            "child",
            "x_y",
            "_a",
            "None",
        ] {
            assert_eq!([tag(&kind(name)), attribute(&param(name))], [name; 2]);
            assert!(
                [kind(name), param(name)].iter().all(|it| it.is_ascii() && spelling(it).is_ok()),
                "{name}"
            );
        }
        assert_eq!(
            [kind("Spin"), kind("Wait"), param("id"), param("max_x_1")],
            ["Spin", "BtcppWait", "id_", "max_x_1"]
        );
    }
}
