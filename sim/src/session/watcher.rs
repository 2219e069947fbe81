//! Noticing that a folder has changed.

use std::{
    path::Path,
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};
use throng_runtime::Problem;

/// A save can be several writes and renames. The folder is read once it has been quiet this long.
const QUIET: Duration = Duration::from_millis(40);
/// A folder that is never quiet, as when outputs are written into it, is read this often.
const AT_LATEST: Duration = Duration::from_millis(500);

pub(super) struct Watcher {
    /// When the folder was first and last touched since it was read.
    touched: Arc<Mutex<Option<[Instant; 2]>>>,
    watcher: Result<RecommendedWatcher, Problem>,
}

impl Watcher {
    pub fn new(folder: &Path) -> Self {
        let touched = Arc::default();
        Self { watcher: watch(folder, Arc::clone(&touched)), touched }
    }

    /// Why it cannot watch.
    pub fn failure(&self) -> Option<&Problem> {
        self.watcher.as_ref().err()
    }

    /// Whether it is time to read the folder again.
    pub fn is_due(&self) -> bool {
        let has_settled = |[first, last]: &mut [Instant; 2]| {
            last.elapsed() >= QUIET || first.elapsed() >= AT_LATEST
        };
        self.touched.lock().is_ok_and(|mut touched| touched.take_if(has_settled).is_some())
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
