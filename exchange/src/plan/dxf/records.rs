//! A DXF file as its entities, each a list of numbered values.

use std::collections::HashMap;

use throng_crowd::Point;
use throng_runtime::{Position, Problem};

const MOST_RECORDS: usize = 1_000_000;

/// What lies between one code 0 and the next.
#[derive(Clone)]
pub(super) struct Record<'a> {
    pub kind: &'a str,
    pub values: Vec<(i32, &'a str)>,
    pub at: Option<Position>,
    /// A polyline's vertices.
    pub parts: Vec<Self>,
}

#[derive(Default)]
pub(super) struct File<'a> {
    /// The header's `$INSUNITS`.
    pub unit: Option<i64>,
    pub entities: Vec<Record<'a>>,
    /// By their names in capitals, each with its own record.
    pub blocks: HashMap<String, (Record<'a>, Vec<Record<'a>>)>,
    /// The layers that are frozen or switched off.
    pub hidden: Vec<String>,
}

impl<'a> Record<'a> {
    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.values.iter().find(|(known, _)| *known == code).map(|(_, value)| *value)
    }

    pub fn number(&self, code: i32) -> Option<f64> {
        self.text(code).map(number)
    }

    pub fn flags(&self, code: i32) -> i64 {
        self.number(code).unwrap_or(0.0) as i64
    }

    /// The code is that of x.
    pub fn point(&self, code: i32) -> Point {
        Point::from([code, code + 10].map(|code| self.number(code).unwrap_or(0.0)))
    }

    pub fn numbers(&self, code: i32) -> impl Iterator<Item = f64> {
        self.values.iter().filter(move |(known, _)| *known == code).map(|(_, value)| number(value))
    }

    pub fn points(&self, code: i32) -> Vec<Point> {
        self.numbers(code).zip(self.numbers(code + 10)).map(Point::from).collect()
    }

    /// The stretches that each begin with this code.
    pub fn split(&self, code: i32) -> impl Iterator<Item = Self> {
        let stretches =
            self.values.chunk_by(move |_, next| next.0 != code).filter(move |it| it[0].0 == code);
        stretches.map(|values| Self { values: values.to_vec(), parts: Vec::new(), ..*self })
    }
}

/// Those that are geometry have been checked.
fn number(text: &str) -> f64 {
    text.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite()).unwrap_or(0.0)
}

/// Without `has_lines`, the text is not the file's own, and nothing is placed by its line.
pub(super) fn read(text: &str, has_lines: bool) -> Result<File<'_>, Problem> {
    let (mut file, mut section, mut block) = (File::default(), "", None);
    let mut records = records(text, has_lines)?.into_iter().peekable();
    while let Some(mut record) = records.next() {
        while let Some(vertex) =
            records.next_if(|it| matches!(it.kind, "VERTEX" | "SEQEND" | "ATTRIB"))
        {
            record.parts.extend((vertex.kind == "VERTEX").then_some(vertex));
        }
        match (section, record.kind) {
            (_, "SECTION") => {
                section = record.text(2).unwrap_or_default();
                let unit = record.split(9).find(|variable| variable.text(9) == Some("$INSUNITS"));
                file.unit = unit.map(|it| it.flags(70)).or(file.unit);
            }
            ("ENTITIES", "ENDSEC") => return Ok(file),
            (_, "ENDSEC") => section = "",
            ("TABLES", "LAYER") if record.flags(70) & 1 == 1 || record.flags(62) < 0 => {
                file.hidden.extend(record.text(2).map(unescaped))
            }
            ("BLOCKS", "BLOCK") => block = Some((record, Vec::new())),
            ("BLOCKS", "ENDBLK") => file.blocks.extend(
                block.take().map(|it| (it.0.text(2).unwrap_or_default().to_uppercase(), it)),
            ),
            ("BLOCKS", _) => block.iter_mut().for_each(|(_, all)| all.push(record.clone())),
            // What lies on the paper is the sheet's frame and title.
            ("ENTITIES", _) if record.flags(67) == 0 => file.entities.push(record),
            _ => {}
        }
    }
    let problem = Problem::error("the file has no whole section of entities");
    Err(problem.with_mend("check that it is all there, and save it again as DXF"))
}

fn records(text: &str, has_lines: bool) -> Result<Vec<Record<'_>>, Problem> {
    let at = |line| has_lines.then_some(Position { line, column: 1 });
    let (mut records, mut lines) =
        (Vec::<Record>::new(), (1..).zip(text.trim_end().lines().map(str::trim)));
    while let Some((line, code)) = lines.by_ref().find(|(_, code)| !code.is_empty()) {
        let fault = |line, message: String| {
            Problem::error(message).with_mend("save the drawing again as DXF").at(at(line))
        };
        let shown = |text: &str| text.chars().take(30).collect::<String>();
        let code: i32 = code.parse().map_err(|_| {
            fault(line, format!("expected a group code, and found `{}`", shown(code)))
        })?;
        let value = lines.next().map_or("", |(_, value)| value);
        if (10..=29).contains(&code) && !value.replace(',', ".").parse().is_ok_and(f64::is_finite) {
            return Err(fault(line + 1, format!("`{}` is not a number", shown(value))));
        }
        let count = records.len();
        match (code, records.last_mut()) {
            (0, _) if value == "EOF" => break,
            (0, _) if count == MOST_RECORDS => {
                return Err(Problem::error(format!(
                    "the drawing has more than {MOST_RECORDS} entities"
                ))
                .with_mend("save just the floors and walls"));
            }
            (0, _) => records.push(Record {
                kind: value,
                values: Vec::new(),
                at: at(line),
                parts: Vec::new(),
            }),
            (_, Some(record)) => record.values.push((code, value)),
            _ => {}
        }
    }
    Ok(records)
}

/// Older files write a letter beyond their code page as `\U+00E4`.
pub(super) fn unescaped(name: &str) -> String {
    let mut pieces = name.split("\\U+");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let letter =
            piece.get(..4).and_then(|it| char::from_u32(u32::from_str_radix(it, 16).ok()?));
        letter.map_or(format!("{text}{piece}"), |letter| format!("{text}{letter}{}", &piece[4..]))
    })
}
