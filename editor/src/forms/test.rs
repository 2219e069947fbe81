//! A behaviour test: how it came out, what it is given and what it expects.

use egui::{Frame, Label, RichText, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::syntax::Document;
use throng_sim::clock;
use throng_widgets::theme;

use super::{
    control, expectation,
    people::{removable, with},
    schema::{Control, TIME, field},
};
use crate::{
    controls,
    edits::Edit,
    fields::{self, Changed, Scale},
    inspector::heading,
    workspace::{Intent, Probe, Verdict, View},
};

pub(super) const BASE: &str = "Base layout";
const MOST_SEEDS: usize = 1000;

pub(crate) fn test(ui: &mut Ui, view: &View, file: &str) {
    let Some(test) = view.work.tests().remove(file) else { return };
    heading(ui, (icons::FLASK, theme::colours(ui).accent), "Test", |ui| {
        if controls::icon_button(ui, icons::TRASH, "Delete the test").clicked() {
            view.edit(Edit::Test(file.to_owned(), None));
        }
        if controls::button(ui, icons::PLAY, "Run it").clicked() {
            view.probe(Probe::RunTests(vec![file.to_owned()]));
        }
    });
    outcome(ui, view, file);
    let text = |key: &str| {
        test.get(&[key]).as_ref().and_then(Document::text).unwrap_or_default().to_owned()
    };
    let part = |ui: &mut Ui, key: &str, show: &dyn Fn(&mut Ui) -> Changed<Document>| {
        let shown = ui.push_id(key, show);
        if let Some(new) = shown.inner {
            view.ask(Intent::Edit(
                Edit::Test(file.to_owned(), Some(with(test, key, new))),
                Some(shown.response.id),
            ));
        }
    };
    part(ui, "name", &|ui| {
        fields::row(
            ui,
            "Name",
            "",
            |_| {},
            |ui| controls::entered_text(ui, "Name of the test", "", &text("name")),
        )
        .map(|name| Some(name.trim().into()))
    });
    part(ui, "help", &|ui| {
        control::show(ui, view, &field("help", "What it checks", Control::Prose, ""), test)
    });
    controls::section(ui, "Expect");
    part(ui, "expect", &|ui| expectations(ui, view, test.get(&["expect"])).map(Some));
    controls::section(ui, "Given");
    part(ui, "variant", &|ui| {
        let (names, current) =
            ([vec![BASE.to_owned()], view.work.variants()].concat(), text("variant"));
        let pick = |ui: &mut Ui| {
            controls::pick(
                ui,
                "Variant of the test",
                ui.available_width(),
                if current.is_empty() { BASE } else { &current },
                &names,
            )
        };
        fields::row(ui, "Variant", "", |_| {}, pick)
            .map(|index| (index > 0).then(|| names[index].as_str().into()))
    });
    part(ui, "seeds", &|ui| seeds(ui, view, test.get(&["seeds"])));
    part(ui, "duration", &|ui| {
        control::show(
            ui,
            view,
            &field(
                "duration",
                "Duration",
                Control::Optional(TIME, 300.0),
                "Unless set, the project's.",
            ),
            test,
        )
    });
    part(ui, "set", &|ui| {
        parameters(ui, view, test.get(&["set"]).unwrap_or_else(|| Document::map([])))
    });
}

fn outcome(ui: &mut Ui, view: &View, file: &str) {
    let (Some(trial), colours) = (view.trials.get(file), theme::colours(ui)) else { return };
    match &trial.verdict {
        Verdict::Running(share) => {
            _ = ui.add(egui::ProgressBar::new(*share as f32).desired_height(8.0))
        }
        Verdict::Unfit(problems) => problems
            .iter()
            .for_each(|problem| controls::problem_label(ui, view.catalogue(), problem)),
        Verdict::Ran(_, failures) if failures.is_empty() => {
            _ = ui.colored_label(colours.good, "It passed.")
        }
        Verdict::Ran(test, failures) => {
            for failure in failures {
                controls::tinted(ui, colours.bad).corner_radius(4).show(ui, |ui| {
                    ui.take_available_width();
                    ui.add(
                        Label::new(
                            RichText::new(controls::in_words(&failure.problem, view.catalogue()))
                                .size(12.0),
                        )
                        .wrap(),
                    );
                    let person =
                        failure.agent.map(|id| format!(", person {id}")).unwrap_or_default();
                    let label =
                        format!("Go to seed {}{person}, at {}", failure.seed, clock(failure.time));
                    if ui
                        .link(&label)
                        .on_hover_text("This starts another run in place of the present one")
                        .clicked()
                    {
                        view.probe(Probe::OpenFailure(test.options_of(failure), failure.clone()));
                    }
                });
            }
        }
    }
    if trial.changes != view.work.changes() {
        theme::hint(ui, "That was before the last edit.");
    }
}

fn expectations(ui: &mut Ui, view: &View, list: Option<Document>) -> Option<Document> {
    let (list, mut changed) = (list.unwrap_or_else(|| Document::list([])), None);
    for (index, (_, entry)) in list.parts().enumerate() {
        let show = |ui: &mut Ui| {
            removable(ui, &format!("expectation {}", index + 1), |ui| {
                expectation::show(ui, view, &entry).map(Some)
            })
        };
        let shown =
            ui.push_id(index, |ui| Frame::group(ui.style()).inner_margin(6).show(ui, show).inner);
        changed = shown.inner.map(|new| with(&list, &index.to_string(), new)).or(changed);
    }
    if let Some(index) = controls::pick(
        ui,
        "Add an expectation",
        ui.available_width(),
        "Expect something of…",
        &["A node", "An event", "A figure", "A figure in two variants"],
    ) {
        changed.get_or_insert(list).insert::<&str>(&[], usize::MAX, expectation::new(view, index));
    }
    changed
}

/// Typed as `1, 2, 7` or `1-10`.
fn seeds(ui: &mut Ui, view: &View, list: Option<Document>) -> Changed<Document> {
    let current = list.map_or("1".to_owned(), |list| {
        list.parts().map(|(_, seed)| seed.line()).collect::<Vec<_>>().join(", ")
    });
    let help = "The test runs once on each, such as 1, 2, 7 or 1-10.";
    let typed = fields::row(
        ui,
        "Seeds",
        help,
        |_| {},
        |ui| controls::entered_text(ui, "Seeds", "1-10", &current),
    )?;
    let range = |part: &str| {
        let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
        Some(first.trim().parse::<u32>().ok()?..=last.trim().parse().ok()?)
    };
    let ranges: Option<Vec<_>> =
        typed.split([',', ';']).filter(|part| !part.trim().is_empty()).map(range).collect();
    let seeds: Vec<_> = ranges
        .into_iter()
        .flatten()
        .flatten()
        .take(MOST_SEEDS + 1)
        .map(|seed| f64::from(seed).into())
        .collect();
    if seeds.is_empty() || seeds.len() > MOST_SEEDS {
        let problem = throng_runtime::Problem::warning(format!(
            "`{typed}` is not a list of 1 to {MOST_SEEDS} seeds"
        ));
        view.ask(Intent::Tell(Some(problem.with_mend("write it like 1, 2, 7 or 1-10"))));
        return None;
    }
    Some(Some(Document::list(seeds)))
}

fn parameters(ui: &mut Ui, view: &View, map: Document) -> Changed<Document> {
    let (all, mut changed) = (&view.work.setup().parameters, None);
    for (name, value) in map.parts() {
        let scale = Scale {
            slider: all.iter().find(|it| it.name == name).and_then(|it| it.slider),
            ..Scale::default()
        };
        let mut number = value.line().parse().unwrap_or(0.0);
        let show = |ui: &mut Ui| {
            fields::row(
                ui,
                name,
                "",
                |_| {},
                |ui| fields::number(ui, &format!("{name} in the test"), &scale, &mut number),
            )
            .then(|| Some(number.into()))
        };
        changed = ui
            .push_id(name, |ui| removable(ui, name, show))
            .inner
            .map(|new| with(&map, name, new))
            .or(changed);
    }
    let others: Vec<_> = all.iter().filter(|it| map.get(&[&it.name]).is_none()).collect();
    let names: Vec<_> = others.iter().map(|it| &it.name).collect();
    if !others.is_empty()
        && let Some(index) =
            controls::pick(ui, "Set a parameter", ui.available_width(), "Set a parameter…", &names)
    {
        changed = Some(with(&map, names[index], Some(others[index].value.into())));
    }
    changed.map(|map| Some(map).filter(|map| map.parts().next().is_some()))
}
