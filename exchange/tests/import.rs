//! Plans in, and projects that run out.
#![allow(clippy::unwrap_used)]

use std::fs;

use tempfile::TempDir;
use throng_exchange::{Imported, import};
use throng_runtime::Loaded;
use throng_sim::{Options, Project, Simulation, Summary};

const ROOM: &str = "POLYGON ((0 0, 10 0, 10 5, 0 5, 0 0))";

fn imported(plan: &str, people: Option<&str>) -> (TempDir, Loaded<Imported>) {
    let folder = TempDir::new().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("plan.wkt"), plan).unwrap();
    fs::write(path("table.csv"), people.unwrap_or_default()).unwrap();
    let loaded =
        import(&path("plan.wkt"), people.map(|_| path("table.csv")).as_deref(), &path("project"));
    (folder, loaded)
}

fn run(folder: &TempDir) -> Summary {
    let project = Project::open(&folder.path().join("project")).strict().unwrap();
    assert!(project.check().iter().all(|it| it.message().contains("off the floor")));
    let mut simulation = Simulation::new(project, &Options::default()).unwrap();
    while !simulation.is_over() && simulation.time() < 600.0 {
        simulation.step();
    }
    simulation.summary()
}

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
        let (folder, loaded) = imported(plan, None);
        assert_eq!(loaded.problems, [], "{plan}");
        let (Some(Imported::Plan { walkable_area_m2, people, .. }), summary) =
            (loaded.value, run(&folder))
        else {
            panic!("{plan}")
        };
        assert_eq!(
            (walkable_area_m2, summary.finished, summary.stuck),
            (area, people as u64, 0),
            "{plan}"
        );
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
        ("POLYGON ((12.57 55.68, 12.571 55.68, 12.571 55.682, 12.57 55.68))", "metres"),
        (&"GEOMETRYCOLLECTION (".repeat(100_000), "too deep"),
    ] {
        let (folder, loaded) = imported(plan, None);
        assert!(loaded.problems[0].to_string().contains(words), "{words}: {}", loaded.problems[0]);
        assert!(loaded.value.is_none() && !folder.path().join("project").exists());
    }
}

#[test]
fn what_is_left_out_or_far_off_is_warned_of() {
    let people = "id,t_s,x,y,end_x,end_y\n1,0,1,1,9,4\n2,3,100,100,1,1\n";
    let (folder, loaded) =
        imported(&format!("GEOMETRYCOLLECTION ({ROOM}, POINT (1 1))"), Some(people));
    let warnings: Vec<_> = loaded.problems.iter().map(ToString::to_string).collect();
    assert!(
        warnings[0].contains("left out") && warnings[1].contains("table.csv: warning: 1 of 2"),
        "{warnings:?}"
    );
    assert_eq!(run(&folder).finished, 2);
}

#[test]
fn a_project_that_has_been_worked_on_is_not_replaced() {
    let (folder, _) = imported(ROOM, None);
    let again =
        || import(&folder.path().join("plan.wkt"), None, &folder.path().join("project")).strict();
    assert!(again().is_ok());
    let file = folder.path().join("project/project.ron");
    fs::write(&file, "mine").unwrap();
    assert!(again().is_err());
    assert_eq!(fs::read_to_string(file).unwrap(), "mine");
}
