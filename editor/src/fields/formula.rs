//! Typing a formula, with colours and completion.

use std::ops::Range;

use egui::{
    Area, Button, Frame, Id, Key, Modifiers, Order, Popup, RichText, ScrollArea, TextBuffer,
    TextEdit, TextFormat, TextStyle, Ui,
    text::{CCursor, CCursorRange, LayoutJob},
    vec2,
};
use egui_phosphor::regular as icons;
use throng_runtime::{Type, WordKind, words};
use throng_widgets::theme;

use super::Spec;
use crate::{
    controls::{self, Named},
    workspace::View,
};

const MOST_OFFERED: usize = 7;

/// The ways to finish the word at the cursor.
#[derive(Clone, Default)]
struct Offer {
    /// The bytes that one of them would replace.
    range: Range<usize>,
    completions: Vec<Completion>,
    chosen: usize,
}

#[derive(Clone)]
struct Completion {
    label: String,
    help: String,
    text: String,
    /// How many characters before its end the cursor goes.
    back: usize,
}

pub(super) fn id(ui: &Ui) -> Id {
    ui.id().with("formula")
}

/// Gives the field the keyboard when it appears, with its text selected.
pub(super) fn take_up(ui: &Ui, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id(ui)).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(0),
        CCursor::new(text.chars().count()),
    )));
    state.store(ui.ctx(), id(ui));
    // Not yet: a screen reader must not be told of a focus on what has not been drawn.
    ui.data_mut(|data| data.insert_temp(id(ui).with("wanted"), true));
}

/// Gives the new text.
pub(crate) fn edit(ui: &mut Ui, view: &View, spec: &Spec, current: &str) -> Option<String> {
    let (id, mut text) = (id(ui), current.to_owned());
    if ui.data_mut(|data| data.remove_temp::<bool>(id.with("wanted"))).is_some() {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let mut offer: Offer = ui
        .data_mut(|data| data.remove_temp(id))
        .filter(|offer: &Offer| text.get(offer.range.clone()).is_some())
        .unwrap_or_default();
    let count = offer.completions.len();
    let [up, down, tab, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Tab, Key::Enter]
        .map(|key| count > 0 && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
    offer.chosen = (offer.chosen + count + usize::from(down) - usize::from(up)) % count.max(1);
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        let mut job = coloured(ui, text.as_str());
        job.wrap.max_width = width;
        ui.painter().layout_job(job)
    };
    let field = TextEdit::multiline(&mut text)
        .id(id)
        .font(TextStyle::Monospace)
        .margin(vec2(6.0, 4.0))
        .desired_rows(1)
        .desired_width(f32::INFINITY);
    let mut output = field
        .return_key(None)
        .lock_focus(count > 0)
        .hint_text(spec.help)
        .layouter(&mut layouter)
        .show(ui);
    let field = output.response.response.clone().named(spec.label);

    let (clicked, is_pointed_at) =
        if count > 0 { list(ui, id, field.rect, &offer) } else { (None, false) };
    if let Some(completion) = clicked
        .or((tab || enter).then_some(offer.chosen))
        .map(|index| &offer.completions[index])
        .filter(|_| text == current)
    {
        text.replace_range(offer.range.clone(), &completion.text);
        let end = text[..offer.range.start].chars().count() + completion.text.chars().count()
            - completion.back;
        output.state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(end))));
        output.state.store(ui.ctx(), id);
        field.request_focus();
        offer = Offer::default();
    } else if field.changed() {
        let cursor = output.cursor_range.map_or(0, |range| usize::from(range.primary.index));
        offer = Offer::at(
            &text,
            text.char_indices().nth(cursor).map_or(text.len(), |(byte, _)| byte),
            view,
            spec,
        );
    } else if field.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        field.surrender_focus();
    }
    let has_moved_on = ui.input(|input| {
        [Key::ArrowLeft, Key::ArrowRight, Key::Home, Key::End]
            .iter()
            .any(|key| input.key_pressed(*key))
    }) || field.clicked();
    if (field.has_focus() || is_pointed_at) && !has_moved_on {
        ui.data_mut(|data| data.insert_temp(id, offer));
    }
    (text != current).then_some(text)
}

impl Offer {
    fn at(text: &str, cursor: usize, view: &View, spec: &Spec) -> Self {
        let Some(word) = words(&text[..cursor]).pop().filter(|word| word.range.end == cursor)
        else {
            return Self::default();
        };
        let (catalogue, typed) = (view.catalogue(), word.text.to_lowercase());
        let mut completions: Vec<_> = match word.kind {
            WordKind::Text => {
                let param =
                    word.call.and_then(|(call, index)| catalogue.sense(call)?.params.get(index));
                let ty = &param
                    .map(|param| param.ty.clone())
                    .filter(|ty| matches!(ty, Type::Thing(_)))
                    .unwrap_or(throng_nodes::PLACE);
                let names: Vec<&str> =
                    match param.map_or(spec.vocabulary, |param| param.vocabulary.as_deref()) {
                        Some(vocabulary) => {
                            catalogue.vocabulary(vocabulary).iter().map(String::as_str).collect()
                        }
                        None => catalogue.names(ty).collect(),
                    };
                let quote = &text[word.range.start - 1..word.range.start];
                let close = if text.matches(quote).count() % 2 == 1 { quote } else { "" };
                names
                    .into_iter()
                    .map(|name| Completion {
                        label: name.to_owned(),
                        help: String::new(),
                        text: format!("{name}{close}"),
                        back: 0,
                    })
                    .collect()
            }
            WordKind::Name | WordKind::Call => {
                let item = (matches!(spec.label, "where" | "score")).then(|| Completion {
                    label: "item".into(),
                    help: "The item being weighed.".into(),
                    text: "item".into(),
                    back: 0,
                });
                let entries = spec.scope.entries(view).into_iter().map(|entry| {
                    let is_call = entry.signature != entry.name && word.kind == WordKind::Name;
                    Completion {
                        text: format!("{}{}", entry.name, if is_call { "()" } else { "" }),
                        back: usize::from(is_call),
                        help: entry.help.to_owned(),
                        label: entry.signature,
                    }
                });
                item.into_iter().chain(entries).collect()
            }
            _ => Vec::new(),
        };
        completions.retain(|it| it.text.to_lowercase().contains(&typed));
        completions
            .sort_by_key(|it| (it.text != word.text, !it.text.to_lowercase().starts_with(&typed)));
        completions.truncate(if matches!(&completions[..], [only] if only.text == word.text) {
            0
        } else {
            MOST_OFFERED
        });
        Self { range: word.range, completions, chosen: 0 }
    }
}

/// Gives the one that was clicked, and whether the pointer is over the list.
fn list(ui: &Ui, id: Id, field: egui::Rect, offer: &Offer) -> (Option<usize>, bool) {
    let area = Area::new(id.with("offer"))
        .order(Order::Foreground)
        .pivot(egui::Align2::LEFT_BOTTOM)
        .fixed_pos(field.left_top() - vec2(0.0, 2.0))
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style())
                .show(ui, |ui| {
                    ui.set_width(field.width() - 14.0);
                    ui.spacing_mut().item_spacing.y = 0.0;
                    let mut clicked = None;
                    for (index, completion) in offer.completions.iter().enumerate() {
                        let row = Button::selectable(
                            index == offer.chosen,
                            RichText::new(&completion.label).monospace(),
                        )
                        .right_text("")
                        .truncate();
                        clicked = ui
                            .add(row.min_size(vec2(ui.available_width(), 0.0)))
                            .clicked()
                            .then_some(index)
                            .or(clicked);
                    }
                    theme::hint(
                        ui,
                        format!("{} Tab takes it.", offer.completions[offer.chosen].help).trim(),
                    );
                    clicked
                })
                .inner
        });
    (area.inner, area.response.contains_pointer())
}

/// The menu of all that a formula can read. Gives the text with the one that was clicked.
pub(super) fn browse(ui: &mut Ui, view: &View, spec: &Spec, text: &str) -> Option<String> {
    let mut clicked = None;
    Popup::menu(&controls::icon_button(
        ui,
        icons::LIST_PLUS,
        &format!("Insert a name into {}", spec.label),
    ))
    .show(|ui| {
        ScrollArea::vertical().max_height(360.0).min_scrolled_height(360.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for group in spec.scope.entries(view).chunk_by(|a, b| a.group == b.group) {
                controls::section(ui, group[0].group);
                for entry in group {
                    if ui
                        .button(RichText::new(&entry.signature).monospace())
                        .on_hover_text(entry.help)
                        .clicked()
                    {
                        clicked = Some(format!("{text} {}", entry.signature).trim().to_owned());
                    }
                }
            }
        });
    });
    clicked
}

fn coloured(ui: &Ui, text: &str) -> LayoutJob {
    let (colours, font) = (theme::colours(ui), TextStyle::Monospace.resolve(ui.style()));
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for word in words(text) {
        let colour = match word.kind {
            WordKind::Name => colours.accent,
            WordKind::Call => colours.series(5),
            WordKind::Text => colours.good,
            WordKind::Number => colours.series(1),
            _ => colours.strong,
        };
        job.append(
            &text[done..word.range.start],
            0.0,
            TextFormat::simple(font.clone(), colours.text),
        );
        job.append(word.text, 0.0, TextFormat::simple(font.clone(), colour));
        done = word.range.end;
    }
    job.append(&text[done..], 0.0, TextFormat::simple(font, colours.text));
    job
}
