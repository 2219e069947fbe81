//! The text form of IFC, which is ISO 10303-21. Most of a model is never looked at, so an entity's
//! attributes are read only when they are asked for.

use std::collections::{BTreeMap, HashMap};

use throng_runtime::{Position, Problem};

const DEEPEST: usize = 16;
const LONGEST: usize = 16 << 20;
const MOST_ENTITIES: usize = 5_000_000;

pub(super) struct Model<'a> {
    entities: HashMap<u64, Entity<'a>>,
    /// The ids of each kind, in the order of the file.
    kinds: BTreeMap<String, Vec<u64>>,
}

struct Entity<'a> {
    kind: &'a str,
    /// From its opening bracket on.
    text: &'a str,
    line: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) enum Value<'a> {
    #[default]
    Nothing,
    Number(f64),
    /// As it is written, with its escapes.
    Text(&'a str),
    /// Such as `ROOF` for `.ROOF.`.
    Word(&'a str),
    Link(u64),
    /// With the name of its type, if it gives one.
    List(&'a str, Vec<Self>),
}

/// An entity with its attributes read.
#[derive(Clone)]
pub(super) struct Item<'a> {
    pub model: &'a Model<'a>,
    pub id: u64,
    /// In capitals, and without `IFC`.
    pub kind: String,
    pub at: Position,
    values: Vec<Value<'a>>,
}

impl<'a> Model<'a> {
    pub fn read(text: &'a str) -> Result<Self, Problem> {
        if !text.trim_start().starts_with("ISO-10303-21") && !text.trim_start().starts_with("/*") {
            let problem =
                Problem::error("the file does not begin with `ISO-10303-21`, as a model does");
            return Err(
                problem.with_mend("export it as IFC 2x3 or IFC 4, not zipped and not as XML")
            );
        }
        let mut model = Self { entities: HashMap::new(), kinds: BTreeMap::new() };
        let (mut rest, mut line) = (text, 1);
        loop {
            let statement = blank(rest);
            line += rest[..rest.len() - statement.len()].matches('\n').count();
            let fault = |message: &str, mend: &str| {
                Problem::error(message).with_mend(mend).at(Position { line, column: 1 })
            };
            if statement.starts_with("END-ISO-10303-21") {
                return Ok(model);
            }
            let end = end_of(statement).ok_or_else(|| {
                fault("the file ends before its last line", "check that it is whole")
            })?;
            if let Some(entity) = statement[..end].strip_prefix('#') {
                let parts = entity.split_once('=').and_then(|(id, rest)| {
                    Some((id.trim().parse().ok()?, rest.split_at(rest.find('(')?)))
                });
                let (id, (kind, text)) = parts.ok_or_else(|| {
                    fault("this is not an entity", "write it like `#1=IFCWALL(…);`")
                })?;
                let kind = kind.trim().get(3..).unwrap_or_default();
                if end > LONGEST {
                    return Err(fault(
                        "this entity is longer than 16 MB",
                        "export the model with less detail",
                    ));
                }
                if model.entities.len() == MOST_ENTITIES {
                    return Err(fault(
                        "the model has more than five million entities",
                        "export just its architecture",
                    ));
                }
                model.entities.insert(id, Entity { kind, text, line });
                model.kinds.entry(kind.to_ascii_uppercase()).or_default().push(id);
            }
            line += statement[..end].matches('\n').count();
            rest = &statement[end + 1..];
        }
    }

    pub fn get(&'a self, id: u64) -> Option<Item<'a>> {
        let Entity { kind, mut text, line } = *self.entities.get(&id)?;
        let values = if let Some(Value::List(_, values)) = value(&mut text, 0) {
            values
        } else {
            Vec::new()
        };
        Some(Item {
            model: self,
            id,
            kind: kind.to_ascii_uppercase(),
            at: Position { line, column: 1 },
            values,
        })
    }

    /// Those of these kinds, and of their `STANDARDCASE` and `ELEMENTEDCASE`.
    pub fn all(&'a self, kinds: &[&str]) -> Vec<Item<'a>> {
        let own = self.kinds.iter().filter(|(kind, _)| {
            kinds.contains(&kind.trim_end_matches("STANDARDCASE").trim_end_matches("ELEMENTEDCASE"))
        });
        own.flat_map(|(_, ids)| ids).filter_map(|id| self.get(*id)).collect()
    }
}

/// What follows the spaces and comments.
fn blank(mut text: &str) -> &str {
    while let Some(comment) = text.trim_start().strip_prefix("/*") {
        text = comment.split_once("*/").map_or("", |(_, rest)| rest);
    }
    text.trim_start()
}

/// The first semicolon that is in no text or comment.
fn end_of(statement: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += statement[at..].find([';', '\'', '/'])?;
        at += match &statement.as_bytes()[at..] {
            [b';', ..] => return Some(at),
            [b'\'', ..] => statement[at + 1..].find('\'')? + 2,
            [b'/', b'*', ..] => statement[at..].find("*/")? + 2,
            _ => 1,
        };
    }
}

fn value<'a>(text: &mut &'a str, depth: usize) -> Option<Value<'a>> {
    *text = blank(text);
    if let Some(inside) = text.strip_prefix('\'') {
        let mut end = inside.find('\'')?;
        while inside[end + 1..].starts_with('\'') {
            end += 2 + inside[end + 2..].find('\'')?;
        }
        *text = &inside[end + 1..];
        return Some(Value::Text(&inside[..end]));
    }
    let (word, rest) = text.split_at(text.find([',', '(', ')', '/'])?);
    let (word, mut items) = (word.trim(), Vec::new());
    *text = blank(rest);
    let Some(inside) = text.strip_prefix('(') else {
        let link = || Some(Value::Link(word.strip_prefix('#')?.parse().ok()?));
        let name = || Some(Value::Word(word.strip_prefix('.')?.strip_suffix('.')?));
        let number = || word.parse().ok().filter(|it: &f64| it.is_finite()).map(Value::Number);
        return Some(link().or_else(name).or_else(number).unwrap_or_default());
    };
    *text = blank(inside);
    while !text.starts_with(')') {
        items.push(value(text, depth + 1).filter(|_| depth < DEEPEST)?);
        *text = blank(text);
        *text = text.strip_prefix(',').or(text.starts_with(')').then_some(text))?;
    }
    *text = &text[1..];
    Some(Value::List(word, items))
}

impl<'a> Value<'a> {
    /// Also of a typed one, such as `IFCLENGTHMEASURE(0.3)`.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::List(kind, items) if !kind.is_empty() => items.first()?.number(),
            _ => None,
        }
    }

    pub fn list(&self) -> &[Self] {
        if let Self::List(_, items) = self { items } else { &[] }
    }

    pub fn numbers(&self) -> Vec<f64> {
        self.list().iter().filter_map(Self::number).collect()
    }
}

impl<'a> Item<'a> {
    pub fn value(&self, index: usize) -> &Value<'a> {
        self.values.get(index).unwrap_or(&Value::Nothing)
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        self.value(index).number()
    }

    pub fn word(&self, index: usize) -> &'a str {
        if let Value::Word(word) = self.value(index) { word } else { "" }
    }

    pub fn follow(&self, value: &Value) -> Option<Self> {
        if let Value::Link(id) = value { self.model.get(*id) } else { None }
    }

    pub fn link(&self, index: usize) -> Option<Self> {
        self.follow(self.value(index))
    }

    pub fn links(&self, index: usize) -> impl Iterator<Item = Self> {
        self.value(index).list().iter().filter_map(|value| self.follow(value))
    }

    /// With the letters that are written as `\X2\00FC\X0\`, `\X\FC` or `\S\|` put back.
    pub fn text(&self, index: usize) -> String {
        let Value::Text(mut rest) = *self.value(index) else { return String::new() };
        let (mut text, hex) = (String::new(), |digits: &str| u16::from_str_radix(digits, 16).ok());
        while let Some((before, escape)) = rest.split_once('\\') {
            text += before;
            let wide = || {
                let (digits, rest) = escape.strip_prefix("X2\\")?.split_once("\\X0\\")?;
                let units = (0..digits.len() / 4).map(|it| hex(digits.get(4 * it..4 * it + 4)?));
                Some((units.collect::<Option<Vec<_>>>()?, rest))
            };
            let narrow =
                || Some((vec![hex(escape.strip_prefix("X\\")?.get(..2)?)?], escape.get(4..)?));
            let shifted = || {
                Some((
                    vec![128 + u16::from(*escape.strip_prefix("S\\")?.as_bytes().first()?)],
                    escape.get(3..)?,
                ))
            };
            let plain = || (vec![u16::from(b'\\')], escape.strip_prefix('\\').unwrap_or(escape));
            let (units, after) = wide().or_else(narrow).or_else(shifted).unwrap_or_else(plain);
            (text, rest) = (text + &String::from_utf16_lossy(&units), after);
        }
        (text + rest).replace("''", "'").trim().to_owned()
    }
}
