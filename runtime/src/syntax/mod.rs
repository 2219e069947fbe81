//! RON as it was written, comments included, and the one way in which Throng lays it out.

mod decode;
mod edit;
mod read;
mod scan;
mod write;

use crate::{Position, Problem};

/// A RON file of any kind. Its `Display` is the canonical layout, with every comment kept.
#[derive(Debug, Clone)]
pub struct Document {
    /// Lines such as `#![enable(implicit_some)]`.
    pub(crate) attributes: Vec<String>,
    pub(crate) root: Item,
    /// Comments below the value.
    pub(crate) closing: Vec<String>,
}

impl Document {
    /// Reads RON text.
    pub fn read(text: &str) -> Result<Self, Problem> {
        read::document(text)
    }

    /// Where the value at `path` is written, or else the nearest value around it. A step of the
    /// path is a field's name, a map's key or an index into a list.
    pub fn locate<S: AsRef<str>>(&self, path: &[S]) -> Option<Position> {
        let mut item = &self.root;
        for step in path {
            let Some(next) = item.get(step.as_ref()) else { break };
            item = next;
        }
        item.position
    }

    /// Refuses a file whose `format` field is newer than `newest`, and warns if it has none.
    #[doc(hidden)]
    pub fn check_format(&self, newest: u32) -> Option<Problem> {
        let mend = format!("write `format: {newest},` as the first field");
        let Some(item) = self.root.get("format") else {
            let problem = Problem::warning("the file does not name its format version");
            return Some(problem.with_mend(mend).at(self.root.position));
        };
        let problem = match item.data.atom().and_then(|atom| atom.parse::<u32>().ok()) {
            Some(version) if version > newest => Problem::error(format!(
                "the file is in format {version}, and this Throng reads up to format {newest}"
            ))
            .with_mend("open it with a newer Throng"),
            Some(1..) => return None,
            _ => Problem::error("the format is not a version number").with_mend(mend),
        };
        Some(problem.at(item.position))
    }
}

/// A value with its key, if it has one, and the comments around it.
#[derive(Debug, Clone)]
pub(crate) struct Item {
    pub key: Option<Data>,
    pub data: Data,
    pub comments: Comments,
    pub position: Option<Position>,
}

#[derive(Debug, Clone)]
pub(crate) enum Data {
    /// A number, a bare name, or anything else that is written back as it came.
    Atom(String),
    Text(String),
    Group(Group),
}

#[derive(Debug, Clone)]
pub(crate) struct Group {
    /// What stands before the bracket; empty for a list, a map or a tuple.
    pub name: String,
    pub bracket: Bracket,
    pub items: Vec<Item>,
    /// Comments between the last item and the closing bracket.
    pub closing: Vec<String>,
    pub layout: Layout,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// On one line if it fits.
    Fit,
    /// On one line however long, but for what its items break themselves.
    Line,
    /// One item a line.
    Column,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Comments {
    /// Whole lines above. An empty string is a blank line.
    pub above: Vec<String>,
    /// What follows on the same line.
    pub after: Vec<String>,
}

impl Comments {
    pub fn is_empty(&self) -> bool {
        self.above.is_empty() && self.after.is_empty()
    }

    /// Takes in comments that have no place of their own to stay.
    pub fn adopt(&mut self, strays: impl IntoIterator<Item = String>) {
        self.above.extend(strays.into_iter().filter(|line| !line.is_empty()));
    }

    pub fn into_lines(self) -> impl Iterator<Item = String> {
        self.above.into_iter().chain(self.after)
    }
}

impl Item {
    pub fn new(key: Option<Data>, data: Data) -> Self {
        Self { key, data, comments: Comments::default(), position: None }
    }

    pub fn field(name: &str, data: Data) -> Self {
        Self::new(Some(Data::Atom(name.to_owned())), data)
    }

    pub fn with_comments(self, comments: &Comments) -> Self {
        Self { comments: comments.clone(), ..self }
    }

    /// The field's name or the map's key, or nothing in a list.
    pub fn name(&self) -> &str {
        match &self.key {
            Some(Data::Atom(name) | Data::Text(name)) => name,
            _ => "",
        }
    }

    fn get(&self, step: &str) -> Option<&Item> {
        let Data::Group(group) = &self.data else { return None };
        group.items.get(group.index_of(step)?)
    }

    fn items(&self) -> &[Item] {
        if let Data::Group(group) = &self.data { &group.items } else { &[] }
    }
}

impl Group {
    /// A map's keys may look like numbers, so only items without keys are counted.
    fn index_of(&self, step: &str) -> Option<usize> {
        match self.items.first()?.key {
            Some(_) => self.items.iter().position(|item| item.name() == step),
            None => step.parse().ok().filter(|index| *index < self.items.len()),
        }
    }
}

impl Data {
    pub fn group(name: &str, bracket: Bracket, layout: Layout, items: Vec<Item>) -> Self {
        Self::Group(Group { name: name.to_owned(), bracket, items, closing: Vec::new(), layout })
    }

    /// `Name(inner)`.
    pub fn wrapped(name: &str, inner: Self) -> Self {
        Self::group(name, Bracket::Round, Layout::Line, vec![Item::new(None, inner)])
    }

    fn group_name(&self) -> &str {
        if let Self::Group(group) = self { &group.name } else { "" }
    }

    pub fn atom(&self) -> Option<&str> {
        match self {
            Self::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    /// Removes and returns every comment inside.
    pub fn take_comments(&mut self) -> Vec<String> {
        let Self::Group(group) = self else { return Vec::new() };
        let mut lines = Vec::new();
        for item in &mut group.items {
            let Comments { above, after } = std::mem::take(&mut item.comments);
            lines.extend(above.into_iter().chain(item.data.take_comments()).chain(after));
        }
        lines.append(&mut group.closing);
        lines
    }
}

pub(crate) fn refuse_repeats(items: &[Item]) -> Result<(), Problem> {
    let mut seen = std::collections::HashSet::new();
    match items.iter().find(|item| item.key.is_some() && !seen.insert(item.name())) {
        Some(item) => Err(Problem::error(format!("`{}` is given twice", item.name()))
            .with_mend("delete one of them")
            .at(item.position)),
        None => Ok(()),
    }
}
