//! A slider for each of the project's parameters.

use egui::{Label, RichText, Sense, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::syntax::Document;
use throng_widgets::theme;

use crate::{
    controls,
    edits::{PartEdit, path},
    fields::{self, Scale},
    selection::{Item, Selection},
    workspace::View,
};

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let setup = view.work.setup();
    ui.spacing_mut().item_spacing.y = 1.0;
    for parameter in &setup.parameters {
        let (item, mut value) = (Item::named(&parameter.name), parameter.value);
        let label = ui.add(Label::new(&parameter.name).sense(Sense::CLICK).truncate());
        if label
            .on_hover_text(
                format!("{} Click to rename it or to change its range.", parameter.help).trim(),
            )
            .clicked()
        {
            view.select(Selection::Part(item.clone()));
        }
        let scale = Scale { slider: parameter.slider, ..Scale::default() };
        let row = ui.push_id(&parameter.name, |ui| {
            ui.horizontal(|ui| fields::number(ui, &parameter.name, &scale, &mut value)).inner
        });
        if let Some(at) = item.path(setup).filter(|_| row.inner) {
            view.edit_parts(
                PartEdit::Set(vec![(path(&at, &["value"]), Some(value.into()))]),
                Some(row.response.id),
            );
        }
        if let Some((_, value)) =
            view.snapshot.overrides.iter().find(|(name, _)| *name == parameter.name)
        {
            ui.colored_label(theme::colours(ui).lit, format!("This run has {value} instead."));
        }
        ui.add_space(4.0);
    }
    if controls::row(
        ui,
        false,
        theme::icon(icons::PLUS).color(theme::colours(ui).accent),
        "New parameter",
        RichText::default(),
    )
    .clicked()
    {
        view.edit_parts(new("parameter"), None);
    }
    if setup.parameters.is_empty() {
        theme::hint(ui, "A parameter is a number with a slider, which any formula can read.");
    }
}

pub(super) fn new(name: &str) -> PartEdit {
    PartEdit::Add(
        "parameters",
        Document::record("", [("name", name.into()), ("value", 1.0.into())]),
    )
}
