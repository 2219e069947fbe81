//! The step from placing an object to seeing people use it.

use std::collections::BTreeSet;

use egui::Ui;
use throng_crowd::scene::Object;
use throng_runtime::syntax::Document;
use throng_widgets::theme;

use crate::{
    edits::{Edit, NodeEdit, Spot},
    workspace::View,
};

/// If the object serves people and no tree knows of it, offers to make that the first thing they do.
pub(super) fn offer(ui: &mut Ui, view: &View, object: &Object) {
    if object.service == 0.0
        || object.kind.is_empty()
        || view.work.trees_mention(&object.kind)
        || view.work.trees_mention(&object.name)
    {
        return;
    }
    ui.add_space(6.0);
    theme::hint(
        ui,
        format!(
            "People use only what their tree tells them to, and no tree looks for “{}”.",
            object.kind
        ),
    );
    let names: BTreeSet<_> = view.snapshot.arrivals.iter().map(|(_, tree)| tree).collect();
    for (name, root) in
        names.into_iter().filter_map(|name| Some((name, view.work.tree(name)?.root.as_ref()?)))
    {
        if ui
            .button(format!("Let “{name}” use one first"))
            .on_hover_text("Adds the tree “Use a validator”, which works for any object")
            .clicked()
        {
            let inputs = Document::map([
                ("kind", object.kind.as_str().into()),
                ("sight", 1000.0.into()),
                ("insist", true.into()),
            ]);
            let node = Document::record(
                "Subtree",
                [("tree", "Use a validator".into()), ("inputs", inputs)],
            );
            let spot = if root.kind == "Sequence" {
                Spot::Child(root.id, 0)
            } else {
                Spot::Above(root.id)
            };
            view.edit(Edit::Nodes(name.clone(), NodeEdit::Paste(node.line(), spot)));
        }
    }
}
