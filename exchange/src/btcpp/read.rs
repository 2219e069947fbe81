//! From elements to trees.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use throng_nodes::Crowd;
use throng_runtime::{
    Arg, Catalogue, Node, NodeId, Port, Problem, Registry, Role, Tree, Type, spelling,
};

use super::{
    Btcpp, CONDITIONS, File,
    models::{self, Models, Usage, is_ours},
    names, same,
};
use crate::xml::Element;

struct Reader<'a> {
    models: &'a Models,
    /// Ours, for a file that Throng has written.
    known: Catalogue,
    tree_names: HashSet<&'a str>,
    /// By the name of the type.
    usages: BTreeMap<String, Usage>,
    /// By the name of a tree: each port that a caller maps, and whether that is an output.
    ports: BTreeMap<String, BTreeSet<(String, bool)>>,
    file: &'a File,
    last_id: u32,
    warnings: Vec<Problem>,
}

/// The trees, a catalogue for them, and how many types in that are the other program's.
pub(super) fn read(
    files: &[File],
    models: &Models,
    warnings: &mut Vec<Problem>,
) -> Result<(Vec<Tree>, Catalogue, usize), Problem> {
    let all: Vec<_> = files
        .iter()
        .flat_map(|file| file.root.all("BehaviorTree").map(move |element| (file, element)))
        .collect();
    let registry = if models.all().into_iter().any(|model| is_ours(Some(model))) {
        throng_nodes::registry(None)
    } else {
        Registry::<Crowd>::new()
    };
    let tree_names = all.iter().filter_map(|(_, element)| element.get("ID")).collect();
    let (usages, ports) = Default::default();
    let mut reader = Reader {
        models,
        known: registry.catalogue().clone(),
        tree_names,
        usages,
        ports,
        file: &files[0],
        last_id: 0,
        warnings: Vec::new(),
    };
    let (mut trees, mut taken) = (Vec::new(), HashSet::new());
    for (index, (file, element)) in all.into_iter().enumerate() {
        (reader.file, reader.last_id) = (file, 0);
        let tree = reader.tree(element, index).map_err(|problem| problem.in_file(&file.name))?;
        match taken.insert(tree.name.clone()) {
            true => trees.push(tree),
            false => reader.warn(
                element,
                &format!("there are two trees `{}`, and this one was left out", tree.name),
                "rename one, and import again",
            ),
        }
    }
    trees.iter_mut().for_each(|tree| reader.declare(tree));
    let (catalogue, count) = reader.catalogue()?;
    warnings.append(&mut reader.warnings);
    Ok((trees, catalogue, count))
}

impl Reader<'_> {
    /// Each thing is said once.
    fn warn(&mut self, element: &Element, message: &str, mend: &str) {
        if self.warnings.iter().all(|known| known.message() != message) {
            self.warnings.push(
                Problem::warning(message).with_mend(mend).at(element.at).in_file(&self.file.name),
            );
        }
    }

    fn tree(&mut self, element: &Element, index: usize) -> Result<Tree, Problem> {
        let mut tree = Tree::new(
            element
                .get("ID")
                .filter(|id| !id.trim().is_empty())
                .map_or(format!("BehaviorTree_{index}"), str::to_owned),
        );
        tree.help = element.get("_description").unwrap_or_default().to_owned();
        for (name, _) in
            element.attributes.iter().filter(|(name, _)| !["ID", "_description"].contains(&&**name))
        {
            self.warn(
                element,
                &format!("a tree's attribute `{name}` was left out"),
                "add it again after an export, if it is needed",
            );
        }
        match &element.children[..] {
            [] => self.warn(
                element,
                &format!("the tree `{}` is empty", tree.name),
                "give it a node in the editor",
            ),
            [only] => tree.root = Some(self.node(only, 1)?),
            [_, second, ..] => {
                return Err(Problem::error(format!(
                    "the tree `{}` has more than one first node",
                    tree.name
                ))
                .with_mend("put them in a <Sequence>")
                .at(second.at));
            }
        }
        Ok(tree)
    }

    fn node(&mut self, written: &Element, depth: usize) -> Result<Node, Problem> {
        let mut element = Element {
            name: written.name.clone(),
            attributes: written.attributes.clone(),
            at: written.at,
            ..Element::default()
        };
        let mut sort = None;
        if models::is_sort(&element.name) {
            let id = element.take("ID").filter(|id| !id.is_empty()).ok_or_else(|| {
                Problem::error(format!("<{}> has no `ID`", element.name))
                    .with_mend("give it the name of its node type")
                    .at(element.at)
            })?;
            sort = Some(std::mem::replace(&mut element.name, id));
        }
        let mut conditions = Element::new(CONDITIONS);
        conditions.attributes.extend(
            element
                .attributes
                .extract_if(.., |(name, _)| name.starts_with('_'))
                .map(|(name, value)| (name[1..].to_owned(), value)),
        );
        let depth = depth + usize::from(!conditions.attributes.is_empty());
        if depth > Tree::MAX_DEPTH {
            return Err(Problem::error(format!("the tree is over {} nodes deep", Tree::MAX_DEPTH))
                .with_mend("move a branch into a tree of its own")
                .at(element.at));
        }
        let wrapper =
            (!conditions.attributes.is_empty()).then(|| self.conditions(&conditions, written));
        let (note, count) = (element.take("name"), written.children.len());
        let mapped = self
            .call(&element, count, sort.is_some())
            .or_else(|| self.own(&element))
            .or_else(|| self.same(&element, count));
        let mut node = mapped.unwrap_or_else(|| self.stand_in(&element, sort, count));
        node.id = self.next_id();
        node.set_note(&note.unwrap_or_default());
        node.children = written
            .children
            .iter()
            .map(|child| self.node(child, depth + 1))
            .collect::<Result<_, _>>()?;
        Ok(wrapper
            .into_iter()
            .fold(node, |node, mut wrapper| (wrapper.children.push(node), wrapper).1))
    }

    fn next_id(&mut self) -> NodeId {
        self.last_id += 1;
        NodeId(self.last_id)
    }

    fn conditions(&mut self, conditions: &Element, of: &Element) -> Node {
        for (name, _) in &conditions.attributes {
            let message = match models::is_hook(name) {
  true => "pre- and post-conditions have no meaning here: each node's are kept in a node above it".to_owned(),
  false => format!("`_{name}` has no meaning here, and is kept in a node above its own"),
 };
            self.warn(of, &message, "an export puts it back");
        }
        let mut node = Node::new(self.next_id(), CONDITIONS);
        conditions
            .attributes
            .iter()
            .for_each(|(name, value)| node.set(&names::param(name), value.as_str().into()));
        self.note_usage(&node, "Conditions", None, 1);
        node
    }

    fn same(&mut self, element: &Element, children: usize) -> Option<Node> {
        let node = same::ours(element, children, self.file.version)?;
        if matches!(&*node.kind, "Repeat" | "Retry") {
            self.warn(element, "here a loop whose child ends at once goes on at the next tick, and not in the same one", "the results are the same, but may come later");
        }
        Some(node)
    }

    /// One that Throng has written.
    fn own(&self, element: &Element) -> Option<Node> {
        let ty = self
            .known
            .node(names::kind_of_ours(&element.name))
            .filter(|_| is_ours(self.models.node(&element.name)))?;
        let mut node = Node::new(NodeId(0), &ty.name);
        for (name, value) in &element.attributes {
            let param = ty.params.iter().find(|param| param.name == models::own_param(name))?;
            node.set(
                &param.name,
                match (names::arg(value, true), param.role) {
                    (Arg::Key(key), Role::Store) => Arg::Text(key),
                    (arg, _) => arg,
                },
            );
        }
        Some(node)
    }

    /// A subtree, which may be called by its bare name.
    fn call(&mut self, element: &Element, children: usize, is_sorted: bool) -> Option<Node> {
        let (mut element, is_bare) =
            (element.clone(), !matches!(&*element.name, "SubTree" | "SubTreePlus"));
        let is_tree = !is_sorted
            && self.tree_names.contains(&*element.name)
            && self.models.node(&element.name).is_none()
            && names::sort_in_library(&element.name).is_none();
        let name =
            if is_bare { is_tree.then(|| element.name.clone()) } else { element.take("ID") }?;
        if children > 0 || element.attributes.iter().any(|(port, _)| spelling(port).is_err()) {
            return None;
        }
        let (model, mut maps) = (self.models.tree(&name), [Vec::new(), Vec::new()]);
        for (port, value) in &element.attributes {
            // Version 3 names a key without braces.
            let is_key = self.file.version == Btcpp::V3
                && element.name != "SubTreePlus"
                && spelling(value).is_ok();
            let arg =
                if is_key { Arg::Key(value.clone()) } else { names::arg(value, is_ours(model)) };
            let has = |tag| {
                model.is_some_and(|model| model.all(tag).any(|it| it.get("name") == Some(port)))
            };
            let port = if is_ours(model) { models::own_param(port) } else { port }.to_owned();
            let key = if let Arg::Key(key) = &arg { Some(key.clone()) } else { None };
            if key.is_some() && !is_ours(model) {
                self.warn(&element, "here a subtree gets a copy of each key as it starts, and gives back only its outputs as it ends", "BehaviorTree.CPP shares the key itself, as it will again after an export");
            }
            let output =
                key.filter(|_| has("output_port") || (has("inout_port") && !is_ours(model)));
            let input = (output.is_none() || has("input_port") || has("inout_port")).then_some(arg);
            for (is_output, arg) in [(false, input), (true, output.map(Arg::Text))]
                .into_iter()
                .filter_map(|(is_output, arg)| Some((is_output, arg?)))
            {
                self.ports.entry(name.clone()).or_default().insert((port.clone(), is_output));
                maps[usize::from(is_output)].push((port.clone(), arg));
            }
        }
        if !self.tree_names.contains(&*name) {
            self.warn(
                &element,
                &format!("the tree `{name}` is in none of these files"),
                "include its file, and import again",
            );
        }
        let mut node = Node::new(NodeId(0), "Subtree");
        node.set("tree", Arg::Text(name));
        ["inputs", "outputs"]
            .into_iter()
            .zip(maps)
            .filter(|(_, map)| !map.is_empty())
            .for_each(|(name, map)| node.set(name, Arg::Map(map)));
        Some(node)
    }

    fn stand_in(&mut self, element: &Element, sort: Option<String>, children: usize) -> Node {
        if names::sort_in_library(&element.name).is_some() {
            self.warn(
                element,
                &format!(
                    "no node here means quite what this <{}> does, so it is kept as a placeholder",
                    element.name
                ),
                "it can be edited, and is exported as it came",
            );
        }
        let (mut node, is_ours) = (
            Node::new(NodeId(0), names::kind(&element.name)),
            is_ours(self.models.node(&element.name)),
        );
        element
            .attributes
            .iter()
            .for_each(|(name, value)| node.set(&names::param(name), names::arg(value, is_ours)));
        self.note_usage(&node, &element.name, sort, children);
        node
    }

    fn note_usage(&mut self, node: &Node, tag: &str, sort: Option<String>, children: usize) {
        let usage = self.usages.entry(node.kind.clone()).or_default();
        (usage.tag, usage.sort) = (tag.to_owned(), usage.sort.take().or(sort));
        usage.children.extend((!usage.children.contains(&children)).then_some(children));
        for (name, _) in node.args() {
            usage
                .params
                .extend((!usage.params.iter().any(|known| known == name)).then(|| name.to_owned()));
        }
    }

    /// Gives a tree the ports that its callers map, and as memory the other keys that it uses.
    fn declare(&self, tree: &mut Tree) {
        if let Some(model) = self.models.tree(&tree.name).filter(|model| is_ours(Some(model))) {
            return models::give_ports(model, tree);
        }
        for (name, is_output) in self.ports.get(&tree.name).into_iter().flatten() {
            let mut port = Port::new(name, Type::Any);
            port.default = (!is_output).then(|| "".into());
            if *is_output { &mut tree.outputs } else { &mut tree.inputs }.push(port);
        }
        let keys: BTreeSet<_> = tree
            .nodes()
            .flat_map(Node::args)
            .flat_map(|(_, arg)| arg.reads())
            .filter(|key| tree.ports().all(|port| port.name != *key))
            .map(str::to_owned)
            .collect();
        tree.memory.extend(keys.into_iter().map(|key| Port::new(key, Type::Any)));
    }

    fn catalogue(&mut self) -> Result<(Catalogue, usize), Problem> {
        for tag in self
            .models
            .all()
            .into_iter()
            .filter(|model| models::is_sort(&model.name) && !is_ours(Some(model)))
            .filter_map(|model| model.get("ID"))
        {
            if names::sort_in_library(tag).is_none() {
                self.usages
                    .entry(names::kind(tag))
                    .or_insert_with(|| Usage { tag: tag.to_owned(), ..Usage::default() });
            }
        }
        let types: Vec<_> = self
            .usages
            .iter()
            .map(|(kind, usage)| {
                models::description(
                    kind,
                    usage,
                    self.models.node(&usage.tag).filter(|_| kind != CONDITIONS),
                )
            })
            .collect();
        let mut catalogue = self.known.clone();

        let count = types.len();
        types.into_iter().for_each(|ty| catalogue.add(ty));
        Registry::<Crowd>::new().describe(&catalogue).map(|()| (catalogue, count))
    }
}
