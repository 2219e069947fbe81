//! From RON to a [`Tree`].

use super::{Arg, Node, NodeId, Port, Setting, Tree, ids};
use crate::{
    Loaded, Position, Problem, Type,
    syntax::{Bracket, Comments, Data, Document, Item, refuse_repeats},
};

const FIELDS: [&str; 10] = [
    "format",
    "name",
    "help",
    "inputs",
    "outputs",
    "memory",
    "defaults",
    "root",
    "loose",
    "positions",
];

impl Tree {
    /// Reads a tree's text. A tree comes back unless saving it would lose some of the text;
    /// whether it can run is for [`Program::compile`](crate::Program::compile) to say.
    pub fn read(text: &str) -> Loaded<Self> {
        Self::read_after(text, None)
    }

    /// Reads a new version of `earlier`. Nodes written without an id take the id of the node
    /// that they resemble there, so that hot swaps work on files written by hand.
    pub fn read_after(text: &str, earlier: Option<&Self>) -> Loaded<Self> {
        let mut problems = Vec::new();
        let value = Document::read(text)
            .and_then(|document| tree(document, &mut problems))
            .map_err(|problem| problems.push(problem))
            .ok()
            .map(|mut tree| {
                problems.extend(ids::settle(&mut tree, earlier));
                problems = problems.drain(..).map(|problem| tree.blame(None, problem)).collect();
                tree
            });
        Loaded { value, problems }
    }
}

fn expected(what: &str, example: &str, at: Option<Position>) -> Problem {
    Problem::error(format!("expected {what}"))
        .with_mend(format!("write it like `{example}`"))
        .at(at)
}

fn tree(document: Document, problems: &mut Vec<Problem>) -> Result<Tree, Problem> {
    let not_a_tree = expected(
        "a tree",
        "Tree(format: 1, name: \"…\", root: Sequence(children: […]))",
        document.root.position,
    );
    if !matches!(&document.root.data, Data::Group(group) if group.name == "Tree") {
        return Err(not_a_tree);
    }
    match document.check_format(Tree::FORMAT) {
        Some(problem) if problem.is_error() => return Err(problem),
        warning => problems.extend(warning),
    }
    let Data::Group(group) = document.root.data else { return Err(not_a_tree) };
    let mut tree = Tree::new("");
    tree.comments.insert("head".into(), document.root.comments);
    tree.comments.insert("end".into(), Comments { above: group.closing, after: document.closing });
    tree.places.extend(document.root.position.map(|at| ("head".to_owned(), at)));
    refuse_repeats(&group.items)?;
    for item in group.items {
        if item.key.is_none() {
            return Err(not_a_tree);
        } else if FIELDS.contains(&item.name()) {
            field(&mut tree, item)?;
        } else {
            let problem = Problem::error(format!("a tree has no field `{}`", item.name()));
            problems.push(problem.with_choices(item.name(), FIELDS).at(item.position));
            tree.strays.push(item);
        }
    }
    if tree.name.trim().is_empty() {
        let problem = Problem::error("the tree has no name").with_mend("add `name: \"…\",`");
        return Err(problem.at(document.root.position));
    }
    Ok(tree)
}

fn field(tree: &mut Tree, mut item: Item) -> Result<(), Problem> {
    let (name, at) = (item.name().to_owned(), item.position);
    tree.places.extend(at.map(|at| (name.clone(), at)));
    if name == "root" {
        tree.root = Some(node(item)?);
        return Ok(());
    }
    let mut comments = std::mem::take(&mut item.comments);
    match (name.as_str(), item.data) {
        ("format", _) => {}
        ("name", Data::Text(text)) => tree.name = text,
        ("help", Data::Text(text)) => tree.help = text,
        ("name" | "help", _) => return Err(expected("a text in quotes", "\"Visitor\"", at)),
        ("loose", data) => {
            let closing;
            (tree.loose, closing) = nodes(data, at)?;
            comments.adopt(closing);
        }
        (_, Data::Group(map)) if map.bracket == Bracket::Curly => {
            refuse_repeats(&map.items)?;
            comments.adopt(map.closing);
            for entry in map.items {
                map_entry(tree, &name, entry)?;
            }
        }
        _ => return Err(expected("a map", &format!("{name}: {{…: …}}"), at)),
    }
    tree.comments.insert(name, comments);
    Ok(())
}

fn map_entry(tree: &mut Tree, field: &str, mut entry: Item) -> Result<(), Problem> {
    let (key, at) = (entry.name().to_owned(), entry.position);
    entry.comments.adopt(entry.data.take_comments());
    tree.comments.insert(format!("{field}/{key}"), entry.comments);
    tree.places.extend(at.map(|at| (format!("{field}/{key}"), at)));
    let ports = match field {
        "defaults" => {
            tree.defaults.push((key, arg(&entry.data)));
            return Ok(());
        }
        "positions" => {
            let placed = key.parse().ok().map(NodeId).zip(point(&entry.data));
            let (id, point) = placed.ok_or(expected("an id and a point", "3: (120, 40)", at))?;
            tree.positions.insert(id, point);
            return Ok(());
        }
        "inputs" => &mut tree.inputs,
        "outputs" => &mut tree.outputs,
        _ => &mut tree.memory,
    };
    let (ty, default) = match &entry.data {
        Data::Atom(ty) => (ty, None),
        Data::Group(group) if !group.name.is_empty() && group.items.len() == 1 => {
            (&group.name, Some(arg(&group.items[0].data)))
        }
        _ => return Err(expected("a type", "\"kind\": Text` or `\"reach\": Number(6)", at)),
    };
    ports.push(Port { name: key, ty: Type::named(ty), default });
    Ok(())
}

fn point(data: &Data) -> Option<[f32; 2]> {
    let Data::Group(group) = data else { return None };
    let [x, y] = &group.items[..] else { return None };
    let number = |item: &Item| item.data.atom()?.parse().ok().filter(|n: &f32| n.is_finite());
    Some([number(x)?, number(y)?])
}

pub(super) fn nodes(data: Data, at: Option<Position>) -> Result<(Vec<Node>, Vec<String>), Problem> {
    match data {
        Data::Group(list) if list.bracket == Bracket::Square => {
            Ok((list.items.into_iter().map(node).collect::<Result<_, _>>()?, list.closing))
        }
        _ => Err(expected("a list of nodes", "[Wait(seconds: 1), Wait(seconds: 2)]", at)),
    }
}

pub(super) fn node(item: Item) -> Result<Node, Problem> {
    let not_a_node = || expected("a node", "Wait(seconds: 2)", item.position);
    let (kind, fields, closing) = match item.data {
        Data::Atom(name) if name.starts_with(char::is_alphabetic) => (name, Vec::new(), Vec::new()),
        Data::Group(group) if !group.name.is_empty() => (group.name, group.items, group.closing),
        _ => return Err(not_a_node()),
    };
    refuse_repeats(&fields)?;
    let mut node = Node::new(ids::UNSET, kind);
    (node.comments, node.position) = (item.comments, item.position);
    for mut field in fields {
        let at = field.position;
        match field.name() {
            "" => return Err(expected("a name before each value", "Wait(seconds: 2)", at)),
            "id" => {
                let id = field.data.atom().and_then(|atom| atom.parse().ok()).map(NodeId);
                let id = id.filter(|id| *id <= ids::LAST);
                node.id = id.ok_or(expected("a whole number up to a billion", "id: 7", at))?;
                node.comments.adopt(field.comments.into_lines());
            }
            "disabled" => {
                let disabled = field.data.atom().and_then(|atom| atom.parse().ok());
                node.disabled = disabled.ok_or(expected("true or false", "disabled: true", at))?;
                node.comments.adopt(field.comments.into_lines());
            }
            "child" | "children" if !node.children.is_empty() => {
                let problem = Problem::error("this node has both `child` and `children`");
                return Err(problem.with_mend("keep one of them").at(at));
            }
            "child" if matches!(&field.data, Data::Group(list) if list.bracket == Bracket::Square) =>
            {
                return Err(Problem::error("`child` takes one node, and this is a list")
                    .with_mend("write `children` instead")
                    .at(at));
            }
            "child" => (node.children, node.single) = (vec![self::node(field)?], true),
            "children" => {
                (node.children, node.closing) = nodes(field.data, at)?;
                node.comments.adopt(field.comments.into_lines());
            }
            name => {
                let name = name.to_owned();
                field.comments.adopt(field.data.take_comments());
                let (arg, comments) = (arg(&field.data), field.comments);
                node.settings.push(Setting { name, arg, comments, position: at });
            }
        }
    }
    node.comments.adopt(closing);
    Ok(node)
}

fn arg(data: &Data) -> Arg {
    let other = || Arg::Other(data.to_string());
    match data {
        Data::Text(text) => Arg::Text(text.clone()),
        Data::Atom(atom) => match (atom.parse(), atom.replace('_', "").parse::<f64>()) {
            (Ok(yes), _) => Arg::Bool(yes),
            // Past 2^53 a whole number would come back changed.
            (_, Ok(number)) if number.abs() < 9e15 => Arg::Number(number),
            _ => other(),
        },
        Data::Group(group) => match (group.name.as_str(), &group.items[..]) {
            ("Key", [Item { key: None, data: Data::Text(key), .. }]) => Arg::Key(key.clone()),
            ("Expr", [Item { key: None, data: Data::Text(expr), .. }]) => Arg::Expr(expr.clone()),
            (_, entries)
                if group.bracket == Bracket::Curly
                    && entries.iter().all(|entry| matches!(entry.key, Some(Data::Text(_)))) =>
            {
                Arg::Map(entries.iter().map(|e| (e.name().to_owned(), arg(&e.data))).collect())
            }
            _ => other(),
        },
    }
}
