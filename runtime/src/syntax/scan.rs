//! A look through a text before `ron2` parses it. That goes on after an error, which in a damaged text
//! can take all the memory, so it is given no more than reaches to the first fault.

use crate::{Position, Problem};

/// Each takes about a kilobyte while it is read.
const MOST_VALUES: usize = 1_000_000;
const DEEPEST: usize = 128;

/// As much as is safe to parse. With a problem, that lies just after it.
pub(super) fn safe_part(text: &str) -> (&str, Option<Problem>) {
    let (mut at, mut open, mut values) = (0, Vec::new(), 0);
    // Whether a value has just ended, and whether this entry has had its colon.
    let (mut is_after_value, mut has_key) = (false, false);
    while let Some(first) = text[at..].chars().next() {
        let blank =
            if first.is_whitespace() { first.len_utf8() } else { comment_length(&text[at..]) };
        if blank > 0 {
            at += blank;
            continue;
        }
        let end = at + token_length(&text[at..], first);
        let refuse =
            |problem: Problem| (&text[..at], Some(problem.at(Position::after(&text[..at]))));
        values += usize::from(",([{".contains(first));
        let is_faulty = match first {
            _ if values > MOST_VALUES => {
                let problem = Problem::error("the file holds more than a million values");
                return ("", Some(problem.with_mend("split it, or simplify what it holds")));
            }
            '(' | '[' | '{' if open.len() == DEEPEST => return refuse(too_deep()),
            '(' | '[' | '{' => {
                open.push((first, at, std::mem::take(&mut has_key)));
                false
            }
            ')' | ']' | '}' => match open.pop() {
                Some((opener, from, _)) if "([{".find(opener) != ")]}".find(first) => {
                    let line = Position::after(&text[..from]).line;
                    let problem = Problem::error(format!(
                        "this is not valid RON: `{first}` does not close the `{opener}` of line {line}"
                    ));
                    return refuse(
                        problem.with_mend("look for a missing or extra bracket between the two"),
                    );
                }
                outer => {
                    has_key = outer.is_some_and(|(.., has_key)| has_key);
                    false
                }
            },
            ',' | ':' => std::mem::replace(&mut has_key, first == ':') && first == ':',
            _ => is_after_value && !open.is_empty(),
        };
        if is_faulty {
            return (&text[..end], None);
        }
        (at, is_after_value) = (end, !",:([{".contains(first));
    }
    (text, None)
}

pub(super) fn too_deep() -> Problem {
    Problem::error(format!("the brackets go more than {DEEPEST} deep"))
        .with_mend("move a branch into a tree of its own")
}

/// Of a text, a letter in quotes, a word, a number, or else one character.
fn token_length(text: &str, first: char) -> usize {
    let quoted = text.strip_prefix('b').unwrap_or(text);
    if let Some(raw) = quoted.strip_prefix('r')
        && let Some(inner) = raw.trim_start_matches('#').strip_prefix('"')
    {
        let closer = format!("\"{}", &raw[..raw.len() - inner.len() - 1]);
        return inner
            .find(&closer)
            .map_or(text.len(), |at| text.len() - inner.len() + at + closer.len());
    }
    if let Some(quote) = quoted.chars().next().filter(|it| "\"'".contains(*it)) {
        let (inner, mut is_escaped) = (&quoted[1..], false);
        let closes = |it: char| {
            let closes = it == quote && !is_escaped;
            is_escaped = it == '\\' && !is_escaped;
            closes
        };
        return inner.find(closes).map_or(text.len(), |at| text.len() - inner.len() + at + 1);
    }
    let is_in_word = |it: char| it.is_alphanumeric() || "_.#".contains(it);
    if !is_in_word(first) && !"+-".contains(first) {
        return first.len_utf8();
    }
    let (mut before, mut has_point) = (first, first == '.');
    let ends = |it: char| {
        let is_exponent = "eE".contains(std::mem::replace(&mut before, it)) && "+-".contains(it);
        (it == '.' && std::mem::replace(&mut has_point, true)) || !(is_in_word(it) || is_exponent)
    };
    text[first.len_utf8()..].find(ends).map_or(text.len(), |at| first.len_utf8() + at)
}

pub(super) fn comment_length(text: &str) -> usize {
    if text.starts_with("//") {
        return text.find('\n').unwrap_or(text.len());
    }
    if !text.starts_with("/*") {
        return 0;
    }
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        match text.as_bytes().get(at..at + 2) {
            Some(b"/*") => (depth, at) = (depth + 1, at + 2),
            Some(b"*/") => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    at
}
