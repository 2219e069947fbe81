//! What the crowd's counts cost, how soon any moment is reached, and what memory the past takes.

use std::{alloc::System, error::Error, hint::black_box, path::Path, time::Instant};

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use throng_runtime::Random;
use throng_sim::{AgentId, Options, Project, Recording, Simulation};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const SEEKS: usize = 200;

fn main() -> Outcome {
    counts()?;
    seeks("norreport", SEEKS)?;
    seeks("stadium", 10)
}

fn example(name: &str, debug: bool) -> Outcome<(Project, Options)> {
    let (folder, mut options) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name), Options::default());
    options.debug = debug;
    Ok((Project::open(&folder).strict().map_err(|mut all| all.remove(0))?, options))
}

fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

/// Two stadiums take a second each in turn, so that both meet the same machine.
fn counts() -> Outcome {
    let start = |debug| -> Outcome<_> {
        let (project, options) = example("stadium", debug)?;
        Ok(Simulation::new(project, &options).map_err(|mut all| all.remove(0))?)
    };
    let (mut plain, mut counted, mut times) = (start(false)?, start(true)?, [0.0; 2]);
    while !plain.is_over() {
        times[0] += timed(|| (0..10).for_each(|_| plain.step()));
        times[1] += timed(|| {
            for _ in 0..10 {
                counted.step();
                black_box(counted.tallies());
            }
        });
    }
    let [without, with] = times.map(|time| time / plain.world().steps() as f64);
    println!(
        "a step of the stadium: {without:.3} ms, and {with:.3} ms with the counts taken and read ({:+.1}%)",
        100.0 * (with / without - 1.0)
    );
    Ok(())
}

fn seeks(name: &str, count: usize) -> Outcome {
    let ((project, options), region) = (example(name, true)?, Region::new(ALLOCATOR));
    let mut recording = Recording::new(project, &options).map_err(|mut all| all.remove(0))?;
    let end = recording.simulation().duration().unwrap_or(f64::INFINITY);
    let whole = timed(|| {
        while recording.simulation().time() < end && !recording.simulation().is_over() {
            recording.step();
        }
    });
    let (timeline, change, mut random) = (recording.timeline(), region.change(), Random::new(1));
    let [taken, reckoned] = [change.bytes_allocated - change.bytes_deallocated, timeline.bytes]
        .map(|bytes| bytes >> 20);
    println!(
        "{name}: {:.0} s take {whole:.0} ms to run, and {taken} MB with their past, which is reckoned at {reckoned} MB",
        timeline.end
    );
    let (mut moments, mut people) = (Vec::new(), Vec::new());
    for _ in 0..count {
        recording.watch(None);
        moments
            .push(timed(|| (recording.seek(random.unit() * timeline.end), recording.work(None)).0));
        let present: Vec<AgentId> = recording.simulation().people().map(|(id, _)| id).collect();
        let id = present.get((random.unit() * present.len() as f64) as usize).copied();
        people.push(timed(|| (recording.watch(id), recording.work(None)).0));
    }
    for (what, mut times) in
        [("a moment is reached", moments), ("somebody's whole past is recalled", people)]
    {
        times.sort_by(f64::total_cmp);
        let (median, longest) = (times[count / 2], times[count - 1]);
        println!(
            "  {what} in {median:.0} ms, and at most {longest:.0} ms ({:.1}% of the run)",
            100.0 * longest / whole
        );
    }
    Ok(())
}
