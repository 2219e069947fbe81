//! Tables of numbers, as spreadsheets save them.

use throng_crowd::Point;
use throng_runtime::{Position, Problem};

use super::settings::YEAR;

const MOST_ROWS: usize = 5_000_000;

/// One row. Its fields are asked for by their index among the columns that were wanted.
pub(super) struct Row<'a> {
    header: &'a Header<'a>,
    record: &'a csv::StringRecord,
}

struct Header<'a> {
    columns: &'a [&'a str],
    /// Counted from 1.
    line: usize,
    delimiter: u8,
    width: usize,
    /// Where each of the columns is, unless it is missing or there twice.
    places: Vec<Option<usize>>,
}

/// What `each` makes of every row of a table that has these columns, in any order.
pub(super) fn read<T>(
    text: &str,
    columns: &[&str],
    mut each: impl FnMut(&Row) -> Result<T, Problem>,
) -> Result<Vec<T>, Problem> {
    let header = Header::find(text, columns)?;
    let body = text.splitn(header.line + 1, '\n').nth(header.line).unwrap_or_default();
    if body.lines().count() > MOST_ROWS {
        return Err(
            Problem::error("the table has more than five million rows").with_mend("split it")
        );
    }
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(header.delimiter);
    let mut all = Vec::new();
    for record in reader.from_reader(body.as_bytes()).into_records() {
        let record = record.map_err(|error| Problem::error(error.to_string()))?;
        if record.iter().all(str::is_empty) || is_comment(&record[0]) {
            continue;
        }
        // The reader counts a row from the empty lines before it.
        let (line, byte) =
            record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let line =
            header.line + line + body[byte..].bytes().take_while(|byte| *byte == b'\n').count();
        let row = Row { header: &header, record: &record };
        let made = row.check_width().and_then(|()| each(&row));
        all.push(made.map_err(|problem| problem.at(Position { line, column: 1 }))?);
    }
    Ok(all)
}

/// A spreadsheet's errors, such as `#N/A` and `#DIV/0!`, begin as comments do.
fn is_comment(field: &str) -> bool {
    let is_error = field == "#N/A"
        || (field.ends_with(['!', '?']) && !field.contains(|c: char| c.is_lowercase() || c == ' '));
    field.starts_with('#') && !is_error
}

impl<'a> Header<'a> {
    fn find(text: &str, columns: &'a [&'a str]) -> Result<Self, Problem> {
        let lines = (1..).zip(text.lines()).take(50);
        let candidates = lines.flat_map(|(line, text)| {
            b",;\t|".map(|delimiter| Self::new(columns, line, text, delimiter))
        });
        let best = candidates
            .min_by_key(|header| header.places.iter().filter(|place| place.is_none()).count());
        let mend = format!("start the table with the line `{}`", columns.join(","));
        let Some(best) = best.filter(|best| best.places.iter().any(Option::is_some)) else {
            return Err(Problem::error("the table has no header").with_mend(mend));
        };
        match best.places.iter().position(Option::is_none) {
            Some(index) => Err(Problem::error(format!(
                "the table needs exactly one column `{}`",
                columns[index]
            ))
            .with_mend(mend)
            .at(Position { line: best.line, column: 1 })),
            None => Ok(best),
        }
    }

    fn new(columns: &'a [&'a str], line: usize, text: &str, delimiter: u8) -> Self {
        let name = |field: &str| {
            field.trim_start_matches('#').trim().trim_matches('"').trim().to_lowercase()
        };
        let names: Vec<_> = text
            .split(char::from(delimiter))
            .map(|field| name(field).replace([' ', '-'], "_"))
            .collect();
        let place = |column: &&str| {
            let first = names.iter().position(|it| it == column);
            first.filter(|_| first == names.iter().rposition(|it| it == column))
        };
        Self {
            columns,
            line,
            delimiter,
            width: names.len(),
            places: columns.iter().map(place).collect(),
        }
    }
}

impl Row<'_> {
    pub fn id(&self, column: usize) -> Result<u64, Problem> {
        let fits = |number: f64| (0.0..=1e15).contains(&number) && number.fract() == 0.0;
        Ok(self.number(column, fits, "a whole number, 0 or more")? as u64)
    }

    pub fn seconds(&self, column: usize) -> Result<f64, Problem> {
        self.number(
            column,
            |number| (0.0..=YEAR).contains(&number),
            "the seconds from the start, such as 12.5",
        )
    }

    /// From this column and the next.
    pub fn point(&self, column: usize) -> Result<Point, Problem> {
        let metres = |column| {
            self.number(column, |number| number.abs() <= 1e8, "a number of metres, such as -12.5")
        };
        Ok(Point::new(metres(column)?, metres(column + 1)?))
    }

    fn number(
        &self,
        column: usize,
        fits: impl Fn(f64) -> bool,
        wanted: &str,
    ) -> Result<f64, Problem> {
        let Header { columns, places, delimiter, .. } = self.header;
        let field = places[column].and_then(|place| self.record.get(place)).unwrap_or_default();
        let plain = field.replace('\u{2212}', "-");
        // Between commas, "1,234" could as well be a thousand as one and a bit.
        let plain = if *delimiter == b',' { plain } else { plain.replace(',', ".") };
        plain.parse().ok().filter(|number| fits(*number)).ok_or_else(|| {
            let found = if field.is_empty() { "empty".to_owned() } else { format!("`{field}`") };
            Problem::error(format!("`{}` is {found}", columns[column]))
                .with_mend(format!("give {wanted}"))
        })
    }

    fn check_width(&self) -> Result<(), Problem> {
        let (fields, width) = (self.record.len(), self.header.width);
        if self.record.iter().skip(width).all(str::is_empty) {
            return Ok(());
        }
        Err(Problem::error(format!("the row has {fields} fields, and the header {width}"))
            .with_mend("write decimals with a point, or part the fields with semicolons"))
    }
}
