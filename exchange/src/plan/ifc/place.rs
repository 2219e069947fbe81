//! A model's units, points and placements.

use glam::{DAffine3, DVec3};

use super::step::{Item, Model, Value};

/// How many placements, profiles or solids may lie within each other. More is a cycle.
pub(super) const DEEPEST: usize = 64;

/// What one of the model's units is, of the type `LENGTHUNIT` in metres or `PLANEANGLEUNIT` in radians.
pub(super) fn unit(model: &Model, of: &str) -> Option<f64> {
    fn size(unit: &Item, depth: usize) -> Option<f64> {
        const PREFIXES: [(&str, f64); 5] =
            [("", 1.0), ("MILLI", 1e-3), ("CENTI", 1e-2), ("DECI", 0.1), ("KILO", 1e3)];
        if unit.kind == "SIUNIT" {
            return PREFIXES
                .iter()
                .find(|(prefix, _)| *prefix == unit.word(2))
                .map(|(_, size)| *size);
        }
        let factor = unit.link(3).filter(|_| depth < 4)?;
        Some(factor.number(0)? * size(&factor.link(1)?, depth + 1)?)
    }
    let all = model
        .all(&["PROJECT"])
        .first()
        .and_then(|it| it.link(8))
        .or(model.all(&["UNITASSIGNMENT"]).pop())?;
    size(&all.links(0).find(|unit| unit.word(1) == of)?, 0).filter(|size| *size > 0.0)
}

pub(super) fn coordinates(value: &Value) -> DVec3 {
    let numbers = value.numbers();
    DVec3::from_array([0, 1, 2].map(|axis| numbers.get(axis).copied().unwrap_or(0.0)))
}

/// The point or direction that an attribute links to.
pub(super) fn vector(item: &Item, index: usize) -> Option<DVec3> {
    Some(coordinates(item.link(index)?.value(0)))
}

fn frame(origin: Option<DVec3>, z: Option<DVec3>, x: Option<DVec3>) -> DAffine3 {
    let z = z.and_then(DVec3::try_normalize).unwrap_or(DVec3::Z);
    let mut tries = x.into_iter().chain([DVec3::X, DVec3::Y]);
    let x = tries
        .find_map(|x| Some(x.reject_from_normalized(z)).filter(|it| it.length() > 1e-9))
        .map_or(DVec3::X, DVec3::normalize);
    DAffine3::from_cols(x, z.cross(x), z, origin.unwrap_or_default())
}

/// The placement or transformation that an attribute links to, within all that it is relative to.
pub(super) fn placement(item: &Item, index: usize) -> DAffine3 {
    let chain = std::iter::successors(item.link(index), |it| {
        it.link(0).filter(|_| it.kind == "LOCALPLACEMENT")
    });
    chain.take(DEEPEST).fold(DAffine3::IDENTITY, |inner, it| {
        let own = if it.kind == "LOCALPLACEMENT" { it.link(1) } else { Some(it) };
        own.map_or(DAffine3::IDENTITY, |it| axes(&it)) * inner
    })
}

fn axes(it: &Item) -> DAffine3 {
    match &*it.kind {
        "AXIS2PLACEMENT3D" => frame(vector(it, 0), vector(it, 1), vector(it, 2)),
        "AXIS2PLACEMENT2D" => frame(vector(it, 0), None, vector(it, 1)),
        kind if kind.starts_with("CARTESIANTRANSFORMATIONOPERATOR") => {
            let (is_flat, scale) = (kind.contains("2D"), it.number(3).unwrap_or(1.0));
            let frame = frame(vector(it, 2), vector(it, 4).filter(|_| !is_flat), vector(it, 0));
            let mirror = vector(it, 1).map_or(1.0, |y| y.dot(frame.matrix3.y_axis).signum());
            let [y, z] = if is_flat { [4, 6] } else { [5, 6] }
                .map(|index| it.number(index).unwrap_or(scale));
            frame * DAffine3::from_scale(DVec3::new(scale, mirror * y, z))
        }
        _ => DAffine3::IDENTITY,
    }
}
