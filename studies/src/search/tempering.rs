//! Metropolis chains at several temperatures, which trade places and are pruned.

use std::{collections::HashSet, sync::Arc};

use throng_runtime::{Problem, Random};

use super::{Layout, Search, Space, objective::Scaled, space::index};
use crate::{
    Best, Runner,
    runs::{Outcome, Run},
};

/// The lowest temperature, as a share of the start's objective. Each is twice the one below.
const COLDEST: f64 = 0.002;
/// What moving an object adds to the objective, so that those that are well enough stay.
const UPHEAVAL: f64 = 0.002;

/// What is needed to tell how good a layout is.
pub(super) struct Judge<'a> {
    pub search: &'a Search,
    pub space: &'a Space<'a>,
    pub runner: &'a Runner,
    /// The start's run, as cheap as the search makes it.
    pub coarse: Run,
    pub objective: Scaled<'a>,
}

#[derive(Clone)]
pub(super) struct Judged {
    pub layout: Layout,
    pub score: f64,
    outcome: Arc<Outcome>,
}

/// The best layouts that were tried, the best first. All follows from the search's seed, so a search
/// that is started again takes the same way through the runs that it has kept.
pub(super) fn explore(judge: &Judge, first: Arc<Outcome>) -> Result<Vec<Judged>, Vec<Problem>> {
    let (search, progress) = (judge.search, &judge.runner.progress);
    let start = judge.judged(judge.space.start.clone(), first);
    judge.tell(&start);
    let mut chains = vec![start; search.temperatures * search.chains];
    let (mut best, mut random) = (Vec::new(), Random::new(search.seed));
    // On one seed a layout always does the same, so none is tried twice.
    let mut tried = HashSet::from([judge.coarse.changes.clone()]);
    let rung = |chain: usize| chain % search.temperatures;
    let temperature = |chain: usize| COLDEST * libm::exp2(rung(chain) as f64);
    // The paper prunes its 50 chains at every tenth move. A few chains cannot afford to stray so long.
    let prune_every = (chains.len() / 5).clamp(3, 10);
    for iteration in 0..search.iterations {
        if progress.lock().is_enough {
            break;
        }
        progress.announce("Searching", search.runs_after(iteration));
        let proposed = chains.iter().enumerate().filter_map(|(chain, it)| {
            let mut random = random.branch((iteration * chains.len() + chain) as u64);
            let mut is_new = |layout: &Layout| tried.insert(judge.run_of(layout).changes);
            let heat = 1.0 + rung(chain) as f64;
            Some((
                chain,
                judge.space.neighbour((&it.layout, &it.outcome), heat, &mut random, &mut is_new)?,
            ))
        });
        let proposed: Vec<_> = proposed.collect();
        let runs: Vec<_> = proposed.iter().map(|(_, it)| judge.run_of(it)).collect();
        for ((chain, layout), outcome) in
            proposed.into_iter().zip(judge.runner.perform(judge.space.project, &runs)?)
        {
            let new = judge.judged(layout, outcome);
            judge.tell(&new);
            // Signs that were asked for are taken even where they do not help at first.
            let has_grown = new.layout.signs.len() > chains[chain].layout.signs.len();
            if has_grown
                || random.unit() < libm::exp((chains[chain].score - new.score) / temperature(chain))
            {
                chains[chain] = new.clone();
            }
            best.push(new);
        }
        best.sort_by(|a, b| a.score.total_cmp(&b.score));
        best.truncate(4 * super::FINALISTS);
        for warm in (0..chains.len()).rev().filter(|chain| rung(*chain) > 0) {
            let gain = (chains[warm - 1].score - chains[warm].score)
                * (1.0 / temperature(warm - 1) - 1.0 / temperature(warm));
            if random.unit() < libm::exp(gain) {
                chains.swap(warm - 1, warm);
            }
        }
        if (iteration + 1) % prune_every == 0 {
            prune(&mut chains, &mut random);
        }
    }
    if best.is_empty() && !progress.lock().is_enough {
        let problem = Problem::error("no move gives a layout that works");
        return Err(vec![
            problem.with_mend("allow a larger region or area, or let other things change"),
        ]);
    }
    Ok(best)
}

/// Keeps the best fifth, and starts the rest again from them.
fn prune(chains: &mut [Judged], random: &mut Random) {
    let mut order: Vec<_> = (0..chains.len()).collect();
    order.sort_by(|a, b| chains[*a].score.total_cmp(&chains[*b].score));
    let (kept, dropped) = order.split_at(chains.len().div_ceil(5));
    dropped
        .iter()
        .for_each(|chain| chains[*chain] = chains[kept[index(kept.len(), random)]].clone());
}

impl Judge<'_> {
    fn run_of(&self, layout: &Layout) -> Run {
        let mut run = self.coarse.clone();
        run.changes.extend(self.space.changes(layout).iter().map(ToString::to_string));
        run
    }

    fn judged(&self, layout: Layout, outcome: Arc<Outcome>) -> Judged {
        let moved =
            layout.stands.iter().zip(&self.space.start.stands).filter(|(now, was)| now != was);
        Judged {
            score: self.objective.of(&outcome) + UPHEAVAL * moved.count() as f64,
            layout,
            outcome,
        }
    }

    /// Shows a layout to those who watch, if it is the best so far.
    fn tell(&self, judged: &Judged) {
        let status = &mut self.runner.progress.lock().status;
        if status.bests.last().is_none_or(|best| judged.score < best.objective) {
            status.bests.push(Arc::new(Best {
                runs: status.done,
                objective: judged.score,
                figures: self.objective.in_words(&judged.outcome),
                changes: self.space.changes(&judged.layout),
            }));
        }
    }
}
