//! What frames the plan: the levels and overlays above, the tools beside, and the legend below.

use egui::{
    Align, Align2, Button, Color32, DragValue, FontId, Label, Layout, Mesh, Panel, Pos2, Rect,
    RichText, ScrollArea, Sense, Stroke, Ui, Vec2, vec2,
};
use throng_widgets::{Colouring, Legend, theme};

use super::{
    Overlay, PlanView, Tool,
    drawing::Drawing,
    outline::Outline,
    paint::{Pen, colour_of_kind},
    sheet::{Look, Sheet},
};
use crate::{
    controls::{self, Named},
    edits::PartEdit,
    workspace::{Action, Intent, Mode, Probe, View},
};

const ALL: &str = "All levels";

impl PlanView {
    pub(super) fn bars(&mut self, ui: &mut Ui, view: &View, sheet: &Sheet) {
        let is_drawing = view.state.mode == Mode::Scene;
        Panel::top("plan bar").frame(controls::strip(ui)).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                if sheet.tiles.len() > 1 {
                    let names: Vec<_> = [ALL]
                        .into_iter()
                        .chain(sheet.tiles.iter().map(|tile| tile.name()))
                        .collect();
                    if let Some(index) = controls::pick(
                        ui,
                        "Level shown",
                        120.0,
                        self.level.as_deref().unwrap_or(ALL),
                        &names,
                    ) {
                        (self.level, self.moved) =
                            ((index > 0).then(|| names[index].to_owned()), None);
                        self.drawing.cancel();
                    }
                }
                let names = Colouring::ALL.map(|(_, name)| format!("Colour by {name}"));
                let current = Colouring::ALL
                    .iter()
                    .position(|(it, _)| *it == view.state.debugging.colouring)
                    .unwrap_or(0);
                if !is_drawing
                    && let Some(index) =
                        controls::pick(ui, "Colour of the people", 140.0, &names[current], &names)
                {
                    view.probe(Probe::Colour(Colouring::ALL[index].0));
                }
                [Action::AddLevel, Action::AddPicture]
                    .into_iter()
                    .filter(|_| is_drawing)
                    .for_each(|action| action.icon_button(ui, view));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    Action::Fit.icon_button(ui, view);
                    let is_of_use = |overlay: &Overlay| match overlay {
                        Overlay::Map(map) => {
                            map.applies(view.snapshot) || view.state.map() == Some(*map)
                        }
                        _ => true,
                    };
                    let overlays: Vec<_> = Overlay::ALL.into_iter().filter(is_of_use).collect();
                    let has_room = ui.available_width() > 120.0 + 100.0 * overlays.len() as f32;
                    for action in overlays.into_iter().map(Action::Overlay).rev() {
                        if has_room {
                            _ = action.button(ui, view)
                        } else {
                            action.icon_button(ui, view)
                        }
                    }
                    if let Some(name) = view.work.variant() {
                        let words = RichText::new(format!("Edits go into “{name}”"))
                            .size(12.0)
                            .color(theme::colours(ui).lit);
                        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                            ui.add(Label::new(words).truncate())
                        });
                    }
                });
            });
        });
        if is_drawing {
            Panel::left("tools")
                .frame(controls::strip(ui).inner_margin(4))
                .resizable(false)
                .exact_size(124.0)
                .show(ui, |ui| {
                    ScrollArea::vertical().show(ui, |ui| {
                        ui.spacing_mut().item_spacing.y = 2.0;
                        for tool in Tool::ALL {
                            let button = Button::selectable(
                                view.state.tool == tool,
                                (theme::icon(tool.icon()), tool.name()),
                            )
                            .right_text("");
                            if ui
                                .add(button.min_size(vec2(ui.available_width(), 0.0)))
                                .named(&format!("{} tool", tool.name()))
                                .on_hover_text(tool.hint())
                                .clicked()
                            {
                                view.ask(Intent::Do(Action::Tool(tool)));
                            }
                        }
                    });
                });
        }
        Panel::bottom("legend")
            .frame(controls::strip(ui).inner_margin(egui::Margin::symmetric(8, 2)))
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    if view.state.tool == Tool::Select {
                        legend(ui, view, sheet, &self.crowd.legend)
                    } else {
                        self.options(ui, view, sheet)
                    }
                });
            });
    }

    /// How to use the tool, and what can be set for it.
    fn options(&mut self, ui: &mut Ui, view: &View, sheet: &Sheet) {
        if view.state.tool == Tool::Object {
            let names: Vec<_> =
                Drawing::models(view.work.setup()).into_iter().map(|(name, _)| name).collect();
            let current = names
                .iter()
                .find(|name| **name == self.drawing.model)
                .or(names.first())
                .cloned()
                .unwrap_or_default();
            controls::pick(ui, "Kind of object to place", 130.0, &current, &names)
                .into_iter()
                .for_each(|index| self.drawing.model.clone_from(&names[index]));
        }
        let mut things = sheet
            .tiles
            .iter()
            .filter(|tile| tile.name() == self.active.0)
            .flat_map(|tile| &tile.things);
        let picture = things.rfind(|thing| matches!(thing.look, Look::Picture(_)));
        let Some(([from, to], picture)) = self.drawing.measured.zip(picture) else {
            ui.add(
                Label::new(
                    RichText::new(format!("{} Esc: done.", view.state.tool.hint())).size(12.0),
                )
                .truncate(),
            );
            return;
        };
        let id = ui.id().with(from.distance(to).to_bits());
        let mut length = ui.data(|data| data.get_temp(id)).unwrap_or(from.distance(to));
        ui.label("This length is really");
        ui.add(
            DragValue::new(&mut length)
                .range(0.01..=100_000.0)
                .speed(0.05)
                .max_decimals(2)
                .suffix(" m"),
        )
        .named("Real length");
        ui.data_mut(|data| data.insert_temp(id, length));
        if let (true, Outline::Picture { at, size }, Some(path)) = (
            ui.button("Scale the picture").clicked(),
            &picture.outline,
            picture.item.path(view.work.setup()),
        ) {
            let factor = length / from.distance(to);
            view.edit_parts(
                PartEdit::Set(
                    Outline::Picture { at: from.lerp(*at, factor), size: *size * factor }
                        .values(&picture.outline, &path),
                ),
                None,
            );
            self.drawing.cancel();
            self.wants_fit = true;
        }
    }
}

fn legend(ui: &mut Ui, view: &View, sheet: &Sheet, people: &Legend) {
    let colours = theme::colours(ui);
    ui.spacing_mut().item_spacing.x = 4.0;
    if let Some(map) = view.state.map() {
        let ([least, most], unit) = map.scale();
        theme::hint(ui, least.to_string());
        let (ramp, mut mesh) =
            (ui.allocate_exact_size(vec2(90.0, 10.0), Sense::hover()).0, Mesh::default());
        for step in 0..30 {
            let left = ramp.left() + 3.0 * step as f32;
            mesh.add_colored_rect(
                Rect::from_x_y_ranges(left..=left + 3.0, ramp.y_range()),
                map.colour(step as f32 / 29.0),
            );
        }
        ui.painter().rect_filled(ramp, 0, colours.raised);
        ui.painter().add(mesh);
        theme::hint(ui, format!("{most} {unit}"));
        ui.add_space(10.0);
    }
    let people =
        people.entries().iter().map(|(name, colour)| (controls::shortened(name, 26), *colour, 4));
    let kinds = sheet
        .kinds
        .iter()
        .enumerate()
        .map(|(index, kind)| (kind.clone(), colour_of_kind(colours, Some(index)), 1));
    let entries: Vec<_> = people.filter(|_| view.state.map().is_none()).chain(kinds).collect();
    let entry = |ui: &mut Ui, (name, colour, rounding): &(String, Color32, u8)| {
        let mark = ui.allocate_exact_size(Vec2::splat(8.0), Sense::hover()).0;
        ui.painter().rect_filled(mark, *rounding, *colour);
        theme::hint(ui, name);
        ui.add_space(8.0);
    };
    for (index, next) in entries.iter().enumerate() {
        let rest = &entries[index..];
        let for_more = if rest.len() > 1 { 55.0 } else { 0.0 };
        if ui.available_width() < 30.0 + 7.0 * next.0.len() as f32 + for_more {
            let more = RichText::new(format!("{} more", rest.len())).size(12.0);
            ui.label(more).on_hover_ui(|ui| {
                rest.iter().take(40).for_each(|it| _ = ui.horizontal(|ui| entry(ui, it)))
            });
            break;
        }
        entry(ui, next);
    }
}

/// A bar of a round length, in a corner of the plan.
pub(super) fn ruler(pen: &Pen) {
    let (metres, end) =
        (pen.lens.step(30.0), pen.painter.clip_rect().right_bottom() - vec2(12.0, 10.0));
    let start = end - Vec2::X * (metres * pen.lens.scale) as f32;
    let points: [Pos2; 4] = [start - Vec2::Y * 4.0, start, end, end - Vec2::Y * 4.0];
    pen.painter.line(points.into(), Stroke::new(1.0, pen.colours.faint));
    pen.painter.text(
        start + vec2(-5.0, 3.0),
        Align2::RIGHT_BOTTOM,
        format!("{metres} m"),
        FontId::proportional(11.0),
        pen.colours.faint,
    );
}
