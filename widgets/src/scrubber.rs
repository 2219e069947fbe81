//! The run from its start as a strip, on which any moment can be picked.

use egui::{Align2, FontId, Mesh, Rect, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2};
use throng_sim::{Snapshot, clock};

use crate::theme;

/// The seconds between two marks.
const SPACINGS: [f64; 10] =
    [10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0, 10_800.0, 86_400.0];

/// Fills the rest of a row with the headcount, the edits and the watched person's stay. Gives the
/// time that is picked, which may lie a little beyond what has been simulated.
pub fn scrubber(ui: &mut Ui, snapshot: &Snapshot) -> Option<f64> {
    let (timeline, colours, now) = (&snapshot.timeline, theme::colours(ui), snapshot.time());
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width().max(40.0), 22.0),
        Sense::CLICK | Sense::DRAG,
    );
    response.widget_info(|| WidgetInfo::slider(true, now, "Timeline"));
    let shown = timeline.seeking.map_or(now, |(goal, _)| goal);
    let reach = timeline.end.max(shown).max(50.0);
    let spacing = SPACINGS
        .into_iter()
        .find(|spacing| reach / spacing < f64::from(rect.width()) / 80.0)
        .unwrap_or(reach);
    // The scale holds still under the pointer, though the run grows.
    let held: Option<(f64, f64)> = ui.data_mut(|data| data.remove_temp(response.id));
    let span = held.map_or(((reach / spacing).floor() + 1.0) * spacing, |(span, _)| span);
    let x = |time: f64| rect.left() + rect.width() * (time / span).min(1.0) as f32;
    let time_at = |at: f32| {
        ((f64::from((at - rect.left()) / rect.width()).clamp(0.0, 1.0) * span * 10.0).round()
            / 10.0)
            .max(timeline.start)
    };

    let painter = ui.painter_at(rect.expand(3.0));
    painter.rect_filled(rect, 3, colours.canvas);
    painter.rect_filled(
        Rect::from_x_y_ranges(x(timeline.start)..=x(timeline.end), rect.y_range()),
        3,
        colours.raised,
    );
    let (most, mut mesh) =
        (timeline.samples.iter().map(|it| it.people).max().unwrap_or(0).max(1), Mesh::default());
    for pair in timeline.samples.windows(2) {
        let top = rect.bottom() - (rect.height() - 3.0) * pair[1].people as f32 / most as f32;
        let colour = if pair[1].time <= shown {
            colours.accent.gamma_multiply(0.3)
        } else {
            colours.line.gamma_multiply(0.5)
        };
        mesh.add_colored_rect(
            Rect::from_x_y_ranges(x(pair[0].time)..=x(pair[1].time), top..=rect.bottom()),
            colour,
        );
    }
    painter.add(mesh);
    for time in (1..40).map(|index| f64::from(index) * spacing).take_while(|time| *time < span) {
        painter.vline(x(time), rect.top()..=rect.top() + 4.0, Stroke::new(1.0, colours.faint));
        painter.text(
            pos2(x(time), rect.center().y + 1.0),
            Align2::CENTER_CENTER,
            clock(time).trim_end_matches(".0"),
            FontId::proportional(10.0),
            colours.text,
        );
    }
    if let Some((entered, left)) =
        snapshot.biography.as_ref().and_then(|it| Some((it.entered()?, it.left())))
    {
        painter.hline(
            x(entered)..=x(left.map_or(now, |(time, _)| time)),
            rect.bottom() - 1.5,
            Stroke::new(3.0, colours.lit),
        );
    }
    let mut edits: Vec<_> = timeline.edits.iter().map(|time| x(*time).round()).collect();
    edits.dedup();
    for at in edits {
        painter.add(Shape::convex_polygon(
            vec![
                pos2(at - 4.0, rect.top()),
                pos2(at + 4.0, rect.top()),
                pos2(at, rect.top() + 7.0),
            ],
            colours.series(3),
            Stroke::NONE,
        ));
    }
    painter.rect_filled(
        Rect::from_center_size(pos2(x(shown), rect.center().y), vec2(3.0, rect.height() + 4.0)),
        1,
        colours.strong,
    );

    let picked = response.interact_pointer_pos().map(|at| time_at(at.x));
    if let Some(time) = picked.filter(|_| response.is_pointer_button_down_on()) {
        ui.data_mut(|data| data.insert_temp(response.id, (span, time)));
    }
    if let Some(at) = response.hover_pos() {
        let is_edit = timeline.edits.iter().any(|time| (x(*time) - at.x).abs() < 4.0);
        response.on_hover_text_at_pointer(
            clock(time_at(at.x)) + if is_edit { ", near an edit" } else { "" },
        );
    }
    picked.filter(|time| held.is_none_or(|(_, last)| last != *time))
}
