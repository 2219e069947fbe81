//! XML as a tree of elements. It is read as leniently as TinyXML-2 reads it: a `<` may stand in an
//! attribute, and an `&` that begins no entity is itself.

use std::fmt;

use quick_xml::{
    Reader,
    escape::unescape,
    events::{BytesStart, Event},
};
use throng_runtime::{Position, Problem};

const DEEPEST: usize = 200;
/// In memory at once.
const MOST_ELEMENTS: usize = 500_000;

#[derive(Debug, Clone, Default)]
pub(crate) struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Self>,
    pub text: String,
    pub at: Option<Position>,
}

/// Tells the lines of offsets that only grow.
struct Lines<'a> {
    text: &'a str,
    offset: usize,
    at: Position,
}

impl Element {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.attributes.retain(|(known, _)| known != name);
        self.attributes.push((name.to_owned(), value.to_string()));
        self
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| known == name).map(|(_, value)| &**value)
    }

    pub fn take(&mut self, name: &str) -> Option<String> {
        Some(self.attributes.remove(self.attributes.iter().position(|(known, _)| known == name)?).1)
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// How many elements lie below it.
    pub fn count(&self) -> usize {
        self.children.iter().map(|child| 1 + child.count()).sum()
    }

    /// The first element of a text.
    pub fn read(text: &str) -> Result<Self, Problem> {
        Self::read_piecemeal(text, &mut |child| Ok(Some(child)))
    }

    /// The same, with only those of its children that `keep` gives back, so that a long file is
    /// never in memory as elements all at once.
    pub fn read_piecemeal(
        text: &str,
        keep: &mut dyn FnMut(Self) -> Result<Option<Self>, Problem>,
    ) -> Result<Self, Problem> {
        let (mut reader, mut open) = (Reader::from_str(text), Vec::<Self>::new());
        let mut lines = Lines { text, offset: 0, at: Position { line: 1, column: 1 } };
        let mut held = 0;
        reader.config_mut().allow_dangling_amp = true;
        let faulty = |cause: &dyn fmt::Display, at: Option<Position>| {
            Problem::error(format!("this is not valid XML: {cause}"))
                .with_mend("check the quotes, and that each element is closed")
                .at(at)
        };
        loop {
            let (start, event) = (reader.buffer_position(), reader.read_event());
            let at = Some(lines.at(if event.is_ok() { start } else { reader.error_position() }));
            let done = match event.map_err(|error| faulty(&error, at))? {
                Event::Start(_) if open.len() == DEEPEST => {
                    return Err(Problem::error(format!("the elements go over {DEEPEST} deep"))
                        .with_mend("move a branch into a tree of its own")
                        .at(at));
                }
                Event::Start(tag) => {
                    (open.push(Self::opened(&tag, at).map_err(|error| faulty(&error, at))?), None).1
                }
                Event::Empty(tag) => {
                    Some(Self::opened(&tag, at).map_err(|error| faulty(&error, at))?)
                }
                Event::End(_) => {
                    open.pop().map(|it| Self { text: unescaped(it.text.trim()), ..it })
                }
                Event::Text(_) | Event::GeneralRef(_) => {
                    let raw = text
                        .get(start as usize..reader.buffer_position() as usize)
                        .unwrap_or_default();
                    open.last_mut().into_iter().for_each(|it| it.text.push_str(raw));
                    None
                }
                Event::Eof => {
                    return Err(open.pop().map_or_else(
                        || faulty(&"it has no element", None),
                        |it| faulty(&format!("<{}> is never closed", it.name), it.at),
                    ));
                }
                _ => None,
            };
            held += usize::from(done.is_some());
            match (done, &mut open[..]) {
                (Some(done), _) if held >= MOST_ELEMENTS => {
                    let problem =
                        Problem::error(format!("there are more than {MOST_ELEMENTS} elements"));
                    return Err(problem.with_mend("split the file").at(done.at));
                }
                (Some(done), [root]) => {
                    let (size, kept) = (1 + done.count(), keep(done)?);
                    held -= if kept.is_some() { 0 } else { size };
                    root.children.extend(kept);
                }
                (Some(done), [.., parent]) => parent.children.push(done),
                (Some(done), []) => return Ok(done),
                _ => {}
            }
        }
    }

    fn opened(
        tag: &BytesStart,
        at: Option<Position>,
    ) -> Result<Self, quick_xml::events::attributes::AttrError> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let attributes = tag
            .attributes()
            .map(|it| it.map(|it| (text(it.key.0), unescaped(&text(&it.value)))))
            .collect::<Result<_, _>>()?;
        Ok(Self { name: text(tag.name().0), attributes, at, ..Self::default() })
    }

    fn write(&self, f: &mut fmt::Formatter, depth: usize) -> fmt::Result {
        let (indent, name) = ("  ".repeat(depth), &self.name);
        write!(f, "{indent}<{name}")?;
        self.attributes
            .iter()
            .try_for_each(|(name, value)| write!(f, " {name}=\"{}\"", escaped(value)))?;
        match (&self.children[..], &*self.text) {
            ([], "") => writeln!(f, "/>"),
            ([], text) => writeln!(f, ">{}</{name}>", escaped(text)),
            (children, text) => {
                writeln!(f, ">{}", escaped(text))?;
                children.iter().try_for_each(|child| child.write(f, depth + 1))?;
                writeln!(f, "{indent}</{name}>")
            }
        }
    }
}

/// A whole file.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        self.write(f, 0)
    }
}

impl Lines<'_> {
    fn at(&mut self, offset: u64) -> Position {
        for c in self.text.get(self.offset..offset as usize).unwrap_or_default().chars() {
            self.offset += c.len_utf8();
            self.at = if c == '\n' {
                Position { line: self.at.line + 1, column: 1 }
            } else {
                Position { column: self.at.column + 1, ..self.at }
            };
        }
        self.at
    }
}

fn unescaped(raw: &str) -> String {
    let mut pieces = raw.split('&');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |mut text, piece| {
        let whole = format!("&{piece}");
        text.push_str(&unescape(&whole).unwrap_or(whole.as_str().into()));
        text
    })
}

/// XML has no way to write the other control characters.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c < ' ' && !"\n\t\r".contains(c), " ");
    quick_xml::escape::partial_escape(&*text)
        .replace('"', "&quot;")
        .replace('\n', "&#10;")
        .replace('\t', "&#9;")
        .replace('\r', "&#13;")
}
