//! The measures of a shape.

use egui::Ui;
use throng_crowd::scene::Shape;
use throng_runtime::syntax::Document;
use throng_widgets::theme;

use super::{
    control,
    schema::{Control, field, from},
};
use crate::{fields, plan, workspace::View};

/// What one of a level's shapes is called.
pub(crate) fn shape_name(list: &str, shape: &Shape) -> &'static str {
    match (list, shape) {
        ("floors", _) => "Floor",
        ("doors", _) => "Door",
        (_, Shape::Line(..)) => "Wall",
        _ => "Obstacle",
    }
}

pub(super) fn show(ui: &mut Ui, view: &View, shape: &Document) -> Option<Document> {
    let length = |ui: &mut Ui, label, most| {
        let new = control::show(
            ui,
            view,
            &field("1", label, Control::Number(from(0.01, "m", most), None), ""),
            shape,
        )??;
        Some(Document::tuple(shape.name(), [shape.get(&["0"])?, new]))
    };
    let changed = match shape.name() {
        "Rect" => {
            let moved = points(ui, shape, &[("Corner", "0"), ("Opposite", "1")]);
            let is_wanted = ui
                .button("Make it a polygon")
                .on_hover_text("Then each corner moves by itself, and more can be added")
                .clicked();
            let corners = shape
                .decode::<Shape>(&|_| Ok(0.0))
                .ok()
                .filter(|_| is_wanted)
                .map(|rect| rect.rings().remove(0));
            moved.or(corners.map(|corners| plan::written_shape(&Shape::Polygon(corners))))
        }
        "Circle" => points(ui, shape, &[("Centre", "0")]).or(length(ui, "Radius", 10.0)),
        "Line" => length(ui, "Thickness", 2.0),
        _ => None,
    };
    theme::hint(
        ui,
        match shape.name() {
            "Rect" | "Circle" => "On the plan, drag it to move it, and its handles to reshape it.",
            _ => {
                "On the plan, drag a corner to move it, or the middle of a side to add one. Double-click a corner to remove it."
            }
        },
    );
    changed
}

/// A line for each of the points in `value`, which are given by label and step.
pub(super) fn points(ui: &mut Ui, value: &Document, points: &[(&str, &str)]) -> Option<Document> {
    let mut changed = None;
    for (label, step) in points {
        let point = value.get(&[step])?;
        if let Some(new) =
            fields::row(ui, label, "", |_| {}, |ui| control::pair(ui, label, "m", &point))
        {
            changed.get_or_insert_with(|| value.clone()).set(&[step], new);
        }
    }
    changed
}
