//! The bar along the top, with the menus and the speeds, and the status line along the bottom.

use egui::{Align, Button, Frame, Label, Layout, Margin, MenuBar, Ui};
use egui_phosphor::regular as icons;
use throng_widgets::theme;

use super::{Action, Intent, Mode, Panel, View};
use crate::{
    controls::{self, Named},
    panels::problems,
};

/// The last is more than any machine keeps up.
const SPEEDS: [(f64, &str); 6] =
    [(0.5, "½×"), (1.0, "1×"), (2.0, "2×"), (5.0, "5×"), (20.0, "20×"), (1e5, "Max")];
const BASE: &str = "Base layout";

pub(super) fn top(ui: &mut Ui, view: &View) {
    let frame = Frame::NONE.fill(theme::colours(ui).panel).inner_margin(Margin::symmetric(8, 5));
    egui::Panel::top("top bar").frame(frame).show(ui, |ui| {
        let style = ui.style().clone();
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            ui.spacing_mut().item_spacing.x = 0.0;
            menus(ui, view);
            ui.set_style(style);
            ui.spacing_mut().item_spacing.x = 2.0;
            gap(ui);
            if view.has_scene() {
                [
                    Action::Mode(Mode::Behaviour),
                    Action::Mode(Mode::Scene),
                    Action::Mode(Mode::Study),
                    Action::Headset,
                ]
                .into_iter()
                .for_each(|action| _ = action.button(ui, view));
                gap(ui);
                pace(ui, view);
            } else {
                ui.weak("These trees run in another program.");
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                [Action::Commands, Action::Save, Action::Redo, Action::Undo]
                    .into_iter()
                    .for_each(|action| action.icon_button(ui, view));
                if view.has_scene() {
                    gap(ui);
                    variants(ui, view);
                }
            });
        });
    });
}

fn gap(ui: &mut Ui) {
    ui.add(egui::Separator::default().spacing(14.0));
}

fn menus(ui: &mut Ui, view: &View) {
    for (title, mut groups) in Action::menus() {
        groups.retain(|group| group.iter().any(|action| action.belongs(view)));
        if groups.is_empty() {
            continue;
        }
        let menu = ui.menu_button(title, |ui| {
            ui.set_min_width(210.0);
            ui.spacing_mut().item_spacing.y = 2.0;
            for (index, group) in groups.into_iter().enumerate() {
                if index > 0 {
                    ui.separator();
                }
                group.into_iter().for_each(|action| action.menu_item(ui, view));
            }
        });
        menu.response.named(&format!("{title} menu"));
    }
}

fn pace(ui: &mut Ui, view: &View) {
    Action::Restart.icon_button(ui, view);
    ui.add_space(6.0);
    ui.spacing_mut().button_padding.x = 5.0;
    for (speed, label) in SPEEDS {
        if ui.selectable_label(view.state.speed == speed, label).clicked() {
            view.ask(Intent::Speed(speed));
        }
    }
    gap(ui);
    Action::Log.icon_button(ui, view);
}

fn variants(ui: &mut Ui, view: &View) {
    let names = view.work.variants();
    let choices: Vec<_> = [BASE]
        .into_iter()
        .chain(names.iter().map(String::as_str))
        .chain(["New variant…"])
        .collect();
    match controls::pick(
        ui,
        "Variant",
        ui.available_width().clamp(60.0, 190.0),
        view.work.variant().unwrap_or(BASE),
        &choices,
    ) {
        Some(index) if index > names.len() => view.ask(Intent::Do(Action::NewVariant)),
        Some(index) => {
            view.ask(Intent::Variant(index.checked_sub(1).map(|index| names[index].clone())))
        }
        None => {}
    }
}

pub(super) fn status(ui: &mut Ui, view: &View) {
    let (colours, snapshot) = (theme::colours(ui), view.snapshot);
    let gravest = snapshot.problems.first();
    let tint = gravest.filter(|problem| problem.is_error()).map_or(colours.panel, |_| colours.bad);
    egui::Panel::bottom("status")
        .frame(controls::tinted(ui, tint).inner_margin(Margin::symmetric(8, 2)))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.style_mut().override_font_id = Some(egui::FontId::proportional(12.0));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    totals(ui, view);
                    super::timeline::departures(ui, view);
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        let ((glyph, colour), count) = (
                            gravest.map_or(
                                if snapshot.troubles.is_empty() {
                                    (icons::CHECK_CIRCLE, colours.good)
                                } else {
                                    (icons::WARNING, colours.bad)
                                },
                                |it| controls::severity(ui, it),
                            ),
                            snapshot.problems.len() + snapshot.troubles.len(),
                        );
                        let label = match count {
                            0 => "No problems".to_owned(),
                            1 => "1 problem".to_owned(),
                            _ => format!("{count} problems"),
                        };
                        if ui
                            .add(
                                Button::new((theme::icon(glyph).color(colour), &label))
                                    .frame_when_inactive(false),
                            )
                            .named(&label)
                            .clicked()
                        {
                            view.ask(Intent::Do(Action::Show(Panel::Problems)));
                        }
                        if snapshot.is_behind {
                            ui.strong(if snapshot.summary.is_some() {
                                "The crowd runs the last good version."
                            } else {
                                "The crowd cannot start yet."
                            });
                        }
                        if let Some(problem) = gravest {
                            let is_placed =
                                problem.tree().is_some() || view.path_of(problem).is_some();
                            let file = problem
                                .file()
                                .filter(|_| !is_placed)
                                .and_then(|file| std::path::Path::new(file).file_name());
                            let line = problem
                                .position()
                                .map(|at| format!(", line {}", at.line))
                                .unwrap_or_default();
                            let place = file
                                .map(|file| format!("{}{line}: ", file.display()))
                                .unwrap_or_default();
                            problems::way_to_draw(ui, view, problem);
                            ui.add(
                                Label::new(place + &controls::in_words(problem, view.catalogue()))
                                    .truncate(),
                            );
                        }
                    });
                });
            });
        });
}

fn totals(ui: &mut Ui, view: &View) {
    let Some(summary) = &view.snapshot.summary else { return };
    let journey = summary
        .mean_journey_s
        .map(|seconds| format!(", after {seconds:.0} s on average"))
        .unwrap_or_default();
    ui.weak(format!("{} in the scene  ·  {} have left{journey}", summary.active, summary.finished));
    if summary.stuck > 0 {
        ui.colored_label(theme::colours(ui).bad, format!("{} stuck", summary.stuck));
    }
    if let Some(folder) = &view.snapshot.log {
        ui.colored_label(
            theme::colours(ui).lit,
            format!("Logging to logs/{}", folder.file_name().unwrap_or_default().to_string_lossy()),
        );
    }
}
