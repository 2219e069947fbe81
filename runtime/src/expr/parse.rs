//! From an expression's text to its syntax tree.

use super::Operator;
use crate::{Arg, Problem};

const MAX_LENGTH: usize = 2000;
const MAX_NESTING: usize = 50;
const WORDS: [&str; 6] = ["and", "or", "not", "true", "false", "nothing"];

#[derive(Debug, Clone)]
pub(crate) enum Syntax {
    Bool(bool),
    Number(f64),
    Text(String),
    Nothing,
    Name(String),
    Call(String, Vec<Syntax>),
    List(Vec<Syntax>),
    Not(Box<Syntax>),
    Binary(Operator, Box<[Syntax; 2]>),
}

impl Syntax {
    /// None for what is no value.
    pub fn of(arg: &Arg) -> Option<Result<Self, Problem>> {
        Some(Ok(match arg {
            Arg::Bool(yes) => Self::Bool(*yes),
            Arg::Number(number) => Self::Number(*number),
            Arg::Text(text) => Self::Text(text.clone()),
            Arg::Key(key) => Self::Name(key.clone()),
            Arg::Expr(text) => return Some(parse(text)),
            Arg::Map(_) | Arg::Other(_) => return None,
        }))
    }
}

/// Whether an expression can refer to something called `name`.
pub(crate) fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(in_name)
        && !WORDS.contains(&name)
}

pub(super) fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(crate) fn parse(text: &str) -> Result<Syntax, Problem> {
    if text.len() > MAX_LENGTH {
        return Err(Problem::error(format!("the expression is over {MAX_LENGTH} characters long"))
            .with_mend("work out parts of it first, with Set"));
    }
    let mut parser = Parser { rest: text, nesting: 0 };
    let syntax = parser.expression(0)?;
    match parser.rest.trim_start().chars().next() {
        None => Ok(syntax),
        Some('=') => Err(parser.wanted("an operator").with_mend("compare with `==`")),
        Some(',') => {
            Err(parser.wanted("an operator").with_mend("write decimals with a point: 0.5"))
        }
        Some(_) => Err(parser
            .wanted("an operator")
            .with_mend("join values with one, such as `*` or `and`")),
    }
}

struct Parser<'a> {
    rest: &'a str,
    nesting: usize,
}

/// How tightly `not` and a leading minus bind, on the scale of [`OPERATORS`].
const NOT: u8 = 3;
const NEGATE: u8 = 7;

/// Longer spellings come before those that they start with.
const OPERATORS: [(&str, Operator, u8); 16] = [
    ("or", Operator::Or, 1),
    ("||", Operator::Or, 1),
    ("and", Operator::And, 2),
    ("&&", Operator::And, 2),
    ("==", Operator::Equal, 4),
    ("!=", Operator::Unequal, 4),
    ("<=", Operator::AtMost, 4),
    (">=", Operator::AtLeast, 4),
    ("<", Operator::Less, 4),
    (">", Operator::Greater, 4),
    ("+", Operator::Add, 5),
    ("-", Operator::Subtract, 5),
    ("*", Operator::Multiply, 6),
    ("/", Operator::Divide, 6),
    ("%", Operator::Remainder, 6),
    ("^", Operator::Power, 8),
];

impl Operator {
    pub(super) fn spelling(self) -> &'static str {
        OPERATORS.iter().find(|entry| entry.1 == self).map_or("==", |entry| entry.0)
    }
}

impl<'a> Parser<'a> {
    /// Reads on for as long as operators bind more tightly than `above`.
    fn expression(&mut self, above: u8) -> Result<Syntax, Problem> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(Problem::error(format!("the expression nests over {MAX_NESTING} deep"))
                .with_mend("work out parts of it first, with Set"));
        }
        let mut left = self.operand()?;
        while let Some((_, operator, binding)) =
            OPERATORS.into_iter().find(|(token, _, binding)| *binding > above && self.take(token))
        {
            let right =
                self.expression(if operator == Operator::Power { NEGATE } else { binding })?;
            left = Syntax::Binary(operator, Box::new([left, right]));
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Syntax, Problem> {
        if self.take("not") || self.take("!") {
            return Ok(Syntax::Not(Box::new(self.expression(NOT)?)));
        }
        if self.take("-") {
            let sides = [Syntax::Number(0.0), self.expression(NEGATE)?];
            return Ok(Syntax::Binary(Operator::Subtract, Box::new(sides)));
        }
        if self.take("(") {
            let inner = self.expression(0)?;
            return if self.take(")") { Ok(inner) } else { Err(self.wanted("`)`")) };
        }
        if self.take("[") {
            return Ok(Syntax::List(self.list("]")?));
        }
        match self.rest.chars().next() {
            Some(quote @ ('\'' | '"')) => {
                let Some((text, rest)) = self.rest[1..].split_once(quote) else {
                    let problem = Problem::error(format!("the text {} never ends", self.rest));
                    return Err(problem.with_mend(format!("close it with {quote}")));
                };
                self.rest = rest;
                Ok(Syntax::Text(text.to_owned()))
            }
            Some('0'..='9' | '.') => self.number(),
            Some(c) if in_name(c) => Ok(match self.word(in_name) {
                "true" => Syntax::Bool(true),
                "false" => Syntax::Bool(false),
                "nothing" => Syntax::Nothing,
                name if self.take("(") => Syntax::Call(name.to_owned(), self.list(")")?),
                name => Syntax::Name(name.to_owned()),
            }),
            _ => Err(self.wanted("a value")),
        }
    }

    fn number(&mut self) -> Result<Syntax, Problem> {
        let mut before = ' ';
        let digits = self.word(|c| {
            let exponent_sign = matches!((before, c), ('e' | 'E', '+' | '-'));
            before = c;
            exponent_sign || c == '.' || in_name(c)
        });
        digits.parse().map(Syntax::Number).map_err(|_| {
            Problem::error(format!("`{digits}` is not a number"))
                .with_mend("write it like 2 or 0.5, without a unit")
        })
    }

    fn list(&mut self, close: &str) -> Result<Vec<Syntax>, Problem> {
        let mut items = Vec::new();
        while !self.take(close) {
            if !items.is_empty() && !self.take(",") {
                return Err(self.wanted(&format!("`,` or `{close}`")));
            }
            items.push(self.expression(0)?);
        }
        Ok(items)
    }

    fn word(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        let word;
        (word, self.rest) =
            self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        word
    }

    fn take(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let after = self.rest.strip_prefix(token);
        let after =
            after.filter(|after| !(token.starts_with(in_name) && after.starts_with(in_name)));
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn wanted(&self, what: &str) -> Problem {
        let next: String = self.rest.trim().chars().take(20).collect();
        if next.is_empty() {
            Problem::error(format!("the expression ends where it needs {what}"))
        } else {
            Problem::error(format!("the expression needs {what} before `{next}`"))
        }
    }
}
