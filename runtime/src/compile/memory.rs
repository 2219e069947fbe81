//! A tree's memory keys and their types: declared ones, and those that its nodes write.

use super::{Compiler, Place};
use crate::{
    Arg, Host, Node, Param, Port, Problem, Role, Tree, Type,
    expr::{Code, Key, Typed},
    formula::spelling,
    program::{At, Op, Scope},
};

/// A key that some node writes, with its type or the parameter that decides it.
pub(super) struct Write<'a> {
    pub key: &'a str,
    node: &'a Node,
    ty: Result<Type, (&'a Arg, &'a Param)>,
}

pub(super) fn key_name(arg: &Arg) -> Option<&str> {
    match arg {
        Arg::Text(name) | Arg::Key(name) => Some(name),
        _ => None,
    }
}

impl<'a, H: Host> Compiler<'a, H> {
    /// Gives one call of `tree` its memory.
    pub(super) fn open_scope(&mut self, tree: &'a Tree, caller: Option<At>) -> Place<'a> {
        let place = Place { tree, scope: self.program.scopes.len() };
        let (name, inputs) = (tree.name.clone(), tree.inputs.clone());
        self.program.scopes.push(Scope {
            tree: name,
            caller,
            inputs,
            defaults: tree.defaults.clone(),
            keys: Vec::new(),
        });
        for (field, ports) in
            [("inputs", &tree.inputs), ("outputs", &tree.outputs), ("memory", &tree.memory)]
        {
            for port in ports {
                if let Err(problem) = self.declare(place, port) {
                    self.problems
                        .push(tree.blame_field(&format!("{field}/{}", port.name), problem));
                }
            }
        }
        for (name, arg) in &tree.defaults {
            if !matches!(arg, Arg::Bool(_) | Arg::Number(_) | Arg::Text(_)) {
                let problem =
                    Problem::error(format!("the default of `{name}` is not a plain value"))
                        .with_mend("write a number, a text, `true` or `false`");
                self.problems.push(tree.blame_field(&format!("defaults/{name}"), problem));
            }
        }
        self.infer_keys(place);
        place
    }

    fn declare(&mut self, place: Place, port: &Port) -> Result<(), Problem> {
        spelling(&port.name)?;
        let types = &self.registry.catalogue.types;
        if let Type::Thing(name) = &port.ty
            && !types.contains_key(name.as_ref())
        {
            self.add_key(place, &port.name, Type::Any);
            let known =
                ["Bool", "Number", "Text"].into_iter().chain(types.keys().map(String::as_str));
            return Err(
                Problem::error(format!("there is no type `{name}`")).with_choices(name, known)
            );
        }
        let word = match self.key(place, &port.name) {
            Some(key) if key.ty == port.ty => key.word,
            Some(key) => {
                return Err(Problem::error(format!("`{}` is a {} already", port.name, key.ty))
                    .with_mend("give both the same type, or rename one"));
            }
            None => self.add_key(place, &port.name, port.ty.clone()),
        };
        let Some(default) = &port.default else { return Ok(()) };
        let param = Param::new(&port.name, port.ty.clone(), "");
        match self.checker(place, None).arg(default, &param)?.code {
            Code::Const(value) => self.program.initial[word] = value.bits(),
            _ if self.registry.trusting => {}
            _ => {
                return Err(Problem::error(format!("`{}` must start as a plain value", port.name))
                    .with_mend("work it out with a Set node instead"));
            }
        }
        Ok(())
    }

    /// Types the keys that are written without being declared. One key's type may hang on
    /// another's, so this goes round until no more can be told.
    fn infer_keys(&mut self, place: Place<'a>) {
        let nodes = place.tree.root.iter().flat_map(Node::branch);
        let mut writes: Vec<Write> = nodes.flat_map(|node| self.writes(node)).collect();
        writes.retain(|write| spelling(write.key).is_ok());
        while !writes.is_empty() {
            let before = writes.len();
            writes.retain(|write| {
                if self.key(place, write.key).is_some() {
                    return false;
                }
                let ty = write.ty.clone().or_else(|(arg, param)| {
                    self.checker(place, None).arg(arg, param).map(|typed| match typed.ty {
                        Type::List(item) => *item,
                        ty => ty,
                    })
                });
                let Some(ty) = ty.ok().filter(|ty| *ty != Type::Any) else { return true };
                self.add_written_key(place, write, ty);
                false
            });
            if writes.len() == before {
                // It reads itself, as `count + 1` does, or its value is wrong, which is reported
                // where that is compiled.
                let write = writes.remove(0);
                self.add_written_key(place, &write, Type::Any);
                let ty = write
                    .ty
                    .err()
                    .and_then(|(arg, param)| self.checker(place, None).arg(arg, param).ok());
                if let (Some(typed), Some(key)) =
                    (ty, self.program.scopes[place.scope].keys.last_mut())
                {
                    key.ty = if let Type::List(item) = typed.ty { *item } else { typed.ty };
                }
            }
        }
    }

    pub(super) fn writes(&self, node: &'a Node) -> Vec<Write<'a>> {
        let registry = self.registry;
        let Some(ty) = registry.catalogue.node(&node.kind) else { return Vec::new() };
        if let (Some(Arg::Map(outputs)), Some(callee)) = (node.arg("outputs"), self.callee(node)) {
            let write = |(output, key): &'a (String, Arg)| {
                let port = callee.outputs.iter().find(|port| port.name == *output)?;
                Some(Write { key: key_name(key)?, node, ty: Ok(port.ty.clone()) })
            };
            return outputs.iter().filter_map(write).collect();
        }
        let decider = match registry.ops.get(&node.kind) {
            Some(Op::Set) => ty.params.get(1),
            Some(Op::Choose | Op::ForEach) => ty.params.first(),
            _ => None,
        };
        let decider = decider.and_then(|param| Some((node.arg(&param.name)?, param)));
        let write = |param: &'a Param| {
            let key = key_name(node.arg(&param.name).or(param.default.as_ref())?)?;
            Some(Write { key, node, ty: decider.map_or(Ok(param.ty.clone()), Err) })
        };
        ty.params.iter().filter(|param| param.role == Role::Store).filter_map(write).collect()
    }

    fn add_written_key(&mut self, place: Place, write: &Write, ty: Type) {
        let sense = self.registry.catalogue.sense(write.key);
        if sense.is_some_and(|sense| sense.params.is_empty()) {
            let problem = Problem::warning(format!(
                "writing `{}` makes a memory key that hides the trait, parameter or sense of that name",
                write.key
            ));
            self.report(place, write.node, problem.with_mend("give the key another name"));
        }
        self.add_key(place, write.key, ty);
    }

    fn add_key(&mut self, place: Place, name: &str, ty: Type) -> usize {
        let word = self.program.initial.len();
        self.program.initial.push(0);
        self.program.scopes[place.scope].keys.push(Key {
            name: name.into(),
            ty,
            word,
            given: None,
        });
        word
    }

    pub(super) fn key(&self, place: Place, name: &str) -> Option<&Key> {
        self.program.scopes[place.scope].keys.iter().find(|key| key.name == name)
    }

    /// Compiles a parameter that names a key to be given a value of the parameter's type.
    pub(super) fn store(
        &mut self,
        place: Place,
        node: &Node,
        arg: &Arg,
        param: &Param,
    ) -> Option<Typed<H>> {
        let name = key_name(arg).unwrap_or_default();
        let problem = match self.key(place, name) {
            Some(key) if self.registry.catalogue.fits(&param.ty, &key.ty) => {
                return Some(Typed { code: Code::Word(key.word), ty: key.ty.clone() });
            }
            Some(key) => Problem::error(format!(
                "`{name}` holds {}, and this writes {}",
                key.ty.in_words(),
                param.ty.in_words()
            ))
            .with_mend("write to a key of another name"),
            None if name.is_empty() => Problem::error("expected the name of a memory key")
                .with_mend("write a name in quotes, such as \"target\""),
            None => spelling(name).err()?,
        };
        self.report_param(place, node, &param.name, problem);
        None
    }
}
