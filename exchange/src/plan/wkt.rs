//! Well-known text, as JuPedSim, PedPy and GIS programs write it.

use std::str::FromStr;

use throng_crowd::Point;
use throng_runtime::{Position, Problem};
use wkt::Wkt;

use super::{
    Drawing, Notes, Unit, areas,
    drawing::Level,
    earth::{Scale, check_projection},
};

const DEEPEST: usize = 32;
const EXAMPLE: &str = "POLYGON ((0 0, 10 0, 10 5, 0 5, 0 0))";

/// An outline, then its holes.
type Rings = Vec<Vec<Point>>;

pub(super) fn read(text: &str, unit: Option<Unit>, notes: &mut Notes) -> Result<Drawing, Problem> {
    let (polygons, sources): (Vec<_>, _) = polygons(text, notes)?.into_iter().unzip();
    let points = polygons.iter().flatten().flatten().copied();
    let scale = Scale::of(points, unit, text.contains("SRID=4326;").then_some(true), notes);
    let system = text.find("SRID=").and_then(|at| text[at..].split_once(';'));
    system.map(|(name, _)| check_projection(name, &scale, unit, notes)).transpose()?;
    let shape = |rings: &Rings| areas::shape(rings.iter().map(|ring| scale.all(ring)).collect());
    let levels = vec![Level::ground(polygons.iter().map(shape).collect())];
    Ok(Drawing { levels, sources, location: scale.location(), ..Drawing::default() })
}

/// Every polygon of the geometries in a text, each with where its geometry begins.
fn polygons(text: &str, notes: &mut Notes) -> Result<Vec<(Rings, Position)>, Problem> {
    let mut polygons = Vec::new();
    let mut last = (0, Position { line: 1, column: 1 });
    for (start, geometry) in split(text)? {
        // From the last one on, or a file of many would take ever longer for each.
        let more = Position::after(&text[last.0..start]);
        let column = if more.line == 1 { last.1.column + more.column - 1 } else { more.column };
        let at = Position { line: last.1.line + more.line - 1, column };
        last = (start, at);
        // PostGIS puts the projection first.
        let geometry = geometry.rsplit(';').next().unwrap_or(geometry);
        if ["CURVE", "CIRCULARSTRING", "SURFACE"]
            .iter()
            .any(|it| geometry.to_uppercase().contains(it))
        {
            let problem =
                Problem::error("Throng does not read curves and surfaces in well-known text");
            return Err(problem
                .with_mend("turn them into polygons, as with `ST_CurveToLine`")
                .at(at));
        }
        let geometry = Wkt::from_str(geometry).map_err(|cause| {
            Problem::error(format!("this geometry is not well-known text: {cause}"))
                .with_mend(format!("write it like `{EXAMPLE}`, with a point for decimals"))
                .at(at)
        })?;
        let (mut found, mut others) = (Vec::new(), 0);
        gather(&geometry, &mut found, &mut others);
        polygons
            .extend(found.into_iter().filter(|rings| !rings.is_empty()).map(|rings| (rings, at)));
        for _ in 0..others {
            notes.left_out(
                "a point or line, which has no area",
                "draw walls as holes in the polygons",
                at,
            );
        }
    }
    if polygons.is_empty() {
        return Err(Problem::error("the file holds no polygon")
            .with_mend(format!("give the walkable area like `{EXAMPLE}`")));
    }
    Ok(polygons)
}

fn gather(geometry: &Wkt, polygons: &mut Vec<Rings>, others: &mut usize) {
    let rings = |polygon: &wkt::types::Polygon| -> Rings {
        let points = |ring: &wkt::types::LineString| {
            ring.coords().iter().map(|at| Point::new(at.x, at.y)).collect()
        };
        polygon.rings().iter().map(points).collect()
    };
    match geometry {
        Wkt::Polygon(polygon) => polygons.push(rings(polygon)),
        Wkt::MultiPolygon(all) => polygons.extend(all.polygons().iter().map(rings)),
        Wkt::GeometryCollection(all) => {
            all.geometries().iter().for_each(|it| gather(it, polygons, others))
        }
        _ => *others += 1,
    }
}

/// The text of each geometry, with the byte that it starts at. The parser itself would stop after
/// the first, and does not say where a fault is.
fn split(text: &str) -> Result<Vec<(usize, &str)>, Problem> {
    let fault = |at, message: &str, mend: &str| {
        Err(Problem::error(message).with_mend(mend).at(Position::after(&text[..at])))
    };
    let (mut geometries, mut open, mut start) = (Vec::new(), Vec::new(), None);
    let mut word = 0;
    for (at, c) in text.char_indices() {
        if c.is_whitespace() || "(),".contains(c) {
            let token = &text[word..at];
            let is_number = token.starts_with(|c: char| !c.is_alphabetic())
                || token.eq_ignore_ascii_case("nan");
            if !open.is_empty() && is_number && !token.parse().is_ok_and(f64::is_finite) {
                return fault(
                    word,
                    &format!("`{token}` is not a number"),
                    "give metres, such as -12.5",
                );
            }
            word = at + c.len_utf8();
        }
        if start.is_none() && !c.is_whitespace() && !",;\"".contains(c) {
            start = Some(at);
        }
        match c {
            '(' if open.len() == DEEPEST => {
                return fault(at, "the brackets go too deep", "put the polygons in one collection");
            }
            '(' => open.push(at),
            ')' if open.pop().is_none() => {
                return fault(at, "this bracket closes nothing", "delete it");
            }
            ')' if open.is_empty() => {
                geometries.extend(start.take().map(|start| (start, &text[start..=at])))
            }
            _ => {}
        }
    }
    if let Some(at) = open.pop() {
        return fault(at, "this bracket is never closed", "check that the file is whole");
    }
    geometries.extend(start.map(|start| (start, &text[start..])));
    Ok(geometries)
}
