//! The person who is being watched.

use egui::Ui;
use throng_widgets::{person_card, theme};

use crate::workspace::{Intent, View};

pub(crate) fn show(ui: &mut Ui, view: &View) {
    let Some(insight) = view.snapshot.insight.as_ref().filter(|_| view.state.watched.is_some())
    else {
        if let Some(id) = view
            .state
            .watched
            .filter(|id| view.snapshot.figures.iter().all(|figure| figure.id != *id))
        {
            ui.label(format!("Person {id} has left."));
        }
        return theme::hint(
            ui,
            "Click somebody on the plan to see their tree light up. Pausing makes them easier to catch.",
        );
    };
    if let Some((tree, node)) =
        person_card(ui, insight, view.catalogue(), |name| view.work.tree(name).map(|tree| &**tree))
    {
        let mut trail: Vec<_> = insight
            .path
            .iter()
            .map(|(name, _)| name.clone())
            .take_while(|name| *name != tree)
            .collect();
        trail.dedup();
        trail.push(tree);
        view.ask(Intent::Open(trail, Some(node)));
    }
}
