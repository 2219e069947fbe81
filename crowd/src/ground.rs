//! Areas made of other areas.

use geo::{
    BooleanOps, Buffer, LineString, MultiPolygon, Orient, Polygon,
    buffer::{BufferStyle, LineCap, LineJoin},
    orient::Direction,
    unary_union,
};

use crate::{
    Point,
    scene::{Level, Shape},
};

/// The farthest from the origin that a point may be: enough for any map projection.
const FARTHEST: f64 = 1e8;

pub(crate) fn is_on_a_map(points: &[Point]) -> bool {
    points.iter().all(|point| point.is_finite() && point.length() < FARTHEST)
}

/// The floors, less the obstacles, with the doors.
pub(crate) fn of(level: &Level) -> MultiPolygon {
    let all = |shapes: &[Shape]| union(shapes.iter().map(Shape::rings));
    let bare = all(&level.floors).difference(&all(&level.obstacles));
    if level.doors.is_empty() { bare } else { bare.union(&all(&level.doors)) }
}

/// Shapes that are on no map are left out.
pub(crate) fn union(shapes: impl Iterator<Item = Vec<Vec<Point>>>) -> MultiPolygon {
    let polygon = |rings: Vec<Vec<Point>>| {
        let mut rings = rings.iter().map(|ring| line(ring));
        Some(Polygon::new(rings.next()?, rings.collect()).orient(Direction::Default))
    };
    let sound = shapes.filter(|rings| rings.iter().all(|ring| is_on_a_map(ring)));
    unary_union(&sound.filter_map(polygon).collect::<Vec<_>>())
}

pub(crate) fn rings(area: &MultiPolygon) -> Vec<Vec<Point>> {
    let rings = area.iter().flat_map(|part| [part.exterior()].into_iter().chain(part.interiors()));
    rings.map(|ring| ring.coords().skip(1).map(|c| Point::new(c.x, c.y)).collect()).collect()
}

/// The rings around a line. One that cannot be thickened gives its own points, for the checks to
/// find fault with.
pub(crate) fn thickened(points: &[Point], thickness: f64) -> Vec<Vec<Point>> {
    let is_sound = is_on_a_map(points)
        && (0.001..FARTHEST).contains(&thickness)
        && points.windows(2).any(|ends| ends[0].distance(ends[1]) > 0.001);
    let style =
        BufferStyle::new(thickness / 2.0).line_join(LineJoin::Miter(1.0)).line_cap(LineCap::Square);
    let around = is_sound.then(|| rings(&line(points).buffer_with_style(style)));
    around.filter(|rings| !rings.is_empty()).unwrap_or_else(|| vec![points.to_vec()])
}

fn line(points: &[Point]) -> LineString {
    points.iter().map(|point| (point.x, point.y)).collect()
}
