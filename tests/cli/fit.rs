//! `throng fit`.

use serde_json::Value;

use crate::shell::Shell;

const NAMES: [&str; 5] = ["gamma", "alpha_1", "alpha_2", "beta_1", "beta_2"];

fn settings(values: [f64; 5]) -> String {
    NAMES.iter().zip(values).map(|(name, value)| format!(" --set {name}={value}")).collect()
}

fn coefficients(fit: &Value) -> [f64; 5] {
    NAMES.map(|name| fit["distance_and_density"][name].as_f64().unwrap())
}

/// The share of the room in which two discriminants pick the same exit, with half a person to the
/// square metre before each.
fn agreement(one: [f64; 5], other: [f64; 5]) -> f64 {
    let picks = |[gamma, a1, a2, b1, b2]: [f64; 5], x: f64, y: f64| {
        let to = |west: f64, east: f64| (x - x.clamp(west, east)).hypot(10.0 - y) / 12.0;
        gamma + a1 * to(2.8, 3.5) + a2 * to(6.5, 7.6) + (b1 + b2) * 0.5 / 6.0 > 0.0
    };
    let points = (0..2500).map(|n| (f64::from(n % 50) / 5.0 + 0.1, f64::from(n / 50) / 5.0 + 0.1));
    points.filter(|(x, y)| picks(one, *x, *y) == picks(other, *x, *y)).count() as f64 / 2500.0
}

/// Of three runs with people all over the room.
fn fitted(shell: &Shell, truth: [f64; 5]) -> Value {
    for seed in 1..=3 {
        let line = format!("run p --seed {seed} --trajectory 5 --out {seed}{}", settings(truth));
        assert!(
            shell
                .command(&line)
                .args(["--variant", "All over the room"])
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    shell.json("fit p 1/trajectory.txt 2/trajectory.txt 3/trajectory.txt --first 0")
}

#[test]
fn it_recovers_the_boundary_that_made_a_run() {
    let shell = Shell::with("two-exits");
    let truths = [
        [-0.36, 10.08, -9.06, 1.61, -1.45],
        [-1.5, 10.0, -10.0, 0.0, 0.0],
        [1.5, 10.0, -10.0, 0.0, 0.0],
    ];
    for truth in truths {
        let fit = fitted(&shell, truth);
        assert!(
            fit["observations"].as_u64() > Some(590)
                && fit["distance_and_density"]["misclassified"].as_f64() < Some(0.1),
            "{fit}"
        );
        for other in truths {
            let agreement = agreement(coefficients(&fit), other);
            assert!(
                if other == truth { agreement > 0.92 } else { agreement < 0.85 },
                "{truth:?}, {other:?}: {agreement}"
            );
        }
    }
}

#[test]
fn it_finds_that_density_counts_and_its_values_can_be_run() {
    let shell = Shell::with("two-exits");
    let fit = fitted(&shell, [0.0, 10.0, -10.0, 8.0, -8.0]);
    let wrong = |model: &str| fit[model]["misclassified"].as_f64().unwrap();
    let [.., beta_1, beta_2] = coefficients(&fit);
    assert!(
        beta_1 > 1.5 && beta_2 < -1.5 && wrong("distance_and_density") < wrong("distance"),
        "{fit}"
    );
    let words = shell.ok("fit p 1/trajectory.txt");
    let again = shell.json(words.lines().last().unwrap().trim().strip_prefix("throng ").unwrap());
    assert!(
        again["finished"] == 40 && again["lines"]["Out by 1"]["forwards"].as_u64() > Some(8),
        "{again}"
    );
}

#[test]
fn participants_are_observed_in_place_of_the_crowd() {
    let shell = Shell::with("two-exits");
    for (name, x) in [("a", 3.1), ("b", 7.0), ("c", 3.3)] {
        let row = |step: u32| {
            let share = f64::from(step) / 100.0;
            format!(
                "{:.1},Hall,{},{}\n",
                3.0 + 10.0 * share,
                5.0 + (x - 5.0) * share * share,
                10.5 * share
            )
        };
        shell.write(name, &format!("time_s,level,x,y\n{}", (0..=100).map(row).collect::<String>()));
    }
    let fit = shell.json("fit p p/recording.txt --participant a --participant b --participant c");
    assert_eq!((&fit["people"], &fit["observations"]), (&serde_json::json!([2, 1]), &288.into()));
    assert!(coefficients(&fit)[1] > 0.0 && coefficients(&fit)[2] < 0.0, "{fit}");

    let doubts = |line| shell.run(line).messages;
    assert!(
        doubts("fit p p/recording.txt --participant a --participant b").contains("only 1 took")
    );
    assert!(doubts("fit p p/recording.txt --first 0").contains("may not hold elsewhere"));
    assert_eq!(doubts("fit p p/recording.txt"), "");
    for (line, message) in [
        ("fit p p/recording.txt --participant a", "nobody was observed on their way to `Exit 2`"),
        ("fit p p/recording.txt --within Rom", "did you mean `Room`"),
        ("fit p a", "no frame rate"),
    ] {
        let ran = shell.run(line);
        assert!(ran.status == 1 && ran.messages.contains(message), "{line}: {}", ran.messages);
    }
}
