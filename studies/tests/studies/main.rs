//! Comparisons, sweeps and searches of small scenes whose answers are known.
#![allow(clippy::unwrap_used)]

mod comparing;
mod searching;

use std::fs;

use tempfile::TempDir;
use throng_sim::Project;

/// Forty people walk 30 m along a hall, by way of a desk that stands far off their way.
const HALL: &str = r#"Project(
    format: 1,
    parameters: [(name: "people", value: 40), (name: "service", value: 1), (name: "dawdle", value: 8, slider: (0, 10))],
    levels: [(name: "Hall", floors: [Rect((0, 0), (34, 24))])],
    zones: [
        (name: "In", shape: Rect((0, 0), (4, 4))),
        (name: "Out", shape: Rect((32, 0), (34, 4))),
        (name: "North", shape: Rect((0, 12), (34, 24))),
        (name: "Before <the> door", kind: "counting", shape: Rect((24, 0), (34, 4))),
    ],
    lines: [(name: "Middle", ends: ((25, 24), (25, 0)))],
    objects: [(name: "Desk", kind: "desk", at: (17, 22), facing: -90, service: Expr("service"))],
    arrivals: [(name: "All", tree: "Customer", when: Count(people: Expr("people"), end: 120), from: {"In": 1}, to: {"Out": 1})],
    variants: {"=Near <b>": [Edit("Desk", (at: (17, 4)))], "A hair off": [Edit("Desk", (at: (17.01, 22)))]},
)"#;

const CUSTOMER: &str = r#"Tree(format: 1, name: "Customer", root: Sequence(children: [
    ForceSuccess(child: Sequence(children: [
        FindNearest(kind: "desk", within: 30, store: "desk"),
        QueueAt(object: Key("desk")),
        UseObject(object: Key("desk")),
    ])),
    Subtree(tree: "Walk through"),
]))"#;

fn project(settings: &str, tree: &str) -> (TempDir, Project) {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("trees")).unwrap();
    fs::write(folder.path().join("project.ron"), settings).unwrap();
    fs::write(folder.path().join("trees/own.ron"), tree).unwrap();
    let project = Project::open(folder.path()).strict().unwrap();
    (folder, project)
}
