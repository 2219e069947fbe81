//! Expressions that are no part of a tree.

use crate::{
    Host, Moment, Problem, Program, Random, Registry, Site, Type, Value,
    expr::{self, Checker, Code, Frame, RANDOM_WORD, SCRIPT_WORD},
};

/// A compiled expression that reads senses but no memory.
pub struct Formula<H: Host> {
    code: Code<H>,
    ty: Type,
}

impl<H: Host> Formula<H> {
    /// Compiles `text`, which must give a value of type `wanted`.
    pub fn compile(text: &str, wanted: &Type, registry: &Registry<H>) -> Result<Self, Problem> {
        let mut checker =
            Checker { registry, keys: &[], defaults: &[], item: None, warnings: Vec::new() };
        let typed = checker.expect(&expr::parse(text)?, wanted)?;
        Ok(Self { code: typed.code, ty: typed.ty })
    }

    /// The type of what it gives.
    pub fn ty(&self) -> &Type {
        &self.ty
    }

    /// Works it out.
    pub fn eval(&self, context: &H::Context<'_>, time: f64, random: Random) -> Value {
        let mut words = [0; SCRIPT_WORD + 1];
        words[RANDOM_WORD] = random.0;
        self.code.eval(&mut Frame::new(&mut words, time), context)
    }
}

/// A condition that reads whatever one node of a program can, as that of a breakpoint does.
pub struct Condition<H: Host>(Code<H>);

impl<H: Host> Condition<H> {
    /// Compiles `text` as if it stood at `site`.
    pub fn compile(
        text: &str,
        program: &Program<H>,
        site: Site,
        registry: &Registry<H>,
    ) -> Result<Self, Problem> {
        Ok(Self(program.checker(site, registry).expect(&expr::parse(text)?, &Type::Bool)?.code))
    }

    /// Works it out for an agent of that program, whose random stream stays as it is.
    pub fn holds(&self, moment: &Moment<H>) -> bool {
        self.0
            .eval(&mut Frame::new(&mut moment.state.to_vec(), moment.time), moment.context)
            .is_true()
    }
}

impl<H: Host> Program<H> {
    pub(crate) fn checker<'a>(&'a self, site: Site, registry: &'a Registry<H>) -> Checker<'a, H> {
        let scope = &self.scopes[self.sources[site.0].scope];
        Checker {
            registry,
            keys: &scope.keys,
            defaults: &scope.defaults,
            item: None,
            warnings: Vec::new(),
        }
    }
}

impl<H: Host> Registry<H> {
    /// Why a new sense should not be called `name`, if there is a reason.
    #[doc(hidden)]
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
