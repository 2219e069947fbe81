//! Comparisons and sweeps.

use std::fs;

use throng_sim::{Change, Options, Project, Simulation};
use throng_studies::{Case, Comparison, Runner, Study, read_values};

use crate::{CUSTOMER, HALL, project};

fn against(variant: Option<&str>) -> Study {
    let mut study = Study::new(vec![Case::new(None), Case::new(variant)]);
    study.seeds = 4;
    study
}

fn run(study: &Study, project: &Project) -> Comparison {
    study.run(project, &Runner::default()).unwrap()
}

fn means(comparison: &Comparison, figure: &str) -> Vec<f64> {
    comparison.row(figure).unwrap().cells.iter().map(|cell| cell.value.unwrap().mean).collect()
}

#[test]
fn a_real_difference_is_told_from_chance_and_from_none() {
    let (_folder, project) = project(HALL, CUSTOMER);
    for (variant, is_real, start) in [
        (Some("=Near <b>"), true, "A real"),
        (Some("A hair off"), false, "No clear"),
        (None, false, "No difference"),
    ] {
        let verdict = run(&against(variant), &project).verdicts.remove(0);
        assert!(verdict.is_real == is_real && verdict.sentence.starts_with(start), "{verdict:?}");
        assert_eq!(verdict.sentence.contains("% lower"), is_real);
    }
}

#[test]
fn the_figures_are_those_of_plain_runs_with_the_same_seeds() {
    let (_folder, project) = project(HALL, CUSTOMER);
    let comparison = run(&against(Some("=Near <b>")), &project);
    let summaries = [1, 2, 3, 4].map(|seed| {
        let mut options = Options::default();
        (options.seed, options.variant) = (seed, Some("=Near <b>".to_owned()));
        let mut simulation = Simulation::new(project.clone(), &options).unwrap();
        while !simulation.is_over() {
            simulation.step();
        }
        simulation.summary()
    });
    let agrees = |figure: &str, value: &dyn Fn(&throng_sim::Summary) -> f64| {
        let (own, mean) =
            (means(&comparison, figure)[1], summaries.iter().map(value).sum::<f64>() / 4.0);
        assert!(mean > 0.0 && (own - mean).abs() < 0.004 * mean, "{figure}: {own}, not {mean}");
    };
    agrees("mean_journey_s", &|it| it.mean_journey_s.unwrap());
    agrees("time_per_person_s", &|it| it.mean_journey_s.unwrap());
    agrees("throughput_per_min", &|it| 40.0 * 60.0 / it.simulated_s);
    agrees("flow:Middle", &|it| 40.0 * 60.0 / it.simulated_s);
    agrees("density:Before <the> door", &|it| it.areas["Before <the> door"].mean_density);
    // Each of the 40 takes about 6 s over the 8 m of the area, which has 40 m².
    let seconds = summaries[0].areas["Before <the> door"].mean_density * summaries[0].simulated_s;
    assert!((5.0..7.5).contains(&seconds), "{seconds}");
}

#[test]
fn a_sweep_runs_every_combination_and_queues_grow_with_the_service() {
    let (_folder, project) = project(HALL, CUSTOMER);
    let values = [
        ("service".to_owned(), read_values("1..5:3").unwrap()),
        ("people".to_owned(), vec![10.0, 40.0]),
    ];
    let mut study = Study::sweep(vec![Case::new(None)], &values).unwrap();
    study.seeds = 2;
    let comparison = run(&study, &project);
    assert_eq!(comparison.cases[3].name, "service = 3, people = 40");
    let queues = means(&comparison, "mean_queue_s");
    assert!(
        queues[1] < queues[3] && queues[3] + 10.0 < queues[5] && queues[4] < queues[5],
        "{queues:?}"
    );
    assert_eq!(read_values("0.1..0.5").unwrap(), [0.1, 0.2, 0.3, 0.4, 0.5]);
    assert!(
        ["", "1..", "1..2:1", "1;2", "nan", "1..2:99999"]
            .iter()
            .all(|text| read_values(text).is_err())
    );
}

#[test]
fn the_level_of_service_follows_the_room_that_people_have() {
    // They stand on 100 m² until the run ends.
    let room = r#"Project(format: 1, duration: 10, parameters: [(name: "people", value: 1)],
        levels: [(name: "Room", floors: [Rect((0, 0), (10, 10))])], zones: [(name: "All", shape: Rect((0, 0), (10, 10)))],
        arrivals: [(name: "In", tree: "Stand", when: Count(people: Expr("people")), from: {"All": 1})])"#;
    let (_folder, project) =
        project(room, r#"Tree(format: 1, name: "Stand", root: Wait(seconds: 99))"#);
    let mut study =
        Study::sweep(vec![Case::new(None)], &[("people".to_owned(), vec![10.0, 150.0])]).unwrap();
    study.seeds = 3;
    let comparison = run(&study, &project);
    let crowded = means(&comparison, "crowded_percent");
    assert!(crowded[0] < 5.0 && crowded[1] > 90.0, "{crowded:?}");
    assert!(comparison.verdicts[0].sentence.contains("cannot be held against"));
    assert_eq!(comparison.row("time_to_97_s").unwrap().cells[0].in_words(), "over 10.0");
}

#[test]
fn runs_are_kept_until_what_they_are_of_changes() {
    let (folder, first) = project(HALL, CUSTOMER);
    let reused = |study: &Study, project: &Project| {
        let mut runner = Runner::default();
        runner.folder = Some(folder.path().join("out"));
        assert_eq!(study.run(project, &runner).unwrap().rows, run(study, project).rows);
        runner.progress.status().reused
    };
    let mut study = against(Some("A hair off"));
    assert_eq!([reused(&study, &first), reused(&study, &first)], [0, 8]);
    let kept = fs::read_dir(folder.path().join("out/runs")).unwrap().next().unwrap().unwrap();
    fs::write(kept.path(), "{").unwrap();
    assert_eq!(reused(&study, &first), 7);
    assert_eq!(reused(&study, &project(&HALL.replace("(17, 4)", "(9, 4)"), CUSTOMER).1), 8);
    assert_eq!(reused(&study, &project(&HALL.replace("17.01", "9"), CUSTOMER).1), 4);
    assert_eq!(reused(&study, &project(HALL, &CUSTOMER.replace("30", "31")).1), 0);
    study.cases[0].changes.push(Change::set("people", 5.0));
    assert_eq!(reused(&study, &first), 4);
}

#[test]
fn the_maps_show_where_the_crowd_has_moved_and_names_stay_text() {
    let (folder, project) = project(HALL, CUSTOMER);
    let comparison = run(&against(Some("=Near <b>")), &project);
    let difference = comparison.maps().remove(0).remove(2).shading;
    let fewer = |is_north: bool| {
        difference
            .squares
            .iter()
            .filter(|(at, class)| (at.y > 10.0) == is_north && *class < 3)
            .count()
    };
    let more = difference.squares.iter().filter(|(_, class)| *class >= 3);
    assert!(
        fewer(true) > fewer(false)
            && more.clone().count() > 20
            && more.clone().all(|(at, _)| at.y < 6.0)
    );
    comparison.write(folder.path()).unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(
        read("report.html").contains("=Near &lt;b&gt;") && !read("report.html").contains("<the>")
    );
    assert_eq!(
        read("runs.csv").lines().filter(|line| line.starts_with("'=Near <b>,'=Near <b>,")).count(),
        4
    );
    assert!(
        read("figures.csv")
            .lines()
            .any(|line| line.contains("mean_journey_s") && line.ends_with(",true"))
    );
}

#[test]
fn a_layout_that_people_cannot_leave_is_warned_of_and_ends() {
    let shut = r#"variants: {"Shut": [Edit("Hall", (obstacles: [Line([(30, 0), (30, 24)], 0.2)]))], "Slow": [Set("service", 20)], "#;
    let (_folder, project) =
        project(&HALL.replace("variants: {", shut).replace("value: 40", "value: 9"), CUSTOMER);
    assert!(project.check()[0].message().contains("in the variant `Shut`"));
    let runner = Runner::default();
    let shut = against(Some("Shut")).run(&project, &runner).unwrap();
    assert!(runner.progress.status().warnings[0].message().contains("no way from `In` to `Out`"));
    assert!((3600.0..3800.0).contains(&means(&shut, "time_to_97_s")[1]));
    let mut slow = against(Some("Slow"));
    slow.duration = Some(170.0);
    assert!(run(&slow, &project).verdicts[0].sentence.contains("% fewer of those due had left"));
}

#[test]
fn what_cannot_run_is_refused_before_anything_does() {
    let (_folder, project) = project(HALL, CUSTOMER);
    let mut wrong_figure = against(None);
    wrong_figure.figure = "mean_journey".to_owned();
    let wrong_value =
        Study::sweep(vec![Case::new(None)], &[("service".to_owned(), vec![1.0, -1.0])]).unwrap();
    for (study, words) in [
        (against(Some("A hair of")), "`A hair off`"),
        (wrong_figure, "`mean_journey_s`"),
        (wrong_value, "in “service = -1”"),
    ] {
        let runner = Runner::default();
        let said = study.run(&project, &runner).err().unwrap()[0].to_string();
        assert!(said.contains(words) && runner.progress.status().done == 0, "{said}");
    }
}

#[test]
fn in_a_sweep_of_layouts_each_is_held_against_the_first_under_the_same_load() {
    let (_folder, project) = project(HALL, CUSTOMER);
    let loads = [("people".to_owned(), vec![10.0, 40.0])];
    let mut study = Study::sweep(vec![Case::new(None), Case::new(None)], &loads).unwrap();
    study.seeds = 2;
    let comparison = run(&study, &project);
    assert_eq!(comparison.against, [0, 0, 0, 1]);
    assert!(
        comparison.verdicts[2].sentence.starts_with("No difference"),
        "{:?}",
        comparison.verdicts
    );
}
