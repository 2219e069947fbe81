//! Keeping a simulation in step with its folder and with unsaved edits.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use throng_runtime::{Problem, Tree, syntax::Document};

use crate::{
    Change, Command, Options, Outputs, Project, Simulation, Snapshot,
    monitor::Monitor,
    project::{Stage, tidy},
};

/// A save can be several writes and renames. The folder is read once it has been quiet this long.
const QUIET: Duration = Duration::from_millis(40);
/// A folder that is never quiet, as when outputs are written into it, is read this often.
const AT_LATEST: Duration = Duration::from_millis(500);

/// Unsaved work, to run in place of what the files say.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Draft {
    /// In place of `project.ron`.
    pub settings: Option<Arc<Document>>,
    /// In place of the project's own trees of these names. None stands for a deleted one.
    pub trees: BTreeMap<String, Option<Arc<Tree>>>,
    /// The variant to run.
    pub variant: Option<String>,
}

/// A folder, a draft of changes to it, and a simulation of the last sound version of each.
pub struct Session {
    folder: PathBuf,
    options: Options,
    pub(crate) files: Option<Arc<Project>>,
    /// What was wrong in reading the files.
    unread: Vec<Problem>,
    draft: Draft,
    simulation: Option<Simulation>,
    pub(crate) monitor: Monitor,
    pub(crate) log: Option<Outputs>,
    /// Why the last log could not be written.
    pub(crate) log_failure: Option<Problem>,
    /// While nothing runs: the settings, if only trees are at fault.
    idle_stage: Option<Stage>,
    pub(crate) problems: Arc<[Problem]>,
    pub(crate) is_behind: bool,
    pub(crate) updates: u64,
    /// When the folder was first and last touched since it was read.
    touched: Arc<Mutex<Option<[Instant; 2]>>>,
    watcher: Option<Result<RecommendedWatcher, Problem>>,
}

impl Session {
    /// Opens a folder, watches it, and starts its simulation as soon as it is sound.
    pub fn open(folder: &Path, options: Options) -> Self {
        Self::new(folder, options, true)
    }

    /// Opens a folder whose changes are taken in only by [`Session::read`].
    pub fn without_watching(folder: &Path, options: Options) -> Self {
        Self::new(folder, options, false)
    }

    fn new(folder: &Path, options: Options, is_watched: bool) -> Self {
        let touched = Arc::default();
        let mut session = Self {
            watcher: is_watched.then(|| watch(folder, Arc::clone(&touched))),
            folder: folder.to_owned(),
            options,
            files: None,
            unread: Vec::new(),
            draft: Draft::default(),
            monitor: Monitor::default(),
            log: None,
            log_failure: None,
            simulation: None,
            idle_stage: None,
            problems: Arc::new([]),
            is_behind: false,
            updates: 0,
            touched,
        };
        session.read();
        session
    }

    /// Takes in files that have changed on disk. Says whether there were any.
    pub fn poll(&mut self) -> bool {
        let has_settled = |[first, last]: &mut [Instant; 2]| {
            last.elapsed() >= QUIET || first.elapsed() >= AT_LATEST
        };
        let is_due =
            self.touched.lock().is_ok_and(|mut touched| touched.take_if(has_settled).is_some());
        is_due && self.read()
    }

    /// Reads the folder now. Says whether anything in it has changed.
    pub fn read(&mut self) -> bool {
        let loaded =
            self.files.as_ref().map_or_else(|| Project::open(&self.folder), |files| files.reopen());
        let same = |(old, new): (&Arc<Project>, &Project)| old.has_files_of(new);
        if self.files.as_ref().zip(loaded.value.as_ref()).is_some_and(same)
            && loaded.problems == self.unread
        {
            return false;
        }
        if let Some((old, new)) = self.files.as_ref().zip(loaded.value.as_ref()) {
            new.keep_applicable(&mut self.options.changes, old, self.options.variant.as_deref());
        }
        (self.files, self.unread) = (loaded.value.map(Arc::new), loaded.problems);
        self.catch_up();
        true
    }

    /// Runs a draft on top of the files, in place of the last one.
    pub fn draft(&mut self, draft: Draft) {
        // A part is dropped when it has been saved, perhaps before the watcher has told of that.
        let has_shrunk = (self.draft.settings.is_some() && draft.settings.is_none())
            || self.draft.trees.keys().any(|name| !draft.trees.contains_key(name));
        self.options.variant.clone_from(&draft.variant);
        self.draft = draft;
        if !(has_shrunk && self.read()) {
            self.catch_up();
        }
    }

    /// Takes a step, with the readings for [`Snapshot::readings`] and the log if there is one.
    pub fn step(&mut self) {
        let Some(simulation) = &mut self.simulation else { return };
        simulation.step();
        self.monitor.read(simulation);
        if let Some(Err(problem)) = self.log.as_mut().map(|log| log.record(simulation)) {
            (self.log, self.log_failure) = (None, Some(problem));
        }
    }

    /// Completes the log that is being written, if any. With a folder, begins another there.
    pub fn log_to(&mut self, folder: Option<&Path>) {
        let Some(simulation) = &self.simulation else { return };
        let finished = self.log.take().map_or(Ok(()), |log| log.finish(simulation));
        let begun = finished.and_then(|()| {
            folder.map(|folder| Outputs::create(folder, None, simulation)).transpose()
        });
        (self.log, self.log_failure) =
            begun.map_or_else(|problem| (None, Some(problem)), |log| (log, None));
    }

    /// Starts the run again from time 0, if the files and drafts are sound. The changes that were
    /// given to [`Session::apply`] stay.
    pub fn restart(&mut self) {
        self.log_to(None);
        let before = self.simulation.take();
        self.catch_up();
        if self.simulation.is_some() {
            self.monitor = Monitor::default();
        }
        self.simulation = self.simulation.take().or(before);
    }

    /// Sends a command to the simulation. If it is refused, the reasons join the problems.
    pub fn apply(&mut self, command: Command) {
        let Some(simulation) = &mut self.simulation else { return };
        let refusal = simulation.apply(command.clone()).err().unwrap_or_default();
        if let Command::Change(changes) = command
            && refusal.is_empty()
        {
            Change::merge(&mut self.options.changes, changes);
        }
        self.catch_up();
        self.problems = tidy([refusal, self.problems.to_vec()].concat()).into();
    }

    /// The simulation, unless the files have never been sound.
    pub fn simulation(&self) -> Option<&Simulation> {
        self.simulation.as_ref()
    }

    /// The simulation, to step.
    pub fn simulation_mut(&mut self) -> Option<&mut Simulation> {
        self.simulation.as_mut()
    }

    /// What is wrong with the files and drafts.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Everything that an interface shows.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::new(self)
    }

    pub(crate) fn stage(&self) -> Option<&Stage> {
        self.simulation.as_ref().map(|simulation| &*simulation.stage).or(self.idle_stage.as_ref())
    }

    fn catch_up(&mut self) {
        let mut problems = self.unread.clone();
        problems.extend(
            self.watcher
                .iter()
                .filter_map(|it| it.as_ref().err())
                .filter(|_| self.files.is_some())
                .cloned(),
        );
        self.is_behind = true;
        if let Some(latest) = self.files.as_ref().map(|files| files.with(&self.draft)) {
            let variant = self.options.variant.clone();
            let is_whole = !self.unread.iter().any(Problem::is_error);
            let result = match &mut self.simulation {
                _ if !is_whole => Err(Vec::new()),
                Some(simulation) => {
                    simulation.apply(Command::Reload { project: latest.clone(), variant })
                }
                None => Simulation::new(latest.clone(), &self.options)
                    .map(|new| self.simulation = Some(new)),
            };
            self.is_behind = result.is_err();
            self.updates += u64::from(result.is_ok());
            if let Err(errors) = result {
                problems.extend(errors);
                self.take_what_is_sound(&latest, &mut problems);
            }
            // Trees are checked against the scene as it is written, though an older one still runs.
            let (variant, changes) = (self.options.variant.as_deref(), &self.options.changes);
            let written = self
                .is_behind
                .then(|| Stage::new(&latest, variant, changes, self.stage()).ok())
                .flatten();
            problems.extend(
                written
                    .as_ref()
                    .or(self.stage())
                    .iter()
                    .flat_map(|stage| latest.check_trees(stage)),
            );
            let ahead = self.stage().filter(|_| !self.is_behind);
            problems.extend(
                ahead.iter().flat_map(|stage| latest.check_timetable(variant, changes, stage)),
            );
        }
        self.problems = tidy(problems).into();
    }

    /// One broken file does not hold back the changes in the others.
    fn take_what_is_sound(&mut self, latest: &Project, problems: &mut Vec<Problem>) {
        let Some(simulation) = &mut self.simulation else {
            let stage =
                Stage::new(latest, self.options.variant.as_deref(), &self.options.changes, None);
            return self.idle_stage = stage.map_err(|errors| problems.extend(errors)).ok();
        };
        let mut commands = Vec::new();
        let variant = self.options.variant.clone();
        if !latest.has_settings_of(simulation.project())
            || variant.as_deref() != simulation.variant()
        {
            commands.push(Command::Reload {
                project: latest.with_trees_of(simulation.project()),
                variant,
            });
        }
        for tree in latest.trees() {
            let is_at_fault =
                |problem: &Problem| problem.is_error() && problem.tree() == Some(&tree.name);
            let is_new = simulation
                .project()
                .tree(&tree.name)
                .is_none_or(|old| old.to_string() != tree.to_string());
            if is_new && !self.unread.iter().any(is_at_fault) {
                commands.push(Command::Tree(Box::new(tree.clone())));
            }
        }
        for command in commands {
            let is_of_settings = matches!(command, Command::Reload { .. });
            match simulation.apply(command) {
                Ok(()) => self.updates += 1,
                Err(errors) if is_of_settings => {
                    problems.extend(errors.into_iter().filter(|it| it.tree().is_none()))
                }
                Err(_) => {}
            }
        }
    }
}

fn watch(
    folder: &Path,
    touched: Arc<Mutex<Option<[Instant; 2]>>>,
) -> Result<RecommendedWatcher, Problem> {
    let on_event = move |event: notify::Result<notify::Event>| {
        // Reading the files is an event too.
        if !event.is_ok_and(|event| event.kind.is_access())
            && let Ok(mut touched) = touched.lock()
        {
            let now = Instant::now();
            touched.get_or_insert([now; 2])[1] = now;
        }
    };
    // The folder is watched rather than the files, which an editor may replace by renaming.
    let watcher = notify::recommended_watcher(on_event);
    watcher
        .and_then(|mut watcher| watcher.watch(folder, RecursiveMode::Recursive).map(|()| watcher))
        .map_err(|error| {
            Problem::warning(format!("changes to the files will go unnoticed: {error}"))
                .with_mend("close other programs that watch many files, and open the project again")
                .in_file(folder.display().to_string())
        })
}
