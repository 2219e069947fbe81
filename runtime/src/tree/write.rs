//! From a [`Tree`] to RON. The layout never depends on how long a value is, so that changing
//! one changes one line.

use std::fmt;

use super::{Arg, Node, Port, Tree};
use crate::syntax::{Bracket, Comments, Data, Document, Group, Item, Layout};

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = vec![
            Item::field("format", Data::Atom(Self::FORMAT.to_string())),
            Item::field("name", Data::Text(self.name.clone())),
        ];
        if !self.help.is_empty() || self.has_comments("help") {
            fields.push(Item::field("help", Data::Text(self.help.clone())));
        }
        for (name, ports) in
            [("inputs", &self.inputs), ("outputs", &self.outputs), ("memory", &self.memory)]
        {
            fields.extend(self.map(name, ports.iter().map(port)));
        }
        fields.extend(self.map("defaults", self.defaults.iter().map(entry)));
        let mut fields: Vec<_> = fields.into_iter().map(|field| self.commented(field)).collect();
        fields.extend(self.root.iter().map(|root| node(Some("root"), root)));
        if !self.loose.is_empty() || self.has_comments("loose") {
            fields.push(self.commented(Item::field("loose", list(&self.loose, &[]))));
        }
        let positions = self.positions.iter().map(|(id, point)| {
            let point = point.map(|n| Item::new(None, Data::Atom(format!("{}", n.round() + 0.0))));
            Item::field(
                &id.0.to_string(),
                Data::group("", Bracket::Round, Layout::Line, point.into()),
            )
        });
        fields.extend(self.map("positions", positions).map(|field| self.commented(field)));
        fields.extend(self.strays.iter().cloned());

        let end = self.comments_at("end");
        let group = Group {
            name: "Tree".into(),
            bracket: Bracket::Round,
            items: fields,
            closing: end.above,
            layout: Layout::Column,
        };
        let root = Item::new(None, Data::Group(group)).with_comments(&self.comments_at("head"));
        Document { attributes: Vec::new(), root, closing: end.after }.fmt(f)
    }
}

impl Tree {
    fn comments_at(&self, field: &str) -> Comments {
        self.comments.get(field).cloned().unwrap_or_default()
    }

    fn has_comments(&self, field: &str) -> bool {
        !self.comments_at(field).is_empty()
    }

    fn commented(&self, field: Item) -> Item {
        let comments = self.comments_at(field.name());
        field.with_comments(&comments)
    }

    fn map(&self, field: &str, entries: impl Iterator<Item = Item>) -> Option<Item> {
        let entries = entries.map(|entry| {
            let comments = self.comments_at(&format!("{field}/{}", entry.name()));
            entry.with_comments(&comments)
        });
        let entries: Vec<_> = entries.collect();
        let layout = if field == "positions" { Layout::Column } else { Layout::Line };
        (!entries.is_empty() || self.has_comments(field))
            .then(|| Item::field(field, Data::group("", Bracket::Curly, layout, entries)))
    }
}

fn port(port: &Port) -> Item {
    let data = match &port.default {
        Some(default) => Data::wrapped(&port.ty.to_string(), arg(default)),
        None => Data::Atom(port.ty.to_string()),
    };
    Item::new(Some(Data::Text(port.name.clone())), data)
}

fn entry((key, value): &(String, Arg)) -> Item {
    Item::new(Some(Data::Text(key.clone())), arg(value))
}

fn node(key: Option<&str>, node: &Node) -> Item {
    let mut fields = vec![Item::field("id", Data::Atom(node.id.0.to_string()))];
    fields.extend(node.disabled.then(|| Item::field("disabled", Data::Atom("true".into()))));
    fields.extend(node.settings.iter().map(|setting| {
        Item::field(&setting.name, arg(&setting.arg)).with_comments(&setting.comments)
    }));
    match &node.children[..] {
        [child] if node.single && node.closing.is_empty() => {
            fields.push(self::node(Some("child"), child));
        }
        [] if node.closing.is_empty() => {}
        children => fields.push(Item::field("children", list(children, &node.closing))),
    }
    let formulas = node.args().filter(|(_, arg)| matches!(arg, Arg::Expr(_))).count();
    let layout =
        if formulas > 1 && node.children.is_empty() { Layout::Column } else { Layout::Line };
    let data = Data::group(&node.kind, Bracket::Round, layout, fields);
    Item::new(key.map(|key| Data::Atom(key.into())), data).with_comments(&node.comments)
}

pub(super) fn list(nodes: &[Node], closing: &[String]) -> Data {
    Data::Group(Group {
        name: String::new(),
        bracket: Bracket::Square,
        items: nodes.iter().map(|child| node(None, child)).collect(),
        closing: closing.to_vec(),
        layout: Layout::Column,
    })
}

pub(crate) fn arg(value: &Arg) -> Data {
    match value {
        Arg::Bool(yes) => Data::Atom(yes.to_string()),
        Arg::Number(number) => Data::Atom(number.to_string()),
        Arg::Text(text) => Data::Text(text.clone()),
        Arg::Key(key) => Data::wrapped("Key", Data::Text(key.clone())),
        Arg::Expr(expr) => Data::wrapped("Expr", Data::Text(expr.clone())),
        Arg::Map(entries) => {
            Data::group("", Bracket::Curly, Layout::Line, entries.iter().map(entry).collect())
        }
        Arg::Other(ron) => Data::Atom(ron.clone()),
    }
}
