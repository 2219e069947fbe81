//! A list of people, each with a time, a start and an end.

use std::collections::HashSet;

use throng_crowd::{Floor, Point, Track};
use throng_runtime::Problem;

use super::{table, trajectories};

const COLUMNS: [&str; 6] = ["id", "t_s", "x", "y", "end_x", "end_y"];

/// One row of a list of people.
#[derive(Debug, Clone, PartialEq)]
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
    /// Where they were at each frame, if the file is of trajectories.
    pub track: Option<Track>,
    /// That file's frames to a second.
    pub(super) frame_rate: f64,
}

impl Traveller {
    /// Reads a table with the columns `id,t_s,x,y,end_x,end_y` in any order, and sorts it by time.
    /// Fields are parted by commas, semicolons or tabs; with the last two, decimals may have a
    /// comma. Lines above the header, empty rows and other columns are passed over.
    ///
    /// Trajectories in PedPy's text format are read too, and give each person a track.
    pub fn read_all(text: &str) -> Result<Vec<Self>, Problem> {
        let mut people = match trajectories::are_in(text) {
            true => trajectories::read(text)?,
            false => Self::read_table(text)?,
        };
        people.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.id.cmp(&b.id)));
        Ok(people)
    }

    fn read_table(text: &str) -> Result<Vec<Self>, Problem> {
        let mut ids = HashSet::new();
        table::read(text, &COLUMNS, |row| {
            let (id, time) = (row.id(0)?, row.seconds(1)?);
            if !ids.insert(id) {
                return Err(Problem::error(format!("the id {id} is used twice"))
                    .with_mend("give each person one row, and an id of their own"));
            }
            let (start, end) = (row.point(2)?, row.point(4)?);
            Ok(Self { id, time, start, end, track: None, frame_rate: 0.0 })
        })
    }

    /// Reads trajectories, and nothing else, in the order of their ids.
    pub fn read_trajectories(text: &str) -> Result<Vec<Self>, Problem> {
        trajectories::read(text)
    }

    /// Reads the `participant.csv` of a log as a track.
    pub fn read_participant(text: &str) -> Result<Track, Problem> {
        let mut track =
            table::read(text, &["time_s", "x", "y"], |row| Ok((row.seconds(0)?, row.point(1)?)))?;
        track.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(track.into())
    }

    /// Warns of people far off a floor, who are most likely measured in other units, from another
    /// origin or in another place.
    pub fn check_all(people: &[Self], floor: &Floor) -> Option<Problem> {
        if people.is_empty() {
            return Some(
                Problem::warning("the table has nobody in it").with_mend("give each person a row"),
            );
        }
        // A trajectory is followed closely, so less is amiss already.
        let (far, verb) =
            if people[0].track.is_some() { (1.0, "walk") } else { (3.0, "start or end") };
        let is_off = |at: Point| floor.nearest(at).is_none_or(|near| near.distance(at) > far);
        let strays = |person: &&Self| {
            let track = person
                .track
                .iter()
                .flat_map(|track| track.iter().step_by(track.len().div_ceil(20)));
            [person.start, person.end].into_iter().chain(track.map(|(_, at)| *at)).any(is_off)
        };
        let mut off = people.iter().filter(strays);
        let first = off.next()?.id;
        let message = format!(
            "{} of {} people {verb} more than {far} m off the floor, such as id {first}; they use its nearest point",
            1 + off.count(),
            people.len()
        );
        Some(
            Problem::warning(message)
                .with_mend("give them in metres, from the same origin as the plan"),
        )
    }

    /// The text that reads as these people, to the last bit.
    pub(crate) fn write_all(people: &[Self]) -> String {
        if let Some(first) = people.first().filter(|first| first.track.is_some()) {
            return trajectories::write(people, first.frame_rate);
        }
        let row = |it: &Self| {
            format!(
                "{},{},{},{},{},{}\n",
                it.id, it.time, it.start.x, it.start.y, it.end.x, it.end.y
            )
        };
        COLUMNS.join(",") + "\n" + &people.iter().map(row).collect::<String>()
    }
}
