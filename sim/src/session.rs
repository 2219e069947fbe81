//! Keeping a simulation in step with its folder and with unsaved edits.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use throng_runtime::{Problem, Tree};

use crate::{
    Change, Command, Options, Project, Simulation, Snapshot,
    project::{Stage, tidy},
};

/// A save can be several writes and renames. The folder is read once it has been quiet this long.
const QUIET: Duration = Duration::from_millis(40);
/// A folder that is never quiet, as when outputs are written into it, is read this often.
const AT_LATEST: Duration = Duration::from_millis(500);

/// A folder, drafts of some of its trees, and a simulation of the last sound version of each.
pub struct Session {
    folder: PathBuf,
    options: Options,
    pub(crate) files: Option<Arc<Project>>,
    /// What was wrong in reading the files.
    unread: Vec<Problem>,
    drafts: BTreeMap<String, Tree>,
    simulation: Option<Simulation>,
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
            drafts: BTreeMap::new(),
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

    /// Runs `tree` in place of the file's tree of that name, or with none, the file's again.
    pub fn draft(&mut self, name: &str, tree: Option<Tree>) {
        match tree {
            Some(tree) => self.drafts.insert(name.to_owned(), tree),
            None => self.drafts.remove(name),
        };
        // A draft is dropped when it has been saved, perhaps before the watcher has told of that.
        if !self.read() {
            self.catch_up();
        }
    }

    /// Starts the run again from time 0, if the files and drafts are sound. The changes that were
    /// given to [`Session::apply`] stay.
    pub fn restart(&mut self) {
        let before = self.simulation.take();
        self.catch_up();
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
        if let Some(mut latest) = self.files.as_deref().cloned() {
            self.drafts.values().for_each(|tree| latest.put_tree(tree.clone()));
            let is_whole = !self.unread.iter().any(Problem::is_error);
            let result = match &mut self.simulation {
                _ if !is_whole => Err(Vec::new()),
                Some(simulation) => simulation.apply(Command::Reload(latest.clone())),
                None => Simulation::new(latest.clone(), &self.options)
                    .map(|new| self.simulation = Some(new)),
            };
            self.is_behind = result.is_err();
            self.updates += u64::from(result.is_ok());
            if let Err(errors) = result {
                problems.extend(errors);
                self.take_what_is_sound(&latest, &mut problems);
            }
            problems.extend(self.stage().iter().flat_map(|stage| latest.check_trees(stage)));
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
        if !latest.has_settings_of(simulation.project()) {
            commands.push(Command::Reload(latest.with_trees_of(simulation.project())));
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
            let is_of_settings = matches!(command, Command::Reload(_));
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
