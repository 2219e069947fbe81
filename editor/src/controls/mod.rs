//! Small controls that many panels use. Each has a name for screen readers.

mod chooser;
mod words;

pub(crate) use chooser::{Choice, chooser};
use egui::{
    AtomExt, Button, Color32, ComboBox, Frame, Key, Margin, Response, RichText, TextEdit, Ui, vec2,
};
use egui_file_dialog::FileDialog;
use throng_widgets::theme;
pub(crate) use words::{in_full, in_words, problem_label, severity, shortened};

pub(crate) trait Named {
    /// Sets what a screen reader calls it.
    fn named(self, name: &str) -> Self;
}

impl Named for Response {
    fn named(self, name: &str) -> Self {
        self.ctx.accesskit_node_builder(self.id, |node| {
            let [left, top, right, bottom] =
                [self.rect.min.x, self.rect.min.y, self.rect.max.x, self.rect.max.y].map(f64::from);
            node.set_bounds(egui::accesskit::Rect::new(left, top, right, bottom));
            node.set_label(name);
        });
        self
    }
}

pub(crate) fn button(ui: &mut Ui, glyph: &str, label: &str) -> Response {
    ui.button((theme::icon(glyph), label)).named(label)
}

/// The button that most people want.
pub(crate) fn primary(ui: &mut Ui, label: &str) -> Response {
    let colours = theme::colours(ui);
    ui.add(
        Button::new(RichText::new(label).color(colours.panel).font(theme::bold(13.0)))
            .fill(colours.accent),
    )
}

pub(crate) fn icon_button(ui: &mut Ui, glyph: &str, name: &str) -> Response {
    icon_toggle(ui, false, glyph, name)
}

pub(crate) fn icon_toggle(ui: &mut Ui, is_on: bool, glyph: &str, name: &str) -> Response {
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(3.5, 2.0));
    let response = ui.add(Button::selectable(is_on, theme::icon(glyph)));
    ui.spacing_mut().button_padding = padding;
    response.named(name).on_hover_text(name).on_disabled_hover_text(name)
}

/// A line of a list, as wide as there is room for.
pub(crate) fn row(
    ui: &mut Ui,
    is_selected: bool,
    icon: RichText,
    label: &str,
    mark: RichText,
) -> Response {
    let button = Button::selectable(is_selected, (icon, label.atom_shrink(true)))
        .right_text(mark)
        .truncate();
    ui.add(button.min_size(vec2(ui.available_width(), 0.0))).named(label)
}

/// A drop-down list. Gives the index of what was picked.
pub(crate) fn pick<S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &str,
    choices: &[S],
) -> Option<usize> {
    let mut picked = None;
    let combo = ComboBox::from_id_salt(name)
        .selected_text(if current.is_empty() { "Choose…" } else { current })
        .width(width)
        .truncate();
    let combo = ui.allocate_ui(vec2(width, ui.spacing().interact_size.y), |ui| {
        combo.show_ui(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (index, choice) in choices.iter().map(AsRef::as_ref).enumerate() {
                picked = ui
                    .selectable_label(choice == current, choice)
                    .clicked()
                    .then_some(index)
                    .or(picked);
            }
            if choices.is_empty() {
                theme::hint(ui, "There is none yet.");
            }
        })
    });
    combo.inner.response.named(name);
    picked
}

/// A drop-down list of values with their names. Says whether the value has changed.
pub(crate) fn pick_value<T: Clone + PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    value: &mut T,
    all: &[(T, S)],
) -> bool {
    let names: Vec<_> = all.iter().map(|(_, name)| name.as_ref()).collect();
    let current = all.iter().position(|(known, _)| known == value);
    let picked = pick(ui, name, width, current.map_or("", |index| names[index]), &names)
        .filter(|it| Some(*it) != current);
    picked.map(|index| value.clone_from(&all[index].0)).is_some()
}

pub(crate) fn text_box(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).margin(vec2(6.0, 3.0)).desired_width(f32::INFINITY)
}

/// A field whose text counts only once it is entered or left, as a name's must. Escape drops it.
pub(crate) fn entered_text(ui: &mut Ui, name: &str, hint: &str, current: &str) -> Option<String> {
    let id = ui.id().with(name);
    let mut text =
        ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| current.to_owned());
    let field = ui.add(text_box(&mut text).id(id.with("field")).hint_text(hint)).named(name);
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    }
    (field.lost_focus() && text != current && !ui.input(|input| input.key_pressed(Key::Escape)))
        .then_some(text)
}

/// A field for prose, which counts as it is typed. It keeps the spaces that its owner may trim.
pub(crate) fn prose(ui: &mut Ui, name: &str, hint: &str, current: &str) -> Option<String> {
    let id = ui.id().with(name);
    let mut text =
        ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| current.to_owned());
    let field = TextEdit::multiline(&mut text)
        .id(id.with("field"))
        .margin(vec2(6.0, 3.0))
        .desired_rows(1)
        .return_key(None);
    let field = ui.add(field.hint_text(hint).desired_width(f32::INFINITY)).named(name);
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    }
    field.changed().then_some(text)
}

/// A section's title, with room above it.
pub(crate) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    theme::section(ui, title);
}

pub(crate) fn tinted(ui: &Ui, colour: Color32) -> Frame {
    Frame::NONE
        .fill(theme::colours(ui).panel.lerp_to_gamma(colour, 0.14))
        .inner_margin(Margin::symmetric(10, 7))
}

/// The strip along the top of the plan and of the tree.
pub(crate) fn strip(ui: &Ui) -> Frame {
    Frame::NONE.fill(theme::colours(ui).panel).inner_margin(Margin::symmetric(8, 4))
}

pub(crate) fn file_dialog(title: &str) -> FileDialog {
    let dialog = FileDialog::new()
        .title(title)
        .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
        .show_devices(false);
    dialog.initial_directory(std::env::home_dir().unwrap_or_default())
}

pub(crate) fn dialog(ui: &Ui) -> Frame {
    Frame::popup(ui.style()).inner_margin(16)
}

/// The content of a dialog. Gives the index of the answer.
pub(crate) fn question<const N: usize>(
    ui: &mut Ui,
    title: &str,
    text: &str,
    answers: [&str; N],
) -> Option<usize> {
    ui.set_max_width(400.0);
    ui.heading(title);
    ui.label(text);
    ui.add_space(8.0);
    let buttons = ui.horizontal(|ui| {
        let clicked = answers.iter().enumerate().map(|(index, label)| {
            if index == 0 { primary(ui, label) } else { ui.button(*label) }.clicked()
        });
        clicked.collect::<Vec<_>>().iter().position(|clicked| *clicked)
    });
    buttons.inner
}
