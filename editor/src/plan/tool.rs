//! The tools, and what each makes of the points that it is given.

use egui_phosphor::regular as icons;
use throng_crowd::{
    Point,
    scene::{Shape, Zone},
};
use throng_runtime::{Problem, syntax::Document};
use throng_sim::Setup;

use super::{
    outline::{Outline, written, written_shape},
    sheet::{Look, Tile},
};
use crate::edits::PartEdit;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Tool {
    Select,
    Floor,
    Wall,
    Door,
    Obstacle,
    Entrance,
    Exit,
    Zone,
    Object,
    Stairs,
    Escalator,
    Lift,
    Vehicle,
    Line,
    Area,
    Measure,
}

/// The objects that every project can start from: a name, and the rest of its fields.
pub(super) const PRESETS: [(&str, &str); 5] = [
    ("Counter", r#"(kind: "counter", size: (1.2, 0.6), service: 3)"#),
    ("Turnstile", r#"(kind: "turnstile", size: (0.8, 1.2), service: 2, through: true)"#),
    ("Furniture", r#"(size: (1.8, 0.6))"#),
    ("Sign", r#"(kind: "sign", size: (1.2, 0.2), sign_range: 20)"#),
    ("Heater", r#"(kind: "heater", size: (0.6, 0.6), heat: 40)"#),
];

pub(super) const WALL: f64 = 0.2;
pub(super) const DOOR: f64 = 1.2;

impl Tool {
    pub const ALL: [Self; 16] = {
        use Tool::*;
        [
            Select, Floor, Wall, Door, Obstacle, Entrance, Exit, Zone, Object, Stairs, Escalator,
            Lift, Vehicle, Line, Area, Measure,
        ]
    };

    fn describe(self) -> [&'static str; 3] {
        const AREA: &str = "Drag a rectangle, or click corner after corner and end on the first.";
        match self {
            Self::Select => [
                "Select",
                icons::CURSOR,
                "Click to select. Drag it to move it, or its handles to reshape it.",
            ],
            Self::Floor => ["Floor", icons::SQUARE, AREA],
            Self::Wall => [
                "Wall",
                icons::WALL,
                "Drag a wall, or click corner after corner and click the last again.",
            ],
            Self::Door => {
                ["Door", icons::DOOR_OPEN, "Click on a wall, or drag an opening across it."]
            }
            Self::Obstacle => ["Obstacle", icons::PROHIBIT, AREA],
            Self::Entrance => {
                ["Entrance", icons::SIGN_IN, "Drag over the ground where people come in."]
            }
            Self::Exit => ["Exit", icons::SIGN_OUT, "Drag over the ground where people leave."],
            Self::Zone => ["Zone", icons::SELECTION, AREA],
            Self::Object => [
                "Object",
                icons::CUBE,
                "Click to place it. It turns its back to a wall nearby; R turns it elsewhere.",
            ],
            Self::Stairs => [
                "Stairs",
                icons::STAIRS,
                "Drag from the first step on this level to the last on the other. A handle on their edge bends them.",
            ],
            Self::Escalator => [
                "Escalator",
                icons::ESCALATOR_UP,
                "Drag the way that it runs, from this level to the other.",
            ],
            Self::Lift => ["Lift", icons::ELEVATOR, "Click to place it. R turns its door."],
            Self::Vehicle => ["Vehicle", icons::TRAIN, "Drag along the edge of the platform."],
            Self::Line => [
                "Counting line",
                icons::LINE_SEGMENT,
                "Drag across the way, from its left to its right.",
            ],
            Self::Area => ["Counting area", icons::USERS_THREE, AREA],
            Self::Measure => [
                "Measure",
                icons::RULER,
                "Drag between two points. Over a picture, a length that you know sets its scale.",
            ],
        }
    }

    pub fn name(self) -> &'static str {
        self.describe()[0]
    }

    pub fn icon(self) -> &'static str {
        self.describe()[1]
    }

    pub(super) fn hint(self) -> &'static str {
        self.describe()[2]
    }

    pub(super) fn draws_areas(self) -> bool {
        matches!(
            self,
            Self::Floor | Self::Obstacle | Self::Entrance | Self::Exit | Self::Zone | Self::Area
        )
    }

    /// How what it makes looks, and its outline through these points. Two points of an area are
    /// the corners of a rectangle if they were `dragged`.
    pub(super) fn sketch(self, points: &[Point], dragged: bool) -> (Look, Outline) {
        let ends = [points[0], points[points.len() - 1]];
        let flight =
            |width| Outline::Flight { points: ends.into(), width, can_bend: self == Self::Stairs };
        let area = Outline::Shape(if dragged {
            Shape::Rect(ends[0], ends[1])
        } else {
            Shape::Polygon(points.to_vec())
        });
        match self {
            Self::Wall => (Look::Obstacle, Outline::Shape(Shape::Line(points.to_vec(), WALL))),
            Self::Stairs => (Look::Stairs, flight(2.0)),
            Self::Escalator => (Look::Escalator, flight(1.0)),
            Self::Vehicle => (Look::Vehicle, Outline::Span { ends, width: 0.3 }),
            Self::Line => (Look::Line, Outline::Span { ends, width: 0.2 }),
            Self::Measure => (Look::Floor, Outline::Span { ends, width: 0.0 }),
            _ => (Look::Floor, area),
        }
    }

    /// The edit that adds it. `object` is what the Object tool makes copies of.
    pub(super) fn make(
        self,
        outline: &Outline,
        tile: &Tile,
        setup: &Setup,
        object: &Document,
    ) -> Result<PartEdit, Problem> {
        let (level, levels) = (tile.name(), &setup.scene.levels);
        let part = |name: &str, fields: Vec<(&str, Document)>| {
            Document::record("", [("name", name.into())].into_iter().chain(fields))
        };
        let alone = || {
            Problem::warning("there is no other level to lead to")
                .with_mend("add one first, with the button beside the levels above the plan")
        };
        Ok(match (self, outline) {
            (Self::Floor | Self::Wall | Self::Obstacle | Self::Door, Outline::Shape(shape)) => {
                let list = match self {
                    Self::Floor => "floors",
                    Self::Door => "doors",
                    _ => "obstacles",
                };
                PartEdit::AddShape { level: level.to_owned(), list, shape: written_shape(shape) }
            }
            (_, Outline::Shape(shape)) => {
                let kind = match self {
                    Self::Zone => None,
                    Self::Area => Some(("kind", Zone::COUNTING.into())),
                    _ => Some(("kind", self.name().to_lowercase().as_str().into())),
                };
                let zone = part(
                    self.name(),
                    kind.into_iter()
                        .chain([("level", level.into()), ("shape", written_shape(shape))])
                        .collect(),
                );
                match self {
                    Self::Entrance => PartEdit::AddEntrance(zone),
                    Self::Exit => PartEdit::AddExit(zone),
                    _ => PartEdit::Add("zones", zone),
                }
            }
            (Self::Line, Outline::Span { ends, .. }) => PartEdit::Add(
                "lines",
                part(
                    "Line",
                    vec![("level", level.into()), ("ends", Document::tuple("", ends.map(written)))],
                ),
            ),
            (Self::Vehicle, Outline::Span { ends, .. }) => {
                let doors = (ends[0].distance(ends[1]) / 6.0).round().clamp(1.0, 200.0);
                let numbers = [
                    ("doors", doors),
                    ("capacity", 40.0 * doors),
                    ("first", 30.0),
                    ("every", 120.0),
                    ("dwell", 20.0),
                ]
                .map(|(field, number)| (field, number.into()));
                PartEdit::Add(
                    "vehicles",
                    part(
                        "Train",
                        [
                            ("kind", "train".into()),
                            ("level", level.into()),
                            ("side", Document::tuple("", ends.map(written))),
                        ]
                        .into_iter()
                        .chain(numbers)
                        .collect(),
                    ),
                )
            }
            (_, Outline::Flight { points: ends, width, .. }) => {
                // The nearest level, and of two as near the upper.
                let distance = |other: &&throng_crowd::scene::Level| {
                    (other.elevation - tile.ground.level.elevation - 0.01).abs()
                };
                let other = levels
                    .iter()
                    .filter(|other| other.name != level)
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                    .ok_or_else(alone)?;
                let end = |level: &str, at| Document::tuple("", [level.into(), written(at)]);
                let more = if self == Self::Escalator {
                    ("escalator", 0.65.into())
                } else {
                    ("width", (*width).into())
                };
                PartEdit::Add(
                    "stairs",
                    part(
                        self.name(),
                        vec![
                            ("from", end(level, ends[0])),
                            ("to", end(&other.name, ends[1])),
                            more,
                        ],
                    ),
                )
            }
            (Self::Lift, Outline::Block { .. }) if levels.len() < 2 => return Err(alone()),
            (Self::Lift, Outline::Block { at, facing, .. }) => {
                let stops = Document::list(levels.iter().map(|level| level.name.as_str().into()));
                PartEdit::Add(
                    "lifts",
                    part(
                        "Lift",
                        vec![
                            ("levels", stops),
                            ("at", written(*at)),
                            ("facing", (*facing).into()),
                            ("capacity", 10.0.into()),
                        ],
                    ),
                )
            }
            (_, Outline::Block { at, facing, .. }) => {
                let mut object = object.clone();
                object.remove(&["queue"]);
                [("level", level.into()), ("at", written(*at)), ("facing", (*facing).into())]
                    .into_iter()
                    .for_each(|(field, value)| _ = object.set(&[field], value));
                PartEdit::Add("objects", object)
            }
            (_, Outline::Picture { .. } | Outline::Span { .. }) => {
                return Err(Problem::warning("this tool draws no part"));
            }
        })
    }
}
