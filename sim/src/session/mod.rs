//! Keeping a simulation in step with its folder and with unsaved edits.

mod catch_up;
mod watcher;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use catch_up::Version;
use throng_runtime::{Problem, Tree, syntax::Document};
use watcher::Watcher;

use crate::{
    Breakpoint, Change, Command, Options, Outputs, Project, Recording, Simulation, Snapshot,
    project::{Stage, tidy},
};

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
    pub(crate) recording: Option<Recording>,
    /// The files and drafts that the run was last given whole.
    given: Option<Version>,
    breakpoints: Arc<[Breakpoint]>,
    pub(crate) log: Option<Outputs>,
    pub(crate) notice: Option<(u64, Problem)>,
    pub(crate) breaks: u64,
    /// While nothing runs: the settings, if only trees are at fault.
    idle_stage: Option<Stage>,
    pub(crate) problems: Arc<[Problem]>,
    pub(crate) is_behind: bool,
    pub(crate) updates: u64,
    watcher: Option<Watcher>,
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
        let mut session = Self {
            watcher: is_watched.then(|| Watcher::new(folder)),
            folder: folder.to_owned(),
            options,
            files: None,
            unread: Vec::new(),
            draft: Draft::default(),
            recording: None,
            given: None,
            breakpoints: Arc::default(),
            log: None,
            notice: None,
            breaks: 0,
            idle_stage: None,
            problems: Arc::new([]),
            is_behind: false,
            updates: 0,
        };
        session.read();
        session
    }

    /// Takes in files that have changed on disk. Says whether there were any.
    pub fn poll(&mut self) -> bool {
        self.watcher.as_ref().is_some_and(Watcher::is_due) && self.read()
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

    /// Takes a step, and writes it to the log if there is one.
    pub fn step(&mut self) {
        let Some(recording) = &mut self.recording else { return };
        recording.step();
        self.breaks += u64::from(!recording.simulation().hits().is_empty());
        if let Some(Err(problem)) = self.log.as_mut().map(|log| log.record(recording.simulation()))
        {
            self.log = None;
            self.tell(problem);
        }
    }

    /// Completes the log that is being written, if any. With a folder, begins another there.
    pub fn log_to(&mut self, folder: Option<&Path>) {
        let Some(simulation) = self.recording.as_ref().map(Recording::simulation) else { return };
        let done = self
            .log
            .as_ref()
            .map(|log| format!("the log and its report.html are in {}", log.folder().display()));
        let finished = self.log.take().map_or(Ok(()), |log| log.finish(simulation));
        match finished.and_then(|()| {
            folder.map(|folder| Outputs::create(folder, None, simulation)).transpose()
        }) {
            Ok(log) => {
                self.log = log;
                done.into_iter().for_each(|done| self.tell(Problem::warning(done)));
            }
            Err(problem) => self.tell(problem),
        }
    }

    /// Starts the run again from time 0, if the files and drafts are sound. The changes that were
    /// given to [`Session::apply`] stay.
    pub fn restart(&mut self) {
        self.log_to(None);
        let before = self.recording.take();
        self.catch_up();
        self.recording.iter_mut().zip(&before).for_each(|(new, old)| new.compare_with(old));
        self.recording = self.recording.take().or(before);
    }

    /// Starts it again with another seed and other changes. The variant is the draft's.
    pub fn restart_with(&mut self, seed: u64, changes: Vec<Change>) {
        (self.options.seed, self.options.changes) = (seed, changes);
        self.restart();
    }

    /// Goes on with another run, such as one from a file. Edits from now on are given to it.
    pub fn replay(&mut self, mut recording: Recording) {
        recording.set_breakpoints(self.breakpoints.clone());
        self.log_to(None);
        (self.options.seed, self.options.changes) =
            (recording.options().seed, recording.options().changes.clone());
        self.recording = Some(recording);
    }

    /// Sets the breakpoints of this run and of those that follow it.
    pub fn set_breakpoints(&mut self, breakpoints: Arc<[Breakpoint]>) {
        self.recording.iter_mut().for_each(|it| it.set_breakpoints(breakpoints.clone()));
        self.breakpoints = breakpoints;
    }

    /// Gives the run the files and drafts as they are now, if it has been rewound to before that.
    pub fn bring_up_to_date(&mut self) {
        self.given = None;
        self.catch_up();
    }

    /// Sends a command to the simulation. If it is refused, the reasons join the problems.
    pub fn apply(&mut self, command: Command) {
        let Some(recording) = &mut self.recording else { return };
        let refusal = recording.apply(command.clone()).err().unwrap_or_default();
        if matches!(command, Command::Force(_) | Command::Participant(_)) {
            return;
        }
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
        self.recording.as_ref().map(Recording::simulation)
    }

    /// The run, to watch and to rewind. A log should be completed before it is rewound.
    pub fn recording_mut(&mut self) -> Option<&mut Recording> {
        self.recording.as_mut()
    }

    /// What is wrong with the files and drafts.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Everything that an interface shows.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::new(self)
    }

    pub(crate) fn tell(&mut self, notice: Problem) {
        self.notice = Some((self.notice.as_ref().map_or(0, |(number, _)| number + 1), notice));
    }

    pub(crate) fn stage(&self) -> Option<&Stage> {
        self.simulation().map(|simulation| &*simulation.stage).or(self.idle_stage.as_ref())
    }
}
