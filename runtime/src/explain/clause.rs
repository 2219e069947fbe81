//! Which of the things that an expression reads decide its value, and what they are now.

use crate::{
    Host, Moment, Sense, Type, Value,
    expr::{Checker, Code, Frame, Function, Operator, RANDOM_WORD, Syntax},
};

/// An expression, taken apart at `and`, `or` and `not`.
pub(super) enum Clause<H: Host> {
    /// With the value of one side that settles it: true for `or`.
    Junction(bool, Box<[Self; 2]>),
    Not(Box<Self>),
    Plain(Code<H>, Vec<Term<H>>),
}

/// A memory key or a sense that is read.
pub(super) struct Term<H: Host> {
    code: Code<H>,
    /// That of a key has only a name and a type.
    sense: Sense,
}

/// Puts the values of one agent into words.
pub(super) struct Teller<'a, 'c, H: Host> {
    pub moment: &'a Moment<'a, 'c, H>,
    pub things: &'a dyn Fn(Value) -> String,
}

impl<H: Host> Clause<H> {
    pub fn new(syntax: &Syntax, ty: &Type, checker: &mut Checker<H>) -> Option<Self> {
        Some(match syntax {
            Syntax::Binary(operator @ (Operator::And | Operator::Or), sides) => {
                let [left, right] =
                    sides.each_ref().map(|side| Self::new(side, &Type::Bool, checker));
                Self::Junction(*operator == Operator::Or, Box::new([left?, right?]))
            }
            Syntax::Not(inner) => Self::Not(Box::new(Self::new(inner, &Type::Bool, checker)?)),
            _ => {
                let mut terms = Vec::new();
                gather(syntax, checker, &mut terms);
                Self::Plain(checker.check(syntax, ty).ok()?.code, terms)
            }
        })
    }

    /// Works it out as the executor would, and adds the facts that settled it.
    pub fn weigh(&self, frame: &mut Frame, teller: &Teller<H>, facts: &mut Vec<String>) -> Value {
        match self {
            Self::Junction(settling, sides) => {
                let start = facts.len();
                let left = sides[0].weigh(frame, teller, facts);
                if left.is_true() == *settling {
                    return left;
                }
                let middle = facts.len();
                let right = sides[1].weigh(frame, teller, facts);
                if right.is_true() == *settling {
                    facts.drain(start..middle);
                }
                right
            }
            Self::Not(inner) => (!inner.weigh(frame, teller, facts).is_true()).into(),
            Self::Plain(code, terms) => {
                facts.extend(terms.iter().filter_map(|term| term.tell(frame, teller)));
                code.eval(frame, teller.moment.context)
            }
        }
    }
}

/// Finds the keys and senses, looking through mathematics and lists.
fn gather<H: Host>(syntax: &Syntax, checker: &mut Checker<H>, terms: &mut Vec<Term<H>>) {
    let (name, inner): (Option<&String>, &[Syntax]) = match syntax {
        Syntax::Name(name) => (Some(name), &[]),
        Syntax::Call(name, args) => (Some(name), args),
        Syntax::List(items) => (None, items),
        Syntax::Not(inner) => (None, std::slice::from_ref(inner)),
        Syntax::Binary(_, sides) => (None, &sides[..]),
        _ => return,
    };
    let term = name.and_then(|name| {
        let typed = checker.check(syntax, &Type::Any).ok()?;
        let sense = match &typed.code {
            Code::Call(..) if matches!(typed.ty, Type::List(_)) => return None,
            Code::Call(Function::Sense(_) | Function::Script(_), _) => {
                checker.registry.catalogue.sense(name)?.clone()
            }
            Code::Item => return None,
            _ if inner.is_empty() => Sense::new(name, "", typed.ty, ""),
            _ => return None,
        };
        Some(Term { code: typed.code, sense })
    });
    match term {
        Some(term) => terms.push(term),
        None => inner.iter().for_each(|inner| gather(inner, checker, terms)),
    }
}

impl<H: Host> Term<H> {
    /// None if it draws at random, since the node's own draw would be another.
    fn tell(&self, frame: &mut Frame, teller: &Teller<H>) -> Option<String> {
        let (context, stream, sense) =
            (teller.moment.context, frame.words[RANDOM_WORD], &self.sense);
        let value = self.code.eval(frame, context);
        let codes = if let Code::Call(_, args) = &self.code { &args[..] } else { &[] };
        let args: Vec<_> = codes
            .iter()
            .zip(&sense.params)
            .map(|(code, param)| (&param.name, teller.words(code.eval(frame, context), &param.ty)))
            .collect();
        if std::mem::replace(&mut frame.words[RANDOM_WORD], stream) != stream {
            return None;
        }
        let words = teller.words(value, &sense.returns);
        if sense.told.is_empty() {
            let is_name =
                matches!(sense.returns, Type::Text | Type::Thing(_)) && value != Value::NOTHING;
            let args: Vec<_> = args.into_iter().map(|(_, arg)| arg).collect();
            let brackets =
                if args.is_empty() { String::new() } else { format!("({})", args.join(", ")) };
            return Some(format!(
                "{}{brackets} {}",
                sense.name,
                if is_name { format!("“{words}”") } else { words }
            ));
        }
        let template = sense
            .told
            .split_once('|')
            .map_or(&*sense.told, |(yes, no)| if value.is_true() { yes } else { no });
        Some(fill(template, |name| {
            args.iter().find(|(param, _)| *param == name).map_or(&words, |(_, arg)| arg).clone()
        }))
    }
}

impl<H: Host> Teller<'_, '_, H> {
    pub fn words(&self, value: Value, ty: &Type) -> String {
        self.moment.program.in_words(value, ty, self.things)
    }
}

/// A template with something in place of each `{name}`.
pub(super) fn fill(template: &str, value: impl Fn(&str) -> String) -> String {
    let pieces = template.split(['{', '}']).enumerate();
    pieces
        .map(|(index, piece)| if index % 2 == 1 { value(piece) } else { piece.to_owned() })
        .collect()
}
