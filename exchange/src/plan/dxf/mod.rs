//! Drawings in AutoCAD's exchange format.

mod binary;
mod curves;
mod records;
mod roles;
mod strokes;

use std::path::Path;

use geo::{Area, MultiPolygon};
use strokes::Layer;
use throng_crowd::scene::{self, Shape, bounds};
use throng_runtime::Problem;
use throng_sim::files;

use super::{
    Choices, Drawing, Notes, Role,
    areas::{self, Ring},
    drawing::{Level, Zone},
};

/// How thick a wall is that is drawn as one line, and how far apart the two lines of one may be.
const WALL: f64 = 0.1;
const THICKEST: f64 = 0.5;
/// Ends this near to each other meet.
const SLACK: f64 = 0.005;
/// The metres in each unit that `$INSUNITS` can name and a plan be drawn in.
const UNITS: [(i64, f64); 8] = [
    (1, 0.0254),
    (2, 0.3048),
    (4, 0.001),
    (5, 0.01),
    (6, 1.0),
    (10, 0.9144),
    (14, 0.1),
    (21, 0.304_800_61),
];

/// All that is drawn in one role, in metres.
#[derive(Default)]
struct Drawn {
    rings: Vec<Ring>,
    open: Vec<Ring>,
    /// Hatches, and lines that have a width.
    solids: Vec<MultiPolygon>,
}

pub(super) fn read(path: &Path, choices: &Choices, notes: &mut Notes) -> Result<Drawing, Problem> {
    let bytes = files::read_bytes(path)?;
    let converted = bytes.strip_prefix(binary::START).map(binary::as_text).transpose()?;
    let has_lines = converted.is_none();
    let text = files::text_of(path, converted.unwrap_or(bytes))?;
    let file = records::read(&text, has_lines)?;
    let mut layers = strokes::layers(&file, notes)?;
    let roles = roles::assign(&layers.keys().collect::<Vec<_>>(), &file.hidden, choices, notes)?;
    strokes::drop_strays(&mut layers, notes);
    let used = layers
        .values()
        .zip(&roles)
        .filter(|(_, role)| matches!(role, Some(Role::Floor | Role::Wall)));
    let [least, most] = bounds(used.flat_map(|(layer, _)| layer.points()));
    let metres = choices
        .unit
        .map_or_else(|| unit(file.unit, (most - least).max_element(), notes), |it| it.metres());
    if (most - least).max_element() * metres > 100_000.0 {
        return Err(Problem::error("the drawing is more than 100 km across")
            .with_mend("name its unit, or delete what lies far off"));
    }
    layers.values_mut().for_each(|layer| layer.scale(metres));
    let drawn = |role| {
        Drawn::of(
            layers
                .values()
                .zip(&roles)
                .filter(|(_, it)| **it == Some(role))
                .map(|(layer, _)| layer),
        )
    };

    let (floors, mut walls) = (drawn(Role::Floor), drawn(Role::Wall));
    for _ in &floors.open {
        notes.left_out(
            "a line on a floor's layer that closes no outline",
            "join its ends to the others",
            None,
        );
    }
    let mut floor = floors.area();
    let has_own_floor = !floor.0.is_empty();
    if !has_own_floor && let Some(outline) = walls.take_outline() {
        notes.guessed(
            "the floor is the outline around all the walls",
            "choose a layer for it, as with `--floors`",
            None,
        );
        floor = areas::odd(&[outline]);
    }
    let obstacles = walls.obstacles(&floor, has_own_floor, notes);
    if floor.0.is_empty() {
        notes.guessed(
            "the floor is what the walls stand around",
            "choose a layer for it, as with `--floors`",
            None,
        );
        floor = areas::enclosed(&obstacles);
    }
    if floor.unsigned_area() <= obstacles.unsigned_area() + 0.1 && !has_own_floor {
        let problem = Problem::error(
            "no floor was found: no outline is closed, and no walls stand around a room",
        );
        return Err(problem
            .with_mend("choose the layers, as with `--floors` and `--walls`, and check the unit"));
    }
    let mut zones = Vec::new();
    for (role, name, kind) in
        [(Role::Entrance, "Entrance", "entrance"), (Role::Exit, "Exit", "exit")]
    {
        let own = drawn(role);
        // A line across a doorway is an exit too.
        let lines = own.open.iter().map(|line| Shape::Line(line.clone(), 0.6));
        let shapes = areas::shapes(&own.area()).into_iter().chain(lines);
        zones.extend(shapes.map(|shape| Zone { name, kind, level: 0, shape }));
    }
    let level =
        Level { obstacles: areas::shapes(&obstacles), ..Level::ground(areas::shapes(&floor)) };
    Ok(Drawing { levels: vec![level], zones, ..Drawing::default() })
}

/// The header's unit, unless that makes the drawing no size for a building. Templates often name
/// one that the draughtsman did not use.
fn unit(named: Option<i64>, size: f64, notes: &mut Notes) -> f64 {
    let named = UNITS.iter().find(|(code, _)| Some(*code) == named).map(|(_, metres)| *metres);
    named.filter(|metres| (1.0..5000.0).contains(&(size * metres))).unwrap_or_else(|| {
        let (metres, name) = match size {
            3000.0.. => (0.001, "millimetres"),
            600.0.. => (0.01, "centimetres"),
            _ => (1.0, "metres"),
        };
        if size.is_finite() {
            let what = format!(
                "the unit is {name}, which makes the drawing {:.1} m across",
                size * metres
            );
            notes.guessed(&what, "if that is wrong, name the unit", None);
        }
        metres
    })
}

impl Drawn {
    fn of<'a>(layers: impl Iterator<Item = &'a Layer>) -> Self {
        let (mut lines, mut solids) = (Vec::new(), Vec::new());
        for layer in layers {
            solids.extend(layer.fills.iter().map(|rings| areas::odd(rings)));
            for (line, width) in &layer.lines {
                match (0.02..10.0).contains(width) {
                    true => solids.push(areas::stroked(line, *width)),
                    false => lines.push(line.clone()),
                }
            }
        }
        let [mut rings, mut open] = areas::chained(lines, SLACK);
        // Slips of the pen.
        let is_long = |line: &Ring| {
            bounds(line.iter().copied()).windows(2).any(|it| it[0].distance(it[1]) > 0.05)
        };
        open.extend(rings.extract_if(.., |ring| areas::size(ring) < 1e-3));
        open.retain(is_long);
        Self { rings, open, solids }
    }

    fn area(&self) -> MultiPolygon {
        let outlined = self.rings.iter().map(|ring| areas::odd(std::slice::from_ref(ring)));
        areas::union(outlined.chain(self.solids.iter().cloned()))
    }

    /// The ring that is around everything else, if there is one and it is no wall itself.
    fn take_outline(&mut self) -> Option<Ring> {
        let largest = (0..self.rings.len())
            .max_by(|a, b| areas::size(&self.rings[*a]).total_cmp(&areas::size(&self.rings[*b])))?;
        let around: Vec<_> = areas::grown(&areas::odd(&self.rings[largest..=largest]), 0.05)
            .iter()
            .map(|it| areas::points(it.exterior()))
            .collect();
        let solids = self.solids.iter().flatten().flat_map(|it| areas::points(it.exterior()));
        let mut others = self.rings.iter().chain(&self.open).flatten().copied().chain(solids);
        (!is_thin(&self.rings[largest]) && others.all(|at| scene::contains(&around, at)))
            .then(|| self.rings.remove(largest))
    }

    /// A ring is solid, unless it is a room: most of the floor, or around other lines where the
    /// floor is not drawn.
    fn obstacles(
        &self,
        floor: &MultiPolygon,
        has_own_floor: bool,
        notes: &mut Notes,
    ) -> MultiPolygon {
        let half = floor.unsigned_area() / 2.0;
        let is_room = |ring: &&Ring| {
            let starts =
                self.rings.iter().chain(&self.open).filter(|other| !std::ptr::eq(*other, *ring));
            let holds_lines = || {
                starts
                    .map(|it| it[0].midpoint(it[1]))
                    .any(|at| scene::contains(std::slice::from_ref(ring), at))
            };
            !is_thin(ring)
                && (areas::size(ring) > half.max(4.0) || (!has_own_floor && holds_lines()))
        };
        let (rooms, solid): (Vec<_>, Vec<_>) = self.rings.iter().partition(is_room);
        let lines: Vec<_> =
            self.open.iter().chain(rooms).map(|line| areas::stroked(line, WALL)).collect();
        if !lines.is_empty() {
            notes.guessed(
                "a line is a wall of 0.1 m, and two within 0.5 m are one wall",
                "draw walls as closed outlines",
                None,
            );
        }
        let solid = solid.into_iter().map(|ring| areas::odd(std::slice::from_ref(ring)));
        areas::union(
            solid
                .chain(self.solids.iter().cloned())
                .chain([areas::closed(&areas::union(lines), THICKEST - WALL)]),
        )
    }
}

fn is_thin(ring: &Ring) -> bool {
    2.0 * areas::size(ring)
        < THICKEST * ring.windows(2).map(|side| side[0].distance(side[1])).sum::<f64>()
}
