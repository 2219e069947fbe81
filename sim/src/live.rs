//! A session on a thread of its own, so that an interface never waits for it.

use std::{
    path::PathBuf,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

use throng_crowd::STEPS_PER_SECOND;

use throng_runtime::Problem;

use crate::{AgentId, Breakpoint, Change, Command, Draft, Options, Recording, Session, Snapshot};

/// The least time between two snapshots, and the most before the folder is looked at.
const FRAME: Duration = Duration::from_millis(16);

/// How fast simulated time passes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Pace {
    /// Not at all.
    Paused,
    /// So many times as fast as real time, or as near to that as the machine allows.
    Times(f64),
}

type Job = Box<dyn FnOnce(&mut Worker) + Send>;

/// The handle to a [`Session`] that runs in the background. Dropping it completes any log and
/// ends the thread.
pub struct Live {
    jobs: Sender<Job>,
    thread: Option<thread::JoinHandle<()>>,
    /// The draft that is yet to be taken in. A newer one replaces it.
    draft: Arc<Mutex<Option<Draft>>>,
    latest: Feed,
}

/// The latest snapshot of a [`Live`] session, for any thread to read.
#[derive(Clone, Default)]
pub struct Feed(Arc<Mutex<Option<Arc<Snapshot>>>>);

impl Feed {
    /// None until the folder has been read.
    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        self.0.lock().ok()?.clone()
    }
}

struct Worker {
    session: Session,
    pace: Pace,
    /// When the next step is due.
    due: Instant,
}

impl Live {
    /// Opens a folder. `wake` is called, from the other thread, whenever there is a new snapshot.
    pub fn open(
        folder: PathBuf,
        options: Options,
        pace: Pace,
        wake: impl Fn() + Send + 'static,
    ) -> Self {
        let (jobs, inbox) = mpsc::channel();
        let mut live = Self { jobs, thread: None, draft: Arc::default(), latest: Feed::default() };
        let latest = live.latest.0.clone();
        live.thread = Some(thread::spawn(move || {
            let worker =
                Worker { session: Session::open(&folder, options), pace, due: Instant::now() };
            worker.work(&inbox, |snapshot| {
                let old = latest.lock().map(|mut latest| latest.replace(Arc::new(snapshot)));
                drop(old);
                wake();
            });
        }));
        live
    }

    /// The latest snapshot, once the folder has been read.
    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        self.latest.snapshot()
    }

    /// The same for another thread.
    pub fn feed(&self) -> Feed {
        self.latest.clone()
    }

    /// Sets how fast time passes.
    pub fn set_pace(&self, pace: Pace) {
        self.send(move |worker| (worker.pace, worker.due) = (pace, Instant::now()));
    }

    /// Takes one step, whatever the pace.
    pub fn step(&self) {
        self.send(|worker| worker.session.step());
    }

    /// See [`Session::restart`].
    pub fn restart(&self) {
        self.send(|worker| worker.session.restart());
    }

    /// See [`Session::draft`].
    pub fn draft(&self, draft: Draft) {
        let latest = self.draft.clone();
        latest.lock().into_iter().for_each(|mut latest| *latest = Some(draft.clone()));
        self.send(move |worker| {
            let draft = latest.lock().ok().and_then(|mut latest| latest.take());
            draft.into_iter().for_each(|draft| worker.session.draft(draft));
        });
    }

    /// See [`Session::log_to`].
    pub fn log_to(&self, folder: Option<PathBuf>) {
        self.send(move |worker| worker.session.log_to(folder.as_deref()));
    }

    /// See [`Session::restart_with`].
    pub fn restart_with(&self, seed: u64, changes: Vec<Change>) {
        self.send(move |worker| worker.session.restart_with(seed, changes));
    }

    /// See [`Session::replay`].
    pub fn replay(&self, recording: Recording) {
        self.send(move |worker| worker.session.replay(recording));
    }

    /// See [`Session::bring_up_to_date`].
    pub fn bring_up_to_date(&self) {
        self.send(|worker| worker.session.bring_up_to_date());
    }

    /// See [`Session::apply`].
    pub fn apply(&self, command: Command) {
        self.send(move |worker| worker.session.apply(command));
    }

    /// See [`Recording::watch`].
    pub fn watch(&self, id: Option<AgentId>) {
        self.on_recording(move |recording| recording.watch(id));
    }

    /// See [`Session::set_breakpoints`]. A step that hits one sets the pace to paused.
    pub fn set_breakpoints(&self, breakpoints: Arc<[Breakpoint]>) {
        self.send(move |worker| worker.session.set_breakpoints(breakpoints));
    }

    /// Completes any log, and goes to a time. See [`Recording::seek`].
    pub fn seek(&self, time: f64) {
        self.log_to(None);
        self.on_recording(move |recording| recording.seek(time));
    }

    /// Completes any log, and goes to see what happened at a time. See [`Recording::visit`].
    pub fn visit(&self, time: f64) {
        self.log_to(None);
        self.on_recording(move |recording| recording.visit(time));
    }

    /// See [`Recording::save`]. What comes of it is told in [`Snapshot::notice`].
    pub fn save_recording(&self, path: PathBuf) {
        self.send(move |Worker { session, .. }| {
            let done = Problem::warning(format!("the recording is in {}", path.display()));
            let saved = session.recording.as_ref().map(|recording| recording.save(&path));
            saved.into_iter().for_each(|saved| session.tell(saved.err().unwrap_or(done.clone())));
        });
    }

    /// Whether the thread is still there. Only a panic ends it early.
    pub fn is_alive(&self) -> bool {
        self.thread.as_ref().is_some_and(|thread| !thread.is_finished())
    }

    fn on_recording(&self, job: impl FnOnce(&mut Recording) + Send + 'static) {
        self.send(move |worker| worker.session.recording_mut().map_or((), job));
    }

    fn send(&self, job: impl FnOnce(&mut Worker) + Send + 'static) {
        // If the thread is gone, `is_alive` tells.
        self.jobs.send(Box::new(job)).ok();
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.jobs = mpsc::channel().0;
        // A panic there has been reported already.
        self.thread.take().map(thread::JoinHandle::join);
    }
}

impl Worker {
    fn work(mut self, inbox: &Receiver<Job>, publish: impl Fn(Snapshot)) {
        let mut has_news = true;
        loop {
            if std::mem::take(&mut has_news) {
                publish(self.session.snapshot());
            }
            let wait = match self.interval() {
                _ if self.session.recording.as_ref().is_some_and(Recording::is_busy) => {
                    Duration::ZERO
                }
                Some(_) => self.due.saturating_duration_since(Instant::now()),
                None => FRAME,
            };
            match inbox.recv_timeout(wait.min(FRAME)) {
                Ok(first) => {
                    // Only those that are there now, so that a stream of edits does not stop the crowd.
                    let jobs: Vec<_> = [first].into_iter().chain(inbox.try_iter()).collect();
                    jobs.into_iter().for_each(|job| job(&mut self));
                    has_news = true;
                }
                Err(RecvTimeoutError::Disconnected) => return self.session.log_to(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
            has_news |= self.session.poll();
            let busy = self.session.recording_mut().filter(|it| it.is_busy());
            let was_busy = busy.map(|it| it.work(Some(Instant::now() + FRAME))).is_some();
            // A recall has to go faster than the crowd, or it would never catch up.
            has_news |= self.take_steps(if was_busy { FRAME / 4 } else { FRAME }) || was_busy;
        }
    }

    /// The real time from one step to the next, if there are to be any.
    fn interval(&self) -> Option<Duration> {
        let Pace::Times(speed) = self.pace else { return None };
        self.session.recording.as_ref().filter(|it| !it.is_seeking())?;
        Duration::try_from_secs_f64(1.0 / (speed * STEPS_PER_SECOND as f64)).ok()
    }

    /// Takes the steps that are due, for so long at most, or until one hits a breakpoint.
    fn take_steps(&mut self, most: Duration) -> bool {
        let Some(interval) = self.interval() else { return false };
        let (start, mut has_stepped) = (Instant::now(), false);
        // Time that was lost is not made up for.
        self.due = self.due.max(start.checked_sub(4 * FRAME).unwrap_or(start));
        while self.due <= Instant::now() && start.elapsed() < most && self.pace != Pace::Paused {
            let breaks = self.session.breaks;
            self.session.step();
            if self.session.breaks != breaks {
                self.pace = Pace::Paused;
            }
            (self.due, has_stepped) = (self.due + interval, true);
        }
        has_stepped
    }
}
