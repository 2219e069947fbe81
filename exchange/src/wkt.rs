//! Well-known text, as JuPedSim, PedPy and GIS programs write it.

use std::str::FromStr;

use throng_crowd::Point;
use throng_runtime::{Position, Problem};
use wkt::Wkt;

const DEEPEST: usize = 32;
const EXAMPLE: &str = "POLYGON ((0 0, 10 0, 10 5, 0 5, 0 0))";

/// An outline, then its holes.
pub(crate) type Rings = Vec<Vec<Point>>;

/// Every polygon of the geometries in a text, each with where its geometry begins.
pub(crate) fn read(
    text: &str,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<(Rings, Position)>, Problem> {
    let mut polygons = Vec::new();
    for (start, geometry) in split(text)? {
        let at = position(text, start);
        // PostGIS puts the projection first.
        let geometry = geometry.rsplit(';').next().unwrap_or(geometry);
        let geometry = Wkt::from_str(geometry).map_err(|cause| {
            Problem::error(format!("this geometry is not well-known text: {cause}"))
                .with_mend(format!("write it like `{EXAMPLE}`, with a point for decimals"))
                .at(at)
        })?;
        let (mut found, mut others) = (Vec::new(), 0);
        gather(&geometry, &mut found, &mut others);
        polygons
            .extend(found.into_iter().filter(|rings| !rings.is_empty()).map(|rings| (rings, at)));
        if others > 0 {
            let warning = Problem::warning(format!(
                "points and lines have no area, so {others} of them were left out"
            ));
            warnings.push(warning.with_mend("draw walls as holes in the polygons").at(at));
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
        Err(Problem::error(message).with_mend(mend).at(position(text, at)))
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

fn position(text: &str, byte: usize) -> Position {
    let before = &text[..byte];
    let line = before.rsplit('\n').next().unwrap_or(before);
    Position { line: 1 + before.matches('\n').count(), column: 1 + line.chars().count() }
}
