//! Reading a biography: where each node stands, why the person does what they do, and why not.

use throng_runtime::{NodeId, Site};

use super::{
    Biography, Deed, NodeRef,
    NodeState::{self, Failed, Halted, Running},
    biography::{Code, Mark},
    clock, main_line,
};

/// How many decisions are given for one branch.
const MOST_GROUNDS: usize = 4;

/// Why a node runs, or does not.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// In a sentence or two.
    pub words: String,
    /// The decisions behind that, in the order in which they were made.
    pub grounds: Vec<&'a Deed>,
}

impl Biography {
    /// The state of each node that has run as it is now, since the node above it last started. Of a
    /// tree that is called from several places, they are those of the call that runs, or ran last.
    pub fn states(&self, tree: &str) -> impl Iterator<Item = (NodeId, NodeState)> {
        let own = |(site, mark): (Site, &Mark)| {
            let (program, _) = self.code.as_ref()?;
            let is_top = program.parent(site).is_none_or(|parent| program.node(parent).0 != tree);
            (is_top && program.node(site).0 == tree)
                .then_some(((mark.state == Running, mark.ended), site))
        };
        let calls = self.marks().filter_map(own);
        let top = calls
            .max_by(|a, b| a.0.0.cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)))
            .map(|(_, site)| site);
        let states = self.code.iter().zip(top).flat_map(|((program, _), top)| {
            let sites = program.branch(top).filter(|site| program.node(*site).0 == tree);
            sites.filter_map(|site| {
                Some((
                    program.node(site).1,
                    self.mark(site).filter(|mark| mark.former.is_none())?.state,
                ))
            })
        });
        states.collect::<Vec<_>>().into_iter()
    }

    /// The running nodes from the top down, by the first running branch of any `Parallel`.
    pub fn path(&self) -> Vec<NodeRef> {
        let named = |site| Some(NodeRef::at(&self.code.as_ref()?.0, site));
        self.main_line().into_iter().filter_map(named).collect()
    }

    fn main_line(&self) -> Vec<Site> {
        let running = self.marks().filter(|(_, mark)| mark.state == Running);
        let running: Vec<_> = running.map(|(site, _)| site).collect();
        self.code
            .as_ref()
            .map_or_else(Vec::new, |(program, _)| main_line(program, &running).to_vec())
    }

    /// The running actions: one, unless a `Parallel` runs.
    pub fn doing(&self) -> Vec<&Deed> {
        let is_leaf =
            |site| self.code.as_ref().is_some_and(|(program, _)| program.branch(site).len() == 1);
        let leaves = self.marks().filter(|(site, mark)| mark.state == Running && is_leaf(*site));
        leaves.filter_map(|(_, mark)| mark.deed.as_deref()).collect()
    }

    /// The decisions that led to what they are doing, from the top of the tree down, after any that
    /// concern what they do besides. If it has just ended, those that ended it.
    pub fn why(&self) -> Vec<&Deed> {
        let Some(code @ (program, _)) = &self.code else { return Vec::new() };
        if self.mark(Site::ROOT).is_some_and(|root| root.state != Running) {
            return self.grounds(code, Site::ROOT);
        }
        let runs = |site: Site| self.mark(site).is_some_and(|mark| mark.state == Running);
        let action = self.main_line().pop();
        let (main, besides): (Vec<_>, Vec<_>) =
            self.marks().partition(|(site, _)| action.is_none_or(|action| *site <= action));
        let reasons = besides.into_iter().chain(main).flat_map(|(site, mark)| match mark.state {
            Running => mark.deed.as_deref().filter(|deed| deed.is_decision).into_iter().collect(),
            // What took time and went well is a step on the way, and no reason.
            state
                if state != Halted
                    && program.parent(site).is_some_and(runs)
                    && (state == Failed || mark.began == mark.ended) =>
            {
                self.grounds(code, site)
            }
            _ => Vec::new(),
        });
        reasons.collect()
    }

    /// What kept them from a node, or what came of it if nothing did.
    pub fn why_not(&self, node: &NodeRef) -> Answer<'_> {
        let plainly = |words: String| Answer { words, grounds: Vec::new() };
        let Some(code @ (program, registry)) = &self.code else {
            return plainly("They have not come in yet.".to_owned());
        };
        // For each call of the tree: the nearest node that was reached, and its child on the way here.
        let nearest = |site: Site| {
            let mut way = std::iter::successors(Some((site, site)), |(at, _)| {
                Some((program.parent(*at)?, *at))
            });
            way.find_map(|(at, towards)| {
                Some((at, towards, self.mark(at)?, site.index() - at.index()))
            })
        };
        let best = node.sites(program).filter_map(nearest).min_by(|a, b| {
            a.3.cmp(&b.3)
                .then((b.2.state == Running).cmp(&(a.2.state == Running)))
                .then(b.2.ended.total_cmp(&a.2.ended))
        });
        let Some((reached, towards, mark, _)) = best else {
            return plainly(
                match program.sites().find(|site| program.node(*site).0 == node.tree) {
                    None => format!(
                        "They run “{}”, which does not call “{}”.",
                        program.name(),
                        node.tree
                    ),
                    Some(_) if node.sites(program).next().is_none() => {
                        "It is no part of the tree that runs: it is disabled, unwired or newer."
                            .to_owned()
                    }
                    Some(_) => "Their tree has not ticked yet.".to_owned(),
                },
            );
        };
        let named = |site| match self.mark(site).and_then(|mark| mark.former.as_ref()) {
            Some(former) => format!("“{former}”, as it was before an edit,"),
            None => format!("“{}”", program.sentence(site, registry.catalogue())),
        };
        let went = |mark: &Mark| {
            format!(
                "{} at {}",
                if mark.state == Halted { "was stopped" } else { mark.state.word() },
                clock(mark.ended)
            )
        };
        if reached == towards {
            return match mark.state {
                Running => Answer {
                    words: format!("They have been in it since {}.", clock(mark.began)),
                    grounds: mark.deed.as_deref().into_iter().collect(),
                },
                _ => Answer {
                    words: match mark.former {
                        Some(_) => {
                            format!("They reached {} and it {}.", named(reached), went(mark))
                        }
                        None => format!("They did reach it, and it {}.", went(mark)),
                    },
                    grounds: self.grounds_or_last(code, reached),
                },
            };
        }
        let siblings =
            program.branch(reached).filter(|site| program.parent(*site) == Some(reached));
        let mut earlier = siblings
            .take_while(|site| *site < towards)
            .filter_map(|site| Some((site, self.mark(site)?)));
        let own = mark.deed.as_deref().filter(|deed| deed.state() != Some(Running));
        let (first, last) = (earlier.next(), earlier.last());
        let (words, grounds) = match (own, last.or(first)) {
            (Some(deed), _) => (
                format!("{} decided against it at {}.", named(reached), clock(deed.ended)),
                vec![deed],
            ),
            (_, Some((before, mark))) if mark.state == Running => {
                // Where a condition sent them down another branch, that is the reason.
                let condition =
                    first.filter(|(site, _)| *site != before && program.is_branching(reached));
                match condition {
                    Some((site, mark)) => (
                        format!(
                            "{} went another way, because its condition {}.",
                            named(reached),
                            went(mark)
                        ),
                        self.grounds_or_last(code, site),
                    ),
                    None => (
                        format!("It comes after {}, which is still running.", named(before)),
                        self.doing(),
                    ),
                }
            }
            (_, Some((_, before))) if before.state == Halted && !program.is_branching(reached) => {
                let above = std::iter::successors(Some(reached), |at| program.parent(*at));
                let stopper = above
                    .filter_map(|at| self.mark(at)?.deed.as_deref())
                    .find(|deed| deed.state() == Some(Failed));
                (
                    format!("{} {} before it got that far.", named(reached), went(mark)),
                    stopper.into_iter().collect(),
                )
            }
            (_, Some(last)) => {
                let (before, mark) =
                    first.filter(|_| program.is_branching(reached)).unwrap_or(last);
                (
                    format!(
                        "{} did not go on to it, because {} {}.",
                        named(reached),
                        named(before),
                        went(mark)
                    ),
                    self.grounds_or_last(code, before),
                )
            }
            _ => (format!("{} has not got to it.", named(reached)), Vec::new()),
        };
        Answer { words, grounds }
    }

    /// The decisions in the latest run of a branch. If it failed, the last one, and the failures that
    /// no node within it made good.
    fn grounds(&self, (program, _): &Code, site: Site) -> Vec<&Deed> {
        let deeds = program
            .branch(site)
            .filter_map(|below| Some((below, self.mark(below)?.deed.as_deref()?)));
        let mut decisions: Vec<_> = deeds.filter(|(_, deed)| deed.is_decision).collect();
        decisions.sort_by(|a, b| a.1.ended.total_cmp(&b.1.ended));
        let (last, has_failed) =
            (decisions.pop(), |site| self.mark(site).is_some_and(|mark| mark.state == Failed));
        if has_failed(site) {
            let way_up = |below| {
                std::iter::successors(Some(below), |at| program.parent(*at))
                    .take_while(|at| *at != site)
            };
            decisions.retain(|(below, _)| way_up(*below).all(has_failed));
        }
        let mut decisions: Vec<_> =
            decisions.into_iter().chain(last).map(|(_, deed)| deed).collect();
        decisions.split_off(decisions.len().saturating_sub(MOST_GROUNDS))
    }

    fn grounds_or_last(&self, code: &Code, site: Site) -> Vec<&Deed> {
        let mut grounds = self.grounds(code, site);
        if grounds.is_empty() {
            grounds.extend(
                code.0.branch(site).rev().find_map(|below| self.mark(below)?.deed.as_deref()),
            );
        }
        grounds
    }

    fn mark(&self, site: Site) -> Option<&Mark> {
        self.slots[site.index()].mark.as_ref()
    }

    fn marks(&self) -> impl Iterator<Item = (Site, &Mark)> {
        let sites = self.code.iter().flat_map(|(program, _)| program.sites());
        sites.filter_map(|site| Some((site, self.mark(site)?)))
    }
}
