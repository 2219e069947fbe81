//! Running a script's top level, where it says what it offers.

use std::sync::{Arc, Mutex};

use rhai::{ASTNode, Array, Dynamic, Engine, Expr, FnPtr, NativeCallContext, Scope};

use super::{
    Definition, Hook, Sort, Source,
    engine::{self, Outcome},
    position, problem,
};
use crate::{Arg, NodeType, Param, Problem, Type, Value};

const MOST_BYTES: usize = 1 << 20;
const MOST_DEFINITIONS: usize = 200;
/// Each hook, with the sorts that have it.
const HOOKS: [(&str, Hook, &[Sort]); 6] = [
    ("start", Hook::Start, &[Sort::Action, Sort::Decorator]),
    ("tick", Hook::Tick, &[Sort::Action, Sort::Decorator]),
    ("halt", Hook::Halt, &[Sort::Action, Sort::Decorator]),
    ("child_ended", Hook::ChildEnded, &[Sort::Decorator]),
    ("check", Hook::Check, &[Sort::Condition]),
    ("read", Hook::Read, &[Sort::Sense]),
];
const OTHER_WORDS: &str = "action condition decorator sense category help endings told param store state unit range unless_set vocabulary Number Bool Text";

type Definitions = Arc<Mutex<Vec<Definition>>>;

/// What each declaring function gives, so that the next can be chained to it.
#[derive(Clone)]
struct Declaration(Definitions, usize);

pub(super) fn read(file: &str, text: &str) -> Result<Source, Problem> {
    if text.len() > MOST_BYTES {
        return Err(Problem::error("the script is larger than 1 MB").with_mend("split it"));
    }
    let (all, mut scope) = (Definitions::default(), Scope::new());
    let engine = declaring(&all);
    let ast = engine.compile(text).map_err(|error| problem(&error.into(), &words).0)?;
    engine.run_ast_with_scope(&mut scope, &ast).map_err(|error| problem(&error, &words).0)?;
    let definitions = all.lock().map(|all| all.clone()).unwrap_or_default();
    definitions.iter().try_for_each(|it| check(it).map_err(|problem| problem.at(it.at)))?;
    let mut literals = std::collections::HashSet::from([Value::NOTHING]);
    ast.walk(&mut |path| {
        if let Some(ASTNode::Expr(Expr::StringConstant(text, _))) = path.last() {
            literals.insert(Value::spelt(text));
        }
        true
    });
    let constants = scope
        .iter()
        .filter(|(.., value)| !value.is::<Declaration>())
        .map(|(name, _, value)| (name.to_owned(), value))
        .collect();
    Ok(Source {
        file: file.to_owned(),
        text: text.to_owned(),
        ast,
        definitions,
        constants,
        literals,
        faults: Mutex::default(),
    })
}

/// What the top level can name.
pub(super) fn words() -> Vec<String> {
    OTHER_WORDS.split(' ').chain(HOOKS.map(|(name, ..)| name)).map(str::to_owned).collect()
}

fn check(definition: &Definition) -> Result<(), Problem> {
    let (description, has) =
        (&definition.description, |hook| definition.hooks[hook as usize].is_some());
    let lack = match definition.sort {
        Sort::Action if !has(Hook::Start) && !has(Hook::Tick) => Some(".tick(|me| success)"),
        Sort::Condition if !has(Hook::Check) => Some(".check(|me| true)"),
        Sort::Sense if !has(Hook::Read) => Some(".read(|| 0)"),
        _ => None,
    };
    if let Some(example) = lack {
        return Err(Problem::error(format!("`{}` does nothing", description.name))
            .with_mend(format!("add `{example}`")));
    }
    if definition.sort == Sort::Sense { definition.sense().check() } else { description.check() }
}

fn declaring(all: &Definitions) -> Engine {
    let mut engine = engine::sandbox();
    engine
        .set_max_operations(10 * engine::OPERATIONS)
        .register_type_with_name::<Type>("type")
        .register_type_with_name::<Declaration>("declaration");
    // The host's types are not known yet, so any name with a capital is taken for one.
    #[allow(deprecated, reason = "Rhai marks what may change in that way")]
    engine.on_var(|name, _, context| {
        Ok((name.starts_with(char::is_uppercase) && !context.scope().contains(name))
            .then(|| Dynamic::from(Type::named(name))))
    });
    let declare = |sort| {
        let all = all.clone();
        move |context: NativeCallContext,
              name: &str,
              sentence: &str,
              returns: Type|
              -> Outcome<Declaration> {
            let mut list = all
                .lock()
                .ok()
                .filter(|list| list.len() < MOST_DEFINITIONS)
                .ok_or("the script declares too much; split it")?;
            let (description, at) =
                (NodeType::new(name, "Mods", sentence), position(context.call_position()));
            list.push(Definition {
                sort,
                at,
                description,
                returns,
                state: Vec::new(),
                hooks: Default::default(),
            });
            Ok(Declaration(all.clone(), list.len() - 1))
        }
    };
    for (word, sort) in
        [("action", Sort::Action), ("condition", Sort::Condition), ("decorator", Sort::Decorator)]
    {
        let declare = declare(sort);
        engine.register_fn(word, move |context: NativeCallContext, name: &str, sentence: &str| {
            declare(context, name, sentence, Type::Bool)
        });
    }
    let declare = declare(Sort::Sense);
    engine.register_fn("sense", move |context: NativeCallContext, name: &str, returns: Dynamic| {
        let item = returns
            .read_lock::<Array>()
            .filter(|items| items.len() == 1)
            .map(|items| items[0].clone());
        declare(
            context,
            name,
            "",
            item.map_or_else(|| type_of(&returns), |item| type_of(&item).map(Type::list))?,
        )
    });
    describing(&mut engine);
    engine
}

fn describing(engine: &mut Engine) {
    use Sort::*;
    const NODES: &[Sort] = &[Action, Condition, Decorator];
    const ALL: &[Sort] = &[Action, Condition, Decorator, Sense];
    let add = |make: fn(&str, Type, &str) -> Param, sorts| {
        move |it: Declaration, name: &str, ty: Dynamic, help: &str| {
            let param = make(name, type_of(&ty)?, help);
            it.change(sorts, |it| it.is_free(name).map(|()| it.description.params.push(param)))
        }
    };
    let number = |value: &Dynamic| engine::number(value).ok_or("this needs a number");
    engine
        .register_fn("category", |it: Declaration, words: &str| {
            it.set(ALL, |it| it.category = words.into())
        })
        .register_fn("help", |it: Declaration, words: &str| {
            it.set(ALL, |it| it.help = words.into())
        })
        .register_fn("told", |it: Declaration, words: &str| {
            it.set(&[Sense], |it| it.sentence = words.into())
        })
        .register_fn("endings", |it: Declaration, success: &str, failure: &str| {
            it.set(NODES, |it| it.endings = [success.into(), failure.into()])
        })
        .register_fn("param", add(Param::new, ALL))
        .register_fn("store", add(Param::store, NODES))
        .register_fn("state", |it: Declaration, name: &str, ty: Dynamic| {
            let ty = type_of(&ty)?;
            it.change(&[Action, Decorator], |it| {
                it.is_free(name).map(|()| it.state.push((name.into(), ty)))
            })
        })
        .register_fn("unit", |it: Declaration, unit: &str| it.refine(|param| param.unit(unit)))
        .register_fn("vocabulary", |it: Declaration, name: &str| {
            it.refine(|param| param.vocabulary(name))
        })
        .register_fn("range", move |it: Declaration, least: Dynamic, most: Dynamic| {
            let (least, most) = (number(&least)?, number(&most)?);
            it.refine(|param| param.range(least, most))
        })
        .register_fn("unless_set", move |it: Declaration, value: Dynamic| {
            let arg = value
                .as_bool()
                .map(Arg::Bool)
                .ok()
                .or(engine::number(&value).map(Arg::Number))
                .or(value.into_string().ok().map(Arg::Text));
            let arg = arg.ok_or("this needs a number, a text, `true` or `false`")?;
            it.refine(|param| param.default(arg))
        });
    for (word, hook, sorts) in HOOKS {
        engine.register_fn(
            word,
            move |context: NativeCallContext, it: Declaration, function: FnPtr| {
                it.change(sorts, |it| {
                    it.hooks[hook as usize] = Some((function, position(context.call_position())));
                    Ok(())
                })
            },
        );
    }
}

fn type_of(value: &Dynamic) -> Outcome<Type> {
    Ok(value
        .clone()
        .try_cast::<Type>()
        .filter(|ty| *ty != Type::Any)
        .ok_or("this needs a type without quotes, such as Number, Bool, Text or Place")?)
}

impl Declaration {
    fn change(
        self,
        sorts: &[Sort],
        change: impl FnOnce(&mut Definition) -> Outcome,
    ) -> Outcome<Self> {
        {
            let mut all = self.0.lock().map_err(|_| "the script cannot be read")?;
            let definition = &mut all[self.1];
            if !sorts.contains(&definition.sort) {
                let has = [
                    "an action has start, tick and halt",
                    "a condition has check, and no state",
                    "a decorator has start, tick, child_ended and halt",
                    "a sense has read, and no state",
                ][definition.sort as usize];
                return Err(
                    format!("`{}` cannot have this: {has}", definition.description.name).into()
                );
            }
            change(definition)?;
        }
        Ok(self)
    }

    fn set(self, sorts: &[Sort], set: impl FnOnce(&mut NodeType)) -> Outcome<Self> {
        self.change(sorts, |it| {
            set(&mut it.description);
            Ok(())
        })
    }

    /// Changes the last parameter.
    fn refine(self, refine: impl FnOnce(Param) -> Param) -> Outcome<Self> {
        self.change(&[Sort::Action, Sort::Condition, Sort::Decorator, Sort::Sense], |it| {
            let param = it.description.params.pop().ok_or("this belongs after a `param`")?;
            it.description.params.push(refine(param));
            Ok(())
        })
    }
}

impl Definition {
    fn is_free(&self, name: &str) -> Outcome {
        let is_taken = name == "doing"
            || self.description.find(name).is_some()
            || self.state.iter().any(|(known, _)| known == name);
        match self.description.params.len() + self.state.len() {
            _ if is_taken => Err(format!("the name `{name}` is taken").into()),
            32.. => Err("there can be 32 parameters and states at most".into()),
            _ => Ok(()),
        }
    }
}
