//! Getting runs done: on this machine's cores or through Slurm, and none of them twice.

mod progress;
mod run;
mod slurm;
mod space;
mod store;

use std::{
    collections::{HashMap, HashSet},
    path::PathBuf,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
};

pub use progress::{Best, Progress, Status};
use rayon::ThreadPoolBuilder;
pub(crate) use run::{Outcome, Run, SAMPLE_SECONDS};
pub use slurm::work;
use throng_runtime::Problem;
use throng_sim::{Project, files};

/// Where a study's runs are made and kept. The figures come out the same wherever that is.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Runner {
    /// Each run's result is kept in this folder, and a run that has one there is not made again.
    pub folder: Option<PathBuf>,
    /// How many cores to use, if not all.
    pub threads: Option<usize>,
    /// Has Slurm make the runs, with these options for `sbatch`. It needs a `folder` that its nodes
    /// share. They start this same program, as `PROGRAM work FOLDER TASK`, which has to call [`work`].
    pub slurm: Option<Vec<String>>,
    /// To watch it by.
    pub progress: Progress,
}

type Outcomes = HashMap<String, Arc<Outcome>>;

impl Runner {
    /// The outcome of each run, in their order.
    pub(crate) fn perform(
        &self,
        project: &Project,
        runs: &[Run],
    ) -> Result<Vec<Arc<Outcome>>, Vec<Problem>> {
        if let Some(folder) = &self.folder {
            files::check_within(folder, &folder.join(store::RUNS)).map_err(|it| vec![it])?;
        }
        let keys = store::keys(project, runs);
        let load =
            |key: &String| Some((key.clone(), store::load(self.folder.as_ref()?, key)?.into()));
        let mut outcomes: Outcomes = keys.iter().filter_map(load).collect();
        let mut seen = HashSet::new();
        let missing: Vec<_> = (keys.iter().cloned().zip(runs.iter().cloned()))
            .filter(|(key, _)| !outcomes.contains_key(key) && seen.insert(key.clone()))
            .collect();
        {
            let status = &mut self.progress.lock().status;
            status.done += runs.len() - missing.len();
            status.reused += keys.iter().filter(|key| outcomes.contains_key(*key)).count();
        }
        match &self.slurm {
            _ if missing.is_empty() => {}
            Some(options) => {
                let all: Vec<_> = keys.iter().cloned().zip(runs.iter().cloned()).collect();
                slurm::perform(self, project, (&all, &missing), options).map_err(|it| vec![it])?;
                outcomes.extend(missing.iter().filter_map(|(key, _)| load(key)));
            }
            None => outcomes.extend(self.perform_here(project, &missing)?),
        }
        let all = keys.iter().map(|key| outcomes.get(key).cloned()).collect::<Option<_>>();
        all.filter(|_| !self.progress.lock().is_cancelled).ok_or_else(|| vec![self.stopped()])
    }

    /// Each run has threads of its own, so that none waits while another takes its turn.
    fn perform_here(
        &self,
        project: &Project,
        runs: &[(String, Run)],
    ) -> Result<Outcomes, Vec<Problem>> {
        let cores = self.threads.unwrap_or(thread::available_parallelism().map_or(1, usize::from));
        let workers = cores.min(runs.len()).max(1);
        self.progress.lock().under_way = vec![0.0; workers];
        let (next, outcomes) = (AtomicUsize::new(0), Mutex::new(Outcomes::new()));
        let toil = |worker: usize| -> Result<(), Vec<Problem>> {
            let goes_on = |share| {
                let mut shared = self.progress.lock();
                shared.under_way[worker] = share;
                !shared.is_cancelled
            };
            while let Some((key, run)) = runs.get(next.fetch_add(1, Ordering::Relaxed)) {
                let Some(outcome) = run.perform(project, &goes_on)? else { break };
                if let Some(folder) = &self.folder {
                    store::save(folder, key, run, &outcome).map_err(|problem| vec![problem])?;
                }
                let mut outcomes = outcomes.lock().unwrap_or_else(PoisonError::into_inner);
                outcomes.insert(key.clone(), outcome.into());
                self.progress.lock().status.done += 1;
                if !goes_on(0.0) {
                    break;
                }
            }
            Ok(())
        };
        let work = |worker: usize| {
            let pool = ThreadPoolBuilder::new().num_threads((cores / workers).max(1)).build();
            let pool = pool.map_err(|error| {
                vec![Problem::error(error.to_string()).with_mend("ask for fewer threads")]
            })?;
            pool.install(|| toil(worker)).inspect_err(|_| next.store(runs.len(), Ordering::Relaxed))
        };
        let broke = |_| Err(vec![Problem::error("a run stopped on a fault in Throng or in a mod")]);
        thread::scope(|scope| {
            let threads: Vec<_> = (0..workers).map(|it| scope.spawn(move || work(it))).collect();
            let ends: Vec<_> =
                threads.into_iter().map(|it| it.join().unwrap_or_else(broke)).collect();
            ends.into_iter().collect::<Result<(), _>>()
        })?;
        Ok(outcomes.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn stopped(&self) -> Problem {
        let Status { done, total, .. } = self.progress.status();
        Problem::error(format!("the study was stopped after {done} of {total} runs")).with_mend(
            match self.folder {
                Some(_) => "start it again to go on, since those are kept",
                None => "give it a folder with `--out`, and it can be resumed",
            },
        )
    }
}
