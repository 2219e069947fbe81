//! Who comes in, when and as what.

use throng_sim::{Options, Session};

use crate::rig::{ENDS, Folder, HALL, then_leave};

#[test]
fn a_rate_brings_its_number_between_its_times_and_then_the_run_is_over() {
    let mut run =
        Folder::hall("Rate(per_minute: 90, start: 10, end: 70)", "", &then_leave("")).start();
    assert!(!run.until(9.9).simulation.is_over() && !run.simulation.is_endless());
    assert_eq!(run.simulation.summary().spawned, 0);
    let summary = run.until(130.0).simulation.summary();
    assert_eq!((summary.spawned, summary.finished, summary.active), (90, 90, 0));
    assert!(run.simulation.is_over());
    assert!(run.ended.iter().all(|it| (25.0..31.0).contains(&it.distance) && it.end_area.as_deref() == Some("East")));
}

#[test]
fn places_and_profiles_are_drawn_by_weight() {
    let fields = format!(
        r#"{HALL} zones: [{ENDS}],
        profiles: [(name: "few"), (name: "many", weight: 4)],
        arrivals: [(name: "In", tree: "T", when: Count(people: 2000, end: 100), from: {{"West": 30, "East": 10}})]"#
    );
    let mut run = Folder::new(&fields, "Leave()").start();
    let ended = &run.until(101.0).ended;
    assert_eq!(ended.len(), 2000);
    assert!(
        ended.iter().filter(|it| it.spawn_area.as_deref() == Some("West")).count().abs_diff(1500)
            <= 5
    );
    assert!(ended.iter().filter(|it| &*it.profile == "few").count().abs_diff(400) <= 50);
}

#[test]
fn a_profile_s_traits_replace_everybody_s_and_trees_read_them() {
    let more = r#"parameters: [(name: "pace", value: 2)], traits: {"speed": Expr("pace / 2"), "loud": false},
        profiles: [(name: "slow"), (name: "fast", traits: {"speed": Expr("pace"), "loud": true})]"#;
    let shout =
        r#"ForceSuccess(child: Guard(condition: Key("loud"), child: Report(event: "shout"))),"#;
    let mut run = Folder::hall("Rate(per_minute: 4, end: 300)", more, &then_leave(shout)).start();
    run.until(350.0);
    for journey in &run.ended {
        let (speed, is_fast) = (
            journey.distance / (journey.ended.unwrap() - journey.spawned),
            &*journey.profile == "fast",
        );
        assert!((speed - if is_fast { 2.0 } else { 1.0 }).abs() < 0.1, "{journey:?}");
        assert_eq!(run.each("shout").iter().any(|entry| entry.id == journey.id), is_fast);
    }
    assert!((1..20).contains(&run.count("shout")));
}

#[test]
fn those_who_find_no_room_wait_and_none_is_dropped() {
    let mut run = Folder::hall("Count(people: 400)", "", &then_leave("")).start();
    let summary = run.simulation.summary();
    assert!(summary.waiting_to_enter > 200 && summary.spawned + summary.waiting_to_enter == 400);
    assert_eq!(run.until(200.0).simulation.summary().finished, 400);
}

#[test]
fn people_from_a_file_keep_their_ids_times_and_places() {
    let folder = Folder::new(
        &format!(r#"{HALL} arrivals: [(name: "In", tree: "Walk through", when: File("p.csv"))]"#),
        "Leave()",
    );
    folder.write("p.csv", "id,t_s,x,y,end_x,end_y\n7,2,5,5,15,5\n0,0,-3,5,5,5\n");
    let mut run = folder.start();
    let (id, outsider) = run.simulation.people().next().unwrap();
    assert!(id.0 == 0 && (0.1..0.2).contains(&outsider.spot.at.x));
    let last = run.until(30.0).ended.last().unwrap();
    assert!(
        (last.id.0, last.spawned) == (7, 2.0) && (9.4..9.7).contains(&last.distance),
        "{last:?}"
    );
}

#[test]
fn a_run_is_the_same_on_any_number_of_threads_and_in_a_clone() {
    let folder = Folder::hall(
        "Rate(per_minute: 3000)",
        "",
        r#"Repeat(child: Sequence(children: [
        Choose(from: Expr("zones('exit')"), random: true, store: "zone"), PickSpot(zone: Key("zone")), WalkTo(place: Key("spot"), within: 12)]))"#,
    );
    let run_on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut run = folder.start_with(&[r#"Edit("West", (shape: Rect((0, 0), (30, 12))))"#]);
        pool.install(|| _ = run.until(25.0));
        run.simulation = run.simulation.clone();
        pool.install(|| run.until(30.0).positions())
    };
    let alone = run_on(1);
    assert!(alone.len() > 1100, "too few to be shared out: {}", alone.len());
    assert_eq!(alone, run_on(3));
}

#[test]
fn a_full_scene_stays_among_the_problems() {
    let fields = r#"levels: [(name: "Field", floors: [Rect((0, 0), (900, 900))])],
        zones: [(name: "All", shape: Rect((0, 0), (800, 800)))],
        arrivals: [(name: "In", tree: "T", when: Count(people: 60000), from: {"All": 1})]"#;
    // Each cooldown remembers when it last ran, which comes to 64 kB a person.
    let rests = "Cooldown(seconds: 1, child: Leave),".repeat(8000);
    let folder = Folder::new(fields, &format!("Sequence(children: [Wait(seconds: 9), {rests}])"));
    let mut session = Session::without_watching(folder.path(), Options::default());
    (0..3).for_each(|_| session.step());
    let snapshot = session.snapshot();
    let told = snapshot.problems.iter().filter(|it| it.message().contains("the others wait"));
    assert_eq!(told.count(), 1, "{:?}", snapshot.problems);
    assert!(snapshot.summary.unwrap().waiting_to_enter > 40_000);
}

#[test]
fn people_who_stand_before_a_door_do_not_hold_a_train_for_ever() {
    let fields = format!(
        r#"{HALL} zones: [(name: "Edge", shape: Rect((12, 0), (18, 2)))],
        vehicles: [(name: "Train", side: ((10, 0), (20, 0)), doors: 1, capacity: 9, first: 60, every: 600, dwell: 10)],
        arrivals: [
            (name: "Waiting", tree: "T", when: Count(people: 300), from: {{"Edge": 1}}),
            (name: "Off", tree: "T", when: EachCall(people: 10), from: {{"Train": 1}}),
        ]"#
    );
    let mut run = Folder::new(&fields, "Wait(seconds: 999)").start();
    let mut off = |time: f64| {
        let all = run.until(time).simulation.under_way();
        all.filter(|it| it.spawn_area.as_deref() == Some("Train")).count()
    };
    assert!(off(64.0) < 3);
    assert_eq!(off(100.0), 10);
}
