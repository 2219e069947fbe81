//! The project's behaviour tests, and how each came out.

use egui::{RichText, Ui};
use egui_phosphor::regular as icons;
use throng_runtime::syntax::Document;
use throng_widgets::theme;

use crate::{
    controls,
    edits::Edit,
    selection::Selection,
    workspace::{Action, Intent, Probe, Verdict, View},
};

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let (colours, tests) = (theme::colours(ui), view.work.tests());
    if view.trials.values().any(|trial| matches!(trial.verdict, Verdict::Running(_))) {
        controls::button(ui, icons::STOP, "Stop the tests")
            .clicked()
            .then(|| view.probe(Probe::StopTests));
    } else if !tests.is_empty() {
        controls::button(ui, icons::PLAY, "Run all tests")
            .clicked()
            .then(|| view.ask(Intent::Do(Action::RunTests)));
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    for (file, test) in &tests {
        let (trial, selection) = (view.trials.get(*file), Selection::Test((*file).to_owned()));
        let (glyph, colour, words) = match trial.map(|trial| &trial.verdict) {
            None => (icons::CIRCLE_DASHED, colours.faint, "not run"),
            Some(Verdict::Running(_)) => (icons::HOURGLASS, colours.accent, "running"),
            Some(Verdict::Unfit(_)) => (icons::WARNING, colours.lit, "cannot run"),
            Some(Verdict::Ran(_, failures)) if failures.is_empty() => {
                (icons::CHECK_CIRCLE, colours.good, "passed")
            }
            Some(Verdict::Ran(..)) => (icons::X_CIRCLE, colours.bad, "failed"),
        };
        let colour =
            colour.gamma_multiply(if trial.is_some_and(|it| it.changes != view.work.changes()) {
                0.45
            } else {
                1.0
            });
        let name = test.get(&["name"]);
        let name = name
            .as_ref()
            .and_then(Document::text)
            .filter(|name| !name.is_empty())
            .unwrap_or(file.trim_end_matches(".ron"));
        let row = controls::row(
            ui,
            view.state.selection == selection,
            theme::icon(glyph).color(colour),
            name,
            RichText::default(),
        );
        if controls::Named::named(row, &format!("{name}: {words}")).clicked() {
            view.select(selection);
        }
    }
    if controls::row(
        ui,
        false,
        theme::icon(icons::PLUS).color(colours.accent),
        "New test",
        RichText::default(),
    )
    .clicked()
    {
        view.edit(Edit::NewTest(None));
    }
    for problem in view.work.files().test_files().filter_map(|(_, test)| test.err()) {
        ui.label(RichText::new(controls::in_full(problem)).size(12.0).color(colours.bad));
    }
    if tests.is_empty() {
        ui.add_space(4.0);
        theme::hint(
            ui,
            "A test runs the project and expects something of a node, an event or a figure, such as that nobody gets stuck.",
        );
    }
}
