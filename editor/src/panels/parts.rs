//! Everything in `project.ron`, as a list to select from and add to.

use egui::{Align, Layout, RichText, Ui, collapsing_header::CollapsingState};
use egui_phosphor::regular as icons;
use throng_runtime::syntax::Document;
use throng_widgets::theme;

use crate::{
    controls::{self, Named},
    edits::{Edit, PartEdit},
    forms::{KINDS, shape_name},
    plan::Tool,
    selection::{Item, SHAPE_LISTS, Selection},
    workspace::{Action, Intent, View},
};

/// More shapes than this are easier to click on the plan.
const MOST_SHAPES: usize = 40;

pub(crate) fn show(ui: &mut Ui, view: &View) {
    ui.spacing_mut().item_spacing.y = 1.0;
    row(ui, view, icons::GEAR, "Project and traits", Selection::Project);
    row(ui, view, icons::CLOCK, "Timetable", Selection::Timetable);
    let setup = view.work.setup();
    for kind in &KINDS {
        let names: Vec<_> = setup
            .parts
            .iter()
            .filter(|(_, list, _)| *list == kind.list)
            .map(|(name, ..)| name)
            .collect();
        group(ui, view, kind.plural, names.len(), adding(kind.list), |ui| {
            for name in names {
                row(ui, view, kind.icon, name, Selection::Part(Item::named(name)));
                if view.state.selection.item().is_some_and(|item| item.name == *name) {
                    shapes(ui, view, name);
                }
            }
        });
    }
    let variants = view.work.variants();
    group(ui, view, "Variants", variants.len(), Intent::Do(Action::NewVariant), |ui| {
        variants.iter().for_each(|name| {
            row(ui, view, icons::GIT_BRANCH, name, Selection::Variant(name.clone()))
        });
    });
}

/// How one more is made.
fn adding(list: &'static str) -> Intent {
    let named = |name: &str| PartEdit::Add(list, Document::record("", [("name", name.into())]));
    let edit = match list {
        "parameters" => super::parameters::new("parameter"),
        "profiles" => named("Profile"),
        "arrivals" => named("Arrival"),
        "connections" => {
            let fields =
                [("name", "Bus".into()), ("berths", "berth".into()), ("every", 120.0.into())];
            PartEdit::Add(list, Document::record("", fields))
        }
        "levels" => PartEdit::AddLevel,
        "pictures" => return Intent::Do(Action::AddPicture),
        "zones" => return Intent::Do(Action::Tool(Tool::Zone)),
        "stairs" => return Intent::Do(Action::Tool(Tool::Stairs)),
        "lifts" => return Intent::Do(Action::Tool(Tool::Lift)),
        "lines" => return Intent::Do(Action::Tool(Tool::Line)),
        "vehicles" => return Intent::Do(Action::Tool(Tool::Vehicle)),
        _ => return Intent::Do(Action::Tool(Tool::Object)),
    };
    Intent::Edit(Edit::Parts(edit), None)
}

fn group(
    ui: &mut Ui,
    view: &View,
    title: &str,
    count: usize,
    add: Intent,
    rows: impl FnOnce(&mut Ui),
) {
    let mut state = CollapsingState::load_with_default_open(
        ui.ctx(),
        ui.id().with((title, count > 6)),
        count <= 6 && title != "Parameters",
    );
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if controls::icon_button(ui, icons::PLUS, &format!("Add to {}", title.to_lowercase()))
                .clicked()
            {
                view.ask(add);
            }
            let caret = theme::icon(if state.is_open() && count > 0 {
                icons::CARET_DOWN
            } else {
                icons::CARET_RIGHT
            })
            .size(11.0)
            .weak();
            let header = egui::Button::selectable(
                false,
                (caret, RichText::new(title).font(theme::bold(12.0))),
            )
            .right_text(RichText::new(count.to_string()).small().weak());
            if ui
                .with_layout(Layout::top_down_justified(Align::Min), |ui| ui.add(header))
                .inner
                .named(title)
                .clicked()
            {
                state.toggle(ui);
            }
        });
    });
    state.show_body_unindented(ui, rows);
}

fn shapes(ui: &mut Ui, view: &View, name: &str) {
    let Some(level) = view.work.setup().scene.levels.iter().find(|level| level.name == name) else {
        return;
    };
    ui.indent(name, |ui| {
        for (list, shapes) in
            SHAPE_LISTS.into_iter().zip([&level.floors, &level.obstacles, &level.doors])
        {
            for (index, shape) in shapes.iter().enumerate().take(MOST_SHAPES) {
                let item = Item { name: name.to_owned(), shape: Some((list, index)) };
                row(
                    ui,
                    view,
                    icons::POLYGON,
                    &format!("{} {}", shape_name(list, shape), index + 1),
                    Selection::Part(item),
                );
            }
        }
    });
}

fn row(ui: &mut Ui, view: &View, glyph: &str, label: &str, selection: Selection) {
    if controls::row(
        ui,
        view.state.selection == selection,
        theme::icon(glyph).weak(),
        label,
        RichText::default(),
    )
    .clicked()
    {
        view.select(selection);
    }
}
