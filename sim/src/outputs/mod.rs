//! The files that a run writes.

mod chart;

mod report;

use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use report::Report;
use throng_crowd::{Person, STEPS_PER_SECOND};
use throng_runtime::Problem;

use crate::{AgentId, Journey, Simulation, files, page::as_text};

/// The steps from one sample of everybody's position to the next.
const SAMPLE_STEPS: u64 = 2 * STEPS_PER_SECOND;

/// Writes a run into a folder as it goes.
pub struct Outputs {
    folder: PathBuf,
    positions: Table,
    events: Table,
    /// From when somebody first takes part.
    participant: Option<Table>,
    trajectory: Option<Trajectory>,
    journeys: Vec<Journey>,
    report: Report,
}

struct Table {
    path: PathBuf,
    writer: csv::Writer<File>,
}

struct Trajectory {
    path: PathBuf,
    file: BufWriter<File>,
    rate: f64,
    next_frame: u64,
    /// Those who were in the scene a step ago, if frames fall between steps.
    earlier: HashSet<AgentId>,
}

impl Outputs {
    /// Begins the files, and records the simulation as it is now. With a frame rate there is a
    /// trajectory too.
    pub fn create(
        folder: &Path,
        frame_rate: Option<f64>,
        simulation: &Simulation,
    ) -> Result<Self, Problem> {
        fs::create_dir_all(folder)
            .map_err(|error| files::failed("made a folder", folder, &error))?;
        let mut outputs = Self {
            folder: folder.to_owned(),
            positions: Table::create(folder.join("positions.csv"), "time_s,frame,id,level,x,y,z")?,
            events: Table::create(folder.join("events.csv"), "time_s,id,event,object")?,
            trajectory: frame_rate
                .map(|rate| Trajectory::create(folder.join("trajectory.txt"), rate))
                .transpose()?,
            journeys: Vec::new(),
            participant: None,
            report: Report::starting_at(simulation.time()),
        };
        outputs.record(simulation)?;
        Ok(outputs)
    }

    /// The folder that it writes to.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Records the step that the simulation has just taken.
    pub fn record(&mut self, simulation: &Simulation) -> Result<(), Problem> {
        let (world, time) = (simulation.world(), simulation.time());
        for entry in simulation.events() {
            let object = entry.object.as_deref().unwrap_or_default();
            self.events.row([
                &format!("{:.1}", entry.time),
                &entry.id.to_string(),
                &entry.event,
                object,
            ])?;
            self.report.hear(entry);
        }
        if let Some(spot) = world.participant() {
            let table = match &mut self.participant {
                Some(table) => table,
                none => none.insert(Table::create(
                    self.folder.join("participant.csv"),
                    "time_s,level,x,y",
                )?),
            };
            let level = world.plan().floor(spot.level).map_or("", |floor| floor.name());
            table.row([
                &format!("{time:.1}"),
                level,
                &format!("{:.3}", spot.at.x),
                &format!("{:.3}", spot.at.y),
            ])?;
        }
        self.journeys.extend_from_slice(simulation.ended());

        let is_sample = world.steps().is_multiple_of(SAMPLE_STEPS);
        if !is_sample && self.trajectory.is_none() {
            return Ok(());
        }
        let mut people: Vec<_> = simulation.people().collect();
        people.sort_unstable_by_key(|(id, _)| *id);
        if let Some(trajectory) = &mut self.trajectory {
            trajectory
                .record(time, &people)
                .map_err(|error| files::failed("written", &trajectory.path, &error))?;
        }
        if is_sample {
            let (time, frame) = (format!("{time:.1}"), (world.steps() / SAMPLE_STEPS).to_string());
            for (id, person) in &people {
                let level = world.plan().floor(person.spot.level).map_or("", |floor| floor.name());
                let [x, y, z] = [person.spot.at.x, person.spot.at.y, person.height]
                    .map(|metres| format!("{metres:.3}"));
                self.positions.row([&time, &frame, &id.to_string(), level, &x, &y, &z])?;
            }
            self.report.sample(world, &people);
        }
        Ok(())
    }

    /// Completes every file.
    pub fn finish(mut self, simulation: &Simulation) -> Result<(), Problem> {
        self.journeys.extend(simulation.under_way());
        self.journeys.sort_by_key(|journey| journey.id);
        let header = "id,tree,profile,spawn_s,spawn_area,end_s,end_area,distance_m";
        let mut agents = Table::create(self.folder.join("agents.csv"), header)?;
        for it in &self.journeys {
            agents.row([
                &it.id.to_string(),
                &it.tree,
                &it.profile,
                &format!("{:.1}", it.spawned),
                it.spawn_area.as_deref().unwrap_or_default(),
                &it.ended.map(|time| format!("{time:.1}")).unwrap_or_default(),
                it.end_area.as_deref().unwrap_or_default(),
                &format!("{:.2}", it.distance),
            ])?;
        }
        let tables = [agents, self.positions, self.events].into_iter().chain(self.participant);
        let mut paths = tables.map(Table::flush).collect::<Result<Vec<_>, _>>()?;
        if let Some(Trajectory { path, mut file, .. }) = self.trajectory {
            file.flush().map_err(|error| files::failed("written", &path, &error))?;
            paths.push(path);
        }
        let (summary, report) =
            (simulation.summary().to_json(), self.report.page(simulation, &self.journeys));
        let is_rerun = self.folder.join("summary.json").is_file();
        for (path, text) in [("summary.json", summary), ("report.html", report)]
            .map(|(name, text)| (self.folder.join(name), text))
        {
            begin(&path)
                .and_then(|mut file| file.write_all(text.as_bytes()))
                .map_err(|error| files::failed("written", &path, &error))?;
            paths.push(path);
        }
        // An earlier run's would pass for this one's.
        for stale in ["trajectory.txt", "participant.csv"].map(|name| self.folder.join(name)) {
            if is_rerun && stale.is_file() && !paths.contains(&stale) {
                fs::remove_file(&stale)
                    .map_err(|error| files::failed("deleted", &stale, &error))?;
            }
        }
        paths.iter().try_for_each(|path| {
            fs::rename(part(path), path).map_err(|error| files::failed("written", path, &error))
        })
    }
}

/// Where a file is written until all are whole, so that a run that fails spoils no earlier one's.
fn part(path: &Path) -> PathBuf {
    path.with_added_extension("part")
}

/// Whatever has that name goes first, since it may be a link.
fn begin(path: &Path) -> io::Result<File> {
    fs::remove_file(part(path)).ok();
    File::create_new(part(path))
}

impl Table {
    fn create(path: PathBuf, header: &str) -> Result<Self, Problem> {
        let mut file = begin(&path).map_err(|error| files::failed("written", &path, &error))?;
        writeln!(file, "{header}").map_err(|error| files::failed("written", &path, &error))?;
        Ok(Self { path, writer: csv::Writer::from_writer(file) })
    }

    fn row<const N: usize>(&mut self, fields: [&str; N]) -> Result<(), Problem> {
        let is_number = |field: &str| {
            field.bytes().skip(1).all(|it| it.is_ascii_digit() || it == b'.')
                && !field.starts_with(['=', '@'])
        };
        self.writer
            .write_record(
                fields
                    .map(|it| if is_number(it) { it.into() } else { as_text(it) })
                    .iter()
                    .map(|it| it.as_bytes()),
            )
            .map_err(|error| files::failed("written", &self.path, &error.into()))
    }

    fn flush(mut self) -> Result<PathBuf, Problem> {
        self.writer.flush().map_err(|error| files::failed("written", &self.path, &error))?;
        Ok(self.path)
    }
}

impl Trajectory {
    fn create(path: PathBuf, rate: f64) -> Result<Self, Problem> {
        let begin = || {
            let mut file = BufWriter::new(self::begin(&path)?);
            writeln!(file, "# framerate: {rate}\n# id frame x/m y/m").map(|()| file)
        };
        let file = begin().map_err(|error| files::failed("written", &path, &error))?;
        Ok(Self { path, file, rate, next_frame: 0, earlier: HashSet::new() })
    }

    /// Writes the frames up to `time`. Those between two steps lie on the line between them.
    fn record(&mut self, time: f64, people: &[(AgentId, Person)]) -> io::Result<()> {
        const INSTANT: f64 = 1e-7;
        while let Some(ago) =
            Some(time - self.next_frame as f64 / self.rate).filter(|ago| *ago > -INSTANT)
        {
            for (id, person) in
                people.iter().filter(|(id, _)| ago < INSTANT || self.earlier.contains(id))
            {
                let at = person.spot.at - person.velocity * ago;
                writeln!(self.file, "{id} {} {:.3} {:.3}", self.next_frame, at.x, at.y)?;
            }
            self.next_frame += 1;
        }
        if (STEPS_PER_SECOND as f64 / self.rate).fract() != 0.0 {
            self.earlier = people.iter().map(|(id, _)| *id).collect();
        }
        Ok(())
    }
}
