//! The live plan: every level on one sheet that can be moved and zoomed.

mod paint;
mod sheet;

use std::sync::Arc;

use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo,
    WidgetType, vec2,
};
use sheet::{Camera, Sheet};
use throng_crowd::STEPS_PER_SECOND;
use throng_sim::Figure;
use throng_widgets::theme;

use crate::intent::{Intent, View};

/// How far from somebody a click may be.
const REACH: f32 = 14.0;
const LEGEND_HEIGHT: f32 = 26.0;

#[derive(Default)]
pub(crate) struct PlanView {
    sheet: Option<Sheet>,
    /// Once the designer has moved the view. Until then it fits.
    moved: Option<Camera>,
    /// The simulated time that is shown, and the real time at which it was first.
    clock: (f64, f64),
}

impl PlanView {
    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let Some(plan) = &view.snapshot.plan else {
            ui.centered_and_justified(|ui| {
                ui.weak("The plan appears here once project.ron is sound.")
            });
            return;
        };
        let (response, painter) =
            ui.allocate_painter(ui.available_size(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Plan"));
        let (area, lag) =
            (response.rect.with_max_y(response.rect.bottom() - LEGEND_HEIGHT), self.lag(ui, view));
        let sheet = match &mut self.sheet {
            Some(sheet) if Arc::ptr_eq(&sheet.plan, plan) => sheet,
            stale => stale.insert(Sheet::new(plan.clone(), stale.as_ref())),
        };
        if self.moved.is_none() || !sheet.is_arranged() {
            sheet.arrange(area.size());
        }
        let camera = self.moved.unwrap_or_else(|| sheet.fit(area));
        self.moved = steer(ui, &response, camera, area)
            .or(self.moved)
            .filter(|_| !response.double_clicked());

        let mut named = paint::scene(&painter, sheet, camera, area, view.snapshot);
        let on_screen = |figure: &Figure| {
            let lens = sheet.lens(figure.person.spot.level, camera, area)?;
            Some(lens.place(figure.person.spot.at - figure.person.velocity * lag))
        };
        let people: Vec<_> = view
            .snapshot
            .figures
            .iter()
            .filter_map(|figure| Some((on_screen(figure)?, figure)))
            .collect();
        let radius = (0.21 * camera.scale as f32).max(1.6);
        for (at, figure) in
            people.iter().filter(|(at, _)| response.rect.expand(radius).contains(*at))
        {
            paint::person(&painter, *at, radius, figure);
        }
        if let Some((at, _)) = people.iter().find(|(_, figure)| Some(figure.id) == view.watched) {
            painter.circle_filled(*at, radius.max(3.0), theme::LIT);
            painter.circle_stroke(*at, radius + 6.0, Stroke::new(2.0, theme::LIT));
        }
        legend(&painter, response.rect, view, sheet, self.moved.is_some());

        let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) else {
            return;
        };
        let distance = |(at, _): &&(Pos2, &Figure)| at.distance(pointer);
        let nearest = people
            .iter()
            .filter(|it| distance(it) < REACH + radius)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if let Some((at, _)) = nearest {
            painter.circle_stroke(*at, radius + 4.0, Stroke::new(1.0, Color32::WHITE));
        }
        if response.clicked() {
            view.ask(Intent::Watch(nearest.map(|(_, figure)| figure.id)));
        }
        named.retain(|(rect, _)| rect.expand(2.0).contains(pointer));
        if let Some((_, name)) = named.iter().min_by(|a, b| a.0.area().total_cmp(&b.0.area())) {
            response.on_hover_text_at_pointer(name);
        }
    }

    /// How many simulated seconds behind the snapshot to draw people, so that they glide between steps.
    fn lag(&mut self, ui: &Ui, view: &View) -> f64 {
        let (time, now) = (
            view.snapshot.summary.as_ref().map_or(0.0, |it| it.simulated_s),
            ui.input(|input| input.time),
        );
        if self.clock.0 != time {
            self.clock = (time, now);
        }
        let lag = 1.0 / STEPS_PER_SECOND as f64 - (now - self.clock.1) * view.speed;
        if !view.is_playing || view.speed > 2.0 || lag <= 0.0 {
            return 0.0;
        }
        ui.ctx().request_repaint();
        lag
    }
}

/// The camera after dragging and zooming, if there was any.
fn steer(ui: &Ui, response: &Response, camera: Camera, area: Rect) -> Option<Camera> {
    let pointer = response.hover_pos().or(response.interact_pointer_pos())?;
    let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
    (zoom != 1.0 || response.dragged())
        .then(|| camera.moved(pointer - area.center(), f64::from(zoom), response.drag_delta()))
}

fn legend(painter: &Painter, rect: Rect, view: &View, sheet: &Sheet, is_moved: bool) {
    let strip = rect.with_min_y(rect.bottom() - LEGEND_HEIGHT);
    painter.rect_filled(strip, 0, theme::CANVAS);
    let (font, mut at) = (FontId::proportional(12.0), strip.left_center() + vec2(16.0, 0.0));
    let mut label = |text: &str, mark: &dyn Fn(Pos2)| {
        mark(at);
        at.x = painter
            .text(at + vec2(9.0, 0.0), Align2::LEFT_CENTER, text, font.clone(), theme::FAINT)
            .right()
            + 18.0;
    };
    for (index, (name, _)) in view.snapshot.arrivals.iter().enumerate() {
        label(name, &|at| _ = painter.circle_filled(at, 4.0, theme::series(index)));
    }
    label("queueing", &|at| _ = painter.circle_filled(at, 4.0, paint::QUEUEING));
    for kind in &sheet.kinds {
        label(kind, &|at| {
            _ = painter.rect_filled(
                Rect::from_center_size(at, Vec2::splat(8.0)),
                1,
                sheet.colour_of(kind),
            )
        });
    }
    let hint =
        if is_moved { "Double-click to show it all" } else { "Scroll to zoom, drag to move" };
    if at.x + 180.0 < strip.right() {
        painter.text(
            strip.right_center() - vec2(10.0, 0.0),
            Align2::RIGHT_CENTER,
            hint,
            font,
            theme::FAINT,
        );
    }
}
