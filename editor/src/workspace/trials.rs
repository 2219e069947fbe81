//! Running behaviour tests in the background.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
    thread,
};

use egui::Context;
use throng_runtime::Problem;
use throng_sim::{Failure, Project, Test};

use crate::work::Work;

/// A test's latest run.
#[derive(Clone)]
pub(crate) struct Trial {
    pub verdict: Verdict,
    /// The work's count of changes when it began.
    pub changes: u64,
    /// A run whose number is no longer here gives up.
    number: u64,
}

#[derive(Clone)]
pub(crate) enum Verdict {
    /// With the share that is done.
    Running(f64),
    Unfit(Vec<Problem>),
    Ran(Arc<Test>, Vec<Failure>),
}

#[derive(Default)]
pub(super) struct Trials {
    /// By file.
    all: Arc<Mutex<BTreeMap<String, Trial>>>,
    begun: u64,
}

impl Trials {
    pub fn all(&self) -> BTreeMap<String, Trial> {
        self.all.lock().map(|all| all.clone()).unwrap_or_default()
    }

    pub fn stop(&self) {
        self.all.lock().into_iter().for_each(|mut all| {
            all.retain(|_, trial| !matches!(trial.verdict, Verdict::Running(_)))
        });
    }

    /// One after another, on the work as it is now, saved or not.
    pub fn run(&mut self, files: &[String], work: &Work, context: &Context) {
        self.begun += 1;
        let (project, number) = (work.files().with(&work.draft()), self.begun);
        let chosen = work.tests().into_iter().filter(|(file, _)| files.iter().any(|it| it == file));
        let tests: Vec<_> = chosen
            .map(|(file, test)| (file.to_owned(), Test::new(test, &project.test_path(file))))
            .collect();
        let waiting = Trial { verdict: Verdict::Running(0.0), changes: work.changes(), number };
        self.all.lock().into_iter().for_each(|mut all| {
            all.extend(tests.iter().map(|(file, _)| (file.clone(), waiting.clone())))
        });
        let (all, context) = (self.all.clone(), context.clone());
        thread::spawn(move || {
            for (file, test) in tests {
                let tell = |verdict| {
                    context.request_repaint_after_secs(0.1);
                    all.lock().is_ok_and(|mut all| {
                        all.get_mut(&file)
                            .filter(|it| it.number == number)
                            .map(|it| it.verdict = verdict)
                            .is_some()
                    })
                };
                tell(
                    test.map_err(|problem| vec![problem])
                        .and_then(|test| run(test, &project, &tell))
                        .unwrap_or_else(Verdict::Unfit),
                );
            }
        });
    }
}

impl Drop for Trials {
    fn drop(&mut self) {
        self.stop();
    }
}

/// `tell` says whether the outcome is still wanted.
fn run(
    test: Test,
    project: &Project,
    tell: &dyn Fn(Verdict) -> bool,
) -> Result<Verdict, Vec<Problem>> {
    let (mut failures, seeds) = (Vec::new(), test.seeds());
    for (index, seed) in seeds.iter().enumerate() {
        let goes_on = |share| tell(Verdict::Running((index as f64 + share) / seeds.len() as f64));
        if goes_on(0.0) {
            failures.extend(test.run(project, *seed, goes_on)?);
        }
    }
    Ok(Verdict::Ran(Arc::new(test), failures))
}
