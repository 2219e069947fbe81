//! The points along a DXF entity.

use std::f64::consts::TAU;

use throng_crowd::Point;

use super::records::Record;
use crate::plan::areas::{self, Ring, arc};

/// Its lines, or for a filled one its outlines. A closed line ends as it begins. There are none for
/// an entity that is no curve.
pub(super) fn of(entity: &Record) -> Option<Vec<Ring>> {
    let number = |code| entity.number(code).unwrap_or(0.0);
    let round = |from: f64, to: f64| {
        let radius = Point::X * number(40);
        arc(
            entity.point(10),
            [radius, radius.perp()],
            from.to_radians(),
            sweep(from.to_radians(), to.to_radians()),
        )
    };
    let is_closed = entity.flags(70) & 1 == 1;
    Some(vec![match entity.kind {
        "LINE" => vec![entity.point(10), entity.point(11)],
        "CIRCLE" => round(0.0, 360.0),
        "ARC" => round(number(50), number(51)),
        "ELLIPSE" => {
            let (long, upright) = (entity.point(11), entity.number(230).unwrap_or(1.0).signum());
            arc(
                entity.point(10),
                [long, long.perp() * number(40) * upright],
                number(41),
                sweep(number(41), number(42)),
            )
        }
        "LWPOLYLINE" => polyline(entity.split(10), is_closed),
        // Meshes are polylines too, and so is the frame that a curve was fitted to.
        "POLYLINE" if entity.flags(70) & (16 | 64) == 0 => {
            polyline(entity.parts.iter().filter(|it| it.flags(70) & 16 == 0).cloned(), is_closed)
        }
        "SPLINE" => spline(entity, 71),
        "SOLID" | "TRACE" | "3DFACE" => {
            let order =
                if entity.kind == "3DFACE" { [10, 11, 12, 13, 10] } else { [10, 11, 13, 12, 10] };
            order
                .into_iter()
                .filter(|code| entity.text(*code).is_some())
                .map(|code| entity.point(code))
                .collect()
        }
        "HATCH" => return Some(hatch(entity)),
        "MLINE" => return Some(parallels(entity)),
        _ => return None,
    }])
}

/// Whether its points are given in a plane of its own, which is seen from below if it was mirrored.
pub(super) fn is_mirrored(entity: &Record) -> bool {
    let has_own_plane = match entity.kind {
        "POLYLINE" => entity.flags(70) & 8 == 0,
        other => !matches!(other, "LINE" | "ELLIPSE" | "SPLINE" | "3DFACE" | "MLINE"),
    };
    has_own_plane && entity.number(230).is_some_and(|z| z < 0.0)
}

/// Anticlockwise from one angle to the other, which is all the way round if they are the same.
fn sweep(from: f64, to: f64) -> f64 {
    Some((to - from).rem_euclid(TAU)).filter(|sweep| *sweep > 1e-6).unwrap_or(TAU)
}

fn polyline<'a>(vertices: impl Iterator<Item = Record<'a>>, is_closed: bool) -> Ring {
    let mut vertices: Vec<_> =
        vertices.map(|it| (it.point(10), it.number(42).unwrap_or(0.0))).collect();
    vertices.extend(vertices.first().copied().filter(|_| is_closed));
    let mut points = Vec::new();
    for pair in vertices.windows(2) {
        let ((from, bulge), (to, _)) = (pair[0], pair[1]);
        points.push(from);
        // The bulge is the tangent of a quarter of the angle that the side turns through.
        if bulge.abs() > 1e-4 {
            let centre =
                from.midpoint(to) + (to - from).perp() * (1.0 - bulge * bulge) / (4.0 * bulge);
            let along =
                arc(centre, [from - centre, (from - centre).perp()], 0.0, 4.0 * libm::atan(bulge));
            points.extend(&along[1..along.len() - 1]);
        }
    }
    points.extend(vertices.last().map(|(at, _)| *at));
    points
}

/// By de Boor's rule, or else through the points that it was fitted to.
fn spline(record: &Record, degree_code: i32) -> Ring {
    let (controls, knots) = (record.points(10), record.numbers(40).collect::<Vec<_>>());
    let weights: Vec<_> = record.numbers(if degree_code == 71 { 41 } else { 42 }).collect();
    let degree = record.flags(degree_code).clamp(1, 11) as usize;
    if controls.len() <= degree || knots.len() != controls.len() + degree + 1 {
        return Some(record.points(11)).filter(|it| it.len() > 1).unwrap_or(controls);
    }
    let at = |span: usize, time: f64| {
        let weighted =
            |index: usize| controls[index].extend(1.0) * weights.get(index).copied().unwrap_or(1.0);
        let mut points: Vec<_> = (span - degree..=span).map(weighted).collect();
        for round in 1..=degree {
            for index in (round..=degree).rev() {
                let (from, to) = (knots[span - degree + index], knots[span + 1 + index - round]);
                points[index] = points[index - 1].lerp(points[index], (time - from) / (to - from));
            }
        }
        points[degree].truncate() / points[degree].z
    };
    let spans = (degree..controls.len()).filter(|span| knots[*span] < knots[span + 1]);
    let times = spans.flat_map(|span| (0..=8).map(move |step| (span, f64::from(step) / 8.0)));
    times
        .map(|(span, share)| at(span, knots[span] + share * (knots[span + 1] - knots[span])))
        .collect()
}

fn hatch(entity: &Record) -> Vec<Ring> {
    let mut paths = entity.clone();
    // The pattern and its seeds follow the outlines, with some of the same codes.
    paths.values.truncate(
        entity.values.iter().position(|(code, _)| *code == 75).unwrap_or(entity.values.len()),
    );
    let edge = |edge: Record| {
        let [size, from, to] = [40, 50, 51].map(|code| edge.number(code).unwrap_or(0.0));
        let (from, to, turn) = (
            from.to_radians(),
            to.to_radians(),
            if edge.text(73) == Some("0") { -1.0 } else { 1.0 },
        );
        match edge.flags(72) {
            1 => vec![edge.point(10), edge.point(11)],
            2 => arc(
                edge.point(10),
                [Point::X * size, Point::Y * size * turn],
                from,
                sweep(from, to),
            ),
            3 => arc(
                edge.point(10),
                [edge.point(11), edge.point(11).perp() * size * turn],
                from,
                sweep(from, to),
            ),
            _ => spline(&edge, 94),
        }
    };
    let path = |path: Record| {
        let mut ring: Ring = match path.flags(92) & 2 {
            0 => path.split(72).flat_map(edge).collect(),
            _ => polyline(path.split(10), true),
        };
        ring.extend(ring.first().copied());
        ring
    };
    paths.split(92).map(path).filter(|ring| areas::is_sound(ring)).collect()
}

/// The first and the last line of a multiline. Each corner says how far along its mitre they pass.
fn parallels(entity: &Record) -> Vec<Ring> {
    let across = |corner: Record| {
        let mut all = corner
            .split(74)
            .map(|line| corner.point(11) + corner.point(13) * line.number(41).unwrap_or(0.0));
        let first = all.next()?;
        Some([first, all.last().unwrap_or(first)])
    };
    let mut corners: Vec<_> = entity.split(11).filter_map(across).collect();
    corners.extend(corners.first().copied().filter(|_| entity.flags(71) & 2 == 2));
    (0..2).map(|side| corners.iter().map(|it| it[side]).collect()).collect()
}
