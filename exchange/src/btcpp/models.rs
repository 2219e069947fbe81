//! `TreeNodesModel`, which tells Groot of node types and of the ports of trees.

use std::collections::BTreeMap;

use throng_runtime::{Children, NodeType, Param, Port, Role, Tree, Type};

use super::{CONDITIONS, OURS, names};
use crate::xml::Element;

const SORTS: [&str; 4] = ["Action", "Condition", "Decorator", "Control"];
/// What a marked tree's ports are written as. A default of a trait or a parameter is the last.
const PORTS: [&str; 4] = ["input_port", "output_port", "inout_port", "default"];
/// The attributes that any node may have, without their `_`, and the words for them.
const HOOKS: [(&str, &str); 8] = [
    ("skipIf", "skip if"),
    ("failureIf", "fail if"),
    ("successIf", "succeed if"),
    ("while", "only while"),
    ("onSuccess", "on success"),
    ("onFailure", "on failure"),
    ("onHalted", "if stopped"),
    ("post", "afterwards"),
];

/// By whether it is of a tree, and its `ID`; each with its place in the order.
#[derive(Default)]
pub(super) struct Models(BTreeMap<(bool, String), (usize, Element)>);

/// How a type without a counterpart is used in the trees.
#[derive(Default)]
pub(super) struct Usage {
    pub tag: String,
    /// As in `<Condition ID="…">`.
    pub sort: Option<String>,
    pub children: Vec<usize>,
    pub params: Vec<String>,
}

pub(super) fn is_sort(tag: &str) -> bool {
    SORTS.contains(&tag)
}

/// Whether an attribute, without its `_`, is a pre- or post-condition.
pub(super) fn is_hook(name: &str) -> bool {
    HOOKS.iter().any(|(known, _)| *known == name)
}

impl Models {
    pub fn of<'a>(roots: impl Iterator<Item = &'a Element>) -> Self {
        let mut models = Self::default();
        roots
            .flat_map(|root| root.all("TreeNodesModel"))
            .flat_map(|all| &all.children)
            .for_each(|model| models.add(model.clone()));
        models
    }

    /// Unless there is one of its name.
    pub fn add(&mut self, model: Element) {
        if let Some((id, place)) =
            model.get("ID").filter(|id| !id.is_empty()).map(str::to_owned).zip(Some(self.0.len()))
        {
            self.0.entry((model.name == "SubTree", id)).or_insert((place, model));
        }
    }

    pub fn node(&self, tag: &str) -> Option<&Element> {
        self.0.get(&(false, tag.to_owned())).map(|(_, model)| model)
    }

    pub fn tree(&self, name: &str) -> Option<&Element> {
        self.0.get(&(true, name.to_owned())).map(|(_, model)| model)
    }

    pub fn all(&self) -> Vec<&Element> {
        let mut all: Vec<_> = self.0.values().collect();
        all.sort_by_key(|(place, _)| place);
        all.into_iter().map(|(_, model)| model).collect()
    }

    pub fn element(&self) -> Element {
        Element {
            children: self.all().into_iter().cloned().collect(),
            ..Element::new("TreeNodesModel")
        }
    }
}

pub(super) fn is_ours(model: Option<&Element>) -> bool {
    model.is_some_and(|model| model.get(OURS).is_some())
}

/// Its parameters take anything and may be left out, since their types are those of C++.
pub(super) fn description(kind: &str, usage: &Usage, model: Option<&Element>) -> NodeType {
    let in_library = names::sort_in_library(&usage.tag);
    let guess = if usage.children.iter().all(|count| *count == 0) { "Action" } else { "Control" };
    let sort = model.map(|it| &*it.name).or(usage.sort.as_deref()).or(in_library).unwrap_or(guess);
    let (category, children) = match sort {
        _ if kind == CONDITIONS => ("Decorator", Children::One),
        "Control" => ("Flow", Children::Any),
        "Decorator" => ("Decorator", Children::One),
        "Condition" => ("Conditions", Children::None),
        _ => ("Actions", Children::None),
    };
    let mut ty = NodeType::new(kind, category, &usage.tag.replace(['{', '}', '[', ']'], ""));
    ty.children = if usage.children.iter().all(|count| children.range().contains(count)) {
        children
    } else {
        Children::Any
    };
    ty.help = match model.and_then(|it| it.all("description").next()) {
        Some(description) => description.text.clone(),
        None if kind == CONDITIONS => {
            "The scripts that BehaviorTree.CPP runs before and after the node below.".to_owned()
        }
        None if in_library.is_some() => {
            "One of BehaviorTree.CPP's own nodes, which is written out as it came.".to_owned()
        }
        None => "It runs in the other program.".to_owned(),
    };
    let ports = model.iter().flat_map(|it| &it.children).filter(|it| it.name.ends_with("_port"));
    let described = ports.filter_map(|port| {
        let help = [
            Some(&*port.text),
            port.get("type").map(|ty| format!("({ty})")).as_deref(),
            (port.name != "input_port").then_some("The node writes it."),
        ]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ");
        Some((
            names::param(port.get("name").filter(|name| !["", "name"].contains(name))?),
            help.trim().to_owned(),
            port.get("default").unwrap_or_default(),
        ))
    });
    let hooks = HOOKS.iter().filter(|_| kind == CONDITIONS).map(|(name, _)| (*name).to_owned());
    for (name, help, default) in described
        .chain(hooks.chain(usage.params.iter().cloned()).map(|name| (name, String::new(), "")))
    {
        if ty.params.iter().all(|known| known.name != name) {
            let words = HOOKS
                .iter()
                .find(|(known, _)| kind == CONDITIONS && *known == name)
                .map_or(format!("{} =", names::attribute(&name)), |(_, words)| (*words).to_owned());
            ty.sentence
                .push_str(&format!("[, {} {{{name}}}]", words.replace(['{', '}', '[', ']'], "")));
            ty.params.push(Param::new(&name, Type::Any, &help).default(default));
        }
    }
    ty
}

/// `is_ours` marks it, so that an import knows it again.
pub(super) fn of_type(tag: &str, ty: &NodeType, is_ours: bool) -> Element {
    let sort = match ty.children {
        Children::None if ty.category == "Conditions" => "Condition",
        Children::None => "Action",
        Children::One => "Decorator",
        _ => "Control",
    };
    let port = |param: &Param| {
        let port = Element {
            text: param.help.clone(),
            ..Element::new(PORTS[usize::from(param.role == Role::Store)]).with(
                "name",
                if is_ours { own_attribute(&param.name) } else { names::attribute(&param.name) },
            )
        };
        param
            .default
            .iter()
            .map(|default| names::value(default, is_ours))
            .filter(|default| !default.is_empty())
            .fold(port, |port, default| port.with("default", default))
    };
    let model = Element {
        children: ty.params.iter().map(port).collect(),
        ..Element::new(sort).with("ID", tag)
    };
    if is_ours { model.with(OURS, true) } else { model }
}

/// `name` and `ID` mean something else there.
pub(super) fn own_attribute(param: &str) -> String {
    format!(
        "{param}{}",
        if ["name", "ID"].contains(&param.trim_end_matches('_')) { "_" } else { "" }
    )
}

pub(super) fn own_param(attribute: &str) -> &str {
    attribute
        .strip_suffix('_')
        .filter(|name| ["name", "ID"].contains(&name.trim_end_matches('_')))
        .unwrap_or(attribute)
}

pub(super) fn of_tree(tree: &Tree) -> Element {
    let mut model = Element::new("SubTree").with("ID", &tree.name).with(OURS, true);
    for (tag, ports) in PORTS.into_iter().zip([&tree.inputs, &tree.outputs, &tree.memory]) {
        let port = |port: &Port| {
            port.default.iter().fold(
                Element::new(tag).with("name", own_attribute(&port.name)).with("type", &port.ty),
                |it, default| it.with("default", names::value(default, true)),
            )
        };
        model.children.extend(ports.iter().map(port));
    }
    model.children.extend(tree.defaults.iter().map(|(name, arg)| {
        Element::new(PORTS[3]).with("name", name).with("default", names::value(arg, true))
    }));
    model
}

/// Undoes [`of_tree`].
pub(super) fn give_ports(model: &Element, tree: &mut Tree) {
    let default = |port: &Element| port.get("default").map(|value| names::arg(value, true));
    for (tag, ports) in
        PORTS.into_iter().zip([&mut tree.inputs, &mut tree.outputs, &mut tree.memory])
    {
        ports.extend(model.all(tag).filter_map(|element| {
            let ty = serde_json::from_value(
                element
                    .get("type")
                    .filter(|ty| {
                        ty.starts_with(char::is_alphabetic) && ty.chars().all(char::is_alphanumeric)
                    })?
                    .into(),
            )
            .ok()?;
            let mut port = Port::new(own_param(element.get("name")?), ty);
            port.default = default(element);
            Some(port)
        }));
    }
    tree.defaults.extend(
        model.all(PORTS[3]).filter_map(|it| Some((it.get("name")?.to_owned(), default(it)?))),
    );
}
