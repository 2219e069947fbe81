//! Figures that trees measure, those of walkability, and thermal comfort.

use crate::rig::{Folder, then_leave};

#[test]
fn a_stopwatch_counts_each_persons_time_in_its_branches_once_they_leave() {
    let nodes = r#"Stopwatch(figure: "busy_s", child: Wait(seconds: 2)), Wait(seconds: 5),
        ForceSuccess(child: Timeout(seconds: 1.5, child: Stopwatch(figure: "busy_s", child: Wait(seconds: 9)))),
        Measure(figure: "x", value: Expr("time_here * 2")), ForceSuccess(child: Measure(figure: "x", value: Expr("1 / 0"))),"#;
    let mut run = Folder::hall("Count(people: 3)", "", &then_leave(nodes)).start();
    assert!(!run.until(12.0).simulation.summary().measures.contains_key("busy_s"));
    let measures = run.until(60.0).simulation.summary().measures;
    let [busy, x] = ["busy_s", "x"].map(|name| measures[name]);
    assert!(busy.count == 3 && (busy.mean - 3.5).abs() < 1e-9, "{busy:?}");
    assert!(x.count == 3 && (x.least - 17.0).abs() < 1e-9 && (x.most - 17.0).abs() < 1e-9, "{x:?}");
}

#[test]
fn the_walkability_figures_are_those_of_the_journeys_and_the_plan() {
    let folder = Folder::hall("Count(people: 100, end: 20)", "", &then_leave(""));
    let mut run = folder.start_with(&[r#"Edit("Hall", (obstacles: [Rect((10, 0), (20, 9))]))"#]);
    assert_eq!(run.until(30.0).simulation.summary().time_to_97_s, None);
    let summary = run.until(200.0).simulation.summary();
    let walked = run.ended.iter().map(|it| it.distance).sum::<f64>() / 100.0;
    assert!((summary.time_to_97_s.unwrap() - run.ended[96].ended.unwrap()).abs() < 0.11);
    assert!((summary.mean_distance_m.unwrap() - walked).abs() < 0.006);
    assert_eq!(summary.walkway_share, 0.75);

    let (mut run, mut counted) =
        (folder.start_with(&[r#"Edit("In", (when: Count(people: 60)))"#]), (0.0, 0.0));
    for time in (2..=10).step_by(2) {
        let people: Vec<_> =
            run.until(time.into()).simulation.people().map(|(_, it)| it.spot.at).collect();
        let pairs = people
            .iter()
            .flat_map(|a| people.iter().filter(move |b| a != *b && a.distance(**b) < 0.45));
        counted = (counted.0 + pairs.count() as f64, counted.1 + people.len() as f64);
    }
    let found = run.simulation.summary().intimate_neighbours.unwrap();
    assert!(
        counted.0 > 0.0 && (found - counted.0 / counted.1).abs() < 1e-3,
        "{found}, {counted:?}"
    );
}

#[test]
fn the_vote_and_the_dissatisfied_are_those_of_iso_7730() {
    // The conditions of the standard's own table, with the vote as pythermalcomfort 4.8.1 works it out.
    let rows = [
        ("22, 22, 0.1, 60, 1.2, 0.5", -0.752),
        ("27, 27, 0.1, 60, 1.2, 0.5", 0.765),
        ("27, 27, 0.3, 60, 1.2, 0.5", 0.434),
        ("23.5, 25.5, 0.1, 60, 1.2, 0.5", -0.013),
        ("23.5, 25.5, 0.3, 60, 1.2, 0.5", -0.555),
        ("19, 19, 0.1, 40, 1.2, 1", -0.598),
        ("23.5, 23.5, 0.3, 40, 1.2, 1", 0.122),
        ("23, 21, 0.1, 40, 1.2, 1", 0.053),
        ("23, 21, 0.3, 40, 1.2, 1", -0.166),
        ("22, 22, 0.1, 60, 1.6, 0.5", 0.047),
        ("27, 27, 0.1, 60, 1.6, 0.5", 1.171),
        ("27, 27, 0.3, 60, 1.6, 0.5", 0.951),
    ];
    let votes: String = rows
        .iter()
        .map(|(row, _)| format!(r#"Measure(figure: "{row}", value: Expr("pmv({row})")),"#))
        .collect();
    let feel = r#"Subtree(tree: "Feel the room", inputs: {"clo": 0.5}, outputs: {"dissatisfied": "ppd"}), Measure(figure: "ppd", value: Key("ppd")),"#;
    let folder = Folder::hall(
        "Count(people: 1)",
        r#"traits: {"humidity": 60}"#,
        &then_leave(&(votes + feel)),
    );
    let measures = folder
        .start_with(&[r#"Edit("Hall", (temperature: 27))"#])
        .until(1.0)
        .simulation
        .summary()
        .measures;
    for (row, vote) in rows {
        assert!((measures[row].mean - vote).abs() < 0.005, "{row}: {:?}", measures[row]);
    }
    assert!((measures["ppd"].mean - 33.86).abs() < 0.2, "{:?}", measures["ppd"]);
}

#[test]
fn in_a_thin_stream_most_are_done_only_near_its_end() {
    let mut run = Folder::hall("Rate(per_minute: 3, end: 2000)", "", &then_leave("")).start();
    let summary = run.until(2100.0).simulation.summary();
    assert_eq!(summary.finished, 100);
    assert!((summary.time_to_97_s.unwrap() - run.ended[96].ended.unwrap()).abs() < 0.11);
}
