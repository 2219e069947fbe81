//! The field for one value: fixed, or worked out by a formula.

use std::collections::BTreeSet;

use egui::{
    Align, ComboBox, DragValue, Layout, Response, RichText, ScrollArea, Slider, SliderClamping,
    TextEdit, Ui,
};
use throng_runtime::{Arg, Param, Role, Type};
use throng_widgets::theme;

use crate::intent::View;

/// The new setting if there is one, which is none for the default.
pub(crate) type Changed = Option<Option<Arg>>;

pub(crate) fn value(ui: &mut Ui, view: &View, param: &Param, arg: Option<&Arg>) -> Changed {
    let shown = arg.or(param.default.as_ref());
    let is_formula = match shown {
        Some(Arg::Bool(_) | Arg::Number(_) | Arg::Text(_)) => false,
        Some(_) => true,
        None => matches!(param.ty, Type::Bool | Type::Any | Type::List(_)),
    };
    let mut changed = None;
    ui.add_space(2.0);
    let header = ui.horizontal(|ui| {
        let label = ui.label(&param.name);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let toggle = ui.selectable_label(is_formula, RichText::new("Formula").small());
            if toggle.on_hover_text("Work it out for each person").clicked()
                && !matches!(param.ty, Type::List(_))
            {
                changed = Some(Some(if is_formula { as_fixed(param) } else { as_formula(shown) }));
            }
            if is_formula {
                ui.menu_button(RichText::new("Insert…").small(), |ui| {
                    let text = shown.map(Arg::to_string).unwrap_or_default();
                    changed = words(ui, view)
                        .map(|word| Some(formula(format!("{text} {word}").trim().to_owned())));
                });
            }
            if arg.is_some()
                && param.default.is_some()
                && ui.selectable_label(false, RichText::new("Reset").small()).clicked()
            {
                changed = Some(None);
            }
        });
        if param.help.is_empty() { label } else { label.on_hover_text(&param.help) }
    });
    let (field, typed) = if is_formula {
        let mut text = shown.map(Arg::to_string).unwrap_or_default();
        let field = TextEdit::multiline(&mut text)
            .font(egui::TextStyle::Monospace)
            .desired_rows(1)
            .return_key(None);
        let field = ui.add(field.hint_text(&param.help).desired_width(f32::INFINITY));
        let typed = field.changed().then(|| formula(text));
        (field, typed)
    } else {
        fixed(ui, view, param, shown)
    };
    field.labelled_by(header.inner.id);
    changed.or(typed.map(Some))
}

fn fixed(ui: &mut Ui, view: &View, param: &Param, shown: Option<&Arg>) -> (Response, Option<Arg>) {
    let catalogue = view.snapshot.catalogue();
    let choices: Vec<&str> = match (&param.vocabulary, &param.ty) {
        (Some(vocabulary), _) => {
            catalogue.vocabulary(vocabulary).iter().map(String::as_str).collect()
        }
        (None, Type::Thing(_)) => catalogue.names(&param.ty).collect(),
        _ => Vec::new(),
    };
    let (field, arg) = match shown.cloned().unwrap_or_else(|| as_fixed(param)) {
        Arg::Bool(mut yes) => {
            let word = if yes { "yes" } else { "no" };
            (ui.checkbox(&mut yes, word), Arg::Bool(yes))
        }
        Arg::Number(mut value) => (number(ui, param, &mut value), Arg::Number(value)),
        other if !choices.is_empty() || matches!(param.ty, Type::Thing(_)) => {
            return pick(ui, &other.to_string(), &choices);
        }
        other => {
            let mut text = other.to_string();
            (ui.add(TextEdit::singleline(&mut text).desired_width(f32::INFINITY)), Arg::Text(text))
        }
    };
    let arg = field.changed().then_some(arg);
    (field, arg)
}

fn number(ui: &mut Ui, param: &Param, value: &mut f64) -> Response {
    let (least, most) = param.range.unwrap_or((-1e12, 1e12));
    let unit = param.unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
    if most - least <= 10.0 {
        ui.spacing_mut().slider_width = (ui.available_width() - 90.0).max(40.0);
        ui.add(
            Slider::new(value, least..=most)
                .clamping(SliderClamping::Edits)
                .max_decimals(3)
                .suffix(unit),
        )
    } else {
        let speed = (value.abs() / 100.0).max(0.1);
        ui.add(
            DragValue::new(value)
                .range(least..=most)
                .clamp_existing_to_range(false)
                .min_decimals(0)
                .speed(speed)
                .suffix(unit),
        )
    }
}

fn pick(ui: &mut Ui, current: &str, choices: &[&str]) -> (Response, Option<Arg>) {
    let mut picked = None;
    let combo = ComboBox::from_id_salt("choice").selected_text(if current.is_empty() {
        "Choose…"
    } else {
        current
    });
    let combo = combo.width(ui.available_width()).truncate().show_ui(ui, |ui| {
        for choice in choices {
            if ui.selectable_label(*choice == current, *choice).clicked() {
                picked = Some(Arg::from(*choice));
            }
        }
        theme::hint(ui, "For one that differs between people, such as destination, click Formula.");
    });
    (combo.response, picked)
}

/// The menu of what a formula can read. Gives the one that was clicked.
fn words(ui: &mut Ui, view: &View) -> Option<String> {
    let catalogue = view.snapshot.catalogue();
    let mut keys = BTreeSet::new();
    if let Some(tree) = view.tree() {
        keys.extend(
            tree.inputs
                .iter()
                .chain(&tree.outputs)
                .chain(&tree.memory)
                .map(|port| port.name.clone()),
        );
        for (node, ty) in tree.nodes().filter_map(|node| Some((node, catalogue.node(&node.kind)?)))
        {
            for param in &ty.params {
                match (param.role, node.arg(&param.name).or(param.default.as_ref())) {
                    (Role::Store, Some(key)) => keys.extend([key.to_string()]),
                    (Role::Outputs, Some(Arg::Map(map))) => {
                        keys.extend(map.iter().map(|(_, key)| key.to_string()))
                    }
                    _ => {}
                }
            }
        }
    }
    let keys = keys.into_iter().map(|key| ("Memory", key, "A memory key of this tree."));
    let senses = catalogue
        .senses()
        .iter()
        .rev()
        .map(|it| (it.category.as_str(), it.signature(), it.help.as_str()));
    let words: Vec<_> = keys.chain(senses).collect();
    let mut clicked = None;
    ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
        for group in words.chunk_by(|a, b| a.0 == b.0) {
            theme::section(ui, group[0].0);
            for (_, word, help) in group.iter().rev() {
                if ui.button(word).on_hover_text(*help).clicked() {
                    clicked = Some(word.clone());
                }
            }
        }
    });
    clicked
}

fn formula(text: String) -> Arg {
    let is_name = text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_name && !["true", "false"].contains(&&*text) { Arg::Key(text) } else { Arg::Expr(text) }
}

fn as_formula(fixed: Option<&Arg>) -> Arg {
    Arg::Expr(match fixed {
        Some(Arg::Bool(yes)) => yes.to_string(),
        Some(Arg::Number(number)) => number.to_string(),
        Some(Arg::Text(text)) if text.contains('\'') => format!("\"{text}\""),
        Some(Arg::Text(text)) if !text.is_empty() => format!("'{text}'"),
        _ => String::new(),
    })
}

fn as_fixed(param: &Param) -> Arg {
    match (&param.default, &param.ty) {
        (Some(fixed @ (Arg::Bool(_) | Arg::Number(_) | Arg::Text(_))), _) => fixed.clone(),
        (_, Type::Bool) => Arg::Bool(true),
        (_, Type::Number) => {
            Arg::Number(param.range.map_or(1.0, |(least, most)| 1.0_f64.clamp(least, most)))
        }
        _ => Arg::Text(String::new()),
    }
}
