//! A formula's result, plotted against one of its inputs while the others are held.

use std::collections::HashMap;

use egui::{DragValue, Ui};
use egui_plot::{GridInput, GridMark, Line, Plot};
use throng_runtime::{Arg, Formula, Host, Random, Registry, Sense, Type, Value, WordKind, words};
use throng_widgets::theme;

use super::{Scale, Scope};
use crate::{
    controls::{self, Named},
    workspace::View,
};

const POINTS: u32 = 60;
/// A formula that draws by chance is plotted as the mean of so many draws.
const DRAWS: u64 = 64;

/// Its context is the value of each input.
struct Held;

impl Host for Held {
    type Context<'a> = Vec<Value>;
}

/// A formula whose inputs are all that is not mathematics: `patience`, `queue_length(validator)`.
struct Curve {
    /// Each as it is written, and whether it is true or false rather than a number.
    inputs: Vec<(String, bool)>,
    formula: Formula<Held>,
    is_random: bool,
}

/// What the designer has chosen to look at.
#[derive(Clone, Default)]
struct Choices {
    against: String,
    values: HashMap<String, f64>,
    ranges: HashMap<String, [f64; 2]>,
}

impl Curve {
    fn new(text: &str, type_of: impl Fn(&str) -> Option<Type>) -> Option<Self> {
        let mut registry = Registry::<Held>::new();
        let (mut inputs, mut rewritten, mut done, mut is_random) =
            (Vec::<(String, bool)>::new(), String::new(), 0, false);
        for word in words(text)
            .into_iter()
            .filter(|word| matches!(word.kind, WordKind::Name | WordKind::Call))
        {
            let is_maths = registry.catalogue().sense(word.text).is_some()
                && !matches!(word.text, "time" | "count");
            if word.range.start < done || is_maths {
                is_random |= word.range.start >= done
                    && matches!(word.text, "random" | "uniform" | "normal" | "chance");
                continue;
            }
            let end = if word.kind == WordKind::Call {
                closing_bracket(text, word.range.end)?
            } else {
                word.range.end
            };
            let input = (
                text[word.range.start..end].to_owned(),
                match type_of(word.text)? {
                    Type::Bool => true,
                    Type::Number => false,
                    _ => return None,
                },
            );
            let index = inputs.iter().position(|known| *known == input).unwrap_or(inputs.len());
            inputs.extend((index == inputs.len()).then_some(input));
            rewritten += &format!("{} input{index} ", &text[done..word.range.start]);
            done = end;
        }
        for (index, (_, is_flag)) in inputs.iter().enumerate() {
            let ty = if *is_flag { Type::Bool } else { Type::Number };
            registry.sense(Sense::new(&format!("input{index}"), "", ty, ""), move |values, _| {
                values[index]
            });
        }
        let formula = Formula::compile(&(rewritten + &text[done..]), &Type::Any, &registry).ok()?;
        matches!(formula.ty(), Type::Bool | Type::Number).then_some(Self {
            inputs,
            formula,
            is_random,
        })
    }

    fn at(&self, values: &[f64]) -> f64 {
        let values = values
            .iter()
            .zip(&self.inputs)
            .map(
                |(value, (_, is_flag))| {
                    if *is_flag { (*value > 0.5).into() } else { (*value).into() }
                },
            )
            .collect();
        let draws = if self.is_random { DRAWS } else { 1 };
        let result = |seed| {
            let value = self.formula.eval(&values, 0.0, Random::new(seed));
            if *self.formula.ty() == Type::Bool {
                f64::from(value.is_true())
            } else {
                value.number()
            }
        };
        (0..draws).map(result).sum::<f64>() / draws as f64
    }
}

/// The end of the call whose bracket opens after `from`.
fn closing_bracket(text: &str, from: usize) -> Option<usize> {
    let (mut depth, mut quote) = (0, None);
    let found = text[from..].find(|c| {
        match (quote, c) {
            (None, '\'' | '"') => quote = Some(c),
            (None, '(') => depth += 1,
            (None, ')') => depth -= 1,
            _ => quote = quote.filter(|quote| *quote != c),
        }
        c == ')' && depth == 0
    });
    Some(from + found? + 1)
}

/// A plot that is only looked at.
pub(crate) fn still<'a>(ui: &Ui, plot: Plot<'a>) -> Plot<'a> {
    let label = |mark: GridMark, _: &_| ((mark.value * 1e6).round() / 1e6 + 0.0).to_string();
    plot.x_axis_formatter(label)
        .y_axis_formatter(label)
        .grid_color(theme::colours(ui).soft)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_background(false)
        .y_axis_min_width(22.0)
        .grid_spacing(1.0..=2.0)
        .x_grid_spacer(|axis| marks(axis, 3.5))
        .y_grid_spacer(|axis| marks(axis, 3.5))
}

/// At round numbers, and at most about so many.
fn marks(GridInput { bounds: (least, most), .. }: GridInput, count: f64) -> Vec<GridMark> {
    let (rough, span) = ((most - least) / count, most - least);
    let tens = 10_f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].into_iter().find(|times| times * tens >= rough).unwrap_or(10.0) * tens;
    let values = (0..12)
        .map(|index| ((least / step).ceil() + f64::from(index)) * step)
        .filter(|value| *value <= most);
    // The plot labels only those marks that it takes to be far apart.
    values.map(|value| GridMark { value, step_size: span }).collect()
}

pub(super) fn show(ui: &mut Ui, view: &View, text: &str) {
    let entries = Scope::Tree.entries(view);
    let Some(curve) =
        Curve::new(text, |name| Some(entries.iter().find(|entry| entry.name == name)?.ty.clone()))
    else {
        return;
    };
    let numbers: Vec<&String> =
        curve.inputs.iter().filter(|(_, is_flag)| !is_flag).map(|(name, _)| name).collect();
    let id = ui.id().with("curve");
    let mut choices: Choices = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let sensed = numbers.iter().find(|name| name.contains('('));
    let Some(against) = numbers
        .iter()
        .find(|name| ***name == choices.against)
        .or(sensed)
        .or(numbers.first())
        .copied()
    else {
        return;
    };
    let parameter =
        |name: &str| view.work.setup().parameters.iter().find(|parameter| parameter.name == name);
    // A parameter is held at the value that it has, so that the curve follows its slider.
    let held = |name: &String| {
        parameter(name)
            .map(|it| it.value)
            .or(choices.values.get(name).copied())
            .unwrap_or_else(|| usual(name, view))
    };
    let mut values: Vec<f64> = curve.inputs.iter().map(|(name, _)| held(name)).collect();
    let usual_range = parameter(against).and_then(|it| it.slider).map_or(
        [
            0.0,
            if (0.001..1.0).contains(&held(against)) { 1.0 } else { held(against).max(5.0) * 2.0 },
        ],
        Into::into,
    );
    let range = choices.ranges.entry(against.clone()).or_insert(usual_range);

    let place = curve.inputs.iter().position(|(name, _)| name == against).unwrap_or(0);
    let point = |step: u32| {
        values[place] = range[0] + (range[1] - range[0]) * f64::from(step) / f64::from(POINTS);
        [values[place], curve.at(&values)]
    };
    let points: Vec<_> = (0..=POINTS).map(point).filter(|[_, y]| y.abs() < 1e12).collect();
    ui.scope(|ui| {
        ui.style_mut().override_font_id = Some(egui::FontId::proportional(10.5));
        let line = Line::new(if curve.is_random { "mean result" } else { "result" }, points)
            .color(theme::colours(ui).accent)
            .width(2.0);
        still(ui, Plot::new(id.with("plot")).height(104.0).include_y(0.0))
            .show(ui, |plot| plot.line(line))
            .response
            .named(&format!("The result against {against}"));
    });
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().interact_size.x = 32.0;
        if let Some(index) = controls::pick(
            ui,
            "Plot against",
            (ui.available_width() - 100.0).max(60.0),
            against,
            &numbers,
        ) {
            choices.against.clone_from(numbers[index]);
        }
        let [from, to] = range;
        ui.add(DragValue::new(from).speed(0.1).min_decimals(0).range(-1e9..=*to - 0.01))
            .named("Plot from");
        ui.weak("to");
        ui.add(DragValue::new(to).speed(0.1).min_decimals(0).range(*from + 0.01..=1e9))
            .named("Plot to");
    });
    let others = curve
        .inputs
        .iter()
        .zip(values)
        .filter(|((name, _), _)| name != against && parameter(name).is_none());
    for ((name, is_flag), mut value) in others {
        let scale = if *is_flag {
            Scale { slider: Some((0.0, 1.0)), is_whole: true, ..Scale::default() }
        } else {
            Scale::default()
        };
        value = if *is_flag { value.round() } else { value };
        if super::row(
            ui,
            &format!("at {name}"),
            "Changes the plot, and nothing else.",
            |_| {},
            |ui| super::number(ui, &format!("Plot at {name}"), &scale, &mut value),
        ) {
            choices.values.insert(name.clone(), value);
        }
    }
    ui.data_mut(|data| data.insert_temp(id, choices));
}

/// A trait's mean, or else what the open tree takes an input to be when it is not given.
fn usual(name: &str, view: &View) -> f64 {
    if let Some((_, mean)) = view.snapshot.mean_traits.iter().find(|(known, _)| known == name) {
        return (mean * 100.0).round() / 100.0;
    }
    let defaults = view.tree().into_iter().flat_map(|tree| {
        tree.defaults
            .iter()
            .map(|(name, arg)| (name, arg))
            .chain(tree.ports().filter_map(|port| Some((&port.name, port.default.as_ref()?))))
    });
    match defaults.into_iter().find(|(known, _)| *known == name) {
        Some((_, Arg::Number(number))) => *number,
        Some((_, Arg::Bool(yes))) => f64::from(*yes),
        _ => 1.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(text: &str) -> Option<Curve> {
        Curve::new(text, |name| {
            Some(match name {
                "hurried" => Type::Bool,
                "place" => Type::Text,
                _ => Type::Number,
            })
        })
    }

    #[test]
    fn senses_with_their_arguments_are_inputs_and_mathematics_is_worked_out() {
        let patience = curve(
            "patience ^ (length(near(place, ')')) * power) + if(hurried, 0, min(patience, 0))",
        )
        .unwrap();
        let names: Vec<_> = patience.inputs.iter().map(|(name, _)| name.as_str()).collect();
        assert_eq!(names, ["patience", "length(near(place, ')'))", "power", "hurried"]);
        assert_eq!(patience.at(&[0.5, 4.0, 0.5, 1.0]), 0.25);
        assert!((curve("chance(p)").unwrap().at(&[0.3]) - 0.3).abs() < 0.15);
        assert!(
            curve("place == 'a'").is_none()
                && curve("length(1").is_none()
                && curve("p +").is_none()
        );
    }
}
