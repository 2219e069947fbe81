//! `throng nodes`: a reference in Markdown, made from the descriptions.

use std::path::Path;

use throng_runtime::{Arg, Catalogue, NodeType, Param, Port, Role, Tree};
use throng_sim::Project;

use crate::console::{self, Outcome};

pub fn print(folder: Option<&Path>, json: bool) -> Outcome {
    let (catalogue, trees): (Catalogue, Vec<Tree>) = match folder {
        Some(folder) => {
            let project = console::sound(Project::open(folder))?;
            (project.catalogue()?, project.trees().cloned().collect())
        }
        None => (
            throng_nodes::registry(None).catalogue().clone(),
            throng_nodes::built_in_trees().to_vec(),
        ),
    };
    if json {
        return console::print_json(&catalogue);
    }
    let nodes = catalogue.nodes().iter().map(|it| (&*it.category, node(it)));
    let senses = catalogue.senses().iter().map(|it| {
        (&*it.category, format!("- `{}`: {}. {}\n", it.signature(), it.returns, it.help))
    });
    let trees: String = trees.iter().map(tree).collect();
    console::print(format!(
        "# Nodes, senses and trees\n\nThis page is what `throng nodes` prints.\n\n## Nodes\n{}\n## Senses\n{}\n## Trees\n\n{}",
        by_category(nodes.collect()),
        by_category(senses.collect()),
        trees.trim_end()
    ))
}

fn by_category(entries: Vec<(&str, String)>) -> String {
    let mut groups: Vec<(&str, String)> = Vec::new();
    for (category, text) in entries {
        match groups.iter_mut().find(|(known, _)| *known == category) {
            Some((_, group)) => *group += &text,
            None => groups.push((category, text)),
        }
    }
    groups.iter().map(|(category, group)| format!("\n### {category}\n\n{group}")).collect()
}

fn node(node: &NodeType) -> String {
    format!(
        "- **{}**: {}\n{}",
        node.name,
        node.help,
        node.params.iter().map(param).collect::<String>()
    )
}

fn param(param: &Param) -> String {
    let mut facts = vec![match param.role {
        Role::Store => "a memory key".to_owned(),
        Role::Inputs | Role::Outputs => "a map".to_owned(),
        _ => param.ty.to_string(),
    }];
    facts.extend(param.unit.iter().map(|unit| format!("in {unit}")));
    facts.extend(param.default.iter().map(default));
    format!("  - `{}` ({}): {}\n", param.name, facts.join(", "), param.help)
}

fn default(arg: &Arg) -> String {
    match arg.to_string() {
        nothing if nothing.is_empty() => "optional".to_owned(),
        value => format!("{value} unless set"),
    }
}

fn tree(tree: &Tree) -> String {
    let port = |port: &Port| {
        let facts: Vec<_> =
            [port.ty.to_string()].into_iter().chain(port.default.iter().map(default)).collect();
        format!("`{}` ({})", port.name, facts.join(", "))
    };
    let lists: [(_, Vec<_>); 3] = [
        ("Inputs", tree.inputs.iter().map(port).collect()),
        ("Outputs", tree.outputs.iter().map(port).collect()),
        (
            "Traits or parameters",
            tree.defaults
                .iter()
                .map(|(name, arg)| format!("`{name}` ({})", default(arg)))
                .collect(),
        ),
    ];
    let lists = lists.iter().filter(|(_, items)| !items.is_empty());
    let lists: String =
        lists.map(|(title, items)| format!("  - {title}: {}\n", items.join(", "))).collect();
    format!("- **{}**: {}\n{lists}", tree.name, tree.help)
}
