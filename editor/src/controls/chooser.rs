//! A list that is searched by typing and walked with the arrow keys.

use egui::{Color32, Key, Label, Modifiers, RichText, ScrollArea, Sense, Ui};
use throng_widgets::theme;

use super::Named;

pub(crate) struct Choice<T> {
    pub icon: (&'static str, Color32),
    pub label: String,
    /// On the right: another name for it, or its shortcut.
    pub aside: String,
    pub group: String,
    pub help: String,
    pub value: T,
}

#[derive(Clone, Default)]
struct Search {
    text: String,
    /// Which of those found Enter takes.
    cursor: usize,
    /// The pass in which it was last shown.
    pass: u64,
}

/// Gives what was chosen. In a popup the list holds the keyboard, and shows the help of one
/// choice. In a panel, choices can be dragged out of it.
pub(crate) fn chooser<T: Clone + Send + Sync + 'static>(
    ui: &mut Ui,
    hint: &str,
    is_popup: bool,
    mut choices: Vec<Choice<T>>,
) -> Option<T> {
    let (id, pass) = (ui.id().with("search"), ui.ctx().cumulative_pass_nr());
    let mut search = ui
        .data(|data| data.get_temp::<Search>(id))
        .filter(|it| !is_popup || it.pass + 1 >= pass)
        .unwrap_or_default();
    let has_keys = is_popup || ui.memory(|memory| memory.has_focus(id));
    let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
        .map(|key| has_keys && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
    if is_popup && !ui.memory(|memory| memory.has_focus(id)) {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let field = ui.add(super::text_box(&mut search.text).id(id).hint_text(hint)).named(hint);

    let wanted = search.text.trim().to_lowercase();
    choices.retain(|choice| choice.rank(&wanted).is_some());
    choices.sort_by_cached_key(|choice| choice.rank(&wanted));
    let moved = (search.cursor + usize::from(down))
        .saturating_sub(usize::from(up))
        .min(choices.len().saturating_sub(1));
    (search.cursor, search.pass) = (if field.changed() { 0 } else { moved }, pass);

    let mut chosen = enter.then_some(search.cursor);
    let list = if is_popup {
        ScrollArea::vertical().max_height(300.0).min_scrolled_height(300.0)
    } else {
        ScrollArea::vertical()
    };
    list.auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, choice) in choices.iter().enumerate() {
            if wanted.is_empty() && (index == 0 || choices[index - 1].group != choice.group) {
                super::section(ui, &choice.group);
            }
            let aside = RichText::new(if is_popup { &choice.aside } else { "" }).small().weak();
            let mut row = super::row(
                ui,
                has_keys && index == search.cursor,
                theme::icon(choice.icon.0).color(choice.icon.1),
                &choice.label,
                aside,
            );
            if !is_popup {
                row = row.interact(Sense::DRAG).on_hover_text(&choice.help);
                row.dnd_set_drag_payload(choice.value.clone());
            }
            if index == search.cursor && (up || down || field.changed()) {
                row.scroll_to_me(None);
            }
            if row.hovered() && ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO) {
                search.cursor = index;
            }
            chosen = row.clicked().then_some(index).or(chosen);
        }
        if choices.is_empty() {
            theme::hint(ui, "Nothing matches. Try a shorter word.");
        }
    });
    if is_popup && choices.iter().any(|choice| !choice.help.is_empty()) {
        ui.separator();
        // Always as high, or the list would move under the pointer.
        let (rect, _) =
            ui.allocate_exact_size(egui::vec2(ui.available_width(), 60.0), Sense::hover());
        let help = Label::new(
            RichText::new(choices.get(search.cursor).map_or("", |choice| &choice.help))
                .size(12.0)
                .weak(),
        );
        ui.new_child(egui::UiBuilder::new().max_rect(rect)).add(help.wrap());
    }
    ui.data_mut(|data| data.insert_temp(id, search));
    Some(choices.get(chosen?)?.value.clone())
}

impl<T> Choice<T> {
    /// Lower for a better match.
    fn rank(&self, wanted: &str) -> Option<usize> {
        let [label, aside, help] =
            [&self.label, &self.aside, &self.help].map(|text| text.to_lowercase());
        let has_all = |text: String| wanted.split_whitespace().all(|word| text.contains(word));
        let matches = [
            wanted.is_empty() || aside == wanted || label == wanted,
            label.starts_with(wanted),
            has_all(format!("{label} {aside}")),
            has_all(format!("{label} {help}")),
        ];
        matches.into_iter().position(|matches| matches)
    }
}
