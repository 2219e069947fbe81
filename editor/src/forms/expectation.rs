//! The fields of one thing that a test expects.

use std::collections::BTreeSet;

use egui::Ui;
use throng_runtime::{Arg, Type, syntax::Document};
use throng_sim::FIGURES;
use throng_widgets::{sentence, theme};

use super::{
    control,
    people::with,
    schema::{Control, SHARE, field},
    test::BASE,
};
use crate::{
    controls,
    fields::{self, Scope, Spec},
    workspace::View,
};

/// What a list shows, and the value for it, which is none to leave the field out.
type Choices = Vec<(String, Option<Document>)>;

const ONS: [(&str, &str); 4] =
    [("Start", "starts"), ("Success", "succeeds"), ("Failure", "fails"), ("Halt", "is stopped")];

/// Of a node, an event, a figure or two variants, by `kind`.
pub(super) fn new(view: &View, kind: usize) -> Document {
    let root = view.tree().and_then(|tree| tree.root.as_ref()).map_or(1, |node| node.id.0);
    match kind {
        0 => Document::record(
            "Node",
            [
                ("tree", view.state.open().into()),
                ("node", f64::from(root).into()),
                ("at_least", 1.0.into()),
            ],
        ),
        1 => Document::record("Event", [("name", "served".into()), ("at_least", 1.0.into())]),
        2 => Document::record("Figure", [("name", "mean_queue".into()), ("at_most", 4.0.into())]),
        _ => {
            let lower =
                Document::list(view.work.variants().first().map(|name| name.as_str().into()));
            Document::record(
                "Lower",
                [
                    ("name", "mean_journey_s".into()),
                    ("in", lower),
                    ("than", Document::list(["".into()])),
                ],
            )
        }
    }
}

/// Gives the changed expectation.
pub(super) fn show(ui: &mut Ui, view: &View, entry: &Document) -> Option<Document> {
    let mut form = Form { entry, changed: None };
    let text =
        |key| entry.get(&[key]).as_ref().and_then(Document::text).unwrap_or_default().to_owned();
    let events = || view.work.files().with(&view.work.draft()).events();
    match entry.name() {
        "Node" => {
            form.pick(
                ui,
                "tree",
                "Tree",
                "",
                texts(None, view.work.trees().map(|tree| tree.name.clone())),
            );
            let nodes =
                view.work.tree(&text("tree")).into_iter().flat_map(|tree| tree.nodes()).take(500);
            let node =
                |node| (sentence(node, view.catalogue(), theme::colours(ui)).text, node.id.0);
            let nodes = nodes
                .map(node)
                .map(|(words, id)| {
                    (
                        format!("{} (id {id})", controls::shortened(&words, 60)),
                        Some(f64::from(id).into()),
                    )
                })
                .collect();
            form.pick(ui, "node", "Node", "", nodes);
            form.pick(
                ui,
                "on",
                "When it",
                "",
                ONS.map(|(name, words)| {
                    (
                        words.to_owned(),
                        Document::read(name)
                            .ok()
                            .filter(|_| name != "Start" || entry.get(&["on"]).is_some()),
                    )
                })
                .into(),
            );
        }
        "Event" => form.pick(ui, "name", "Event", "", texts(None, events())),
        _ => {
            let known = FIGURES.map(|(name, meaning)| {
                (meaning.trim_start_matches("the ").to_owned(), Some(name.into()))
            });
            let measured = texts(None, view.work.files().with(&view.work.draft()).measures());
            form.pick(ui, "name", "Figure", "", [known.into(), measured].concat())
        }
    }
    if entry.name() == "Lower" {
        form.variants(ui, view);
        return form.changed;
    }
    if entry.name() == "Event" || text("name").ends_with("_queue") || entry.get(&["at"]).is_some() {
        form.pick(
            ui,
            "at",
            "At",
            "One place, or all of a kind.",
            texts(Some("anywhere"), places(view, entry.name() == "Event")),
        );
    }
    if entry.name() != "Figure" {
        let condition =
            entry.get(&["where"]).as_ref().and_then(control::arg).map(|arg| {
                if let Arg::Bool(yes) = arg { yes.to_string() } else { arg.to_string() }
            });
        let spec = Spec {
            help: "Only where this holds",
            ..Spec::new("Condition", Type::Bool, Scope::Person)
        };
        if let Some(new) = fields::formula(ui, view, &spec, &condition.unwrap_or_default()) {
            form.set("where", (!new.is_empty()).then(|| Arg::Expr(new).into()));
        }
        form.pick(
            ui,
            "after",
            "After",
            "Only for those who have had this event.",
            texts(Some("no matter"), events()),
        );
        form.pick(
            ui,
            "without",
            "Without",
            "Only for those who have not had this event.",
            texts(Some("no matter"), events()),
        );
    }
    for (key, label) in [("at_least", "At least"), ("at_most", "At most")] {
        let (current, hint) = (
            entry.get(&[key]).map(|it| it.line()).unwrap_or_default(),
            if entry.name() == "Figure" { "no limit" } else { "any number of times" },
        );
        match fields::row(
            ui,
            label,
            "",
            |_| {},
            |ui| controls::entered_text(ui, label, hint, &current),
        )
        .map(|text| text.trim().replace(',', "."))
        {
            Some(text) if text.is_empty() => form.set(key, None),
            Some(text) => text
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite())
                .into_iter()
                .for_each(|number| form.set(key, Some(number.into()))),
            None => {}
        }
    }
    form.changed
}

struct Form<'a> {
    entry: &'a Document,
    changed: Option<Document>,
}

impl Form<'_> {
    fn set(&mut self, key: &str, value: Option<Document>) {
        self.changed = Some(with(self.entry, key, value));
    }

    /// Those in which a figure is to be lower, and those than which.
    fn variants(&mut self, ui: &mut Ui, view: &View) {
        let variants = view.work.variants();
        let named = variants.iter().map(|name| (name.as_str(), name.as_str()));
        let choices: Vec<_> = [("", BASE)].into_iter().chain(named).collect();
        for (key, label) in [("in", "Is lower in"), ("than", "Than in")] {
            let list = self.entry.get(&[key]);
            let ticks =
                |ui: &mut Ui| ui.vertical(|ui| control::ticks(ui, list.as_ref(), &choices)).inner;
            if let Some(new) = ui.push_id(key, |ui| fields::row(ui, label, "", |_| {}, ticks)).inner
            {
                self.set(key, Some(new));
            }
        }
        let by = field(
            "by",
            "By at least",
            Control::Number(SHARE, Some(0.0)),
            "As a share of the higher.",
        );
        if let Some(new) = control::show(ui, view, &by, self.entry) {
            self.set("by", new);
        }
    }

    fn pick(&mut self, ui: &mut Ui, key: &str, label: &str, help: &str, mut choices: Choices) {
        let written = self.entry.get(&[key]).map(|it| it.line());
        let current = choices
            .iter()
            .find(|(_, value)| value.as_ref().map(Document::line) == written)
            .map(|(label, _)| label.clone());
        let labels: Vec<_> = choices.iter().map(|(label, _)| label).collect();
        let pick = |ui: &mut Ui| {
            controls::pick(
                ui,
                label,
                ui.available_width(),
                &current.or(written).unwrap_or_default(),
                &labels,
            )
        };
        if let Some(index) = fields::row(ui, label, help, |_| {}, pick) {
            self.set(key, choices.swap_remove(index).1);
        }
    }
}

fn texts(none: Option<&str>, names: impl IntoIterator<Item = String>) -> Choices {
    let named = names.into_iter().map(|name| (name.clone(), Some(name.as_str().into())));
    none.map(|label| (label.to_owned(), None)).into_iter().chain(named).collect()
}

/// Kinds, then names: of objects, or of all that an event can concern.
fn places(view: &View, are_all: bool) -> Vec<String> {
    let setup = view.work.setup();
    let vehicles = setup.scene.vehicles.iter().map(|it| &it.kind).filter(|_| are_all);
    let kinds: BTreeSet<_> = setup
        .scene
        .objects
        .iter()
        .map(|it| &it.kind)
        .chain(vehicles)
        .filter(|kind| !kind.is_empty())
        .collect();
    let parts = setup.parts.iter().filter(|(_, list, _)| {
        *list == "objects"
            || (are_all
                && matches!(
                    *list,
                    "vehicles" | "stairs" | "lifts" | "zones" | "lines" | "connections"
                ))
    });
    kinds.into_iter().chain(parts.map(|(name, ..)| name)).cloned().collect()
}
