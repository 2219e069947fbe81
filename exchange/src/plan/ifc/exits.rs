//! The ways out of a building, and the ground before them.

use geo::{Area, BooleanOps, Intersects, MultiPolygon};
use throng_crowd::{Point, scene::Shape};

use super::deck::{Deck, OVERLAP, has};
use crate::plan::{
    Notes, areas,
    drawing::{Stair, Zone},
};

/// How deep the ground before an outer door is.
const APRON: f64 = 2.5;
/// How far the head of outer stairs may be from their door.
const PORCH: f64 = 6.0;
const MEND: &str = "move or delete it in the editor";

/// Each building has them on the storey nearest to elevation 0, of those with an outer door.
/// Where stairs lead down from such a door, the exit is at their foot.
pub(super) fn lay(stairs: &[Stair], decks: &mut [Deck], notes: &mut Notes) -> Vec<Zone> {
    let (mut order, mut served): (Vec<_>, _) = ((0..decks.len()).collect(), MultiPolygon::empty());
    order.sort_by(|a, b| decks[*a].elevation.abs().total_cmp(&decks[*b].elevation.abs()));
    let outer: Vec<_> = stairs.iter().filter(|it| is_outdoors(it, decks)).collect();
    let mut exits = Vec::new();
    for Stair { levels: [level, _], points, width } in outer.iter().copied() {
        let (out, deck) = ((points[0] - points[1]).normalize(), &mut decks[*level]);
        exits.push(deck.add_exit(*level, points[0], out.perp() * *width / 2.0, out));
        deck.outdoors = deck.ground.difference(&areas::enclosed(&deck.walls[0]));
        notes.guessed(
            "the foot of outer stairs is an exit, with some ground before it",
            MEND,
            None,
        );
    }
    for level in order {
        let heads = outer.iter().filter(|it| it.levels[1] == level);
        let heads: Vec<_> = heads.map(|it| it.ends()[1]).collect();
        let next = decks.iter().find(|it| it.height > decks[level].height + 2.0);
        let above = next.map_or_else(MultiPolygon::empty, |it| it.floors[0].clone());
        exits.extend(decks[level].lead_outside(level, &above, &heads, &mut served, notes));
    }
    if exits.is_empty() {
        notes.guessed(
            "where people leave, since no outer door was found",
            "move the gates to the real exits in the editor",
            None,
        );
    }
    exits
}

impl Deck {
    /// The doors that lead out of an outline, each with its way out.
    fn doors_out_of(&self, outline: &MultiPolygon) -> Vec<(Point, [Point; 2])> {
        let outer = |(middle, [side, front]): &(Point, [Point; 2])| {
            let beyond = |way: &Point| middle + way + way.normalize() * 0.6;
            let is_out = |way: &Point| {
                !has(outline, beyond(way))
                    && [outline, &self.ground].iter().all(|it| has(it, beyond(&-way)))
            };
            Some((*middle, [*side, [*front, -front].into_iter().find(is_out)?]))
        };
        self.doorways.iter().filter_map(outer).collect()
    }

    /// Lays some ground before each outer door, and gives an exit on each. The buildings that are
    /// `served` have theirs on another storey, and those that get some here join them. Where no door
    /// opens on nothing, an outer one opens on paving with no floor `above`. One by the head of outer
    /// `stairs` gets no exit of its own.
    fn lead_outside(
        &mut self,
        level: usize,
        above: &MultiPolygon,
        stairs: &[Point],
        served: &mut MultiPolygon,
        notes: &mut Notes,
    ) -> Vec<Zone> {
        let mut buildings =
            areas::filled(&self.floors[0].union(&self.walls[0]).union(&self.ground));
        let mut doors = self.doors_out_of(&buildings);
        if doors.is_empty() {
            buildings = areas::enclosed(&self.walls[0]);
            doors = self.doors_out_of(&buildings);
            doors.retain(|(middle, [_, front])| !has(above, middle + front.normalize() * APRON));
        }
        let building = |door: &Point| {
            buildings.iter().map(|it| MultiPolygon::from(it.clone())).find(|it| {
                it.intersects(&areas::odd(&[areas::rectangle(*door, [Point::X, Point::Y])]))
            })
        };
        let (mut exits, earlier, mut has_way_out) = (Vec::new(), served.clone(), false);
        for (middle, [side, front]) in doors {
            let Some(building) = building(&middle).filter(|it| !it.intersects(&earlier)) else {
                continue;
            };
            *served = served.union(&building);
            has_way_out = true;
            if stairs.iter().all(|head| head.distance(middle) > PORCH) {
                let out = front.normalize();
                exits.push(self.add_exit(
                    level,
                    middle + out * (front.length() - OVERLAP),
                    side,
                    out,
                ));
                notes.guessed("an outer door is an exit, with some ground before it", MEND, None);
            }
        }
        if has_way_out {
            self.outdoors = self.ground.difference(&buildings);
        }
        exits
    }

    /// On new ground before a way out, which reaches from `face` by `side` to either side.
    fn add_exit(&mut self, level: usize, face: Point, side: Point, out: Point) -> Zone {
        let side = side + side.normalize() * 0.6;
        let strip = |from: f64, to: f64| {
            areas::rectangle(face + out * from.midpoint(to), [side, out * (to - from) / 2.0])
        };
        self.floors.push(areas::odd(&[strip(0.0, APRON)]));
        self.survey();
        // Along a wall, it must not reach through that.
        let whole = strip(APRON - 0.8, APRON);
        let pieces =
            areas::odd(std::slice::from_ref(&whole)).difference(&self.walls[0]).into_iter();
        let largest = pieces.max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
        let shape =
            largest.and_then(|it| areas::shapes(&it.into()).pop()).unwrap_or(Shape::Polygon(whole));
        Zone { name: "Exit", kind: "exit", level, shape }
    }
}

/// Whether they lead from outside a storey's door down to the open ground.
fn is_outdoors(stair: &Stair, decks: &[Deck]) -> bool {
    let ([lower, upper], [foot, head]) = (stair.levels, stair.ends());
    let is_outside = |level: usize, at| !has(&areas::enclosed(&decks[level].walls[0]), at);
    let mut others = decks.iter().enumerate().filter(|(level, _)| *level != lower);
    decks[upper].doorways.iter().any(|(middle, _)| middle.distance(head) < PORCH)
        && others.all(|(_, deck)| {
            !has(&areas::filled(&deck.floors[0]), foot + (foot - stair.points[1]).normalize())
        })
        && is_outside(lower, foot)
        && is_outside(upper, head)
}
