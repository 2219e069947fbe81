//! The field for one value: fixed, or worked out by a formula.

mod curve;
mod formula;
mod number;
mod scope;

pub(crate) use curve::still;
use egui::{Align, Label, Layout, Ui, vec2};
use egui_phosphor::regular as icons;
pub(crate) use formula::edit as formula;
pub(crate) use number::{Scale, number};
pub(crate) use scope::Scope;
use throng_runtime::{Arg, Param, Type, spelling};

use crate::{
    controls::{self, Named},
    workspace::View,
};

/// The new setting if there is one, which is none for the default.
pub(crate) type Changed<T = Arg> = Option<Option<T>>;

/// What a field is for.
pub(crate) struct Spec<'a> {
    pub label: &'a str,
    pub help: &'a str,
    pub ty: Type,
    pub scale: Scale<'a>,
    pub default: Option<Arg>,
    pub vocabulary: Option<&'a str>,
    pub scope: Scope,
    /// Makes the label a field, and is given what is entered there.
    pub rename: Option<&'a dyn Fn(String)>,
}

impl<'a> Spec<'a> {
    pub fn new(label: &'a str, ty: Type, scope: Scope) -> Self {
        Self {
            label,
            help: "",
            ty,
            scale: Scale::default(),
            default: None,
            vocabulary: None,
            scope,
            rename: None,
        }
    }

    pub fn of(param: &'a Param) -> Self {
        Self {
            help: &param.help,
            scale: Scale {
                unit: param.unit.as_deref().unwrap_or_default(),
                limits: param.range,
                ..Scale::default()
            },
            default: param.default.clone(),
            vocabulary: param.vocabulary.as_deref(),
            ..Self::new(&param.name, param.ty.clone(), Scope::Tree)
        }
    }
}

/// A line of a form: its label, what goes at its right end, and what goes between.
pub(crate) fn row<T>(
    ui: &mut Ui,
    label: &str,
    help: &str,
    end: impl FnOnce(&mut Ui),
    middle: impl FnOnce(&mut Ui) -> T,
) -> T {
    let label = |ui: &mut Ui| {
        let label = ui.add(Label::new(label).truncate());
        if !help.is_empty() {
            label.on_hover_text(help);
        }
    };
    columns(ui, 0.3, label, end, middle)
}

/// `share` is that of the start.
fn columns<T>(
    ui: &mut Ui,
    share: f32,
    start: impl FnOnce(&mut Ui),
    end: impl FnOnce(&mut Ui),
    middle: impl FnOnce(&mut Ui) -> T,
) -> T {
    let line = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let size = vec2((ui.available_width() * share).max(70.0), ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            start(ui);
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            end(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), middle).inner
        })
        .inner
    });
    line.inner
}

pub(crate) fn value(ui: &mut Ui, view: &View, spec: &Spec, arg: Option<&Arg>) -> Changed {
    let shown = arg.or(spec.default.as_ref());
    // A key that is being typed stays in its text field, though a list could show it.
    let is_typed = ui.memory(|memory| memory.has_focus(formula::id(ui)));
    let is_formula = match (shown, &spec.ty) {
        (Some(Arg::Key(_)), Type::Thing(_)) => is_typed,
        (Some(Arg::Bool(_) | Arg::Number(_) | Arg::Text(_)), _) => false,
        (Some(_), _) => true,
        (None, ty) => matches!(ty, Type::Bool | Type::Any | Type::List(_)),
    };
    let mut switched = None;
    let switch = |ui: &mut Ui| {
        if spec.scope != Scope::None
            && !matches!(spec.ty, Type::List(_))
            && controls::icon_toggle(
                ui,
                is_formula,
                icons::FUNCTION,
                &format!("Formula for {}", spec.label),
            )
            .clicked()
        {
            switched =
                Some(if is_formula { as_fixed(spec, shown) } else { as_formula(spec, shown) });
        }
    };
    let text = shown.map(Arg::to_string).unwrap_or_default();
    let label = |ui: &mut Ui| match spec.rename {
        Some(rename) => {
            controls::entered_text(ui, &format!("Name of {}", spec.label), "", spec.label)
                .into_iter()
                .for_each(rename)
        }
        None if spec.help.is_empty() => _ = ui.add(Label::new(spec.label).truncate()),
        None => _ = ui.add(Label::new(spec.label).truncate()).on_hover_text(spec.help),
    };
    let mut changed =
        columns(ui, if is_formula { 0.6 } else { 0.3 }, label, switch, |ui| match is_formula {
            true => ui
                .with_layout(Layout::right_to_left(Align::Center), |ui| {
                    formula::browse(ui, view, spec, &text)
                })
                .inner
                .map(|text| typed(spec, text)),
            false => fixed(ui, view, spec, shown),
        });
    if is_formula {
        changed = formula::edit(ui, view, spec, &text).map(|text| typed(spec, text)).or(changed);
    }
    if let Some(new) = switched.as_ref().filter(|_| !is_formula) {
        formula::take_up(ui, &new.to_string());
    }
    switched.or(changed).map(|new| Some(new).filter(|new| Some(new) != spec.default.as_ref()))
}

/// The plot of a formula in a tree, if it has inputs to plot it against.
pub(crate) fn plot(ui: &mut Ui, view: &View, arg: Option<&Arg>) {
    if let Some(Arg::Expr(text)) = arg {
        curve::show(ui, view, text);
    }
}

fn fixed(ui: &mut Ui, view: &View, spec: &Spec, shown: Option<&Arg>) -> Option<Arg> {
    match shown.cloned().unwrap_or_else(|| as_fixed(spec, None)) {
        Arg::Bool(mut yes) => {
            let word = if yes { "yes" } else { "no" };
            ui.checkbox(&mut yes, word).named(spec.label).changed().then_some(Arg::Bool(yes))
        }
        Arg::Number(mut value) => {
            number(ui, spec.label, &spec.scale, &mut value).then_some(Arg::Number(value))
        }
        other => {
            let (mut text, choices) = (other.to_string(), spec.scope.choices(view, spec));
            if choices.is_empty() && !matches!(spec.ty, Type::Thing(_)) {
                return ui
                    .add(controls::text_box(&mut text))
                    .named(spec.label)
                    .changed()
                    .then_some(Arg::Text(text));
            }
            let label = |arg: &Arg| {
                Some(arg.to_string()).filter(|text| !text.is_empty()).unwrap_or_else(|| {
                    if spec.ty == Type::Text { "not set" } else { "nothing" }.to_owned()
                })
            };
            let labels: Vec<_> = choices.iter().map(label).collect();
            controls::pick(
                ui,
                spec.label,
                ui.available_width(),
                &shown.map(label).unwrap_or_default(),
                &labels,
            )
            .map(|index| choices[index].clone())
        }
    }
}

fn typed(spec: &Spec, text: String) -> Arg {
    if spec.scope == Scope::Tree && spelling(&text).is_ok() {
        Arg::Key(text)
    } else {
        Arg::Expr(text)
    }
}

fn as_formula(spec: &Spec, fixed: Option<&Arg>) -> Arg {
    match (&spec.default, fixed) {
        (Some(formula @ (Arg::Key(_) | Arg::Expr(_))), _) if spec.ty == Type::Number => {
            formula.clone()
        }
        (_, Some(Arg::Bool(yes))) => Arg::Expr(yes.to_string()),
        (_, Some(Arg::Text(text))) if !text.is_empty() => {
            Arg::Expr(if text.contains('\'') { format!("\"{text}\"") } else { format!("'{text}'") })
        }
        (_, other) => Arg::Expr(other.map(Arg::to_string).unwrap_or_default()),
    }
}

fn as_fixed(spec: &Spec, formula: Option<&Arg>) -> Arg {
    let text = formula.map(Arg::to_string).unwrap_or_default();
    match (text.trim().parse::<f64>(), &spec.default, &spec.ty) {
        (Ok(number), _, Type::Number | Type::Any) if number.is_finite() => number.into(),
        (_, _, Type::Thing(_)) if spelling(&text).is_ok() => Arg::Key(text),
        (_, Some(fixed @ (Arg::Bool(_) | Arg::Number(_) | Arg::Text(_))), _) => fixed.clone(),
        (_, _, Type::Bool) => Arg::Bool(text != "false"),
        (_, _, Type::Number) => {
            spec.scale.limits.map_or(1.0, |(least, most)| 1.0_f64.clamp(least, most)).into()
        }
        _ => Arg::Text(String::new()),
    }
}
