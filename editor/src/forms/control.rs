//! One field of a form.

use egui::{DragValue, Popup, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::{Arg, Type, syntax::Document};
use throng_widgets::theme;

use super::{
    people,
    schema::{Control, Field},
    shape,
};
use crate::{
    controls::{self, Named},
    fields::{self, Changed, Scale, Scope, Spec},
    workspace::View,
};

/// A plain value or a formula.
pub(super) fn arg(value: &Document) -> Option<Arg> {
    value.decode::<Option<Arg>>(&|_| Ok(0.0)).ok().flatten()
}

/// Shows the field of `part`, and gives its new value.
pub(super) fn show(ui: &mut Ui, view: &View, field: &Field, part: &Document) -> Changed<Document> {
    let value = part.get(&[field.key]);
    let (value, text) =
        (value.as_ref(), value.as_ref().and_then(Document::text).unwrap_or_default());
    let (label, levels) = (
        field.label,
        view.work.setup().scene.levels.iter().map(|level| level.name.as_str()).collect::<Vec<_>>(),
    );
    let line = |ui: &mut Ui, middle: &mut dyn FnMut(&mut Ui) -> Option<Document>| {
        fields::row(ui, label, field.help, |_| {}, middle).map(Some)
    };
    let pick = |ui: &mut Ui, current: &str, names: &[&str]| {
        controls::pick(ui, label, ui.available_width(), current, names)
            .map(|index| Document::from(names[index]))
    };
    let filled = |text: String| Some(text.trim().into()).filter(|_| !text.trim().is_empty());
    match field.control {
        Control::Number(scale, default) => number(ui, view, field, scale, default, value),
        Control::Optional(scale, usual) => {
            let mut is_on = value.and_then(arg).is_some();
            let switch = fields::row(
                ui,
                label,
                field.help,
                |_| {},
                |ui| ui.checkbox(&mut is_on, "").named(&format!("Set {label}")),
            );
            match is_on {
                _ if switch.changed() => Some(is_on.then(|| usual.into())),
                true => {
                    ui.indent("value", |ui| {
                        number(ui, view, &Field { label: "", ..*field }, scale, None, value)
                    })
                    .inner
                }
                false => None,
            }
        }
        Control::Flag => {
            let spec = Spec {
                help: field.help,
                default: Some(false.into()),
                ..Spec::new(label, Type::Bool, Scope::None)
            };
            fields::value(ui, view, &spec, value.and_then(arg).as_ref())
                .map(|new| new.map(Into::into))
        }
        Control::Prose => controls::prose(ui, label, label, text).map(filled),
        Control::File => line(ui, &mut |ui| {
            controls::entered_text(ui, label, "", text).map(|text| text.trim().into())
        }),
        Control::Word(vocabulary) => {
            let mut picked = None;
            let known = |ui: &mut Ui| picked = words_in_use(ui, view, vocabulary);
            fields::row(ui, label, field.help, known, |ui| {
                controls::entered_text(ui, label, "none", text)
            })
            .or(picked)
            .map(filled)
        }
        Control::Pair(unit, default) => line(ui, &mut |ui| {
            pair(
                ui,
                label,
                unit,
                &value.cloned().unwrap_or_else(|| {
                    Document::tuple("", default.unwrap_or_default().map(Into::into))
                }),
            )
        }),
        Control::OneOf(choices) => line(ui, &mut |ui| {
            let current = choices.iter().find(|(name, _)| Some(*name) == value.map(Document::name));
            let labels: Vec<_> = choices.iter().map(|(_, label)| *label).collect();
            let picked = controls::pick(
                ui,
                label,
                ui.available_width(),
                current.unwrap_or(&choices[0]).1,
                &labels,
            );
            Document::read(choices[picked?].0).ok()
        }),
        Control::Place => {
            const NONE: &str = "nowhere";
            let places = [vec![NONE], people::names(view, &people::PLACES)].concat();
            let current = if text.is_empty() { NONE } else { text };
            let pick =
                |ui: &mut Ui| controls::pick(ui, label, ui.available_width(), current, &places);
            fields::row(ui, label, field.help, |_| {}, pick)
                .map(|index| (index > 0).then(|| places[index].into()))
        }
        Control::Level => line(ui, &mut |ui| pick(ui, text, &levels)),
        Control::Levels => {
            let levels: Vec<_> = levels.iter().map(|name| (*name, *name)).collect();
            line(ui, &mut |ui| ui.vertical(|ui| ticks(ui, value, &levels)).inner)
        }
        Control::End => {
            let (level, at) = (value?.get(&["0"])?, value?.get(&["1"])?);
            let picked =
                line(ui, &mut |ui| pick(ui, level.text().unwrap_or_default(), &levels)).flatten();
            let moved = fields::row(ui, "", "", |_| {}, |ui| pair(ui, label, "m", &at));
            (picked.is_some() || moved.is_some())
                .then(|| Some(Document::tuple("", [picked.unwrap_or(level), moved.unwrap_or(at)])))
        }
        Control::Side => shape::points(ui, value?, &[(label, "0"), ("to", "1")]).map(Some),
        Control::Shape => shape::show(ui, view, value?).map(Some),
        Control::Tree => line(ui, &mut |ui| {
            pick(ui, text, &view.work.trees().map(|tree| tree.name.as_str()).collect::<Vec<_>>())
        }),
        Control::When => people::when(ui, view, field, value).map(Some),
        Control::Origins | Control::Destinations | Control::Profiles => {
            people::weights(ui, view, field, part)
        }
        Control::Traits => people::profile_traits(ui, view, field, value),
    }
}

pub(super) fn number(
    ui: &mut Ui,
    view: &View,
    field: &Field,
    scale: Scale,
    default: Option<f64>,
    value: Option<&Document>,
) -> Changed<Document> {
    let label = if field.label.is_empty() { "value" } else { field.label };
    let spec = Spec {
        help: field.help,
        scale,
        default: default.map(Arg::Number),
        ..Spec::new(label, Type::Number, Scope::Settings)
    };
    fields::value(ui, view, &spec, value.and_then(arg).as_ref()).map(|new| new.map(Into::into))
}

/// Two numbers side by side. One that is a formula is only shown.
pub(super) fn pair(ui: &mut Ui, name: &str, unit: &str, value: &Document) -> Option<Document> {
    let size = [(ui.available_width() - 4.0) / 2.0, ui.spacing().interact_size.y];
    let mut changed = None;
    for (index, which) in ["first", "second"].into_iter().enumerate() {
        match value.get(&[index.to_string()]).as_ref().and_then(arg) {
            Some(Arg::Number(mut number)) => {
                let drag = DragValue::new(&mut number)
                    .speed(if unit == "people" { 0.1 } else { 0.02 })
                    .min_decimals(0)
                    .max_decimals(if unit == "people" { 0 } else { 3 })
                    .update_while_editing(false)
                    .suffix(format!(" {unit}").trim_end());
                if ui
                    .add_sized(
                        size,
                        drag.custom_parser(|text| text.trim().replace(',', ".").parse().ok()),
                    )
                    .named(&format!("{name}, {which}"))
                    .changed()
                    && number.is_finite()
                {
                    changed
                        .get_or_insert_with(|| value.clone())
                        .set(&[index.to_string()], number.into());
                }
            }
            other => {
                _ = ui.add_sized(
                    size,
                    egui::Label::new(other.map(|it| it.to_string()).unwrap_or_default()).truncate(),
                )
            }
        }
    }
    changed
}

/// A list of some of the `choices`, which are each a text and its label.
pub(super) fn ticks(
    ui: &mut Ui,
    value: Option<&Document>,
    choices: &[(&str, &str)],
) -> Option<Document> {
    let has = |name: &str| {
        value.iter().flat_map(|list| list.parts()).any(|(_, it)| it.text() == Some(name))
    };
    let mut toggled = None;
    for (name, label) in choices {
        toggled = ui.checkbox(&mut has(name), *label).changed().then_some(*name).or(toggled);
    }
    let names = choices.iter().map(|(name, _)| *name);
    toggled.map(|toggled| {
        Document::list(names.filter(|name| has(name) != (*name == toggled)).map(Document::from))
    })
}

fn words_in_use(ui: &mut Ui, view: &View, vocabulary: &str) -> Option<String> {
    let mut words: Vec<_> =
        view.catalogue().vocabulary(vocabulary).iter().map(String::as_str).collect();
    words.extend(["exit", "goal", "waiting"].into_iter().filter(|_| vocabulary.ends_with("zone")));
    words.sort_unstable();
    words.dedup();
    let menu =
        Popup::menu(&controls::icon_button(ui, icons::CARET_DOWN, "Kinds in use")).show(|ui| {
            if words.is_empty() {
                theme::hint(ui, "There is none yet. Type a word of your own.");
            }
            words
                .iter()
                .filter(|word| ui.button(**word).clicked())
                .fold(None, |_, word| Some((*word).to_owned()))
        });
    menu?.inner
}
