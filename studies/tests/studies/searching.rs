//! Searches.

use throng_crowd::{Point, scene::Shape};
use throng_sim::{Project, Setup};
use throng_studies::{Case, Finding, Region, Runner, Search};

use crate::{CUSTOMER, HALL, project};

/// A loop of 100 by 40 m, with a spur. People go from the middle of one long side to that of the other.
const LOOP: &str = r#"Project(
    format: 1,
    duration: 900,
    parameters: [(name: "people", value: 12), (name: "width", value: 3)],
    levels: [(name: "Town", floors: [
        Line([(0, 0), (50, 0)], Expr("width")), Line([(50, 0), (100, 0), (100, 40)], 3), Line([(100, 40), (50, 40)], 3),
        Line([(50, 40), (0, 40)], Expr("width")), Line([(0, 40), (0, 0)], Expr("width")), Line([(100, 0), (160, 0)], 3),
    ])],
    zones: [(name: "In", kind: "entrance", shape: Rect((40, -1), (48, 1))), (name: "Sight", kind: "goal", shape: Circle((45, 40), 2))],
    arrivals: [(name: "All", tree: "Walk through", when: Count(people: Expr("people"), end: 10), from: {"In": 1}, to: {"Sight": 1})],
    variants: {"Lost": [Edit("All", (tree: "Sightseer"))], "Narrow": [Set("width", 1), Set("people", 80)]},
)"#;

const SIGHTSEER: &str = r#"Tree(format: 1, name: "Sightseer", root: Sequence(children: [Subtree(tree: "Explore by signs"), Leave()]))"#;

fn search(variant: Option<&str>, ask: impl FnOnce(&mut Search)) -> Search {
    let mut search = Search::new(Case::new(variant));
    (search.iterations, search.temperatures, search.seeds) = (6, 3, 4);
    ask(&mut search);
    search
}

/// The winner, which has to be better, as it is once saved.
#[track_caller]
fn winner(search: &Search, project: &Project) -> (Setup, Finding) {
    let finding = search.run(project, &Runner::default()).unwrap();
    assert!(finding.is_better, "{:?}", finding.comparison.verdicts);
    let (settings, name) = finding.add_to(project.settings(), "Best").unwrap();
    assert_eq!(finding.add_to(&settings, "Best").unwrap().0.line(), settings.line());
    (Setup::with(&settings, Some(&name), &[]).unwrap(), finding)
}

fn walkways(setup: &Setup) -> Vec<(Vec<Point>, f64)> {
    let floors = setup.scene.levels[0].floors.iter().cloned();
    floors
        .filter_map(
            |it| if let Shape::Line(points, width) = it { Some((points, width)) } else { None },
        )
        .collect()
}

#[test]
fn a_service_point_is_moved_on_to_the_way_and_within_its_region() {
    let (_folder, project) = project(HALL, CUSTOMER);
    let mut search = search(None, |it| it.movable = vec!["desk".to_owned()]);
    let (setup, finding) = winner(&search, &project);
    assert!(setup.scene.objects[0].at.y < 8.0, "{:?}", setup.scene.objects);
    assert!(finding.comparison.seeds.iter().all(|seed| *seed > 1000));
    search.region = Some(Region::Zone("North".to_owned()));
    assert!((12.0..18.0).contains(&winner(&search, &project).0.scene.objects[0].at.y));
}

#[test]
fn a_layout_does_not_win_by_serving_nobody() {
    // Those who see no desk within 8 m go without, which is quickest.
    let (_folder, project) = project(
        &HALL.replace("(17, 22)", "(3, 7)").replace("value: 1)", "value: 4)"),
        &CUSTOMER.replace("30", "8"),
    );
    let finding = search(None, |it| it.movable = vec!["Desk".to_owned()])
        .run(&project, &Runner::default())
        .unwrap();
    assert!(finding.comparison.row("served").unwrap().cells[1].value.unwrap().mean > 36.0);
    let fewer = search(None, |it| it.tuned = vec![("people".to_owned(), Some((5.0, 40.0)))]);
    assert!(
        fewer.run(&project, &Runner::default()).unwrap().comparison.row("due").unwrap().cells[1]
            .value
            .unwrap()
            .mean
            >= 39.0
    );
}

#[test]
fn a_parameter_of_a_tree_is_tuned_to_its_best_value() {
    let (_folder, project) = project(
        HALL,
        &CUSTOMER.replace("Subtree(", r#"Wait(seconds: Expr("3 * abs(dawdle - 3)")), Subtree("#),
    );
    let search =
        search(None, |it| (it.tuned, it.iterations) = (vec![("dawdle".to_owned(), None)], 10));
    let value = winner(&search, &project).0.parameters[2].value;
    assert!((2.5..3.5).contains(&value), "{value}");
}

#[test]
fn a_walkway_is_added_across_the_loop_and_idle_ones_go_but_no_goal_is_cut_off() {
    let (_folder, project) = project(LOOP, SIGHTSEER);
    let (setup, finding) = winner(&search(None, |it| it.walkways = true), &project);
    let all = walkways(&setup);
    let is_across = |(points, _): &(Vec<Point>, f64)| {
        (20.0..80.0).contains(&points[0].x) && (points[0] - points[1]).abs() == Point::Y * 40.0
    };
    let length: f64 =
        all.iter().flat_map(|it| it.0.windows(2)).map(|it| it[0].distance(it[1])).sum();
    assert!(all.iter().any(is_across) && length < 370.0, "{all:?}");
    let said = finding.in_words.join(" ");
    assert!(
        said.contains("Add a walkway between")
            && said.contains("Remove ")
            && !said.contains("Widen"),
        "{said}"
    );
    assert_eq!(finding.comparison.row("left_percent").unwrap().cells[1].value.unwrap().mean, 100.0);
}

#[test]
fn busy_walkways_are_widened_at_the_cost_of_quiet_ones() {
    let (_folder, project) = project(LOOP, SIGHTSEER);
    let search = search(Some("Narrow"), |it| {
        (it.widths, it.most_area, it.weights) =
            (true, Some(1.0), vec![("mean_journey_s".to_owned(), 1.0)]);
    });
    let (setup, _) = winner(&search, &project);
    let widths: Vec<_> = walkways(&setup).into_iter().map(|(_, width)| width).collect();
    assert!(
        widths[0] + widths[3] + widths[4] > 3.5 && widths[1] + widths[2] + widths[5] < 9.0,
        "{widths:?}"
    );
    let area = |setup: &Setup| {
        let plan = throng_crowd::Plan::new(setup.scene.clone(), None).unwrap();
        plan.floors().map(|(_, floor)| floor.area()).sum::<f64>()
    };
    assert!(area(&setup) <= area(&Setup::new(project.settings(), Some("Narrow"), None)) + 1e-6);
    assert_eq!(setup.parameters[0].value, 80.0, "it keeps what the start had");
}

#[test]
fn signs_go_to_corners_and_a_goal_comes_nearer() {
    let (_folder, project) = project(LOOP, SIGHTSEER);
    let time = vec![("time_per_person_s".to_owned(), 1.0)];
    let signs = search(Some("Lost"), |it| {
        (it.new_signs, it.appeal, it.weights, it.seeds) = (2, true, time.clone(), 8)
    });
    let (setup, _) = winner(&signs, &project);
    assert_eq!(setup.scene.objects.len(), 2);
    for sign in &setup.scene.objects {
        assert!(
            walkways(&setup).iter().any(|(points, _)| points.contains(&sign.at))
                && sign.points_to == "Sight"
        );
        assert!((sign.sign_range.unwrap() - 20.0 * sign.appeal).abs() < 1e-9);
    }
    let (setup, _) = winner(&search(None, |it| it.movable = vec!["goal".to_owned()]), &project);
    assert_eq!(setup.scene.zones[1].shape, Shape::Circle(Point::new(50.0, 0.0), 2.0));
}

#[test]
fn a_cancelled_search_goes_on_to_the_same_winner_on_any_number_of_threads() {
    let (folder, project) = project(HALL, CUSTOMER);
    let search = search(None, |it| it.movable = vec!["desk".to_owned()]);
    let runner = |threads| {
        let mut runner = Runner::default();
        (runner.folder, runner.threads) = (Some(folder.path().join("out")), Some(threads));
        runner
    };
    let (first, second) = (runner(1), runner(3));
    std::thread::scope(|scope| {
        let searching = scope.spawn(|| search.run(&project, &first));
        while first.progress.status().done < 5 && !searching.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        first.progress.cancel();
        assert!(searching.join().unwrap().err().unwrap()[0].message().contains("was stopped"));
    });
    let [resumed, whole] = [&second, &Runner::default()]
        .map(|it| serde_json::to_string(&search.run(&project, it).unwrap()).unwrap());
    assert!(resumed == whole && second.progress.status().reused >= 5);
}

#[test]
fn a_search_that_can_change_nothing_says_why() {
    let (_folder, project) = project(HALL, CUSTOMER);
    let far = Some(Region::Rect(Point::ZERO, Point::ONE));
    for (search, words) in [
        (search(None, |_| {}), "nothing may change"),
        (search(None, |it| it.movable = vec!["dsk".to_owned()]), "did you mean `desk`"),
        (
            search(None, |it| (it.movable, it.region) = (vec!["desk".to_owned()], far)),
            "within the region",
        ),
        (search(None, |it| it.widths = true), "no walkway"),
        (search(None, |it| it.new_signs = 1), "no goal"),
        (search(None, |it| it.tuned = vec![("service".to_owned(), None)]), "no range"),
    ] {
        let said = search.run(&project, &Runner::default()).err().unwrap()[0].to_string();
        assert!(said.contains(words), "{said}");
    }
}
