//! OpenStreetMap's XML, as its site, Overpass and JOSM write it.

use throng_crowd::Point;
use throng_runtime::Problem;

use super::{Group, Map};
use crate::{
    plan::{Notes, earth::is_on_earth},
    xml::Element,
};

pub(in crate::plan) fn read(text: &str, notes: &mut Notes) -> Result<Map, Problem> {
    let mut map = Map::default();
    let root = Element::read_piecemeal(text, &mut |element| {
        take(&element, &mut map, notes).map(|()| None)
    })?;
    if root.name != "osm" {
        let problem =
            Problem::error(format!("the file begins with <{}>, and a map with <osm>", root.name));
        return Err(problem.with_mend("export a map from openstreetmap.org").at(root.at));
    }
    Ok(map)
}

fn take(element: &Element, map: &mut Map, notes: &mut Notes) -> Result<(), Problem> {
    // An editor keeps what was deleted in the file until that has been uploaded.
    let is_gone =
        element.get("action") == Some("delete") || element.get("visible") == Some("false");
    if is_gone || !matches!(&*element.name, "node" | "way" | "relation") {
        return Ok(());
    }
    let number = |element: &Element, name: &str| element.get(name)?.trim().parse::<i64>().ok();
    let degrees = |element: &Element| {
        let [x, y] = ["lon", "lat"]
            .map(|name| element.get(name)?.trim().replace(',', ".").parse::<f64>().ok());
        x.zip(y).map(Point::from).filter(|at| is_on_earth(*at))
    };
    let Some(id) = number(element, "id") else {
        notes.left_out(
            "a node, way or relation without an `id`",
            "give it a whole number",
            element.at,
        );
        return Ok(());
    };
    let group = |members| {
        Group::new(
            members,
            element.all("tag").filter_map(|tag| tag.get("k").zip(tag.get("v"))),
            element.at,
        )
    };
    match (&*element.name, degrees(element)) {
        ("node", Some(at)) => map.add_node(id, at)?,
        ("node", None) => notes.left_out(
            "a node that is nowhere on Earth",
            "give it `lat` and `lon` in degrees",
            element.at,
        ),
        ("way", _) => {
            // Overpass can put a node's place beside its id.
            for (id, at) in element.all("nd").filter_map(|it| number(it, "ref").zip(degrees(it))) {
                map.add_node(id, at)?;
            }
            map.ways.insert(
                id,
                group(element.all("nd").map(|it| number(it, "ref").unwrap_or(i64::MIN)).collect()),
            );
        }
        _ => {
            let ways = element.all("member").filter(|it| it.get("type") == Some("way"));
            map.relations.push(group(ways.filter_map(|it| number(it, "ref")).collect()));
        }
    }
    Ok(())
}
