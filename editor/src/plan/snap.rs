//! Where a point goes: to a corner, onto the grid, or against a wall.

use throng_crowd::{
    Point,
    scene::{self, Shape},
};

use super::{
    camera::Lens,
    outline::{Handle, Outline, usual_angle},
    sheet::{Look, Tile},
    tool::DOOR,
};
use crate::selection::Item;

/// How near, in screen points, draws a point to a corner.
pub(super) const REACH: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Snap<'a> {
    pub tile: &'a Tile,
    pub lens: Lens,
    /// While Alt is held, points go where they are put.
    pub is_free: bool,
}

pub(super) fn nearest_on([a, b]: [Point; 2], at: Point) -> Point {
    a.lerp(b, ((at - a).dot(b - a) / a.distance_squared(b).max(1e-12)).clamp(0.0, 1.0))
}

pub(super) fn sides(rings: &[Vec<Point>]) -> impl Iterator<Item = [Point; 2]> {
    rings
        .iter()
        .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| [*a, *b]))
}

/// The side nearest to `at` if it is within `reach`, and the point on it.
fn nearest_side(
    sides: impl Iterator<Item = [Point; 2]>,
    at: Point,
    reach: f64,
) -> Option<([Point; 2], Point)> {
    let near = sides
        .map(|side| (side, nearest_on(side, at)))
        .filter(|(side, on)| on.distance(at) < reach && side[0] != side[1]);
    near.min_by(|a, b| a.1.distance(at).total_cmp(&b.1.distance(at)))
}

impl Snap<'_> {
    pub fn on_grid(self, at: Point) -> Point {
        let step = if self.is_free { 0.01 } else { self.lens.step(7.0) };
        (at / step).round() * step
    }

    /// At the nearest corner of anything but `except`, or else on the grid.
    pub fn point(self, at: Point, except: Option<&Item>) -> Point {
        let things =
            self.tile.things.iter().filter(|thing| Some(&thing.item) != except && !self.is_free);
        let corners = things
            .flat_map(|thing| thing.outline.handles(f64::MAX))
            .filter(|(handle, _)| matches!(handle, Handle::Corner(..)))
            .map(|(_, corner)| corner);
        let near = corners.filter(|corner| corner.distance(at) * self.lens.scale < REACH);
        near.min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)))
            .unwrap_or_else(|| self.on_grid(at))
    }

    /// A block of this size at `at`, with its back to a wall if one is near.
    pub fn block(self, at: Point, size: Point, facing: f64, keeps_clear: bool) -> Outline {
        let outlines = &self.tile.ground.outlines;
        let walls = sides(outlines)
            .filter(|[a, b]| a.distance(*b) >= size.x && !self.is_free && !keeps_clear);
        let Some(([a, b], _)) =
            nearest_side(walls, at, size.y / 2.0 + 0.6 + REACH / self.lens.scale)
        else {
            return Outline::Block { at: self.on_grid(at), facing, size, queue: None };
        };
        let (left, on) = ((b - a).normalize().perp(), nearest_on([a, b], self.on_grid(at)));
        let inward =
            if scene::contains(outlines, a.midpoint(b) + left * 0.02) { left } else { -left };
        Outline::Block {
            at: on + inward * size.y / 2.0,
            facing: usual_angle((inward.to_angle().to_degrees() * 10.0).round() / 10.0),
            size,
            queue: None,
        }
    }

    /// An opening through the wall at `at`.
    pub fn door(self, at: Point) -> Option<Outline> {
        let (reach, obstacles) = (0.4 + REACH / self.lens.scale, || {
            self.tile.things.iter().filter(|thing| thing.look == Look::Obstacle)
        });
        let in_line = obstacles().find_map(|thing| {
            let Outline::Shape(Shape::Line(points, thickness)) = &thing.outline else {
                return None;
            };
            Some((
                nearest_side(
                    points.windows(2).map(|side| [side[0], side[1]]),
                    at,
                    reach + thickness / 2.0,
                )?
                .0,
                [-thickness / 2.0, thickness / 2.0],
            ))
        });
        // Any other wall is cut from the floor on one side as far as the floor on the other.
        let ([a, b], [near, far]) = in_line.or_else(|| {
            let outlines = &self.tile.ground.outlines;
            let ([a, b], on) = nearest_side(sides(outlines), at, reach)?;
            let left = (b - a).normalize().perp();
            let sign = if scene::contains(outlines, on + left * 0.02) { -1.0 } else { 1.0 };
            let depth = (1..=30)
                .map(|step| f64::from(step) * 0.05)
                .find(|depth| scene::contains(outlines, on + left * sign * *depth))?;
            Some(([a, b], if sign > 0.0 { [0.0, depth] } else { [-depth, 0.0] }))
        })?;
        let (along, on) = ((b - a).normalize(), nearest_on([a, b], self.on_grid(at)));
        let corner =
            |aside: f64, across: f64| on + along * aside * DOOR / 2.0 + along.perp() * across;
        let corners = [
            corner(-1.0, near - 0.05),
            corner(1.0, near - 0.05),
            corner(1.0, far + 0.05),
            corner(-1.0, far + 0.05),
        ];
        Some(Outline::Shape(if along.abs().min_element() < 1e-6 {
            Shape::Rect(corners[0], corners[2])
        } else {
            Shape::Polygon(corners.into())
        }))
    }
}
