//! The treads of stairs of any shape, and the line that leads over them.

use geo::{Area, BooleanOps, Centroid, MultiPolygon, Simplify};
use throng_crowd::Point;

use super::solid::{self, Solid};
use crate::plan::areas;

pub(super) const RISER: f64 = 0.18;
/// A tread that is so many times as large as most is a landing.
const LANDING: f64 = 2.2;
/// No bend is nearer than this to the next.
pub(super) const SHORTEST_LEG: f64 = 0.27;

#[derive(Clone)]
pub(super) struct Tread {
    pub height: f64,
    pub ground: MultiPolygon,
    pub middle: Point,
    pub is_landing: bool,
    /// Whether there is another at its height.
    pub has_twin: bool,
}

/// From the lowest up: its level faces that have nothing of it just over them. Of stairs that fork,
/// they are those of one arm.
pub(super) fn of(solid: &Solid) -> Vec<Tread> {
    let level = |face: &solid::Face| {
        let height = face.first()?.first()?.z;
        face.iter()
            .flatten()
            .all(|at| (at.z - height).abs() < 0.002)
            .then(|| (height, areas::odd(&solid::flat(face))))
    };
    let mut faces: Vec<_> = solid.faces().into_iter().filter_map(level).collect();
    faces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut treads = Vec::<Tread>::new();
    for same in faces.chunk_by(|a, b| b.0 - a.0 < 0.003) {
        let height = same[same.len() - 1].0;
        // Rounding leaves cracks between the triangles of a mesh.
        let ground = areas::closed(&areas::union(same.iter().map(|(_, it)| it.clone())), 0.004)
            .difference(&solid.section(height + 0.005));
        let pieces = areas::grown(&areas::grown(&ground, -0.04), 0.04).into_iter();
        let cost =
            |it: &Tread| treads.last().map_or(-it.area(), |last| last.middle.distance(it.middle));
        let all: Vec<_> = pieces.filter_map(|it| Tread::new(height, it.into())).collect();
        let has_twin = all.len() > 1;
        let nearest = all.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        treads.extend(nearest.map(|it| Tread { has_twin, ..it }));
    }
    let usual = median(treads.iter().map(Tread::area)).unwrap_or_default();
    treads.iter_mut().for_each(|it| it.is_landing = it.area() > LANDING * usual);
    if treads.iter().filter(|it| !it.is_landing).count() < 2 {
        return of_slope(solid).unwrap_or_default();
    }
    treads
}

/// Made up for stairs that are modelled without steps.
fn of_slope(solid: &Solid) -> Option<Vec<Tread>> {
    let (corners, [low, high]): (Vec<_>, _) =
        (solid.faces().into_iter().flatten().flatten().collect(), solid.heights());
    let [foot, head] = [low, high].map(|height| {
        let near = corners.iter().filter(|at| (at.z - height).abs() < 0.05).map(|at| at.truncate());
        let [least, most] = throng_crowd::scene::bounds(near);
        least.midpoint(most)
    });
    let (count, width) = (
        ((high - low) / RISER).round().clamp(2.0, 200.0),
        areas::frame(&solid.shadow())?.1[1].length(),
    );
    let halves = [(head - foot) / count / 2.0, (head - foot).try_normalize()?.perp() * width];
    let tread = |step: f64| {
        let ground = areas::odd(&[areas::rectangle(foot.lerp(head, (step + 0.5) / count), halves)]);
        Tread::new(low + (high - low) * (step + 1.0) / count, ground)
    };
    (0..count as u32).map(f64::from).map(tread).collect()
}

impl Tread {
    fn new(height: f64, ground: MultiPolygon) -> Option<Self> {
        let middle = ground.centroid().filter(|_| ground.unsigned_area() > 0.06)?;
        Some(Self {
            height,
            middle: Point::new(middle.x(), middle.y()),
            ground,
            is_landing: false,
            has_twin: false,
        })
    }

    fn area(&self) -> f64 {
        self.ground.unsigned_area()
    }

    /// Its edge on the side away from another.
    fn edge(&self, other: &Self) -> Point {
        let way = (self.middle - other.middle).normalize_or_zero();
        let corners = self.ground.iter().flat_map(|it| areas::points(it.exterior()));
        self.middle
            + way * corners.map(|at| (at - self.middle).dot(way)).fold(0.0, f64::max).min(0.3)
    }
}

/// The middle line from the front of the first tread to the back of the last, and the width of most.
/// Landings are crossed as the flights beside them point, since many models leave them out.
pub(super) fn course(treads: &[Tread]) -> Option<(Vec<Point>, f64)> {
    let steps: Vec<_> = treads.iter().filter(|it| !it.is_landing).collect();
    let ([first, second, ..], [.., before, last]) = (&steps[..], &steps[..]) else { return None };
    let width =
        median(steps.iter().filter_map(|it| Some(2.0 * areas::frame(&it.ground)?.1[0].length())))?;
    let middles: Vec<_> = steps.iter().map(|it| it.middle).collect();
    let going = median(middles.array_windows().map(|[a, b]| a.distance(*b)))?;
    let flights: Vec<_> = middles.chunk_by(|a, b| a.distance(*b) < LANDING * going).collect();
    let mut points = vec![first.edge(second)];
    for (index, flight) in flights.iter().enumerate() {
        points.extend(*flight);
        if let ([.., a, b], Some([c, d, ..])) = (flight, flights.get(index + 1)) {
            points.extend(across([[*a, *b], [*d, *c]], (going + width) / 2.0));
        }
    }
    points.push(last.edge(before));
    let line = areas::line(&points).simplify((0.18 * width).clamp(0.1, 0.4));
    let mut points: Vec<_> = line.coords().map(|it| Point::new(it.x, it.y)).collect();
    while let Some(short) = points.array_windows().position(|[a, b]| a.distance(*b) < SHORTEST_LEG)
    {
        (points.len() > 2).then(|| points.remove(short.max(1)))?;
    }
    Some((points, width))
}

/// The bends between two flights, each given by its last two treads on the way to the landing.
fn across(flights: [[Point; 2]; 2], reach: f64) -> Vec<Point> {
    let [(a, onward), (b, back)] =
        flights.map(|[far, near]| (near, (near - far).normalize_or_zero()));
    match onward.dot(back) {
        ..-0.9 => Vec::new(),
        // They lie side by side.
        0.7.. => {
            let lead = (b - a).dot(onward);
            vec![a + onward * (reach + lead.max(0.0)), b + back * (reach + (-lead).max(0.0))]
        }
        _ => {
            let ahead = [back, onward].map(|other| (b - a).perp_dot(other) / onward.perp_dot(back));
            let meet = ahead.iter().all(|it| (0.0..5.0 * reach).contains(it));
            meet.then_some(a + onward * ahead[0]).into_iter().collect()
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}
