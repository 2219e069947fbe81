//! One of the host's leaves, run by a script. It has a little state of its own to run in, with its
//! parameters for memory, so that it cannot tell that it is not in a tree.

use crate::{
    Call, Host, NodeType, Param, Registry, Role, Status, Type, Value,
    expr::{Checker, Code, Frame, RANDOM_WORD, SCRIPT_WORD},
    program::{Op, Step},
};

const FIRST: usize = SCRIPT_WORD + 1;

pub(super) struct Verb<H: Host> {
    /// `walk_to` for `WalkTo`.
    pub name: String,
    pub params: Vec<Param>,
    defaults: Vec<Option<Code<H>>>,
    step: Step<H>,
}

impl<H: Host> Verb<H> {
    pub fn new(ty: &NodeType, registry: &Registry<H>) -> Option<Self> {
        let op = registry
            .ops
            .get(&ty.name)
            .filter(|_| ty.params.iter().all(|param| !matches!(param.ty, Type::List(_))))?
            .clone();
        let words = match &op {
            Op::Action(action) => action.state_len(),
            Op::Instant(_) => 0,
            _ => return None,
        };
        let mut checker =
            Checker { registry, keys: &[], defaults: &[], item: None, warnings: Vec::new() };
        let defaults = ty
            .params
            .iter()
            .map(|param| {
                Some(
                    checker
                        .arg(param.default.as_ref().filter(|_| param.role == Role::Value)?, param)
                        .ok()?
                        .code,
                )
            })
            .collect();
        let args = (FIRST..)
            .zip(&ty.params)
            .map(|(word, param)| (param.name.as_str().into(), Code::Word(word)))
            .collect();
        let step = Step {
            op,
            at: 0,
            parent: 0,
            end: 1,
            word: FIRST + ty.params.len(),
            words,
            watchers: Box::default(),
            args,
            copies: Default::default(),
        };
        let name = ty
            .name
            .char_indices()
            .flat_map(|(index, c)| {
                (index > 0 && c.is_uppercase()).then_some('_').into_iter().chain(c.to_lowercase())
            })
            .collect();
        Some(Self { name, params: ty.params.clone(), defaults, step })
    }

    /// The indices of the parameters that have to be given.
    pub fn needed(&self) -> impl Iterator<Item = usize> {
        (0..self.params.len()).filter(|index| {
            self.params[*index].role == Role::Value && self.defaults[*index].is_none()
        })
    }

    pub fn lasts(&self) -> bool {
        matches!(self.step.op, Op::Action(_))
    }

    pub fn state_len(&self) -> usize {
        self.step.state().end
    }

    /// Gives its state too. `given` has an entry for each parameter.
    pub fn start(&self, call: &mut Call<H>, given: &[Option<Value>]) -> (Status, Vec<u64>) {
        let mut words = vec![0; self.state_len()];
        words[RANDOM_WORD] = call.random().0;
        for (index, param) in self.params.iter().enumerate() {
            let value = given[index]
                .or_else(|| {
                    Some(self.defaults[index].as_ref()?.eval(&mut call.frame, call.context))
                })
                .unwrap_or_default();
            words[FIRST + index] = param
                .range
                .map_or(value, |(least, most)| value.number().max(least).min(most).into())
                .bits();
        }
        let status = match &self.step.op {
            Op::Instant(run) => run(&mut self.call(call, &mut words)).into(),
            Op::Action(action) => action.start(&mut self.call(call, &mut words)),
            _ => Status::Failure,
        };
        (status, words)
    }

    pub fn tick(&self, call: &mut Call<H>, words: &mut [u64]) -> Status {
        if let Op::Action(action) = &self.step.op {
            action.tick(&mut self.call(call, words))
        } else {
            Status::Failure
        }
    }

    pub fn halt(&self, call: &mut Call<H>, words: &mut [u64]) {
        if let Op::Action(action) = &self.step.op {
            action.halt(&mut self.call(call, words));
        }
    }

    /// What it has written to its first store, if it has one.
    pub fn stored(&self, words: &[u64]) -> Option<(Value, &Type)> {
        let index = self.params.iter().position(|param| param.role == Role::Store)?;
        Some((Value::from_bits(words[FIRST + index]), &self.params[index].ty))
    }

    fn call<'a, 'c>(
        &'a self,
        outer: &'a mut Call<'_, 'c, H>,
        words: &'a mut [u64],
    ) -> Call<'a, 'c, H> {
        Call {
            context: outer.context,
            frame: Frame::new(words, outer.frame.time),
            step: &self.step,
            site: outer.site,
            trace: outer.trace,
        }
    }
}
