//! Writing a subtree out where it is called, with its inputs and outputs.

use super::{Compiler, Place};
use crate::{
    Arg, Cause, Host, Node, Param, Port, Problem, Tree,
    expr::{Code, Given},
    program::{At, Op},
};

impl<'a, H: Host> Compiler<'a, H> {
    pub(super) fn callee(&self, node: &Node) -> Option<&'a Tree> {
        match (self.registry.ops.get(&node.kind)?, node.arg("tree")?) {
            (Op::Subtree, Arg::Text(name)) => {
                self.library.iter().copied().find(|tree| tree.name == *name)
            }
            _ => None,
        }
    }

    pub(super) fn subtree(&mut self, place: Place<'a>, node: &'a Node, at: At) {
        let Some(callee) = self.resolve(place, node) else {
            // Where an unknown tree is only a warning, it runs as an empty sequence.
            self.program.steps[at].op = Op::Chain { pass: crate::Status::Success, reactive: false };
            return;
        };
        let inner = self.open_scope(callee, Some(at));

        let given = self.entries(place, node, "inputs", &callee.inputs);
        let mut inputs = Vec::new();
        for port in &callee.inputs {
            let arg = given.iter().find(|(known, _)| known.name == port.name).map(|(_, arg)| *arg);
            let Some(arg) = arg.or(port.default.as_ref()) else {
                let problem =
                    Problem::error(format!("`{}` needs its input `{}`", callee.name, port.name));
                let mend = format!("add \"{}\" to `inputs`, as {}", port.name, port.ty.in_words());
                self.report(place, node, problem.with_mend(mend).in_param(&port.name));
                continue;
            };
            let typed =
                self.value(place, node, arg, &Param::new(&port.name, port.ty.clone(), ""), None);
            let text = match arg {
                Arg::Text(text) => {
                    let blame =
                        Problem::warning("").in_param(&port.name).at(node.position_of("inputs"));
                    Some(Given { text: text.clone(), blame: place.tree.blame(Some(node), blame) })
                }
                Arg::Key(key) => self.key(place, key).and_then(|key| key.given.clone()),
                _ => None,
            };
            let keys = &mut self.program.scopes[inner.scope].keys;
            if let Some((key, typed)) = keys.iter_mut().find(|key| key.name == port.name).zip(typed)
            {
                key.given = text;
                inputs.push((typed.code, key.word));
            }
        }

        let mut outputs = Vec::new();
        for (port, arg) in self.entries(place, node, "outputs", &callee.outputs) {
            let to = self.store(place, node, arg, &Param::store(&port.name, port.ty.clone(), ""));
            if let (Some(from), Some(Code::Word(to))) =
                (self.key(inner, &port.name), to.map(|to| to.code))
            {
                outputs.push((Code::Word(from.word), to));
            }
        }
        self.program.steps[at].copies = [inputs.into(), outputs.into()];
        self.body(inner, at);
    }

    fn resolve(&mut self, place: Place, node: &Node) -> Option<&'a Tree> {
        let problem = match (node.arg("tree")?, self.callee(node)) {
            (Arg::Text(name), _) if self.calls.contains(&name.as_str()) => {
                let circle: Vec<_> =
                    self.calls.iter().copied().skip_while(|call| call != name).collect();
                Problem::error(format!(
                    "a tree cannot contain itself: {} → {name}",
                    circle.join(" → ")
                ))
                .with_mend("to do something again, put it below a Repeat")
            }
            (_, Some(callee)) => return Some(callee),
            (Arg::Text(name), None) => {
                let problem = Problem::error(format!("there is no tree `{name}`"))
                    .because(Cause::NoSuchTree(name.clone()))
                    .with_choices(name, self.library.iter().map(|tree| &tree.name));
                if self.registry.trusting { problem.softened() } else { problem }
            }
            _ => Problem::error("expected a tree's name").with_mend("write the name in quotes"),
        };
        self.report_param(place, node, "tree", problem);
        None
    }

    /// The entries of a `Subtree` node's `inputs` or `outputs` that the called tree has.
    fn entries(
        &mut self,
        place: Place,
        node: &'a Node,
        param: &str,
        ports: &'a [Port],
    ) -> Vec<(&'a Port, &'a Arg)> {
        let entries = match node.arg(param) {
            Some(Arg::Map(entries)) => entries,
            Some(_) => {
                let problem =
                    Problem::error("expected a map").with_mend("write it like {\"name\": …}");
                self.report_param(place, node, param, problem);
                return Vec::new();
            }
            None => return Vec::new(),
        };
        let mut found = Vec::new();
        for (name, arg) in entries {
            match ports.iter().find(|port| port.name == *name) {
                Some(port) => found.push((port, arg)),
                None => {
                    let problem = Problem::error(format!("that tree has no `{name}`"))
                        .because(Cause::NoSuchSetting(name.clone()))
                        .with_mend("delete it")
                        .with_choices(name, ports.iter().map(|port| &port.name));
                    self.report_param(place, node, param, problem);
                }
            }
        }
        found
    }
}
