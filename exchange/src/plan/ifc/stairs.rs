//! Stairs of any shape as straight flights, which are all that Throng has. One that turns or winds
//! gets a flight in its place that ends where it does, and that can be reached on both levels.

use geo::{Area, BooleanOps, Centroid, ConvexHull, MultiPolygon};
use throng_crowd::Point;

use super::{
    STEP,
    deck::{Deck, has},
    solid::{self, Solid},
    step::Item,
};
use crate::plan::{Notes, areas, drawing::Stair};

/// How far before a flight somebody stands, and how much room they need around them.
const STAND_OFF: f64 = 0.3;
const ELBOW: f64 = 0.21;
/// How many places that look right are tried in earnest.
const MOST_TRIES: usize = 80;

struct Tread {
    height: f64,
    ground: MultiPolygon,
    middle: Point,
}

#[derive(Clone, Copy)]
struct Flight {
    ends: [Point; 2],
    width: f64,
}

/// One for each two levels that it joins.
pub(super) fn flights(
    stair: &Item,
    solid: &Solid,
    decks: &mut [Deck],
    notes: &mut Notes,
) -> Vec<Stair> {
    let ([low, high], treads) = (solid.heights(), treads(solid));
    let mut found = Vec::new();
    let joins =
        |lower: &usize| low < decks[*lower].height + STEP && high > decks[lower + 1].height - STEP;
    let joined: Vec<_> = (0..decks.len() - 1).filter(joins).collect();
    if joined.is_empty() {
        notes.left_out(
            "stairs that do not join two storeys",
            "draw them in the editor if they should",
            stair.at,
        );
    }
    for lower in joined {
        let span = decks[lower].height + 0.02..decks[lower + 1].height + 0.1;
        let own: Vec<_> = treads.iter().filter(|it| span.contains(&it.height)).collect();
        let real = line(&own).or_else(|| slope(solid));
        let ground = MultiPolygon::from(solid.shadow().convex_hull());
        let Some((real, flight)) =
            real.and_then(|real| Some((real, fit(real, &own, &ground, &decks[lower..lower + 2])?)))
        else {
            notes.left_out(
                "stairs with no room to stand at an end",
                "draw them in the editor",
                stair.at,
            );
            continue;
        };
        if flight.ends.iter().zip(real.ends).any(|(own, real)| own.distance(real) > 0.7)
            || !is_straight(&own)
        {
            notes.guessed(
                "a straight flight stands in for stairs that turn",
                "move it in the editor if it is in the way",
                stair.at,
            );
        }
        decks[lower..lower + 2]
            .iter_mut()
            .for_each(|deck| deck.ground = deck.ground.difference(&flight.footprint()));
        found.push(Stair {
            ends: [(lower, flight.ends[0]), (lower + 1, flight.ends[1])],
            width: flight.width,
        });
    }
    found
}

/// Its level faces that have nothing of it just over them, from the lowest up.
fn treads(solid: &Solid) -> Vec<Tread> {
    let level = |face: &solid::Face| {
        let height = face.first()?.first()?.z;
        face.iter()
            .flatten()
            .all(|at| (at.z - height).abs() < 0.002)
            .then(|| (height, areas::odd(&solid::flat(face))))
    };
    let mut faces: Vec<_> = solid.faces().into_iter().filter_map(level).collect();
    faces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let tread = |same: &[(f64, MultiPolygon)]| {
        let height = same[same.len() - 1].0;
        let ground = areas::union(same.iter().map(|(_, it)| it.clone()))
            .difference(&solid.section(height + 0.005));
        let ground = areas::grown(&areas::grown(&ground, -0.04), 0.04);
        let middle = ground.centroid().filter(|_| ground.unsigned_area() > 0.06)?;
        Some(Tread { height, middle: Point::new(middle.x(), middle.y()), ground })
    };
    faces.chunk_by(|a, b| b.0 - a.0 < 0.003).filter_map(tread).collect()
}

/// From the front of the first tread to the back of the last, as wide as most treads are.
fn line(treads: &[&Tread]) -> Option<Flight> {
    let ([first, second, ..], [.., before, last]) = (treads, treads) else { return None };
    let edge = |tread: &Tread, other: &Tread| {
        let way = (tread.middle - other.middle).normalize_or_zero();
        let corners = tread.ground.iter().flat_map(|it| areas::points(it.exterior()));
        tread.middle
            + way * corners.map(|at| (at - tread.middle).dot(way)).fold(0.0, f64::max).min(0.3)
    };
    let mut widths: Vec<_> = treads
        .iter()
        .filter_map(|it| Some(2.0 * areas::frame(&it.ground)?.1[0].length()))
        .collect();
    widths.sort_by(f64::total_cmp);
    Some(Flight {
        ends: [edge(first, second), edge(last, before)],
        width: *widths.get(widths.len() / 2)?,
    })
}

/// Of stairs that are modelled without steps.
fn slope(solid: &Solid) -> Option<Flight> {
    let (corners, heights): (Vec<_>, _) =
        (solid.faces().into_iter().flatten().flatten().collect(), solid.heights());
    let end = |height: f64| {
        let near = corners.iter().filter(|at| (at.z - height).abs() < 0.05).map(|at| at.truncate());
        let [least, most] = throng_crowd::scene::bounds(near);
        least.midpoint(most)
    };
    Some(Flight {
        width: 2.0 * areas::frame(&solid.shadow())?.1[1].length(),
        ends: heights.map(end),
    })
}

fn is_straight(treads: &[&Tread]) -> bool {
    let [first, .., last] = treads else { return true };
    let along = (last.middle - first.middle).normalize_or_zero();
    treads.iter().all(|it| along.perp_dot(it.middle - first.middle).abs() < 0.2)
}

/// The flight that is most like the `real` one, of those that work.
fn fit(real: Flight, treads: &[&Tread], ground: &MultiPolygon, decks: &[Deck]) -> Option<Flight> {
    let ((middle, [long, short]), [foot, head]) = (areas::frame(ground)?, real.ends);
    let near = areas::grown(ground, 5.0);
    let free = [0, 1].map(|index| areas::grown(&decks[index].ground.intersection(&near), -ELBOW));
    let last =
        if let [.., before, last] = treads { last.middle - before.middle } else { head - foot };
    let ways = [last, head - foot, long, -long, short, -short].map(Point::normalize_or_zero);
    let (size, rise) = (long.length() + short.length(), decks[1].height - decks[0].height);
    let steps = |reach: f64, step: f64| {
        let count = (reach / step).min(15.0) as i32;
        (-count..=count).map(move |index| f64::from(index) * step)
    };
    let mut tries = Vec::new();
    for (way, width) in ways
        .into_iter()
        .flat_map(|way| [1.0, 0.7].map(|share| (way, (real.width * share).clamp(0.6, 50.0))))
    {
        let reach = long.dot(way).abs() + short.dot(way).abs();
        for aside in steps(size, (size / 15.0).max(0.1)) {
            // Outwards from within the stairs, to the first place where the upper floor is.
            let start = head + way.perp() * aside - way * 0.3;
            let has_room = |end: usize, at: Point| {
                Flight::stands(at, way * [-1.0, 1.0][end], width).all(|it| has(&free[end], it))
            };
            let Some(to) =
                (0..40).map(|it| start + way * 0.05 * f64::from(it)).find(|to| has_room(1, *to))
            else {
                continue;
            };
            let whole = ((to - middle).dot(way) + reach).max(rise);
            let runs = [(to - foot).dot(way)]
                .into_iter()
                .chain((0..15).map(|it| whole * (1.0 - f64::from(it) / 18.0)));
            for from in runs
                .filter(|run| *run > 0.6)
                .map(|run| to - way * run)
                .filter(|from| has_room(0, *from))
            {
                let steepness = (rise - from.distance(to)).max(0.0);
                let cost = to.distance(head)
                    + 0.3 * from.distance(foot)
                    + 0.7 * steepness
                    + (real.width - width).abs()
                    + 0.5 * (1.0 - way.dot(ways[0]));
                tries.push((cost, Flight { ends: [from, to], width }));
            }
        }
    }
    tries.sort_by(|a, b| a.0.total_cmp(&b.0));
    // It may reach out over the lower floor, so as not to be a ladder, but not through a wall.
    let within = areas::grown(&ground.union(&decks[0].ground.intersection(&near)), 0.05);
    let is_in_place = |it: &Flight| it.footprint().difference(&within).unsigned_area() < 0.02;
    tries
        .into_iter()
        .map(|(_, it)| it)
        .filter(is_in_place)
        .take(MOST_TRIES)
        .find(|it| it.works(&free))
}

impl Flight {
    /// Where people stand before an end, from one side to the other.
    fn stands(end: Point, out: Point, width: f64) -> impl Iterator<Item = Point> {
        let half = out.perp() * (width / 2.0 - 0.27).max(0.0);
        [-1.0, 0.0, 1.0].into_iter().map(move |side| end + out * STAND_OFF + half * side)
    }

    fn footprint(&self) -> MultiPolygon {
        let half = (self.ends[1] - self.ends[0]) / 2.0;
        areas::odd(&[areas::rectangle(
            self.ends[0] + half,
            [half, half.normalize().perp() * self.width / 2.0],
        )])
    }

    /// Whether it leaves each end joined to most of the ground that it was.
    fn works(&self, free: &[MultiPolygon; 2]) -> bool {
        let (taken, way) =
            (areas::grown(&self.footprint(), ELBOW), (self.ends[1] - self.ends[0]).normalize());
        [self.ends[0] - way * STAND_OFF, self.ends[1] + way * STAND_OFF].iter().zip(free).all(
            |(stand, free)| {
                let Some(before) =
                    free.iter().map(|it| MultiPolygon::from(it.clone())).find(|it| has(it, *stand))
                else {
                    return false;
                };
                let after = before.difference(&taken);
                let own = after.iter().find(|it| has(&(*it).clone().into(), *stand));
                own.is_some_and(|own| own.unsigned_area() > 0.6 * after.unsigned_area())
            },
        )
    }
}
