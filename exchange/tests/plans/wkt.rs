//! Well-known text, and what all plans share.

use std::fs;

use throng_exchange::{Choices, Unit, import};

use crate::rig::{made, made_with};

pub const ROOM: &str = "POLYGON ((0 0, 10 0, 10 5, 0 5, 0 0))";

#[test]
fn every_kind_of_area_gives_a_project_whose_starter_crowd_arrives() {
    for (plan, area) in [
        (ROOM, 50.0),
        ("polygon((0 0,0 1,30 1,30 0))", 30.0),
        ("POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))", 1.0),
        (
            "POLYGON Z ((0 0 3, 10 0 3, 10 5 3, 0 5 3, 0 0 3), (4 2 3, 6 2 3, 6 3 3, 4 3 3, 4 2 3))",
            48.0,
        ),
        (
            "SRID=25832;POLYGON ((724000 6176000, 724020 6176000, 724020 6176009, 724000 6176000))",
            90.0,
        ),
        (
            "MULTIPOLYGON (((0 0, 10 0, 10 5, 0 5, 0 0)), ((5 0, 15 0, 15 5, 5 5, 5 0)), ((40 0, 42 0, 42 2, 40 0)))",
            77.0,
        ),
        (&format!("GEOMETRYCOLLECTION (GEOMETRYCOLLECTION ({ROOM}), POLYGON EMPTY)"), 50.0),
        (&format!("{ROOM}\nPOLYGON ((10 2, 20 2, 20 4, 10 4, 10 2))\n"), 70.0),
    ] {
        let made = made("plan.wkt", plan);
        made.has_area(area, 0.0).has("people", made.walk().len() as f64, 0.0);
        assert_eq!(made.said, "", "{plan}");
    }
}

#[test]
fn a_faulty_plan_gets_its_place_and_leaves_no_project() {
    for (plan, words) in [
        ("", "plan.wkt: error: the file holds no polygon"),
        ("LINESTRING (0 0, 1 1)", "holds no polygon"),
        ("POLYGON ((0 0, 10 0,\n 10 5x, 0 0))", ":2:5: error: `5x` is not a number"),
        ("POLYGON ((0 0, 10 0, 10 NaN, 0 0))", "`NaN` is not a number"),
        ("POLYGON ((0 0, 10 0, 10 5", ":1:10: error: this bracket is never closed"),
        (
            &format!("{ROOM}\nPOLYGON ((0 0, 9 9, 9 0, 0 5, 0 0))"),
            ":2:1: error: polygon 2: an outline crosses itself",
        ),
        (&format!("{ROOM} and more"), "not well-known text"),
        ("POLYGON ((500 0, 500.1 0, 500.1 0.1, 500 0))", "metres"),
        (&"GEOMETRYCOLLECTION (".repeat(100_000), "too deep"),
    ] {
        made("plan.wkt", plan).is_refused(words);
    }
    made("plan.dwg", "").is_refused("save the drawing as DXF");
}

#[test]
fn degrees_and_millimetres_are_told_from_metres() {
    // At the equator a thousandth of a degree is 111.319 m to the east, and 110.574 m to the north.
    let degrees = "POLYGON ((9 0, 9.001 0, 9.001 0.001, 9 0.001, 9 0))";
    made("plan.wkt", degrees)
        .has_area(111.319 * 110.574, 0.5)
        .says("guessed: the numbers are degrees");
    let millimetres = "POLYGON ((0 0, 30000 0, 30000 5000, 0 5000, 0 0))";
    made("plan.wkt", millimetres).has_area(150.0, 0.0).says("guessed: the numbers are millimetres");
    made("plan.wkt", millimetres.replace("30000", "12000")).says("makes the plan 12 km across");
    let mut choices = Choices::default();
    choices.unit = Some(Unit::Foot);
    made_with("plan.wkt", ROOM, &choices).has_area(50.0 * 0.3048 * 0.3048, 1e-4);
}

#[test]
fn what_is_left_out_or_far_off_is_warned_of() {
    let table = tempfile::NamedTempFile::with_suffix("table.csv").unwrap();
    fs::write(&table, "id,t_s,x,y,end_x,end_y\n1,0,1,1,9,4\n2,3,100,100,1,1\n").unwrap();
    let mut choices = Choices::default();
    choices.people = Some(table.path().into());
    let made = made_with("plan.wkt", format!("GEOMETRYCOLLECTION ({ROOM}, POINT (1 1))"), &choices);
    assert_eq!(made.says("left out: a point").says("table.csv: warning: 1 of 2").walk().len(), 2);
}

#[test]
fn a_project_that_has_been_worked_on_is_not_replaced() {
    let folder = made("plan.wkt", ROOM).folder;
    let again = || {
        import(&folder.path().join("plan.wkt"), &Choices::default(), &folder.path().join("project"))
            .strict()
    };
    assert!(again().is_ok());
    let file = folder.path().join("project/project.ron");
    fs::write(&file, "mine").unwrap();
    assert!(again().is_err());
    assert_eq!(fs::read_to_string(file).unwrap(), "mine");
}
