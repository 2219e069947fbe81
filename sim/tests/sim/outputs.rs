//! The files that a run writes.

use throng_sim::Outputs;

use crate::rig::{Folder, then_leave};

fn written(frame_rate: f64) -> Folder {
    let more = r#"name: "<b>Hall</b>", traits: {"speed": 1.25},
        objects: [(name: "Desk, \"A\" <i>", kind: "desk", at: (15, 11), facing: -90, service: 1)]"#;
    let folder = Folder::hall(
        "Count(people: 2, end: 30)",
        more,
        &then_leave(r#"FindNearest(kind: "desk"), UseObject(object: Key("object")),"#),
    );
    let mut run = folder.start();
    let mut outputs =
        Outputs::create(&folder.path().join("out"), Some(frame_rate), &run.simulation).unwrap();
    while run.simulation.summary().finished < 1 || run.simulation.summary().spawned < 2 {
        run.simulation.step();
        outputs.record(&run.simulation).unwrap();
    }
    outputs.finish(&run.simulation).unwrap();
    folder
}

#[test]
fn the_tables_have_their_columns_and_names_stay_text() {
    let folder = written(10.0);
    let rows = |name: &str| {
        let text = folder.read(&format!("out/{name}.csv"));
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        reader.deserialize().collect::<Result<Vec<Vec<String>>, _>>().unwrap()
    };
    let (agents, positions, events) = (rows("agents"), rows("positions"), rows("events"));
    assert_eq!(agents[0].join(","), "id,tree,profile,spawn_s,spawn_area,end_s,end_area,distance_m");
    assert_eq!(
        [&agents[1][1], &agents[1][4], &agents[1][6], &agents[2][5], &agents[2][6]],
        ["T", "West", "East", "", ""]
    );
    assert_eq!(positions[0].join(","), "time_s,frame,id,level,x,y,z");
    assert!(
        positions[1..]
            .iter()
            .all(|row| row[0].parse::<f64>().unwrap() == 2.0 * row[1].parse::<f64>().unwrap())
    );
    assert_eq!(events[0].join(","), "time_s,id,event,object");
    assert_eq!(events[1][1..], ["1", "joined_queue", "Desk, \"A\" <i>"]);
    let report = folder.read("out/report.html");
    assert!(
        report.contains("&lt;b&gt;Hall")
            && report.contains("&lt;i&gt;")
            && !report.contains("<b>")
            && !report.contains("http")
    );
}

#[test]
fn a_trajectory_at_any_frame_rate_has_every_frame_at_the_true_speed() {
    for rate in [1.0, 10.0, 16.0, 25.0] {
        let text = written(rate).read("out/trajectory.txt");
        assert!(text.starts_with(&format!("# framerate: {rate}\n# id frame x/m y/m\n")));
        let numbers =
            |line: &str| line.split(' ').map(|field| field.parse().unwrap()).collect::<Vec<f64>>();
        let rows: Vec<_> =
            text.lines().filter(|line| line.starts_with("1 ")).map(numbers).collect();
        assert!(rows.windows(2).all(|pair| pair[1][1] == pair[0][1] + 1.0));
        for pair in rows.windows(2).take(5 * rate as usize) {
            let speed = (pair[1][2] - pair[0][2]).hypot(pair[1][3] - pair[0][3]) * rate;
            assert!((speed - 1.25).abs() < 0.05, "{speed} m/s at {rate} frames a second");
        }
    }
}
