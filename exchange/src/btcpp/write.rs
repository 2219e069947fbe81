//! From trees to elements.

use throng_runtime::{Arg, Catalogue, Loaded, Node, Problem, Role, Tree, spelling};
use throng_sim::{Project, files};

use super::{
    Btcpp, CONDITIONS, FORMAT, KEPT, MAIN,
    models::{self, Models, is_ours},
    names, same, version_of, versions,
};
use crate::xml::Element;

struct Writer<'a> {
    catalogue: Catalogue,
    /// Those that the project was imported with, if it was.
    kept: Option<Models>,
    models: Models,
    version: Btcpp,
    /// The trees that have been called, in order.
    called: Vec<String>,
    /// The types of ours that the other program will have to supply.
    own_types: Vec<String>,
    tree: &'a Tree,
    warnings: Vec<Problem>,
}

/// The XML of a tree, or else of all of a project's own, with the trees that those call. Without a
/// `version` it is that which the project was imported from, or else 4. The warnings say what means
/// something else there.
pub fn to_btcpp(
    tree: Option<&Tree>,
    project: Option<&Project>,
    version: Option<Btcpp>,
) -> Loaded<String> {
    write(tree, project, version).unwrap_or_else(Loaded::failed)
}

fn write(
    tree: Option<&Tree>,
    project: Option<&Project>,
    version: Option<Btcpp>,
) -> Result<Loaded<String>, Problem> {
    let path = project.and_then(|project| project.path_of(KEPT).ok()).filter(|path| path.exists());
    let read = |path: std::path::PathBuf| {
        let root = files::read(&path).and_then(|text| Element::read(&text));
        root.and_then(|root| Ok((version_of(&root, Btcpp::V3)?, root)))
            .map_err(|problem| problem.in_file(path.display().to_string()))
    };
    let (kept_version, kept) = path.map(read).transpose()?.unzip();
    let library: Vec<&Tree> = project.map_or_else(
        || throng_nodes::built_in_trees().iter().collect(),
        |project| project.trees().collect(),
    );
    let mut trees: Vec<&Tree> = tree.map_or_else(
        || project.iter().flat_map(|it| it.own_trees()).map(|tree| &**tree).collect(),
        |tree| vec![tree],
    );
    let (nobody, kept_models) = (Tree::new(""), || Models::of(kept.iter()));
    let mut writer = Writer {
        catalogue: crate::catalogue_of(project),
        kept: kept.is_some().then(kept_models),
        models: if tree.is_none() { kept_models() } else { Models::default() },
        version: version.or(kept_version).unwrap_or(Btcpp::V4),
        called: Vec::new(),
        own_types: Vec::new(),
        tree: &nobody,
        warnings: Vec::new(),
    };
    let mut root = Element::new("root");
    while let Some(next) = trees.get(root.children.len()) {
        root.children.push(writer.tree(next)?);
        let wanted = library.iter().filter(|it| {
            writer.called.contains(&it.name) && trees.iter().all(|known| known.name != it.name)
        });
        trees.extend(wanted.collect::<Vec<_>>());
    }
    if kept_version != Some(writer.version) {
        let mut lacks = Vec::new();
        root.children
            .iter_mut()
            .for_each(|tree| versions::convert(tree, writer.version, &mut lacks));
        lacks.sort();
        lacks.dedup();
        let problem = Problem::warning(format!(
            "this version of BehaviorTree.CPP lacks {}",
            lacks.join(", ")
        ));
        writer.warnings.extend((!lacks.is_empty()).then(|| {
            problem.with_mend("export to the other version, or say the same with other nodes")
        }));
    }

    let uncalled: Vec<_> = trees
        .iter()
        .map(|tree| &*tree.name)
        .filter(|name| !writer.called.iter().any(|called| called == name))
        .collect();
    let kept_main = kept
        .as_ref()
        .and_then(|root| root.get(MAIN))
        .filter(|name| trees.iter().any(|tree| tree.name == *name));
    let main = tree
        .map(|tree| &*tree.name)
        .or(kept_main)
        .or(uncalled.first().copied().filter(|_| uncalled.len() == 1));
    root.attributes.extend(
        [(FORMAT, (writer.version == Btcpp::V4).then_some("4")), (MAIN, main)]
            .into_iter()
            .filter_map(|(name, value)| Some((name.to_owned(), value?.to_owned()))),
    );
    root.children
        .extend(Some(writer.models.element()).filter(|models| !models.children.is_empty()));
    if !writer.own_types.is_empty() {
        let problem = Problem::warning(format!(
            "BehaviorTree.CPP has no nodes like these: {}",
            writer.own_types.join(", ")
        ));
        writer.warnings.push(problem.with_mend(
            "the file describes them to Groot; to run it, register nodes of these names",
        ));
    }
    Ok(Loaded { value: Some(root.to_string()), problems: writer.warnings })
}

impl<'a> Writer<'a> {
    fn warn(&mut self, node: Option<&Node>, message: &str, mend: &str) {
        if self.warnings.iter().all(|known| known.message() != message) {
            self.warnings.push(self.blame(node, Problem::warning(message).with_mend(mend)));
        }
    }

    fn blame(&self, node: Option<&Node>, problem: Problem) -> Problem {
        let problem = problem.in_tree(&self.tree.name, node.map(|node| node.id));
        self.tree.file.iter().fold(problem, Problem::in_file)
    }

    fn is_own_tree(&self, name: &str) -> bool {
        self.kept.as_ref().is_none_or(|kept| is_ours(kept.tree(name)))
    }

    fn tree(&mut self, tree: &'a Tree) -> Result<Element, Problem> {
        self.tree = tree;
        let root = tree.root.as_ref().ok_or_else(|| {
            self.blame(
                None,
                Problem::error("the tree has no first node").with_mend("wire a node to Start"),
            )
        })?;
        if !tree.loose.is_empty() || root.branch().any(|node| node.disabled) {
            self.warn(
                None,
                "nodes that are disabled or not wired were left out",
                "they stay in the tree's own file",
            );
        }
        let model = if self.is_own_tree(&tree.name) {
            Some(models::of_tree(tree))
        } else {
            self.kept.as_ref().and_then(|kept| kept.tree(&tree.name)).cloned()
        };
        model.into_iter().for_each(|model| self.models.add(model));
        let element = Element {
            children: vec![self.node(root)],
            ..Element::new("BehaviorTree").with("ID", &tree.name)
        };
        Ok(if tree.help.is_empty() { element } else { element.with("_description", &tree.help) })
    }

    fn node(&mut self, node: &Node) -> Element {
        if self.catalogue.is_off(node) {
            return Element::new("AlwaysSuccess");
        }
        let runs: Vec<_> = node
            .children
            .iter()
            .filter(|child| node.kind == "IfElse" || !self.catalogue.is_off(child))
            .collect();
        let mut children: Vec<_> = runs.into_iter().map(|child| self.node(child)).collect();
        if node.kind == CONDITIONS && children.len() == 1 {
            let attributes = node.args().map(|(name, arg)| {
                (format!("_{}", names::attribute(name)), names::value(arg, false))
            });
            return attributes
                .fold(children.remove(0), |child, (name, value)| child.with(&name, value));
        }
        let mut element = match same::theirs(node, children.len(), self.version) {
            _ if node.kind == "Subtree" => self.call(node),
            Some(same) => same,
            None => self.other(node),
        };
        let place = usize::from(element.get("ID").is_some()).min(element.attributes.len());
        element.attributes.splice(
            place..place,
            Some(node.note()).filter(|note| !note.is_empty()).map(|note| ("name".to_owned(), note)),
        );
        element.children.append(&mut children);
        element
    }

    fn call(&mut self, node: &Node) -> Element {
        let name = node.arg("tree").map(Arg::to_string).unwrap_or_default();
        let entries =
            |param| if let Some(Arg::Map(entries)) = node.arg(param) { &entries[..] } else { &[] };
        let outputs =
            entries("outputs").iter().map(|(port, key)| (port.clone(), Arg::Key(key.to_string())));
        let (all, is_own): (Vec<_>, _) =
            (entries("inputs").iter().cloned().chain(outputs).collect(), self.is_own_tree(&name));
        let are_bare =
            self.version == Btcpp::V3 && all.iter().all(|(_, arg)| matches!(arg, Arg::Key(_)));
        let mut element = Element::new(if self.version == Btcpp::V3 && !are_bare {
            "SubTreePlus"
        } else {
            "SubTree"
        })
        .with("ID", &name);
        for (port, arg) in all {
            let (port, value) = (
                if is_own { models::own_attribute(&port) } else { port },
                if are_bare { arg.to_string() } else { self.value(node, &arg, is_own) },
            );
            if element.get(&port).is_some_and(|given| given != value) {
                self.warn(Some(node), &format!("`{port}` of `{name}` is read from one place and written to another, and only the second was kept"), "use one key for both");
            }
            element = element.with(&port, value);
        }
        self.called.push(name);
        element
    }

    fn other(&mut self, node: &Node) -> Element {
        let (ty, tag) = (self.catalogue.node(&node.kind).cloned(), names::tag(&node.kind));
        let is_own = names::BUILT_IN.node(&node.kind).is_some()
            || self.kept.as_ref().map_or(ty.is_some(), |kept| is_ours(kept.node(&tag)));
        let tag = if is_own { names::tag_of_ours(&node.kind) } else { tag };
        let is_tag = spelling(&tag).is_ok() && !models::is_sort(&tag);
        let sort = ["Action", "Decorator", "Control"][node.children.len().min(2)];
        let mut element =
            if is_tag { Element::new(&tag) } else { Element::new(sort).with("ID", &tag) };
        for (name, arg) in node.args() {
            let is_store = ty
                .iter()
                .flat_map(|ty| &ty.params)
                .any(|param| param.name == name && param.role == Role::Store);
            let value = self.value(
                node,
                &if is_store { Arg::Key(arg.to_string()) } else { arg.clone() },
                is_own,
            );
            element = element.with(
                &if is_own { models::own_attribute(name) } else { names::attribute(name) },
                value,
            );
        }
        self.called
            .extend(element.get("ID").filter(|_| tag.starts_with("SubTree")).map(str::to_owned));
        let kept = self.kept.as_ref().and_then(|kept| kept.node(&tag)).cloned();
        let made = ty
            .filter(|_| names::sort_in_library(&tag).is_none())
            .map(|ty| models::of_type(&tag, &ty, is_own));
        kept.or(made).into_iter().for_each(|model| self.models.add(model));
        self.own_types.extend((is_own && !self.own_types.contains(&tag)).then_some(tag));
        element
    }

    fn value(&mut self, node: &Node, arg: &Arg, is_own: bool) -> String {
        if matches!(arg, Arg::Expr(_)) {
            self.warn(Some(node), "BehaviorTree.CPP does not work out formulas, so they are written as texts that begin with `=`", "use plain values and keys in a tree that is to run there");
        }
        names::value(arg, is_own)
    }
}
