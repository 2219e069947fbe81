//! Writing down what one person does, as their tree ticks.

use std::{collections::VecDeque, sync::Arc};

use throng_crowd::Spot;
use throng_nodes::Crowd;
use throng_runtime::{Account, Event, Moment, Program, Question, Registry, Site, Swap};

use super::{Deed, Insight, NodeRef, NodeState, name_of};
use crate::AgentId;

/// Older deeds are forgotten.
const MOST_DEEDS: usize = 500;
/// What comes out the same within this time is one deed: a little over a step.
const AGAIN: f64 = 0.15;
/// The same for a failure, so that trying once a second does not fill the list.
const FAILS_AGAIN: f64 = 1.15;

/// What one person has done, and where each of their nodes stands. It outlasts their stay.
#[derive(Clone)]
pub struct Biography {
    id: AgentId,
    /// Whether it began before their first tick.
    pub(crate) is_whole: bool,
    pub(crate) entered: Option<f64>,
    left: Option<(f64, Spot)>,
    pub(crate) last_insight: Option<Arc<Insight>>,
    deeds: VecDeque<Arc<Deed>>,
    forgotten: usize,
    /// What they run, once they have come.
    pub(super) code: Option<Code>,
    /// For each site.
    pub(super) slots: Vec<Slot>,
    /// The node that has just succeeded or failed, if nothing has happened since.
    just_ended: Option<Site>,
}

pub(super) type Code = (Arc<Program<Crowd>>, Arc<Registry<Crowd>>);

#[derive(Clone, Default)]
pub(super) struct Slot {
    question: Option<Arc<Question<Crowd>>>,
    /// Its latest run, unless a node above it has started since.
    pub mark: Option<Mark>,
    /// The number of its latest deed.
    entry: Option<usize>,
    /// Whether all its runs that end alike make one deed. See [`is_routine`].
    is_routine: bool,
}

#[derive(Clone)]
pub(super) struct Mark {
    pub state: NodeState,
    pub began: f64,
    pub ended: f64,
    /// Of a leaf, or of a node that decides something itself.
    pub deed: Option<Arc<Deed>>,
    /// How it read when it ran, if it has been edited since.
    pub former: Option<String>,
    account: Option<Arc<Account>>,
    error: Option<String>,
    /// What the node itself has said of this run.
    reason: Option<String>,
    /// Whether the slot's latest deed is of this run.
    is_listed: bool,
}

impl Mark {
    fn running(time: f64) -> Self {
        Self {
            state: NodeState::Running,
            began: time,
            ended: time,
            deed: None,
            former: None,
            account: None,
            error: None,
            reason: None,
            is_listed: false,
        }
    }
}

impl Biography {
    /// Whose it is.
    pub fn id(&self) -> AgentId {
        self.id
    }

    /// Whether it reaches back to their first tick. A [`Recording`](crate::Recording) sees to that.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// When they came in, if they have.
    pub fn entered(&self) -> Option<f64> {
        self.entered
    }

    /// When and where they left, if they have.
    pub fn left(&self) -> Option<(f64, Spot)> {
        self.left
    }

    /// How they were as they left, if they have.
    pub fn last_insight(&self) -> Option<&Insight> {
        self.last_insight.as_deref()
    }

    /// The last 500 things that they did, oldest first.
    pub fn deeds(&self) -> impl DoubleEndedIterator<Item = &Deed> + ExactSizeIterator {
        self.deeds.iter().map(|deed| &**deed)
    }

    /// The tree that they run.
    pub fn tree(&self) -> Option<&str> {
        Some(self.code.as_ref()?.0.name())
    }

    pub(crate) fn new(id: AgentId, is_whole: bool) -> Self {
        Self {
            id,
            is_whole,
            entered: None,
            left: None,
            last_insight: None,
            deeds: VecDeque::new(),
            forgotten: 0,
            code: None,
            slots: Vec::new(),
            just_ended: None,
        }
    }

    /// Roughly what a clone takes. The deeds themselves are shared.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + self.deeds.len() * size_of::<usize>()
    }

    /// Takes up a program in which these sites are running, after a swap if there was one.
    pub(crate) fn take_up(
        &mut self,
        code: Code,
        swap: Option<&Swap<Crowd>>,
        running: &[Site],
        time: f64,
    ) {
        let twin = |site| Some(swap?.twin(site)?.0);
        self.halt_all_but(&running.iter().filter_map(|site| twin(*site)).collect::<Vec<_>>(), time);
        let slot = |site| {
            let Some(((old, is_edited), (program, registry))) =
                swap.and_then(|swap| swap.twin(site)).zip(self.code.as_ref())
            else {
                return Slot::default();
            };
            let mut slot = Slot { question: None, ..self.slots[old.index()].clone() };
            if let Some(mark) =
                slot.mark.as_mut().filter(|mark| is_edited && mark.state != NodeState::Running)
            {
                mark.former.get_or_insert_with(|| program.sentence(old, registry.catalogue()));
            }
            slot
        };
        self.slots = code.0.sites().map(slot).collect();
        for site in code.0.sites() {
            self.slots[site.index()].is_routine = is_routine(&code.0, site);
        }
        for site in running {
            let mark = &mut self.slots[site.index()].mark;
            mark.take_if(|mark| mark.state != NodeState::Running);
            mark.get_or_insert_with(|| Mark::running(time));
        }
        (self.code, self.just_ended) = (Some(code), None);
    }

    pub(crate) fn note(&mut self, time: f64, event: &str, object: Option<&str>) {
        self.push(Arc::new(Deed::of_event(time, event, object)));
    }

    pub(crate) fn leave(&mut self, time: f64, spot: Spot, by: Option<&str>) {
        self.halt_all_but(&[], time);
        self.note(time, "left", by);
        self.left = Some((time, spot));
    }

    pub(super) fn hear(
        &mut self,
        site: Site,
        event: Event,
        moment: &Moment<Crowd>,
        is_forced: bool,
    ) {
        let Some((program, _)) = self.code.clone() else { return };
        let (time, after) = (moment.context.world.time(), self.just_ended.take());
        match event {
            Event::Started => {
                program.branch(site).for_each(|below| self.slots[below.index()].mark = None);
                self.slots[site.index()].mark = Some(Mark::running(time));
                self.consider(site, moment);
            }
            Event::Halted => self.end(site, NodeState::Halted, time, false, Vec::new()),
            _ => {
                let state = if event == Event::Succeeded {
                    NodeState::Succeeded
                } else {
                    NodeState::Failed
                };
                let is_own = after.is_none_or(|child| program.parent(child) != Some(site));
                if is_forced {
                    self.force(site, state, time);
                } else {
                    let stored = if event == Event::Succeeded {
                        self.stored(site, moment)
                    } else {
                        Vec::new()
                    };
                    self.end(site, state, time, is_own, stored);
                }
                self.just_ended = Some(site);
            }
        }
    }

    /// Notes what a running node has before it.
    pub(super) fn consider(&mut self, site: Site, moment: &Moment<Crowd>) {
        let (Some((program, registry)), slot) = (&self.code, &mut self.slots[site.index()]) else {
            return;
        };
        let Some(mark) = &mut slot.mark else { return };
        let (world, is_leaf) = (moment.context.world, program.branch(site).len() == 1);
        let question =
            slot.question.get_or_insert_with(|| Arc::new(Question::new(program, site, registry)));
        let account = Arc::new(question.ask(moment, &|place| name_of(place, world.plan())));
        let is_new_choice = !is_leaf
            && chosen(&account).is_some()
            && mark.account.as_deref().and_then(chosen) != chosen(&account);
        let ending = if is_leaf { "" } else { account.ending(true) };
        if is_leaf || is_new_choice || !ending.is_empty() {
            // A choice among children is made at once, however long the child then takes.
            let (state, began) = if is_new_choice {
                (NodeState::Succeeded, world.time())
            } else {
                (NodeState::Running, mark.began)
            };
            let more = chosen(&account)
                .filter(|_| is_new_choice)
                .map(|label| format!("it chose “{label}”"));
            mark.deed = Some(Arc::new(Deed::of_node(
                NodeRef::at(program, site),
                state,
                [began, world.time()],
                &account,
                ending,
                more.into_iter().collect(),
            )));
        }
        (mark.account, self.just_ended) = (Some(account), None);
        mark.is_listed &= !is_new_choice;
        if is_new_choice || mark.is_listed && is_leaf {
            self.list(site);
        }
    }

    pub(super) fn error(&mut self, site: Site, message: &str) {
        self.slots[site.index()]
            .mark
            .iter_mut()
            .for_each(|mark| mark.error = Some(message.to_owned()));
    }

    pub(super) fn reason(&mut self, site: Site, reason: &str) {
        let (Some((program, _)), Some(mark)) = (&self.code, &mut self.slots[site.index()].mark)
        else {
            return;
        };
        let Some(account) =
            mark.account.as_ref().filter(|_| mark.reason.as_deref() != Some(reason))
        else {
            return;
        };
        let deed = Deed::of_node(
            NodeRef::at(program, site),
            NodeState::Running,
            [mark.began; 2],
            account,
            reason,
            Vec::new(),
        );
        (mark.deed, mark.reason) = (Some(Arc::new(deed)), Some(reason.to_owned()));
        if mark.is_listed {
            self.list(site);
        }
    }

    /// To be called after each tick. Lists the leaves that have begun to take time.
    pub(super) fn rest(&mut self, state: &[u64]) {
        let Some((program, _)) = self.code.clone() else { return };
        program.innermost(state, |site| {
            if program.branch(site).len() == 1
                && self.slots[site.index()].mark.as_ref().is_some_and(|mark| !mark.is_listed)
            {
                self.list(site);
            }
        });
    }

    fn stored(&self, site: Site, moment: &Moment<Crowd>) -> Vec<String> {
        let slot = &self.slots[site.index()];
        let stored = slot
            .question
            .iter()
            .flat_map(|it| it.stored(moment, &|place| name_of(place, moment.context.world.plan())));
        let sentence =
            slot.mark.as_ref().and_then(|mark| mark.account.as_ref()).map_or("", |it| &it.sentence);
        stored
            .filter(|(_, value)| !sentence.ends_with(value))
            .map(|(key, value)| format!("“{key}” became {value}"))
            .collect()
    }

    /// `is_own` says that it did not merely pass on what a child did.
    fn end(
        &mut self,
        site: Site,
        state: NodeState,
        time: f64,
        is_own: bool,
        mut more: Vec<String>,
    ) {
        let (Some((program, _)), Some(mark)) = (&self.code, &mut self.slots[site.index()].mark)
        else {
            return;
        };
        (mark.state, mark.ended) = (state, time);
        let Some(account) = &mark.account else { return };
        let usual = if is_own && mark.error.is_none() {
            account.ending(state == NodeState::Succeeded)
        } else {
            ""
        };
        let ending = mark.reason.as_deref().unwrap_or(usual);
        if program.branch(site).len() > 1 && ending.is_empty() {
            mark.deed.take_if(|deed| deed.options.is_empty());
            return;
        }
        more.extend(mark.error.take().map(|error| format!("error: {error}")));
        let deed = Deed::of_node(
            NodeRef::at(program, site),
            state,
            [mark.began, time],
            account,
            ending,
            more,
        );
        mark.deed =
            Some(Arc::new(Deed { time: if mark.is_listed { deed.began } else { time }, ..deed }));
        self.list(site);
    }

    fn force(&mut self, site: Site, state: NodeState, time: f64) {
        let (Some((program, registry)), Some(mark)) =
            (&self.code, &mut self.slots[site.index()].mark)
        else {
            return;
        };
        let ending = if state == NodeState::Succeeded {
            "it was forced to succeed"
        } else {
            "it was forced to fail"
        };
        let deed = Deed::of_node(
            NodeRef::at(program, site),
            state,
            [mark.began, time],
            &Account::default(),
            ending,
            Vec::new(),
        );
        let deed = Deed {
            what: program.sentence(site, registry.catalogue()),
            time: if mark.is_listed { deed.began } else { time },
            ..deed
        };
        (mark.state, mark.ended, mark.deed) = (state, time, Some(Arc::new(deed)));
        self.list(site);
    }

    fn halt_all_but(&mut self, kept: &[Site], time: f64) {
        for site in self.code.clone().iter().flat_map(|(program, _)| program.sites().rev()) {
            if !kept.contains(&site)
                && self.slots[site.index()]
                    .mark
                    .as_ref()
                    .is_some_and(|mark| mark.state == NodeState::Running)
            {
                self.end(site, NodeState::Halted, time, false, Vec::new());
            }
        }
    }

    /// Puts a node's deed on the list, or brings it up to date there.
    fn list(&mut self, site: Site) {
        let slot = &mut self.slots[site.index()];
        let Some(Mark { deed: Some(deed), is_listed, .. }) = &mut slot.mark else { return };
        let is_repeat = |last: &Deed| {
            let is_instant = deed.began == deed.ended && deed.state() != Some(NodeState::Running);
            let has_failed = deed.state() == Some(NodeState::Failed);
            let is_alike = has_failed
                || (last.what == deed.what
                    && last.options.iter().find(|it| it.is_chosen).map(|it| &it.label)
                        == deed.options.iter().find(|it| it.is_chosen).map(|it| &it.label));
            is_instant
                && is_alike
                && last.node == deed.node
                && deed.began - last.ended < if has_failed { FAILS_AGAIN } else { AGAIN }
                && (last.times > 1 || last.began == last.ended)
        };
        let mut index = slot.entry.and_then(|entry| entry.checked_sub(self.forgotten));
        let is_routine = slot.is_routine && !*is_listed && index.is_some();
        if is_routine {
            if deed.state() == Some(NodeState::Running) {
                return;
            }
            index = self.deeds.iter().rposition(|earlier| earlier.node == deed.node);
        }
        match index.and_then(|index| self.deeds.get_mut(index)) {
            Some(last) if *is_listed => *last = deed.clone(),

            Some(last) if is_routine || is_repeat(last) => {
                let last = Arc::make_mut(last);
                (last.times, last.ended) = (last.times + 1, deed.ended);
            }
            _ => {
                let deed = deed.clone();
                (*is_listed, slot.entry) = (true, Some(self.forgotten + self.deeds.len()));
                self.push(deed);
            }
        }
    }

    fn push(&mut self, deed: Arc<Deed>) {
        self.deeds.push_back(deed);
        if self.deeds.len() > MOST_DEEDS {
            self.deeds.pop_front();
            self.forgotten += 1;
        }
    }
}

/// What somebody does besides, in a later branch of a `Parallel`, often runs every second, and would
/// crowd out all else. What they report is never routine.
fn is_routine(program: &Program<Crowd>, site: Site) -> bool {
    let mut upwards = std::iter::successors(Some(site), |at| program.parent(*at));
    let is_later_branch = |at: Site| {
        program.parent(at).is_some_and(|above| {
            program.kind(above) == "Parallel" && at.index() > above.index() + 1
        })
    };
    program.kind(site) != "Report" && upwards.any(is_later_branch)
}

fn chosen(account: &Account) -> Option<&String> {
    Some(&account.options.iter().find(|option| option.is_chosen)?.label)
}
