//! A study's `report.html`.

use indexmap::{IndexMap, IndexSet};
use throng_sim::page::{self, LEVELS, escape, table};

use super::chart::{Series, curves, intervals};
use crate::{
    Comparison, Row,
    figures::{JOURNEY, signed},
};

/// The figures that are charted after the main one, as far as there is room.
const CHARTED: [&str; 5] =
    [JOURNEY, "mean_queue_s", "throughput_per_min", "crowded_percent", "mean_distance_m"];
/// With more cases, each is a row of the tables and not a column.
const MOST_COLUMNS: usize = 4;
const MOST_VERDICTS: usize = 12;
const LEVEL_COLOURS: [&str; 6] = ["#a9cdf0", "#9fdcc3", "#f1e48a", "#f9b562", "#ee7d55", "#cf5a68"];

pub(super) fn page(comparison: &Comparison, more: &str) -> String {
    let (seeds, first) = (&comparison.seeds, escape(&comparison.cases[0].name));
    let against = match comparison.against.iter().all(|it| *it == 0) {
        true => format!("“{first}”"),
        false => format!("the first layout with the same values, and those against “{first}”"),
    };
    let method = format!(
        "<p>Every case was run with the same {} seeds, from {}. Each is held against {against}, seed by seed.</p>",
        seeds.len(),
        seeds[0]
    );
    let verdict = |it: &crate::Verdict| {
        let class = if it.is_real { "verdict real" } else { "verdict" };
        format!(r#"<p class="{class}">{}</p>"#, escape(&it.sentence))
    };
    let mut verdicts: String =
        comparison.verdicts.iter().take(MOST_VERDICTS).map(verdict).collect();
    if comparison.verdicts.len() > MOST_VERDICTS {
        verdicts += "<p>The tables have the other cases.</p>";
    }
    let key = "<p>Values are means with half their 95% confidence interval. Below each is the interval of its change, and in \
        bold the change itself if that interval leaves out 0. Of many figures, one in twenty is bold by chance.</p>";
    let [charts, maps, service, tables] =
        [charts, maps, service, tables].map(|part| part(comparison));
    let body = format!(
        r#"{method}{verdicts}{more}<div class="maps charts">{charts}</div><h2>Where people were</h2>{maps}{service}{tables}{key}"#
    );
    page::whole(&comparison.project, &body)
}

fn charts(comparison: &Comparison) -> String {
    let names: IndexSet<_> = [&*comparison.figure].into_iter().chain(CHARTED).collect();
    let chart = |row: &Row| {
        let cases = comparison.cases.iter().zip(row.cells.iter().map(|cell| cell.value));
        let Some(across) = comparison.cases[0].values.keys().next() else {
            let cases: Vec<_> = cases.map(|(case, value)| (&*case.name, value)).collect();
            return intervals(&row.figure.heading(), &cases);
        };
        let mut all: IndexMap<String, Vec<_>> = IndexMap::new();
        for (case, value) in cases {
            let has_layouts = comparison.cases.iter().any(|other| other.variant != case.variant);
            let layout = has_layouts.then(|| crate::Case::new(case.variant.as_deref()).name);
            let others =
                case.values.iter().skip(1).map(|(name, value)| format!("{name} = {value}"));
            let name = layout.into_iter().chain(others).collect::<Vec<_>>().join(", ");
            all.entry(name).or_default().extend(case.values.get(across).copied().zip(value));
        }
        all.values_mut().for_each(|points| points.sort_by(|a, b| a.0.total_cmp(&b.0)));
        let all: Vec<_> = all.into_iter().map(|(name, points)| Series { name, points }).collect();
        curves(&row.figure.heading(), across, &all)
    };
    names.into_iter().filter_map(|name| comparison.row(name)).take(4).map(chart).collect()
}

fn maps(comparison: &Comparison) -> String {
    let level = |(level, maps): (usize, &Vec<crate::Map>)| {
        let figures = maps.iter().enumerate().filter_map(|(index, map)| {
            let floor = map.plan.floor(map.plan.level(&map.level)?)?;
            Some(map.shading.figure(&map.plan, floor, &map.title, &format!("map{level}-{index}")))
        });
        format!(r#"<div class="maps">{}</div>"#, figures.collect::<String>())
    };
    comparison.maps().iter().enumerate().map(level).collect()
}

fn service(comparison: &Comparison) -> String {
    let bar = |shares: Option<[f64; LEVELS.len()]>| {
        let Some(shares) = shares else { return "–".to_owned() };
        let part = |((share, letter), colour): ((f64, char), &str)| {
            let (percent, is_wide) = (100.0 * share, share > 0.13);
            let words = if is_wide {
                format!("{letter} {percent:.0}%")
            } else if share > 0.03 {
                letter.into()
            } else {
                String::new()
            };
            format!(
                r#"<span style="width:{percent:.2}%;background:{colour}" title="{letter}: {percent:.1}%">{words}</span>"#
            )
        };
        let parts: String = shares.into_iter().zip(LEVELS).zip(LEVEL_COLOURS).map(part).collect();
        format!(r#"<div class="levels">{parts}</div>"#)
    };
    let row = |(index, case): (usize, &crate::Case)| {
        [escape(&case.name)].into_iter().chain(comparison.service(index).map(bar)).collect()
    };
    let rows = comparison.cases.iter().enumerate().map(row).collect();
    table("Level of service", &["Case", "Walking or waiting", "In a queue"], 3, rows)
        + "<p>The share of people's time at each of Fruin's levels, from A, which is free, to F, which is jammed.</p>"
}

fn tables(comparison: &Comparison) -> String {
    let cell = |row: &Row, case: usize| {
        let cell = &row.cells[case];
        let change = cell
            .change(&row.cells[comparison.against[case]])
            .map(|it| format!("<b>{it}</b> "))
            .unwrap_or_default();
        let interval = cell.difference.and_then(|it| it.interval).filter(|[low, high]| low < high);
        let interval = interval.map(|[low, high]| format!("{} to {}", signed(low), signed(high)));
        format!("{}<small>{change}{}</small>", cell.in_words(), interval.unwrap_or_default())
    };
    let cases: Vec<_> = comparison.cases.iter().map(|case| escape(&case.name)).collect();
    let group = |rows: &[Row]| {
        let figures: Vec<_> = rows.iter().map(|row| escape(&row.figure.heading())).collect();
        let is_turned = cases.len() > MOST_COLUMNS;
        let (corner, across, down) =
            if is_turned { ("Case", &figures, &cases) } else { ("Figure", &cases, &figures) };
        let line = |(y, name): (usize, &String)| {
            let cells = (0..across.len())
                .map(|x| if is_turned { cell(&rows[x], y) } else { cell(&rows[y], x) });
            [name.clone()].into_iter().chain(cells).collect()
        };
        let header: Vec<_> =
            [corner].into_iter().chain(across.iter().map(String::as_str)).collect();
        table(rows[0].figure.group, &header, 1, down.iter().enumerate().map(line).collect())
    };
    comparison.rows.chunk_by(|a, b| a.figure.group == b.figure.group).map(group).collect()
}
