//! One call of a script for one agent: what it reads and writes, and how values cross over.

use std::collections::HashMap;

use rhai::{Array, Dynamic, Engine, EvalAltResult, Map};

use super::{
    Sort,
    engine::{self, Agent, Outcome, Thing},
    nodes::Runner,
    verb::Verb,
};
use crate::{
    Call, Catalogue, Host, Registry, Role, Sense, Status, Type, Value, did_you_mean,
    expr::{Frame, Function, MAX_ARGS},
};

/// Of senses and verbs in one call. Each counts as one operation, though it may plan a route.
const MOST_REQUESTS: u32 = 1000;
/// Of all the lists and maps that one call reads, counted at each reading.
const MOST_WEIGHT: usize = 200_000;

/// What all of a registry's scripts can use.
pub(super) struct Kit<H: Host> {
    pub engine: Engine,
    pub verbs: Vec<Verb<H>>,
    /// Enough for the state of any verb that lasts.
    pub verb_words: usize,
    senses: Vec<(Sense, Function<H>)>,
    /// The indices of the senses that are read without brackets.
    bare: HashMap<String, usize>,
    catalogue: Catalogue,
}

pub(super) enum Caller<'v, 'a, 'c, H: Host> {
    Node(&'v mut Call<'a, 'c, H>),
    Expression(&'v mut Frame<'a>, &'v H::Context<'c>),
}

pub(super) struct Visit<'v, 'a, 'c, H: Host> {
    runner: &'v Runner<H>,
    caller: Caller<'v, 'a, 'c, H>,
    /// Whether it may begin a verb that lasts.
    may_act: bool,
    requests: u32,
    weight: usize,
    /// The texts that it has been given, and the parameter that it read last.
    texts: Vec<Value>,
    last_read: Option<(usize, Value)>,
}

impl<H: Host> Kit<H> {
    pub fn new(registry: &Registry<H>) -> Self {
        let catalogue = registry.catalogue.clone();
        let senses = catalogue.senses.iter().filter_map(|sense| {
            Some((sense.clone(), registry.functions.get(&sense.name)?.clone()))
        });
        let senses: Vec<_> = senses
            .filter(|(_, function)| {
                matches!(function, Function::Sense(_) | Function::List(_) | Function::Own(_))
            })
            .collect();
        let verbs: Vec<_> =
            catalogue.nodes.iter().filter_map(|ty| Verb::new(ty, registry)).collect();
        Self {
            engine: engine::running(
                senses.iter().map(|(sense, _)| sense),
                verbs.iter().map(|verb| (&*verb.name, verb.needed().count())),
            ),
            verb_words: verbs
                .iter()
                .filter(|verb| verb.lasts())
                .map(Verb::state_len)
                .max()
                .unwrap_or(0),
            bare: (0..)
                .zip(&senses)
                .filter(|(_, (sense, _))| sense.params.is_empty())
                .map(|(index, (sense, _))| (sense.name.clone(), index))
                .collect(),
            verbs,
            senses,
            catalogue,
        }
    }

    /// All that a script can name.
    pub fn words(&self) -> Vec<String> {
        let own =
            ["success", "failure", "running", "nothing", "because", "stop"].map(str::to_owned);
        self.senses
            .iter()
            .map(|(sense, _)| sense.name.clone())
            .chain(self.verbs.iter().map(|verb| verb.name.clone()))
            .chain(own)
            .collect()
    }
}

impl<'v, 'a, 'c, H: Host> Visit<'v, 'a, 'c, H> {
    pub fn new(runner: &'v Runner<H>, caller: Caller<'v, 'a, 'c, H>, may_act: bool) -> Self {
        Self { runner, caller, may_act, requests: 0, weight: 0, texts: Vec::new(), last_read: None }
    }

    /// A value for the script.
    pub fn give(&mut self, value: Value, ty: &Type) -> Dynamic {
        match ty {
            Type::Bool => value.is_true().into(),
            Type::Number => value.number().into(),
            Type::Text => {
                self.texts.push(value);
                value.words().unwrap_or_default().into()
            }
            _ if value == Value::NOTHING => Dynamic::UNIT,
            _ => Dynamic::from(Thing(value, ty.clone())),
        }
    }

    /// A value from the script, for `what`.
    fn take(&self, given: &Dynamic, ty: &Type, what: &str) -> Outcome<Value> {
        let (catalogue, text) = (&self.runner.kit.catalogue, given.as_immutable_string_ref().ok());
        let value = match (ty, text) {
            (Type::Bool, _) => given.as_bool().ok().map(Value::from),
            (Type::Number, _) => {
                engine::number(given).filter(|number| !number.is_nan()).map(Value::from)
            }
            (Type::Text, text) => text.map(|text| Value::text(&text)),
            (_, Some(name)) => {
                let named =
                    catalogue.names.get(name.as_str()).filter(|(own, _)| catalogue.fits(own, ty));
                Some(
                    named
                        .ok_or_else(|| {
                            format!(
                                "there is no {} named `{}`",
                                ty.to_string().to_lowercase(),
                                *name
                            )
                        })?
                        .1,
                )
            }
            _ if given.is_unit() => Some(Value::NOTHING),
            _ => given
                .read_lock::<Thing>()
                .filter(|thing| catalogue.fits(&thing.1, ty))
                .map(|thing| thing.0),
        };
        Ok(value.ok_or_else(|| format!("`{what}` needs {}", ty.in_words()))?)
    }

    /// The same for one that outlasts the call. Only so many texts exist, so no script fills the memory.
    pub fn keep(&self, given: &Dynamic, ty: &Type, what: &str) -> Outcome<Value> {
        let value = self.take(given, ty, what)?;
        if *ty == Type::Text
            && !self.runner.source.literals.contains(&value)
            && !self.texts.contains(&value)
        {
            return Err(format!(
                "`{what}` needs a text that is written out whole, not one that is put together"
            )
            .into());
        }
        Ok(value)
    }

    fn charge(&mut self) -> Outcome {
        self.requests += 1;
        if self.requests > MOST_REQUESTS {
            Err(EvalAltResult::ErrorTooManyOperations(rhai::Position::NONE).into())
        } else {
            Ok(())
        }
    }

    fn call(&mut self) -> Outcome<&mut Call<'a, 'c, H>> {
        match &mut self.caller {
            Caller::Node(call) => Ok(call),
            Caller::Expression(..) => Err("a sense can only read".into()),
        }
    }

    fn no_such(&self, name: &str) -> Box<EvalAltResult> {
        if self.runner.kit.bare.contains_key(name) {
            return format!("there is no `me.{name}`; write `{name}` alone").into();
        }
        let definition = self.runner.definition();
        let known = definition
            .description
            .params
            .iter()
            .map(|param| &param.name)
            .chain(definition.state.iter().map(|(name, _)| name));
        let mend = did_you_mean(name, known)
            .map_or("declare it with `param`, `store` or `state`".to_owned(), |near| {
                format!("did you mean `{near}`?")
            });
        format!("there is no `me.{name}`; {mend}").into()
    }
}

impl<H: Host> Agent for Visit<'_, '_, '_, H> {
    fn variable(&mut self, name: &str) -> Outcome<Option<Dynamic>> {
        match self.runner.source.constants.get(name) {
            Some(value) => self.handle(engine::weight(value)).map(|()| Some(value.clone())),
            None => self.runner.kit.bare.get(name).map(|index| self.sense(*index, &[])).transpose(),
        }
    }

    fn get(&mut self, name: &str) -> Outcome<Dynamic> {
        let (runner, definition) = (self.runner, self.runner.definition());
        if let Some(index) = definition.state.iter().position(|(known, _)| known == name) {
            let value = Value::from_bits(*runner.own(self.call()?, index));
            return Ok(self.give(value, &definition.state[index].1));
        }
        if name == "doing" && definition.sort == Sort::Action {
            return Ok(Dynamic::from(runner.doing(self.call()?)));
        }
        let index = definition
            .description
            .params
            .iter()
            .position(|param| param.name == name)
            .ok_or_else(|| self.no_such(name))?;
        self.charge()?;
        let value = self.call()?.value(name);
        self.last_read = Some((index, value));
        Ok(self.give(value, &definition.description.params[index].ty))
    }

    fn set(&mut self, name: &str, given: &Dynamic) -> Outcome {
        let (runner, definition) = (self.runner, self.runner.definition());
        if let Some(index) = definition.state.iter().position(|(known, _)| known == name) {
            let value = self.keep(given, &definition.state[index].1, name)?;
            *runner.own(self.call()?, index) = value.bits();
            return Ok(());
        }
        let (index, param) = definition
            .description
            .params
            .iter()
            .enumerate()
            .find(|(_, param)| param.name == name)
            .ok_or_else(|| self.no_such(name))?;
        let value = self.keep(given, &param.ty, name)?;
        match param.role {
            Role::Store => self.call()?.store(name, value),
            // Rhai writes back whatever it has called a method of.
            _ if self.last_read == Some((index, value)) => {}
            _ => {
                return Err(format!(
                    "`me.{name}` is a parameter, and cannot be set; declare a `store` or a `state`"
                )
                .into());
            }
        }
        Ok(())
    }

    fn sense(&mut self, index: usize, args: &[&mut Dynamic]) -> Outcome<Dynamic> {
        self.charge()?;
        let ((sense, function), mut values) =
            (&self.runner.kit.senses[index], [Value::NOTHING; MAX_ARGS]);
        for ((value, arg), param) in values.iter_mut().zip(args).zip(&sense.params) {
            *value = self.take(arg, &param.ty, &sense.name)?;
        }
        let (frame, context) = match &mut self.caller {
            Caller::Node(call) => (&mut call.frame, &*call.context),
            Caller::Expression(frame, context) => (&mut **frame, *context),
        };
        let value = match (function, &sense.returns) {
            (Function::List(read), Type::List(ty)) => {
                let mut items = Vec::new();
                read(context, &values[..args.len()], &mut |item| items.push(item));
                return Ok(items
                    .into_iter()
                    .map(|item| self.give(item, ty))
                    .collect::<Array>()
                    .into());
            }
            (Function::Sense(read), _) => read(context, &values[..args.len()]),
            (Function::Own(run), _) => run(frame, &values),
            _ => Value::NOTHING,
        };
        Ok(self.give(value, &sense.returns))
    }

    fn verb(&mut self, index: usize, args: &[&mut Dynamic]) -> Outcome<Dynamic> {
        self.charge()?;
        let (runner, verb) = (self.runner, &self.runner.kit.verbs[index]);
        let mut given = vec![None; verb.params.len()];
        for (index, arg) in verb.needed().zip(args) {
            given[index] = Some(self.keep(arg, &verb.params[index].ty, &verb.name)?);
        }
        if let Some(last) = args.get(verb.needed().count()) {
            let more = last.read_lock::<Map>().ok_or_else(|| {
                format!("`{}` takes its other values by name, as in #{{ name: 1 }}", verb.name)
            })?;
            for (name, arg) in more.iter() {
                let index = verb
                    .params
                    .iter()
                    .position(|param| param.name == name.as_str() && param.role == Role::Value);
                let index =
                    index.ok_or_else(|| format!("`{}` has no parameter `{name}`", verb.name))?;
                given[index] = Some(self.keep(arg, &verb.params[index].ty, name)?);
            }
        }
        if verb.lasts() {
            if !self.may_act {
                return Err(format!(
                    "`{}` takes time, so only an action can do it, in `start` or `tick`",
                    verb.name
                )
                .into());
            }
            return Ok(Dynamic::from(runner.begin_verb(self.call()?, index, &given)));
        }
        let (status, words) = verb.start(self.call()?, &given);
        // A function's last line is its value even before a `;`, so a success would end nodes by accident.
        let plain = if status == Status::Success { Dynamic::UNIT } else { Dynamic::from(status) };
        Ok(verb.stored(&words).map_or(plain, |(value, ty)| self.give(value, ty)))
    }

    fn stop(&mut self) {
        let (runner, may_act) = (self.runner, self.may_act);
        self.call()
            .into_iter()
            .filter(|_| may_act)
            .for_each(|call| runner.end_verb(call, Status::Failure));
    }

    fn handle(&mut self, weight: usize) -> Outcome {
        self.weight += weight;
        if self.weight > MOST_WEIGHT {
            Err(EvalAltResult::ErrorTooManyOperations(rhai::Position::NONE).into())
        } else {
            Ok(())
        }
    }

    fn because(&mut self, reason: &str) {
        self.call().into_iter().for_each(|call| call.because(reason));
    }

    fn name(&self, Thing(value, ty): &Thing) -> String {
        let catalogue = &self.runner.kit.catalogue;
        let named = catalogue
            .names
            .iter()
            .find(|(_, (own, known))| known == value && catalogue.fits(own, ty));
        named.map_or_else(|| ty.in_words(), |(name, _)| name.clone())
    }
}
