//! What a script's node costs beside a built-in one, with 10,000 people who each tick one.

use std::{error::Error, fs, time::Instant};

use throng_sim::{Options, Project, Simulation};

const PEOPLE: u32 = 10_000;
const STEPS: u32 = 100;
const SCRIPT: &str = r#"
action("Linger", "Linger for {seconds}").param("seconds", Number, "").state("end", Number)
    .start(|me| { me.end = time + me.seconds; })
    .tick(|me| if time < me.end { running } else { success });
action("Go", "Go").start(|me| walk_to(destination)).tick(|me| me.doing);
action("Spin", "Spin").tick(|me| { loop {} });
"#;

fn main() -> Result<(), Box<dyn Error>> {
    for (what, built_in, script) in [
        ("waiting", "Wait(seconds: 1000)", "Linger(seconds: 1000)"),
        ("walking", "WalkTo(place: Key(\"destination\"))", "Go"),
        ("failing, in an endless loop", "Check(condition: false)", "Spin"),
    ] {
        let [(_, baseline), (first, step)] = [time(built_in)?, time(script)?];
        println!(
            "{what}: a step takes {:.2} ms, against {:.2} ms built in ({:.1} times, {:.2} µs more a person); {:.0} times real time; the first step {first:.2} s",
            step * 1e3,
            baseline * 1e3,
            step / baseline,
            (step - baseline) * 1e6 / f64::from(PEOPLE),
            0.1 / step
        );
    }
    Ok(())
}

/// The seconds of the first step, and the mean of those after it.
fn time(root: &str) -> Result<(f64, f64), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let settings = format!(
        r#"Project(format: 1, levels: [(name: "Square", floors: [Rect((0, 0), (400, 100))])],
        zones: [(name: "All", shape: Rect((0, 0), (300, 100))), (name: "End", shape: Rect((395, 0), (400, 100)))],
        arrivals: [(name: "People", tree: "T", when: Count(people: {PEOPLE}), from: {{"All": 1}}, to: {{"End": 1}})])"#
    );
    for (name, text) in [
        (Project::FILE, &*settings),
        ("mods/m.rhai", SCRIPT),
        ("trees/t.ron", &format!("Tree(format: 1, name: \"T\", root: {root})")),
    ] {
        let path = folder.path().join(name);
        path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(path, text)?;
    }
    let project = Project::open(folder.path()).strict().map_err(|mut all| all.remove(0))?;
    let mut simulation =
        Simulation::new(project, &Options::default()).map_err(|mut all| all.remove(0))?;
    let mut steps = |count| {
        let start = Instant::now();
        (0..count).for_each(|_| simulation.step());
        start.elapsed().as_secs_f64() / f64::from(count)
    };
    let times = (steps(1), steps(STEPS));
    if simulation.summary().active < PEOPLE.into() {
        Err("the crowd is not all there".into())
    } else {
        Ok(times)
    }
}
