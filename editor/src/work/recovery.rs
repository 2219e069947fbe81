//! A copy of the unsaved work, which outlives a crash.
//!
//! Each open project keeps one file in the recovery folder, and holds a lock beside it. The system
//! lets go of the lock however the process ends, so a file whose lock is free has been orphaned.

use std::{
    fs,
    path::{Path, PathBuf},
    time::{Duration, Instant, SystemTime},
};

use serde::{Deserialize, Serialize};
use throng_runtime::Problem;
use throng_sim::files;

use super::{File, Version, Work};

/// The longest that an edit goes without a copy.
const DELAY: Duration = Duration::from_millis(500);

#[derive(Serialize, Deserialize)]
struct Record {
    format: u32,
    project: PathBuf,
    files: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    file: File,
    /// None for a deleted tree.
    text: Option<String>,
    /// What the file held when the editing began.
    base: Option<String>,
}

pub(crate) struct Recovery {
    path: PathBuf,
    lock: Option<fs::File>,
    /// The revision of the work that the file holds, and when a newer one was first seen.
    revision: u64,
    behind_since: Option<Instant>,
}

/// Unsaved work that an editor left behind.
pub(crate) struct Orphan {
    path: PathBuf,
    record: Record,
}

impl Recovery {
    pub fn new(folder: &Path) -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        Self {
            path: folder.join(format!("{now}-{}.json", std::process::id())),
            lock: None,
            revision: 0,
            behind_since: None,
        }
    }

    /// To be called in every frame. Says how soon it has to be called again.
    pub fn keep_up(&mut self, work: &Work) -> Result<Option<Duration>, Problem> {
        if self.revision == work.revision() {
            return Ok(None);
        }
        match DELAY.checked_sub(self.behind_since.get_or_insert_with(Instant::now).elapsed()) {
            Some(wait) if !work.unsaved.is_empty() => Ok(Some(wait)),
            _ => self.write(work).map(|()| None),
        }
    }

    pub fn write(&mut self, work: &Work) -> Result<(), Problem> {
        (self.revision, self.behind_since) = (work.revision(), None);
        if work.unsaved.is_empty() {
            self.discard();
            return Ok(());
        }
        if self.lock.is_none() {
            let path = self.path.with_extension("lock");
            files::write(&path, "")?;
            self.lock = lock(&path);
        }
        let files = work.unsaved.iter().map(|(file, unsaved)| Entry {
            file: file.clone(),
            text: unsaved.version.as_ref().map(|version| version.text.to_string()),
            base: unsaved.base.as_deref().map(str::to_owned),
        });
        let record =
            Record { format: 1, project: work.files.folder().to_owned(), files: files.collect() };
        files::write(
            &self.path,
            &serde_json::to_string(&record).map_err(|error| Problem::error(error.to_string()))?,
        )
    }

    pub fn discard(&mut self) {
        self.lock = None;
        remove(&self.path);
    }
}

impl Orphan {
    /// Those in the recovery folder, newest first.
    pub fn all(folder: &Path) -> Vec<Self> {
        let orphan = |path: PathBuf| {
            let lock_path = path.with_extension("lock");
            let is_free =
                path.extension()? == "json" && (!lock_path.exists() || lock(&lock_path).is_some());
            let record: Record =
                serde_json::from_str(&files::read(&path).ok().filter(|_| is_free)?).ok()?;
            (record.format == 1).then_some(Self { path, record })
        };
        let mut all: Vec<_> = fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| orphan(entry.path()))
            .collect();
        all.sort_by(|a, b| b.path.cmp(&a.path));
        all
    }

    pub fn project(&self) -> &Path {
        &self.record.project
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.record.files.iter().map(|entry| &entry.file)
    }

    /// Makes it the unsaved work. A file that has changed since comes out as a conflict.
    pub fn restore(&self, work: &mut Work) -> Result<(), Problem> {
        let read = |entry: &Entry| {
            Ok((
                entry.file.clone(),
                entry.text.as_ref().map(|text| Version::read(&entry.file, text)).transpose()?,
            ))
        };
        let changes = self.record.files.iter().map(read).collect::<Result<_, Problem>>();
        work.commit(
            "restoring",
            None,
            changes.map_err(|problem| problem.in_file(self.path.display().to_string()))?,
        );
        for Entry { file, base, .. } in &self.record.files {
            work.unsaved
                .entry(file.clone())
                .and_modify(|unsaved| unsaved.base = base.as_deref().map(Into::into));
        }
        Ok(())
    }

    pub fn discard(self) {
        remove(&self.path);
    }
}

fn lock(path: &Path) -> Option<fs::File> {
    fs::File::options()
        .write(true)
        .open(path)
        .ok()
        .filter(|file| !matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)))
}

/// A file that stays is only offered once more.
fn remove(path: &Path) {
    fs::remove_file(path).ok();
    fs::remove_file(path.with_extension("lock")).ok();
}
