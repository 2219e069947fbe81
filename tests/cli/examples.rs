//! The example projects do what their documents say.

use std::collections::HashMap;

use serde_json::Value;
use throng_sim::{Options, Project, Simulation};

use crate::shell::{Shell, source};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(0.0)
}

#[test]
fn every_example_and_built_in_tree_is_sound_and_laid_out() {
    let shell = Shell::with("starter");
    let inside =
        |folder| std::fs::read_dir(source(folder)).unwrap().map(|entry| entry.unwrap().path());
    for path in inside("examples")
        .filter(|path| path.is_dir())
        .chain(inside("trees").filter(|path| path.extension().is_some_and(|it| it == "ron")))
    {
        for line in ["check", "fmt --check"] {
            let output = shell.command(line).arg(&path).output().unwrap();
            assert!(
                output.status.success() && output.stderr.is_empty(),
                "{}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }
}

#[test]
fn norreport_brings_the_counted_crowd_with_nobody_stuck_or_in_a_wall() {
    for seed in 1..=10 {
        let mut options = Options::default();
        options.seed = seed;
        let project = Project::open(&source("examples/norreport")).strict().unwrap();
        let mut simulation = Simulation::new(project, &options).unwrap();
        let mut counts: HashMap<(bool, String), f64> = HashMap::new();
        while simulation.time() < 1200.0 {
            simulation.step();
            for journey in simulation.ended() {
                let is_in = journey.tree == "Entering passenger";
                let gate = if is_in { &journey.spawn_area } else { &journey.end_area };
                *counts.entry((is_in, gate.as_deref().unwrap().to_owned())).or_default() += 1.0;
            }
            for (id, person) in simulation
                .people()
                .filter(|(_, it)| !it.carried && simulation.time().fract() == 0.0)
            {
                let floor = simulation.world().plan().floor(person.spot.level).unwrap();
                let off = floor.nearest(person.spot.at).unwrap().distance(person.spot.at);
                assert!(
                    off < 1e-3 && floor.distance_to_wall(person.spot.at) > 0.1,
                    "{id} at {:?}",
                    person.spot
                );
            }
        }
        let summary = simulation.summary();
        assert!(
            summary.spawned.abs_diff(3789) < 40 && summary.stuck == 0 && summary.active < 300,
            "{summary:?}"
        );
        let (failed, served) =
            (summary.events["service_failed"] as f64, summary.events["served"] as f64);
        assert!((0.035..0.065).contains(&(failed / (failed + served))), "{summary:?}");
        assert!((0.66..0.73).contains(&(served / summary.spawned as f64)), "{summary:?}");
        for (is_in, weights) in [(true, [86.5, 10.0, 2.0, 3.0]), (false, [52.8, 27.5, 13.6, 6.1])] {
            let seen = ["Transfer tunnel", "Main stairs", "Back stairs", "Lift"]
                .map(|gate| counts[&(is_in, gate.into())]);
            // A group goes one way as a whole, so the shares are not exact.
            let shares = |all: [f64; 4]| all.map(|one| one / all.iter().sum::<f64>());
            assert!(
                shares(seen).iter().zip(shares(weights)).all(|(a, b)| (a - b).abs() < 0.02),
                "{seen:?}"
            );
        }
    }
}

#[test]
fn norreport_gets_crowded_at_half_as_many_again_and_keeps_moving() {
    let summary = Shell::with("norreport").json("run p --set demand=1.5");
    assert!(summary["stuck"] == 0 && number(&summary["peak_agents"]) > 480.0, "{summary}");
    assert!(number(&summary["finished"]) > 0.9 * 1.5 * 3789.0, "{summary}");
}

#[test]
fn at_norreport_the_power_of_patience_sets_how_many_balk() {
    let shell = Shell::with("norreport");
    let balked = |power| {
        number(
            &shell.json(&format!("run p --duration 400 --set patience_power={power}"))["events"]["balked"],
        )
    };
    let [none, some, many] = [0.0, 0.5, 4.0].map(balked);
    assert!(none == 0.0 && some > 0.0 && many > 1.5 * some, "{none}, {some}, {many}");
}

#[test]
fn the_files_are_the_same_on_one_thread_and_two() {
    for (example, options) in
        [("norreport", "--duration 300 --set demand=2"), ("stadium", "--duration 150")]
    {
        let shell = Shell::with(example);
        for threads in [1, 2] {
            shell
                .ok(&format!("run p {options} --threads {threads} --trajectory 1 --out {threads}"));
        }
        for name in [
            "summary.json",
            "agents.csv",
            "positions.csv",
            "events.csv",
            "trajectory.txt",
            "report.html",
        ] {
            assert!(
                shell.read(&format!("1/{name}")) == shell.read(&format!("2/{name}")),
                "{example}: {name} differs"
            );
        }
    }
}

#[test]
fn the_stadium_fills_through_its_turnstiles_and_empties_through_its_gates() {
    let shell = Shell::with("stadium");
    let summary = shell.json("run p --set visitors=1000 --set full_time=1200 --out o");
    assert!(
        summary["peak_agents"] == 1000 && summary["finished"] == 1000 && summary["stuck"] == 0,
        "{summary}"
    );
    let events = shell.read("o/events.csv");
    let served = |kind| {
        events.lines().filter(|line| line.contains(",served,") && line.contains(kind)).count()
    };
    assert!(served("turnstile") == 1000 && (100..200).contains(&served("kiosk")));
}
