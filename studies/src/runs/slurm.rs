//! Runs as a Slurm job array.
//!
//! A job's folder has a copy of the project, so that later edits do not reach it, and the list of its
//! runs. Its tasks write into the study's store, as runs on this machine do.

use std::{
    env, fs, io,
    path::Path,
    process::{Command, Output},
    thread,
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};
use sha1_smol::Sha1;
use throng_runtime::Problem;
use throng_sim::{Project, files};

use super::{Run, Runner, store};

/// Slurm's usual `MaxArraySize` allows no more. Beyond it, a task makes several runs.
const MOST_TASKS: usize = 1000;
/// How often the queue is asked at most. Looking at the store costs Slurm nothing.
const ASK_EVERY: Duration = Duration::from_secs(5);
/// How long a shared disk may take to show what a node has written.
const DISK_LAG: Duration = Duration::from_secs(10);
const LIST: &str = "runs.json";
const ID: &str = "job-id";
/// The program comes as an argument, so that no name or path is ever read as shell code.
const SCRIPT: &str = "#!/bin/sh\nexec \"$1\" work . \"$SLURM_ARRAY_TASK_ID\"\n";

type Keyed = (String, Run);

#[derive(Serialize, Deserialize)]
struct List {
    tasks: usize,
    runs: Vec<Keyed>,
}

/// Returns once the `missing` ones of `all` runs are in the store. A job that is still at them
/// from an earlier start is waited for, and not submitted again.
pub(super) fn perform(
    runner: &Runner,
    project: &Project,
    (all, missing): (&[Keyed], &[Keyed]),
    options: &[String],
) -> Result<(), Problem> {
    let folder = runner.folder.as_ref().ok_or_else(|| {
        Problem::error("Slurm's nodes need a folder for their results")
            .with_mend("name one that they share with `--out`")
    })?;
    let name =
        Sha1::from(all.iter().map(|(key, _)| &**key).collect::<String>()).digest().to_string();
    let job = folder.join("slurm").join(&name[..12]);
    files::check_within(folder, &job.join(ID))?;
    let earlier = fs::read_to_string(job.join(ID)).ok().and_then(|id| id.trim().parse().ok());
    let id = match earlier {
        Some(id) if is_queued(id)? != Some(false) => id,
        _ => submit(&job, project, missing, options)?,
    };
    let before = runner.progress.status().done;
    runner.progress.lock().status.phase = format!("Slurm job {id}");
    let (mut asked, mut ended) = (Instant::now(), None::<Instant>);
    loop {
        let done = missing.iter().filter(|(key, _)| store::has(folder, key)).count();
        runner.progress.lock().status.done = before + done;
        if done == missing.len() {
            return Ok(());
        }
        if runner.progress.lock().is_cancelled {
            return Err(Problem::error(format!(
                "stopped waiting for Slurm job {id}, which goes on"
            ))
            .with_mend(format!("start again to gather it, or end it with `scancel {id}`")));
        }
        if ended.is_some_and(|ended| ended.elapsed() > DISK_LAG) {
            return Err(failed(&job, id, missing.len() - done));
        }
        if ended.is_none() && asked.elapsed() > ASK_EVERY {
            asked = Instant::now();
            ended = (is_queued(id)? == Some(false)).then_some(asked);
        }
        thread::sleep(Duration::from_millis(250 + missing.len() as u64));
    }
}

fn submit(
    job: &Path,
    project: &Project,
    runs: &[Keyed],
    options: &[String],
) -> Result<u64, Problem> {
    // What an earlier start left there may be of any sort.
    fs::remove_dir_all(job.join("project")).ok();
    for (path, text) in project.contents() {
        files::replace(&job.join("project").join(path), &text)?;
    }
    let list = List { tasks: runs.len().min(MOST_TASKS), runs: runs.to_vec() };
    files::replace(&job.join(LIST), serde_json::to_string(&list).unwrap_or_default())?;
    files::replace(&job.join("job.sh"), SCRIPT)?;
    let program =
        env::current_exe().map_err(|error| files::failed("found", "throng".as_ref(), &error))?;
    let mut sbatch = Command::new("sbatch");
    sbatch.current_dir(job).arg("--job-name=throng").args(options);
    sbatch.args(["--parsable", "--output=%A_%a.log", &format!("--array=0-{}", list.tasks - 1)]);
    let output = started(sbatch.arg("job.sh").arg(program).output(), "sbatch")?;
    let answer = String::from_utf8_lossy(&output.stdout);
    let id =
        answer.trim().split(';').next().and_then(|id| id.parse::<u64>().ok()).ok_or_else(|| {
            let cause = String::from_utf8_lossy(&output.stderr);
            Problem::error(format!("Slurm did not take the job: {}", cause.trim()))
                .with_mend("give what your cluster needs, as in `--sbatch=--partition=short`")
        })?;
    files::replace(&job.join(ID), format!("{id}\n")).map(|()| id)
}

/// Whether any of a job's tasks is waiting or running, if Slurm can say just now.
fn is_queued(id: u64) -> Result<Option<bool>, Problem> {
    let mut squeue = Command::new("squeue");
    let output = started(squeue.args(["--noheader", "--me", "--format=%F"]).output(), "squeue")?;
    let jobs = String::from_utf8_lossy(&output.stdout);
    Ok(output.status.success().then(|| jobs.lines().any(|job| job.trim().parse() == Ok(id))))
}

fn started(output: io::Result<Output>, program: &str) -> Result<Output, Problem> {
    output.map_err(|error| {
        Problem::error(format!("`{program}` cannot be started: {error}"))
            .with_mend("run this on a machine that submits to Slurm, or leave out `--on slurm`")
    })
}

fn failed(job: &Path, id: u64, missing: usize) -> Problem {
    let logs = fs::read_dir(job).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_log = |path: &Path| {
        path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&format!("{id}_")))
    };
    let mut logs = logs.filter(|path| is_log(path)).filter_map(|path| files::read(&path).ok());
    let said = logs.find_map(|log| Some(format!(": {}", log.lines().next()?))).unwrap_or_default();
    Problem::error(format!("Slurm job {id} ended with {missing} runs not made{said}"))
        .with_mend("see the logs in this folder, and start again to submit what is missing")
        .in_file(job.display().to_string())
}

/// Makes the runs of one task of the Slurm job whose files are in `job`.
pub fn work(job: &Path, task: usize) -> Result<(), Vec<Problem>> {
    let list = || {
        serde_json::from_str::<List>(&files::read(&job.join(LIST))?).map_err(|error| {
            Problem::error(format!("this is no list of runs: {error}"))
                .with_mend("start the study again")
                .in_file(job.join(LIST).display().to_string())
        })
    };
    let List { tasks, runs } = list().map_err(|problem| vec![problem])?;
    let (project, folder) = (Project::open(&job.join("project")).strict()?, job.join("../.."));
    let is_due = |(key, _): &Keyed| {
        key.chars().all(|c| c.is_ascii_hexdigit()) && store::load(&folder, key).is_none()
    };
    let own: Vec<_> = runs.into_iter().skip(task).step_by(tasks.max(1)).filter(is_due).collect();
    let threads = env::var("SLURM_CPUS_PER_TASK").ok().and_then(|count| count.parse().ok());
    let runner = Runner { folder: Some(folder), threads: threads.or(Some(1)), ..Runner::default() };
    runner.perform_here(&project, &own).map(drop)
}
