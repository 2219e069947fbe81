//! Drawings in AutoCAD's exchange format.

mod binary;
mod curves;
mod drawn;
mod records;
mod roles;
mod strokes;

use std::path::Path;

use drawn::Drawn;
use geo::Area;
use throng_crowd::scene::{Shape, bounds};
use throng_runtime::Problem;
use throng_sim::files;

use super::{
    Choices, Drawing, Notes, Role, areas,
    drawing::{Level, Zone},
};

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
    let named = named.filter(|metres| (1.0..5000.0).contains(&(size * metres)));
    if let Some(across) = named.map(|metres| size * metres).filter(|across| *across > 250.0) {
        let what =
            format!("the header's unit is right, though it makes the drawing {across:.0} m across");
        notes.guessed(&what, "if that is wrong, name the unit", None);
    }
    named.unwrap_or_else(|| {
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
