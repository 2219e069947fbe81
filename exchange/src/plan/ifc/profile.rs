//! The flat outlines that solids are swept from.

use std::f64::consts::TAU;

use glam::DAffine3;
use throng_crowd::Point;

use super::{
    place::{coordinates, placement, vector},
    step::{Item, Value},
};
use crate::plan::areas::{self, Ring, arc};

/// Outlines hold few others, and a cycle of them would branch without end.
const DEEPEST: usize = 4;

/// Its outlines and holes. `angle` is the model's unit of angle in radians.
pub(super) fn rings(profile: &Item, angle: f64, depth: usize) -> Option<Vec<Ring>> {
    let inner = |it: &Item| rings(it, angle, depth + 1);
    let placed = |rings: Vec<Ring>, index| {
        rings.iter().map(|ring| moved(ring, placement(profile, index))).collect()
    };
    let oval = |x: f64, y: f64| arc(Point::ZERO, [Point::X * x, Point::Y * y], 0.0, TAU);
    let block =
        |x: f64, y: f64| areas::rectangle(Point::ZERO, [Point::X * x / 2.0, Point::Y * y / 2.0]);
    let size = |index| profile.number(index);
    let outline =
        match Some(profile.kind.trim_end_matches("PROFILEDEF")).filter(|_| depth < DEEPEST)? {
            "ARBITRARYCLOSED" | "ARBITRARYPROFILEDEFWITHVOIDS" => {
                return [profile.link(2)?]
                    .into_iter()
                    .chain(profile.links(3))
                    .map(|it| curve(&it, angle, 0))
                    .collect();
            }
            "DERIVED" | "MIRRORED" => return Some(placed(inner(&profile.link(2)?)?, 3)),
            "COMPOSITE" => {
                return Some(profile.links(2).filter_map(|it| inner(&it)).flatten().collect());
            }
            "CENTERLINE" => {
                let around = areas::stroked(
                    &Some(curve(&profile.link(2)?, angle, 0)?).filter(|it| areas::is_sound(it))?,
                    size(3).filter(|it| (1e-6..1e6).contains(it))?,
                );
                return Some(around.iter().map(|it| areas::points(it.exterior())).collect());
            }
            "CIRCLE" | "CIRCLEHOLLOW" => oval(size(3)?, size(3)?),
            "ELLIPSE" => oval(size(3)?, size(4)?),
            "RECTANGLE" | "RECTANGLEHOLLOW" | "ROUNDEDRECTANGLE" | "ISHAPE"
            | "ASYMMETRICISHAPE" => block(size(3)?, size(4)?),
            // Nobody fits between the flanges of a steel section.
            "LSHAPE" | "TSHAPE" | "USHAPE" | "CSHAPE" | "ZSHAPE" => {
                block(size(4).or(size(3))?, size(3)?)
            }
            "TRAPEZIUM" => block(size(3)?, size(5)?),
            _ => return None,
        };
    Some(placed(vec![outline], 2))
}

fn moved(ring: &[Point], by: DAffine3) -> Ring {
    ring.iter().map(|at| by.transform_point3(at.extend(0.0)).truncate()).collect()
}

pub(super) fn curve(it: &Item, angle: f64, depth: usize) -> Option<Ring> {
    Some(match Some(&*it.kind).filter(|_| depth < DEEPEST)? {
        "POLYLINE" => it.links(0).map(|point| coordinates(point.value(0)).truncate()).collect(),
        "BSPLINECURVEWITHKNOTS" | "RATIONALBSPLINECURVEWITHKNOTS" => {
            it.links(1).map(|point| coordinates(point.value(0)).truncate()).collect()
        }
        "INDEXEDPOLYCURVE" => indexed(it)?,
        "COMPOSITECURVE" => {
            let mut ring = Ring::new();
            for segment in it.links(0) {
                let mut part = curve(&segment.link(2)?, angle, depth + 1)?;
                if segment.word(1) == "F" {
                    part.reverse();
                }
                ring.extend(part);
            }
            ring
        }
        "CIRCLE" | "ELLIPSE" => {
            moved(&arc(Point::ZERO, half_axes(it)?, 0.0, TAU), placement(it, 0))
        }
        "TRIMMEDCURVE" => trimmed(it, angle)?,
        _ => return None,
    })
}

fn half_axes(conic: &Item) -> Option<[Point; 2]> {
    Some([Point::X * conic.number(1)?, Point::Y * conic.number(2).or(conic.number(1))?])
}

fn indexed(it: &Item) -> Option<Ring> {
    let all: Ring =
        it.link(0)?.value(0).list().iter().map(|at| coordinates(at).truncate()).collect();
    if it.value(1).list().is_empty() {
        return Some(all);
    }
    let mut ring = Ring::new();
    for segment in it.value(1).list() {
        let Value::List(kind, inside) = segment else { return None };
        let point = |number: f64| all.get((number as usize).checked_sub(1)?).copied();
        let points: Ring =
            inside.first()?.numbers().into_iter().map(point).collect::<Option<_>>()?;
        ring.extend(match points[..] {
            [a, b, c]
                if kind.eq_ignore_ascii_case("IFCARCINDEX")
                    && (b - a).perp_dot(c - a).abs() > 1e-12 =>
            {
                through(a, b, c)
            }
            _ => points,
        });
    }
    Some(ring)
}

/// The arc through three points.
fn through(a: Point, b: Point, c: Point) -> Ring {
    let (u, v) = (b - a, c - a);
    let centre =
        a + (u * v.length_squared() - v * u.length_squared()).perp() / (2.0 * u.perp_dot(v));
    let axes = [a - centre, (a - centre).perp() * u.perp_dot(v).signum()];
    arc(
        centre,
        axes,
        0.0,
        libm::atan2(axes[1].dot(c - centre), axes[0].dot(c - centre)).rem_euclid(TAU),
    )
}

/// Each end is given as a point, as a parameter, or as both.
fn trimmed(it: &Item, angle: f64) -> Option<Ring> {
    let basis = it.link(0)?;
    let point = |end: usize| it.links(end).next().map(|point| coordinates(point.value(0)));
    let parameter = |end: usize| it.value(end).numbers().first().copied();
    if basis.kind == "LINE" {
        let along = basis
            .link(1)
            .and_then(|way| Some(vector(&way, 0)?.normalize_or_zero() * way.number(1)?));
        let end = |end| {
            Some(
                point(end)
                    .or_else(|| Some(vector(&basis, 0)? + along? * parameter(end)?))?
                    .truncate(),
            )
        };
        return Some(vec![end(1)?, end(2)?]);
    }
    let (frame, axes) = (placement(&basis, 0), half_axes(&basis)?);
    let end = |end| {
        let at = point(end).map(|at| frame.inverse().transform_point3(at));
        at.map(|at| libm::atan2(at.y / axes[1].y, at.x / axes[0].x))
            .or(parameter(end).map(|it| it * angle))
    };
    let (from, to, turn) = (end(1)?, end(2)?, if it.word(3) == "F" { -1.0 } else { 1.0 });
    let sweep = Some(((to - from) * turn).rem_euclid(TAU)).filter(|it| *it > 1e-9).unwrap_or(TAU);
    Some(moved(&arc(Point::ZERO, axes, from, sweep * turn), frame))
}
