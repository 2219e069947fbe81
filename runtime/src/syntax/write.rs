//! From a [`Document`] to text.

use std::fmt::{self, Write as _};

use super::{Bracket, Data, Document, Group, Item, Layout};

const WIDTH: usize = 120;
/// A list of records reads best as a table, so they get longer lines.
const RECORD_WIDTH: usize = 180;
const INDENT: usize = 4;

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = Writer::default();
        out.lines(&self.attributes, 0);
        out.lines(&self.root.comments.above, 0);
        match &self.root.data {
            Data::Group(group) => out.column(group, 0),
            other => out.data(other, 0),
        }
        out.0.push('\n');
        out.lines(&self.closing, 0);
        f.write_str(&out.0)
    }
}

/// The value on one line, without its comments.
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(atom) => f.write_str(atom),
            Self::Text(text) => {
                f.write_char('"')?;
                for c in text.chars() {
                    match c {
                        '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                        c if c.is_control() => write!(f, "{}", c.escape_unicode())?,
                        c => f.write_char(c)?,
                    }
                }
                f.write_char('"')
            }
            Self::Group(group) => {
                let (open, close) = group.bracket.pair();
                write!(f, "{}{open}", group.name)?;
                for (index, item) in group.items.iter().enumerate() {
                    write!(f, "{}{}{}", if index > 0 { ", " } else { "" }, key(item), item.data)?;
                }
                f.write_char(close)
            }
        }
    }
}

impl Bracket {
    fn pair(self) -> (char, char) {
        match self {
            Self::Round => ('(', ')'),
            Self::Square => ('[', ']'),
            Self::Curly => ('{', '}'),
        }
    }
}

fn key(item: &Item) -> String {
    item.key.as_ref().map_or_else(String::new, |key| format!("{key}: "))
}

impl Group {
    fn has_own_comments(&self) -> bool {
        !self.closing.is_empty() || self.items.iter().any(|item| !item.comments.is_empty())
    }

    fn groups(&self) -> impl Iterator<Item = &Group> {
        self.items.iter().filter_map(|item| match &item.data {
            Data::Group(group) => Some(group),
            _ => None,
        })
    }

    fn must_break(&self) -> bool {
        self.has_own_comments()
            || (self.layout == Layout::Column && !self.items.is_empty())
            || self.groups().any(Self::must_break)
    }

    /// Numbers or points, which read best running on like words in a paragraph.
    fn is_run_of_numbers(&self) -> bool {
        let bare = |item: &Item| item.key.is_none() && item.comments.is_empty();
        let number = |item: &Item| bare(item) && item.data.atom().is_some();
        let point = |item: &Item| match &item.data {
            Data::Group(group) => {
                bare(item)
                    && (group.bracket, group.name.as_str()) == (Bracket::Round, "")
                    && group.closing.is_empty()
                    && group.items.iter().all(number)
            }
            _ => false,
        };
        self.closing.is_empty() && self.items.iter().all(|item| number(item) || point(item))
    }
}

#[derive(Default)]
struct Writer(String);

impl Writer {
    fn data(&mut self, data: &Data, indent: usize) {
        let Data::Group(group) = data else { return self.0.push_str(&data.to_string()) };
        if group.layout == Layout::Fit && !group.must_break() {
            let line = data.to_string();
            let is_record =
                group.name.is_empty() && group.items.first().is_some_and(|it| it.key.is_some());
            let is_record = is_record && group.bracket == Bracket::Round;
            if group.items.is_empty()
                || self.fits(&line, if is_record { RECORD_WIDTH } else { WIDTH })
            {
                return self.0.push_str(&line);
            }
            if group.is_run_of_numbers() {
                return self.paragraph(group, indent);
            }
        }
        let wraps_one =
            !group.name.is_empty() && matches!(&group.items[..], [only] if only.key.is_none());
        let bare = group.items.is_empty();
        if group.has_own_comments() || !(group.layout == Layout::Line || wraps_one || bare) {
            return self.column(group, indent);
        }
        self.open(group);
        for (index, item) in group.items.iter().enumerate() {
            self.0.push_str(if index > 0 { ", " } else { "" });
            self.0.push_str(&key(item));
            self.data(&item.data, indent);
        }
        self.0.push(group.bracket.pair().1);
    }

    fn column(&mut self, group: &Group, indent: usize) {
        self.open(group);
        self.0.push('\n');
        for (index, item) in group.items.iter().enumerate() {
            let above = &item.comments.above;
            let blank_first = index == 0 && above.first().is_some_and(String::is_empty);
            self.lines(&above[usize::from(blank_first)..], indent + INDENT);
            self.indent(indent + INDENT);
            self.0.push_str(&key(item));
            self.data(&item.data, indent + INDENT);
            // RON allows no comma inside `Some(…)`.
            self.0.push_str(if group.name == "Some" { "" } else { "," });
            for comment in &item.comments.after {
                self.0.push(' ');
                self.0.push_str(comment);
            }
            self.0.push('\n');
        }
        self.lines(&group.closing, indent + INDENT);
        self.indent(indent);
        self.0.push(group.bracket.pair().1);
    }

    fn paragraph(&mut self, group: &Group, indent: usize) {
        self.open(group);
        for (index, item) in group.items.iter().enumerate() {
            let word = format!(" {},", item.data);
            if index == 0 || !self.fits(&word, WIDTH) {
                self.0.push('\n');
                self.indent(indent + INDENT - 1);
            }
            self.0.push_str(&word);
        }
        self.0.push('\n');
        self.indent(indent);
        self.0.push(group.bracket.pair().1);
    }

    fn open(&mut self, group: &Group) {
        self.0.push_str(&group.name);
        self.0.push(group.bracket.pair().0);
    }

    fn fits(&self, more: &str, width: usize) -> bool {
        let line = self.0.rsplit('\n').next().unwrap_or_default();
        line.chars().count() + more.chars().count() < width
    }

    fn indent(&mut self, indent: usize) {
        self.0.extend(std::iter::repeat_n(' ', indent));
    }

    fn lines(&mut self, lines: &[String], indent: usize) {
        for line in lines {
            self.indent(if line.is_empty() { 0 } else { indent });
            self.0.push_str(line);
            self.0.push('\n');
        }
    }
}
