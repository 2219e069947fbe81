//! The life cycle of what a script declares.

use std::sync::Arc;

use rhai::{Array, Dynamic};

use super::{
    Definition, Hook, Sort, Source,
    engine::{AGENT, Me, Outcome},
    problem,
    visit::{Caller, Kit, Visit},
};
use crate::{
    Action, Call, Decorator, Host, Position,
    Status::{self, Failure, Running, Success},
    Type, Value,
    expr::{Frame, SCRIPT_WORD},
};

/// A node's words are a hash of the names of its states, those states, and for an action which verb
/// it began last, how that stands, and the verb's own state.
const SHAPE: usize = 0;
const STATUSES: [Status; 3] = [Success, Failure, Running];

pub(super) struct Runner<H: Host> {
    pub kit: Arc<Kit<H>>,
    pub source: Arc<Source>,
    pub index: usize,
    /// It is set in an agent's [`SCRIPT_WORD`] once the script has run away there. From then on it fails
    /// at once, so that each agent pays for an endless loop only once, and a replay does the same.
    pub bit: u64,
}

impl<H: Host> Runner<H> {
    pub fn definition(&self) -> &Definition {
        &self.source.definitions[self.index]
    }

    pub fn check(&self, call: &mut Call<H>) -> bool {
        self.run(Hook::Check, call, None) == Some(Success)
    }

    /// A sense that fails gives nothing.
    pub fn read(&self, frame: &mut Frame, context: &H::Context<'_>, args: &[Value]) -> Vec<Value> {
        let definition = self.definition();
        let Some((function, at)) = definition.hooks[Hook::Read as usize]
            .as_ref()
            .filter(|_| frame.words[SCRIPT_WORD] & self.bit == 0)
        else {
            return Vec::new();
        };
        let frame = &mut Frame::new(frame.words, frame.time);
        let visit = &mut Visit::new(self, Caller::Expression(frame, context), false);
        let args: Vec<_> = args
            .iter()
            .zip(&definition.description.params)
            .map(|(value, param)| visit.give(*value, &param.ty))
            .collect();
        let given: Outcome<Dynamic> =
            AGENT.set(visit, || function.call(&self.kit.engine, &self.source.ast, args));
        let name = &definition.description.name;
        let values = given.and_then(|given| match &definition.returns {
            Type::List(ty) => given
                .try_cast::<Array>()
                .ok_or_else(|| format!("`{name}` needs to give a list"))?
                .iter()
                .map(|item| visit.keep(item, ty, name))
                .collect(),
            ty => Ok(vec![visit.keep(&given, ty, name)?]),
        });
        values.unwrap_or_else(|error| (self.fail(&error, *at, frame), Vec::new()).1)
    }

    /// None if there is no such hook, or it gave no result where it need not.
    fn run(&self, hook: Hook, call: &mut Call<H>, child: Option<Status>) -> Option<Status> {
        let definition = self.definition();
        let (function, at) = definition.hooks[hook as usize].as_ref()?;
        if call.frame.words[SCRIPT_WORD] & self.bit != 0 {
            call.because("its script has used up its budget before");
            return Some(Failure);
        }
        let may_act = definition.sort == Sort::Action && hook != Hook::Halt;
        let (engine, ast) = (&self.kit.engine, &self.source.ast);
        let given: Outcome<Dynamic> =
            AGENT.set(&mut Visit::new(self, Caller::Node(call), may_act), || match child {
                Some(status) => function.call(engine, ast, (Me, status)),
                None => function.call(engine, ast, (Me,)),
            });
        let status = given.and_then(|given| {
            match (given.as_bool().map(Status::from).ok().or(given.try_cast()), hook) {
                (None | Some(Running), Hook::Check) => {
                    Err("`check` has to end in true or false".into())
                }
                (None, Hook::Tick) if may_act => {
                    Err("`tick` has to end in success, failure or running".into())
                }
                (status, _) => Ok(status),
            }
        });
        status.unwrap_or_else(|error| {
            let words = self.fail(&error, *at, &mut call.frame);
            call.error(&words);
            Some(Failure)
        })
    }

    fn fail(
        &self,
        error: &rhai::EvalAltResult,
        hook: Option<Position>,
        frame: &mut Frame,
    ) -> String {
        // A slip is looked for only the first time, since it may be made on every tick.
        let at = super::position(error.unwrap_inner().position()).map(|at| at.line);
        let is_known = || {
            self.source
                .faults
                .lock()
                .is_ok_and(|all| all.iter().any(|it| it.position().map(|at| at.line) == at))
        };
        let (problem, has_run_away) =
            problem(error, &|| if is_known() { Vec::new() } else { self.kit.words() });
        frame.words[SCRIPT_WORD] |= if has_run_away { self.bit } else { 0 };
        self.source.note(problem.at(hook))
    }

    /// One of the states that the script has declared.
    pub fn own<'s>(&self, call: &'s mut Call<H>, index: usize) -> &'s mut u64 {
        &mut call.state()[SHAPE + 1 + index]
    }

    fn shape(&self) -> u64 {
        let hash = |sum: u64, (name, ty): &(String, Type)| {
            let ty = if let Type::Thing(name) = ty {
                Value::text(name).bits()
            } else {
                [Type::Bool, Type::Number].iter().position(|it| it == ty).unwrap_or(2) as u64
            };
            (sum.rotate_left(7) ^ Value::text(name).bits()).wrapping_add(ty)
        };
        self.definition().state.iter().fold(1, hash)
    }

    /// Whether an edit of the script has given its words other meanings.
    fn is_stale(&self, call: &mut Call<H>) -> bool {
        call.state()[SHAPE] != self.shape()
    }

    fn begin(&self, call: &mut Call<H>) -> Option<Status> {
        call.state().fill(0);
        call.state()[SHAPE] = self.shape();
        self.run(Hook::Start, call, None)
    }

    fn verb_word(&self) -> usize {
        SHAPE + 1 + self.definition().state.len()
    }

    pub fn doing(&self, call: &mut Call<H>) -> Status {
        STATUSES[call.state()[self.verb_word() + 1] as usize]
    }

    pub fn begin_verb(&self, call: &mut Call<H>, index: usize, given: &[Option<Value>]) -> Status {
        self.end_verb(call, Failure);
        let (status, words) = self.kit.verbs[index].start(call, given);
        self.put_verb(call, index, status, &words);
        status
    }

    /// Halts the verb if it is running, which then stands at `status`.
    pub fn end_verb(&self, call: &mut Call<H>, status: Status) {
        if let Some((index, mut words)) = self.running_verb(call) {
            self.kit.verbs[index].halt(call, &mut words);
            self.put_verb(call, index, status, &words);
        }
    }

    fn running_verb(&self, call: &mut Call<H>) -> Option<(usize, Vec<u64>)> {
        let first = self.verb_word();
        (self.doing(call) == Running)
            .then(|| (call.state()[first] as usize, call.state()[first + 2..].to_vec()))
    }

    fn put_verb(&self, call: &mut Call<H>, index: usize, status: Status, words: &[u64]) {
        let state = &mut call.state()[self.verb_word()..];
        (state[0], state[1]) =
            (index as u64, STATUSES.iter().position(|it| *it == status).unwrap_or(0) as u64);
        state[2..][..words.len()].copy_from_slice(words);
    }

    /// `status` is what `start` gave, if anything. Without `tick`, an action ends as its verb does.
    fn act(&self, call: &mut Call<H>, status: Option<Status>) -> Status {
        let status =
            status.or_else(|| self.run(Hook::Tick, call, None)).unwrap_or_else(|| self.doing(call));
        if status != Running {
            self.end_verb(call, Failure);
        }
        status
    }
}

impl<H: Host> Action<H> for Runner<H> {
    fn state_len(&self) -> usize {
        self.verb_word() + 2 + self.kit.verb_words
    }

    fn start(&self, call: &mut Call<H>) -> Status {
        let status = self.begin(call);
        self.act(call, status)
    }

    fn tick(&self, call: &mut Call<H>) -> Status {
        if self.is_stale(call) {
            self.end_verb(call, Failure);
            return Action::start(self, call);
        }
        if let Some((index, mut words)) = self.running_verb(call) {
            let status = self.kit.verbs[index].tick(call, &mut words);
            self.put_verb(call, index, status, &words);
        }
        self.act(call, None)
    }

    fn halt(&self, call: &mut Call<H>) {
        Decorator::halt(self, call);
        self.end_verb(call, Failure);
    }
}

impl<H: Host> Decorator<H> for Runner<H> {
    fn state_len(&self) -> usize {
        self.verb_word()
    }

    fn start(&self, call: &mut Call<H>) -> Status {
        self.begin(call).or_else(|| self.run(Hook::Tick, call, None)).unwrap_or(Running)
    }

    fn tick(&self, call: &mut Call<H>) -> Status {
        if self.is_stale(call) {
            Decorator::start(self, call)
        } else {
            self.run(Hook::Tick, call, None).unwrap_or(Running)
        }
    }

    fn child_ended(&self, call: &mut Call<H>, status: Status) -> Status {
        self.run(Hook::ChildEnded, call, Some(status)).unwrap_or(status)
    }

    fn halt(&self, call: &mut Call<H>) {
        if !self.is_stale(call) {
            self.run(Hook::Halt, call, None);
        }
    }
}
