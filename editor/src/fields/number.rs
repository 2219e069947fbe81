//! A number with a slider and a unit.

use egui::{DragValue, Slider, SliderClamping, Ui};

use crate::controls::Named;

const BOX: f32 = 62.0;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Scale<'a> {
    pub unit: &'a str,
    /// What it may be.
    pub limits: Option<(f64, f64)>,
    /// The ends of its slider. Other values can be typed.
    pub slider: Option<(f64, f64)>,
    pub is_whole: bool,
}

/// Fills what is left of the line. Says whether the value has changed.
pub(crate) fn number(ui: &mut Ui, name: &str, scale: &Scale, value: &mut f64) -> bool {
    let (before, (least, most)) = (*value, scale.limits.unwrap_or((-1e12, 1e12)));
    // The ends follow the value, but not while it is being dragged between them.
    let held = ui.id().with((name, "ends"));
    let (from, to) =
        ui.data_mut(|data| data.remove_temp(held)).or(scale.slider).unwrap_or_else(|| {
            let reach = if value.abs() < 1.0 && *value != 0.0 {
                1.0
            } else {
                10_f64.powf((value.abs() * 1.2).log10().ceil()).max(10.0)
            };
            if most - least <= 20.0 {
                (least, most)
            } else {
                (if *value < 0.0 { -reach } else { 0.0 }.max(least), reach.min(most))
            }
        });
    let step = if scale.is_whole {
        1.0
    } else {
        10_f64.powf(((to - from).abs().max(1e-9) / 50.0).log10().floor()).min(1.0)
    };
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().slider_width = (ui.available_width() - BOX - 6.0).max(10.0);
    let mut slid = *value;
    let slider = ui
        .add(Slider::new(&mut slid, from..=to).show_value(false).clamping(SliderClamping::Never))
        .named(&format!("{name} slider"));
    if slider.is_pointer_button_down_on() {
        ui.data_mut(|data| data.insert_temp(held, (from, to)));
    }
    if slider.changed() {
        // By way of text, so that 0.3 is not 0.30000000000000004.
        *value = format!("{:.9}", (slid.clamp(from.min(to), from.max(to)) / step).round() * step)
            .parse()
            .unwrap_or(slid);
    }
    let unit = match scale.unit {
        "" | "°" => scale.unit.to_owned(),
        unit => format!(" {unit}"),
    };
    let typed = DragValue::new(value).speed(step).suffix(unit).update_while_editing(false);
    let typed = typed
        .custom_formatter(|value, _| ((value * 1e6).round() / 1e6).to_string())
        .custom_parser(|text| text.trim().replace(',', ".").parse().ok());
    ui.spacing_mut().button_padding.x = 3.0;
    ui.add_sized([BOX, ui.spacing().interact_size.y], typed).named(name);
    if *value != before {
        *value = if value.is_finite() {
            if scale.is_whole { value.round() } else { *value }.clamp(least, most) + 0.0
        } else {
            before
        };
    }
    *value != before
}
