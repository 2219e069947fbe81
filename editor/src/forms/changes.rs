//! The timetable and the variants, which are both lists of changes.

use egui::{Frame, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::syntax::Document;
use throng_widgets::theme;

use super::{
    KINDS, control,
    people::{removable, with},
    problems_of, rest,
    schema::{Control, Field, TIME, field},
    set,
};
use crate::{
    controls,
    edits::{Edit, Name, PartEdit, path},
    fields::{self, Changed, Scale},
    inspector::heading,
    selection::Selection,
    workspace::{Intent, View},
};

pub(crate) fn timetable(ui: &mut Ui, view: &View) {
    heading(ui, (icons::CLOCK, theme::colours(ui).accent), "Timetable", |_| {});
    theme::hint(
        ui,
        "Changes that are made while the crowd runs. Restart to see one whose time has passed. A vehicle's calls are set on the vehicle.",
    );
    let (list, mut last) = (view.work.settings().get(&["timetable"]), 0.0);
    for (index, (_, entry)) in list.iter().flat_map(Document::parts).enumerate() {
        let at = vec!["timetable".to_owned(), index.to_string()];
        last = entry.get(&["at"]).and_then(|time| time.decode(&|_| Ok(0.0)).ok()).unwrap_or(last);
        let frame = Frame::group(ui.style()).inner_margin(6);
        ui.push_id(index, |ui| {
            frame.show(ui, |ui| {
                let time = field("at", "At", Control::Number(TIME, None), "The simulated time.");
                match removable(ui, &format!("entry {}", index + 1), |ui| {
                    control::show(ui, view, &time, &entry)
                }) {
                    Some(None) => set(view, at.clone(), None, None),
                    Some(time) => set(view, path(&at, &["at"]), time, Some(ui.id())),
                    None => {}
                }
                changes(ui, view, path(&at, &["changes"]));
            })
        });
    }
    if controls::button(ui, icons::PLUS, "Add a time").clicked() {
        let entry =
            Document::record("", [("at", (last + 60.0).into()), ("changes", Document::list([]))]);
        view.edit_parts(PartEdit::Push(vec!["timetable".to_owned()], entry), None);
    }
    rest(ui, view, problems_of(view, &Selection::Timetable));
}

pub(crate) fn variant(ui: &mut Ui, view: &View, name: &str) {
    let at = vec!["variants".to_owned(), name.to_owned()];
    heading(ui, (icons::GIT_BRANCH, theme::colours(ui).accent), "Variant", |ui| {
        if controls::icon_button(ui, icons::TRASH, "Delete the variant").clicked() {
            set(view, at.clone(), None, None);
        }
    });
    if let Some(new) =
        fields::row(ui, "Name", "", |_| {}, |ui| controls::entered_text(ui, "Name", "", name))
    {
        view.edit(Edit::Rename(Name::Variant(name.to_owned()), new));
    }
    let is_chosen = view.work.variant() == Some(name);
    theme::hint(
        ui,
        if is_chosen {
            "It is running. What you change on the plan and in the forms is added here."
        } else {
            "Run it, and what you change on the plan and in the forms is added here."
        },
    );
    if ui.button(if is_chosen { "Back to the base layout" } else { "Run this variant" }).clicked() {
        view.ask(Intent::Variant((!is_chosen).then(|| name.to_owned())));
    }
    controls::section(ui, "Changes");
    changes(ui, view, at);
    rest(ui, view, problems_of(view, &view.state.selection));
}

fn changes(ui: &mut Ui, view: &View, at: Vec<String>) {
    let (list, setup) = (view.work.settings().get(&at), view.work.setup());
    for (index, (_, entry)) in list.iter().flat_map(Document::parts).enumerate() {
        let shown = ui.push_id(index, |ui| {
            removable(ui, &format!("change {}", index + 1), |ui| change(ui, view, &entry))
        });
        shown.inner.into_iter().for_each(|new| {
            set(view, path(&at, &[&index.to_string()]), new, Some(shown.response.id))
        });
        ui.separator();
    }
    let noun =
        |list: &str| KINDS.iter().find(|kind| kind.list == list).map_or("", |kind| kind.noun);
    let names: Vec<_> = setup
        .parts
        .iter()
        .map(|(name, list, _)| format!("{name} ({})", noun(list).to_lowercase()))
        .collect();
    let width = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0;
    let [changed, removed] = ui
        .horizontal(|ui| {
            [("Change a part", "Change…"), ("Remove a part", "Remove…")]
                .map(|(name, shown)| controls::pick(ui, name, width, shown, &names))
        })
        .inner;
    let Some((name, list, index)) = changed.or(removed).map(|index| &setup.parts[index]) else {
        return;
    };
    let (name, part) =
        (Document::from(name.as_str()), setup.document.get(&[list, &*index.to_string()]));
    let first = KINDS
        .iter()
        .filter(|kind| kind.list == *list)
        .flat_map(|kind| kind.fields)
        .find(|field| matches!(field.control, Control::Number(..) | Control::When));
    let value = first.zip(part).and_then(|(field, part)| {
        Some((field.key, present(field.control, part.get(&[field.key]))?))
    });
    let new = match value {
        Some(("value", value)) if changed.is_some() => Document::tuple("Set", [name, value]),
        _ if changed.is_some() => Document::tuple("Edit", [name, Document::record("", value)]),
        _ => Document::tuple("Remove", [name]),
    };
    view.edit_parts(PartEdit::Push(at, new), None);
}

/// A field's value as a change has to spell it out, default or not.
fn present(control: Control, value: Option<Document>) -> Option<Document> {
    value.or(match control {
        Control::Number(_, default) => default.map(Into::into),
        Control::Optional(..) => Document::read("None").ok(),
        Control::Flag => Some(false.into()),
        Control::Pair(_, default) => default.map(|pair| Document::tuple("", pair.map(Into::into))),
        Control::Prose | Control::Word(_) => Some("".into()),
        Control::Origins | Control::Destinations | Control::Profiles | Control::Traits => {
            Some(Document::map([]))
        }
        _ => None,
    })
}

fn change(ui: &mut Ui, view: &View, entry: &Document) -> Changed<Document> {
    let subject = entry.get(&["0", "name"]).or(entry.get(&["0"]));
    let (name, setup) =
        (subject.as_ref().and_then(Document::text).unwrap_or_default(), view.work.setup());
    ui.add(
        egui::Label::new(
            egui::RichText::new(format!("{} {name}", entry.name().replace("Edit", "Change")))
                .strong(),
        )
        .truncate(),
    );
    if entry.name() == "Set" {
        let new = control::show(
            ui,
            view,
            &field("1", "to", Control::Number(Scale::default(), None), ""),
            entry,
        )?;
        return Some(Some(with(entry, "1", new)));
    }
    let (_, list, index) =
        setup.parts.iter().find(|(known, ..)| known == name).filter(|_| entry.name() == "Edit")?;
    let (all, set, part) = (
        KINDS.iter().find(|kind| kind.list == *list)?.fields,
        entry.get(&["1"])?,
        setup.document.get(&[list, &*index.to_string()])?,
    );
    let (shown, others): (Vec<&Field>, Vec<&Field>) =
        all.iter().partition(|field| set.get(&[field.key]).is_some());
    let mut changed = None;
    for field in shown {
        changed = ui
            .push_id(field.key, |ui| control::show(ui, view, field, &set))
            .inner
            .map(|new| (field, new))
            .or(changed);
    }
    let labels: Vec<_> = others.iter().map(|field| field.label).collect();
    let added =
        controls::pick(ui, "Change another field", ui.available_width(), "And also…", &labels)
            .map(|index| (others[index], part.get(&[others[index].key])));
    let (field, new) = changed.or(added)?;
    Some(Some(with(entry, "1", Some(with(&set, field.key, present(field.control, new))))))
}
