//! A list of people, each with a time, a start and an end.

use std::collections::HashSet;

use throng_crowd::Point;
use throng_runtime::{Position, Problem};

const COLUMNS: [&str; 6] = ["id", "t_s", "x", "y", "end_x", "end_y"];

/// One row of a list of people.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Traveller {
    /// The id that they have in the outputs.
    pub id: u64,
    /// When they enter.
    pub time: f64,
    /// Where.
    pub start: Point,
    /// Their destination.
    pub end: Point,
}

impl Traveller {
    /// Reads a table with the columns `id,t_s,x,y,end_x,end_y` in any order, and sorts it by time.
    /// Fields are parted by commas, semicolons or tabs; with the last two, decimals may have a
    /// comma. Lines above the header, empty rows and other columns are passed over.
    pub fn read_all(text: &str) -> Result<Vec<Self>, Problem> {
        let header = Header::find(text)?;
        let body = text.splitn(header.line + 1, '\n').nth(header.line).unwrap_or_default();
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(header.delimiter);
        let (mut people, mut ids) = (Vec::new(), HashSet::new());
        for record in reader.from_reader(body.as_bytes()).into_records() {
            let record = record.map_err(|error| Problem::error(error.to_string()))?;
            if record.iter().all(str::is_empty) || record[0].starts_with('#') {
                continue;
            }
            // The reader counts a row from the empty lines before it.
            let (line, byte) =
                record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
            let line =
                header.line + line + body[byte..].bytes().take_while(|byte| *byte == b'\n').count();
            let person = header.row(&record).and_then(|person| match ids.insert(person.id) {
                true => Ok(person),
                false => Err(Problem::error(format!("the id {} is used twice", person.id))
                    .with_mend("give each person one row, and an id of their own")),
            });
            people.push(person.map_err(|problem| problem.at(Position { line, column: 1 }))?);
        }
        people.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.id.cmp(&b.id)));
        Ok(people)
    }

    /// The table that reads as these people, to the last bit.
    pub(crate) fn write_all(people: &[Self]) -> String {
        let row = |it: &Self| {
            format!(
                "{},{},{},{},{},{}\n",
                it.id, it.time, it.start.x, it.start.y, it.end.x, it.end.y
            )
        };
        COLUMNS.join(",") + "\n" + &people.iter().map(row).collect::<String>()
    }
}

struct Header {
    /// Counted from 1.
    line: usize,
    delimiter: u8,
    width: usize,
    /// Where each of [`COLUMNS`] is, or its name if it is missing.
    places: [Result<usize, &'static str>; 6],
}

impl Header {
    fn find(text: &str) -> Result<Self, Problem> {
        let lines = (1..).zip(text.lines()).take(50);
        let candidates = lines
            .flat_map(|(line, text)| b",;\t|".map(|delimiter| Self::new(line, text, delimiter)));
        let best = candidates
            .min_by_key(|header| header.places.iter().filter(|place| place.is_err()).count());
        let mend = format!("start the table with the line `{}`", COLUMNS.join(","));
        let Some(best) = best.filter(|best| best.places.iter().any(Result::is_ok)) else {
            return Err(Problem::error("the table has no header").with_mend(mend));
        };
        match best.places.iter().find_map(|place| place.err()) {
            Some(name) => {
                Err(Problem::error(format!("the table needs exactly one column `{name}`"))
                    .with_mend(mend)
                    .at(Position { line: best.line, column: 1 }))
            }
            None => Ok(best),
        }
    }

    fn new(line: usize, text: &str, delimiter: u8) -> Self {
        let name = |field: &str| {
            field.trim_start_matches('#').trim().trim_matches('"').trim().to_lowercase()
        };
        let names: Vec<_> = text
            .split(char::from(delimiter))
            .map(|field| name(field).replace([' ', '-'], "_"))
            .collect();
        let place = |column| {
            let [first, last] = [
                names.iter().position(|it| it == column),
                names.iter().rposition(|it| it == column),
            ];
            first.filter(|_| first == last).ok_or(column)
        };
        Self { line, delimiter, width: names.len(), places: COLUMNS.map(place) }
    }

    fn row(&self, record: &csv::StringRecord) -> Result<Traveller, Problem> {
        if record.iter().skip(self.width).any(|field| !field.is_empty()) {
            return Err(Problem::error(format!(
                "the row has {} fields, and the header {}",
                record.len(),
                self.width
            ))
            .with_mend("write decimals with a point, or part the fields with semicolons"));
        }
        let number = |column: usize, least: f64, most: f64, wanted: &str| {
            let field =
                self.places[column].ok().and_then(|place| record.get(place)).unwrap_or_default();
            let plain = field.replace('\u{2212}', "-");
            // Between commas, "1,234" could as well be a thousand as one and a bit.
            let plain = if self.delimiter == b',' { plain } else { plain.replace(',', ".") };
            let number = plain.parse().ok().filter(|number: &f64| (least..=most).contains(number));
            number.filter(|number| column > 0 || number.fract() == 0.0).ok_or_else(|| {
                let found =
                    if field.is_empty() { "empty".to_owned() } else { format!("`{field}`") };
                Problem::error(format!("`{}` is {found}", COLUMNS[column]))
                    .with_mend(format!("give {wanted}"))
            })
        };
        let metres = |column| number(column, -1e8, 1e8, "a number of metres, such as -12.5");
        Ok(Traveller {
            id: number(0, 0.0, 1e15, "a whole number, 0 or more")? as u64,
            time: number(1, 0.0, 365.0 * 86_400.0, "the seconds from the start, such as 12.5")?,
            start: Point::new(metres(2)?, metres(3)?),
            end: Point::new(metres(4)?, metres(5)?),
        })
    }
}
