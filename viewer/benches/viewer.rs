//! What a frame for the headset costs the processor, and what it asks of the graphics card.

use std::{error::Error, fs, sync::Arc, thread, time::Duration};

use throng_sim::{AgentId, Live, Options, Pace, Project, Setup};
use throng_widgets::link::{Desk, Link};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const FRAMES: u32 = 301;
const STROLL: &str = r#"Tree(format: 1, name: "Stroll", root: Sequence(children: [
    Wait(seconds: Expr("uniform(9, 12)")), WalkTo(place: Key("destination")), Leave,
]))"#;

fn main() -> Outcome {
    let mut first = None;
    for people in [100, 10_000, 40_000] {
        let folder = tempfile::tempdir()?;
        let (_live, link) = square(folder.path(), people)?;
        for (is_at_table, place) in [(false, "among them"), (true, "at the table")] {
            let mut costs = throng_viewer::measure(link.clone(), is_at_table, FRAMES)?;
            costs.sort_by_key(|cost| cost.time);
            let (median, slow) = (costs[costs.len() / 2], costs[costs.len() * 99 / 100]);
            let baseline = *first.get_or_insert(median);
            println!(
                "{people} people, {place}: {:.2?} ({:.1} times the first), 99 in 100 within {:.2?}; {} draw calls, {} triangles an eye",
                median.time,
                median.time.div_duration_f64(baseline.time),
                slow.time,
                median.draws,
                median.triangles
            );
            if median.draws != baseline.draws {
                return Err("the draw calls have grown with the crowd".into());
            }
        }
    }
    Ok(())
}

/// A paused square with one person to the square metre, one of whom is watched.
fn square(folder: &std::path::Path, people: usize) -> Outcome<(Live, Link)> {
    let side = (people as f64).sqrt().ceil();
    let settings = format!(
        r#"Project(format: 1, levels: [(name: "Square", floors: [Rect((0, 0), ({side}, {side}))])],
        zones: [(name: "All", shape: Rect((0, 0), ({side}, {side}))), (name: "Out", kind: "exit", shape: Rect((0, 0), (1, 1)))],
        arrivals: [(name: "People", tree: "Stroll", when: Count(people: {people}), from: {{"All": 1}}, to: {{"Out": 1}})])"#
    );
    fs::write(folder.join(Project::FILE), settings)?;
    fs::create_dir(folder.join("trees"))?;
    fs::write(folder.join("trees/stroll.ron"), STROLL)?;
    let project = Project::open(folder).strict().map_err(|mut problems| problems.remove(0))?;
    let mut options = Options::default();
    options.debug = true;
    let live = Live::open(folder.to_owned(), options, Pace::Paused, || {});
    let (link, watched) = (Link::new(live.feed(), || {}), Some(AgentId(people as u64 / 2)));
    live.watch(watched);
    live.seek(10.0);
    while live.snapshot().is_none_or(|it| it.time() < 10.0 || it.timeline.recalling.is_some()) {
        thread::sleep(Duration::from_millis(50));
    }
    let there = live.snapshot().filter(|it| it.insight.is_some()).map_or(0, |it| it.figures.len());
    if there < people * 9 / 10 {
        return Err(format!("only {there} of {people} are there").into());
    }
    let mut desk = Desk::new(
        Arc::new(Setup::new(project.settings(), None, None)),
        project.trees().cloned().map(Arc::new).collect(),
    );
    desk.watched = watched;
    link.publish(desk);
    Ok((live, link))
}
