//! Giving something another name, wherever it is used. A built-in tree that the project runs
//! and that uses the name is copied into the project.

use throng_runtime::{Arg, Catalogue, Node, Param, Role, Tree, Type, WordKind, spelling};

use super::{
    Change, Outcome,
    mentions::{self, Mention},
    refusal,
    uses::{self, called_tree, reading, replace_words},
};
use crate::work::Work;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Name {
    Tree(String),
    /// An input, an output or another memory key of a tree.
    Key {
        tree: String,
        key: String,
    },
    /// A zone, a parameter or any other part of the settings.
    Part(String),
    Trait(String),
    Variant(String),
}

impl Change<'_> {
    pub(super) fn rename(&mut self, name: &Name, new: &str) -> Outcome {
        let (Name::Tree(old)
        | Name::Key { key: old, .. }
        | Name::Part(old)
        | Name::Trait(old)
        | Name::Variant(old)) = name;
        if old == new {
            return Ok(());
        }
        match name {
            Name::Tree(_) => self.rename_tree(old, new),
            Name::Key { tree, .. } => self.rename_key(tree, old, new),
            Name::Part(_) => self.rename_part(old, new),
            Name::Trait(_) if old == "speed" => {
                Err(refusal("`speed` is the trait that people walk by, and keeps its name"))
            }
            Name::Trait(_) => {
                self.rename_sense(old, new)?;
                self.rewrite_settings(new, |it| {
                    it.is_key && it.field == "traits" && it.text == *old
                });
                Ok(())
            }
            Name::Variant(_)
                if new.is_empty() || self.work.variants().iter().any(|taken| taken == new) =>
            {
                Err(taken(new))
            }
            Name::Variant(_) => {
                self.settings().rename(&["variants", old], new);
                self.variant = (self.work.variant() == Some(old)).then(|| new.to_owned());
                Ok(())
            }
        }
    }

    fn rename_tree(&mut self, old: &str, new: &str) -> Outcome {
        self.free_tree_name(new)?;
        self.rewrite_trees(|_, _, param, arg| {
            if param.role == Role::Tree && *arg == Arg::from(old) {
                new.into()
            } else {
                arg.clone()
            }
        })?;
        self.rewrite_settings(new, |it| it.field == "tree" && it.text == old);
        let mut tree = self.tree(old)?.clone();
        tree.name = new.to_owned();
        self.trees.extend([(old.to_owned(), None), (new.to_owned(), Some(tree))]);
        Ok(())
    }

    fn rename_key(&mut self, owner: &str, old: &str, new: &str) -> Outcome {
        self.free_key(owner, new)?;
        let (work, catalogue) = (self.work, self.registry.catalogue());
        let key =
            |arg: &Arg| if *arg == Arg::from(old) { new.into() } else { reading(arg, old, new) };
        let tree = self.tree(owner)?;
        tree.inputs
            .iter_mut()
            .chain(&mut tree.outputs)
            .chain(&mut tree.memory)
            .filter(|port| port.name == old)
            .for_each(|port| port.name = new.to_owned());
        rewrite(tree, work, catalogue, &|_, param, arg| match (param.role, arg) {
            (Role::Store, _) => key(arg),
            (Role::Outputs, Arg::Map(entries)) => {
                Arg::Map(entries.iter().map(|(name, arg)| (name.clone(), key(arg))).collect())
            }
            _ => reading(arg, old, new),
        });
        self.rewrite_trees(|_, node, _, arg| match arg {
            Arg::Map(entries)
                if node.is_some_and(|node| called_tree(node, catalogue) == Some(owner)) =>
            {
                Arg::Map(
                    entries
                        .iter()
                        .map(|(name, arg)| {
                            (if name == old { new } else { name }.to_owned(), arg.clone())
                        })
                        .collect(),
                )
            }
            _ => arg.clone(),
        })
    }

    /// Refuses a name that a tree cannot give to a new memory key.
    pub(super) fn free_key(&self, tree: &str, name: &str) -> Outcome {
        self.registry.check_name(name)?;
        let tree = self.work.tree(tree).ok_or_else(|| refusal("that tree is gone"))?;
        let is_taken =
            self.has_key(tree, name) || tree.defaults.iter().any(|(known, _)| known == name);
        if is_taken { Err(taken(name)) } else { Ok(()) }
    }

    fn has_key(&self, tree: &Tree, name: &str) -> bool {
        self.registry.memory_of(tree, self.work.trees()).iter().any(|key| key.name == name)
    }

    fn rename_part(&mut self, old: &str, new: &str) -> Outcome {
        if new.is_empty() || self.part_names().iter().any(|name| name == new) {
            return Err(taken(new));
        }
        let catalogue = self.registry.catalogue();
        match self.work.setup().parts.iter().find(|(name, ..)| name == old).map(|part| part.1) {
            Some("parameters") => self.rename_sense(old, new)?,
            Some("zones" | "objects" | "vehicles") => {
                self.rewrite_trees(|_, _, param, arg| match arg {
                    Arg::Text(text)
                        if text == old
                            && matches!(param.ty, Type::Thing(_))
                            && param.role == Role::Value =>
                    {
                        new.into()
                    }
                    // A kind may be spelt like a name.
                    Arg::Expr(text) => Arg::Expr(replace_words(text, new, |word| {
                        word.kind == WordKind::Text
                            && word.text == old
                            && uses::vocabulary_at(word, catalogue).is_none()
                    })),
                    _ => arg.clone(),
                })?
            }
            _ => {}
        }
        self.rewrite_settings(new, |it| it.names_a_part() && it.text == old);
        Ok(())
    }

    /// A parameter or a trait. In a tree with a memory key of the same name, that is what is read.
    fn rename_sense(&mut self, old: &str, new: &str) -> Outcome {
        spelling(new)?;
        self.registry.check_name(new)?;
        let mut readers = uses::trees_in_use(self.work, self.registry.catalogue());
        readers.retain(|tree| {
            tree.nodes().flat_map(Node::args).any(|(_, arg)| arg.reads().contains(&old))
                && !self.has_key(tree, old)
        });
        for tree in &readers {
            self.free_key(&tree.name, new)
                .map_err(|problem| problem.about(format!("in `{}`", tree.name)))?;
            self.tree(&tree.name)?
                .defaults
                .iter_mut()
                .filter(|(name, _)| name == old)
                .for_each(|(name, _)| *name = new.to_owned());
        }
        self.rewrite_trees(|tree, _, _, arg| {
            if readers.iter().any(|reader| reader.name == tree) {
                reading(arg, old, new)
            } else {
                arg.clone()
            }
        })?;
        for formula in mentions::all(self.settings()).into_iter().filter(|it| it.within == "Expr") {
            formula.rewrite(
                self.settings(),
                &reading(&Arg::Expr(formula.text.clone()), old, new).to_string(),
            );
        }
        Ok(())
    }

    fn rewrite_settings(&mut self, new: &str, is_old: impl Fn(&Mention) -> bool) {
        mentions::all(self.settings())
            .into_iter()
            .rev()
            .filter(is_old)
            .for_each(|it| it.rewrite(self.settings(), new));
    }

    /// Passes every value in the trees in use, with the name of its tree, through `change`.
    pub(super) fn rewrite_trees(
        &mut self,
        change: impl Fn(&str, Option<&Node>, &Param, &Arg) -> Arg,
    ) -> Outcome {
        let (work, catalogue) = (self.work, self.registry.catalogue());
        for Tree { name, .. } in uses::trees_in_use(work, catalogue) {
            let was_touched = self.trees.contains_key(name);
            if !rewrite(self.tree(name)?, work, catalogue, &|node, param, arg| {
                change(name, node, param, arg)
            }) && !was_touched
            {
                self.trees.remove(name);
            }
        }
        Ok(())
    }
}

fn taken(name: &str) -> throng_runtime::Problem {
    refusal(if name.is_empty() {
        "the name is empty".to_owned()
    } else {
        format!("the name `{name}` is taken")
    })
    .with_mend("choose another")
}

type Rewrite<'a> = &'a dyn Fn(Option<&Node>, &Param, &Arg) -> Arg;

/// Passes a tree's values through `change`: defaults that are in force too, and a subtree's inputs
/// both singly and as a map. Says whether any came back different.
fn rewrite(tree: &mut Tree, work: &Work, catalogue: &Catalogue, change: Rewrite) -> bool {
    let mut has_changed = false;
    for port in tree.inputs.iter_mut().chain(&mut tree.outputs).chain(&mut tree.memory) {
        let new = port
            .default
            .as_ref()
            .map(|arg| change(None, &Param::new(&port.name, port.ty.clone(), ""), arg));
        has_changed |= std::mem::replace(&mut port.default, new) != port.default;
    }
    tree.each_mut(&mut |node| {
        let callee = called_tree(node, catalogue).and_then(|name| work.tree(name));
        for param in catalogue.node(&node.kind).into_iter().flat_map(|ty| &ty.params) {
            let Some(old) = node.arg(&param.name).or(param.default.as_ref()) else { continue };
            let mut new = change(Some(node), param, old);
            if let (Role::Inputs, Arg::Map(entries)) = (param.role, &mut new) {
                for (name, arg) in entries {
                    let port = callee
                        .and_then(|callee| callee.inputs.iter().find(|port| port.name == *name));
                    *arg = change(
                        None,
                        &Param::new(name, port.map_or(Type::Any, |port| port.ty.clone()), ""),
                        arg,
                    );
                }
            }
            if new != *old {
                node.set(&param.name, new);
                has_changed = true;
            }
        }
    });
    has_changed
}
