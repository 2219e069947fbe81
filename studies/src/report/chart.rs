//! SVG charts of means with their intervals.

use std::fmt::Write;

use throng_sim::page::{escape, round_step};

use crate::{Estimate, figures::short};

const WIDTH: f64 = 460.0;
const COLOURS: [&str; 6] = ["#3b7ddd", "#e8794a", "#2a9d72", "#9a5fc7", "#c9a11a", "#566173"];

/// One curve.
pub(crate) struct Series {
    pub name: String,
    pub points: Vec<(f64, Estimate)>,
}

/// From values to a stretch of the picture.
struct Axis {
    values: [f64; 2],
    step: f64,
    ends: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, ends: [f64; 2]) -> Self {
        let [low, high] =
            values.fold([f64::MAX, f64::MIN], |[low, high], it| [low.min(it), high.max(it)]);
        let [low, high] = if low > high { [0.0, 1.0] } else { [low, high] };
        let span = if high > low { high - low } else { high.abs().max(1.0) };
        // In millionths, so that there are round steps below 1 too.
        let step = round_step(span / 4.0 * 1e6) / 1e6;
        let low = (low / step).floor() * step;
        Self { values: [low, ((high / step).ceil() * step).max(low + step)], step, ends }
    }

    fn place(&self, value: f64) -> f64 {
        let share = (value - self.values[0]) / (self.values[1] - self.values[0]);
        self.ends[0] + share * (self.ends[1] - self.ends[0])
    }

    /// Where each is, and what it says.
    fn ticks(&self) -> impl Iterator<Item = (f64, f64)> {
        let count = ((self.values[1] - self.values[0]) / self.step).round().min(20.0) as u32;
        let values = (0..=count).map(|index| self.values[0] + f64::from(index) * self.step);
        values.map(|value| (self.place(value), (value * 1e6).round() / 1e6 + 0.0))
    }
}

fn ends(estimate: &Estimate) -> [f64; 2] {
    // No figure of Throng's own is below 0, however wide its interval.
    estimate
        .interval
        .unwrap_or([estimate.mean; 2])
        .map(|end| if estimate.mean < 0.0 { end } else { end.max(0.0) })
}

/// A dot and a bar for each case, one below the other.
pub(super) fn intervals(title: &str, cases: &[(&str, Option<Estimate>)]) -> String {
    const LINE: f64 = 36.0;
    let x = Axis::new(
        cases.iter().filter_map(|(_, it)| it.as_ref()).flat_map(ends),
        [22.0, WIDTH - 22.0],
    );
    let (bottom, mut svg) = (LINE * cases.len() as f64, String::new());
    for (at, value) in x.ticks() {
        let _ = write!(svg, r#"<path class="grid" d="M{at:.1} 0V{bottom}"/>"#);
        text(&mut svg, [at, bottom + 14.0], "middle", &value.to_string());
    }
    for (index, (name, estimate)) in cases.iter().enumerate() {
        let y = LINE * index as f64 + 25.0;
        let value = estimate.map_or("–".to_owned(), |it| short(it.mean));
        text(&mut svg, [26.0, y - 11.0], "start", &format!("{name}: {value}"));
        if let Some(estimate) = estimate {
            let [low, high] = ends(estimate).map(|end| [x.place(end), y]);
            mark(
                &mut svg,
                [x.place(estimate.mean), y],
                [low, high],
                COLOURS[if index == 0 { 5 } else { 0 }],
            );
        }
    }
    figure(title, bottom + 20.0, &svg, "")
}

/// Curves over one `across` axis.
pub(crate) fn curves(title: &str, across: &str, all: &[Series]) -> String {
    const HEIGHT: f64 = 220.0;
    let points = || all.iter().flat_map(|series| &series.points);
    let x = Axis::new(points().map(|(x, _)| *x), [50.0, WIDTH - 18.0]);
    let y = Axis::new(points().flat_map(|(_, it)| ends(it)), [HEIGHT - 40.0, 8.0]);
    let (mut svg, mut legend) = (String::new(), String::new());
    for (at, value) in y.ticks() {
        let _ = write!(svg, r#"<path class="grid" d="M{} {at:.1}H{}"/>"#, x.ends[0], x.ends[1]);
        text(&mut svg, [x.ends[0] - 8.0, at + 4.0], "end", &value.to_string());
    }
    x.ticks()
        .for_each(|(at, value)| text(&mut svg, [at, HEIGHT - 23.0], "middle", &value.to_string()));
    text(&mut svg, [x.ends[0].midpoint(x.ends[1]), HEIGHT - 6.0], "middle", across);
    for (series, colour) in all.iter().zip(COLOURS) {
        let mut line = String::new();
        for (along, estimate) in &series.points {
            let at = |value: f64| [x.place(*along), y.place(value)];
            let _ = write!(line, "{:.1},{:.1} ", at(estimate.mean)[0], at(estimate.mean)[1]);
            if estimate.interval.is_some() {
                mark(&mut svg, at(estimate.mean), ends(estimate).map(at), colour);
            }
        }
        let _ = write!(
            svg,
            r#"<polyline fill="none" stroke="{colour}" stroke-width="1.5" points="{line}"/>"#
        );
        if all.len() > 1 {
            let name = escape(&series.name);
            let _ = write!(legend, r#"<span><i style="background:{colour}"></i>{name}</span> "#);
        }
    }
    if all.len() > COLOURS.len() {
        let _ = write!(legend, "{} more are in the tables.", all.len() - COLOURS.len());
    }
    figure(title, HEIGHT, &svg, &legend)
}

fn mark(svg: &mut String, [x, y]: [f64; 2], [[a, b], [c, d]]: [[f64; 2]; 2], colour: &str) {
    let _ = write!(
        svg,
        r#"<path stroke="{colour}" stroke-width="3" stroke-opacity="0.5" d="M{a:.1} {b:.1}L{c:.1} {d:.1}"/><circle fill="{colour}" r="3.5" cx="{x:.1}" cy="{y:.1}"/>"#
    );
}

fn text(svg: &mut String, [x, y]: [f64; 2], anchor: &str, words: &str) {
    let _ = write!(
        svg,
        r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#,
        escape(words)
    );
}

fn figure(title: &str, height: f64, svg: &str, legend: &str) -> String {
    let title = escape(title);
    let legend = if legend.is_empty() {
        String::new()
    } else {
        format!("<figcaption>{legend}</figcaption>")
    };
    format!(
        r#"<figure><h3>{title}</h3><svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}">{svg}</svg>{legend}</figure>"#
    )
}
