//! Moving branches into a tree of their own.

use std::collections::BTreeSet;

use throng_runtime::{Arg, Node, NodeId, Port, Tree, Type};

use super::{Change, Outcome, nodes::Nodes, refusal, uses::writes};
use crate::selection::Selection;

impl Change<'_> {
    /// Keys that the branches share with the rest of the tree become inputs and outputs.
    pub(super) fn extract(&mut self, from: &str, ids: &[NodeId], name: &str) -> Outcome {
        let mut new = Tree::new(self.free_tree_name(name)?);
        let (work, registry, catalogue) = (self.work, self.registry, self.registry.catalogue());
        let mut nodes = Nodes { tree: self.tree(from)?, catalogue };
        let memory = registry.memory_of(nodes.tree, work.trees());
        let top = match nodes.tops(ids)[..] {
            [] => return Err(refusal("nothing is selected")),
            [only] => only,
            [first, ..] => nodes.wrap(ids, &nodes.chain_for(first))?,
        };
        let call = nodes.tree.add("Subtree");
        nodes.replace(top, call).map_err(refusal)?;
        new.root = nodes.tree.node(top).cloned();
        nodes.remove(top);

        let old = nodes.tree;
        let used = |tree: &Tree| -> [BTreeSet<String>; 2] {
            let read = tree.nodes().flat_map(Node::args).flat_map(|(_, arg)| arg.reads());
            [
                read.map(str::to_owned).collect(),
                tree.nodes().flat_map(|node| writes(node, catalogue)).map(str::to_owned).collect(),
            ]
        };
        let ([read, written], [read_outside, written_outside]) = (used(&new), used(old));
        for key in &memory {
            let (name, is_declared) = (&key.name, old.ports().any(|port| port.name == key.name));
            let port =
                Port::new(name, if key.ty == Type::Any { Type::Number } else { key.ty.clone() });
            let comes_out = written.contains(name) && (is_declared || read_outside.contains(name));
            // What the branch may leave unwritten has to come out as it went in.
            let goes_in = (comes_out || read.contains(name))
                && (is_declared || written_outside.contains(name));
            new.inputs.extend(goes_in.then(|| port.clone()));
            new.outputs.extend(comes_out.then_some(port));
        }
        new.defaults =
            old.defaults.iter().filter(|(name, _)| read.contains(name)).cloned().collect();
        if let Some(node) = old.node_mut(call) {
            node.set("tree", new.name.as_str().into());
            for (param, ports, arg) in [
                ("inputs", &new.inputs, Arg::Key as fn(String) -> Arg),
                ("outputs", &new.outputs, Arg::Text),
            ] {
                if !ports.is_empty() {
                    node.set(
                        param,
                        Arg::Map(
                            ports
                                .iter()
                                .map(|port| (port.name.clone(), arg(port.name.clone())))
                                .collect(),
                        ),
                    );
                }
            }
        }
        self.trees.insert(new.name.clone(), Some(new));
        self.sequel.select = Some(Selection::Nodes(vec![call]));
        Ok(())
    }
}
