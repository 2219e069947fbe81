//! How soon a validator that is moved at Nørreport is in its new place for the crowd.

use std::{error::Error, path::Path, time::Instant};

use throng_sim::{Change, Command, Options, Project, Simulation};

const MOVES: usize = 21;

fn main() -> Result<(), Box<dyn Error>> {
    let first = |mut problems: Vec<_>| problems.remove(0);
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/norreport");
    let project = Project::open(&example).strict().map_err(first)?;
    let mut simulation = Simulation::new(project, &Options::default()).map_err(first)?;
    let (mut moves, mut steps) = (Vec::new(), Vec::new());
    for round in 0..MOVES {
        let start = Instant::now();
        (0..300).for_each(|_| simulation.step());
        steps.push(start.elapsed().as_secs_f64() * 1000.0 / 300.0);

        let start = Instant::now();
        let edit = format!(r#"Edit("Tunnel in 5", (at: ({}, 2.75)))"#, 66 + round % 2);
        simulation.apply(Command::Change(vec![Change::read(&edit)?])).map_err(first)?;
        // In this step everybody finds a new route.
        simulation.step();
        moves.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    [&mut moves, &mut steps].into_iter().for_each(|times| times.sort_by(f64::total_cmp));
    println!(
        "A moved validator takes effect after {:.1} ms ({:.0} steps' work), at most {:.1} ms",
        moves[MOVES / 2],
        moves[MOVES / 2] / steps[MOVES / 2],
        moves[MOVES - 1]
    );
    Ok(())
}
