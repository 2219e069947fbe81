//! Choosing the type of a new node.

use egui::{Button, Key, RichText, ScrollArea, TextEdit, Ui, vec2};
use throng_runtime::{Node, NodeId, NodeType, Phrase};
use throng_widgets::theme;

use crate::{
    edit::{Edit, Spot},
    intent::View,
};

const WIDTH: f32 = 270.0;

/// The content of a menu that adds a node. Enter takes the first that matches the search.
pub(crate) fn show(ui: &mut Ui, view: &View, spot: Spot) {
    ui.set_width(WIDTH);
    let (id, pass) = (ui.id().with("search"), ui.ctx().cumulative_pass_nr());
    let kept =
        ui.data(|data| data.get_temp::<(String, u64)>(id)).filter(|(_, shown)| shown + 1 >= pass);
    let mut search = kept.map(|(search, _)| search).unwrap_or_default();
    let takes_first = ui.input(|input| input.key_pressed(Key::Enter));
    ui.add(TextEdit::singleline(&mut search).hint_text("Search for a node…").desired_width(WIDTH))
        .request_focus();
    let wanted = search.trim().to_lowercase();
    ui.data_mut(|data| data.insert_temp(id, (search, pass)));

    let all = view.snapshot.catalogue().nodes();
    let rank = |ty: &NodeType| {
        let [name, label, help] =
            [ty.name.clone(), label(ty), ty.help.clone()].map(|text| text.to_lowercase());
        let matches = [
            name == wanted,
            label.starts_with(&wanted),
            name.contains(&wanted) || label.contains(&wanted),
            help.contains(&wanted),
        ];
        matches.into_iter().position(|matches| matches)
    };
    let mut found: Vec<_> = all.iter().filter(|ty| rank(ty).is_some()).collect();
    found.sort_by_key(|ty| (rank(ty), all.iter().position(|first| first.category == ty.category)));
    let mut chosen = found.first().copied().filter(|_| takes_first && !wanted.is_empty());
    ScrollArea::vertical().max_height(340.0).min_scrolled_height(340.0).auto_shrink(false).show(
        ui,
        |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (index, ty) in found.iter().enumerate() {
                if wanted.is_empty() && (index == 0 || found[index - 1].category != ty.category) {
                    theme::section(ui, &ty.category);
                }
                let name = RichText::new(&ty.name).small().color(theme::category(&ty.category));
                let button = Button::selectable(index == 0 && !wanted.is_empty(), label(ty))
                    .right_text(name);
                if ui
                    .add(button.min_size(vec2(WIDTH - 12.0, 0.0)))
                    .on_hover_text(&ty.help)
                    .clicked()
                {
                    chosen = Some(ty);
                }
            }
            if found.is_empty() {
                theme::hint(ui, "No node matches. Try a word such as walk, wait or queue.");
            }
        },
    );
    if let Some(ty) = chosen {
        view.edit(Edit::Add(ty.name.clone(), spot));
        ui.close();
    }
}

/// The sentence, with a gap for each value.
fn label(ty: &NodeType) -> String {
    let phrases = ty.phrases(&Node::new(NodeId(0), &ty.name));
    match &phrases[..] {
        [Phrase::Missing(name)] => format!("Run a {name}"),
        _ => phrases
            .iter()
            .map(|phrase| if let Phrase::Words(words) = phrase { words } else { "…" })
            .collect(),
    }
}
