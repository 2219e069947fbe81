//! The narrow panels: parameters, the watched person and the list of trees.

use egui::{Button, Key, RichText, Slider, SliderClamping, TextEdit, Ui, vec2};
use throng_widgets::{person_card, theme};

use crate::intent::{Intent, View};

pub(crate) fn parameters(ui: &mut Ui, view: &View) {
    theme::section(ui, "Parameters");
    if view.snapshot.parameters.is_empty() {
        return theme::hint(ui, "The parameters in project.ron appear here as sliders.");
    }
    ui.spacing_mut().slider_width = (ui.available_width() - 70.0).max(40.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    for parameter in &view.snapshot.parameters {
        let label = ui.label(&parameter.name).on_hover_text(&parameter.help);
        // The simulation takes a moment to answer, during which the slider must not jump back.
        let held = ui.id().with(&parameter.name);
        let (mut value, ends) = ui.data(|data| data.get_temp(held)).unwrap_or_else(|| {
            let wide = 2.0 * parameter.value + if parameter.value == 0.0 { 1.0 } else { 0.0 };
            (parameter.value, parameter.slider.unwrap_or((wide.min(0.0), wide.max(0.0))))
        });
        let slider = Slider::new(&mut value, ends.0..=ends.1)
            .clamping(SliderClamping::Never)
            .update_while_editing(false);
        let slider = ui
            .add(slider.max_decimals(if ends.1 - ends.0 >= 100.0 { 0 } else { 3 }))
            .labelled_by(label.id);
        if slider.changed() && value.is_finite() {
            view.ask(Intent::SetParameter(parameter.name.clone(), value));
        }
        ui.data_mut(|data| match slider.is_pointer_button_down_on() {
            true => drop(data.insert_temp(held, (value, ends))),
            false => data.remove::<(f64, (f64, f64))>(held),
        });
        ui.add_space(4.0);
    }
    theme::hint(
        ui,
        "These last until the editor closes. To keep a value, write it in project.ron.",
    );
}

pub(crate) fn person(ui: &mut Ui, view: &View) {
    match (&view.snapshot.insight, view.watched) {
        (Some(insight), Some(_)) => {
            if let Some((tree, node)) =
                person_card(ui, insight, view.snapshot.catalogue(), |name| view.drafts.tree(name))
            {
                view.ask(Intent::Open(tree, Some(node)));
            }
        }
        (_, watched) => {
            theme::section(ui, "Person");
            if let Some(id) =
                watched.filter(|id| view.snapshot.figures.iter().all(|figure| figure.id != *id))
            {
                ui.label(format!("Person {id} has left."));
            }
            theme::hint(
                ui,
                "Click somebody on the plan to see their tree light up. Pausing makes them easier to catch.",
            );
        }
    }
}

pub(crate) fn trees(ui: &mut Ui, view: &View) {
    let names = view.drafts.names();
    ui.spacing_mut().item_spacing.y = 2.0;
    for (title, built_in) in [("This project's trees", false), ("Built-in trees", true)] {
        theme::section(ui, title);
        for name in names.iter().filter(|name| view.drafts.is_built_in(name) == built_in) {
            let is_faulty =
                view.snapshot.problems.iter().any(|it| it.is_error() && it.tree() == Some(name));
            let is_running =
                view.snapshot.insight.iter().flat_map(|it| &it.path).any(|(tree, _)| tree == name);
            let marks = [(is_faulty, "!", theme::BAD), (is_running, "⏵", theme::LIT)];
            let mark = marks
                .into_iter()
                .find(|mark| mark.0)
                .map(|(_, sign, colour)| RichText::new(sign).color(colour));
            let label = format!(
                "{name}{}",
                if view.drafts.unsaved().any(|unsaved| unsaved == *name) { " •" } else { "" }
            );
            let button =
                Button::selectable(view.open == *name, label).right_text(mark.unwrap_or_default());
            if ui.add(button.truncate().min_size(vec2(ui.available_width(), 0.0))).clicked() {
                view.ask(Intent::Open((*name).to_owned(), None));
            }
        }
        if !built_in && view.snapshot.project.is_some() {
            new_tree(ui, view, &names);
        }
        ui.add_space(6.0);
    }
}

fn new_tree(ui: &mut Ui, view: &View, taken: &[&str]) {
    let id = ui.id().with("new tree");
    let mut name: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let field = ui.add(
        TextEdit::singleline(&mut name).hint_text("Name a new tree…").desired_width(f32::INFINITY),
    );
    if taken.contains(&name.trim()) {
        theme::hint(ui, "A tree has this name already.");
    } else if field.lost_focus()
        && ui.input(|input| input.key_pressed(Key::Enter))
        && !name.trim().is_empty()
    {
        view.ask(Intent::NewTree(std::mem::take(&mut name).trim().to_owned()));
    }
    ui.data_mut(|data| data.insert_temp(id, name));
}
