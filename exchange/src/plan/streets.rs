//! Walkways, squares and buildings, by OpenStreetMap's tags. GeoJSON's properties are read alike.

use std::collections::{BTreeMap, HashMap};

use geo::{Area, BooleanOps, BoundingRect, Intersects, MultiPolygon, Simplify};
use throng_crowd::{Point, scene::Shape};
use throng_runtime::{Position, Problem};

use super::{
    Drawing, Notes,
    areas::{self, Ring},
    drawing::{Level, Zone},
};

/// Each kind of `highway` that can be walked, and how wide it is taken to be. For a large road, that
/// is its two pavements together.
const WIDTHS: [(&str, f64); 16] = [
    ("footway", 2.5),
    ("pedestrian", 6.0),
    ("path", 2.0),
    ("steps", 2.5),
    ("corridor", 3.0),
    ("living_street", 5.0),
    ("residential", 4.0),
    ("service", 3.5),
    ("unclassified", 4.0),
    ("track", 3.0),
    ("tertiary", 4.0),
    ("tertiary_link", 4.0),
    ("secondary", 4.0),
    ("secondary_link", 4.0),
    ("primary", 4.0),
    ("primary_link", 4.0),
];
/// Two can just pass.
const NARROWEST: f64 = 1.0;
const STOREY: f64 = 3.2;
/// More than a plan can be made of in a few minutes.
const MOST_METRES: f64 = 500_000.0;

#[derive(Debug, Clone, Default)]
pub(super) struct Tags(pub BTreeMap<String, String>);

/// What is gathered from a map, in metres.
#[derive(Default)]
pub(super) struct Streets {
    ways: Vec<Way>,
    squares: Vec<MultiPolygon>,
    /// The ground of the buildings that stand on it.
    blocks: Vec<MultiPolygon>,
    buildings: Vec<(MultiPolygon, f64)>,
}

struct Way {
    points: Vec<Point>,
    width: f64,
    is_steps: bool,
    /// Whether it lies under or over the ground.
    is_apart: bool,
}

impl Tags {
    pub fn get(&self, key: &str) -> &str {
        self.0.get(key).map_or("", |value| value.trim())
    }

    /// How wide such a way is taken to be, if one may walk on it.
    fn usual_width(&self) -> Option<f64> {
        let is_barred = self.get("foot") == "no"
            || (matches!(self.get("access"), "no" | "private")
                && !matches!(self.get("foot"), "yes" | "designated" | "permissive"));
        WIDTHS
            .iter()
            .find(|(kind, _)| *kind == self.get("highway") && !is_barred)
            .map(|(_, width)| *width)
    }

    pub fn is_walkable(&self) -> bool {
        self.usual_width().is_some()
    }

    pub fn is_building(&self) -> bool {
        !matches!(self.get("building"), "" | "no" | "false")
    }

    pub fn is_square(&self) -> bool {
        (self.is_walkable() && self.get("area") == "yes")
            || (self.get("place") == "square" && self.get("highway").is_empty())
    }

    /// A length such as `2.5`, `2,5 m`, `8 ft` or `6'6"`.
    fn metres(&self, key: &str) -> Option<f64> {
        let text = self.get(key).split(';').next()?.replace(',', ".");
        let (number, unit) = text
            .split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
        let (number, unit) = (number.parse::<f64>().ok()?, unit.trim());
        let metres = match unit.strip_prefix('\'') {
            Some(inches) => {
                0.3048 * number + 0.0254 * inches.trim_matches(['"', ' ']).parse().unwrap_or(0.0)
            }
            None => {
                number
                    * [("", 1.0), ("m", 1.0), ("cm", 0.01), ("ft", 0.3048)]
                        .iter()
                        .find(|it| it.0 == unit)?
                        .1
            }
        };
        (metres > 0.0 && metres < 1000.0).then_some(metres)
    }
}

impl Streets {
    pub fn add_way(
        &mut self,
        mut points: Vec<Point>,
        tags: &Tags,
        at: Option<Position>,
        notes: &mut Notes,
    ) {
        points.dedup();
        if points.len() < 2 {
            return;
        }
        let given =
            tags.metres("width").or(tags.metres("est_width")).filter(|width| *width <= 100.0);
        match given {
            None => notes.guessed(
                "the width of a walkway, from its kind",
                "give it a `width`, or change it in the editor",
                at,
            ),
            Some(..NARROWEST) => notes.guessed(
                "a walkway of under 1 m is 1 m wide, so that two can pass",
                "narrow it in the editor",
                at,
            ),
            _ => {}
        }
        let is_apart = !matches!(tags.get("tunnel"), "" | "no" | "building_passage")
            || !matches!(tags.get("bridge"), "" | "no")
            || !matches!(tags.get("layer"), "" | "0")
            || tags.get("indoor") == "yes";
        let is_steps = tags.get("highway") == "steps";
        if is_apart {
            notes.guessed(
                "a bridge, tunnel or indoor way lies on the ground, and joins what it crosses",
                "delete it if that matters",
                at,
            );
        }
        if is_steps {
            notes.guessed(
                "steps are level, and marked as a zone of the kind `steps`",
                "have a tree slow people there",
                at,
            );
        }
        let width = given.or(tags.usual_width()).unwrap_or(WIDTHS[0].1).max(NARROWEST);
        self.ways.push(Way { points, width, is_steps, is_apart });
    }

    /// A building, or else somewhere to walk.
    pub fn add_area(
        &mut self,
        rings: &[Ring],
        tags: &Tags,
        at: Option<Position>,
        notes: &mut Notes,
    ) {
        if !tags.is_building() {
            return self.squares.push(areas::odd(rings));
        }
        let height =
            tags.metres("height").or(tags.metres("building:levels").map(|count| count * STOREY));
        if height.is_none() {
            notes.guessed(
                "a building is three storeys high",
                "give it a `height` or `building:levels`",
                at,
            );
        }
        let stands = tags.get("building") != "roof" && matches!(tags.get("layer"), "" | "0");
        self.blocks.extend(stands.then(|| areas::odd(rings)));
        self.buildings.push((areas::odd(rings), height.unwrap_or(3.0 * STOREY).clamp(1.0, 1000.0)));
    }

    pub fn drawing(self) -> Result<Drawing, Problem> {
        let sides = self.ways.iter().flat_map(|way| way.points.windows(2));
        let length: f64 = sides.map(|ends| ends[0].distance(ends[1])).sum();
        if !(..=MOST_METRES).contains(&length) {
            let problem = Problem::error(format!(
                "the map has {:.0} km of walkways, and 500 is the most",
                length / 1000.0
            ));
            return Err(
                problem.with_mend("cut out the district that you need, as with `osmium extract`")
            );
        }
        let open = |square: &MultiPolygon| {
            let on_it = self.blocks.iter().filter(|it| it.intersects(square));
            // A square may be a building's yard or roof.
            let kiosks = on_it.filter(|it| 2.0 * it.unsigned_area() < square.unsigned_area());
            areas::shapes(&square.difference(&areas::union(kiosks.cloned())))
        };
        let mut floors: Vec<_> = self.squares.iter().flat_map(open).collect();
        let mut zones = Vec::new();
        for (way, points) in self.stretches() {
            let shape = Shape::Line(points, way.width);
            zones.extend(way.is_steps.then(|| Zone {
                name: "Steps",
                kind: "steps",
                level: 0,
                shape: shape.clone(),
            }));
            floors.push(shape);
        }
        if floors.is_empty() {
            let problem = Problem::error("the map has nowhere to walk");
            return Err(
                problem.with_mend("give it polygons, or ways with a tag such as `highway=footway`")
            );
        }
        let level = Level { buildings: self.buildings(), ..Level::ground(floors) };
        let walkway_length = (!self.ways.is_empty()).then_some(length);
        Ok(Drawing { levels: vec![level], zones, walkway_length, ..Drawing::default() })
    }

    /// The ways cut where they meet, since each stretch between two junctions has a width of its own.
    fn stretches(&self) -> Vec<(&Way, Vec<Point>)> {
        let key = |at: &Point| at.to_array().map(f64::to_bits);
        let mut uses: HashMap<_, u32> = HashMap::new();
        self.ways
            .iter()
            .flat_map(|way| &way.points)
            .for_each(|at| *uses.entry(key(at)).or_default() += 1);
        let mut all = Vec::new();
        for way in &self.ways {
            let mut from = 0;
            for to in (1..way.points.len())
                .filter(|to| to + 1 == way.points.len() || uses[&key(&way.points[*to])] > 1)
            {
                let mut points: Vec<_> =
                    way.points[from..=to].iter().map(|at| (at * 100.0).round() / 100.0).collect();
                points.dedup();
                all.extend((points.len() > 1).then_some((way, points)));
                from = to;
            }
        }
        all
    }

    /// Less the ways that lead through or along them, so that nobody is seen walking in a wall.
    fn buildings(&self) -> Vec<(Shape, f64)> {
        let open = self.ways.iter().filter(|way| !way.is_apart && !self.buildings.is_empty());
        let open: Vec<_> = open
            .map(|way| areas::stroked(&way.points, way.width))
            .filter_map(|it| Some((it.bounding_rect()?, it)))
            .collect();
        let cut = |(ground, height): &(MultiPolygon, f64)| {
            let near = open.iter().filter(|(around, _)| {
                ground.bounding_rect().is_some_and(|own| own.intersects(around))
            });
            let left = ground.difference(&areas::union(near.map(|(_, way)| way.clone())));
            // What a way leaves on its far side may be no more than a sliver.
            let left = areas::grown(&areas::grown(&left, -0.3), 0.3).simplify(0.1);
            areas::shapes(&left).into_iter().map(|shape| (shape, *height)).collect::<Vec<_>>()
        };
        self.buildings.iter().flat_map(cut).collect()
    }
}
