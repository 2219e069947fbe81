//! The words of an expression, for colouring, completing and renaming. It need not be whole.

use std::ops::Range;

use super::parse::{in_name, is_name};

/// A name, number or text in an expression.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word<'a> {
    /// What it is.
    pub kind: WordKind,
    /// How it is written; a text without its quotes.
    pub text: &'a str,
    /// The bytes of that.
    pub range: Range<usize>,
    /// The innermost call that it stands in, and the number of the argument there from 0.
    pub call: Option<(&'a str, usize)>,
}

/// What a [`Word`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum WordKind {
    /// A memory key, or a sense without arguments.
    Name,
    /// A name before a bracket.
    Call,
    /// `and`, `true` and the like.
    Keyword,
    /// A number.
    Number,
    /// What stands in quotes.
    Text,
}

/// The words of `expression`, in order.
pub fn words(expression: &str) -> Vec<Word<'_>> {
    let mut words: Vec<Word> = Vec::new();
    // For each open bracket, the call that it belongs to.
    let mut open: Vec<Option<(&str, usize)>> = Vec::new();
    let (mut at, mut called) = (0, None);
    while let Some(next) = expression[at..].chars().next() {
        let end = |from: usize, ends: &dyn Fn(char) -> bool| {
            expression[from..].find(ends).map_or(expression.len(), |length| from + length)
        };
        let (kind, range) = match next {
            '\'' | '"' => (WordKind::Text, at + 1..end(at + 1, &|c| c == next)),
            '0'..='9' | '.' => (WordKind::Number, at..end(at, &|c| c != '.' && !in_name(c))),
            _ if in_name(next) => {
                let range = at..end(at, &|c| !in_name(c));
                match expression[range.end..].trim_start().starts_with('(') {
                    _ if !is_name(&expression[range.clone()]) => (WordKind::Keyword, range),
                    true => (WordKind::Call, range),
                    false => (WordKind::Name, range),
                }
            }
            _ => {
                match (next, open.last_mut()) {
                    ('(' | '[', _) => open.push(called.take()),
                    (')' | ']', _) => drop(open.pop()),
                    (',', Some(Some((_, argument)))) => *argument += 1,
                    _ => {}
                }
                at += next.len_utf8();
                continue;
            }
        };
        let text = &expression[range.clone()];
        called = (kind == WordKind::Call).then_some((text, 0));
        at = (range.end + usize::from(kind == WordKind::Text)).min(expression.len());
        words.push(Word { kind, text, range, call: open.iter().rev().find_map(|call| *call) });
    }
    words
}
