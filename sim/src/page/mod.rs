//! What the reports of runs and of studies are both made of.

mod heat;

use std::borrow::Cow;

pub use heat::{Heat, Shading};

use crate::Project;

/// The most rows of one table.
const MOST_ROWS: usize = 60;

/// Fruin's levels of service, from free to jammed.
pub const LEVELS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];

/// The index of the level for so many square metres a person, in a queue or on a walkway.
pub fn level_of_service(space: f64, is_queue: bool) -> usize {
    let least =
        if is_queue { [1.21, 0.93, 0.65, 0.28, 0.19] } else { [3.25, 2.32, 1.39, 0.93, 0.46] };
    least.iter().filter(|least| space < **least).count()
}

/// A page that needs no other file.
pub fn whole(project: &Project, body: &str) -> String {
    let (name, style) = (escape(&project.name()), include_str!("page.css"));
    let credit =
        project.credit().map(|it| format!("<footer><p>Plan: {}</p></footer>", escape(&it)));
    let credit = credit.unwrap_or_default();
    format!(
        r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{name}: Throng report</title><style>{style}</style></head>
<body><h1>{name}</h1>{body}{credit}</body></html>
"#
    )
}

/// Text that is safe in HTML and SVG.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A name that a spreadsheet does not take for a formula.
pub fn as_text(name: &str) -> Cow<'_, str> {
    match name.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{name}").into(),
        false => name.into(),
    }
}

/// The least of 1, 2, 5, 10, 20… that is `at_least` or more.
pub fn round_step(at_least: f64) -> f64 {
    let decades = std::iter::successors(Some(1.0), |decade| Some(decade * 10.0)).take(15);
    decades
        .flat_map(|decade| [decade, 2.0 * decade, 5.0 * decade])
        .find(|step| *step >= at_least)
        .unwrap_or(at_least)
}

/// The first `names` columns hold names, and the rest numbers.
pub fn table(title: &str, header: &[&str], names: usize, rows: Vec<Vec<String>>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let row = |tag: &str, cells: &mut dyn Iterator<Item = &str>| {
        let class = |column| if column < names { r#" class="name""# } else { "" };
        let cells = cells
            .enumerate()
            .map(|(column, cell)| format!("<{tag}{}>{cell}</{tag}>", class(column)));
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let body: String = rows
        .iter()
        .take(MOST_ROWS)
        .map(|cells| row("td", &mut cells.iter().map(String::as_str)))
        .collect();
    let more = match rows.len().saturating_sub(MOST_ROWS) {
        0 => String::new(),
        more => format!("<p>{more} more rows are left out. The CSV files have them all.</p>"),
    };
    let header = row("th", &mut header.iter().copied());
    format!(r#"<h2>{title}</h2><div class="wide"><table>{header}{body}</table></div>{more}"#)
}
