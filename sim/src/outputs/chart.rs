//! Small SVG charts.

use std::fmt::Write;

use crate::page::round_step;

const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 200.0;
/// Room for the numbers at the left and the bottom.
const MARGIN: f64 = 44.0;

/// Bars of equal `width` from 0 on. With many, they merge into an area.
pub(super) fn bars(title: &str, unit: &str, width: f64, values: &[f64]) -> String {
    let (right, highest) =
        (width * values.len().max(1) as f64, values.iter().copied().fold(1.0, f64::max));
    let (x_step, y_step) = (round_step(right / 7.0), round_step(highest / 4.0));
    let top = (highest / y_step).ceil() * y_step;
    let x = |value: f64| MARGIN + value / right * (WIDTH - MARGIN - 16.0);
    let y = |value: f64| HEIGHT - MARGIN + 4.0 - value / top * (HEIGHT - MARGIN - 6.0);
    let ticks = |step: f64, end: f64| {
        (0..).map(move |n| f64::from(n) * step).take_while(move |tick| *tick <= end)
    };

    let mut svg = String::new();
    for tick in ticks(y_step, top) {
        let (left, y) = (x(0.0), y(tick));
        let _ = write!(svg, r#"<path class="grid" d="M{left} {y:.1}H{:.1}"/>"#, x(right));
        let _ = write!(
            svg,
            r#"<text x="{}" y="{:.1}" text-anchor="end">{tick}</text>"#,
            left - 6.0,
            y + 4.0
        );
    }
    for tick in ticks(x_step, right) {
        let _ = write!(
            svg,
            r#"<text x="{:.1}" y="{:.1}" text-anchor="middle">{tick}</text>"#,
            x(tick),
            y(0.0) + 16.0
        );
    }
    let _ = write!(svg, r#"<path class="bars" d="M{} {:.1}"#, x(0.0), y(0.0));
    for (index, value) in (1..).zip(values) {
        let _ = write!(svg, "V{:.1}H{:.1}", y(*value), x(f64::from(index) * width));
    }
    let _ = write!(svg, r#"V{:.1}Z"/>"#, y(0.0));
    let _ = write!(
        svg,
        r#"<text x="{:.1}" y="{}" text-anchor="middle">{unit}</text>"#,
        x(right / 2.0),
        HEIGHT - 6.0
    );
    format!(
        r#"<figure><h3>{title}</h3><svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{title}">{svg}</svg></figure>"#
    )
}
