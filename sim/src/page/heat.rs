//! Where people have been, and maps of that.

use std::{collections::BTreeMap, fmt::Write};

use serde::{Deserialize, Serialize};
use throng_crowd::{Floor, Plan, Point};

use super::{escape, round_step};

/// From thinly used to the densest.
const WARM: [&str; 6] = ["#fff3c4", "#fdd87a", "#f9a84a", "#ee6f35", "#cf3730", "#8e1430"];
/// From far fewer to far more.
const OPPOSED: [&str; 6] = ["#1d5aa6", "#5b9bd5", "#b5d4ee", "#f8c9a8", "#e8794a", "#b3221f"];
/// The most cells along the longer side of a level.
const MOST_CELLS: f64 = 240.0;

/// How often somebody was seen in each square of a level.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Heat {
    /// The side of a square.
    cell: f64,
    /// By row and column.
    seen: BTreeMap<i64, BTreeMap<i64, u64>>,
}

/// Squares of a level in a few colours.
#[derive(Debug, Clone)]
pub struct Shading {
    /// The side of a square.
    pub cell: f64,
    /// The middle of each, and its place in the scale.
    pub squares: Vec<(Point, usize)>,
    /// Each colour, and the value that it begins at, away from 0.
    pub scale: Vec<(&'static str, String)>,
    /// What those values are.
    pub meaning: &'static str,
}

impl Heat {
    /// With nobody seen yet.
    pub fn new(floor: &Floor) -> Self {
        let [least, most] = floor.bounds();
        Self {
            cell: ((most - least).max_element() / MOST_CELLS * 2.0).ceil().max(1.0) / 2.0,
            seen: BTreeMap::new(),
        }
    }

    /// Counts one sighting.
    pub fn add(&mut self, at: Point) {
        self.add_times(at, 1);
    }

    fn add_times(&mut self, at: Point, times: u64) {
        let cell = (at / self.cell).floor();
        *self.seen.entry(cell.y as i64).or_default().entry(cell.x as i64).or_default() += times;
    }

    /// Takes in another's sightings.
    pub fn merge(&mut self, other: &Self) {
        other.squares().for_each(|(at, times)| self.add_times(at, times));
    }

    /// The middle of each square in which somebody was seen, and how often.
    pub fn squares(&self) -> impl Iterator<Item = (Point, u64)> {
        self.seen.iter().flat_map(move |(row, columns)| {
            let middle =
                move |column: i64| (Point::new(column as f64, *row as f64) + 0.5) * self.cell;
            columns.iter().map(move |(column, times)| (middle(*column), *times))
        })
    }

    /// The sightings to a square metre at a point.
    pub fn at(&self, at: Point) -> f64 {
        let cell = (at / self.cell).floor();
        let times = self.seen.get(&(cell.y as i64)).and_then(|row| row.get(&(cell.x as i64)));
        times.map_or(0.0, |times| *times as f64 / (self.cell * self.cell))
    }
}

impl Shading {
    /// The mean densities in heats of so many samples each, on one scale.
    pub fn densities(heats: &[(&Heat, f64)]) -> Vec<Self> {
        let values = |(heat, samples): &(&Heat, f64)| -> Vec<_> {
            heat.squares().map(|(at, _)| (at, heat.at(at) / samples.max(1.0))).collect()
        };
        let values: Vec<_> = heats.iter().map(values).collect();
        let (top, classes) = (top(&values), WARM.len() as f64);
        let from = |class: usize| decimal(top * (class as f64 / classes).powi(2));
        let class = |value: f64| (((value / top).sqrt() * classes) as usize).min(WARM.len() - 1);
        let shading = |((heat, _), values): (&(&Heat, f64), Vec<(Point, f64)>)| Self {
            cell: heat.cell,
            squares: values.into_iter().map(|(at, value)| (at, class(value))).collect(),
            scale: WARM.iter().enumerate().map(|(class, colour)| (*colour, from(class))).collect(),
            meaning: "Mean people per m², from",
        };
        heats.iter().zip(values).map(shading).collect()
    }

    /// How the mean density in each heat differs from that in `base`, on one scale. What is small
    /// beside the densities themselves stays blank, since it is mostly chance.
    pub fn differences(base: (&Heat, f64), heats: &[(&Heat, f64)]) -> Vec<Self> {
        let density = |(heat, samples): (&Heat, f64), at| heat.at(at) / samples.max(1.0);
        let values = |other: &(&Heat, f64)| -> Vec<_> {
            let mut both = other.0.clone();
            both.merge(base.0);
            both.squares().map(|(at, _)| (at, density(*other, at) - density(base, at))).collect()
        };
        let values: Vec<_> = heats.iter().map(values).collect();
        let usual = top(&[base.0.squares().map(|(at, _)| (at, density(base, at))).collect()]);
        let steps = [0.1, 0.3, 0.7].map(|share| share * top(&values).max(usual / 2.0));
        let class = |value: f64| {
            let step = steps.iter().rposition(|step| value.abs() >= *step)?;
            Some(if value < 0.0 { 2 - step } else { 3 + step })
        };
        let from = |class: usize| match class {
            0..3 => format!("−{}", decimal(steps[2 - class])),
            _ => format!("+{}", decimal(steps[class - 3])),
        };
        let shading = |((heat, _), values): (&(&Heat, f64), Vec<(Point, f64)>)| Self {
            cell: heat.cell,
            squares: values.into_iter().filter_map(|(at, it)| Some((at, class(it)?))).collect(),
            scale: OPPOSED
                .iter()
                .enumerate()
                .map(|(class, colour)| (*colour, from(class)))
                .collect(),
            meaning: "Change in mean people per m², beyond",
        };
        heats.iter().zip(values).map(shading).collect()
    }

    /// The level with the squares on it, and a legend. No other figure of the page has this `id`.
    pub fn figure(&self, plan: &Plan, floor: &Floor, title: &str, id: &str) -> String {
        let [least, most] = floor.bounds();
        let margin = (most - least).max_element() / 60.0;
        let size = most - least + 2.0 * margin;
        // North is up, and the numbers stay small whatever the plan's own coordinates are.
        let place =
            |at: Point| format!("{:.2} {:.2}", at.x - least.x + margin, most.y - at.y + margin);
        let outline = |ring: &[Point]| {
            format!("M{}Z", ring.iter().map(|at| place(*at)).collect::<Vec<_>>().join(" "))
        };
        let ground: String = floor.outlines().iter().map(|ring| outline(ring)).collect();

        let mut layers = vec![String::new(); self.scale.len()];
        for (at, class) in &self.squares {
            let corner = place(*at + Point::new(-0.5, 0.5) * self.cell);
            let _ = write!(layers[*class], "M{corner}h{0}v{0}h-{0}z", self.cell);
        }
        let (mut map, mut legend) = (String::new(), String::new());
        for ((colour, from), layer) in self.scale.iter().zip(layers) {
            let _ = write!(map, r#"<path fill="{colour}" d="{layer}"/>"#);
            let _ = write!(legend, r#"<span><i style="background:{colour}"></i>{from}</span> "#);
        }

        let (scene, level) = (plan.scene(), plan.level(floor.name()));
        let is_here = |name: &String| plan.level(name) == level;
        let objects = scene.objects.iter().filter(|it| is_here(&it.level));
        let stairs = scene.stairs.iter().filter(|it| is_here(&it.from.0) || is_here(&it.to.0));
        let lifts = scene.lifts.iter().filter(|it| it.levels.iter().any(is_here));
        let mut things = String::new();
        for (name, corners) in (objects.map(|it| (&it.name, it.footprint())))
            .chain(stairs.flat_map(|it| it.footprints().into_iter().map(|leg| (&it.name, leg))))
            .chain(lifts.map(|it| (&it.name, it.footprint())))
        {
            // However large the level is, an object can be seen.
            let middle = corners[0].midpoint(corners[2]);
            let enlarged = (margin / corners[0].distance(corners[2])).max(1.0);
            let shape = outline(&corners.map(|corner| middle.lerp(corner, enlarged)));
            let name = escape(name);
            let _ =
                write!(things, r#"<path class="thing" d="{shape}"><title>{name}</title></path>"#);
        }
        let (title, ruler, meaning) = (escape(title), round_step(size.x / 12.0), self.meaning);
        format!(
            r#"<figure class="map"><h3>{title}</h3>
<svg viewBox="0 0 {:.2} {:.2}" role="img" aria-label="Heat map of {title}">
<clipPath id="{id}"><path clip-rule="evenodd" d="{ground}"/></clipPath><path class="ground" d="{ground}"/>
<g clip-path="url(#{id})" shape-rendering="crispEdges">{map}</g><path class="wall" d="{ground}"/>{things}
<path class="ruler" d="M{margin:.2} {:.2}h{ruler}"/></svg>
<figcaption>{meaning} {legend} The bar is {ruler} m.</figcaption></figure>"#,
            size.x,
            size.y,
            size.y - margin / 3.0,
        )
    }
}

/// The end of a scale. A few places where people stand for long would otherwise take it all.
fn top(values: &[Vec<(Point, f64)>]) -> f64 {
    let mut sizes: Vec<f64> = values.iter().flatten().map(|(_, value)| value.abs()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() * 99 / 100).copied().unwrap_or(1.0).max(1e-9)
}

fn decimal(density: f64) -> String {
    format!("{density:.0$}", if density > 0.0 && density < 0.01 { 4 } else { 2 })
}
