//! Building models.

use serde_json::json;
use throng_crowd::Point;

use crate::{
    model::{Model, Stairs},
    rig::{Made, made},
};

pub fn sample() -> String {
    Model::new("$", 1.0).house(Stairs::Turning).text()
}

/// Where a point of the building is on the plan.
fn on_plan((x, y): (f64, f64)) -> (f64, f64) {
    (50.0 - y, x)
}

#[test]
fn a_house_has_the_same_plan_in_any_unit() {
    for (prefix, units) in [("$", 1.0), (".MILLI.", 1000.0)] {
        let made = made("house.ifc", Model::new(prefix, units).house(Stairs::Straight).text());
        let (walls, doorway, apron, well) = (2.0 * 0.2 * 8.0, 0.2, 2.2 * 2.5, 4.48 * 1.2);
        made.has_area(2.0 * 96.0 - walls + doorway + apron - well, 0.01)
            .has("doors", 1.0, 0.0)
            .has("stairs", 1.0, 0.0);
        let storeys = json!([{"name": "Erdgeschoß", "elevation_m": 0.0}, {"name": "Upper", "elevation_m": 3.0}]);
        assert_eq!(made.facts["levels"], storeys);
        let (door, wall, window) = ((0.1, 1.5), (0.1, 2.5), (11.9, 2.0));
        assert_eq!(made.floor_at([door, wall, window].map(on_plan)), [true, false, false]);
        let flight = made.plan().scene().stairs[0].clone();
        let ends = [(4.0, 7.4), (8.48, 7.4)].map(|it| on_plan(it).into());
        assert!(
            flight.from.1.distance(ends[0]) < 0.11
                && flight.to.1.distance(ends[1]) < 0.11
                && flight.width == 1.2,
            "{flight:?}"
        );
    }
}

#[test]
fn people_walk_from_upstairs_out_through_the_door() {
    for stairs in [Stairs::Straight, Stairs::Turning] {
        let made = made("house.ifc", Model::new("$", 1.0).house(stairs).text());
        assert!(!made.said.contains("stairs"), "{}", made.said);
        let (plan, journeys) = (made.plan(), made.walk());
        let is_upstairs =
            |name: &str| plan.zones().any(|(_, zone)| zone.name == name && zone.level == "Upper");
        assert!(
            journeys.iter().any(|it| is_upstairs(it.spawn_area.as_deref().unwrap())),
            "{}",
            made.said
        );
        assert!(journeys.iter().all(|it| it.end_area.as_deref() == Some("Exit 1")));
    }
}

/// The level that each of the starter crowd came from.
fn origins(made: &Made) -> Vec<String> {
    let plan = made.plan();
    let level = |name: &str| plan.zones().find(|(_, it)| it.name == name).unwrap().1.level.clone();
    made.walk().iter().map(|it| level(it.spawn_area.as_deref().unwrap())).collect()
}

#[test]
fn stacked_stairs_turn_where_they_are_drawn_though_each_flight_stands_alone() {
    let mut model = Model::new("$", 1.0);
    let storeys = [model.storey("Cellar", -3.0), 0, 1, model.storey("Top", 6.0)];
    model.block_of_flats(0.0, &storeys, 0);
    model.storey("Sills", 3.5);
    let made = made("flats.ifc", model.text());
    made.says("the storey `Sills`, which has no floor");
    let drawn = [(6.0, 6.0), (9.0, 6.0), (9.0, 7.2), (6.0, 7.2)].map(|it| Point::from(on_plan(it)));
    let stairs = made.plan().scene().stairs.clone();
    assert_eq!(stairs.len(), 3, "{}", made.said);
    assert!(stairs.iter().all(|it| it.points() == drawn && it.width == 1.2), "{stairs:?}");
    let origins = origins(&made);
    assert!(["Cellar", "Top"].iter().all(|level| origins.iter().any(|it| it == level)));
}

#[test]
fn spiral_stairs_of_a_whole_turn_are_left_sideways() {
    let mut model = Model::new("$", 1.0);
    model.block_of_flats(0.0, &[0], 0);
    model.boxed("SLAB", 1, [0.0, 0.0, -0.2], [10.0, 8.0, 0.0]);
    let tread = |step: u32| {
        let at = |(side, radius): (u32, f64)| {
            Point::from_angle(f64::from(step + side) * std::f64::consts::TAU / 16.0) * radius
        };
        let corners = [(0, 0.1), (0, 1.1), (1, 1.1), (1, 0.1), (0, 0.1)]
            .map(|it| model.point(&at(it).to_array()));
        let line = model.add(format!("IFCPOLYLINE(({}))", corners.join(",")));
        let profile = model.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{line})"));
        model.extruded(&profile, [6.0, 4.0, 3.0 * f64::from(step + 1) / 16.0 - 0.05], 0.05)
    };
    let treads: Vec<_> = (0..16).map(tread).collect();
    model.element("STAIR", 0, &treads);
    let made = made("tower.ifc", model.text());
    assert!(origins(&made).contains(&"Upper".to_owned()), "{}", made.said);
    let points = made.plan().scene().stairs[0].points();
    let is_near = |at: &Point| at.distance(on_plan((6.0, 4.0)).into()) < 1.7;
    assert!(points.len() > 5 && points.iter().all(is_near), "{points:?}");
}

#[test]
fn each_building_has_its_own_stairs_and_exit_at_whatever_height_it_stands() {
    for height in [0.4, 1.0, 2.4, 34.5] {
        let mut model = Model::new("$", 1.0);
        model.block_of_flats(0.0, &[0, 1], 0);
        let others = [-3.0, 0.0, 3.0].map(|up| model.storey(&format!("B {up}"), height + up));
        model.block_of_flats(30.0, &others, others[1]);
        let made = made("site.ifc", model.text());
        let scene = made.plan().scene().clone();
        let exits: Vec<_> =
            scene.zones.iter().filter(|it| it.kind == "exit").map(|it| &*it.level).collect();
        assert_eq!(
            (exits, scene.stairs.len()),
            (vec!["Erdgeschoß", "B 0"], 3),
            "{height}: {}",
            made.said
        );
        let origins = origins(&made);
        assert!(scene.levels.iter().all(|level| origins.contains(&level.name)), "{height}");
    }
}

#[test]
fn a_door_on_to_paving_is_an_exit_and_nobody_starts_outside() {
    for paving in [0.0, 9.0] {
        let mut model = Model::new("$", 1.0);
        model.block_of_flats(0.0, &[0, 1], 0);
        model.boxed("SLAB", 0, [-paving, -paving, -0.2], [10.0 + paving, 8.0 + paving, 0.0]);
        let zones = made("house.ifc", model.text()).plan().scene().zones.clone();
        let is_indoors = |at: &Point| (42.0..50.0).contains(&at.x) && (0.0..10.0).contains(&at.y);
        let outside = zones.iter().filter(|it| !it.shape.rings()[0].iter().all(is_indoors));
        assert_eq!(outside.map(|it| &*it.name).collect::<Vec<_>>(), ["Exit 1"]);
    }
    let mut model = Model::new("$", 1.0);
    model.block_of_flats(0.0, &[1], 0);
    made("shed.ifc", model.text()).says("no outer door was found").walk();
}

#[test]
fn the_exit_of_a_door_with_steps_before_it_is_at_their_foot() {
    for street in [0.1, 9.0] {
        let mut model = Model::new("$", 1.0);
        model.block_of_flats(0.0, &[0, 1], 0);
        let below = model.storey("Street", -0.9);
        model.boxed("SLAB", 0, [0.5, -1.2, -0.2], [2.5, 0.0, 0.0]);
        model.boxed("SLAB", below, [-9.0, -9.0, -0.2], [street, -1.2, 0.0]);
        let tread = |step: f64| {
            model
                .block([0.8, -2.4 + 0.3 * step, 0.0], [2.2, -2.1 + 0.3 * step, 0.18 * (step + 1.0)])
        };
        let treads = [0.0, 1.0, 2.0, 3.0].map(tread);
        model.element("STAIR", below, &treads);
        let made = made("house.ifc", model.text());
        let zones = made.plan().scene().zones.clone();
        let exits: Vec<_> =
            zones.iter().filter(|it| it.kind == "exit").map(|it| &*it.level).collect();
        assert_eq!(exits, ["Street"], "{}", made.said);
        assert!(origins(&made).contains(&"Upper".to_owned()));
    }
}

#[test]
fn mapped_curved_and_clipped_bodies_take_up_their_ground() {
    let mut model = Model::new(".CENTI.", 100.0);
    model.boxed("SLAB", 0, [0.0, 0.0, -0.2], [12.0, 8.0, 0.0]);
    // A column of 0.25 m, mapped to twice its size.
    let disc = model.add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,25.)".into());
    let (column, origin, at) = (
        model.extruded(&disc, [0.0; 3], 1.4),
        model.axes([0.0; 3], "$"),
        model.point(&[3.0, 3.0, 0.0]),
    );
    let shape = model.shape(&[column]);
    let map = model.add(format!("IFCREPRESENTATIONMAP({origin},{shape})"));
    let operator = model.add(format!("IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{at},2.,$)"));
    let mapped = model.add(format!("IFCMAPPEDITEM({map},{operator})"));
    model.element("COLUMN", 0, &[mapped]);
    // Half a disc of 1 m.
    let points = model.add("IFCCARTESIANPOINTLIST2D(((100.,0.),(0.,100.),(-100.,0.)))".into());
    let curve = model
        .add(format!("IFCINDEXEDPOLYCURVE({points},(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),$)"));
    let profile = model.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"));
    let half = model.extruded(&profile, [9.0, 1.0, 0.0], 2.8);
    model.element("WALL", 0, &[half]);
    // A wall of 4 by 1 m, less all that lies beyond x = 7.
    let (wall, at) = (model.block([4.0, 5.0, 0.0], [8.0, 6.0, 2.8]), model.point(&[7.0, 0.0, 0.0]));
    let east = model.add("IFCDIRECTION((1.,0.,0.))".into());
    let axes = model.add(format!("IFCAXIS2PLACEMENT3D({at},{east},$)"));
    let plane = model.add(format!("IFCPLANE({axes})"));
    let space = model.add(format!("IFCHALFSPACESOLID({plane},.F.)"));
    let clipped = model.add(format!("IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{wall},{space})"));
    let unknown = model.add("IFCREVOLVEDAREASOLID($,$,$,$)".into());
    model.element("WALL", 0, &[clipped, unknown]);
    model.boxed("WALL", 0, [0.0, 4.0, 2.2], [12.0, 4.2, 2.8]);

    let made = made("hall.ifc", model.text());
    made.has_area(96.0 - 0.75 * std::f64::consts::PI - 3.0, 0.02)
        .says("IFCREVOLVEDAREASOLID")
        .says("the storey `Upper`, which has no floor");
    assert_eq!(
        made.floor_at([(3.4, 3.0), (9.0, 1.8), (9.0, 0.8), (6.9, 5.5), (7.1, 5.5)].map(on_plan)),
        [false, false, true, false, true]
    );
}

#[test]
fn a_faulty_model_is_refused_with_its_place() {
    made("a.ifc", "<ifcXML/>").is_refused("does not begin with `ISO-10303-21`");
    made("a.ifc", &sample()[..2000]).is_refused("the file ends before its last line");
    made("a.ifc", sample().replace("#3= ", "#3 "))
        .is_refused("a.ifc:8:1: error: this is not an entity");
    made("a.ifc", Model::new("$", 1.0).text()).is_refused("the model has no floor");
}
