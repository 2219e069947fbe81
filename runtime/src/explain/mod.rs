//! What a node is about to do and why, in words, from its description alone.

mod clause;
mod options;

use std::collections::HashSet;

use clause::{Clause, Teller, fill};
pub use options::Alternative;
use options::Options;

use crate::{
    Arg, Host, Moment, Node, NodeType, Phrase, Program, Random, Registry, Role, Site, Type, Value,
    expr::{Code, Frame, Syntax},
    program::Op,
    rounded,
};

/// One node of a program, made ready to give an [`Account`] of itself for any agent.
pub struct Question<H: Host> {
    site: Site,
    ty: NodeType,
    node: Node,
    /// For each parameter that is one value: its type and what it reads.
    params: Vec<Option<(Type, Clause<H>)>>,
    options: Option<Options<H>>,
}

/// What a node had before it when it decided.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Account {
    /// Its sentence with the agent's values in it. Conditions and lists stay as they are written.
    pub sentence: String,
    /// What its formulas read, such as `patience 0.60`. Of a condition, only what settled it.
    pub facts: Vec<String>,
    /// What it chooses among: the best first, and of a long list only the best.
    pub options: Vec<Alternative>,
    endings: [String; 2],
}

impl Account {
    /// The node type's own words for its success or failure; empty if it has none.
    pub fn ending(&self, succeeded: bool) -> &str {
        &self.endings[usize::from(!succeeded)]
    }
}

impl<H: Host> Question<H> {
    /// `registry` is that which the program was compiled with.
    pub fn new(program: &Program<H>, site: Site, registry: &Registry<H>) -> Self {
        let mut node = program.written(site);
        let ty = registry.catalogue.node(&node.kind).cloned();
        let ty = ty.unwrap_or_else(|| NodeType::new("", "", "A disabled node"));
        let options = Options::new(program, site, &ty, registry);
        let is_choose = matches!(program.steps[site.0].op, Op::Choose);
        if is_choose {
            // These are told for each option.
            ["where", "score"].into_iter().for_each(|name| node.unset(name));
        }

        let mut checker = program.checker(site, registry);
        let params = ty.params.iter().map(|param| {
            let arg = node
                .arg(&param.name)
                .or(param.default.as_ref())
                .filter(|_| param.role == Role::Value)?;
            let syntax = Syntax::of(arg)?.ok()?;
            let ty = checker.check(&syntax, &param.ty).ok()?.ty;
            let clause = Clause::new(&syntax, &ty, &mut checker)?;
            (!is_choose || matches!(ty, Type::List(_))).then_some((ty, clause))
        });
        Self { site, params: params.collect(), options, node, ty }
    }

    /// To be called as the node starts or reconsiders. It draws what the node is about to draw,
    /// from a copy of the agent's stream. `things` names values of the host's own types.
    pub fn ask(&self, moment: &Moment<H>, things: &dyn Fn(Value) -> String) -> Account {
        let (step, teller) = (&moment.program.steps[self.site.0], Teller { moment, things });
        let mut words = moment.state.to_vec();
        let mut frame = Frame::new(&mut words, moment.time);
        if matches!(step.op, Op::Chance) {
            frame.draw(Random::unit);
        }
        let options =
            self.options.as_ref().map(|it| it.weigh(self.site, &teller)).unwrap_or_default();
        let (mut facts, mut values, mut filled) = (Vec::new(), Vec::new(), self.node.clone());
        for (param, asked) in self.ty.params.iter().zip(&self.params) {
            let Some((ty, clause)) = asked else { continue };
            let mut read = Vec::new();
            let mut value = clause.weigh(&mut frame, &teller, &mut read);
            if let Some((least, most)) = param.range {
                value = value.number().max(least).min(most).into();
            }
            let (written, words) = (self.node.arg(&param.name), teller.words(value, ty));
            let stays = matches!(param.ty, Type::Bool | Type::List(_));
            if matches!(written, Some(Arg::Key(_) | Arg::Expr(_)))
                && self.ty.sentence.contains(&format!("{{{}}}", param.name))
            {
                facts.extend(
                    read.into_iter().filter(|_| stays || matches!(written, Some(Arg::Expr(_)))),
                );
                if !stays {
                    filled.set(&param.name, Arg::Key(words.clone()));
                }
            }
            values.push((&*param.name, value, words));
        }
        let value = |name: &str| match values
            .iter()
            .find(|(param, ..)| *param == name.trim_end_matches('%'))
        {
            Some((_, value, _)) if name.ends_with('%') => percent(value.number()),
            Some((.., words)) => words.clone(),
            None => name.to_owned(),
        };
        Account {
            sentence: self.ty.phrases(&filled).iter().map(Phrase::text).collect(),
            endings: self.ty.endings.each_ref().map(|ending| fill(ending, value)),
            facts: distinct(facts),
            options,
        }
    }

    /// To be called once the node has succeeded: the keys that it wrote, with what they hold.
    pub fn stored(
        &self,
        moment: &Moment<H>,
        things: &dyn Fn(Value) -> String,
    ) -> Vec<(String, String)> {
        let program = moment.program;
        let keys = &program.scopes[program.sources[self.site.0].scope].keys;
        let codes = program.steps[self.site.0].args.iter();
        let stored = codes.filter_map(|(name, code)| match (self.ty.find(name)?.role, code) {
            (Role::Store, Code::Word(word)) => keys.iter().find(|key| key.word == *word),
            _ => None,
        });
        stored
            .map(|key| {
                (
                    key.name.clone(),
                    program.in_words(Value::from_bits(moment.state[key.word]), &key.ty, things),
                )
            })
            .collect()
    }
}

fn distinct(mut facts: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::new();
    facts.retain(|fact| seen.insert(fact.clone()));
    facts
}

/// Only what is impossible or certain reads as 0% or 100%.
fn percent(share: f64) -> String {
    match 100.0 * share {
        small if small > 0.0 && small < 1.0 => format!("{}%", rounded(small)),
        large if large > 99.0 && large < 100.0 => "over 99%".to_owned(),
        percent => format!("{percent:.0}%"),
    }
}
