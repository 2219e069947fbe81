//! Working with areas, and making shapes of them.

use std::collections::HashMap;

use geo::{
    Area, BooleanOps, Buffer, LineString, MinimumRotatedRect, MultiPolygon, Orient, Polygon,
    Simplify,
    buffer::{BufferStyle, LineCap, LineJoin},
    orient::Direction,
    unary_union,
};
use throng_crowd::{Point, scene::Shape};

/// Nothing that is drawn lies farther from the origin, in any unit. Areas cannot be worked out with
/// what does, or with what is no number.
const FARTHEST: f64 = 1e12;

pub(super) type Ring = Vec<Point>;

pub(super) fn is_sound(points: &[Point]) -> bool {
    points.iter().all(|at| at.is_finite() && at.abs().max_element() < FARTHEST)
}

pub(super) fn line(points: &[Point]) -> LineString {
    points.iter().map(|at| (at.x, at.y)).collect()
}

pub(super) fn points(ring: &LineString) -> Ring {
    ring.coords().skip(1).map(|it| Point::new(it.x, it.y)).collect()
}

pub(super) fn size(ring: &[Point]) -> f64 {
    Polygon::new(line(ring), Vec::new()).unsigned_area()
}

/// What lies within an odd number of the rings, which may cross themselves and each other.
pub(super) fn odd(rings: &[Ring]) -> MultiPolygon {
    let sound = rings.iter().filter(|ring| ring.len() > 2 && is_sound(ring));
    let all: MultiPolygon = sound.map(|ring| Polygon::new(line(ring), Vec::new())).collect();
    all.union(&MultiPolygon::empty())
}

pub(super) fn union(all: impl IntoIterator<Item = MultiPolygon>) -> MultiPolygon {
    unary_union(
        &all.into_iter().flatten().map(|it| it.orient(Direction::Default)).collect::<Vec<_>>(),
    )
}

/// Larger all round by so much, or smaller, with its corners kept sharp.
pub(super) fn grown(area: &MultiPolygon, by: f64) -> MultiPolygon {
    area.buffer_with_style(BufferStyle::new(by).line_join(LineJoin::Miter(1.0)))
}

/// Without the gaps that are narrower than `gap`.
pub(super) fn closed(area: &MultiPolygon, gap: f64) -> MultiPolygon {
    grown(&grown(area, gap / 2.0), -gap / 2.0)
}

/// What the walls stand around, with them, though they have gaps as wide as a double door.
pub(super) fn enclosed(walls: &MultiPolygon) -> MultiPolygon {
    const DOORWAY: f64 = 2.5;
    grown(&filled(&grown(walls, DOORWAY / 2.0)), -DOORWAY / 2.0)
}

/// Without its holes.
pub(super) fn filled(area: &MultiPolygon) -> MultiPolygon {
    union(area.iter().map(|it| Polygon::new(it.exterior().clone(), Vec::new()).into()))
}

/// The ground under a line of this thickness, which ends where the line does.
pub(super) fn stroked(points: &[Point], thickness: f64) -> MultiPolygon {
    let style =
        BufferStyle::new(thickness / 2.0).line_join(LineJoin::Miter(1.0)).line_cap(LineCap::Butt);
    line(points).buffer_with_style(style)
}

/// The middle of the least rectangle around an area, and from there to the middles of a short side
/// and of a long one.
pub(super) fn frame(area: &MultiPolygon) -> Option<(Point, [Point; 2])> {
    let corners = points(area.minimum_rotated_rect()?.exterior());
    let [a, b, c, ..] = corners[..] else { return None };
    let mut halves = [(b - a) / 2.0, (c - b) / 2.0];
    halves.sort_by(|a, b| b.length().total_cmp(&a.length()));
    (halves[1].length() > 1e-4).then_some((a.midpoint(c), halves))
}

pub(super) fn rectangle(middle: Point, [along, across]: [Point; 2]) -> Ring {
    vec![
        middle - along - across,
        middle + along - across,
        middle + along + across,
        middle - along + across,
    ]
}

/// Along an ellipse with these half axes, from an angle and through another, in steps of 7.5° at most.
pub(super) fn arc(centre: Point, [x, y]: [Point; 2], from: f64, sweep: f64) -> Ring {
    let steps = (sweep.abs().to_degrees() / 7.5).ceil().clamp(1.0, 48.0) as u32;
    let at = |step: u32| libm::sincos(from + sweep * f64::from(step) / f64::from(steps));
    (0..=steps).map(at).map(|(sin, cos)| centre + x * cos + y * sin).collect()
}

/// An outline and its holes, as they are.
pub(super) fn shape(mut rings: Vec<Ring>) -> Shape {
    for ring in &mut rings {
        ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
    }
    let outline = if rings.is_empty() { Vec::new() } else { rings.remove(0) };
    if rings.is_empty() { Shape::Polygon(outline) } else { Shape::WithHoles(outline, rings) }
}

/// A shape for each part, to the millimetre, without the crumbs that working it out has left.
pub(super) fn shapes(area: &MultiPolygon) -> Vec<Shape> {
    const CRUMB: f64 = 2e-4;
    let ring = |ring: &LineString| {
        let mut ring: Ring = points(ring).iter().map(|at| (at * 1e3).round() / 1e3).collect();
        ring.dedup();
        (size(&ring) > CRUMB).then_some(ring)
    };
    let part = |part: &Polygon| {
        let holes = part.interiors().iter().filter_map(ring);
        Some(shape([ring(part.exterior())?].into_iter().chain(holes).collect()))
    };
    area.simplify(0.0005).iter().filter_map(part).collect()
}

/// Joins lines whose ends meet, within `slack`. Gives the rings, and the lines that stay open.
pub(super) fn chained(lines: Vec<Ring>, slack: f64) -> [Vec<Ring>; 2] {
    let cell = |at: Point| (at / slack).floor().to_array().map(|it| it as i64);
    let mut ends: HashMap<[i64; 2], Vec<usize>> = HashMap::new();
    let mut lines: Vec<_> = lines.into_iter().filter(|it| it.len() > 1).map(Some).collect();
    for (index, line) in lines.iter().flatten().enumerate() {
        [line[0], line[line.len() - 1]]
            .into_iter()
            .for_each(|end| ends.entry(cell(end)).or_default().push(index));
    }
    let is_ring = |line: &Ring| line.len() > 3 && line[0].distance(line[line.len() - 1]) <= slack;
    let [mut rings, mut open] = [Vec::new(), Vec::new()];
    for index in 0..lines.len() {
        let Some(mut line) = lines[index].take() else { continue };
        for _ in 0..2 {
            while !is_ring(&line) {
                let end = line[line.len() - 1];
                let [x, y] = cell(end);
                let near = (0..9).filter_map(|n| {
                    ends.get(&[x.saturating_add(n % 3 - 1), y.saturating_add(n / 3 - 1)])
                });
                let meets = |it: &mut Ring| {
                    !is_ring(it)
                        && [it[0], it[it.len() - 1]].iter().any(|at| at.distance(end) <= slack)
                };
                let Some(mut next) = near.flatten().find_map(|other| lines[*other].take_if(meets))
                else {
                    break;
                };
                if next[0].distance(end) > slack {
                    next.reverse();
                }
                line.extend(&next[1..]);
            }
            line.reverse();
        }
        if is_ring(&line) { rings.push(line) } else { open.push(line) }
    }
    [rings, open]
}
