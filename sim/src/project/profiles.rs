//! The traits that people are born with.

use std::sync::Arc;

use indexmap::IndexMap;
use throng_nodes::Crowd;
use throng_runtime::{Arg, Formula, Host, Problem, Random, Registry, Sense, Type, Value};

use super::{
    blame::Blame,
    settings::{Parameter, Profile, Settings},
};

/// The host of the formulas in `project.ron`. Its context is the traits worked out so far.
pub(super) struct Birth;

impl Host for Birth {
    type Context<'a> = Vec<Value>;
}

pub(crate) struct Profiles {
    /// Every trait's name and type. The first is `speed`.
    pub traits: Vec<(String, Type)>,
    pub all: Vec<Compiled>,
}

pub(crate) struct Compiled {
    pub name: Arc<str>,
    pub weight: f64,
    rules: Vec<Rule>,
}

enum Rule {
    Fixed(Value),
    Drawn(Formula<Birth>),
}

pub(super) fn add_parameters<H: Host>(
    registry: &mut Registry<H>,
    parameters: &[Parameter],
) -> Result<(), (usize, Problem)> {
    for (index, parameter) in parameters.iter().enumerate() {
        registry.check_name(&parameter.name).map_err(|problem| (index, problem))?;
        let value = Value::from(parameter.value);
        if !parameter.value.is_finite() {
            let problem = Problem::error(format!("`{}` is {}", parameter.name, parameter.value));
            return Err((index, problem.with_mend("give it an ordinary number")));
        }
        registry.sense(
            Sense::new(&parameter.name, "Parameters", Type::Number, &parameter.help),
            move |_, _| value,
        );
    }
    Ok(())
}

impl Profiles {
    /// Compiles the traits, and lets trees read them and the name of the profile.
    pub(super) fn new(
        settings: &Settings,
        mut formulas: Registry<Birth>,
        trees: &mut Registry<Crowd>,
        blame: &Blame,
    ) -> Result<Self, Problem> {
        let everybody = [Profile { name: "default".into(), weight: 1.0, traits: IndexMap::new() }];
        let profiles =
            if settings.profiles.is_empty() { &everybody[..] } else { &settings.profiles };
        let mut all: Vec<_> = profiles
            .iter()
            .map(|it| Compiled {
                name: it.name.as_str().into(),
                weight: it.weight,
                rules: Vec::new(),
            })
            .collect();
        let mut traits: Vec<(String, Type)> = Vec::new();
        let written =
            settings.traits.keys().chain(profiles.iter().flat_map(|profile| profile.traits.keys()));
        for name in ["speed"].into_iter().chain(written.map(String::as_str)) {
            if traits.iter().any(|(known, _)| known == name) {
                continue;
            }
            let (place, usual) = (traits.len(), Arg::Expr(super::Setup::USUAL_SPEED.into()));
            let mut ty = if place == 0 { Type::Number } else { Type::Any };
            for (index, profile) in profiles.iter().enumerate() {
                let (arg, path) = match profile.traits.get(name) {
                    Some(own) => (Some(own), format!("profiles/{index}/traits/{name}")),
                    None if settings.traits.contains_key(name) => {
                        (settings.traits.get(name), format!("traits/{name}"))
                    }
                    None => ((place == 0).then_some(&usual), format!("profiles/{index}")),
                };
                let missing = || {
                    Problem::error(format!("the profile `{}` lacks this trait", profile.name))
                        .with_mend("give it one, or give everybody one in the project's `traits`")
                };
                let named = if place == 0 { Ok(()) } else { trees.check_name(name) };
                let rule =
                    named.and_then(|()| Rule::new(arg.ok_or_else(missing)?, &mut ty, &formulas));
                let rule = if place == 0 { rule.and_then(Rule::into_speed) } else { rule };
                all[index].rules.push(
                    rule.map_err(|problem| blame.on(&path, problem.about(format!("`{name}`"))))?,
                );
            }
            let sense = Sense::new(name, "Traits", ty.clone(), "A trait of this project's people.");
            formulas.sense(sense.clone(), move |traits, _| traits[place]);
            if place > 0 {
                trees.sense(sense, move |me, _| me.mind.traits[place]);
            }
            traits.push((name.to_owned(), ty));
        }
        Ok(Self { traits, all })
    }

    /// The mean of each trait that is a number or a yes or no, over some people drawn by weight.
    pub fn means(&self) -> Vec<(String, f64)> {
        const PEOPLE: u32 = 200;
        let person = |random: Random| {
            self.draw(
                random
                    .branch(0)
                    .weighted(self.all.iter().map(|it| it.weight).enumerate())
                    .unwrap_or(0),
                random,
            )
        };
        let people: Vec<_> = (0..PEOPLE).map(|seed| person(Random::new(seed.into()))).collect();
        let mean = |(place, (name, ty)): (usize, &(String, Type))| {
            let values = people.iter().map(|traits| {
                if *ty == Type::Bool {
                    traits[place].is_true().into()
                } else {
                    traits[place].number()
                }
            });
            matches!(ty, Type::Bool | Type::Number)
                .then(|| (name.clone(), values.sum::<f64>() / f64::from(PEOPLE)))
        };
        self.traits.iter().enumerate().filter_map(mean).collect()
    }

    /// Each trait has a stream of its own, so that changing one formula leaves the other traits be.
    pub fn draw(&self, profile: usize, random: Random) -> Vec<Value> {
        let mut values = Vec::with_capacity(self.traits.len());
        for ((name, _), rule) in self.traits.iter().zip(&self.all[profile].rules) {
            values.push(match rule {
                Rule::Fixed(value) => *value,
                Rule::Drawn(formula) => {
                    formula.eval(&values, 0.0, random.branch(Value::text(name).bits()))
                }
            });
        }
        values
    }
}

impl Rule {
    /// Refuses one by which people would not walk. A few from a wide spread may come out as they will.
    fn into_speed(self) -> Result<Self, Problem> {
        let draw = |seed| match &self {
            Self::Fixed(value) => value.number(),
            Self::Drawn(formula) => formula.eval(&Vec::new(), 0.0, Random::new(seed)).number(),
        };
        let mean = (0..50).map(draw).sum::<f64>() / 50.0;
        if mean > 0.0 && mean <= 20.0 {
            return Ok(self);
        }
        Err(Problem::error(format!("it comes to {}", throng_runtime::rounded(mean)))
            .with_mend("give metres a second, above 0 and up to 20"))
    }
    /// `ty` is the type that the trait has in other profiles, and is set if it is not yet known.
    fn new(arg: &Arg, ty: &mut Type, formulas: &Registry<Birth>) -> Result<Self, Problem> {
        let (rule, own) = match arg {
            Arg::Expr(text) => {
                let formula = Formula::compile(text, ty, formulas)?;
                let own = formula.ty().clone();
                (Self::Drawn(formula), own)
            }
            Arg::Bool(yes) => (Self::Fixed((*yes).into()), Type::Bool),
            Arg::Number(number) if !number.is_finite() => {
                return Err(
                    Problem::error(format!("it is {number}")).with_mend("give an ordinary number")
                );
            }
            Arg::Number(number) => (Self::Fixed((*number).into()), Type::Number),
            other => (Self::Fixed(Value::text(&other.to_string())), Type::Text),
        };
        if *ty != Type::Any && *ty != own {
            return Err(Problem::error(format!("this is a {own}, where a {ty} is needed"))
                .with_mend("give it the same type everywhere; a formula is written Expr(\"…\")"));
        }
        *ty = own;
        Ok(rule)
    }
}
