//! An expression on its own, outside any tree.

use std::collections::BTreeMap;

use crate::{
    Host, Problem, Random, Registry, Type, Value,
    expr::{self, Checker, Code, Frame, RANDOM_WORD},
};

/// A compiled expression that reads senses but no memory.
pub struct Formula<H: Host> {
    code: Code<H>,
    ty: Type,
}

impl<H: Host> Formula<H> {
    /// Compiles `text`, which must give a value of type `wanted`.
    pub fn compile(text: &str, wanted: &Type, registry: &Registry<H>) -> Result<Self, Problem> {
        let mut checker = Checker {
            registry,
            keys: &[],
            defaults: &[],
            item: None,
            texts: &mut BTreeMap::new(),
            warnings: Vec::new(),
        };
        let typed = checker.expect(&expr::parse(text)?, wanted)?;
        Ok(Self { code: typed.code, ty: typed.ty })
    }

    /// The type of what it gives.
    pub fn ty(&self) -> &Type {
        &self.ty
    }

    /// Works it out.
    pub fn eval(&self, context: &H::Context<'_>, time: f64, random: Random) -> Value {
        let mut words = [random.0; RANDOM_WORD + 1];
        self.code.eval(&mut Frame::new(&mut words, time), context)
    }
}

impl<H: Host> Registry<H> {
    /// Why a new sense should not be called `name`, if there is a reason.
    pub fn check_name(&self, name: &str) -> Result<(), Problem> {
        if self.functions.contains_key(name) || name == "item" {
            let problem = Problem::error(format!("the name `{name}` is taken"));
            return Err(problem.with_mend("choose another"));
        }
        spelling(name)
    }
}

/// Refuses a name that an expression could not refer to.
pub fn spelling(name: &str) -> Result<(), Problem> {
    if expr::is_name(name) {
        return Ok(());
    }
    Err(Problem::error(format!("`{name}` cannot be used as a name"))
        .with_mend("use letters, digits and `_`, starting with a letter"))
}
