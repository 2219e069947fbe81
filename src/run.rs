//! `throng run`.

use std::{
    thread,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};
use throng_runtime::{Problem, rounded};
use throng_sim::{Options, Outputs, Session, Simulation, Summary};

use crate::{
    arguments::Run,
    console::{self, Failed, Outcome},
    process,
};

/// Where a watched run without a duration stops.
const DAY: f64 = 86_400.0;

pub fn run(arguments: &Run) -> Outcome {
    if arguments.trajectory.is_some() && arguments.out.is_none() {
        console::say(
            Problem::warning("no trajectory is written without `--out`")
                .with_mend("add `--out results`"),
        );
    }
    let threads = process::threads(arguments.threads)?;
    process::catch_interrupt();
    let summary = threads.install(|| simulate(arguments))?;
    if let Some(folder) = &arguments.out {
        console::say(format!(
            "Wrote {} and the tables beside it.",
            folder.join("report.html").display()
        ));
    }
    console::print(if arguments.json {
        summary.to_json().trim_end().to_owned()
    } else {
        in_words(&summary)
    })?;
    // A script must not take part of a run for the whole. Ctrl-C is how a watched one is meant to end.
    if process::is_interrupted() && !arguments.watch { Err(Failed(Vec::new())) } else { Ok(()) }
}

fn simulate(arguments: &Run) -> Outcome<Summary> {
    let options = arguments.given.options();
    let mut session = match arguments.watch {
        true => Session::open(&arguments.project, options),
        false => Session::without_watching(&arguments.project, options),
    };
    if session.simulation().is_none()
        && let Some(project) = session.snapshot().project.filter(|it| !it.has_scene())
    {
        Simulation::new((*project).clone(), &Options::default())?;
    }
    let problems = session.problems().to_vec();
    let is_sound = !problems.iter().any(Problem::is_error);
    let simulation = session.simulation().filter(|_| is_sound).ok_or_else(|| problems.clone())?;
    console::tell(&problems);
    let outputs = arguments
        .out
        .as_ref()
        .map(|folder| Outputs::create(folder, arguments.trajectory, simulation));
    let mut outputs = outputs.transpose()?;
    let asked = arguments.duration.or(simulation.duration());
    let end = asked.unwrap_or(if arguments.watch { DAY } else { simulation.usual_end() });
    let progress = progress_bar(asked.or((end < DAY).then_some(end)));
    if arguments.watch {
        console::say(format!("Watching {}. Ctrl-C ends the run.", arguments.project.display()));
    }

    let (start, mut faults) = (Instant::now(), Vec::new());
    while let Some(simulation) = session.simulation() {
        let is_cut_short =
            process::is_interrupted() || (asked.is_none() && simulation.time() >= end);
        if is_cut_short || simulation.time() >= end - 1e-9 || simulation.is_over() {
            progress.finish_and_clear();
            if is_cut_short {
                let why = if process::is_interrupted() {
                    " by Ctrl-C."
                } else {
                    ". `--duration` sets how long a run lasts."
                };
                console::say(format!("Stopped at {} s{why}", simulation.time()));
            }
            outputs.map(|outputs| outputs.finish(simulation)).transpose()?;
            return Ok(simulation.summary());
        }
        let early =
            simulation.time() / arguments.speed.unwrap_or(1.0) - start.elapsed().as_secs_f64();
        let is_due = !arguments.watch || early <= 0.0;
        if is_due {
            session.step()
        } else {
            thread::sleep(Duration::from_secs_f64(early.min(0.01)))
        }
        let Some(simulation) = session.simulation() else { break };
        if is_due {
            outputs.as_mut().map(|outputs| outputs.record(simulation)).transpose()?;
            simulation
                .setbacks()
                .iter()
                .for_each(|problem| progress.suspend(|| console::say(problem)));
            for fault in simulation.faults() {
                if !faults.contains(&fault) {
                    progress.suspend(|| console::say(&fault));
                    faults.push(fault);
                }
            }
            if simulation.time().fract() == 0.0 {
                progress.set_message(format!("{} people", simulation.active()));
                progress.set_position(simulation.time() as u64);
            }
        }
        let time = simulation.time();
        if session.poll() {
            progress.suspend(|| tell_of_reload(&session, time));
        }
    }
    Err(problems.into())
}

fn tell_of_reload(session: &Session, time: f64) {
    console::tell(session.problems());
    console::say(match session.problems().iter().any(Problem::is_error) {
        true => format!("At {time:.1} s: the last good version of what has errors keeps running."),
        false => format!("Reloaded at {time:.1} s."),
    });
}

fn progress_bar(end: Option<f64>) -> ProgressBar {
    let (bar, template) = match end {
        Some(end) => {
            (ProgressBar::new(end as u64), "{wide_bar} {pos} of {len} s, {msg}, {eta} to go")
        }
        None => (ProgressBar::no_length(), "{spinner} {pos} s, {msg}"),
    };
    bar.with_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    )
}

fn in_words(summary: &Summary) -> String {
    let mut lines = vec![
        ("Simulated", format!("{} s with seed {}", summary.simulated_s, summary.seed)),
        ("Came in", summary.spawned.to_string()),
        ("Left", summary.finished.to_string()),
        ("Still there", summary.active.to_string()),
        ("Most at once", summary.peak_agents.to_string()),
        ("Stuck", summary.stuck.to_string()),
    ];
    let is_endless = summary.finished == 0 && summary.active > 0 && summary.simulated_s >= 60.0;
    lines.extend(is_endless.then(|| {
        (
            "Nobody left",
            "Their tree has to reach a `Leave`; `throng explain` tells how far it got.".to_owned(),
        )
    }));
    let waiting = Some(summary.waiting_to_enter).filter(|waiting| *waiting > 0);
    lines.extend(waiting.map(|waiting| ("No room yet", waiting.to_string())));
    lines.extend(summary.mean_journey_s.map(|seconds| ("Mean journey", format!("{seconds:.1} s"))));
    lines.extend(summary.time_to_97_s.map(|seconds| ("97% done at", format!("{seconds} s"))));
    lines.extend(summary.measures.iter().map(|(name, it)| {
        ("Measured", format!("{name}: {}, the mean of {}", rounded(it.mean), it.count))
    }));
    lines.extend(
        summary.lines.iter().map(|(name, counts)| ("Crossed", format!("{name}: {counts}"))),
    );
    lines.extend(summary.areas.iter().map(|(name, count)| ("Counted", format!("{name}: {count}"))));
    lines.iter().map(|(name, value)| format!("{name:<14}{value}")).collect::<Vec<_>>().join("\n")
}
