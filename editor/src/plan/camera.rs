//! From the levels' metres to the screen: one level, or all side by side.

use egui::{Pos2, Rect, Vec2, vec2};
use throng_crowd::Point;

use super::sheet::Tile;

/// The room around the levels when they fit, in screen points: for their names, above all.
const MARGIN: Vec2 = vec2(40.0, 60.0);
/// The spacings of the grid, in metres.
const STEPS: [f64; 9] = [0.05, 0.1, 0.25, 0.5, 1.0, 5.0, 10.0, 100.0, 1000.0];

#[derive(Clone, Copy)]
pub(super) struct Camera {
    /// What lies in the middle of the view, in the metres of the first level that is shown.
    middle: Point,
    /// Screen points to the metre.
    scale: f64,
    columns: usize,
}

/// From one level's metres to the screen.
#[derive(Clone, Copy)]
pub(super) struct Lens {
    origin: Point,
    pub scale: f64,
}

/// How far each level is shifted to lie in rows of so many, and the box around them all.
fn arrange(tiles: &[&Tile], columns: usize) -> (Vec<Point>, [Point; 2]) {
    let size = |tile: &&Tile| tile.bounds[1] - tile.bounds[0];
    let gap = tiles.iter().map(|tile| size(tile).max_element()).fold(0.0, f64::max)
        * Point::new(0.08, 0.09);
    let (mut shifts, mut extent) = (Vec::new(), Point::ZERO);
    for row in tiles.chunks(columns) {
        let (mut x, height) = (0.0, row.iter().map(|tile| size(tile).y).fold(0.0, f64::max));
        for tile in row {
            shifts.push(Point::new(x, -extent.y - (height + size(tile).y) / 2.0) - tile.bounds[0]);
            x += size(tile).x + gap.x;
        }
        extent = Point::new(extent.x.max(x), extent.y + height + gap.y);
    }
    let (first, extent) =
        (shifts.first().copied().unwrap_or_default(), (extent - gap).max(Point::ONE));
    (
        shifts.into_iter().map(|shift| shift - first).collect(),
        [Point::new(0.0, -extent.y) - first, Point::new(extent.x, 0.0) - first],
    )
}

impl Camera {
    /// With as many levels to a row as shows them largest.
    pub fn fitting(tiles: &[&Tile], area: Rect) -> Self {
        let camera = |columns: usize| {
            let [least, most] = arrange(tiles, columns).1;
            let scale =
                (point((area.size() - MARGIN.min(area.size() / 4.0)).max(Vec2::splat(20.0)))
                    / (most - least))
                    .min_element()
                    .min(60.0);
            Self {
                middle: least.midpoint(most)
                    + Point::Y * area.height().min(240.0) as f64 / 24.0 / scale
                        * f64::from(area.height() > 150.0),
                scale,
                columns,
            }
        };
        (2..=tiles.len().min(12))
            .map(camera)
            .fold(camera(1), |best, next| if next.scale > best.scale { next } else { best })
    }

    pub fn lenses(self, tiles: &[&Tile], area: Rect) -> Vec<Lens> {
        let lens = |shift: Point| Lens {
            origin: point(area.center().to_vec2())
                + (shift - self.middle) * Point::new(self.scale, -self.scale),
            scale: self.scale,
        };
        arrange(tiles, self.columns).0.into_iter().map(lens).collect()
    }

    /// At least near enough to tell people apart.
    pub fn close_up(self) -> Self {
        Self { scale: self.scale.max(16.0), ..self }
    }

    /// Zoomed about a point, given from the middle of the view, and then dragged.
    pub fn moved(self, about: Vec2, zoom: f64, drag: Vec2) -> Self {
        let scale = (self.scale * zoom).clamp(0.002, 400.0);
        Self {
            middle: self.middle
                + (point(about) / self.scale - point(about + drag) / scale) * Point::new(1.0, -1.0),
            scale,
            ..self
        }
    }
}

impl Lens {
    #[inline]
    pub fn place(self, at: Point) -> Pos2 {
        Pos2::new(
            (self.origin.x + at.x * self.scale) as f32,
            (self.origin.y - at.y * self.scale) as f32,
        )
    }

    pub fn ring(self, ring: &[Point]) -> Vec<Pos2> {
        ring.iter().map(|at| self.place(*at)).collect()
    }

    pub fn rect(self, [least, most]: [Point; 2]) -> Rect {
        Rect::from_two_pos(self.place(least), self.place(most))
    }

    pub fn point(self, at: Pos2) -> Point {
        (point(at.to_vec2()) - self.origin) / Point::new(self.scale, -self.scale)
    }

    /// The finest spacing of the grid whose lines are at least so many screen points apart.
    pub fn step(self, least: f64) -> f64 {
        STEPS.into_iter().find(|step| step * self.scale >= least).unwrap_or(10_000.0)
    }
}

fn point(vector: Vec2) -> Point {
    Point::new(vector.x.into(), vector.y.into())
}
