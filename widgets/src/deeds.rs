//! What somebody did and why, as a list.

use egui::{CursorIcon, Label, RichText, Sense, Ui, vec2};
use throng_runtime::Alternative;
use throng_sim::{Biography, Deed, NodeRef, clock};

use crate::{Card, theme};

/// So many deeds of a history are shown until all are asked for, and so many options of a choice.
const FIRST_DEEDS: usize = 40;
const FIRST_OPTIONS: usize = 3;

/// What was clicked.
#[derive(Debug, Clone, PartialEq)]
pub enum Goto {
    /// A node.
    Node(NodeRef),
    /// The time of something that happened, with its node if it has one.
    Time(f64, Option<NodeRef>),
}

/// All that somebody has done, the latest first.
pub fn history(ui: &mut Ui, biography: &Biography) -> Option<Goto> {
    let (id, count, mut clicked) = (ui.id().with(biography.id()), biography.deeds().len(), None);
    let shows_all = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    for deed in biography.deeds().rev().take(if shows_all { count } else { FIRST_DEEDS }) {
        let row = ui.horizontal_top(|ui| {
            let time = ui
                .link(RichText::new(clock(deed.time)).size(11.0))
                .on_hover_text("Go to this moment");
            let node = || deed.node.as_ref().map(|(node, _)| node.clone());
            show(ui, deed).or(time.clicked().then(|| Goto::Time(deed.time, node())))
        });
        clicked = row.inner.or(clicked);
    }
    if !shows_all
        && count > FIRST_DEEDS
        && ui.button(format!("Show {} earlier ones", count - FIRST_DEEDS)).clicked()
    {
        ui.data_mut(|data| data.insert_temp(id, true));
    }
    clicked
}

pub(crate) fn list<'a>(ui: &mut Ui, deeds: impl IntoIterator<Item = &'a Deed>) -> Option<Goto> {
    deeds
        .into_iter()
        .fold(None, |clicked, deed| ui.horizontal_top(|ui| show(ui, deed)).inner.or(clicked))
}

/// Fills the rest of a row.
fn show(ui: &mut Ui, deed: &Deed) -> Option<Goto> {
    let (colours, badge) =
        (theme::colours(ui), ui.allocate_exact_size(vec2(16.0, 16.0), Sense::hover()).0.center());
    match deed.state() {
        Some(state) => Card::paint_state(ui.painter(), badge, state),
        None => _ = ui.painter().circle_filled(badge, 3.0, colours.faint),
    }
    let column = ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 14.0;
        let what = RichText::new(&deed.what).size(12.5).color(if deed.node.is_some() {
            colours.strong
        } else {
            colours.faint
        });
        let what = ui.add(Label::new(what).wrap().sense(if deed.node.is_some() {
            Sense::CLICK
        } else {
            Sense::hover()
        }));
        // The badge tells the rest.
        let outcome = Some(deed.outcome())
            .filter(|words| words.contains(' '))
            .map(|words| words[..1].to_uppercase() + &words[1..] + ". ");
        let why = outcome.unwrap_or_default() + &deed.why;
        if !why.is_empty() {
            ui.add(Label::new(RichText::new(why.trim_end()).size(12.0)).wrap());
        }
        options(ui, deed);
        let (node, _) = deed.node.as_ref()?;
        let what = what
            .on_hover_cursor(CursorIcon::PointingHand)
            .on_hover_text(format!("Show it in “{}”", node.tree));
        what.clicked().then(|| Goto::Node(node.clone()))
    });
    column.inner
}

fn options(ui: &mut Ui, deed: &Deed) {
    let id = ui.layer_id().id.with((deed.node.as_ref().map(|(node, _)| node), "options"));
    let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let shown = deed
        .options
        .iter()
        .enumerate()
        .filter(|(place, it)| is_open || *place < FIRST_OPTIONS || it.is_chosen);
    shown.for_each(|(_, it)| {
        option(
            ui,
            it,
            is_open || (it.score.is_none() && deed.options.iter().all(|it| !it.is_chosen)),
        )
    });
    let has_more =
        deed.options.len() > FIRST_OPTIONS || deed.options.iter().any(|it| !it.facts.is_empty());
    if has_more
        && ui
            .link(
                RichText::new(if is_open { "Less" } else { "All options and their numbers" })
                    .size(11.0),
            )
            .clicked()
    {
        ui.data_mut(|data| data.insert_temp(id, !is_open));
    }
}

fn option(ui: &mut Ui, option: &Alternative, with_facts: bool) {
    let (colours, mark) = (theme::colours(ui), if option.is_chosen { "→" } else { "·" });
    let words = if with_facts {
        format!("{mark} {option}")
    } else {
        format!("{mark} {}: {}", option.label, option.verdict())
    };
    ui.add(
        Label::new(RichText::new(words).size(11.5).color(if option.is_chosen {
            colours.accent
        } else {
            colours.faint
        }))
        .wrap(),
    );
}
