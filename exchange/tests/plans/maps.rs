//! OpenStreetMap and GeoJSON, in and out. The maps lie at the equator, where a thousandth of a degree
//! is 111.319 m to the east and 110.574 m to the north.

use throng_crowd::{Point, scene::Shape};
use throng_exchange::{generate_walkways, to_geojson, to_osm};

use crate::rig::{Made, made, walk};

pub const MAP: &str = r#"<?xml version='1.0'?>
<osm version='0.6'>
  <way id='-1'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='404'/><nd ref='4'/><tag k='highway' v='footway'/><tag k='width' v='3,5 m'/></way>
  <node id='1' lat='0' lon='9'/><node id='2' lat='0' lon='9.001'/><node id='3' lat='0' lon='9.002'/>
  <node id='4' lat='0.001' lon='9.002'/><node id='5' lat='0.001' lon='9.001'/><node id='6' lat='0.0013' lon='9.001'/>
  <node id='7' lat='0.0013' lon='9.0013'/><node id='8' lat='north' lon='9'/>
  <node id='-1' lat='0.0002' lon='9.0002'/><node id='-2' lat='0.0002' lon='9.0005'/><node id='-3' lat='0.0005' lon='9.0005'/>
  <way id='2'><nd ref='2'/><nd ref='5'/><tag k='highway' v='steps'/></way>
  <way id='3' action='delete'><nd ref='1'/><nd ref='5'/><tag k='highway' v='footway'/></way>
  <way id='4'><nd ref='3'/><nd ref='5'/><tag k='highway' v='motorway'/></way>
  <way id='5'><nd ref='3'/><nd ref='4'/><tag k='highway' v='service'/><tag k='access' v='private'/></way>
  <way id='6'><nd ref='5'/><nd ref='6'/><nd ref='7'/></way><way id='7'><nd ref='5'/><nd ref='7'/></way>
  <relation id='1'><member type='way' ref='6'/><member type='way' ref='7'/><tag k='type' v='multipolygon'/><tag k='highway' v='pedestrian'/></relation>
  <way id='8'><nd ref='-1'/><nd ref='-2'/><nd ref='-3'/><nd ref='-1'/><tag k='building' v='yes'/><tag k='height' v='40 ft'/></way>
</osm>"#;

pub const FEATURES: &str = r#"{"type": "FeatureCollection", "features": [
  {"type": "Feature", "properties": null, "geometry": {"type": "MultiPolygon", "coordinates": [
    [[[0, 0], [10, 0], [10, 5], [0, 5], [0, 0]], [[1, 1], [2, 1], [2, 2], [1, 2], [1, 1]]], [[[5, 0], [15, 0], [15, 5], [5, 5]]]]}},
  {"type": "Feature", "properties": {"width": 2}, "geometry": {"type": "GeometryCollection", "geometries": [
    {"type": "LineString", "coordinates": [[14, 2, 0], [24, 2, 0]]}, {"type": "Point", "coordinates": [1, 1]}]}}
]}"#;

fn widths(made: &Made) -> Vec<f64> {
    let floors = made.plan().scene().levels[0].floors.clone();
    floors
        .iter()
        .filter_map(|it| if let Shape::Line(_, width) = it { Some(*width) } else { None })
        .collect()
}

#[test]
fn a_clipped_and_hand_edited_map_gives_walkways_squares_steps_and_buildings() {
    let made = made("town.osm", MAP);
    made.has("walkway_length_m", 2.0 * 111.319 + 110.574, 0.06).walk();
    made.says("town.osm:3:3: warning: left out: the part of a way")
        .says("nowhere on Earth")
        .says("private road (2 of them)");
    // The footway is cut where the steps meet it.
    assert_eq!(widths(&made), [3.5, 3.5, 2.5]);
    let scene = made.plan().scene().clone();
    assert_eq!((scene.levels[0].floors.len(), scene.levels[0].buildings[0].height), (4, 12.192));
    assert_eq!(scene.zones.iter().filter(|zone| zone.kind == "steps").count(), 1);
    assert!(made.project().credit().unwrap().contains("OpenStreetMap contributors"));
    assert_eq!(crate::rig::made("town.xml", MAP).facts, made.facts);
}

/// A footway through two nodes, in Protocol Buffers and not compressed.
pub fn binary_map() -> Vec<u8> {
    fn number(value: u64) -> Vec<u8> {
        if value < 128 {
            vec![value as u8]
        } else {
            [vec![value as u8 | 128], number(value >> 7)].concat()
        }
    }
    let field =
        |id: u8, bytes: &[u8]| [&[id << 3 | 2][..], &number(bytes.len() as u64), bytes].concat();
    let steps = |all: [u64; 2]| all.map(|it| number(2 * it)).concat();
    let words = ["", "highway", "footway"].map(|word| field(1, word.as_bytes())).concat();
    let nodes = [
        field(1, &steps([1, 1])),
        field(8, &steps([0, 0])),
        field(9, &steps([90_000_000, 10_000])),
    ]
    .concat();
    let way = [vec![8, 7], field(2, &[1]), field(3, &[2]), field(8, &steps([1, 1]))].concat();
    let blob = field(
        1,
        &[field(1, &words), field(2, &field(2, &nodes)), field(2, &field(3, &way))].concat(),
    );
    let header = [field(1, b"OSMData"), vec![24], number(blob.len() as u64)].concat();
    [(header.len() as u32).to_be_bytes().to_vec(), header, blob].concat()
}

#[test]
fn the_binary_form_is_read_too() {
    let map = binary_map();
    made("town.osm.pbf", &map).has("walkway_length_m", 111.319, 0.06).walk();
    made("town.osm.pbf", &map[..map.len() - 9]).is_refused("not a whole PBF file");
}

#[test]
fn geojson_may_be_in_metres_with_collections_and_overlaps() {
    for name in ["plan.geojson", "plan.json"] {
        made(name, FEATURES).has_area(75.0 - 1.0 + 20.0, 1e-3).says("left out: a point").walk();
    }
    made("a.geojson", FEATURES.replace("[15, 0]", "[15 0]")).is_refused("a.geojson:3:");
    made("a.geojson", FEATURES.replace("[14, 2, 0]", "14"))
        .is_refused("feature 2: expected a point");
    made("a.geojson", FEATURES.replace("LineString", "Linestring"))
        .is_refused("did you mean `LineString`");
}

#[test]
fn exported_walkways_come_back_as_they_were_with_their_credit() {
    // Across the 180th meridian, far to the south.
    let far = MAP
        .replace("lon='9.002'", "lon='-179.999'")
        .replace("lon='9.001", "lon='-179.999")
        .replace("lon='9'", "lon='179.999'");
    let far = far
        .replace("lon='9.000", "lon='179.999")
        .replace("lat='0'", "lat='-60'")
        .replace("lat='0.", "lat='-60.");
    for first in [
        made("town.osm", MAP),
        made("town.osm", far.replace("ref='3'/><nd ref='404'/>", "ref='404'/>")),
    ] {
        let (project, plan) = (first.project(), first.plan());
        let [area, length] =
            ["walkable_area_m2", "walkway_length_m"].map(|it| first.facts[it].as_f64().unwrap());
        assert!(length < 400.0);
        let again = made("out.osm", to_osm(&project, plan.scene()));
        again.has_area(area, 1.0).has("walkway_length_m", length, 0.11);
        assert_eq!(widths(&again), widths(&first));
        let again = made("out.geojson", to_geojson(&project, plan.scene()));
        assert_eq!(again.has_area(area, 1.0).project().credit(), project.credit());
        assert_eq!(again.plan().scene().levels[0].buildings.len(), 1);
        let [here, there] = [&first, &again].map(|it| it.project().location().unwrap());
        assert!(
            (here.latitude - there.latitude).abs() < 1e-3
                && (here.longitude - there.longitude).abs() % 359.999 < 2e-3
        );
    }
}

#[test]
fn generated_walkways_follow_from_their_seed_and_can_be_walked() {
    let town = |seed| generate_walkways(Point::new(220.0, 150.0), seed).unwrap();
    assert_eq!(town(1).settings.line(), town(1).settings.line());
    assert_ne!(town(1).settings.line(), town(2).settings.line());
    let folder = tempfile::TempDir::new().unwrap();
    town(2).create(folder.path()).unwrap();
    assert_eq!(walk(folder.path()).len(), 500);
    assert!(generate_walkways(Point::new(f64::NAN, 100.0), 1).is_err());
}

#[test]
fn a_lone_square_has_its_true_area_less_what_stands_on_it() {
    let square = |kind: &str| {
        let corners = [(0, 0), (10, 0), (10, 10), (0, 10), (2, 2), (4, 2), (4, 4), (2, 4)];
        let node = |(id, (x, y))| format!("<node id='{id}' lat='0.00{y:02}' lon='60.00{x:02}'/>");
        let way = |ids: [u8; 5]| ids.map(|id| format!("<nd ref='{id}'/>")).concat();
        let (nodes, outline, kiosk) = (
            (1..).zip(corners).map(node).collect::<String>(),
            way([1, 2, 3, 4, 1]),
            way([5, 6, 7, 8, 5]),
        );
        let map = format!(
            "<osm>{nodes}<way id='1'>{outline}</way><way id='2'>{kiosk}<tag k='building' v='{kind}'/></way>
            <relation id='1'><member type='way' ref='1'/><tag k='type' v='multipolygon'/><tag k='highway' v='pedestrian'/></relation></osm>"
        );
        made("square.osm", map)
    };
    square("roof").has_area(111.319 * 110.574, 1.0);
    square("kiosk").has_area(0.96 * 111.319 * 110.574, 1.0);
}

#[test]
fn a_projection_that_may_not_be_in_metres_is_told_of() {
    let geojson = |code: u32| {
        let system =
            format!(r#"{{"crs": {{"properties": {{"name": "urn:ogc:def:crs:EPSG::{code}"}}}},"#);
        made("plan.geojson", FEATURES.replacen('{', &system, 1))
    };
    let wkt = |code: u32| made("plan.wkt", format!("SRID={code};POLYGON((0 0, 9 0, 9 9, 0 0))"));
    for import in [&geojson as &dyn Fn(u32) -> Made, &wkt] {
        import(2263).says("2263` are metres");
        import(3857).is_refused("Web Mercator");
        assert!(!import(32633).said.contains("are metres"));
    }
    made("plan.wkt", "CURVEPOLYGON(CIRCULARSTRING(0 0, 4 0, 0 0))")
        .is_refused("does not read curves");
}
