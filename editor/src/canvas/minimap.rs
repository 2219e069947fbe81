//! The whole tree in small, while the canvas leaves out much of it.

use egui::{Mesh, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, emath::RectTransform, vec2};
use throng_widgets::theme;

use super::Scene;
use crate::controls::Named;

/// Gives how far the view should move, if it was clicked or dragged.
pub(super) fn show(ui: &Ui, scene: &Scene) -> Option<Vec2> {
    let (area, bounds, colours) =
        (scene.painter.clip_rect(), scene.layout.bounds(), theme::colours(ui));
    let whole = scene.to_screen * bounds;
    if (area.intersects(whole) && area.intersect(whole).area() > 0.8 * whole.area())
        || area.size().min_elem() < 160.0
    {
        return None;
    }
    let size = vec2(120.0, (area.height() * 0.35).min(140.0));
    let frame = Rect::from_min_size(area.right_bottom() - size - Vec2::splat(8.0), size);
    let (response, to_map) = (
        ui.interact(frame, ui.id().with("minimap"), Sense::CLICK | Sense::DRAG).named("Minimap"),
        RectTransform::from_to(bounds, frame.shrink(6.0)),
    );
    scene.painter.rect(frame, 4, colours.panel, Stroke::new(1.0, colours.soft), StrokeKind::Inside);
    let mut mesh = Mesh::default();
    for slot in scene.layout.slots() {
        let rect = to_map.transform_rect(slot.rect);
        mesh.add_colored_rect(
            Rect::from_min_size(rect.min, rect.size().max(Vec2::splat(1.0))),
            colours.category(slot.card.category()).1.gamma_multiply(0.7),
        );
    }
    scene.painter.add(mesh);
    let shown =
        to_map.transform_rect(scene.to_screen.inverse() * area).expand(1.0).intersect(frame);
    scene.painter.rect(
        shown,
        2,
        colours.accent.gamma_multiply(0.1),
        Stroke::new(1.0, colours.accent),
        StrokeKind::Inside,
    );
    let wanted = to_map.inverse() * frame.clamp(response.interact_pointer_pos()?);
    Some(area.center() - scene.to_screen * wanted)
}
