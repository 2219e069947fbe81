//! A study as CSV.

use throng_sim::page::as_text;

use crate::{Comparison, Estimate};

/// A row for each case and figure.
pub(super) fn figures(comparison: &Comparison) -> Vec<u8> {
    let header = "figure,mean,low,high,difference,difference_low,difference_high,real";
    let numbers = |estimate: Option<Estimate>| {
        let end = |end: usize| estimate.and_then(|it| Some(it.interval?[end]));
        [estimate.map(|it| it.mean), end(0), end(1)].map(number)
    };
    let rows = (0..comparison.cases.len()).flat_map(|case| {
        comparison.rows.iter().map(move |row| {
            let cell = &row.cells[case];
            let real = cell.difference.map(|it| it.excludes_zero().to_string()).unwrap_or_default();
            let rest = [numbers(cell.value), numbers(cell.difference)].concat();
            (case, [vec![as_text(&row.figure.name).into_owned()], rest, vec![real]].concat())
        })
    });
    table(comparison, header.split(','), rows)
}

/// A row for each run.
pub(super) fn runs(comparison: &Comparison) -> Vec<u8> {
    let names = || comparison.rows.iter().map(|row| &*row.figure.name);
    let rows = comparison.measured.iter().enumerate().flat_map(|(case, measured)| {
        comparison.seeds.iter().zip(&measured.outcomes).map(move |(seed, outcome)| {
            let figures = names().map(|name| number(outcome.figures.get(name).copied()));
            (
                case,
                [seed.to_string(), outcome.simulated_s.to_string()]
                    .into_iter()
                    .chain(figures)
                    .collect(),
            )
        })
    });
    table(comparison, ["seed", "simulated_s"].into_iter().chain(names()), rows)
}

fn number(value: Option<f64>) -> String {
    value.map(|it| ((it * 1e6).round() / 1e6 + 0.0).to_string()).unwrap_or_default()
}

/// Each row begins with its case's name, variant and swept values.
fn table<'a>(
    comparison: &'a Comparison,
    header: impl Iterator<Item = &'a str>,
    rows: impl Iterator<Item = (usize, Vec<String>)>,
) -> Vec<u8> {
    let swept = comparison.cases[0].values.keys();
    let header =
        ["case", "variant"].into_iter().chain(swept.clone().map(String::as_str)).chain(header);
    let rows = rows.map(|(case, rest)| {
        let case = &comparison.cases[case];
        let names = [&*case.name, case.variant.as_deref().unwrap_or_default()];
        let values = swept.clone().map(|name| number(case.values.get(name).copied()));
        names.map(|name| as_text(name).into_owned()).into_iter().chain(values).chain(rest).collect()
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in
        [header.map(|name| as_text(name).into_owned()).collect::<Vec<_>>()].into_iter().chain(rows)
    {
        // The rows are of one length, and memory takes whatever is written to it.
        writer.write_record(&row).ok();
    }
    writer.into_inner().unwrap_or_default()
}
