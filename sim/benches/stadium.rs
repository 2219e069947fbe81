//! The stadium against real time, and how soon a saved tree is live for its whole crowd.

use std::{
    error::Error,
    fs,
    path::Path,
    time::{Duration, Instant},
};

use throng_runtime::Arg;
use throng_sim::{Command, Options, Session};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const SWAPS: u32 = 11;

fn main() -> Outcome {
    let (example, copy) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/stadium"), tempfile::tempdir()?);
    fs::create_dir(copy.path().join("trees"))?;
    for name in ["project.ron", "trees/visitor.ron"] {
        fs::copy(example.join(name), copy.path().join(name))?;
    }
    let mut session = Session::open(copy.path(), Options::default());
    let (mut minutes, mut has_swapped) = (Vec::new(), false);
    while session.simulation().is_some_and(|simulation| !simulation.is_over()) {
        let start = Instant::now();
        (0..600).for_each(|_| session.step());
        minutes.push(start.elapsed().as_secs_f64());
        let is_full =
            session.simulation().is_some_and(|simulation| simulation.summary().active == 10_000);
        if is_full && !std::mem::replace(&mut has_swapped, true) {
            swap(&mut session)?;
        }
    }
    if !has_swapped {
        return Err(format!("the stadium never filled: {:?}", session.problems()).into());
    }
    let (all, slowest) = (minutes.iter().sum::<f64>(), minutes.iter().copied().fold(0.0, f64::max));
    println!(
        "{} simulated minutes on {} threads: {:.1} × real time, and {:.1} × in the slowest minute",
        minutes.len(),
        rayon::current_num_threads(),
        60.0 * minutes.len() as f64 / all,
        60.0 / slowest
    );
    Ok(())
}

/// Gives the tree one more node each time, so that everybody's state has to be laid out anew.
fn swap(session: &mut Session) -> Outcome {
    let (mut steps, mut edits, mut saves) = (Vec::new(), Vec::new(), Vec::new());
    for round in 0..2 * SWAPS {
        let simulation = session.simulation().ok_or("nothing runs")?;
        let mut tree = simulation.project().tree("Visitor").ok_or("the tree is gone")?.clone();
        let (root, wait) = (tree.root.as_ref().ok_or("the tree is empty")?.id, tree.add("Wait"));
        tree.node_mut(wait).into_iter().for_each(|node| node.set("seconds", Arg::Number(1.0)));
        tree.wire(
            root,
            0,
            wait,
            &simulation.project().catalogue().map_err(|mut all| all.remove(0))?,
        )?;
        let start = Instant::now();
        if round % 2 == 0 {
            let recording = session.recording_mut().ok_or("nothing runs")?;
            recording.apply(Command::Tree(Box::new(tree))).map_err(|mut all| all.remove(0))?;
            edits.push(start.elapsed());
            let start = Instant::now();
            session.step();
            steps.push(start.elapsed());
        } else {
            simulation.project().save_tree(&tree)?;
            while !session.poll() {
                session.step();
            }
            saves.push(start.elapsed());
        }
    }
    let [step, edit, save] = [steps, edits, saves].map(|mut times: Vec<Duration>| {
        times.sort();
        [times[times.len() / 2], times[times.len() - 1]].map(|time| time.as_secs_f64() * 1000.0)
    });
    for (what, [median, longest]) in [("an edit", edit), ("a saved file", save)] {
        println!(
            "{what} is live for 10,000 after {median:.1} ms ({:.1} steps' work), at most {longest:.1} ms",
            median / step[0]
        );
    }
    Ok(())
}
