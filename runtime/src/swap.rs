//! Moving running agents from one version of a tree to the next.

use std::{collections::HashMap, mem::discriminant};

use crate::{
    Host, Program, Site,
    execute::Run,
    expr::RANDOM_WORD,
    program::{At, Cursor, Op},
};

/// How two programs correspond, worked out once and applied to every agent.
///
/// Nodes are matched by id. A running leaf that is still there carries on, wherever it now
/// stands. One that is gone is halted, and the agent goes on from the nearest place that is left.
/// Memory is kept by key and type. A key that takes the place of one that is gone is that one, renamed.
pub struct Swap<'p, H: Host> {
    old: &'p Program<H>,
    new: &'p Program<H>,
    forward: Vec<Option<At>>,
    /// For each new step, the old one of the same id and type.
    twin: Vec<Option<At>>,
    /// For each new step, whether its parameters or its tree's inputs are not as they were.
    edited: Vec<bool>,
    /// Words of memory, old and new.
    kept: Vec<(usize, usize)>,
}

impl<'p, H: Host> Swap<'p, H> {
    /// Matches up two programs.
    pub fn new(old: &'p Program<H>, new: &'p Program<H>) -> Self {
        let by_id: HashMap<_, _> = old
            .sources
            .iter()
            .enumerate()
            .map(|(at, source)| ((source.scope, source.id), at))
            .collect();
        let by_caller: HashMap<_, _> =
            old.scopes.iter().enumerate().map(|(index, scope)| (scope.caller, index)).collect();
        let mut swap = Self {
            old,
            new,
            forward: vec![None; old.steps.len()],
            twin: Vec::new(),
            edited: Vec::new(),
            kept: vec![(RANDOM_WORD, RANDOM_WORD)],
        };
        // For each new scope, the old one and whether its inputs may differ.
        let mut scopes: Vec<Option<(usize, bool)>> = Vec::new();
        for (at, source) in new.sources.iter().enumerate() {
            if source.scope == scopes.len() {
                scopes.push(swap.match_scope(source.scope, &by_caller));
            }
            let scope = scopes[source.scope];
            let before = scope.and_then(|(scope, _)| by_id.get(&(scope, source.id)).copied());
            if let Some(before) = before {
                swap.forward[before] = Some(at);
            }
            // A type can keep its name and become another sort of node, as when its script is edited.
            let sort = |program: &Program<H>, at: At| {
                (discriminant(&program.steps[at].op), program.steps[at].words)
            };
            let is_alike = |before: &At| {
                matches!(new.steps[at].op, Op::Parallel | Op::Chain { .. } | Op::Subtree)
                    || sort(old, *before) == sort(new, at)
            };
            let twin =
                before.filter(|before| old.sources[*before].kind == source.kind).filter(is_alike);
            let same = twin.is_some_and(|twin| old.sources[twin].args == source.args);
            swap.edited.push(!same || scope.is_none_or(|(_, edited)| edited));
            swap.twin.push(twin);
            if let Some(twin) = twin.filter(|_| new.steps[at].op.remembers()) {
                swap.kept.push((old.steps[twin].word, new.steps[at].word));
            }
        }
        swap
    }

    /// The old program's node that one of the new is, and whether its parameters have changed.
    #[doc(hidden)]
    pub fn twin(&self, site: Site) -> Option<(Site, bool)> {
        Some((Site(self.twin[site.0]?), self.edited[site.0]))
    }

    fn match_scope(
        &mut self,
        scope: usize,
        by_caller: &HashMap<Option<At>, usize>,
    ) -> Option<(usize, bool)> {
        let new = &self.new.scopes[scope];
        let old_caller = match new.caller {
            Some(caller) => Some(self.twin[caller]?),
            None => None,
        };
        let index = *by_caller.get(&old_caller)?;
        // A tree under another name is the same tree if its nodes are.
        let nodes = |program: &'p Program<H>, scope: usize| {
            program
                .sources
                .iter()
                .filter(move |source| source.scope == scope)
                .map(|source| (source.id, &source.kind, &source.args))
        };
        let old = &self.old.scopes[index];
        if old.tree != new.tree && !nodes(self.old, index).eq(nodes(self.new, scope)) {
            return None;
        }
        for (place, key) in new.keys.iter().enumerate() {
            let renamed = || {
                old.keys.get(place).filter(|old| new.keys.iter().all(|new| new.name != old.name))
            };
            let before = old.keys.iter().find(|old| old.name == key.name).or_else(renamed);
            self.kept.extend(
                before.filter(|old| old.ty == key.ty).map(|before| (before.word, key.word)),
            );
        }
        let inputs_changed = old.inputs != new.inputs;
        if let Some(caller) = new.caller {
            self.edited[caller] |= inputs_changed;
        }
        Some((index, new.caller.is_some_and(|caller| self.edited[caller])))
    }

    /// Fills `new_state` from `old_state`, which must not be ticked again.
    pub fn apply(
        &self,
        old_state: &mut [u64],
        new_state: &mut [u64],
        time: f64,
        context: &mut H::Context<'_>,
    ) {
        let (old, new) = (self.old, self.new);
        new_state[..new.state_len()].copy_from_slice(&new.initial);
        for (from, to) in &self.kept {
            new_state[*to] = old_state[*from];
        }
        let was_running = old.running(old_state);
        let mut cursors = Vec::new();
        old.cursors(old_state, 0, &mut |cursor| cursors.push(cursor));

        // Running leaves have the first claim on the new cursors.
        let mut opened = Vec::new();
        let mut halted = Vec::new();
        cursors.retain(|cursor| match *cursor {
            Cursor::Running(at) if !matches!(old.steps[at].op, Op::Parallel) => {
                let twin = self.forward[at].filter(|to| self.twin[*to].is_some());
                let placed =
                    twin.is_some_and(|to| self.place(Cursor::Running(to), new_state, &mut opened));
                halted.extend((!placed).then_some(at));
                !placed
            }
            _ => true,
        });
        // Innermost first, so that a branch's place counts before its `Parallel`'s.
        for cursor in cursors.into_iter().rev().filter_map(|cursor| self.nearest(cursor)) {
            self.place(cursor, new_state, &mut opened);
        }

        let mut trace = ();
        let mut run = Run::new(old, old_state, time, context, &mut trace);
        let goes_on = |at: At| {
            self.forward[at].is_some_and(|to| self.twin[to].is_some() && opened.contains(&to))
        };
        let decorators = was_running
            .iter()
            .rev()
            .map(|site| site.0)
            .filter(|at| matches!(old.steps[*at].op, Op::Decorator(_)) && !goes_on(*at));
        halted.into_iter().chain(decorators).for_each(|at| run.halt_own(at));

        opened.sort_unstable();
        let mut run = Run::new(new, new_state, time, context, &mut trace);
        for at in opened {
            let step = &new.steps[at];
            if matches!(step.op, Op::Parallel) || step.op.remembers() {
                continue;
            }
            match self.twin[at].filter(|twin| was_running.iter().any(|site| site.0 == *twin)) {
                Some(twin) => {
                    for (from, to) in old.steps[twin].state().zip(step.state()) {
                        run.frame.words[to] = old_state[from];
                    }
                    if self.edited[at] {
                        run.read_parameters(step);
                    }
                }
                None => run.begin(step),
            }
        }
    }

    /// Where to go on from, for a cursor that is not at a surviving leaf.
    fn nearest(&self, cursor: Cursor) -> Option<Cursor> {
        let at = cursor.at()?;
        let is_parallel = |to: At| matches!(self.new.steps[to].op, Op::Parallel);
        if let Some(to) = self.forward[at] {
            return Some(match cursor {
                Cursor::After(_, status) => Cursor::After(to, status),
                Cursor::Running(_) if is_parallel(to) => Cursor::Running(to),
                _ => Cursor::Before(to),
            });
        }
        let (above, to) = self.old.ancestors(at).find_map(|at| Some((at, self.forward[at]?)))?;
        Some(match self.new.steps[to].op {
            Op::Parallel => Cursor::Running(to),
            Op::Chain { pass, .. } => {
                let done =
                    self.old.children(above).take_while(|child| self.old.steps[*child].end <= at);
                let done = done.filter_map(|child| self.forward[child]);
                let done = done.filter(|child| *child != to && self.new.steps[*child].parent == to);
                done.last().map_or(Cursor::Before(to), |child| Cursor::After(child, pass))
            }
            _ => Cursor::Before(to),
        })
    }

    /// Sets the cursors that lead to `cursor`, unless one of them leads elsewhere already. Adds
    /// the nodes that this leaves running to `opened`.
    fn place(&self, cursor: Cursor, state: &mut [u64], opened: &mut Vec<At>) -> bool {
        let Some(at) = cursor.at() else { return false };
        let mut path: Vec<At> = self.new.ancestors(at).collect();
        path.reverse();
        path.push(at);
        let (mut word, mut from) = (0, 0);
        for (depth, at) in path.iter().enumerate() {
            let step = &self.new.steps[*at];
            let below = path.get(depth + 1);
            let wanted = match below {
                None => cursor,
                Some(_) if matches!(step.op, Op::Parallel) => Cursor::Running(*at),
                Some(_) => continue,
            };
            // Nothing is set below a cursor that is not, so a refusal comes before any change.
            if state[word] == Cursor::Start.word() {
                state[word] = wanted.word();
                opened.extend(&path[from..depth + usize::from(wanted == Cursor::Running(*at))]);
            } else if state[word] != wanted.word() {
                return false;
            }
            word =
                step.word + self.new.children(*at).take_while(|child| Some(child) != below).count();
            from = depth + 1;
        }
        true
    }
}
