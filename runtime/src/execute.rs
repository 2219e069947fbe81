//! Ticking an agent: look at the watchers above the running node, resume it, and follow the tree
//! from there until something runs again.

use crate::{
    Call, Decorator, Event, Host, Moment, Program, Random, Site,
    Status::{self, Failure, Running, Success},
    Trace, Value,
    expr::Frame,
    program::{At, Cursor, Op, Step, Watcher},
    random::Pick,
};

/// Forgives the rounding in sums of time steps.
const INSTANT: f64 = 1e-9;

impl<H: Host> Program<H> {
    /// Runs one agent for one tick at `time` seconds. After it has returned success or failure,
    /// the next tick starts from the top, with the memory as it was left.
    #[inline]
    pub fn tick(&self, state: &mut [u64], time: f64, context: &mut H::Context<'_>) -> Status {
        self.tick_traced(state, time, context, &mut ())
    }

    /// [`Program::tick`], telling `trace` of every node that starts or ends.
    #[inline]
    #[doc(hidden)]
    pub fn tick_traced(
        &self,
        state: &mut [u64],
        time: f64,
        context: &mut H::Context<'_>,
        trace: &mut impl Trace<H>,
    ) -> Status {
        let mut run = Run::new(self, state, time, context, trace);
        let status = run.resume(Thread::MAIN);
        if status != Running {
            run.frame.words[0] = Cursor::Start.word();
        }
        status
    }

    /// Halts whatever the agent is doing. Call it before removing an agent.
    pub fn halt(&self, state: &mut [u64], time: f64, context: &mut H::Context<'_>) {
        let cursor = Cursor::from_word(std::mem::take(&mut state[0]));
        Run::new(self, state, time, context, &mut ()).halt(cursor, None);
    }
}

/// The whole tree, or one branch of a `Parallel`: a part with one running node at a time.
#[derive(Clone, Copy)]
struct Thread {
    top: At,
    /// The word that holds its cursor.
    word: usize,
}

impl Thread {
    const MAIN: Self = Self { top: 0, word: 0 };
}

#[derive(Clone, Copy)]
enum Move {
    Enter(At),
    End(At, Status),
    /// As `End`, for a node whose end has been traced already.
    After(At, Status),
}

pub(crate) struct Run<'r, 'c, H: Host, T> {
    program: &'r Program<H>,
    steps: &'r [Step<H>],
    pub frame: Frame<'r>,
    context: &'r mut H::Context<'c>,
    trace: &'r mut T,
    /// While a reactive node tries its earlier children: the running branch below it, which must
    /// be halted before anything else begins.
    displaced: Option<(Cursor, At)>,
}

impl<'r, 'c, H: Host, T: Trace<H>> Run<'r, 'c, H, T> {
    #[inline]
    pub fn new(
        program: &'r Program<H>,
        state: &'r mut [u64],
        time: f64,
        context: &'r mut H::Context<'c>,
        trace: &'r mut T,
    ) -> Self {
        let frame = Frame::new(state, time);
        Self { program, steps: &program.steps, frame, context, trace, displaced: None }
    }

    #[inline(always)]
    fn resume(&mut self, thread: Thread) -> Status {
        let cursor = Cursor::from_word(self.frame.words[thread.word]);
        let Some(at) = cursor.at() else { return self.follow(Move::Enter(thread.top), thread) };
        if !self.trace.forced().is_empty()
            && let Some(next) = self.overrule(cursor, thread)
        {
            return self.follow(next, thread);
        }
        let step = &self.steps[at];
        for watcher in &step.watchers {
            if let Some(status) = self.watch(*watcher, cursor, thread) {
                return status;
            }
        }
        let next = match cursor {
            Cursor::Running(_) => match self.tick_leaf(at, step) {
                Running => return Running,
                status => Move::End(at, status),
            },
            Cursor::After(_, status) => Move::After(at, status),
            _ => Move::Enter(at),
        };
        self.follow(next, thread)
    }

    /// Stops the outermost forced node that is running in this thread, if there is one.
    #[inline(never)]
    fn overrule(&mut self, cursor: Cursor, thread: Thread) -> Option<Move> {
        let at = cursor.at()?;
        let is_open = |top: At| {
            (thread.top..at).contains(&top) && at < self.steps[top].end
                || cursor == Cursor::Running(top)
        };
        let (Site(top), succeeds) =
            *self.trace.forced().iter().filter(|(site, _)| is_open(site.0)).min()?;
        match self.steps[top].op {
            _ if top != at => {
                self.halt(cursor, Some(top));
                self.halt_own(top);
            }
            Op::Parallel => self.halt_branches(top),
            _ => self.halt_own(top),
        }
        Some(Move::End(top, succeeds.into()))
    }

    /// Gives the thread's result if the watcher takes the tick away from the running node.
    #[inline(always)]
    fn watch(&mut self, watcher: Watcher, cursor: Cursor, thread: Thread) -> Option<Status> {
        let step = &self.steps[watcher.at];
        if matches!(step.op, Op::Guard | Op::BestScore) {
            self.reconsider(watcher.at);
        }
        let next = match step.op {
            Op::Chain { pass, .. } => return self.recheck(watcher, pass, cursor, thread),
            Op::Guard if !self.arg(step, 0).is_true() => Move::End(watcher.at, Failure),
            Op::Timeout if self.time_is_up(step) => Move::End(watcher.at, Failure),
            Op::Decorator(ref it) => Move::End(
                watcher.at,
                Some(it.tick(&mut self.call(step))).filter(|status| *status != Running)?,
            ),
            Op::BestScore if self.arg(step, 0).is_true() => {
                let best = self.pick_child(watcher.at, false, Some(watcher.child));
                Move::Enter(best.filter(|best| *best != watcher.child)?)
            }
            _ => return None,
        };
        self.halt(cursor, Some(watcher.at));
        Some(self.follow(next, thread))
    }

    /// Runs a reactive node's earlier children again.
    #[inline(always)]
    fn recheck(
        &mut self,
        watcher: Watcher,
        pass: Status,
        cursor: Cursor,
        thread: Thread,
    ) -> Option<Status> {
        let mut earlier = watcher.at + 1;
        while earlier < watcher.child {
            let step = &self.steps[earlier];
            self.displaced = Some((cursor, watcher.at));
            let status = self.follow(Move::Enter(earlier), Thread { top: earlier, ..thread });
            if status == Running {
                return Some(Running);
            }
            if status != pass || self.displaced.is_none() {
                self.make_way();
                return Some(self.follow(Move::After(earlier, status), thread));
            }
            earlier = step.end;
        }
        self.displaced = None;
        None
    }

    /// Follows the tree until a node runs or the thread's top has ended.
    fn follow(&mut self, mut next: Move, thread: Thread) -> Status {
        // How many of the innermost open nodes began in this very tick.
        let mut fresh = 0_usize;
        loop {
            let (at, status) = match next {
                Move::Enter(at) => {
                    fresh += 1;
                    self.tell(at, Event::Started);
                    next = match self.trace.forced().iter().find(|(site, _)| site.0 == at) {
                        Some((_, succeeds)) => Move::End(at, (*succeeds).into()),
                        None => self.enter(at),
                    };
                    if let Move::End(_, Running) = next {
                        return self.rest(Cursor::Running(at), thread);
                    }
                    continue;
                }
                Move::End(at, status) => {
                    self.tell(at, Event::ended(status));
                    (at, status)
                }
                Move::After(at, status) => (at, status),
            };
            if at == thread.top {
                return status;
            }
            next = self.child_ended(at, status);
            if fresh > 0 {
                fresh -= 1;
                if matches!(next, Move::Enter(again) if again == at) {
                    return self.rest(Cursor::Before(at), thread);
                }
            }
        }
    }

    #[inline]
    fn rest(&mut self, cursor: Cursor, thread: Thread) -> Status {
        self.make_way();
        self.frame.words[thread.word] = cursor.word();
        Running
    }

    #[inline]
    fn make_way(&mut self) {
        if let Some((cursor, below)) = self.displaced.take() {
            self.halt(cursor, Some(below));
        }
    }

    #[inline(always)]
    fn enter(&mut self, at: At) -> Move {
        let step = &self.steps[at];
        let child = Move::Enter(at + 1);
        let status = match &step.op {
            Op::Chain { pass, .. } if step.end == at + 1 => *pass,
            Op::Chain { .. } | Op::IfElse | Op::Invert | Op::Force(_) | Op::Scored => return child,
            Op::Guard if self.arg(step, 0).is_true() => return child,
            Op::Guard => Failure,
            Op::Check => self.arg(step, 0).is_true().into(),
            Op::Instant(run) => run(&mut self.call(step)).into(),
            Op::Action(action) => {
                self.make_way();
                self.frame.words[step.state()].iter_mut().for_each(|word| *word = 0);
                action.start(&mut self.call(step))
            }
            _ => return self.enter_rarer(at, step),
        };
        Move::End(at, status)
    }

    #[inline(never)]
    fn enter_rarer(&mut self, at: At, step: &'r Step<H>) -> Move {
        let child = Move::Enter(at + 1);
        let status = match step.op {
            Op::BestScore | Op::RandomChoice => {
                match self.pick_child(at, matches!(step.op, Op::RandomChoice), None) {
                    Some(child) => return Move::Enter(child),
                    None => Failure,
                }
            }
            Op::Cooldown if self.frame.time + INSTANT < self.number(step.word) => Failure,
            Op::Once => match self.frame.words[step.word] {
                0 => return child,
                result => (result == 1).into(),
            },
            Op::Chance => (self.frame.draw(Random::unit) < self.arg(step, 0).number()).into(),
            Op::Set => {
                let value = self.arg(step, 1);
                step.args[0].1.store(&mut self.frame, value);
                Success
            }
            Op::Choose => self.choose(step),
            Op::ForEach => {
                self.begin(step);
                if self.next_item(step) {
                    return child;
                }
                Success
            }
            Op::Foreign => Failure,
            Op::Decorator(ref it) => match self.start_decorator(&**it, step) {
                Running => return child,
                status => status,
            },
            Op::Parallel | Op::Wait | Op::WaitUntil => {
                self.begin(step);
                self.tick_leaf(at, step)
            }
            _ => {
                self.begin(step);
                return child;
            }
        };
        Move::End(at, status)
    }

    fn start_decorator(&mut self, decorator: &dyn Decorator<H>, step: &'r Step<H>) -> Status {
        self.frame.words[step.state()].fill(0);
        decorator.start(&mut self.call(step))
    }

    /// Sets up the state of a node that starts now.
    pub fn begin(&mut self, step: &'r Step<H>) {
        match step.op {
            Op::Timeout | Op::Wait => self.frame.words[step.word] = self.frame.time.to_bits(),
            Op::Loop { .. } | Op::ForEach | Op::Parallel => self.frame.words[step.state()].fill(0),
            // A swap has put it above a running node. It has its say at the next tick.
            Op::Decorator(ref it) => _ = self.start_decorator(&**it, step),
            _ => {}
        }
        self.read_parameters(step);
    }

    /// Works out the parameters that a node reads only when it starts.
    pub fn read_parameters(&mut self, step: &'r Step<H>) {
        match &step.op {
            Op::Timeout | Op::Wait | Op::Loop { .. } => {
                self.frame.words[step.word + 1] = self.arg(step, 0).bits();
            }
            Op::Subtree => self.copy(step, 0),
            Op::Action(action) => action.edited(&mut self.call(step)),
            _ => {}
        }
    }

    #[inline(always)]
    fn child_ended(&mut self, child: At, status: Status) -> Move {
        let (at, sibling) = (self.steps[child].parent, self.steps[child].end);
        let step = &self.steps[at];
        let status = match step.op {
            Op::Chain { pass, .. } if status == pass && sibling < step.end => {
                return Move::Enter(sibling);
            }
            Op::IfElse if child == at + 1 => {
                let branch = if status == Success { sibling } else { self.steps[sibling].end };
                if branch < step.end {
                    return Move::Enter(branch);
                }
                Failure
            }
            Op::Loop { again_on } if status == again_on => {
                self.frame.words[step.word] += 1;
                let (done, times) = (self.frame.words[step.word], self.number(step.word + 1));
                if times <= 0.0 || (done as f64) < times.round() {
                    return Move::Enter(child);
                }
                status
            }
            Op::ForEach if status == Success && self.next_item(step) => return Move::Enter(child),
            Op::Invert => (status == Failure).into(),
            Op::Force(forced) => forced,
            Op::Decorator(ref it) => match it.child_ended(&mut self.call(step), status) {
                Running => return Move::Enter(child),
                status => status,
            },
            Op::Cooldown if status == Success || self.arg(step, 1).is_true() => {
                let ready = self.frame.time + self.arg(step, 0).number();
                self.frame.words[step.word] = ready.to_bits();
                status
            }
            Op::Once => {
                self.frame.words[step.word] = if status == Success { 1 } else { 2 };
                status
            }
            Op::Subtree => {
                self.copy(step, 1);
                status
            }
            _ => status,
        };
        Move::End(at, status)
    }

    #[inline(always)]
    fn tick_leaf(&mut self, at: At, step: &'r Step<H>) -> Status {
        let done = match &step.op {
            Op::Action(action) => return action.tick(&mut self.call(step)),
            Op::Parallel => return self.tick_parallel(at, step),
            Op::Wait => self.time_is_up(step),
            _ => {
                self.reconsider(at);
                self.arg(step, 0).is_true()
            }
        };
        if done { Success } else { Running }
    }

    #[inline(never)]
    fn tick_parallel(&mut self, at: At, step: &'r Step<H>) -> Status {
        let program = self.program;
        let threads =
            || program.children(at).zip(step.state()).map(|(top, word)| Thread { top, word });
        let need = match self.arg(step, 0).number().round() as usize {
            0 => step.words,
            need => need.min(step.words),
        };
        let ended =
            |run: &Self, thread: Thread| match Cursor::from_word(run.frame.words[thread.word]) {
                Cursor::After(at, status) if at == thread.top => Some(status),
                _ => None,
            };
        let count =
            |status| threads().filter(|thread| ended(self, *thread) == Some(status)).count();
        let (mut successes, mut failures) = (count(Success), count(Failure));
        let decided = |successes, failures| successes >= need || failures + need > step.words;
        for thread in threads() {
            if decided(successes, failures) {
                break;
            }
            if ended(self, thread).is_none() {
                let status = self.resume(thread);
                if status != Running {
                    self.frame.words[thread.word] = Cursor::After(thread.top, status).word();
                    *(if status == Success { &mut successes } else { &mut failures }) += 1;
                }
            }
        }
        if !decided(successes, failures) {
            return Running;
        }
        self.halt_branches(at);
        (successes >= need).into()
    }

    /// Halts the node at `cursor` and those above it, up to but not including `below`.
    #[inline(never)]
    fn halt(&mut self, cursor: Cursor, below: Option<At>) {
        let Some(at) = cursor.at() else { return };
        if cursor == Cursor::Running(at) {
            match self.steps[at].op {
                Op::Parallel => self.halt_branches(at),
                _ => self.halt_own(at),
            }
            self.tell(at, Event::Halted);
        }
        for above in self.program.ancestors(at).take_while(|above| Some(*above) != below) {
            self.halt_own(above);
            self.tell(above, Event::Halted);
        }
    }

    fn halt_branches(&mut self, parallel: At) {
        for word in self.steps[parallel].state() {
            self.halt(Cursor::from_word(self.frame.words[word]), Some(parallel));
        }
    }

    /// Lets an action or a decorator clean up.
    pub fn halt_own(&mut self, at: At) {
        let step = &self.steps[at];
        match &step.op {
            Op::Action(action) => action.halt(&mut self.call(step)),
            Op::Decorator(decorator) => decorator.halt(&mut self.call(step)),
            _ => {}
        }
    }

    /// Chooses a child by its score. A tie goes to `current`, and then to the earliest.
    #[inline(never)]
    fn pick_child(&mut self, at: At, at_random: bool, current: Option<At>) -> Option<At> {
        let mut pick = Pick::new(at_random);
        let others = self.program.children(at).filter(|child| Some(*child) != current);
        for child in current.into_iter().chain(others) {
            let step = &self.steps[child];
            let score = if let Op::Scored = step.op { self.arg(step, 0).number() } else { 1.0 };
            pick.offer(child, score, || self.frame.draw(Random::unit));
        }
        pick.chosen
    }

    fn choose(&mut self, step: &'r Step<H>) -> Status {
        let mut pick = Pick::new(self.arg(step, 3).is_true());
        let [from, counts, score, store] = [0, 1, 2, 4].map(|index| &step.args[index].1);
        let context = &*self.context;
        from.each(&mut self.frame, context, &mut |frame, item| {
            frame.item = item;
            if counts.eval(frame, context).is_true() {
                let score = score.eval(frame, context).number();
                pick.offer(item, score, || frame.draw(Random::unit));
            }
        });
        pick.chosen.inspect(|item| store.store(&mut self.frame, *item)).is_some().into()
    }

    /// Stores a `ForEach`'s next item, if it has one. Its word is how many it has got past.
    #[inline(never)]
    fn next_item(&mut self, step: &'r Step<H>) -> bool {
        let [from, counts, store] = [0, 1, 2].map(|index| &step.args[index].1);
        let (context, done) = (&*self.context, self.frame.words[step.word]);
        let (mut seen, mut next) = (0, None);
        from.each(&mut self.frame, context, &mut |frame, item| {
            (seen, frame.item) = (seen + 1, item);
            if next.is_none() && seen > done && counts.eval(frame, context).is_true() {
                (next, frame.words[step.word]) = (Some(item), seen);
            }
        });
        next.inspect(|item| store.store(&mut self.frame, *item)).is_some()
    }

    fn copy(&mut self, step: &'r Step<H>, which: usize) {
        for (code, word) in &step.copies[which] {
            self.frame.words[*word] = code.eval(&mut self.frame, self.context).bits();
        }
    }

    #[inline(always)]
    fn arg(&mut self, step: &'r Step<H>, index: usize) -> Value {
        step.args[index].1.eval(&mut self.frame, self.context)
    }

    #[inline]
    fn number(&self, word: usize) -> f64 {
        f64::from_bits(self.frame.words[word])
    }

    /// A timer's words are when it started and how long it runs.
    #[inline]
    fn time_is_up(&self, step: &Step<H>) -> bool {
        self.frame.time + INSTANT >= self.number(step.word) + self.number(step.word + 1)
    }

    #[inline(always)]
    fn call(&mut self, step: &'r Step<H>) -> Call<'_, 'c, H> {
        let frame = Frame::new(self.frame.words, self.frame.time);
        Call { context: self.context, frame, step, site: Site(step.at), trace: self.trace }
    }

    #[inline(always)]
    fn tell(&mut self, at: At, event: Event) {
        let moment = Moment::new(self.program, self.frame.words, self.frame.time, self.context);
        self.trace.event(Site(at), event, &moment);
    }

    #[inline(always)]
    fn reconsider(&mut self, at: At) {
        let moment = Moment::new(self.program, self.frame.words, self.frame.time, self.context);
        self.trace.reconsiders(Site(at), &moment);
    }
}
