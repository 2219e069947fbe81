//! GeoJSON. Polygons are floors, or buildings if they say so, and lines are walkways.

use serde_json::Value;
use throng_crowd::Point;
use throng_runtime::{Position, Problem};

use super::{
    Drawing, Notes, Unit,
    areas::{self, Ring},
    earth::{Scale, check_projection},
    streets::{Streets, Tags},
};

struct Part {
    rings: Vec<Ring>,
    is_line: bool,
    tags: Tags,
}

pub(super) fn read(text: &str, unit: Option<Unit>, notes: &mut Notes) -> Result<Drawing, Problem> {
    let root: Value = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        Problem::error(format!(
            "this is not valid JSON: {}",
            cause.split(" at line ").next().unwrap_or_default()
        ))
        .with_mend("check the commas, quotes and brackets here")
        .at(Position { line: error.line(), column: error.column().max(1) })
    })?;
    let mut parts = Vec::new();
    gather(&root, &Tags::default(), &mut parts, notes)?;
    let points = parts.iter().flat_map(|part| &part.rings).flatten().copied();
    let [least, most] = throng_crowd::scene::bounds(points.clone());
    // The format says degrees, but plans in metres are common, and no plan is a degree across.
    // One across the 180th meridian seems to go round the Earth.
    let is_small = most.y - least.y < 0.9 && !(0.9..359.1).contains(&(most.x - least.x));
    let system = root["crs"]["properties"]["name"].as_str();
    let is_in_degrees =
        is_small || system.is_some_and(|it| it.contains("CRS84") || it.ends_with(":4326"));
    let scale = Scale::of(points, unit, Some(is_in_degrees), notes);
    system.map(|name| check_projection(name, &scale, unit, notes)).transpose()?;
    let mut streets = Streets::default();
    for Part { rings, is_line, tags } in &parts {
        let rings: Vec<_> = rings.iter().map(|ring| scale.all(ring)).collect();
        match is_line {
            _ if !tags.get("highway").is_empty() && !tags.is_walkable() => notes.left_out(
                "a way that is not for walking",
                "tag it as a footway if it is",
                None,
            ),
            true => rings.into_iter().for_each(|line| streets.add_way(line, tags, None, notes)),
            false => streets.add_area(&rings, tags, None, notes),
        }
    }
    let credit =
        ["attribution", "copyright"].iter().find_map(|key| root[key].as_str()).map(str::to_owned);
    Ok(Drawing { location: scale.location(), credit, ..streets.drawing()? })
}

fn gather(
    object: &Value,
    tags: &Tags,
    parts: &mut Vec<Part>,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let coordinates = &object["coordinates"];
    let mut add = |rings, is_line| parts.push(Part { rings, is_line, tags: tags.clone() });
    match object["type"].as_str().unwrap_or_default() {
        "FeatureCollection" => {
            for (number, feature) in (1..).zip(list(&object["features"])?) {
                gather(feature, tags, parts, notes)
                    .map_err(|it| it.about(format!("feature {number}")))?;
            }
        }
        "Feature" if object["geometry"].is_null() => {
            notes.left_out("a feature without a geometry", "give it one", None)
        }
        "Feature" => {
            let text =
                |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let properties = object["properties"]
                .as_object()
                .into_iter()
                .flatten()
                .filter(|(_, it)| !it.is_null());
            let tags =
                Tags(properties.map(|(key, value)| (key.to_lowercase(), text(value))).collect());
            gather(&object["geometry"], &tags, parts, notes)?;
        }
        "GeometryCollection" => {
            list(&object["geometries"])?.iter().try_for_each(|it| gather(it, tags, parts, notes))?
        }
        "Polygon" => add(rings(coordinates)?, false),
        "MultiPolygon" => {
            list(coordinates)?.iter().try_for_each(|it| rings(it).map(|it| add(it, false)))?
        }
        "LineString" => add(vec![ring(coordinates)?], true),
        "MultiLineString" => add(rings(coordinates)?, true),
        "Point" | "MultiPoint" => notes.left_out(
            "a point, which has no area",
            "place an object there in the editor",
            None,
        ),
        other => {
            let problem = Problem::error(format!("GeoJSON has no `type` called `{other}`"));
            return Err(problem.with_choices(
                other,
                ["FeatureCollection", "Feature", "Polygon", "MultiPolygon", "LineString"],
            ));
        }
    }
    Ok(())
}

fn list(value: &Value) -> Result<&Vec<Value>, Problem> {
    value.as_array().ok_or_else(|| misshapen(value, "a list"))
}

fn rings(value: &Value) -> Result<Vec<Ring>, Problem> {
    list(value)?.iter().map(ring).collect()
}

fn ring(value: &Value) -> Result<Ring, Problem> {
    let point = |value: &Value| {
        let at = value[0].as_f64().zip(value[1].as_f64()).map(Point::from);
        at.filter(|at| areas::is_sound(&[*at]))
            .ok_or_else(|| misshapen(value, "a point such as [12.5, 55.7]"))
    };
    list(value)?.iter().map(point).collect()
}

fn misshapen(value: &Value, wanted: &str) -> Problem {
    let found: String = value.to_string().chars().take(40).collect();
    Problem::error(format!("expected {wanted}, and found `{found}`"))
        .with_mend("check how deep the brackets go for this `type`")
}
