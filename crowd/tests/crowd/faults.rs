//! Scenes that cannot be walked, and what is said of them.

use throng_crowd::Plan;

use crate::rig::scene;

#[track_caller]
fn check(text: &str, path: &str, message: &str) {
    let faults = Plan::new(scene(text), None).expect_err("the scene is refused");
    assert_eq!((faults[0].path.join("/").as_str(), faults[0].message.as_str()), (path, message));
}

fn floor(shape: &str) -> String {
    format!(r#"levels: [(name: "Hall", floors: [{shape}])],"#)
}

#[test]
fn bad_ground() {
    check("", "levels", "there are 0 levels");
    check(&floor("Rect((0, 0), (0, 5))"), "levels/0/floors/0", "`Hall`: a shape has no area");
    check(&floor("Polygon([])"), "levels/0/floors/0", "`Hall`: a shape has no area");
    check(&floor("Circle((0, 0), -1)"), "levels/0/floors/0", "`Hall`: a circle has no area");
    check(
        &floor("Rect((0, 0), (NaN, 5))"),
        "levels/0/floors/0",
        "`Hall`: a point is not on any map",
    );
    check(
        &floor("Rect((0, 0), (1e6, 5))"),
        "levels/0/floors",
        "`Hall`: the scene is more than 100 km across",
    );
    check(
        &floor("Rect((0, 0), (0.3, 5))"),
        "levels/0/floors",
        "`Hall`: there is no room to stand on this level",
    );
    check(
        &floor("Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])"),
        "levels/0/floors/0",
        "`Hall`: an outline crosses itself near (2.00, 2.00)",
    );
}

#[test]
fn bad_parts() {
    let hall = |rest: &str| floor("Rect((0, 0), (10, 10))") + rest;
    check(
        &hall(r#"objects: [(name: "Hall", at: (5, 5))]"#),
        "objects/0/name",
        "`Hall`: something else has this name",
    );
    check(
        &hall(r#"objects: [(name: "A", level: "Hal", at: (5, 5))]"#),
        "objects/0/level",
        "`A`: there is no level `Hal`",
    );
    check(
        &hall(r#"objects: [(name: "A", at: (5, 5), failure: 5)]"#),
        "objects/0/failure",
        "`A`: its `failure` of 5 is out of range",
    );
    check(
        &hall(r#"objects: [(name: "A", at: (9.9, 5), service: 1)]"#),
        "objects/0/at",
        "`A`: there is no room to stand in front of it, at (10.40, 5.00) on `Hall`",
    );
    check(
        &hall(r#"zones: [(name: "A", shape: Rect((20, 0), (22, 2)))]"#),
        "zones/0/shape",
        "`A`: there is no room to stand in it, at (21.00, 1.00) on `Hall`",
    );
    check(
        &hall(r#"lifts: [(name: "A", levels: ["Hall", "Hall"], at: (5, 5), capacity: 4)]"#),
        "lifts/0/levels",
        "`A`: a lift needs two or more different levels",
    );
}

#[test]
fn bad_bends() {
    let stairs = |more: &str| {
        floor("Rect((0, 0), (10, 10))")
            + &format!(
                r#"stairs: [(name: "S", from: ("Hall", (2, 2)), to: ("Hall", (6, 6)), {more})]"#
            )
    };
    check(&stairs("via: [(6, 2)], escalator: 1"), "stairs/0/via", "`S`: an escalator cannot bend");
    check(
        &stairs("via: [(2.1, 2)]"),
        "stairs/0/via",
        "`S`: a bend is within 0.25 m of the point before or after it",
    );
    check(
        &stairs("via: [(5000, 2)]"),
        "stairs/0/via",
        "`S`: a straight part of it is over 1 km long",
    );
    check(&stairs("via: [(NaN, 2)]"), "stairs/0/via", "`S`: a point is not on any map");
}
