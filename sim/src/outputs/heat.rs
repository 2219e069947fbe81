//! Where people have been, as a map of mean density.

use std::{collections::BTreeMap, fmt::Write};

use throng_crowd::{Floor, LevelId, Plan, Point};

use super::chart::{escape, round_step};

/// From thinly used to the densest on the level.
const COLOURS: [&str; 6] = ["#fff3c4", "#fdd87a", "#f9a84a", "#ee6f35", "#cf3730", "#8e1430"];
/// The most cells along the longer side of a level.
const MOST_CELLS: f64 = 240.0;

pub(super) struct Heat {
    /// The side of a cell.
    cell: f64,
    /// How often somebody was seen in each cell, by row and column.
    seen: BTreeMap<(i64, i64), u32>,
}

impl Heat {
    pub fn new(floor: &Floor) -> Self {
        let [least, most] = floor.bounds();
        Self {
            cell: ((most - least).max_element() / MOST_CELLS * 2.0).ceil().max(1.0) / 2.0,
            seen: BTreeMap::new(),
        }
    }

    pub fn add(&mut self, at: Point) {
        let cell = (at / self.cell).floor();
        *self.seen.entry((cell.y as i64, cell.x as i64)).or_default() += 1;
    }

    /// The level with the map on it and a legend, after so many samples.
    pub fn figure(&self, plan: &Plan, level: LevelId, floor: &Floor, samples: usize) -> String {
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

        let mut counts: Vec<u32> = self.seen.values().copied().collect();
        counts.sort_unstable();
        // A few places where people stand for long would otherwise take the whole scale.
        let top = f64::from(counts.get(counts.len() * 99 / 100).copied().unwrap_or(1));
        let mut layers = COLOURS.map(|_| String::new());
        for (&(row, column), &count) in &self.seen {
            let class = ((f64::from(count) / top).sqrt() * COLOURS.len() as f64) as usize;
            let corner = place(Point::new(column as f64, row as f64 + 1.0) * self.cell);
            let _ =
                write!(layers[class.min(COLOURS.len() - 1)], "M{corner}h{0}v{0}h-{0}z", self.cell);
        }
        let (mut map, mut legend) = (String::new(), String::new());
        for (class, (colour, layer)) in (0..).zip(COLOURS.iter().zip(layers)) {
            let _ = write!(map, r#"<path fill="{colour}" d="{layer}"/>"#);
            let count = top * (f64::from(class) / COLOURS.len() as f64).powi(2);
            let density = count / samples.max(1) as f64 / (self.cell * self.cell);
            let decimals = if density > 0.0 && density < 0.01 { 4 } else { 2 };
            let _ = write!(
                legend,
                r#"<span><i style="background:{colour}"></i>{density:.decimals$}</span>"#
            );
        }

        let (scene, is_here) = (plan.scene(), |name: &String| plan.level(name) == Some(level));
        let objects = scene
            .objects
            .iter()
            .filter(|it| is_here(&it.level))
            .map(|it| (&it.name, it.footprint()));
        let stairs = scene.stairs.iter().filter(|it| is_here(&it.from.0) || is_here(&it.to.0));
        let lifts = scene.lifts.iter().filter(|it| it.levels.iter().any(is_here));
        let mut things = String::new();
        for (name, corners) in objects
            .chain(stairs.map(|it| (&it.name, it.footprint())))
            .chain(lifts.map(|it| (&it.name, it.footprint())))
        {
            let _ = write!(
                things,
                r#"<path class="thing" d="{}"><title>{}</title></path>"#,
                outline(&corners),
                escape(name)
            );
        }
        let (name, id, ruler) = (escape(floor.name()), level.0, round_step(size.x / 12.0));
        format!(
            r#"<figure class="map"><h3>{name}</h3>
<svg viewBox="0 0 {:.2} {:.2}" role="img" aria-label="Heat map of {name}">
<clipPath id="level{id}"><path clip-rule="evenodd" d="{ground}"/></clipPath><path class="ground" d="{ground}"/>
<g clip-path="url(#level{id})" shape-rendering="crispEdges">{map}</g><path class="wall" d="{ground}"/>{things}
<path class="ruler" d="M{margin:.2} {:.2}h{ruler}"/></svg>
<figcaption>Mean people per m², from {legend} The bar is {ruler} m.</figcaption></figure>"#,
            size.x,
            size.y,
            size.y - margin / 3.0,
        )
    }
}
