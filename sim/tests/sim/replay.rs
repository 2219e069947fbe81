//! Trajectories as a crowd.

use throng_crowd::{Point, Spot};
use throng_sim::{AgentId, Command, Traveller};

use crate::rig::{Folder, HALL};

const HEAD: &str = "# framerate: 2 fps\n# id frame x/cm y/cm z/cm\n";

#[test]
fn people_keep_to_their_trajectories_through_each_other_and_the_participant() {
    let fields = format!(r#"{HALL} arrivals: [(name: "In", tree: "Replay", when: File("t.txt"))]"#);
    let folder = Folder::new(&fields, "Leave()");
    folder.write("t.txt", &format!("{HEAD}7 2 500 500 170\n9 2 510 500 170\n7 6 700 500 170\n7 8 700 700 170\n9 4 500 500 170\n"));
    let mut run = folder.start();
    let level = run.simulation.world().plan().level("").unwrap();
    run.simulation
        .apply(Command::Participant(Some(Spot { level, at: Point::new(6.0, 5.0) })))
        .unwrap();
    for (time, x, y) in
        [(1.0, 5.0, 5.0), (2.0, 6.0, 5.0), (3.0, 7.0, 5.0), (3.5, 7.0, 6.0), (4.0, 7.0, 7.0)]
    {
        let at = run.until(time).simulation.person(AgentId(7)).unwrap().spot.at;
        assert!(at.distance(Point::new(x, y)) < 1e-6, "{at} at {time}");
    }
    let ends: Vec<_> =
        run.until(5.0).ended.iter().map(|it| (it.id.0, it.spawned, it.ended.unwrap())).collect();
    assert_eq!(ends, [(9, 1.0, 2.0), (7, 1.0, 4.0)]);
    assert!((run.ended[1].distance - 4.0).abs() < 1e-6);

    let (_, saved) =
        folder.project().contents().into_iter().find(|(path, _)| path.ends_with("t.txt")).unwrap();
    assert_eq!(Traveller::read_all(&saved), Traveller::read_all(&folder.read("t.txt")));
}

#[test]
fn faulty_trajectories_are_told_with_their_line_and_a_mend() {
    for (text, message, line) in [
        ("1 0 2 3\n".to_owned(), "no frame rate", None),
        ("# framerate: 0\n# x/m\n1 0 2 3\n".into(), "no frame rate", None),
        ("# framerate: 25\n1 0 2 3\n".into(), "in m or cm", None),
        (HEAD.into(), "no trajectory", None),
        (format!("{HEAD}1 0 2 3\n\n1 1 2\n"), "no `y`", Some(5)),
        (format!("{HEAD}1,0,2,3\n"), "not parted by spaces", Some(3)),
        (format!("{HEAD}1 -1 2 3\n"), "`frame` is `-1`", Some(3)),
        (format!("{HEAD}1 0 NaN 3\n"), "`x` is `NaN`", Some(3)),
        (format!("{HEAD}1 0 2 3\n1 0 2 4\n"), "the frame 0 twice", Some(4)),
    ] {
        let problem = Traveller::read_all(&text).unwrap_err();
        assert!(
            problem.message().contains(message) && problem.mend().is_some(),
            "{text}: {problem}"
        );
        assert_eq!(problem.position().map(|at| at.line), line, "{text}");
    }
}

#[test]
fn the_columns_are_as_the_header_names_them() {
    let read = |text: &str| Traveller::read_all(&format!("# framerate: 2\n{text}")).unwrap();
    assert_eq!(read("# frame id y/m x/m\n4 7 1 2\n"), read("# id frame x/m y/m\n7 4 2 1\n"));
    assert_eq!(
        read("#X,Y: in m\n#ID FR X Y Z\n7 4 2 1 0\n"),
        read("# id frame x [m] y [m]\n7 4 2 1\n")
    );
}

#[test]
fn an_arrival_that_cannot_do_what_it_seems_to_is_warned_of() {
    for (tree, rows, warning) in [
        ("Replay", "1 0 500 500\n1 9 600 500\n", None),
        (
            "Replay",
            "1 0 500 500\n1 4 500 -200\n1 9 600 500\n",
            Some("walk more than 1 m off the floor"),
        ),
        ("Replay", "1 900 500 500\n", Some("comes at 450 s, and a run ends at 60 s")),
        ("Catch a connection", "1 0 500 500\n", Some("needs the input `connection`")),
    ] {
        let fields = format!(
            r#"{HALL} duration: 60, arrivals: [(name: "In", tree: "{tree}", when: File("t.txt"))]"#
        );
        let folder = Folder::new(&fields, "Leave()");
        folder.write("t.txt", &format!("{HEAD}{rows}"));
        let problems = folder.project().check();
        let about = problems.iter().map(|it| it.message()).find(|it| it.starts_with("`In`"));
        assert!(
            about.is_some() == warning.is_some()
                && about.is_none_or(|it| it.contains(warning.unwrap())),
            "{problems:?}"
        );
    }
}
