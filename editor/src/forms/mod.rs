//! Forms for what `project.ron` holds. They edit the document, so formulas and comments stay.

mod changes;
mod control;
mod expectation;
mod people;
mod schema;
mod shape;
mod test;
mod unused;

pub(crate) use changes::{timetable, variant};
use egui::Ui;
use egui_phosphor::regular as icons;
pub(crate) use schema::KINDS;
use schema::{Control, Field};
pub(crate) use shape::shape_name;
pub(crate) use test::test;
use throng_runtime::{Problem, syntax::Document};
use throng_widgets::theme;

use crate::{
    controls,
    edits::{Edit, Name, PartEdit, path},
    fields,
    inspector::heading,
    panels::problems,
    selection::{Item, Selection},
    workspace::{Action, View},
};

pub(crate) fn project(ui: &mut Ui, view: &View) {
    let (document, mut problems) =
        (&view.work.setup().document, problems_of(view, &Selection::Project));
    heading(ui, (icons::GEAR, theme::colours(ui).accent), "Project", |_| {});
    if let Some(name) = fields::row(
        ui,
        "Name",
        "",
        |_| {},
        |ui| controls::entered_text(ui, "Name of the project", "", &view.work.name()),
    ) {
        set(view, vec!["name".to_owned()], Some(name.trim().into()), None);
    }
    form(ui, view, &schema::PROJECT, document, &[], &mut problems);
    people::common_traits(ui, view);
    rest(ui, view, problems);
    ui.add_space(6.0);
    theme::hint(ui, "Click something on the plan or in Parts to change it.");
}

pub(crate) fn part(ui: &mut Ui, view: &View, item: &Item) {
    let setup = view.work.setup();
    let Some((at, part)) =
        item.path(setup).and_then(|at| setup.document.get(&at).map(|part| (at, part)))
    else {
        return;
    };
    let Some(kind) = KINDS.iter().find(|kind| kind.list == at[0]) else { return };
    let (accent, mut problems) =
        (theme::colours(ui).accent, problems_of(view, &view.state.selection));
    let buttons = |ui: &mut Ui| {
        let can_turn =
            matches!(kind.list, "objects" | "lifts" | "stairs" | "vehicles" | "zones" | "lines")
                || item.shape.is_some();
        [Action::Delete, Action::Duplicate]
            .into_iter()
            .chain(can_turn.then_some(Action::Turn))
            .for_each(|action| action.icon_button(ui, view));
    };
    if let Some((list, _)) = item.shape {
        let name = part.decode(&|_| Ok(0.0)).map_or("Shape", |shape| shape_name(list, &shape));
        heading(ui, (icons::POLYGON, accent), &format!("{name} on {}", item.name), buttons);
        shape::show(ui, view, &part)
            .into_iter()
            .for_each(|new| set(view, at.clone(), Some(new), Some(ui.id())));
    } else {
        heading(ui, (kind.icon, accent), kind.noun, buttons);
        if let Some(name) = fields::row(
            ui,
            "Name",
            "Renaming it updates every use.",
            |_| {},
            |ui| controls::entered_text(ui, "Name", "", &item.name),
        ) {
            view.edit(Edit::Rename(Name::Part(item.name.clone()), name));
        }
        form(ui, view, kind.fields, &part, &at, &mut problems);
        people::share(ui, view, kind.list, &part);
        setup
            .scene
            .objects
            .iter()
            .filter(|object| object.name == item.name)
            .for_each(|object| unused::offer(ui, view, object));
    }
    rest(ui, view, problems);
}

/// Each with its path.
type Problems<'a> = Vec<(Vec<String>, &'a Problem)>;

fn problems_of<'a>(view: &View<'a>, selection: &Selection) -> Problems<'a> {
    let placed =
        view.snapshot.problems.iter().filter_map(|problem| Some((view.path_of(problem)?, problem)));
    // A variant's problems lie in the variant, and begin with the name of their part.
    let is_named = |problem: &Problem| {
        selection.item().is_some_and(|item| {
            item.shape.is_none() && problem.message().starts_with(&format!("`{}`:", item.name))
        })
    };
    placed
        .filter(|(at, problem)| {
            Selection::at(at, view.work.settings()) == *selection || is_named(problem)
        })
        .collect()
}

fn form(
    ui: &mut Ui,
    view: &View,
    fields: &[Field],
    part: &Document,
    at: &[String],
    problems: &mut Problems,
) {
    let is_from_file = part.get(&["when"]).map(|when| when.name() == "File");
    for field in fields {
        let applies = match field.control {
            Control::Level => {
                view.work.setup().scene.levels.len() > 1 && is_from_file != Some(false)
            }
            Control::Origins | Control::Destinations => is_from_file != Some(true),
            _ => match field.key {
                "points_to" | "appeal" | "all_round" => part.get(&["sign_range"]).is_some(),
                "spread" | "failure" | "queue" => part.get(&["service"]).is_some(),
                "first" | "last" => part.get(&["every"]).is_some(),
                "grouped" => is_from_file != Some(true),
                "group_size" => part.get(&["grouped"]).is_some(),
                _ => true,
            },
        };
        if applies || (!matches!(field.control, Control::Level) && part.get(&[field.key]).is_some())
        {
            let shown = ui.push_id(field.key, |ui| control::show(ui, view, field, part));
            if let Some(new) = shown.inner {
                let mut values = vec![(path(at, &[field.key]), new.clone())];
                // Where people come from depends on how they come.
                if let Some(when) = new.filter(|new| {
                    field.key == "when"
                        && part.get(&["when"]).is_none_or(|old| old.name() != new.name())
                }) {
                    values.extend(
                        people::ends_for(view, &when, part)
                            .into_iter()
                            .map(|(key, value)| (path(at, &[key]), value)),
                    );
                }
                view.edit_parts(PartEdit::Set(values), Some(shown.response.id));
            }
            rest(
                ui,
                view,
                problems
                    .extract_if(.., |(place, _)| {
                        place.get(at.len()).is_some_and(|step| step == field.key)
                    })
                    .collect(),
            );
        }
    }
}

fn rest(ui: &mut Ui, view: &View, found: Problems) {
    for (_, problem) in found {
        controls::problem_label(ui, view.catalogue(), problem);
        problems::mends(ui, view, problem);
    }
}

fn set(view: &View, at: Vec<String>, value: Option<Document>, gesture: Option<egui::Id>) {
    view.edit_parts(PartEdit::Set(vec![(at, value)]), gesture);
}
