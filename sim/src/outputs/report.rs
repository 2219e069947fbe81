//! `report.html`: one page that needs no other file.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use throng_crowd::{Floor, LevelId, Person, STEPS_PER_SECOND, World};
use throng_runtime::rounded;

use super::{SAMPLE_STEPS, chart::bars};
use crate::{
    AgentId, Crossings, Entry, Journey, Simulation, Summary,
    page::{self, Heat, Shading, escape, round_step, table},
};

#[derive(Default)]
pub(super) struct Report {
    /// The simulated time at which it began.
    start: f64,

    /// How many were in the scene at each sample.
    present: Vec<f64>,
    heat: BTreeMap<LevelId, Heat>,
    queues: BTreeMap<Arc<str>, Queue>,
    /// When those in queues joined them.
    joined: HashMap<AgentId, f64>,
    lines: BTreeMap<Arc<str>, Line>,
}

struct Line {
    counts: Crossings,
    /// The times of the first crossing and the last.
    span: [f64; 2],
}

#[derive(Default)]
struct Queue {
    /// For each who stayed to the end, the time from joining until then.
    times: Vec<f64>,
    failed: u32,
    balked: u32,
    left: u32,
}

impl Report {
    pub fn starting_at(start: f64) -> Self {
        Self { start, ..Self::default() }
    }

    pub fn hear(&mut self, entry: &Entry) {
        let Some(name) = &entry.object else { return };
        let queue = self.queues.entry(name.clone()).or_default();
        match entry.event.as_str() {
            "joined_queue" => drop(self.joined.insert(entry.id, entry.time)),
            "served" | "rode" => {
                queue.times.extend(self.joined.remove(&entry.id).map(|since| entry.time - since))
            }
            "left_queue" => queue.left += u32::from(self.joined.remove(&entry.id).is_some()),
            "service_failed" => queue.failed += 1,
            "balked" => queue.balked += 1,
            event @ ("crossed" | "crossed_back") => {
                let new = Line { counts: Crossings::default(), span: [entry.time; 2] };
                let Line { counts, span } = self.lines.entry(name.clone()).or_insert(new);
                counts.count(event);
                span[1] = entry.time;
            }
            _ => {}
        }
    }

    pub fn sample(&mut self, world: &World, people: &[(AgentId, Person)]) {
        self.present.push(people.len() as f64);
        for (level, floor) in world.plan().floors() {
            let heat = self.heat.entry(level).or_insert_with(|| Heat::new(floor));
            let on_foot =
                people.iter().filter(|(_, person)| person.spot.level == level && !person.carried);
            on_foot.for_each(|(_, person)| heat.add(person.spot.at));
        }
    }

    pub fn page(&self, simulation: &Simulation, journeys: &[Journey]) -> String {
        let (summary, plan) = (simulation.summary(), simulation.world().plan());
        let help = escape(&simulation.stage.help);
        let parameters =
            simulation.parameters().iter().map(|it| format!(", {} {}", escape(&it.name), it.value));
        let variant = simulation
            .variant()
            .map(|name| format!(", variant “{}”", escape(name)))
            .unwrap_or_default();
        let run = format!(
            "{} simulated seconds with seed {}{variant}",
            summary.simulated_s, summary.seed
        );
        let parameters = parameters.collect::<String>().replacen(",", ". At the end:", 1);
        let mut run = run + &parameters;
        if self.start > 0.0 {
            run += &format!(
                ". The six totals, the measures and the walkability are of the whole run; the rest begins {} s into it",
                self.start
            );
        }
        let figures = [
            ("Came in", summary.spawned.to_string()),
            ("Left", summary.finished.to_string()),
            ("Still there", summary.active.to_string()),
            ("Most at once", summary.peak_agents.to_string()),
            (
                "Mean journey",
                summary.mean_journey_s.map_or("–".into(), |seconds| format!("{seconds:.0} s")),
            ),
            ("Stuck", summary.stuck.to_string()),
        ];
        let figures = figures
            .map(|(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>"))
            .concat();
        let mut floors: Vec<_> = plan.floors().collect();
        floors.sort_by(|a, b| b.1.elevation().total_cmp(&a.1.elevation()));
        let map = |(level, floor): (LevelId, &Arc<Floor>)| {
            let (heat, samples) = (self.heat.get(&level)?, self.present.len() as f64);
            let shading = Shading::densities(&[(heat, samples)]).pop()?;
            Some(shading.figure(plan, floor, floor.name(), &format!("level{}", level.0)))
        };
        let maps: String = floors.into_iter().filter_map(map).collect();
        let charts = self.charts(journeys);
        let tables = measures(&summary)
            + &trips(journeys)
            + &self.queues()
            + &self.lines()
            + &areas(&summary)
            + &walkability(&summary);
        let body = format!(
            r#"<p>{help}</p><p>{run}.</p><dl>{figures}</dl><div class="charts">{charts}</div>
<h2>Where people were</h2>{maps}{tables}"#
        );
        page::whole(simulation.project(), &body)
    }

    fn charts(&self, journeys: &[Journey]) -> String {
        let merged = self.present.len().div_ceil(600).max(1);
        let present: Vec<_> = self
            .present
            .chunks(merged)
            .map(|run| run.iter().copied().fold(0.0, f64::max))
            .collect();
        let seconds = (merged as u64 * SAMPLE_STEPS / STEPS_PER_SECOND) as f64;
        let (unit, width) = if present.len() as f64 * seconds > 600.0 {
            ("minutes", seconds / 60.0)
        } else {
            ("seconds", seconds)
        };

        let times: Vec<f64> = journeys.iter().filter_map(duration).collect();
        let longest = times.iter().copied().fold(0.0, f64::max);
        let step = round_step(longest / 50.0);
        let mut counts = vec![0.0; (longest / step) as usize + 1];
        times.iter().for_each(|time| counts[(time / step) as usize] += 1.0);
        bars("People in the scene", unit, width, &present)
            + &bars("People by journey time", "seconds", step, &counts)
    }

    fn queues(&self) -> String {
        let used = self
            .queues
            .iter()
            .filter(|(_, it)| it.times.len() as u32 + it.failed + it.balked + it.left > 0);
        let rows = used.map(|(name, it)| {
            let [mean, longest] = mean_and_longest(&it.times);
            let counts = [it.times.len() as u32, it.failed, it.balked, it.left]
                .map(|count| count.to_string());
            [escape(name)].into_iter().chain(counts).chain([mean, longest]).collect()
        });
        let header = [
            "At",
            "Served",
            "Failed tries",
            "Balked",
            "Left the queue",
            "Mean time, s",
            "Longest, s",
        ];
        table("Queues", &header, 1, rows.collect())
    }

    fn lines(&self) -> String {
        let rows = self.lines.iter().map(|(name, Line { counts, span: [first, last] })| {
            let flow = (counts.forwards + counts.back - 1) as f64 / (last - first);
            vec![
                escape(name),
                counts.forwards.to_string(),
                counts.back.to_string(),
                format!("{first:.1}"),
                format!("{last:.1}"),
                if last > first { format!("{flow:.2}") } else { "–".into() },
            ]
        });
        let header = ["Line", "Forwards", "Back", "First, s", "Last, s", "People a second between"];
        table("Counting lines", &header, 1, rows.collect())
    }
}

fn duration(journey: &Journey) -> Option<f64> {
    Some(journey.ended? - journey.spawned)
}

fn mean_and_longest(times: &[f64]) -> [String; 2] {
    let figures =
        [times.iter().sum::<f64>() / times.len() as f64, times.iter().copied().fold(0.0, f64::max)];
    figures.map(|seconds| if times.is_empty() { "–".into() } else { format!("{seconds:.1}") })
}

fn measures(summary: &Summary) -> String {
    let rows = summary.measures.iter().map(|(name, it)| {
        let numbers = [it.mean, it.least, it.most].map(rounded);
        [escape(name)].into_iter().chain(numbers).chain([it.count.to_string()]).collect()
    });
    table("Measured by the trees", &["Figure", "Mean", "Least", "Most", "Times"], 1, rows.collect())
}

fn areas(summary: &Summary) -> String {
    let rows = summary.areas.iter().map(|(name, it)| {
        let [mean, peak] = [it.mean_density, it.peak_density].map(rounded);
        vec![escape(name), it.most.to_string(), mean, peak, it.peak_level.to_string()]
    });
    let header = ["Area", "Most people", "Mean per m²", "Most per m²", "Level of service then"];
    table("Counting areas", &header, 1, rows.collect())
}

fn walkability(summary: &Summary) -> String {
    let rows = [
        ("Time until 97% had left, s", summary.time_to_97_s),
        ("Mean distance walked, m", summary.mean_distance_m),
        ("Walkable share of the plan, %", Some(100.0 * summary.walkway_share)),
        ("Mean number of others within 0.45 m", summary.intimate_neighbours),
    ];
    let rows = rows.map(|(name, value)| vec![name.to_owned(), value.map_or("–".into(), rounded)]);
    table("Walkability", &["Figure", "Value"], 1, rows.into())
}

fn trips(journeys: &[Journey]) -> String {
    let mut trips: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for (journey, time) in journeys.iter().filter_map(|journey| Some((journey, duration(journey)?)))
    {
        let ends =
            [&journey.spawn_area, &journey.end_area].map(|area| area.as_deref().unwrap_or("–"));
        trips.entry(ends).or_default().push(time);
    }
    let mut trips: Vec<_> = trips.into_iter().collect();
    trips.sort_by_key(|(_, times)| std::cmp::Reverse(times.len()));
    let rows = trips.into_iter().map(|(ends, times)| {
        ends.map(escape)
            .into_iter()
            .chain([times.len().to_string()])
            .chain(mean_and_longest(&times))
            .collect()
    });
    table("Journeys", &["From", "To", "People", "Mean time, s", "Longest, s"], 2, rows.collect())
}
