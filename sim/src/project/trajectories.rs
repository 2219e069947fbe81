//! PedPy's text format: comments that give the frame rate and the unit, then rows of
//! `id frame x y`, with perhaps more columns.

use std::{collections::BTreeMap, fmt::Write};

use throng_crowd::Point;
use throng_runtime::{Position, Problem};

use super::{Traveller, settings::YEAR};

const HEADER: &str = "start the file with `# framerate: 25` and `# id frame x/m y/m`";

/// Whether its first row has four or more numbers, parted by spaces, under no header but comments.
pub(super) fn are_in(text: &str) -> bool {
    let is_numbers = |(_, row): (usize, &str)| {
        row.split_whitespace().count() >= 4
            && row.split_whitespace().all(|field| number(field).is_some())
    };
    let has_times = comments(text).any(|line| line.contains("t_s"));
    comments(text).any(|line| line.contains("framerate"))
        || (!has_times && rows(text).next().is_some_and(is_numbers))
}

pub(super) fn read(text: &str) -> Result<Vec<Traveller>, Problem> {
    let (rate, scale) = (frame_rate(text)?, metres_in_unit(text)?);
    let columns = columns(text);
    let mut tracks: BTreeMap<u64, BTreeMap<u64, Point>> = BTreeMap::new();
    for (line, row) in rows(text) {
        let placed = |problem: Problem| problem.at(Position { line, column: 1 });
        let (id, frame, at) = fields(row, columns, rate).map_err(placed)?;
        if tracks.entry(id).or_default().insert(frame, at * scale).is_some() {
            let problem = Problem::error(format!("person {id} has the frame {frame} twice"));
            return Err(placed(
                problem.with_mend("delete one row, or give each run a file of its own"),
            ));
        }
    }
    if tracks.is_empty() {
        return Err(
            Problem::error("the file has no trajectory").with_mend("add rows of `id frame x y`")
        );
    }
    let person = |(id, frames): (u64, BTreeMap<u64, Point>)| {
        let track: Vec<_> =
            frames.into_iter().map(|(frame, at)| (frame as f64 / rate, at)).collect();
        let ((time, start), (_, end)) = (*track.first()?, *track.last()?);
        Some(Traveller { id, time, start, end, track: Some(track.into()), frame_rate: rate })
    };
    Ok(tracks.into_iter().filter_map(person).collect())
}

pub(super) fn write(people: &[Traveller], rate: f64) -> String {
    let mut text = format!("# framerate: {rate}\n# id frame x/m y/m\n");
    for person in people {
        for (time, at) in person.track.iter().flat_map(|track| track.iter()) {
            _ = writeln!(text, "{} {} {} {}", person.id, (time * rate).round(), at.x, at.y);
        }
    }
    text
}

/// Those above the first row, in lower case.
fn comments(text: &str) -> impl Iterator<Item = String> {
    let head =
        text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('#'));
    head.map(str::to_lowercase)
}

/// Each with the number of its line.
fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

fn number(field: &str) -> Option<f64> {
    field.replace('\u{2212}', "-").replace(',', ".").parse().ok()
}

fn frame_rate(text: &str) -> Result<f64, Problem> {
    let given = comments(text).find_map(|line| {
        let rest = line.split_once("framerate")?.1.replace("fps", " ");
        rest.split([' ', '\t', ':', '=']).find_map(number)
    });
    given.filter(|rate| (0.001..=10_000.0).contains(rate)).ok_or_else(|| {
        Problem::error("the trajectories give no frame rate from 0.001 to 10000").with_mend(HEADER)
    })
}

fn metres_in_unit(text: &str) -> Result<f64, Problem> {
    let units = [("cm", 0.01), ("mm", 0.001), ("m", 1.0)];
    let given = comments(text).find_map(|line| {
        let words: Vec<_> =
            line.split(|c: char| !c.is_alphabetic()).filter(|it| !it.is_empty()).collect();
        let is_given =
            |unit: &str| words.windows(2).any(|two| matches!(two[0], "x" | "in") && two[1] == unit);
        units.into_iter().find(|(unit, _)| is_given(unit))
    });
    let unknown = || {
        Problem::error("the trajectories do not say whether they are in m or cm").with_mend(HEADER)
    };
    given.map(|(_, metres)| metres).ok_or_else(unknown)
}

/// Where the id, the frame, x and y are: as a comment names them, or else in that order.
fn columns(text: &str) -> [usize; 4] {
    let named = |line: String| {
        let words = line.trim_start_matches('#').split_whitespace();
        // A unit may stand apart, as in `x [m]`.
        let words = words.filter(|word| !word.starts_with(['[', '(']));
        let names: Vec<_> =
            words.map(|word| word.split(['/', '[', '(']).next().unwrap_or(word)).collect();
        let place = |spellings: &[&str]| names.iter().position(|name| spellings.contains(name));
        Some([place(&["id", "persid"])?, place(&["frame", "fr"])?, place(&["x"])?, place(&["y"])?])
    };
    comments(text).filter_map(named).find(|places| places.contains(&0)).unwrap_or([0, 1, 2, 3])
}

fn fields(row: &str, columns: [usize; 4], rate: f64) -> Result<(u64, u64, Point), Problem> {
    if !row.contains(char::is_whitespace) || row.contains(';') || row.contains(", ") {
        let problem = Problem::error("the row's fields are not parted by spaces");
        return Err(problem.with_mend("write it like `1 0 2.157 2.659`"));
    }
    let mut fields = columns.into_iter().map(|column| row.split_whitespace().nth(column));
    let mut next = |name: &str, most: f64, is_whole: bool| {
        let field = fields.next().flatten().ok_or_else(|| {
            Problem::error(format!("the row has no `{name}`"))
                .with_mend("give `id frame x y`, parted by spaces")
        })?;
        let fits = |it: &f64| it.abs() <= most && (!is_whole || (*it >= 0.0 && it.fract() == 0.0));
        number(field).filter(fits).ok_or_else(|| {
            let wanted =
                if is_whole { "a whole number, 0 or more" } else { "a number, such as -12.5" };
            Problem::error(format!("`{name}` is `{field}`")).with_mend(format!("give {wanted}"))
        })
    };
    let (id, frame) = (next("id", 1e15, true)?, next("frame", YEAR * rate, true)?);
    Ok((id as u64, frame as u64, Point::new(next("x", 1e10, false)?, next("y", 1e10, false)?)))
}
