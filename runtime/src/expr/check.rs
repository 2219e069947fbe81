//! From a syntax tree to code: names are looked up and types checked.

use super::{Code, Function, Operator, parse::Syntax};
use crate::{Arg, Cause, Host, Param, Problem, Registry, Type, Value, did_you_mean};

/// A memory key as the compiler knows it.
#[derive(Debug, Clone)]
pub(crate) struct Key {
    pub name: String,
    pub ty: Type,
    pub word: usize,
    /// The text that an input was given, if that is known at load.
    pub given: Option<Given>,
}

#[derive(Debug, Clone)]
pub(crate) struct Given {
    pub text: String,
    /// A warning without words, at the caller that has the text.
    pub blame: Problem,
}

pub(crate) struct Typed<H: Host> {
    pub code: Code<H>,
    pub ty: Type,
}

/// Compiles the expressions of one place in one tree.
pub(crate) struct Checker<'a, H: Host> {
    pub registry: &'a Registry<H>,
    pub keys: &'a [Key],
    pub defaults: &'a [(String, Arg)],
    /// The type of `item`, where there is one.
    pub item: Option<Type>,
    pub warnings: Vec<Problem>,
}

type Checked<H> = Result<Typed<H>, Problem>;

fn constant<H: Host>(value: impl Into<Value>, ty: Type) -> Checked<H> {
    Ok(Typed { code: Code::Const(value.into()), ty })
}

impl<H: Host> Checker<'_, H> {
    /// Compiles what a parameter is set to.
    pub fn arg(&mut self, arg: &Arg, param: &Param) -> Checked<H> {
        let syntax = Syntax::of(arg).unwrap_or_else(|| {
            Err(Problem::error(format!("expected {}", param.ty.in_words())).with_mend(
                "write a number, `true`, `false`, a \"name\", Key(\"name\") or Expr(\"…\")",
            ))
        })?;
        let typed = self.given(&syntax, param).map_err(|problem| match (arg, &param.ty) {
            (Arg::Text(text), _)
                if self.key(text).is_some() || self.registry.functions.contains_key(text) =>
            {
                problem.with_mend(format!("to read it, write Key(\"{text}\")"))
            }
            (Arg::Text(text), Type::Bool | Type::Number | Type::List(_)) => {
                problem.with_mend(format!("for a formula, write Expr(\"{text}\")"))
            }
            _ => problem,
        })?;
        let Some((least, most)) = param.range else { return Ok(typed) };
        match typed.code {
            Code::Const(value) if (least..=most).contains(&value.number()) => Ok(typed),
            Code::Const(value) => {
                Err(Problem::error(format!("{} is out of range", value.number()))
                    .with_mend(format!("give a number from {least} to {most}")))
            }
            code => Ok(Typed { code: Code::Within(Box::new((code, least, most))), ty: typed.ty }),
        }
    }

    fn given(&mut self, syntax: &Syntax, param: &Param) -> Checked<H> {
        let given = if let Syntax::Name(name) = syntax {
            self.key(name).and_then(|key| key.given.as_ref())
        } else {
            None
        };
        let text = if let Syntax::Text(text) = syntax {
            Some(text)
        } else {
            given.map(|given| &given.text)
        };
        if let (Some(text), Some(name)) = (text.filter(|text| !text.is_empty()), &param.vocabulary)
            && let Some(known) = self.registry.catalogue.vocabularies.get(name)
            && !known.contains(text)
        {
            let problem = given
                .map_or_else(|| Problem::warning(""), |given| given.blame.clone())
                .saying(format!("there is no {name} `{text}`"));
            self.warnings.push(problem.with_choices(text, known));
        }
        self.expect(syntax, &param.ty)
    }

    pub fn expect(&mut self, syntax: &Syntax, wanted: &Type) -> Checked<H> {
        let typed = self.check(syntax, wanted)?;
        if self.registry.catalogue.fits(&typed.ty, wanted) {
            return Ok(typed);
        }
        let subject = match syntax {
            Syntax::Name(name) => format!("`{name}` is"),
            Syntax::Call(name, _) => format!("`{name}` gives"),
            _ => "this is".into(),
        };
        let problem = Problem::error(format!(
            "{subject} {}, where {} is needed",
            typed.ty.in_words(),
            wanted.in_words()
        ));
        Err(match (&typed.ty, wanted) {
            (Type::Number, Type::Bool) => problem.with_mend("compare it, as in `… > 0`"),
            (Type::Thing(_), Type::Bool) => problem.with_mend("compare it, as in `… != nothing`"),
            (Type::Bool, Type::Number) => problem.with_mend("write `if(…, 1, 0)`"),
            (Type::Text, Type::Bool | Type::Number) => problem
                .with_mend("if it was meant as a formula, write it Expr(\"…\") where it is set"),
            (Type::List(_), _) => problem.with_mend("take one item with Choose, or use `count(…)`"),
            _ => problem.with_mend(format!("give {}", wanted.in_words())),
        })
    }

    /// `hint` decides whether a text is a text or a thing's name.
    pub fn check(&mut self, syntax: &Syntax, hint: &Type) -> Checked<H> {
        match syntax {
            Syntax::Bool(yes) => constant(*yes, Type::Bool),
            Syntax::Number(number) => constant(*number, Type::Number),
            Syntax::Nothing => constant(Value::NOTHING, Type::Any),
            Syntax::Text(name) if matches!(hint, Type::Thing(_)) => self.thing(name, hint),
            Syntax::Text(text) => constant(Value::spelt(text), Type::Text),
            Syntax::Name(name) => self.name(name),
            Syntax::Call(name, args) => self.call(name, args, hint),
            Syntax::List(items) => {
                let hint = if let Type::List(item) = hint { item } else { &Type::Any };
                let (items, ty) = self.alike(items, hint)?;
                Ok(Typed { code: Code::Items(items.into()), ty: ty.list() })
            }
            Syntax::Not(inner) => {
                let sides = [self.expect(inner, &Type::Bool)?.code, Code::Const(false.into())];
                Ok(Typed { code: Code::Binary(Operator::Same, Box::new(sides)), ty: Type::Bool })
            }
            Syntax::Binary(operator, sides) => self.binary(*operator, sides),
        }
    }

    fn binary(&mut self, mut operator: Operator, sides: &[Syntax; 2]) -> Checked<H> {
        use Operator::*;
        let (takes, ty) = match operator {
            Or | And => (Type::Bool, Type::Bool),
            Equal | Unequal | Same | Different => (Type::Any, Type::Bool),
            Less | AtMost | Greater | AtLeast => (Type::Number, Type::Bool),
            _ => (Type::Number, Type::Number),
        };
        let (mut codes, compared) = self.alike(sides, &takes).map_err(|problem| {
            let direct = sides.iter().all(|side| !matches!(side, Syntax::Binary(..)));
            let is_mismatch = problem.message().ends_with("is needed");
            if direct && is_mismatch {
                problem.about(format!("at `{}`", operator.spelling()))
            } else {
                problem
            }
        })?;
        if takes == Type::Any && compared != Type::Number {
            operator = if operator == Equal { Same } else { Different };
        }
        let (right, left) = (codes.remove(1), codes.remove(0));
        let code = match (operator, &left, &right) {
            (Or | And, ..) => Code::Binary(operator, Box::new([left, right])),
            (_, Code::Const(a), Code::Const(b)) => Code::Const(operator.apply(*a, *b)),
            _ => Code::Binary(operator, Box::new([left, right])),
        };
        Ok(Typed { code, ty })
    }

    /// Compiles values that must share a type. Texts go last, as the others may show them to be
    /// the names of things.
    fn alike(&mut self, all: &[Syntax], hint: &Type) -> Result<(Vec<Code<H>>, Type), Problem> {
        let mut order: Vec<usize> = (0..all.len()).collect();
        order.sort_by_key(|index| matches!(all[*index], Syntax::Text(_)));
        let mut codes: Vec<_> = all.iter().map(|_| Code::Item).collect();
        let catalogue = &self.registry.catalogue;
        let mut shared = Type::Any;
        for index in order {
            let wanted = if shared == Type::Any { hint } else { &shared };
            let typed = self.expect(&all[index], catalogue.wider(wanted).unwrap_or(wanted))?;
            codes[index] = typed.code;
            if shared == Type::Any {
                shared = typed.ty;
            } else if typed.ty != shared && typed.ty != Type::Any {
                shared = catalogue.wider(&shared).unwrap_or(&shared).clone();
            }
        }
        Ok((codes, shared))
    }

    fn key(&self, name: &str) -> Option<&Key> {
        self.keys.iter().find(|key| key.name == name)
    }

    fn name(&mut self, name: &str) -> Checked<H> {
        if let Some(ty) = self.item.clone().filter(|_| name == "item") {
            return Ok(Typed { code: Code::Item, ty });
        }
        if let Some(key) = self.key(name) {
            return Ok(Typed { code: Code::Word(key.word), ty: key.ty.clone() });
        }
        if self.registry.functions.contains_key(name) {
            return self.call(name, &[], &Type::Any);
        }
        match self.defaults.iter().find(|(known, _)| known == name) {
            Some((_, Arg::Bool(yes))) => return constant(*yes, Type::Bool),
            Some((_, Arg::Number(number))) => return constant(*number, Type::Number),
            Some((_, Arg::Text(text))) => {
                return self.check(&Syntax::Text(text.clone()), &Type::Text);
            }
            _ => {}
        }
        let known = self.keys.iter().map(|key| &key.name);
        let known = known.chain(self.defaults.iter().map(|(name, _)| name));
        let known = known.chain(self.registry.catalogue.senses.iter().map(|sense| &sense.name));
        let problem = Problem::error(format!("nothing is called `{name}`"))
            .because(Cause::NoSuchName(name.to_owned()));
        match did_you_mean(name, known) {
            Some(near) => Err(problem.with_slip(name, &near)),
            None => self.unknown(problem.with_mend(
                "make it a trait or a parameter of the project, or write it to memory first; \
                 a text needs 'quotes'",
            )),
        }
    }

    fn thing(&mut self, name: &str, wanted: &Type) -> Checked<H> {
        let catalogue = &self.registry.catalogue;
        match catalogue.names.get(name) {
            Some((ty, value)) => constant(*value, ty.clone()),
            None if name.is_empty() => constant(Value::NOTHING, wanted.clone()),
            None => {
                let noun = wanted.to_string().to_lowercase();
                let problem = Problem::error(format!("there is no {noun} named `{name}`"))
                    .because(Cause::NoSuchThing(wanted.clone(), name.to_owned()));
                self.unknown(problem.with_choices(name, catalogue.names(wanted)))
            }
        }
    }

    fn unknown(&mut self, problem: Problem) -> Checked<H> {
        if !self.registry.trusting {
            return Err(problem);
        }
        self.warnings.push(problem.softened());
        Ok(Typed { code: Code::Item, ty: Type::Any })
    }

    fn call(&mut self, name: &str, args: &[Syntax], hint: &Type) -> Checked<H> {
        let registry = self.registry;
        let senses = &registry.catalogue.senses;
        let (Some(sense), Some(function)) =
            (registry.catalogue.sense(name), registry.functions.get(name))
        else {
            let problem = Problem::error(format!("there is no function `{name}`"));
            return Err(match did_you_mean(name, senses.iter().map(|sense| &sense.name)) {
                Some(near) => problem.with_slip(name, &near),
                None => problem.with_mend("`throng nodes` lists them"),
            });
        };
        if args.len() != sense.params.len() {
            let (takes, given) = (sense.params.len(), args.len());
            let plural = if takes == 1 { "" } else { "s" };
            return Err(Problem::error(format!(
                "`{name}` takes {takes} value{plural}, not {given}"
            ))
            .with_mend(format!("write it like `{}`", sense.signature())));
        }
        let (codes, ty) = if matches!(function, Function::If) {
            let condition = self.expect(&args[0], &Type::Bool)?.code;
            let hint = if matches!(hint, Type::Thing(_)) { hint } else { &Type::Any };
            let (mut codes, ty) = self.alike(&args[1..], hint)?;
            codes.insert(0, condition);
            (codes, ty)
        } else {
            let args = args.iter().zip(&sense.params);
            let codes = args.map(|(arg, param)| Ok(self.given(arg, param)?.code));
            (codes.collect::<Result<_, Problem>>()?, sense.returns.clone())
        };
        Ok(Typed { code: Code::Call(function.clone(), codes.into()), ty })
    }
}
