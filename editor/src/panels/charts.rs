//! Headcount, queues and journey time since the start, beside those of an earlier outcome.

use egui::{RichText, ScrollArea, Ui};
use egui_plot::{Line, LineStyle, Plot};
use throng_sim::{Earlier, Sample, clock};
use throng_widgets::theme;

use crate::{controls::Named, workspace::View};

/// A name, a unit and the value in a sample.
type Series = (&'static str, &'static str, fn(&Sample) -> Option<f64>);

const CHARTS: [&[Series]; 3] = [
    &[("In the scene", "", |it| Some(it.people.into()))],
    &[
        ("Queueing", "", |it| Some(it.queueing.into())),
        ("longest", "", |it| Some(it.longest_queue.into())),
    ],
    &[("Recent journeys", " s", |it| it.journey)],
];

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let (samples, earlier) =
        (&view.snapshot.readings.samples, view.snapshot.timeline.earlier.as_ref());
    if samples.is_empty() {
        return theme::hint(
            ui,
            "Headcount, queues and journey time are charted here once the crowd runs.",
        );
    }
    if let Some(earlier) = earlier {
        theme::hint(
            ui,
            if earlier.parting > 0.0 {
                format!("Dashed: before the edit at {}.", clock(earlier.parting))
            } else {
                "Dashed: the run before.".to_owned()
            },
        );
    }
    let room = ui.available_size();
    if room.x > 520.0 {
        ui.spacing_mut().item_spacing.x = 16.0;
        ui.columns(CHARTS.len(), |columns| {
            columns
                .iter_mut()
                .enumerate()
                .for_each(|(index, ui)| chart(ui, index, samples, earlier, room.y))
        });
    } else {
        ScrollArea::vertical().show(ui, |ui| {
            (0..CHARTS.len()).for_each(|index| {
                chart(ui, index, samples, earlier, (room.y / 3.0 - 4.0).max(100.0))
            })
        });
    }
}

fn chart(ui: &mut Ui, index: usize, samples: &[Sample], earlier: Option<&Earlier>, height: f32) {
    let (colours, series) = (theme::colours(ui), CHARTS[index]);
    let colour = |line: usize| colours.series(index + 2 * line);
    ui.spacing_mut().item_spacing = egui::vec2(8.0, 2.0);
    ui.spacing_mut().interact_size.y = 16.0;
    ui.horizontal(|ui| {
        for (line, (name, unit, value)) in series.iter().enumerate() {
            let now = samples
                .last()
                .and_then(value)
                .map_or("–".to_owned(), |now| format!("{now:.0}{unit}"));
            let time = samples.last().map(|sample| sample.time);
            let same_time = earlier.and_then(|it| {
                it.samples
                    .iter()
                    .find(|sample| Some(sample.time) >= time && sample.time > it.parting)
            });
            let then = same_time
                .and_then(value)
                .map(|then| format!(" (was {then:.0})"))
                .unwrap_or_default();
            ui.label(RichText::new(format!("{name}: {now}{then}")).size(12.0).color(colour(line)));
        }
    });
    ui.style_mut().override_font_id = Some(egui::FontId::proportional(10.5));
    let plot = Plot::new(("chart", index))
        .height(height - 20.0)
        .include_y(0.0)
        .include_y(1.0)
        .include_x(0.0)
        .include_x(1.0);
    let plot = crate::fields::still(ui, plot)
        .x_axis_formatter(|mark, _| format!("{} min", (mark.value * 100.0).round() / 100.0));
    let shown = plot.show(ui, |plot| {
        for (line, (name, _, value)) in series.iter().enumerate() {
            let points = |samples: &[Sample], from: f64| -> Vec<_> {
                samples
                    .iter()
                    .filter(|it| it.time >= from)
                    .filter_map(|it| Some([it.time / 60.0, value(it)?]))
                    .collect()
            };
            if let Some(earlier) = earlier {
                let before =
                    Line::new(format!("{name}, before"), points(&earlier.samples, earlier.parting));
                plot.line(
                    before
                        .color(colour(line).gamma_multiply(0.7))
                        .style(LineStyle::Dashed { length: 4.0 }),
                );
            }
            plot.line(Line::new(*name, points(samples, 0.0)).color(colour(line)).width(1.5));
        }
    });
    shown.response.named(&format!("Chart of {}", series[0].0.to_lowercase()));
}
