//! `throng compare`, `throng sweep` and `throng optimize`.

mod arguments;

use std::{
    path::Path,
    thread,
    time::{Duration, Instant},
};

pub use arguments::{Compare, Optimize, Sweep};
use arguments::{Fixed, Place, Runs};
use indicatif::{ProgressBar, ProgressStyle};
use throng_runtime::Problem;
use throng_sim::{Change, Project};
use throng_studies::{Case, Comparison, Runner, Search, Study};

use crate::{
    console::{self, Outcome, count},
    process,
};

/// The figures that are printed after the main one.
const PRINTED: [&str; 4] =
    ["mean_journey_s", "mean_queue_s", "throughput_per_min", "crowded_percent"];

pub fn compare(Compare { project, variants, fixed }: &Compare) -> Outcome {
    let project = console::sound(Project::open(project))?;
    let names = match &variants[..] {
        [] => [vec![String::new()], variants_of(&project)].concat(),
        [one] => vec![String::new(), one.clone()],
        all => all.to_vec(),
    };
    conclude(Study::new(cases(&project, &names, &fixed.runs)), &project, fixed)
}

pub fn sweep(Sweep { project, vary, variant, fixed }: &Sweep) -> Outcome {
    let project = console::sound(Project::open(project))?;
    let names = if variant.is_empty() { &[String::new()] } else { &variant[..] };
    conclude(Study::sweep(cases(&project, names, &fixed.runs), vary)?, &project, fixed)
}

fn conclude(mut study: Study, project: &Project, fixed: &Fixed) -> Outcome {
    let Fixed { figure, on, sbatch, runs } = fixed;
    (study.seed, study.seeds, study.duration) = (runs.seed, runs.seeds.into(), runs.duration);
    study.figure.clone_from(figure);
    let mut runner = runner(runs);
    runner.slurm = (*on == Place::Slurm).then(|| sbatch.clone());
    let comparison = watched(&runner, None, || study.run(project, &runner))?;
    write(runs, |folder| comparison.write(folder))?;
    if runs.json {
        console::print_json(&comparison)
    } else {
        console::print(in_words(&comparison, &[]))
    }
}

pub fn optimize(arguments: &Optimize) -> Outcome {
    let (project, runs) = (console::sound(Project::open(&arguments.project))?, &arguments.runs);
    let start = cases(&project, &[arguments.variant.clone().unwrap_or_default()], runs).remove(0);
    let mut search = Search::new(start);
    (search.movable, search.tuned) = (arguments.movable.clone(), arguments.tune.clone());
    (search.new_signs, search.appeal) = (arguments.signs, arguments.appeal);
    (search.widths, search.walkways) = (arguments.widths, arguments.walkways);
    (search.region, search.most_area) = (arguments.within.clone(), arguments.most_area);
    (search.weights, search.iterations) = (arguments.lower.clone(), arguments.iterations.into());
    (search.temperatures, search.chains) = (arguments.temperatures.into(), arguments.chains.into());
    (search.coarse, search.coarse_duration) =
        (settings(&arguments.coarse), arguments.coarse_duration);
    (search.seed, search.seeds, search.duration) = (runs.seed, runs.seeds.into(), runs.duration);
    let runner = runner(runs);
    let finding = watched(&runner, arguments.minutes, || search.run(&project, &runner))?;

    // The winner is told whatever becomes of the files, and each is tried whatever becomes of the other.
    let written = write(runs, |folder| finding.write(folder));
    let save = || -> Outcome<String> {
        // The project may have been edited meanwhile.
        let project = Project::open(&arguments.project).strict()?;
        let (settings, name) = finding.add_to(project.settings(), &arguments.save)?;
        Ok(project.save_settings(&settings).map(|()| name)?)
    };
    let saved = finding.is_ahead.then(save).transpose();
    let name = saved.as_ref().ok().cloned().flatten();
    if runs.json {
        let mut json =
            serde_json::to_value(&finding).map_err(|it| Problem::error(it.to_string()))?;
        json["saved_as"] = name.into();
        console::print_json(&json)?;
    } else {
        let fate = match (name, &finding.changes[..]) {
            (Some(name), _) if finding.is_better => format!("It is saved as the variant “{name}”."),
            (Some(name), _) => {
                format!("It is saved as the variant “{name}”, though it is not shown to be better.")
            }
            (None, _) if !finding.is_ahead => {
                "Nothing beat the start on fresh seeds, so no variant is saved.".to_owned()
            }
            (None, changes) => changes.iter().map(|change| format!("{change},\n")).collect(),
        };
        let changes: String = finding
            .in_words
            .iter()
            .filter(|_| finding.is_ahead)
            .map(|it| format!("{it}\n"))
            .collect();
        console::print(format!(
            "{changes}\n{}\n{fate}",
            in_words(&finding.comparison, &finding.lowered)
        ))?;
    }
    saved.and(written)
}

fn variants_of(project: &Project) -> Vec<String> {
    let all = project.settings().get(&["variants"]);
    all.iter().flat_map(|all| all.parts().map(|(name, _)| name.to_owned())).collect()
}

fn cases(project: &Project, names: &[String], runs: &Runs) -> Vec<Case> {
    let case = |name: &String| {
        let is_base = ["", "base", "base layout"].contains(&&*name.to_lowercase())
            && !variants_of(project).contains(name);
        let mut case = Case::new((!is_base).then_some(name));
        case.changes = settings(&runs.set);
        case
    };
    names.iter().map(case).collect()
}

fn settings(values: &[(String, f64)]) -> Vec<Change> {
    values.iter().map(|(name, value)| Change::set(name, *value)).collect()
}

fn runner(runs: &Runs) -> Runner {
    let mut runner = Runner::default();
    (runner.folder, runner.threads) = (runs.out.clone(), runs.threads.map(usize::from));
    runner
}

/// Does the work on another thread, and meanwhile tells how it goes.
fn watched<T: Send>(
    runner: &Runner,
    minutes: Option<f64>,
    work: impl FnOnce() -> Result<T, Vec<Problem>> + Send,
) -> Outcome<T> {
    process::catch_interrupt();
    let style = ProgressStyle::with_template("{wide_bar} {msg}, {eta} to go");
    let bar =
        ProgressBar::new(1000).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let (start, mut phase, mut bests) = (Instant::now(), String::new(), 0);
    let mut warned = 0;
    let outcome = thread::scope(|scope| {
        let worker = scope.spawn(work);
        let mut is_over = false;
        while !is_over {
            is_over = worker.is_finished();
            let status = runner.progress.status();
            bar.suspend(|| {
                console::tell(
                    &status.warnings[std::mem::replace(&mut warned, status.warnings.len())..],
                )
            });
            if status.phase != phase {
                phase = status.phase;
                bar.suspend(|| console::say(format!("{phase}…")));
            }
            for best in &status.bests[std::mem::replace(&mut bests, status.bests.len())..] {
                let (runs, score) = (count(best.runs, "run"), best.objective);
                bar.suspend(|| {
                    console::say(format!("Best after {runs}: {score:.3}, with {}", best.figures))
                });
            }
            bar.set_position((1000.0 * status.share) as u64);
            bar.set_message(format!("{} of {} runs", status.done, status.total));
            process::is_interrupted().then(|| runner.progress.cancel());
            minutes
                .filter(|it| start.elapsed().as_secs_f64() > 60.0 * it)
                .inspect(|_| runner.progress.settle());
            thread::sleep(Duration::from_millis(30));
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    bar.finish_and_clear();
    let status = runner.progress.status();
    if status.reused > 0 {
        console::say(format!(
            "{} of the {} had been made before.",
            status.reused,
            count(status.done, "run")
        ));
    }
    Ok(outcome?)
}

fn write(runs: &Runs, write: impl FnOnce(&Path) -> Result<(), Problem>) -> Outcome {
    if let Some(folder) = &runs.out {
        write(folder)?;
        console::say(format!(
            "Wrote {} and the tables beside it.",
            folder.join("report.html").display()
        ));
    }
    Ok(())
}

/// A table of the main figure, those of `more` and the usual ones, as far as they fit, and the verdicts.
fn in_words(comparison: &Comparison, more: &[String]) -> String {
    let mut figures = vec![&*comparison.figure];
    for name in more.iter().map(String::as_str).chain(PRINTED) {
        figures.extend((!figures.contains(&name)).then_some(name));
    }
    let rows =
        figures.into_iter().filter_map(|name| comparison.row(name)).take(4.max(1 + more.len()));
    let names =
        [String::new()].into_iter().chain(comparison.cases.iter().map(|case| case.name.clone()));
    let columns: Vec<Vec<_>> = [names.collect()]
        .into_iter()
        .chain(rows.map(|row| {
            [row.figure.heading()]
                .into_iter()
                .chain(row.cells.iter().map(|cell| cell.in_words()))
                .collect()
        }))
        .collect();
    let line = |index: usize| {
        let cell = |column: &Vec<String>| {
            let width = column.iter().map(|it| it.chars().count()).max().unwrap_or(0);
            format!("{:width$}", column[index])
        };
        columns.iter().map(cell).collect::<Vec<_>>().join("   ").trim_end().to_owned()
    };
    let sentences = comparison.verdicts.iter().map(|verdict| verdict.sentence.clone());
    (0..=comparison.cases.len())
        .map(line)
        .chain([String::new()])
        .chain(sentences)
        .collect::<Vec<_>>()
        .join("\n")
}
