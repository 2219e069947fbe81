//! OpenStreetMap's data, whichever file it came in.

pub(super) mod pbf;
pub(super) mod xml;

use std::collections::HashMap;

use indexmap::IndexMap;
use throng_crowd::Point;
use throng_runtime::{Position, Problem};

use super::{
    Drawing, Notes,
    areas::{self, Ring},
    earth::Earth,
    streets::{Streets, Tags},
};

/// What its licence asks for.
const CREDIT: &str = "© OpenStreetMap contributors, ODbL";
const MOST_NODES: usize = 5_000_000;
/// The only keys that are read.
const KEYS: [&str; 15] = [
    "highway",
    "foot",
    "access",
    "area",
    "place",
    "width",
    "est_width",
    "tunnel",
    "bridge",
    "layer",
    "indoor",
    "building",
    "height",
    "building:levels",
    "type",
];

#[derive(Default)]
pub(super) struct Map {
    /// In degrees. Those that were drawn by hand have ids below 0.
    nodes: HashMap<i64, Point>,
    ways: IndexMap<i64, Group>,
    /// Multipolygons, whose members are ways.
    relations: Vec<Group>,
}

struct Group {
    members: Vec<i64>,
    tags: Tags,
    at: Option<Position>,
}

impl Group {
    fn new<'a>(
        members: Vec<i64>,
        tags: impl Iterator<Item = (&'a str, &'a str)>,
        at: Option<Position>,
    ) -> Self {
        let tags = tags
            .filter(|(key, _)| KEYS.contains(key))
            .map(|(key, value)| (key.to_owned(), value.to_owned()));
        Self { members, tags: Tags(tags.collect()), at }
    }

    fn is_area(&self) -> bool {
        self.tags.is_building() && !self.tags.is_walkable() || self.tags.is_square()
    }
}

impl Map {
    fn add_node(&mut self, id: i64, degrees: Point) -> Result<(), Problem> {
        self.nodes.insert(id, degrees);
        let problem = || {
            Problem::error(format!("the map has more than {MOST_NODES} nodes"))
                .with_mend("cut out the district that you need, as with `osmium extract`")
        };
        (self.nodes.len() <= MOST_NODES).then_some(()).ok_or_else(problem)
    }

    pub fn drawing(self, notes: &mut Notes) -> Result<Drawing, Problem> {
        let is_walked = |it: &&Group| it.tags.is_walkable() || it.tags.is_square();
        let outlines = self.relations.iter().filter(is_walked).flat_map(|it| &it.members);
        let walked =
            self.ways.values().filter(is_walked).chain(outlines.filter_map(|id| self.ways.get(id)));
        let earth = Earth::amid(
            walked.flat_map(|way| &way.members).filter_map(|id| self.nodes.get(id).copied()),
        );
        let points = |ids: &[i64]| -> Ring {
            ids.iter().filter_map(|id| Some(earth.on_plan(*self.nodes.get(id)?))).collect()
        };
        let is_whole = |way: &Group| way.members.iter().all(|id| self.nodes.contains_key(id));
        let (mut streets, clipped) = (Streets::default(), "export a larger area, or whole ways");
        for way in self.ways.values() {
            if !is_whole(way) && (way.is_area() || way.tags.is_walkable()) {
                notes.left_out(
                    "the part of a way whose nodes are not in the file",
                    clipped,
                    way.at,
                );
            }
            if way.is_area() {
                streets.add_area(&[points(&way.members)], &way.tags, way.at, notes);
            } else if way.tags.is_walkable() {
                for stretch in way.members.split(|id| !self.nodes.contains_key(id)) {
                    streets.add_way(points(stretch), &way.tags, way.at, notes);
                }
            } else if !way.tags.get("highway").is_empty() {
                let what = "a way that is not for walking, such as a motorway, a cycleway or a private road";
                notes.left_out(what, "tag it as a footway if it is", way.at);
            }
        }
        let is_wanted = |it: &&Group| {
            it.tags.get("type") == "multipolygon" && (it.is_area() || it.tags.is_walkable())
        };
        for relation in self.relations.iter().filter(is_wanted) {
            let ways = relation
                .members
                .iter()
                .filter_map(|id| self.ways.get(id))
                .filter(|way| is_whole(way));
            let lines: Vec<_> = ways.map(|way| points(&way.members)).collect();
            let (is_clipped, [rings, open]) =
                (lines.len() < relation.members.len(), areas::chained(lines, 1e-3));
            // With an outline missing, its holes would pass for outlines.
            match is_clipped || !open.is_empty() {
                true => notes.left_out(
                    "a square or building whose outline is not all in the file",
                    clipped,
                    relation.at,
                ),
                false => streets.add_area(&rings, &relation.tags, relation.at, notes),
            }
        }
        let drawing = streets.drawing()?;
        Ok(Drawing {
            location: Some(earth.location),
            credit: Some(CREDIT.to_owned()),
            walkway_length: drawing.walkway_length.or(Some(0.0)),
            ..drawing
        })
    }
}
