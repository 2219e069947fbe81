//! Which levels stairs join, and where people step on and off.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use geo::{Area, BooleanOps, MultiPolygon};
use throng_crowd::{Point, course};
use throng_runtime::Position;

use super::{
    STEP,
    deck::{Deck, has},
    solid::Solid,
    step::Item,
    treads::{self, RISER, SHORTEST_LEG, Tread},
};
use crate::plan::{Notes, areas, drawing::Stair};

/// How far before a flight somebody stands, and how much room they need around them.
const STAND_OFF: f64 = 0.3;
const ELBOW: f64 = 0.21;
/// How far an end may be drawn back, and how far out, to find that room.
const BACK: f64 = 0.5;
const OUT: f64 = 2.0;
/// A piece of floor with less room than this is taken only if there is no other.
const NOOK: f64 = 2.0;
/// How far the next flight may be from one that ends between two storeys.
const LONGEST_LANDING: f64 = 5.0;

/// What the notes call some stairs, and where they are in the file.
type Source = (String, Position);

/// Stairs as the model has them.
pub(super) struct Climb {
    /// For the notes.
    name: String,
    at: Position,
    treads: Vec<Tread>,
}

impl Climb {
    pub fn new(item: &Item, solid: &Solid) -> Self {
        let name =
            Some(item.text(2)).filter(|it| !it.is_empty()).unwrap_or(format!("#{}", item.id));
        Self { name, at: item.at, treads: treads::of(solid) }
    }

    /// The deck at its foot or its head.
    fn deck(&self, end: usize, decks: &[Deck]) -> Option<usize> {
        let tread = [self.treads.first(), self.treads.last()][end]?;
        let gap = |index: &usize| (decks[*index].height - tread.height + [RISER, 0.0][end]).abs();
        let near =
            (0..decks.len()).filter(|it| gap(it) < STEP && decks[*it].is_near(&tread.ground, OUT));
        near.min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// The decks at its ends, and those that it passes and can be left for, from the lowest up.
    fn stops(&self, decks: &[Deck]) -> Vec<usize> {
        let ends = [0, 1].map(|end| self.deck(end, decks));
        let is_passed = |index: &usize| {
            let deck = &decks[*index];
            let is_by = |tread: &Tread| {
                (tread.height - deck.height).abs() < RISER + 0.05
                    && deck.is_near(&tread.ground, 0.3)
            };
            ends.iter().flatten().all(|end| (decks[*end].height - deck.height).abs() > 1.5)
                && self.treads.iter().any(is_by)
        };
        (0..decks.len()).filter(|it| ends.contains(&Some(*it)) || is_passed(it)).collect()
    }
}

/// Stairs as they are drawn, one for each two levels that any climb joins, each with what to call them.
pub(super) fn trace(
    climbs: Vec<Climb>,
    decks: &mut [Deck],
    notes: &mut Notes,
) -> (Vec<Stair>, Vec<Source>) {
    let (mut stairs, mut sources) = (Vec::new(), Vec::new());
    for climb in joined(climbs, decks) {
        let (stops, before) = (climb.stops(decks), stairs.len());
        for stop in &stops {
            let height = decks[*stop].height;
            let landings = climb
                .treads
                .iter()
                .filter(|it| it.is_landing && (it.height - height).abs() < RISER + 0.05);
            landings.for_each(|it| decks[*stop].extend(&it.ground));
        }
        for levels in stops.array_windows::<2>() {
            let [low, high] = levels.map(|it| decks[it].height);
            let [from, to] = [low + 0.02, high + 0.1]
                .map(|height| climb.treads.partition_point(|it| it.height < height));
            if let Some((points, width)) = treads::course(&climb.treads[from..to]) {
                stairs.push(Stair { levels: *levels, points, width: width.clamp(0.6, 50.0) });
                let which = format!("the stairs `{}` from `{}`", climb.name, decks[levels[0]].name);
                sources.push((which, climb.at));
            }
        }
        if stairs.len() > before && climb.treads.iter().filter(|it| it.has_twin).count() > 2 {
            let what = format!("one arm of the stairs `{}`, which fork", climb.name);
            notes.left_out(&what, "draw it in the editor, and check their width", climb.at);
        }
        if stairs.len() == before {
            let what = format!("the stairs `{}`, which do not join two storeys", climb.name);
            notes.left_out(&what, "draw them in the editor if they should", climb.at);
        }
    }
    (stairs, sources)
}

/// The same, with room to stand at their ends.
pub(super) fn fit(
    mut stairs: Vec<Stair>,
    sources: Vec<Source>,
    decks: &[Deck],
    notes: &mut Notes,
) -> Vec<Stair> {
    for (index, (which, source)) in sources.into_iter().enumerate().rev() {
        let real = stairs.remove(index);
        let Some(stair) = fitted(&real, &stairs, decks) else {
            let (what, at) = (format!("{which}, with no room to stand at an end"), real.points[0]);
            notes.left_out(
                &what,
                &format!("draw them in the editor, near ({:.1}, {:.1})", at.x, at.y),
                source,
            );
            continue;
        };

        if stair.ends().iter().zip(real.ends()).any(|(a, b)| a.distance(b) > 0.7)
            || stair.width < real.width
        {
            notes.guessed(
                &format!("an end or the width of {which}, to leave room to stand"),
                "check them in the editor",
                source,
            );
        }
        stairs.insert(index, stair);
    }
    stairs
}

/// With each that ends between two storeys carried on by the one that begins there.
fn joined(mut climbs: Vec<Climb>, decks: &[Deck]) -> Vec<Climb> {
    let foot = |it: &Climb| it.treads.first().map_or(f64::MIN, |it| it.height);
    climbs.sort_by(|a, b| foot(b).total_cmp(&foot(a)));
    let mut whole = Vec::new();
    while let Some(mut climb) = climbs.pop() {
        while let (Some(last), None) = (climb.treads.last(), climb.deck(1, decks)) {
            let gap = |(index, next): (usize, &Climb)| {
                let first = next
                    .treads
                    .first()
                    .filter(|it| (-0.05..2.5 * RISER).contains(&(it.height - last.height)))?;
                Some((index, first.middle.distance(last.middle)))
                    .filter(|it| it.1 < LONGEST_LANDING)
            };
            let nearest =
                climbs.iter().enumerate().filter_map(gap).min_by(|a, b| a.1.total_cmp(&b.1));
            let (height, Some((next, _))) = (last.height, nearest) else { break };
            climb
                .treads
                .extend(climbs.remove(next).treads.into_iter().filter(|it| it.height > height));
        }
        whole.push(climb);
    }
    whole
}

/// The stairs that are most like the `real` ones, of those with room at both ends.
fn fitted(real: &Stair, others: &[Stair], decks: &[Deck]) -> Option<Stair> {
    let near = areas::grown(&footprint(&real.points, real.width), OUT + 3.0);
    let free = real.levels.map(|level| {
        let here = others.iter().filter(|it| it.levels.contains(&level));
        let taken = areas::union(here.map(|it| footprint(&it.points, it.width)));
        decks[level].ground.intersection(&near).difference(&taken)
    });
    let with = |width: f64| {
        let (mut points, mut cost) = (real.points.clone(), 2.0 * (real.width - width));
        for end in 0..2 {
            points.reverse();
            cost += fit_end(&mut points, width, &free[end], &decks[real.levels[end]])?;
        }
        Some((cost, Stair { points, width, ..*real }))
    };
    let mut tries =
        [1.0, 0.8, 0.6].into_iter().filter_map(|share| with((real.width * share).max(0.6)));
    let first = tries.next()?;
    let others = tries.take(if first.0 > 0.5 { 2 } else { 0 });
    [first].into_iter().chain(others).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, it)| it)
}

/// Moves the last point, or leads on from it round a bend, until there is room to stand before it.
/// Gives about how many metres that has changed.
fn fit_end(points: &mut Vec<Point>, width: f64, free: &MultiPolygon, deck: &Deck) -> Option<f64> {
    let [.., before, end] = points[..] else { return None };
    let (way, back) =
        ((end - before).try_normalize()?, BACK.min(end.distance(before) - SHORTEST_LEG));
    points.pop();
    let kept = footprint(&[&points[..], &[end - way * back]].concat(), width);
    let room = areas::grown(&free.difference(&kept), -ELBOW);
    let roomy: MultiPolygon = room.iter().filter(|it| it.unsigned_area() > NOOK).cloned().collect();
    let steps = |from: f64, to: f64| {
        ((from / 0.05) as i32..=(to / 0.05) as i32).map(|it| f64::from(it) * 0.05)
    };
    let mut tries = Vec::new();
    for on in steps(-back, OUT) {
        let at = end + way * on;
        tries.push((on.abs(), vec![at], way));
        for turn in [FRAC_PI_4, -FRAC_PI_4, FRAC_PI_2, -FRAC_PI_2] {
            let (sin, cos) = libm::sincos(turn);
            let out = way.rotate(Point::new(cos, sin));
            let legs = steps(SHORTEST_LEG + 0.05, width / 2.0 + 1.0);
            tries.extend(legs.map(|leg| (on.abs() + leg + 0.3, vec![at, at + out * leg], out)));
        }
    }
    tries.sort_by(|a, b| a.0.total_cmp(&b.0));
    let works = |room: &MultiPolygon, (_, more, out): &(f64, Vec<Point>, Point)| {
        let stand = more[more.len() - 1] + out * STAND_OFF;
        let half = out.perp() * (width / 2.0 - 0.27).max(0.0);
        let line = [&[end][..], more, &[stand]].concat();
        [-1.0, 0.0, 1.0].iter().all(|side| has(room, stand + half * *side))
            && !line.array_windows().any(|[a, b]| deck.is_walled(*a, *b))
    };
    let best = |room| tries.iter().find(|it| works(room, it));
    let (cost, more, _) = best(&roomy).or_else(|| best(&room))?;
    points.extend(more);
    Some(*cost)
}

fn footprint(points: &[Point], width: f64) -> MultiPolygon {
    areas::odd(&course::outlines(&course::legs(points, width)))
}
