//! Changes to a tree's inputs, outputs and declared memory. Its callers follow.

use throng_runtime::{Arg, Port, Role, Tree, Type};

use super::{Change, Outcome, called_tree, refusal};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Group {
    Inputs,
    Outputs,
    Memory,
}

#[derive(Debug, Clone)]
pub(crate) enum PortEdit {
    /// A key that the tree has already keeps its type. A new one is a number.
    Add(Group, String),
    Remove(Group, String),
    Retype(String, Type),
    Default(Group, String, Option<Arg>),
}

impl Group {
    pub fn of(self, tree: &Tree) -> &[Port] {
        [&tree.inputs, &tree.outputs, &tree.memory][self as usize]
    }

    fn of_mut(self, tree: &mut Tree) -> &mut Vec<Port> {
        match self {
            Self::Inputs => &mut tree.inputs,
            Self::Outputs => &mut tree.outputs,
            Self::Memory => &mut tree.memory,
        }
    }
}

impl Change<'_> {
    pub(super) fn edit_ports(&mut self, name: &str, edit: PortEdit) -> Outcome {
        let (work, registry) = (self.work, self.registry);
        match edit {
            PortEdit::Add(group, key) => {
                let known = registry
                    .memory_of(self.tree(name)?, work.trees())
                    .into_iter()
                    .find(|known| known.name == key);
                if known.is_none() {
                    self.free_key(name, &key)?;
                }
                let mut port = Port::new(
                    &key,
                    known.map(|key| key.ty).filter(|ty| *ty != Type::Any).unwrap_or(Type::Number),
                );
                // With a default, a new input breaks no caller.
                port.default = (group == Group::Inputs).then(|| nothing(&port.ty));
                let ports = group.of_mut(self.tree(name)?);
                if ports.iter().any(|port| port.name == key) {
                    return Err(refusal(format!("`{key}` is there already")));
                }
                ports.push(port);
            }
            PortEdit::Remove(group, key) => {
                group.of_mut(self.tree(name)?).retain(|port| port.name != key);
                let role = [Role::Inputs, Role::Outputs].get(group as usize).copied();
                self.rewrite_trees(|_, node, param, arg| match arg {
                    Arg::Map(entries)
                        if Some(param.role) == role
                            && node.is_some_and(|node| {
                                called_tree(node, registry.catalogue()) == Some(name)
                            }) =>
                    {
                        Arg::Map(
                            entries.iter().filter(|(entry, _)| *entry != key).cloned().collect(),
                        )
                    }
                    _ => arg.clone(),
                })?;
            }
            PortEdit::Retype(key, ty) => {
                let tree = self.tree(name)?;
                for port in tree
                    .inputs
                    .iter_mut()
                    .chain(&mut tree.outputs)
                    .chain(&mut tree.memory)
                    .filter(|port| port.name == key && port.ty != ty)
                {
                    (port.default, port.ty) =
                        (port.default.as_ref().map(|_| nothing(&ty)), ty.clone());
                }
            }
            PortEdit::Default(group, key, default) => {
                group
                    .of_mut(self.tree(name)?)
                    .iter_mut()
                    .filter(|port| port.name == key)
                    .for_each(|port| port.default = default.clone());
            }
        }
        Ok(())
    }
}

/// What memory of a type holds before it is set.
pub(crate) fn nothing(ty: &Type) -> Arg {
    match ty {
        Type::Bool => false.into(),
        Type::Number => 0.0.into(),
        _ => "".into(),
    }
}
