//! A scene's floors and buildings for map programs. A project without a `location` lies where the
//! equator meets the meridian of Greenwich.

use indexmap::IndexSet;
use serde_json::{Map, Value, json};
use throng_crowd::{Point, Scene, scene::Shape};
use throng_sim::Project;

use crate::{plan::earth::Earth, xml::Element};

/// A line, or an outline and its holes, in degrees, with OpenStreetMap's tags. Rings end as they begin.
struct Feature {
    rings: Vec<Vec<Point>>,
    is_line: bool,
    tags: Vec<(&'static str, Value)>,
}

fn features(project: &Project, scene: &Scene) -> Vec<Feature> {
    let earth = Earth::at(project.location().unwrap_or_default());
    let degrees = |points: &[Point]| points.iter().map(|at| earth.degrees(*at)).collect::<Vec<_>>();
    let area = |shape: &Shape, tags| {
        let ring = |(index, ring): (usize, &Vec<Point>)| {
            // Outlines run anticlockwise, and holes the other way.
            let mut ring = [&ring[..], &ring[..ring.len().min(1)]].concat();
            if (ring.windows(2).map(|it| (it[0] - ring[0]).perp_dot(it[1] - ring[0])).sum::<f64>()
                > 0.0)
                != (index == 0)
            {
                ring.reverse();
            }
            degrees(&ring)
        };
        Feature {
            rings: shape.rings().iter().enumerate().map(ring).collect(),
            is_line: false,
            tags,
        }
    };
    let mut all = Vec::new();
    for level in &scene.levels {
        let first = all.len();
        for floor in &level.floors {
            let is_steps = scene.zones.iter().any(|zone| zone.kind == "steps" && matches!((&zone.shape, floor), (Shape::Line(a, _), Shape::Line(b, _)) if a == b));
            all.push(match floor {
                Shape::Line(points, width) => Feature {
                    rings: vec![degrees(points)],
                    is_line: true,
                    tags: vec![
                        ("highway", if is_steps { "steps" } else { "footway" }.into()),
                        ("width", json!(width)),
                    ],
                },
                other => {
                    area(other, vec![("highway", "pedestrian".into()), ("area", "yes".into())])
                }
            });
        }
        all.extend(level.buildings.iter().map(|it| {
            area(&it.shape, vec![("building", "yes".into()), ("height", json!(it.height))])
        }));
        if scene.levels.len() > 1 {
            all[first..]
                .iter_mut()
                .for_each(|it| it.tags.push(("level:ref", level.name.as_str().into())));
        }
    }
    all
}

/// The walkways of one of a project's scenes as lines with a `width`, and its other floors and its
/// buildings as polygons.
pub fn to_geojson(project: &Project, scene: &Scene) -> String {
    let feature = |Feature { rings, is_line, tags }| {
        let rings: Vec<Vec<_>> =
            rings.iter().map(|ring| ring.iter().map(Point::to_array).collect()).collect();
        let geometry = match is_line {
            true => json!({"type": "LineString", "coordinates": rings[0]}),
            false => json!({"type": "Polygon", "coordinates": rings}),
        };
        let properties: Map<_, _> =
            tags.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        json!({"type": "Feature", "properties": properties, "geometry": geometry}).to_string()
    };
    let features: Vec<_> = features(project, scene).into_iter().map(feature).collect();
    let credit =
        project.credit().map(|it| format!(r#""attribution":{},"#, json!(it))).unwrap_or_default();
    format!(
        "{{\"type\":\"FeatureCollection\",{credit}\"features\":[\n{}\n]}}\n",
        features.join(",\n")
    )
}

/// The same as OpenStreetMap's XML. Ways that meet share a node, and editors will not upload it.
pub fn to_osm(project: &Project, scene: &Scene) -> String {
    let (mut nodes, mut ways, mut relations) = (IndexSet::new(), Vec::new(), Vec::new());
    let new = |name: &str, index: usize| {
        Element::new(name).with("id", -1 - index as i64).with("version", 1)
    };
    for Feature { rings, tags, .. } in features(project, scene) {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let tag = |(key, value): &(&str, Value)| {
            Element::new("tag").with("k", key).with("v", text(value))
        };
        let mut relation = new("relation", relations.len());
        for (index, ring) in rings.iter().enumerate() {
            let mut way = new("way", ways.len());
            for at in ring {
                let (node, _) = nodes.insert_full(at.to_array().map(f64::to_bits));
                way.children.push(Element::new("nd").with("ref", -1 - node as i64));
            }
            way.children.extend(tags.iter().filter(|_| rings.len() == 1).map(tag));
            let member =
                Element::new("member").with("type", "way").with("ref", -1 - ways.len() as i64);
            relation.children.push(member.with("role", if index == 0 { "outer" } else { "inner" }));
            ways.push(way);
        }
        relation.children.extend(tags.iter().chain([&("type", "multipolygon".into())]).map(tag));
        relations.extend((rings.len() > 1).then_some(relation));
    }
    let mut root = Element::new("osm")
        .with("version", "0.6")
        .with("generator", "Throng")
        .with("upload", "never");
    root.attributes.extend(project.credit().map(|credit| ("attribution".to_owned(), credit)));
    let node = |(index, [x, y]): (usize, [u64; 2])| {
        new("node", index).with("lat", f64::from_bits(y)).with("lon", f64::from_bits(x))
    };
    root.children = nodes.into_iter().enumerate().map(node).chain(ways).chain(relations).collect();
    root.to_string()
}
