//! Pictures of a scene that are only to be looked at.

use egui::{Align2, Color32, FontId, Mesh, Painter, Rect, vec2};
use throng_runtime::syntax::Document;
use throng_sim::page::Shading;
use throng_widgets::theme::Colours;

use super::{Camera, Pen, Sheet, Tile, bars};

/// All its levels side by side, as large as the painter has room for.
pub(crate) fn thumbnail(painter: &Painter, area: Rect, sheet: &Sheet) {
    paint(painter, area, sheet.tiles.iter().collect(), |_, _| {});
}

/// The same with names and a ruler.
pub(crate) fn overview(painter: &Painter, area: Rect, sheet: &Sheet) {
    thumbnail(painter, area, sheet);
    let (tiles, colours): (Vec<_>, _) = (sheet.tiles.iter().collect(), Colours::of(painter.ctx()));
    for (tile, lens) in tiles.iter().zip(Camera::fitting(&tiles, area).lenses(&tiles, area)) {
        let pen = Pen { painter, lens, colours, words: Some(area.center()) };
        pen.names(tile, &sheet.setup.scene);
        (tiles.len() > 1).then(|| pen.title(tile));
        std::ptr::eq(*tile, tiles[0]).then(|| bars::ruler(&pen));
    }
    credit(painter, &sheet.setup.document);
}

/// One level, with coloured squares on its floor.
pub(crate) fn heat_map(
    painter: &Painter,
    area: Rect,
    sheet: &Sheet,
    level: &str,
    shading: &Shading,
) {
    let colours: Vec<_> = shading.scale.iter().map(|(hex, _)| shade(hex)).collect();
    paint(painter, area, sheet.tiles.iter().filter(|it| it.name() == level).collect(), |pen, _| {
        let mut mesh = Mesh::default();
        for (at, class) in &shading.squares {
            mesh.add_colored_rect(
                pen.lens.rect([-0.5, 0.5].map(|half| at + half * shading.cell)),
                colours[*class],
            );
        }
        painter.add(mesh);
    });
}

/// One of a map's colours. The paler it is, the more it lets through, or on a dark floor the least
/// would stand out most.
pub(crate) fn shade(hex: &str) -> Color32 {
    let colour = Color32::from_hex(hex).unwrap_or_default();
    let paleness = f32::from(colour.r().min(colour.g()).min(colour.b())) / 255.0;
    colour.gamma_multiply((1.25 - 1.3 * paleness).min(1.0))
}

/// Whom the plan is owed to, in the lower left corner.
pub(crate) fn credit(painter: &Painter, settings: &Document) {
    if let Some(credit) = settings.get(&["credit"]).as_ref().and_then(Document::text) {
        let (at, ink) = (
            painter.clip_rect().left_bottom() + vec2(10.0, -7.0),
            Colours::of(painter.ctx()).faint,
        );
        painter.text(at, Align2::LEFT_BOTTOM, credit, FontId::proportional(11.0), ink);
    }
}

/// `more` paints on each floor, under its walls and things.
fn paint(painter: &Painter, area: Rect, tiles: Vec<&Tile>, mut more: impl FnMut(&Pen, &Tile)) {
    for (tile, lens) in tiles.iter().zip(Camera::fitting(&tiles, area).lenses(&tiles, area)) {
        let pen = Pen { painter, lens, colours: Colours::of(painter.ctx()), words: None };
        pen.floor(tile);
        more(&pen, tile);
        pen.walls(tile);
        tile.things.iter().for_each(|thing| pen.thing(thing, None));
    }
}
