//! Damaged files end in a project or in an error with a mend, and never in a panic or a hang.

use std::{fs, path::Path};

use throng_exchange::{Choices, import, preview};
use throng_runtime::Random;
use throng_sim::{Options, Project, Recording, Simulation, files};

use crate::{dxf, ifc, maps, wkt};

const NUMBERS: [&str; 9] = ["0", "-1", "1e9", "1e300", "1e-300", "NaN", "", "3", "0.5"];

/// With a number replaced, a stretch cut out or repeated, or a byte changed.
fn damaged(whole: &[u8], random: &mut Random) -> Vec<u8> {
    let mut any = |count: usize| (random.unit() * count as f64) as usize;
    let (mut bytes, at) = (whole.to_vec(), any(whole.len()));
    let stretch = at..(at + any(30)).min(whole.len());
    match any(6) {
        0 => drop(bytes.drain(stretch)),
        1 => drop(bytes.splice(at..at, whole[stretch].to_vec())),
        2 => bytes[at] = any(256) as u8,
        _ => {
            let start = at + whole[at..].iter().take_while(|it| !it.is_ascii_digit()).count();
            let length =
                whole[start..].iter().take_while(|it| it.is_ascii_digit() || **it == b'.').count();
            bytes.splice(start..start + length, NUMBERS[any(NUMBERS.len())].bytes());
        }
    }
    bytes
}

/// `THRONG_DAMAGE` asks for more than the usual few.
fn rounds() -> u64 {
    std::env::var("THRONG_DAMAGE").map_or(40, |it| it.parse().unwrap())
}

#[test]
fn no_damage_makes_a_reader_of_plans_panic() {
    let folder = tempfile::TempDir::new().unwrap();
    for (name, whole) in [
        ("a.dxf", dxf::sample().into_bytes()),
        ("b.dxf", dxf::binary_sample(2)),
        ("a.osm", maps::MAP.into()),
        ("a.pbf", maps::binary_map()),
        ("a.geojson", maps::FEATURES.into()),
        ("a.wkt", wkt::ROOM.into()),
        ("a.ifc", ifc::sample().into_bytes()),
    ] {
        for seed in 0..rounds() {
            println!("{name} with seed {seed}");
            let (file, random) = (folder.path().join(name), &mut Random::new(seed));
            fs::write(&file, damaged(&damaged(&whole, random), random)).unwrap();
            let preview = preview(&file, &Choices::default());
            let errors: Vec<_> = preview.problems.iter().filter(|it| it.is_error()).collect();
            assert_eq!(errors.is_empty(), preview.project.is_some());
            assert!(
                errors.iter().all(|it| it.mend().is_some() && it.file().is_some()),
                "{errors:?}"
            );
        }
    }
}

/// Each of a project's files in turn, and the other things that Throng opens.
#[test]
fn no_damage_makes_a_project_panic() {
    let (frozen, folder) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/frozen/1"),
        tempfile::TempDir::new().unwrap(),
    );
    let (path, trees) = (
        |name: &str| folder.path().join(name),
        r#"<root><BehaviorTree ID="A"><Repeat num_cycles="3"><Go to="{b}" _skipIf="c > 1"/></Repeat></BehaviorTree></root>"#,
    );
    let names = [
        "project.ron",
        "trees/everything.ron",
        "tests/sample.ron",
        "mods/wave.rhai",
        "people.csv",
        "trajectory.txt",
    ];
    let own = names.map(|name| (name, fs::read(frozen.join("project").join(name)).unwrap()));
    let others = [("run.throng", "run.throng"), ("nodes.json", "game/nodes.json")]
        .map(|(name, from)| (name, fs::read(frozen.join(from)).unwrap()));
    let all: Vec<_> = own.into_iter().chain(others).chain([("trees.xml", trees.into())]).collect();
    all.iter().for_each(|(name, whole)| files::write_bytes(&path(name), whole).unwrap());
    for (name, whole) in &all {
        for seed in 0..rounds() {
            println!("{name} with seed {seed}");
            fs::write(path(name), damaged(whole, &mut Random::new(seed))).unwrap();
            match *name {
                "run.throng" => drop(Recording::open(&path(name))),
                "nodes.json" | "trees.xml" => {
                    import(
                        &path(name),
                        &Choices::default(),
                        tempfile::TempDir::new().unwrap().path(),
                    );
                }
                _ => {
                    let project =
                        Project::open(folder.path()).value.inspect(|project| drop(project.check()));
                    let simulation = project
                        .and_then(|project| Simulation::new(project, &Options::default()).ok());
                    simulation
                        .into_iter()
                        .for_each(|mut simulation| (0..30).for_each(|_| simulation.step()));
                }
            }
        }
        fs::write(path(name), whole).unwrap();
    }
}
