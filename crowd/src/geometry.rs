//! Points, segments and rings.

use crate::Point;

/// The unit vector at `degrees` anticlockwise from east.
pub(crate) fn direction(degrees: f64) -> Point {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    Point::new(cos, sin)
}

/// The point of the segment that is nearest to `point`.
#[inline]
pub(crate) fn nearest_on([a, b]: [Point; 2], point: Point) -> Point {
    let along = b - a;
    a + along * ((point - a).dot(along) / along.length_squared().max(1e-18)).clamp(0.0, 1.0)
}

/// Whether two segments cross, rather than touch or miss.
#[inline]
pub(crate) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let apart = |a: Point, b: Point, c: Point, d: Point| {
        (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
    };
    apart(a, b, c, d) && apart(c, d, a, b)
}

pub(crate) fn gap(one: [Point; 2], other: [Point; 2]) -> f64 {
    if cross(one, other) {
        return 0.0;
    }
    let ends = [(one, other[0]), (one, other[1]), (other, one[0]), (other, one[1])];
    ends.map(|(segment, end)| nearest_on(segment, end).distance(end))
        .into_iter()
        .fold(f64::MAX, f64::min)
}

/// The sides of a ring whose first point is not repeated.
pub(crate) fn sides(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| [*a, *b])
}

/// Whether `point` is within an odd number of the rings.
pub(crate) fn within(rings: &[Vec<Point>], point: Point) -> bool {
    let crosses = |[a, b]: &[Point; 2]| {
        (a.y > point.y) != (b.y > point.y) && ((*b - *a).perp_dot(point - *a) > 0.0) == (b.y > a.y)
    };
    rings.iter().flat_map(|ring| sides(ring)).filter(crosses).count() % 2 == 1
}

pub(crate) fn area(ring: &[Point]) -> f64 {
    sides(ring).map(|[a, b]| (a - ring[0]).perp_dot(b - ring[0])).sum::<f64>().abs() / 2.0
}

/// The least and the greatest corner of the box around the points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let empty = [Point::INFINITY, Point::NEG_INFINITY];
    points.into_iter().fold(empty, |[least, most], point| [least.min(point), most.max(point)])
}

/// The rectangle that has the segment as its middle line.
pub(crate) fn strip([a, b]: [Point; 2], width: f64) -> [Point; 4] {
    let side = (b - a).normalize_or(Point::X).perp() * width / 2.0;
    [a - side, b - side, b + side, a + side]
}
