//! Expressions: parsed and type-checked at load, then run without allocating.

mod check;
pub(crate) mod functions;
mod parse;
mod words;

use std::sync::Arc;

pub(crate) use check::{Checker, Given, Key, Typed};
pub(crate) use parse::{Syntax, is_name, parse};
pub use words::{Word, WordKind, words};

use crate::{Host, Random, Value};

pub(crate) const MAX_ARGS: usize = 6;
/// The word of an agent's state that holds its random stream.
pub(crate) const RANDOM_WORD: usize = 1;
/// If the registry has scripts, the word that tells which of them have run away for this agent.
pub(crate) const SCRIPT_WORD: usize = 2;

type SenseFn<H> = dyn Fn(&<H as Host>::Context<'_>, &[Value]) -> Value + Send + Sync;
type ListFn<H> = dyn Fn(&<H as Host>::Context<'_>, &[Value], &mut dyn FnMut(Value)) + Send + Sync;

type ScriptFn<H> =
    dyn Fn(&mut Frame, &<H as Host>::Context<'_>, &[Value]) -> Vec<Value> + Send + Sync;

/// What a name in an expression does.
pub(crate) enum Function<H: Host> {
    Sense(Arc<SenseFn<H>>),
    List(Arc<ListFn<H>>),
    /// Works on its arguments, the time and the random stream.
    Own(fn(&mut Frame, &[Value]) -> Value),
    /// Gives one value or a list, and may draw at random.
    #[cfg_attr(not(feature = "scripts"), allow(dead_code))]
    Script(Arc<ScriptFn<H>>),
    If,
    Count,
}

impl<H: Host> Clone for Function<H> {
    fn clone(&self) -> Self {
        match self {
            Self::Sense(read) => Self::Sense(read.clone()),
            Self::List(read) => Self::List(read.clone()),
            Self::Own(run) => Self::Own(*run),
            Self::Script(read) => Self::Script(read.clone()),
            Self::If => Self::If,
            Self::Count => Self::Count,
        }
    }
}

/// One agent's state during a tick.
pub(crate) struct Frame<'a> {
    pub words: &'a mut [u64],
    pub time: f64,
    /// The item that a `Choose` or a `ForEach` is weighing.
    pub item: Value,
}

impl<'a> Frame<'a> {
    #[inline]
    pub fn new(words: &'a mut [u64], time: f64) -> Self {
        Self { words, time, item: Value::NOTHING }
    }

    #[inline]
    pub fn draw<T>(&mut self, from: impl FnOnce(&mut Random) -> T) -> T {
        let mut random = Random(self.words[RANDOM_WORD]);
        let drawn = from(&mut random);
        self.words[RANDOM_WORD] = random.0;
        drawn
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    /// Equality of anything but numbers.
    Same,
    Different,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

/// A compiled expression.
pub(crate) enum Code<H: Host> {
    Const(Value),
    Word(usize),
    Item,
    Binary(Operator, Box<[Self; 2]>),
    /// Holds a number within a parameter's range. Not-a-number becomes the least.
    Within(Box<(Self, f64, f64)>),
    Call(Function<H>, Box<[Self]>),
    Items(Box<[Self]>),
}

impl<H: Host> Code<H> {
    #[inline(always)]
    pub fn eval(&self, frame: &mut Frame, context: &H::Context<'_>) -> Value {
        match self {
            Self::Const(value) => *value,
            Self::Word(word) => Value::from_bits(frame.words[*word]),
            Self::Call(Function::Sense(read), args) if args.is_empty() => read(context, &[]),
            _ => self.compute(frame, context),
        }
    }

    fn compute(&self, frame: &mut Frame, context: &H::Context<'_>) -> Value {
        match self {
            Self::Binary(operator, sides) => {
                let left = sides[0].eval(frame, context);
                match operator {
                    Operator::Or if left.is_true() => left,
                    Operator::And if !left.is_true() => left,
                    _ => operator.apply(left, sides[1].eval(frame, context)),
                }
            }
            Self::Item => frame.item,
            Self::Within(within) => {
                within.0.eval(frame, context).number().max(within.1).min(within.2).into()
            }
            Self::Call(function, args) => Self::call(function, args, frame, context),
            Self::Const(_) | Self::Word(_) | Self::Items(_) => Value::NOTHING,
        }
    }

    #[inline(never)]
    fn call(
        function: &Function<H>,
        args: &[Self],
        frame: &mut Frame,
        context: &H::Context<'_>,
    ) -> Value {
        match function {
            Function::Sense(read) => {
                read(context, &Self::values(args, frame, context)[..args.len()])
            }
            Function::Own(run) => {
                let values = Self::values(args, frame, context);
                run(frame, &values)
            }
            Function::Script(read) => {
                let values = Self::values(args, frame, context);
                read(frame, context, &values[..args.len()]).pop().unwrap_or_default()
            }
            Function::If => {
                let taken = if args[0].eval(frame, context).is_true() { 1 } else { 2 };
                args[taken].eval(frame, context)
            }
            Function::Count => {
                let mut count = 0.0;
                args[0].each(frame, context, &mut |_, _| count += 1.0);
                count.into()
            }
            Function::List(_) => Value::NOTHING,
        }
    }

    #[inline(always)]
    fn values(args: &[Self], frame: &mut Frame, context: &H::Context<'_>) -> [Value; MAX_ARGS] {
        let mut values = [Value::NOTHING; MAX_ARGS];
        for (value, arg) in values.iter_mut().zip(args) {
            *value = arg.eval(frame, context);
        }
        values
    }

    /// Visits the items of a list.
    pub fn each(
        &self,
        frame: &mut Frame,
        context: &H::Context<'_>,
        visit: &mut dyn FnMut(&mut Frame, Value),
    ) {
        match self {
            Self::Items(items) => {
                for item in items {
                    let item = item.eval(frame, context);
                    visit(frame, item);
                }
            }
            Self::Call(Function::Script(read), args) => {
                let values = Self::values(args, frame, context);
                read(frame, context, &values[..args.len()])
                    .into_iter()
                    .for_each(|item| visit(frame, item));
            }
            Self::Call(Function::List(read), args) => {
                let values = Self::values(args, frame, context);
                read(context, &values[..args.len()], &mut |item| visit(frame, item));
            }
            _ => {}
        }
    }

    /// Writes to the key that this code reads.
    #[inline]
    pub fn store(&self, frame: &mut Frame, value: Value) {
        if let Self::Word(word) = self {
            frame.words[*word] = value.bits();
        }
    }
}

impl Operator {
    #[inline(always)]
    fn apply(self, left: Value, right: Value) -> Value {
        let (a, b) = (left.number(), right.number());
        match self {
            Self::Or | Self::And => right,
            Self::Same => (left == right).into(),
            Self::Different => (left != right).into(),
            Self::Equal => (a == b).into(),
            Self::Unequal => (a != b).into(),
            Self::Less => (a < b).into(),
            Self::AtMost => (a <= b).into(),
            Self::Greater => (a > b).into(),
            Self::AtLeast => (a >= b).into(),
            Self::Add => (a + b).into(),
            Self::Subtract => (a - b).into(),
            Self::Multiply => (a * b).into(),
            Self::Divide => (a / b).into(),
            Self::Remainder => a.rem_euclid(b).into(),
            Self::Power => libm::pow(a, b).into(),
        }
    }
}
