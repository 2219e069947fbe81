//! A host's node types, senses and named things.

use std::{collections::HashMap, sync::Arc};

use crate::{
    Action, Call, Catalogue, Children, Decorator, Host, NodeType, Sense, Type, Value, builtin,
    expr::{Function, MAX_ARGS, functions},
    program::Op,
};

/// Descriptions together with the code behind them. Registering a name again replaces it.
pub struct Registry<H: Host> {
    pub(crate) catalogue: Catalogue,
    pub(crate) ops: HashMap<String, Op<H>>,
    pub(crate) functions: HashMap<String, Function<H>>,
    pub(crate) trusting: bool,
    /// Whether agents need a word for scripts.
    pub(crate) has_scripts: bool,
}

impl<H: Host> Registry<H> {
    /// The flow nodes, decorators, leaves and mathematical functions that every host has.
    pub fn new() -> Self {
        let mut registry = Self {
            catalogue: Catalogue::default(),
            ops: HashMap::new(),
            functions: HashMap::new(),
            trusting: false,
            has_scripts: false,
        };
        builtin::register(&mut registry);
        functions::register(&mut registry);
        registry
    }

    /// The descriptions alone.
    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    /// Adds a leaf that can take time.
    pub fn action(&mut self, description: NodeType, action: impl Action<H>) {
        self.op(description, Op::Action(Arc::new(action)));
    }

    /// Adds a leaf that succeeds or fails at once. A reactive parent runs it without disturbing
    /// the running action, so it must not begin anything that the action's halt would undo.
    pub fn instant(
        &mut self,
        description: NodeType,
        run: impl Fn(&mut Call<H>) -> bool + Send + Sync + 'static,
    ) {
        self.op(description, Op::Instant(Arc::new(run)));
    }

    /// Adds a node with one child.
    pub fn decorator(&mut self, description: NodeType, decorator: impl Decorator<H>) {
        self.op(
            NodeType { children: Children::One, ..description },
            Op::Decorator(Arc::new(decorator)),
        );
    }

    /// Adds a name for expressions to read. `read` gets one value for each argument.
    ///
    /// # Panics
    /// If the description has more than six arguments.
    pub fn sense(
        &mut self,
        description: Sense,
        read: impl Fn(&H::Context<'_>, &[Value]) -> Value + Send + Sync + 'static,
    ) {
        self.function(description, Function::Sense(Arc::new(read)));
    }

    /// Adds a sense that gives a list, by handing over one item at a time.
    ///
    /// # Panics
    /// If the description has more than six arguments.
    pub fn list(
        &mut self,
        description: Sense,
        read: impl Fn(&H::Context<'_>, &[Value], &mut dyn FnMut(Value)) + Send + Sync + 'static,
    ) {
        self.function(description, Function::List(Arc::new(read)));
    }

    /// Adds one of the host's own types, perhaps as a case of a wider one.
    pub fn thing(&mut self, ty: &Type, case_of: Option<Type>) {
        self.catalogue.types.insert(ty.to_string(), case_of);
    }

    /// Lets trees refer to a thing by writing its name as a text.
    pub fn name(&mut self, name: &str, ty: Type, value: Value) {
        self.catalogue.names.insert(name.to_owned(), (ty, value));
    }

    /// Sets the texts that make sense for parameters with this vocabulary. Any other text gets a
    /// warning.
    pub fn vocabulary(&mut self, name: &str, texts: Vec<String>) {
        self.catalogue.vocabularies.insert(name.to_owned(), texts);
    }

    /// Turns unknown traits, things and subtrees from errors into warnings, for checking a tree
    /// away from the project that would supply them.
    #[doc(hidden)]
    pub fn trust_unknown_names(&mut self) {
        self.trusting = true;
    }

    pub(crate) fn op(&mut self, description: NodeType, op: Op<H>) {
        if self.ops.insert(description.name.clone(), op).is_some() {
            self.catalogue.nodes.retain(|node| node.name != description.name);
        }
        self.catalogue.nodes.push(description);
    }

    pub(crate) fn function(&mut self, description: Sense, function: Function<H>) {
        assert!(description.params.len() <= MAX_ARGS, "`{}` takes too much", description.name);
        if self.functions.insert(description.name.clone(), function).is_some() {
            self.catalogue.senses.retain(|sense| sense.name != description.name);
        }
        self.catalogue.senses.push(description);
    }
}

impl<H: Host> Default for Registry<H> {
    fn default() -> Self {
        Self::new()
    }
}

impl<H: Host> Clone for Registry<H> {
    fn clone(&self) -> Self {
        Self {
            catalogue: self.catalogue.clone(),
            ops: self.ops.clone(),
            functions: self.functions.clone(),
            trusting: self.trusting,
            has_scripts: self.has_scripts,
        }
    }
}
