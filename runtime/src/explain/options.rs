//! The options of a choice, with their scores.

use std::fmt;

use super::{Clause, Teller, distinct, percent};
use crate::{
    Host, NodeType, Program, Random, Registry, Site, Type, Value,
    expr::{Frame, Syntax},
    program::Op,
    random::Pick,
    rounded,
};

/// How many options an account lists, besides the one that is taken.
const MOST: usize = 12;

/// One option of a choice.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Alternative {
    /// The item's name, or the child's sentence.
    pub label: String,
    /// None if a condition rules it out.
    pub score: Option<f64>,
    /// How likely it is, where the choice is drawn at random.
    pub chance: Option<f64>,
    /// What the score reads, or what rules it out.
    pub facts: Vec<String>,
    /// Whether it is the one that is taken.
    pub is_chosen: bool,
}

pub(super) enum Options<H: Host> {
    /// Their type, which of them count, and their score.
    Items(Type, Clause<H>, Clause<H>),
    /// Each with its sentence, and its score if it has one.
    Children(Vec<(Site, String, Option<Clause<H>>)>),
}

impl<H: Host> Options<H> {
    pub fn new(
        program: &Program<H>,
        site: Site,
        ty: &NodeType,
        registry: &Registry<H>,
    ) -> Option<Self> {
        let mut checker = program.checker(site, registry);
        let syntax = |site: Site, ty: &NodeType, name: &str| {
            Syntax::of(program.written(site).arg(name).or(ty.find(name)?.default.as_ref())?)?.ok()
        };
        match program.steps[site.0].op {
            Op::Choose => {
                let list = checker.check(&syntax(site, ty, "from")?, &Type::Any).ok()?;
                let Type::List(item) = list.ty else { return None };
                checker.item = Some((*item).clone());
                let counts = Clause::new(&syntax(site, ty, "where")?, &Type::Bool, &mut checker)?;
                let score = Clause::new(&syntax(site, ty, "score")?, &Type::Number, &mut checker)?;
                Some(Self::Items(*item, counts, score))
            }
            Op::BestScore | Op::RandomChoice => {
                let child = |at: usize| {
                    let scored = registry
                        .catalogue
                        .node(&program.sources[at].kind)
                        .filter(|_| matches!(program.steps[at].op, Op::Scored));
                    let score = scored.and_then(|ty| {
                        Clause::new(&syntax(Site(at), ty, "score")?, &Type::Number, &mut checker)
                    });
                    (
                        Site(at),
                        program.sentence(
                            Site(at + usize::from(scored.is_some())),
                            &registry.catalogue,
                        ),
                        score,
                    )
                };
                Some(Self::Children(program.children(site.0).map(child).collect()))
            }
            _ => None,
        }
    }

    /// Goes through them in the executor's order, so that the draws are the same.
    pub fn weigh(&self, site: Site, teller: &Teller<H>) -> Vec<Alternative> {
        let (moment, mut all) = (teller.moment, Vec::<Alternative>::new());
        let (step, mut words) = (&moment.program.steps[site.0], moment.state.to_vec());
        let frame = &mut Frame::new(&mut words, moment.time);
        let at_random = match step.op {
            Op::Choose => step.named("random").eval(frame, moment.context).is_true(),
            _ => matches!(step.op, Op::RandomChoice),
        };
        let mut pick = Pick::<usize>::new(at_random);
        let mut offer = |frame: &mut Frame, label, score: Option<f64>, facts| {
            score
                .into_iter()
                .for_each(|score| pick.offer(all.len(), score, || frame.draw(Random::unit)));
            all.push(Alternative {
                label,
                score,
                chance: None,
                facts: distinct(facts),
                is_chosen: false,
            });
        };
        match self {
            Self::Items(ty, counts, score) => {
                step.named("from").each(frame, moment.context, &mut |frame, item| {
                    let mut facts = Vec::new();
                    frame.item = item;
                    let score = counts.weigh(frame, teller, &mut facts).is_true().then(|| {
                        facts.clear();
                        score.weigh(frame, teller, &mut facts).number()
                    });
                    offer(frame, teller.words(item, ty), score, facts);
                })
            }
            Self::Children(children) => {
                let (running, mut children) =
                    (moment.program.running(moment.state), Vec::from_iter(children));
                children.sort_by_key(|(child, ..)| at_random || !running.contains(child));
                for (_, label, score) in children {
                    let mut facts = Vec::new();
                    let score = score
                        .as_ref()
                        .map_or(Value::from(1.0), |it| it.weigh(frame, teller, &mut facts));
                    offer(frame, label.clone(), Some(score.number()), facts);
                }
            }
        }
        let total: f64 = all.iter().filter_map(|it| Some(it.score?.max(0.0))).sum();
        for (index, option) in all.iter_mut().enumerate() {
            option.is_chosen = pick.chosen == Some(index);
            option.chance = option
                .score
                .filter(|_| at_random)
                .map(|score| score.max(0.0) / total)
                .filter(|chance| chance.is_finite());
        }
        let rank = |it: &Alternative| {
            it.score
                .filter(|score| !score.is_nan())
                .map_or(f64::NEG_INFINITY, |score| score.max(f64::MIN))
        };
        all.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        all.into_iter()
            .enumerate()
            .filter(|(place, it)| *place < MOST || it.is_chosen)
            .map(|(_, it)| it)
            .collect()
    }
}

impl Alternative {
    /// Its score and its chance in words, or that it is ruled out.
    pub fn verdict(&self) -> String {
        match (self.score, self.chance) {
            (None, _) => "ruled out".to_owned(),
            (Some(score), None) => format!("score {}", rounded(score)),
            (Some(score), Some(chance)) => {
                format!("score {}, chance {}", rounded(score), percent(chance))
            }
        }
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.label, self.verdict())?;
        if self.facts.is_empty() { Ok(()) } else { write!(f, ", with {}", self.facts.join(", ")) }
    }
}
