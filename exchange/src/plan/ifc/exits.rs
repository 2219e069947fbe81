//! The outer doors of a building, and the ground before them.

use geo::{BooleanOps, Intersects, MultiPolygon};
use throng_crowd::{Point, scene::Shape};

use super::deck::{Deck, OVERLAP, has};
use crate::plan::{Notes, areas, drawing::Zone};

/// How deep the ground before an outer door is.
const APRON: f64 = 2.5;

/// Each building has them on the storey nearest to elevation 0, of those with an outer door.
pub(super) fn lay(decks: &mut [Deck], notes: &mut Notes) -> Vec<Zone> {
    let (mut order, mut served): (Vec<_>, _) = ((0..decks.len()).collect(), MultiPolygon::empty());
    order.sort_by(|a, b| decks[*a].elevation.abs().total_cmp(&decks[*b].elevation.abs()));
    let mut exits = Vec::new();
    for level in order {
        let next = decks.iter().find(|it| it.height > decks[level].height + 2.0);
        let above = next.map_or_else(MultiPolygon::empty, |it| it.floors[0].clone());
        exits.extend(decks[level].lead_outside(level, &above, &mut served, notes));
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
    /// opens on nothing, an outer one opens on paving with no floor `above`.
    fn lead_outside(
        &mut self,
        level: usize,
        above: &MultiPolygon,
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
        let (mut exits, earlier) = (Vec::new(), served.clone());
        for (middle, [side, front]) in doors {
            let Some(building) = building(&middle).filter(|it| !it.intersects(&earlier)) else {
                continue;
            };
            *served = served.union(&building);
            let out = front.normalize();
            let (face, side) =
                (middle + out * (front.length() - OVERLAP), side + side.normalize() * 0.6);
            let strip = |from: f64, to: f64| {
                areas::rectangle(face + out * from.midpoint(to), [side, out * (to - from) / 2.0])
            };
            self.floors.push(areas::odd(&[strip(0.0, APRON)]));
            exits.push(Zone {
                name: "Exit",
                kind: "exit",
                level,
                shape: Shape::Polygon(strip(APRON - 0.8, APRON)),
            });
            notes.guessed(
                "an outer door is an exit, with some ground before it",
                "move or delete it in the editor",
                None,
            );
        }
        self.survey();
        if !exits.is_empty() {
            self.outdoors = self.ground.difference(&buildings);
        }
        exits
    }
}
